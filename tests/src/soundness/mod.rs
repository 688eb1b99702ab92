//! Holds all that the analyser says about a program against runs of it.

mod checks;
mod fields;
mod repeats;
mod run;

use std::ops::AddAssign;

use fastrand::Rng;
use highwater_analysis::{Analysis, Options, Resource};
use highwater_program::machine::{self, Machine, Shape};
use highwater_program::{MethodId, Program, Type};

use crate::generator::generate;
pub use run::Run;

const RUNS: usize = 8;
const FUEL: u64 = 60_000;
/// The steps for which a run's loops are watched.
const WATCHED: u64 = 600;

/// How the runs that returned compare with their bounds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// The run used just what the bound allows.
    pub exact: usize,
    /// It used less.
    pub below: usize,
    /// There was no number.
    pub unknown: usize,
}

impl Tally {
    /// All the runs that returned.
    pub fn runs(self) -> usize {
        self.exact + self.below + self.unknown
    }

    /// A count as a percentage of those.
    pub fn share(self, count: usize) -> f64 {
        100.0 * count as f64 / self.runs().max(1) as f64
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.exact += other.exact;
        self.below += other.below;
        self.unknown += other.unknown;
    }
}

/// What was seen of some programs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Findings {
    /// For the stack.
    pub stack: Tally,
    /// For the heap's peak, net and total, in bytes and in objects of each type.
    pub heap: Tally,
    /// For `heap-escaping` and `heap-scoped`.
    pub escaping: Tally,
    /// For steps, cost and calls.
    pub time: Tally,
    /// For the lower bounds on those. A run that is `below` used more.
    pub lower: Tally,
    /// For the iterations of each loop.
    pub loops: Tally,
    /// Runs that were said to be unbounded, and did not end.
    pub endless: usize,
}

impl Findings {
    fn count(&mut self, resource: Resource, upper: Option<Tally>, lower: Tally) {
        self.endless += usize::from(upper.is_none());
        let upper = upper.unwrap_or_default();
        match resource {
            Resource::Stack => self.stack += upper,
            Resource::Depth | Resource::Recursion => {}
            Resource::Iterations(..) => self.loops += upper,
            Resource::Steps | Resource::Cost | Resource::Calls(_) => {
                self.time += upper;
                self.lower += lower;
            }
            Resource::HeapEscaping(_) | Resource::HeapScoped(_) => self.escaping += upper,
            _ => self.heap += upper,
        }
    }
}

impl AddAssign for Findings {
    fn add_assign(&mut self, other: Self) {
        self.stack += other.stack;
        self.heap += other.heap;
        self.escaping += other.escaping;
        self.time += other.time;
        self.lower += other.lower;
        self.loops += other.loops;
        self.endless += other.endless;
    }
}

/// Analyses and runs the program of a seed. Panics if a run contradicts the analyser.
pub fn examine_seed(seed: u64) -> Findings {
    let (generated, mut random) = (generate(seed), Rng::with_seed(seed));
    let program = highwater_program::read(&generated.text).program.expect("it is generated");
    let program = if random.u8(..8) == 0 { program.with_tail_calls() } else { program };
    let weights = ["invoke 7, add 3", "load 0, const 2", "other 0, if 1, while 2, new 9"];
    let program = program.with_weights(weights[random.usize(..3)]).expect("they are weights");
    let method = program.method_named(&generated.entry).expect("it has its entry");
    let inputs: Vec<_> = (0..RUNS).map(|_| generated.arguments(&mut random)).collect();
    let findings = examine(&program, method, Options::default(), &inputs);
    findings.unwrap_or_else(|fault| panic!("seed {seed}: {fault}\n{}", generated.text))
}

/// Compares every bound of a method, and its declaration, with its runs on these inputs.
pub fn examine(
    program: &Program,
    method: MethodId,
    options: Options,
    inputs: &[Vec<i64>],
) -> Result<Findings, String> {
    Examiner::new(program, program, options).examine(method, inputs)
}

/// Analyses a program, and runs one that may also have the code which is missing from it.
pub struct Examiner<'p> {
    program: &'p Program,
    whole: &'p Program,
    analysis: Analysis<'p>,
}

