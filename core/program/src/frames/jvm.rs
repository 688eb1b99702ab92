//! The rules for the instructions that only the JVM has, and for its handlers.
//!
//! They check heights and widths, and tell numbers from references. Which class a reference has is
//! left to the machine, since the classes that would show it are often missing.

use super::rules::entry_frame;
use super::step::Step;
use super::{Effect, Frame, Word};
use crate::{Bits, Method, ObjectId, Op, Pc, Shuffle, Small, Type};

const OBJECT: Type = Type::Object(ObjectId::OBJECT);

impl Step<'_> {
    pub(super) fn apply_jvm(&mut self) -> Option<()> {
        let program = self.program;
        match *self.op() {
            Op::Increment(slot, _) => _ = self.local(Type::Int, slot),
            Op::Shuffle(shuffle) => self.shuffle(shuffle)?,
            Op::Bits(Bits::And | Bits::Or | Bits::Xor, ty) => self.operate(&[ty, ty], ty)?,
            Op::Bits(_, ty) => self.operate(&[ty, Type::Int], ty)?,
            Op::Order { ty, .. } => self.operate(&[ty, ty], Type::Int)?,
            Op::Test { ty, operands, .. } => (0..operands).try_for_each(|_| self.drop(ty))?,
            Op::Switch(_) => self.drop(Type::Int)?,
            Op::Subroutine(_) => self.push(Type::Null)?,
            Op::GetStatic(id, field) => self.push(program[id].statics()[field].ty)?,
            Op::PutStatic(id, field) => self.drop(program[id].statics()[field].ty)?,
            Op::NewArrays(id, lengths) => {
                (0..lengths).try_for_each(|_| self.drop(Type::Int))?;
                self.push(Type::Object(id))?;
            }
            Op::Cast(id) => self.replace(Type::Ref, Type::Object(id))?,
            Op::InstanceOf(_) => self.replace(Type::Ref, Type::Int)?,
            Op::Throw | Op::MonitorEnter | Op::MonitorExit => self.drop(Type::Ref)?,
            _ => {}
        }
        Some(())
    }

    fn drop(&mut self, ty: Type) -> Option<()> {
        self.pop(ty).map(drop)
    }

    /// The words move as they are, but no `long` or `double` may be cut in two.
    fn shuffle(&mut self, shuffle: Shuffle) -> Option<()> {
        let (pops, pushes) = shuffle.words();
        let mut words = Vec::new();
        while words.len() < pops {
            let ty = self.pop_as(None)?;
            words.extend((ty.words() == 2).then_some(Word::Upper));
            words.push(Word::Value(ty));
        }
        words.reverse();
        let moved: Vec<Word> = pushes.iter().map(|&word| words[word]).collect();
        let is_whole = pushes.iter().enumerate().all(|(place, &word)| match words[word] {
            Word::Upper => place > 0 && pushes[place - 1] + 1 == word,
            Word::Value(ty) if ty.words() == 2 => pushes.get(place + 1) == Some(&(word + 1)),
            _ => true,
        });
        if words.len() > pops || !is_whole {
            let message = format!("{} would cut a `long` or `double` in two.", self.subject());
            self.error(message, "Those take two words: use `pop2`, `dup2` and their like.");
            return None;
        }
        moved.into_iter().try_for_each(|word| match word {
            Word::Value(ty) => self.push(ty),
            _ => Some(()),
        })
    }

    /// Pops what should be an array, and gives the type of its elements.
    pub(super) fn pop_jvm_array(&mut self, written: Type) -> Option<Type> {
        let found = self.pop(Type::Ref)?;
        Some(match self.program.element_type(found) {
            Some(element) if element != written && !element.is_reference() => {
                // Only `baload` and `bastore` serve two types.
                if (element, written) != (Type::Small(Small::Boolean), Type::Small(Small::Byte)) {
                    let (has, needs) =
                        (self.program.type_name(found), self.program.type_name(written));
                    let message = format!(
                        "{} needs an array of `{needs}`, but finds `{has}`.",
                        self.subject()
                    );
                    self.error(message, "Its first letter names the type of the elements.");
                }
                written
            }
            Some(element) => self.expect(element.on_stack(), written),
            None if written == Type::Ref && found == Type::Null => Type::Null,
            None if written == Type::Ref => OBJECT,
            None => written,
        })
    }
}

/// As for the JVM's verifier, every instruction that a handler covers may lead to it: with the
/// locals as they are, and the exception as the only operand.
pub(super) fn thrown<'a>(
    method: &'a Method,
    pc: Pc,
    frame: &'a Frame,
) -> impl Iterator<Item = (Pc, Frame)> + 'a {
    let covering = method.handlers.iter().filter(move |handler| handler.range.contains(&pc));
    covering.map(|handler| (handler.target, caught(method, frame, handler.class)))
}

fn caught(method: &Method, frame: &Frame, class: ObjectId) -> Frame {
    let mut frame = frame.clone();
    frame.pop_from(method.locals + 1);
    frame.push(Type::Object(class));
    frame
}

/// At [`Op::Unwind`] nothing is left but the exception, which takes no room in this frame.
pub(super) fn unwinding(method: &Method) -> (Frame, Effect) {
    (
        caught(method, &Frame::unstored(method.locals), ObjectId::OBJECT),
        Effect { pops: 1, pushes: 0 },
    )
}

/// A stand-in's arguments are its whole frame, and it hands them on as they lie.
pub(crate) fn of_stand_in(method: &Method) -> Vec<Option<(Frame, Effect)>> {
    let (entry, result) = (entry_frame(method), method.result.map_or(0, Type::words));
    let mut done = entry.clone();
    method.result.into_iter().for_each(|ty| done.push(ty.on_stack()));
    let point = |frame: &Frame, pops, pushes| Some((frame.clone(), Effect { pops, pushes }));
    let points = method.code.iter().map(|instruction| match instruction.op {
        Op::Missing => point(&entry, 0, result),
        Op::InvokeTail(_) => point(&entry, method.locals, result),
        Op::Return { .. } => point(&done, result, 0),
        Op::Unwind => Some(unwinding(method)),
        _ => point(&entry, 0, 0),
    });
    points.collect()
}
