//! What the solver hands back: the bounds, and how it came by them, as plain data.

use highwater_presburger::{Conjunct, Set};

use super::check::Obligation;
use super::form::{ClosedForm, Cost};
use super::relations::{Bounds, CostSystem};
use crate::guarded::Unknown;

/// What to find beside the upper bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Lower bounds.
    pub lower: bool,
    /// The height of each evaluation tree.
    pub heights: bool,
}

/// Proved bounds for a system, and how they were found.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    /// For each entry, its bounds within its precondition. Other relations have none here.
    pub bounds: Vec<Bounds>,
    /// For each entry that lacks an upper bound for some input, where and why.
    pub failures: Vec<Option<Unknown>>,
    /// The system after unfolding, with its relevant arguments only. The indices are the same.
    pub unfolded: CostSystem,
    /// The relations that were unfolded into their callers, in order.
    pub removed: Vec<usize>,
    /// One for each relation of `unfolded` that an entry reaches, callees first.
    pub derivations: Vec<Derivation>,
    /// For each relation of `unfolded`, the position that each parameter had before.
    pub parameters: Vec<Vec<usize>>,
}

/// How one relation was bounded. The variables are those of [`Solution::unfolded`].
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    /// The relation's index.
    pub relation: usize,
    /// What holds of its inputs whenever it is called.
    pub context: Conjunct,
    /// Its input-output relation, which is `true` where none was needed.
    pub result: Set,
    /// For each phase, its inputs and its ranking functions, in lexicographic order.
    pub ranking: Vec<(Set, Vec<Cost>)>,
    /// The most recursive calls that one equation makes.
    pub branching: usize,
    /// The most recursive calls on a path down the evaluation tree, if the options ask for it.
    pub height: Option<ClosedForm>,
    /// Whether finished calls were charged by their outputs.
    pub is_amortised: bool,
    /// Its bounds.
    pub bounds: Bounds,
    /// What the checker proved of the upper bound.
    pub obligations: Vec<Obligation>,
    /// Where and why some input of the context has no upper bound.
    pub failure: Option<Unknown>,
}
