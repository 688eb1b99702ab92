//! The States stage: the abstract state Δ, instruction by instruction.
//!
//! The analysis keeps Δ as a list of paths, each with a term in every slot. A path is drawn as a
//! frame of its own, and written as the papers' conjunction `π′₁ = … ∧ π′₂ = …`.

mod columns;
mod formula;
mod heap;
mod instructions;
mod jumps;
mod jvm;
mod recorder;
mod recording;
mod rules;
mod sentences;

use serde::Serialize;

use super::frames::{FrameFlow, FrameShape, FrameSlot};
use super::rule::Rule;
use crate::report::Span;
pub(super) use recorder::record;

/// One method's abstract states.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct StateScene {
    /// The frame's parts.
    pub shape: FrameShape,
    /// The most conditions that any column has.
    pub conditions: usize,
    /// Whether columns follow the heap.
    pub counts_heap: bool,
    /// One for each step.
    pub steps: Vec<StateStep>,
}

/// The state after one step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct StateStep {
    /// The first few paths, from left to right.
    pub columns: Vec<StateColumn>,
    /// How many more there are.
    pub more: usize,
    /// What the slots that have a name are called here.
    pub names: Vec<(usize, String)>,
    /// What the step moved.
    pub flow: FrameFlow,
    /// Δ before the step, unless it starts afresh.
    pub before: Option<StateFormula>,
    /// Δ after it.
    pub after: StateFormula,
    /// The papers' rule, if they have one.
    pub rule: Option<Rule>,
    /// What that rule gives, before anything is simplified.
    pub unsimplified: Option<String>,
    /// Titles and formulae of what else the step arrives at.
    pub results: Vec<(String, String)>,
}

/// One path, drawn as a frame.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct StateColumn {
    /// The same for as long as the path is followed.
    pub key: usize,
    /// The key of the path that it split from.
    pub parent: Option<usize>,
    /// Where it is going, at a branch.
    pub label: &'static str,
    /// Whether it belongs to the other branch.
    pub waiting: bool,
    /// What is known on it, besides its slots.
    pub conditions: Vec<String>,
    /// Its slots, each with a term or else, in backticks, just a type.
    pub slots: Vec<FrameSlot>,
    /// What it has used of the heap.
    pub heap: Option<HeapMark>,
}

/// The two columns of the table in Chin et al. §2.1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct HeapMark {
    /// Allocated minus disposed, since the method or the round of a loop began.
    pub usage: String,
    /// The highest that this has been.
    pub peak: String,
}

/// Δ as `shared ∧ (case ∨ case ∨ …)`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct StateFormula {
    /// All of it on one line.
    pub text: String,
    /// What holds on every path.
    pub shared: Vec<StateConjunct>,
    /// The rest of each of the first few paths. Empty if there is only one.
    pub cases: Vec<Vec<StateConjunct>>,
    /// How many more paths there are.
    pub more: usize,
}

/// One conjunct of Δ.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct StateConjunct {
    /// The formula.
    pub text: String,
    /// The slot whose value it gives.
    pub slot: Option<usize>,
    /// The text that put that value there.
    pub span: Option<Span>,
    /// Whether the step adds it, or takes it away.
    pub changed: bool,
}
