//! Brings cost relations into the shape that the proposers need.
//!
//! The checker sees the system as it is after [`unfold`] and [`slice`], so these two must be right.
//! Both keep every evaluation, at no less cost while it runs and the same cost once it finishes.

mod invariants;
mod slice;
mod unfold;

pub(super) use invariants::{contexts, results};
pub(super) use slice::slice;
pub(super) use unfold::unfold;

use highwater_presburger::{Budget, Conjunct, Constraint, Linear, Outcome, Var};

use super::relations::Equation;
use crate::system::{below, var};

/// The equation with as few locals as it can have, numbered in order, unless it never applies.
fn normalize(mut equation: Equation, arity: usize, budget: &Budget) -> Outcome<Option<Equation>> {
    let is_local = |variable: Var| !below(arity)(variable);
    loop {
        let definition = equation.guard.constraints().iter().find_map(|constraint| {
            let Constraint::Zero(e) = constraint else { return None };
            let (local, k) = e.terms().rev().find(|(v, k)| is_local(*v) && k.is_unit())?;
            Some((local, Linear::from(local) - e.times(k)))
        });
        let Some((local, value)) = definition else { break };
        budget.spend(weight(&equation))?;
        equation = equation.substitute(&|v| if v == local { value.clone() } else { v.into() });
    }
    let used = equation.used();
    let keep = |variable: Var| !is_local(variable) || used.contains(&variable);
    if !equation.guard.vars().into_iter().all(keep) {
        // Where the exact projection has several parts, the locals say it better.
        let exact = budget.within(20_000, |share| equation.guard.project(&keep, share));
        match exact.as_ref().map(|set| set.conjuncts()) {
            Ok([]) => return Ok(None),
            Ok([only]) => equation.guard = only.clone(),
            _ => {}
        }
    }
    if equation.guard.is_empty(budget)? {
        return Ok(None);
    }
    let mut locals = [used, equation.guard.vars()].concat();
    locals.retain(|variable| is_local(*variable));
    locals.sort_unstable();
    locals.dedup();
    budget.spend(weight(&equation))?;
    let mut equation = equation.substitute(&|variable| {
        locals.binary_search(&variable).map_or(variable, |at| var(arity + at)).into()
    });
    equation.cost = equation.cost.within(&equation.guard, budget)?;
    Ok(Some(equation))
}

/// The budget units that copying an equation costs.
fn weight(equation: &Equation) -> u64 {
    let arguments: usize = equation.calls.iter().map(|call| 1 + call.arguments.len()).sum();
    (arguments + 2 * equation.guard.constraints().len()) as u64 + equation.cost.size()
}

/// Drops each equation that another makes needless.
fn prune(equations: Vec<Equation>, budget: &Budget) -> Outcome<Vec<Equation>> {
    let is_idle = |e: &Equation| !e.finishes && e.calls.is_empty() && e.cost == Default::default();
    let covers = |wide: &Equation, narrow: &Equation| -> Outcome<bool> {
        budget.spend(1)?;
        let is_alike = match narrow.finishes {
            true => wide.finishes && wide.calls == narrow.calls && wide.cost == narrow.cost,
            false => {
                wide.calls.starts_with(&narrow.calls)
                    && wide.cost.clone().minus(&narrow.cost).is_plainly_nonnegative()
            }
        };
        Ok(is_alike && Conjunct::is_subset(&narrow.guard, &wide.guard, budget)?)
    };
    let mut kept: Vec<Equation> = Vec::new();
    'equations: for equation in equations.into_iter().filter(|equation| !is_idle(equation)) {
        for at in (0..kept.len()).rev() {
            if covers(&kept[at], &equation)? {
                continue 'equations;
            } else if covers(&equation, &kept[at])? {
                kept.remove(at);
            }
        }
        kept.push(equation);
    }
    Ok(kept)
}
