//! The methods that stand in for a virtual call and for missing code. Each has a little code of its
//! own, so that whatever follows calls needs no case for them.

use std::sync::Arc;

use super::{Dispatch, Instruction, LINK_WORDS, Method, MethodId, Op, Program, Source};
use crate::formula::{Formula, Term};
use crate::{Span, frames, limits};

/// What the user promises about missing code (Kersten et al. 2012, §4.1). Its terms are linear in
/// the method's parameters. A resource that it is silent about stays a named unknown.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contract {
    /// The words of stack that a call uses, its own frame included.
    pub stack: Option<Term>,
    /// The frames that are live at once, its own included.
    pub depth: Option<Term>,
    /// The bytes that a call allocates.
    pub heap: Option<Term>,
    /// The instructions that a call executes.
    pub steps: Option<Term>,
    /// What holds of the parameters and of `result` on return.
    pub ensures: Option<Formula>,
    /// Whether it writes to no static field, and to no field of an object that existed before.
    pub is_pure: bool,
    /// Its text, unless it is built in.
    pub span: Option<Span>,
}

impl Program {
    /// Changes what is promised about a missing method, to try out whether that would help.
    #[doc(hidden)]
    pub fn contract_mut(&mut self, method: MethodId) -> &mut Contract {
        let written = || Box::new(Contract { span: Some(Span::default()), ..Contract::default() });
        self.methods[method.index()].contract.get_or_insert_with(written)
    }
}

impl Method {
    /// Whether it is missing code that may call the program's methods. Only `depth 1` in its
    /// contract rules that out.
    pub fn may_call_back(&self) -> bool {
        self.source == Source::Missing && !self.is_leaf
    }

    /// Makes this the method for code that is not there.
    pub(crate) fn stand_for_missing(&mut self) {
        self.source = Source::Missing;
        self.stand_in(vec![Op::Missing, Op::Return { implicit: true }]);
    }

    /// Makes this the method for a virtual call: a branch on the receiver, and a block for each way.
    pub(crate) fn stand_for_virtual(&mut self, program: &Program, dispatch: Dispatch) {
        // A library's type, such as `Object`, ties unrelated classes into one huge recursion.
        let is_own = program[dispatch.class].class.as_ref().map(|it| it.source);
        let most =
            if is_own == Some(Source::Written) { limits::TARGETS } else { limits::FEW_TARGETS };
        let followed = if dispatch.targets.len() <= most { dispatch.targets.len() } else { 0 };
        let is_open = dispatch.is_open || followed < dispatch.targets.len() || followed == 0;
        let callees = dispatch.targets[..followed].iter().map(|target| target.0);
        let callees: Vec<_> = callees.chain(is_open.then_some(dispatch.otherwise)).collect();
        let ops = callees.iter().map(|&callee| Op::InvokeTail(callee));
        let branch = Op::Dispatch { table: Arc::new(dispatch), followed, is_open };
        self.stand_in(std::iter::once(branch).chain(ops).collect());
    }

    fn stand_in(&mut self, ops: Vec<Op>) {
        let instruction = |op| Instruction { op, span: self.name_span, listed: None };
        self.code = ops.into_iter().chain([Op::Unwind]).map(instruction).collect();
        self.handlers.clear();
        self.local_names.clear();
        self.locals = self.parameter_words();
        self.frame_bound = self.locals + LINK_WORDS;
        self.points = frames::of_stand_in(self);
    }

    /// Where this stands for a virtual call, what the call may reach.
    pub fn dispatch(&self) -> Option<&Dispatch> {
        match &self.code.first()?.op {
            Op::Dispatch { table, .. } => Some(table),
            _ => None,
        }
    }

    /// Whether it has no frame of its own, as it only stands for other code.
    pub fn is_stand_in(&self) -> bool {
        self.source == Source::Missing || self.dispatch().is_some()
    }

    /// Whether the program's text has its code.
    pub fn is_written(&self) -> bool {
        self.source == Source::Written && !self.is_stand_in()
    }
}
