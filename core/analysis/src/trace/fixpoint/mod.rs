//! The Fixpoint stage: each iterate, hull and widening as a step, and as shapes on a grid.
//!
//! A [`History`] is a fixpoint with its history. It is told as a [`Course`] of moves, each with a
//! sentence, and [`present`] projects that on every pair of axes. The workbench builds courses of
//! its own, for a single hull or widening.

mod course;
mod definition;
mod draw;
mod history;
mod program;
mod scene;
#[cfg(test)]
mod tests;
pub(crate) mod words;

use highwater_presburger::Budget;

use super::{Stage, Step};
use crate::Resource;
use crate::explain::Explanation;
pub(crate) use course::{Course, Heading};
pub(super) use definition::show as clause_text;
pub(crate) use history::History;
pub use scene::{
    ConstraintRow, Cut, Derivation, Disjunct, FixpointScene, MoveKind, Phrase, Search, SearchMove,
    SearchRelation, SearchSettings, Shadow, Shape,
};

/// The work allowed for telling and drawing. What it does not cover is left out of the picture.
pub(crate) const DRAWING: u64 = 5_000_000;

/// The fixpoints behind a method's bound.
pub(super) fn record(explanation: &Explanation, resource: Resource) -> (Vec<Step>, FixpointScene) {
    let budget = &Budget::new(DRAWING);
    present(&program::courses(explanation, resource, budget), budget)
}

/// The steps of the courses, one after another, and their pictures.
pub(crate) fn present(courses: &[Course], budget: &Budget) -> (Vec<Step>, FixpointScene) {
    let (mut steps, mut searches) = (Vec::new(), Vec::new());
    for course in courses {
        searches.push(draw::draw(course, steps.len(), budget));
        steps.extend(course.turns.iter().map(|turn| Step {
            span: course.relations[turn.relation].span,
            ..Step::new(Stage::Fixpoint, word_for(turn.kind), turn.sentence.clone())
        }));
    }
    (steps, FixpointScene { searches })
}

fn word_for(kind: MoveKind) -> &'static str {
    match kind {
        MoveKind::Given => "given",
        MoveKind::Start => "start",
        MoveKind::Iterate | MoveKind::Last => "iterate",
        MoveKind::Hull => "hull",
        MoveKind::Widen => "widen",
        MoveKind::Check => "check",
        MoveKind::Narrow => "narrow",
        MoveKind::Stop => "stop",
    }
}
