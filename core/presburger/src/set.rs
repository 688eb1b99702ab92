//! Unions of conjuncts: every set that Presburger arithmetic can describe.

use std::collections::BTreeMap;

use crate::{Budget, Conjunct, Constraint, Int, Linear, Outcome, Var};

/// The integer points that belong to any of some conjuncts.
///
/// `==` compares how sets are written. To compare meanings, use [`Set::is_equal`].
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Set {
    conjuncts: Vec<Conjunct>,
}

impl Set {
    /// No point: `false`.
    pub fn empty() -> Set {
        Set::default()
    }

    /// Every point: `true`.
    pub fn universe() -> Set {
        Conjunct::universe().into()
    }

    /// The alternatives. They may overlap, and some may be empty.
    pub fn conjuncts(&self) -> &[Conjunct] {
        &self.conjuncts
    }

    /// The alternatives, by value.
    pub fn into_conjuncts(self) -> Vec<Conjunct> {
        self.conjuncts
    }

    /// The points of either set.
    pub fn union(&self, other: &Set) -> Set {
        self.conjuncts.iter().chain(&other.conjuncts).cloned().collect()
    }

    /// Replaces all variables at once.
    pub fn substitute(&self, value: &impl Fn(Var) -> Linear) -> Set {
        self.conjuncts.iter().map(|conjunct| conjunct.substitute(value)).collect()
    }

    /// Renames all variables at once. Two may get the same name.
    pub fn rename(&self, name: &impl Fn(Var) -> Var) -> Set {
        self.conjuncts.iter().map(|conjunct| conjunct.rename(name)).collect()
    }

    /// Whether a point belongs to this set.
    pub fn holds(&self, value: &impl Fn(Var) -> Int) -> bool {
        self.conjuncts.iter().any(|conjunct| conjunct.holds(value))
    }

    /// The variables, in ascending order.
    pub fn vars(&self) -> Vec<Var> {
        let mut vars: Vec<Var> = self.conjuncts.iter().flat_map(Conjunct::vars).collect();
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// The points of both sets. No conjunct of the result is empty.
    pub fn intersect(&self, other: &Set, budget: &Budget) -> Outcome<Set> {
        let mut conjuncts = Vec::new();
        for a in &self.conjuncts {
            for b in &other.conjuncts {
                if !a.misses(&b.constraints, budget)? {
                    budget.spend(a.cost() + b.cost())?;
                    conjuncts.push(a.and(b));
                }
            }
        }
        Ok(Set { conjuncts })
    }

    /// The values of the kept variables for which the others exist: see [`Conjunct::project`].
    pub fn project(&self, keep: &impl Fn(Var) -> bool, budget: &Budget) -> Outcome<Set> {
        let mut conjuncts = Vec::new();
        for conjunct in &self.conjuncts {
            conjuncts.extend(conjunct.project(keep, budget)?.conjuncts);
        }
        Ok(Set { conjuncts })
    }

    /// Whether there is no point.
    pub fn is_empty(&self, budget: &Budget) -> Outcome<bool> {
        for conjunct in &self.conjuncts {
            if !conjunct.is_empty(budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether both sets have the same points.
    pub fn is_equal(&self, other: &Set, budget: &Budget) -> Outcome<bool> {
        Ok(self.is_subset(other, budget)? && other.is_subset(self, budget)?)
    }

    /// A point, with a value for each variable of the set.
    pub fn sample(&self, budget: &Budget) -> Outcome<Option<BTreeMap<Var, Int>>> {
        for conjunct in &self.conjuncts {
            if let Some(point) = conjunct.sample(budget)? {
                let zeros = self.vars().into_iter().map(|var| (var, Int::ZERO));
                return Ok(Some(zeros.chain(point).collect()));
            }
        }
        Ok(None)
    }

    /// A shorter set with the same points within the context.
    pub fn gist(&self, context: &Conjunct, budget: &Budget) -> Outcome<Set> {
        let gists = self.conjuncts.iter().map(|conjunct| conjunct.gist(context, budget));
        let gist: Set = gists.collect::<Outcome<_>>()?;
        Ok(if gist.conjuncts.iter().any(Conjunct::is_universe) { Set::universe() } else { gist })
    }
}

impl FromIterator<Conjunct> for Set {
    fn from_iter<I: IntoIterator<Item = Conjunct>>(conjuncts: I) -> Set {
        Set { conjuncts: conjuncts.into_iter().filter(|c| !c.is_contradiction()).collect() }
    }
}

impl From<Conjunct> for Set {
    fn from(conjunct: Conjunct) -> Set {
        Set::from_iter([conjunct])
    }
}

impl From<Constraint> for Set {
    fn from(constraint: Constraint) -> Set {
        Conjunct::from(constraint).into()
    }
}
