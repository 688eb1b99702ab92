//! Asks each solver for a candidate, has the checker judge it, and keeps the least.

use highwater_presburger::{Budget, Exhausted, Outcome, Set};

use crate::check;
use crate::equations::{Equations, Function};
use crate::fixpoint::{Fixpoint, Settings, Stop, fixpoint};
use crate::guarded::{Amount, Guarded, Unknown, Why};
use crate::propose::{Recursion, acceleration, ranking, widening};
use crate::system::System;

/// Proved bounds for some equations, and how they were found.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    /// One for each function. The checker has proved them, just as they stand here.
    pub bounds: Vec<Guarded>,
    /// What the solvers proposed. There are none where nothing is recursive.
    pub candidates: Vec<Candidate>,
    /// The Presburger form of the equations and its fixpoint, if the settings ask for a record.
    pub widening: Option<(System, Fixpoint)>,
}

/// One solver's answer.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// Who was asked.
    pub solver: Solver,
    /// A bound for each function, if it proposed some and the checker proved them.
    pub bounds: Option<Vec<Guarded>>,
}

/// The sources of candidates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solver {
    /// Hull and widening, as in the papers.
    Widening,
    /// Whole cycles of calls taken at once. Exact when it succeeds.
    Acceleration,
    /// Linear ranking functions.
    Ranking,
}

/// Bounds the functions. Where that fails, the bound has an [`Amount::Unknown`] case.
///
/// Each stage of the work may spend up to `effort`. With hull or widening off, only that solver
/// is asked, so that its failure shows.
pub fn solve(equations: &Equations, settings: Settings, effort: u64) -> Solution {
    let (mut exact, mut rough) = (Solution::default(), Solution::default());
    let outcome = exact.find(equations, settings, Guards::Kept, effort);
    let is_lost = |bound: &Guarded| !bound.unknown().conjuncts().is_empty();
    match outcome {
        Ok(pieces) if pieces <= FEW_PIECES || !exact.bounds.iter().any(is_lost) => return exact,
        _ => {}
    }
    let effort = if outcome.is_ok() { effort } else { 16 * effort };
    match (outcome, rough.find(equations, settings, Guards::Dropped, effort)) {
        (Err(_), Ok(_)) => return rough,
        (Ok(_), Ok(_)) if !rough.bounds.iter().any(is_lost) => return rough,
        (Ok(_), _) => return exact,
        (Err(_), Err(_)) => {}
    }
    let lost = |function: &Function| {
        let site = function.alternatives.last().map_or(0, |alternative| alternative.site);
        Guarded::everywhere(Amount::Unknown(Unknown { site, why: Why::Budget }))
    };
    Solution { bounds: equations.functions.iter().map(lost).collect(), ..exact }
}

/// Base cases in no more pieces than this are not why a recursion has no bound.
const FEW_PIECES: usize = 6;

/// No more shares than this are joined in the order of the text.
const FEW_SHARES: usize = 8;

/// What becomes of the guards of the base cases.
#[derive(Clone, Copy, PartialEq)]
enum Guards {
    Kept,
    /// Chin's approximation, {p₁ → s₁} ∪ {p₂ → s₂} ⇒ {p₁ ∨ p₂ → max(s₁, s₂)}, taken to its end.
    Dropped,
}

