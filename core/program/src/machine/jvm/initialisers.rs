//! Static fields, and the initialisers that fill them on a class's first use.
//!
//! An initialiser runs on the machine's own stack, within the step of the instruction that needs it.
//! No bound covers it, so nothing that it uses is measured.

use std::collections::{BTreeMap, BTreeSet};

use super::narrow;
use crate::machine::{Halt, Limit, Machine, Value};
use crate::{Constant, Initial, MethodId, ObjectId, Type};

/// How far the classes have come.
#[derive(Clone, Debug, Default)]
pub(super) struct Classes {
    /// The static fields of each class whose initialisation has begun.
    statics: BTreeMap<ObjectId, Vec<Value>>,
    /// What must be done before a call can go on, last first, with the live calls at that time.
    agenda: Vec<(usize, Task)>,
    /// The initialisers that are running, each with the live calls below it.
    running: Vec<(usize, ObjectId)>,
    /// The classes whose initialiser reached missing code, and the name of that.
    abandoned: BTreeMap<ObjectId, String>,
    /// The static fields of other classes that such an initialiser may have gone on to change.
    stale: BTreeMap<(ObjectId, usize), String>,
    /// The types that have code for their instances, once that has been asked.
    with_methods: Option<BTreeSet<ObjectId>>,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    /// Initialise this class, unless that has begun.
    Begin(ObjectId),
    /// Look at an interface of a class. It is initialised only if it has default methods.
    Visit(ObjectId),
    /// Run its initialiser, now that its ancestors' have run.
    Run(ObjectId, MethodId),
}

