//! The Run stage: the machine on one set of arguments, under the bound.
//!
//! A first run finds out how long it is. The second is recorded: all of it if it is short, or else
//! its beginning, an even sample of the rest, the step that reaches the peak, and the end.

pub(super) mod arguments;
mod jvm;
mod recorder;
mod sentences;

use highwater_program::machine::{Machine, Options, Outcome};
use serde::Serialize;

use super::words::{code, count, grouped, simple};
use super::{Stage, Step, Subject};
use crate::report::Span;
use arguments::Arguments;
use recorder::Recorder;
pub(super) use sentences::outcome as outcome_text;

/// A run is cut after this many instructions.
const FUEL: u64 = 1_000_000;

/// A run of up to this many steps is shown in full.
const MOST_STEPS: usize = 12_000;

/// Of a longer one, this many steps are shown from the start, and about as many from the rest.
const SAMPLES: usize = 500;

/// One run.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct RunScene {
    /// The numbers that it was given.
    pub arguments: Vec<RunArgument>,
    /// The resource that is measured.
    pub resource: String,
    /// What the stack is counted in, here and in the frames and steps: `word` or `byte`.
    pub stack_unit: &'static str,
    /// The stack that one slot takes.
    pub slot_size: usize,
    /// What the stack may take, if the reader has set that.
    pub stack_size: Option<usize>,
    /// The bound for these arguments, in decimal, if there is one.
    pub predicted: Option<String>,
    /// How the run ended.
    pub ending: RunEnding,
    /// The same in a few words of prose.
    pub outcome: String,
    /// Whether some steps were left out.
    pub sampled: bool,
    /// Whether a number wrapped around, so that the bound need not hold.
    pub wrapped: bool,
    /// The number that the lowest slot goes by: 1, or in JVM code 0.
    pub first_slot: usize,
    /// The call that did not fit on the stack.
    pub refused: Option<RunFrame>,
    /// Every frame that some step shows.
    pub frames: Vec<RunFrame>,
    /// The first objects to be given or made.
    pub objects: Vec<HeapObject>,
    /// One for each step.
    pub steps: Vec<RunStep>,
}

/// What stands for one parameter.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct RunArgument {
    /// What the number is: `n`, `a.length`, `t.s`.
    pub name: String,
    /// The number, in decimal.
    pub value: String,
}

/// The ways in which a run ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum RunEnding {
    /// It never began, as the numbers are not arguments of the method.
    #[default]
    Rejected,
    /// The method returned.
    Returned,
    /// The machine gave up.
    Cut,
    /// A call did not fit on the stack.
    Overflow,
    /// An instruction could not be carried out.
    Fault,
    /// An exception left the method.
    Threw,
    /// It needed code that is not there.
    Missing,
}

/// One live call at one moment. A frame that waits for its callee is shared by many steps.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct RunFrame {
    /// The method with its arguments: `pow(2, 3)`.
    pub call: String,
    /// The instruction that it is at.
    pub span: Span,
    /// The stack below it.
    pub base: usize,
    /// The stack below its first slot. Its links lie between.
    pub floor: usize,
    /// The stack up to the end of what it reserves.
    pub limit: usize,
    /// Its height p.
    pub height: usize,
    /// The values of its highest slots, lowest first: all of them, unless they are many.
    pub slots: Vec<String>,
    /// The names of those slots, in JVM code. They are empty where there is none.
    pub names: Vec<String>,
    /// Its caller, in [`RunScene::frames`]. A sample of a deep stack has only the top frames.
    pub below: Option<usize>,
}

/// An object or an array.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct HeapObject {
    /// How a reference to it is written: `#3`.
    pub address: String,
    /// Its type.
    pub name: String,
    /// Its size.
    pub bytes: usize,
    /// Whether it is part of an argument.
    pub given: bool,
    /// The first step at which it exists.
    pub made: usize,
    /// The first step at which it is disposed.
    pub disposed: Option<usize>,
}

/// The machine after one step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct RunStep {
    /// The instructions executed so far.
    pub time: u32,
    /// The running call, in [`RunScene::frames`].
    pub frame: Option<usize>,
    /// The slot of that frame that was just written.
    pub written: Option<usize>,
    /// The live calls.
    pub depth: usize,
    /// The stack that they reserve.
    pub stack: usize,
    /// The objects given or made so far.
    pub objects: usize,
    /// How much of the resource is in use.
    pub used: i64,
    /// The most that was in use since the step before. It differs only where steps are left out.
    pub high: i64,
    /// What the run has been measured to need so far.
    pub measured: i64,
}

