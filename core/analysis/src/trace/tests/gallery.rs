//! Every example of the gallery, on each of its resources, against runs of the machine.

use std::collections::BTreeMap;

use highwater_presburger::{Budget, Var};
use highwater_program::{Name, parse_formula};

use super::*;
use crate::Resource;
use crate::formulae::Translation;
use crate::trace::RunEnding;

fn gallery() -> Vec<Request> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples")).unwrap();
    let files = folder.map(|entry| entry.unwrap().path());
    let programs = files.filter(|path| path.extension().is_some_and(|it| it == "ajb"));
    let requests = programs.flat_map(|path| {
        let request = Request::new(std::fs::read_to_string(path).unwrap());
        let program = request.read().0.unwrap();
        let resources = Resource::offered(&program).into_iter().filter(|it| *it != Resource::Depth);
        Vec::from_iter(
            resources.map(|it| Request { resource: it.name(&program), ..request.clone() }),
        )
    });
    requests.collect()
}

#[test]
fn the_pictures_agree_with_the_machine() {
    let (mut dots, mut states) = (0, 0);
    for request in gallery() {
        let trace = trace(&request);
        assert_well_formed(&trace, &request.text);
        assert_eq!(trace.run.ending, RunEnding::Returned, "{}", request.text);
        dots += dots_under_the_line(&trace);
        frames_stack_up(&trace);
        states += states_hold(&trace);
    }
    assert!(dots > 600 && states > 200, "{dots} dots, {states} states");
}

/// Gives the number of dots.
fn dots_under_the_line(trace: &Trace) -> usize {
    let (run, mut dots) = (&trace.run, 0);
    for plot in &trace.bound.plots {
        for point in &plot.points {
            if let Some((measured, bound)) = point.measured.zip(point.bound) {
                assert!(measured as f64 <= bound, "{point:?}");
                assert!(!point.finished || point.least.is_none_or(|it| it <= measured as f64));
                dots += 1;
            }
        }
        let own =
            plot.points.iter().find(|it| it.x.to_string() == run.arguments[plot.argument].value);
        let own = own.expect("each plot passes through the run");
        assert_eq!(own.measured, run.steps.last().map(|last| last.measured));
        assert_eq!(own.bound.map(|it| it.to_string()), run.predicted);
    }
    dots
}

/// Each frame starts where its caller's words end, and the highest reservation is what is measured.
fn frames_stack_up(trace: &Trace) {
    let run = &trace.run;
    for step in &run.steps {
        let live = std::iter::successors(step.frame, |&frame| run.frames[frame].below);
        let live: Vec<_> = live.map(|frame| &run.frames[frame]).collect();
        assert_eq!(live.len(), step.depth);
        assert!(live.windows(2).all(|pair| pair[0].base == pair[1].base + 2 + pair[1].height));
        assert_eq!(live.iter().map(|frame| frame.limit).max().unwrap_or(0), step.stack);
    }
    if !run.resource.starts_with("heap-net") {
        let highest = run.steps.iter().map(|step| step.used).max();
        assert_eq!(highest, run.steps.last().map(|last| last.measured));
    }
}

/// Holds p and Δ of each line against the outermost call of the run, up to its first loop.
/// Gives the number of states that could be decided.
fn states_hold(trace: &Trace) -> usize {
    let (run, mut decided) = (&trace.run, 0);
    let first_loop = trace.steps.iter().find(|step| step.kind == "loop").and_then(|step| step.span);
    for (step, moment) in steps_of(trace, Stage::Run).into_iter().zip(&run.steps) {
        if step.kind != "instruction" || moment.depth > 1 {
            continue;
        }
        let (frame, span) = (&run.frames[moment.frame.unwrap()], step.span.unwrap());
        // An `if` has the state of its first block, whichever way the run goes.
        let is_test = |it: &&Step| it.span == step.span && it.kind == "branch";
        if first_loop.is_some_and(|it| it.start <= span.start)
            || trace.steps.iter().any(|it| is_test(&it))
        {
            continue;
        }
        let line = trace.lines.iter().find(|line| line.span == span).unwrap();
        assert_eq!(line.p, frame.height);
        let latest = (1..).zip(&frame.slots).map(|(slot, value)| {
            let name = trace.frames.shape.parameters.get(slot - 1);
            let name = name.map_or(format!("π′{}", crate::head::subscript(slot)), |name| {
                format!("{name}′")
            });
            (name, value.replace("true", "1").replace("false", "0"))
        });
        let first = run.arguments.iter().map(|it| (it.name.clone(), it.value.clone()));
        let numbers =
            first.chain(latest).filter(|(_, value)| value.replace('−', "-").parse::<i64>().is_ok());
        let facts: String = numbers.map(|(name, value)| format!(" ∧ {name} = {value}")).collect();
        if let Some(is_possible) = is_satisfiable(&format!("({}){facts}", line.delta)) {
            assert!(is_possible, "{} does not allow{facts}", line.delta);
            decided += 1;
        }
    }
    decided
}

/// `None` if the formula waits for a relation.
fn is_satisfiable(text: &str) -> Option<bool> {
    let mut variables = BTreeMap::new();
    let mut lookup = |name: &Name, size: Option<&Name>| {
        let fresh = Var(variables.len() as u32);
        Ok(*variables.entry((name.text.clone(), size.map(|it| it.text.clone()))).or_insert(fresh))
    };
    let formula = Translation::new(&mut lookup).formula(&parse_formula(text).ok()?).ok()?;
    let budget = &Budget::new(1_000_000);
    Some(!formula.to_set(budget).ok()?.is_empty(budget).ok()?)
}
