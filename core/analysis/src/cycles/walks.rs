//! Chooses the fields that each recursive group follows, and *cuts* the instructions that go along
//! any other: what a cut read gives, or a cut call is passed, has a size that nothing limits.
//!
//! A write counts whichever field it goes to. So what is proved of paths along a group's fields
//! also holds of paths along more, and a caller that follows them all can use it.
//!
//! | A cycle along | Is ruled out by |
//! |---|---|
//! | Several fields of Java objects | Leaving one out. Those that a loop or a recursion advances by are kept first |
//! | Several fields of one declared size | Following none, as the size then has no value |
//! | One field | Following it only in walks that end at null, and so are not meant for rings |

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use highwater_program::{Constant, Method, MethodId, ObjectId, Op, Pc, Program, Type};

use super::{Cycle, Cycles, Link, is_link};
use crate::calls::{Calls, reached};
use crate::contracts::parameters_named;
use crate::sizes::Sizes;

pub(crate) struct Walks {
    pub(crate) cycles: Cycles,
    /// The links that some code reads, in the order of their bits.
    links: Vec<Link>,
    /// For each method, the links that it follows, itself or in calls that are not cut.
    along: Vec<Rc<FixedBitSet>>,
    /// Each with a cycle that it would let in.
    cuts: BTreeMap<(MethodId, Pc), Rc<Cycle>>,
}

/// How plainly an instruction moves a walk on. The plainest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// `p = p.next` in a loop, or the last argument of a recursive call.
    Advances,
    Stored,
    Repeated,
    Once,
}

/// An instruction that goes along some links.
struct Step {
    rank: Rank,
    method: MethodId,
    pc: Pc,
    along: Rc<FixedBitSet>,
}

impl Walks {
    pub(crate) fn new(program: &Program, sizes: &Sizes, calls: &Calls, cycles: Cycles) -> Self {
        let ops = program.methods().flat_map(|(_, method)| &method.code).map(|it| &it.op);
        let accessed = ops.filter_map(|op| match *op {
            Op::GetField(ty, at) | Op::PutField(ty, at) => Some((ty, at)),
            _ => None,
        });
        let links = BTreeSet::from_iter(accessed.filter(|&link| is_link(program, sizes, link)));
        let mut walks = Self {
            cycles,
            links: links.into_iter().collect(),
            along: vec![Rc::default(); program.methods().len()],
            cuts: BTreeMap::new(),
        };
        if !walks.links.is_empty() {
            walks.choose(program, calls);
        }
        walks
    }

    /// The cycle for which an instruction is cut, if it is.
    pub(crate) fn cut(&self, method: MethodId, pc: Pc) -> Option<&Cycle> {
        self.cuts.get(&(method, pc)).map(|cycle| &**cycle)
    }

    /// The fields that a method's sizes are followed along.
    pub(crate) fn along(&self, method: MethodId) -> impl Iterator<Item = Link> {
        self.along[method.index()].ones().map(|bit| self.links[bit])
    }

    fn bit(&self, link: &Link) -> Option<usize> {
        self.links.binary_search(link).ok()
    }

    fn bits(&self, links: impl IntoIterator<Item = Link>) -> Rc<FixedBitSet> {
        Rc::new(links.into_iter().filter_map(|link| self.bit(&link)).collect())
    }

    fn choose(&mut self, program: &Program, calls: &Calls) {
        let mut through = vec![Vec::new(); self.links.len()];
        for cycle in self.cycles.keys().map(|cycle| Rc::new(cycle.clone())) {
            let bits = cycle.iter().filter_map(|link| self.bit(link));
            bits.for_each(|bit| through[bit].push(Rc::clone(&cycle)));
        }
        let mut order = Vec::from_iter(program.methods().map(|(id, _)| id));
        order.sort_by_key(|&id| calls.group(id));
        let mut walks = vec![false; order.len()];
        for group in order.chunk_by(|a, b| calls.are_grouped(*a, *b)) {
            let each = group.iter().flat_map(|&id| self.steps(program, calls, id, &walks));
            let (mut steps, mut along) = (Vec::from_iter(each), Rc::<FixedBitSet>::default());
            steps.sort_by_key(|step| step.rank);
            let mut is_walk = false;
            let recursion = calls.is_recursive(group[0]).then(|| {
                ends_at_null(group.iter().map(|&id| (&program[id], 0..=program[id].unwind())))
            });
            for step in steps {
                let (method, pc) = (&program[step.method], step.pc);
                let has = |link: &Link| {
                    self.bit(link).is_some_and(|it| along.contains(it) || step.along.contains(it))
                };
                let may_circle = || {
                    let around =
                        method.loops().iter().rfind(|it| (it.head..=it.last).contains(&pc));
                    let inner = around.map(|it| ends_at_null([(method, it.head..=it.last)]));
                    let callee = method.code[pc].op.callee();
                    callee.is_none_or(|it| program[it].result.is_some_and(Type::is_reference))
                        && inner.or(recursion) == Some(false)
                };
                let lets_in = |cycle: &&Rc<Cycle>| match cycle.len() {
                    // It is the call of a contract that is cut.
                    _ if method.code[pc].op == Op::Missing => false,
                    1 => may_circle(),
                    _ => !program.is_jvm() || cycle.iter().all(has),
                };
                match step.along.ones().flat_map(|bit| &through[bit]).find(lets_in) {
                    Some(cycle) => _ = self.cuts.insert((step.method, pc), Rc::clone(cycle)),
                    None => {
                        is_walk |= step.rank != Rank::Once;
                        if along.is_subset(&step.along) {
                            along = step.along;
                        } else if !step.along.is_subset(&along) {
                            Rc::make_mut(&mut along).union_with(&step.along);
                        }
                    }
                }
            }
            for id in group {
                (self.along[id.index()], walks[id.index()]) = (Rc::clone(&along), is_walk);
            }
        }
    }

