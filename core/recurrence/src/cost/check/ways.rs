//! The ways in which an evaluation can stand within one equation.
//!
//! In `f(n) = 2 + g(n, r) + h(r)`, either g is still running, and nothing is known of r, or g has
//! finished, its input-output relation holds, and h is running or has finished.

use highwater_presburger::{Budget, Conjunct, Outcome, Set};

use crate::cost::form::{ClosedForm, Cost};
use crate::cost::relations::Equation;
use crate::system::{Call, passing};

/// What a bound is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    /// The most that any evaluation has cost at any moment.
    Upper,
    /// The most that a finished evaluation costs. It may mention the outputs.
    Finished,
    /// The least that a finished evaluation costs.
    Lower,
}

/// The ways for a claim, as equations. For an upper bound, the last call of each may be running.
///
/// `results` has a set for each relation that holds the arguments of its finished evaluations.
pub(crate) fn ways(
    equation: &Equation,
    claim: Claim,
    results: &[Set],
    budget: &Budget,
) -> Outcome<Vec<Equation>> {
    let mut ways = Vec::new();
    if claim != Claim::Upper && !equation.finishes {
        return Ok(ways);
    }
    let mut premises = Set::from(equation.guard.clone());
    let mut stop = |premises: &Set, calls: &[Call]| {
        ways.extend(premises.conjuncts().iter().map(|guard| Equation {
            guard: guard.clone(),
            cost: equation.cost.clone(),
            calls: calls.to_vec(),
            finishes: equation.finishes && calls.len() == equation.calls.len(),
            site: equation.site,
        }));
    };
    for (at, call) in equation.calls.iter().enumerate() {
        let (result, is_last) = (&results[call.callee], at + 1 == equation.calls.len());
        // If finishing tells nothing new, the later ways cover this one: no bound is negative.
        if *result == Set::universe() || (is_last && claim != Claim::Finished) {
            continue;
        }
        if claim == Claim::Upper {
            stop(&premises, &equation.calls[..=at]);
        }
        premises = premises.intersect(&result.substitute(&passing(&call.arguments)), budget)?;
    }
    stop(&premises, &equation.calls);
    Ok(ways)
}

/// Adds a callee's bound to each cost, case by case. Also gives the premises where it has none.
pub(crate) fn apply(
    sums: Vec<(Conjunct, Cost)>,
    call: &Call,
    bound: &ClosedForm,
    budget: &Budget,
) -> Outcome<(Vec<(Conjunct, Cost)>, Set)> {
    let bound = bound.substitute(&passing(&call.arguments));
    let (mut longer, mut lost, domain) = (Vec::new(), Set::empty(), bound.domain());
    for (premise, sum) in sums {
        if domain != Set::universe() {
            lost = lost.union(&Set::from(premise.clone()).subtract(&domain, budget)?);
        }
        for (guard, cost) in bound.cases() {
            budget.spend(sum.size() + cost.size())?;
            let both = premise.and(guard);
            if guard.is_universe() || !both.is_empty(budget)? {
                longer.push((both, sum.clone().plus(cost)));
            }
        }
    }
    Ok((longer, lost))
}
