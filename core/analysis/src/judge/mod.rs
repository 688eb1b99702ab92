//! Judges an answer to a task: how it was changed, which inputs it admits, what it computes, and
//! its bound.
//!
//! The bound and the inputs are proved. What it computes is tested, by runs beside a program
//! that is known to be right, so **every complaint is true, and comes with the input that shows it**.

mod edits;
mod goals;
mod inputs;
mod runs;
mod task;

use highwater_program::{MethodId, Program};

pub use task::{
    Behaviour, Computes, Edits, Judgement, Observed, Order, Setting, Task, TaskGoal, TaskPart,
};

use crate::{Analysis, Request, Resource};

/// Judging stops at the first thing that is wrong.
type Check<T = ()> = Result<T, Judgement>;

/// A program, and the task's method in it.
#[derive(Clone, Copy)]
struct Subject<'p> {
    program: &'p Program,
    method: MethodId,
}

/// Whether the answer does the task, and if not, why not.
pub fn judge(task: &Task, answer: &Request) -> Judgement {
    check(task, answer).err().unwrap_or(Judgement::Done)
}

fn check(task: &Task, answer: &Request) -> Check {
    let bad = |part| Judgement::BadTask { part };
    let program = &task.start.read().0.ok_or(bad(TaskPart::Start))?;
    let is_named = |id: &MethodId| {
        task.start.method.as_ref().is_none_or(|name| program.method_named(name) == Some(*id))
    };
    let method = task.start.method(program).filter(is_named).ok_or(bad(TaskPart::Start))?;
    let start = Subject { program, method };

    let solution = match &task.computes {
        Computes::AsSolution { text } => {
            let request = Request { text: text.clone(), ..task.start.clone() };
            Some(request.read().0.ok_or(bad(TaskPart::Solution))?)
        }
        _ => None,
    };
    let model = match (&solution, &task.computes) {
        (Some(solution), _) => Some(start.counterpart(solution).ok_or(bad(TaskPart::Solution))?),
        (None, Computes::AsBefore) => Some(start),
        (None, _) => None,
    };

    let program = &answer.read().0.ok_or(Judgement::Errors)?;
    let wanted = start.program.signature(start.method);
    let given = start.counterpart(program).ok_or(Judgement::Signature { wanted })?;
    check_settings(task, answer)?;
    task.edits.iter().try_for_each(|edits| edits.check(start.program, program))?;

    let mut analysis = Analysis::new(program, answer.options());
    let admitted = inputs::admitted(task, start, &analysis, given.method)?;
    let tried = inputs::samples(start, given, &admitted)?;
    let mut steps = None;
    let mut proved_to_end = |input: &[_]| {
        let steps = steps.get_or_insert_with(|| analysis.bound(given.method, Resource::Steps));
        steps.at(input).is_some() && analysis.assumed_depths(given.method).is_empty()
    };
    let failure = runs::first_failure(given, model, &task.observed, &tried, &mut proved_to_end);
    // A fault or a changed result comes before the goal. A run that is slow, or unlike the
    // solution's, may only mean that the goal is not reached yet, and the goal then says more.
    let is_urgent = |it: &&runs::Failure| it.is_certain || it.is_compared && solution.is_none();
    if let Some(urgent) = failure.as_ref().filter(is_urgent) {
        return Err(urgent.judgement.clone());
    }
    goals::check(task, answer, &mut analysis, given)?;
    failure.map_or(Ok(()), |failure| Err(failure.judgement))
}

impl Subject<'_> {
    /// The method of another program that has this one's name and types.
    fn counterpart(self, program: &Program) -> Option<Subject<'_>> {
        let method = program.method_named(&self.program[self.method].name)?;
        let other = Subject { program, method };
        (program[method].is_written() && other.types() == self.types()).then_some(other)
    }

    fn types(&self) -> Vec<Option<&str>> {
        let method = &self.program[self.method];
        let types = method.parameters.iter().map(|it| Some(it.ty)).chain([method.result]);
        types.map(|ty| Some(self.program.type_name(ty?))).collect()
    }
}

/// A setting must not do the student's work, nor hide it.
fn check_settings(task: &Task, answer: &Request) -> Check {
    let start = &task.start;
    let vm =
        |request: &Request| request.vm.parse::<highwater_program::vm::Vm>().unwrap_or_default();
    let is_off = |request: &Request| !(request.hull && request.widening);
    let changes = [
        (Setting::TailCalls, answer.tail_calls && !start.tail_calls),
        (Setting::Vm, vm(answer) != vm(start)),
        (Setting::Weights, start.resource == "cost" && answer.weights != start.weights),
        (Setting::Fixpoint, task.goal.needs_bound() && is_off(answer) && !is_off(start)),
    ];
    let changed = changes.into_iter().find(|&(_, has_changed)| has_changed);
    changed.map_or(Ok(()), |(setting, _)| Err(Judgement::Setting { setting }))
}
