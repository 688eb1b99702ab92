//! What the checker proved: that the bound covers each share, given that it covers the calls.

use highwater_presburger::{Budget, Linear, Outcome};
use highwater_recurrence::{Alternative, Amount, Then};

use super::notation::{Equation, Notation};
use super::{BoundRow, BoundStep, Derivation};
use crate::proof::{EFFORT, Proof};
use crate::trace::fixpoint;

const MOST_OBLIGATIONS: usize = 16;

/// One obligation, and the linear facts that it comes down to.
struct Obligation {
    row: BoundRow,
    facts: Vec<String>,
    sentence: &'static str,
}

pub(super) fn record(notation: Notation, proofs: &[&Proof], derivation: &mut Derivation) {
    let mut all = Vec::new();
    for proof in proofs {
        match notation.system(proof) {
            Some(system) => {
                for equation in system.equations() {
                    all.extend(equation.places().map(|place| of_place(&equation, place)));
                }
            }
            None => all.extend(of_relations(notation, proof)),
        }
    }
    let hidden = all.len().saturating_sub(MOST_OBLIGATIONS);
    all.drain(..hidden);
    for (index, obligation) in all.iter().enumerate() {
        let more = (hidden > 0)
            .then(|| BoundRow::new(format!("{hidden} more are in the SMT-LIB file."), []));
        let mut rows: Vec<_> =
            more.into_iter().chain(all[..index].iter().map(|it| it.row.clone())).collect();
        rows.push(obligation.row.clone().now());
        if !obligation.facts.is_empty() {
            rows.push(BoundRow::new("With the solution put in", obligation.facts.clone()).now());
        }
        let shown =
            BoundStep { title: "Proof obligations", rows, exports: true, ..BoundStep::default() };
        let span = obligation.row.span.unwrap_or_default();
        derivation.add("obligation", span, obligation.sentence.to_owned(), shown);
    }
}

fn implication(premise: &str, conclusion: &str) -> String {
    if premise == "true" { conclusion.to_owned() } else { format!("{premise} ⇒ {conclusion}") }
}

fn of_place(equation: &Equation, place: &[Alternative]) -> Obligation {
    let (notation, site) = (equation.notation(), equation.site(&place[0]));
    let own = notation.applied(equation.head);
    let lines = place.iter().map(|it| {
        implication(&equation.guard(&it.guard), &format!("{own} ≥ {}", equation.need(it)))
    });
    let budget = &Budget::new(EFFORT);
    let facts: Outcome<Vec<_>> = place.iter().map(|it| facts(equation, it, budget)).collect();
    let facts = facts.map(|facts| facts.concat());
    let is_idle = facts.as_ref().is_ok_and(Vec::is_empty);
    let sentence = match place[0].then {
        _ if is_idle => {
            "Wherever this share counts the bound claims no number, so there is nothing to prove."
        }
        Then::Call(_) => {
            "If the bound holds for the recursive call then it holds here too, so by induction it holds at any depth."
        }
        Then::Stop => {
            "No solver is trusted: a separate checker proves that the bound is never below this share."
        }
        Then::Solved(..) => {
            "The checker proves that the bound also covers this share, whose callee it has proved before."
        }
    };
    let span = Some(notation.span(site.method, site.pc));
    let row = BoundRow { span, proved: !is_idle, ..BoundRow::new(equation.label(site), lines) };
    Obligation { row, facts: facts.unwrap_or_default(), sentence }
}

/// One implication for each case of the callee's bound and each numeric case of its own.
fn facts(equation: &Equation, alternative: &Alternative, budget: &Budget) -> Outcome<Vec<String>> {
    let bounds = &equation.system.solution.bounds;
    let passed = |variable: highwater_presburger::Var| -> Linear {
        alternative.arguments()[variable.0 as usize].clone()
    };
    let name = |variable| equation.names.of(variable);
    let mut facts = Vec::new();
    for (guard, called) in alternative.callee(bounds).pieces() {
        let known = alternative.guard.and(&guard.substitute(&passed));
        for (guard, own) in bounds[equation.index].pieces() {
            let (Amount::AtMost(called), Amount::AtMost(own)) = (called, own) else { continue };
            let premise = known.and(guard);
            if !premise.is_empty(budget)? {
                let need = called.substitute(&passed)
                    + highwater_presburger::Term::from(alternative.amount.clone());
                let premise = highwater_presburger::Set::from(premise).simplify(budget)?;
                facts.push(implication(
                    &premise.show(&name),
                    &format!("{} ≥ {}", own.show(&name), need.show(&name)),
                ));
            }
        }
    }
    Ok(facts)
}

/// Net usage is read off a postcondition, whose obligation is that each clause lies inside it.
fn of_relations(notation: Notation, proof: &Proof) -> Vec<Obligation> {
    let Proof::Relations { heads, system, fixpoint } = proof else { return Vec::new() };
    let headings = notation.headings(heads, false);
    let each = heads.iter().zip(&headings).zip(&system.relations).zip(&fixpoint.sets);
    let obligations = each.map(|(((head, heading), relation), set)| {
        let own = heading.applied(&heading.variables);
        let clauses = relation.clauses.iter().map(|it| fixpoint::clause_text(it, heading, &headings));
        let lines = clauses.map(|clause| implication(&format!("({clause})"), &own));
        let label = format!("Each way through {}", notation.owner(head));
        let span = Some(notation.span(head.method, head.repeats));
        Obligation {
            row: BoundRow { span, proved: true, ..BoundRow::new(label, lines) },
            facts: vec![format!("{own} = {}", set.show(&heading.names()))],
            sentence: "The postcondition has to hold after each way through the code, given that it holds of the calls on the way.",
        }
    });
    obligations.collect()
}
