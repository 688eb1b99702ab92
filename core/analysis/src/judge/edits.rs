//! Which instructions an answer has added and removed. Layout, comments and names do not count.

use std::collections::BTreeMap;

use highwater_program::{Op, Origin, Program};

use super::{Check, Edits, Judgement};

impl Edits {
    pub(super) fn check(&self, start: &Program, answer: &Program) -> Check {
        for (_, method) in start.methods().filter(|_| !self.slots) {
            if answer
                .method_named(&method.name)
                .is_some_and(|id| answer[id].locals != method.locals)
            {
                return Err(Judgement::Slots {
                    method: method.name.clone(),
                    wanted: method.locals,
                });
            }
        }
        let (added, removed) = (only_in(answer, start), only_in(start, answer));
        let is_within = |all: &[String], most: Option<usize>| most.is_none_or(|it| all.len() <= it);
        let are_all = |all: &[String], kind: &str| {
            all.iter().all(|text| text.split(['<', ' ']).next() == Some(kind))
        };
        let is_allowed = is_within(&added, self.added)
            && is_within(&removed, self.removed)
            && (self.replacing.iter())
                .all(|(old, new)| are_all(&removed, old) && are_all(&added, new));
        if is_allowed { Ok(()) } else { Err(Judgement::Edited { added, removed }) }
    }
}

/// The instructions of one program that the same method of the other lacks, or has fewer of.
fn only_in(program: &Program, other: &Program) -> Vec<String> {
    let mut unmatched = BTreeMap::<_, usize>::new();
    instructions(other).for_each(|(key, _)| *unmatched.entry(key).or_default() += 1);
    let is_new = |(key, _): &(_, String)| match unmatched.get_mut(key) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    };
    instructions(program).filter(is_new).map(|(_, shown)| shown).collect()
}

/// Each written instruction: its method with a spelling to compare, and a spelling to show.
fn instructions(program: &Program) -> impl Iterator<Item = ((&str, String), String)> {
    let written = program.methods().filter(|(_, method)| method.is_written());
    written.flat_map(move |(_, method)| {
        method.code.iter().filter_map(move |instruction| {
            let op = match instruction.op {
                Op::Branch { origin: Origin::WhileAgain, .. } => return None,
                ref op if op.is_free() => return None,
                Op::InvokeTail(callee) => Op::Invoke(callee),
                Op::Dup(_) => Op::Dup(None),
                Op::Pop(_) => Op::Pop(None),
                ref op => op.clone(),
            };
            let text = program.op_text(&op);
            let parameter = match op {
                Op::Load(_, slot) | Op::Store(_, slot) => {
                    method.parameters.iter().find(|it| it.slot == slot)
                }
                _ => None,
            };
            let shown = match (parameter, text.rsplit_once(' ')) {
                (Some(parameter), Some((name, _))) => format!("{name} {}", parameter.name),
                _ => text.clone(),
            };
            Some(((&*method.name, text), shown))
        })
    })
}
