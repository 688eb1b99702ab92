//! Each block as a rule of the recursive representation (Albert et al. 2007, Cost Analysis, §4).
//!
//! The stack is flattened into variables s₀, s₁, …, and each write makes a new, primed variable:
//! `iload 3; iload 4; iadd; istore 3` becomes `iload(l₃, s′₀), iload(l₄, s′₁), iadd(s′₀, s′₁, s″₀),
//! istore(s″₀, l′₃)`. Eliminating those that only copy a local leaves `iadd(l₃, l₄, l′₃)`.

use std::collections::{BTreeMap, BTreeSet};

use highwater_program::{Method, Op, Pc, Word};

use super::graph::{Block, Guard};
use super::{FlowAtom, FlowRule, Words};
use crate::trace::words::subscript;

/// With more locals than this, a rule names only those that it uses.
const MOST_LOCALS: usize = 8;

/// The most instructions of a rule, and the most blocks that it calls.
const MOST_ATOMS: usize = 24;

/// A slot of the frame, and how often the block has written it.
type Variable = (usize, usize);

/// For the operands that are copies of locals, the slots of both.
type Copies = BTreeMap<usize, usize>;

struct Atom {
    pc: Pc,
    is_guard: bool,
    arguments: Vec<Variable>,
    /// Whether it only says that two variables are equal.
    is_copy: bool,
}

/// One block, read from top to bottom.
struct Flattened<'a> {
    method: &'a Method,
    writes: BTreeMap<usize, usize>,
    atoms: Vec<Atom>,
    /// What takes the place of each stack variable that can be eliminated.
    equal: BTreeMap<Variable, Variable>,
}

impl<'a> Flattened<'a> {
    fn new(method: &'a Method, block: &Block, copies: &Copies) -> Self {
        let equal = copies.iter().map(|(&operand, &local)| ((operand, 0), (local, 0))).collect();
        let mut it = Self { method, writes: BTreeMap::new(), atoms: Vec::new(), equal };
        if let Some(guard) = block.guard {
            let (pc, is_caught) = (guard.pc(), matches!(guard, Guard::Caught(_)));
            let mut arguments =
                if is_caught { vec![(method.locals + 1, 0)] } else { it.popped(pc) };
            arguments.truncate(if let Guard::Receiver(..) = guard { 1 } else { 2 });
            it.atoms.push(Atom { pc, is_guard: true, arguments, is_copy: false });
        }
        let mut code = block.instructions(method);
        code.pop_if(|_| block.resolves);
        code.into_iter().for_each(|pc| it.read(pc));
        it
    }

    fn latest(&self, slot: usize) -> Variable {
        (slot, self.writes.get(&slot).copied().unwrap_or(0))
    }

    fn written(&mut self, slot: usize) -> Variable {
        *self.writes.entry(slot).or_default() += 1;
        self.latest(slot)
    }

    fn reduced(&self, variable: Variable) -> Variable {
        std::iter::successors(Some(variable), |it| self.equal.get(it).copied())
            .last()
            .unwrap_or(variable)
    }

    fn popped(&self, pc: Pc) -> Vec<Variable> {
        self.method.popped_slots(pc).map(|slot| self.latest(slot)).collect()
    }

    fn read(&mut self, pc: Pc) {
        let (method, mut arguments, mut is_copy) = (self.method, self.popped(pc), false);
        let lowest = method.lowest(pc);
        let pushed = method.successors(pc).take(1).flat_map(|next| method.operand_slots(next));
        let in_place = (lowest <= method.locals).then_some(lowest);
        let pushed: Vec<_> =
            in_place.into_iter().chain(pushed.filter(|&it| it >= lowest)).collect();
        match method.code[pc].op {
            Op::Increment(slot, _) => arguments = vec![self.latest(slot), self.written(slot)],
            Op::Store(_, slot) => {
                let (value, local) = (self.reduced(arguments[0]), self.written(slot));
                is_copy = value.0 > method.locals && value.1 > 0;
                self.equal.extend(is_copy.then_some((value, local)));
                arguments.push(local);
            }
            Op::Load(..) | Op::Shuffle(_) | Op::Dup(_) | Op::Pop(_) => {
                let sources = pushed.iter().filter_map(|&slot| method.source(pc, slot));
                let sources: Vec<_> = sources.map(|slot| self.latest(slot)).collect();
                if arguments.is_empty() {
                    arguments.clone_from(&sources);
                }
                for (slot, source) in pushed.into_iter().zip(sources) {
                    let copy = self.written(slot);
                    self.equal.insert(copy, source);
                    arguments.push(copy);
                }
                is_copy = true;
            }
            _ => arguments.extend(pushed.into_iter().map(|slot| self.written(slot))),
        }
        self.atoms.push(Atom { pc, is_guard: false, arguments, is_copy });
    }

