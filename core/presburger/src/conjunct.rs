//! Conjunctions of constraints, and what can be done with them by syntax alone.

use std::cmp::Ordering;

use crate::Constraint::{self, Divides, NonNegative, Zero};
use crate::{Budget, Int, Linear, Outcome, Var};

/// The integer points that satisfy all of some constraints.
///
/// `==` compares how conjuncts are written. To compare meanings, use [`Conjunct::is_subset`].
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Conjunct {
    /// Each is in normal form and has a variable, unless the only one is −1 ≥ 0.
    pub(crate) constraints: Vec<Constraint>,
}

impl Conjunct {
    /// Every point: `true`.
    pub fn universe() -> Conjunct {
        Conjunct::default()
    }

    /// No point: `false`.
    pub fn contradiction() -> Conjunct {
        Conjunct { constraints: vec![NonNegative(Linear::from(-1))] }
    }

    /// Whether there are no constraints.
    pub fn is_universe(&self) -> bool {
        self.constraints.is_empty()
    }

    /// Whether this is written as `false`. It may be empty without: see [`Conjunct::is_empty`].
    #[inline]
    pub fn is_contradiction(&self) -> bool {
        matches!(&self.constraints[..], [only] if only.linear().as_constant().is_some())
    }

    /// The constraints, each in normal form.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// Adds a constraint. Of parallel ones the stronger stays, two bounds that meet become an
    /// equality, and two that cross make the conjunct `false`.
    pub fn push(&mut self, constraint: Constraint) {
        match constraint.normalized() {
            Ok(constraint) => self.push_normal(constraint),
            Err(true) => {}
            Err(false) => *self = Conjunct::contradiction(),
        }
    }

    /// This conjunct with one more constraint.
    #[must_use]
    pub fn with(mut self, constraint: Constraint) -> Conjunct {
        self.push(constraint);
        self
    }

    /// The intersection.
    pub fn and(&self, other: &Conjunct) -> Conjunct {
        if other.is_contradiction() {
            return other.clone();
        }
        let mut both = self.with_room(other.len());
        other.constraints.iter().for_each(|constraint| both.push_normal(constraint.clone()));
        both
    }

