//! Rewriting a conjunct into a short form that people can read.

use std::cmp::Reverse;

use crate::Constraint::{self, NonNegative, Zero};
use crate::eliminate::solve_for;
use crate::lattice::Lattice;
use crate::{Budget, Conjunct, Int, Linear, Outcome, Var};

impl Conjunct {
    /// The same points without redundancy, or `None` if there are none.
    ///
    /// An inequality that is always tight becomes an equality. Each equality is solved for its
    /// highest variable, which then occurs nowhere else. Bounds move inward to values that the
    /// congruences allow.
    pub fn simplify(&self, budget: &Budget) -> Outcome<Option<Conjunct>> {
        let Some(mut simple) = self.tightened(budget)? else { return Ok(None) };
        simple.drop_redundant(|c| !c.is_equality(), &Conjunct::universe(), budget)?;
        simple.constraints.sort_by(|a, b| reading_order(a).cmp(&reading_order(b)));
        Ok(Some(simple))
    }

    /// What this says that the context does not: as few of its constraints as give the same points
    /// within the context.
    pub fn gist(&self, context: &Conjunct, budget: &Budget) -> Outcome<Conjunct> {
        if self.misses(&context.constraints, budget)? {
            return Ok(Conjunct::contradiction());
        }
        let mut gist = self.filtered(|constraint| !context.states(constraint));
        gist.drop_redundant(|_| true, context, budget)?;
        Ok(gist)
    }

    /// [`Conjunct::simplify`], but keeping redundant constraints.
    pub(crate) fn tightened(&self, budget: &Budget) -> Outcome<Option<Conjunct>> {
        budget.spend(self.cost())?;
        let mut tight = self.clone();
        loop {
            tight = tight.echelon(budget)?;
            let rank = tight.equalities().count();
            if tight.has_gaps() {
                tight = tight.aligned(budget)?;
            }
            if tight.equalities().count() == rank && !tight.expose_equalities(budget)? {
                return Ok(None);
            }
            if tight.equalities().count() == rank {
                return Ok(Some(tight));
            }
        }
    }

    /// [`Conjunct::simplify`], but substituting nothing, so that the constraints keep their shape.
    pub(crate) fn irredundant(&self, budget: &Budget) -> Outcome<Option<Conjunct>> {
        let mut lean = self.clone();
        if !lean.expose_equalities(budget)? {
            return Ok(None);
        }
        lean.drop_redundant(|c| !c.is_equality(), &Conjunct::universe(), budget)?;
        Ok(Some(lean))
    }

    /// Whether the equalities and congruences skip some values of the variables they leave free.
    /// The equalities must be in echelon form.
    pub(crate) fn has_gaps(&self) -> bool {
        let is_steep = |e: &Linear| e.leading().is_some_and(|(_, a)| !a.is_one());
        self.has_congruences() || self.equalities().any(is_steep)
    }

    /// Drops those candidates that follow from the context and the rest, the most complex first.
    pub(crate) fn drop_redundant(
        &mut self,
        is_candidate: fn(&Constraint) -> bool,
        context: &Conjunct,
        budget: &Budget,
    ) -> Outcome<()> {
        let mut suspects = Vec::new();
        for constraint in self.constraints.iter().filter(|c| is_candidate(c)) {
            budget.scan(self.len() + context.len())?;
            if !self.is_only_bound(constraint, context) {
                suspects.push(constraint.clone());
            }
        }
        suspects.sort_by_cached_key(|c| (!c.is_congruence(), Reverse(c.linear().norm())));
        for suspect in suspects {
            budget.spend(self.cost() + context.cost())?;
            if self.is_only_bound(&suspect, context) {
                continue;
            }
            let at =
                self.constraints.iter().position(|c| *c == suspect).expect("it was not dropped");
            self.constraints.remove(at);
            let follows = match context.is_universe() {
                true => self.implies(&suspect, budget)?,
                false => context.and(self).implies(&suspect, budget)?,
            };
            if !follows {
                self.constraints.insert(at, suspect);
            }
        }
        Ok(())
    }

    /// Whether nothing else stops some variable from moving far enough to break this constraint.
    fn is_only_bound(&self, constraint: &Constraint, context: &Conjunct) -> bool {
        let stops = |other: &Constraint, var: Var, a: &Int| {
            other.linear().get(var).is_some_and(|b| match other {
                NonNegative(_) => a.is_positive() == b.is_positive(),
                _ => other.is_equality(),
            })
        };
        let all = || self.constraints.iter().chain(&context.constraints);
        let is_alone = |(var, a)| all().filter(|other| stops(other, var, a)).nth(1).is_none();
        !constraint.is_congruence() && constraint.linear().terms().any(is_alone)
    }

    /// Solves each equality for its highest variable and substitutes that in everything else.
    fn echelon(mut self, budget: &Budget) -> Outcome<Conjunct> {
        let mut solved = Conjunct::universe();
        while let Some(at) = self.constraints.iter().position(Constraint::is_equality) {
            let equality = self.constraints.remove(at);
            let (var, _) = equality.linear().leading().expect("constraints have variables");
            let (factor, value) = solve_for(var, equality.linear());
            self.replace(var, &factor, &value, budget)?;
            solved.replace(var, &factor, &value, budget)?;
            solved.add(equality, budget)?;
        }
        Ok(if solved.is_universe() { self } else { self.and(&solved) })
    }

    /// Rewrites the congruences in their canonical form and moves each bound onto their lattice.
    fn aligned(&self, budget: &Budget) -> Outcome<Conjunct> {
        let vars = self.vars();
        let Some(lattice) = Lattice::of(self, &vars, budget)? else {
            return Ok(Conjunct::contradiction());
        };
        let mut aligned = self.filtered(Constraint::is_equality);
        for e in self.inequalities() {
            aligned.push(lattice.tighten(e, budget)?);
        }
        if self.has_congruences() {
            aligned.extend(lattice.congruences(&vars, budget)?);
        }
        Ok(aligned)
    }

    /// Turns inequalities that are always tight into equalities. Returns whether there is a point.
    fn expose_equalities(&mut self, budget: &Budget) -> Outcome<bool> {
        // One point strictly inside all the inequalities settles everything at once.
        let strict = |c: &Constraint| match c {
            NonNegative(e) => NonNegative(e - 1),
            _ => c.clone(),
        };
        budget.spend(self.cost())?;
        let inside: Vec<Constraint> = self.constraints.iter().map(strict).collect();
        if !Conjunct::universe().misses(&inside, budget)? {
            return Ok(true);
        }
        let Some(point) = self.sample(budget)? else { return Ok(false) };
        let is_tight = |e: &&Linear| e.eval(&|var| point[&var].clone()).is_zero();
        for e in self.inequalities().filter(is_tight).cloned().collect::<Vec<_>>() {
            if self.is_empty_with([Constraint::gt(&e, 0)], budget)? {
                self.push(Zero(e));
            }
        }
        Ok(true)
    }
}

/// By highest variable; then equalities, lower bounds, upper bounds and congruences.
pub(crate) fn reading_order(constraint: &Constraint) -> impl Ord {
    let e = constraint.linear();
    let leading = e.leading().map(|(var, a)| (var, constraint.is_congruence(), a.is_negative()));
    (leading, !constraint.is_equality(), e.terms().len(), constraint)
}
