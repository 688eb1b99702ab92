//! Quasi-affine terms: linear expressions with rounded divisions.

use std::ops::{Add, Neg, Sub};

use crate::{Conjunct, Constraint, Int, Linear, Var};

/// A linear expression plus multiples of floors ⌊term / divisor⌋.
///
/// Inside a floor, whole multiples of the divisor are pulled out and common factors cancelled, so
/// that ⌊(2n + 10)/6⌋ is stored as ⌊(n + 2)/3⌋ + 1.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    linear: Linear,
    /// Sorted and distinct, each with its nonzero coefficient.
    floors: Vec<(Floor, Int)>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Floor {
    numerator: Term,
    divisor: Int,
}

impl Term {
    /// The part outside all floors.
    pub fn linear(&self) -> &Linear {
        &self.linear
    }

    /// Each k·⌊numerator / divisor⌋ as (k, numerator, divisor). Divisors are at least 2.
    pub fn floors(&self) -> impl Iterator<Item = (&Int, &Term, &Int)> {
        self.floors.iter().map(|(floor, k)| (k, &floor.numerator, &floor.divisor))
    }

    /// The term as a linear expression, if it has no floors.
    pub fn as_linear(&self) -> Option<&Linear> {
        self.floors.is_empty().then_some(&self.linear)
    }

    /// The variables, in ascending order.
    pub fn vars(&self) -> Vec<Var> {
        let inner = self.floors().flat_map(|(_, numerator, _)| numerator.vars());
        let mut vars: Vec<Var> = self.linear.vars().chain(inner).collect();
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// This term multiplied by a constant.
    pub fn times(&self, factor: &Int) -> Term {
        self.map_coefficients(|k| k * factor, self.linear.constant() * factor)
    }

    /// ⌊self / divisor⌋. Panics if the divisor is 0.
    pub fn floor_div(&self, divisor: &Int) -> Term {
        if divisor.is_negative() {
            return (-self).floor_div(&-divisor);
        }
        // Coefficients keep their signs: ⌊(n − i)/2⌋ reads better than ⌊(n + i)/2⌋ − i.
        let constant = self.linear.constant().div_floor(divisor);
        let whole = self.map_coefficients(|k| k.div_trunc(divisor), constant);
        let rest = self - whole.times(divisor);
        whole + rest.proper_floor(divisor)
    }

    /// ⌈self / divisor⌉. Panics if the divisor is 0.
    pub fn ceil_div(&self, divisor: &Int) -> Term {
        -(-self).floor_div(divisor)
    }

    /// Replaces all variables at once.
    pub fn substitute(&self, value: &impl Fn(Var) -> Linear) -> Term {
        self.floors().fold(
            self.linear.substitute(value).into(),
            |sum: Term, (k, inner, divisor)| {
                sum + inner.substitute(value).floor_div(divisor).times(k)
            },
        )
    }

    /// The value at a point.
    pub fn eval(&self, value: &impl Fn(Var) -> Int) -> Int {
        let floors = self.floors().map(|(k, inner, d)| k * inner.eval(value).div_floor(d));
        floors.sum::<Int>() + self.linear.eval(value)
    }

    /// The term as a linear expression, in which a variable taken from `next` stands for each
    /// floor. The two inequalities that define each such variable are added to `into`.
    pub fn define(&self, next: &mut Var, into: &mut Conjunct) -> Linear {
        let mut linear = self.linear.clone();
        for (k, numerator, divisor) in self.floors() {
            let numerator = numerator.define(next, into);
            let quotient = next.advance();
            into.extend(is_quotient(quotient, &numerator, divisor));
            linear.add_term(quotient, k.clone());
        }
        linear
    }

    fn coefficients(&self) -> impl Iterator<Item = &Int> {
        self.linear.terms().map(|(_, k)| k).chain(self.floors.iter().map(|(_, k)| k))
    }

    fn map_coefficients(&self, change: impl Fn(&Int) -> Int, constant: Int) -> Term {
        let mut linear = self.linear.clone();
        linear.map_coefficients(&change);
        *linear.constant_mut() = constant;
        let floors = self.floors.iter().map(|(floor, k)| (floor.clone(), change(k)));
        Term { linear, floors: floors.filter(|(_, k)| !k.is_zero()).collect() }
    }

    /// ⌊self / divisor⌋, where no whole multiple is left to pull out.
    fn proper_floor(mut self, divisor: &Int) -> Term {
        if self.coefficients().next().is_none() {
            return Term::default();
        }
        let common = self.coefficients().fold(divisor.clone(), |common, k| common.gcd(k));
        if !common.is_one() {
            let constant = self.linear.constant().div_floor(&common);
            let cancelled = self.map_coefficients(|k| k.div_trunc(&common), constant);
            return cancelled.floor_div(&divisor.div_trunc(&common));
        }
        if self.coefficients().all(Int::is_negative) {
            return -(-self + Linear::from(divisor - Int::ONE)).floor_div(divisor);
        }
        // ⌊(⌊a/b⌋ + e)/d⌋ = ⌊(a + b·e)/(b·d)⌋
        if matches!(&self.floors[..], [(_, k)] if k.is_one()) {
            let (inner, _) = self.floors.remove(0);
            let numerator = inner.numerator + self.times(&inner.divisor);
            return numerator.floor_div(&(inner.divisor * divisor));
        }
        let floor = Floor { numerator: self, divisor: divisor.clone() };
        Term { linear: Linear::default(), floors: vec![(floor, Int::ONE)] }
    }

    fn plus(&self, mut other: Term) -> Term {
        other.linear = other.linear + &self.linear;
        for (floor, k) in &self.floors {
            match other.floors.binary_search_by(|(known, _)| known.cmp(floor)) {
                Ok(at) => other.floors[at].1 += k,
                Err(at) => other.floors.insert(at, (floor.clone(), k.clone())),
            }
        }
        other.floors.retain(|(_, k)| !k.is_zero());
        other
    }
}

/// quotient = ⌊numerator / divisor⌋, for a positive divisor.
pub(crate) fn is_quotient(quotient: Var, numerator: &Linear, divisor: &Int) -> [Constraint; 2] {
    let remainder = numerator - Linear::term(divisor.clone(), quotient);
    [Constraint::ge(&remainder, 0), Constraint::lt(remainder, divisor)]
}

impl<T: Into<Linear>> From<T> for Term {
    fn from(linear: T) -> Term {
        Term { linear: linear.into(), floors: Vec::new() }
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Term {
        term.clone()
    }
}

macro_rules! operators {
    ($($Left:ty),*) => {$(
        impl<T: Into<Term>> Add<T> for $Left {
            type Output = Term;
            fn add(self, other: T) -> Term {
                self.plus(other.into())
            }
        }
        impl<T: Into<Term>> Sub<T> for $Left {
            type Output = Term;
            fn sub(self, other: T) -> Term {
                self.plus(other.into().neg())
            }
        }
        impl Neg for $Left {
            type Output = Term;
            fn neg(self) -> Term {
                self.times(&Int::from(-1))
            }
        }
    )*};
}
operators!(Term, &Term);
