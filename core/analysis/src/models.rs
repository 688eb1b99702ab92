//! Cost models (Albert et al., Cost Analysis §6.2 and Heap Space §3): what each instruction costs.

use highwater_program::{Loop, Method, MethodId, ObjectId, Op, Pc, Source};

use crate::facts::Facts;
use crate::meter::{Counter, Meter};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Model {
    /// 1 for each instruction.
    Steps,
    /// The program's weight for each.
    Weighted,
    /// 1 for each call of this method.
    Calls(MethodId),
    /// 1 for each iteration of this loop of this method.
    Iterations(MethodId, usize),
    /// The bytes that it allocates, or its objects of a type.
    Allocated(Option<ObjectId>),
    /// The same bytes, with just the padding that the method's own arrays have. A caller could not
    /// sum that over lengths which vary, so callees count the most padding.
    Padded,
    /// Those that may escape from this method: the paper's `ngc`.
    Escaping(Option<ObjectId>, MethodId),
    /// Those that a method allocates and that escape from its callees, with a running callee's on top.
    Scoped(Option<ObjectId>),
    /// Nothing but a running callee's frames, on top of the method's own.
    Frames(Meter),
}

impl Model {
    pub(crate) fn meter(self) -> Meter {
        match self {
            Self::Steps | Self::Weighted => Meter::Steps,
            Self::Calls(_) => Meter::Calls,
            Self::Iterations(..) => Meter::Iterations,
            Self::Allocated(of) | Self::Escaping(of, _) | Self::Scoped(of) => {
                Meter::Heap(Counter { of, disposals: false })
            }
            Self::Padded => Self::Allocated(None).meter(),
            Self::Frames(meter) => meter,
        }
    }

    /// Whether a callee gives back some of its cost on return, so that the bound is on a peak.
    pub(crate) fn has_peaks(self) -> bool {
        matches!(self, Self::Scoped(_) | Self::Frames(_))
    }

    pub(crate) fn has_lower_bound(self) -> bool {
        matches!(self, Self::Steps | Self::Weighted | Self::Calls(_) | Self::Iterations(..))
    }

    /// The loop that it counts, if that is in this method.
    pub(crate) fn counted_loop(self, facts: &Facts, id: MethodId) -> Option<Loop> {
        match self {
            Self::Iterations(owner, at) if owner == id => Some(facts.program[id].loops()[at]),
            _ => None,
        }
    }

    /// `T_b` for an instruction, but for what it allocates or calls.
    pub(crate) fn weight(self, facts: &Facts, id: MethodId, pc: Pc) -> u64 {
        let method = &facts.program[id];
        match self {
            Self::Steps => (!method.code[pc].op.is_free() && !method.is_stand_in()).into(),
            Self::Weighted => facts.program.weight(method, pc),
            _ => self.counted_loop(facts, id).is_some_and(|it| it.begins_at(pc)).into(),
        }
    }

    /// What it counts of the instruction's allocations, if anything.
    pub(crate) fn counter(self, facts: &Facts, id: MethodId, pc: Pc) -> Option<Counter> {
        let op = &facts.program[id].code[pc].op;
        let counter = self.meter().counter()?;
        let escapes = |from: MethodId| facts.escapes.of(from).contains(&(id, pc));
        let allocates = *op == Op::Missing || counter.moved_by(facts.program, op).is_some();
        (allocates && !matches!(self, Self::Escaping(_, root) if !escapes(root))).then_some(counter)
    }

    /// The model for what a finished call adds, unless that is nothing.
    pub(crate) fn kept(self, facts: &Facts, callee: MethodId) -> Option<Self> {
        let allocates = |counter| facts.calls.effects(callee).raises(counter);
        match self {
            Self::Steps | Self::Weighted => Some(self),
            Self::Calls(counted) => {
                facts.calls.may_call(facts.program, callee, counted).then_some(self)
            }
            Self::Iterations(owner, _) => (callee == owner
                || facts.calls.may_call(facts.program, callee, owner))
            .then_some(self),
            Self::Frames(_) => None,
            _ if !self.meter().counter().is_some_and(allocates) => None,
            Self::Allocated(_) => Some(self),
            Self::Padded => Some(Self::Allocated(None)),
            Self::Scoped(of) => Self::Escaping(of, callee).kept(facts, callee),
            Self::Escaping(of, root) => {
                let (inner, outer) = (facts.escapes.of(callee), facts.escapes.of(root));
                let root = if inner.is_subset(&outer) { callee } else { root };
                (!inner.is_disjoint(&outer)).then_some(Self::Escaping(of, root))
            }
        }
    }

    /// The model for the peak of a running call, unless that is no more than it keeps.
    pub(crate) fn running(self, facts: &Facts, callee: MethodId) -> Option<Self> {
        let allocates = |counter| facts.calls.effects(callee).raises(counter);
        (self.has_peaks() && self.meter().counter().is_none_or(allocates)).then_some(self)
    }
}

/// Whether this is our model of a JDK method, which may run more instructions than the real one.
/// One that only returns, as `Object.<init>` does, is the same in every JDK.
pub(crate) fn is_padded(method: &Method) -> bool {
    method.source == Source::BuiltIn
        && !method.is_stand_in()
        && !matches!(method.code[0].op, Op::Return { .. })
}
