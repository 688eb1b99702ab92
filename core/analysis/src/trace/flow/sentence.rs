//! What a block's step says: when it runs, what it does, and where it leads.

use std::collections::BTreeSet;

use highwater_program::{Op, Pc};

use super::graph::{Block, Guard};
use super::words::Words;
use crate::trace::words::{code, either, list};

/// The most statements of a block that its sentence quotes.
const MOST_STATEMENTS: usize = 2;

impl Words<'_> {
    /// `loop_name` is there if rounds start at this block, and `sources` counts the ways into it.
    pub(super) fn sentence(
        &self,
        (index, block): (usize, &Block),
        loop_name: Option<&str>,
        sources: usize,
    ) -> String {
        let start = match (block.guard, loop_name) {
            (Some(guard), _) => format!("runs only if {}", self.guard(guard)),
            (_, Some(name)) => format!("is where each round of ${name}$ starts"),
            _ if index == 0 => "starts the method".to_owned(),
            _ if sources > 1 => format!("is where {sources} ways meet"),
            _ => "needs no guard".to_owned(),
        };
        let blocks = |all: &[usize]| match all.len() {
            many @ 5.. => format!("one of {many} blocks"),
            _ => format!(
                "block {}",
                either(BTreeSet::from_iter(all).iter().map(|it| it.to_string()))
            ),
        };
        let last = block.code.clone().next_back();
        let end = match last.map(|pc| (pc, self.op(pc))) {
            Some((pc, _)) if block.resolves => format!(
                "asks which of {} methods `{}` to call",
                block.next.len(),
                self.resolution(pc).arguments.pop().unwrap_or_default()
            ),
            Some((pc, Op::Return { .. })) => match self.phrases.operand(pc, 0) {
                unknown if unknown == "…" => "returns".to_owned(),
                result => format!("returns {}", code(result)),
            },
            Some((_, Op::Throw)) => "throws an exception".to_owned(),
            Some((_, Op::InvokeTail(_))) => "ends in a tail call".to_owned(),
            Some((_, Op::Test { .. } | Op::Branch { .. })) => {
                format!("tests whether to go on with {}", blocks(&block.next))
            }
            Some((_, Op::Switch(_))) => format!("switches to {}", blocks(&block.next)),
            _ if block.next.iter().any(|it| block.back.contains(it)) => {
                format!("goes back to {} for another round", blocks(&block.next))
            }
            _ => format!("goes on with {}", blocks(&block.next)),
        };
        let is_inner = |&pc: &Pc| !matches!(self.op(pc), Op::Return { .. } | Op::Throw);
        let all = block.code.clone().filter(is_inner).filter_map(|pc| self.phrases.statement(pc));
        let legible = all.clone().filter(|it| !it.contains('…')).take(MOST_STATEMENTS);
        let mut statements: Vec<_> = legible.map(code).collect();
        if (1..all.count()).contains(&statements.len()) {
            statements.push("more".to_owned());
        }
        let work = match (block.guard, last) {
            (Some(Guard::Receiver(..)), Some(pc)) => {
                format!("calls {}, and ", code(self.line(block, pc).trim_start_matches("invoke ")))
            }
            (_, Some(pc))
                if statements.is_empty() && !block.handlers.is_empty() && block.next.len() == 1 =>
            {
                format!("gets as far as {}, and ", code(self.line(block, pc)))
            }
            _ if statements.is_empty() => String::new(),
            _ => format!("does {}, and ", list(statements)),
        };
        let thrown = match &block.handlers[..] {
            [] => String::new(),
            handlers if block.next.is_empty() => format!(", which {} may catch", blocks(handlers)),
            handlers => format!(", unless an exception leads to {}", blocks(handlers)),
        };
        format!("Block {index} {start}: it {work}{end}{thrown}.")
    }
}
