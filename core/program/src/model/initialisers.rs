//! What the first use of a class may do to the static fields of other classes (JVMS §5.5).

use std::collections::{BTreeMap, BTreeSet};

use super::{MethodId, ObjectId, Op, Program, Source, Type};

/// A static field: its class, and its position there.
type Static = (ObjectId, usize);

impl Program {
    /// The class that must be initialised before an instruction runs.
    #[doc(hidden)]
    pub fn initialised_for(&self, op: &Op) -> Option<ObjectId> {
        match *op {
            Op::New(id) | Op::GetStatic(id, _) | Op::PutStatic(id, _) => Some(id),
            Op::Invoke(callee) | Op::InvokeTail(callee) if !self[callee].has_receiver => {
                self[callee].class
            }
            _ => None,
        }
    }

    /// The static fields that the loaded code may change while this class is initialised, or whose
    /// objects it plainly changes. What an initialiser does to its own class does not count, as
    /// that comes before any use of the field.
    #[doc(hidden)]
    pub fn changed_by_initialising(&self, class: ObjectId) -> BTreeSet<Static> {
        let (mut changed, mut read, mut written) = (BTreeSet::new(), Vec::new(), BTreeSet::new());
        for (id, initialising) in self.run_by_initialising(vec![class]) {
            let ops = || self[id].code.iter().map(|instruction| &instruction.op);
            let is_other = |owner| owner != class && Some(owner) != initialising;
            let fills_arrays = ops().any(|op| matches!(op, Op::ArrayStore(_)));
            for op in ops() {
                match *op {
                    Op::PutStatic(owner, at) if is_other(owner) => _ = changed.insert((owner, at)),
                    Op::GetStatic(owner, at) if is_other(owner) => {
                        read.push(((owner, at), fills_arrays));
                    }
                    Op::PutField(owner, _) if !self[id].name.contains(".<init>") => {
                        written.insert(owner);
                    }
                    _ => {}
                }
            }
        }
        let is_changed = |&((owner, at), fills_arrays): &(Static, bool)| {
            let Type::Object(ty) = self[owner].statics()[at].ty else { return false };
            let is_given =
                self[owner].class.as_ref().is_some_and(|it| it.source == Source::Written);
            is_given
                && match self[ty].element {
                    Some(_) => fills_arrays,
                    None => written.iter().any(|&it| self.is_instance(ty, it) == Some(true)),
                }
        };
        changed.extend(read.into_iter().filter(is_changed).map(|it| it.0));
        changed
    }

    /// The initialisers that may run on the first use of these classes.
    #[doc(hidden)]
    pub fn initialisers(&self, classes: impl IntoIterator<Item = ObjectId>) -> BTreeSet<MethodId> {
        let run = self.run_by_initialising(classes.into_iter().collect()).into_keys();
        let own = |id: MethodId| self[self[id].class?].class.as_ref()?.initialiser;
        run.filter(|&id| own(id) == Some(id)).collect()
    }

    /// The methods that may run, each with the class whose initialiser calls it, if only one does.
    fn run_by_initialising(
        &self,
        mut classes: Vec<ObjectId>,
    ) -> BTreeMap<MethodId, Option<ObjectId>> {
        let (mut begun, mut run) = (BTreeSet::new(), BTreeMap::new());
        while let Some(id) = classes.pop() {
            let Some(class) = self[id].class.as_ref().filter(|_| begun.insert(id)) else {
                continue;
            };
            classes.extend(class.parent.iter().chain(&class.interfaces));
            let mut pending = Vec::from_iter(class.initialiser);
            while let Some(method) = pending.pop() {
                let before = run.get(&method).copied();
                let now = before.is_none_or(|it| it == Some(id)).then_some(id);
                if run.insert(method, now) != Some(now) {
                    let ops = || self[method].code.iter().map(|instruction| &instruction.op);
                    pending.extend(ops().filter_map(Op::callee));
                    classes.extend(ops().filter_map(|op| self.initialised_for(op)));
                }
            }
        }
        run
    }
}
