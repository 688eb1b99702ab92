//! Which disjuncts of an iterate belong together.
//!
//! Disjuncts that were derived by the same clauses lie on one line of growth, as `n = 1 ∧ r = 3`
//! and `n = 2 ∧ r = 5` do, and are always joined. Others stay apart until there are too many.
//! Then the pair with the highest affinity is joined (Popeea and Chin, 2006).

use highwater_presburger::{Budget, Conjunct, Outcome};

/// How a disjunct was derived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lineage {
    /// The clause applied last.
    pub(super) last: usize,
    /// One bit for each clause applied at any depth. Clauses share bits in a large system.
    pub(super) clauses: u64,
}

/// A convex part of an iterate.
#[derive(Clone, Debug)]
pub(super) struct Disjunct {
    pub(super) shape: Conjunct,
    pub(super) lineages: Vec<Lineage>,
    /// How many rounds have enlarged it.
    pub(super) growth: usize,
    /// Its shape in the last round, if it had one.
    pub(super) before: Option<Conjunct>,
    /// The disjuncts of this round's iterate that it was joined from.
    pub(super) sources: Vec<usize>,
}

impl Disjunct {
    pub(super) fn new(shape: Conjunct, lineage: Lineage) -> Self {
        Self { shape, lineages: vec![lineage], growth: 0, before: None, sources: Vec::new() }
    }

    pub(super) fn clauses(&self) -> u64 {
        self.lineages.iter().fold(0, |all, lineage| all | lineage.clauses)
    }

    fn absorb(&mut self, other: Self, hull: Conjunct, budget: &Budget) -> Outcome<()> {
        self.shape = hull;
        self.before = match (self.before.take(), other.before) {
            (Some(one), Some(other)) => Some(one.hull(&other, budget)?),
            (one, other) => one.or(other),
        };
        self.growth = self.growth.max(other.growth);
        self.sources.extend(other.sources);
        for lineage in other.lineages {
            if !self.lineages.contains(&lineage) {
                self.lineages.push(lineage);
            }
        }
        Ok(())
    }
}

/// Joins disjuncts of one lineage, and then others until at most `limit` are left.
pub(super) fn hull(all: Vec<Disjunct>, limit: usize, budget: &Budget) -> Outcome<Vec<Disjunct>> {
    let mut kept: Vec<Disjunct> = Vec::new();
    for disjunct in all {
        let is_kin = |other: &&mut Disjunct| other.lineages.contains(&disjunct.lineages[0]);
        match kept.iter_mut().find(is_kin) {
            Some(kin) => {
                let hull = kin.shape.hull(&disjunct.shape, budget)?;
                kin.absorb(disjunct, hull, budget)?;
            }
            None => kept.push(disjunct),
        }
    }
    while kept.len() > limit.max(1) {
        // Only the newest seeks a partner, so that a join costs n hulls and not n².
        let newest = kept.remove(kept.len() - 1);
        let mut best: Option<(u32, usize, Conjunct)> = None;
        for (index, other) in kept.iter().enumerate() {
            let hull = other.shape.hull(&newest.shape, budget)?;
            let affinity = other.shape.affinity(&newest.shape, &hull, budget)?;
            if best.as_ref().is_none_or(|(highest, ..)| affinity >= *highest) {
                best = Some((affinity, index, hull));
            }
        }
        if let Some((_, index, hull)) = best {
            kept[index].absorb(newest, hull, budget)?;
        }
    }
    Ok(kept)
}
