//! A recursion's depth and its number of calls (Kersten et al. §4).

use highwater_presburger::{Conjunct, Constraint};
use highwater_program::MethodId;
use highwater_recurrence::cost::Cost;

use super::assumptions::NO_CALLBACK;
use super::loops::counts::{cost_of, covers};
use super::{Bound, Part, jml, parts};
use crate::report::{MainCase, RecursionReport, source_line};
use crate::{Analysis, Resource};

impl Analysis<'_> {
    pub(super) fn recursion(
        &mut self,
        method: MethodId,
        main_cases: &mut Vec<MainCase>,
    ) -> Option<RecursionReport> {
        self.goals.facts.calls.is_recursive(method).then_some(())?;
        let depth = self.bound(method, Resource::Recursion);
        let mut calls = self.bound(method, Resource::Calls(method));
        let lacks = calls.lacks();
        calls.parts.iter_mut().for_each(|part| part.lacks = false);
        let ((nested, deepest), (mut calls, most)) = (self.count(&depth), self.count(&calls));
        main_cases.extend([deepest, most]);
        calls.bound.assumptions.extend(lacks.then(|| NO_CALLBACK.to_owned()));
        let declared = &self.program[method];
        Some(RecursionReport {
            span: declared.name_span.into(),
            source: source_line(self.program, declared, 0),
            jml: self.measured_by(&depth),
            depth: nested,
            calls,
            measured_by: self.goals.facts.measures.get(&method).map(|it| it.verdict.clone()),
        })
    }

    /// JML has no logarithms, so a plain parameter and the linear bound are tried too.
    fn measured_by(&self, depth: &Bound) -> Option<String> {
        // The compiler made these methods, so the source has no place for their clauses.
        let name = self.program[depth.method].short_name();
        if self.program.is_jvm() && ["lambda$", "access$"].iter().any(|it| name.starts_with(it)) {
            return None;
        }
        let writer = self.jml_writer(&self.head(depth.method), 0, &Conjunct::universe());
        let linear = parts::linear(&depth.guarded);
        let all = [&depth.parts[..], &linear];
        let own = all.iter().flat_map(|parts| parts.iter().rev().filter_map(cost_of));
        let own = Vec::from_iter(own.map(|cost| jml::without_nat(&cost)));
        let plain = depth.mentions().map(|variable| Cost::linear(&variable.into()));
        let simple = own.iter().filter(|it| jml::is_polynomial(it)).cloned().chain(plain);
        let mut single = simple
            .chain(own.iter().cloned())
            .filter(|it| all.iter().any(|parts| covers(it, parts)));
        let several = |parts: &[Part]| {
            writer.greatest(&parts.iter().map(cost_of).collect::<Option<Vec<_>>>()?)
        };
        // Where the term is negative no call nests, so it is a true limit whatever it wraps to.
        let write = |cost: Cost| {
            let natural = jml::as_linear(&cost).map(|linear| Constraint::ge(linear, 0));
            writer.assuming(&natural.into_iter().collect()).expression(&cost)
        };
        let written = single.find_map(write).or_else(|| all.into_iter().find_map(several));
        written.map(|term| format!("measured_by {term};"))
    }
}
