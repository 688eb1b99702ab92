//! The rule for each instruction. The FB names are Wang et al.'s (Figure 4). The FS names are Chin
//! et al.'s (Figure 3), for the rules that Wang et al. leave unnamed or do not have.
//!
//! A rule gives `None` when the frame after it cannot be known.

use super::step::Step;
use super::{Effect, Frame, Word, words};
use crate::{Constant, Method, ObjectId, Op, Origin, Type};

impl Op {
    /// The name of the papers' frame rule for this instruction, if they have one.
    pub fn frame_rule(&self) -> Option<&'static str> {
        Some(match self {
            Self::Const(..) => "FBCon",
            Self::Load(..) => "FS-LOAD",
            Self::Store(..) => "FS-STORE",
            Self::Arithmetic(..) | Self::Logic(_) => "FBBiOp",
            Self::Compare { .. } => "FBBiRel",
            Self::Branch { origin: Origin::If, .. } | Self::Jump { .. } => "FS-IF",
            Self::Branch { .. } | Self::LoopHead => "FS-WHILE",
            Self::Invoke(_) | Self::InvokeTail(_) => "FBInv",
            Self::Return { .. } => "FBMthd",
            Self::New(_) => "FS-NEW",
            Self::Dispose(_) => "FS-DISPOSE",
            _ => return None,
        })
    }
}

/// FBMthd: a method starts with `[⊤, …, ⊤, tₙ, …, t₁]`, which is `l` words.
pub(super) fn entry_frame(method: &Method) -> Frame {
    let mut frame = Frame::unstored(method.locals);
    for parameter in &method.parameters {
        frame.store(parameter.slot, parameter.ty.on_stack());
    }
    frame
}

