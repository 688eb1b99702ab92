//! Finds the contract that would give a bound past missing code, by trying some.
//!
//! Blame alone cannot tell. In `while (p != null && Lib.test(p)) p = p.next` the loop depends on
//! what `test` returns, but no `ensures` helps: what is lost is that it leaves `next` alone.

use highwater_program::{Method, MethodId, Small, Source, Type, parse_formula};
use highwater_recurrence::Unknown;

use super::{Bound, Most};
use crate::calls::Calls;
use crate::effects::Effects;
use crate::report::{Diagnostic, Fix, Severity, Span, Verdict};
use crate::states::{Loss, Origin};
use crate::{Analysis, Resource};

/// Each trial analyses anew. So there are none in a larger program, or for a method that reaches more.
const MOST_METHODS: usize = 600;
const MOST_REACHED: usize = 60;
/// The methods that one remedy calls `pure`, and those that it gives an `ensures`.
const MOST_PURE: usize = 8;
const MOST_ENSURED: usize = 3;
/// The parameters that a result is compared with.
const MOST_COMPARED: usize = 3;

/// A clause for the contract of a missing method.
#[derive(Clone)]
struct Clause {
    method: MethodId,
    /// Without one it is `pure`.
    ensures: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Remedy {
    /// What gives a bound for every input. Empty if nothing that was tried does.
    clauses: Vec<Clause>,
    verdict: Verdict,
}

/// Why a bound has no number for some inputs.
struct Failure {
    verdict: Verdict,
    cause: Option<Loss>,
}

impl Failure {
    /// The missing method whose result is to blame.
    fn culprit(&self) -> Option<MethodId> {
        self.cause.filter(|loss| loss.origin == Origin::Missing).map(|loss| loss.method)
    }
}

impl Analysis<'_> {
    /// As [`Analysis::blame`], with a hint that has been tried where missing code is in the way.
    pub(super) fn diagnose(&mut self, bound: &Bound, unknown: Unknown) -> Verdict {
        let (key, failure) = ((bound.method, bound.resource), self.failure(bound.method, unknown));
        let suspects = [Origin::Missing, Origin::Mutation, Origin::Overwritten, Origin::Content];
        if !failure.cause.is_some_and(|loss| suspects.contains(&loss.origin)) {
            return failure.verdict;
        }
        let blamed = failure.verdict.clone();
        if !self.remedies.contains_key(&key) {
            self.remedies.insert(key, self.remedy(key, failure));
        }
        self.remedies[&key].as_ref().map_or(blamed, |remedy| remedy.verdict.clone())
    }

    /// The remedy for a bound that has been described, as notes with edits of the program's text.
    pub(crate) fn remedy_notes(
        &mut self,
        key: (MethodId, Resource),
        text: &str,
    ) -> Vec<Diagnostic> {
        let Some(Some(Remedy { clauses, verdict: Verdict::Unknown { span, .. } })) =
            self.remedies.get(&key)
        else {
            return Vec::from_iter(self.reversal(key, text).map(Into::into));
        };
        let notes = contracts(clauses).into_iter().map(|(id, clauses)| {
            let method = &self.program[id];
            let (at, replacement) = match contract_line(method) {
                Some(start) => {
                    let line = text[start..].lines().next().unwrap_or_default();
                    let line = line.split("//").next().unwrap_or_default().trim_end();
                    (start + line.trim_end_matches(',').len(), format!(", {clauses}"))
                }
                None => {
                    let gap = if text.ends_with('\n') { "" } else { "\n" };
                    (text.len(), format!("{gap}contract {} {clauses}\n", method.name))
                }
            };
            Diagnostic {
                severity: Severity::Note,
                span: *span,
                message: format!("A bound needs `{clauses}` of `{}`.", method.name),
                hint: "Promise that only if it is true.".to_owned(),
                fix: Some(Fix { span: Span { start: at, end: at }, replacement }),
            }
        });
        notes.collect()
    }

    fn failure(&self, root: MethodId, unknown: Unknown) -> Failure {
        Failure { verdict: self.blame(root, unknown), cause: self.cause(unknown) }
    }

