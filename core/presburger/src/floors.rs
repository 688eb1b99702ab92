//! Sets that speak of rounded quotients, and so stay short however large their coefficients.
//!
//! Source: the *integer divisions* of Feautrier's *Parametric Integer Programming* (1988). Written
//! with congruences, ∃x. n ≤ 1000x ∧ 1001x ≤ m has a case for nearly every remainder of n/1000.
//! With a floor it is one inequality, 1001⌈n/1000⌉ ≤ m.
//!
//! Each floor is a variable that two inequalities *define*. Unlike a quantified variable it has
//! exactly one value, so a set that mentions floors is complemented within their definitions.

use std::collections::{BTreeMap, BTreeSet};

use crate::Constraint::{self, Divides};
use crate::eliminate::{coordinates, solve_for};
use crate::term::is_quotient;
use crate::{
    Budget, Comparison, Conjunct, Exhausted, Expr, Formula, Int, Linear, Outcome, Set, Term, Var,
};

/// Up to this modulus, the opposite of a congruence is a list of residues and not a floor.
pub(crate) const FEW_RESIDUES: i64 = 4;

/// The units that a conjunct's projection gets before those of the others have had their turn.
const FIRST_ALLOWANCE: u64 = 5_000;

/// A formula without quantifiers: a set in which some variables stand for floors of the others.
#[derive(Clone, Debug)]
pub struct FloorSet {
    set: Set,
    floors: Floors,
}

/// Variables that stand for ⌊numerator / divisor⌋. A numerator mentions only lower variables.
#[derive(Clone, Debug)]
pub(crate) struct Floors {
    quotients: BTreeMap<Var, (Linear, Int)>,
    /// The first variable that is not in use, for a floor or anything else.
    pub(crate) next: Var,
}

impl FloorSet {
    /// Takes a simplified set, and does without its floors if a few cases say the same.
    pub(crate) fn new(set: Set, floors: Floors, budget: &Budget) -> Outcome<FloorSet> {
        let mut new = FloorSet { set, floors };
        match budget.within(4 * FIRST_ALLOWANCE, |budget| new.to_set(budget)) {
            Ok(plain) if plain.conjuncts().len() <= new.set.conjuncts().len() + 2 => {
                new.set = plain
            }
            _ => budget.spend(1)?,
        }
        Ok(new)
    }

    /// Whether a point, which has a value for each free variable, belongs to this set.
    pub fn holds(&self, value: &impl Fn(Var) -> Int) -> bool {
        let mut known = BTreeMap::<Var, Int>::new();
        for var in self.floors.closure(self.set.vars()) {
            let value = match self.floors.quotients.get(&var) {
                Some((e, divisor)) => e.eval(&coordinates(&known)).div_floor(divisor),
                None => value(var),
            };
            known.insert(var, value);
        }
        self.set.holds(&coordinates(&known))
    }

    /// A point, with a value for each free variable of the set.
    pub fn sample(&self, budget: &Budget) -> Outcome<Option<BTreeMap<Var, Int>>> {
        let mut point = self.floors.defined(&self.set, budget)?.sample(budget)?;
        point.iter_mut().for_each(|point| point.retain(|var, _| !self.floors.contains(*var)));
        Ok(point)
    }

    /// The same points without floors, simplified. That may take a case for each remainder.
    pub fn to_set(&self, budget: &Budget) -> Outcome<Set> {
        if !self.set.vars().into_iter().any(|var| self.floors.contains(var)) {
            return Ok(self.set.clone());
        }
        let defined = self.floors.defined(&self.set, budget)?;
        defined.project(&|var| !self.floors.contains(var), budget)?.simplify(budget)
    }

