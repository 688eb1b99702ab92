//! Structure recovery: a JVM method as abstract bytecode, with `if` and `while` in place of jumps.
//!
//! `values` finds which `int`s are booleans, `blocks` and `instructions` translate the code between
//! jumps, `loops` orders the blocks, `nesting` joins them, and `text` writes the result.
//!
//! **The text is read back before it is given out.** It runs to the same results as the method,
//! unless that throws or wraps around.

mod bits;
mod blocks;
mod code;
mod instructions;
mod loops;
mod names;
mod nesting;
mod text;
mod values;

use crate::{MethodId, Op, Pc, Program, Source, Span, limits, read};
use names::Names;
use values::Values;

/// The most instructions that are translated, over all the methods.
const MOST_INSTRUCTIONS: usize = 5000;

/// A method and those that it calls, in abstract bytecode.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Structured {
    /// The whole program.
    pub text: String,
    /// What the method is called in it.
    pub method: String,
    /// The part of the text that is this method.
    pub span: Span,
}

/// Why a method has no form in abstract bytecode.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unstructured {
    /// The method that is to blame, which may be a callee.
    pub method: MethodId,
    /// The instruction that is, unless it is the method as a whole.
    pub pc: Option<Pc>,
    /// What is said of that instruction or method: `throws an exception, and …`.
    pub reason: String,
}

/// A reason, and the instruction that it is about.
type Refusal = (Option<Pc>, String);

fn refuse<T>(pc: impl Into<Option<Pc>>, reason: impl Into<String>) -> Result<T, Refusal> {
    Err((pc.into(), reason.into()))
}

/// A switch becomes a test for each of its keys.
fn weight(op: &Op) -> usize {
    if let Op::Switch(switch) = op { 1 + switch.cases.len() } else { 1 }
}

impl Program {
    /// Recovers the structure of a JVM method, and of all that it calls.
    pub fn structured(&self, root: MethodId) -> Result<Structured, Unstructured> {
        let blame = |method| move |(pc, reason)| Unstructured { method, pc, reason };
        let mut names = Names::new(self);
        let name = names.method(root);
        let (mut texts, mut size) = (Vec::new(), 0);
        while let Some(id) = names.nth_method(texts.len()) {
            size += self[id].code.iter().map(|instruction| weight(&instruction.op)).sum::<usize>();
            if size > MOST_INSTRUCTIONS {
                let reason = format!("has over {MOST_INSTRUCTIONS} instructions with its callees");
                return Err(blame(root)((None, reason)));
            }
            texts.push((id, self.structure_of(id, &mut names).map_err(blame(id))?));
        }

        let mut text = format!(
            "// {}, recovered from JVM code. It gives the same results,\n\
             // except where the JVM would throw an exception or wrap a number around.\n{}",
            text::one_line(&self[root].name),
            names.declarations()
        );
        let mut starts = Vec::new();
        for (id, method) in texts.iter().rev() {
            text.push('\n');
            starts.push((text.len(), *id));
            text += method;
        }
        if let Some(error) = read(&text).diagnostics.iter().find(|it| it.is_error()) {
            let owner = starts.iter().rfind(|start| start.0 <= error.span.start);
            let message = error.message.trim_end_matches('.');
            let reason = format!("does not fit abstract bytecode’s exact types ({message})");
            return Err(blame(owner.map_or(root, |start| start.1))((None, reason)));
        }
        let span = Span { start: text.len() - texts[0].1.len(), end: text.len() };
        Ok(Structured { text, method: name, span })
    }

    fn structure_of(&self, id: MethodId, names: &mut Names) -> Result<String, Refusal> {
        let method = &self[id];
        if !self.is_jvm() || method.is_stand_in() {
            return refuse(None, "has no JVM code of its own");
        }
        if let Some(handler) = method.handlers.iter().find(|it| method.frame(it.target).is_some()) {
            let reason = "starts an exception handler, and abstract bytecode has no exceptions";
            return refuse(handler.target, reason);
        }
        let throws = |&pc: &Pc| method.code[pc].op == Op::Throw && method.frame(pc).is_some();
        if let Some(pc) = (0..method.code.len()).find(throws) {
            return refuse(pc, "throws, and abstract bytecode has no exceptions");
        }
        let values = Values::new(self, method)?;
        let blocks = blocks::translate(self, method, &values, names)?;
        let code = code::tidy(nesting::nest(&blocks, &loops::Loops::new(&blocks)?));
        if code::depth(&code) >= limits::NESTING {
            return refuse(None, format!("would nest over {} blocks deep", limits::NESTING));
        }
        Ok(text::method(self, id, &values, names, code))
    }

    /// The one method with code that a call runs.
    fn only_target(&self, pc: Pc, callee: MethodId) -> Result<MethodId, Refusal> {
        let target = match self[callee].code.first().map(|first| &first.op) {
            Some(Op::Dispatch { table, .. }) => match table.targets[..] {
                [(only, _)] if !table.is_open => only,
                [] => table.otherwise,
                [_] => return refuse(pc, "may also run a method of a class that is not loaded"),
                ref all => {
                    let reason = format!(
                        "chooses among {} methods, and abstract bytecode has no virtual calls",
                        all.len()
                    );
                    return refuse(pc, reason);
                }
            },
            _ => callee,
        };
        match self[target].source {
            Source::Missing => refuse(pc, "calls a method whose code is missing"),
            Source::Written | Source::BuiltIn => Ok(target),
        }
    }
}
