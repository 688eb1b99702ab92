//! The type that each value has in abstract bytecode, where `bool` is not `int`.
//!
//! A *place* is a word of the frame before an instruction. Places between which a value moves are
//! one set. A set of `int`s is boolean if something uses it so, and nothing as a number.

use petgraph::unionfind::UnionFind;

use super::names::abstract_type;
use super::{Refusal, refuse};
use crate::{Bits, Constant, Method, Op, Pc, Program, Relation, Type, Word};

const MOST_PLACES: usize = 1 << 20;

pub(super) struct Values<'a> {
    program: &'a Program,
    method: &'a Method,
    /// The first place of each instruction.
    starts: Vec<usize>,
    sets: UnionFind<usize>,
    /// By each set's representative.
    facts: Vec<Facts>,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    is_number: bool,
    is_tested: bool,
    /// An instruction for which it is declared `boolean`.
    declared: Option<Pc>,
    /// What its references have in common.
    reference: Option<Type>,
}

impl<'a> Values<'a> {
    pub(super) fn new(program: &'a Program, method: &'a Method) -> Result<Self, Refusal> {
        let (mut starts, mut places) = (Vec::new(), 0);
        for pc in 0..method.code.len() {
            starts.push(places);
            places += method.frame(pc).map_or(0, |frame| frame.height() + 1);
        }
        if places > MOST_PLACES {
            return refuse(None, "has too many slots for its length");
        }
        let (sets, facts) = (UnionFind::new(places), vec![Facts::default(); places]);
        let mut values = Self { program, method, starts, sets, facts };
        values.connect();
        method.parameters.iter().for_each(|it| values.define(0, it.slot, it.ty));
        values.reached().for_each(|pc| values.observe(pc));
        match values.facts.iter().find_map(|it| it.declared.filter(|_| it.is_number)) {
            Some(pc) => refuse(pc, "uses as a `boolean` what is also used as a number"),
            None => Ok(values),
        }
    }

    /// The type of the value in a word of the frame before an instruction.
    pub(super) fn at(&self, pc: Pc, slot: usize) -> Type {
        let facts = self.facts[self.set(pc, slot)];
        match self.written(pc, slot) {
            Type::Int if !facts.is_number && (facts.is_tested || facts.declared.is_some()) => {
                Type::Bool
            }
            ty if ty.is_reference() => facts.reference.unwrap_or(Type::Null),
            ty => ty,
        }
    }

    /// The types of the operands before an instruction, from the lowest.
    pub(super) fn stack(&self, pc: Pc) -> Vec<Type> {
        self.method.operand_slots(pc).map(|slot| self.at(pc, slot)).collect()
    }

    /// The declared type of the elements of an instruction's array.
    fn element(&self, pc: Pc, or: Type) -> Type {
        self.program.element_type(self.written(pc, self.method.lowest(pc))).unwrap_or(or)
    }

    fn written(&self, pc: Pc, slot: usize) -> Type {
        match self.method.frame(pc).map(|frame| frame.word(slot)) {
            Some(Word::Value(ty)) => ty,
            _ => Type::Null,
        }
    }

    fn set(&self, pc: Pc, slot: usize) -> usize {
        self.sets.find(self.starts[pc] + slot)
    }

    fn reached(&self) -> impl Iterator<Item = Pc> + use<'a> {
        let method = self.method;
        (0..method.unwind()).filter(move |&pc| method.frame(pc).is_some())
    }

    /// Follows each operand, and each local that is read, back to where it was made.
    fn connect(&mut self) {
        let method = self.method;
        let mut predecessors = vec![Vec::new(); method.code.len()];
        let (mut pending, mut seen) = (Vec::new(), vec![false; self.facts.len()]);
        for pc in self.reached() {
            method.successors(pc).for_each(|next| predecessors[next].push(pc));
            pending.extend(method.operand_slots(pc).map(|slot| (pc, slot)));
            let first = self.starts[pc] + method.lowest(pc);
            match method.code[pc].op {
                Op::Load(_, slot) | Op::Increment(slot, _) => pending.push((pc, slot)),
                Op::Test { ty: Type::Int, operands: 2, .. } => {
                    _ = self.sets.union(first, first + 1)
                }
                Op::Bits(Bits::And | Bits::Or | Bits::Xor, Type::Int) => {
                    self.sets.union(first, first + 1);
                    self.sets.union(first, self.starts[pc + 1] + method.lowest(pc));
                }
                _ => {}
            }
        }
        while let Some((pc, slot)) = pending.pop() {
            if std::mem::replace(&mut seen[self.starts[pc] + slot], true) {
                continue;
            }
            for &before in &predecessors[pc] {
                if let Some(source) = method.source(before, slot) {
                    self.sets.union(self.starts[pc] + slot, self.starts[before] + source);
                    pending.push((before, source));
                }
            }
        }
    }

    /// Notes what an instruction takes its operands and its result for.
    fn observe(&mut self, pc: Pc) {
        let (program, method) = (self.program, self.method);
        let lowest = method.lowest(pc);
        let (mut declared, mut result) = (Vec::new(), None);
        match method.code[pc].op {
            Op::Load(..) | Op::Store(..) | Op::Shuffle(_) => return,
            Op::Const(Type::Int, Constant::Integer(ref k))
                if matches!(k.try_into(), Ok(0u8 | 1)) =>
            {
                return;
            }
            Op::Test { relation: Relation::Eq | Relation::Ne, .. }
            | Op::Bits(Bits::And | Bits::Or | Bits::Xor, Type::Int) => {
                let set = self.set(pc, lowest);
                self.facts[set].is_tested = true;
                return;
            }
            Op::Increment(slot, _) => self.declare(pc, slot, Type::Int),
            Op::Invoke(callee) | Op::InvokeTail(callee) => {
                declared.extend(program[callee].parameters.iter().map(|it| it.ty));
                result = program[callee].result;
            }
            Op::Return { .. } => declared.extend(method.result),
            Op::GetField(id, field) => result = Some(program[id].fields[field].ty),
            Op::PutField(id, field) => declared = vec![Type::Ref, program[id].fields[field].ty],
            Op::GetStatic(id, field) => result = Some(program[id].statics()[field].ty),
            Op::PutStatic(id, field) => declared.push(program[id].statics()[field].ty),
            Op::InstanceOf(_) => result = Some(Type::Bool),
            Op::ArrayLoad(ty) => result = Some(self.element(pc, ty)),
            Op::ArrayStore(ty) => declared = vec![Type::Ref, Type::Int, self.element(pc, ty)],
            _ => {}
        }
        for (index, slot) in method.popped_slots(pc).enumerate() {
            self.declare(pc, slot, declared.get(index).copied().unwrap_or(Type::Int));
        }
        let pushes = method.effect(pc).is_some_and(|effect| effect.pushes > 0);
        if let Some(next) = method.successors(pc).next().filter(|_| pushes) {
            self.define(next, lowest, result.unwrap_or(self.written(next, lowest)));
        }
    }

    fn declare(&mut self, pc: Pc, slot: usize, ty: Type) {
        let set = self.set(pc, slot);
        match abstract_type(self.program, ty) {
            Type::Bool => self.facts[set].declared = Some(pc),
            Type::Int => self.facts[set].is_number = true,
            _ => {}
        }
    }

    fn define(&mut self, pc: Pc, slot: usize, ty: Type) {
        self.declare(pc, slot, ty);
        let (set, ty) = (self.set(pc, slot), abstract_type(self.program, ty));
        let known = &mut self.facts[set].reference;
        if ty.is_reference() {
            *known = known.map_or(Some(ty), |known| known.join(ty));
        }
    }
}
