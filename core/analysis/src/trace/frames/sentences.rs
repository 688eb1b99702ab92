//! What each step of the Frames stage says.

use highwater_program::{Op, Pc, Shuffle};

use crate::trace::Subject;
use crate::trace::walk::{If, Stop};
use crate::trace::words::{an, arithmetic, bits, code, count, simple};

pub(super) fn entry(subject: &Subject) -> String {
    let (method, name) = (subject.method, code(subject.method_name(subject.id)));
    let (parameters, l) = (method.parameter_words(), method.locals);
    let slots = match (parameters, l - parameters) {
        (0, 0) => "no slots at all".to_owned(),
        (_, 0) => format!("{} for its parameters", count(l, "slot")),
        (0, _) => format!("{} for locals, still empty ($⊤$)", count(l, "slot")),
        (_, locals) => format!(
            "{} for parameters and {locals} for locals, still empty ($⊤$)",
            count(parameters, "slot")
        ),
    };
    format!("A frame of {name} starts with two links back to its caller, and {slots}.")
}

/// `p` is the height after the stop, and `rose` whether that is higher than ever.
pub(super) fn stop(subject: &Subject, stop: Stop, p: usize, rose: bool) -> String {
    let reached = |pc| subject.method.frame(pc).is_some();
    match stop {
        Stop::Instruction(pc) => {
            let text = subject.quote(subject.method, pc);
            let effect = instruction(subject, pc);
            match rose {
                true => format!("{text} {effect}, and the high-water line rises to {p}."),
                false => format!("{text} {effect}."),
            }
        }
        Stop::Arrive(pc) => {
            let place = subject.place(subject.method, pc);
            match subject.method.handlers.iter().find(|handler| handler.target == pc) {
                Some(handler) => format!(
                    "The handler at {place} starts with the locals as they were, and with {} as \
                     its only operand.",
                    an(&code(simple(&subject.program[handler.class].name)))
                ),
                None => format!(
                    "Only a jump gets to {place}, so we go on from the frame that it left, with \
                     $p = {p}$."
                ),
            }
        }
        Stop::Then(_) => {
            "`if` pops its test, and since either block may run we read both, the first one first."
                .to_owned()
        }
        Stop::Else(If { ends: [first, second], .. }) if first + 1 == second => {
            format!("If the test fails nothing runs, and the frame stays as it was, at $p = {p}$.")
        }
        Stop::Else(_) => {
            format!("The second block starts from the same frame as the first did, with $p = {p}$.")
        }
        Stop::Join(If { ends, .. }) => match ends.into_iter().filter(|&end| reached(end)).count() {
            2 => format!("Both blocks end at $p = {p}$, so one frame describes what comes after either."),
            1 => format!("Only one block gets to its end, so its frame goes on, with $p = {p}$."),
            _ => "Both blocks leave the method, so nothing comes after them.".to_owned(),
        },
        Stop::Enter(_) => "`while` pops its test, and we read the body just once.".to_owned(),
        Stop::Again(_) => {
            format!("The body has pushed the next test, and popping it leaves $p = {p}$ again.")
        }
        Stop::Leave(_) => {
            "Every round starts at the same height, so the number of rounds does not matter to the frame."
                .to_owned()
        }
    }
}

