//! Makes a program of a listing: resolves its names as the JVM does, lowers it and verifies it.
//!
//! All classes are loaded first, so that a virtual call knows every receiver. A built-in class is
//! loaded once it is named, and a built-in method is lowered once it is called.
//!
//! **An error costs only what it touches:** that class or method is missing from the program.

mod abridged;
mod access;
mod calls;
mod classes;
mod contracts;
mod fields;
mod labels;
mod lower;
mod methods;
mod receivers;
mod subroutines;

use std::collections::{BTreeSet, HashMap};

use classes::Loaded;
use methods::{Callee, Role};

use crate::listing::syntax::{Listing, Member};
use crate::{Diagnostic, Dispatch, MethodId, ObjectId, Op, Program, Source, Span, frames};

/// The steps through the hierarchy that any listing may take, and those that each byte adds.
const WORK: (usize, usize) = (20_000_000, 4);

/// A member of a class, by its name and its descriptor.
type Key<'a> = (ObjectId, &'a str, &'a str);

struct Linker<'a> {
    listing: &'a Listing<'a>,
    program: Program,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// What is left of [`WORK`].
    work: usize,
    /// What is left of [`subroutines::PATIENCE`].
    copies: usize,

    /// Where each class is in the listing.
    declarations: HashMap<&'a str, usize>,
    ids: HashMap<String, ObjectId>,
    /// For each object type.
    loaded: Vec<Loaded<'a>>,
    /// The methods that the loaded classes declare.
    members: HashMap<Key<'a>, &'a Member<'a>>,
    /// Whether each field is static, and its position among its class's own of that kind.
    fields: HashMap<Key<'a>, (bool, usize)>,

    /// For each method.
    callees: Vec<Callee<'a>>,
    methods: HashMap<Callee<'a>, MethodId>,
    /// The method that a virtual call comes down to, and whether built-in code makes the call.
    virtual_calls: HashMap<(Key<'a>, bool), MethodId>,
    dispatches: Vec<(MethodId, Dispatch)>,
}

/// `None` if the hierarchy is too large to work through.
pub(crate) fn link(
    listing: &Listing,
    bytes: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program> {
    let mut linker = Linker {
        listing,
        program: Program::default(),
        diagnostics,
        work: WORK.0 + WORK.1 * bytes,
        copies: subroutines::PATIENCE.saturating_add(bytes),
        declarations: HashMap::new(),
        ids: HashMap::new(),
        loaded: Vec::new(),
        members: HashMap::new(),
        fields: HashMap::new(),
        callees: Vec::new(),
        methods: HashMap::new(),
        virtual_calls: HashMap::new(),
        dispatches: Vec::new(),
    };
    if linker.link(bytes).is_none() {
        let message = "These classes inherit too much from each other to be linked.";
        diagnostics.push(Diagnostic::error(Span::default(), message, "Leave out some of them."));
        return None;
    }
    Some(linker.program)
}

/// Gives a task a part of the patience, so that no one method uses up what the others need.
fn sharing<T>(patience: &mut usize, task: impl FnOnce(&mut usize) -> T) -> T {
    let mut share = *patience / 4;
    *patience -= share;
    let outcome = task(&mut share);
    *patience += share;
    outcome
}

impl Linker<'_> {
    fn link(&mut self, bytes: usize) -> Option<()> {
        self.load_classes()?;
        self.lay_out_fields()?;
        self.record_access();
        self.find_receivers();
        self.declare_methods();
        // Lowering a method declares its callees.
        let mut next = 0;
        while next < self.callees.len() {
            self.lower(MethodId(next));
            self.spend(0)?;
            next += 1;
        }
        self.judge_fields();
        self.name_methods();
        for (id, dispatch) in std::mem::take(&mut self.dispatches) {
            let mut method = self.program[id].clone();
            method.stand_for_virtual(&self.program, dispatch);
            self.program.methods[id.index()] = method;
        }
        self.verify(frames::PATIENCE.saturating_add(bytes.saturating_mul(WORK.1)));
        self.tell_apart();
        self.apply_contracts();
        Some(())
    }

    /// `None` once the work is used up.
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.work = self.work.saturating_sub(steps);
        (self.work > 0).then_some(())
    }

    fn verify(&mut self, mut patience: usize) {
        for index in 0..self.program.methods.len() {
            let method = &self.program.methods[index];
            if method.is_stand_in() {
                continue;
            }
            let mut errors = Vec::new();
            let found = sharing(&mut patience, |share| {
                frames::infer(&self.program, method, &BTreeSet::new(), share, &mut errors)
            });
            match found.filter(|_| errors.is_empty()) {
                Some(frames) => {
                    let method = &mut self.program.methods[index];
                    method.frame_bound = method.frame_bound.max(frames.frame_bound);
                    method.points = frames.points;
                }
                None => self.fail(MethodId(index), errors),
            }
        }
    }

    /// Reports why a method cannot be used, and makes it a missing one.
    fn fail(&mut self, id: MethodId, errors: Vec<Diagnostic>) {
        let method = &mut self.program.methods[id.index()];
        method.failure = errors.first().map(|error| error.message.clone());
        // A built-in method fails only if the text redefines a class that it relies on.
        if method.source == Source::Written {
            self.diagnostics.extend(errors);
        }
        method.stand_for_missing();
    }

    /// The instructions that some path reaches.
    fn reachable_ops(&self) -> impl Iterator<Item = &Op> {
        let methods = self.program.methods.iter();
        let all = methods.flat_map(|method| method.code.iter().zip(&method.points));
        all.filter(|(_, point)| point.is_some()).map(|(instruction, _)| &instruction.op)
    }
}
