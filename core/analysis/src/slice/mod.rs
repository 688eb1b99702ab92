//! Slicing: which values and branches can affect the answer to a question?
//!
//! Thirty `if`s in a row have 2³⁰ paths, but few of them decide a call's arguments. **A slice only
//! says what may be forgotten.** A forgotten value is unknown and a forgotten branch goes both
//! ways, so a slice that is too small costs precision and never soundness.

mod calls;
mod cells;
mod charged;

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use highwater_program::{Catch, Method, ObjectId, Op, Pc, Program, Raise, Type, Word};

use crate::cells::Table;
use crate::effects::is_access;
use crate::facts::Facts;
use crate::flow::Flow;
use crate::question::{Goal, Hazard, Outputs, Question};
use crate::sharing::{Sharing, copies, returns, stored};
pub(crate) use charged::{is_charged, may_fault};

/// The heap counter is followed like a local, in the slot that no program uses.
pub(crate) const COUNTER: usize = 0;

#[derive(Clone)]
pub(crate) struct Slice {
    /// Before each instruction, the slots whose values matter.
    pub(crate) live: Vec<FixedBitSet>,
    /// The instructions whose results matter, and the branches whose tests do.
    pub(crate) needed: FixedBitSet,
    /// The branches whose way matters, instructions that may throw among them.
    pub(crate) decides: FixedBitSet,
    /// The calls that use their callee's postcondition: on return, or on throwing for a handler.
    pub(crate) posts: BTreeMap<(Pc, Option<ObjectId>), Outputs>,
    /// The other questions whose answers this one uses.
    pub(crate) uses: BTreeSet<Goal>,
    pub(crate) is_blind: bool,
}

/// The ways that an exception may go from an instruction, as far as the goal asks about them.
pub(crate) fn caught<'a>(facts: &'a Facts, goal: Goal, pc: Pc) -> impl Iterator<Item = Catch> + 'a {
    let (program, all) = (facts.program, facts.flow_of(goal).catches(pc));
    all.iter().filter_map(move |&catch| {
        let Some(class) = goal.1.thrown().filter(|_| catch.target == program[goal.0].unwind())
        else {
            return Some(catch);
        };
        if catch.raise != Raise::Thrown {
            return (program.is_instance(catch.class, class) != Some(false)).then_some(catch);
        }
        let mut earlier =
            all.iter().filter(|it| it.raise == Raise::Thrown && it.target != catch.target);
        let is_caught = earlier.any(|it| program.is_instance(class, it.class) == Some(true));
        (!is_caught).then_some(Catch { class, ..catch })
    })
}

impl Slice {
    /// `entry` gives the slots that matter, as far as is known, at the start of another goal.
    pub(crate) fn new<'a>(
        facts: &Facts,
        goal: Goal,
        entry: &dyn Fn(Goal) -> Option<&'a FixedBitSet>,
    ) -> Self {
        let (method, flow) = (&facts.program[goal.0], facts.flow_of(goal));
        let cells = facts.cells.of(goal.0);
        let nothing = FixedBitSet::with_capacity(cells.end());
        let slice = Self {
            live: vec![nothing; method.code.len()],
            needed: FixedBitSet::with_capacity(method.code.len()),
            decides: FixedBitSet::with_capacity(method.code.len()),
            posts: BTreeMap::new(),
            uses: BTreeSet::new(),
            is_blind: false,
        };
        let (program, sharing) = (facts.program, facts.calls.sharing(goal.0));
        let mut slicer =
            Slicer { facts, program, method, flow, sharing, cells, goal, entry, slice };
        let mut pending: BTreeSet<usize> = (0..flow.sequence.len()).collect();
        while let Some(rank) = pending.pop_last() {
            let pc = flow.sequence[rank];
            let (live, is_needed) = slicer.transfer(pc);
            if !live.is_subset(&slicer.slice.live[pc]) {
                slicer.slice.live[pc].union_with(&live);
                pending.extend(flow.predecessors[pc].iter().map(|&before| flow.rank[before]));
            }
            if is_needed {
                slicer.slice.needed.insert(pc);
                for &branch in &flow.deciders[pc] {
                    if !slicer.slice.decides.put(branch) {
                        pending.insert(flow.rank[branch]);
                    }
                }
            }
        }
        let mut slice = slicer.slice;
        slice.live[0].extend(facts.requires(goal.0).iter().flat_map(|r| &r.slots).copied());
        let posts = slice.posts.iter();
        slice.uses.extend(posts.filter_map(|(&(pc, _), &outputs)| {
            Some((method.code[pc].op.callee()?, Question::Post(outputs)))
        }));
        slice
    }

    /// The slice that forgets everything, for when following the values is too much work.
    pub(crate) fn blind(&self) -> Self {
        let mut blind = Self { is_blind: true, ..self.clone() };
        blind.live.iter_mut().for_each(FixedBitSet::clear);
        blind.needed.clear();
        blind.decides.clear();
        blind.posts.clear();
        blind
    }
}

