//! Expressions with `min`, `max` and division, and the cases in which they are linear.
//!
//! max(n, 0) is n where n ≥ 0 and 0 where n < 0. ⌊n/3⌋ is a new variable q with 3q ≤ n ≤ 3q + 2.

use crate::formula::deeper;
use crate::term::is_quotient;
use crate::{Budget, Conjunct, Constraint, Int, Linear, Outcome, Var};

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

impl Expr {
    /// A variable above all that occur.
    pub(crate) fn fresh(&self) -> Var {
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
pub(crate) struct Cases<'a> {
    pub(crate) next: Var,
    pub(crate) budget: &'a Budget,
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

    pub(crate) fn of_pair(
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
