//! The whole logic, with quantifiers, and its translation to sets.
//!
//! Negation is pushed inward to the atoms and quantifiers. ∃ is projection, and ∀ is ¬∃¬. Within an
//! atom, `min` and `max` are case splits, and each quotient is a variable that is then projected out.

use crate::decide::leaves_remainder;
use crate::expr::Cases;
use crate::floors::{FEW_RESIDUES, Floors};
use crate::{
    Budget, Conjunct, Constraint, Exhausted, Expr, FloorSet, Int, Linear, Outcome, Set, Var,
};

/// How two expressions are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// =
    Eq,
    /// ≠
    Ne,
    /// <
    Lt,
    /// ≤
    Le,
    /// \>
    Gt,
    /// ≥
    Ge,
}

/// A formula of Presburger arithmetic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// Holds everywhere.
    True,
    /// Holds nowhere.
    False,
    /// A comparison.
    Compare(Expr, Comparison, Expr),
    /// k | a.
    Divides(Int, Expr),
    /// All of these.
    And(Vec<Formula>),
    /// Any of these.
    Or(Vec<Formula>),
    /// ¬φ.
    Not(Box<Formula>),
    /// φ ⇒ ψ.
    Implies(Box<Formula>, Box<Formula>),
    /// ∃x, y, … φ.
    Exists(Vec<Var>, Box<Formula>),
    /// ∀x, y, … φ.
    Forall(Vec<Var>, Box<Formula>),
}

impl Formula {
    /// The deepest nesting of formulae and expressions that [`Formula::to_set`] takes on.
    pub const MAX_DEPTH: u32 = 256;

    /// The values of the free variables that make the formula true, simplified. A formula nested
    /// deeper than [`Formula::MAX_DEPTH`] counts as too much work.
    pub fn to_set(&self, budget: &Budget) -> Outcome<Set> {
        self.eliminate(budget)?.to_set(budget)
    }

    /// The same points as [`Formula::to_set`], but with floors in place of many cases for remainders. This is
    /// the way to decide or print a formula whose coefficients may be large.
    pub fn eliminate(&self, budget: &Budget) -> Outcome<FloorSet> {
        let mut translation = Translation { floors: Floors::new(self.fresh()), budget };
        let set = translation.points(self, true, 0)?.simplify(budget)?;
        FloorSet::new(set, translation.floors, budget)
    }

    /// A variable above all that occur.
    fn fresh(&self) -> Var {
        let (mut pending, mut fresh) = (vec![self], Var(0));
        while let Some(formula) = pending.pop() {
            match formula {
                Formula::True | Formula::False => {}
                Formula::Compare(a, _, b) => fresh = fresh.max(a.fresh()).max(b.fresh()),
                Formula::Divides(_, a) => fresh = fresh.max(a.fresh()),
                Formula::And(parts) | Formula::Or(parts) => pending.extend(parts),
                Formula::Not(inner) => pending.push(inner),
                Formula::Implies(premise, conclusion) => pending.extend([&**premise, conclusion]),
                Formula::Exists(vars, body) | Formula::Forall(vars, body) => {
                    fresh = fresh.max(Var::above(vars.iter().copied()));
                    pending.push(body);
                }
            }
        }
        fresh
    }
}

struct Translation<'a> {
    floors: Floors,
    budget: &'a Budget,
}

