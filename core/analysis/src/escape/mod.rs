//! Escape analysis: which allocations may outlive a call (Albert et al. 2007, Heap Space, §6)?
//!
//! An object *escapes* from a call if, when that returns or throws, it may be reachable from the
//! result, the exception, a static field or any older object. The paper takes this as given. Here it
//! is a points-to analysis after Whaley and Rinard (1999), one method at a time, callees first:
//!
//! 1. [`code`] turns the instructions, and the callees' summaries, into constraints.
//! 2. [`graph`] solves them. It tells fields apart, and ignores the order of writes to the heap.
//! 3. [`summary`] keeps the part that a caller can notice.
//!
//! In `c wrap(c x) { c t = new c; t.next = x; c r = new c; r.next = t.next; return r }`, the summary
//! says that the second `new` is returned, with `x` in its `next`. The first is not in it.

mod code;
mod graph;
mod marks;
mod summary;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use highwater_program::{Method, MethodId, Op, Pc, Program};
use highwater_recurrence::components;

use crate::calls::{callees, reached};
use summary::Summary;

/// An instruction that allocates.
pub(crate) type Site = (MethodId, Pc);

type Sites = Rc<BTreeSet<Site>>;

/// How often the summary of a recursive method may grow before it is given up.
const MOST_ROUNDS: usize = 12;

pub(crate) struct Escapes<'p> {
    program: &'p Program,
    summaries: RefCell<BTreeMap<MethodId, Summary>>,
    /// For the methods asked about: what they and their callees leak, and all that escapes.
    answers: RefCell<BTreeMap<MethodId, (Sites, Sites)>>,
}

impl<'p> Escapes<'p> {
    pub(crate) fn new(program: &'p Program) -> Self {
        Self { program, summaries: RefCell::default(), answers: RefCell::default() }
    }

    /// The allocations, in a method and in all that it calls, whose objects may escape from it.
    pub(crate) fn of(&self, method: MethodId) -> Sites {
        if let Some((_, escaping)) = self.answers.borrow().get(&method) {
            return escaping.clone();
        }
        self.summarise(method);
        let leaked = self.leaked(method);
        let escaping = adding(leaked.clone(), self.summaries.borrow()[&method].kept());
        self.answers.borrow_mut().insert(method, (leaked, escaping.clone()));
        escaping
    }

    /// What leaks escapes from every caller too, so no summary repeats it.
    fn leaked(&self, root: MethodId) -> Sites {
        let (summaries, answers) = (self.summaries.borrow(), self.answers.borrow());
        let (mut own, mut known) = (BTreeSet::new(), Vec::new());
        for id in self.below(root, |id| !answers.contains_key(&id)) {
            let (method, summary) = (&self.program[id], &summaries[&id]);
            own.extend(&summary.leaked);
            known.extend(callees(method).filter_map(|callee| Some(&answers.get(&callee)?.0)));
            if summary.is_given_up {
                own.extend(allocations(method).map(|pc| (id, pc)));
                own.extend(callees(method).flat_map(|callee| summaries[&callee].kept()));
            }
        }
        // The methods of a large recursion all leak the same, and so share one set.
        known.sort_by_key(|&sites| (sites.len(), Rc::as_ptr(sites)));
        known.dedup_by(|one, other| Rc::ptr_eq(one, other));
        let largest = known.pop().cloned().unwrap_or_default();
        adding(largest, known.into_iter().flat_map(|sites| sites.iter().copied()).chain(own))
    }

    /// The methods that a method reaches through those that pass a test, nearest first.
    fn below(&self, root: MethodId, passes: impl Fn(MethodId) -> bool) -> Vec<MethodId> {
        let mut found = Vec::from_iter(passes(root).then_some(root));
        let (mut seen, mut next) = (BTreeSet::from([root]), 0);
        while let Some(&id) = found.get(next) {
            found.extend(callees(&self.program[id]).filter(|&it| passes(it) && seen.insert(it)));
            next += 1;
        }
        found
    }

    fn summarise(&self, root: MethodId) {
        let summaries = &mut *self.summaries.borrow_mut();
        let methods = self.below(root, |id| !summaries.contains_key(&id));
        let numbers: BTreeMap<_, usize> = methods.iter().copied().zip(0..).collect();
        let mut callers = vec![BTreeSet::new(); methods.len()];
        for (caller, &id) in methods.iter().enumerate() {
            summaries.insert(id, Summary::default());
            for &callee in callees(&self.program[id]).filter_map(|it| numbers.get(&it)) {
                callers[callee].insert(caller);
            }
        }
        let edges = callers.iter().enumerate();
        let edges = edges.flat_map(|(callee, all)| all.iter().map(move |&caller| (caller, callee)));
        for group in components(methods.len(), edges) {
            let mut pending = BTreeSet::from_iter(group.iter().copied());
            let (mut rounds, mut at) = (BTreeMap::new(), usize::MAX);
            // Sweeps from the farthest to the nearest carry news most of the way round a cycle.
            while let Some(&next) = pending.range(..at).next_back().or(pending.last()) {
                pending.remove(&next);
                at = next;
                if self.update(summaries, methods[at], rounds.entry(at).or_default()) {
                    pending.extend(callers[at].iter().filter(|it| group.binary_search(it).is_ok()));
                }
            }
        }
    }

    /// Adds to a summary what follows from those of the callees. Says whether it has changed.
    fn update(
        &self,
        summaries: &mut BTreeMap<MethodId, Summary>,
        id: MethodId,
        rounds: &mut usize,
    ) -> bool {
        if summaries[&id].is_given_up {
            return false;
        }
        let found = (*rounds < MOST_ROUNDS).then(|| code::summarise(self.program, id, summaries));
        let known = summaries.entry(id).or_default();
        let has_changed = match found.flatten() {
            Some(found) => known.include(found),
            None => {
                *known = Summary::given_up(&self.program[id]);
                true
            }
        };
        *rounds += usize::from(has_changed);
        has_changed
    }
}

/// The set is copied only if some site is new.
fn adding(mut sites: Sites, more: impl Iterator<Item = Site>) -> Sites {
    for site in more {
        if !sites.contains(&site) {
            Rc::make_mut(&mut sites).insert(site);
        }
    }
    sites
}

/// The instructions of a method that may allocate.
fn allocations(method: &Method) -> impl Iterator<Item = Pc> {
    reached(method).filter(|&pc| {
        matches!(method.code[pc].op, Op::New(_) | Op::NewArray(_) | Op::NewArrays(..) | Op::Missing)
    })
}
