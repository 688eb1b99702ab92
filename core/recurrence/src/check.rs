//! The checker: proves that a proposed result is inductive. It trusts no solver.
//!
//! A bound `S` is inductive when, for each alternative `{guard → amount + S′(arguments)}`,
//! `guard ⇒ S ≥ amount + S′(arguments)`. By induction on the length of a chain of calls, `S` then
//! lies above every amount that is ever reached, whether or not the recursion ends.

use highwater_presburger::{Budget, Conjunct, Constraint, Linear, Outcome, Set, Var};

use crate::equations::Equations;
use crate::guarded::{Amount, Guarded, Unknown};
use crate::system::{System, var};

/// Whether each clause, with the sets put in for its calls, lies inside its relation's set.
pub fn postconditions(system: &System, sets: &[Set], budget: &Budget) -> Outcome<bool> {
    let disjuncts = |callee: usize| sets[callee].conjuncts().iter().collect();
    for (relation, set) in system.relations.iter().zip(sets) {
        for clause in &relation.clauses {
            for (unfolded, _) in clause.unfold(&disjuncts, budget)? {
                if !Set::from(unfolded).is_subset(set, budget)? {
                    return Ok(false);
                }
            }
        }
    }
    Ok(sets.len() == system.relations.len())
}

/// Whether the bounds, one for each function, are inductive.
pub fn bounds(equations: &Equations, bounds: &[Guarded], budget: &Budget) -> Outcome<bool> {
    for (function, bound) in equations.functions.iter().zip(bounds) {
        let covered: Set = bound.pieces().map(|(guard, _)| guard.clone()).collect();
        let is_total = Set::universe().is_subset(&covered, budget)?;
        for alternative in &function.alternatives {
            for case in alternative.callee(bounds).pieces() {
                let (premise, need) = alternative.with_case(function.arity, case);
                if premise.is_empty(budget)? {
                    continue;
                }
                let fresh = alternative.fresh(function.arity).max(premise.fresh());
                let has_case =
                    is_total || Set::from(premise.clone()).is_subset(&covered, budget)?;
                if !has_case || !suffices(bound, &premise, &need, fresh, budget)? {
                    return Ok(false);
                }
            }
        }
        let is_parameter = |variable: Var| variable < var(function.arity);
        let closed = |(guard, amount): (&Conjunct, &Amount)| {
            guard.vars().into_iter().all(is_parameter)
                && !matches!(amount, Amount::AtMost(t) if !t.vars().into_iter().all(is_parameter))
        };
        if !bound.pieces().all(closed) {
            return Ok(false);
        }
    }
    Ok(bounds.len() == equations.functions.len())
}

/// Whether no numeric case of the bound falls short of the need anywhere in the premise.
fn suffices(
    bound: &Guarded,
    premise: &Conjunct,
    need: &Result<Linear, Unknown>,
    fresh: Var,
    budget: &Budget,
) -> Outcome<bool> {
    for (guard, amount) in bound.pieces() {
        let Amount::AtMost(term) = amount else { continue };
        let mut counterexample = premise.and(guard);
        if let Ok(need) = need {
            let have = term.define(&mut { fresh }, &mut counterexample);
            counterexample.push(Constraint::lt(have, need.clone()));
        }
        if !counterexample.is_empty(budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}