    /// The variables, in ascending order.
    pub fn vars(&self) -> Vec<Var> {
        let mut vars: Vec<Var> = self.constraints.iter().flat_map(|c| c.linear().vars()).collect();
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// A variable above all that occur.
    pub fn fresh(&self) -> Var {
        Var::above(self.constraints.iter().filter_map(|c| c.linear().vars().next_back()))
    }

    /// Replaces all variables at once.
    pub fn substitute(&self, value: &impl Fn(Var) -> Linear) -> Conjunct {
        self.constraints.iter().map(|constraint| constraint.substitute(value)).collect()
    }

    /// Renames all variables at once. Two may get the same name.
    pub fn rename(&self, name: &impl Fn(Var) -> Var) -> Conjunct {
        self.constraints.iter().map(|constraint| constraint.rename(name)).collect()
    }

    /// Whether a point belongs to this conjunct.
    pub fn holds(&self, value: &impl Fn(Var) -> Int) -> bool {
        self.constraints.iter().all(|constraint| constraint.holds(value))
    }

    pub(crate) fn len(&self) -> usize {
        self.constraints.len()
    }

    /// A copy that takes `extra` more constraints without growing.
    pub(crate) fn with_room(&self, extra: usize) -> Conjunct {
        let mut constraints = Vec::with_capacity(self.len() + extra);
        constraints.extend_from_slice(&self.constraints);
        Conjunct { constraints }
    }

    /// Those of the constraints that pass a test.
    pub(crate) fn filtered(&self, test: impl Fn(&Constraint) -> bool) -> Conjunct {
        Conjunct { constraints: self.constraints.iter().filter(|c| test(c)).cloned().collect() }
    }

    /// The expressions that inequalities keep from being negative.
    pub(crate) fn inequalities(&self) -> impl Iterator<Item = &Linear> {
        self.constraints.iter().filter(|c| c.is_inequality()).map(Constraint::linear)
    }

    /// The expressions that equalities set to zero.
    pub(crate) fn equalities(&self) -> impl Iterator<Item = &Linear> {
        self.constraints.iter().filter(|c| c.is_equality()).map(Constraint::linear)
    }

    pub(crate) fn has_congruences(&self) -> bool {
        self.constraints.iter().any(Constraint::is_congruence)
    }

    /// The budget units that an operation on every constraint costs.
    pub(crate) fn cost(&self) -> u64 {
        1 + self.constraints.iter().map(Constraint::cost).sum::<u64>()
    }

    /// [`Conjunct::push`], paid for.
    pub(crate) fn add(&mut self, constraint: Constraint, budget: &Budget) -> Outcome<()> {
        budget.spend(1 + constraint.cost() + self.len() as u64 / 8)?;
        self.push(constraint);
        Ok(())
    }

    /// Whether a single constraint of this conjunct implies the given one, which is normal.
    pub(crate) fn states(&self, wanted: &Constraint) -> bool {
        self.constraints.iter().any(|known| match (known, wanted) {
            (NonNegative(a) | Zero(a), NonNegative(b)) => match a.parallel(b) {
                Some(true) => a.constant() <= b.constant(),
                Some(false) => known.is_equality() && -a.constant() <= *b.constant(),
                None => false,
            },
            _ => known == wanted,
        })
    }

    fn push_normal(&mut self, mut new: Constraint) {
        if self.is_contradiction() {
            return;
        }
        let mut at = 0;
        while let Some(old) = self.constraints.get(at) {
            match old.linear().parallel(new.linear()).map_or(Meet::Both, |s| meet(old, &new, s)) {
                Meet::Both => at += 1,
                Meet::Old => return,
                Meet::New => drop(self.constraints.remove(at)),
                Meet::Equality => {
                    let old = self.constraints.remove(at);
                    new = Zero(old.linear().clone()).normalized().expect("it was normal before");
                    at = 0;
                }
                Meet::Nothing => return *self = Conjunct::contradiction(),
            }
        }
        self.constraints.push(new);
    }
}

/// What is left of two parallel constraints.
enum Meet {
    Both,
    Old,
    New,
    Equality,
    Nothing,
}

fn meet(old: &Constraint, new: &Constraint, same_direction: bool) -> Meet {
    let (a, b) = (old.linear().constant(), new.linear().constant());
    // The value of one expression where the other is 0.
    let gap = |a: &Int, b: &Int| if same_direction { a - b } else { a + b };
    let allows = |constraint: &Constraint, value: Int| match constraint {
        Zero(_) => value.is_zero(),
        NonNegative(_) => !value.is_negative(),
        Divides(modulus, _) => value.mod_floor(modulus).is_zero(),
    };
    let provided = |holds: bool, result: Meet| if holds { result } else { Meet::Nothing };
    match (old, new) {
        (Zero(_), _) => provided(allows(new, gap(b, a)), Meet::Old),
        (_, Zero(_)) => provided(allows(old, gap(a, b)), Meet::New),
        (NonNegative(_), NonNegative(_)) => match (same_direction, gap(a, b).cmp(&Int::ZERO)) {
            (true, Ordering::Greater) => Meet::New,
            (true, _) => Meet::Old,
            (false, Ordering::Greater) => Meet::Both,
            (false, Ordering::Equal) => Meet::Equality,
            (false, Ordering::Less) => Meet::Nothing,
        },
        (Divides(m, _), Divides(n, _)) => match m.gcd(n) {
            common if !gap(a, b).mod_floor(&common).is_zero() => Meet::Nothing,
            common if common == *n => Meet::Old,
            common if common == *m => Meet::New,
            _ => Meet::Both,
        },
        _ => Meet::Both,
    }
}

impl Extend<Constraint> for Conjunct {
    fn extend<I: IntoIterator<Item = Constraint>>(&mut self, constraints: I) {
        let constraints = constraints.into_iter();
        self.constraints.reserve(constraints.size_hint().0);
        constraints.for_each(|constraint| self.push(constraint));
    }
}

impl FromIterator<Constraint> for Conjunct {
    fn from_iter<I: IntoIterator<Item = Constraint>>(constraints: I) -> Conjunct {
        let mut conjunct = Conjunct::universe();
        conjunct.extend(constraints);
        conjunct
    }
}

impl From<Constraint> for Conjunct {
    fn from(constraint: Constraint) -> Conjunct {
        Conjunct::universe().with(constraint)
    }
}
