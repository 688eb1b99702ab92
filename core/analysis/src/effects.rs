//! What some code may do, itself or through its calls.

use std::collections::BTreeSet;

use bitflags::bitflags;
use highwater_program::{
    Arithmetic, Bits, Constant, Fields, Method, ObjectId, Op, Pc, Program, Raise, Source, Type,
};

use crate::meter::{Counter, Meter, changes};

#[derive(Clone, Debug, Default)]
pub(crate) struct Effects {
    /// Each as [`changes`] gives it.
    changes: BTreeSet<(ObjectId, i64)>,
    /// The types of shared objects that it writes a field of, where a size depends on that field.
    pub(crate) mutates: BTreeSet<ObjectId>,
    pub(crate) may: May,
}

bitflags! {
    #[derive(Clone, Copy, Debug, Default)]
    pub(crate) struct May: u32 {
        /// Divide by zero, or call a method that has a `requires`.
        const FAULT = 1;
        /// Run an instruction that [`is_access`].
        const ACCESS = 1 << 1;
        /// Allocate, in missing code that has a contract for its bytes.
        const ALLOCATE_BY_CONTRACT = 1 << 2;

        // Reach missing code of which this is not known.
        const LACK_STACK = 1 << 3;
        const LACK_DEPTH = 1 << 4;
        const LACK_BYTES = 1 << 5;
        const LACK_OBJECTS = 1 << 6;
        const LACK_STEPS = 1 << 7;

        // What a bound on JVM code must take for granted.
        const WRAP = 1 << 8;
        const RAISE = 1 << 9;
        const INITIALISE = 1 << 10;
        const DISPATCH = 1 << 11;
        const USE_BUILT_IN = 1 << 12;
        const USE_CONTRACT = 1 << 13;
        /// Reach missing code that has no contract at all.
        const REACH_MISSING = 1 << 14;

        /// Halve or double a number, so that a logarithm may be a bound.
        const SCALE = 1 << 15;
        /// Reach missing code that may call any method.
        const LACK_CALLS = 1 << 16;
        /// Reach missing code that may make objects of no bytes, which even `heap 0` allows.
        const LACK_EMPTY_OBJECTS = 1 << 17;
        /// Reuse a frame for a call.
        const TAIL_CALL = 1 << 18;
        /// Make or use an object that may have private fields which javap left out.
        const PRESUME_FIELDS = 1 << 20;
        /// Reach a contract that has a `requires`. Where that is broken, even a 0 in it is void.
        const VOID_CONTRACT = 1 << 21;
    }
}

impl Effects {
    pub(crate) fn moves(&self, counter: Counter) -> bool {
        self.changes.iter().any(|&change| counter.counts(change))
            || counter.of.is_none() && self.may.contains(May::ALLOCATE_BY_CONTRACT)
            || self.may.contains(May::VOID_CONTRACT)
    }

    /// The types of the objects that its code makes.
    pub(crate) fn made(&self) -> impl Iterator<Item = ObjectId> {
        self.changes.iter().filter(|change| change.1 > 0).map(|change| change.0)
    }

    pub(crate) fn raises(&self, counter: Counter) -> bool {
        self.moves(Counter { disposals: false, ..counter })
    }

    /// Whether it may reach missing code whose use of this is unknown.
    pub(crate) fn lacks(&self, program: &Program, meter: Meter) -> bool {
        self.may.contains(match meter {
            Meter::Stack => May::LACK_STACK,
            Meter::Depth => May::LACK_DEPTH,
            Meter::Steps => May::LACK_STEPS,
            Meter::Calls => May::LACK_CALLS,
            Meter::Heap(Counter { of: None, .. }) => May::LACK_BYTES,
            Meter::Heap(Counter { of: Some(ty), .. }) if program.bytes_of(ty, 0) == 0 => {
                May::LACK_EMPTY_OBJECTS
            }
            Meter::Heap(_) => May::LACK_OBJECTS,
            // What missing code calls back is a run of its own.
            Meter::Iterations | Meter::Recursion => return false,
        })
    }

