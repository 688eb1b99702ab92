//! What the Cost stage draws.

use serde::Serialize;

use crate::report::Span;

/// The scene of the Cost stage.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CostScene {
    /// One for each step of the stage.
    pub steps: Vec<CostStep>,
    /// The evaluation trees that the steps show.
    pub trees: Vec<CostTree>,
}

/// One step's picture, and what stands beside it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CostStep {
    /// The index of its tree.
    pub tree: usize,
    /// Its formulae, under headings.
    pub parts: Vec<CostPart>,
}

/// Formulae under a heading.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CostPart {
    /// The heading.
    pub title: &'static str,
    /// The formulae.
    pub rows: Vec<CostRow>,
    /// How many more there are than are listed.
    pub omitted: usize,
}

/// A formula, and when it holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CostRow {
    /// The formula.
    pub text: String,
    /// Its condition, which is empty if there is none.
    pub guard: String,
    /// A few words on it, or none.
    pub note: &'static str,
    /// The equation that it comes from.
    pub span: Option<Span>,
}

/// One case of a closed form.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CostCase {
    /// The bound, if one was found.
    pub cost: Option<String>,
    /// Its inputs. It is empty if the case is the only one.
    pub guard: String,
}

/// One evaluation on a small input, chosen to be costly.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CostTree {
    /// The calls, each after its caller and its elder siblings.
    pub nodes: Vec<CostNode>,
    /// What the calls of each level cost together.
    pub levels: Vec<String>,
    /// What they all cost.
    pub total: String,
    /// The upper bound at the root's arguments.
    pub bound: Option<String>,
}

/// One call of an evaluation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CostNode {
    /// The index of its caller.
    pub parent: Option<usize>,
    /// The relation's name.
    pub name: String,
    /// The values of its inputs, as `3, 0`.
    pub arguments: String,
    /// What its equation costs, without the calls. There is none if no equation applied.
    pub cost: Option<String>,
    /// The values of the ranking functions here.
    pub rank: Option<String>,
    /// Whether it is a call of the root's relation.
    pub is_own: bool,
    /// Whether it makes calls that the picture has no room for.
    pub is_cut: bool,
    /// The equation that applied.
    pub span: Option<Span>,
}
