//! Reachability: what outlives a run, and what each return could free (Albert et al. 2007, Heap
//! Space Analysis, §6).
//!
//! A return frees only what its own call allocated. An older object can point at such a one only if
//! the call wrote to it, so those are noted, and no other is looked at.

use std::collections::{BTreeSet, HashSet};

use super::{Limit, Machine, Value};
use crate::{MethodId, ObjectId, Op, Source};

/// Looking at an object is as much work as looking at so many of its cells.
const CELLS_PER_OBJECT: usize = 16;

#[derive(Clone, Debug, Default)]
pub(super) struct Scopes {
    /// Those of the entry.
    pub(super) arguments: Vec<Value>,
    /// One for each live call, if returns free. A tail call keeps that of its caller.
    open: Vec<Scope>,
    /// The addresses that the run has allocated and that no return has freed, in order.
    held: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Scope {
    /// The first address that the call allocates.
    start: usize,
    /// The objects that it has written to, of those that are not its own.
    written: BTreeSet<usize>,
}

impl Machine<'_> {
    /// Follows the start of a call.
    pub(super) fn open_scope(&mut self) {
        if self.options.frees_on_return && self.scopes.open.len() < self.calls.len() {
            let scope = Scope { start: self.heap.objects.len(), written: BTreeSet::new() };
            self.scopes.open.push(scope);
        }
    }

    /// Follows the end of one or more.
    pub(super) fn drop_scopes(&mut self) {
        let live = self.calls.len().min(self.scopes.open.len());
        for scope in self.scopes.open.split_off(live) {
            // Too little fuel shows at the next step.
            self.fuel = self.fuel.saturating_sub(scope.written.len() as u64);
            scope.written.into_iter().for_each(|address| self.note_written(address));
        }
    }

    /// Notes the objects that the next instruction may write a reference to.
    pub(super) fn note_writes(&mut self, op: &Op) {
        let is_native = |callee: MethodId| self.program[callee].source == Source::Missing;
        let operands = match *op {
            Op::PutField(id, field) if self.program[id].fields[field].ty.is_reference() => 2,
            Op::ArrayStore(ty) if ty.is_reference() => 3,
            Op::Invoke(id) | Op::InvokeTail(id) if is_native(id) => {
                self.program[id].parameter_words()
            }
            _ => return,
        };
        let (top, is_store) = (self.values.len(), op.callee().is_none());
        for slot in top - operands..top - usize::from(is_store) {
            if let Value::Ref(Some(address)) = self.values[slot] {
                self.note_written(address);
            }
        }
    }

    pub(super) fn note_allocated(&mut self, address: usize) {
        if self.heap.objects[address].given {
            self.note_written(address);
        } else if self.options.frees_on_return {
            self.scopes.held.push(address);
        }
    }

    fn note_written(&mut self, address: usize) {
        if let Some(scope) = self.scopes.open.last_mut()
            && (address < scope.start || self.heap.objects[address].given)
        {
            scope.written.insert(address);
        }
    }

    /// Measures the heap as the innermost call ends with this result or exception.
    pub(super) fn close_scope(&mut self, result: Option<&Value>) -> Result<(), Limit> {
        if self.calls.len() == 1 {
            self.measure_escaping(result);
            return Ok(());
        }
        let Some(scope) = self.scopes.open.last() else { return Ok(()) };
        let (objects, start) = (&self.heap.objects, scope.start);
        let older = self.scopes.held.partition_point(|&address| address < start);
        if older == self.scopes.held.len() {
            return Ok(());
        }
        let written = scope.written.iter().flat_map(|&address| &objects[address].cells);
        let roots = result.into_iter().chain(self.statics()).chain(written);
        let (reached, work) = self.reach(roots, |it| it >= start && !objects[it].given);
        for address in self.scopes.held.split_off(older) {
            match self.undisposed(address) {
                Some(_) if reached.contains(&address) => self.scopes.held.push(address),
                Some((id, bytes)) => {
                    self.usage.objects[id.index()].collected += 1;
                    self.usage.bytes.collected += bytes;
                }
                None => {}
            }
        }
        self.burn_words(work)
    }

    fn measure_escaping(&mut self, result: Option<&Value>) {
        if self.usage.objects.iter().all(|usage| usage.total == 0) {
            return;
        }
        let roots = result.into_iter().chain(self.statics()).chain(&self.scopes.arguments);
        for address in self.reach(roots, |_| true).0 {
            if let Some((id, bytes)) = self.undisposed(address) {
                self.usage.objects[id.index()].escaping += 1;
                self.usage.bytes.escaping += bytes;
            }
        }
    }

    /// The type and the bytes of an object, if the run allocated it and has not disposed of it.
    fn undisposed(&self, address: usize) -> Option<(ObjectId, i64)> {
        let object = &self.heap.objects[address];
        Some((object.ty?, object.bytes as i64)).filter(|_| !object.given && !object.disposed)
    }

    /// What the roots reach by way of the objects that pass a test, and the work of finding that.
    fn reach<'v>(
        &'v self,
        roots: impl Iterator<Item = &'v Value>,
        passes: impl Fn(usize) -> bool,
    ) -> (HashSet<usize>, usize) {
        let (mut pending, mut reached, mut work) = (Vec::from_iter(roots), HashSet::new(), 0);
        while let Some(value) = pending.pop() {
            work += 1;
            if let Value::Ref(Some(address)) = *value
                && passes(address)
                && reached.insert(address)
            {
                work += CELLS_PER_OBJECT;
                pending.extend(&self.heap.objects[address].cells);
            }
        }
        (reached, work)
    }
}
