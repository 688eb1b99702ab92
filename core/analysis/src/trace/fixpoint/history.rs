//! Tells the history of a fixpoint computation as a course, with a sentence for each move.

use highwater_presburger::{Budget, Conjunct, Int, Linear, Var};
use highwater_recurrence::{Clause, Fixpoint, Move, Settings, Snapshot, Stop, System};

use super::course::{Course, Heading};
use super::definition;
use super::scene::{Derivation, MoveKind, SearchSettings};
use super::words::{count, quoted, signed};
use crate::trace::words::subscript;

/// A fixpoint that was computed with its history recorded, and how to speak of it.
pub(crate) struct History<'a> {
    pub(crate) title: String,
    /// One for each relation. Their clauses are filled in from the system.
    pub(crate) headings: Vec<Heading>,
    /// For each relation, a clause of prose on what it says, if that is known.
    pub(crate) meanings: Vec<String>,
    /// What the fixpoint is good for, as the end of a sentence.
    pub(crate) moral: &'static str,
    pub(crate) system: &'a System,
    pub(crate) settings: Settings,
    pub(crate) fixpoint: &'a Fixpoint,
}

/// A point of a relation.
type Fact = (usize, Vec<Int>);

impl History<'_> {
    pub(crate) fn course(&self, budget: &Budget) -> Course {
        let mut course = Course::new(self.title.clone(), self.headings.clone());
        let Settings { delay, disjuncts, .. } = self.settings;
        course.settings = Some(SearchSettings { delay, disjuncts });
        for (heading, relation) in course.relations.iter_mut().zip(&self.system.relations) {
            let show = |clause| definition::show(clause, heading, &self.headings);
            heading.clauses = relation.clauses.iter().map(show).collect();
        }
        // The round in which each relation last grew.
        let mut grown = vec![0; self.headings.len()];
        let history = &self.fixpoint.history;
        for (index, snapshot) in history.iter().enumerate() {
            let is_last = history.get(index + 1).is_some_and(|next| next.by == Move::Check);
            self.tell(&mut course, snapshot, is_last, &mut grown[snapshot.relation], budget);
        }
        if self.fixpoint.stop != Stop::Converged {
            self.give_up(&mut course, budget);
        }
        course
    }

    fn tell(
        &self,
        course: &mut Course,
        snapshot: &Snapshot,
        is_last: bool,
        grown: &mut usize,
        budget: &Budget,
    ) {
        let relation = snapshot.relation;
        let iterate =
            |round: usize| format!("{}{}", self.headings[relation].name, subscript(round));
        let (now, before) = (iterate(snapshot.round), iterate(*grown));
        let (kind, label) = match snapshot.by {
            Move::Start => (MoveKind::Start, now.as_str()),
            Move::Iterate if is_last => (MoveKind::Last, now.as_str()),
            Move::Iterate => (MoveKind::Iterate, now.as_str()),
            Move::Hull => (MoveKind::Hull, "hull"),
            Move::Widen => (MoveKind::Widen, "widen"),
            Move::Check => (MoveKind::Check, "check"),
            Move::Narrow => (MoveKind::Narrow, "narrow"),
        };
        let why = (kind == MoveKind::Iterate).then(|| self.derive(course, snapshot, budget));
        let why = why.flatten();
        let disjuncts = snapshot.disjuncts.iter().cloned().zip(snapshot.sources.iter().cloned());
        let turn = course.push(kind, relation, label, disjuncts, budget);
        match kind {
            MoveKind::Start => turn.sentence = self.start(relation, &now),
            MoveKind::Iterate => {
                *grown = snapshot.round;
                turn.sentence = self.iterate(snapshot, &now, why.as_ref());
                let floats = |point: &[Int]| point.iter().map(Int::to_f64).collect();
                turn.derivation = why.map(|(clause, from, to)| Derivation {
                    clause,
                    from: from.iter().map(|(callee, point)| (*callee, floats(point))).collect(),
                    to: floats(&to),
                });
            }
            MoveKind::Last => {
                turn.sentence = format!(
                    "The definition is applied once more, to see whether ${now}$ has any point \
                     outside ${before}$."
                );
            }
            MoveKind::Check => {
                turn.text = format!("{now} ⇒ {before}");
                let so = match self.headings.len() {
                    1 => format!("so that is a fixpoint, and {}", self.moral),
                    _ => "and when every relation fits like this, they are a fixpoint".into(),
                };
                turn.sentence = format!("It has none: ${now}$ fits inside ${before}$, {so}.");
            }
            _ => {}
        }
    }

    fn start(&self, relation: usize, now: &str) -> String {
        let heading = &self.headings[relation];
        let head = heading.applied(&heading.variables);
        match self.meanings.get(relation) {
            Some(meaning) => {
                format!("${head}$ says that {meaning}, and the search starts from no point at all.")
            }
            None => {
                format!("The search for ${head}$ starts from no point at all: ${now}$ is $false$.")
            }
        }
    }

    fn iterate(
        &self,
        snapshot: &Snapshot,
        now: &str,
        why: Option<&(usize, Vec<Fact>, Vec<Int>)>,
    ) -> String {
        let heading = &self.headings[snapshot.relation];
        let added = match new_disjuncts(snapshot).collect::<Vec<_>>()[..] {
            [only] => quoted(only, heading).unwrap_or_else(|| count(1, "disjunct")),
            ref several => count(several.len(), "disjunct"),
        };
        let show = |relation: usize, point: &[Int]| {
            let arguments: Vec<String> = point.iter().map(signed).collect();
            format!("${}$", self.headings[relation].applied(&arguments))
        };
        match why {
            Some((_, from, _)) if from.is_empty() => {
                format!("A base case needs no earlier point, so ${now}$ has {added}.")
            }
            Some((_, from, to)) if from.len() <= 2 => {
                let from: Vec<String> = from.iter().map(|(r, point)| show(*r, point)).collect();
                let (from, to) = (from.join(" and "), show(snapshot.relation, to));
                format!(
                    "From {from} the definition gives {to}, and in this way ${now}$ adds {added}."
                )
            }
            _ => {
                format!("The definition is applied to the points so far, and ${now}$ adds {added}.")
            }
        }
    }

    /// A clause, the points that it needs, and the new point that it gives.
    fn derive(
        &self,
        course: &Course,
        snapshot: &Snapshot,
        budget: &Budget,
    ) -> Option<(usize, Vec<Fact>, Vec<Int>)> {
        let relation = &self.system.relations[snapshot.relation];
        let known = &course.latest(snapshot.relation)?.parts;
        let is_new =
            |to: &[Int]| !known.iter().any(|p| p.shape.holds(&|v| to[v.0 as usize].clone()));
        let clauses = || relation.clauses.iter().enumerate();
        let mut tries = new_disjuncts(snapshot).flat_map(|new| clauses().map(move |c| (new, c)));
        tries.find_map(|(new, (index, clause))| {
            let sample = unfolded(clause, new, course, budget)?.sample(budget).ok()??;
            let value = |variable: Var| sample.get(&variable).cloned().unwrap_or_default();
            let at = |arguments: &[Linear]| arguments.iter().map(|a| a.eval(&value)).collect();
            let from = clause.calls.iter().map(|call| (call.callee, at(&call.arguments))).collect();
            let to: Vec<Int> = (0..relation.arity as u32).map(Var).map(value).collect();
            is_new(&to).then_some((index, from, to))
        })
    }

    fn give_up(&self, course: &mut Course, budget: &Budget) {
        let relation = course.turns.last().map_or(0, |turn| turn.relation);
        let parts = course.latest(relation).map_or(&[][..], |turn| &turn.parts);
        let kept = parts.iter().enumerate().map(|(at, part)| (part.shape.clone(), vec![at]));
        let kept: Vec<_> = kept.collect();
        let why = match self.fixpoint.stop {
            Stop::Diverged if !self.settings.hull => {
                "Without the hull, every round adds a disjunct"
            }
            Stop::Diverged if !self.settings.widening => {
                "Without widening, every round adds points"
            }
            Stop::Diverged => "The iterates are still growing after the last round allowed",
            _ => "The solver has used up its budget",
        };
        let turn = course.push(MoveKind::Stop, relation, "stop", kept, budget);
        turn.text = "true".into();
        turn.sentence = format!(
            "{why}, so the search gives up, and the only safe answer is $true$: any point at all."
        );
    }
}

fn new_disjuncts(snapshot: &Snapshot) -> impl Iterator<Item = &Conjunct> {
    let all = snapshot.disjuncts.iter().zip(&snapshot.sources);
    all.filter(|(_, sources)| sources.is_empty()).map(|(shape, _)| shape)
}

/// One way for a clause to give a point of `new`, with the newest disjunct that fits each call.
fn unfolded(clause: &Clause, new: &Conjunct, course: &Course, budget: &Budget) -> Option<Conjunct> {
    clause.calls.iter().try_fold(clause.constraint.and(new), |so_far, call| {
        let argument = |parameter: Var| call.arguments[parameter.0 as usize].clone();
        let parts = course.latest(call.callee)?.parts.iter().rev();
        let mut ways = parts.map(|part| so_far.and(&part.shape.substitute(&argument)));
        ways.find(|way| way.is_empty(budget) == Ok(false))
    })
}
