//! Fresh and old objects. Until something is written to an old one, none of them reaches a fresh one.

use fixedbitset::FixedBitSet;
use highwater_program::{Constant, Method, Op, Pc};

use super::{copies, first_operand, settle, stored};
use crate::sizes::Sizes;

/// The slots that have some property before an instruction, if it is reached. Null has each.
pub(super) type Slots = Option<FixedBitSet>;

/// No value has this slot. It stands for all that fresh objects hold in fields that sizes depend on.
const HELD: usize = 0;

/// Objects that this call of the method has made, or is constructing. `links` says whether a call
/// may write to such a field of one.
pub(super) fn fresh(
    sizes: &Sizes,
    method: &Method,
    is_constructor: bool,
    links: &dyn Fn(&Op) -> bool,
) -> Vec<Slots> {
    let step = |op: &Op, first: usize, before: &FixedBitSet, after: &mut FixedBitSet| match *op {
        Op::New(_) => after.insert(first),
        Op::GetField(ty, field) if sizes.is_measured(ty, field) => {
            after.set(first, before[first] && before[HELD]);
        }
        Op::PutField(ty, field) if sizes.is_measured(ty, field) => {
            after.set(HELD, before[HELD] && before[first + 1]);
        }
        _ => after.set(HELD, before[HELD] && !links(op)),
    };
    follow(method, if is_constructor { 1..2 } else { HELD..HELD + 1 }, &step, &|_| false)
}

/// The arguments, and what they reach by fields that sizes depend on.
pub(super) fn old(
    sizes: &Sizes,
    method: &Method,
    is_constructor: bool,
    taints: &dyn Fn(Pc) -> bool,
) -> Vec<Slots> {
    let step = |op: &Op, first: usize, before: &FixedBitSet, after: &mut FixedBitSet| {
        if matches!(*op, Op::GetField(ty, field) if sizes.is_measured(ty, field)) {
            after.set(first, before[first]);
        }
    };
    let arguments = 1 + usize::from(is_constructor)..1 + method.parameter_words();
    follow(method, arguments, &step, taints)
}

/// Adds what an instruction gives, from its first operand's slot and the slots before it.
type Rule<'a> = &'a dyn Fn(&Op, usize, &FixedBitSet, &mut FixedBitSet);

fn follow(
    method: &Method,
    entry: std::ops::Range<usize>,
    rule: Rule,
    clears: &dyn Fn(Pc) -> bool,
) -> Vec<Slots> {
    let mut start = FixedBitSet::with_capacity(method.frame_bound() + 2);
    start.insert_range(entry);
    let step = |pc: Pc, before: FixedBitSet| {
        let (op, mut after) = (&method.code[pc].op, before.clone());
        let Some(first) = first_operand(method, pc).filter(|_| !clears(pc)) else {
            after.clear();
            return after;
        };
        after.remove_range(first..);
        after.remove_range(stored(op));
        after.set(first, matches!(op, Op::Const(_, Constant::Null)));
        rule(op, first, &before, &mut after);
        copies(method, pc).into_iter().for_each(|(to, from)| after.set(to, before[from]));
        after
    };
    let caught = |_, after: &FixedBitSet| {
        let mut locals = after.clone();
        locals.remove_range(method.locals + 1..);
        locals
    };
    settle(method, start, &step, &caught, |known, other| {
        let has_more = !known.is_subset(other);
        known.intersect_with(other);
        has_more
    })
}
