//! Finds a test that was written in the JVM's order, and so reads the other way round.
//!
//! `load n; const 1; le` reads `1 ≤ n`. It is blamed only if a run does not return as it stands, and
//! if with the test reversed that run returns and every input has a bound.

use std::collections::BTreeMap;

use highwater_presburger::Budget;
use highwater_program::machine::Outcome;
use highwater_program::{
    Arithmetic, Diagnostic, Method, MethodId, Op, Origin, Pc, Program, Relation,
};

use super::inputs::small_point;
use super::{Bound, Most};
use crate::head::subscript;
use crate::proof::EFFORT;
use crate::report::Warning;
use crate::{Analysis, Resource};

/// Each trial analyses the program afresh, so it must have no more instructions than this.
const MOST_INSTRUCTIONS: usize = 2000;
/// The most tests that are tried one by one, and the steps of a trial run.
const MOST_TESTS: usize = 4;
const FUEL: u64 = 2000;
/// How deep an operand's expression is written out.
const DEPTH: usize = 4;

/// Comparisons that were probably meant the other way round.
pub(super) struct Reversed {
    method: MethodId,
    tests: Vec<Pc>,
    /// The program with them reversed.
    mended: Program,
}

impl Analysis<'_> {
    /// For a bound that has been reported with reversed tests, the warning with its fix.
    pub(super) fn reversal(
        &mut self,
        (method, resource): (MethodId, Resource),
        text: &str,
    ) -> Option<Diagnostic> {
        self.reports.get(method.index())?.as_ref().filter(|report| !report.warnings.is_empty())?;
        let bound = self.bound(method, resource);
        Some(self.reversed_tests(&bound)?.with_fix(self.program, text))
    }

    pub(super) fn reversed_tests(&self, bound: &Bound) -> Option<Reversed> {
        let program = self.program;
        let (inputs, unknown) = bound.parts.iter().find_map(|part| match part.most {
            Most::Unknown(unknown) => Some((&part.guard, unknown)),
            _ => None,
        })?;
        let size = || program.methods().map(|(_, method)| method.code.len()).sum::<usize>();
        if program.is_jvm() || !self.goals.settings.converges() || size() > MOST_INSTRUCTIONS {
            return None;
        }
        let point = small_point(inputs, bound.arity(), &Budget::new(EFFORT)).ok()??;
        let returns = |program: &Program| {
            let trial = bound.trial(program, &bound.arguments(&point), FUEL);
            trial.map(|(mut machine, _)| matches!(machine.run(), Outcome::Returned(_)))
        };
        if returns(program)? {
            return None;
        }
        let method = self.goals.sites[unknown.site].method;
        candidates(program, &program[method]).into_iter().find_map(|tests| {
            let mended = program.with_comparisons_reversed(method, &tests);
            let is_bounded = returns(&mended)? && {
                let after =
                    Analysis::new(&mended, self.options).bound(bound.method, bound.resource);
                after.parts.iter().all(|part| !matches!(part.most, Most::Unknown(_)))
            };
            is_bounded.then_some(Reversed { method, tests, mended })
        })
    }
}

/// The sets of comparisons to reverse together. A `while` has its test twice, so those that read
/// the same go together. Last come all of them.
fn candidates(program: &Program, method: &Method) -> Vec<Vec<Pc>> {
    let all =
        Vec::from_iter((0..method.code.len()).filter(|&pc| sign(&method.code[pc].op).is_some()));
    let mut alike = BTreeMap::<_, Vec<Pc>>::new();
    for &pc in &all {
        alike.entry(operands(program, method, pc)).or_default().push(pc);
    }
    let mut sets = Vec::from_iter(alike.into_values());
    sets.sort();
    // Reversing only one of a loop's two tests would give a bound, but not the loop that was meant.
    let is_of_a_loop = |pc: &Pc| matches!(method.code[pc + 1].op, Op::Branch { origin, .. } if origin != Origin::If);
    sets.retain(|set| {
        set.len() == all.len() || set.iter().filter(|pc| is_of_a_loop(pc)).count() % 2 == 0
    });
    sets.truncate(MOST_TESTS);
    sets.extend((!all.is_empty() && !sets.contains(&all)).then_some(all));
    sets
}

