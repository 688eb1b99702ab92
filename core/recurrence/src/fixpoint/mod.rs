//! The disjunctive fixpoint of Chin et al. §2.4.
//!
//! Start from `rec₀ = false` and put each iterate into the definition to get the next. For
//! `rec(n, r) = n ≤ 0 ∧ r = 1 ∨ n > 0 ∧ rec(n − 1, r − 2)` that adds the points (1, 3), (2, 5), …
//! for ever. The *hull* joins the first two into `0 < n ≤ 2 ∧ r = 2n + 1`. *Widening* drops
//! `n ≤ 2`, the constraint that moved. The next iterate adds nothing, so that is a fixpoint.

mod disjunct;
mod history;

use highwater_presburger::{Budget, Constraint, Exhausted, Outcome, Set};

use crate::check;
use crate::system::{System, below, callees_first, on_parameters};
use disjunct::{Disjunct, Lineage};
pub use history::{Fixpoint, Move, Snapshot, Stop};

/// Rounds allowed beyond the widening delay.
const ROUNDS: usize = 24;
/// Rounds allowed when nothing forces the iterates to converge: enough to see that they do not.
const ROUNDS_UNFORCED: usize = 10;
/// After this many rounds a relation gets no further disjuncts, so that widening can finish.
const ROUNDS_OPEN: usize = 8;

/// How the iteration approximates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// How many times a disjunct may grow before it is widened.
    pub delay: usize,
    /// The most disjuncts that a relation may keep.
    pub disjuncts: usize,
    /// Whether disjuncts are joined. Without it there is no widening either.
    pub hull: bool,
    /// Whether growing disjuncts are widened.
    pub widening: bool,
    /// Whether to keep the history.
    pub record: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { delay: 0, disjuncts: 6, hull: true, widening: true, record: false }
    }
}

impl Settings {
    /// Whether the iterates are made to converge.
    pub fn converges(&self) -> bool {
        self.hull && self.widening
    }
}

/// Finds a set above each relation of the system: the papers' `fixpt`.
pub fn fixpoint(system: &System, settings: Settings, budget: &Budget) -> Fixpoint {
    let count = system.relations.len();
    let mut iteration = Iteration {
        system,
        settings,
        budget,
        values: vec![Vec::new(); count],
        history: Vec::new(),
    };
    let stop = iteration.run().unwrap_or(Stop::Exhausted);
    let sets = match stop {
        Stop::Converged => iteration.sets(),
        Stop::Diverged | Stop::Exhausted => vec![Set::universe(); count],
    };
    Fixpoint { sets, stop, history: iteration.history }
}

struct Iteration<'a> {
    system: &'a System,
    settings: Settings,
    budget: &'a Budget,
    values: Vec<Vec<Disjunct>>,
    history: Vec<Snapshot>,
}