    /// `None` if there is nothing to try.
    fn remedy(&self, key: (MethodId, Resource), failure: Failure) -> Option<Remedy> {
        let (program, root) = (self.program, key.0);
        if program.methods().len() > MOST_METHODS
            || Calls::reachable(program, root).nth(MOST_REACHED).is_some()
        {
            return None;
        }
        let writes = |effects: &Effects| !effects.mutates.is_empty();
        let impure = self.goals.facts.calls.missing(program, root, writes, MOST_PURE);
        let mut clauses =
            Vec::from_iter(impure.into_iter().map(|method| Clause { method, ensures: None }));
        let mut failure = match clauses[..] {
            [] => failure.culprit().map(|_| Some(failure))?,
            _ => self.trial(key, &clauses),
        };
        // What is to blame once no missing code writes is the true cause.
        let blamed = failure.as_ref().map(|it| it.verdict.clone());
        for _ in 0..MOST_ENSURED {
            let Some(method) = failure.as_ref().and_then(Failure::culprit) else { break };
            let better = postconditions(self, &program[method]).into_iter().find_map(|ensures| {
                let more = [&clauses[..], &[Clause { method, ensures: Some(ensures) }]].concat();
                let left = self.trial(key, &more);
                let has_moved_on = |it: &Failure| {
                    let is_new =
                        |next| more.iter().all(|it| it.method != next || it.ensures.is_none());
                    it.culprit().is_some_and(is_new)
                };
                left.as_ref().is_none_or(has_moved_on).then_some((more, left))
            });
            let Some(better) = better else { break };
            (clauses, failure) = better;
        }
        if let Some(failure) = failure {
            let (is_missing, mut verdict) = (failure.culprit().is_some(), failure.verdict);
            if let (true, Verdict::Unknown { hint, .. }) = (is_missing, &mut verdict) {
                *hint = "No contract that was tried gives a bound. Count the rounds against a limit of \
                         your own, or open its class too."
                    .to_owned();
            }
            return Some(Remedy { clauses: Vec::new(), verdict });
        }
        for at in (0..clauses.len()).rev() {
            let fewer = [&clauses[..at], &clauses[at + 1..]].concat();
            if clauses[at].ensures.is_none()
                && !fewer.is_empty()
                && self.trial(key, &fewer).is_none()
            {
                clauses = fewer;
            }
        }
        let (reason, span) = match blamed {
            Some(Verdict::Unknown { reason, span, .. }) => (reason, span),
            _ => self.may_write(root, clauses[0].method),
        };
        let verdict = Verdict::Unknown { reason, hint: self.advice(&clauses), span };
        Some(Remedy { clauses, verdict })
    }

    /// What still fails with these clauses.
    fn trial(&self, (root, resource): (MethodId, Resource), clauses: &[Clause]) -> Option<Failure> {
        let mut program = self.program.clone();
        for Clause { method, ensures } in clauses {
            match ensures {
                Some(text) => program.contract_mut(*method).ensures = parse_formula(text).ok(),
                None => program.contract_mut(*method).is_pure = true,
            }
        }
        let mut analysis = Analysis::new(&program, self.options);
        let unknown =
            analysis.bound(root, resource).parts.iter().find_map(|part| match part.most {
                Most::Unknown(unknown) => Some(unknown),
                _ => None,
            });
        Some(analysis.failure(root, unknown?))
    }

    /// Blames the nearest call that leads to a missing method.
    fn may_write(&self, root: MethodId, missing: MethodId) -> (String, Span) {
        let program = self.program;
        let leads_there = |id: MethodId| {
            id == missing
                || !program[id].is_written()
                    && Calls::reachable(program, id).any(|it| it == missing)
        };
        let callers = Calls::reachable(program, root).filter(|&id| program[id].is_written());
        let mut code = callers.flat_map(|id| &program[id].code);
        let call = code.find(|it| it.op.callee().is_some_and(leads_there));
        let reason = format!(
            "The bound depends on a field, and `{}` may change any, since its code is missing.",
            program[missing].name
        );
        (reason, call.map_or(program[root].name_span, |call| call.span).into())
    }

    fn advice(&self, clauses: &[Clause]) -> String {
        let each = contracts(clauses).into_iter().map(|(id, clauses)| {
            let method = &self.program[id];
            match contract_line(method) {
                Some(_) => format!("`{clauses}` in the contract of `{}`", method.name),
                None => format!("`contract {} {clauses}`", method.name),
            }
        });
        format!(
            "With {} there is a bound. Promise that if it is true, or open the missing class too.",
            Vec::from_iter(each).join(" and ")
        )
    }
}

/// Each method's clauses as a contract has them.
fn contracts(clauses: &[Clause]) -> Vec<(MethodId, String)> {
    let mut contracts: Vec<(MethodId, String)> = Vec::new();
    for Clause { method, ensures } in clauses {
        let text = ensures.as_ref().map_or("pure".to_owned(), |it| format!("ensures {it}"));
        match contracts.iter_mut().find(|contract| contract.0 == *method) {
            Some((_, all)) => *all += &format!(", {text}"),
            None => contracts.push((*method, text)),
        }
    }
    contracts
}

/// A place in the line of the method's contract, if the text has one.
fn contract_line(method: &Method) -> Option<usize> {
    let promise = method.contract.as_ref().and_then(|contract| contract.span);
    let others =
        [method.requires.as_ref().map(|it| it.span), method.measured_by.as_ref().map(|it| it.span)];
    promise.or(others[0]).or(others[1]).map(|span| span.start)
}

/// The usual ways for a result to limit a loop or a recursion. A truth value has none.
fn postconditions(analysis: &Analysis, method: &Method) -> Vec<String> {
    let size = |ty: Type| match analysis.program.size_names(ty).first() {
        Some(size) => Some(format!(".{size}")),
        None => (ty.is_integer() && ty != Type::Small(Small::Boolean)).then(String::new),
    };
    let is_open = method.source == Source::Missing
        && method.contract.as_ref().is_none_or(|it| it.span.is_some() && it.ensures.is_none());
    let Some(own) = method.result.filter(|_| is_open).and_then(size) else { return Vec::new() };
    let mut all = vec![format!("result{own} <= 100")];
    all.extend(own.is_empty().then(|| "result >= 1".to_owned()));
    let alike = method.parameters.iter().filter(|it| size(it.ty).as_ref() == Some(&own));
    for parameter in alike.take(MOST_COMPARED) {
        let relations = if own.is_empty() { &["<", ">"][..] } else { &["<"] };
        all.extend(relations.iter().map(|it| format!("result{own} {it} {}{own}", parameter.name)));
    }
    all.retain(|formula| parse_formula(formula).is_ok());
    all
}
