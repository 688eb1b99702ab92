//! The inputs that an answer must admit, and those on which it is run.

use std::collections::BTreeSet;

use highwater_presburger::{Budget, Int, Set, Var};
use highwater_program::machine::{Machine, Options};
use highwater_program::{Constant, MethodId, Name, Op, Type, parse_formula};
use num_bigint::BigInt;

use super::{Check, Judgement, Subject, Task, TaskPart};
use crate::bounds::small_point;
use crate::facts::{arity, input_named, inputs};
use crate::formulae::Translation;
use crate::proof::EFFORT;
use crate::{Analysis, Options as AnalysisOptions};

/// The most inputs that are run, and the most that are drawn to find those.
const SAMPLES: usize = 80;
const DRAWS: usize = 2000;
/// The numbers that are always tried, in the order in which they are easiest to follow.
const USUAL: [i64; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, -1, -2, -5, 12, 17, 25, 40];
/// The most constants of a program that are tried as arguments.
const CONSTANTS: usize = 8;
/// The heap that the arguments of one run may take.
const ARGUMENT_CELLS: usize = 20_000;

/// The inputs that both the start and the answer admit. Those must be all that the task needs.
pub(super) fn admitted(
    task: &Task,
    start: Subject,
    answer: &Analysis,
    method: MethodId,
) -> Check<Set> {
    let (budget, bad) = (&Budget::new(8 * EFFORT), Judgement::BadTask { part: TaskPart::Inputs });
    let requires = |analysis: &Analysis, method| {
        analysis.goals.facts.requires(method).map_or_else(Set::universe, |it| it.met.clone())
    };
    let count = arity(start.program, &start.program[start.method]);
    let before = Analysis::new(start.program, AnalysisOptions::default());
    let possible = before.possible(start.method, &(0..count).map(Var).collect(), budget);
    let at_first = possible.intersect(&requires(&before, start.method), budget);
    let at_first = at_first.map_err(|_| bad.clone())?;
    let needed = match &task.inputs {
        Some(formula) => set_of(formula, start, budget)
            .and_then(|set| set.intersect(&at_first, budget).ok())
            .filter(|set| set.is_empty(budget) == Ok(false))
            .ok_or(bad)?,
        None => at_first.clone(),
    };
    let now = requires(answer, method);
    let left_out = needed.subtract(&now, budget);
    match left_out.and_then(|it| small_point(&it, count as usize, budget)) {
        Ok(None) => Ok(at_first.intersect(&now, budget).unwrap_or(needed)),
        Ok(Some(point)) => Err(Judgement::Narrowed { input: arguments(start, &point) }),
        Err(_) => Err(Judgement::Assumed),
    }
}

fn set_of(formula: &str, Subject { program, method }: Subject, budget: &Budget) -> Option<Set> {
    let mut lookup = |name: &Name, size: Option<&Name>| {
        Ok(input_named(program, &program[method], name, size)?.1)
    };
    let formula = Translation::new(&mut lookup).formula(&parse_formula(formula).ok()?).ok()?;
    formula.to_set(budget).ok()
}

/// One number for each parameter, as the machine takes them.
fn arguments(Subject { program, method }: Subject, point: &[Int]) -> Vec<String> {
    let each = inputs(program, &program[method]).into_iter().map(|(_, own)| {
        own.first().map_or(Int::ONE, |first| first.eval(&|it| point[it.0 as usize].clone()))
    });
    each.map(|number| number.to_string()).collect()
}

/// Admitted arguments, the simplest first. A test changes its answer near the constant that it
/// compares with, so the programs' constants and their neighbours are among them.
pub(super) fn samples(start: Subject, answer: Subject, admitted: &Set) -> Check<Vec<Vec<BigInt>>> {
    let mut numbers = Vec::from(USUAL.map(BigInt::from));
    for constant in constants(start).chain(constants(answer)) {
        for near in [&constant - 1, constant.clone(), &constant + 1, -&constant - 1] {
            numbers.extend((!numbers.contains(&near)).then_some(near));
        }
    }
    // An input is drawn as positions in `numbers`: the same for each parameter, and then at random
    // from ever more of them.
    let (count, mut random) =
        (start.program[start.method].parameters.len(), fastrand::Rng::with_seed(1));
    let diagonal = (0..numbers.len()).map(|position| vec![position; count]);
    let drawn = (0..DRAWS).map(|draw| {
        let reach = numbers.len().min(3 + draw / 4);
        Vec::from_iter((0..count).map(|_| random.u32(..reach as u32) as usize))
    });
    let values =
        |positions: &[usize]| Vec::from_iter(positions.iter().map(|&at| numbers[at].clone()));
    let (mut seen, most) = (BTreeSet::new(), SAMPLES + numbers.len());
    let is_wanted =
        |it: &Vec<usize>| seen.insert(it.clone()) && holds(admitted, start, &values(it));
    let mut chosen = Vec::from_iter(diagonal.chain(drawn).filter(is_wanted).take(most));
    chosen.sort_by_key(|positions| positions.iter().sum::<usize>());
    let mut samples = Vec::from_iter(chosen.iter().map(|positions| values(positions)));

    // A narrow `requires` may admit none of those.
    let variables = arity(start.program, &start.program[start.method]) as usize;
    if let Ok(Some(point)) = small_point(admitted, variables, &Budget::new(EFFORT)) {
        let own = Vec::from_iter(arguments(start, &point).iter().filter_map(|it| it.parse().ok()));
        samples.extend((!samples.contains(&own) && holds(admitted, start, &own)).then_some(own));
    }
    if samples.is_empty() {
        Err(Judgement::BadTask { part: TaskPart::Inputs })
    } else {
        Ok(samples)
    }
}

/// A program's integer constants that are furthest from 0. Small ones are among the usual.
fn constants(subject: Subject) -> impl Iterator<Item = BigInt> {
    let written = subject.program.methods().filter(|(_, method)| method.is_written());
    let all = written.flat_map(|(_, method)| &method.code).filter_map(|it| match &it.op {
        Op::Const(_, Constant::Integer(number)) => Some(number.clone()),
        _ => None,
    });
    let all = BTreeSet::from_iter(all.map(|number| (number.magnitude().clone(), number)));
    all.into_iter().rev().take(CONSTANTS).map(|(_, number)| number)
}

/// Whether the machine can build these arguments, and they are then in the set.
fn holds(set: &Set, Subject { program, method }: Subject, arguments: &[BigInt]) -> bool {
    let options = Options { heap_cells: ARGUMENT_CELLS, ..Options::default() };
    let Ok(machine) = Machine::new(program, method, arguments, options) else { return false };
    let mut point = Vec::new();
    let parameters = program[method].parameters.iter().zip(arguments);
    for ((parameter, number), sizes) in parameters.zip(machine.argument_sizes()) {
        let is_number = parameter.ty.is_integer() || parameter.ty == Type::Bool;
        point.extend(is_number.then(|| Int::from(number.clone())));
        point.extend(sizes.iter().map(|&size| Int::from(BigInt::from(size))));
    }
    set.holds(&|variable| point.get(variable.0 as usize).cloned().unwrap_or_default())
}
