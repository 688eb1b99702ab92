//! The same closed form in fewer pieces, or in pieces that read better.

use highwater_presburger::{Budget, Conjunct, Constraint, Int, Outcome, Set, Var};

use super::show::{LARGEST_EXPANDED, expand, is_at_least};
use super::{Atom, ClosedForm, Cost, Piece};
use crate::cost::check::is_nonnegative;

/// A reader takes in this many pieces more easily than a `nat`.
const READABLE_PIECES: usize = 3;
/// The work that comparing two pieces may take.
const COMPARISON: u64 = 100_000;

impl ClosedForm {
    /// The same function, with a piece absorbed wherever another's cost has its values.
    pub(crate) fn tidy(&self, budget: &Budget) -> Outcome<ClosedForm> {
        self.absorb(&|_, _| true, budget)
    }

    fn absorb(
        &self,
        may_absorb: &dyn Fn(&Set, &Cost) -> bool,
        budget: &Budget,
    ) -> Outcome<ClosedForm> {
        let mut pieces = self.pieces.clone();
        pieces.sort_by_key(|piece| piece.cost.size());
        let mut at = 0;
        while at < pieces.len() {
            let absorbs = |other: &usize| {
                let agree = |share: &Budget| agrees(&pieces[at], &pieces[*other].cost, share);
                *other != at
                    && may_absorb(&pieces[at].guard, &pieces[*other].cost)
                    && budget.within(COMPARISON, agree) == Ok(true)
            };
            match (0..pieces.len()).find(absorbs) {
                Some(other) => {
                    pieces[other].guard = pieces[other].guard.union(&pieces[at].guard);
                    pieces.remove(at);
                }
                None => at += 1,
            }
        }
        for piece in &mut pieces {
            piece.guard = piece.guard.simplify(budget)?;
        }
        pieces.retain(|piece| !piece.guard.conjuncts().is_empty());
        Ok(ClosedForm { pieces })
    }

    /// The same function for a reader: `nat(n)·nat(n − 1)/2` becomes
    /// `{n ≤ 0 → 0, n ≥ 1 → n(n − 1)/2}`, if that takes few pieces. Ask for its growth before.
    pub fn in_cases(&self, budget: &Budget) -> Outcome<ClosedForm> {
        let whole = self.expanded(budget)?;
        let mut split = ClosedForm::default();
        for (guard, cost) in self.cases() {
            let mut left = guard.clone();
            for trigger in triggers(cost) {
                let off = left.clone().with(Constraint::le(trigger.linear(), -1));
                if !off.is_empty(budget)? {
                    split.push(&off.clone().into(), cost.without_zeros(&off, budget)?);
                    left.push(trigger);
                }
            }
            if !left.is_empty(budget)? {
                split.push(&left.into(), cost.clone());
            }
        }
        let split = split.expanded(budget)?;
        let is_short = split.cases().count() <= READABLE_PIECES.max(whole.cases().count());
        Ok(if is_short && split.pieces.iter().all(|p| is_settled(&p.guard, &p.cost, budget)) {
            split
        } else {
            whole
        })
    }

    /// Multiplied out, a piece may also fit its neighbours: 2n + 2 is 4 at n = 1.
    fn expanded(&self, budget: &Budget) -> Outcome<ClosedForm> {
        let mut form = ClosedForm::default();
        for Piece { guard, cost } in &self.pieces {
            let hull = guard.hull(budget)?.unwrap_or_default();
            let cost = cost.without_zeros(&hull, budget)?;
            let longest = if cost.size() <= LARGEST_EXPANDED { usize::MAX } else { 1 };
            form.push(
                guard,
                expand(&cost, longest, &|t, least| is_at_least(&hull, t, least, budget)),
            );
        }
        form.absorb(&|guard, cost| is_settled(guard, cost, budget), budget)
    }
}

/// Whether the cost can be written without a `nat` within the guard.
fn is_settled(guard: &Set, cost: &Cost, budget: &Budget) -> bool {
    let mut atoms = cost.atoms().into_iter().filter(|atom| !matches!(atom, Atom::Var(_)));
    atoms.all(|atom| guard.conjuncts().iter().all(|g| is_at_least(g, &atom.trigger(), 0, budget)))
}

/// Where the atoms are positive. Of two parallel conditions the weaker stays, and the atoms that
/// the longest products have come last.
fn triggers(cost: &Cost) -> Vec<Constraint> {
    let mut found: Vec<Constraint> = Vec::new();
    let mut terms: Vec<_> = cost.terms().collect();
    terms.sort_by_key(|(atoms, _)| atoms.len());
    for atom in terms.into_iter().flat_map(|(atoms, _)| atoms) {
        let (term, mut defined) = (atom.trigger(), Conjunct::universe());
        let first = super::above(&defined, &term.vars());
        let linear = term.define(&mut { first }, &mut defined);
        let positive = defined.with(Constraint::ge(linear, 1));
        let Ok(positive) = positive.shadow(&|var| var < first, &Budget::new(COMPARISON)) else {
            continue;
        };
        let [trigger @ Constraint::NonNegative(new)] = positive.constraints() else { continue };
        let gap = |old: &Constraint| (new - old.linear()).as_constant().cloned();
        match found.iter_mut().find(|old| gap(old).is_some()) {
            Some(old) if gap(old) > Some(Int::ZERO) => *old = trigger.clone(),
            Some(_) => {}
            None => found.push(trigger.clone()),
        }
    }
    found
}

fn agrees(piece: &Piece, cost: &Cost, budget: &Budget) -> Outcome<bool> {
    let difference = piece.cost.clone().minus(cost);
    let opposite = Cost::default().minus(&difference);
    for guard in piece.guard.conjuncts() {
        let sample = Set::from(guard.clone()).sample(budget)?.unwrap_or_default();
        let value = difference.at(&|var: Var| sample.get(&var).cloned().unwrap_or_default());
        if !(value.is_some_and(|value| value.numer().is_zero())
            && is_nonnegative(&difference, guard, budget)?
            && is_nonnegative(&opposite, guard, budget)?)
        {
            return Ok(false);
        }
    }
    Ok(true)
}