    pub(crate) fn include(&mut self, other: &Self) {
        self.changes.extend(&other.changes);
        self.mutates.extend(&other.mutates);
        self.may |= other.may;
    }

    /// Adds what an instruction does without its callee.
    pub(crate) fn add(&mut self, program: &Program, method: &Method, pc: Pc) {
        let op = &method.code[pc].op;
        self.changes.extend(changes(program, op));
        let has_requires = op.callee().is_some_and(|callee| program[callee].requires.is_some());
        self.note(May::FAULT, has_requires || may_divide_by_zero(method, pc));
        self.note(May::ACCESS, is_access(op));
        self.note(May::TAIL_CALL, matches!(op, Op::InvokeTail(_)) && !method.is_stand_in());
        self.note(May::SCALE, scales(method, pc));
        if let Op::Missing = op {
            self.add_missing(method);
        } else if program.is_jvm() {
            self.add_assumptions(program, method, pc);
        }
    }

    fn add_missing(&mut self, method: &Method) {
        let contract = method.contract.as_deref().cloned().unwrap_or_default();
        let allocates = !contract.heap.as_ref().is_some_and(crate::contracts::is_zero);
        let is_built_in = method.contract.is_some() && contract.span.is_none();
        // The cache of a box's small values is a class of its own.
        let is_cache = !method.has_receiver && method.result.is_some_and(Type::is_reference);
        self.note(May::INITIALISE, !is_built_in || is_cache);
        self.note(May::LACK_STACK, contract.stack.is_none());
        self.note(May::LACK_DEPTH, contract.depth.is_none());
        self.note(May::LACK_CALLS, method.may_call_back());
        self.note(May::LACK_STEPS, contract.steps.is_none());
        self.note(May::LACK_BYTES, contract.heap.is_none());
        self.note(May::LACK_OBJECTS, allocates);
        self.note(May::LACK_EMPTY_OBJECTS, allocates || !is_built_in);
        self.note(May::ALLOCATE_BY_CONTRACT, allocates && contract.heap.is_some());
        self.note(May::USE_CONTRACT, contract.span.is_some());
        self.note(May::VOID_CONTRACT, contract.span.is_some() && method.requires.is_some());
        self.note(May::USE_BUILT_IN, is_built_in);
        self.note(May::REACH_MISSING, method.contract.is_none());
        self.mutates.extend((!contract.is_pure).then_some(ObjectId::OBJECT));
    }

    fn add_assumptions(&mut self, program: &Program, method: &Method, pc: Pc) {
        let instruction = &method.code[pc];
        let used = match instruction.op {
            Op::New(class) | Op::GetStatic(class, _) | Op::PutStatic(class, _) => Some(class),
            ref op => op.callee().and_then(|callee| program[callee].class),
        };
        // The built-in classes leave out their static fields, and the initialisers of those.
        let is_presumed = matches!(instruction.op, Op::GetStatic(class, at) | Op::PutStatic(class, at)
            if program[class].statics()[at].is_presumed);
        self.note(May::WRAP, may_wrap(&instruction.op));
        self.note(May::RAISE, !method.handlers.is_empty() || may_raise(program, method, pc));
        self.note(
            May::INITIALISE,
            is_presumed || used.is_some_and(|it| program.may_initialise(it)),
        );
        self.note(May::DISPATCH, asks_for_class(program, method, pc));
        self.note(May::PRESUME_FIELDS, presumes_fields(program, method, &instruction.op));
        self.note(May::USE_BUILT_IN, method.source == Source::BuiltIn);
    }

    fn note(&mut self, may: May, holds: bool) {
        if holds {
            self.may |= may;
        }
    }
}

/// Whether what happens here depends on which classes a reference may have.
fn asks_for_class(program: &Program, method: &Method, pc: Pc) -> bool {
    let is_written =
        |id: ObjectId| program[id].class.as_ref().is_some_and(|it| it.source == Source::Written);
    match (&method.code[pc].op, method.code[pc].listed.map(|it| it.mnemonic)) {
        (&(Op::InstanceOf(ty) | Op::Cast(ty)), _) => program[ty].class.is_some(),
        (_, Some("invokevirtual" | "invokeinterface")) => true,
        _ => method.handlers.iter().any(|it| it.range.contains(&pc) && is_written(it.class)),
    }
}