fn instruction(subject: &Subject, pc: Pc) -> String {
    let (program, method) = (subject.program, subject.method);
    let (pops, pushes) = method.effect(pc).map_or((0, 0), |effect| (effect.pops, effect.pushes));
    let below = method.frame(pc).map_or(0, |frame| frame.height()) - pops;
    match method.code[pc].op {
        _ if below < method.locals => {
            format!("is an operand short, so it changes slot {} in place", below + 1)
        }
        Op::Const(..) => "pushes a constant, of which only the type matters here".to_owned(),
        Op::Load(_, slot) => format!("pushes a copy of {}", subject.slot(method, slot, pc)),
        Op::Store(_, slot) => format!("pops the top value into {}", subject.slot(method, slot, pc)),
        Op::Dup(_) => "pushes a copy of the top value".to_owned(),
        Op::Pop(_) => "drops the top value".to_owned(),
        Op::Arithmetic(operator, _) => {
            format!("pops two numbers and pushes their {}", arithmetic(operator).1)
        }
        Op::Negate(_) | Op::Not => "replaces the top value by its opposite".to_owned(),
        Op::Convert { to, .. } => {
            format!("turns the top value into {}", an(&code(program.type_name(to))))
        }
        Op::Compare { .. } => {
            "pops two values and pushes a `bool`, the answer to comparing them".to_owned()
        }
        Op::Logic(_) => "pops two `bool`s and pushes one".to_owned(),
        Op::Invoke(_) => {
            let change = match (pops, pushes) {
                (0, 0) => "leaves this frame as it is".to_owned(),
                (0, _) => "pushes the result".to_owned(),
                (_, 0) => format!("pops {} of arguments", count(pops, "word")),
                _ => format!("trades {} of arguments for the result", count(pops, "word")),
            };
            format!("{change}; the callee’s own frame is counted later")
        }
        Op::InvokeTail(_) => {
            "hands its arguments to a callee that takes this frame’s place".to_owned()
        }
        Op::Return { .. } => "leaves the method here".to_owned(),
        Op::New(_) => "pushes a reference, one word however large the object is".to_owned(),
        Op::Dispose(_) => "pops the reference to the object that it frees".to_owned(),
        Op::GetField(..) => "replaces the object on top by the value of its field".to_owned(),
        Op::PutField(..) => "pops an object and the new value of its field".to_owned(),
        Op::IsNull => "replaces the reference on top by a `bool`".to_owned(),
        Op::NewArray(_) => "replaces a length by a reference to the new array".to_owned(),
        Op::ArrayLength => "replaces the array on top by its length".to_owned(),
        Op::ArrayLoad(_) => "pops an array and an index, and pushes that element".to_owned(),
        Op::ArrayStore(_) => "pops an array, an index and the value to put there".to_owned(),
        Op::Increment(slot, _) => {
            format!("changes {} in place, with no operand", subject.slot(method, slot, pc))
        }
        Op::Shuffle(Shuffle::Swap) => "exchanges the two top values".to_owned(),
        Op::Shuffle(_) if pushes == 0 => format!("drops {}", count(pops, "word")),
        Op::Shuffle(_) if pushes == 2 * pops => format!("pushes a copy of the top {}", top(pops)),
        Op::Shuffle(_) => {
            let (copied, passed) = (top(pushes - pops), top(2 * pops - pushes));
            format!("puts a copy of the top {copied} under the next {passed}")
        }
        Op::Bits(operator, _) => format!("pops `a` and `b`, and pushes `a {} b`", bits(operator)),
        Op::Order { .. } => {
            "pops two numbers and pushes an `int` that says which is greater".to_owned()
        }
        Op::Test { operands, target, .. } => format!(
            "pops {}, and hands the same frame to {} and to the next instruction",
            if operands == 1 {
                "the value that it tests"
            } else {
                "the two values that it compares"
            },
            subject.place(method, target)
        ),
        Op::Goto(target) => {
            format!("hands the frame, as it is, to {}", subject.place(method, target))
        }
        Op::Subroutine(_) => "pushes a return address and jumps to the subroutine".to_owned(),
        Op::Switch(_) => "pops its key, and hands the same frame to every case".to_owned(),
        Op::GetStatic(..) => "pushes the value of a static field".to_owned(),
        Op::PutStatic(..) => "pops the new value of a static field".to_owned(),
        Op::NewArrays(_, lengths) => {
            format!("replaces {} by one reference to the new array", count(lengths, "length"))
        }
        Op::Cast(_) => "leaves the reference where it is, with a narrower type".to_owned(),
        Op::InstanceOf(_) => "replaces the reference on top by an `int`, 1 or 0".to_owned(),
        Op::Throw => {
            "throws the object on top, so no frame goes on to the next instruction".to_owned()
        }
        Op::MonitorEnter => "pops the object that it locks".to_owned(),
        Op::MonitorExit => "pops the object that it unlocks".to_owned(),
        _ => "moves no value".to_owned(),
    }
}

fn top(words: usize) -> String {
    if words == 1 { "word".to_owned() } else { count(words, "word") }
}
