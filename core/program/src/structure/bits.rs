//! Shifts, masks and narrowing, as arithmetic on mathematical integers.

use super::code::{Token, kind, number, typed};
use crate::{Bits, Type};

/// `x ∘ k` for the `x` on the stack, if arithmetic can say it.
pub(super) fn by_constant(operator: Bits, ty: Type, k: i64) -> Option<Vec<Token>> {
    let width = 32 * ty.words() as u32;
    let distance = k as u32 % width;
    let by = |name, bits: u32| vec![number(ty, 1i128 << bits), typed(name, ty)];
    let cleared = |bits| match bits {
        0 => Vec::new(),
        _ => [vec![Token::Plain("dup".into())], lowest(ty, bits), vec![typed("sub", ty)]].concat(),
    };
    Some(match operator {
        Bits::ShiftLeft => by("mul", distance),
        Bits::ShiftRight | Bits::ShiftRightUnsigned if distance == 0 => Vec::new(),
        // `div` rounds toward zero and a shift rounds down, so the lost bits go first.
        Bits::ShiftRight => [cleared(distance), by("div", distance)].concat(),
        Bits::ShiftRightUnsigned => [lowest(ty, width), by("div", distance)].concat(),
        Bits::And if k == 0 => vec![number(ty, 0), typed("mul", ty)],
        Bits::And => {
            let (low, ones) = (k.trailing_zeros(), k.count_ones());
            match (k >> low).trailing_ones() {
                _ if k >> low == -1 => cleared(low),
                run if run == ones => [lowest(ty, low + run), cleared(low)].concat(),
                _ => return None,
            }
        }
        Bits::Or | Bits::Xor if k == 0 => Vec::new(),
        Bits::Xor if k == -1 => vec![typed("mns", ty), number(ty, 1), typed("sub", ty)],
        Bits::Or if k > 0 && k.count_ones() == k.trailing_ones() => {
            [cleared(k.count_ones()), vec![number(ty, k), typed("add", ty)]].concat()
        }
        Bits::Or | Bits::Xor => return None,
    })
}

/// The lowest bits, as a number that is not negative. `rem` alone would keep the sign.
fn lowest(ty: Type, bits: u32) -> Vec<Token> {
    ["rem", "add", "rem"].map(|name| [number(ty, 1i128 << bits), typed(name, ty)]).concat()
}

pub(super) fn conversion(from: Type, to: Type) -> Vec<Token> {
    let signed = |bits: u32| {
        let half = |name| vec![number(from, 1i64 << (bits - 1)), typed(name, from)];
        [half("add"), lowest(from, bits), half("sub")].concat()
    };
    let convert = vec![Token::Plain(format!("convert<{}, {}>", kind(from), kind(to)))];
    match (from, to) {
        (_, Type::Small(small)) => match small.range() {
            [0, most] => lowest(from, most.count_ones()),
            [_, most] => signed(most.count_ones() + 1),
        },
        (Type::Long, Type::Int) => [signed(32), convert].concat(),
        _ => convert,
    }
}
