//! What a run says of the things that only the JVM does.

use highwater_program::machine::{Activation, Machine, Value};
use highwater_program::{Method, Op, Pc, Shuffle, Type};

use super::sentences::value;
use crate::trace::Subject;
use crate::trace::words::{an, bits, code, relation, simple};

/// `b` was on top of the stack and `a` under it. `top` is the frame after the instruction.
pub(super) fn effect(
    subject: &Subject,
    (method, pc): (&Method, Pc),
    [a, b, result]: [String; 3],
    top: Activation,
) -> String {
    let there = || subject.place(method, top.pc);
    match method.code[pc].op {
        Op::Increment(slot, _) => {
            format!("changes {} to {}", subject.slot(method, slot, pc), value(&top.slots[slot - 1]))
        }
        Op::Shuffle(Shuffle::Swap) => format!("exchanges {a} and {b}"),
        Op::Shuffle(shuffle) => {
            let (pops, pushes) = shuffle.words();
            let is_wide =
                method.frame(pc).and_then(|it| it.top()).is_some_and(|it| it.1.words() == 2);
            let moved = if pops.abs_diff(pushes.len()) == 2 && !is_wide {
                format!("{a} and {b}")
            } else {
                b
            };
            match pushes.len() {
                0 => format!("drops {moved}"),
                all if all == 2 * pops => format!("pushes {moved} once more"),
                _ => format!("puts a copy of {moved} lower in the stack"),
            }
        }
        Op::Bits(operator, _) => {
            format!("computes {a} `{}` {b}, which is {result}", bits(operator))
        }
        Op::Order { .. } => format!("compares {a} with {b}, and pushes {result}"),
        Op::Test { relation: it, ty, operands, target } => {
            let zero = if ty == Type::Int { "0" } else { "null" }.to_owned();
            let (left, right) = if operands == 2 { (a, b) } else { (b, zero) };
            let answer = match top.pc == target {
                _ if target == pc + 1 => "either way, the run goes on".to_owned(),
                true => format!("it is, so the run jumps to {}", there()),
                false => "it is not, so the run goes straight on".to_owned(),
            };
            format!("asks whether {left} is {} {right}: {answer}", relation(it).1)
        }
        Op::Goto(target) if target <= pc => format!("jumps back to {}", there()),
        Op::Goto(_) | Op::Subroutine(_) => format!("jumps to {}", there()),
        Op::Switch(_) => format!("finds that the key {b} leads to {}", there()),
        Op::GetStatic(..) => format!("finds {result} in that static field"),
        Op::PutStatic(..) => format!("puts {b} in that static field"),
        Op::Cast(_) => format!("lets {b} pass"),
        Op::InstanceOf(_) => format!("asks whether {b} is of that type, and pushes {result}"),
        Op::MonitorEnter => format!("locks {b}"),
        Op::MonitorExit => format!("unlocks {b}"),
        _ => "moves no value".to_owned(),
    }
}

/// The class of an object, as code.
fn class(subject: &Subject, machine: &Machine, object: Option<&Value>) -> String {
    let ty = match object {
        Some(&Value::Ref(Some(address))) => machine.objects()[address].ty,
        _ => None,
    };
    code(ty.map_or("Object", |ty| simple(&subject.program[ty].name)))
}

/// An instruction has thrown, or the callee whose call is given has.
pub(super) fn thrown(subject: &Subject, machine: &Machine, thrower: &str, is_new: bool) -> String {
    let top = machine.frames().next_back().expect("the run goes on");
    let (method, class) = (&subject.program[top.method], class(subject, machine, top.slots.last()));
    let start = match is_new {
        true => format!("{thrower} throws {}", an(&class)),
        false => format!("{thrower} gives its frame back and hands the {class} to its caller"),
    };
    match top.pc == method.unwind() {
        true => format!("{start}, and no handler here catches it."),
        false => {
            format!("{start}, and the handler at {} catches it.", subject.place(method, top.pc))
        }
    }
}

/// A virtual call has just begun.
pub(super) fn dispatched(subject: &Subject, machine: &Machine, sentence: &str) -> String {
    let receiver = machine.frames().next_back().and_then(|top| top.slots.first());
    format!("The receiver is {}, so {sentence}", an(&class(subject, machine, receiver)))
}
