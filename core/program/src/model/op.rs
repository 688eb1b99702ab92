//! The instructions. In the stack pictures the top is on the right.

use std::sync::Arc;

use num_bigint::BigInt;

use super::{Bits, Dispatch, Listed, Shuffle, Switch};
use super::{MethodId, ObjectId, Type};
use crate::{Relation, Span};

/// The position of an instruction in its method. A method starts at 0.
pub type Pc = usize;

/// An operation, and where it was written.
#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    /// What it does.
    pub op: Op,
    /// Its text. A [`Op::Jump`], an implicit [`Op::Return`] and the test that repeats a loop have
    /// their block's closing brace.
    pub span: Span,
    /// What its listing says about it, in JVM code.
    pub listed: Option<Listed>,
}

/// What an instruction does. Slots count from 1, so the JVM's slot 0 is slot 1, and a two-word value
/// is named by its lower slot. JVM code has one for each of its instructions, and says
/// [`Type::Ref`] where the JVM says `a`.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    /// `→ k`
    Const(Type, Constant),
    /// `→ v`, a copy of the slot.
    Load(Type, usize),
    /// `v →`, into the slot.
    Store(Type, usize),
    /// `v → v v`, for a value of either width. The type is there if it was written.
    Dup(Option<Type>),
    /// `v →`, for a value of either width. The type is there if it was written.
    Pop(Option<Type>),
    /// `a b → a ∘ b`
    Arithmetic(Arithmetic, Type),
    /// `a → −a`, the papers' `mns`.
    Negate(Type),
    /// `a → a` as a number of another type. A fraction is cut off, toward zero.
    Convert {
        /// The operand's type.
        from: Type,
        /// The result's type.
        to: Type,
    },
    /// `a b → bool`
    Compare {
        /// What is tested.
        relation: Relation,
        /// The type of both operands.
        ty: Type,
        /// Whether the test is `b R a`, as in the papers, or `a R b`, as on the JVM.
        top_is_left: bool,
    },
    /// `a b → a ∘ b`, on booleans.
    Logic(Logic),
    /// `a → ¬a`
    Not,

    /// `bool →`
    Branch {
        /// The construct that this test belongs to.
        origin: Origin,
        /// Where to go on true.
        on_true: Pc,
        /// Where to go on false.
        on_false: Pc,
    },
    /// The end of one block of an `if`. It is free.
    Jump {
        /// The first instruction after the `if`.
        target: Pc,
        /// The [`Op::Branch`] of that `if`.
        closes: Pc,
    },
    /// Where each iteration of a loop starts, with the condition already popped. It is free, does
    /// nothing, and has the span of the whole `while`.
    LoopHead,
    /// `arguments → result`
    Invoke(MethodId),
    /// `arguments →`. The callee's frame replaces this one, and its result is this method's.
    InvokeTail(MethodId),
    /// `result →`
    Return {
        /// Whether this is the end of the method's block, which is free, and not a `return`.
        implicit: bool,
    },

    /// `→ object`, with its fields 0, false or null.
    New(ObjectId),
    /// `object →`. Faults unless it is a live object or array of exactly this type.
    Dispose(ObjectId),
    /// `object → v`, for the field at this position.
    GetField(ObjectId, usize),
    /// `object v →`, for the field at this position.
    PutField(ObjectId, usize),
    /// `reference → bool`
    IsNull,
    /// `length → array`, of this array type.
    NewArray(ObjectId),
    /// `array → length`
    ArrayLength,
    /// `array index → v`
    ArrayLoad(Type),
    /// `array index v →`
    ArrayStore(Type),

    /// `nop`. This and the rest occur only in JVM code.
    Nothing,
    /// `iinc`: adds to the `int` in a slot.
    Increment(usize, i32),
    /// `pop`, `dup`, `swap` and their like.
    Shuffle(Shuffle),
    /// `a b → a ∘ b`. A shift's distance is an `int`.
    Bits(Bits, Type),
    /// `a b → −1, 0 or 1`, as `a` is less, equal or greater: `lcmp`, `fcmpl` and their like.
    Order {
        /// The type of both operands.
        ty: Type,
        /// The result if one is NaN.
        if_unordered: i8,
    },
    /// `a b →` or `a →`. Jumps if `a R b`, where a missing `b` is 0 or null.
    Test {
        /// What is tested.
        relation: Relation,
        /// [`Type::Int`] or [`Type::Ref`].
        ty: Type,
        /// 1 or 2.
        operands: u8,
        /// Where to go if it holds.
        target: Pc,
    },
    /// `goto`, or a `ret`: each subroutine is copied for each place that it returns to.
    Goto(Pc),
    /// `→ null`, and jumps: `jsr`. The null takes the place of the return address.
    Subroutine(Pc),
    /// `key →`
    Switch(Arc<Switch>),
    /// `→ v`, for the static field at this position.
    GetStatic(ObjectId, usize),
    /// `v →`, for the static field at this position.
    PutStatic(ObjectId, usize),
    /// `lengths → array`: `multianewarray`, of this array type and with so many lengths.
    NewArrays(ObjectId, usize),
    /// `object → object`: `checkcast`.
    Cast(ObjectId),
    /// `object → 0 or 1`
    InstanceOf(ObjectId),
    /// `exception →`
    Throw,
    /// `object →`. There is one thread, so it never waits.
    MonitorEnter,
    /// `object →`. Locking is taken to be balanced, so it never throws.
    MonitorExit,
    /// `exception →`: the last instruction, where an exception leaves the method. It is free.
    Unwind,
    /// Branches on the class of slot 1, in the method that stands for a virtual call. It is free,
    /// and an [`Op::InvokeTail`] for each way follows it.
    Dispatch {
        /// What each class selects.
        table: Arc<Dispatch>,
        /// How many of the table's targets have a way of their own: all, or none if they are many.
        followed: usize,
        /// Whether there is a last way, for every other receiver.
        is_open: bool,
    },
    /// `→ result`: all that a missing method does.
    Missing,
}