impl Step<'_> {
    /// The frame after the instruction, and how it differs from the one before.
    pub(super) fn apply(mut self) -> Option<(Frame, Effect)> {
        let program = self.program;
        match *self.op() {
            // FBCon: Γ ⇝ t : Γ
            Op::Const(Type::Ref, Constant::Null) => self.push(Type::Null)?,
            Op::Const(ty, _) => self.push(ty)?,
            // FS-LOAD: Γ ⇝ t : Γ, where Γ[i] = t
            Op::Load(ty, slot) => {
                let ty = self.local(ty, slot);
                self.push(ty)?;
            }
            // FS-STORE: t : Γ ⇝ Γ ⊕ (i ↦ t)
            Op::Store(ty, slot) => {
                let ty = self.pop(ty)?;
                self.frame.store(slot, ty);
            }
            Op::Dup(written) => {
                let ty = self.pop_as(written)?;
                self.push(ty)?;
                self.push(ty)?;
            }
            Op::Pop(written) => _ = self.pop_as(written)?,
            // FBBiOp: t : t : Γ ⇝ t : Γ
            Op::Arithmetic(_, ty) => self.operate(&[ty, ty], ty)?,
            Op::Logic(_) => self.operate(&[Type::Bool, Type::Bool], Type::Bool)?,
            // FBBiRel: t : t : Γ ⇝ bool : Γ
            Op::Compare { ty, .. } => self.operate(&[ty, ty], Type::Bool)?,
            Op::Negate(ty) => self.operate(&[ty], ty)?,
            Op::Not => self.operate(&[Type::Bool], Type::Bool)?,
            Op::Convert { from, to } => self.replace(from, to)?,

            // FS-IF and FS-WHILE: bool : Γ ⇝ Γ. Their joins are made where the paths meet.
            Op::Branch { .. } => _ = self.pop(Type::Bool)?,
            Op::Jump { .. } | Op::LoopHead => {}
            // FBInv: [tₙ, …, t₁] + Γ ⇝ t : Γ
            Op::Invoke(callee) | Op::InvokeTail(callee) => {
                for parameter in program[callee].parameters.iter().rev() {
                    self.pop(parameter.ty)?;
                }
                program[callee].result.map_or(Some(()), |ty| self.push(ty))?;
            }
            Op::Return { implicit } => self.leave(implicit)?,

            // FS-NEW: Γ ⇝ ref : Γ, keeping the precise type
            Op::New(id) => self.push(Type::Object(id))?,
            // FS-DISPOSE: ref : Γ ⇝ Γ
            Op::Dispose(id) => self.pop_object(id)?,
            Op::GetField(id, field) => {
                self.pop_object(id)?;
                self.push(program[id].fields[field].ty)?;
            }
            Op::PutField(id, field) => {
                self.pop(program[id].fields[field].ty)?;
                self.pop_object(id)?;
            }
            Op::IsNull => self.replace(Type::Ref, Type::Bool)?,
            Op::NewArray(id) => self.replace(Type::Int, Type::Object(id))?,
            Op::ArrayLength if program.is_jvm() => self.replace(Type::Ref, Type::Int)?,
            Op::ArrayLoad(ty) if program.is_jvm() => {
                self.pop(Type::Int)?;
                let element = self.pop_jvm_array(ty)?;
                self.push(element)?;
            }
            Op::ArrayStore(ty) if program.is_jvm() => {
                self.pop(ty)?;
                self.pop(Type::Int)?;
                self.pop_jvm_array(ty)?;
            }
            Op::ArrayLength => {
                self.pop_array(None)?;
                self.push(Type::Int)?;
            }
            Op::ArrayLoad(ty) => {
                self.pop(Type::Int)?;
                let unknown = if ty == Type::Ref { Type::Null } else { ty };
                let element = self.pop_array(Some(ty))?.unwrap_or(unknown);
                self.push(element)?;
            }
            Op::ArrayStore(ty) => {
                let value = self.pop(ty)?;
                self.pop(Type::Int)?;
                if let Some(element) = self.pop_array(Some(ty))? {
                    self.expect(value, element);
                }
            }
            _ => self.apply_jvm()?,
        }
        Some(self.finish())
    }

    pub(super) fn replace(&mut self, operand: Type, result: Type) -> Option<()> {
        self.pop(operand)?;
        self.push(result)
    }

    /// The type that `load<wanted> slot` pushes.
    pub(super) fn local(&mut self, wanted: Type, slot: usize) -> Type {
        let (word, slot) = (self.frame.word(slot), self.program.slot_number(slot));
        let (message, hint) = match word {
            Word::Value(found) => return self.expect(found, wanted),
            Word::Unstored => (
                format!("Slot {slot} is read, but nothing has been stored in it."),
                match self.program.is_jvm() {
                    true => "Store a value in it first. Slots count from 0.",
                    false => "Give it a value first, with `const` and `store`. Slots count from 1.",
                },
            ),
            Word::Upper => (
                format!("Slot {slot} is the second half of the value in slot {}.", slot - 1),
                "A `long` or `double` takes two slots, and is named by the first.",
            ),
            Word::Mixed => (
                format!("Slot {slot} does not hold a value of one type on every path to here."),
                "Store into it before the `if` or `while`, or on each path with the same type.",
            ),
        };
        self.error(message, hint);
        wanted
    }

    /// FBMthd: the body ends in `t : Γ`, where |Γ| = l. A `return` may leave more behind.
    fn leave(&mut self, implicit: bool) -> Option<()> {
        if let Some(ty) = self.method.result {
            self.pop(ty)?;
        }
        let extra = self.frame.height() - self.method.locals;
        if implicit && extra > 0 {
            let (name, extra) = (&self.method.name, words(extra));
            let hint = match self.method.result {
                Some(_) => "Only the result may be left. Use the other values, or `pop` them.",
                None => "A `void` method leaves nothing. Use `pop`, or give it a result type.",
            };
            self.error(format!("`{name}` ends with {extra} too many on the operand stack."), hint);
        }
        Some(())
    }

    /// The papers' programs say only `ref`, so that is let through, for the machine to check.
    fn pop_object(&mut self, id: ObjectId) -> Option<()> {
        let found = self.pop_as(None)?;
        if found != Type::Ref {
            self.expect(found, Type::Object(id));
        }
        Some(())
    }

    /// Pops an array, and gives the type of its elements unless it is null or wrong.
    fn pop_array(&mut self, written: Option<Type>) -> Option<Option<Type>> {
        let found = self.pop_as(None)?;
        let element = self.program.element_type(found);
        let element = element.filter(|&element| written.is_none_or(|ty| element.fits(ty)));
        if element.is_none() && found != Type::Null {
            let name = |ty| self.program.type_name(ty);
            let wanted = written.map_or(String::new(), |ty| format!(" of `{}`", name(ty)));
            let message =
                format!("{} needs an array{wanted}, but finds `{}`.", self.subject(), name(found));
            self.error(
                message,
                "Push the array first, and declare it with its type, such as `int[]`.",
            );
        }
        Some(element)
    }
}
