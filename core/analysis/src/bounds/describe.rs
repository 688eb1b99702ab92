//! Writes a bound for people: its cases, its growth, and what it takes for granted.

use highwater_presburger::{Budget, Conjunct, Extremum, Int, Linear, Outcome, Set, Var};
use highwater_program::{MethodId, Pc};
use highwater_recurrence::{Amount, Unknown, Why};

use super::Bound;
use super::inputs::{mentioned, shortened};
use super::summary::summary;
use crate::Analysis;
use crate::proof::EFFORT;
use crate::question::{Hazard, Question};
use crate::report::{BoundReport, CaseReport, Verdict, Warning};

impl Analysis<'_> {
    /// The cases as a reader sees them: the inputs of each, and what holds for those.
    pub(crate) fn verdicts(&mut self, bound: &Bound) -> Vec<(Set, Verdict)> {
        let names = self.names(bound.method);
        let name = |variable: Var| names.of(variable);
        let mut verdicts = Vec::new();
        let added = self.added_by(bound.resource.meter(), &self.unknowns(bound));
        for case in bound.lacking.iter().flat_map(|lacking| lacking.rest.cases()) {
            let Amount::AtMost(term) = &case.amount else { continue };
            let term = Some(term.show(&name)).filter(|term| term != "0");
            let term = term.map_or(added.clone(), |term| format!("{term} + {added}"));
            verdicts.push((case.guard.clone(), Verdict::AtMost { term }));
        }
        for case in bound.guarded.cases() {
            match &case.amount {
                Amount::Unknown(Unknown { site, why: Why::Unlimited })
                    if bound.lacking.as_ref().is_some_and(|lacking| lacking.site == *site) => {}
                Amount::AtMost(term) => {
                    verdicts.push((case.guard.clone(), Verdict::AtMost { term: term.show(&name) }));
                }
                Amount::Unknown(unknown) => {
                    verdicts.extend(self.failures(bound, &case.guard, *unknown))
                }
            }
        }
        let mut cases: Vec<(Set, Verdict)> = Vec::new();
        for (guard, verdict) in verdicts {
            match cases.iter_mut().find(|(_, other)| says_the_same(other, &verdict)) {
                Some((all, _)) => {
                    let both = all.union(&guard);
                    *all = both.simplify(&Budget::new(EFFORT)).unwrap_or(both);
                }
                None => cases.push((guard, verdict)),
            }
        }
        let budget = &Budget::new(EFFORT);
        cases.sort_by_cached_key(|(guard, verdict)| {
            (!matches!(verdict, Verdict::AtMost { .. }), corner(guard, bound.arity(), budget).ok())
        });
        cases
    }

    pub(crate) fn describe_bound(&mut self, bound: &Bound) -> BoundReport {
        let names = self.names(bound.method);
        let name = |variable: Var| names.of(variable);
        let admitted = self.admitted(bound.method, &bound.possible, &Budget::new(EFFORT));
        let verdicts = self.verdicts(bound);
        let cases = verdicts.into_iter().map(|(guard, verdict)| {
            let guard = shortened(&guard, admitted.as_ref().unwrap_or(&bound.possible));
            let guard = Some(self.guard_text(bound.method, &guard)).filter(|text| text != "true");
            let guard = guard.unwrap_or_default();
            CaseReport { guard, verdict }
        });
        let cases: Vec<_> = cases.collect();
        let text = match self.requires_text(bound.method) {
            _ if cases.is_empty() => "no input is admitted".to_owned(),
            Some(requires) => format!("{} (requires {requires})", one_line(&cases)),
            None => one_line(&cases),
        };
        BoundReport {
            resource: bound.resource.name(self.program),
            summary: summary(bound, &text, &name),
            text,
            growth: growth(bound).ok().flatten().map(str::to_owned),
            cases,
            assumptions: self.assumptions(bound),
            warnings: self.breaches(bound.method),
            unknowns: self.unknowns(bound),
        }
    }

    /// Splits inputs that have no number into those that are proved unbounded, and the rest.
    fn failures(&mut self, bound: &Bound, inputs: &Set, unknown: Unknown) -> Vec<(Set, Verdict)> {
        let budget = &Budget::new(EFFORT);
        let mut split = || -> Outcome<_> {
            let endless = self.endless(bound, inputs, budget)?;
            let Some(witness) = self.witness(bound, &endless, budget)? else { return Ok(None) };
            Ok(Some((inputs.subtract(&endless, budget)?.simplify(budget)?, endless, witness)))
        };
        let Ok(Some((rest, endless, witness))) = split() else {
            return vec![(inputs.clone(), self.blame(bound.method, unknown))];
        };
        let rest =
            (!rest.conjuncts().is_empty()).then(|| (rest, self.blame(bound.method, unknown)));
        [(endless, self.unbounded(bound, unknown, witness))].into_iter().chain(rest).collect()
    }

    pub(super) fn requires_text(&self, method: MethodId) -> Option<String> {
        let names = self.names(method);
        Some(self.goals.facts.requires(method)?.met.show(&|variable| names.of(variable)))
    }

    /// The method's calls that cannot be shown to meet their callee's `requires`.
    fn breaches(&mut self, id: MethodId) -> Vec<Warning> {
        let (method, mut warnings) = (&self.program[id], Vec::new());
        if method.requires.is_some() && self.goals.facts.requires(id).is_none() {
            let text = "This `requires` is too intricate to use, so it is ignored.".to_owned();
            warnings.push(Warning { text, span: method.name_span.into() });
        }
        let sequence = self.goals.facts.flow(id).sequence.iter();
        let calls = sequence.filter_map(|&pc| Some((pc, method.code[pc].op.callee()?)));
        let calls: Vec<(Pc, MethodId)> =
            calls.filter(|call| self.program[call.1].requires.is_some()).collect();
        let breach_at = |pc| (id, Question::Hazard(Hazard::Breach(pc)));
        for (pc, callee) in calls {
            let Some(requires) = self.requires_text(callee) else {
                let text = "The `requires` of this call is too intricate to check.".to_owned();
                warnings.push(Warning { text, span: method.code[pc].span.into() });
                continue;
            };
            // One question clears all the calls of most methods.
            if self.goals.guarded(breach_at(None)).unknown().conjuncts().is_empty() {
                continue;
            }
            let breach = self.goals.guarded(breach_at(Some(pc)));
            let Some(when) = self.hazard_text(id, &breach) else { continue };
            let when = if when == "true" { String::new() } else { format!(" when ${when}$") };
            let callee = &self.program[callee].name;
            let text = format!("`{callee}` requires ${requires}$. This call may break that{when}.");
            warnings.push(Warning { text, span: method.code[pc].span.into() });
        }
        warnings
    }

    /// The admitted inputs on which a hazard may be reached, unless there are none.
    fn hazard_text(
        &self,
        method: MethodId,
        hazard: &highwater_recurrence::Guarded,
    ) -> Option<String> {
        let (budget, inputs) = (&Budget::new(EFFORT), hazard.unknown());
        let possible = self.possible(method, &mentioned(hazard), budget);
        let admitted = self.admitted(method, &possible, budget).unwrap_or(possible);
        let inputs =
            inputs.intersect(&admitted, budget).and_then(|s| s.simplify(budget)).unwrap_or(inputs);
        (!inputs.conjuncts().is_empty())
            .then(|| self.guard_text(method, &shortened(&inputs, &admitted)))
    }
}

