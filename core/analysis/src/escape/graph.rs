//! The points-to graph of one method: the least solution of its constraints.

use std::collections::{BTreeMap, BTreeSet};

use highwater_program::Pc;

use super::summary::{Fact, Field, Node, Summary};

/// A set of nodes: all that some reference may point at.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pointer(usize);

impl Pointer {
    /// What older objects come to hold.
    const EXPOSED: Self = Self(0);
    /// What static fields and missing code come to hold.
    pub(super) const LEAKED: Self = Self(1);
    pub(super) const RESULT: Self = Self(2);
    pub(super) const THROWN: Self = Self(3);
    /// [`Node::Global`] alone.
    pub(super) const GLOBAL: Self = Self(4);
}

/// The number of [`Node::Global`].
const GLOBAL: usize = 0;

/// Who can get at an object while the method runs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Access {
    /// Only the method, through its own references.
    Captured,
    /// Also the arguments. They may share, so it can be written to under another name.
    Exposed,
    /// Anyone.
    Leaked,
}

struct Object {
    node: Node,
    access: Access,
    /// What the method writes into each field.
    written: BTreeMap<Field, Pointer>,
    /// What it reads from each: that, and whatever others have put there.
    read: BTreeMap<Field, Pointer>,
}

/// What holds of every node of a pointer.
#[derive(Clone, Copy)]
pub(super) enum Use {
    /// It is one of this pointer's too.
    Copy(Pointer),
    /// What its field holds is one of this pointer's.
    Load(Field, Pointer),
    /// Its field holds all of this pointer's.
    Store(Field, Pointer),
}

#[derive(Default)]
struct Targets {
    objects: BTreeSet<usize>,
    uses: Vec<Use>,
}

pub(super) struct Graph {
    objects: Vec<Object>,
    /// What a callee makes is told apart by the call.
    numbers: BTreeMap<(Node, Option<Pc>), usize>,
    pointers: Vec<Targets>,
    copies: BTreeSet<(Pointer, Pointer)>,
    /// Each object that has yet to meet a use.
    pending: Vec<(usize, Use)>,
    budget: usize,
}

impl Graph {
    pub(super) fn new(budget: usize) -> Self {
        let mut graph = Self {
            objects: Vec::new(),
            numbers: BTreeMap::new(),
            pointers: (0..Pointer::GLOBAL.0).map(|_| Targets::default()).collect(),
            copies: BTreeSet::new(),
            pending: Vec::new(),
            budget,
        };
        graph.pointer_to(Node::Global, None);
        graph
    }

    /// `None` once the budget is spent.
    pub(super) fn spend(&mut self, work: usize) -> Option<()> {
        self.budget = self.budget.saturating_sub(work);
        (self.budget > 0).then_some(())
    }

    pub(super) fn pointer(&mut self) -> Pointer {
        self.pointers.push(Targets::default());
        Pointer(self.pointers.len() - 1)
    }

    pub(super) fn pointer_to(&mut self, node: Node, call: Option<Pc>) -> Pointer {
        let (pointer, object) = (self.pointer(), self.object(node, call));
        self.pointers[pointer.0].objects.insert(object);
        pointer
    }

    pub(super) fn add(&mut self, pointer: Pointer, used: Use) {
        if !matches!(used, Use::Copy(to) if !self.copies.insert((pointer, to))) {
            let targets = &mut self.pointers[pointer.0];
            targets.uses.push(used);
            self.pending.extend(targets.objects.iter().map(|&object| (object, used)));
            self.budget = self.budget.saturating_sub(1 + targets.objects.len());
        }
    }

    pub(super) fn solve(&mut self) -> Option<()> {
        while let Some((object, used)) = self.pending.pop() {
            self.spend(1)?;
            // Once it has leaked, nothing more is to be learnt about an object.
            let is_leaked = self.objects[object].access == Access::Leaked;
            let object = if is_leaked { GLOBAL } else { object };
            match used {
                Use::Copy(Pointer::EXPOSED) => self.raise(object, Access::Exposed),
                Use::Copy(Pointer::LEAKED) => self.raise(object, Access::Leaked),
                Use::Copy(to) => {
                    let targets = &mut self.pointers[to.0];
                    if targets.objects.insert(object) {
                        self.pending.extend(targets.uses.iter().map(|&used| (object, used)));
                    }
                }
                Use::Load(_, to) if is_leaked => self.add(Pointer::GLOBAL, Use::Copy(to)),
                Use::Store(_, from) if is_leaked => self.add(from, Use::Copy(Pointer::LEAKED)),
                Use::Load(field, to) => {
                    let read = self.read(object, field);
                    self.add(read, Use::Copy(to));
                }
                Use::Store(field, from) => {
                    let written = self.written(object, field);
                    self.add(from, Use::Copy(written));
                }
            }
        }
        Some(())
    }