    /// The operands that are copies of locals on the way into a block.
    fn copies(&self, next: &Block) -> Copies {
        let operands = self.method.operand_slots(next.entry());
        let copies = operands.map(|slot| (slot, self.reduced(self.latest(slot))));
        copies
            .filter(|&(_, it)| it.0 <= self.method.locals && it == self.latest(it.0))
            .filter(|_| !matches!(next.guard, Some(Guard::Caught(_))))
            .map(|(slot, it)| (slot, it.0))
            .collect()
    }
}

/// The rules of a method's blocks.
pub(super) struct Rules<'a> {
    words: &'a Words<'a>,
    blocks: &'a [Block],
    /// What holds on every way into each block.
    copies: Vec<Copies>,
}

impl<'a> Rules<'a> {
    pub(super) fn new(words: &'a Words, blocks: &'a [Block]) -> Self {
        let mut copies: Vec<Option<Copies>> = vec![None; blocks.len()];
        let mut pending = BTreeSet::from([0]);
        while let Some(index) = pending.pop_first() {
            let known = copies[index].get_or_insert_default();
            let flattened = Flattened::new(words.subject.method, &blocks[index], known);
            for next in blocks[index].successors() {
                let mut here = flattened.copies(&blocks[next]);
                if let Some(known) = &copies[next] {
                    here.retain(|operand, local| known.get(operand) == Some(local));
                }
                if copies[next].replace(here.clone()) != Some(here) {
                    pending.insert(next);
                }
            }
        }
        Self { words, blocks, copies: copies.into_iter().flatten().collect() }
    }

    /// A block's rule, before and after stack variables are eliminated.
    pub(super) fn of(&self, index: usize) -> [FlowRule; 2] {
        let (method, block) = (self.words.subject.method, &self.blocks[index]);
        let end = &Flattened::new(method, block, &self.copies[index]);
        let arguments = end.atoms.iter().take(MOST_ATOMS).flat_map(|atom| &atom.arguments);
        let used: BTreeSet<_> = arguments.map(|it| it.0).collect();
        let is_upper = |slot| method.frame(0).is_some_and(|it| it.word(slot) == Word::Upper);
        let locals = (1..=method.locals).filter(|&slot| {
            if method.locals > MOST_LOCALS { used.contains(&slot) } else { !is_upper(slot) }
        });
        let locals: Vec<_> = locals.collect();
        [false, true].map(|is_reduced| {
            let name = |it| self.name(if is_reduced { end.reduced(it) } else { it });
            let call = |to: usize, is_head: bool| {
                let value = |slot| if is_head { (slot, 0) } else { end.latest(slot) };
                let mut arguments: Vec<_> = locals.iter().map(|&it| name(value(it))).collect();
                arguments.extend((method.locals > MOST_LOCALS).then(|| "…".to_owned()));
                let operands = method.operand_slots(self.blocks[to].entry());
                let operands =
                    operands.filter(|it| !is_reduced || !self.copies[to].contains_key(it));
                match !is_head && block.handlers.contains(&to) {
                    true => arguments.push("exc".to_owned()),
                    false => arguments.extend(operands.map(|slot| name(value(slot)))),
                }
                arguments.push("ret".to_owned());
                let name = method.short_name().to_owned();
                FlowAtom { name, block: Some(to), arguments, ..FlowAtom::default() }
            };
            let atoms = end.atoms.iter().take(MOST_ATOMS).map(|atom| {
                let idle = is_reduced && atom.is_copy;
                let variables =
                    atom.arguments.iter().map(|&it| if idle { self.name(it) } else { name(it) });
                let atom = match block.guard.filter(|_| atom.is_guard) {
                    Some(guard) => self.words.guard_atom(guard, variables.collect()),
                    None => self.words.atom(block, atom.pc, variables.collect()),
                };
                FlowAtom { idle, ..atom }
            });
            let mut body: Vec<_> = atoms.collect();
            body.extend(block.resolves.then(|| self.words.resolution(block.code.end - 1)));
            let calls: Vec<_> =
                block.successors().take(MOST_ATOMS).map(|to| call(to, false)).collect();
            let more = end.atoms.len().saturating_sub(MOST_ATOMS) + block.successors().count()
                - calls.len();
            FlowRule { head: call(index, true), body, calls, more }
        })
    }

    /// `l′₃`, `s₀` or `n′`. From the fourth on, primes are counted: `s₀^4`.
    fn name(&self, (slot, writes): Variable) -> String {
        let subject = self.words.subject;
        let (stem, index) = match slot.checked_sub(subject.method.locals + 1) {
            Some(operand) => ("s", subscript(operand)),
            None => subject
                .only_name(slot)
                .map_or(("l", subscript(subject.program.slot_number(slot))), |it| {
                    (it, String::new())
                }),
        };
        match writes {
            ..4 => format!("{stem}{}{index}", "′".repeat(writes)),
            _ => format!("{stem}{index}^{writes}"),
        }
    }
}
