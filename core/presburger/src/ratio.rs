//! Exact fractions.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::Int;
use crate::int::by_value;

/// A fraction in lowest terms, with a positive denominator.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Ratio {
    numer: Int,
    denom: Int,
}

impl Ratio {
    /// 0.
    pub const ZERO: Ratio = Ratio { numer: Int::ZERO, denom: Int::ONE };

    /// numer / denom. Panics if the denominator is 0.
    pub fn new(numer: Int, denom: Int) -> Ratio {
        assert!(!denom.is_zero(), "a fraction's denominator must not be 0");
        let common = if denom.is_negative() { -numer.gcd(&denom) } else { numer.gcd(&denom) };
        Ratio { numer: numer.div_trunc(&common), denom: denom.div_trunc(&common) }
    }

    /// The numerator, which carries the sign.
    pub fn numer(&self) -> &Int {
        &self.numer
    }

    /// The denominator.
    pub fn denom(&self) -> &Int {
        &self.denom
    }

    /// The greatest integer not above this.
    pub fn floor(&self) -> Int {
        self.numer.div_floor(&self.denom)
    }

    /// The least integer not below this.
    pub fn ceil(&self) -> Int {
        self.numer.div_ceil(&self.denom)
    }

    /// A nearest integer.
    pub(crate) fn round(&self) -> Int {
        self.numer.div_round(&self.denom)
    }
}

macro_rules! operator {
    ($Op:ident $op:ident, |$a:ident, $b:ident| $numer:expr, $denom:expr) => {
        impl $Op<&Ratio> for &Ratio {
            type Output = Ratio;
            fn $op(self, $b: &Ratio) -> Ratio {
                let $a = self;
                Ratio::new($numer, $denom)
            }
        }
        by_value!(Ratio, $Op $op);
    };
}
operator!(Add add, |a, b| &a.numer * &b.denom + &b.numer * &a.denom, &a.denom * &b.denom);
operator!(Sub sub, |a, b| &a.numer * &b.denom - &b.numer * &a.denom, &a.denom * &b.denom);
operator!(Mul mul, |a, b| &a.numer * &b.numer, &a.denom * &b.denom);
operator!(Div div, |a, b| &a.numer * &b.denom, &a.denom * &b.numer);

impl Neg for &Ratio {
    type Output = Ratio;
    fn neg(self) -> Ratio {
        Ratio { numer: -&self.numer, denom: self.denom.clone() }
    }
}

impl Neg for Ratio {
    type Output = Ratio;
    fn neg(self) -> Ratio {
        -&self
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Ratio) -> Ordering {
        (&self.numer * &other.denom).cmp(&(&other.numer * &self.denom))
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Ratio) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Ratio {
    fn default() -> Ratio {
        Ratio::ZERO
    }
}

impl From<Int> for Ratio {
    fn from(numer: Int) -> Ratio {
        Ratio { numer, denom: Int::ONE }
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.numer)?;
        if self.denom.is_one() { Ok(()) } else { write!(f, "/{}", self.denom) }
    }
}

impl fmt::Debug for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
