//! The course of a fixpoint computation, kept as a value.

use highwater_presburger::{Conjunct, Set};

/// Sets that contain a system's relations, and how they were found.
#[derive(Clone, Debug)]
pub struct Fixpoint {
    /// One for each relation. They are `true` unless the iteration converged.
    pub sets: Vec<Set>,
    /// Why the iteration ended.
    pub stop: Stop,
    /// Every move, if [`Settings::record`](super::Settings::record) asked for them.
    pub history: Vec<Snapshot>,
}

/// Why an iteration ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// `recᵢ₊₁ ⇒ recᵢ`, and the checker agrees.
    Converged,
    /// The iterates were still growing after the last round allowed.
    Diverged,
    /// The budget ran out.
    Exhausted,
}

/// One relation after one move.
#[derive(Clone, Debug)]
pub struct Snapshot {
    /// What was done.
    pub by: Move,
    /// The `i` of `recᵢ`.
    pub round: usize,
    /// The relation's index in its system.
    pub relation: usize,
    /// The relation's value now.
    pub disjuncts: Vec<Conjunct>,
    /// For each disjunct, those of this relation's previous snapshot that it keeps, joins or
    /// widens. A new disjunct has none.
    pub sources: Vec<Vec<usize>>,
}

/// The moves of Chin et al. §2.4, and narrowing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// `rec₀ = false`.
    Start,
    /// The definition applied once more.
    Iterate,
    /// `=ₕ`: related disjuncts joined.
    Hull,
    /// `=w`: the constraints that moved dropped.
    Widen,
    /// The last iterate lies inside the one before, which is shown again as the fixpoint.
    Check,
    /// The fixpoint cut back to what the definition makes of it.
    Narrow,
}
