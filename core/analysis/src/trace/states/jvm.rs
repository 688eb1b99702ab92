//! What the States stage says of JVM code, and its rules there. References have their path
//! lengths, as in Albert et al. (2007), Cost Analysis, §5.

use highwater_program::{Constant, Op, Pc, Shuffle, Type};

use super::instructions::Change;
use crate::states::{Origin, Path};
use crate::trace::Subject;
use crate::trace::calls::CallKind;
use crate::trace::rule::Rule;
use crate::trace::words::{an, bits, code, count, either, relation, simple};

impl Change<'_> {
    /// `None` where the sentence is that for abstract bytecode.
    pub(super) fn jvm_effect(&self, operands: [&Option<String>; 2], named: &str) -> Option<String> {
        let (writer, subject) = (self.writer, self.writer.subject);
        let (program, method) = (subject.program, subject.method);
        let first = method.lowest(self.pc);
        let quoted = |value: &Option<String>, or: &str| {
            value.as_ref().map_or(or.to_owned(), |it| format!("${it}$"))
        };
        let (a, b) = (quoted(operands[0], "the lower value"), quoted(operands[1], "the top value"));
        let is_followed = !self.is_unknown(first) && !self.makes(Origin::Bits);
        Some(match method.code[self.pc].op {
            _ if !program.is_jvm() => return None,
            Op::Const(_, Constant::Object(_)) => "pushes an object that was there from the start".to_owned(),
            Op::Nothing => "does nothing".to_owned(),
            Op::Increment(slot, _) => match writer.agreed(self.after, slot) {
                Some(value) => format!("changes {} to ${value}$", self.slot(slot)),
                None => format!("adds to {}, whatever that holds", self.slot(slot)),
            },
            Op::Shuffle(Shuffle::Pop | Shuffle::Pop2) => "drops what is on top, and $Δ$ forgets it".to_owned(),
            Op::Shuffle(Shuffle::Swap) => "exchanges the two top values".to_owned(),
            Op::Shuffle(_) => "copies what is on top, so two slots hold the same".to_owned(),
            Op::Bits(operator, _) if is_followed => {
                format!("computes {a} `{}` {b}, which arithmetic can say{named}", bits(operator))
            }
            Op::Bits(operator, _) => {
                format!("computes {a} `{}` {b}, of which $Δ$ keeps at most a range", bits(operator))
            }
            Op::Convert { from, to } if from.is_integer() && (to == Type::Int || to != to.on_stack()) => {
                format!("keeps the low bits of {b}, as {}{named}", an(&code(program.type_name(to))))
            }
            Op::Order { ty, .. } if ty.is_integer() => {
                format!("pushes −1, 0 or 1, as {a} is less than, equal to or greater than {b}")
            }
            Op::Test { relation: it, ty, operands, target } => {
                let zero = if ty == Type::Int { "0" } else { "null" }.to_owned();
                let (left, right) = if operands == 2 { (a, b) } else { (b, zero) };
                let ways = match [target, self.pc + 1].map(|to| self.targets.contains(&to)) {
                    [true, false] => "it always is here, so every case jumps",
                    [false, true] => "it never is here, so no case jumps",
                    _ => "the paths part, and each goes on with what it has learnt",
                };
                format!("asks whether {left} is {} {right}: {ways}", relation(it).1)
            }
            Op::Switch(_) => format!("parts the paths by {b}, which can go {}", count(self.targets.len(), "way")),
            Op::Goto(target) if target <= self.pc && self.region.repeats == Some(target) => {
                format!("ends the round, and the next is ${}$ again with these slots", subject.loop_name(target))
            }
            Op::Goto(target) | Op::Subroutine(target) => {
                format!("takes $Δ$ as it is to {}", subject.place(method, target))
            }
            Op::Throw => "throws, so these cases go no further here".to_owned(),
            Op::GetField(..) if self.makes(Origin::Exact) && is_followed => {
                "reads a reference, whose longest path is shorter than that of its holder".to_owned()
            }
            Op::PutField(id, field) if program[id].fields[field].ty.is_reference() => {
                "writes a reference, which may lengthen the path of all that reaches this object".to_owned()
            }
            Op::PutField(..) => "writes a number into an object, and no path changes".to_owned(),
            Op::GetStatic(..) if !is_followed || self.makes(Origin::Content) => {
                "reads a static field, of whose value $Δ$ knows nothing".to_owned()
            }
            Op::GetStatic(..) => format!("reads a static field{named}"),
            Op::PutStatic(..) => "pops a value into a static field, which $Δ$ does not follow".to_owned(),
            Op::Cast(_) => "leaves the reference as it is, unless it throws".to_owned(),
            Op::InstanceOf(id) => format!(
                "asks whether the object is {}; {}",
                an(&code(simple(&program[id].name))),
                self.answer(writer.agreed(self.after, first))
            ),
            Op::MonitorEnter | Op::MonitorExit => "pops the object; with one thread, a lock changes nothing".to_owned(),
            Op::Invoke(callee) | Op::InvokeTail(callee) if !self.is_recursive() => match CallKind::of(&program[callee]) {
                CallKind::Virtual => {
                    "brings in the postcondition of each method that the receiver’s class may choose".to_owned()
                }
                CallKind::Missing => "calls missing code, of whose result nothing is known".to_owned(),
                CallKind::Promised => "calls missing code, so $Δ$ gains only what its contract ensures".to_owned(),
                CallKind::Written | CallKind::BuiltIn => return None,
            },
            _ => return None,
        })
    }
}

