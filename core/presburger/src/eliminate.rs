//! The steps of the Omega test that remove a variable exactly and without a case split.
//!
//! Source: Pugh, *The Omega Test* (1991); congruences are treated as in Cooper's method. To
//! eliminate x is to find constraints on the other variables that hold just when some integer x
//! exists.
//!
//! - An **equality** a·x = e gives x's value. It is substituted, and a | e stays behind.
//! - A **congruence** on x is solved, and x renamed to count the solutions.
//! - With only **bounds** left, each lower bound l ≤ a·x meets each upper bound b·x ≤ u. The
//!   *real shadow* b·l ≤ a·u says that a rational lies between them. The *dark shadow*
//!   b·l + (a − 1)(b − 1) ≤ a·u says that the gap is so wide that an integer must. Where the two
//!   agree, as they do if a or b is 1, the step is exact.
//!
//! Take ∃d. 4 | d − 2 ∧ d ≥ 10 ∧ 3d ≤ 4n + 26. The congruence makes d = 4t + 2, so the bounds
//! become t ≥ 2 and 3t ≤ n + 5. One of them has coefficient 1, and their shadow is n ≥ 1.
//!
//! Nearly all queries from an analysis end here. What remains goes to `omega` for a projection
//! and to `branch` for a decision.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::Constraint::{self, Divides, NonNegative, Zero};
use crate::{Budget, Conjunct, Int, Linear, Outcome, Var};

/// Pairing bounds may grow a conjunct to this size. Beyond it, redundancy must be removed first.
const COMFORTABLE_SIZE: usize = 24;

/// Values for variables. One that is absent is 0.
pub(crate) type Point = BTreeMap<Var, Int>;

pub(crate) fn coordinates(point: &Point) -> impl Fn(Var) -> Int {
    |var| point.get(&var).cloned().unwrap_or_default()
}

/// The steps taken, if they are wanted, so that a solution can be carried back through them.
pub(crate) struct Trail(Option<Vec<Step>>);

enum Step {
    /// factor·var = value, in which `var` has its new meaning.
    Replaced {
        var: Var,
        factor: Int,
        value: Linear,
    },
    Bounded {
        var: Var,
        bounds: Vec<Constraint>,
    },
}

impl Trail {
    pub(crate) fn recorded() -> Trail {
        Trail(Some(Vec::new()))
    }

    pub(crate) fn ignored() -> Trail {
        Trail(None)
    }

    /// An empty trail that is recorded if this one is.
    pub(crate) fn another(&self) -> Trail {
        Trail(self.0.as_ref().map(|_| Vec::new()))
    }

    fn record(&mut self, step: Step) {
        if let Some(steps) = &mut self.0 {
            steps.push(step);
        }
    }

    /// Extends a solution of what was left to one of the original, with values near 0.
    pub(crate) fn retrace(self, mut point: Point) -> Point {
        for step in self.0.into_iter().flatten().rev() {
            let (var, value) = match step {
                Step::Replaced { var, factor, value } => {
                    (var, value.eval(&coordinates(&point)).div_trunc(&factor))
                }
                Step::Bounded { var, bounds } => {
                    point.remove(&var);
                    let clamp = |value: Int, bound: &Constraint| {
                        let a = bound.linear().coefficient(var);
                        let room = bound.linear().eval(&coordinates(&point)).div_floor(&a.abs());
                        if a.is_positive() { value.max(-room) } else { value.min(room) }
                    };
                    (var, bounds.iter().fold(Int::ZERO, clamp))
                }
            };
            point.insert(var, value);
        }
        point
    }
}

/// How a variable occurs in inequalities and congruences.
#[derive(Clone, Copy)]
pub(crate) struct Usage {
    pub(crate) var: Var,
    lower: u32,
    upper: u32,
    steep_lower: bool,
    steep_upper: bool,
    in_congruence: bool,
}

impl Usage {
    /// How many more constraints there are after pairing the bounds.
    pub(crate) fn growth(&self) -> i64 {
        let (lower, upper) = (i64::from(self.lower), i64::from(self.upper));
        lower * upper - lower - upper
    }

