//! A bound of the user's own: proved, refuted by a run, or neither.

use std::collections::BTreeSet;

use highwater_presburger::{Budget, Comparison, Constraint, Expr, Formula, Int, Outcome, Set, Var};
use highwater_program::machine::{self, Machine};
use highwater_program::{Name, Program, parse_term};
use highwater_recurrence::cost::{ClosedForm, Cost, is_nonnegative};
use highwater_recurrence::{Amount, Guarded, check};

use super::inputs::{mentioned, shortened, small_point};
use super::{Bound, Part};
use crate::facts::{arity, input_named};
use crate::formulae::{Translation, evaluate};
use crate::meter::Meter;
use crate::models::is_padded;
use crate::proof::{EFFORT, Proof};
use crate::report::ClaimReport;
use crate::{Analysis, Resource};

/// The steps of one trial run, and the number of inputs that are tried.
const FUEL: u64 = 50_000;
const TRIALS: usize = 60;

impl Analysis<'_> {
    /// Judges a term such as `3 * max(n, 0) + 5` as a bound on what the given bound is about.
    pub fn claim(&mut self, bound: &Bound, text: &str) -> ClaimReport {
        let term = parse_term(text).map_err(|mut errors| errors.swap_remove(0));
        let (program, names) = (self.program, self.names(bound.method));
        let first = arity(program, &program[bound.method]) as usize;
        let mut lookup = |name: &Name, size: Option<&Name>| {
            let field = size.map(|size| format!("{name}.{size}"));
            match (first..bound.arity()).find(|&at| Some(&names.own[at]) == field.as_ref()) {
                Some(at) => Ok(Var(at as u32)),
                None => Ok(input_named(program, &program[bound.method], name, size)?.1),
            }
        };
        match term.and_then(|term| Translation::new(&mut lookup).term(&term)) {
            Ok(claim) => self.judge(bound, &claim),
            Err(error) => {
                ClaimReport::Malformed { message: format!("{} {}", error.message, error.hint) }
            }
        }
    }

    pub(crate) fn judge(&mut self, bound: &Bound, claim: &Expr) -> ClaimReport {
        let budget = &Budget::new(8 * EFFORT);
        let Ok((doubtful, possible)) = self.doubtful(bound, claim, budget) else {
            return ClaimReport::NotProved {
                reason: "The solver ran out of its budget of work.".into(),
            };
        };
        if doubtful.conjuncts().is_empty() {
            return ClaimReport::Proved;
        }
        self.refutation(bound, claim, &doubtful, budget).ok().flatten().unwrap_or_else(|| {
            let when = self.guard_text(bound.method, &shortened(&doubtful, &possible));
            let when = if when == "true" { String::new() } else { format!(" where ${when}$") };
            let reason = format!("No run that was tried exceeds it, but no proof was found{when}.");
            ClaimReport::NotProved { reason }
        })
    }

    /// The inputs on which the claim is not proved, and all those that are possible.
    fn doubtful(&mut self, bound: &Bound, claim: &Expr, budget: &Budget) -> Outcome<(Set, Set)> {
        let claim = guarded(claim, bound.arity(), budget)?;
        let variables: BTreeSet<Var> =
            mentioned(&claim).into_iter().chain(bound.mentions()).collect();
        let possible = self.possible(bound.method, &variables, budget);
        let mut doubtful = bound.guarded.above(&claim, budget)?.intersect(&possible, budget)?;
        for part in &bound.parts {
            if part.lacks {
                doubtful = doubtful.union(&part.guard);
            } else if bound.total.is_some() {
                doubtful = doubtful.subtract(&below(part, &claim, budget)?, budget)?;
            }
        }
        // The equations count missing code as 0.
        let is_inductive = !doubtful.conjuncts().is_empty()
            && !bound.lacks()
            && bound.fuel.is_none()
            && self.is_inductive(bound, &claim, budget)?;
        Ok((if is_inductive { Set::empty() } else { doubtful.simplify(budget)? }, possible))
    }

    /// A claim may be below our bound and still pass the checker, in its place in the equations.
    fn is_inductive(&mut self, bound: &Bound, claim: &Guarded, budget: &Budget) -> Outcome<bool> {
        let solved = self.goals.solved(bound.goal);
        let Some(Proof::Functions { heads, equations, solution, .. }) = solved.proofs.last() else {
            return Ok(false);
        };
        let mut bounds = solution.bounds.clone();
        let Some(place) = heads.iter().position(|head| head.method == bound.method) else {
            return Ok(false);
        };
        let admitted = self.admitted(bound.method, &Set::universe(), budget)?;
        let claimed = claim.within(&admitted, budget)?;
        let mut least = bounds[place].meet(&claimed, budget)?;
        for case in bounds[place].within(&admitted.complement(budget)?, budget)?.cases() {
            least.join(&case.guard, &case.amount, budget)?;
        }
        bounds[place] = least;
        check::bounds(equations, &bounds, budget)
    }

    /// Runs the method on doubtful inputs, the small ones first.
    fn refutation(
        &self,
        bound: &Bound,
        claim: &Expr,
        doubtful: &Set,
        budget: &Budget,
    ) -> Outcome<Option<ClaimReport>> {
        let all = (0..bound.arity() as u32).map(Var).collect();
        let inputs = doubtful.intersect(&self.possible(bound.method, &all, budget), budget)?;
        let mut random = fastrand::Rng::with_seed(1);
        for trial in 0..TRIALS {
            // Later trials keep some variables away from zero, and ever further.
            let reach = (trial * trial / 16) as i64 + i64::from(trial > 0);
            let pushed = all.iter().filter_map(|&variable| match random.i64(-reach / 4..=reach) {
                0 => None,
                least @ 1.. => Some(Constraint::ge(variable, least)),
                most => Some(Constraint::le(variable, most)),
            });
            let mut region = inputs.clone();
            for constraint in pushed {
                let smaller = region.intersect(&constraint.into(), budget)?;
                region = if smaller.conjuncts().is_empty() { region } else { smaller };
            }
            let Some(point) = small_point(&region, bound.arity(), budget)? else { break };
            if let Some(refuted) = self.try_run(bound, claim, &bound.arguments(&point)) {
                return Ok(Some(refuted));
            }
        }
        Ok(None)
    }

    fn try_run(&self, bound: &Bound, claim: &Expr, arguments: &[Int]) -> Option<ClaimReport> {
        let (mut machine, point) = bound.trial(self.program, arguments, FUEL)?;
        let value = |variable: Var| point[variable.0 as usize].clone();
        let is_admitted =
            self.goals.facts.requires(bound.method).is_none_or(|r| r.met.holds(&value));
        let used = least_used(self.program, &mut machine, bound.resource);
        let has_returned = matches!(machine.outcome(), Some(machine::Outcome::Returned(_)));
        let counts = has_returned || !bound.resource.needs_return();
        let counts = counts && !machine.usage().has_wrapped;
        let claimed = evaluate(claim, &|v| Some(value(v)))?;
        (is_admitted && counts && Int::from(used) > claimed).then(|| ClaimReport::Refuted {
            input: arguments.iter().map(ToString::to_string).collect(),
            used: used.to_string(),
            claimed: claimed.to_string(),
        })
    }
}

