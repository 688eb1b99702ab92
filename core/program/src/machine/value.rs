//! Values, and integers that cannot overflow.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use crate::{Arithmetic, Constant, Small, Type};

/// What a word of the stack, a field or an element holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A `bool`.
    Bool(bool),
    /// An `int` or a `long`.
    Integer(Integer),
    /// A `float` or a `double`.
    Float(f64),
    /// Null, or a position in [`Machine::objects`](super::Machine::objects).
    Ref(Option<usize>),
    /// On the stack only: the upper word of a `long` or `double`.
    Upper,
    /// On the stack only: a local that has not been stored.
    Unstored,
}

impl Value {
    /// As Java writes a `boolean` or a `char`, if the value is declared as one. The JVM holds both
    /// as numbers.
    pub fn literal(&self, declared: Type) -> Option<String> {
        let Self::Integer(number) = self else { return None };
        let unit = u16::try_from(number.to_i64()?).ok()?;
        let escaped = match (declared, char::from_u32(unit.into())) {
            (Type::Small(Small::Boolean), _) => return Some((unit != 0).to_string()),
            (Type::Small(Small::Char), Some(c @ ('\t' | '\n' | '\r' | '\'' | '\\'))) => {
                c.escape_default().to_string()
            }
            (Type::Small(Small::Char), Some(c))
                if matches!(c, ' '..='~') || c.is_alphanumeric() =>
            {
                c.to_string()
            }
            (Type::Small(Small::Char), _) => format!("\\u{unit:04x}"),
            _ => return None,
        };
        Some(format!("'{escaped}'"))
    }

    /// `number` as a value of a type: a `bool` is true unless it is 0, and a reference is null.
    pub(super) fn small(ty: Type, number: i64) -> Self {
        match ty {
            Type::Bool => Self::Bool(number != 0),
            Type::Int | Type::Long | Type::Small(_) => Self::Integer(number.into()),
            Type::Float | Type::Double => Self::float(ty, number as f64),
            Type::Ref | Type::Object(_) | Type::Null => Self::Ref(None),
        }
    }

    /// `number`, rounded to the precision of `float` or `double`.
    pub(super) fn float(ty: Type, number: f64) -> Self {
        Self::Float(if ty == Type::Float { f64::from(number as f32) } else { number })
    }

    pub(super) fn constant(ty: Type, constant: &Constant) -> Self {
        match *constant {
            Constant::Bool(truth) => Self::Bool(truth),
            Constant::Integer(ref number) => Self::Integer(number.into()),
            Constant::Float(number) => Self::float(ty, number),
            Constant::Null | Constant::Object(_) => Self::Ref(None),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(truth) => truth.fmt(f),
            Self::Integer(number) => number.fmt(f),
            // A `float` reads best with the few digits that tell it from its neighbours.
            &Self::Float(number) if f64::from(number as f32) == number => {
                write!(f, "{:?}", number as f32)
            }
            Self::Float(number) => write!(f, "{number:?}"),
            Self::Ref(Some(address)) => write!(f, "#{address}"),
            Self::Ref(None) => f.write_str("null"),
            Self::Upper => f.write_str("·"),
            Self::Unstored => f.write_str("⊤"),
        }
    }
}

/// A mathematical integer, kept in a machine word while it fits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Integer(Digits);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Digits {
    Small(i64),
    /// Never a number that fits in `Small`.
    Big(Arc<BigInt>),
}

impl Integer {
    /// The number.
    pub fn to_bigint(&self) -> BigInt {
        match &self.0 {
            Digits::Small(number) => (*number).into(),
            Digits::Big(number) => BigInt::clone(number),
        }
    }

    /// The number, if it fits.
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Digits::Small(number) => Some(number),
            Digits::Big(_) => None,
        }
    }

    pub(super) fn to_f64(&self) -> f64 {
        self.to_bigint().to_f64().expect("too large a number gives infinity")
    }

    /// The whole part of `number`, if it is finite.
    pub(super) fn truncating(number: f64) -> Option<Self> {
        BigInt::from_f64(number).map(|number| (&number).into())
    }

    /// The bits of a number that has outgrown a machine word, and 0 for any other.
    pub(super) fn big_bits(&self) -> u64 {
        match &self.0 {
            Digits::Small(_) => 0,
            Digits::Big(number) => number.bits(),
        }
    }

    /// `self ∘ other`, or `None` for a division by zero.
    pub(super) fn apply(&self, operator: Arithmetic, other: &Self) -> Option<Self> {
        if matches!(operator, Arithmetic::Div | Arithmetic::Rem) && other.to_i64() == Some(0) {
            return None;
        }
        let small = self.to_i64().zip(other.to_i64()).and_then(|(a, b)| match operator {
            Arithmetic::Add => a.checked_add(b),
            Arithmetic::Sub => a.checked_sub(b),
            Arithmetic::Mul => a.checked_mul(b),
            Arithmetic::Div => a.checked_div(b),
            Arithmetic::Rem => a.checked_rem(b),
        });
        Some(match small {
            Some(number) => number.into(),
            None => (&compute(operator, self.to_bigint(), other.to_bigint())).into(),
        })
    }
}

/// `a ∘ b`. Rust's `/` and `%` truncate toward zero, as the language's do.
pub(super) fn compute<T: num_traits::NumOps>(operator: Arithmetic, a: T, b: T) -> T {
    match operator {
        Arithmetic::Add => a + b,
        Arithmetic::Sub => a - b,
        Arithmetic::Mul => a * b,
        Arithmetic::Div => a / b,
        Arithmetic::Rem => a % b,
    }
}

impl From<i64> for Integer {
    fn from(number: i64) -> Self {
        Self(Digits::Small(number))
    }
}

impl From<&BigInt> for Integer {
    fn from(number: &BigInt) -> Self {
        Self(number.to_i64().map_or_else(|| Digits::Big(Arc::new(number.clone())), Digits::Small))
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(match (&self.0, &other.0) {
            (Digits::Small(a), Digits::Small(b)) => a.cmp(b),
            (Digits::Big(a), Digits::Big(b)) => a.cmp(b),
            (Digits::Big(a), Digits::Small(_)) => BigInt::cmp(a, &BigInt::ZERO),
            (Digits::Small(_), Digits::Big(b)) => BigInt::ZERO.cmp(b),
        })
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_bigint().fmt(f)
    }
}
