//! Sharing: whose sizes can a write to a field change?
//!
//! | The object written to is | So the write changes the sizes of |
//! |---|---|
//! | [unique](unique) | That object alone |
//! | *fresh*: made since the method began | No *old* object, and so nothing that a caller holds |
//! | anything else | Any object |
//!
//! A write that closes a cycle needs no rule of its own, as a size that may change is forgotten.

mod ages;
mod unique;

use std::collections::BTreeMap;

use highwater_program::{Method, MethodId, ObjectId, Op, Pc, Program, Source, Type};

use crate::sizes::Sizes;
use ages::Slots;

#[derive(Default)]
pub(crate) struct Sharing {
    /// The instructions that use a unique object, and all the slots that then hold it.
    unique: BTreeMap<Pc, Vec<usize>>,
    /// The instructions that may change a size, with the type that they write to.
    writes: BTreeMap<Pc, ObjectId>,
    /// Before each instruction, the slots that hold fresh objects, and those that hold old ones.
    /// They are empty unless they would be of use.
    fresh: Vec<Slots>,
    old: Vec<Slots>,
    /// What a caller may rely on, if the method is a constructor.
    pub(crate) constructor: Option<Constructor>,
}

#[derive(Clone, Copy)]
pub(crate) struct Constructor {
    /// Whether it may change the size of `this`. Its postcondition then has that as the result.
    pub(crate) fills: bool,
    /// Whether `this` is still unique when it returns.
    pub(crate) keeps: bool,
}

/// Java's `<init>`. It is analysed with `this` unique, and each call must see to that.
pub(crate) fn is_constructor(method: &Method) -> bool {
    method.source != Source::Missing && is_init(method)
}

/// A missing constructor that is `pure` still writes to its own object. Any other may write to all.
pub(crate) fn is_pure_constructor(method: &Method) -> bool {
    method.contract.as_ref().is_some_and(|it| it.is_pure) && is_init(method)
}

fn is_init(method: &Method) -> bool {
    method.has_receiver && method.name.contains(".<init>")
}

impl Sharing {
    /// `done` has the methods that have been looked at before, which callees mostly have.
    /// `mutates` says of a callee whether it may write to an object that it did not make.
    pub(crate) fn new<'a>(
        program: &Program,
        sizes: &Sizes,
        method: &Method,
        done: &dyn Fn(MethodId) -> Option<&'a Self>,
        mutates: &dyn Fn(MethodId) -> bool,
    ) -> Self {
        let constructor = |op: &Op| {
            let constructs = |it: &Method| is_constructor(it) || is_pure_constructor(it);
            let callee = op.callee().filter(|&callee| constructs(&program[callee]))?;
            let unknown = Constructor { fills: true, keeps: false };
            Some(done(callee).and_then(|sharing| sharing.constructor).unwrap_or(unknown))
        };
        let writes = method.code.iter().enumerate().filter_map(|(pc, instruction)| {
            let stored = method.frame(pc)?.top().map(|top| top.1);
            let ty = match instruction.op {
                // A path is only ever an upper limit, and null makes none longer.
                Op::PutField(..) if program.is_jvm() && stored == Some(Type::Null) => None,
                Op::PutField(ty, field) => sizes.is_measured(ty, field).then_some(ty),
                ref op => constructor(op).filter(|it| it.fills).map(|_| ObjectId::OBJECT),
            };
            Some((pc, ty?))
        });
        let mut sharing = Self { writes: writes.collect(), ..Self::default() };
        let is_constructor = is_constructor(method);
        if program.is_jvm() && sharing.writes.is_empty() && !is_constructor {
            return sharing;
        }
        let keeps = |op: &Op| constructor(op).map(|it| it.keeps);
        sharing.unique = unique::uses(program, method, is_constructor, &keeps);
        sharing.constructor = is_constructor.then(|| {
            let is_return = |pc: &Pc| returns(&method.code[*pc].op) && method.frame(*pc).is_some();
            let mut returns = (0..method.code.len()).filter(is_return);
            let keeps = returns.all(|pc| sharing.still_has_this(method, pc));
            Constructor { fills: !sharing.writes.is_empty(), keeps }
        });
        if sharing.writes.keys().any(|pc| !sharing.unique.contains_key(pc)) {
            let links = |op: &Op| {
                op.callee().is_some_and(mutates) || constructor(op).is_some_and(|it| it.fills)
            };
            sharing.fresh = ages::fresh(sizes, method, is_constructor, &links);
        }
        sharing
    }

    /// Finds the old objects, once it is known which instructions may write to one.
    pub(crate) fn find_old(
        &mut self,
        sizes: &Sizes,
        method: &Method,
        mutates: &dyn Fn(Pc) -> bool,
    ) {
        if !self.fresh.is_empty() {
            let taints = |pc: Pc| mutates(pc) || self.writes_old(method, pc).is_some();
            self.old = ages::old(sizes, method, self.constructor.is_some(), &taints);
        }
    }

    /// The slots that hold the object of a `getfield`, `putfield`, `dispose` or constructor call, if
    /// it is unique.
    pub(crate) fn aliases(&self, pc: Pc) -> Option<&[usize]> {
        self.unique.get(&pc).map(Vec::as_slice)
    }

    /// Whether at this `return` of a constructor, slot 1 has its object, and that is unique.
    pub(crate) fn still_has_this(&self, method: &Method, pc: Pc) -> bool {
        matches!(method.code[pc].op, Op::Return { .. })
            && self.aliases(pc).is_some_and(|slots| slots.contains(&1))
    }

    /// The type that the instruction writes to, if it may change a size.
    pub(crate) fn writes(&self, pc: Pc) -> Option<ObjectId> {
        self.writes.get(&pc).copied()
    }

    /// The same, unless the object is unique.
    pub(crate) fn writes_shared(&self, pc: Pc) -> Option<ObjectId> {
        self.writes(pc).filter(|_| self.aliases(pc).is_none())
    }

    /// The same, unless it is fresh.
    pub(crate) fn writes_old(&self, method: &Method, pc: Pc) -> Option<ObjectId> {
        let is_fresh = || first_operand(method, pc).is_some_and(|slot| has(&self.fresh, pc, slot));
        self.writes_shared(pc).filter(|_| !is_fresh())
    }

    /// Whether no write on the way to the instruction has changed the size of what a slot holds.
    pub(crate) fn is_old(&self, pc: Pc, slot: usize) -> bool {
        has(&self.old, pc, slot)
    }
}

