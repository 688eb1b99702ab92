//! The first stage: the call graph, its recursive groups, and what each method may come to do.

use std::collections::BTreeSet;
use std::rc::Rc;

use highwater_program::{Arithmetic, Constant, Method, MethodId, ObjectId, Op, Pc, Program};
use highwater_recurrence::components;

use crate::flow::Flow;
use crate::resource::{Counter, change};

pub(crate) struct Calls {
    /// For each method, its strongly connected component. Callees have the lower numbers.
    group: Vec<usize>,
    /// For each component.
    effects: Vec<Rc<Effects>>,
}

/// What some code may do, itself or through its calls.
#[derive(Clone, Debug, Default)]
pub(crate) struct Effects {
    /// Each as [`change`] gives it.
    changes: BTreeSet<(ObjectId, i64)>,
    /// The types of shared objects that it writes a field of, where a size depends on that field.
    pub(crate) mutates: BTreeSet<ObjectId>,
    /// Whether it may divide by zero, or call a method that has a `requires`.
    pub(crate) is_hazardous: bool,
    /// Whether any of its instructions [`is_access`].
    pub(crate) has_accesses: bool,
}

impl Effects {
    pub(crate) fn moves(&self, counter: Counter) -> bool {
        self.changes.iter().any(|&change| counter.counts(change))
    }

    pub(crate) fn raises(&self, counter: Counter) -> bool {
        self.moves(Counter { disposals: false, ..counter })
    }

    fn include(&mut self, other: &Self) {
        self.changes.extend(&other.changes);
        self.mutates.extend(&other.mutates);
        self.is_hazardous |= other.is_hazardous;
        self.has_accesses |= other.has_accesses;
    }
}

impl Calls {
    pub(crate) fn new(program: &Program, flows: &[Flow]) -> Self {
        let methods: Vec<&Method> = program.methods().map(|(_, method)| method).collect();
        let edges = methods.iter().zip(flows).enumerate().flat_map(|(caller, (method, flow))| {
            let callees = flow.sequence.iter().filter_map(|&pc| method.code[pc].op.callee());
            callees.map(move |callee| (caller, callee.index()))
        });
        let groups = components(methods.len(), edges);
        let mut calls = Self { group: vec![0; methods.len()], effects: Vec::new() };
        for (index, members) in groups.iter().enumerate() {
            members.iter().for_each(|&member| calls.group[member] = index);
            calls.effects.push(Rc::default());
            let mut all = Effects::default();
            for &member in members {
                let (method, flow) = (methods[member], &flows[member]);
                all.include(&calls.effects_of(program, method, flow, &flow.sequence));
            }
            calls.effects[index] = Rc::new(all);
        }
        calls
    }

    pub(crate) fn are_grouped(&self, one: MethodId, other: MethodId) -> bool {
        self.group[one.index()] == self.group[other.index()]
    }

    pub(crate) fn effects(&self, method: MethodId) -> &Effects {
        &self.effects[self.group[method.index()]]
    }

    /// The effects of some of a method's instructions.
    pub(crate) fn effects_of<'a>(
        &self,
        program: &Program,
        method: &Method,
        flow: &Flow,
        instructions: impl IntoIterator<Item = &'a Pc>,
    ) -> Effects {
        let mut effects = Effects::default();
        for &pc in instructions {
            let op = &method.code[pc].op;
            effects.changes.extend(change(op));
            effects.has_accesses |= is_access(op);
            effects.is_hazardous |= may_divide_by_zero(method, flow, pc);
            effects
                .mutates
                .extend(resized(program, op).filter(|_| flow.unique.aliases(pc).is_none()));
            if let Some(callee) = op.callee() {
                effects.include(self.effects(callee));
                effects.is_hazardous |= program[callee].requires.is_some();
            }
        }
        effects
    }
}

/// The type that the instruction writes to, if one of its sizes depends on the field.
pub(crate) fn resized(program: &Program, op: &Op) -> Option<ObjectId> {
    let Op::PutField(ty, field) = *op else { return None };
    program[ty].sizes.iter().any(|size| size.definition.mentions(field)).then_some(ty)
}

/// Whether the instruction ends the run on a bad index, or on reading a field of null.
pub(crate) fn is_access(op: &Op) -> bool {
    matches!(op, Op::ArrayLoad(_) | Op::ArrayStore(_) | Op::GetField(..))
}

/// Whether this divides integers, by anything but a constant other than 0.
pub(crate) fn may_divide_by_zero(method: &Method, flow: &Flow, pc: Pc) -> bool {
    let is_nonzero = |&before: &Pc| matches!(&method.code[before].op, Op::Const(_, Constant::Integer(k)) if k.bits() > 0);
    matches!(method.code[pc].op, Op::Arithmetic(Arithmetic::Div | Arithmetic::Rem, ty) if ty.is_integer())
        && !flow.predecessors[pc].iter().all(is_nonzero)
}
