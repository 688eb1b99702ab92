//! A method's guarded blocks (Albert et al. 2007, Cost Analysis, §3).
//!
//! Each way out of a test, a virtual call or a `try` has a guard. That stands at the head of the
//! block that it leads to or, if there are other ways into that one, in a block of its own.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use highwater_program::{Method, MethodId, Op, Pc, Program, Raise};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Guard {
    /// A conditional jump is taken or the test of an `if` holds, or the opposite.
    Test(Pc, bool),
    /// A switch goes to this instruction.
    Case(Pc, Pc),
    /// A virtual call takes this one of its [`ways`].
    Receiver(Pc, usize),
    /// An exception gets to this handler.
    Caught(Pc),
}

impl Guard {
    /// The instruction whose frame it speaks of.
    pub(super) fn pc(self) -> Pc {
        match self {
            Self::Test(pc, _) | Self::Case(pc, _) | Self::Receiver(pc, _) | Self::Caught(pc) => pc,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Block {
    pub(super) guard: Option<Guard>,
    pub(super) code: Range<Pc>,
    /// Whether it ends in a virtual call, which it only resolves.
    pub(super) resolves: bool,
    pub(super) next: Vec<usize>,
    pub(super) handlers: Vec<usize>,
    /// Those of the others that close a loop.
    pub(super) back: Vec<usize>,
}

impl Block {
    pub(super) fn entry(&self) -> Pc {
        self.guard.map_or(self.code.start, Guard::pc)
    }

    /// Its instructions, without those that only mark the structure of abstract bytecode.
    pub(super) fn instructions(&self, method: &Method) -> Vec<Pc> {
        let is_marker = |pc: Pc| matches!(method.code[pc].op, Op::Jump { .. } | Op::LoopHead);
        self.code.clone().filter(|&pc| !is_marker(pc)).collect()
    }

    pub(super) fn successors(&self) -> impl Iterator<Item = usize> {
        self.next.iter().chain(&self.handlers).copied()
    }
}

/// The methods that a call chooses among. None if it has no choice.
pub(super) fn ways(program: &Program, op: &Op) -> Vec<MethodId> {
    let stand_in = op.callee().map(|id| &program[id]).filter(|it| it.dispatch().is_some());
    let code = stand_in.into_iter().flat_map(|it| &it.code);
    let ways: Vec<_> = code.filter_map(|it| it.op.callee()).collect();
    if ways.len() > 1 { ways } else { Vec::new() }
}

/// A way to an instruction.
type Way = (Option<Guard>, Pc);

fn onward(method: &Method, pc: Pc) -> Vec<Way> {
    match method.code[pc].op {
        Op::Test { target, .. } => {
            vec![(Some(Guard::Test(pc, false)), pc + 1), (Some(Guard::Test(pc, true)), target)]
        }
        Op::Branch { on_true, on_false, .. } => {
            vec![(Some(Guard::Test(pc, true)), on_true), (Some(Guard::Test(pc, false)), on_false)]
        }
        Op::Switch(_) => method.successors(pc).map(|to| (Some(Guard::Case(pc, to)), to)).collect(),
        _ => method.successors(pc).map(|to| (None, to)).collect(),
    }
}

fn caught(program: &Program, method: &Method, pc: Pc, why: impl Fn(Raise) -> bool) -> Vec<Way> {
    let catches = program.catches(method, pc).into_iter();
    let handled = catches.filter(|it| it.target != method.unwind() && why(it.raise));
    let targets: BTreeSet<_> = handled.map(|it| it.target).collect();
    targets.into_iter().map(|to| (Some(Guard::Caught(to)), to)).collect()
}

/// The blocks that can be reached, in the order of the text.
pub(super) fn blocks(program: &Program, method: &Method) -> Vec<Block> {
    let ends_block = |pc: Pc| {
        onward(method, pc) != [(None, pc + 1)]
            || !caught(program, method, pc, |_| true).is_empty()
            || !ways(program, &method.code[pc].op).is_empty()
    };
    // The guards under which each first instruction of a block is reached.
    let mut starts = BTreeMap::from([(0, BTreeSet::from([None]))]);
    let (mut pending, mut seen, mut inner) = (vec![0], BTreeSet::new(), BTreeSet::new());
    while let Some(pc) = pending.pop() {
        if !seen.insert(pc) {
            continue;
        }
        let is_last = ends_block(pc);
        for (guard, to) in [onward(method, pc), caught(program, method, pc, |_| true)].concat() {
            match is_last {
                true => _ = starts.entry(to).or_default().insert(guard),
                false => _ = inner.insert(to),
            }
            pending.push(to);
        }
    }
    for (_, guards) in starts.iter_mut().filter(|(start, _)| inner.contains(start)) {
        guards.insert(None);
    }

    // Each block with the way into it, and its ways on and to handlers.
    let mut drafts: Vec<(Way, Block, [Vec<Way>; 2])> = Vec::new();
    for (&start, guards) in &starts {
        let guard = guards.first().copied().flatten().filter(|_| guards.len() == 1);
        for &own in guards.iter().filter(|&&it| it != guard && it.is_some()) {
            let block = Block { guard: own, code: start..start, ..Block::default() };
            drafts.push(((own, start), block, [vec![(None, start)], Vec::new()]));
        }
        let is_last = |&pc: &Pc| ends_block(pc) || starts.contains_key(&(pc + 1));
        let last = (start..method.code.len()).find(is_last).unwrap_or(start);
        let receivers = (0..ways(program, &method.code[last].op).len())
            .map(|way| (Some(Guard::Receiver(last, way)), last));
        let receivers: Vec<Way> = receivers.collect();
        let resolves = !receivers.is_empty();
        for &(guard, _) in &receivers {
            let block = Block { guard, code: last..last + 1, ..Block::default() };
            let handlers = caught(program, method, last, |raise| raise == Raise::Thrown);
            drafts.push(((guard, last), block, [onward(method, last), handlers]));
        }
        let next = if resolves { receivers } else { onward(method, last) };
        let handlers = caught(program, method, last, |raise| !resolves || raise != Raise::Thrown);
        let block = Block { guard, code: start..last + 1, resolves, ..Block::default() };
        drafts.push(((guard, start), block, [next, handlers]));
    }
    drafts.sort_by_key(|(_, block, _)| match block.guard {
        Some(Guard::Receiver(pc, _)) => (pc, 2),
        Some(Guard::Caught(pc)) if block.code.is_empty() => (pc, 0),
        Some(guard) if block.code.is_empty() => (guard.pc(), 2),
        _ => (block.code.start, 1),
    });
    let numbers: BTreeMap<Way, usize> = drafts.iter().map(|draft| draft.0).zip(0..).collect();
    let linked = drafts.into_iter().map(|(_, block, ways)| {
        let [next, handlers] = ways.map(|ways| ways.iter().map(|way| numbers[way]).collect());
        Block { next, handlers, ..block }
    });
    let mut blocks: Vec<_> = linked.collect();
    find_loops(&mut blocks);
    blocks
}

/// An edge closes a loop if a depth-first search meets it on its way down from the edge's target.
fn find_loops(blocks: &mut [Block]) {
    let (mut is_seen, mut is_open) = (vec![false; blocks.len()], vec![false; blocks.len()]);
    let mut stack = vec![(0, 0)];
    while let Some((block, visited)) = stack.pop() {
        let next = blocks[block].successors().nth(visited);
        (is_seen[block], is_open[block]) = (true, next.is_some());
        let Some(next) = next else { continue };
        stack.push((block, visited + 1));
        if is_open[next] {
            blocks[block].back.push(next);
        } else if !is_seen[next] {
            stack.push((next, 0));
        }
    }
}
