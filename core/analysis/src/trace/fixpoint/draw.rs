//! Projects a course on each pair of axes, and turns its constraints into numbers.

use std::cmp::Reverse;

use highwater_presburger::{Budget, Conjunct, Constraint, Linear, Outcome, Set, Var};

use super::course::{Course, Heading, Part, Turn, earlier, lost};
use super::scene::{
    ConstraintRow, Cut, Derivation, Disjunct, MoveKind, Phrase, Search, SearchMove, SearchRelation,
    Shadow, Shape,
};

/// At most so many of a relation's variables can be axes.
const AXES: usize = 7;
/// Among so many constraints, the two that make up a phrase such as `0 ≤ i < n` are looked for.
const CHAINED: usize = 16;
/// The work allowed for one projection, so that a hard one leaves enough for the others.
const PROJECTION: u64 = 50_000;

/// The page draws in floating point, which is exact enough up to here.
const LARGEST: f64 = 1e12;

/// Draws a course whose first step has the given offset.
pub(super) fn draw(course: &Course, first: usize, budget: &Budget) -> Search {
    let easel = |(relation, heading)| {
        let turns: Vec<&Turn> = course.turns.iter().filter(|t| t.relation == relation).collect();
        Easel::new(heading, &turns, budget)
    };
    let easels: Vec<Easel> = course.relations.iter().enumerate().map(easel).collect();
    Search {
        title: course.title.clone(),
        first,
        settings: course.settings,
        relations: easels.iter().map(Easel::relation).collect(),
        moves: course.turns.iter().map(|turn| easels[turn.relation].turn(turn, budget)).collect(),
    }
}

/// One relation's shapes, and their projections.
struct Easel<'a> {
    heading: &'a Heading,
    shapes: Vec<&'a Conjunct>,
    planes: Vec<Plane<'a>>,
}

struct Plane<'a> {
    axes: (usize, usize),
    /// For each shape its outline, and its exact projection where that is less.
    shadows: Vec<Option<(Conjunct, Option<Set>)>>,
    /// The iterates and widenings that add nothing to this projection.
    hides: Vec<&'a Turn>,
}

