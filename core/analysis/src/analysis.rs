//! The analyser as its users see it.

use std::collections::BTreeMap;

use highwater_program::{MethodId, Place, Program};
use highwater_recurrence::Settings;

use crate::bounds::{Bound, Remedy};
use crate::goals::Goals;
use crate::head::{Head, Names};
use crate::report::{BoundReport, MethodReport, Report};
use crate::resource::Resource;

/// How to find fixpoints, and how to write the results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// How many times a disjunct may grow before it is widened, up to [`Options::MOST`].
    pub delay: usize,
    /// The most disjuncts that a fixpoint keeps, from 1 to [`Options::MOST`].
    pub disjuncts: usize,
    /// Whether disjuncts are joined.
    pub hull: bool,
    /// Whether growing disjuncts are widened.
    pub widening: bool,
    /// Whether parameters are written as the papers' π₁, π₂, … even where they have names.
    pub pi_names: bool,
}

impl Default for Options {
    fn default() -> Self {
        let Settings { delay, disjuncts, hull, widening, .. } = Settings::default();
        Self { delay, disjuncts, hull, widening, pi_names: false }
    }
}

impl Options {
    /// A greater delay, or a greater number of disjuncts, counts as this.
    pub const MOST: usize = 32;

    pub(crate) fn settings(self) -> Settings {
        let (delay, disjuncts) = (self.delay.min(Self::MOST), self.disjuncts.clamp(1, Self::MOST));
        Settings { delay, disjuncts, hull: self.hull, widening: self.widening, record: false }
    }
}

/// Bounds a program's methods on demand, and remembers what it has solved.
pub struct Analysis<'p> {
    pub(crate) program: &'p Program,
    pub(crate) options: Options,
    pub(crate) goals: Goals<'p>,
    /// For each method, what [`Analysis::report`] last said of it.
    pub(crate) reports: Vec<Option<BoundReport>>,
    /// What came of trying contracts on a bound that failed.
    pub(crate) remedies: BTreeMap<(MethodId, Resource), Option<Remedy>>,
}

impl<'p> Analysis<'p> {
    /// Does only the work that every question needs.
    pub fn new(program: &'p Program, options: Options) -> Self {
        Self::on(Goals::new(program, options.settings(), None), options)
    }

    pub(crate) fn on(goals: Goals<'p>, options: Options) -> Self {
        let (reports, remedies) = Default::default();
        Self { program: goals.facts.program, options, goals, reports, remedies }
    }

    /// One method's bounds, in words and formulae.
    pub fn describe(&mut self, method: MethodId, bounds: &[Bound]) -> MethodReport {
        let declared = &self.program[method];
        let head = self.head(method);
        let parameters = declared.parameters.iter();
        MethodReport {
            name: declared.name.clone(),
            span: declared.name_span.into(),
            parameters: parameters
                .map(|p| head.slot_name(self.program, p.slot, "", self.options.pi_names))
                .collect(),
            fields: self.goals.facts.cells.of(method).given().map(|it| it.0.name.clone()).collect(),
            frame: declared.frame_bound(),
            bounds: bounds.iter().map(|bound| self.describe_bound(bound)).collect(),
        }
    }

    /// Every written method's bound on one resource.
    pub fn report(&mut self, resource: Resource) -> Report {
        let program = self.program;
        let name = resource.name(program);
        self.reports.resize(program.methods().len(), None);
        let methods =
            program.methods().filter(|(_, method)| method.is_written()).map(|(method, _)| {
                let known = self.reports[method.index()].take().filter(|it| it.resource == name);
                let report = known.unwrap_or_else(|| {
                    let bound = self.bound(method, resource);
                    self.describe_bound(&bound)
                });
                self.reports[method.index()] = Some(report.clone());
                MethodReport { bounds: vec![report], ..self.describe(method, &[]) }
            });
        let resources = Resource::offered(program).into_iter().map(|r| r.name(program)).collect();
        Report { methods: methods.collect(), resources }
    }

    /// Where a machine has the method's [fields](MethodReport::fields), in their order.
    pub fn places(&self, method: MethodId) -> Vec<Place> {
        self.goals.facts.cells.of(method).given().map(|(_, place)| place).collect()
    }

    pub(crate) fn head(&self, method: MethodId) -> Head {
        Head::of_method(self.program, &self.goals.facts.cells, method)
    }

    /// Names for a method's inputs.
    pub(crate) fn names(&self, method: MethodId) -> Names {
        self.head(method).names(self.program, self.options.pi_names)
    }
}