    /// Whether every pair of bounds has a coefficient of 1.
    pub(crate) fn is_plainly_exact(&self) -> bool {
        !(self.in_congruence || self.steep_lower && self.steep_upper)
    }

    fn is_one_sided(&self) -> bool {
        !self.in_congruence && (self.lower == 0 || self.upper == 0)
    }
}

/// Which shadow of a pair of bounds to take.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shade {
    Real,
    Dark,
}

impl Conjunct {
    /// Eliminates variables that are not to be kept, for as long as that is exact and cheap. Any
    /// that remain occur in inequalities only.
    pub(crate) fn eliminate_exactly(
        &mut self,
        keep: &dyn Fn(Var) -> bool,
        trail: &mut Trail,
        budget: &Budget,
    ) -> Outcome<()> {
        loop {
            while self.eliminate_by_equality(keep, trail, budget)? {}
            let usages = self.usages(keep, budget)?;
            if usages.iter().any(Usage::is_one_sided) {
                for usage in usages.iter().filter(|usage| usage.is_one_sided()) {
                    self.eliminate_by_bounds(usage.var, Shade::Real, trail, budget)?;
                }
                continue;
            }
            let room = COMFORTABLE_SIZE.saturating_sub(self.len()) as i64;
            let cheap = || usages.iter().filter(|usage| usage.growth() <= room);
            let periodic = || usages.iter().filter(|usage| usage.in_congruence);
            if let Some(usage) = cheap().filter(|u| u.is_plainly_exact()).min_by_key(|u| u.growth())
            {
                self.eliminate_by_bounds(usage.var, Shade::Real, trail, budget)?;
            } else if let Some(usage) = periodic().min_by_key(|usage| usage.lower + usage.upper) {
                self.solve_congruences(usage.var, trail, budget)?;
            } else if let Some(usage) = cheap().find(|u| self.shadows_agree(u.var, budget)) {
                self.eliminate_by_bounds(usage.var, Shade::Real, trail, budget)?;
            } else {
                return Ok(());
            }
        }
    }

    /// How each variable that is not to be kept occurs, in ascending order.
    pub(crate) fn usages(
        &self,
        keep: &dyn Fn(Var) -> bool,
        budget: &Budget,
    ) -> Outcome<SmallVec<[Usage; 12]>> {
        let mut usages = SmallVec::<[Usage; 12]>::new();
        let mut occurrences = 0;
        for constraint in &self.constraints {
            occurrences += constraint.linear().terms().len();
            for (var, a) in constraint.linear().terms().filter(|(var, _)| !keep(*var)) {
                let at = usages.partition_point(|usage| usage.var < var);
                if usages.get(at).is_none_or(|usage| usage.var != var) {
                    let (steep_lower, steep_upper, in_congruence) = (false, false, false);
                    let (lower, upper) = (0, 0);
                    usages.insert(
                        at,
                        Usage { var, lower, upper, steep_lower, steep_upper, in_congruence },
                    );
                }
                let usage = &mut usages[at];
                if constraint.is_congruence() {
                    usage.in_congruence = true;
                } else if a.is_positive() {
                    usage.lower += 1;
                    usage.steep_lower |= !a.is_unit();
                } else {
                    usage.upper += 1;
                    usage.steep_upper |= !a.is_unit();
                }
            }
        }
        budget.scan(2 * occurrences)?;
        Ok(usages)
    }

    /// Replaces factor·var by `value` everywhere. The caller sees to it that factor | value.
    pub(crate) fn replace(
        &mut self,
        var: Var,
        factor: &Int,
        value: &Linear,
        budget: &Budget,
    ) -> Outcome<()> {
        for constraint in self.take_mentions(var, budget)? {
            self.add(constraint.replaced(var, factor, value), budget)?;
        }
        Ok(())
    }

    /// Replaces the bounds on a variable by their shadows.
    pub(crate) fn eliminate_by_bounds(
        &mut self,
        var: Var,
        shade: Shade,
        trail: &mut Trail,
        budget: &Budget,
    ) -> Outcome<()> {
        let bounds = self.take_mentions(var, budget)?;
        for (lower, upper) in pairs(&bounds, var) {
            self.add(shadow(lower, upper, var, shade), budget)?;
        }
        trail.record(Step::Bounded { var, bounds });
        Ok(())
    }

