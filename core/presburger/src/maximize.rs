//! The maximum of a linear objective as a function of parameters.
//!
//! This is the problem of Feautrier's *Parametric Integer Programming* (1988), solved here by
//! elimination because that gives fewer and plainer pieces. Variables that are not parameters are
//! *unknowns*, and they are removed one by one:
//!
//! - An equality gives an unknown's value. A congruence is an equality with one more unknown.
//! - An unknown that the objective ignores is projected out, if that is exact.
//! - Otherwise, whatever the other unknowns are, it is best pushed against its tightest bound. There
//!   is a case for each bound that can be the tightest. If the bound a·x ≤ u mentions no other
//!   unknown, x is ⌊u/a⌋, and counts as a parameter from then on.
//! - Only if a ≠ 1 and u mentions other unknowns is there a case for each remainder of u/a.
//!
//! To maximise d under 4 | d − 2 ∧ d ≥ 10 ∧ 3d ≤ 4n + 26, write d = 4q + 2, which leaves
//! q ≥ 2 ∧ 3q ≤ n + 5. The only upper bound makes q = ⌊(n + 5)/3⌋, so the maximum is 4⌈n/3⌉ + 6.
//! Projecting q out gives the guard n ≥ 1.

use std::collections::{BTreeMap, BTreeSet};

use crate::Constraint::{self, Divides, NonNegative, Zero};
use crate::eliminate::{Trail, solve_for};
use crate::term::is_quotient;
use crate::{Budget, Conjunct, Extremum, Int, Linear, Outcome, Set, Term, Var};

/// A part of the problem.
#[derive(Clone)]
struct Case {
    constraints: Conjunct,
    objective: Linear,
    unknowns: BTreeSet<Var>,
    /// The former unknowns that are now functions of the parameters.
    floors: BTreeMap<Var, Term>,
    next: Var,
}

/// An unknown with all its bounds on the side that the objective favours.
struct Push {
    var: Var,
    bounds: Vec<Linear>,
}

impl Conjunct {
    /// The largest value of the objective for each value of the parameters, as guarded pieces.
    ///
    /// `None` stands for +∞. The guards mention only parameters, are simplified and not empty, and
    /// together are exactly the projection. Where they overlap, the largest value counts.
    pub fn maximize(
        &self,
        objective: &Linear,
        is_parameter: &impl Fn(Var) -> bool,
        budget: &Budget,
    ) -> Outcome<Vec<(Conjunct, Option<Term>)>> {
        let vars = || self.vars().into_iter().chain(objective.vars());
        if !vars().any(is_parameter) {
            return Ok(match self.maximum(objective, budget)? {
                Extremum::Empty => Vec::new(),
                Extremum::At(value) => vec![(Conjunct::universe(), Some(value.into()))],
                Extremum::Unbounded => vec![(Conjunct::universe(), None)],
            });
        }
        let guards = |c: &Conjunct| c.project(is_parameter, budget)?.simplify(budget);
        let first_own = Var::above(vars());
        let mut pending = vec![Case {
            constraints: self.clone(),
            objective: objective.clone(),
            unknowns: vars().filter(|var| !is_parameter(*var)).collect(),
            floors: BTreeMap::new(),
            next: first_own,
        }];
        let mut pieces = Vec::new();
        while let Some(mut case) = pending.pop() {
            if !case.reduce(budget)? {
                continue;
            }
            match case.best_push(budget)? {
                None => {
                    let keep = |var| var < first_own && is_parameter(var);
                    let guards = case.constraints.project(&keep, budget)?.simplify(budget)?;
                    let value = case.term(&case.objective);
                    pieces.extend(guards.into_conjuncts().into_iter().map(|g| (g, value.clone())));
                }
                // The ray that raises the objective is there whatever the parameters are.
                Some(push) if push.bounds.is_empty() => {
                    let guards = guards(self)?.into_conjuncts();
                    return Ok(guards.into_iter().map(|guard| (guard, None)).collect());
                }
                Some(push) => case.split(&push, &mut pending, budget)?,
            }
        }
        Ok(merge(pieces, budget)?.into_iter().map(|(guard, term)| (guard, Some(term))).collect())
    }
}