impl Op {
    /// Whether this only marks the program's structure, and so counts as no step.
    pub fn is_free(&self) -> bool {
        matches!(self, Self::Jump { .. } | Self::LoopHead | Self::Return { implicit: true })
            || matches!(self, Self::Unwind | Self::Dispatch { .. } | Self::Missing)
    }

    /// The object type that this names.
    pub(crate) fn class(&self) -> Option<ObjectId> {
        match *self {
            Self::New(id) | Self::NewArray(id) | Self::NewArrays(id, _) => Some(id),
            Self::Cast(id) | Self::InstanceOf(id) | Self::Dispose(id) => Some(id),
            Self::GetField(id, _) | Self::PutField(id, _) => Some(id),
            Self::GetStatic(id, _) | Self::PutStatic(id, _) => Some(id),
            _ => None,
        }
    }

    /// The method that this calls, in either way.
    pub fn callee(&self) -> Option<MethodId> {
        match *self {
            Self::Invoke(callee) | Self::InvokeTail(callee) => Some(callee),
            _ => None,
        }
    }
}

/// Which test of which construct an [`Op::Branch`] is.
///
/// A loop is tested in two places, as in the papers' rule, where the body leaves the next
/// condition on the stack:
///
/// ```text
/// Branch(WhileEntry) → LoopHead → body → Branch(WhileAgain) → back to LoopHead
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// `if`
    If,
    /// The test before a loop's first iteration.
    WhileEntry,
    /// The test after each iteration.
    WhileAgain,
}

/// The operand of `const`.
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    /// Of type `bool`.
    Bool(bool),
    /// Of type `int` or `long`.
    Integer(BigInt),
    /// Of type `float` or `double`.
    Float(f64),
    /// Of a reference type.
    Null,
    /// In JVM code, an object that is there from the start, such as a string or a class literal.
    /// Those of one type with the same text are the same object.
    Object(Arc<str>),
}

/// The papers' `BiOp`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// `a + b`
    Add,
    /// `a − b`
    Sub,
    /// `a · b`
    Mul,
    /// `a / b`. On integers it truncates toward zero, and faults if `b` is 0.
    Div,
    /// What `Div` leaves. It has the sign of `a`.
    Rem,
}

/// An operator on two booleans.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    /// Both.
    And,
    /// At least one.
    Or,
    /// Exactly one.
    Xor,
}