struct Slicer<'a, 'b> {
    facts: &'a Facts<'a>,
    program: &'a Program,
    method: &'a Method,
    flow: &'a Flow,
    sharing: &'a Sharing,
    cells: &'a Table,
    goal: Goal,
    entry: &'a dyn Fn(Goal) -> Option<&'b FixedBitSet>,
    slice: Slice,
}

impl Slicer<'_, '_> {
    /// The slots that matter before the instruction, and whether it matters itself.
    fn transfer(&mut self, pc: Pc) -> (FixedBitSet, bool) {
        let (method, question) = (self.method, self.goal.1);
        let op = &method.code[pc].op;
        let mut after = FixedBitSet::with_capacity(self.cells.end());
        method.successors(pc).for_each(|next| after.union_with(&self.slice.live[next]));
        if let (Question::Post(outputs), true) = (question, returns(op)) {
            after.extend(self.cells.among(outputs.cells).map(|(slot, _)| slot));
        }
        let height = method.frame(pc).map_or(0, |frame| frame.height());
        let operands = height + 1 - method.effect(pc).map_or(0, |effect| effect.pops)..height + 1;

        let above = operands.start..self.cells.first;
        let mut is_wanted = after.contains_any_in_range(above.clone()) || question.is_shown();
        let mut live = after.clone();
        live.remove_range(above);
        let mut is_way_out = false;
        if let Question::Post(outputs) = question
            && if outputs.throws.is_some() { *op == Op::Unwind } else { returns(op) }
        {
            is_wanted |= outputs.result;
            // In JVM code the other way out is by throwing.
            is_way_out = outputs.throws.is_some() || outputs.returns && self.program.is_jvm();
            live.set(COUNTER, outputs.counter.is_some());
            live.extend((outputs.result && method.result.is_none()).then_some(1));
        }
        let is_counting = live[COUNTER] || question.is_shown();
        let is_charged = is_charged(self.facts, self.goal, pc);
        if is_charged && question.counter().is_some() {
            live.insert(COUNTER);
        }
        if self.sharing.writes(pc).is_some() {
            is_wanted |= self.sharing.aliases(pc).into_iter().flatten().any(|&slot| live[slot]);
        }
        let site = Site { pc, operands, is_wanted, is_counting, is_charged };
        let (writes_cell, returned) = self.follow_cells(&site, &after, &mut live);
        let is_needed = writes_cell
            | match op.callee() {
                Some(callee) => self.call(&site, callee, returned, &mut live),
                None => self.instruction(&site, &after, &mut live),
            };
        let throws = self.handlers(&site, &mut live);
        let repeats = question.minds_returning() && self.flow.loops.contains_key(&pc);
        (live, is_needed || is_charged || is_way_out || throws || repeats || self.slice.decides[pc])
    }

