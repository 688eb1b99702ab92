//! Unique references (Chin et al. §7): objects that nothing outside the frame can point at.
//!
//! An object is unique from its `new` until it is stored in the heap, passed on or disposed. Until
//! then all its aliases are known slots, so a write to it can change no other object's size.

use std::collections::BTreeMap;

use highwater_program::{Method, Op, Pc, Program};

use super::{copies, first_operand, settle, stored};

/// The slots that hold a unique object, each with the instruction that made it.
type Holders = BTreeMap<usize, Pc>;

/// Says of a call of a constructor whether that leaves its object unique.
type Keeps<'a> = &'a dyn Fn(&Op) -> Option<bool>;

/// Stands for the `new` that made a constructor's own object.
const CALLER: Pc = Pc::MAX;

/// More than this many holders are not followed, which keeps the work in step with the code.
const MOST_HOLDERS: usize = 32;

/// The instructions that use a unique object of the right type, and all slots that then hold it. A
/// constructor's `return` uses its own object.
pub(super) fn uses(
    program: &Program,
    method: &Method,
    is_constructor: bool,
    keeps: Keeps,
) -> BTreeMap<Pc, Vec<usize>> {
    let entry = Holders::from_iter(is_constructor.then_some((1, CALLER)));
    let caught = |pc: Pc, after: &Holders| {
        let mut locals = after.clone();
        // A constructor that throws may have let its object go first.
        locals.retain(|&slot, _| slot <= method.locals && keeps(&method.code[pc].op).is_none());
        locals
    };
    let before = settle(method, entry, &|pc, known| step(method, pc, known, keeps), &caught, meet);
    let uses = before.iter().enumerate().filter_map(|(pc, holders)| {
        let holders = holders.as_ref()?;
        Some((pc, slots_of(holders, used(program, method, pc, holders, keeps)?)))
    });
    uses.collect()
}

fn slots_of(holders: &Holders, site: Pc) -> Vec<usize> {
    holders.iter().filter(|(_, made)| **made == site).map(|(slot, _)| *slot).collect()
}

fn used(program: &Program, method: &Method, pc: Pc, holders: &Holders, keeps: Keeps) -> Option<Pc> {
    let wanted = match method.code[pc].op {
        Op::GetField(ty, _) | Op::PutField(ty, _) | Op::Dispose(ty) => Some(ty),
        Op::Return { .. } => return holders.values().copied().find(|&site| site == CALLER),
        ref op => keeps(op).map(|_| None)?,
    };
    let first = first_operand(method, pc)?;
    let site = *holders.get(&first)?;
    let is_typed = program.is_jvm()
        || matches!(method.code[site].op, Op::New(ty) | Op::NewArray(ty) if Some(ty) == wanted);
    // Storing an object in itself makes a cycle.
    (is_typed && holders.range(first + 1..).all(|(_, other)| *other != site)).then_some(site)
}

fn step(method: &Method, pc: Pc, before: Holders, keeps: Keeps) -> Holders {
    let Some(first) = first_operand(method, pc) else { return before };
    let (op, mut holders) = (&method.code[pc].op, before.clone());
    let popped = holders.split_off(&first);
    stored(op).for_each(|slot| _ = holders.remove(&slot));
    let copies = copies(method, pc);
    holders.extend(copies.iter().filter_map(|(to, from)| Some((*to, *before.get(from)?))));
    let mut release = |site: &Pc| holders.retain(|_, made| made != site);
    match op {
        _ if !copies.is_empty() => {}
        Op::New(_) | Op::NewArray(_) => {
            release(&pc);
            holders.insert(first, pc);
        }
        Op::Pop(_)
        | Op::Shuffle(_)
        | Op::IsNull
        | Op::Compare { .. }
        | Op::Test { .. }
        | Op::InstanceOf(_)
        | Op::GetField(..)
        | Op::ArrayLength
        | Op::ArrayLoad(_) => {}
        _ if matches!(op, Op::PutField(..) | Op::ArrayStore(_)) || keeps(op) == Some(true) => {
            popped.range(first + 1..).for_each(|(_, site)| release(site));
        }
        _ => popped.values().for_each(release),
    }
    if holders.len() > MOST_HOLDERS { Holders::new() } else { holders }
}

/// An object stays unique only if both paths hold it in the same slots.
fn meet(known: &mut Holders, other: &Holders) -> bool {
    let before = known.clone();
    known.retain(|_, site| slots_of(&before, *site) == slots_of(other, *site));
    known.len() < before.len()
}