    /// The set as a formula without quantifiers.
    pub fn to_formula(&self) -> Formula {
        let sum = |e: &Linear, floors: &BTreeMap<Var, Expr>| {
            e.terms().fold(Expr::Int(e.constant().clone()), |sum, (var, k)| {
                let factor = floors.get(&var).cloned().unwrap_or(Expr::Var(var));
                Expr::Add(sum.into(), Expr::Times(k.clone(), factor.into()).into())
            })
        };
        let mut floors = BTreeMap::new();
        for var in self.floors.closure(self.set.vars()) {
            if let Some((e, divisor)) = self.floors.quotients.get(&var) {
                floors.insert(var, Expr::FloorDiv(sum(e, &floors).into(), divisor.clone()));
            }
        }
        let atom = |constraint: &Constraint| {
            let (e, zero) = (sum(constraint.linear(), &floors), Expr::Int(Int::ZERO));
            match constraint {
                Constraint::Zero(_) => Formula::Compare(e, Comparison::Eq, zero),
                Constraint::NonNegative(_) => Formula::Compare(e, Comparison::Ge, zero),
                Divides(modulus, _) => Formula::Divides(modulus.clone(), e),
            }
        };
        let all = |c| Formula::And(self.floors.bare(c).constraints.iter().map(atom).collect());
        Formula::Or(self.set.conjuncts().iter().map(all).collect())
    }

    /// The set as text, such as `1001·⌈n/1000⌉ ≤ m`.
    pub fn show(&self, names: &dyn Fn(Var) -> String) -> String {
        let name = |var: Var, floors: &BTreeMap<Var, String>| {
            floors.get(&var).cloned().unwrap_or_else(|| names(var))
        };
        let mut floors = BTreeMap::new();
        for var in self.floors.closure(self.set.vars()) {
            let Some((e, divisor)) = self.floors.quotients.get(&var) else { continue };
            let term = Term::from(e).floor_div(divisor);
            let is_alone = term.linear() == &Linear::default()
                && term.floors().all(|(factor, ..)| factor.is_one());
            let text = term.show(&|var| name(var, &floors));
            floors.insert(var, if is_alone { text } else { format!("({text})") });
        }
        let bare: Set = self.set.conjuncts().iter().map(|c| self.floors.bare(c)).collect();
        bare.show(&|var| name(var, &floors))
    }
}

impl Floors {
    /// No floors yet, with variables to be taken from `next` on.
    pub(crate) fn new(next: Var) -> Floors {
        Floors { quotients: BTreeMap::new(), next }
    }

    /// The points of a set for which some values of `bound` exist. Floors of those go with them.
    pub(crate) fn exists(
        &mut self,
        bound: &dyn Fn(Var) -> bool,
        set: &Set,
        budget: &Budget,
    ) -> Outcome<Set> {
        let set = self.defined(set, budget)?;
        let mut hidden = BTreeSet::new();
        for var in set.vars() {
            let inner = self.quotients.get(&var);
            if inner.map_or_else(|| bound(var), |(e, _)| e.vars().any(|v| hidden.contains(&v))) {
                hidden.insert(var);
            }
        }
        let keep = |var| !hidden.contains(&var);
        // A hard conjunct waits, because the projections of the easy ones often cover it.
        let (mut parts, mut hard) = (Vec::new(), Vec::new());
        for conjunct in set.conjuncts() {
            let project = |budget: &Budget| conjunct.projection(&keep, Some(self), budget);
            match budget.within(FIRST_ALLOWANCE, project) {
                Ok(projection) => parts.extend(projection),
                Err(Exhausted) => hard.push(conjunct),
            }
        }
        for conjunct in hard {
            let defined = conjunct.and(&self.definitions(parts.iter().flat_map(Conjunct::vars)));
            if !defined.is_covered(&Vec::from_iter(&parts), budget)? {
                parts.extend(conjunct.projection(&keep, Some(self), budget)?);
            }
        }
        self.defined(&parts.into_iter().collect(), budget)
    }