/// A field that seems inherited may be hidden by a private one of the method's own class.
fn presumes_fields(program: &Program, method: &Method, op: &Op) -> bool {
    let is_doubtful =
        |id: ObjectId| program[id].class.as_ref().is_some_and(|class| class.fields != Fields::All);
    match (op, method.class) {
        (&Op::New(class), _) => is_doubtful(class),
        (&(Op::GetField(owner, _) | Op::PutField(owner, _)), Some(own)) => {
            owner != own && is_doubtful(own) && program.is_instance(own, owner) == Some(true)
        }
        _ => false,
    }
}

fn scales(method: &Method, pc: Pc) -> bool {
    let before = |by: usize| pc.checked_sub(by).map(|pc| &method.code[pc].op);
    match method.code[pc].op {
        Op::Arithmetic(Arithmetic::Mul | Arithmetic::Div, ty) => ty.is_integer(),
        Op::Arithmetic(Arithmetic::Add, ty) => {
            ty.is_integer() && matches!(before(1), Some(Op::Load(..))) && before(1) == before(2)
        }
        Op::Bits(Bits::ShiftLeft | Bits::ShiftRight | Bits::ShiftRightUnsigned, _) => true,
        _ => false,
    }
}

/// Whether the VM itself may raise an exception here.
pub(crate) fn may_raise(program: &Program, method: &Method, pc: Pc) -> bool {
    match method.code[pc].op {
        Op::Arithmetic(..) => may_divide_by_zero(method, pc),
        _ => program.raises(method, pc).iter().any(|&it| it != Raise::Thrown),
    }
}

/// Whether the instruction ends the run on a bad index, or on reading a field of null.
pub(crate) fn is_access(op: &Op) -> bool {
    matches!(op, Op::ArrayLoad(_) | Op::ArrayStore(_) | Op::GetField(..))
}

/// Whether this divides integers, by anything but a constant other than 0.
pub(crate) fn may_divide_by_zero(method: &Method, pc: Pc) -> bool {
    let is_nonzero = |before: Pc| matches!(&method.code[before].op, Op::Const(_, Constant::Integer(k)) if k.bits() > 0);
    matches!(method.code[pc].op, Op::Arithmetic(Arithmetic::Div | Arithmetic::Rem, ty) if ty.is_integer())
        && (!pc.checked_sub(1).is_some_and(is_nonzero) || may_be_jumped_to(method, pc))
}

/// In abstract bytecode a join follows the end of a block, and never a constant.
fn may_be_jumped_to(method: &Method, pc: Pc) -> bool {
    const MOST_SEARCHED: usize = 2000;
    let jumps = |from: Pc| from + 1 != pc && method.successors(from).any(|next| next == pc);
    method.code[pc].listed.is_some()
        && (method.code.len() > MOST_SEARCHED || (0..method.code.len()).any(jumps))
}

pub(crate) fn is_exception(program: &Program, class: ObjectId) -> bool {
    program.is_jvm() && program.is_instance(class, program.raised(Raise::Thrown)) == Some(true)
}

/// Whether the class overrides `finalize`, so that the JVM keeps a record of each of its objects.
pub(crate) fn has_finaliser(program: &Program, class: ObjectId) -> bool {
    let ancestors = std::iter::successors(Some(class), |&id| program[id].class.as_ref()?.parent);
    let names =
        ancestors.flat_map(|id| ["", "()V"].map(|it| format!("{}.finalize{it}", program[id].name)));
    let mut methods = names.filter_map(|name| program.method_named(&name));
    methods.any(|id| program[id].is_written() && program[id].parameters.len() == 1)
}

/// Whether an instruction of JVM code may have a result that does not fit its type.
pub(crate) fn may_wrap(op: &Op) -> bool {
    match *op {
        Op::Arithmetic(Arithmetic::Rem, _) => false,
        Op::Arithmetic(_, ty) | Op::Negate(ty) => ty.is_integer(),
        Op::Increment(..) | Op::Bits(Bits::ShiftLeft, _) => true,
        _ => false,
    }
}
