//! What is kept from one request to the next, so that an edit costs only what it can affect.
//!
//! **An answer depends only on its method, on what that calls, on the types, on the settings and
//! on the [`Basis`].** Whoever lets it depend on more of the program must add that to the basis.

use std::collections::BTreeMap;
use std::mem::take;
use std::rc::Rc;

use highwater_program::{MethodId, Program};

use crate::cells::Cells;
use crate::cycles::Cycle;
use crate::facts::Facts;
use crate::found::Found;
use crate::goals::Goals;
use crate::group::{Site, SiteKind};
use crate::measures::Measure;
use crate::report::{BoundReport, Diagnostic, Verdict};
use crate::{Analysis, Checked, Request, Trace};

/// The sites of forgotten answers stay, so with this many it all starts afresh.
const MOST_SITES: usize = 1 << 19;

/// Answers requests just as [`check`](crate::check) and [`trace`](crate::trace()) do, but solves
/// again only the methods that can be affected by how each request differs from the last.
#[derive(Default)]
pub struct Memory {
    /// The last program that had no errors.
    latest: Option<Reading>,
    basis: Option<Basis>,
    found: Found,
    /// The method that was last explained, and what was found about its group while recording.
    recorded: Option<(MethodId, Found)>,
    sites: Vec<Site>,
    reports: Vec<Option<BoundReport>>,
    analysed: Vec<MethodId>,
}

struct Reading {
    text: String,
    settings: Request,
    program: Rc<Program>,
    diagnostics: Vec<Diagnostic>,
}

/// The program that the answers are about, and what they took from it as a whole.
struct Basis {
    program: Rc<Program>,
    cells: Rc<Cells>,
    measures: BTreeMap<MethodId, Measure>,
    thrift: u64,
    cycles: Vec<Cycle>,
}

impl Basis {
    /// Whether a method got from here just what it gets from the new facts, under its new number.
    fn agrees(&self, old: MethodId, facts: &Facts, new: MethodId) -> bool {
        (self.thrift, self.cells.are_any) == (facts.thrift, facts.cells.are_any)
            && self.cycles.iter().eq(facts.walks.cycles.keys())
            && self.cells.of(old) == facts.cells.of(new)
            && self.measures.get(&old) == facts.measures.get(&new)
    }
}

impl Memory {
    /// Reads the program and bounds the resource for each method.
    pub fn check(&mut self, request: &Request) -> Checked {
        crate::request::answer(self, request)
    }

    /// Analyses the method that is asked for, runs it, and records every step.
    pub fn trace(&mut self, request: &Request) -> Trace {
        crate::trace::record(self, request)
    }

    /// The methods about which the last request had anything to solve, for tests.
    #[doc(hidden)]
    pub fn analysed(&self) -> Vec<&str> {
        let methods = self.latest.iter().flat_map(|latest| latest.program.methods());
        methods.filter(|(id, _)| self.analysed.contains(id)).map(|(_, it)| &*it.name).collect()
    }

    /// Reads the request's program. Other settings than the last make it forget everything.
    pub(crate) fn read(&mut self, request: &Request) -> (Option<Rc<Program>>, Vec<Diagnostic>) {
        self.analysed.clear();
        // Whatever is not named here is a setting.
        let (text, method, resource, claim) = Default::default();
        let (args, stack_size, layout, reserve) = Default::default();
        let settings = Request {
            text,
            method,
            resource,
            claim,
            args,
            stack_size,
            layout,
            reserve,
            ..request.clone()
        };
        if self.sites.len() > MOST_SITES
            || self.latest.as_ref().is_some_and(|latest| latest.settings != settings)
        {
            *self = Self::default();
        }
        if let Some(same) = self.latest.as_ref().filter(|latest| latest.text == request.text) {
            return (Some(Rc::clone(&same.program)), same.diagnostics.clone());
        }
        let (program, diagnostics) = request.read();
        let Some(program) = program.map(Rc::new) else { return (None, diagnostics) };
        let (text, kept) = (request.text.clone(), diagnostics.clone());
        self.latest =
            Some(Reading { text, settings, program: Rc::clone(&program), diagnostics: kept });
        (Some(program), diagnostics)
    }

    /// Forgets what an edit can affect, and renumbers the rest.
    fn carry_over(&mut self, basis: &Basis, facts: &Facts) {
        let (old, new) = (&basis.program, facts.program);
        let unaffected = old.unaffected_in(new, &|old, new| basis.agrees(old, facts, new));
        let Some(&any) = unaffected.iter().flatten().next() else {
            return *self = Self { latest: self.latest.take(), ..Self::default() };
        };
        let now = |method: MethodId| unaffected[method.index()];
        let has_moved = old.methods().any(|(id, _)| now(id).is_some_and(|now| now != id));
        self.found = take(&mut self.found).renumbered(&now, has_moved);
        self.recorded = self.recorded.take().filter(|it| !has_moved && now(it.0).is_some());
        if let Some((_, found)) = &mut self.recorded {
            *found = take(found).renumbered(&now, has_moved);
        }
        for site in &mut self.sites {
            *site = site.renumbered(&now).unwrap_or(Site::new(any, None, SiteKind::Own));
        }
        let mut reports = vec![None; new.methods().len()];
        for (report, method) in take(&mut self.reports).into_iter().zip(&unaffected) {
            if let Some(method) = method {
                reports[method.index()] = report.filter(points_nowhere);
            }
        }
        self.reports = reports;
    }

    /// An analysis of the program that was just read, which has all that is known on loan.
    pub(crate) fn lend<'p>(
        &mut self,
        program: &'p Rc<Program>,
        request: &Request,
        recording: Option<MethodId>,
    ) -> Analysis<'p> {
        let facts = match self.basis.take() {
            Some(same) if Rc::ptr_eq(&same.program, program) => {
                Facts::with(program, same.cells, same.measures)
            }
            old => {
                let facts = Facts::new(program);
                old.inspect(|old| self.carry_over(old, &facts));
                facts
            }
        };
        let (cells, measures) = (Rc::clone(&facts.cells), facts.measures.clone());
        let (thrift, cycles) = (facts.thrift, facts.walks.cycles.keys().cloned().collect());
        self.basis = Some(Basis { program: Rc::clone(program), cells, measures, thrift, cycles });
        let options = request.options();
        let mut goals = Goals::on(facts, options.settings(), recording);
        (goals.found, goals.sites) = (take(&mut self.found), take(&mut self.sites));
        // Recording takes work from a budget, so its answers are kept apart from the others.
        self.found = goals.take_recorded_group();
        if let Some((_, recorded)) = self.recorded.take_if(|it| Some(it.0) == recording) {
            goals.found.include(recorded);
        }
        Analysis { reports: take(&mut self.reports), ..Analysis::on(goals, options) }
    }

    pub(crate) fn take_back(&mut self, Analysis { mut goals, reports, .. }: Analysis) {
        if let Some(method) = goals.recording {
            self.recorded = Some((method, goals.take_recorded_group()));
        }
        goals.found.include(take(&mut self.found));
        (self.found, self.sites) = (goals.found, goals.sites);
        (self.reports, self.analysed) = (reports, goals.analysed);
    }
}

/// A report with a place in the text is written again after an edit, from the answers that are kept.
fn points_nowhere(report: &BoundReport) -> bool {
    report.warnings.is_empty()
        && report.cases.iter().all(|case| matches!(case.verdict, Verdict::AtMost { .. }))
}
