//! The inputs that a method can have: the values of its parameters' types, within its `requires`.

use std::collections::BTreeSet;

use highwater_presburger::{Budget, Conjunct, Constraint, Int, Linear, Outcome, Set, Var};
use highwater_program::MethodId;
use highwater_recurrence::{Amount, Case, Guarded, Unknown, Why};

use crate::Analysis;
use crate::facts::inputs;
use crate::group::{Site, SiteKind};
use crate::proof::EFFORT;

/// Parameters beyond these many cases get only their type's convex invariant.
const MOST_CASES: usize = 4;

/// The variables that an expression depends on.
pub(crate) fn mentioned(guarded: &Guarded) -> BTreeSet<Var> {
    let in_case = |case: &Case| match &case.amount {
        Amount::AtMost(term) => [case.guard.vars(), term.vars()].concat(),
        Amount::Unknown(_) => case.guard.vars(),
    };
    guarded.cases().iter().flat_map(in_case).collect()
}

impl Analysis<'_> {
    /// The values that their types allow the parameters which these variables belong to.
    pub(crate) fn possible(
        &self,
        method: MethodId,
        variables: &BTreeSet<Var>,
        budget: &Budget,
    ) -> Set {
        let (sizes, mut possible) = (&self.goals.facts.sizes, Set::universe());
        let required = self.goals.facts.requires(method).map(|requires| requires.met.vars());
        let matters = |v: Var| variables.contains(&v) || required.iter().flatten().any(|r| *r == v);
        for (place, (ty, own)) in
            inputs(self.program, &self.program[method]).into_iter().enumerate()
        {
            if own.iter().flat_map(Linear::vars).any(matters) {
                let values = match possible.conjuncts().len() {
                    ..MOST_CASES => sizes.values(ty, &own),
                    _ => Conjunct::from_iter(sizes.invariant(ty, &own)).into(),
                };
                possible = possible.intersect(&values, budget).unwrap_or(possible);
                if place == 0 && self.program[method].has_receiver {
                    let is_there = Constraint::ge(&own[0], 1).into();
                    possible = possible.intersect(&is_there, budget).unwrap_or(possible);
                }
            }
        }
        let (facts, first) =
            (&self.goals.facts, crate::facts::arity(self.program, &self.program[method]));
        let cells = facts.cells.of(method).inputs().zip((first..).map(Var));
        let ranges = cells
            .filter(|it| matters(it.1))
            .flat_map(|((_, cell), v)| cell.invariant(facts, &v.into()));
        let ranges = Conjunct::from_iter(ranges);
        possible.conjuncts().iter().map(|part| part.and(&ranges)).collect()
    }

    /// Those of the inputs that meet the method's `requires`.
    pub(super) fn admitted(&self, method: MethodId, inputs: &Set, budget: &Budget) -> Outcome<Set> {
        match self.goals.facts.requires(method) {
            Some(requires) => inputs.intersect(&requires.met, budget),
            None => Ok(inputs.clone()),
        }
    }

    /// The expression on the admitted inputs alone. It was proved for no others.
    pub(super) fn on_admitted(
        &mut self,
        method: MethodId,
        whole: &Guarded,
        possible: &Set,
    ) -> Guarded {
        let budget = &Budget::new(4 * EFFORT);
        let part = self.admitted(method, possible, budget).and_then(|admitted| {
            if admitted == Set::universe() {
                return Ok(whole.clone());
            }
            let part = whole.within(&admitted, budget)?;
            Ok(part.tidy(budget).unwrap_or(part))
        });
        part.unwrap_or_else(|_| {
            self.goals.sites.push(Site::new(method, None, SiteKind::Own));
            let site = self.goals.sites.len() - 1;
            Guarded::everywhere(Amount::Unknown(Unknown { site, why: Why::Budget }))
        })
    }
}

/// The guard without the constraints that go without saying, given the possible inputs and its
/// other disjuncts: `a ≤ 0 ∨ (a ≥ 1 ∧ b ≤ 0)` becomes `a ≤ 0 ∨ b ≤ 0`.
pub(super) fn shortened(guard: &Set, possible: &Set) -> Set {
    if *possible == Set::universe() && guard.conjuncts().len() < 2 {
        return guard.clone();
    }
    let budget = &Budget::new(EFFORT);
    let shorten = |conjunct: &Conjunct| {
        let mut kept = conjunct.constraints().to_vec();
        kept.sort_by_key(|constraint| constraint.linear().terms().len());
        for index in (0..kept.len()).rev() {
            let rest: Conjunct =
                [&kept[..index], &kept[index + 1..]].concat().into_iter().collect();
            if possible.intersect(&rest.into(), budget)?.is_subset(guard, budget)? {
                kept.remove(index);
            }
        }
        Ok(Conjunct::from_iter(kept))
    };
    let short = guard.conjuncts().iter().map(shorten).collect::<Outcome<Set>>();
    short.and_then(|short| short.simplify(budget)).unwrap_or_else(|_| guard.clone())
}

/// A point of the set that is easy to read and quick to run, as values for the first variables.
pub(crate) fn small_point(set: &Set, count: usize, budget: &Budget) -> Outcome<Option<Vec<Int>>> {
    let variables = set.vars();
    let boxes =
        [(0, 1), (-1, 1), (0, 4), (-4, 4), (0, 16), (-16, 16), (-256, 256), (-65536, 65536)];
    let boxes = boxes.map(|(low, high)| {
        variables.iter().flat_map(|&v| [Constraint::ge(v, low), Constraint::le(v, high)]).collect()
    });
    for near in boxes.into_iter().chain([Conjunct::universe()]) {
        if let Some(point) = set.intersect(&near.into(), budget)?.sample(budget)? {
            let value = |index: usize| point.get(&Var(index as u32)).cloned().unwrap_or_default();
            return Ok(Some((0..count).map(value).collect()));
        }
    }
    Ok(None)
}

impl super::Bound {
    /// How many variables stand for the method's inputs.
    pub(super) fn arity(&self) -> usize {
        self.parameters.iter().map(Vec::len).sum()
    }

    /// The machine's arguments for a point: one number for each parameter, and for each cell.
    pub(super) fn arguments(&self, point: &[Int]) -> Vec<Int> {
        let value = |own: &Vec<Linear>| {
            own.first().map(|first| first.eval(&|v| point[v.0 as usize].clone()))
        };
        self.parameters.iter().map(|own| value(own).unwrap_or(Int::ONE)).collect()
    }
}