impl<'a> Easel<'a> {
    fn new(heading: &'a Heading, turns: &[&'a Turn], budget: &Budget) -> Self {
        let mut shapes: Vec<&Conjunct> =
            turns.iter().flat_map(|turn| &turn.parts).map(|part| &part.shape).collect();
        shapes.sort_unstable();
        shapes.dedup();
        let arity = heading.variables.len();
        let plane = |axes| {
            let project = |shape| {
                let shadow = budget.within(PROJECTION, |work| project(shape, axes, work)).ok();
                shadow.filter(|(outline, _)| is_drawable(outline))
            };
            let shadows: Vec<_> = shapes.iter().copied().map(project).collect();
            let picture = |turn: &Turn| -> Option<Set> {
                let shadow =
                    |part: &Part| shadows[shapes.binary_search(&&part.shape).ok()?].as_ref();
                turn.parts.iter().map(|part| Some(shadow(part)?.0.clone())).collect()
            };
            let is_hidden = |pair: &&[&Turn]| {
                matches!(pair[1].kind, MoveKind::Iterate | MoveKind::Widen)
                    && picture(pair[1]).zip(picture(pair[0])).is_some_and(|(new, old)| {
                        budget.within(PROJECTION, |work| new.is_subset(&old, work)) == Ok(true)
                    })
            };
            let hides = turns.windows(2).filter(is_hidden).map(|pair| pair[1]).collect();
            Plane { axes, shadows, hides }
        };
        let mut planes: Vec<Plane> = pairs(arity, &shapes).into_iter().map(plane).collect();
        let widened = turns.iter().filter(|turn| turn.kind == MoveKind::Widen);
        let dropped = widened.flat_map(|turn| &turn.parts).flat_map(|part| part.dropped(budget));
        let dropped: Vec<Constraint> = dropped.collect();
        planes.sort_by_cached_key(|plane| Reverse(plane.interest(&dropped)));
        Self { heading, shapes, planes }
    }

    fn index(&self, shape: &Conjunct) -> usize {
        self.shapes.partition_point(|other| *other < shape)
    }

    fn relation(&self) -> SearchRelation {
        let Heading { name, variables, clauses, .. } = self.heading;
        let shape = |(index, shape): (usize, &&Conjunct)| Shape {
            phrases: self.phrases(shape),
            shadows: self.planes.iter().map(|plane| self.shadow(plane, index)).collect(),
        };
        SearchRelation {
            head: if name.is_empty() { String::new() } else { self.heading.applied(variables) },
            variables: variables.clone(),
            clauses: clauses.clone(),
            planes: self.planes.iter().map(|plane| plane.axes).collect(),
            shapes: self.shapes.iter().enumerate().map(shape).collect(),
        }
    }

    fn shadow(&self, plane: &Plane, shape: usize) -> Option<Shadow> {
        let (outline, exact) = plane.shadows[shape].as_ref()?;
        let padding = self.heading.variables.len()..2;
        let flat = outline.and(&padding.map(|at| Constraint::eq(Var(at as u32), 0)).collect());
        let pieces = |exact: &Set| exact.conjuncts().iter().map(|c| self.rows(c)).collect();
        Some(Shadow {
            text: outline.show(&self.heading.names()),
            outline: self.rows(&flat),
            pieces: exact.as_ref().map(pieces),
        })
    }

    fn turn(&self, turn: &Turn, budget: &Budget) -> SearchMove {
        let disjunct = |part: &Part| {
            let dropped = (turn.kind == MoveKind::Widen).then(|| part.dropped(budget));
            let dropped = dropped.into_iter().flatten();
            Disjunct {
                shape: self.index(&part.shape),
                sources: part.sources.clone(),
                changed: part.changed,
                joined: part.joined,
                guessed: part.guessed,
                dropped: dropped.map(|constraint| self.phrase(&constraint.into())).collect(),
            }
        };
        let cuts = |plane| {
            let changed = turn.parts.iter().enumerate().filter(|(_, part)| part.changed);
            changed.filter_map(|part| self.cuts(turn.kind, part, plane, budget)).flatten().collect()
        };
        SearchMove {
            kind: turn.kind,
            relation: turn.relation,
            label: turn.label.clone(),
            text: turn.text.clone(),
            disjuncts: turn.parts.iter().map(disjunct).collect(),
            cuts: self.planes.iter().map(cuts).collect(),
            hidden: (0..self.planes.len())
                .filter(|&at| self.planes[at].hides.iter().any(|one| std::ptr::eq(*one, turn)))
                .collect(),
            derivation: turn.derivation.clone().filter(|Derivation { from, to, .. }| {
                from.iter().flat_map(|(_, point)| point).chain(to).all(|x| x.abs() <= LARGEST)
            }),
        }
    }

    fn cuts(
        &self,
        kind: MoveKind,
        (disjunct, part): (usize, &Part),
        plane: &Plane,
        budget: &Budget,
    ) -> Option<Vec<Cut>> {
        let outline = |shape| plane.shadows[self.index(shape)].as_ref().map(|shadow| &shadow.0);
        let (old, new) = (outline(part.from.first()?)?, outline(&part.shape)?);
        let (bounds, before) = match kind {
            MoveKind::Widen => (lost(old, new, budget).ok()?, &part.before[..]),
            MoveKind::Narrow => (lost(new, old, budget).ok()?, &[][..]),
            _ => return None,
        };
        let cut = |bound: Constraint| Cut {
            disjunct,
            was: earlier(&bound, before, budget).map(|was| self.phrase(&was.into())),
            bound: self.phrase(&bound.into()),
        };
        Some(
            bounds.into_iter().filter(|c| !matches!(c, Constraint::Divides(..))).map(cut).collect(),
        )
    }

    /// The solver's phrases, each with the one or two constraints that it stands for.
    fn phrases(&self, shape: &Conjunct) -> Vec<Phrase> {
        let (all, names) = (shape.constraints(), self.heading.names());
        let alone = all.iter().cloned().map(Conjunct::from);
        let chained = all.iter().take(CHAINED).enumerate().flat_map(|(at, one)| {
            all[..at].iter().map(|other| Conjunct::from_iter([other.clone(), one.clone()]))
        });
        let mut phrases: Vec<Phrase> = shape
            .phrases(&names)
            .into_iter()
            .map(|text| Phrase { text, rows: Vec::new() })
            .collect();
        for group in alone.chain(chained) {
            if phrases.iter().all(|phrase| !phrase.rows.is_empty()) {
                break;
            }
            let found = self.phrase(&group);
            if let Some(phrase) = phrases.iter_mut().find(|phrase| phrase.text == found.text) {
                *phrase = found;
            }
        }
        phrases
    }

    fn phrase(&self, constraints: &Conjunct) -> Phrase {
        let rows = if is_drawable(constraints) { self.rows(constraints) } else { Vec::new() };
        Phrase { text: constraints.show(&self.heading.names()), rows }
    }

    fn rows(&self, conjunct: &Conjunct) -> Vec<ConstraintRow> {
        let width = self.heading.variables.len().max(2) as u32;
        let row = |e: &Linear, modulus| ConstraintRow {
            coefficients: (0..width).map(|at| e.coefficient(Var(at)).to_f64()).collect(),
            constant: e.constant().to_f64(),
            modulus,
        };
        let rows = conjunct.constraints().iter().flat_map(|constraint| match constraint {
            Constraint::Zero(e) => vec![row(e, None), row(&-e, None)],
            Constraint::NonNegative(e) => vec![row(e, None)],
            Constraint::Divides(modulus, e) => vec![row(e, Some(modulus.to_f64()))],
        });
        rows.collect()
    }
}