impl Translation<'_> {
    /// The points where a formula has the given truth value.
    fn points(&mut self, formula: &Formula, truth: bool, depth: u32) -> Outcome<Set> {
        let (depth, budget) = (deeper(depth, self.budget)?, self.budget);
        let mut points = |part: &Formula, truth: bool| self.points(part, truth, depth);
        match formula {
            Formula::True | Formula::False => {
                let holds = matches!(formula, Formula::True) == truth;
                Ok(if holds { Set::universe() } else { Set::empty() })
            }
            Formula::Compare(a, comparison, b) => {
                self.atom([a, b], depth, |difference, _| comparison.alternatives(difference, truth))
            }
            Formula::Divides(modulus, a) => self.atom([a, &Expr::Int(Int::ZERO)], depth, |e, q| {
                let multiple = Constraint::divides(modulus.clone(), &e);
                match (truth, modulus.abs() > FEW_RESIDUES.into()) {
                    (true, _) => multiple.into(),
                    (false, true) => {
                        Conjunct::from_iter(leaves_remainder(&modulus.abs(), &e, q)).into()
                    }
                    (false, false) => multiple.negate().into_iter().map(Conjunct::from).collect(),
                }
            }),
            Formula::And(parts) => connect(parts.iter().map(|p| points(p, truth)), truth, budget),
            Formula::Or(parts) => connect(parts.iter().map(|p| points(p, truth)), !truth, budget),
            Formula::Not(inner) => points(inner, !truth),
            Formula::Implies(premise, conclusion) => {
                let parts = [(premise, !truth), (conclusion, truth)].into_iter();
                connect(parts.map(|(part, truth)| points(part, truth)), !truth, budget)
            }
            Formula::Exists(vars, body) | Formula::Forall(vars, body) => {
                let is_exists = matches!(formula, Formula::Exists(..));
                let body = points(body, is_exists)?;
                let witnessed = self.floors.exists(&|var| vars.contains(&var), &body, budget)?;
                let witnessed = witnessed.simplify(budget)?;
                if is_exists == truth {
                    Ok(witnessed)
                } else {
                    self.floors.complement(&witnessed, budget)
                }
            }
        }
    }

    /// The points where a − b passes a test, which gets a spare variable to quantify over.
    fn atom(
        &mut self,
        [a, b]: [&Expr; 2],
        depth: u32,
        test: impl Fn(Linear, Var) -> Set,
    ) -> Outcome<Set> {
        let spare = self.floors.next.advance();
        let mut cases = Cases { next: self.floors.next, budget: self.budget };
        let mut points = Vec::new();
        for (case, a, b) in cases.of_pair(a, b, depth)? {
            points.extend(test(a - b, spare).conjuncts().iter().map(|passing| case.and(passing)));
        }
        self.floors.next = cases.next;
        self.floors.exists(&|var| var >= spare, &points.into_iter().collect(), self.budget)
    }
}

pub(crate) fn deeper(depth: u32, budget: &Budget) -> Outcome<u32> {
    budget.spend(2)?;
    if depth < Formula::MAX_DEPTH { Ok(depth + 1) } else { Err(Exhausted) }
}

/// The intersection of all the parts, or else their union.
fn connect(
    mut parts: impl Iterator<Item = Outcome<Set>>,
    needs_all: bool,
    budget: &Budget,
) -> Outcome<Set> {
    if !needs_all {
        let parts: Vec<Set> = parts.collect::<Outcome<_>>()?;
        return Ok(parts.into_iter().flat_map(Set::into_conjuncts).collect());
    }
    parts.try_fold(Set::universe(), |all, part| {
        let part = part?;
        let multiplies = all.conjuncts().len() > 1 && part.conjuncts().len() > 1;
        let both = all.intersect(&part, budget)?;
        if multiplies { both.simplify(budget) } else { Ok(both) }
    })
}

impl Comparison {
    /// Where comparing e with 0 has the given truth value.
    fn alternatives(self, e: Linear, truth: bool) -> Set {
        let (constraint, as_written) = match self {
            Comparison::Eq => (Constraint::eq(e, 0), true),
            Comparison::Ne => (Constraint::eq(e, 0), false),
            Comparison::Lt => (Constraint::lt(e, 0), true),
            Comparison::Le => (Constraint::le(e, 0), true),
            Comparison::Gt => (Constraint::gt(e, 0), true),
            Comparison::Ge => (Constraint::ge(e, 0), true),
        };
        match as_written == truth {
            true => constraint.into(),
            false => constraint.negate().into_iter().map(Conjunct::from).collect(),
        }
    }
}
