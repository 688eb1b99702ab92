//! Fresh and old objects. Until something is written to an old one, none of them reaches a fresh one.

use fixedbitset::FixedBitSet;
use highwater_program::{Constant, Method, Op, Pc};

use super::{copies, first_operand, settle, stored};
use crate::sizes::Sizes;

/// The slots that have some property before an instruction, if it is reached. Null has each.
pub(super) type Slots = Option<FixedBitSet>;

/// Objects that this call of the method has made, or is constructing.
pub(super) fn fresh(method: &Method, is_constructor: bool) -> Vec<Slots> {
    let is_new = |op: &Op, _| matches!(op, Op::New(_));
    follow(method, 1..1 + usize::from(is_constructor), &is_new, &|_| false)
}

/// The arguments, and what they reach by fields that sizes depend on.
pub(super) fn old(
    sizes: &Sizes,
    method: &Method,
    is_constructor: bool,
    taints: &dyn Fn(Pc) -> bool,
) -> Vec<Slots> {
    let is_part = |op: &Op, of_old: bool| {
        of_old && matches!(*op, Op::GetField(ty, field) if sizes.is_measured(ty, field))
    };
    let arguments = 1 + usize::from(is_constructor)..1 + method.parameter_words();
    follow(method, arguments, &is_part, taints)
}

/// `gives` says whether an instruction's result has the property, given whether its operand has.
fn follow(
    method: &Method,
    entry: std::ops::Range<usize>,
    gives: &dyn Fn(&Op, bool) -> bool,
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
        after.set(first, matches!(op, Op::Const(_, Constant::Null)) || gives(op, before[first]));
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
