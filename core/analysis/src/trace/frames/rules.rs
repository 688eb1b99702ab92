//! The rules of Wang et al.'s Figure 4, without the annotated code that they also produce.
//!
//! `l, Γ ⊢ E ⇝ Γ₁, F` says: with l slots, E turns the frame Γ into Γ₁, and rises to F on the way.

use highwater_program::{Op, Pc, Type};

use super::{Block, Sheet};
use crate::trace::Subject;
use crate::trace::rule::Rule;
use crate::trace::words::{code, either, simple};

pub(super) fn instruction(subject: &Subject, pc: Pc, before: &Sheet, after: &Sheet) -> Rule {
    let (program, method) = (subject.program, subject.method);
    let op = &method.code[pc].op;
    let pops = method.effect(pc).map_or(0, |effect| effect.pops);
    let (rest, popped) = before.split(before.height() - pops);
    let name = op.frame_rule().unwrap_or_default();
    let rule = |premises: &[&'static str], conclusion| {
        Rule::new(name, premises, conclusion).with("Γ", rest.code(subject))
    };
    let ty = |ty| code(simple(program.type_name(ty)));
    let text = code(subject.text(method, pc));
    let (is_local, fits) = match program.is_jvm() {
        true => ("‹i› < ‹l›", "‹i› < ‹l› ≤ ‹|Γ|›"),
        false => ("‹i› ≤ ‹l›", "‹i› ≤ ‹l› ≤ ‹|Γ|›"),
    };
    let (higher, cons) = (before.height().max(after.height()), "‹Γ₁› = ‹t› : ‹Γ›");

    let rule = match *op {
        Op::Const(t, ref k) => {
            rule(&["‹k› :: ‹t›", cons], "‹l›, ‹Γ› ⊢ ‹`const<t> k`› ⇝ ‹Γ₁›, ‹|Γ₁|›")
                .with("`const<t> k`", text)
                .with("k", code(k.to_string()))
                .with("t", ty(t))
        }
        Op::Load(t, i) => {
            rule(&[is_local, "Γ[‹i›] = ‹t›", cons], "‹l›, ‹Γ› ⊢ ‹`load<t> i`› ⇝ ‹Γ₁›, ‹|Γ₁|›")
                .with("`load<t> i`", text)
                .with("i", program.slot_number(i))
                .with(
                    "t",
                    method.frame(pc + 1).and_then(|it| it.top()).map_or(ty(t), |top| ty(top.1)),
                )
        }
        Op::Store(t, i) => rule(
            &[fits, "‹Γ₁› = ‹Γ› ⊕ (‹i› ↦ ‹t›)"],
            "‹l›, ‹t› : ‹Γ› ⊢ ‹`store<t> i`› ⇝ ‹Γ₁›, ‹|Γ| + 1›",
        )
        .with("`store<t> i`", text)
        .with("i", program.slot_number(i))
        .with("t", method.frame(pc).and_then(|it| it.top()).map_or(ty(t), |top| ty(top.1))),
        Op::Arithmetic(..) | Op::Logic(_) => {
            let t = if let Op::Arithmetic(_, t) = *op { ty(t) } else { code("bool") };
            rule(&[cons], "‹l›, ‹t› : ‹t› : ‹Γ› ⊢ ‹`BiOp<t>`› ⇝ ‹Γ₁›, ‹|Γ| + 2›")
                .with("`BiOp<t>`", text)
                .with("t", t)
        }
        Op::Compare { ty: t, .. } => rule(
            &["‹Γ₁› = ‹`bool`› : ‹Γ›"],
            "‹l›, ‹t› : ‹t› : ‹Γ› ⊢ ‹`BiRel<t>`› ⇝ ‹Γ₁›, ‹|Γ| + 2›",
        )
        .with("`BiRel<t>`", text)
        .with("t", ty(t)),
        Op::Invoke(callee) | Op::InvokeTail(callee) => {
            return rule(
                &["‹Γ› = ‹[tₙ, …, t₁]› + ‹Γ₁›", "‹Γ₂› = ‹t› : ‹Γ₁›", "‹F› = max(‹|Γ|›, ‹|Γ₂|›)"],
                "‹l›, ‹Γ› ⊢ ‹`invoke m`› ⇝ ‹Γ₂›, ‹F›",
            )
            .with("`invoke m`", text)
            .with("l", method.locals)
            .with("Γ", before.code(subject))
            .with("[tₙ, …, t₁]", popped.code(subject))
            .with("Γ₁", rest.code(subject))
            .with("t", program[callee].result.map_or(code("void"), ty))
            .with("Γ₂", after.code(subject))
            .with("|Γ|", before.height())
            .with("|Γ₂|", after.height())
            .with("F", higher);
        }
        Op::New(id) => rule(&["‹Γ₁› = ‹`ref`› : ‹Γ›"], "‹l›, ‹Γ› ⊢ ‹`new c`› ⇝ ‹Γ₁›, ‹|Γ₁|›")
            .with("`new c`", text)
            .with("`ref`", ty(Type::Object(id))),
        Op::Dispose(_) => {
            rule(&["‹l› ≤ ‹|Γ|›"], "‹l›, ‹`ref`› : ‹Γ› ⊢ ‹`dispose c`› ⇝ ‹Γ›, ‹|Γ| + 1›")
                .with("`dispose c`", text)
        }
        Op::Increment(i, _) => {
            rule(&[is_local, "Γ[‹i›] = ‹`int`›"], "‹l›, ‹Γ› ⊢ ‹`iinc i, k`› ⇝ ‹Γ›, ‹|Γ|›")
                .with("`iinc i, k`", text)
                .with("i", program.slot_number(i))
        }
        Op::Test { .. } | Op::Goto(_) | Op::Switch(_) => {
            let offset = |pc: Pc| method.code[pc].listed.and_then(|it| it.offset);
            let targets = method.successors(pc).filter_map(offset).map(|it| it.to_string());
            let conclusion = match pops {
                0 => "‹l›, ‹Γ› ⊢ ‹E› ⇝ ‹Γ›, ‹F›",
                _ => "‹l›, ‹operands› + ‹Γ› ⊢ ‹E› ⇝ ‹Γ›, ‹F›",
            };
            rule(&["‹Γ› ⊑ Γ(‹next›)"], conclusion)
                .with("E", text)
                .with("operands", popped.code(subject))
                .with("next", either(targets))
        }
        Op::Throw | Op::Return { .. } if program.is_jvm() => {
            Rule::new("", &[], "‹l›, ‹operands› + ‹Γ› ⊢ ‹E› ⇝ ⊥, ‹F›")
                .with("E", text)
                .with("Γ", rest.code(subject))
                .with("operands", popped.code(subject))
        }
        _ => Rule::new("", &["‹Γ₁› = ‹results› + ‹Γ›"], "‹l›, ‹operands› + ‹Γ› ⊢ ‹E› ⇝ ‹Γ₁›, ‹F›")
            .with("E", text)
            .with("Γ", rest.code(subject))
            .with("operands", popped.code(subject))
            .with("results", after.split(rest.height()).1.code(subject)),
    };
    ["|Γ| + 1", "|Γ| + 2", "|Γ₁|", "F"]
        .into_iter()
        .fold(rule, |rule, height| rule.with(height, higher))
        .with("l", method.locals)
        .with("|Γ|", rest.height())
        .with("Γ₁", after.code(subject))
}