impl Machine<'_> {
    /// Runs the next instruction, after the initialisers that it needs.
    pub(in crate::machine) fn execute_jvm(&mut self) -> Result<(), Halt> {
        self.run_initialisers()?;
        self.execute()
    }

    /// Initialises a class now, unless that ends the run.
    pub(in crate::machine) fn initialise(&mut self, class: ObjectId) -> Option<()> {
        self.outcome.is_none().then(|| self.require(class))?;
        self.run_initialisers().map_err(|halt| self.halt(halt)).ok()
    }

    fn run_initialisers(&mut self) -> Result<(), Halt> {
        loop {
            let depth = self.calls.len();
            if let Some((_, task)) = self.runtime.classes.agenda.pop_if(|task| task.0 == depth) {
                self.perform(task)?;
            } else if let Some(class) = self.uninitialised() {
                self.perform(Task::Begin(class))?;
            } else if self.is_measuring() {
                return Ok(());
            } else {
                match self.execute() {
                    Err(Halt::Missing(name)) => self.abandon(name),
                    done => done?,
                }
            }
        }
    }

    /// Has a class initialised before the next instruction.
    pub(in crate::machine) fn require(&mut self, class: ObjectId) {
        self.runtime.classes.agenda.push((self.calls.len(), Task::Begin(class)));
    }

    /// What the static fields hold.
    pub(in crate::machine) fn statics(&self) -> impl Iterator<Item = &Value> {
        self.runtime.classes.statics.values().flatten()
    }

    /// One of them, if its class's initialisation has begun.
    pub(in crate::machine) fn static_field(
        &mut self,
        id: ObjectId,
        field: usize,
    ) -> Option<&mut Value> {
        self.runtime.classes.statics.get_mut(&id)?.get_mut(field)
    }

    /// Whether no initialiser is running.
    pub(in crate::machine) fn is_measuring(&self) -> bool {
        self.runtime.classes.running.is_empty()
    }

    /// Takes the initialisers' frames away, when the run has ended within one.
    pub(in crate::machine) fn drop_initialisers(&mut self) {
        if let Some(&(below, _)) = self.runtime.classes.running.first() {
            self.drop_calls(below);
        }
    }

    /// Whether the innermost call is that of an initialiser.
    pub(super) fn is_in_initialiser(&self) -> bool {
        self.runtime.classes.running.last().is_some_and(|it| it.0 + 1 == self.calls.len())
    }

    pub(super) fn end_initialiser(&mut self) -> Result<(), Halt> {
        self.runtime.classes.running.pop();
        self.drop_calls(self.calls.len() - 1);
        Ok(())
    }

    pub(super) fn get_static(&mut self, id: ObjectId, field: usize) -> Result<(), Halt> {
        let (classes, declared) = (&self.runtime.classes, &self.program[id].statics()[field]);
        if let Some(name) = classes.stale.get(&(id, field)) {
            return Err(Halt::Missing(name.clone()));
        }
        match (classes.statics[&id][field].clone(), classes.abandoned.get(&id)) {
            (Value::Unstored, Some(name)) => Err(Halt::Missing(name.clone())),
            (Value::Unstored, None) => {
                Err(Halt::Missing(format!("{}.{}", self.program[id].name, declared.name)))
            }
            (value, _) => {
                self.push(value, declared.ty);
                Ok(())
            }
        }
    }

    pub(super) fn put_static(&mut self, id: ObjectId, field: usize) {
        let value = narrow(self.program[id].statics()[field].ty, self.pop());
        self.runtime.classes.statics.entry(id).or_default()[field] = value;
        // Its own class's initialiser would have run before the one that was given up.
        if self.is_measuring() {
            self.runtime.classes.stale.remove(&(id, field));
        }
    }

    /// The class that the next instruction is the first to use.
    fn uninitialised(&self) -> Option<ObjectId> {
        let call = self.calls.last()?;
        let class = self.program.initialised_for(&self.program[call.method].code[call.pc].op)?;
        (!self.runtime.classes.statics.contains_key(&class)).then_some(class)
    }

    fn perform(&mut self, task: Task) -> Result<(), Halt> {
        self.burn(1)?;
        let (program, depth) = (self.program, self.calls.len());
        let classes = &mut self.runtime.classes;
        let mut tasks = Vec::new();
        match task {
            Task::Begin(id) if classes.statics.contains_key(&id) => {}
            Task::Begin(id) => {
                self.prepare(id)?;
                if let Some(class) = &program[id].class {
                    tasks.extend(class.parent.map(Task::Begin));
                    let is_class = !program.interfaces.contains(&id);
                    let interfaces = class.interfaces.iter().filter(|_| is_class);
                    tasks.extend(interfaces.copied().map(Task::Visit));
                    tasks.extend(class.initialiser.map(|method| Task::Run(id, method)));
                }
            }
            Task::Visit(id) => {
                let interfaces = program[id].class.iter().flat_map(|class| &class.interfaces);
                tasks.extend(interfaces.copied().map(Task::Visit));
                let with_methods = classes.with_methods.get_or_insert_with(|| {
                    let methods = program.methods().map(|(_, method)| method);
                    let methods = methods.filter(|it| it.has_receiver && it.is_written());
                    methods.filter_map(|method| method.class).collect()
                });
                tasks.extend(with_methods.contains(&id).then_some(Task::Begin(id)));
            }
            Task::Run(id, method) if program[method].is_stand_in() => {
                classes.forget(id, program[method].name.clone());
            }
            Task::Run(id, method) => {
                classes.running.push((depth, id));
                let top = self.calls[depth - 1];
                let base = top.base + program.frame_size(&program[top.method]);
                return self.call(method, base, depth);
            }
        }
        self.runtime.classes.agenda.extend(tasks.into_iter().rev().map(|task| (depth, task)));
        Ok(())
    }

    /// Gives a class's static fields their first values.
    fn prepare(&mut self, id: ObjectId) -> Result<(), Limit> {
        let (program, mut values) = (self.program, Vec::new());
        let initial = program[id].class.iter().flat_map(|class| &class.initial);
        for (field, initial) in program[id].statics().iter().zip(initial) {
            values.push(match (field.ty, initial) {
                (Type::Object(ty), Initial::Constant(Constant::Object(text))) => {
                    self.constant(ty, text)?
                }
                (ty, Initial::Constant(constant)) => narrow(ty, Value::constant(ty, constant)),
                (ty, Initial::Default) => Value::small(ty, 0),
                (_, Initial::Unknown) => Value::Unstored,
            });
        }
        self.runtime.classes.statics.insert(id, values);
        Ok(())
    }

    /// Gives up the innermost initialiser. The run can go on until it reads a field of that class,
    /// or another that the initialiser may change.
    fn abandon(&mut self, missing: String) {
        let classes = &mut self.runtime.classes;
        let (below, class) = classes.running.pop().expect("an initialiser is running");
        let changed = self.program.changed_by_initialising(class).into_iter();
        classes.stale.extend(changed.map(|field| (field, missing.clone())));
        classes.forget(class, missing);
        self.drop_calls(below);
    }
}

impl Classes {
    fn forget(&mut self, class: ObjectId, missing: String) {
        self.statics.entry(class).or_default().fill(Value::Unstored);
        self.abandoned.insert(class, missing);
    }
}
