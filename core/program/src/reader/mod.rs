//! Reads abstract bytecode: parses it, resolves its names, lowers it and infers its frames.

mod instruction;
mod lower;
mod misnamed;
mod objects;
mod reversed;
mod signature;
mod undeclared;

pub(crate) use instruction::mnemonics;

use std::collections::{BTreeMap, BTreeSet};

use highwater_grammar::{parse_program, tidy};

use crate::listing::{self, Language};
use crate::{Diagnostic, MethodId, Name, ObjectId, Pc, Program, Span, frames, suggest, tail_calls};

/// What came of reading a text.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The program, unless there was an error.
    pub program: Option<Program>,
    /// Errors, warnings and notes, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads and verifies a program, in abstract bytecode or as a javap listing. It reads on after an
/// error, to find more.
pub fn read(text: &str) -> Reading {
    match listing::language(text) {
        Language::Bytecode => read_bytecode(text),
        Language::Listing => listing::read(text),
        // Java's keywords are plain names in abstract bytecode.
        Language::Java(span) => match read_bytecode(text) {
            Reading { program: None, .. } => listing::refuse_source(span),
            reading => reading,
        },
    }
}

fn read_bytecode(text: &str) -> Reading {
    let (tree, diagnostics) = parse_program(text);
    let mut reader = Reader {
        diagnostics,
        incomplete: tree.incomplete,
        patience: frames::PATIENCE,
        ..Reader::default()
    };
    let types_are_sound = reader.declare_objects(&tree);
    let declared: Vec<_> =
        tree.methods.iter().map(|method| reader.declare_method(method)).collect();
    for (method, id) in tree.methods.iter().zip(declared) {
        let Some(id) = id else { continue };
        let gaps = reader.lower(id, &method.body);
        if types_are_sound {
            reader.verify(id, &gaps);
        }
    }

    let Reader { program, mut diagnostics, .. } = reader;
    tidy(&mut diagnostics);
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    Reading { program: is_sound.then_some(program), diagnostics }
}

/// The program so far. A step that gives `None` has reported why.
#[derive(Default)]
struct Reader {
    program: Program,
    /// A method whose signature has an error is known by name, and has no id.
    methods: BTreeMap<String, Option<MethodId>>,
    objects: BTreeMap<String, ObjectId>,
    /// Whether a syntax error swallowed a declaration. An unknown name may then be its name.
    incomplete: bool,
    /// What is left of [`frames::PATIENCE`].
    patience: usize,
    diagnostics: Vec<Diagnostic>,
}

impl Reader {
    fn verify(&mut self, id: MethodId, gaps: &BTreeSet<Pc>) {
        let (program, diagnostics) = (&self.program, &mut self.diagnostics);
        tail_calls::check(program, &program[id], diagnostics);
        let frames = frames::infer(program, &program[id], gaps, &mut self.patience, diagnostics);
        let Some(frames) = frames else { return };

        let method = &mut self.program.methods[id.index()];
        (method.points, method.frame_bound) = (frames.points, frames.frame_bound);
        tail_calls::forget_unreachable(method);
    }

    fn unknown<'k>(
        &self,
        kind: &str,
        name: &Name,
        known: impl IntoIterator<Item = &'k str>,
        hint: &str,
    ) -> Diagnostic {
        suggest::unknown(kind, name, suggest::if_shown(self.diagnostics.len(), known), hint)
    }

    fn report<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.diagnostics.push(diagnostic);
        None
    }

    fn error<T>(
        &mut self,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Option<T> {
        self.report(Diagnostic::error(span, message, hint))
    }
}
