//! Random sets and formulae.

use fastrand::Rng;
use highwater_presburger::{
    Comparison, Conjunct, Constraint, Expr, Formula, Int, Linear, Set, Var,
};

use super::syntax::sum;

pub(crate) struct Random {
    pub(crate) rng: Rng,
    /// If not 0, one number in four is large: of this many bits, or within 2 of that power of two.
    pub(crate) bits: u32,
}

impl Random {
    fn number(&mut self, reach: i64) -> Int {
        if self.bits == 0 || self.rng.u32(..4) > 0 {
            return self.rng.i64(-reach..=reach).into();
        }
        self.large()
    }

    fn large(&mut self) -> Int {
        let is_power = self.rng.bool();
        let bit =
            |number: Int, _| &number + &number + Int::from(self.rng.u32(..2 - u32::from(is_power)));
        let size = (0..self.bits.max(4)).fold(Int::ONE, bit) + Int::from(self.rng.i64(-2..=2));
        if self.rng.bool() { size } else { -size }
    }

    fn divisor(&mut self) -> Int {
        self.number(4).abs() + Int::from(2)
    }

    /// Has up to three of the variables.
    fn linear(&mut self, vars: u32) -> Linear {
        let reach = [1, 1, 2, 5][self.rng.usize(..4)];
        (0..3).fold(self.number(10).into(), |sum: Linear, _| {
            sum + Linear::term(self.number(reach), Var(self.rng.u32(..vars)))
        })
    }

    pub(crate) fn conjunct(&mut self, vars: u32, constraints: u32) -> Conjunct {
        let constraint = |_| match (self.linear(vars), self.rng.u32(..16)) {
            (e, 0 | 1) => Constraint::Zero(e),
            (e, 2) => Constraint::Divides(self.divisor(), e),
            (e, _) => Constraint::NonNegative(e),
        };
        (0..constraints).map(constraint).collect()
    }

    /// A slanted box with only large coefficients and a volume near 1, which holds a point by luck.
    pub(crate) fn cell(&mut self, vars: u32) -> Conjunct {
        let slab = |_| {
            let offset = Linear::from(self.large() * Int::from(self.rng.u32(..)));
            let e = (0..vars).fold(offset, |sum, var| sum + Linear::term(self.large(), Var(var)));
            [Constraint::ge(&e, 0), Constraint::le(e, self.large().abs())]
        };
        (0..vars).flat_map(slab).collect()
    }

    /// A union of up to three conjuncts with up to so many constraints each.
    pub(crate) fn set(&mut self, vars: u32, constraints: u32) -> Set {
        let sizes: Vec<u32> =
            (0..self.rng.u32(1..=3)).map(|_| self.rng.u32(1..=constraints)).collect();
        sizes.into_iter().map(|size| self.conjunct(vars, size)).collect()
    }

    fn expr(&mut self, vars: u32) -> Expr {
        let plain = sum(&self.linear(vars));
        let (a, b) = (Box::new(sum(&self.linear(vars))), Box::new(sum(&self.linear(vars))));
        let special = match self.rng.u32(..16) {
            0 => Expr::Min(a, b),
            1 => Expr::Max(a, b),
            2 => Expr::FloorDiv(a, self.divisor()),
            3 => Expr::CeilDiv(a, self.divisor()),
            4 => Expr::Mod(a, self.divisor()),
            _ => return plain,
        };
        Expr::Sub(plain.into(), special.into())
    }

    /// Has `vars` free variables, and nests so many quantifiers and then so many connectives.
    pub(crate) fn formula(&mut self, vars: u32, quantifiers: u32, connectives: u32) -> Formula {
        use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
        if quantifiers > 0 {
            let body = self.formula(vars + 1, quantifiers - 1, connectives).into();
            let quantifier = if self.rng.bool() { Formula::Exists } else { Formula::Forall };
            return quantifier(vec![Var(vars)], body);
        }
        let choice = self.rng.u32(if connectives == 0 { 0..10 } else { 9..16 });
        let mut part = || self.formula(vars, 0, connectives - 1);
        match choice {
            0 => Formula::Divides(self.divisor(), self.expr(vars)),
            1..=9 => {
                let sign = [Eq, Ne, Lt, Le, Gt, Ge][self.rng.usize(..6)];
                Formula::Compare(self.expr(vars), sign, Expr::Int(Int::ZERO))
            }
            10 | 11 => Formula::And(vec![part(), part()]),
            12 | 13 => Formula::Or(vec![part(), part()]),
            14 => Formula::Implies(part().into(), part().into()),
            _ => Formula::Not(Formula::And(vec![part(), part()]).into()),
        }
    }
}