    fn object(&mut self, node: Node, call: Option<Pc>) -> usize {
        let access = match node {
            Node::Made(_) => Access::Captured,
            Node::Argument(_) | Node::Found(..) => Access::Exposed,
            Node::Global => Access::Leaked,
        };
        *self.numbers.entry((node, call)).or_insert_with(|| {
            let (written, read) = Default::default();
            self.objects.push(Object { node, access, written, read });
            self.objects.len() - 1
        })
    }

    fn written(&mut self, object: usize, field: Field) -> Pointer {
        self.objects[object].written.get(&field).copied().unwrap_or_else(|| {
            let written = self.pointer();
            self.objects[object].written.insert(field, written);
            self.pass_on(object, written);
            written
        })
    }

    fn read(&mut self, object: usize, field: Field) -> Pointer {
        self.objects[object].read.get(&field).copied().unwrap_or_else(|| {
            let (read, written) = (self.pointer(), self.written(object, field));
            self.objects[object].read.insert(field, read);
            self.add(written, Use::Copy(read));
            self.fill(object, field, read);
            read
        })
    }

    fn raise(&mut self, object: usize, access: Access) {
        if self.objects[object].access < access {
            self.objects[object].access = access;
            for written in self.objects[object].written.clone().into_values() {
                self.pass_on(object, written);
            }
            for (field, read) in self.objects[object].read.clone() {
                self.fill(object, field, read);
            }
        }
    }

    /// Whoever can get at an object can get at what it holds.
    fn pass_on(&mut self, object: usize, written: Pointer) {
        match self.objects[object].access {
            Access::Captured => {}
            Access::Exposed => self.add(written, Use::Copy(Pointer::EXPOSED)),
            Access::Leaked => self.add(written, Use::Copy(Pointer::LEAKED)),
        }
    }

    /// And may have put something else there.
    fn fill(&mut self, object: usize, field: Field, read: Pointer) {
        let found = match self.objects[object].access {
            Access::Captured => return,
            Access::Exposed => self.object(self.objects[object].node.found(field), None),
            Access::Leaked => GLOBAL,
        };
        self.pending.push((found, Use::Copy(read)));
    }

    /// What a caller can notice of the solved graph.
    pub(super) fn summary(&self) -> Summary {
        let is_leaked = |object: usize| self.objects[object].access == Access::Leaked;
        let name = |it: usize| if is_leaked(it) { Node::Global } else { self.objects[it].node };
        let targets = |pointer: Pointer| self.pointers[pointer.0].objects.iter().copied();
        let mut summary = Summary::default();
        summary.facts.extend(targets(Pointer::RESULT).map(|it| Fact::Returns(name(it))));
        summary.facts.extend(targets(Pointer::THROWN).map(|it| Fact::Throws(name(it))));
        let mut pending: Vec<_> =
            targets(Pointer::RESULT).chain(targets(Pointer::THROWN)).collect();
        for (number, object) in self.objects.iter().enumerate() {
            match (object.access, object.node) {
                (Access::Captured, _) | (_, Node::Global) => {}
                (Access::Exposed, _) => pending.push(number),
                (Access::Leaked, Node::Made(site)) => _ = summary.leaked.insert(site),
                (Access::Leaked, node) => _ = summary.facts.insert(Fact::Leaks(node)),
            }
        }
        let (mut seen, mut reads) = (BTreeSet::new(), Vec::new());
        while let Some(number) = pending.pop() {
            let object = &self.objects[number];
            if is_leaked(number) || !seen.insert(number) {
                continue;
            }
            for (&field, &written) in &object.written {
                let writes = targets(written).map(|it| Fact::Writes(object.node, field, name(it)));
                summary.facts.extend(writes);
                pending.extend(targets(written));
            }
            if object.access == Access::Exposed {
                reads.extend(object.read.keys().map(|&field| (object.node, field)));
            }
        }
        summary.add_reads(&reads);
        summary
    }
}