impl<'p> Examiner<'p> {
    /// The methods of `program` are in `whole` under the same names.
    pub fn new(program: &'p Program, whole: &'p Program, options: Options) -> Self {
        Self { program, whole, analysis: Analysis::new(program, options) }
    }

    /// As [`examine`]. The inputs take turns in their shapes and their classes.
    pub fn examine(&mut self, method: MethodId, inputs: &[Vec<i64>]) -> Result<Findings, String> {
        let (program, mut findings) = (self.program, Findings::default());
        let (whole, repeats) = (self.whole, self.analysis.repeats(method));
        let twin = whole.method_named(&program[method].name).expect("the whole has the method");
        let names = self.analysis.describe(method, &[]).fields.into_iter();
        let places =
            Vec::from_iter(names.map(|it| (it.clone(), fields::place_named(whole, twin, &it))));
        let (mut runs, mut random) = (Vec::new(), Rng::with_seed(inputs.len() as u64));
        let mut wrapped = Vec::new();
        for (turn, arguments) in inputs.iter().enumerate() {
            let shape = [Shape::Balanced, Shape::LeftSpine, Shape::RightSpine][turn % 3];
            let descendant = turn + turn / 6;
            let options = machine::Options {
                fuel: FUEL,
                shape,
                descendant,
                frees_on_return: true,
                ..Default::default()
            };
            let fields = Vec::from_iter(
                places.iter().map(|(name, place)| (name.clone(), place.clone(), random.i64(-1..8))),
            );
            let Some(run) = Run::within(whole, program, method, (arguments, &fields), options)
            else {
                continue;
            };
            if !program[method].requires.iter().all(|it| run.point.holds(it)) {
                continue;
            }
            if run.usage.has_wrapped {
                wrapped.push(run);
                continue;
            }
            let blame = |fault| format!("at {run}, {fault}");
            if !run.has_left() {
                let used = |name: &str| {
                    Resource::named(name, whole).map_or(0, |it| it.measured(&run.usage))
                };
                repeats::briefs(&run, &repeats, &used).map_err(blame)?;
            }
            let numbers = Vec::from_iter(arguments.iter().map(|&number| number.into()));
            let short = machine::Options { fuel: WATCHED, frees_on_return: false, ..options };
            let mut machine = Machine::new(whole, twin, &numbers, short).expect("it has run");
            run::fill(&mut machine, &fields);
            repeats::watch((whole, twin), machine, &places, &repeats).map_err(blame)?;
            runs.push(run);
        }
        let loops = (0..program[method].loops().len()).map(|at| Resource::Iterations(method, at));
        let own = loops.chain(repeats.recursion.is_some().then_some(Resource::Recursion));
        for resource in Resource::offered(program).into_iter().chain(own) {
            let bound = self.analysis.bound(method, resource);
            let report =
                self.analysis.describe(method, std::slice::from_ref(&bound)).bounds.remove(0);
            let measured = Resource::named(&report.resource, self.whole)?;
            if let Some(run) =
                wrapped.iter().find(|run| checks::ends_though_unbounded(run, &report))
            {
                return Err(format!("at {run}, an overflow ends it: {}", report.text));
            }
            // What missing code calls back is no part of a loop's or a recursion's count.
            let is_own = matches!(resource, Resource::Iterations(..) | Resource::Recursion);
            for run in runs.iter().filter(|run| !is_own || !run.has_left()) {
                let blame =
                    |fault| format!("at {run}, {fault}: {} ≤ {}", report.resource, report.text);
                let upper = checks::upper(run, measured, &bound, &report).map_err(blame)?;
                let blame =
                    |fault| format!("at {run}, {fault}: {} ≥ {:?}", report.resource, report.lower);
                let lower = checks::lower(run, measured, &bound, &report).map_err(blame)?;
                // Most methods never touch most resources, and that would swamp the figures.
                if report.text != "0" {
                    findings.count(resource, upper, lower);
                }
            }
        }
        let declaration = self.analysis.declaration(method);
        let has_sized_result = matches!(program[method].result, Some(Type::Object(_)));
        for run in &runs {
            let blame = |fault| format!("at {run}, {fault}: {declaration:?}");
            checks::declaration(run, &declaration, has_sized_result).map_err(blame)?;
        }
        Ok(findings)
    }
}
