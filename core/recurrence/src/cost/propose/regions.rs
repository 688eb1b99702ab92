//! Cuts the inputs of a relation into regions, in which different equations apply.
//!
//! `f(x) = 1 + f(x − 1) {x > 0}` and `f(x) = 1 + f(x + 1) {x < 0}` have no ranking function in
//! common. But no call leads from x > 0 to x < 0 or back, so each region is a phase of its own.

use highwater_presburger::{Budget, Conjunct, Constraint, Linear, Outcome, Set, Var};

use crate::cost::form::{Atom, Cost};
use crate::cost::relations::Equation;
use crate::system::passing;

/// How finely to cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cut {
    /// Not at all.
    Whole,
    /// By the guards. The regions of one phase share a bound.
    Guards,
    /// By the guards, and each region has a bound of its own.
    Apart,
    /// Also by whether a call moves towards the border of its guard, and whether it can be repeated.
    Trends,
}

/// Regions per relation.
const MOST_REGIONS: usize = 12;
/// The same for one that does not recur, whose regions are each quickly solved.
const MOST_PLAIN_REGIONS: usize = 32;
/// Exits whose costs are compared in pairs.
const MOST_COMPARED: usize = 4;

/// Disjoint conjuncts that cover the context. `own` is the relation's index in the calls.
pub(super) fn regions(
    context: &Conjunct,
    (own, equations): (usize, &[Equation]),
    inputs: &[Var],
    cut: Cut,
    budget: &Budget,
) -> Outcome<Vec<Conjunct>> {
    let mut regions = vec![context.clone()];
    if cut == Cut::Whole {
        return Ok(regions);
    }
    let shadow = |guard: &Conjunct| guard.shadow(&|v| inputs.contains(&v), budget);
    let (recursive, exits): (Vec<_>, Vec<_>) = equations.iter().partition(|e| !e.calls.is_empty());
    let mut guards = Vec::new();
    for equation in &recursive {
        guards.push(shadow(&equation.guard)?);
    }
    for (at, equation) in recursive.iter().enumerate().filter(|_| cut == Cut::Trends) {
        let guard = guards[at].clone();
        for call in equation.calls.iter().filter(|call| call.callee == own) {
            for border in guard.constraints().iter().map(Constraint::linear) {
                let closer = Constraint::lt(border.substitute(&passing(&call.arguments)), border);
                guards.push(shadow(&equation.guard.clone().with(closer))?);
            }
            guards.push(shadow(&equation.guard.and(&guard.substitute(&passing(&call.arguments))))?);
        }
    }
    if exits.iter().any(|exit| exit.cost != exits[0].cost) || recursive.is_empty() {
        for exit in &exits {
            guards.push(shadow(&exit.guard)?);
        }
        // Where two exits apply, it matters which of them costs more.
        let is_input =
            |e: &Linear| e.as_constant().is_none() && e.vars().all(|v| inputs.contains(&v));
        let mut sized = Vec::new();
        for exit in exits {
            if let Some(cost) = linear(&exit.cost).filter(is_input)
                && sized.len() < MOST_COMPARED
            {
                let mut positive = shadow(&exit.guard)?;
                positive.extend(
                    exit.cost.atoms().iter().map(|atom| Constraint::ge(atom.trigger().linear(), 0)),
                );
                sized.push((positive, cost));
            }
        }
        for (at, (guard, cost)) in sized.iter().enumerate() {
            for (other_guard, other) in
                sized[..at].iter().filter(|(_, other)| is_input(&(cost - other)))
            {
                let sides = [Constraint::ge(cost, other), Constraint::lt(cost, other)];
                guards.extend(sides.map(|side| guard.and(other_guard).with(side)));
            }
        }
    }
    for guard in guards {
        let mut finer = Vec::new();
        for region in &regions {
            let inside = region.and(&guard);
            if inside.is_empty(budget)? {
                finer.push(region.clone());
            } else {
                let outside = Set::from(region.clone()).subtract(&guard.clone().into(), budget)?;
                finer.extend(outside.disjoint(budget)?.into_conjuncts());
                finer.push(inside);
            }
        }
        if finer.len() <= if recursive.is_empty() { MOST_PLAIN_REGIONS } else { MOST_REGIONS } {
            regions = finer;
        }
    }
    Ok(regions)
}

/// What a linear cost with whole coefficients is where all its atoms are positive.
fn linear(cost: &Cost) -> Option<Linear> {
    cost.terms().try_fold(Linear::default(), |sum, (atoms, k)| {
        let k = k.denom().is_one().then(|| k.numer())?;
        match atoms {
            [] => Some(sum + k),
            [Atom::Nat(term)] => Some(sum + term.as_linear()?.times(k)),
            _ => None,
        }
    })
}
