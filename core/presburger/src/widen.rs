//! Widening: guessing the limit of a growing sequence of conjuncts.
//!
//! Source: Halbwachs' thesis (1979), as presented by Bagnara, Hill, Ricci and Zaffanella (2005).
//! The bounds that moved between the *old* conjunct and the *new* one are dropped. Comparing
//! constraints as written would depend on how equalities happen to be solved, so a bound of the new
//! conjunct counts as *stable* if, given the old one's equalities, it says nothing but 0 ≥ 0 or the
//! same as one of the old bounds.
//!
//! Let n ≥ 1 ∧ d = 8 grow to 8 ≤ d ≤ 11 ∧ d ≤ 3n + 5. With d = 8 the three new bounds read 0 ≥ 0,
//! 3 ≥ 0 and n ≥ 1. The second has moved, and 8 ≤ d ≤ 3n + 5 remains.
//!
//! Equalities and congruences can weaken only finitely often, so they are kept. While they stay the
//! same, each step can only drop bounds, and so the sequence ends. *Thresholds* (Halbwachs, Proy
//! and Roumanoff, 1997) are finitely many more constraints to keep for as long as they hold.

use crate::Constraint::{self, NonNegative};
use crate::eliminate::solve_for;
use crate::lattice::Lattice;
use crate::{Budget, Conjunct, Outcome, Var};

impl Conjunct {
    /// Widens this conjunct by a `new` one that contains it. The result contains `new`, whose
    /// constraints it repeats as written where they are stable, and implies each threshold that
    /// `new` implies.
    pub fn widen(
        &self,
        new: &Conjunct,
        thresholds: &[Constraint],
        budget: &Budget,
    ) -> Outcome<Conjunct> {
        let Some(old) = self.simplify(budget)? else { return Ok(new.clone()) };
        let lattice = match old.has_gaps() {
            true => Lattice::of(&old, &old.vars(), budget)?,
            false => None,
        };
        let mut widened = Conjunct::universe();
        for constraint in &new.constraints {
            if !constraint.is_inequality() || old.is_stable(constraint, lattice.as_ref(), budget)? {
                widened.push(constraint.clone());
            }
        }
        let old_bounds = old.constraints.iter().flat_map(Constraint::halves);
        for extra in old_bounds.filter(|c| c.is_inequality()).chain(thresholds.iter().cloned()) {
            if new.implies(&extra, budget)? && !widened.implies(&extra, budget)? {
                widened.push(extra);
            }
        }
        Ok(widened)
    }

    /// Whether a bound touches this simplified conjunct all over, or along one of its own bounds.
    fn is_stable(
        &self,
        bound: &Constraint,
        lattice: Option<&Lattice>,
        budget: &Budget,
    ) -> Outcome<bool> {
        budget.spend(self.cost() + bound.cost())?;
        let mut bound = bound.clone();
        for e in self.equalities() {
            let var: Var = e.vars().next_back().expect("constraints have variables");
            let (factor, value) = solve_for(var, e);
            bound = bound.replaced(var, &factor, &value);
        }
        if let Some(slack) = bound.linear().as_constant() {
            return Ok(slack.is_zero());
        }
        if let (Some(lattice), NonNegative(e)) = (lattice, &bound) {
            bound = lattice.tighten(e, budget)?;
        }
        Ok(bound.normalized().is_ok_and(|bound| self.constraints.contains(&bound)))
    }
}
