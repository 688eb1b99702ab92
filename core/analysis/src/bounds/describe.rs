//! Writes a bound for people: its cases, its growth, and what it takes for granted.

use highwater_presburger::{Budget, Conjunct, Extremum, Int, Linear, Outcome, Set, Var};
use highwater_program::{MethodId, Pc};
use highwater_recurrence::Unknown;

use super::inputs::{mentioned, shortened};
use super::summary::summary;
use super::{Bound, Most, Part};
use crate::Analysis;
use crate::proof::EFFORT;
use crate::question::{Hazard, Question};
use crate::report::{BoundReport, CaseReport, LowerCase, Verdict, Warning};

impl Analysis<'_> {
    /// The cases as a reader sees them: the inputs of each, and what holds for those.
    pub(crate) fn verdicts(&mut self, bound: &Bound) -> Vec<(Set, Verdict)> {
        let names = self.names(bound.method);
        let name = |variable: Var| names.of(variable);
        let mut verdicts = Vec::new();
        let added = self.added_by(bound.resource.meter(), &self.unknowns(bound));
        for Part { guard, most, lacks } in &self.readable(bound.method, &bound.parts) {
            if let Most::Unknown(unknown) = most {
                verdicts.extend(self.failures(bound, guard, *unknown));
            } else if let Some(term) = most.show(guard, &name) {
                let term = match (lacks, &*term) {
                    (false, _) => term,
                    (true, "0") => added.clone(),
                    (true, _) => format!("{term} + {added}"),
                };
                verdicts.push((guard.clone(), Verdict::AtMost { term }));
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
        let (verdicts, admitted) =
            (self.verdicts(bound), admitted.as_ref().unwrap_or(&bound.possible));
        let guard_text = |guard: &Set| {
            let words = self.word_ranges(bound.method, guard);
            let admitted = admitted.conjuncts().iter().map(|part| part.and(&words)).collect();
            let text = self.guard_text(bound.method, &shortened(guard, &admitted));
            if text == "true" { String::new() } else { text }
        };
        let lower = bound.lower.iter().flat_map(|lower| &lower.pieces).map(|piece| Part {
            guard: piece.guard.clone(),
            most: Most::Closed(piece.cost.clone()),
            lacks: false,
        });
        let mut lower = self.readable(bound.method, &Vec::from_iter(lower));
        let budget = &Budget::new(EFFORT);
        lower.sort_by_cached_key(|piece| corner(&piece.guard, bound.arity(), budget).ok());
        let lower = lower.into_iter().map(|piece| LowerCase {
            guard: guard_text(&piece.guard),
            term: piece.most.show(&piece.guard, &name).unwrap_or_default(),
        });
        let lower: Vec<_> = lower.collect();
        let unknown = verdicts.iter().find(|it| matches!(it.1, Verdict::Unknown { .. }));
        let conjecture =
            unknown.and_then(|it| self.conjecture(bound.method, bound.resource, &it.0));
        let cases = verdicts
            .into_iter()
            .map(|(guard, verdict)| CaseReport { guard: guard_text(&guard), verdict });
        let cases: Vec<_> = cases.collect();
        let is_met = |(case, least): (&CaseReport, &LowerCase)| {
            case.guard == least.guard
                && matches!(&case.verdict, Verdict::AtMost { term } if *term == least.term)
        };
        let is_exact =
            !lower.is_empty() && lower.len() == cases.len() && cases.iter().zip(&lower).all(is_met);
        let text = match self.requires_text(bound.method) {
            _ if cases.is_empty() => "no input is admitted".to_owned(),
            Some(requires) => format!("{} (requires {requires})", one_line(&cases)),
            None => one_line(&cases),
        };
        BoundReport {
            resource: bound.resource.name(self.program),
            summary: summary(bound, &text, &name),
            text,
            growth: bound.growth.map(|growth| growth.to_string()),
            is_exact,
            lower,
            cases,
            conjecture,
            assumptions: self.assumptions(bound),
            warnings: self
                .breaches(bound.method)
                .into_iter()
                .chain(self.doubted_depth(bound.method))
                .chain(self.reversed_tests(bound).map(|it| it.warning(self.program)))
                .chain(self.rings(bound))
                .chain(self.uncounted(bound))
                .chain(self.lacking_tail_calls(bound))
                .collect(),
            unknowns: self.unknowns(bound),
        }
    }

    /// The parts without the inputs that no `int` can be, and with no class's number in a term.
    pub(super) fn readable(&self, method: MethodId, parts: &[Part]) -> Vec<Part> {
        let each = parts.iter().flat_map(|part| {
            let words = self.word_ranges(method, &part.guard);
            let is_real = |it: &&Conjunct| {
                words.is_universe() || it.and(&words).is_empty(&Budget::new(EFFORT)) != Ok(true)
            };
            let real: Set = part.guard.conjuncts().iter().filter(is_real).cloned().collect();
            self.class_choices(method, &part.most.vars()).into_iter().filter_map(move |choice| {
                let guard = choice.within(&real).filter(|it| !it.conjuncts().is_empty())?;
                Some(Part { guard, most: part.most.substitute(&|v| choice.value(v)), ..*part })
            })
        });
        each.collect()
    }

    /// Splits inputs that have no number into those that are proved unbounded, and the rest.
    fn failures(&mut self, bound: &Bound, inputs: &Set, unknown: Unknown) -> Vec<(Set, Verdict)> {
        let budget = &Budget::new(EFFORT);
        let mut split = || -> Outcome<_> {
            let endless = self.endless(bound, inputs, budget)?;
            let Some(witness) = self.witness(bound, &endless, budget)? else { return Ok(None) };
            let verdict = self.ended_after_all(bound, &endless, budget)?;
            let verdict = verdict.unwrap_or_else(|| self.unbounded(bound, unknown, witness));
            Ok(Some((inputs.subtract(&endless, budget)?.simplify(budget)?, endless, verdict)))
        };
        let Ok(Some((rest, endless, verdict))) = split() else {
            return vec![(inputs.clone(), self.diagnose(bound, unknown))];
        };
        let rest = (!rest.conjuncts().is_empty()).then(|| (rest, self.diagnose(bound, unknown)));
        [(endless, verdict)].into_iter().chain(rest).collect()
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

pub(super) fn one_line(cases: &[CaseReport]) -> String {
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