/// The least value of each input on a guard, by which cases are put in order.
fn corner(guard: &Set, arity: usize, budget: &Budget) -> Outcome<Vec<Option<Int>>> {
    let least = |index: u32| {
        let each = guard.conjuncts().iter().map(|part| {
            Ok(match part.maximum(&-Linear::from(Var(index)), budget)? {
                Extremum::At(value) => Some(-value),
                Extremum::Empty | Extremum::Unbounded => None,
            })
        });
        Ok(each.collect::<Outcome<Vec<_>>>()?.into_iter().min().flatten())
    };
    (0..arity as u32).map(least).collect()
}

/// Whether two cases can be shown as one.
fn says_the_same(one: &Verdict, other: &Verdict) -> bool {
    match (one, other) {
        (Verdict::Unbounded { .. }, Verdict::Unbounded { .. }) => true,
        (Verdict::Unknown { reason, .. }, Verdict::Unknown { reason: same, .. }) => reason == same,
        _ => one == other,
    }
}

fn one_line(cases: &[CaseReport]) -> String {
    let each = cases.iter().map(|CaseReport { guard, verdict }| {
        let amount = match verdict {
            Verdict::AtMost { term } => term,
            Verdict::Unbounded { .. } => "unbounded",
            Verdict::Unknown { .. } => "no bound found",
        };
        if guard.is_empty() { amount.to_owned() } else { format!("{amount} if {guard}") }
    });
    each.collect::<Vec<_>>().join("; ")
}

fn growth(bound: &Bound) -> Outcome<Option<&'static str>> {
    let (mut growth, budget) = ("O(1)", &Budget::new(EFFORT));
    for (guard, amount) in bound.guarded.pieces() {
        let Amount::AtMost(term) = amount else { return Ok(None) };
        let mut known: Conjunct = guard.clone();
        let value = term.define(&mut Var(bound.arity() as u32), &mut known);
        if let Extremum::Unbounded = known.maximum(&value, budget)? {
            growth = "O(n)";
        }
    }
    Ok(Some(growth))
}
