//! Exact bounds by acceleration: unfold the equations, taking whole cycles at a time.
//!
//! Start from the base cases and push each new case back through the calls that lead to it. The
//! shortcuts of [`cycles`] make one push stand for any number of turns. Every case found is an
//! amount that the equations really reach, so if the pushing ends, the result is their least
//! solution. If it does not end there is no proposal.

use std::collections::VecDeque;

use highwater_presburger::{Budget, Conjunct, Outcome};

use super::{Edge, Recursion, cycles};
use crate::guarded::{Amount, Guarded, Why};

/// How many new cases one function may get for each base case and edge before we give up.
const PATIENCE: usize = 4;

/// The least solution, if it can be reached.
pub(crate) fn propose(recursion: &Recursion, budget: &Budget) -> Outcome<Option<Vec<Guarded>>> {
    let (edges, functions) = (&recursion.edges, recursion.arities.len());
    let relevant = cycles::relevant(recursion);
    let shortcuts_of = |cycles: &[Edge]| -> Outcome<Vec<Edge>> {
        let each = cycles.iter().map(|c| cycles::shortcuts(c, &relevant[c.from], budget));
        Ok(each.collect::<Outcome<Vec<_>>>()?.concat())
    };
    let attempt = |shortcuts: &[Edge]| {
        let share = budget.remaining() / 2;
        budget.within(share, |budget| unfold(recursion, shortcuts, budget)).ok().flatten()
    };

    let simple = cycles::simple(edges, functions, budget)?;
    let mut shortcuts = shortcuts_of(&simple)?;
    if let Some(bounds) = attempt(&shortcuts) {
        return Ok(Some(bounds));
    }
    // Two cycles may take turns, or one may run to its end inside each turn of another.
    let through_inner = [cycles::chained(edges, &shortcuts, budget)?, edges.clone()].concat();
    let pairs = cycles::chained(&simple, &simple, budget)?;
    let mut longer = pairs.clone();
    if through_inner.len() > edges.len() && functions > 1 {
        longer.extend(cycles::simple(&through_inner, functions, budget)?);
    }
    if simple.len() <= 3 {
        longer.extend(cycles::chained(&pairs, &simple, budget)?);
    }
    let known = shortcuts.len();
    for shortcut in shortcuts_of(&longer)? {
        if !shortcuts.iter().any(|other| is_multiple(&shortcut, other)) {
            shortcuts.push(shortcut);
        }
    }
    Ok(if shortcuts.len() > known { attempt(&shortcuts) } else { None })
}

/// Whether one turn of the shortcut is just one, two or three turns of the other.
fn is_multiple(shortcut: &Edge, other: &Edge) -> bool {
    let turns = crate::system::var(shortcut.arity);
    let rates = |edge: &Edge| -> Vec<_> {
        let moving = edge.step.arguments().iter().chain([&edge.step.amount]);
        moving.map(|linear| linear.coefficient(turns)).collect()
    };
    let fixed = |edge: &Edge| -> Vec<_> {
        let constraints = edge.step.guard.constraints().iter();
        constraints.filter(|c| c.linear().coefficient(turns).is_zero()).cloned().collect()
    };
    let scaled = |by: i64| rates(other).iter().map(|rate| rate * &by.into()).collect::<Vec<_>>();
    shortcut.from == other.from
        && (1..=3).any(|by| scaled(by) == rates(shortcut))
        && fixed(other).iter().all(|constraint| {
            shortcut.step.guard.implies(constraint, &Budget::new(2_000)).unwrap_or(false)
        })
}

/// A case that has yet to be pushed through the calls of its function.
struct News {
    function: usize,
    guard: Conjunct,
    amount: Amount,
    /// The shortcut that made it, which could add nothing to it.
    by: Option<usize>,
}

fn unfold(
    recursion: &Recursion,
    shortcuts: &[Edge],
    budget: &Budget,
) -> Outcome<Option<Vec<Guarded>>> {
    let mut bounds = recursion.bases.clone();
    let mut queue = VecDeque::new();
    for (function, base) in recursion.bases.iter().enumerate() {
        queue.extend(base.pieces().map(|(guard, amount)| News {
            function,
            guard: guard.clone(),
            amount: amount.clone(),
            by: None,
        }));
    }
    let mut patience = vec![PATIENCE * (queue.len() + recursion.edges.len()); bounds.len()];
    while let Some(news) = queue.pop_front() {
        // Shortcuts go first, so that single turns mostly find their work done.
        for (index, edge) in shortcuts.iter().chain(&recursion.edges).enumerate() {
            if edge.to != news.function || news.by == Some(index) {
                continue;
            }
            let is_shortcut = index < shortcuts.len();
            let why = if is_shortcut { Why::Recursion } else { Why::Unlimited };
            let case = (&news.guard, &news.amount);
            for (guard, amount) in edge.step.enrich(edge.arity, case, why, budget)? {
                if bounds[edge.from].join(&guard.clone().into(), &amount, budget)? {
                    let Some(left) = patience[edge.from].checked_sub(1) else { return Ok(None) };
                    patience[edge.from] = left;
                    let by = is_shortcut.then_some(index);
                    queue.push_back(News { function: edge.from, guard, amount, by });
                }
            }
        }
    }
    Ok(Some(bounds))
}
