//! Java's numbers: integers that wrap, and conversions that never fail.

use std::cmp::Ordering;

use crate::machine::value::compute;
use crate::machine::{Halt, Machine, Value};
use crate::{Arithmetic, Bits, Raise, Small, Type};

impl Machine<'_> {
    pub(super) fn wrapping(
        &mut self,
        operator: Arithmetic,
        ty: Type,
        a: i64,
        b: i64,
    ) -> Result<Value, Halt> {
        if b == 0 && matches!(operator, Arithmetic::Div | Arithmetic::Rem) {
            return Err(Raise::Division.into());
        }
        Ok(self.wrap(ty, compute(operator, i128::from(a), i128::from(b))))
    }

    /// A shift takes its distance modulo the width.
    pub(super) fn bits(&mut self, operator: Bits, ty: Type, a: i64, b: i64) -> Value {
        let distance = if ty == Type::Long { b & 63 } else { b & 31 };
        let result = match operator {
            Bits::And => a & b,
            Bits::Or => a | b,
            Bits::Xor => a ^ b,
            Bits::ShiftLeft => return self.wrap(ty, i128::from(a) << distance),
            Bits::ShiftRight => a >> distance,
            Bits::ShiftRightUnsigned if ty == Type::Long => (a as u64 >> distance) as i64,
            Bits::ShiftRightUnsigned => ((a as u32 >> distance) as i32).into(),
        };
        Value::small(ty, result)
    }

    /// What the JVM keeps of a mathematical result.
    fn wrap(&mut self, ty: Type, exact: i128) -> Value {
        let kept = low_bits(ty, exact as i64);
        self.usage.has_wrapped |= i128::from(kept) != exact && self.is_measuring();
        Value::small(ty, kept)
    }
}

pub(super) fn long(value: &Value) -> i64 {
    match value {
        Value::Integer(number) => number.to_i64().expect("the JVM's integers have 64 bits"),
        other => unreachable!("{other:?} in place of an integer"),
    }
}

/// The least and the greatest value of one of the JVM's integer types.
pub(in crate::machine) fn range(ty: Type) -> [i64; 2] {
    match ty {
        Type::Small(small) => small.range(),
        Type::Int => [i32::MIN.into(), i32::MAX.into()],
        _ => [i64::MIN, i64::MAX],
    }
}

/// A value as a field, an element or a result of this type holds it.
pub(in crate::machine) fn narrow(ty: Type, value: Value) -> Value {
    match ty {
        Type::Small(_) => Value::small(ty, low_bits(ty, long(&value))),
        _ => value,
    }
}

fn low_bits(ty: Type, number: i64) -> i64 {
    match ty {
        Type::Small(Small::Boolean) => number & 1,
        Type::Small(Small::Byte) => (number as i8).into(),
        Type::Small(Small::Char) => (number as u16).into(),
        Type::Small(Small::Short) => (number as i16).into(),
        Type::Int => (number as i32).into(),
        _ => number,
    }
}

/// Rust's `as` rounds, saturates and takes NaN to 0 just as Java's casts do.
pub(super) fn convert(value: Value, to: Type) -> Value {
    match (value, to) {
        (Value::Float(number), Type::Long) => Value::small(to, number as i64),
        (Value::Float(number), Type::Float | Type::Double) => Value::float(to, number),
        (Value::Float(number), _) => Value::small(to, (number as i32).into()),
        // By way of a `double`, a `long` would be rounded twice.
        (integer, Type::Float) => Value::Float((long(&integer) as f32).into()),
        (integer, _) => Value::small(to, low_bits(to, long(&integer))),
    }
}

/// `None` if either is NaN.
pub(super) fn order(a: &Value, b: &Value) -> Option<Ordering> {
    match (a, b) {
        (Value::Float(a), Value::Float(b)) => a.partial_cmp(b),
        _ => Some(long(a).cmp(&long(b))),
    }
}