impl Case {
    /// Takes all the steps that need no case split. Returns whether the case has a point.
    fn reduce(&mut self, budget: &Budget) -> Outcome<bool> {
        loop {
            while self.use_equality(budget)? {}
            let before = self.constraints.clone();
            let keep = |var| !self.unknowns.contains(&var) || self.objective.mentions(var);
            self.constraints.eliminate_exactly(&keep, &mut Trail::ignored(), budget)?;
            let Some(lean) = self.constraints.irredundant(budget)? else { return Ok(false) };
            self.constraints = lean;
            let vars = self.constraints.vars();
            self.unknowns.retain(|var| vars.contains(var) || self.objective.mentions(*var));
            if self.constraints == before || self.unknowns.is_empty() {
                return Ok(true);
            }
        }
    }

    fn unknowns_in<'a>(&'a self, e: &'a Linear) -> impl Iterator<Item = (Var, &'a Int)> {
        e.terms().filter(|(var, _)| self.unknowns.contains(var))
    }

    /// Takes one step toward removing an equality or congruence on unknowns, if there is one.
    fn use_equality(&mut self, budget: &Budget) -> Outcome<bool> {
        budget.spend(self.constraints.cost())?;
        let candidates = self.constraints.constraints.iter().enumerate().filter_map(|(at, c)| {
            let least = self.unknowns_in(c.linear()).map(|(var, a)| (a.abs(), var)).min()?;
            (!c.is_inequality()).then_some((c.is_congruence(), least, at))
        });
        let Some((_, (_, var), at)) = candidates.min() else { return Ok(false) };
        let e = match self.constraints.constraints[at].clone() {
            Divides(modulus, e) => {
                let quotient = self.next.advance();
                self.unknowns.insert(quotient);
                self.constraints.constraints.remove(at);
                self.constraints.push(Zero(e - Linear::term(modulus, quotient)));
                return Ok(true);
            }
            Zero(e) | NonNegative(e) => e,
        };
        let (factor, value) = solve_for(var, &e);
        if factor.is_one() {
            self.unknowns.remove(&var);
            self.assign(var, &value, budget)?;
        } else if self.unknowns_in(&value).next().is_none() {
            self.settle(var, self.exact_quotient(&value, &factor));
        } else {
            // A step of Euclid's algorithm, which leaves the other unknowns smaller coefficients.
            let mut shifted = Linear::from(var);
            self.unknowns_in(&value).for_each(|(v, a)| shifted.add_term(v, a.div_round(&factor)));
            self.assign(var, &shifted, budget)?;
        }
        Ok(true)
    }

    fn assign(&mut self, var: Var, value: &Linear, budget: &Budget) -> Outcome<()> {
        let coefficient = self.objective.take(var);
        self.objective = self.objective.plus_multiple(&coefficient, value);
        self.constraints.replace(var, &Int::ONE, value, budget)
    }

    fn settle(&mut self, var: Var, value: Term) {
        self.unknowns.remove(&var);
        self.floors.insert(var, value);
    }

    /// An expression without unknowns, in terms of the parameters.
    fn term(&self, e: &Linear) -> Term {
        e.terms().fold(Term::from(e.constant()), |sum, (var, a)| {
            sum + self.floors.get(&var).cloned().unwrap_or_else(|| var.into()).times(a)
        })
    }

    /// e / divisor where that is whole, with common factors outside: (3n + 10)/2 is 3⌊n/2⌋ + 5.
    fn exact_quotient(&self, e: &Linear, divisor: &Int) -> Term {
        let (common, mut inner) = (e.content(), e - e.constant());
        inner.divide(&common);
        let remainder = (-e.constant() * common.inverse(divisor)).mod_floor(divisor);
        let offset = (&common * remainder + e.constant()).div_trunc(divisor);
        self.term(&inner).floor_div(divisor).times(&common) + offset
    }

    /// How many cases pushing an unknown against this bound takes.
    fn cases(&self, var: Var, bound: &Linear) -> Int {
        if self.unknowns_in(bound).count() == 1 { Int::ONE } else { bound.coefficient(var).abs() }
    }

    /// The push that needs no remainders if possible, and then the fewest cases.
    fn best_push(&self, budget: &Budget) -> Outcome<Option<Push>> {
        budget.spend(self.constraints.cost() * self.unknowns.len() as u64)?;
        let pushes = self.unknowns.iter().flat_map(|&var| {
            [true, false].into_iter().filter_map(move |upward| {
                let blocks = |e: &&Linear| e.get(var).is_some_and(|a| a.is_negative() == upward);
                let bounds: Vec<_> =
                    self.constraints.inequalities().filter(blocks).cloned().collect();
                let gain = self.objective.get(var);
                let helps = gain.map_or(!bounds.is_empty(), |gain| gain.is_positive() == upward);
                helps.then_some(Push { var, bounds })
            })
        });
        Ok(pushes.min_by_key(|push| {
            let cases: Int = push.bounds.iter().map(|bound| self.cases(push.var, bound)).sum();
            (cases > push.bounds.len().into(), cases)
        }))
    }

    fn split(&self, push: &Push, cases: &mut Vec<Case>, budget: &Budget) -> Outcome<()> {
        let var = push.var;
        for (index, bound) in push.bounds.iter().enumerate().rev() {
            let count = budget.cases(&self.cases(var, bound), 4 * self.constraints.cost())?;
            let step = bound.coefficient(var).abs();
            // Bounds are compared before rounding, which keeps floors out of the guards.
            let mut case = self.clone();
            case.constraints = (self.constraints)
                .filtered(|c| c.linear() == bound || !push.bounds.contains(c.linear()));
            for (_, other) in push.bounds.iter().enumerate().filter(|(at, _)| *at != index) {
                let lead = other.combine(&step, bound, &-other.coefficient(var).abs());
                case.constraints.add(NonNegative(lead), budget)?;
            }
            if count == 1 && !step.is_one() {
                case.round_against(var, bound);
                cases.push(case);
                continue;
            }
            cases.extend((0..count).map(|remainder| {
                let mut case = case.clone();
                case.constraints.push(Constraint::eq(bound, remainder));
                case
            }));
        }
        Ok(())
    }

    /// Makes an unknown the last integer that a bound over the parameters allows.
    fn round_against(&mut self, var: Var, bound: &Linear) {
        let (divisor, mut limit) = solve_for(var, bound);
        if bound.coefficient(var).is_positive() {
            limit = limit + &divisor - 1;
        }
        self.constraints.extend(is_quotient(var, &limit, &divisor));
        self.settle(var, self.term(&limit).floor_div(&divisor));
    }
}

