//! Every step of one method's analysis, and of a run, as plain values for the page to draw.
//!
//! [`Trace::steps`] is the timeline. What a stage's picture needs is in that stage's *scene*, where
//! [`Step::offset`] finds the part that belongs to a step.

mod step;

use serde::Serialize;

use crate::Request;
use crate::report::Span;
pub use step::{Stage, Step};

/// The record of one method's analysis. It is empty if the program has errors.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Trace {
    /// The steps of all the stages, in the order of [`Stage`].
    pub steps: Vec<Step>,
    /// What is known after each of the method's instructions, in the order of the text.
    pub lines: Vec<Line>,
}

/// What the editor shows beside an instruction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Line {
    /// The instruction.
    pub span: Span,
    /// The height of the frame before it, with which the papers annotate it.
    pub p: usize,
    /// Γ after it, with the top first.
    pub gamma: String,
    /// Δ after it.
    pub delta: String,
}

/// Analyses the method that is asked for, runs it, and records every step.
pub fn trace(request: &Request) -> Trace {
    let mut trace = Trace::default();
    let Some(program) = highwater_program::read(&request.text).program else { return trace };
    let named = request.method.as_ref().and_then(|name| program.method_named(name));
    let Some(id) = named.or(program.methods().last().map(|(id, _)| id)) else { return trace };
    let method = &program[id];
    let sentence = format!("A frame of `{}` takes {} words.", method.name, method.frame_bound());
    trace.steps.extend(step::numbered(vec![
        Step::new(Stage::Frames, "method", sentence).at(method.name_span),
    ]));
    trace
}
