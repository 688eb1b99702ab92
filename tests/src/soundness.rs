//! Holds all that the analyser says about a program against runs of it.

use std::ops::AddAssign;

use fastrand::Rng;
use highwater_analysis::report::{BoundReport, Declaration, Verdict};
use highwater_analysis::{Analysis, Bound, Options, Resource};
use highwater_program::machine::{self, Fault, Machine, Outcome, Shape, Usage, Value};
use highwater_program::{MethodId, Program, Type};
use num_bigint::BigInt;

use crate::generator::generate;
use crate::reading::Point;

const RUNS: usize = 8;
const FUEL: u64 = 60_000;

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
    /// For every heap resource that the program has.
    pub heap: Tally,
    /// Runs that were said to be unbounded, and did not end.
    pub endless: usize,
}

impl AddAssign for Findings {
    fn add_assign(&mut self, other: Self) {
        self.stack += other.stack;
        self.heap += other.heap;
        self.endless += other.endless;
    }
}

/// One run of a method.
pub struct Run {
    /// Its inputs, by the names that bounds use.
    pub point: Point,
    /// The same, as [`Bound::at_sizes`] takes them.
    pub sizes: Vec<Vec<BigInt>>,
    /// How it ended.
    pub outcome: Outcome,
    /// What it had used by then.
    pub usage: Usage,
}

impl Run {
    /// Runs the method, unless the machine has no such arguments.
    pub fn new(
        program: &Program,
        method: MethodId,
        arguments: &[i64],
        options: machine::Options,
    ) -> Option<Self> {
        let numbers: Vec<BigInt> = arguments.iter().map(|&number| number.into()).collect();
        let mut machine = Machine::new(program, method, &numbers, options).ok()?;
        let (mut point, mut sizes) = (Point::default(), Vec::new());
        for ((parameter, number), own) in
            program[method].parameters.iter().zip(numbers).zip(machine.argument_sizes())
        {
            let names = program.size_names(parameter.ty).into_iter();
            let names = names.map(|size| format!("{}.{size}", parameter.name));
            let own: Vec<BigInt> = own.iter().map(|&size| size.into()).collect();
            point.0.extend(names.zip(own.clone()));
            point.0.insert(parameter.name.clone(), number.clone());
            sizes.push(if matches!(parameter.ty, Type::Object(_)) { own } else { vec![number] });
        }
        Some(Self { point, sizes, outcome: machine.run(), usage: machine.usage().clone() })
    }
}

/// Analyses and runs the program of a seed. Panics if a run contradicts the analyser.
pub fn examine_seed(seed: u64) -> Findings {
    let (generated, mut random) = (generate(seed), Rng::with_seed(seed));
    let program = highwater_program::read(&generated.text).program.expect("it is generated");
    let program = if random.u8(..8) == 0 { program.with_tail_calls() } else { program };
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
    let shapes = [Shape::Balanced, Shape::LeftSpine, Shape::RightSpine].into_iter().cycle();
    let runs = inputs.iter().zip(shapes).filter_map(|(arguments, shape)| {
        Run::new(
            program,
            method,
            arguments,
            machine::Options { fuel: FUEL, shape, ..Default::default() },
        )
    });
    let is_admitted = |run: &Run| program[method].requires.iter().all(|r| run.point.holds(r));
    let runs: Vec<Run> = runs.filter(is_admitted).collect();
    let (mut analysis, mut findings) = (Analysis::new(program, options), Findings::default());
    for resource in Resource::offered(program) {
        let bound = analysis.bound(method, resource);
        let report = analysis.describe(method, std::slice::from_ref(&bound)).bounds.remove(0);
        for run in &runs {
            let blame = |fault| {
                format!("{} ≤ {} at {:?}: {fault}", report.resource, report.text, run.point.0)
            };
            let found = compare(run, resource, &bound, &report).map_err(blame)?;
            findings.endless += found.endless;
            match resource {
                Resource::Stack => findings.stack += found.stack,
                Resource::Depth => {}
                _ => findings.heap += found.stack,
            }
        }
    }
    let declaration = analysis.declaration(method);
    let has_sized_result = matches!(program[method].result, Some(Type::Object(_)));
    for run in &runs {
        let blame = |fault| format!("{declaration:?} at {:?}: {fault}", run.point.0);
        check_declaration(run, &declaration, has_sized_result).map_err(blame)?;
    }
    Ok(findings)
}

/// Counts the run under `stack`, whatever the resource is.
fn compare(
    run: &Run,
    resource: Resource,
    bound: &Bound,
    report: &BoundReport,
) -> Result<Findings, String> {
    let mut cases = report.cases.iter().filter(|case| run.point.satisfies(&case.guard));
    let (Some(case), None) = (cases.next(), cases.next()) else {
        return Err("not exactly one guard holds".into());
    };
    let number = match &case.verdict {
        Verdict::AtMost { term } => Some(run.point.evaluate(term)),
        _ => None,
    };
    if number != bound.at_sizes(&run.sizes) {
        return Err(format!(
            "the text gives {number:?}, and `at` {:?}",
            bound.at_sizes(&run.sizes)
        ));
    }
    if report.summary.as_ref().is_some_and(|summary| Some(run.point.evaluate(summary)) < number) {
        return Err(format!("the summary {:?} lies below it", report.summary));
    }
    let used = BigInt::from(resource.measured(&run.usage));
    let has_returned = matches!(run.outcome, Outcome::Returned(_));
    let mut findings = Findings::default();
    match (&case.verdict, number) {
        (Verdict::Unbounded { .. }, _) => match run.outcome {
            Outcome::OutOfFuel(_) | Outcome::Overflow { .. } => findings.endless += 1,
            _ => return Err(format!("the run {}", run.outcome)),
        },
        (_, Some(_)) if !has_returned && matches!(resource, Resource::HeapNet(_)) => {}
        (_, Some(number)) if used > number => return Err(format!("the run used {used}")),
        _ if !has_returned => {}
        (_, Some(number)) if used == number => findings.stack.exact += 1,
        (_, Some(_)) => findings.stack.below += 1,
        (_, None) => findings.stack.unknown += 1,
    }
    Ok(findings)
}

fn check_declaration(
    run: &Run,
    declaration: &Declaration,
    has_sized_result: bool,
) -> Result<(), String> {
    let mut point = run.point.clone();
    let is_fine = match &run.outcome {
        Outcome::Fault { fault: Fault::DivisionByZero, .. } => {
            !point.satisfies(&declaration.precondition)
        }
        Outcome::Returned(result) if !has_sized_result => {
            let number = match result {
                Some(Value::Integer(number)) => number.to_string().parse().ok(),
                Some(Value::Bool(truth)) => Some(BigInt::from(*truth)),
                _ => None,
            };
            let name = if point.0.contains_key("r") { "rr" } else { "r" };
            point.0.extend(number.map(|number| (name.to_owned(), number)));
            point.satisfies(&declaration.postcondition)
        }
        _ => true,
    };
    if is_fine { Ok(()) } else { Err(format!("the run {}", run.outcome)) }
}