/// Drops pieces that another makes needless, and joins those for which one term will do.
fn merge(mut pieces: Vec<(Conjunct, Term)>, budget: &Budget) -> Outcome<Vec<(Conjunct, Term)>> {
    let mut kept: Vec<(Conjunct, Term)> = Vec::new();
    pieces.reverse();
    'pieces: while let Some(piece) = pieces.pop() {
        for at in 0..kept.len() {
            let joined = match absorb(&kept[at], &piece, budget)? {
                None => absorb(&piece, &kept[at], budget)?,
                joined => joined,
            };
            if let Some(joined) = joined {
                kept.remove(at);
                pieces.push(joined);
                continue 'pieces;
            }
        }
        kept.push(piece);
    }
    Ok(kept)
}

/// One piece with the first's term that does the work of both, if there is one.
fn absorb(
    (guard, term): &(Conjunct, Term),
    (other_guard, other_term): &(Conjunct, Term),
    budget: &Budget,
) -> Outcome<Option<(Conjunct, Term)>> {
    let lead = term - other_term;
    let mut there = other_guard.clone();
    let lead = lead.define(&mut there.fresh().max(Var::above(lead.vars())), &mut there);
    if !there.implies(&Constraint::ge(&lead, 0), budget)? {
        return Ok(None);
    }
    if other_guard.is_subset(guard, budget)? {
        return Ok(Some((guard.clone(), term.clone())));
    }
    if !there.implies(&Constraint::le(lead, 0), budget)? {
        return Ok(None);
    }
    let union = Set::from_iter([guard.clone(), other_guard.clone()]).simplify(budget)?;
    Ok(match union.conjuncts() {
        [only] => Some((only.clone(), term.clone())),
        _ => None,
    })
}