/// The frame that a jump or an exception brings to an instruction of JVM code.
pub(super) fn arrival(subject: &Subject, pc: Pc, sheet: &Sheet) -> Rule {
    let method = subject.method;
    let rule = match method.handlers.iter().any(|handler| handler.target == pc) {
        true => Rule::new("", &["‹|Γ₁|› = ‹l›"], "Γ(‹handler›) = ‹exception› + ‹Γ₁›"),
        false => Rule::new("", &["jumps to ‹target› leave Γ₁, …, Γₙ"], "‹Γ› = Γ₁ ⊔ … ⊔ Γₙ"),
    };
    let (locals, operands) = sheet.split(method.locals);
    let offset = method.code[pc].listed.and_then(|it| it.offset).map_or(pc, |it| it as usize);
    rule.with("Γ", sheet.code(subject))
        .with("Γ₁", locals.code(subject))
        .with("|Γ₁|", method.locals)
        .with("l", method.locals)
        .with("exception", operands.code(subject))
        .with("handler", offset)
        .with("target", offset)
}

/// FS-IF, as far as the walk has come.
pub(super) fn conditional(subject: &Subject, block: &Block) -> Rule {
    let premises = [
        "‹l›, ‹Γ› ⊢ E₁ ⇝ ‹Γ₁›, ‹F₁›",
        "‹l›, ‹Γ› ⊢ E₂ ⇝ ‹Γ₂›, ‹F₂›",
        "‹Γ₃› = Γ₁ ⊔ Γ₂",
        "‹F₃› = max(‹F₁›, ‹F₂›)",
    ];
    let conclusion = "‹l›, ‹`bool`› : ‹Γ› ⊢ ‹`if`› E₁ E₂ ⇝ ‹Γ₃›, ‹F₃›";
    inside(subject, Rule::new("FS-IF", &premises, conclusion), block)
}