fn has(slots: &[Slots], pc: Pc, slot: usize) -> bool {
    slots.get(pc).and_then(Option::as_ref).is_some_and(|slots| slots.contains(slot))
}

/// The first slot that the instruction pops, or pushes into.
pub(crate) fn first_operand(method: &Method, pc: Pc) -> Option<usize> {
    Some(method.frame(pc)?.height() - method.effect(pc)?.pops + 1)
}

/// The slots that the instruction fills with a value as it is, each with the slot that it is from.
pub(crate) fn copies(method: &Method, pc: Pc) -> Vec<(usize, usize)> {
    let (Some(first), Some(effect)) = (first_operand(method, pc), method.effect(pc)) else {
        return Vec::new();
    };
    match method.code[pc].op {
        Op::Load(_, slot) => vec![(first, slot)],
        Op::Store(_, slot) => vec![(slot, first)],
        Op::Dup(_) => vec![(first, first), (first + effect.pops, first)],
        Op::Cast(_) => vec![(first, first)],
        Op::Shuffle(shuffle) => {
            (first..).zip(shuffle.words().1.iter().map(|w| first + w)).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether the method's result is decided here.
pub(crate) fn returns(op: &Op) -> bool {
    matches!(op, Op::Return { .. } | Op::InvokeTail(_))
}

/// The locals that the instruction stores into.
pub(crate) fn stored(op: &Op) -> std::ops::Range<usize> {
    match *op {
        Op::Store(ty, slot) => slot..slot + ty.words(),
        Op::Increment(slot, _) => slot..slot + 1,
        _ => 0..0,
    }
}

/// Carries facts forward until they settle. `step` gives those after an instruction, and `caught`
/// those at a handler, from them. `meet` keeps what holds on both ways, and says if it lost any.
pub(crate) fn settle<T: Clone>(
    method: &Method,
    entry: T,
    step: &dyn Fn(Pc, T) -> T,
    caught: &dyn Fn(Pc, &T) -> T,
    meet: fn(&mut T, &T) -> bool,
) -> Vec<Option<T>> {
    let mut before = vec![None; method.code.len()];
    before[0] = Some(entry);
    let mut pending = std::collections::BTreeSet::from([0]);
    while let Some(pc) = pending.pop_first() {
        let Some(known) = before[pc].clone() else { continue };
        let after = step(pc, known);
        let handlers = method.handlers.iter().filter(|handler| handler.range.contains(&pc));
        let handlers = handlers.filter(|_| stored(&method.code[pc].op).is_empty());
        let ways = method.successors(pc).map(|next| (next, after.clone()));
        for (next, facts) in ways.chain(handlers.map(|it| (it.target, caught(pc, &after)))) {
            let has_changed = match &mut before[next] {
                Some(known) => meet(known, &facts),
                unknown => unknown.replace(facts).is_none(),
            };
            pending.extend(has_changed.then_some(next));
        }
    }
    before
}
