//! The operands of the instructions that only the JVM has.

use super::Pc;

/// What a listing says about an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Listed {
    /// Such as `iload_1`.
    pub mnemonic: &'static str,
    /// The number before its colon.
    pub offset: Option<u32>,
    /// The line of the Java source that it was compiled from.
    pub line: Option<u32>,
}

/// An operator on the bits of two integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bits {
    /// `a & b`
    And,
    /// `a | b`
    Or,
    /// `a ^ b`
    Xor,
    /// `a << b`
    ShiftLeft,
    /// `a >> b`
    ShiftRight,
    /// `a >>> b`
    ShiftRightUnsigned,
}

/// A rearrangement of the top words, by the JVM's name for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shuffle {
    /// `a →`
    Pop,
    /// `a b →`
    Pop2,
    /// `a → a a`
    Dup,
    /// `a b → b a b`
    DupX1,
    /// `a b c → c a b c`
    DupX2,
    /// `a b → a b a b`
    Dup2,
    /// `a b c → b c a b c`
    Dup2X1,
    /// `a b c d → c d a b c d`
    Dup2X2,
    /// `a b → b a`
    Swap,
}

impl Shuffle {
    /// How many words it pops, and which of those it pushes, where 0 is the lowest.
    pub fn words(self) -> (usize, &'static [usize]) {
        match self {
            Self::Pop => (1, &[]),
            Self::Pop2 => (2, &[]),
            Self::Dup => (1, &[0, 0]),
            Self::DupX1 => (2, &[1, 0, 1]),
            Self::DupX2 => (3, &[2, 0, 1, 2]),
            Self::Dup2 => (2, &[0, 1, 0, 1]),
            Self::Dup2X1 => (3, &[1, 2, 0, 1, 2]),
            Self::Dup2X2 => (4, &[2, 3, 0, 1, 2, 3]),
            Self::Swap => (2, &[1, 0]),
        }
    }
}

/// `tableswitch` or `lookupswitch`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Switch {
    /// Each key once, in rising order, and where it goes.
    pub cases: Vec<(i32, Pc)>,
    /// Where every other key goes.
    pub default: Pc,
}
