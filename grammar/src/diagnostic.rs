//! Places in a text, and messages about them.

use std::fmt;

use crate::limits;

/// A range of bytes in the text that was read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    /// The empty span just after this one, where text can be inserted.
    pub fn after(self) -> Self {
        Self::new(self.end, self.end)
    }
}

/// A name, and where it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// The name in one spelling: subscripts as digits, and primes as a final `'`.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The text cannot be used.
    Error,
    /// The text can be used, but is probably not what was meant.
    Warning,
    /// The text is right, and does something that may surprise.
    Note,
}

/// An edit that mends what a [`Diagnostic`] reports.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// The text to replace. Empty for an insertion.
    pub span: Span,
    /// What to put there.
    pub replacement: String,
}

/// A message about a place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// The place.
    pub span: Span,
    /// What is the matter, as a sentence. Code stands between backticks.
    pub message: String,
    /// What to do about it.
    pub hint: String,
    /// The edit to make, where one is clear.
    pub fix: Option<Fix>,
}

impl Diagnostic {
    /// An error.
    pub fn error(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        let (message, hint) = (message.into(), hint.into());
        Self { severity: Severity::Error, span, message, hint, fix: None }
    }

    /// A warning.
    pub fn warning(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message, hint) }
    }

    /// A note.
    pub fn note(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(span, message, hint) }
    }

    /// Offers to replace the text at `span`.
    pub fn with_fix(self, span: Span, replacement: impl Into<String>) -> Self {
        Self { fix: Some(Fix { span, replacement: replacement.into() }), ..self }
    }

    /// Whether the text cannot be used because of this.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Puts messages in the order of the text, one for each place and at most
/// [`limits::DIAGNOSTICS`] in all. Errors are the last to be dropped.
pub fn tidy(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span));
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.severity, diagnostic.span));
    diagnostics.truncate(limits::DIAGNOSTICS);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
}