    fn take_mentions(&mut self, var: Var, budget: &Budget) -> Outcome<Vec<Constraint>> {
        budget.scan(self.len() + 4)?;
        Ok(self.constraints.extract_if(.., |c| c.linear().mentions(var)).collect())
    }

    /// Uses the equality with the smallest coefficient on a variable to go, if there is one.
    fn eliminate_by_equality(
        &mut self,
        keep: &dyn Fn(Var) -> bool,
        trail: &mut Trail,
        budget: &Budget,
    ) -> Outcome<bool> {
        budget.scan(self.len())?;
        let mut best: Option<(usize, Var, Int)> = None;
        'search: for (at, constraint) in self.constraints.iter().enumerate() {
            let Zero(e) = constraint else { continue };
            for (var, a) in e.terms().rev().filter(|(var, _)| !keep(*var)) {
                if best.as_ref().is_none_or(|(_, _, least)| a.abs() < *least) {
                    best = Some((at, var, a.abs()));
                }
                if a.is_unit() {
                    break 'search;
                }
            }
        }
        let Some((at, var, _)) = best else { return Ok(false) };
        let (factor, value) = solve_for(var, self.constraints.remove(at).linear());
        self.replace(var, &factor, &value, budget)?;
        if !factor.is_one() {
            self.add(Divides(factor.clone(), value.clone()), budget)?;
        }
        trail.record(Step::Replaced { var, factor, value });
        Ok(true)
    }

    /// With g = gcd(a, m) and u·a ≡ g, m | a·x + e holds just when g | e and g·x = m·t − u·e for
    /// some t. That t takes over the name x.
    fn solve_congruences(&mut self, var: Var, trail: &mut Trail, budget: &Budget) -> Outcome<()> {
        let is_wanted = |c: &mut Constraint| c.is_congruence() && c.linear().mentions(var);
        loop {
            let next = self.constraints.extract_if(.., is_wanted).next();
            let Some(Divides(modulus, mut e)) = next else { return Ok(()) };
            let a = e.take(var);
            let factor = a.gcd(&modulus);
            let mut value = e.times(&-a.inverse(&modulus));
            value.add_term(var, modulus);
            self.replace(var, &factor, &value, budget)?;
            self.add(Divides(factor.clone(), e), budget)?;
            trail.record(Step::Replaced { var, factor, value });
        }
    }

    /// Whether tightening makes each dark shadow the real one, as for 3q ≤ n ≤ 3q + 2.
    fn shadows_agree(&self, var: Var, budget: &Budget) -> bool {
        pairs(&self.constraints, var).all(|(lower, upper)| {
            let normal = |shade| shadow(lower, upper, var, shade).normalized();
            budget.spend(2 * (lower.cost() + upper.cost())).is_ok()
                && normal(Shade::Real) == normal(Shade::Dark)
        })
    }
}

/// Rewrites e = 0 as factor·var = value, with a positive factor.
pub(crate) fn solve_for(var: Var, e: &Linear) -> (Int, Linear) {
    let mut rest = e.clone();
    let a = rest.take(var);
    if a.is_positive() { (a, -rest) } else { (-a, rest) }
}

/// Each lower bound on a variable with each upper bound.
fn pairs(bounds: &[Constraint], var: Var) -> impl Iterator<Item = (&Linear, &Linear)> {
    let side = move |test: fn(&Int) -> bool| {
        bounds.iter().map(Constraint::linear).filter(move |e| e.get(var).is_some_and(test))
    };
    side(Int::is_positive).flat_map(move |l| side(Int::is_negative).map(move |u| (l, u)))
}

fn shadow(lower: &Linear, upper: &Linear, var: Var, shade: Shade) -> Constraint {
    let (a, b) = (lower.coefficient(var), -upper.coefficient(var));
    let mut gap = lower.combine(&b, upper, &a);
    if shade == Shade::Dark {
        *gap.constant_mut() -= (a - Int::ONE) * (b - Int::ONE);
    }
    NonNegative(gap)
}
