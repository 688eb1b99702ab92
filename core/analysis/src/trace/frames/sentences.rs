//! What each step of the Frames stage says.

use highwater_program::{Method, Op, Pc};

use crate::trace::Subject;
use crate::trace::walk::{If, Stop};
use crate::trace::words::{arithmetic, count};

pub(super) fn entry(method: &Method) -> String {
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
    format!("A frame of `{}` starts with two links back to its caller, and {slots}.", method.name)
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
        Op::Load(_, slot) => format!("pushes a copy of slot {slot}"),
        Op::Store(_, slot) => format!("pops the top value into slot {slot}"),
        Op::Dup(_) => "pushes a copy of the top value".to_owned(),
        Op::Pop(_) => "drops the top value".to_owned(),
        Op::Arithmetic(operator, _) => {
            format!("pops two numbers and pushes their {}", arithmetic(operator).1)
        }
        Op::Negate(_) | Op::Not => "replaces the top value by its opposite".to_owned(),
        Op::Convert { to, .. } => format!("turns the top value into a `{}`", program.type_name(to)),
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
        _ => "moves no value".to_owned(),
    }
}
