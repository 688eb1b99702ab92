//! An exact bound can have many cases. Its summary is the `max` of as few of their terms as will do.

use highwater_presburger::{Budget, Constraint, Outcome, Term, Var};
use highwater_recurrence::Amount;

use super::Bound;
use crate::proof::EFFORT;

/// A bound with no more characters than this needs no summary.
const SHORT: usize = 110;

pub(super) fn summary(bound: &Bound, text: &str, name: &dyn Fn(Var) -> String) -> Option<String> {
    let length = text.chars().count();
    if length <= SHORT || bound.total.is_some() || bound.lacks() {
        return None;
    }
    let number = |amount: &Amount| match amount {
        Amount::AtMost(term) => Some(term.clone()),
        Amount::Unknown(_) => None,
    };
    let cases = bound.guarded.cases().iter();
    let mut terms: Vec<Term> = cases.map(|case| number(&case.amount)).collect::<Option<_>>()?;
    let budget = &Budget::new(EFFORT);
    for index in (0..terms.len()).rev() {
        let spare = terms.remove(index);
        if suffice(&terms, bound, budget) != Ok(true) {
            terms.insert(index, spare);
        }
    }
    let terms: Vec<String> = terms.iter().map(|term| term.show(name)).collect();
    let summary = match &terms[..] {
        [only] => only.clone(),
        several => format!("max({})", several.join(", ")),
    };
    (3 * summary.chars().count() <= 2 * length).then_some(summary)
}

/// Whether on each input one of the terms is at least the bound.
fn suffice(terms: &[Term], bound: &Bound, budget: &Budget) -> Outcome<bool> {
    for (guard, amount) in bound.guarded.pieces() {
        let Amount::AtMost(need) = amount else { return Ok(false) };
        if terms.contains(need) {
            continue;
        }
        let (mut short, mut next) = (guard.clone(), Var(bound.arity() as u32));
        for term in terms {
            let lack = (need - term).define(&mut next, &mut short);
            short.push(Constraint::gt(lack, 0));
        }
        if !short.is_empty(budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}
