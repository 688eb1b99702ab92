//! Unfolding: each call of a relation that does not call itself is replaced by its equations.
//!
//! `loop(i) = 2 + test(i)`, `test(i) = 3 + loop(i − 1) {i > 0}` and `test(i) = 0 {i ≤ 0}` become
//! `loop(i) = 5 + loop(i − 1) {i > 0}` and `loop(i) = 2 {i ≤ 0}`. Callees go first, so what is
//! left of a cycle is the relation by which it is entered, and its recursion is direct.

use std::collections::BTreeSet;

use highwater_presburger::{Budget, Linear, Outcome, Set, Var};

use super::{normalize, prune};
use crate::cost::relations::{CostRelation, CostSystem, Equation};
use crate::system::{below, callees_first};

/// A relation stays if unfolding it would give a caller more equations than this.
const MOST_EQUATIONS: usize = 40;
/// Or an equation with more calls than this.
const MOST_CALLS: usize = 64;
/// The work that finding where a relation gets stuck may take.
const STUCK_EFFORT: u64 = 20_000;

/// The system with direct recursion wherever that is short. Relations that are unfolded, or that
/// no entry reaches, lose their equations. Gives the unfolded ones, in order.
pub(crate) fn unfold(system: &mut CostSystem, budget: &Budget) -> Outcome<Vec<usize>> {
    let order = reachable(system);
    let mut callers = vec![BTreeSet::new(); system.relations.len()];
    let mut equations: Vec<_> =
        system.relations.iter_mut().map(|r| std::mem::take(&mut r.equations)).collect();
    for &index in &order {
        let relation = &mut system.relations[index];
        for equation in std::mem::take(&mut equations[index]) {
            relation.equations.extend(normalize(equation, relation.arity, budget)?);
        }
        relation.calls().for_each(|call| _ = callers[call.callee].insert(index));
    }
    let mut unfolded = Vec::new();
    for index in order {
        let relation = &system.relations[index];
        if relation.solved.is_some() || relation.calls().any(|call| call.callee == index) {
            continue;
        }
        let callee = Callee { index, relation, safe: safe_inputs(relation, budget) };
        let longer =
            callers[index].iter().map(|&caller| callee.put_into(&system.relations[caller], budget));
        let Some(longer) = longer.collect::<Outcome<Option<Vec<_>>>>()? else { continue };
        for (caller, equations) in std::mem::take(&mut callers[index]).into_iter().zip(longer) {
            let relation = &mut system.relations[caller];
            relation.equations = equations;
            relation.calls().for_each(|call| _ = callers[call.callee].insert(caller));
        }
        if system.relations[index].entry.is_none() {
            for equation in std::mem::take(&mut system.relations[index].equations) {
                equation.calls.iter().for_each(|call| _ = callers[call.callee].remove(&index));
            }
            unfolded.push(index);
        }
    }
    let used = BTreeSet::from_iter(reachable(system));
    for (_, relation) in
        system.relations.iter_mut().enumerate().filter(|(at, _)| !used.contains(at))
    {
        relation.equations.clear();
    }
    Ok(unfolded)
}

/// The relations that the entries reach, callees first.
fn reachable(system: &CostSystem) -> Vec<usize> {
    // Node 0 is a root above the entries.
    let order = callees_first(system.relations.len() + 1, |node| match node.checked_sub(1) {
        Some(index) => system.relations[index].calls().map(|call| call.callee + 1).collect(),
        None => {
            let nodes = (1..=system.relations.len()).rev();
            nodes.filter(|node| system.relations[node - 1].entry.is_some()).collect()
        }
    });
    order.into_iter().map_while(|node| node.checked_sub(1)).collect()
}

/// Some inputs on which an equation applies that has no negative cost.
fn safe_inputs(relation: &CostRelation, budget: &Budget) -> Set {
    let safe = relation.equations.iter().filter(|equation| equation.cost.is_plainly_nonnegative());
    let guards: Set = safe.map(|equation| equation.guard.clone()).collect();
    if guards.conjuncts().iter().any(|guard| guard.is_universe()) {
        return Set::universe();
    }
    let project = |share: &Budget| guards.project(&below(relation.arity), share);
    budget.within(STUCK_EFFORT, project).unwrap_or_default()
}

struct Callee<'a> {
    index: usize,
    relation: &'a CostRelation,
    safe: Set,
}

impl Callee<'_> {
    /// The caller's equations without calls of this relation, unless they are too many.
    fn put_into(&self, caller: &CostRelation, budget: &Budget) -> Outcome<Option<Vec<Equation>>> {
        let (mut done, mut pending) = (Vec::new(), caller.equations.clone());
        let most = MOST_EQUATIONS.max(pending.len());
        pending.reverse();
        while let Some(equation) = pending.pop() {
            let Some(at) = equation.calls.iter().position(|call| call.callee == self.index) else {
                done.push(equation);
                continue;
            };
            if done.len() + pending.len() > 2 * most || equation.calls.len() > MOST_CALLS {
                return Ok(None);
            }
            let (arguments, fresh) = (&equation.calls[at].arguments, equation.fresh(caller.arity));
            let value = |variable: Var| match arguments.get(variable.0 as usize) {
                Some(argument) => argument.clone(),
                None => Linear::from(Var(fresh.0 + variable.0 - arguments.len() as u32)),
            };
            // What was paid before the call stays paid, even if the callee then gets stuck.
            let goes_on = self.safe == Set::universe() || {
                let (guard, safe) =
                    (Set::from(equation.guard.clone()), self.safe.substitute(&value));
                budget.within(STUCK_EFFORT, |share| guard.is_subset(&safe, share)) == Ok(true)
            };
            if !goes_on {
                let calls = equation.calls[..at].to_vec();
                let stuck = Equation { calls, finishes: false, ..equation.clone() };
                done.extend(normalize(stuck, caller.arity, budget)?);
            }
            for inner in self.relation.equations.iter().rev() {
                let inner = inner.substitute(&value);
                // Moved ahead of an earlier call, a cost would no longer know that call's outputs.
                let earlier = equation.calls[..at].iter().flat_map(|call| &call.arguments);
                let mut locals =
                    earlier.flat_map(Linear::vars).filter(|v| !below(caller.arity)(*v));
                if locals.any(|local| inner.cost.vars().contains(&local)) {
                    return Ok(None);
                }
                let after = if inner.finishes { &equation.calls[at + 1..] } else { &[] };
                let joined = Equation {
                    guard: equation.guard.and(&inner.guard),
                    cost: inner.cost.plus(&equation.cost),
                    calls: [&equation.calls[..at], &inner.calls, after].concat(),
                    finishes: equation.finishes && inner.finishes,
                    site: if self.relation.equations.len() > 1 {
                        inner.site
                    } else {
                        equation.site
                    },
                };
                pending.extend(normalize(joined, caller.arity, budget)?);
            }
        }
        let done = prune(done, budget)?;
        Ok((done.len() <= most).then_some(done))
    }
}
