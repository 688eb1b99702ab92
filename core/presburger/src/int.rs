//! Integers that cannot overflow, and cost little more than a machine word while they fit one.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::str::FromStr;

use num_bigint::{BigInt, ParseBigIntError};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// An integer of any size.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` never holds a value that fits `Small`, so equal numbers look the same.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Box<BigInt>),
}
use Repr::{Big, Small};

impl Int {
    /// 0.
    pub const ZERO: Int = Int(Small(0));
    /// 1.
    pub const ONE: Int = Int(Small(1));

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    /// Whether this is 1 or −1.
    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self.0, Small(1 | -1))
    }

    /// Whether this is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        match &self.0 {
            Small(n) => *n > 0,
            Big(n) => n.is_positive(),
        }
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(n) => *n < 0,
            Big(n) => n.is_negative(),
        }
    }

    /// The value, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(n) => Some(n),
            Big(_) => None,
        }
    }

    /// The nearest float, for drawing.
    pub fn to_f64(&self) -> f64 {
        self.big().to_f64().unwrap_or(f64::NAN)
    }

    /// The absolute value.
    #[inline]
    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// ⌊self / divisor⌋. Panics if the divisor is 0, as do the other divisions.
    #[inline]
    pub fn div_floor(&self, divisor: &Int) -> Int {
        let small = |a: i64, b: i64| (b > 0).then(|| a.div_euclid(b));
        self.apply(divisor, small, Integer::div_floor)
    }

    /// ⌈self / divisor⌉.
    pub fn div_ceil(&self, divisor: &Int) -> Int {
        -(-self).div_floor(divisor)
    }

    /// The remainder of [`Int::div_floor`], which has the divisor's sign.
    #[inline]
    pub fn mod_floor(&self, divisor: &Int) -> Int {
        let small = |a: i64, b: i64| (b > 0).then(|| a.rem_euclid(b));
        self.apply(divisor, small, Integer::mod_floor)
    }

    /// The quotient rounded toward zero.
    #[inline]
    pub fn div_trunc(&self, divisor: &Int) -> Int {
        self.apply(divisor, i64::checked_div, |a, b| a / b)
    }

    /// The integer nearest to self / divisor, for a positive divisor. Halves round down.
    pub(crate) fn div_round(&self, divisor: &Int) -> Int {
        (self + self + divisor - Int::ONE).div_floor(&(divisor + divisor))
    }

    /// The residue in (−modulus/2, modulus/2].
    pub(crate) fn mod_nearest(&self, modulus: &Int) -> Int {
        let residue = self.mod_floor(modulus);
        if &residue + &residue > *modulus { residue - modulus } else { residue }
    }

    /// The greatest common divisor, never negative.
    #[inline]
    pub fn gcd(&self, other: &Int) -> Int {
        if self.is_unit() || other.is_unit() {
            return Int::ONE;
        }
        let small = |a: i64, b: i64| i64::try_from(a.unsigned_abs().gcd(&b.unsigned_abs())).ok();
        self.apply(other, small, big_gcd)
    }

    /// The least common multiple, never negative.
    pub fn lcm(&self, other: &Int) -> Int {
        if self.is_zero() { Int::ZERO } else { (self.div_trunc(&self.gcd(other)) * other).abs() }
    }

    /// A small `u` with u·self ≡ gcd(self, modulus) (mod modulus), by Euclid's algorithm.
    pub(crate) fn inverse(&self, modulus: &Int) -> Int {
        let (mut a, mut b) = (self.mod_floor(modulus), modulus.clone());
        let (mut u, mut v) = (Int::ONE, Int::ZERO);
        while !b.is_zero() {
            let quotient = a.div_floor(&b);
            (a, b) = (b.clone(), a - &quotient * b);
            (u, v) = (v.clone(), u - quotient * v);
        }
        u
    }

    /// The budget units that arithmetic on this number costs beyond that on a machine word.
    #[inline]
    pub(crate) fn surcharge(&self) -> u64 {
        match &self.0 {
            Small(n) => u64::from(n.unsigned_abs() >> 24 != 0) * 4,
            Big(n) => n.bits() / 8 * (1 + n.bits() / 1024),
        }
    }

    #[inline]
    fn apply(
        &self,
        other: &Int,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Int {
        if let (Small(a), Small(b)) = (&self.0, &other.0)
            && let Some(result) = small(*a, *b)
        {
            return Int(Small(result));
        }
        self.apply_big(other, big)
    }

    #[cold]
    fn apply_big(&self, other: &Int, big: fn(&BigInt, &BigInt) -> BigInt) -> Int {
        big(&self.big(), &other.big()).into()
    }

    fn big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(n) => Cow::Owned(BigInt::from(*n)),
            Big(n) => Cow::Borrowed(n),
        }
    }
}

