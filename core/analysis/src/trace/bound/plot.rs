//! The bound and measured runs, along each parameter in turn.

use std::collections::BTreeSet;

use highwater_presburger::{Int, Set, Var};
use highwater_program::machine::{Machine, Options, Outcome};
use highwater_program::{Small, Type};
use highwater_recurrence::Amount;
use num_bigint::BigInt;
use serde::Serialize;

use super::Pieces;
use crate::report::Verdict;
use crate::sizes::dimensions;
use crate::trace::Subject;
use crate::trace::run::arguments::Arguments;
use crate::trace::subject::Inputs;

const MOST_PLOTS: usize = 6;

/// A wider range is sampled.
const MOST_POINTS: i64 = 36;

/// The instructions that the runs of all the plots may take together, and that any one run may.
const FUEL: u64 = 600_000;
const FUEL_PER_RUN: u64 = 40_000;

/// No axis goes further from 0, so that the page's numbers stay exact.
const FURTHEST: i64 = 1 << 40;

/// The bound along one parameter.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Plot {
    /// What is on its axis. Empty if the method has nothing to put there.
    pub name: String,
    /// That parameter's position.
    pub argument: usize,
    /// From left to right.
    pub points: Vec<PlotPoint>,
    /// For each [`PlotCurve`], its value at each point.
    pub curves: Vec<Vec<Option<f64>>>,
}

/// The bound and a run, on one set of arguments.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct PlotPoint {
    /// The argument that varies.
    pub x: i64,
    /// The case that applies. None does outside the method's `requires`.
    pub case: Option<usize>,
    /// The bound, if that case is a number.
    pub bound: Option<f64>,
    /// The least that a run needs if it returns, for a resource that has lower bounds.
    pub least: Option<f64>,
    /// What the run needed, or had needed when it stopped.
    pub measured: Option<i64>,
    /// Whether the run returned.
    pub finished: bool,
    /// How it ended.
    pub outcome: String,
}

/// One case of the bound.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct PlotCase {
    /// Its amount, or else `unbounded` or `no bound found`.
    pub text: String,
}

/// A part of the bound, or a candidate for it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct PlotCurve {
    /// Its position in [`Plot::curves`].
    pub index: usize,
    /// What to call it.
    pub name: &'static str,
}

struct Plotter<'a> {
    subject: &'a Subject<'a>,
    arguments: &'a Arguments,
    cases: &'a [(Set, Verdict)],
    curves: &'a [Pieces],
}

pub(super) fn plots(
    subject: &Subject,
    arguments: &Arguments,
    cases: &[(Set, Verdict)],
    curves: &[Pieces],
) -> Vec<Plot> {
    let plotter = Plotter { subject, arguments, cases, curves };
    let types = &arguments.types;
    let mut positions: Vec<_> = (0..types.len()).filter(|&at| !types[at].is_floating()).collect();
    positions.sort_by_key(|&position| !plotter.matters(position));
    positions.truncate(MOST_PLOTS);
    positions.sort_unstable();
    if positions.is_empty() {
        return vec![plotter.plot(None, &[0], FUEL_PER_RUN)];
    }
    let fuel = FUEL / positions.len() as u64;
    positions
        .iter()
        .map(|&position| plotter.plot(Some(position), &plotter.axis(position), fuel))
        .collect()
}

/// The first of the plots whose bound takes the most values, or else whose runs do.
pub(super) fn most_telling(plots: &[Plot]) -> usize {
    let variety = |plot: &Plot| {
        let bounds = plot.points.iter().map(|point| (point.case, point.bound.map(f64::to_bits)));
        let runs = plot.points.iter().map(|point| point.measured);
        (BTreeSet::from_iter(bounds).len(), BTreeSet::from_iter(runs).len())
    };
    (0..plots.len()).rev().max_by_key(|&index| variety(&plots[index])).unwrap_or_default()
}

