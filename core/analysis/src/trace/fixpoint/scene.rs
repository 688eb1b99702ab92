//! What the page needs to draw a fixpoint on any pair of axes.

use serde::Serialize;

/// The Fixpoint stage.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct FixpointScene {
    /// In the order of their steps.
    pub searches: Vec<Search>,
}

/// The search for one fixpoint, or the working of one statement in the workbench.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Search {
    /// What it is for, in a few words of plain text.
    pub title: String,
    /// The offset of its first step.
    pub first: usize,
    /// The settings in force, where any apply.
    pub settings: Option<SearchSettings>,
    /// The relations that are solved together.
    pub relations: Vec<SearchRelation>,
    /// One for each step.
    pub moves: Vec<SearchMove>,
}

/// The numbers that steer a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct SearchSettings {
    /// How many times a disjunct may grow before it is widened.
    pub delay: usize,
    /// The most disjuncts that a relation may keep.
    pub disjuncts: usize,
}

/// A relation, with every disjunct that it has at any time.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct SearchRelation {
    /// `rec(n, r)`.
    pub head: String,
    /// `n` and `r`.
    pub variables: Vec<String>,
    /// The disjuncts of its definition.
    pub clauses: Vec<String>,
    /// The pairs of variables that can be axes, the most telling first. A relation with fewer than
    /// two variables is padded with others that are always 0.
    pub planes: Vec<(usize, usize)>,
    /// What a [`Disjunct`] refers to.
    pub shapes: Vec<Shape>,
}

/// A conjunction of constraints.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Shape {
    /// What `∧` separates. `true` has none.
    pub phrases: Vec<Phrase>,
    /// Its projection on each plane, unless that took too much work or its numbers are huge.
    pub shadows: Vec<Option<Shadow>>,
}

/// A constraint, or two bounds on one expression.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Phrase {
    /// `0 < n ≤ 2`.
    pub text: String,
    /// The same in numbers, unless they are huge.
    pub rows: Vec<ConstraintRow>,
}

/// `coefficients · variables + constant` is at least 0, or else a multiple of the modulus.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct ConstraintRow {
    /// One for each variable.
    pub coefficients: Vec<f64>,
    /// The constant.
    pub constant: f64,
    /// For a congruence.
    pub modulus: Option<f64>,
}

/// The projection of a [`Shape`] on a plane.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Shadow {
    /// The outline as a formula.
    pub text: String,
    /// One conjunction around the projection.
    pub outline: Vec<ConstraintRow>,
    /// The exact projection as a union, where the outline has further integer points.
    pub pieces: Option<Vec<Vec<ConstraintRow>>>,
}

/// One relation after one step.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct SearchMove {
    /// What was done.
    pub kind: MoveKind,
    /// The relation's index.
    pub relation: usize,
    /// `rec₃`, `hull`.
    pub label: String,
    /// The relation's value now, or what the step concludes.
    pub text: String,
    /// The relation's value now.
    pub disjuncts: Vec<Disjunct>,
    /// For each plane, the bounds that widening dropped from the picture or narrowing added to it.
    pub cuts: Vec<Vec<Cut>>,
    /// The planes on which the points that it adds fall on others, and so cannot be seen.
    pub hidden: Vec<usize>,
    /// Why an iterate has one of its new points.
    pub derivation: Option<Derivation>,
}

/// What a step does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum MoveKind {
    /// A set that the user wrote.
    Given,
    /// `rec₀ = false`.
    Start,
    /// The definition applied once more.
    Iterate,
    /// Related disjuncts joined.
    Hull,
    /// The constraints that moved dropped.
    Widen,
    /// The iterate that adds nothing.
    Last,
    /// That iterate lies inside the one before.
    Check,
    /// The fixpoint cut back.
    Narrow,
    /// The search gives up.
    Stop,
}

/// A convex part of a relation's value.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Disjunct {
    /// An index into the relation's shapes.
    pub shape: usize,
    /// The disjuncts of this relation's previous move that it keeps, joins or widens.
    pub sources: Vec<usize>,
    /// Whether this move made it.
    pub changed: bool,
    /// Whether a hull or a widening had a part in it.
    pub joined: bool,
    /// Whether it may have points that the definition never gives.
    pub guessed: bool,
    /// The constraints that this move's widening dropped from it.
    pub dropped: Vec<Phrase>,
}

/// A bound that a move dropped or added.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Cut {
    /// The index of the disjunct that it bounded, or now bounds.
    pub disjunct: usize,
    /// The bound.
    pub bound: Phrase,
    /// Where a dropped bound stood one round earlier.
    pub was: Option<Phrase>,
}

/// One use of a clause, as in "`rec(0, 1)`, so `rec(1, 3)`".
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Derivation {
    /// The clause's index.
    pub clause: usize,
    /// For each of its calls, the relation and the point.
    pub from: Vec<(usize, Vec<f64>)>,
    /// The new point.
    pub to: Vec<f64>,
}
