//! The variables of a loop or a method, as operands of Java at its head.

use highwater_presburger::{Conjunct, Constraint, Var};
use highwater_program::{JavaNumber, Op, Pc, Scope, Type};

use super::Writer;
use crate::Analysis;
use crate::head::{Dimension, Head, Role};

/// A variable as a clause says it.
#[derive(Clone)]
pub(super) struct Operand {
    pub(super) text: String,
    pub(super) is_long: bool,
}

impl Analysis<'_> {
    /// A writer of clauses that stand before an instruction, where `known` holds.
    pub(in crate::bounds) fn jml_writer(&self, head: &Head, pc: Pc, known: &Conjunct) -> Writer {
        let (inputs, cells) =
            (&head.dimensions[..head.inputs], self.goals.facts.cells.of(head.method));
        let Some(scope) = self.program.scope(head.method, pc) else {
            // Abstract bytecode has no source, and its integers do not overflow.
            let names = head.names(self.program, false);
            let operands = inputs.iter().zip(names.own).map(|(input, text)| {
                let Role::Before(slot) = input.role else { return None };
                let is_named = cells.get(slot).is_none_or(|cell| cell.is_named());
                is_named.then_some(Operand { text, is_long: false })
            });
            return Writer { operands: operands.collect(), known: None, math: "Math" };
        };
        let mut known = known.clone();
        let operands = inputs.iter().zip((0..).map(Var)).map(|(input, variable)| {
            let Role::Before(slot) = input.role else { return None };
            let JavaNumber { text, is_long, hazards, .. } =
                self.number(head, scope, input, slot)?;
            let [least, most] =
                if is_long { [i64::MIN, i64::MAX] } else { [i32::MIN.into(), i32::MAX.into()] };
            known.extend([Constraint::ge(variable, least), Constraint::le(variable, most)]);
            known.extend(input.size.as_ref().map(|_| Constraint::ge(variable, 0)));
            if let Some(cell) = cells.get(slot) {
                known.extend(cell.invariant(&self.goals.facts, &variable.into()));
            }
            // The proof holds whatever number stands for a place that is not there.
            let text = match hazards.is_empty() || self.is_read_at_once(head, pc, slot) {
                true => text,
                false => format!("({} ? 0 : {text})", hazards.join(" || ")),
            };
            Some(Operand { text, is_long })
        });
        Writer { operands: operands.collect(), known: Some(known), math: scope.math() }
    }

    fn number(&self, head: &Head, scope: Scope, of: &Dimension, slot: usize) -> Option<JavaNumber> {
        match (self.goals.facts.cells.of(head.method).get(slot), of.size.as_deref()) {
            (Some(cell), _) => scope.place(&cell.place()?, cell.ty()),
            (None, Some("length")) => scope.length(slot),
            (None, Some(_)) => None,
            (None, None) => scope.integer(slot),
        }
    }

    /// Whether the code reads this cell or length before it branches. A clause that does so too
    /// then throws only where the program would.
    fn is_read_at_once(&self, head: &Head, start: Pc, slot: usize) -> bool {
        let (method, cells) = (&self.program[head.method], self.goals.facts.cells.of(head.method));
        let mut straight =
            (start..method.code.len()).take_while(|&pc| method.successors(pc).eq([pc + 1]));
        straight.any(|pc| {
            cells.read(pc) == Some(slot)
                || method.code[pc].op == Op::Load(Type::Ref, slot)
                    && method.code[pc + 1].op == Op::ArrayLength
        })
    }
}
