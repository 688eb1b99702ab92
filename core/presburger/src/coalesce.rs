//! Writing a set with fewer conjuncts.
//!
//! Source: the *envelope* of Bemporad, Fukuda and Torrisi (2001), for the purpose of Verdoolaege's
//! *Integer Set Coalescing* (2015). The envelope of two conjuncts has those constraints of each
//! that the other obeys too. It contains both, and replaces them if it has no other integer point.
//!
//! n = 0 ∨ n ≥ 1 has the envelope n ≥ 0, which adds nothing. n = 0 ∨ n ≥ 2 has the same envelope,
//! but that adds 1, so the two stay apart.
//!
//! Where one conjunct reaches just one step beyond a bound of the other, their hull is tried as
//! well, which has the effect of Verdoolaege's *wrapping*: it joins n ≥ 0 ∧ i = 0 and n ≥ 1 ∧ i = 1
//! with the new bound i ≤ n. A hull that is harder to read than its parts is not taken.

use crate::hull::common_congruences;
use crate::{Budget, Conjunct, Constraint, Int, Outcome, Set};

/// The units for each conjunct that joining may take. As many again go to looking for inclusion,
/// and then the rest stay as they are: a shorter way to write a set is not worth any price.
const EFFORT: u64 = 10_000;

impl Set {
    /// The same points, with each conjunct simplified, none inside another, and neighbours joined
    /// where one conjunct, no harder to read, describes the union. A large set
    /// gets a limited effort, and may keep conjuncts that it could spare.
    pub fn simplify(&self, budget: &Budget) -> Outcome<Set> {
        let mut pending = Vec::new();
        for conjunct in self.conjuncts().iter().rev() {
            pending.extend(conjunct.simplify(budget)?);
        }
        let allowance = EFFORT * (4 + pending.len() as u64);
        let (start, mut kept) = (budget.spent(), Vec::<Conjunct>::new());
        while let Some(mut conjunct) = pending.pop() {
            let (mut at, mut place) = (0, kept.len());
            while at < kept.len() {
                let spent = budget.spent() - start;
                let joined = budget.within((2 * allowance).saturating_sub(spent), |budget| {
                    match spent < allowance {
                        true => kept[at].join(&conjunct, [&kept, &pending], budget),
                        false => kept[at].larger(&conjunct, budget),
                    }
                });
                budget.spend(1)?;
                match joined.unwrap_or(None) {
                    Some(joined) => {
                        let has_grown = joined != conjunct;
                        conjunct = joined;
                        kept.remove(at);
                        place = place.min(at);
                        at = if has_grown { 0 } else { at };
                    }
                    None => at += 1,
                }
            }
            kept.insert(place, conjunct);
        }
        Ok(kept.into_iter().collect())
    }
}

impl Conjunct {
    /// The one of the two that contains the other, if either does.
    fn larger(&self, other: &Conjunct, budget: &Budget) -> Outcome<Option<Conjunct>> {
        Ok(match () {
            () if self.misses(&other.constraints, budget)? => None,
            () if other.is_subset(self, budget)? => Some(self.clone()),
            () => self.is_subset(other, budget)?.then(|| other.clone()),
        })
    }

    /// One conjunct that contains both, and no point beyond `other` and the rest of the set.
    fn join(
        &self,
        other: &Conjunct,
        rest_of_set: [&[Conjunct]; 2],
        budget: &Budget,
    ) -> Outcome<Option<Conjunct>> {
        let is_periodic = self.has_gaps() || other.has_gaps();
        budget.scan(self.len() * other.len())?;
        if !is_periodic && self.is_plainly_apart(other) {
            return Ok(None);
        }
        let mut envelope = Conjunct::universe();
        let mut broken = [Vec::new(), Vec::new()];
        for ((side, opposite), broken) in
            [(self, other), (other, self)].into_iter().zip(&mut broken)
        {
            for constraint in side.constraints.iter().flat_map(Constraint::halves) {
                match opposite.implies(&constraint, budget)? {
                    true => envelope.push(constraint),
                    false => broken.push(constraint),
                }
            }
            if broken.is_empty() {
                return Ok(Some(side.clone()));
            }
        }
        let mut cover = vec![self];
        if is_periodic {
            envelope.extend(common_congruences(&[self, other], budget)?);
            // It may take more than two residues to fill the envelope.
            if self.has_congruences() && other.has_congruences() {
                cover = rest_of_set.into_iter().flatten().collect();
            }
        }
        cover.push(other);
        if envelope.is_covered(&cover, budget)? {
            return envelope.simplify(budget);
        }
        if other.nearly_obeys(&broken[0], budget)? || self.nearly_obeys(&broken[1], budget)? {
            let hull = self.hull(other, budget)?;
            let is_plain = hull.len() < self.len() + other.len()
                && hull.steepest() <= self.steepest().max(other.steepest());
            if is_plain && hull.is_covered(&cover, budget)? {
                return Ok(Some(hull));
            }
        }
        Ok(None)
    }

    /// Whether all points break one of the bounds by exactly 1, or none breaks any by more.
    fn nearly_obeys(&self, bounds: &[Constraint], budget: &Budget) -> Outcome<bool> {
        let mut all = true;
        for bound in bounds {
            let e = bound.linear();
            if !bound.is_inequality() || !self.implies(&Constraint::ge(e, -1), budget)? {
                all = false;
            } else if self.implies(&Constraint::lt(e, 0), budget)? {
                return Ok(true);
            }
        }
        Ok(all)
    }

    /// The largest coefficient.
    fn steepest(&self) -> Option<Int> {
        self.constraints.iter().flat_map(|c| c.linear().terms()).map(|(_, a)| a.abs()).max()
    }

    /// Whether two parallel constraints leave a gap between the conjuncts.
    fn is_plainly_apart(&self, other: &Conjunct) -> bool {
        let mut bounds = self.constraints.iter().flat_map(Constraint::halves);
        bounds.any(|bound| other.states(&Constraint::le(bound.linear(), -2)))
    }
}
