//! Whether an answer reaches what its task is about.

use highwater_program::machine::{Machine, Options, Outcome};
use highwater_recurrence::cost::Growth;
use num_bigint::BigInt;

use super::{Check, Judgement, Order, Subject, Task, TaskGoal, TaskPart};
use crate::report::{ClaimReport, Verdict};
use crate::{Analysis, Bound, Request, Resource};

/// Where a slope is read off: beyond the constants that a program is likely to test for.
const FAR: i64 = 1 << 40;
/// It is the average over this stretch, which every small divisor divides.
const STRETCH: i64 = 720_720;
/// The steps of the run that a stack size is for.
const FUEL: u64 = 1_000_000;

impl TaskGoal {
    pub(super) fn needs_bound(&self) -> bool {
        !matches!(self, Self::Frame { .. } | Self::LeastStack | Self::NoWidening)
    }
}

impl Order {
    fn growth(self) -> Growth {
        let (degree, logs) = match self {
            Self::Constant => (0, 0),
            Self::Logarithmic => (0, 1),
            Self::Linear => (1, 0),
            Self::Linearithmic => (1, 1),
            Self::Quadratic => (2, 0),
        };
        Growth { degree, logs, ..Growth::CONSTANT }
    }
}

pub(super) fn check(
    task: &Task,
    answer: &Request,
    analysis: &mut Analysis,
    given: Subject,
) -> Check {
    let unless = |is_met: bool, judgement| if is_met { Ok(()) } else { Err(judgement) };
    match task.goal {
        TaskGoal::Frame { words: wanted } => {
            let words = given.program[given.method].frame_bound();
            unless(words == wanted, Judgement::Frame { words })
        }
        TaskGoal::Bounded => complete_bound(task, analysis, given).map(drop),
        TaskGoal::Growth { least, most } => {
            grows(&complete_bound(task, analysis, given)?, least, most)
        }
        TaskGoal::Slope { slope: wanted } => {
            let bound = complete_bound(task, analysis, given)?;
            grows(&bound, Order::Constant, Order::Linear)?;
            let at = |number: i64| {
                let count = given.program[given.method].parameters.len();
                bound.at(&vec![number.into(); count]).unwrap_or_default()
            };
            let (rise, wanted) = (at(FAR + STRETCH) - at(FAR), BigInt::from(wanted) * STRETCH);
            unless(
                rise == wanted,
                Judgement::Slope { slope: fraction(&rise), above: rise > wanted },
            )
        }
        TaskGoal::Claim if answer.claim.trim().is_empty() => Err(Judgement::Claim { report: None }),
        TaskGoal::Claim => {
            let bound = bound(task, analysis, given)?;
            let report = analysis.claim(&bound, &answer.claim);
            unless(report == ClaimReport::Proved, Judgement::Claim { report: Some(report) })
        }
        TaskGoal::LeastStack => {
            let least =
                stack_used(task, given).ok_or(Judgement::BadTask { part: TaskPart::Start })?;
            let fits = answer.stack_size.is_none_or(|size| size >= least);
            unless(answer.stack_size == Some(least), Judgement::StackSize { fits })
        }
        TaskGoal::NoWidening => unless(!answer.widening, Judgement::Widening),
    }
}

/// The bound on the task's resource, if it takes none of the student's clauses on trust.
fn bound(task: &Task, analysis: &mut Analysis, given: Subject) -> Check<Bound> {
    // The resource may name a type or a method that the answer no longer has.
    let resource = Resource::named(&task.start.resource, given.program)
        .map_err(|_| Judgement::NoResource { resource: task.start.resource.clone() })?;
    if !analysis.assumed_depths(given.method).is_empty() {
        return Err(Judgement::Assumed);
    }
    Ok(analysis.bound(given.method, resource))
}

/// The same, if it has a number for every admitted input.
fn complete_bound(task: &Task, analysis: &mut Analysis, given: Subject) -> Check<Bound> {
    let bound = bound(task, analysis, given)?;
    let mut cases = analysis.describe_bound(&bound).cases.into_iter();
    match cases.find(|case| !matches!(case.verdict, Verdict::AtMost { .. })) {
        Some(case) => Err(Judgement::NoBound {
            unbounded: matches!(case.verdict, Verdict::Unbounded { .. }),
            guard: case.guard,
        }),
        None => Ok(bound),
    }
}

fn grows(bound: &Bound, least: Order, most: Order) -> Check {
    match bound.growth {
        None => Err(Judgement::NoBound { guard: String::new(), unbounded: false }),
        Some(it) if it > most.growth() => Err(Judgement::TooFast { growth: it.to_string() }),
        Some(it) if it < least.growth() => Err(Judgement::TooSlow { growth: it.to_string() }),
        Some(_) => Ok(()),
    }
}

/// The rise over [`STRETCH`] as a slope in lowest terms: `15`, or `3/2`.
fn fraction(rise: &BigInt) -> String {
    let slope = highwater_presburger::Ratio::new(rise.clone().into(), STRETCH.into());
    match slope.denom().is_one() {
        true => slope.numer().to_string(),
        false => format!("{}/{}", slope.numer(), slope.denom()),
    }
}

fn stack_used(task: &Task, Subject { program, method }: Subject) -> Option<usize> {
    let arguments = task.start.args.as_ref()?.iter().map(|number| number.parse().ok());
    let arguments = arguments.collect::<Option<Vec<BigInt>>>()?;
    let options = Options { fuel: FUEL, ..Options::default() };
    let mut machine = Machine::new(program, method, &arguments, options).ok()?;
    matches!(machine.run(), Outcome::Returned(_)).then(|| machine.usage().stack)
}