impl Iteration<'_> {
    fn run(&mut self) -> Outcome<Stop> {
        let relations = &self.system.relations;
        let order = callees_first(relations.len(), |relation| {
            let calls = relations[relation].clauses.iter().flat_map(|clause| &clause.calls);
            calls.map(|call| call.callee).collect()
        });
        let thresholds = (0..relations.len()).map(|relation| self.thresholds(relation));
        let thresholds = thresholds.collect::<Outcome<Vec<_>>>()?;
        for &relation in &order {
            self.record(Move::Start, 0, relation);
        }
        let rounds = if self.settings.converges() { ROUNDS } else { ROUNDS_UNFORCED };
        for round in 1..=rounds + self.settings.delay {
            let mut idle = Vec::new();
            for &relation in &order {
                let image = self.image(relation)?;
                if !self.grow(relation, round, &image, &thresholds[relation])? {
                    idle.push((relation, image));
                }
            }
            if idle.len() == order.len() {
                return self.finish(round, &idle);
            }
        }
        Ok(Stop::Diverged)
    }

    fn set(&self, relation: usize) -> Set {
        self.values[relation].iter().map(|disjunct| disjunct.shape.clone()).collect()
    }

    fn sets(&self) -> Vec<Set> {
        (0..self.values.len()).map(|relation| self.set(relation)).collect()
    }

    /// The program's guards. Widening keeps those that still hold.
    fn thresholds(&self, relation: usize) -> Outcome<Vec<Constraint>> {
        let definition = &self.system.relations[relation];
        let mut guards = Vec::new();
        for clause in &definition.clauses {
            let shadow = clause.constraint.shadow(&below(definition.arity), self.budget)?;
            for constraint in shadow.constraints() {
                match constraint {
                    Constraint::Zero(e) => {
                        guards.extend([e.clone(), -e].map(Constraint::NonNegative));
                    }
                    Constraint::NonNegative(_) => guards.push(constraint.clone()),
                    Constraint::Divides(..) => {}
                }
            }
        }
        Ok(guards)
    }

    /// The definition of a relation, with the present iterates put in for its calls.
    fn image(&self, relation: usize) -> Outcome<Vec<Disjunct>> {
        let relations = &self.system.relations;
        let first: usize = relations[..relation].iter().map(|r| r.clauses.len()).sum();
        let shapes = |callee: usize| self.values[callee].iter().map(|d| &d.shape).collect();
        let mut image = Vec::new();
        for (last, clause) in relations[relation].clauses.iter().enumerate() {
            for (unfolded, chosen) in clause.unfold(&shapes, self.budget)? {
                let used = clause.calls.iter().zip(chosen);
                let clauses = used.fold(1 << ((first + last) % 64), |all, (call, index)| {
                    all | self.values[call.callee][index].clauses()
                });
                let shapes = on_parameters(&unfolded, relations[relation].arity, self.budget)?;
                let shapes = shapes.into_conjuncts().into_iter();
                image.extend(shapes.map(|shape| Disjunct::new(shape, Lineage { last, clauses })));
            }
        }
        Ok(image)
    }

    /// Iterate, hull, widen. Says whether the image held anything new.
    fn grow(
        &mut self,
        relation: usize,
        round: usize,
        image: &[Disjunct],
        thresholds: &[Constraint],
    ) -> Outcome<bool> {
        let old = self.values[relation].len();
        for (index, disjunct) in self.values[relation].iter_mut().enumerate() {
            disjunct.before = Some(disjunct.shape.clone());
            disjunct.sources = vec![index];
        }
        for disjunct in image {
            if !Set::from(disjunct.shape.clone()).is_subset(&self.set(relation), self.budget)? {
                self.values[relation].push(disjunct.clone());
            }
        }
        let count = self.values[relation].len();
        if count == old {
            return Ok(false);
        }
        self.record(Move::Iterate, round, relation);
        if self.settings.hull {
            let open = old == 0 || round <= ROUNDS_OPEN + self.settings.delay;
            let limit = if open { self.settings.disjuncts } else { old };
            let all = std::mem::take(&mut self.values[relation]);
            self.values[relation] = disjunct::hull(all, limit, self.budget)?;
            if self.values[relation].len() < count {
                self.record(Move::Hull, round, relation);
            }
            if self.settings.widening && self.widen(relation, thresholds)? {
                self.record(Move::Widen, round, relation);
            }
        }
        Ok(true)
    }

    /// Says whether any constraint was dropped.
    fn widen(&mut self, relation: usize, thresholds: &[Constraint]) -> Outcome<bool> {
        let mut widened = false;
        for disjunct in &mut self.values[relation] {
            let Some(before) = disjunct.before.take().filter(|old| *old != disjunct.shape) else {
                continue;
            };
            disjunct.growth += 1;
            if disjunct.growth > self.settings.delay {
                let wider = before.widen(&disjunct.shape, thresholds, self.budget)?;
                if !wider.is_subset(&disjunct.shape, self.budget)? {
                    disjunct.shape = wider;
                    widened = true;
                }
            }
        }
        Ok(widened)
    }

    /// Narrows the fixpoint, and puts it to the checker.
    fn finish(&mut self, round: usize, images: &[(usize, Vec<Disjunct>)]) -> Outcome<Stop> {
        for (relation, image) in images {
            self.record_last(round, *relation, image)?;
        }
        for (relation, image) in images {
            if self.narrow(*relation, image)? {
                self.record(Move::Narrow, round, *relation);
            }
        }
        let proved = check::postconditions(self.system, &self.sets(), self.budget)?;
        debug_assert!(proved, "the checker rejects the fixpoint of {:?}", self.system);
        if proved { Ok(Stop::Converged) } else { Err(Exhausted) }
    }

    /// Shrinks each disjunct to the hull of the image inside it. The result still holds the
    /// image, so it is still a fixpoint. Says whether anything shrank.
    fn narrow(&mut self, relation: usize, image: &[Disjunct]) -> Outcome<bool> {
        let mut narrowed = false;
        for disjunct in self.values[relation].iter_mut().filter(|disjunct| disjunct.growth > 0) {
            let inside: Set = image.iter().map(|part| part.shape.and(&disjunct.shape)).collect();
            let Some(hull) = inside.hull(self.budget)? else { continue };
            if !disjunct.shape.is_subset(&hull, self.budget)? {
                let smaller = hull.and(&disjunct.shape).simplify(self.budget)?;
                disjunct.shape = smaller.unwrap_or(hull);
                narrowed = true;
            }
        }
        Ok(narrowed)
    }

    fn record(&mut self, by: Move, round: usize, relation: usize) {
        if !self.settings.record {
            return;
        }
        let value = &mut self.values[relation];
        let disjuncts = value.iter().map(|disjunct| disjunct.shape.clone()).collect();
        let renumber = |(index, disjunct): (usize, &mut Disjunct)| {
            std::mem::replace(&mut disjunct.sources, vec![index])
        };
        let sources = value.iter_mut().enumerate().map(renumber).collect();
        self.history.push(Snapshot { by, round, relation, disjuncts, sources });
    }

    /// Records the iterate that added nothing, and then the fixpoint that it fits inside.
    fn record_last(&mut self, round: usize, relation: usize, image: &[Disjunct]) -> Outcome<()> {
        if !self.settings.record {
            return Ok(());
        }
        // Recording has its own budget, so that it cannot change the result.
        let budget = &Budget::new(self.budget.spent().saturating_mul(4).max(100_000));
        let image: Set = image.iter().map(|part| part.shape.clone()).collect();
        let disjuncts = if self.set(relation).is_subset(&image, budget)? {
            self.set(relation).into_conjuncts()
        } else {
            image.simplify(budget)?.into_conjuncts()
        };
        let mut sources = vec![Vec::new(); disjuncts.len()];
        for (outer, disjunct) in self.values[relation].iter_mut().enumerate() {
            disjunct.sources.clear();
            for (inner, part) in disjuncts.iter().enumerate() {
                if part.is_subset(&disjunct.shape, budget)? {
                    sources[inner].push(outer);
                    disjunct.sources.push(inner);
                }
            }
        }
        self.history.push(Snapshot { by: Move::Iterate, round, relation, disjuncts, sources });
        self.record(Move::Check, round, relation);
        Ok(())
    }
}
