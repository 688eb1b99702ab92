//! A method: its signature, its control-flow graph and its frames.

use std::sync::OnceLock;

use super::{Contract, Handler, Instruction, Loop, ObjectId, Op, Pc, Source, Type};
use crate::formula::{Formula, Term};
use crate::{Effect, Frame, Span};

/// The words of each frame that hold the return address and the previous frame pointer.
pub const LINK_WORDS: usize = 2;

/// Names a [`Method`] of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct MethodId(pub(crate) usize);

impl MethodId {
    /// The method's position in [`Program::methods`](crate::Program::methods).
    pub fn index(self) -> usize {
        self.0
    }
}

/// `t m(t1, …, tn) l { E }`
#[derive(Clone, Debug, PartialEq)]
pub struct Method {
    /// Its name. In JVM code that is `Class.method`, with the descriptor if it is overloaded.
    pub name: String,
    /// Its parameters, which fill the first slots.
    pub parameters: Vec<Parameter>,
    /// The type of its result, or `None` for `void`.
    pub result: Option<Type>,
    /// `l`: the words for parameters and locals.
    pub locals: usize,
    /// The declared precondition. It is linear, calls no relation, and its free names are those of
    /// [`Method::parameter_named`]: integers and booleans by themselves, references with a size.
    pub requires: Option<Formula>,
    /// How many recursive calls its author says can nest in a call of it, as a term in the same names.
    pub measured_by: Option<Term>,
    /// The instructions. The last is the implicit [`Op::Return`] or, in JVM code, [`Op::Unwind`].
    pub code: Vec<Instruction>,
    /// The exception table.
    pub handlers: Vec<Handler>,
    /// Where its code comes from. Only written code has spans.
    pub source: Source,
    /// What is promised about it, if it is missing.
    pub contract: Option<Box<Contract>>,
    /// Why it is missing, if it is written but could not be read or verified.
    pub failure: Option<String>,
    /// The Java class that declares it.
    pub class: Option<ObjectId>,
    /// Whether its first parameter is `this`. A call throws if that is null.
    pub has_receiver: bool,
    /// Whether a call holds a lock from start to end.
    pub(crate) is_synchronized: bool,
    /// The most locks that a call holds at once. They are counted when a VM is chosen.
    pub(crate) locks: usize,
    /// Whether it is missing, and its contract leaves no room for a call of the program's methods.
    pub(crate) is_leaf: bool,
    /// The names that a listing gives its locals.
    pub local_names: Vec<LocalName>,
    /// The whole declaration.
    pub span: Span,
    /// The name in the declaration.
    pub name_span: Span,
    /// For each instruction that can be reached, the frame before it and its effect on that frame.
    pub(crate) points: Vec<Option<(Frame, Effect)>>,
    pub(crate) frame_bound: usize,
    pub(crate) loops: OnceLock<Vec<Loop>>,
}

/// A variable of the source.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LocalName {
    /// The slot that holds it.
    pub slot: usize,
    /// The instructions at which it does.
    pub range: std::ops::Range<Pc>,
    /// What the source calls it.
    pub name: String,
    /// Whether it is declared `boolean`. The code treats it as an `int`.
    pub is_boolean: bool,
    pub(crate) declared: crate::scope::Declared,
}

/// A parameter of a method.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// The declared name, or else `π` and the slot, as in the papers.
    pub name: String,
    /// Its type.
    pub ty: Type,
    /// Its slot, the lower one if it takes two.
    pub slot: usize,
}

impl Method {
    /// Whether a call of it takes a lock.
    #[doc(hidden)]
    pub fn is_synchronized(&self) -> bool {
        self.is_synchronized
    }

    /// A written method that has no code yet.
    pub(crate) fn new(name: String, parameters: Vec<Parameter>, result: Option<Type>) -> Self {
        Self {
            name,
            parameters,
            result,
            locals: 0,
            requires: None,
            measured_by: None,
            code: Vec::new(),
            handlers: Vec::new(),
            source: Source::Written,
            contract: None,
            failure: None,
            class: None,
            has_receiver: false,
            is_synchronized: false,
            locks: 0,
            is_leaf: false,
            local_names: Vec::new(),
            span: Span::default(),
            name_span: Span::default(),
            points: Vec::new(),
            frame_bound: 0,
            loops: OnceLock::new(),
        }
    }

    /// `F`: the words that a running call reserves, [`LINK_WORDS`] included.
    pub fn frame_bound(&self) -> usize {
        self.frame_bound
    }

    /// `Γ` before the instruction, or `None` if no path reaches it.
    pub fn frame(&self, pc: Pc) -> Option<&Frame> {
        self.points[pc].as_ref().map(|(frame, _)| frame)
    }

    /// The words that the instruction pops and pushes, or `None` if no path reaches it.
    pub fn effect(&self, pc: Pc) -> Option<Effect> {
        self.points[pc].as_ref().map(|&(_, effect)| effect)
    }

    /// The instructions of this method that may run next unless it throws. For a branch, true
    /// comes first.
    pub fn successors(&self, pc: Pc) -> impl Iterator<Item = Pc> + use<> {
        let mut more = Vec::new();
        let successors = match self.code[pc].op {
            Op::Branch { on_true, on_false, .. } => [Some(on_true), Some(on_false)],
            Op::Test { target, .. } => [Some(target), Some(pc + 1).filter(|&next| next != target)],
            Op::Jump { target, .. } | Op::Goto(target) | Op::Subroutine(target) => {
                [Some(target), None]
            }
            Op::Switch(ref switch) => {
                more.extend(switch.cases.iter().map(|case| case.1).chain([switch.default]));
                more.sort_unstable();
                more.dedup();
                [None, None]
            }
            Op::Dispatch { .. } => {
                more.extend(pc + 1..self.unwind());
                [None, None]
            }
            Op::InvokeTail(_) | Op::Return { .. } | Op::Throw | Op::Unwind => [None, None],
            _ => [Some(pc + 1), None],
        };
        successors.into_iter().flatten().chain(more)
    }

    /// `n`: the words that the arguments take.
    pub fn parameter_words(&self) -> usize {
        self.parameters.iter().map(|parameter| parameter.ty.words()).sum()
    }

    /// The position of the parameter with this name. `π3` and `pi3` name the one in slot 3.
    pub fn parameter_named(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.name == name).or_else(|| {
            let slot: usize = name.strip_prefix('π').or(name.strip_prefix("pi"))?.parse().ok()?;
            self.parameters.iter().position(|parameter| parameter.slot == slot)
        })
    }

    /// For each instruction, whether following `next` from the entry leads to it.
    pub(crate) fn reachable<I: Iterator<Item = Pc>>(&self, next: fn(&Self, Pc) -> I) -> Vec<bool> {
        let mut reached = vec![false; self.code.len()];
        let mut pending = vec![0];
        while let Some(pc) = pending.pop() {
            if !std::mem::replace(&mut reached[pc], true) {
                let covering = self.handlers.iter().filter(|handler| handler.range.contains(&pc));
                pending.extend(next(self, pc).chain(covering.map(|handler| handler.target)));
            }
        }
        reached
    }
}
