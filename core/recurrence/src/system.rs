//! Constraint abstractions: relations defined by clauses that may call one another.

use highwater_presburger::{Budget, Conjunct, Linear, Outcome, Set, Var};
use petgraph::graph::{DiGraph, NodeIndex};

/// Relations that are defined together. A [`Call`] names one by its index.
#[derive(Clone, Debug, Default)]
pub struct System {
    /// The definitions.
    pub relations: Vec<Relation>,
}

/// A relation over the variables `0..arity`: the union of its clauses.
#[derive(Clone, Debug, Default)]
pub struct Relation {
    /// The number of arguments.
    pub arity: usize,
    /// The disjuncts of the definition.
    pub clauses: Vec<Clause>,
}

/// `∃ locals · constraint ∧ calls`, where the locals are the variables from the arity up.
#[derive(Clone, Debug)]
pub struct Clause {
    /// The part that is plain arithmetic.
    pub constraint: Conjunct,
    /// The part that is recursive.
    pub calls: Vec<Call>,
}

/// A relation or function applied to arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    /// The index of what is called.
    pub callee: usize,
    /// One for each of its parameters.
    pub arguments: Vec<Linear>,
}

impl Clause {
    /// The clause with each call replaced by one disjunct of the callee, in every feasible way.
    /// Each comes with the indices of the disjuncts chosen.
    pub(crate) fn unfold<'a>(
        &self,
        disjuncts: &impl Fn(usize) -> Vec<&'a Conjunct>,
        budget: &Budget,
    ) -> Outcome<Vec<(Conjunct, Vec<usize>)>> {
        let mut ways = vec![(self.constraint.clone(), Vec::new())];
        for call in &self.calls {
            let mut longer = Vec::new();
            for (index, disjunct) in disjuncts(call.callee).into_iter().enumerate() {
                let instance = disjunct.substitute(&passing(&call.arguments));
                for (so_far, chosen) in &ways {
                    let both = so_far.and(&instance);
                    if !both.is_empty(budget)? {
                        longer.push((both, [chosen.as_slice(), &[index]].concat()));
                    }
                }
            }
            ways = longer;
        }
        Ok(ways)
    }
}

/// The substitution ρ of the papers: parameter `i` becomes argument `i`.
pub(crate) fn passing(arguments: &[Linear]) -> impl Fn(Var) -> Linear + '_ {
    |parameter| arguments[parameter.0 as usize].clone()
}

/// Tells the parameters of a definition from its locals.
pub(crate) fn below(arity: usize) -> impl Fn(Var) -> bool {
    move |variable| (variable.0 as usize) < arity
}

/// The variable with this index.
pub(crate) fn var(index: usize) -> Var {
    Var(index as u32)
}

/// `∃ locals · constraint` as simplified, non-empty conjuncts over the parameters.
pub(crate) fn on_parameters(constraint: &Conjunct, arity: usize, budget: &Budget) -> Outcome<Set> {
    constraint.project(&below(arity), budget)?.simplify(budget)
}

/// The strongly connected components of a graph on `0..count`, each after those that it points to.
pub fn components(
    count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(count, 0);
    for _ in 0..count {
        graph.add_node(());
    }
    for (from, to) in edges {
        graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
    }
    // Tarjan's would recurse as deep as the graph, which the wasm stack cannot bear.
    let sorted = |component: Vec<NodeIndex>| {
        let mut nodes: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
        nodes.sort_unstable();
        nodes
    };
    petgraph::algo::kosaraju_scc(&graph).into_iter().map(sorted).collect()
}

/// The nodes `0..count`, each after those that it points to as far as cycles allow, so that one
/// sweep carries news all the way round a cycle.
pub(crate) fn callees_first(count: usize, callees: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), vec![false; count]);
    let mut stack: Vec<(usize, bool)> = (0..count).rev().map(|node| (node, false)).collect();
    while let Some((node, finished)) = stack.pop() {
        if finished {
            order.push(node);
        } else if !std::mem::replace(&mut seen[node], true) {
            stack.push((node, true));
            stack.extend(callees(node).into_iter().map(|callee| (callee, false)));
        }
    }
    order
}
