//! The rules of Wang et al.'s Figure 5, and what they give before any simplification.
//!
//! `Δ ∘{πᵢ} φ` updates slot i. Written out, it renames that slot's old value and quantifies it.

use highwater_program::{Arithmetic, Op, Pc, Type};

use super::formula::{Delta, Writer};
use crate::trace::rule::Rule;
use crate::trace::words::{arithmetic, relation};

/// A rule, and its result for the state in hand.
pub(super) type Applied = (Option<Rule>, Option<String>);

fn applied(
    name: &'static str,
    premises: &[&'static str],
    conclusion: &'static str,
    result: String,
) -> Applied {
    (Some(Rule::new(name, premises, conclusion)), Some(result))
}

/// Δ in brackets, with the latest value of one slot perhaps renamed.
fn state(writer: Writer, delta: &Delta, renamed: Option<(usize, &str)>) -> String {
    let name = |slot| match renamed {
        Some((which, name)) if which == slot => name.to_owned(),
        _ => writer.subject.latest(slot),
    };
    format!("({})", writer.formula(delta, &name).text)
}

pub(super) fn instruction(writer: Writer, pc: Pc, before: &Delta) -> Applied {
    let (subject, method) = (writer.subject, writer.subject.method);
    let Some((frame, effect)) = method.frame(pc).zip(method.effect(pc)) else {
        return (None, None);
    };
    let (p, first) = (frame.height(), frame.height() + 1 - effect.pops);
    let top = subject.latest(frame.top().map_or(p.max(1), |top| top.0));
    let (lowest, old) = (subject.latest(first), &subject.unused("w"));
    let (plain, updating) =
        (|| state(writer, before, None), |slot| state(writer, before, Some((slot, old))));
    match method.code[pc].op {
        Op::Const(ty, ref k) if !ty.is_reference() && !ty.is_floating() => {
            let k = k.to_string().replace("true", "1").replace("false", "0").replace('-', "−");
            let result = format!("{} ∧ {lowest} = {k}", plain());
            applied("AS-CONST", &["Δ₁ = Δ ∧ π′ₚ₊₁ = k"], "Δ ⊢ (p, ‹`const<t> k`›) ⇝ Δ₁", result)
        }
        Op::Load(_, slot) => {
            let result = format!("{} ∧ {lowest} = {}", plain(), subject.latest(slot));
            applied("ASLod", &["Δ₁ = Δ ∧ π′ₚ₊₁ = π′ᵢ"], "Δ ⊢ (p, ‹`load<t> i`›) ⇝ Δ₁", result)
        }
        Op::Store(_, slot) => applied(
            "AS-STORE",
            &["Δ₁ = Δ ∘{πᵢ} π′ᵢ = π′ₚ"],
            "Δ ⊢ (p, ‹`store<t> i`›) ⇝ ∃π′ₚ · Δ₁",
            format!("∃{top}, {old} · {} ∧ {} = {top}", updating(slot), subject.latest(slot)),
        ),
        Op::Arithmetic(operator @ (Arithmetic::Add | Arithmetic::Sub), ty) if ty.is_integer() => {
            let sign = arithmetic(operator).0;
            let result =
                format!("∃{top}, {old} · {} ∧ {lowest} = {old} {sign} {top}", updating(first));
            let (name, premise, conclusion) = match operator {
                Arithmetic::Add => (
                    "ASAdd",
                    "Δ₁ = Δ ∘{πₚ₋₁} π′ₚ₋₁ = πₚ₋₁ + π′ₚ",
                    "Δ ⊢ (p, ‹`add<t>`›) ⇝ ∃π′ₚ · Δ₁",
                ),
                _ => ("", "Δ₁ = Δ ∘{πₚ₋₁} π′ₚ₋₁ = πₚ₋₁ − π′ₚ", "Δ ⊢ (p, ‹`sub<t>`›) ⇝ ∃π′ₚ · Δ₁"),
            };
            applied(name, &[premise], conclusion, result)
        }
        // The paper also quantifies the result away, which is a misprint.
        Op::Negate(ty) if ty.is_integer() => {
            let result = format!("∃{old} · {} ∧ {top} = −{old}", updating(first));
            applied("", &["Δ₁ = Δ ∘{πₚ} π′ₚ = −πₚ"], "Δ ⊢ (p, ‹`mns<t>`›) ⇝ Δ₁", result)
        }
        Op::Compare { relation: it, ty, top_is_left }
            if !ty.is_reference() && !ty.is_floating() =>
        {
            let (left, right) = if top_is_left { (&top, old) } else { (old, &top) };
            let case =
                |value, it| format!("({lowest} = {value} ∧ {left} {} {right})", relation(it).0);
            let (yes, no) = (case(1, it), case(0, it.opposite()));
            applied(
                "",
                &["Δ₁ = Δ ∘{πₚ₋₁} (π′ₚ₋₁ = 1 ∧ π′ₚ R πₚ₋₁ ∨ π′ₚ₋₁ = 0 ∧ ¬(π′ₚ R πₚ₋₁))"],
                "Δ ⊢ (p, ‹`R<t>`›) ⇝ ∃π′ₚ · Δ₁",
                format!("∃{top}, {old} · {} ∧ ({yes} ∨ {no})", updating(first)),
            )
        }
        Op::Invoke(callee) | Op::InvokeTail(callee) => {
            let name = subject.method_name(callee);
            let callee = &subject.program[callee];
            let slots = callee.parameters.iter().map(|it| subject.latest(first + it.slot - 1));
            let popped: Vec<_> = slots.collect();
            let passed =
                [&popped[..], Vec::from_iter(callee.result.map(|_| old.clone())).as_slice()]
                    .concat();
            let mut result = format!("{} ∧ {name}({})", plain(), passed.join(", "));
            if !popped.is_empty() {
                result = format!("(∃{} · {result})", popped.join(", "));
            }
            if callee.result.is_some() {
                result = format!("∃{old} · {result} ∧ {lowest} = {old}");
            }
            let premises = ["Δ ⇒ ρφpr", "Δ₁ = (∃π′ₚ₋ₙ₊₁, …, π′ₚ · Δ ∧ ρφpo) ∧ π′ₚ₋ₙ₊₁ = r"];
            applied("AS-INVOKE", &premises, "Δ ⊢ (p, ‹`invoke m`›) ⇝ ∃r · Δ₁", result)
        }
        Op::Increment(slot, by) => {
            let (sign, by) = (if by < 0 { '−' } else { '+' }, by.unsigned_abs());
            let result = format!(
                "∃{old} · {} ∧ {} = {old} {sign} {by}",
                updating(slot),
                subject.latest(slot)
            );
            applied("", &["Δ₁ = Δ ∘{πᵢ} π′ᵢ = πᵢ + k"], "Δ ⊢ (p, ‹`iinc i, k`›) ⇝ Δ₁", result)
        }
        Op::Test { relation: it, ty: Type::Int, operands, .. } => {
            let (popped, right, premises) = match operands {
                1 => (top.clone(), "0", ["Δ₁ = ∃π′ₚ · Δ ∧ π′ₚ R 0", "Δ₂ = ∃π′ₚ · Δ ∧ ¬(π′ₚ R 0)"]),
                _ => (
                    format!("{lowest}, {top}"),
                    &*top,
                    ["Δ₁ = ∃π′ₚ₋₁, π′ₚ · Δ ∧ π′ₚ₋₁ R π′ₚ", "Δ₂ = ∃π′ₚ₋₁, π′ₚ · Δ ∧ ¬(π′ₚ₋₁ R π′ₚ)"],
                ),
            };
            let way =
                |it| format!("(∃{popped} · {} ∧ {lowest} {} {right})", plain(), relation(it).0);
            let conclusion = "Δ ⊢ (p, ‹`ifR target`›) ⇝ Δ₁ at target, Δ₂ next";
            applied("", &premises, conclusion, [it, it.opposite()].map(way).join(" ∨ "))
        }
        ref op if subject.program.is_jvm() => (super::jvm::rule(op), None),
        Op::New(_) | Op::Dispose(_) => {
            let premise = "I = ‹`new c`› or ‹`dispose c`›";
            (Some(Rule::new("AS-NEW-DISPOSE", &[premise], "Δ ⊢ (p, I) ⇝ Δ")), None)
        }
        _ => (None, None),
    }
}

/// The state with which one side of a test starts.
pub(super) fn tested(writer: Writer, test: Pc, before: &Delta, holds: bool) -> String {
    let top = writer.subject.latest(writer.subject.method.frame(test).map_or(0, |it| it.height()));
    format!("∃{top} · {} ∧ {top} = {}", state(writer, before, None), u8::from(holds))
}

pub(super) fn either(writer: Writer, sides: [&Delta; 2]) -> String {
    sides.map(|side| state(writer, side, None)).join(" ∨ ")
}

pub(super) fn conditional(result: String) -> Applied {
    let premises = ["∃π′ₚ · (Δ ∧ π′ₚ = 1) ⊢ A₁ ⇝ Δ₁", "∃π′ₚ · (Δ ∧ π′ₚ = 0) ⊢ A₂ ⇝ Δ₂"];
    applied("AS-IF", &premises, "Δ ⊢ (p, ‹`if`› A₁ A₂) ⇝ Δ₁ ∨ Δ₂", result)
}

pub(super) fn repetition(result: Option<String>) -> Applied {
    let premises = [
        "π′ = π ⊢ A ⇝ Δ₁",
        "α(π, r) = Δ₁ ∧ (π′ₚ = 0 ∧ r = π′ ∨ π′ₚ = 1 ∧ α(π′, r))",
        "Δ₂ = (Δ ∧ π′ₚ = 0) ∨ (Δ ∧ π′ₚ = 1) ∘ fixpt(α)",
    ];
    (Some(Rule::new("AS-WHILE", &premises, "Δ ⊢ (p, ‹`while`› A) ⇝ ∃π′ₚ · Δ₂")), result)
}

pub(super) fn method() -> Applied {
    let premises = ["π′ = π ⊢ A ⇝ Δ₁", "φpo = fixpt(m(π, r) = Δ₁)"];
    (Some(Rule::new("AS-METH", &premises, "⊢ ‹`t m(…)`› l {A} ⇝ φpo")), None)
}
