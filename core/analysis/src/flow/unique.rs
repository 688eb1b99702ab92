//! Unique references (Chin et al. §7): objects that nothing outside the frame can point at.
//!
//! An object is unique from its `new` until it is stored in the heap, passed on or disposed. Until
//! then all its aliases are known slots, so a write to it can change no other object's size.

use std::collections::{BTreeMap, BTreeSet};

use highwater_program::{Method, ObjectId, Op, Pc};

/// The slots that hold a unique object, each with the instruction that made it.
type Holders = BTreeMap<usize, Pc>;

/// More than this many holders are not followed, which keeps the work in step with the code.
const MOST_HOLDERS: usize = 32;

/// The instructions that use a unique object of the right type, and all slots that then hold it.
pub(crate) struct Unique(BTreeMap<Pc, Vec<usize>>);

impl Unique {
    pub(super) fn new(method: &Method) -> Self {
        let mut before: Vec<Option<Holders>> = vec![None; method.code.len()];
        before[0] = Some(Holders::new());
        let mut pending = BTreeSet::from([0]);
        while let Some(pc) = pending.pop_first() {
            let after = step(method, pc, before[pc].clone().unwrap_or_default());
            for next in method.successors(pc) {
                let met = before[next].as_ref().map_or(after.clone(), |old| meet(old, &after));
                if before[next].as_ref() != Some(&met) {
                    before[next] = Some(met);
                    pending.insert(next);
                }
            }
        }
        let uses = before.iter().enumerate().filter_map(|(pc, holders)| {
            Some((pc, aliases_of_operand(method, pc, holders.as_ref()?)?))
        });
        Self(uses.collect())
    }

    /// The slots that hold the object of a `getfield`, `putfield` or `dispose`, if it is unique.
    pub(crate) fn aliases(&self, pc: Pc) -> Option<&[usize]> {
        self.0.get(&pc).map(Vec::as_slice)
    }
}

/// The first slot that the instruction pops, or pushes into.
fn first_operand(method: &Method, pc: Pc) -> Option<usize> {
    Some(method.frame(pc)?.height() - method.effect(pc)?.pops + 1)
}

fn slots_of(holders: &Holders, site: Pc) -> Vec<usize> {
    holders.iter().filter(|(_, made)| **made == site).map(|(slot, _)| *slot).collect()
}

fn aliases_of_operand(method: &Method, pc: Pc, holders: &Holders) -> Option<Vec<usize>> {
    let wanted: ObjectId = match method.code[pc].op {
        Op::GetField(ty, _) | Op::PutField(ty, _) | Op::Dispose(ty) => ty,
        _ => return None,
    };
    let first = first_operand(method, pc)?;
    let site = *holders.get(&first)?;
    let is_typed = matches!(method.code[site].op, Op::New(ty) | Op::NewArray(ty) if ty == wanted);
    // Storing an object in itself makes a cycle.
    (is_typed && holders.get(&(first + 1)) != Some(&site)).then(|| slots_of(holders, site))
}

fn step(method: &Method, pc: Pc, mut holders: Holders) -> Holders {
    let Some(first) = first_operand(method, pc) else { return holders };
    let popped = holders.split_off(&first);
    let operand = popped.get(&first).copied();
    let mut release = |site: &Pc| holders.retain(|_, made| made != site);
    match method.code[pc].op {
        Op::New(_) | Op::NewArray(_) => {
            release(&pc);
            holders.insert(first, pc);
        }
        Op::Load(_, slot) => holders.extend(holders.get(&slot).map(|&site| (first, site))),
        Op::Store(ty, slot) => {
            (slot..slot + ty.words()).for_each(|word| _ = holders.remove(&word));
            holders.extend(operand.map(|site| (slot, site)));
        }
        Op::Dup(_) => holders.extend(operand.iter().flat_map(|&s| [(first, s), (first + 1, s)])),
        Op::Pop(_)
        | Op::IsNull
        | Op::Compare { .. }
        | Op::GetField(..)
        | Op::ArrayLength
        | Op::ArrayLoad(_) => {}
        Op::PutField(..) | Op::ArrayStore(_) => {
            popped.range(first + 1..).for_each(|(_, site)| release(site));
        }
        _ => popped.values().for_each(release),
    }
    if holders.len() > MOST_HOLDERS { Holders::new() } else { holders }
}

/// An object stays unique only if both paths hold it in the same slots.
fn meet(one: &Holders, other: &Holders) -> Holders {
    let mut met = one.clone();
    met.retain(|_, site| slots_of(one, *site) == slots_of(other, *site));
    met
}