/// The library's binary algorithm takes a step for each bit, so one division comes first.
fn big_gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (large, small) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
    if small.bits() == 0 {
        return large.abs();
    }
    let rest = large % small;
    match (small.magnitude().to_u128(), rest.magnitude().to_u128()) {
        (Some(a), Some(b)) => a.gcd(&b).into(),
        _ => small.gcd(&rest),
    }
}

macro_rules! operator {
    ($Op:ident $op:ident, $Assign:ident $assign:ident, $checked:ident) => {
        impl $Op<&Int> for &Int {
            type Output = Int;
            #[inline]
            fn $op(self, other: &Int) -> Int {
                self.apply(other, i64::$checked, |a, b| a.$op(b))
            }
        }
        by_value!(Int, $Op $op);
        impl<T: std::borrow::Borrow<Int>> $Assign<T> for Int {
            #[inline]
            fn $assign(&mut self, other: T) {
                *self = (&*self).$op(other.borrow());
            }
        }
    };
}

/// Derives an operator on values from the one on references.
macro_rules! by_value {
    ($Type:ty, $Op:ident $op:ident) => {
        by_value!($Type, $Op $op, $Type, $Type);
        by_value!($Type, $Op $op, $Type, &$Type);
        by_value!($Type, $Op $op, &$Type, $Type);
    };
    ($Type:ty, $Op:ident $op:ident, $Left:ty, $Right:ty) => {
        impl $Op<$Right> for $Left {
            type Output = $Type;
            #[inline]
            fn $op(self, other: $Right) -> $Type {
                <&$Type as $Op<&$Type>>::$op(&self, &other)
            }
        }
    };
}
pub(crate) use by_value;

operator!(Add add, AddAssign add_assign, checked_add);
operator!(Sub sub, SubAssign sub_assign, checked_sub);
operator!(Mul mul, MulAssign mul_assign, checked_mul);

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        Int::ZERO - self
    }
}

impl Neg for Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        -&self
    }
}

impl std::iter::Sum for Int {
    fn sum<I: Iterator<Item = Int>>(values: I) -> Int {
        values.fold(Int::ZERO, |sum, value| sum + value)
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Int {
    fn default() -> Int {
        Int::ZERO
    }
}

macro_rules! from_primitive {
    ($($Type:ty)*) => {$(
        impl From<$Type> for Int {
            #[inline]
            fn from(n: $Type) -> Int {
                n.to_i64().map_or_else(|| Int(Big(Box::new(n.into()))), |n| Int(Small(n)))
            }
        }
    )*};
}
from_primitive!(i32 i64 i128 u32 u64 usize BigInt);

impl From<Int> for BigInt {
    fn from(n: Int) -> BigInt {
        BigInt::from(&n)
    }
}

impl From<&Int> for BigInt {
    fn from(n: &Int) -> BigInt {
        n.big().into_owned()
    }
}

impl FromStr for Int {
    type Err = ParseBigIntError;
    fn from_str(text: &str) -> Result<Int, Self::Err> {
        text.parse::<BigInt>().map(Int::from)
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(n) => n.fmt(f),
            Big(n) => n.fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
