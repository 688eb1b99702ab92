//! Slicing: which values and branches can affect the answer to a question?
//!
//! Thirty `if`s in a row have 2³⁰ paths, but few of them decide a call's arguments. **A slice only
//! says what may be forgotten.** A forgotten value is unknown and a forgotten branch goes both
//! ways, so a slice that is too small costs precision and never soundness.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use highwater_program::{Method, MethodId, Op, Pc, Program};

use crate::calls::{is_access, may_divide_by_zero, resized};
use crate::facts::Facts;
use crate::flow::Flow;
use crate::question::{Goal, Hazard, Outputs, Question};
use crate::resource::change;

/// The heap counter is followed like a local, in the slot that no program uses.
pub(crate) const COUNTER: usize = 0;

#[derive(Clone)]
pub(crate) struct Slice {
    /// Before each instruction, the slots whose values matter.
    pub(crate) live: Vec<FixedBitSet>,
    /// The instructions whose results matter, and the branches whose tests do.
    pub(crate) needed: FixedBitSet,
    /// The calls that use their callee's postcondition.
    pub(crate) posts: BTreeMap<Pc, Outputs>,
    /// The other questions whose answers this one uses.
    pub(crate) uses: BTreeSet<Goal>,
    pub(crate) is_blind: bool,
}

/// Whether the question is about what happens at this instruction: a cost, or a hazard.
pub(crate) fn is_charged(facts: &Facts, (id, question): Goal, pc: Pc) -> bool {
    let (method, flow) = (&facts.program[id], facts.flow(id));
    let op = &method.code[pc].op;
    match (question, op.callee()) {
        (Question::Post(_), _) => false,
        (Question::Cost(meter, _), Some(callee)) => {
            meter.counter().is_none_or(|counter| facts.calls.effects(callee).raises(counter))
        }
        (Question::Cost(meter, _), None) => {
            meter.counter().zip(change(op)).is_some_and(|(c, made)| made.1 > 0 && c.counts(made))
        }
        (Question::Hazard(Hazard::Breach(call)), callee) => {
            call.is_none_or(|call| call == pc)
                && callee.is_some_and(|callee| facts.program[callee].requires.is_some())
        }
        (Question::Hazard(Hazard::Fault), Some(callee)) => {
            facts.calls.effects(callee).is_hazardous || facts.program[callee].requires.is_some()
        }
        (Question::Hazard(Hazard::Fault), None) => may_divide_by_zero(method, flow, pc),
        (Question::Hazard(Hazard::Stall(_)), Some(_)) => true,
        (Question::Hazard(Hazard::Stall(_)), None) => {
            flow.loops.contains_key(&pc) || may_fault(method, flow, pc)
        }
    }
}

fn may_fault(method: &Method, flow: &Flow, pc: Pc) -> bool {
    match method.code[pc].op {
        Op::Convert { from, to } => from.is_floating() && to.is_integer(),
        Op::GetField(..) | Op::PutField(..) | Op::Dispose(_) => flow.unique.aliases(pc).is_none(),
        Op::NewArray(_) | Op::ArrayLength | Op::ArrayLoad(_) | Op::ArrayStore(_) => true,
        _ => may_divide_by_zero(method, flow, pc),
    }
}

impl Slice {
    /// `entry` gives the slots that matter, as far as is known, at the start of another goal.
    pub(crate) fn new<'a>(
        facts: &Facts,
        goal: Goal,
        entry: &dyn Fn(Goal) -> Option<&'a FixedBitSet>,
    ) -> Self {
        let (method, flow) = (&facts.program[goal.0], facts.flow(goal.0));
        let nothing = FixedBitSet::with_capacity(method.frame_bound() + 1);
        let slice = Self {
            live: vec![nothing; method.code.len()],
            needed: FixedBitSet::with_capacity(method.code.len()),
            posts: BTreeMap::new(),
            uses: BTreeSet::new(),
            is_blind: false,
        };
        let mut slicer = Slicer { facts, program: facts.program, method, flow, goal, entry, slice };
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
                    if !slicer.slice.needed.put(branch) {
                        pending.insert(flow.rank[branch]);
                    }
                }
            }
        }
        let mut slice = slicer.slice;
        slice.live[0].extend(facts.requires(goal.0).iter().flat_map(|r| &r.slots).copied());
        let posts = slice.posts.iter();
        slice.uses.extend(posts.filter_map(|(&pc, &outputs)| {
            Some((method.code[pc].op.callee()?, Question::Post(outputs)))
        }));
        slice
    }

    /// The slice that forgets everything, for when following the values is too much work.
    pub(crate) fn blind(&self) -> Self {
        let mut blind = Self { is_blind: true, ..self.clone() };
        blind.live.iter_mut().for_each(FixedBitSet::clear);
        blind.needed.clear();
        blind.posts.clear();
        blind
    }
}

struct Slicer<'a, 'b> {
    facts: &'a Facts<'a>,
    program: &'a Program,
    method: &'a Method,
    flow: &'a Flow,
    goal: Goal,
    entry: &'a dyn Fn(Goal) -> Option<&'b FixedBitSet>,
    slice: Slice,
}

