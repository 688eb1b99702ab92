//! Exceptions as further branches (Albert et al. 2007, Cost Analysis, §3).
//!
//! The errors of the VM itself, such as running out of stack or a class that does not link, are
//! not among them.

use std::ops::Range;

use super::{Arithmetic, Method, ObjectId, Op, Pc, Program, Type};

/// Why an instruction throws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Raise {
    /// Its first operand is null.
    Null,
    /// The index lies outside the array.
    Index,
    /// The divisor is 0.
    Division,
    /// A length is negative.
    NegativeLength,
    /// The object is not of the type.
    Cast,
    /// The array cannot hold the object.
    ArrayStore,
    /// It is `athrow`, or its callee throws. The class may be any.
    Thrown,
}

impl Raise {
    /// In the order of their discriminants.
    pub(crate) const ALL: [Self; 7] = [
        Self::Null,
        Self::Index,
        Self::Division,
        Self::NegativeLength,
        Self::Cast,
        Self::ArrayStore,
        Self::Thrown,
    ];

    /// The class of what is thrown or, for [`Raise::Thrown`], of all that can be.
    pub fn class_name(self) -> &'static str {
        match self {
            Self::Null => "java.lang.NullPointerException",
            Self::Index => "java.lang.ArrayIndexOutOfBoundsException",
            Self::Division => "java.lang.ArithmeticException",
            Self::NegativeLength => "java.lang.NegativeArraySizeException",
            Self::Cast => "java.lang.ClassCastException",
            Self::ArrayStore => "java.lang.ArrayStoreException",
            Self::Thrown => "java.lang.Throwable",
        }
    }
}

/// A row of a method's exception table. The first that applies is taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Handler {
    /// The instructions that it covers.
    pub range: Range<Pc>,
    /// Its first instruction.
    pub target: Pc,
    /// What it catches: `java.lang.Throwable` for `any`.
    pub class: ObjectId,
}

/// A way that an exception can go from an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Catch {
    /// Why it is thrown.
    pub raise: Raise,
    /// A class that it is an instance of.
    pub class: ObjectId,
    /// A handler, or [`Method::unwind`].
    pub target: Pc,
}

impl Program {
    /// The class that [`Raise::class_name`] names. Only JVM code has it.
    pub fn raised(&self, raise: Raise) -> ObjectId {
        self.raised[raise as usize]
    }

    /// Why an instruction of JVM code may throw. In abstract bytecode these end the run.
    pub fn raises(&self, method: &Method, pc: Pc) -> &'static [Raise] {
        use Raise::*;
        match method.code[pc].op {
            _ if !self.is_jvm() => &[],
            Op::Arithmetic(Arithmetic::Div | Arithmetic::Rem, ty) if ty.is_integer() => &[Division],
            Op::Invoke(callee) | Op::InvokeTail(callee) if self[callee].has_receiver => {
                &[Null, Thrown]
            }
            Op::Invoke(_) | Op::InvokeTail(_) | Op::Missing => &[Thrown],
            Op::Throw => &[Null, Thrown],
            Op::GetField(..) | Op::PutField(..) | Op::ArrayLength | Op::MonitorEnter => &[Null],
            Op::ArrayStore(Type::Ref) => &[Null, Index, ArrayStore],
            Op::ArrayLoad(_) | Op::ArrayStore(_) => &[Null, Index],
            Op::NewArray(_) | Op::NewArrays(..) => &[NegativeLength],
            Op::Cast(_) => &[Cast],
            _ => &[],
        }
    }

    /// Every way that an exception can go from an instruction.
    pub fn catches(&self, method: &Method, pc: Pc) -> Vec<Catch> {
        let mut catches = Vec::new();
        for &raise in self.raises(method, pc) {
            let (thrown, first) = (self.raised(raise), catches.len());
            let mut covering = method.handlers.iter().filter(|handler| handler.range.contains(&pc));
            let is_caught = covering.any(|&Handler { target, class, .. }| {
                let is_sure = self.is_instance(thrown, class);
                let is_shadowed = catches[first..].iter().any(|earlier: &Catch| {
                    raise == Raise::Thrown && self.is_instance(class, earlier.class) == Some(true)
                });
                match raise {
                    Raise::Thrown if !is_shadowed => catches.push(Catch { raise, class, target }),
                    Raise::Thrown => {}
                    // All the ancestors of the VM's exceptions are built in.
                    _ if is_sure == Some(true) => {
                        catches.push(Catch { raise, class: thrown, target });
                    }
                    _ => {}
                }
                is_sure == Some(true)
            });
            if !is_caught {
                catches.push(Catch { raise, class: thrown, target: method.unwind() });
            }
        }
        catches
    }
}

impl Method {
    /// In JVM code, the [`Op::Unwind`] by which an exception leaves the method.
    pub fn unwind(&self) -> Pc {
        self.code.len() - 1
    }
}
