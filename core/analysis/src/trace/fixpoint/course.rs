//! The moves of one search, each with what it changed, still in the solver's terms.

use highwater_presburger::{Budget, Conjunct, Constraint, Extremum, Outcome, Set, Var};

use super::scene::{Derivation, MoveKind, SearchSettings};
use crate::report::Span;

/// A search before it is drawn.
pub(crate) struct Course {
    pub(super) title: String,
    pub(super) settings: Option<SearchSettings>,
    pub(super) relations: Vec<Heading>,
    pub(super) turns: Vec<Turn>,
    /// Whether any move so far took in points that the definition had not given.
    pub(super) has_guessed: bool,
}

/// How a relation is written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heading {
    /// Empty for a set that has no name.
    pub(crate) name: String,
    pub(crate) variables: Vec<String>,
    pub(crate) span: Option<Span>,
    pub(crate) clauses: Vec<String>,
}

/// One relation after one move.
pub(crate) struct Turn {
    pub(super) kind: MoveKind,
    pub(super) relation: usize,
    pub(super) label: String,
    pub(super) text: String,
    pub(super) parts: Vec<Part>,
    pub(super) derivation: Option<Derivation>,
    pub(crate) sentence: String,
}

/// A disjunct, and where it came from.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) shape: Conjunct,
    pub(super) sources: Vec<usize>,
    /// The shapes of its sources.
    pub(super) from: Vec<Conjunct>,
    /// What it consisted of when the last round ended.
    pub(super) before: Vec<Conjunct>,
    pub(super) changed: bool,
    pub(super) joined: bool,
    pub(super) guessed: bool,
}

impl Heading {
    pub(crate) fn names(&self) -> impl Fn(Var) -> String + '_ {
        |variable| self.variables[variable.0 as usize].clone()
    }

    /// `rec(n, r)`, or `rec(1, 3)`.
    pub(crate) fn applied(&self, arguments: &[String]) -> String {
        format!("{}({})", self.name, arguments.join(", "))
    }
}

impl Part {
    /// The constraints that its sources had and it has not.
    pub(super) fn dropped(&self, budget: &Budget) -> Vec<Constraint> {
        let sources = self.from.iter().filter(|_| self.changed);
        sources.flat_map(|old| lost(old, &self.shape, budget).unwrap_or_default()).collect()
    }
}

impl Course {
    pub(crate) fn new(title: String, relations: Vec<Heading>) -> Self {
        Self { title, settings: None, relations, turns: Vec::new(), has_guessed: false }
    }

    /// Whether every point that it ends with follows from the definitions.
    pub(crate) fn is_exact(&self) -> bool {
        !self.has_guessed
    }

    /// The last move of a relation.
    pub(super) fn latest(&self, relation: usize) -> Option<&Turn> {
        self.turns.iter().rfind(|turn| turn.relation == relation)
    }

    /// Adds a move. Each disjunct comes with its sources in the relation's previous move. A hull,
    /// a widening and a narrowing get their sentence here, and the caller words the others.
    pub(crate) fn push(
        &mut self,
        kind: MoveKind,
        relation: usize,
        label: impl Into<String>,
        disjuncts: impl IntoIterator<Item = (Conjunct, Vec<usize>)>,
        budget: &Budget,
    ) -> &mut Turn {
        let part = |(shape, sources)| self.part(kind, relation, shape, sources, budget);
        let parts: Vec<Part> = disjuncts.into_iter().map(part).collect();
        self.has_guessed |= parts.iter().any(|part| part.guessed);
        let heading = &self.relations[relation];
        let value: Set = parts.iter().map(|part| part.shape.clone()).collect();
        let text = value.show(&heading.names());
        let sentence = super::words::approximation(kind, &parts, heading, budget);
        let label = label.into();
        self.turns.push(Turn { kind, relation, label, text, parts, derivation: None, sentence });
        self.turns.last_mut().expect("it was just added")
    }

    fn part(
        &self,
        kind: MoveKind,
        relation: usize,
        shape: Conjunct,
        sources: Vec<usize>,
        budget: &Budget,
    ) -> Part {
        if kind == MoveKind::Check {
            // The fixpoint is shown again, and is what it was before the last iterate.
            let earlier = self.turns.iter().filter(|turn| turn.relation == relation);
            let mut parts = earlier.rev().skip(1).take(1).flat_map(|turn| &turn.parts);
            if let Some(same) = parts.find(|part| part.shape == shape) {
                return Part { sources, changed: false, ..same.clone() };
            }
        }
        let previous = self.latest(relation).map_or(&[][..], |turn| &turn.parts);
        let parents = || sources.iter().filter_map(|&source| previous.get(source));
        let from: Vec<Conjunct> = parents().map(|parent| parent.shape.clone()).collect();
        let changed = from != [shape.clone()];
        let approximates = changed && matches!(kind, MoveKind::Hull | MoveKind::Widen);
        let before = match kind {
            MoveKind::Given | MoveKind::Iterate => from.clone(),
            _ => parents().flat_map(|parent| parent.before.clone()).collect(),
        };
        let adds_points = || {
            let union: Set = from.iter().cloned().collect();
            Set::from(shape.clone()).is_subset(&union, budget) != Ok(true)
        };
        let guessed = parents().any(|parent| parent.guessed)
            || (from.is_empty() && self.has_guessed)
            || (approximates && adds_points());
        let joined = approximates || parents().any(|parent| parent.joined);
        Part { shape, sources, from, before, changed, joined, guessed }
    }
}

/// The constraints of one conjunct that do not hold all over another.
pub(super) fn lost(old: &Conjunct, new: &Conjunct, budget: &Budget) -> Outcome<Vec<Constraint>> {
    let mut lost = Vec::new();
    for constraint in old.constraints() {
        if !new.implies(constraint, budget)? {
            lost.push(constraint.clone());
        }
    }
    Ok(lost)
}

/// The same bound, pushed in until it touches the shapes of the round before.
pub(super) fn earlier(
    bound: &Constraint,
    before: &[Conjunct],
    budget: &Budget,
) -> Option<Constraint> {
    let Constraint::NonNegative(slack) = bound else { return None };
    let most = before.iter().map(|shape| shape.maximum(&-slack, budget));
    match most.collect::<Outcome<Vec<_>>>().ok()?.into_iter().max()? {
        Extremum::At(most) if most.is_negative() => Some(Constraint::NonNegative(slack + most)),
        _ => None,
    }
}
