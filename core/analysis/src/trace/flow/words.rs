//! What the Flow stage says: of guards, and of instructions in blocks and in rules.

use highwater_program::{Constant, ObjectId, Op, Pc, Phrases, Raise, Relation, Type};

use super::FlowAtom;
use super::graph::{Block, Guard, ways};
use crate::trace::Subject;
use crate::trace::words::{an, code, either, simple};

pub(super) struct Words<'a> {
    pub(super) subject: &'a Subject<'a>,
    pub(super) phrases: Phrases<'a>,
}

impl<'a> Words<'a> {
    pub(super) fn new(subject: &'a Subject) -> Self {
        Self { subject, phrases: Phrases::new(subject.program, subject.method) }
    }

    pub(super) fn op(&self, pc: Pc) -> &'a Op {
        &self.subject.method.code[pc].op
    }

    fn class(&self, id: ObjectId) -> String {
        simple(&self.subject.program[id].name).to_owned()
    }

    /// The keys or the classes that a guard admits. `None` for all that no other guard does.
    fn admitted(&self, guard: Guard) -> Option<Vec<String>> {
        let (program, method) = (self.subject.program, self.subject.method);
        match (guard, self.op(guard.pc())) {
            (Guard::Case(_, to), Op::Switch(switch)) if to != switch.default => {
                let cases = switch.cases.iter().filter(|case| case.1 == to);
                Some(cases.map(|case| case.0.to_string()).collect())
            }
            (Guard::Receiver(_, way), op) => {
                let (_, classes) = program[op.callee()?].dispatch()?.targets.get(way)?;
                Some(classes.iter().map(|&class| self.class(class)).collect())
            }
            (Guard::Caught(to), _) => {
                let handlers = method.handlers.iter().filter(|handler| handler.target == to);
                let mut classes: Vec<_> = handlers.map(|it| self.class(it.class)).collect();
                classes.dedup();
                Some(classes)
            }
            _ => None,
        }
    }

    /// A guard as a clause, with its code in backticks: `` `o` is a `B` ``.
    pub(super) fn guard(&self, guard: Guard) -> String {
        let operand = |or: &str| match self.phrases.operand(guard.pc(), 0) {
            unknown if unknown == "…" => or.to_owned(),
            known => code(known),
        };
        let quoted = |items: &[String]| either(items.iter().map(code));
        match (guard, self.admitted(guard)) {
            (Guard::Test(pc, is_taken), _) => match self.phrases.condition(pc, is_taken) {
                Some(condition) if condition != "… != 0" && condition != "… == 0" => {
                    code(condition)
                }
                _ if !self.subject.program.is_jvm() => {
                    format!("the test {}", if is_taken { "holds" } else { "fails" })
                }
                _ if (self.relation(pc, is_taken) == Relation::Eq) => "the value is 0".to_owned(),
                _ => "the value is not 0".to_owned(),
            },
            (Guard::Case(..), Some(keys)) => format!("{} is {}", operand("the key"), quoted(&keys)),
            (Guard::Case(..), None) => format!("{} has no case", operand("the key")),
            (Guard::Receiver(..), Some(classes)) => {
                format!("{} is {}", operand("the receiver"), an(&quoted(&classes)))
            }
            (Guard::Receiver(..), None) => {
                format!("{} is of another class", operand("the receiver"))
            }
            (Guard::Caught(_), classes) => {
                format!("{} is caught", an(&quoted(&classes.unwrap_or_default())))
            }
        }
    }

    fn relation(&self, pc: Pc, is_taken: bool) -> Relation {
        match *self.op(pc) {
            Op::Test { relation, .. } if is_taken => relation,
            Op::Test { relation, .. } => relation.opposite(),
            _ => Relation::Eq,
        }
    }

    /// `guard(icmple(s₀, s₁))`
    pub(super) fn guard_atom(&self, guard: Guard, mut arguments: Vec<String>) -> FlowAtom {
        let name = match (guard, self.op(guard.pc())) {
            (Guard::Test(_, holds), Op::Branch { .. }) => holds.to_string(),
            (Guard::Test(pc, is_taken), &Op::Test { ty, operands, .. }) => {
                let relation = format!("{:?}", self.relation(pc, is_taken)).to_lowercase();
                match (ty, operands, &*relation) {
                    (Type::Int, 1, _) => relation,
                    (Type::Int, ..) => format!("icmp{relation}"),
                    (_, 1, "eq") => "null".to_owned(),
                    (_, 1, _) => "nonnull".to_owned(),
                    _ => format!("acmp{relation}"),
                }
            }
            _ => {
                let set = self.admitted(guard).map(|mut all| {
                    if all.len() > 4 {
                        all.splice(3.., ["…".to_owned()]);
                    }
                    format!("{{{}}}", all.join(", "))
                });
                arguments.push(set.unwrap_or("others".to_owned()));
                (if let Guard::Case(..) = guard { "case" } else { "instanceof" }).to_owned()
            }
        };
        let span = Some(self.subject.method.code[guard.pc()].span.into());
        FlowAtom { name, arguments, span, guard: true, ..FlowAtom::default() }
    }

    /// An instruction with its variables: `iadd(s₀, s₁, s′₀)`.
    pub(super) fn atom(&self, block: &Block, pc: Pc, mut arguments: Vec<String>) -> FlowAtom {
        let method = self.subject.method;
        let text = self.line(block, pc);
        let (mut name, operand) = text.split_once(' ').unwrap_or((&text, ""));
        let stem = name.rsplit_once('_').map_or(name, |it| it.0);
        match *self.op(pc) {
            Op::Load(..) | Op::Store(..) => name = stem,
            Op::Convert { .. } => name = &text,
            Op::Branch { .. } => name = text.trim_start_matches("end "),
            Op::Const(_, Constant::Null) | Op::Test { .. } | Op::Goto(_) => {}
            Op::Const(_, ref constant) => {
                name = if stem.starts_with("ldc") { name } else { stem };
                arguments.insert(
                    0,
                    if operand.is_empty() { constant.to_string() } else { operand.to_owned() },
                );
            }
            Op::Increment(_, by) => arguments.insert(1, by.to_string()),
            Op::Invoke(_) | Op::InvokeTail(_) => name = operand,
            Op::Return { implicit } => {
                name = if implicit { "return" } else { name };
                arguments.extend(method.result.map(|_| "ret".to_owned()));
            }
            _ if operand.is_empty() => {}
            _ => arguments.insert(0, operand.to_owned()),
        }
        let span = Some(method.code[pc].span.into());
        FlowAtom { name: name.to_owned(), arguments, span, ..FlowAtom::default() }
    }

    /// `resolve_virtual(A, incr)`
    pub(super) fn resolution(&self, pc: Pc) -> FlowAtom {
        let callee = self.op(pc).callee().map(|id| &self.subject.program[id]);
        let arguments = callee.and_then(|it| Some((it.dispatch()?.class, it.short_name())));
        FlowAtom {
            name: "resolve_virtual".to_owned(),
            arguments: arguments.map_or(Vec::new(), |it| vec![self.class(it.0), it.1.to_owned()]),
            span: Some(self.subject.method.code[pc].span.into()),
            ..FlowAtom::default()
        }
    }

    /// An instruction as a block shows it. As in the paper, a virtual call is split in two.
    pub(super) fn line(&self, block: &Block, pc: Pc) -> String {
        let subject = self.subject;
        match block.guard {
            Some(Guard::Receiver(_, way)) => {
                format!("invoke {}", subject.method_name(ways(subject.program, self.op(pc))[way]))
            }
            _ if block.resolves && pc + 1 == block.code.end => {
                format!("resolve_virtual({})", self.resolution(pc).arguments.join(", "))
            }
            _ if subject.program.is_jvm() => subject.text(subject.method, pc),
            _ => subject.quote(subject.method, pc).trim_matches('`').to_owned(),
        }
    }

    /// The exceptions that the VM itself may raise at an instruction, and that leave the method.
    pub(super) fn uncaught(&self, block: &Block, pc: Pc) -> Vec<String> {
        let (program, method) = (self.subject.program, self.subject.method);
        let is_never_null = matches!(block.guard, Some(Guard::Receiver(..)))
            || self.op(pc).callee().is_some_and(|id| program[id].short_name() == "<init>")
            || self.phrases.is_never_null(pc);
        let is_positive = |index| self.phrases.operand(pc, index).parse().is_ok_and(|k: u64| k > 0);
        let is_possible = |raise| match raise {
            Raise::Null => !is_never_null,
            Raise::Division => !is_positive(1),
            Raise::NegativeLength => !matches!(self.op(pc), Op::NewArray(_)) || !is_positive(0),
            raise => raise != Raise::Thrown,
        };
        let catches = program.catches(method, pc).into_iter();
        let catches = catches.filter(|it| it.target == method.unwind() && is_possible(it.raise));
        catches.map(|it| self.class(it.class)).collect()
    }
}
