//! What is known of a relation's arguments: when it has finished, and when it is called.

use highwater_presburger::{Budget, Conjunct, Constraint, Outcome, Set, Var};

use crate::cost::relations::{CostSystem, Equation};
use crate::fixpoint::{Settings, fixpoint};
use crate::system::{Call, Clause, Relation, System, passing, var};

/// The disjuncts that an input-output relation may have.
const DISJUNCTS: usize = 4;
/// Rounds in which a context grows by hulls alone, and rounds in all.
const ROUNDS_UNWIDENED: usize = 1;
const ROUNDS: usize = 12;

/// The input-output relations: for each relation, a set that holds the arguments of its finished
/// evaluations. [`fixpoint`] has checked each. It is `true` where nobody waits for an output.
pub(crate) fn results(system: &CostSystem, groups: &[Vec<usize>], budget: &Budget) -> Vec<Set> {
    let relations = &system.relations;
    let has_output = |call: &&Call| !relations[call.callee].outputs.is_empty();
    let mut wanted = vec![false; relations.len()];
    let awaited =
        relations.iter().flat_map(|r| &r.equations).flat_map(|e| e.calls.iter().rev().skip(1));
    let mut pending: Vec<usize> = awaited.filter(has_output).map(|call| call.callee).collect();
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut wanted[index], true) {
            pending.extend(relations[index].calls().filter(has_output).map(|call| call.callee));
        }
    }
    let mut results = vec![Set::universe(); relations.len()];
    for group in groups.iter().filter(|group| group.iter().any(|member| wanted[*member])) {
        let solve = |share: &Budget| -> Outcome<Vec<Set>> {
            let mut clauses = System::default();
            for relation in group.iter().map(|member| &relations[*member]) {
                let mut own = Relation { arity: relation.arity, clauses: Vec::new() };
                for equation in relation.equations.iter().filter(|equation| equation.finishes) {
                    own.clauses.extend(clauses_of(equation, group, &results, share)?);
                }
                clauses.relations.push(own);
            }
            Ok(fixpoint(&clauses, Settings { disjuncts: DISJUNCTS, ..Settings::default() }, share)
                .sets)
        };
        let sets = budget.within(budget.remaining() / 8, solve).unwrap_or_default();
        group.iter().zip(sets).for_each(|(member, set)| results[*member] = set);
    }
    results
}

/// The equation as clauses, with the results of calls that leave the group put in.
fn clauses_of(
    equation: &Equation,
    group: &[usize],
    results: &[Set],
    budget: &Budget,
) -> Outcome<Vec<Clause>> {
    let (mut known, mut calls) = (Set::from(equation.guard.clone()), Vec::new());
    for call in &equation.calls {
        match group.binary_search(&call.callee) {
            Ok(callee) => calls.push(Call { callee, arguments: call.arguments.clone() }),
            Err(_) => {
                let result = results[call.callee].substitute(&passing(&call.arguments));
                known = known.intersect(&result, budget)?;
            }
        }
    }
    let clause = |constraint: Conjunct| Clause { constraint, calls: calls.clone() };
    Ok(known.into_conjuncts().into_iter().map(clause).collect())
}

/// For each relation, a conjunct that holds its inputs whenever it is called from an entry.
/// These only guide the proposers: the checker asks that every call falls within a bound's guards.
pub(crate) fn contexts(
    system: &CostSystem,
    groups: &[Vec<usize>],
    ways: &[Vec<Equation>],
    budget: &Budget,
) -> Vec<Conjunct> {
    let entry = |index: usize| system.relations[index].entry.clone();
    let mut contexts: Vec<Conjunct> =
        (0..ways.len()).map(|index| entry(index).unwrap_or_else(Conjunct::contradiction)).collect();
    for group in groups.iter().rev() {
        let grow = |share: &Budget| grow(system, group, ways, &mut contexts, share);
        if budget.within(budget.remaining() / 8, grow) != Ok(true) {
            let callees = group.iter().flat_map(|member| system.relations[*member].calls());
            callees.for_each(|call| contexts[call.callee] = Conjunct::universe());
        }
    }
    contexts
}

/// Closes the group's contexts under its own calls, and passes them on to its callees. Says
/// whether they settled.
fn grow(
    system: &CostSystem,
    group: &[usize],
    ways: &[Vec<Equation>],
    contexts: &mut [Conjunct],
    budget: &Budget,
) -> Outcome<bool> {
    let mut thresholds: Vec<Vec<Constraint>> = vec![Vec::new(); group.len()];
    let mut is_settled = false;
    for round in 0..ROUNDS + group.len() {
        let mut images: Vec<(usize, Set)> = Vec::new();
        for &member in group {
            for way in &ways[member] {
                let known = way.guard.and(&contexts[member]);
                for call in &way.calls {
                    let (callee, context) =
                        (&system.relations[call.callee], &contexts[call.callee]);
                    if group.contains(&call.callee) == is_settled
                        || callee.solved.is_some()
                        || known
                            .is_subset(&context.substitute(&passing(&call.arguments)), budget)?
                    {
                        continue;
                    }
                    let image = image(&known, call, &callee.outputs, way.fresh(0), budget)?.into();
                    match images.iter_mut().find(|(callee, _)| *callee == call.callee) {
                        Some((_, all)) => *all = all.union(&image),
                        None => images.push((call.callee, image)),
                    }
                }
            }
        }
        let has_grown = !images.is_empty();
        for (callee, image) in images {
            let old = &contexts[callee];
            let mut new =
                image.union(&old.clone().into()).hull(budget)?.unwrap_or_else(|| old.clone());
            if let Ok(at) = group.binary_search(&callee) {
                if round >= ROUNDS_UNWIDENED && !old.is_contradiction() {
                    new = old.widen(&new, &thresholds[at], budget)?;
                } else {
                    let seen =
                        image.conjuncts().iter().chain([old]).flat_map(Conjunct::constraints);
                    thresholds[at].extend(seen.flat_map(Constraint::halves));
                }
            }
            contexts[callee] = new;
        }
        if is_settled {
            return Ok(true);
        }
        is_settled = !has_grown;
    }
    Ok(false)
}

/// The inputs of a call.
fn image(
    known: &Conjunct,
    call: &Call,
    outputs: &[usize],
    fresh: Var,
    budget: &Budget,
) -> Outcome<Conjunct> {
    let first = fresh.max(known.fresh()).0;
    let mut known = known.clone();
    for (at, argument) in call.arguments.iter().enumerate().filter(|(at, _)| !outputs.contains(at))
    {
        known.push(Constraint::eq(var(first as usize + at), argument));
    }
    Ok(known.shadow(&|v| v.0 >= first, budget)?.rename(&|v| Var(v.0 - first)))
}