pub(super) fn record(subject: &Subject, arguments: &Arguments) -> (Vec<Step>, RunScene) {
    let stack_size = subject.request.stack_size;
    let defaults = subject.machine();
    let options = Options { fuel: FUEL, stack_size: stack_size.unwrap_or(usize::MAX), ..defaults };
    let shown = arguments.names.iter().zip(&arguments.values);
    let mut scene = RunScene {
        arguments: shown
            .map(|(name, value)| RunArgument { name: name.clone(), value: value.to_string() })
            .collect(),
        resource: subject.resource.name(subject.program),
        stack_unit: subject.program.vm().stack_unit(),
        slot_size: subject.program.vm().slot_size(),
        stack_size,
        first_slot: subject.program.slot_number(1),
        ..RunScene::default()
    };
    let (inputs, machine) = match subject.start(&arguments.values, options) {
        Ok(started) => started,
        Err(error) => {
            scene.outcome = error.to_string();
            let step = Step::new(Stage::Run, "rejected", error.to_string());
            return (vec![step.at(subject.method.name_span)], scene);
        }
    };
    scene.stack_size = stack_size.map(|_| machine.stack_size());
    scene.predicted = subject.predict(&inputs).map(|it| it.to_string());

    let (length, peak) = survey(subject, machine.clone());
    scene.sampled = length > MOST_STEPS;
    let stride = length / SAMPLES + 1;
    let is_shown = |index: usize| {
        length <= MOST_STEPS
            || index < SAMPLES
            || index.is_multiple_of(stride)
            || [peak, length - 1].contains(&index)
    };
    let mut recorder = Recorder::start(subject, machine, scene);
    (0..length).for_each(|index| recorder.advance(is_shown(index)));
    recorder.finish()
}

/// The steps before the one that ends the run, and which of them last raised the measure.
fn survey(subject: &Subject, mut machine: Machine) -> (usize, usize) {
    let (mut length, mut peak, mut highest) = (0, 0, i64::MIN);
    loop {
        recorder::skip_markers(subject, &mut machine);
        if machine.step().is_some() {
            return (length, peak);
        }
        let measured = subject.resource.measured(machine.usage());
        if measured > highest {
            (peak, highest) = (length, measured);
        }
        length += 1;
    }
}

impl RunScene {
    /// Notes how the run ended, and gives the last step's kind and sentence.
    fn end(&mut self, subject: &Subject, machine: &Machine) -> Step {
        let outcome = machine.outcome().expect("the run is over");
        let usage = machine.usage();
        let verdict = sentences::verdict(subject, usage, self.predicted.as_deref());
        self.wrapped = usage.has_wrapped;
        let (kind, ending, sentence) = match outcome {
            Outcome::Returned(_) => (
                "end",
                RunEnding::Returned,
                format!("The run {}, {verdict}.", sentences::outcome(subject, outcome)),
            ),
            Outcome::OutOfFuel(_) => {
                let after = count(usage.steps, "instruction");
                let sentence = format!(
                    "After {after} the run has not ended, and is {outcome}: it might go on for ever."
                );
                ("cut", RunEnding::Cut, sentence)
            }
            Outcome::Overflow { needed } => {
                let (needed, room) =
                    (grouped(&needed.to_string()), count(machine.stack_size(), self.stack_unit));
                let sentence = format!(
                    "Overflow: this call’s frame would reach up to {needed}, but the stack has only {room}."
                );
                ("overflow", RunEnding::Overflow, sentence)
            }
            Outcome::Fault { fault, .. } => (
                "fault",
                RunEnding::Fault,
                format!("The run stops with a fault: this instruction {fault}."),
            ),
            Outcome::Threw { class, .. } => {
                let class = code(simple(class));
                let sentence = match subject.resource {
                    resource if resource.needs_return() => {
                        format!("Nothing catches the {class}, so the run ends.")
                    }
                    _ => format!("Nothing caught the {class}, so the run ended, {verdict}."),
                };
                ("threw", RunEnding::Threw, sentence)
            }
            Outcome::Missing { name, .. } => {
                let name = code(name);
                let sentence =
                    format!("The run cannot go on: it needs {name}, which is not loaded.");
                ("missing", RunEnding::Missing, sentence)
            }
        };
        (self.ending, self.outcome) = (ending, sentences::outcome(subject, outcome));
        Step::new(Stage::Run, kind, sentence)
    }
}