    /// The points outside a set. A congruence with many residues is first written with a floor.
    pub(crate) fn complement(&mut self, set: &Set, budget: &Budget) -> Outcome<Set> {
        let mut with_floor = |constraint: &Constraint| match constraint {
            Divides(modulus, e) if *modulus > FEW_RESIDUES.into() => {
                Constraint::eq(e, self.quotient(e, modulus).times(modulus))
            }
            _ => constraint.clone(),
        };
        let mut outside = Set::universe();
        let parts: Vec<Conjunct> = (set.conjuncts().iter())
            .map(|conjunct| conjunct.constraints.iter().map(&mut with_floor).collect())
            .collect();
        for part in parts {
            let definitions = Set::from(self.definitions(part.vars()));
            let rest = outside.intersect(&definitions, budget)?.subtract(&part.into(), budget)?;
            outside = self.defined(&rest, budget)?;
        }
        Ok(outside)
    }

    /// Rounds the bounds on one side of a variable, which gives them the coefficient 1. Their other
    /// variables must all be kept ones.
    pub(crate) fn round(&mut self, conjunct: &Conjunct, var: Var, lower: bool) -> Conjunct {
        let mut rounded = Conjunct::universe();
        for constraint in &conjunct.constraints {
            let e = constraint.linear();
            if e.get(var).is_none_or(|a| a.is_unit() || a.is_positive() != lower) {
                rounded.push(constraint.clone());
                continue;
            }
            let (divisor, limit) = solve_for(var, e);
            let limit = if lower { limit + &divisor - 1 } else { limit };
            let last = self.quotient(&limit, &divisor);
            rounded = rounded.and(&self.definitions(last.vars()));
            rounded.push(if lower { Constraint::ge(var, last) } else { Constraint::le(var, last) });
        }
        rounded
    }

    fn contains(&self, var: Var) -> bool {
        self.quotients.contains_key(&var)
    }

    /// ⌊e / divisor⌋. Floors that differ by whole multiples share a variable.
    fn quotient(&mut self, e: &Linear, divisor: &Int) -> Linear {
        if e.leading().is_some_and(|(_, a)| a.is_negative()) {
            return -self.quotient(&(-e + divisor - 1), divisor);
        }
        let mut whole = e.clone();
        whole.map_coefficients(|a| a.div_trunc(divisor));
        *whole.constant_mut() = e.constant().div_floor(divisor);
        let floor = (e - whole.times(divisor), divisor.clone());
        let known = self.quotients.iter().find(|(_, known)| **known == floor).map(|(var, _)| *var);
        let var = known.unwrap_or_else(|| self.next.advance());
        self.quotients.insert(var, floor);
        whole + var
    }

    /// These variables, and all that their floors mention.
    fn closure(&self, vars: impl IntoIterator<Item = Var>) -> BTreeSet<Var> {
        let (mut pending, mut all) = (Vec::from_iter(vars), BTreeSet::new());
        while let Some(var) = pending.pop() {
            if let (true, Some((e, _))) = (all.insert(var), self.quotients.get(&var)) {
                pending.extend(e.vars());
            }
        }
        all
    }

    fn definitions(&self, vars: impl IntoIterator<Item = Var>) -> Conjunct {
        let floors =
            self.closure(vars).into_iter().filter_map(|v| Some((v, self.quotients.get(&v)?)));
        floors.flat_map(|(var, (e, divisor))| is_quotient(var, e, divisor)).collect()
    }

    /// A conjunct without the constraints that only define floors.
    fn bare(&self, conjunct: &Conjunct) -> Conjunct {
        let definitions = self.definitions(conjunct.vars());
        conjunct.filtered(|constraint| !definitions.states(constraint))
    }

    /// The set with definitions for just the floors that each conjunct needs.
    fn defined(&self, set: &Set, budget: &Budget) -> Outcome<Set> {
        if self.quotients.is_empty() {
            return Ok(set.clone());
        }
        let define = |conjunct: &Conjunct| {
            budget.spend(8 * conjunct.cost() + self.quotients.len() as u64)?;
            let bare = self.bare(conjunct);
            Ok(bare.and(&self.definitions(bare.vars())))
        };
        set.conjuncts().iter().map(define).collect()
    }
}
