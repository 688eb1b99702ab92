//! The shape of a method's control flow: its order, its loops, and what each branch decides.

mod unique;

use std::collections::{BTreeMap, BTreeSet};

use highwater_program::{Method, Pc};
use petgraph::algo::dominators;
use petgraph::graph::{DiGraph, NodeIndex};

pub(crate) use unique::Unique;

pub(crate) struct Flow {
    /// The reachable instructions, each before those that it leads to, back edges aside.
    pub(crate) sequence: Vec<Pc>,
    /// Each instruction's place in the sequence.
    pub(crate) rank: Vec<usize>,
    pub(crate) predecessors: Vec<Vec<Pc>>,
    /// By their heads.
    pub(crate) loops: BTreeMap<Pc, Loop>,
    /// For each instruction, the branches that decide whether it runs.
    pub(crate) deciders: Vec<Vec<Pc>>,
    pub(crate) unique: Unique,
}

/// The instructions from which a head can be reached again.
pub(crate) struct Loop {
    pub(crate) members: BTreeSet<Pc>,
    /// The first instructions outside it. A `return` in its text is behind an exit of its own.
    pub(crate) exits: Vec<Pc>,
}

impl Flow {
    pub(crate) fn new(method: &Method) -> Self {
        let sequence = reverse_postorder(method);
        let mut rank = vec![usize::MAX; method.code.len()];
        let mut predecessors = vec![Vec::new(); method.code.len()];
        for (place, &pc) in sequence.iter().enumerate() {
            rank[pc] = place;
            method.successors(pc).for_each(|next| predecessors[next].push(pc));
        }
        let natural_loop = |&head: &Pc| {
            let backward = predecessors[head].iter().filter(|&&from| rank[from] >= rank[head]);
            let mut pending: Vec<Pc> = backward.copied().collect();
            let mut members = BTreeSet::from_iter(pending.first().map(|_| head));
            while let Some(pc) = pending.pop() {
                if members.insert(pc) {
                    pending.extend(&predecessors[pc]);
                }
            }
            let targets = members.iter().flat_map(|&pc| method.successors(pc));
            let exits: BTreeSet<Pc> = targets.filter(|next| !members.contains(next)).collect();
            (!members.is_empty()).then(|| (head, Loop { members, exits: Vec::from_iter(exits) }))
        };
        let loops = sequence.iter().filter_map(natural_loop).collect();
        let deciders = control_dependence(method, &sequence);
        Self { sequence, rank, predecessors, loops, deciders, unique: Unique::new(method) }
    }
}

/// For structured code this is the order of the text.
fn reverse_postorder(method: &Method) -> Vec<Pc> {
    let (mut finished, mut seen) = (Vec::new(), vec![false; method.code.len()]);
    let mut stack = vec![(0, false)];
    while let Some((pc, is_finished)) = stack.pop() {
        if is_finished {
            finished.push(pc);
        } else if !std::mem::replace(&mut seen[pc], true) {
            stack.push((pc, true));
            stack.extend(method.successors(pc).map(|next| (next, false)));
        }
    }
    finished.reverse();
    finished
}

/// A branch decides all from its targets up to where they meet again (Ferrante et al. 1987).
fn control_dependence(method: &Method, sequence: &[Pc]) -> Vec<Vec<Pc>> {
    let end = method.code.len();
    let mut backward = DiGraph::<(), ()>::with_capacity(end + 1, end + 1);
    (0..=end).for_each(|_| _ = backward.add_node(()));
    for &pc in sequence {
        let to_end = method.successors(pc).next().is_none().then_some(end);
        for next in method.successors(pc).chain(to_end) {
            backward.add_edge(NodeIndex::new(next), NodeIndex::new(pc), ());
        }
    }
    let tree = dominators::simple_fast(&backward, NodeIndex::new(end));
    let always_after = |pc: Pc| tree.immediate_dominator(NodeIndex::new(pc)).map(NodeIndex::index);
    let mut deciders = vec![Vec::new(); end + 1];
    for &branch in sequence.iter().filter(|&&pc| method.successors(pc).count() > 1) {
        for target in method.successors(branch) {
            let chain = std::iter::successors(Some(target), |&pc| always_after(pc));
            let decided = chain.take_while(|&pc| Some(pc) != always_after(branch));
            decided.for_each(|pc| deciders[pc].push(branch));
        }
    }
    deciders
}
