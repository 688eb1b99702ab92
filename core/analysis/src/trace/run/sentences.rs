//! What each step of a run says.

use highwater_program::machine::{Machine, Outcome, Usage, Value};
use highwater_program::{Constant, Method, Op, Origin, Pc, Type};

use crate::Resource;
use crate::trace::Subject;
use crate::trace::words::{an, arithmetic, count, grouped, logic, relation, simple};

/// A value is cut short after this many characters.
const LONGEST_VALUE: usize = 20;

pub(super) fn value(value: &Value) -> String {
    let text = match value {
        // Printing all the digits of a huge number at every step would take longer than the run.
        Value::Integer(number) if number.to_i64().is_none() => {
            let number = number.to_bigint();
            match number.bits() {
                ..=64 => number.to_string(),
                bits if number < 0.into() => format!("≈-2^{}", bits - 1),
                bits => format!("≈2^{}", bits - 1),
            }
        }
        value => value.to_string(),
    };
    let mut short: String = text.chars().take(LONGEST_VALUE + 4).collect();
    short.extend((short.len() < text.len()).then_some('…'));
    short.replace('-', "−")
}

/// A value of a declared type. A backtick would begin code in the sentence, so it is escaped.
pub(super) fn declared(of: &Value, ty: Option<Type>) -> String {
    ty.and_then(|ty| of.literal(ty)).map_or_else(|| value(of), |it| it.replace('`', "\\u0060"))
}

/// `operands` is the top of the frame before the instruction, and `machine` is as it is after it.
/// `call` is the one that it begins or ends.
pub(super) fn instruction(
    subject: &Subject,
    (method, pc): (&Method, Pc),
    operands: &[Value],
    call: &str,
    machine: &Machine,
) -> String {
    let (program, op) = (subject.program, &method.code[pc].op);
    let top = machine.frames().next_back().expect("the run goes on");
    let from_top = |values: &[Value], index| {
        let mut values = values.iter().rev().filter(|value| **value != Value::Upper);
        values.nth(index).map_or_else(String::new, value)
    };
    let (b, a, result) = (from_top(operands, 0), from_top(operands, 1), from_top(top.slots, 0));
    let text = subject.quote(method, pc);
    let bytes = |reference: Option<&Value>| match reference {
        Some(&Value::Ref(Some(address))) => count(machine.objects()[address].bytes, "byte"),
        _ => String::new(),
    };
    match *op {
        Op::Const(_, Constant::Object(_)) => {
            format!("{text} pushes {result}, which was there from the start.")
        }
        Op::Const(..) => format!("{text} pushes {result}."),
        Op::Load(_, slot) => {
            format!("{text} pushes {result}, a copy of {}.", subject.slot(method, slot, pc))
        }
        Op::Store(_, slot) => format!("{text} pops {b} into {}.", subject.slot(method, slot, pc)),
        Op::Dup(_) => format!("{text} pushes a second {result}."),
        Op::Pop(_) => format!("{text} drops {b}."),
        Op::Arithmetic(operator, _) => {
            let name = arithmetic(operator).1;
            format!("{text} replaces {a} and {b} by their {name}, {result}.")
        }
        Op::Negate(_) | Op::Not | Op::Convert { .. } => format!("{text} turns {b} into {result}."),
        Op::Compare { relation: it, top_is_left, .. } => {
            let (left, right) = if top_is_left { (b, a) } else { (a, b) };
            format!(
                "{text} asks whether {left} is {} {right}, and pushes {result}.",
                relation(it).1
            )
        }
        Op::Logic(operator) => format!("{a} `{}` {b} gives {result}.", logic(operator)),
        Op::Branch { origin, on_true, .. } => {
            let what = match (origin, top.pc == on_true) {
                (Origin::If, true) => "`if` takes its first block",
                (Origin::If, false) => "`if` skips its first block",
                (Origin::WhileEntry, true) => "the loop is entered",
                (Origin::WhileEntry, false) => "the loop is skipped",
                (Origin::WhileAgain, true) => "the loop goes round again",
                (Origin::WhileAgain, false) => "the loop ends",
            };
            format!("The test is {b}, so {what}.")
        }
        Op::Invoke(_) => {
            let below = machine.frames().nth_back(1).map_or(0, |caller| caller.base);
            let (rise, limit) =
                (top.base - below, top.base + program.frame_size(&program[top.method]));
            let (rise, limit) =
                (count(rise, program.vm().stack_unit()), grouped(&limit.to_string()));
            format!(
                "`{call}` gets a frame {rise} above its caller’s, and reserves the stack up to {limit}."
            )
        }
        Op::InvokeTail(_) => {
            format!("`{call}` takes over its caller’s frame, so no frame is added to the stack.")
        }
        Op::Return { .. } if method.result.is_some() => {
            let returned = operands.iter().rfind(|it| **it != Value::Upper);
            let returned = returned.map_or(b, |it| declared(it, method.result));
            format!("`{call}` returns {returned} to its caller, and gives its frame back.")
        }
        Op::Return { .. } => format!("`{call}` returns, and gives its frame back."),
        Op::New(_) => format!("{text} makes object {result}, of {}.", bytes(top.slots.last())),
        Op::NewArrays(..) => format!("{text} makes array {result}, and the arrays in it."),
        Op::NewArray(_) => {
            format!("{text} makes array {result}, of length {b} and {}.", bytes(top.slots.last()))
        }
        Op::Dispose(_) => format!("{text} frees {b}, and gives back {}.", bytes(operands.last())),
        Op::GetField(..) => format!("{text} finds {result} in that field of {b}."),
        Op::PutField(..) => format!("{text} puts {b} in that field of {a}."),
        Op::IsNull => format!("{text} asks whether {b} is null, and pushes {result}."),
        Op::ArrayLength => format!("{text} finds that {b} has length {result}."),
        Op::ArrayLoad(_) => format!("{text} finds {result} at index {b} of {a}."),
        Op::ArrayStore(_) => format!("{text} puts {b} at index {a} of {}.", from_top(operands, 2)),
        _ => format!("{text} {}.", super::jvm::effect(subject, (method, pc), [a, b, result], top)),
    }
}

pub(in crate::trace) fn outcome(subject: &Subject, outcome: &Outcome) -> String {
    match outcome {
        Outcome::Returned(Some(result)) => {
            format!("returned {}", declared(result, subject.method.result))
        }
        Outcome::Threw { class, .. } => format!("threw {}", an(simple(class))),
        outcome => outcome.to_string(),
    }
}

/// Sets what a finished run needed beside its bound.
pub(super) fn verdict(subject: &Subject, usage: &Usage, predicted: Option<&str>) -> String {
    let measured = subject.resource.measured(usage);
    let amount = count(measured, subject.unit());
    let needed = match subject.resource {
        Resource::HeapTotal(_) => format!("and allocated {amount}"),
        Resource::Steps => format!("and took {amount}"),
        Resource::Cost => format!("and cost {amount}"),
        Resource::Calls(_) | Resource::Iterations(..) => format!("and made {amount}"),
        Resource::HeapEscaping(_) => format!("and left {amount} within reach"),
        Resource::HeapNet(_) => format!("and left a balance of {amount}"),
        _ => format!("and peaked at {amount}"),
    };
    match predicted {
        Some(_) if usage.has_wrapped => {
            format!("{needed}; a number wrapped, so the bound need not hold")
        }
        Some(bound) if bound == measured.to_string() => format!("{needed}: exactly the bound"),
        Some(bound) => format!("{needed}, where the bound allows {}", grouped(bound)),
        None => format!("{needed}; there is no bound to compare that with"),
    }
}
