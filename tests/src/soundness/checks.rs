//! Holds one run against one result: as it is printed, and as its functions evaluate it.

use highwater_analysis::report::{BoundReport, Declaration, Verdict};
use highwater_analysis::{Bound, Resource};
use highwater_program::Raise;
use highwater_program::machine::{Fault, Outcome, Value};
use num_bigint::BigInt;

use super::{Run, Tally};

/// Gives nothing if the run was said to be unbounded.
pub(super) fn upper(
    run: &Run,
    resource: Resource,
    bound: &Bound,
    report: &BoundReport,
) -> Result<Option<Tally>, String> {
    let mut cases = report.cases.iter().filter(|case| run.satisfies(&case.guard));
    let (Some(case), None) = (cases.next(), cases.next()) else {
        return Err("not exactly one guard holds".into());
    };
    if report.text.contains(".class") {
        return Err("it shows the number of a class".into());
    }
    let (number, has_unknown) = match &case.verdict {
        Verdict::AtMost { term } => (Some(run.point.evaluate(term)), run.point.read(term).1),
        _ => (None, false),
    };
    let at = bound.at_sizes(&run.sizes);
    if number.as_ref().filter(|_| !has_unknown) != at.as_ref() {
        return Err(format!("the text gives {number:?}, and `at` {at:?}"));
    }
    if report.summary.as_ref().is_some_and(|summary| Some(run.point.evaluate(summary)) < number) {
        return Err(format!("the summary {:?} lies below it", report.summary));
    }
    let used =
        if has_unknown { run.outside_missing(resource) } else { resource.measured(&run.usage) };
    let (used, has_returned) = (BigInt::from(used), matches!(run.outcome, Outcome::Returned(_)));
    let mut tally = Tally::default();
    match (&case.verdict, number) {
        (Verdict::Unbounded { .. }, _) => match run.outcome {
            Outcome::OutOfFuel(_) | Outcome::Overflow { .. } => return Ok(None),
            _ => return Err(format!("the run {}", run.outcome)),
        },
        (_, Some(_)) if !has_returned && matches!(resource, Resource::HeapNet(_)) => {}
        (_, Some(number)) if used > number => return Err(format!("the run used {used}")),
        _ if !has_returned => {}
        (_, Some(number)) if used == number => tally.exact += 1,
        (_, Some(_)) => tally.below += 1,
        (_, None) if report.is_exact => return Err("it is said to be exact".into()),
        (_, None) => tally.unknown += 1,
    }
    if report.is_exact && tally.below > 0 {
        return Err(format!("it is said to be exact, and the run used {used}"));
    }
    Ok(Some(tally))
}

/// No bound speaks of a run that overflows, but "unbounded" does.
pub(super) fn ends_though_unbounded(run: &Run, report: &BoundReport) -> bool {
    let mut cases = report.cases.iter().filter(|case| run.satisfies(&case.guard));
    matches!(run.outcome, Outcome::Returned(_) | Outcome::Threw { .. })
        && cases.any(|case| matches!(case.verdict, Verdict::Unbounded { .. }))
}

/// A lower bound is only about runs that return.
pub(super) fn lower(
    run: &Run,
    resource: Resource,
    bound: &Bound,
    report: &BoundReport,
) -> Result<Tally, String> {
    let mut tally = Tally::default();
    if !matches!(run.outcome, Outcome::Returned(_)) {
        return Ok(tally);
    } else if report.lower.is_empty() {
        return Ok(Tally { unknown: 1, ..tally });
    }
    let mut cases = report.lower.iter().filter(|case| run.satisfies(&case.guard));
    let (Some(case), None) = (cases.next(), cases.next()) else {
        return Err("not exactly one guard holds".into());
    };
    let (number, at) =
        (run.point.read(&case.term).0.ceil().to_integer(), bound.at_least(&run.sizes));
    match BigInt::from(resource.measured(&run.usage)) {
        _ if at.as_ref() != Some(&number) => {
            return Err(format!("the text gives {number}, and `at_least` {at:?}"));
        }
        used if used < number => return Err(format!("the run used {used}")),
        used if used == number => tally.exact += 1,
        _ => tally.below += 1,
    }
    Ok(tally)
}

pub(super) fn declaration(
    run: &Run,
    declaration: &Declaration,
    has_sized_result: bool,
) -> Result<(), String> {
    let mut point = run.point.clone();
    let is_fine = match &run.outcome {
        Outcome::Fault { fault: Fault::DivisionByZero, .. } => {
            !point.satisfies(&declaration.precondition)
        }
        Outcome::Threw { class, .. }
            if class == Raise::Division.class_name() && !run.has_left() =>
        {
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
