//! Writes a relation's clauses as the papers do: `∃r₁ · n ≥ 1 ∧ rec(n − 1, r₁) ∧ r = r₁ + 2`.

use std::collections::{BTreeMap, BTreeSet};

use highwater_presburger::{Conjunct, Constraint, Linear, Var};
use highwater_recurrence::Clause;

use super::course::Heading;
use crate::trace::words::subscript;

pub(in crate::trace) fn show(clause: &Clause, own: &Heading, all: &[Heading]) -> String {
    let arity = own.variables.len() as u32;
    let locals = name_locals(clause, own, all);
    // Equalities are solved for their highest variable, and should be solved for a parameter.
    let order: Vec<Var> = locals.keys().copied().chain((0..arity).map(Var)).collect();
    let place = |variable: Var| Var(order.iter().take_while(|v| **v != variable).count() as u32);
    let name =
        |variable: Var| locals.get(&variable).cloned().unwrap_or_else(|| own.names()(variable));

    let is_guard = |constraint: &&Constraint| constraint.linear().vars().all(|v| v.0 < arity);
    let (guard, rest): (Vec<_>, Vec<_>) =
        clause.constraint.constraints().iter().partition(is_guard);
    let mut phrases = Conjunct::from_iter(guard.into_iter().cloned()).phrases(&name);
    phrases.extend(clause.calls.iter().map(|call| {
        let arguments: Vec<String> = call.arguments.iter().map(|a| a.show(&name)).collect();
        all[call.callee].applied(&arguments)
    }));
    let rest: Conjunct = rest.into_iter().map(|constraint| constraint.rename(&place)).collect();
    phrases.extend(rest.phrases(&|at| name(order[at.0 as usize])));

    let body = if phrases.is_empty() { "true".into() } else { phrases.join(" ∧ ") };
    match locals.into_values().collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => body,
        locals => format!("∃{locals} · {body}"),
    }
}

/// A local that is an argument is called after the parameter that it is passed for.
fn name_locals(clause: &Clause, own: &Heading, all: &[Heading]) -> BTreeMap<Var, String> {
    let passed = || {
        clause.calls.iter().flat_map(|call| call.arguments.iter().zip(&all[call.callee].variables))
    };
    let used = passed().flat_map(|(argument, _)| argument.vars()).chain(clause.constraint.vars());
    let locals: BTreeSet<Var> = used.filter(|v| v.0 as usize >= own.variables.len()).collect();
    let mut taken: BTreeSet<String> = own.variables.iter().cloned().collect();
    let name = |local: Var| {
        let parameter = passed().find(|(argument, _)| **argument == Linear::from(local));
        let letter = parameter.and_then(|(_, name)| name.chars().next()).filter(|c| *c != 'π');
        let mut names = (1..).map(|index| format!("{}{}", letter.unwrap_or('k'), subscript(index)));
        (local, names.find(|name| taken.insert(name.clone())).unwrap_or_default())
    };
    locals.into_iter().map(name).collect()
}