/// Runs to the end, and gives what the run used without the steps of our models of the JDK.
fn least_used(program: &Program, machine: &mut Machine, resource: Resource) -> i64 {
    let mut padding = 0;
    while machine.outcome().is_none() {
        let running = machine.frames().next_back().map(|frame| &program[frame.method]);
        let before = resource.measured(machine.usage());
        machine.step();
        if resource.meter() == Meter::Steps && running.is_some_and(is_padded) {
            padding += resource.measured(machine.usage()) - before;
        }
    }
    resource.measured(machine.usage()) - padding
}

/// Inputs of the part on which it is proved to be no more than the claim.
fn below(part: &Part, claim: &Guarded, budget: &Budget) -> Outcome<Set> {
    let (term, cost) = part.most.sides();
    let Some(cost) = cost.cloned().or(term.map(Cost::term)) else {
        return Ok(Set::empty());
    };
    let mut proved = Vec::new();
    for (guard, claimed) in ClosedForm::from(claim).within(&part.guard, budget)?.cases() {
        proved.extend(
            is_nonnegative(&claimed.clone().minus(&cost), guard, budget)?.then(|| guard.clone()),
        );
    }
    Ok(proved.into_iter().collect())
}

/// An expression with `min` and `max` as cases.
fn guarded(claim: &Expr, arity: usize, budget: &Budget) -> Outcome<Guarded> {
    let value = Var(arity as u32);
    let graph = Formula::Compare(Expr::Var(value), Comparison::Eq, claim.clone()).to_set(budget)?;
    let mut guarded = Guarded::default();
    for conjunct in graph.conjuncts() {
        for (guard, term) in
            conjunct.maximize(&value.into(), &|variable| variable < value, budget)?
        {
            let term = term.expect("a term has one value");
            guarded.join(&guard.into(), &Amount::AtMost(term), budget)?;
        }
    }
    Ok(guarded)
}
