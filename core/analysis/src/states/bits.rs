//! Shifts, masks and narrowing casts. With a constant they are products, floors and remainders.

use highwater_presburger::{Conjunct, Constraint, Int, Linear, Outcome};
use highwater_program::{Bits, Type};

use super::arithmetic::EASY_MODULUS;
use super::branches::among;
use super::rules::Ways;
use super::{Origin, Path, Region, Value};

type Terms = Vec<(Path, Linear)>;

fn power(bits: u32) -> Int {
    (0..bits).fold(Int::ONE, |power, _| &power + &power)
}

impl Region<'_> {
    pub(super) fn bits(
        &mut self,
        mut path: Path,
        first: usize,
        operator: Bits,
        ty: Type,
    ) -> Outcome<Ways> {
        let [a, b] = [first, first + ty.words()].map(|slot| self.number(&mut path, slot));
        let width = 32 * ty.words() as u32;
        let terms = match operator {
            Bits::And => self.and(path, &a, &b, width)?,
            // Each bit of `a & b` is counted twice in `a + b`.
            Bits::Or | Bits::Xor => {
                let twice = Int::from(if operator == Bits::Or { 1 } else { 2 });
                let both = self.and(path, &a, &b, width)?.into_iter();
                both.map(|(path, both)| (path, &a + &b - both.times(&twice))).collect()
            }
            _ => self.shift(path, &a, &b, operator, width)?,
        };
        Ok(numbers(terms))
    }

    /// The number in the range of an integer type that has the same low bits.
    pub(super) fn narrow(&mut self, path: Path, a: &Linear, to: Type) -> Outcome<Ways> {
        let range = if let Type::Small(small) = to {
            small.range()
        } else {
            [i32::MIN, i32::MAX].map(i64::from)
        };
        Ok(numbers(self.wrap(path, a, range)?))
    }

    fn wrap(&mut self, path: Path, a: &Linear, [least, greatest]: [i64; 2]) -> Outcome<Terms> {
        let period = Int::from(greatest) - Int::from(least) + Int::ONE;
        if let Some(number) = a.as_constant() {
            let wrapped = (number - &Int::from(least)).mod_floor(&period) + Int::from(least);
            return Ok(vec![(path, wrapped.into())]);
        }
        // The remainder of a quotient repeats only after the product of the two divisors.
        let is_quotient =
            |v| self.locals.all.get(&v).is_some_and(|it| it.made.origin == Origin::Exact);
        let is_easy = period <= EASY_MODULUS.into() && !a.vars().any(is_quotient);
        let is_exact = is_easy || self.shows_remainders(&period);
        let cases = [
            (among(a, [Some(least), Some(greatest)]), true),
            (Constraint::lt(a, least).into(), false),
            (Constraint::gt(a, greatest).into(), false),
        ];
        let mut parts = path.clone().split(cases, self.task.budget)?;
        if parts.iter().all(|part| part.1) {
            return Ok(parts.into_iter().map(|(path, _)| (path, a.clone())).collect());
        }
        if is_easy {
            parts = vec![(path, false)];
        }
        let origin = if is_exact { Origin::Exact } else { Origin::Bits };
        let unknown = self.locals.fresh(self.loss(origin), self.locals.blame([a]));
        let wrapped = if is_exact { a - &unknown.times(&period) } else { unknown };
        let terms = parts.into_iter().map(|(mut path, is_inside)| {
            if is_inside {
                return (path, a.clone());
            }
            path.known
                .extend([Constraint::ge(&wrapped, least), Constraint::le(&wrapped, greatest)]);
            (path, wrapped.clone())
        });
        Ok(terms.collect())
    }

    /// `a mod 2^bits`
    fn low_bits(&mut self, path: Path, a: &Linear, bits: u32) -> Outcome<Terms> {
        match bits {
            0 => Ok(vec![(path, Linear::default())]),
            _ => self.wrap(path, a, [0, i64::MAX >> (63 - bits)]),
        }
    }

    fn and(&mut self, path: Path, a: &Linear, b: &Linear, width: u32) -> Outcome<Terms> {
        let constant = |term: &Linear| term.as_constant()?.to_i64();
        let (value, mask) = match (constant(a), constant(b)) {
            (Some(a), Some(b)) => return Ok(vec![(path, (a & b).into())]),
            (Some(mask), None) => (b, mask),
            (None, Some(mask)) => (a, mask),
            (None, None) => return self.and_by_signs(path, a, b, width),
        };
        // One run of ones, from bit `low` up to bit `high` or to the top, is a difference.
        let low = mask.trailing_zeros();
        let high = low + mask.checked_shr(low).unwrap_or(0).trailing_ones();
        if mask == 0 || mask > 0 && mask >> high != 0 || mask < 0 && high < 64 {
            return self.and_by_signs(path, a, b, width);
        }
        let mut terms = Vec::new();
        for (path, below) in self.low_bits(path, value, low)? {
            let upto = if mask < 0 {
                vec![(path, value.clone())]
            } else {
                self.low_bits(path, value, high)?
            };
            for (mut path, upto) in upto {
                let both = upto - below.clone();
                path.known.extend(
                    (mask > 0)
                        .then(|| among(&both, [Some(0), Some(mask)]))
                        .iter()
                        .flat_map(Conjunct::constraints)
                        .cloned(),
                );
                terms.push((path, both));
            }
        }
        Ok(terms)
    }

    /// `a & b` has no bit that `a` or `b` lacks, and `a | b` none that both lack.
    fn and_by_signs(&mut self, path: Path, a: &Linear, b: &Linear, width: u32) -> Outcome<Terms> {
        let both = self.locals.fresh(self.loss(Origin::Bits), self.locals.blame([a, b]));
        let either = a + b - both.clone();
        let signs = |term| [(Constraint::ge(term, 0), true), (Constraint::lt(term, 0), false)];
        let cases = signs(a).into_iter().flat_map(|(on_a, a)| {
            signs(b).map(|(on_b, b)| (Conjunct::from_iter([on_a.clone(), on_b]), [a, b]))
        });
        let mut terms = Vec::new();
        for (mut path, [is_a_natural, is_b_natural]) in path.split(cases, self.task.budget)? {
            for (operand, is_natural) in [(a, is_a_natural), (b, is_b_natural)] {
                let limits = is_natural || !is_a_natural && !is_b_natural;
                path.known.extend(limits.then(|| Constraint::le(&both, operand)));
            }
            path.known.extend((is_a_natural || is_b_natural).then(|| Constraint::ge(&both, 0)));
            if !is_a_natural || !is_b_natural {
                path.known.push(Constraint::lt(&either, 0));
            } else if let [Some(a), Some(b)] =
                [self.range(&path, a)?, self.range(&path, b)?].map(|[_, most]| most)
            {
                let above = (0..width).map(power).find(|power| *power > a && *power > b);
                path.known.extend(above.map(|above| Constraint::lt(&either, above)));
            }
            terms.push((path, both.clone()));
        }
        Ok(terms)
    }

    fn shift(
        &mut self,
        path: Path,
        a: &Linear,
        by: &Linear,
        operator: Bits,
        width: u32,
    ) -> Outcome<Terms> {
        let range = self.range(&path, by)?.map(|end| end.and_then(|end| end.to_i64()));
        let [least, most] = match range {
            [Some(only), Some(same)] if only == same => [only.rem_euclid(width.into()) as u32; 2],
            [Some(least @ 0..), Some(most)] if most < width.into() => [least as u32, most as u32],
            _ => [0, width - 1],
        };
        let is_exact = least == most;
        if is_exact && (operator == Bits::ShiftLeft || most == 0) {
            return Ok(vec![(path, a.times(&power(most)))]);
        }
        if let (Some(number), true) = (a.as_constant(), is_exact) {
            let is_wrapped = operator == Bits::ShiftRightUnsigned && number.is_negative();
            let number = if is_wrapped { number + &power(width) } else { number.clone() };
            return Ok(vec![(path, number.div_floor(&power(most)).into())]);
        }
        let origin = if is_exact { Origin::Exact } else { Origin::Bits };
        let result = self.locals.fresh(self.loss(origin), self.locals.blame([a]));
        let next = &result + &Linear::from(1);
        // `a` is what comes of shifting the result back, but for the bits that were lost.
        let shifted = |a: &Linear, [near, far]: [u32; 2]| match operator {
            Bits::ShiftLeft => [
                Constraint::ge(&result, a.times(&power(near))),
                Constraint::le(&result, a.times(&power(far))),
            ],
            _ => [
                Constraint::le(result.times(&power(near)), a),
                Constraint::lt(a, next.times(&power(far))),
            ],
        };
        let natural = Conjunct::from_iter(shifted(a, [least, most]));
        let negative = match operator {
            Bits::ShiftRightUnsigned if least == 0 => Constraint::ge(&result, a).into(),
            Bits::ShiftRightUnsigned if is_exact => {
                Conjunct::from_iter(shifted(&(a + Linear::from(power(width))), [least, most]))
            }
            Bits::ShiftRightUnsigned => Constraint::ge(&result, 0).into(),
            _ => Conjunct::from_iter(shifted(a, [most, least])),
        };
        let cases = match is_exact && operator == Bits::ShiftRight {
            true => vec![natural],
            false => vec![
                natural.with(Constraint::ge(a, 0)).with(Constraint::ge(&result, 0)),
                negative.with(Constraint::lt(a, 0)),
            ],
        };
        let parts =
            cases.iter().filter_map(|case| path.assuming(case, self.task.budget).transpose());
        parts.map(|part| Ok((part?, result.clone()))).collect()
    }
}

fn numbers(terms: Terms) -> Ways {
    terms.into_iter().map(|(path, term)| (path, Value::Number(term))).collect()
}