/// Where the exceptions of an instruction are caught, as the end of its sentence.
pub(super) fn handlers(subject: &Subject, pc: Pc, ways: &[(Option<Pc>, Path)]) -> String {
    let method = subject.method;
    let is_handler = |&to: &Pc| to != method.unwind() && method.successors(pc).all(|it| it != to);
    let mut targets: Vec<_> = ways.iter().filter_map(|way| way.0).filter(is_handler).collect();
    targets.sort_unstable();
    targets.dedup();
    match targets.is_empty() {
        true => String::new(),
        false => {
            let places = either(targets.into_iter().map(|to| subject.place(method, to)));
            format!(" An exception takes $Δ$ to the handler at {places}.")
        }
    }
}

pub(super) fn rule(op: &Op) -> Option<Rule> {
    let (premises, conclusion): (&[_], _) = match op {
        Op::Nothing | Op::Goto(_) | Op::Cast(_) => (&[], "Δ ⊢ (p, I) ⇝ Δ"),
        Op::Shuffle(_) => (&["ρ says which words go where"], "Δ ⊢ (p, I) ⇝ ρΔ"),
        Op::Test { .. } => (
            &["a reference is null ⇔ its path is 0"],
            "Δ ⊢ (p, ‹`if target`›) ⇝ Δ ∧ guard at target, Δ ∧ ¬guard next",
        ),
        Op::Switch(_) => (&["Δₖ = ∃π′ₚ · Δ ∧ π′ₚ = k"], "Δ ⊢ (p, ‹`switch`›) ⇝ Δₖ at case k"),
        Op::Order { .. } => (&["Δ₁ = Δ ∧ w = sign(a − b)"], "Δ ⊢ (p, ‹`cmp`›) ⇝ ∃a, b · Δ₁"),
        Op::Bits(..) => (
            &["a ‹`<<`› n = 2ⁿ · a", "a ‹`>>`› n = ⌊a / 2ⁿ⌋", "a ‹`&`› (2ⁿ − 1) = a mod 2ⁿ"],
            "Δ ⊢ (p, I) ⇝ ∃a, b · Δ ∧ w = a ∘ b",
        ),
        Op::New(_) => (&["Δ₁ = Δ ∧ π′ₚ₊₁.path = 1 ∧ π′ₚ₊₁.class = c"], "Δ ⊢ (p, ‹`new c`›) ⇝ Δ₁"),
        Op::GetField(..) => {
            (&["Δ₁ = Δ ∘{πₚ} π′ₚ.path < πₚ.path, for a reference"], "Δ ⊢ (p, ‹`getfield f`›) ⇝ Δ₁")
        }
        Op::InstanceOf(_) => (
            &["Δ₁ = Δ ∘{πₚ} (π′ₚ = 1 ⇔ πₚ.path > 0 ∧ πₚ.class ⊑ c)"],
            "Δ ⊢ (p, ‹`instanceof c`›) ⇝ Δ₁",
        ),
        Op::Throw => (&["Δ₁ = Δ without its operands"], "Δ ⊢ (p, ‹`athrow`›) ⇝ Δ₁ at each handler"),
        Op::PutStatic(..) | Op::MonitorEnter | Op::MonitorExit => (&[], "Δ ⊢ (p, I) ⇝ ∃π′ₚ · Δ"),
        Op::GetStatic(..) => (&["w is new"], "Δ ⊢ (p, ‹`getstatic f`›) ⇝ Δ ∧ π′ₚ₊₁ = w"),
        _ => return None,
    };
    Some(Rule::new("", premises, conclusion))
}
