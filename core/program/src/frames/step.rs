//! The pushes and pops that the rules are made of, and what they say when one goes wrong.

use super::{Effect, Frame};
use crate::{Diagnostic, Method, Op, Origin, Pc, Program, Type, limits};

/// The most parameters that a hint spells out.
const LONGEST_SIGNATURE: usize = 8;

/// One instruction being applied to a frame.
pub(super) struct Step<'a> {
    pub(super) program: &'a Program,
    pub(super) method: &'a Method,
    pub(super) frame: Frame,
    pc: Pc,
    /// The height before the instruction, and the least that it has been since.
    start: usize,
    lowest: usize,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> Step<'a> {
    pub(super) fn new(
        program: &'a Program,
        method: &'a Method,
        pc: Pc,
        frame: &Frame,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        let start = frame.height();
        Self { program, method, frame: frame.clone(), pc, start, lowest: start, diagnostics }
    }

    pub(super) fn op(&self) -> &'a Op {
        &self.method.code[self.pc].op
    }

    pub(super) fn finish(self) -> (Frame, Effect) {
        let effect =
            Effect { pops: self.start - self.lowest, pushes: self.frame.height() - self.lowest };
        (self.frame, effect)
    }

    pub(super) fn push(&mut self, ty: Type) -> Option<()> {
        if self.frame.height() + ty.words() > limits::FRAME_WORDS {
            let hint = format!("A frame may have up to {} words.", limits::FRAME_WORDS);
            self.error("The operand stack grows too high here.", hint);
            return None;
        }
        self.frame.push(ty.on_stack());
        Some(())
    }

    /// Pops an operand of type `wanted`, and gives its most precise type.
    pub(super) fn pop(&mut self, wanted: Type) -> Option<Type> {
        self.pop_as(Some(wanted))
    }

    pub(super) fn pop_as(&mut self, wanted: Option<Type>) -> Option<Type> {
        if self.frame.height() <= self.method.locals {
            return self.underflow();
        }
        let Some((slot, found)) = self.frame.top() else {
            let message =
                format!("{} takes a value whose type depends on the path.", self.subject());
            self.error(message, "Both blocks of an `if` must leave values of the same types.");
            return None;
        };
        self.pop_from(slot);
        Some(wanted.map_or(found, |wanted| self.expect(found, wanted)))
    }

    /// Pops the operands and pushes the result. FBBiOp and FBBiRel do not ask that `l ≤ |Γ|`, and
    /// Wang et al.'s Figure 8 relies on that to increment its last local in place.
    pub(super) fn operate(&mut self, operands: &[Type], result: Type) -> Option<()> {
        let locals = self.method.locals;
        for &wanted in operands.iter().rev() {
            match self.frame.top() {
                Some((slot, found))
                    if slot <= locals && found.fits(wanted) && !self.program.is_jvm() =>
                {
                    self.pop_from(slot)
                }
                _ => _ = self.pop(wanted)?,
            }
        }
        self.push(result)?;
        if self.frame.height() < locals {
            return self.underflow();
        }
        if self.lowest < locals {
            let message = format!("{} changes slot {} in place.", self.subject(), self.lowest + 1);
            let hint = "The operand stack is a value short, so the last local is used and replaced \
                        by the result. If that was not meant, a `load` is missing.";
            self.diagnostics.push(Diagnostic::note(self.method.code[self.pc].span, message, hint));
        }
        Some(())
    }

    /// Checks that `found` fits `wanted`, and gives the more precise of the two to go on with.
    pub(super) fn expect(&mut self, found: Type, wanted: Type) -> Type {
        let wanted = wanted.on_stack();
        if self.program.is_jvm() && found.is_reference() && wanted.is_reference() {
            return found;
        }
        if found.fits(wanted) {
            return if wanted == Type::Ref { found } else { wanted };
        }
        let (has, needs) = (self.program.type_name(found), self.program.type_name(wanted));
        let hint = match self.op() {
            _ if self.program.is_jvm() => {
                "An instruction's first letter names its type: `i`, `l`, `f`, `d` or `a`."
                    .to_owned()
            }
            _ if found == Type::Ref && wanted.is_reference() => {
                format!("A `ref` may be anything. Declare it as `{needs}` where it comes from.")
            }
            &Op::Load(_, slot) => {
                format!("Write `load<{has}> {slot}`, or look at the slot's number.")
            }
            Op::Branch { .. } | Op::Invoke(_) | Op::InvokeTail(_) => self.operands_hint(),
            _ if found.is_number() && wanted.is_number() => {
                format!("`convert<{has}, {needs}>` turns one into the other.")
            }
            _ => self.operands_hint(),
        };
        self.error(format!("{} needs `{needs}`, but finds `{has}`.", self.subject()), hint);
        wanted
    }

    pub(super) fn error(&mut self, message: impl Into<String>, hint: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(self.method.code[self.pc].span, message, hint));
    }

    /// The instruction, as the subject of a sentence.
    pub(super) fn subject(&self) -> String {
        match self.op() {
            Op::Return { implicit: true } => format!("The end of `{}`", self.method.name),
            Op::Branch { origin: Origin::WhileAgain, .. } => "The end of the loop".to_owned(),
            _ => format!("`{}`", self.program.instruction_text(self.method, self.pc)),
        }
    }

    fn pop_from(&mut self, slot: usize) {
        self.frame.pop_from(slot);
        self.lowest = self.lowest.min(self.frame.height());
    }

    fn underflow<T>(&mut self) -> Option<T> {
        let problem = match self.op() {
            Op::Return { .. } => "needs a result, but the operand stack is empty",
            Op::Branch { .. } => "needs a condition, but the operand stack is empty",
            _ if self.start == self.method.locals => "finds the operand stack empty",
            _ => "needs more values than the operand stack holds",
        };
        self.error(format!("{} {problem}.", self.subject()), self.operands_hint());
        None
    }

    /// What should have been pushed.
    fn operands_hint(&self) -> String {
        let hint = match *self.op() {
            Op::Invoke(callee) | Op::InvokeTail(callee) => {
                if self.program[callee].parameters.len() > LONGEST_SIGNATURE {
                    return "Push its arguments first, from left to right.".to_owned();
                }
                let signature = self.program.signature(callee);
                return format!("Push the arguments of `{signature}` first, from left to right.");
            }
            _ if self.program.is_jvm() => "Push its operands first, from left to right.",
            Op::Branch { origin: Origin::WhileAgain, .. } => {
                "The body must end by pushing the `bool` that decides whether it runs again."
            }
            Op::Branch { .. } => "Push a `bool` first, with a comparison such as `lt<int>`.",
            Op::Return { .. } => "Push a result of the declared type last, or change that type.",
            Op::Arithmetic(..) | Op::Compare { .. } | Op::Logic(_) => {
                "Push its two operands first, with `load` or `const`."
            }
            Op::Dispose(_) | Op::GetField(..) => "Push an object of the type that it names first.",
            Op::PutField(..) => "Push the object, then the value.",
            Op::ArrayLoad(_) => "Push the array, then the index.",
            Op::ArrayStore(_) => "Push the array, then the index, then the value.",
            Op::NewArray(_) => "Push the length first.",
            _ => "Push its operand first, with `load` or `const`.",
        };
        hint.to_owned()
    }
}
