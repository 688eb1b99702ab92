//! What a call does to the heap, as far as its caller can notice.

use std::collections::{BTreeMap, BTreeSet};

use highwater_program::{Method, ObjectId};

use super::Site;

/// A field by the type that declares it and its position. All elements of arrays count as `None`.
pub(super) type Field = Option<(ObjectId, usize)>;

/// Stands for any number of objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Node {
    /// Those that have *leaked*: a static field or missing code may hold them. Also the VM's own.
    Global,
    /// That of the parameter at this position.
    Argument(usize),
    /// Those that others have put in a field: of what a parameter reaches, or of a new object.
    Found(Option<usize>, Field),
    /// Those that an instruction allocates during the call.
    Made(Site),
}

impl Node {
    /// The parameter that it is, or is found from.
    pub(super) fn parameter(self) -> Option<usize> {
        match self {
            Self::Argument(position) => Some(position),
            Self::Found(position, _) => position,
            Self::Global | Self::Made(_) => None,
        }
    }

    pub(super) fn found(self, field: Field) -> Self {
        Self::Found(self.parameter(), field)
    }
}

/// Something that a call may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fact {
    Returns(Node),
    Throws(Node),
    Leaks(Node),
    /// It writes the second into a field of the first.
    Writes(Node, Field, Node),
    /// It reads a field, and gets [`Node::found`].
    Reads(Node, Field),
}

impl Fact {
    pub(super) fn nodes(self) -> [Node; 2] {
        match self {
            Self::Returns(node) | Self::Throws(node) | Self::Leaks(node) => [node; 2],
            Self::Writes(holder, _, held) => [holder, held],
            Self::Reads(holder, field) => [holder, holder.found(field)],
        }
    }
}

#[derive(Default)]
pub(super) struct Summary {
    pub(super) facts: BTreeSet<Fact>,
    /// The allocations that leak here, and not already in a callee.
    pub(super) leaked: BTreeSet<Site>,
    /// Whether the method was too much work, so that all that it handles counts as leaked.
    pub(super) is_given_up: bool,
}

impl Summary {
    pub(super) fn given_up(method: &Method) -> Self {
        let references = method.parameters.iter().enumerate().filter(|it| it.1.ty.is_reference());
        let leaks = references.map(|(position, _)| Fact::Leaks(Node::Argument(position)));
        let ends = [Fact::Returns(Node::Global), Fact::Throws(Node::Global)];
        Self { facts: leaks.chain(ends).collect(), leaked: BTreeSet::new(), is_given_up: true }
    }

    /// The allocations that are handed to the caller, which may yet drop them.
    pub(super) fn kept(&self) -> impl Iterator<Item = Site> {
        let nodes = self.facts.iter().flat_map(|fact| fact.nodes());
        nodes.filter_map(|node| if let Node::Made(site) = node { Some(site) } else { None })
    }

    /// Says whether there are new facts.
    pub(super) fn include(&mut self, other: Self) -> bool {
        let known = self.facts.len();
        self.facts.extend(other.facts);
        self.leaked.extend(other.leaked);
        self.facts.len() > known
    }

    /// Adds those reads that lead to a node that the facts mention.
    pub(super) fn add_reads(&mut self, reads: &[(Node, Field)]) {
        let mut leading: BTreeMap<Node, Vec<_>> = BTreeMap::new();
        for &(holder, field) in reads {
            leading.entry(holder.found(field)).or_default().push((holder, field));
        }
        let mut pending: Vec<_> = self.facts.iter().flat_map(|fact| fact.nodes()).collect();
        while let Some(node) = pending.pop() {
            for (holder, field) in leading.remove(&node).unwrap_or_default() {
                self.facts.insert(Fact::Reads(holder, field));
                pending.push(holder);
            }
        }
    }
}