/// The rest of FS-IF: the end of the second block, and what follows. Either may be unreachable.
pub(super) fn joined(
    subject: &Subject,
    mut rule: Rule,
    second: (Option<&Sheet>, usize),
    after: (Option<&Sheet>, usize),
) -> Rule {
    for ((sheet, highest), gamma, f) in [(second, "Γ₂", "F₂"), (after, "Γ₃", "F₃")] {
        rule = rule.with(gamma, ending(subject, sheet)).with(f, highest);
    }
    rule
}

/// FS-WHILE, with a least upper bound where the papers ask for equal types.
pub(super) fn repetition(subject: &Subject, block: &Block) -> Rule {
    let premises = ["‹l›, ‹Γ› ⊢ E ⇝ ‹`bool`› : ‹Γ₁›, ‹F₁›", "‹Γ₂› = Γ ⊔ Γ₁"];
    let conclusion = "‹l›, ‹`bool`› : ‹Γ› ⊢ ‹`while`› E ⇝ ‹Γ₂›, ‹F₁›";
    inside(subject, Rule::new("FS-WHILE", &premises, conclusion), block)
}

/// FBMthd, before the body is read.
pub(super) fn method(subject: &Subject) -> Rule {
    let premises = ["‹l›, ‹[⊤, …, tₙ, …, t₁]› ⊢ E ⇝ ‹Γ₁›, ‹F₁›", "‹F› = ‹F₁› + 2"];
    Rule::new("FBMthd", &premises, "⊢ ‹`t m(…)`› ‹l› {E} ⇝ ‹F›")
        .with("l", subject.method.locals)
        .with("[⊤, …, tₙ, …, t₁]", Sheet::entry(subject.method).code(subject))
        .with("`t m(…)`", code(format!("{}(…)", subject.method_name(subject.id))))
}

fn inside(subject: &Subject, rule: Rule, block: &Block) -> Rule {
    let rule = rule.with("l", subject.method.locals).with("Γ", block.start.code(subject));
    match &block.first {
        Some((sheet, highest)) => {
            rule.with("Γ₁", ending(subject, sheet.as_ref())).with("F₁", highest)
        }
        None => rule,
    }
}

/// A block that always returns ends with no frame: ⊥.
fn ending(subject: &Subject, sheet: Option<&Sheet>) -> String {
    sheet.map_or("⊥".to_owned(), |sheet| sheet.code(subject))
}