impl Plotter<'_> {
    /// The inputs that stand for a parameter.
    fn variables(&self, position: usize) -> std::ops::Range<u32> {
        let Subject { program, method, .. } = *self.subject;
        let width =
            |at: usize| method.parameters.get(at).map_or(1, |it| dimensions(program, it.ty) as u32);
        let before = |end| (0..end).map(width).sum();
        before(position)..before(position + 1)
    }

    fn matters(&self, position: usize) -> bool {
        self.subject.bound.mentions().any(|it| self.variables(position).contains(&it.0))
    }

    /// The values of an integer parameter at which some guard changes.
    fn corners(&self, position: usize) -> Option<BTreeSet<i64>> {
        let ty = self.arguments.types[position];
        let own = self.variables(position).next().map(Var)?;
        let inputs = self.start(&self.arguments.values, 0)?.0;
        let others = |variable| if variable == own { Int::ZERO } else { inputs.value()(variable) };
        let guards = self.cases.iter().flat_map(|(guard, _)| guard.conjuncts());
        let constraints =
            guards.flat_map(|guard| guard.constraints()).filter(|it| it.linear().mentions(own));
        let corners = constraints
            .filter(|it| !matches!(it, highwater_presburger::Constraint::Divides(..)))
            .filter_map(|it| {
                (-it.linear().eval(&others)).div_floor(&it.linear().coefficient(own)).to_i64()
            });
        let is_array = self.subject.program.element_type(ty).is_some();
        (ty.is_integer() || is_array)
            .then(|| corners.filter(|corner| corner.abs() < FURTHEST).collect())
    }

    /// The values to try: around the corners, further where the bound grows, and the run's own.
    fn axis(&self, position: usize) -> Vec<i64> {
        let ty = self.arguments.types[position];
        if matches!(ty, Type::Bool | Type::Small(Small::Boolean)) {
            return vec![0, 1];
        }
        let corners = self.corners(position).unwrap_or_default();
        let (first, last) =
            (corners.first().map_or(0, |it| *it), corners.last().map_or(0, |it| *it));
        let reach = |from: i64, way: i64| {
            let bound = |by: i64| {
                self.subject.predict(&self.start(&self.varied(position, from + by * way), 0)?.0)
            };
            if bound(2) == bound(9) { 3 } else { 10 }.max((last - first) / 6)
        };
        let (mut low, mut high) = (first - reach(first, -1), last + reach(last, 1));
        high = high.max(low + 12);
        if ty.is_reference() {
            (low, high) = (low.max(0), high.max(12));
        }
        let own =
            i64::try_from(&self.arguments.values[position]).ok().filter(|own| own.abs() < FURTHEST);
        let own = own.filter(|&own| own >= 0 || !ty.is_reference());
        (low, high) = own.map_or((low, high), |own| (low.min(own), high.max(own)));

        let stride = (high - low) / MOST_POINTS + 1;
        let beside = corners.iter().take(8).flat_map(|&corner| corner - 1..=corner + 1);
        let all = (low..high).step_by(stride as usize).chain([high]).chain(own).chain(beside);
        BTreeSet::from_iter(all.filter(|x| (low..=high).contains(x))).into_iter().collect()
    }

    fn varied(&self, position: usize, x: i64) -> Vec<BigInt> {
        let mut values = self.arguments.values.clone();
        values[position] = x.into();
        values
    }

    fn start(&self, values: &[BigInt], fuel: u64) -> Option<(Inputs, Machine<'_>)> {
        let options =
            Options { fuel, heap_cells: 1 << 16, number_bits: 1 << 10, ..self.subject.machine() };
        self.subject.start(values, options).ok()
    }

    fn plot(&self, position: Option<usize>, axis: &[i64], mut fuel: u64) -> Plot {
        let subject = self.subject;
        let name =
            position.map_or(String::new(), |position| self.arguments.names[position].clone());
        let curves = vec![Vec::new(); self.curves.len()];
        let mut plot =
            Plot { name, argument: position.unwrap_or_default(), points: Vec::new(), curves };
        for (index, &x) in axis.iter().enumerate() {
            let values =
                position.map_or(self.arguments.values.clone(), |position| self.varied(position, x));
            let allowance = FUEL_PER_RUN.min(fuel / (axis.len() - index) as u64);
            let Some((inputs, mut machine)) = self.start(&values, allowance) else { continue };
            let case = self.cases.iter().position(|(guard, _)| guard.holds(&inputs.value()));
            let outcome = case.map(|_| machine.run());
            fuel -= machine.usage().steps;
            let finished = matches!(outcome, Some(Outcome::Returned(_)));
            // Net usage is what is left on return, so a run that has not returned has none.
            let counts = finished || case.is_some() && !subject.resource.needs_return();
            // Nor does a bound speak of a run in which a number wraps.
            let counts = counts && !machine.usage().has_wrapped;
            plot.points.push(PlotPoint {
                x,
                case,
                bound: subject
                    .predict(&inputs)
                    .as_ref()
                    .map(Int::to_f64)
                    .filter(|it| it.is_finite()),
                least: subject.least(&inputs).as_ref().map(Int::to_f64).filter(|it| it.is_finite()),
                measured: counts.then(|| subject.resource.measured(machine.usage())),
                finished,
                outcome: outcome
                    .as_ref()
                    .map(|it| crate::trace::run::outcome_text(subject, it))
                    .unwrap_or_default(),
            });
            for (values, pieces) in plot.curves.iter_mut().zip(self.curves) {
                values.push(case.and_then(|_| greatest(pieces, &inputs)));
            }
        }
        plot
    }
}

/// The greatest of the pieces that apply, if each of those is a number.
fn greatest(pieces: &Pieces, inputs: &Inputs) -> Option<f64> {
    let applying = pieces.iter().filter(|(guard, _)| guard.holds(&inputs.value()));
    let values = applying.map(|(_, amount)| match amount {
        Amount::AtMost(term) => Some(term.eval(&inputs.value())),
        Amount::Unknown(_) => None,
    });
    values.collect::<Option<Vec<_>>>()?.iter().max().map(Int::to_f64).filter(|it| it.is_finite())
}
