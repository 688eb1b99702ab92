//! The shape of a method's control flow: its order, its loops, and what each branch decides.

use std::collections::{BTreeMap, BTreeSet};

use highwater_program::{Catch, Method, Pc, Program, limits};
use petgraph::algo::dominators;
use petgraph::graph::{DiGraph, NodeIndex};

pub(crate) struct Flow {
    /// The reachable instructions, each before those that it leads to, back edges aside.
    pub(crate) sequence: Vec<Pc>,
    /// Each instruction's place in the sequence.
    pub(crate) rank: Vec<usize>,
    pub(crate) predecessors: Vec<Vec<Pc>>,
    /// The ways that exceptions go, from the instructions that have any.
    catches: BTreeMap<Pc, Vec<Catch>>,
    /// By their heads.
    pub(crate) loops: BTreeMap<Pc, Loop>,
    /// Whether some cycle is not among the loops: it has two ways in, or they nest too deep.
    pub(crate) is_tangled: bool,
    /// For each instruction, the branches that decide whether it runs.
    pub(crate) deciders: Vec<Vec<Pc>>,
}

/// The instructions from which a head can be reached again.
pub(crate) struct Loop {
    pub(crate) members: BTreeSet<Pc>,
    /// The first instructions outside it. A `return` in its text is behind an exit of its own.
    pub(crate) exits: Vec<Pc>,
}

impl Flow {
    /// An exception that leaves the method is a branch only if it `unwinds`. Otherwise the run is
    /// taken to go on, which can only add to what it uses.
    pub(crate) fn new(program: &Program, method: &Method, unwinds: bool) -> Self {
        let count = method.code.len();
        let may_catch = unwinds || !method.handlers.is_empty();
        let catches = (0..count).filter(|_| may_catch).filter_map(|pc| {
            let mut catches = program.catches(method, pc);
            catches.retain(|catch| unwinds || catch.target != method.unwind());
            (!catches.is_empty()).then_some((pc, catches))
        });
        let mut flow = Self {
            sequence: Vec::new(),
            rank: vec![usize::MAX; count],
            predecessors: vec![Vec::new(); count],
            catches: catches.collect(),
            loops: BTreeMap::new(),
            is_tangled: false,
            deciders: Vec::new(),
        };
        flow.sequence = flow.reverse_postorder(method);
        for (place, &pc) in flow.sequence.iter().enumerate() {
            flow.rank[pc] = place;
            for next in Vec::from_iter(flow.successors(method, pc)) {
                flow.predecessors[next].push(pc);
            }
        }
        match flow.natural_loops(method) {
            Some(loops) => flow.loops = loops,
            None => flow.is_tangled = true,
        }
        flow.deciders = flow.control_dependence(method);
        flow
    }

    pub(crate) fn catches(&self, pc: Pc) -> &[Catch] {
        self.catches.get(&pc).map_or(&[], Vec::as_slice)
    }

    /// The instructions that may run next, handlers included.
    pub(crate) fn successors(&self, method: &Method, pc: Pc) -> impl Iterator<Item = Pc> {
        method.successors(pc).chain(self.catches(pc).iter().map(|catch| catch.target))
    }

    /// For structured code this is the order of the text.
    fn reverse_postorder(&self, method: &Method) -> Vec<Pc> {
        let (mut finished, mut seen) = (Vec::new(), vec![false; method.code.len()]);
        let mut stack = vec![(0, false)];
        while let Some((pc, is_finished)) = stack.pop() {
            if is_finished {
                finished.push(pc);
            } else if !std::mem::replace(&mut seen[pc], true) {
                stack.push((pc, true));
                let first = stack.len();
                stack.extend(self.successors(method, pc).map(|next| (next, false)));
                stack[first..].sort_unstable();
            }
        }
        finished.reverse();
        finished
    }

    fn natural_loops(&self, method: &Method) -> Option<BTreeMap<Pc, Loop>> {
        let (mut loops, mut nesting) = (BTreeMap::new(), vec![0; method.code.len()]);
        for &head in &self.sequence {
            let backward = self.predecessors[head].iter();
            let backward = backward.filter(|&&from| self.rank[from] >= self.rank[head]);
            let mut pending: Vec<Pc> = backward.copied().collect();
            if pending.is_empty() {
                continue;
            }
            let mut members = BTreeSet::from([head]);
            while let Some(pc) = pending.pop() {
                if members.insert(pc) {
                    nesting[pc] += 1;
                    // Only a second way in leads back to what comes before the head.
                    if self.rank[pc] < self.rank[head] || nesting[pc] > limits::NESTING {
                        return None;
                    }
                    pending.extend(&self.predecessors[pc]);
                }
            }
            let targets = members.iter().flat_map(|&pc| self.successors(method, pc));
            let exits: BTreeSet<Pc> = targets.filter(|next| !members.contains(next)).collect();
            loops.insert(head, Loop { members, exits: Vec::from_iter(exits) });
        }
        Some(loops)
    }

    /// A branch decides all from its targets up to where they meet again (Ferrante et al. 1987).
    fn control_dependence(&self, method: &Method) -> Vec<Vec<Pc>> {
        let end = method.code.len();
        let mut deciders = vec![Vec::new(); end + 1];
        let is_branch = |pc: &&Pc| self.successors(method, **pc).nth(1).is_some();
        let branches: Vec<Pc> = self.sequence.iter().filter(is_branch).copied().collect();
        if branches.is_empty() {
            return deciders;
        }
        let mut backward = DiGraph::<(), ()>::with_capacity(end + 1, end + 1);
        (0..=end).for_each(|_| _ = backward.add_node(()));
        for &pc in &self.sequence {
            let is_endless = self.loops.get(&pc).is_some_and(|body| body.exits.is_empty());
            let ends = is_endless || method.successors(pc).next().is_none();
            for next in self.successors(method, pc).chain(ends.then_some(end)) {
                backward.add_edge(NodeIndex::new(next), NodeIndex::new(pc), ());
            }
        }
        let tree = dominators::simple_fast(&backward, NodeIndex::new(end));
        let always_after =
            |pc: Pc| tree.immediate_dominator(NodeIndex::new(pc)).map(NodeIndex::index);
        for branch in branches {
            for target in self.successors(method, branch) {
                let chain = std::iter::successors(Some(target), |&pc| always_after(pc));
                let decided = chain.take_while(|&pc| Some(pc) != always_after(branch));
                decided.for_each(|pc| deciders[pc].push(branch));
            }
        }
        deciders
    }
}

/// Whether the code from here on can return without a further exception.
pub(crate) fn may_return(method: &Method, start: Pc) -> bool {
    let (mut pending, mut seen) = (vec![start], BTreeSet::from([start]));
    while let Some(pc) = pending.pop() {
        pending.extend(method.successors(pc).filter(|&next| seen.insert(next)));
    }
    seen.into_iter().any(|pc| crate::sharing::returns(&method.code[pc].op))
}