    fn instruction(&mut self, site: &Site, after: &FixedBitSet, live: &mut FixedBitSet) -> bool {
        let (method, question, pc) = (self.method, self.goal.1, site.pc);
        let (op, operands) = (&method.code[pc].op, site.operands.clone());
        let counter = question.model().map_or(question.counter(), |model| model.meter().counter());
        let counted = counter.and_then(|it| Some((it, it.moved_by(self.program, op)?.0)));
        let is_counted = site.is_counting && counted.is_some();
        // Only bytes depend on what is made or freed, and only for an array.
        let weighs = (is_counted || site.is_charged)
            && counted.is_some_and(|(counter, ty)| {
                counter.of.is_none() && self.program[ty].element.is_some()
                    || matches!(op, Op::NewArrays(..))
            });
        let is_branch = method.successors(pc).nth(1).is_some() && self.slice.decides[pc];
        let is_wanted = site.is_wanted || is_branch || after.contains_any_in_range(stored(op));
        // What comes from floats or out of an array is unknown, whatever went in.
        let is_opaque = match *op {
            Op::ArrayLoad(_) | Op::ArrayStore(_) | Op::PutStatic(..) => true,
            Op::Arithmetic(_, ty) | Op::Compare { ty, .. } | Op::Order { ty, .. } => {
                ty.is_floating()
            }
            Op::Convert { from, to } => from.is_floating() || to.is_floating(),
            Op::GetField(ty, field) => !self.facts.sizes.is_measured(ty, field),
            _ => false,
        };
        match op {
            Op::Load(..) | Op::Store(..) | Op::Shuffle(_) => {
                live.remove_range(stored(op));
                let copies = copies(method, pc).into_iter();
                live.extend(
                    copies.filter(|copy| after[copy.0] || question.is_shown()).map(|copy| copy.1),
                );
            }
            Op::Increment(..) if is_wanted => live.insert_range(stored(op)),
            Op::Dispatch { .. } if is_wanted => live.insert(1),
            Op::Missing if method.contract.is_some() => live.insert_range(1..method.locals + 1),
            _ if weighs || is_wanted && !is_opaque => live.insert_range(operands.clone()),
            _ if site.is_charged && matches!(question, Question::Hazard(_)) => {
                self.risks(site, live)
            }
            _ => {}
        }
        let may_end = question.follows_faults() && is_access(op);
        if may_end {
            // The reference, and the index if there is one.
            live.insert_range(operands.start..operands.end.min(operands.start + 2));
        }
        // Only on the paths through a write need sizes be forgotten.
        let is_sized = |slot: usize| {
            matches!(method.frame(pc).map(|it| it.word(slot)), Some(Word::Value(Type::Object(_))))
        };
        let forgets = self.sharing.writes_shared(pc).is_some()
            && after.ones().any(|slot| (1..operands.start).contains(&slot) && is_sized(slot));
        live.extend(forgets.then_some(operands.start));
        is_wanted || is_counted || forgets || may_end || *op == Op::Missing
    }

    /// Adds the operands that say whether the instruction goes wrong.
    fn risks(&self, site: &Site, live: &mut FixedBitSet) {
        let (first, op) = (site.operands.start, &self.method.code[site.pc].op);
        let top = self.method.frame(site.pc).and_then(|frame| frame.top()).map(|top| top.0);
        let raises = self.program.raises(self.method, site.pc);
        match op {
            _ if self.goal.1 == Question::Hazard(Hazard::Wrap) => {
                live.extend(site.operands.clone().chain(stored(op)))
            }
            Op::Arithmetic(..) | Op::NewArray(_) => live.extend(top),
            Op::NewArrays(..) => live.insert_range(site.operands.clone()),
            _ if raises.contains(&Raise::Index) => live.insert_range(first..first + 2),
            _ if raises.iter().any(|&raise| raise != Raise::Thrown) => live.insert(first),
            _ => {}
        }
    }
}

/// An instruction, and what is asked of it.
struct Site {
    pc: Pc,
    /// The slots that it pops.
    operands: std::ops::Range<usize>,
    /// Whether what it makes matters.
    is_wanted: bool,
    /// Whether the counter matters after it.
    is_counting: bool,
    is_charged: bool,
}