impl Plane<'_> {
    /// A plane tells more if it hides fewer moves, if more shapes look different on it, if it has
    /// the lines that widening drops, and if it relates its two variables.
    fn interest(&self, dropped: &[Constraint]) -> impl Ord + use<> {
        let is_axis = |variable: Var| [self.axes.0, self.axes.1].contains(&(variable.0 as usize));
        let lines = dropped.iter().filter(|bound| bound.linear().vars().all(is_axis)).count();
        let mut outlines: Vec<&Conjunct> = self.shadows.iter().flatten().map(|s| &s.0).collect();
        outlines.sort_unstable();
        outlines.dedup();
        let constraints = || outlines.iter().flat_map(|outline| outline.constraints());
        let slanted = constraints().filter(|c| c.linear().vars().len() == 2).count();
        (
            Reverse(self.hides.len()),
            outlines.len(),
            lines,
            slanted,
            constraints().count(),
            self.axes.1,
        )
    }
}

/// The pairs of those variables that most constraints mention.
fn pairs(arity: usize, shapes: &[&Conjunct]) -> Vec<(usize, usize)> {
    let mut axes: Vec<usize> = (0..arity.max(2)).collect();
    axes.sort_by_cached_key(|&at| {
        let constraints = shapes.iter().flat_map(|shape| shape.constraints());
        Reverse(constraints.filter(|c| c.linear().mentions(Var(at as u32))).count())
    });
    axes.truncate(AXES);
    axes.sort_unstable();
    let above = |&x: &usize| axes.iter().filter(move |&&y| x < y).map(move |&y| (x, y));
    axes.iter().flat_map(above).collect()
}

fn project(
    shape: &Conjunct,
    (x, y): (usize, usize),
    budget: &Budget,
) -> Outcome<(Conjunct, Option<Set>)> {
    let is_axis = |variable: Var| [x, y].contains(&(variable.0 as usize));
    if shape.vars().into_iter().all(is_axis) {
        return Ok((shape.clone(), None));
    }
    let exact = shape.project(&is_axis, budget)?.simplify(budget)?;
    let outline = exact.hull(budget)?.unwrap_or_else(Conjunct::contradiction);
    Ok((outline, Some(exact).filter(|exact| exact.conjuncts().len() > 1)))
}

fn is_drawable(shape: &Conjunct) -> bool {
    shape.constraints().iter().all(|constraint| {
        let e = constraint.linear();
        e.terms().map(|(_, k)| k).chain([e.constant()]).all(|k| k.to_f64().abs() <= LARGEST)
    })
}
