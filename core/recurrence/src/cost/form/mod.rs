//! Closed forms: cost expressions under disjoint guards.

mod atom;
mod growth;
mod majorant;
mod polynomial;
mod show;
mod tidy;

use highwater_presburger::{Budget, Conjunct, Int, Linear, Outcome, Set, Var};

pub use atom::{Atom, Log};
pub(crate) use atom::{as_fraction, constant, nodes};
pub use growth::Growth;
pub(crate) use majorant::majorants;
pub use polynomial::Cost;
pub(crate) use polynomial::{above, most};

use crate::guarded::{Amount, Guarded};

/// A bound without recursion, given by pieces with disjoint guards. **Where no guard holds, there
/// is no bound.** The default has no piece.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClosedForm {
    /// The pieces.
    pub pieces: Vec<Piece>,
}

/// `guard → cost`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// The inputs that the piece is about.
    pub guard: Set,
    /// The bound for them.
    pub cost: Cost,
}

impl ClosedForm {
    /// `{true → cost}`.
    pub fn everywhere(cost: Cost) -> ClosedForm {
        ClosedForm { pieces: vec![Piece { guard: Set::universe(), cost }] }
    }

    /// The pieces, split so that each guard is a conjunct.
    pub fn cases(&self) -> impl Iterator<Item = (&Conjunct, &Cost)> {
        self.pieces
            .iter()
            .flat_map(|piece| piece.guard.conjuncts().iter().map(|g| (g, &piece.cost)))
    }

    /// The inputs that have a bound.
    pub fn domain(&self) -> Set {
        self.cases().map(|(guard, _)| guard.clone()).collect()
    }

    /// The value at a point, rounded down. There is none outside the domain, or where a power has
    /// more than about 80,000 digits.
    pub fn at(&self, point: &dyn Fn(Var) -> Int) -> Option<Int> {
        let piece = self.pieces.iter().find(|piece| piece.guard.holds(&point))?;
        Some(piece.cost.at(point)?.floor())
    }

    /// Replaces all variables at once.
    #[must_use]
    pub fn substitute(&self, value: &dyn Fn(Var) -> Linear) -> ClosedForm {
        let pieces = self.pieces.iter().map(|piece| Piece {
            guard: piece.guard.substitute(&value),
            cost: piece.cost.substitute(value),
        });
        ClosedForm { pieces: pieces.filter(|piece| !piece.guard.conjuncts().is_empty()).collect() }
    }

    /// The same bound on some of its inputs.
    pub fn within(&self, inputs: &Set, budget: &Budget) -> Outcome<ClosedForm> {
        let mut form = ClosedForm::default();
        for piece in &self.pieces {
            form.push(&piece.guard.intersect(inputs, budget)?, piece.cost.clone());
        }
        Ok(form)
    }

    /// The growth of the fastest piece.
    pub fn growth(&self, budget: &Budget) -> Outcome<Growth> {
        self.cases()
            .try_fold(Growth::CONSTANT, |g, (guard, cost)| Ok(g.max(cost.growth(guard, budget)?)))
    }

    /// Each piece's guard and cost as text. The guards leave out what `context` says, and `true`
    /// stands for one that says no more.
    pub fn show(&self, context: &Conjunct, names: &dyn Fn(Var) -> String) -> Vec<(String, String)> {
        let budget = &Budget::new(1_000_000);
        let show = |piece: &Piece| {
            let guard = piece.guard.gist(context, budget).unwrap_or_else(|_| piece.guard.clone());
            let hull = piece.guard.hull(budget).ok().flatten().unwrap_or_default();
            (guard.show(names), piece.cost.show(&hull.and(context), names))
        };
        self.pieces.iter().map(show).collect()
    }

    /// Adds a piece whose guard meets no other. Equal costs share a guard.
    pub(crate) fn push(&mut self, guard: &Set, cost: Cost) {
        match self.pieces.iter_mut().find(|piece| piece.cost == cost) {
            Some(piece) => piece.guard = piece.guard.union(guard),
            None if guard.conjuncts().is_empty() => {}
            None => self.pieces.push(Piece { guard: guard.clone(), cost }),
        }
    }
}

/// The numeric cases of a linear bound.
impl From<&Guarded> for ClosedForm {
    fn from(bound: &Guarded) -> ClosedForm {
        let mut form = ClosedForm::default();
        for case in bound.cases() {
            if let Amount::AtMost(term) = &case.amount {
                form.push(&case.guard, Cost::term(term));
            }
        }
        form
    }
}