impl Reversed {
    /// What a report says, at the first of the tests.
    pub(super) fn warning(&self, program: &Program) -> Warning {
        let Diagnostic { span, message, hint, .. } = self.explained(program);
        Warning { text: format!("{message} {hint}"), span: span.into() }
    }

    /// The same for an editor, with one fix for all the tests.
    fn with_fix(&self, program: &Program, text: &str) -> Diagnostic {
        let span = |pc: Pc| program[self.method].code[pc].span;
        let (mut replaced, mut replacement) = (span(self.tests[0]), self.mended(self.tests[0]));
        for &pc in &self.tests[1..] {
            replacement += &text[replaced.end..span(pc).start];
            replacement += &self.mended(pc);
            replaced = replaced.to(span(pc));
        }
        self.explained(program).with_fix(replaced, replacement)
    }

    fn mended(&self, pc: Pc) -> String {
        self.mended.op_text(&self.mended[self.method].code[pc].op)
    }

    fn explained(&self, program: &Program) -> Diagnostic {
        let (method, first) = (&program[self.method], self.tests[0]);
        let others = match self.tests.len() - 1 {
            0 => String::new(),
            1 => ", and reverse the later test too".to_owned(),
            more => format!(", and reverse {more} later tests too"),
        };
        let (message, meant) = match (
            operands(program, method, first),
            sign(&method.code[first].op),
        ) {
            (Some([below, top]), Some(sign)) => (
                format!(
                    "This test reads ${top} {sign} {below}$: the top of the stack is its left side."
                ),
                format!("${below} {sign} {top}$"),
            ),
            _ => (
                "The left side of this test is the value that was pushed last.".to_owned(),
                "the other order".to_owned(),
            ),
        };
        let hint = format!(
            "For {meant} write `{}`{others}. Every input then has a bound.",
            self.mended(first)
        );
        Diagnostic::warning(method.code[first].span, message, hint)
    }
}

/// The sign of a comparison whose order matters.
fn sign(op: &Op) -> Option<&'static str> {
    match op {
        Op::Compare { relation: Relation::Lt, .. } => Some("<"),
        Op::Compare { relation: Relation::Le, .. } => Some("≤"),
        Op::Compare { relation: Relation::Gt, .. } => Some(">"),
        Op::Compare { relation: Relation::Ge, .. } => Some("≥"),
        _ => None,
    }
}

/// The two operands of an instruction as expressions, in the order in which they were pushed.
fn operands(program: &Program, method: &Method, pc: Pc) -> Option<[String; 2]> {
    let mut cursor = pc;
    let top = pushed(program, method, &mut cursor, 0)?;
    Some([pushed(program, method, &mut cursor, 0)?, top])
}

/// What the instructions before `cursor` push, if they are plain arithmetic. Moves it to the first.
fn pushed(program: &Program, method: &Method, cursor: &mut Pc, depth: usize) -> Option<String> {
    *cursor = cursor.checked_sub(1).filter(|_| depth < DEPTH)?;
    // An operation in place leaves nothing on the operand stack.
    let is_pushed = method.frame(*cursor + 1)?.height() > method.locals;
    let op = Some(&method.code[*cursor].op).filter(|_| is_pushed)?;
    let mut operand = || pushed(program, method, cursor, depth + 1);
    Some(match *op {
        Op::Const(_, ref constant) => constant.to_string().replace('-', "−"),
        Op::Load(_, slot) => match method.parameters.iter().find(|it| it.slot == slot) {
            Some(parameter) => parameter.name.clone(),
            None => format!("π{}", subscript(slot)),
        },
        Op::ArrayLength => format!("{}.length", operand()?),
        Op::GetField(ty, field) => format!("{}.{}", operand()?, program[ty].fields[field].name),
        Op::Arithmetic(operator, _) => {
            let sign = match operator {
                Arithmetic::Add => "+",
                Arithmetic::Sub => "−",
                Arithmetic::Mul => "·",
                Arithmetic::Div => "/",
                Arithmetic::Rem => "%",
            };
            let (right, left) = (operand()?, operand()?);
            if depth == 0 {
                format!("{left} {sign} {right}")
            } else {
                format!("({left} {sign} {right})")
            }
        }
        _ => return None,
    })
}
