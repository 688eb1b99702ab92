//! Writing a set with fewer conjuncts.
//!
//! Source: the *envelope* of Bemporad, Fukuda and Torrisi (2001), for the purpose of Verdoolaege's
//! *Integer Set Coalescing* (2015). The envelope of two conjuncts has those constraints of each
//! that the other obeys too. It contains both, and replaces them if it has no other integer point.
//!
//! n = 0 ∨ n ≥ 1 has the envelope n ≥ 0, which adds nothing. n = 0 ∨ n ≥ 2 has the same envelope,
//! but that adds 1, so the two stay apart. No new bound is ever invented: that is left to the hull.

use crate::{Budget, Conjunct, Constraint, Outcome, Set};

impl Set {
    /// The same points, with each conjunct simplified, none inside another, and neighbours joined
    /// where their own constraints describe the union.
    pub fn simplify(&self, budget: &Budget) -> Outcome<Set> {
        let mut pending = Vec::new();
        for conjunct in self.conjuncts().iter().rev() {
            pending.extend(conjunct.simplify(budget)?);
        }
        let mut kept: Vec<Conjunct> = Vec::new();
        while let Some(mut conjunct) = pending.pop() {
            let (mut at, mut place) = (0, kept.len());
            while at < kept.len() {
                let everything = || kept.iter().chain(&pending).cloned().collect();
                match kept[at].join(&conjunct, everything, budget)? {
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
    /// One conjunct that contains both, and no point beyond `other` and the rest of the set.
    fn join(
        &self,
        other: &Conjunct,
        rest_of_set: impl FnOnce() -> Vec<Conjunct>,
        budget: &Budget,
    ) -> Outcome<Option<Conjunct>> {
        let is_periodic = self.has_gaps() || other.has_gaps();
        budget.scan(self.len() * other.len())?;
        if !is_periodic && self.is_plainly_apart(other) {
            return Ok(None);
        }
        let mut envelope = Conjunct::universe();
        for (side, opposite) in [(self, other), (other, self)] {
            let mut contains_opposite = true;
            for constraint in side.constraints.iter().flat_map(Constraint::halves) {
                match opposite.implies(&constraint, budget)? {
                    true => envelope.push(constraint),
                    false => contains_opposite = false,
                }
            }
            if contains_opposite {
                return Ok(Some(side.clone()));
            }
        }
        let mut cover = vec![self.clone()];
        if is_periodic {
            envelope.extend(self.common_congruences(other, budget)?);
            // It may take more than two residues to fill the envelope.
            if self.has_congruences() && other.has_congruences() {
                cover = rest_of_set();
                budget.spend(cover.iter().map(Conjunct::cost).sum())?;
            }
        }
        cover.push(other.clone());
        if envelope.is_covered(&cover, budget)? { envelope.simplify(budget) } else { Ok(None) }
    }

    /// Whether two parallel constraints leave a gap between the conjuncts.
    fn is_plainly_apart(&self, other: &Conjunct) -> bool {
        let mut bounds = self.constraints.iter().flat_map(Constraint::halves);
        bounds.any(|bound| other.states(&Constraint::le(bound.linear(), -2)))
    }
}
