//! The checker's obligations as SMT-LIB 2, so that another prover can confirm them.
//!
//! Each obligation is asserted in the negative between `push` and `pop`, so each `check-sat`
//! must answer `unsat`. A [`script`] has any number of groups of them, and scripts can be
//! concatenated.

use highwater_presburger::{Linear, Set, Var};

use crate::equations::{Equations, Then};
use crate::guarded::{Amount, Guarded};
use crate::system::{System, var};

/// A whole script, of what [`postconditions`] and [`bounds`] give.
pub fn script(groups: impl IntoIterator<Item = String>) -> String {
    // The logics of linear arithmetic have no `div` or `mod`, even by a constant. The `reset` lets
    // another script follow, with a `set-logic` of its own.
    format!("(set-logic ALL)\n{}(reset)\n", String::from_iter(groups))
}

/// The obligations that [`check::postconditions`](crate::check::postconditions) proves.
/// `titles` says what each relation is.
pub fn postconditions(system: &System, sets: &[Set], titles: &[String]) -> String {
    let mut lines = vec!["(push 1)".to_owned()];
    for (index, (relation, set)) in system.relations.iter().zip(sets).enumerate() {
        lines.push(comment(&titles[index]));
        lines.push(define(&format!("post{index}"), relation.arity, "Bool", &set.smt(&name)));
    }
    for (index, relation) in system.relations.iter().enumerate() {
        for (number, clause) in relation.clauses.iter().enumerate() {
            let arguments = clause.calls.iter().flat_map(|call| &call.arguments);
            let past = arguments.flat_map(Linear::vars).map(|variable| Var(variable.0 + 1));
            let fresh = past.fold(clause.constraint.fresh().max(var(relation.arity)), Var::max);
            let mut premises = vec![clause.constraint.smt(&name)];
            let calls = clause.calls.iter();
            premises.extend(calls.map(|c| apply(&format!("post{}", c.callee), &c.arguments)));
            let goal = apply(&format!("post{index}"), &parameters(relation.arity));
            lines.push(comment(&format!("{}, clause {}", titles[index], number + 1)));
            lines.push(obligation(fresh, &premises, &goal));
        }
    }
    lines.join("\n") + "\n(pop 1)\n"
}

/// The obligations that [`check::bounds`](crate::check::bounds) proves.
/// `titles` says what each function is.
pub fn bounds(equations: &Equations, bounds: &[Guarded], titles: &[String]) -> String {
    let mut lines = vec!["(push 1)".to_owned()];
    for (index, (function, bound)) in equations.functions.iter().zip(bounds).enumerate() {
        lines.push(comment(&titles[index]));
        lines.push(define_bound(&index.to_string(), function.arity, bound));
    }
    for (index, function) in equations.functions.iter().enumerate() {
        for (number, alternative) in function.alternatives.iter().enumerate() {
            lines.push(comment(&format!("{}, alternative {}", titles[index], number + 1)));
            let callee = match &alternative.then {
                Then::Call(call) => call.callee.to_string(),
                Then::Stop | Then::Solved(..) => {
                    let callee = format!("{index}_{number}");
                    let arity = alternative.arguments().len();
                    lines.push(define_bound(&callee, arity, &alternative.callee(bounds)));
                    callee
                }
            };
            let own = |part: &str| apply(&format!("{part}{index}"), &parameters(function.arity));
            let called = |part: &str| apply(&format!("{part}{callee}"), alternative.arguments());
            let need = format!("(+ {} {})", alternative.amount.smt(&name), called("bound"));
            let enough = format!("(and {} (>= {} {need}))", called("finite"), own("bound"));
            let goal = format!("(and {} (=> {} {enough}))", own("covered"), own("finite"));
            let premises = [alternative.guard.smt(&name), called("covered")];
            lines.push(obligation(alternative.fresh(function.arity), &premises, &goal));
        }
    }
    lines.join("\n") + "\n(pop 1)\n"
}

/// Three functions: where some case applies, where that case is a number, and the number.
fn define_bound(suffix: &str, arity: usize, bound: &Guarded) -> String {
    let (mut covered, mut finite, mut value) = (Set::empty(), Set::empty(), "0".to_owned());
    for case in bound.cases().iter().rev() {
        covered = case.guard.union(&covered);
        if let Amount::AtMost(term) = &case.amount {
            finite = case.guard.union(&finite);
            value = format!("(ite {} {} {value})", case.guard.smt(&name), term.smt(&name));
        }
    }
    [
        define(&format!("covered{suffix}"), arity, "Bool", &covered.smt(&name)),
        define(&format!("finite{suffix}"), arity, "Bool", &finite.smt(&name)),
        define(&format!("bound{suffix}"), arity, "Int", &value),
    ]
    .join("\n")
}

fn obligation(fresh: Var, premises: &[String], goal: &str) -> String {
    let constants = (0..fresh.0).map(|index| format!(" (declare-const {} Int)", name(Var(index))));
    let premises = premises.iter().map(|premise| format!("(assert {premise})\n"));
    let (constants, premises): (String, String) = (constants.collect(), premises.collect());
    format!("(push 1){constants}\n{premises}(assert (not {goal}))\n(check-sat) (pop 1)")
}

fn define(function: &str, arity: usize, sort: &str, body: &str) -> String {
    let sorted: Vec<_> = (0..arity).map(|index| format!("({} Int)", name(var(index)))).collect();
    format!("(define-fun {function} ({}) {sort} {body})", sorted.join(" "))
}

fn apply(function: &str, arguments: &[Linear]) -> String {
    let arguments: Vec<_> = arguments.iter().map(|argument| argument.smt(&name)).collect();
    match arguments.as_slice() {
        [] => function.to_owned(),
        some => format!("({function} {})", some.join(" ")),
    }
}

fn parameters(arity: usize) -> Vec<Linear> {
    (0..arity).map(|index| var(index).into()).collect()
}

fn name(variable: Var) -> String {
    format!("x{}", variable.0 + 1)
}

/// A title comes from the user's names, so it must not be able to end the comment.
fn comment(title: &str) -> String {
    format!("; {}", title.replace(char::is_control, " "))
}
