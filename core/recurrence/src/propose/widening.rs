//! Bounds by hull and widening, as in Wang et al. §IV.
//!
//! Each function becomes a relation with one more argument `d`, which holds of *every* amount
//! that is reached: `mem(n, d) = d = 5 ∨ n ≥ 1 ∧ mem(n − 1, d − 3)`. The bound is the greatest `d`
//! in the fixpoint. Relating `n` to the final amount alone would leave the relation empty where
//! the recursion never ends, and that would read as a small bound.

use highwater_presburger::{Budget, Constraint, Linear, Outcome, Set, Var};

use super::Recursion;
use crate::guarded::{Amount, Guarded, Unknown, Why};
use crate::system::{Call, Clause, Relation, System, below, var};

/// The Presburger form of the equations.
pub(crate) fn presburger_form(recursion: &Recursion) -> System {
    let mut relations = Vec::new();
    for (base, &arity) in recursion.bases.iter().zip(&recursion.arities) {
        let mut clauses = Vec::new();
        for (guard, amount) in base.pieces() {
            let mut constraint = guard.clone();
            if let Amount::AtMost(term) = amount {
                let value = term.define(&mut var(arity + 1), &mut constraint);
                constraint.push(Constraint::eq(var(arity), value));
            }
            clauses.push(Clause { constraint, calls: Vec::new() });
        }
        relations.push(Relation { arity: arity + 1, clauses });
    }
    for edge in &recursion.edges {
        let d = var(edge.arity);
        let past_d = |variable: Var| if variable < d { variable } else { Var(variable.0 + 1) };
        let mut arguments: Vec<_> =
            edge.step.arguments().iter().map(|a| a.rename(&past_d)).collect();
        arguments.push(Linear::from(d) - edge.step.amount.rename(&past_d));
        let calls = vec![Call { callee: edge.to, arguments }];
        let constraint = edge.step.guard.rename(&past_d);
        relations[edge.from].clauses.push(Clause { constraint, calls });
    }
    System { relations }
}

/// The greatest `d` of each set, as a function of the other arguments.
pub(crate) fn suprema(
    recursion: &Recursion,
    sets: &[Set],
    budget: &Budget,
) -> Outcome<Vec<Guarded>> {
    let mut bounds = recursion.bases.clone();
    for (function, (bound, set)) in bounds.iter_mut().zip(sets).enumerate() {
        let arity = recursion.arities[function];
        let edge = recursion.edges.iter().find(|edge| edge.from == function);
        let site = edge.map_or(0, |edge| edge.step.site);
        for disjunct in set.conjuncts() {
            for (guard, most) in disjunct.maximize(&var(arity).into(), &below(arity), budget)? {
                let unlimited = Amount::Unknown(Unknown { site, why: Why::Recursion });
                bound.join(&guard.into(), &most.map_or(unlimited, Amount::AtMost), budget)?;
            }
        }
    }
    Ok(bounds)
}
