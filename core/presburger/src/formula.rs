//! The whole logic, with quantifiers, and its translation to sets.
//!
//! Negation is pushed inward to the atoms and quantifiers. ∃ is projection, and ∀ is ¬∃¬. Within an
//! atom, `min` and `max` are case splits, and each quotient is a variable that is then projected out.

use crate::term::is_quotient;
use crate::{Budget, Conjunct, Constraint, Exhausted, Int, Linear, Outcome, Set, Var};

/// An integer expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// A variable.
    Var(Var),
    /// A constant.
    Int(Int),
    /// a + b.
    Add(Box<Expr>, Box<Expr>),
    /// a − b.
    Sub(Box<Expr>, Box<Expr>),
    /// k·a.
    Times(Int, Box<Expr>),
    /// The smaller of two.
    Min(Box<Expr>, Box<Expr>),
    /// The larger of two.
    Max(Box<Expr>, Box<Expr>),
    /// ⌊a / k⌋, which is 0 if k is.
    FloorDiv(Box<Expr>, Int),
    /// ⌈a / k⌉, which is 0 if k is.
    CeilDiv(Box<Expr>, Int),
    /// a − k·⌊a / k⌋.
    Mod(Box<Expr>, Int),
}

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
        self.points(true, 0, budget)?.simplify(budget)
    }

    /// The points where the formula has the given truth value.
    fn points(&self, truth: bool, depth: u32, budget: &Budget) -> Outcome<Set> {
        let depth = deeper(depth, budget)?;
        let points = |part: &Formula, truth: bool| part.points(truth, depth, budget);
        match self {
            Formula::True | Formula::False => {
                Ok(if (*self == Formula::True) == truth { Set::universe() } else { Set::empty() })
            }
            Formula::Compare(a, comparison, b) => atom([a, b], depth, budget, |_, difference| {
                Ok(comparison.alternatives(difference, truth))
            }),
            Formula::Divides(modulus, a) => {
                atom([a, &Expr::Int(Int::ZERO)], depth, budget, |case, e| {
                    let multiples = Set::from(Constraint::divides(modulus.clone(), e));
                    if truth {
                        Ok(multiples)
                    } else {
                        Set::from(case.clone()).subtract(&multiples, budget)
                    }
                })
            }
            Formula::And(parts) => connect(parts.iter().map(|p| points(p, truth)), truth, budget),
            Formula::Or(parts) => connect(parts.iter().map(|p| points(p, truth)), !truth, budget),
            Formula::Not(inner) => points(inner, !truth),
            Formula::Implies(premise, conclusion) => {
                let parts = [(premise, !truth), (conclusion, truth)].into_iter();
                connect(parts.map(|(part, truth)| points(part, truth)), !truth, budget)
            }
            Formula::Exists(vars, body) | Formula::Forall(vars, body) => {
                let is_exists = matches!(self, Formula::Exists(..));
                let witnessed = points(body, is_exists)?
                    .project(&|var| !vars.contains(&var), budget)?
                    .simplify(budget)?;
                if is_exists == truth { Ok(witnessed) } else { witnessed.complement(budget) }
            }
        }
    }
}

