//! Every step of one method's analysis, and of a run, as plain values for the page to draw.
//!
//! [`Trace::steps`] is the timeline. What a stage's picture needs is in that stage's *scene*, where
//! [`Step::offset`] finds the part that belongs to a step.

mod calls;
pub mod fixpoint;
mod frames;
mod meter;
mod rule;
mod run;
mod step;
mod walk;
mod words;

use highwater_program::machine::Machine;
use highwater_program::{Method, MethodId, Program};
use num_bigint::BigInt;
use serde::Serialize;

use crate::Request;
use crate::report::Span;
pub use calls::{CallArrow, CallFocus, CallGroup, CallNode, CallScene};
pub use frames::{FrameFlow, FrameScene, FrameShape, FrameSlot, FrameStep};
use meter::Meter;
pub use rule::Rule;
use run::arguments::Arguments;
pub use run::{HeapObject, RunArgument, RunEnding, RunFrame, RunScene, RunStep};
pub use step::{Stage, Step};

/// The record of one method's analysis. It is empty if the program has errors.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Trace {
    /// The steps of all the stages, in the order of [`Stage`].
    pub steps: Vec<Step>,
    /// What is known after each of the method's instructions, in the order of the text.
    pub lines: Vec<Line>,
    /// The scene of the Calls stage.
    pub calls: CallScene,
    /// The scene of the Frames stage.
    pub frames: FrameScene,
    /// The scene of the Fixpoint stage.
    pub fixpoint: fixpoint::FixpointScene,
    /// The scene of the Run stage.
    pub run: RunScene,
}

/// What the editor shows beside an instruction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Line {
    /// The instruction.
    pub span: Span,
    /// The height of the frame after it.
    pub p: usize,
    /// Γ after it, with the top first.
    pub gamma: String,
    /// Δ after it.
    pub delta: String,
}

/// The method that a trace is about.
struct Subject<'a> {
    request: &'a Request,
    program: &'a Program,
    id: MethodId,
    method: &'a Method,
    /// Its parameters' names, as the reader wants them shown.
    parameters: Vec<String>,
    resource: Meter,
}

impl Subject<'_> {
    /// The bound for the arguments that a machine was started on.
    fn predict(&self, _arguments: &[BigInt], _machine: &Machine) -> Option<BigInt> {
        None
    }
}

/// Analyses the method that is asked for, runs it, and records every step.
pub fn trace(request: &Request) -> Trace {
    let mut trace = Trace::default();
    let Some(program) = highwater_program::read(&request.text).program else { return trace };
    let program = &if request.tail_calls { program.with_tail_calls() } else { program };
    let named = request.method.as_ref().and_then(|name| program.method_named(name));
    let Some(id) = named.or(program.methods().last().map(|(id, _)| id)) else { return trace };
    let method = &program[id];
    let parameters = method.parameters.iter().map(|parameter| match request.pi_names {
        true => format!("π{}", words::subscript(parameter.slot)),
        false => parameter.name.clone(),
    });
    let (parameters, resource) = (parameters.collect(), Meter::new(program, &request.resource));
    let subject = &Subject { request, program, id, method, parameters, resource };

    trace.calls = trace.add(calls::record(subject));
    trace.frames = trace.add(frames::record(subject));
    let steps = trace.steps.iter().filter(|step| step.stage == Stage::Frames);
    let lines = steps.zip(&trace.frames.steps).filter_map(|(step, frame)| {
        Some(Line {
            span: step.span?,
            p: frame.p,
            gamma: frame.gamma.clone(),
            delta: String::new(),
        })
    });
    trace.lines = lines.collect();
    trace.run = trace.add(run::record(subject, &Arguments::choose(subject)));
    trace
}

impl Trace {
    /// Puts a stage's steps on the timeline, and passes its scene on.
    pub(crate) fn add<Scene>(&mut self, (steps, scene): (Vec<Step>, Scene)) -> Scene {
        self.steps.extend(step::numbered(steps));
        scene
    }
}