impl Slicer<'_, '_> {
    /// The slots that matter before the instruction, and whether it matters itself.
    fn transfer(&mut self, pc: Pc) -> (FixedBitSet, bool) {
        let (method, question) = (self.method, self.goal.1);
        let op = &method.code[pc].op;
        let mut live = FixedBitSet::with_capacity(method.frame_bound() + 1);
        method.successors(pc).for_each(|next| live.union_with(&self.slice.live[next]));
        let height = method.frame(pc).map_or(0, |frame| frame.height());
        let first = height + 1 - method.effect(pc).map_or(0, |effect| effect.pops);

        let mut is_wanted = live.contains_any_in_range(first..) || question.is_shown();
        live.remove_range(first..);
        if let (Question::Post(outputs), None) = (question, method.successors(pc).next()) {
            is_wanted |= outputs.result;
            live.set(COUNTER, outputs.counter.is_some());
        }
        let is_counting = live[COUNTER] || question.is_shown();
        let is_charged = is_charged(self.facts, self.goal, pc);
        if is_charged && question.counter().is_some() {
            live.insert(COUNTER);
        }
        if let Some(callee) = op.callee() {
            let post = self.post(callee, is_wanted, is_counting);
            self.slice.posts.extend(post.map(|outputs| (pc, outputs)));
            let is_followed =
                is_charged && !matches!(question, Question::Hazard(Hazard::Breach(_)));
            let cost = is_followed.then_some((callee, question));
            self.slice.uses.extend(cost);
            let goals =
                post.map(|outputs| (callee, Question::Post(outputs))).into_iter().chain(cost);
            let read = goals.filter_map(self.entry).flat_map(FixedBitSet::ones);
            let required = self.facts.requires(callee).filter(|_| is_charged || post.is_some());
            let slots = read.chain(required.iter().flat_map(|r| &r.slots).copied());
            let is_parameter = |slot: &usize| (1..=height + 1 - first).contains(slot);
            live.extend(slots.filter(is_parameter).map(|slot| first + slot - 1));
            if question.is_shown() {
                live.insert_range(first..height + 1);
            }
            return (live, is_charged || post.is_some());
        }

        let counted = question.counter().zip(change(op)).filter(|(c, made)| c.counts(*made));
        let is_counted = is_counting && counted.is_some();
        // Only bytes depend on what is made or freed, and only for an array.
        let weighs = (is_counted || is_charged)
            && counted
                .is_some_and(|(c, (ty, _))| c.of.is_none() && self.program[ty].element.is_some());
        let tests = is_charged
            && matches!(question, Question::Hazard(_))
            && matches!(op, Op::Arithmetic(..) | Op::NewArray(_));
        match *op {
            Op::Load(_, slot) if is_wanted => live.insert(slot),
            Op::Store(ty, slot) => {
                is_wanted |= live[slot];
                live.remove_range(slot..slot + ty.words());
            }
            Op::PutField(..) if resized(self.program, op).is_some() => {
                is_wanted |= self.flow.unique.aliases(pc).into_iter().flatten().any(|&s| live[s]);
            }
            Op::Branch { .. } => is_wanted |= self.slice.needed[pc],
            _ => {}
        }
        // What comes from floats or out of an array is unknown, whatever went in.
        let is_opaque = match *op {
            Op::ArrayLoad(_) | Op::ArrayStore(_) => true,
            Op::Arithmetic(_, ty) | Op::Compare { ty, .. } => ty.is_floating(),
            Op::Convert { from, to } => from.is_floating() || to.is_floating(),
            Op::GetField(ty, field) => !crate::sizes::is_measured(&self.program[ty], field),
            _ => false,
        };
        if weighs || (is_wanted && !is_opaque) {
            live.insert_range(first..height + 1);
        } else if tests {
            let operand = method.frame(pc).and_then(|frame| frame.top());
            live.extend(operand.map(|(slot, _)| slot));
        }
        let may_end = question.follows_faults() && is_access(op);
        if may_end {
            // The reference, and the index if there is one.
            live.insert_range(first..(first + 2).min(height + 1));
        }
        let repeats = question.minds_returning() && self.flow.loops.contains_key(&pc);
        (live, is_wanted || is_charged || is_counted || may_end || repeats)
    }

    /// What a call needs of its callee's postcondition, if anything.
    fn post(&self, callee: MethodId, is_wanted: bool, is_counting: bool) -> Option<Outputs> {
        let (id, question) = self.goal;
        let moves = |counter: &_| is_counting && self.facts.calls.effects(callee).moves(*counter);
        let is_tracked = |ty| crate::sizes::dimensions(self.program, ty) > 0;
        let outputs = Outputs {
            result: is_wanted && self.program[callee].result.is_some_and(is_tracked),
            counter: question.counter().filter(moves),
            returns: question.minds_returning(),
            shown: question.is_shown() && self.facts.calls.are_grouped(id, callee),
        };
        (outputs != Outputs::default()).then_some(outputs)
    }
}