    /// `walks` says of each callee whether it goes along links in a loop or a recursion.
    fn steps(&self, program: &Program, calls: &Calls, id: MethodId, walks: &[bool]) -> Vec<Step> {
        let method = &program[id];
        let steps = reached(method).filter_map(|pc| {
            let (op, callee) = (&method.code[pc].op, method.code[pc].op.callee());
            let along = match (op, callee) {
                (&Op::GetField(ty, at), _) => self.bits([(ty, at)]),
                (Op::Missing, _) => self.bits(links_of_contract(program, method, &self.links)),
                (_, Some(callee)) => Rc::clone(&self.along[callee.index()]),
                _ => return None,
            };
            if along.is_clear() {
                return None;
            }
            let is_repeated = calls.is_recursive(id)
                || method.loops().iter().any(|it| (it.head..=it.last).contains(&pc));
            let before = pc.checked_sub(1).map(|before| &method.code[before].op);
            let rank = match (before, &method.code[pc + 1].op) {
                _ if !is_repeated && callee.is_some_and(|it| walks[it.index()]) => Rank::Repeated,
                _ if !is_repeated => Rank::Once,
                (Some(Op::Load(_, from)), Op::Store(_, to)) if from == to => Rank::Advances,
                (_, next) if next.callee().is_some_and(|it| calls.are_grouped(id, it)) => {
                    Rank::Advances
                }
                (_, Op::Store(..)) => Rank::Stored,
                _ => Rank::Repeated,
            };
            Some(Step { rank, method: id, pc, along })
        });
        steps.collect()
    }
}

/// A contract's `path` is along all the fields that lead on from that parameter.
fn links_of_contract(program: &Program, method: &Method, links: &[Link]) -> Vec<Link> {
    let named = parameters_named(program, method).into_iter();
    let mut pending = Vec::from_iter(named.map(|at| method.parameters[at].ty));
    let (mut seen, mut found) = (BTreeSet::new(), Vec::new());
    while let Some(ty) = pending.pop() {
        let Type::Object(ty) = ty else { continue };
        let Some(class) = program[ty].class.as_ref().filter(|_| seen.insert(ty)) else { continue };
        pending.extend(class.descendants.iter().map(|&it| Type::Object(it)));
        let parent = |&id: &ObjectId| program[id].class.as_ref()?.parent;
        for owner in std::iter::successors(Some(ty), parent) {
            let own = links[links.partition_point(|link| link.0 < owner)..].iter();
            for &(_, at) in own.take_while(|link| link.0 == owner) {
                found.push((owner, at));
                pending.push(program[owner].fields[at].ty);
            }
        }
    }
    found
}

/// Whether some code asks if a reference is null or of some class, and never if two are the same.
fn ends_at_null<'a>(code: impl IntoIterator<Item = (&'a Method, RangeInclusive<Pc>)>) -> bool {
    let mut has_end = false;
    for (method, range) in code {
        for pc in range {
            let mut operands = method.code[pc.saturating_sub(2)..pc].iter();
            match method.code[pc].op {
                Op::Test { ty: Type::Ref, operands: 1, .. } => has_end = true,
                Op::IsNull | Op::InstanceOf(_) | Op::Dispatch { .. } => has_end = true,
                Op::Test { ty, .. } | Op::Compare { ty, .. } if ty.is_reference() => {
                    if !operands.any(|it| matches!(it.op, Op::Const(_, Constant::Null))) {
                        return false;
                    }
                    has_end = true;
                }
                _ => {}
            }
        }
    }
    has_end
}
