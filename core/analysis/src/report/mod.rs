//! What the analyser says about a program, as plain values for the page and the command line.
//!
//! Sentences are prose in which `$…$` holds a formula and backticks hold code. Integers that may be
//! large are decimal strings.

mod repeats;
mod reserve;
mod sources;
mod vm;

use serde::Serialize;

pub use crate::guess::Conjecture;
pub use repeats::{Count, LoopReport, MainCase, Marked, Marks, RecursionReport, Repeats};
pub use reserve::{Chain, ChainKind, Fit, Largest, Link, Need, Reservation};
pub use sources::SourceLine;
pub(crate) use sources::{source_line, source_lines};
pub use vm::{Layout, LayoutPiece, VmReport};

/// A range of bytes in the program's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl From<highwater_program::Span> for Span {
    fn from(span: highwater_program::Span) -> Self {
        Self { start: span.start, end: span.end }
    }
}

/// A message about a place in a text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// The place.
    pub span: Span,
    /// What is the matter.
    pub message: String,
    /// What to do about it.
    pub hint: String,
    /// The edit to make, where one is clear.
    pub fix: Option<Fix>,
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Severity {
    /// The text cannot be used.
    Error,
    /// The text is probably not what was meant.
    Warning,
    /// The text does something that may surprise.
    Note,
}

/// An edit that mends what a [`Diagnostic`] reports.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Fix {
    /// The text to replace.
    pub span: Span,
    /// What to put there.
    pub replacement: String,
}

impl From<highwater_program::Diagnostic> for Diagnostic {
    fn from(diagnostic: highwater_program::Diagnostic) -> Self {
        let highwater_program::Diagnostic { severity, span, message, hint, fix } = diagnostic;
        let severity = match severity {
            highwater_program::Severity::Error => Severity::Error,
            highwater_program::Severity::Warning => Severity::Warning,
            highwater_program::Severity::Note => Severity::Note,
        };
        let fix = fix.map(|fix| Fix { span: fix.span.into(), replacement: fix.replacement });
        Self { severity, span: span.into(), message, hint, fix }
    }
}

/// An instruction that allocates, and what escape analysis says of its objects.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Allocation {
    /// The instruction.
    pub span: Span,
    /// Whether they may be reachable once its method has ended: the heap paper's `ngc`, or else `gc`.
    pub escapes: bool,
    /// A sentence on why.
    pub reason: String,
}

/// The bounds of a program's methods.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Report {
    /// In the order of the text.
    pub methods: Vec<MethodReport>,
    /// The resources that are worth asking about in this program.
    pub resources: Vec<String>,
}

/// The bounds of one method.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct MethodReport {
    /// Its name.
    pub name: String,
    /// Where that is declared.
    pub span: Span,
    /// The names of its parameters.
    pub parameters: Vec<String>,
    /// The fields, elements and lengths that its bounds may mention too, such as `this.size`.
    pub fields: Vec<String>,
    /// The frame bound F.
    pub frame: usize,
    /// One for each resource asked about.
    pub bounds: Vec<BoundReport>,
}

/// The bound on one resource.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct BoundReport {
    /// The resource's name, such as `stack` or `heap-net:c`.
    pub resource: String,
    /// All the cases on one line: `5 if n ≤ 0; 3n + 5 if n ≥ 1`.
    pub text: String,
    /// Where that is long: one term without guards that lies above all the cases.
    pub summary: Option<String>,
    /// The worst case in the largest parameter, unless some input has no bound.
    pub growth: Option<String>,
    /// Their guards are disjoint, and cover every input.
    pub cases: Vec<CaseReport>,
    /// For steps, cost and calls: what a run that returns uses at least, in cases of its own.
    pub lower: Vec<LowerCase>,
    /// Whether the lower bound is the upper one, so that each run that returns uses just that.
    pub is_exact: bool,
    /// For inputs that have no bound, a formula that fits test runs. It is no bound.
    pub conjecture: Option<Conjecture>,
    /// What the bound takes for granted.
    pub assumptions: Vec<String>,
    /// Calls that may break their callee's `requires`.
    pub warnings: Vec<Warning>,
    /// The missing methods that its terms stand on, nearest first. Only the first 24 are listed.
    pub unknowns: Vec<NamedUnknown>,
}

/// What a missing method uses, which a bound can only name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct NamedUnknown {
    /// As a term has it: `stack(Lib.sort)`. With more than three, it says `stack(missing code)`.
    pub name: String,
    /// The method.
    pub method: String,
    /// A line that would give it a contract, with a number to be replaced.
    pub contract: String,
}

/// Something that a bound does not rest on, but that its reader should know.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Warning {
    /// What is the matter.
    pub text: String,
    /// The place.
    pub span: Span,
}

/// One case of a bound.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CaseReport {
    /// The inputs that it is about. Empty if that is all of them.
    pub guard: String,
    /// What holds for them.
    pub verdict: Verdict,
}

/// One case of a lower bound.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct LowerCase {
    /// The inputs that it is about. Empty if that is all of them.
    pub guard: String,
    /// The amount.
    pub term: String,
}

/// What holds for the inputs of one case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Verdict {
    /// No run uses more.
    AtMost {
        /// The amount. It may end in what missing code adds: see [`BoundReport::unknowns`].
        term: String,
    },
    /// Every run is proved to grow for ever.
    Unbounded {
        /// Arguments that show it.
        witness: Vec<String>,
        /// Why it grows.
        reason: String,
        /// The call or loop that never ends.
        span: Span,
    },
    /// No bound found.
    Unknown {
        /// What was lost.
        reason: String,
        /// What would help.
        hint: String,
        /// Where it was lost.
        span: Span,
    },
}

/// The answer to a bound that the user claims.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum ClaimReport {
    /// It holds for every run.
    Proved,
    /// A run exceeds it.
    Refuted {
        /// That run's arguments.
        input: Vec<String>,
        /// What it was seen to use.
        used: String,
        /// What the claim allows.
        claimed: String,
    },
    /// Neither a proof nor such a run was found.
    NotProved {
        /// Where the proof fails.
        reason: String,
    },
    /// It is not a linear term in the method's parameters.
    Malformed {
        /// Why not.
        message: String,
    },
}

/// The papers' extended declaration of a method.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Declaration {
    /// φpr: inputs on which no division by zero and no breach of a `requires` can occur.
    pub precondition: String,
    /// F: the words of its frame.
    pub frame: usize,
    /// φpo: what holds of the inputs and the result `r` whenever it returns.
    pub postcondition: String,
    /// S: its bound on the stack.
    pub stack: String,
}