impl Solution {
    /// Gives the most pieces that the base cases of a recursive function had.
    fn find(
        &mut self,
        equations: &Equations,
        settings: Settings,
        guards: Guards,
        effort: u64,
    ) -> Outcome<usize> {
        let bases = equations.functions.iter().map(|function| base(function, guards, effort));
        let recursion =
            Recursion::new(equations, bases.collect::<Outcome<_>>()?, &Budget::new(effort))?;
        let proved = |bounds: Vec<Guarded>| {
            let budget = &Budget::new(effort);
            let tidy = bounds.into_iter().map(|bound| bound.tidy(budget).unwrap_or(bound));
            let bounds: Vec<_> = tidy.collect();
            let verdict = check::bounds(equations, &bounds, &Budget::new(4 * effort));
            debug_assert!(verdict.unwrap_or(true), "{bounds:?} is rejected for {equations:?}");
            verdict.unwrap_or(false).then_some(bounds)
        };
        if recursion.edges.is_empty() {
            self.bounds = proved(recursion.bases).ok_or(Exhausted)?;
            return Ok(0);
        }
        let pieces = recursion.bases.iter().map(|base| base.pieces().count()).max().unwrap_or(0);

        let accelerated = || acceleration::propose(&recursion, &Budget::new(effort)).ok().flatten();
        let exact = settings.converges().then(accelerated).flatten().and_then(proved);
        // Nothing can beat an exact bound, so the papers' way is then taken only to be shown.
        if exact.is_none() || settings.record {
            let (system, budget) = (widening::presburger_form(&recursion), &Budget::new(effort));
            let fixpoint = fixpoint(&system, settings, budget);
            let suprema = || widening::suprema(&recursion, &fixpoint.sets, budget).ok();
            let bounds =
                (fixpoint.stop == Stop::Converged).then(suprema).flatten().and_then(proved);
            self.candidates.push(Candidate { solver: Solver::Widening, bounds });
            self.widening = settings.record.then_some((system, fixpoint));
        }
        if settings.converges() {
            self.candidates.push(Candidate { solver: Solver::Acceleration, bounds: exact.clone() });
            if let Some(exact) = exact {
                self.bounds = exact;
                return Ok(pieces);
            }
            let bounds = ranking::propose(&recursion, &Budget::new(effort)).ok().and_then(proved);
            self.candidates.push(Candidate { solver: Solver::Ranking, bounds });
        }

        let mut candidates = self.candidates.iter().rev().filter_map(|c| c.bounds.clone());
        let budget = &Budget::new(effort);
        self.bounds = match candidates.next() {
            Some(first) => first,
            None => proved(without_recursion(&recursion, budget)?).ok_or(Exhausted)?,
        };
        for other in candidates {
            let least = self.bounds.iter().zip(&other).map(|(one, two)| one.meet(two, budget));
            if let Some(least) = least.collect::<Outcome<_>>().ok().and_then(proved) {
                self.bounds = least;
            }
        }
        Ok(pieces)
    }
}

/// The `∪` of the alternatives that are not recursive.
fn base(function: &Function, guards: Guards, effort: u64) -> Outcome<Guarded> {
    let (mut bound, mut budget) = (Guarded::default(), Budget::new(effort));
    let mut shares = Vec::new();
    for alternative in function.alternatives.iter().filter(|a| a.call().is_none()) {
        shares.extend(alternative.share(function.arity, &[], &Budget::new(effort))?);
    }
    let mut shares: Vec<(Set, Amount)> = (shares.into_iter())
        .map(|(guard, amount)| match (guards, &amount) {
            (Guards::Dropped, Amount::AtMost(_)) => (Set::universe(), amount),
            _ => (guard.into(), amount),
        })
        .collect();
    if shares.len() > FEW_SHARES {
        shares = greatest_first(shares);
        // So many cases that differ only by a constant tell a reader nothing.
        let is_constant =
            |amount: &Amount| matches!(amount, Amount::AtMost(t) if t.vars().is_empty());
        if guards == Guards::Kept && shares.iter().all(|share| is_constant(&share.1)) {
            budget = Budget::new(effort / 8);
        }
    }
    let budget = &budget;
    for (guard, amount) in shares {
        bound.join(&guard, &amount, budget)?;
    }
    Ok(bound.tidy(budget).unwrap_or(bound))
}

/// Joining is cheapest when no case has to give up inputs to a later one, and equal ones come as one.
fn greatest_first(mut shares: Vec<(Set, Amount)>) -> Vec<(Set, Amount)> {
    let height = |amount: &Amount| match amount {
        Amount::AtMost(term) => (term.vars().len(), Some(term.linear().constant().clone())),
        Amount::Unknown(_) => (usize::MAX, None),
    };
    shares.sort_by_key(|share| std::cmp::Reverse(height(&share.1)));
    shares.dedup_by(|(guard, amount), (all, same)| {
        let is_same = amount == same;
        if is_same && *all != Set::universe() {
            *all = if *guard == Set::universe() { Set::universe() } else { all.union(guard) };
        }
        is_same
    });
    shares
}

/// The base cases, and no bound wherever a recursive call may be made.
fn without_recursion(recursion: &Recursion, budget: &Budget) -> Outcome<Vec<Guarded>> {
    let mut bounds = recursion.bases.clone();
    for edge in &recursion.edges {
        let guard = crate::system::on_parameters(&edge.step.guard, edge.arity, budget)?;
        let unknown = Unknown { site: edge.step.site, why: Why::Recursion };
        bounds[edge.from].join(&guard, &Amount::Unknown(unknown), budget)?;
    }
    Ok(bounds)
}
