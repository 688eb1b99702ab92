//! Lowers `if` and `while` to branches and jumps.
//!
//! ```text
//! if { A } { B }      Branch(If)  A  Jump  B  Jump
//! while { A }         Branch(WhileEntry)  LoopHead  A  Branch(WhileAgain)
//! ```

use std::collections::BTreeSet;

use highwater_grammar::bytecode::{Block, Statement};

use super::Reader;
use crate::{Instruction, MethodId, Op, Origin, Pc, Span};

impl Reader {
    /// Gives a method its code. Returns the positions before which an instruction is missing
    /// because of an error.
    pub(super) fn lower(&mut self, method: MethodId, body: &Block) -> BTreeSet<Pc> {
        let mut lowering =
            Lowering { reader: self, method, code: Vec::new(), gaps: BTreeSet::new() };
        lowering.block(body);
        lowering.emit(Op::Return { implicit: true }, body.close);
        let Lowering { code, gaps, .. } = lowering;
        self.program.methods[method.index()].code = code;
        gaps
    }
}

struct Lowering<'a> {
    reader: &'a mut Reader,
    method: MethodId,
    code: Vec<Instruction>,
    gaps: BTreeSet<Pc>,
}

impl Lowering<'_> {
    fn block(&mut self, block: &Block) {
        for statement in &block.statements {
            match statement {
                Statement::Instruction(written) => match self.reader.op(self.method, written) {
                    Some(op) => _ = self.emit(op, written.span),
                    None => _ = self.gaps.insert(self.code.len()),
                },
                Statement::If { keyword, then, otherwise } => {
                    self.conditional(*keyword, then, otherwise.as_ref());
                }
                Statement::While { keyword, body } => self.repetition(*keyword, body),
                Statement::Error => _ = self.gaps.insert(self.code.len()),
            }
        }
    }

    fn conditional(&mut self, keyword: Span, then: &Block, otherwise: Option<&Block>) {
        let test = self.reserve(keyword);
        self.block(then);
        let then_end = self.reserve(then.close);
        otherwise.into_iter().for_each(|block| self.block(block));
        let otherwise_end = self.reserve(otherwise.unwrap_or(then).close);

        self.code[test].op =
            Op::Branch { origin: Origin::If, on_true: test + 1, on_false: then_end + 1 };
        for end in [then_end, otherwise_end] {
            self.code[end].op = Op::Jump { target: otherwise_end + 1, closes: test };
        }
    }

    fn repetition(&mut self, keyword: Span, body: &Block) {
        let entry = self.reserve(keyword);
        let head = self.emit(Op::LoopHead, keyword.to(body.span));
        self.block(body);
        let again = self.reserve(body.close);

        for (test, origin) in [(entry, Origin::WhileEntry), (again, Origin::WhileAgain)] {
            self.code[test].op = Op::Branch { origin, on_true: head, on_false: again + 1 };
        }
    }

    fn emit(&mut self, op: Op, span: Span) -> Pc {
        self.code.push(Instruction { op, span, listed: None });
        self.code.len() - 1
    }

    /// Keeps a place for a branch or jump whose target is not yet known.
    fn reserve(&mut self, span: Span) -> Pc {
        self.emit(Op::LoopHead, span)
    }
}
