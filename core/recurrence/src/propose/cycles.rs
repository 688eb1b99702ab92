//! Shortcuts: edges that go round a cycle of calls any number of times at once.
//!
//! If a cycle adds the constants `δ` to the arguments and `w` to the amount, and its guard `G` is
//! convex, then `k` turns are possible exactly when `G` holds at the first and the last. For
//! `{n ≥ 1 → 4 + S(n − 3)}` that gives `{k ≥ 1 ∧ n − 3(k − 1) ≥ 1 → 4k + S(n − 3k)}`.

use highwater_presburger::{Budget, Conjunct, Constraint, Extremum, Int, Linear, Outcome};

use super::{Edge, Recursion};
use crate::equations::{Alternative, Then};
use crate::system::{Call, on_parameters, passing, var};

/// The search stops after this many cycles through one function.
const MOST_CYCLES: usize = 24;

/// The feasible cycles that visit no function twice, each starting at its lowest function.
pub(super) fn simple(edges: &[Edge], functions: usize, budget: &Budget) -> Outcome<Vec<Edge>> {
    let mut cycles = Vec::new();
    for start in 0..functions {
        let limit = cycles.len() + MOST_CYCLES;
        let firsts = edges.iter().filter(|edge| edge.from == start && edge.to >= start);
        let mut paths: Vec<_> = firsts.rev().map(|edge| (edge.clone(), vec![edge.to])).collect();
        while let Some((path, visited)) = paths.pop().filter(|_| cycles.len() < limit) {
            if path.to == start {
                cycles.push(path);
                continue;
            }
            for next in edges.iter().filter(|next| next.from == path.to) {
                if next.to >= start && !visited.contains(&next.to) {
                    let longer = path.followed_by(next);
                    if !longer.step.guard.is_empty(budget)? {
                        paths.push((longer, [visited.as_slice(), &[next.to]].concat()));
                    }
                }
            }
        }
    }
    Ok(cycles)
}

/// Each edge of `firsts` followed by each edge of `seconds` that can come next.
pub(super) fn chained(firsts: &[Edge], seconds: &[Edge], budget: &Budget) -> Outcome<Vec<Edge>> {
    let mut chains = Vec::new();
    for first in firsts {
        for second in seconds.iter().filter(|second| second.from == first.to) {
            let chain = first.followed_by(second);
            if chains.len() < 2 * MOST_CYCLES && !chain.step.guard.is_empty(budget)? {
                chains.push(chain);
            }
        }
    }
    Ok(chains)
}

/// For each function, which parameters can affect its value.
pub(super) fn relevant(recursion: &Recursion) -> Vec<Vec<bool>> {
    let mut relevant: Vec<_> = recursion.arities.iter().map(|&arity| vec![false; arity]).collect();
    let mut pending = Vec::new();
    for (function, base) in recursion.bases.iter().enumerate() {
        for (guard, amount) in base.pieces() {
            pending.extend(guard.vars().into_iter().map(|variable| (function, variable)));
            if let crate::Amount::AtMost(term) = amount {
                pending.extend(term.vars().into_iter().map(|variable| (function, variable)));
            }
        }
    }
    for Edge { from, step, .. } in &recursion.edges {
        let used = step.guard.vars().into_iter().chain(step.amount.vars());
        pending.extend(used.map(|variable| (*from, variable)));
    }
    while let Some((function, variable)) = pending.pop() {
        let index = variable.0 as usize;
        if relevant[function].get(index) == Some(&false) {
            relevant[function][index] = true;
            for edge in recursion.edges.iter().filter(|edge| edge.to == function) {
                let sources = edge.step.arguments()[index].vars();
                pending.extend(sources.map(|variable| (edge.from, variable)));
            }
        }
    }
    relevant
}

/// Shortcuts for a cycle. Where it is no translation, they cover the part of it that is the
/// slowest one, as that goes deepest: of all the calls `f(i)` for `i < n`, the call `f(n − 1)`.
pub(super) fn shortcuts(cycle: &Edge, relevant: &[bool], budget: &Budget) -> Outcome<Vec<Edge>> {
    let mut guard = cycle.step.guard.clone();
    let mut delta = vec![Int::ZERO; cycle.arity];
    for (index, argument) in cycle.step.arguments().iter().enumerate() {
        if relevant[index] {
            let change = argument - &Linear::from(var(index));
            let Some(least) = nearest_zero(&change, &guard, budget)? else { return Ok(Vec::new()) };
            guard.push(Constraint::eq(change, least.clone()));
            delta[index] = least;
        }
    }
    let Extremum::At(weight) = guard.maximum(&cycle.step.amount, budget)? else {
        return Ok(Vec::new());
    };
    guard.push(Constraint::eq(cycle.step.amount.clone(), weight.clone()));

    let turns = Linear::from(var(cycle.arity));
    let after = |turns: &Linear| -> Vec<Linear> {
        delta.iter().enumerate().map(|(i, d)| Linear::from(var(i)) + turns.times(d)).collect()
    };
    let (second, last) = (after(&Linear::from(1)), after(&(&turns - &Linear::from(1))));
    let mut shortcuts = Vec::new();
    for first in on_parameters(&guard, cycle.arity, budget)?.into_conjuncts() {
        // A congruence that holds at two successive turns holds at all of them.
        let twice = first.and(&first.substitute(&passing(&second)));
        if twice.is_empty(budget)? {
            continue;
        }
        let convex = first.constraints().iter().filter(|c| !matches!(c, Constraint::Divides(..)));
        let at_last: Conjunct = convex.map(|c| c.substitute(&passing(&last))).collect();
        let step = Alternative {
            guard: first.and(&at_last).with(Constraint::ge(turns.clone(), 1)),
            amount: turns.times(&weight),
            then: Then::Call(Call { callee: cycle.to, arguments: after(&turns) }),
            site: cycle.step.site,
        };
        shortcuts.push(Edge { step, ..*cycle });
    }
    Ok(shortcuts)
}

/// The value nearest to zero that the change can take.
fn nearest_zero(change: &Linear, guard: &Conjunct, budget: &Budget) -> Outcome<Option<Int>> {
    if let Some(constant) = change.as_constant() {
        return Ok(Some(constant.clone()));
    }
    let mut nearest: Option<Int> = None;
    for sign in [Int::ONE, -Int::ONE] {
        let mirrored = change.times(&sign);
        let side = guard.clone().with(Constraint::le(mirrored.clone(), 0));
        if let Extremum::At(value) = side.maximum(&mirrored, budget)?
            && nearest.as_ref().is_none_or(|other| value.abs() < other.abs())
        {
            nearest = Some(&value * &sign);
        }
    }
    Ok(nearest)
}