fn deeper(depth: u32, budget: &Budget) -> Outcome<u32> {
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

/// The points where a − b passes a test, which is told in which case it is asked.
fn atom(
    [a, b]: [&Expr; 2],
    depth: u32,
    budget: &Budget,
    test: impl Fn(&Conjunct, Linear) -> Outcome<Set>,
) -> Outcome<Set> {
    let first_quotient = a.fresh().max(b.fresh());
    let mut cases = Cases { next: first_quotient, budget };
    let mut points = Vec::new();
    for (case, a, b) in cases.of_pair(a, b, depth)? {
        for passing in test(&case, a - b)?.conjuncts() {
            let free = case.and(passing).project(&|var| var < first_quotient, budget)?;
            points.extend(free.into_conjuncts());
        }
    }
    Ok(points.into_iter().collect())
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

impl Expr {
    /// A variable above all that occur.
    fn fresh(&self) -> Var {
        let (mut pending, mut vars) = (vec![self], Vec::new());
        while let Some(expr) = pending.pop() {
            match expr {
                Expr::Var(var) => vars.push(*var),
                Expr::Int(_) => {}
                Expr::Add(a, b) | Expr::Sub(a, b) | Expr::Min(a, b) | Expr::Max(a, b) => {
                    pending.extend([&**a, &**b]);
                }
                Expr::Times(_, a)
                | Expr::FloorDiv(a, _)
                | Expr::CeilDiv(a, _)
                | Expr::Mod(a, _) => {
                    pending.push(a);
                }
            }
        }
        Var::above(vars)
    }
}

/// Splits expressions into cases in each of which they are linear.
struct Cases<'a> {
    next: Var,
    budget: &'a Budget,
}

impl Cases<'_> {
    fn of(&mut self, expr: &Expr, depth: u32) -> Outcome<Vec<(Conjunct, Linear)>> {
        let depth = deeper(depth, self.budget)?;
        let mut cases = Vec::new();
        match expr {
            Expr::Var(var) => cases.push((Conjunct::universe(), Linear::from(*var))),
            Expr::Int(value) => cases.push((Conjunct::universe(), Linear::from(value))),
            Expr::Add(a, b) | Expr::Sub(a, b) => {
                let sign = Int::from(if matches!(expr, Expr::Add(..)) { 1 } else { -1 });
                let pairs = self.of_pair(a, b, depth)?.into_iter();
                cases.extend(pairs.map(|(case, a, b)| (case, a.plus_multiple(&sign, &b))));
            }
            Expr::Min(a, b) | Expr::Max(a, b) => {
                for (case, a, b) in self.of_pair(a, b, depth)? {
                    let lead = if matches!(expr, Expr::Max(..)) { &a - &b } else { &b - &a };
                    cases.push((case.clone().with(Constraint::ge(&lead, 0)), a));
                    cases.push((case.with(Constraint::lt(lead, 0)), b));
                }
            }
            Expr::Times(k, a) | Expr::FloorDiv(a, k) | Expr::CeilDiv(a, k) | Expr::Mod(a, k) => {
                for (mut case, a) in self.of(a, depth)? {
                    self.budget.spend(a.cost() + k.surcharge())?;
                    let value = match expr {
                        Expr::Times(..) => a.times(k),
                        Expr::FloorDiv(..) => self.quotient(&a, k, &mut case),
                        Expr::CeilDiv(..) => -self.quotient(&-a, k, &mut case),
                        _ => &a - self.quotient(&a, k, &mut case).times(k),
                    };
                    cases.push((case, value));
                }
            }
        }
        cases.retain(|(case, _)| !case.is_contradiction());
        Ok(cases)
    }

    fn of_pair(
        &mut self,
        a: &Expr,
        b: &Expr,
        depth: u32,
    ) -> Outcome<Vec<(Conjunct, Linear, Linear)>> {
        let (left, right) = (self.of(a, depth)?, self.of(b, depth)?);
        let mut pairs = Vec::new();
        for (a_case, a) in &left {
            for (b_case, b) in &right {
                self.budget.spend(2 * (a_case.cost() + b_case.cost()) + a.cost() + b.cost())?;
                pairs.push((a_case.and(b_case), a.clone(), b.clone()));
            }
        }
        Ok(pairs)
    }

    fn quotient(&mut self, a: &Linear, divisor: &Int, case: &mut Conjunct) -> Linear {
        if divisor.is_zero() {
            return Linear::default();
        }
        let quotient = self.next.advance();
        let a = if divisor.is_negative() { -a } else { a.clone() };
        case.extend(is_quotient(quotient, &a, &divisor.abs()));
        quotient.into()
    }
}
