//! The first stage: the call graph, its recursive groups, and what each method may come to do.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::rc::Rc;

use highwater_program::{Method, MethodId, ObjectId, Op, Pc, Program, Source};
use highwater_recurrence::components;

use crate::effects::Effects;
use crate::sharing::Sharing;
use crate::sizes::Sizes;

pub(crate) struct Calls {
    /// For each method, its strongly connected component. Callees have the lower numbers.
    group: Vec<usize>,
    /// For each component.
    effects: Vec<Rc<Effects>>,
    is_recursive: Vec<bool>,
    /// For each method.
    sharing: Vec<Option<Sharing>>,
    /// For each method that has been asked about, the components that may come to call it.
    callers: RefCell<BTreeMap<MethodId, Vec<bool>>>,
}

/// The instructions that some path reaches.
pub(crate) fn reached(method: &Method) -> impl Iterator<Item = Pc> {
    (0..method.code.len()).filter(|&pc| method.frame(pc).is_some())
}

pub(crate) fn callees(method: &Method) -> impl Iterator<Item = MethodId> {
    reached(method).filter_map(|pc| method.code[pc].op.callee())
}

impl Calls {
    pub(crate) fn new(program: &Program, sizes: &Sizes) -> Self {
        let methods: Vec<&Method> = program.methods().map(|(_, method)| method).collect();
        let edges = methods.iter().enumerate().flat_map(|(caller, method)| {
            callees(method).map(move |callee| (caller, callee.index()))
        });
        let groups = components(methods.len(), edges);
        let mut calls = Self {
            group: vec![usize::MAX; methods.len()],
            effects: Vec::new(),
            is_recursive: Vec::new(),
            sharing: methods.iter().map(|_| None).collect(),
            callers: RefCell::default(),
        };
        for (index, members) in groups.iter().enumerate() {
            members.iter().for_each(|&member| calls.group[member] = index);
            let mut inside = callees(methods[members[0]]).map(|callee| calls.group[callee.index()]);
            calls.is_recursive.push(inside.any(|group| group == index));
            calls.effects.push(Rc::default());
            let mut all = Effects::default();
            for &member in members {
                let (method, done) = (methods[member], |id: MethodId| calls.sharing_if_done(id));
                let mutates =
                    |id| calls.group(id) == index || !calls.effects(id).mutates.is_empty();
                let sharing = Sharing::new(program, sizes, method, &done, &mutates);
                all.include(&calls.effects_of(program, method, reached(method)));
                all.mutates.extend(reached(method).filter_map(|pc| sharing.writes_old(method, pc)));
                calls.sharing[member] = Some(sharing);
            }
            calls.effects[index] = Rc::new(all);
            for &member in members {
                let (method, mut sharing) = (methods[member], calls.sharing[member].take());
                let mutates = |pc: Pc| !calls.mutated_by(&method.code[pc].op).is_empty();
                sharing.iter_mut().for_each(|sharing| sharing.find_old(sizes, method, &mutates));
                calls.sharing[member] = sharing;
            }
        }
        calls
    }

    pub(crate) fn are_grouped(&self, one: MethodId, other: MethodId) -> bool {
        self.group[one.index()] == self.group[other.index()]
    }

    pub(crate) fn group(&self, method: MethodId) -> usize {
        self.group[method.index()]
    }

    pub(crate) fn may_call(&self, program: &Program, caller: MethodId, callee: MethodId) -> bool {
        let find = || {
            let mut methods: Vec<_> = program.methods().collect();
            methods.sort_by_key(|(id, _)| self.group(*id));
            let mut calls = vec![false; self.effects.len()];
            for (id, method) in methods {
                // Where its `requires` is broken, a contract rules nothing out.
                calls[self.group(id)] |= method.contract.is_some() && method.requires.is_some()
                    || callees(method).any(|it| it == callee || calls[self.group(it)]);
            }
            calls
        };
        self.callers.borrow_mut().entry(callee).or_insert_with(find)[self.group(caller)]
    }

    pub(crate) fn is_recursive(&self, method: MethodId) -> bool {
        self.is_recursive[self.group[method.index()]]
    }

    pub(crate) fn effects(&self, method: MethodId) -> &Effects {
        &self.effects[self.group[method.index()]]
    }

    pub(crate) fn sharing(&self, method: MethodId) -> &Sharing {
        self.sharing_if_done(method).expect("every method is in a group")
    }

    fn sharing_if_done(&self, method: MethodId) -> Option<&Sharing> {
        self.sharing[method.index()].as_ref()
    }

    fn mutated_by(&self, op: &Op) -> &BTreeSet<ObjectId> {
        const NONE: &BTreeSet<ObjectId> = &BTreeSet::new();
        op.callee().map_or(NONE, |callee| &self.effects(callee).mutates)
    }

    /// The effects of some of a method's instructions, but for the fields that they write themselves.
    pub(crate) fn effects_of(
        &self,
        program: &Program,
        method: &Method,
        instructions: impl IntoIterator<Item = Pc>,
    ) -> Effects {
        let (mut effects, mut included) = (Effects::default(), BTreeSet::new());
        for pc in instructions {
            effects.add(program, method, pc);
            let callee = method.code[pc].op.callee();
            let new = callee.filter(|callee| included.insert(self.group[callee.index()]));
            new.into_iter().for_each(|callee| effects.include(self.effects(callee)));
        }
        effects
    }

    /// A method and all that it may come to call, nearest first.
    pub(crate) fn reachable(program: &Program, root: MethodId) -> impl Iterator<Item = MethodId> {
        let (mut queue, mut seen) = (VecDeque::from([root]), BTreeSet::from([root]));
        std::iter::from_fn(move || {
            let id = queue.pop_front()?;
            queue.extend(callees(&program[id]).filter(|callee| seen.insert(*callee)));
            Some(id)
        })
    }

    /// The missing methods that a method may come to call and that pass a test, nearest first. The
    /// test must also pass for the effects of all that call them.
    pub(crate) fn missing(
        &self,
        program: &Program,
        root: MethodId,
        test: impl Fn(&Effects) -> bool,
        most: usize,
    ) -> Vec<MethodId> {
        let (mut queue, mut seen, mut missing) = (vec![root], BTreeSet::from([root]), Vec::new());
        let mut next = 0;
        while let Some(&id) = queue.get(next).filter(|_| missing.len() < most) {
            next += 1;
            if test(self.effects(id)) {
                missing.extend((program[id].source == Source::Missing).then_some(id));
                queue.extend(callees(&program[id]).filter(|callee| seen.insert(*callee)));
            }
        }
        missing
    }
}
