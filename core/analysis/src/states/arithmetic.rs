//! Integer arithmetic: exact where it is linear, and bounded by linear facts where it is not.

use highwater_presburger::{Conjunct, Constraint, Extremum, Int, Linear, Outcome, Var};
use highwater_program::Arithmetic;

use super::rules::Ways;
use super::{Origin, Path, Region, Value};
use crate::question::Question;

/// A guard on a remainder has a case for each of its values. So beyond this modulus a bound uses
/// only that a remainder is in its range.
pub(crate) const EASY_MODULUS: i64 = 1 << 4;
/// A postcondition that is for a reader, and that needs no fixpoint, is exact up to this one.
const MOST_MODULUS: i64 = 1 << 16;

/// The least and the greatest value of a term, where it has them.
pub(super) type Range = [Option<Int>; 2];

impl Region<'_> {
    pub(super) fn arithmetic(
        &mut self,
        path: Path,
        operator: Arithmetic,
        a: Linear,
        b: Linear,
    ) -> Outcome<Ways> {
        match operator {
            Arithmetic::Add => Ok(vec![(path, Value::Number(a + b))]),
            Arithmetic::Sub => Ok(vec![(path, Value::Number(a - b))]),
            Arithmetic::Mul => Ok(vec![self.multiply(path, &a, &b)?]),
            Arithmetic::Div | Arithmetic::Rem => {
                self.divide(path, &a, &b, operator == Arithmetic::Rem)
            }
        }
    }

    pub(super) fn range(&self, path: &Path, term: &Linear) -> Outcome<Range> {
        if let Some(value) = term.as_constant() {
            return Ok([Some(value.clone()), Some(value.clone())]);
        }
        let greatest = |term: &Linear| {
            Ok(match path.known.maximum(term, self.task.budget)? {
                Extremum::At(value) => Some(value),
                Extremum::Empty | Extremum::Unbounded => None,
            })
        };
        Ok([greatest(&-term)?.map(|value| -value), greatest(term)?])
    }

    /// A product of variables lies between McCormick's planes: where `a ≥ l` and `b ≤ u`,
    /// `(a − l)(b − u) ≤ 0` is linear in `a`, `b` and `ab`.
    pub(super) fn multiply(
        &mut self,
        mut path: Path,
        a: &Linear,
        b: &Linear,
    ) -> Outcome<(Path, Value)> {
        let scaled = |term: &Linear, factor: &Int| {
            // Squaring a constant over and over would soon fill the memory.
            (!is_huge(factor)
                && !is_huge(term.constant())
                && !term.terms().any(|(_, k)| is_huge(k)))
            .then(|| Value::Number(term.times(factor)))
        };
        let by_constant = |(term, factor): (&Linear, &Linear)| scaled(term, factor.as_constant()?);
        if let Some(product) = [(a, b), (b, a)].into_iter().find_map(by_constant) {
            return Ok((path, product));
        }
        let (of_a, of_b) = (self.range(&path, a)?, self.range(&path, b)?);
        let by_fixed = |(term, range): (&Linear, &Range)| scaled(term, fixed(range)?);
        if let Some(product) = [(a, &of_b), (b, &of_a)].into_iter().find_map(by_fixed) {
            return Ok((path, product));
        }
        let variable = self.locals.next;
        let product = self.locals.fresh(self.loss(Origin::Product), None);
        let is_input = |variable: Var| (variable.0 as usize) < self.inputs;
        let factors = a.vars().chain(b.vars()).all(is_input).then(|| [a.clone(), b.clone()]);
        let known = self.locals.products.entry(variable).or_insert(factors.clone());
        known.take_if(|known| Some(&*known) != factors.as_ref());
        let ends = |range: Range| {
            range
                .into_iter()
                .enumerate()
                .filter_map(|(side, end)| Some((side, end.filter(|e| !is_huge(e))?)))
        };
        for (side_a, end_a) in ends(of_a) {
            for (side_b, end_b) in ends(of_b.clone()) {
                let plane = b.times(&end_a) + a.times(&end_b) - Linear::from(&end_a * &end_b);
                let side = if side_a == side_b { Constraint::ge } else { Constraint::le };
                path.known.push(side(product.clone(), plane));
            }
        }
        if a == b {
            path.known.extend([Constraint::ge(&product, a), Constraint::ge(&product, -a)]);
        }
        Ok((path, Value::Number(product)))
    }

    /// Division truncates toward zero, so it is a division of magnitudes, with a case for each
    /// sign. A path on which the divisor is 0 ends here.
    fn divide(&mut self, path: Path, a: &Linear, b: &Linear, is_remainder: bool) -> Outcome<Ways> {
        let signs = |term: &Linear, least: i64| {
            [(Constraint::ge(term, least), Int::ONE), (Constraint::lt(term, 0), -Int::ONE)]
        };
        let mut ways = Vec::new();
        let first = self.locals.next;
        for (on_b, sign_b) in signs(b, 1) {
            for (on_a, sign_a) in signs(a, 0) {
                let case = Conjunct::from_iter([on_a, on_b.clone()]);
                let Some(mut path) = path.assuming(&case, self.task.budget)? else { continue };
                self.locals.next = first;
                let (a, b) = (a.times(&sign_a), b.times(&sign_b));
                let magnitude = self.divide_magnitudes(&mut path, &a, &b, is_remainder)?;
                let sign = if is_remainder { sign_a } else { &sign_a * &sign_b };
                ways.push((path, Value::Number(magnitude.times(&sign))));
            }
        }
        self.locals.next.0 = first.0 + 1;
        Ok(ways)
    }

    pub(super) fn shows_remainders(&self, modulus: &Int) -> bool {
        let (id, question) = self.task.goal;
        let is_read = question.is_shown() || matches!(question, Question::Post(it) if it.returns);
        let repeats = self.head.is_some() || self.task.facts.calls.is_recursive(id);
        is_read && !repeats && *modulus <= MOST_MODULUS.into()
    }

    /// For `a ≥ 0` and `b ≥ 1`. Takes at most one new variable.
    fn divide_magnitudes(
        &mut self,
        path: &mut Path,
        a: &Linear,
        b: &Linear,
        is_remainder: bool,
    ) -> Outcome<Linear> {
        let range = self.range(path, b)?;
        let is_easy = |divisor: &&Int| {
            !is_remainder
                || a.as_constant().is_some()
                || **divisor <= EASY_MODULUS.into()
                || self.shows_remainders(divisor)
        };
        if let Some(divisor) = fixed(&range).filter(is_easy) {
            let quotient = match a.as_constant() {
                Some(dividend) => dividend.div_floor(divisor).into(),
                None if divisor.is_one() => a.clone(),
                None => self.locals.fresh(self.loss(Origin::Exact), self.locals.blame([a])),
            };
            let remainder = a - &quotient.times(divisor);
            path.known.extend([Constraint::ge(&remainder, 0), Constraint::lt(&remainder, divisor)]);
            return Ok(if is_remainder { remainder } else { quotient });
        }
        let origin = if fixed(&range).is_some() { Origin::Remainder } else { Origin::Division };
        let result = self.locals.fresh(self.loss(origin), None);
        path.known.push(Constraint::ge(&result, 0));
        if is_remainder {
            path.known.extend([Constraint::lt(&result, b), Constraint::le(&result, a)]);
        } else {
            let [least, greatest] = range;
            path.known.push(Constraint::le(result.times(&least.unwrap_or(Int::ONE)), a));
            let next = &result + &Linear::from(1);
            path.known.extend(greatest.map(|greatest| Constraint::gt(next.times(&greatest), a)));
        }
        Ok(result)
    }
}

fn fixed([least, greatest]: &Range) -> Option<&Int> {
    least.as_ref().filter(|_| least == greatest)
}

fn is_huge(number: &Int) -> bool {
    number.to_f64().abs() > 1e300
}
