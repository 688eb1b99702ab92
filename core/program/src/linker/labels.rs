//! The offsets of a listing are only labels: they may be left out, and need not be in order.

use std::ops::Range;

use crate::listing::Parsed;
use crate::listing::syntax::Code;
use crate::{Diagnostic, Pc, Span};

pub(super) struct Labels {
    sorted: Vec<(u32, Pc)>,
    end: Pc,
}

impl Labels {
    pub(super) fn of(code: &Code) -> Self {
        let labelled = code.instructions.iter().enumerate();
        let mut sorted: Vec<_> = labelled.filter_map(|(pc, it)| Some((it.label?, pc))).collect();
        sorted.sort_unstable();
        Self { sorted, end: code.instructions.len() }
    }

    /// The labels from this one up.
    fn from(&self, label: u32) -> &[(u32, Pc)] {
        &self.sorted[self.sorted.partition_point(|it| it.0 < label)..]
    }

    pub(super) fn find(&self, label: u32, span: Span) -> Parsed<Pc> {
        let (message, hint) = match *self.from(label) {
            [_, (second, _), ..] if second == label => (
                format!("Two instructions have the offset {label}."),
                "Offsets are only labels, so give one of them any other number.",
            ),
            [(first, pc), ..] if first == label => return Ok(pc),
            _ => (
                format!("No instruction has the offset {label}."),
                "Name the number before an instruction's colon. It is only a label.",
            ),
        };
        Err(Diagnostic::error(span, message, hint).into())
    }

    /// The end of a range may also lie beyond every label.
    pub(super) fn find_end(&self, label: u32, span: Span) -> Parsed<Pc> {
        if self.from(label).is_empty() { Ok(self.end) } else { self.find(label, span) }
    }

    /// For a table that only names things, and so need not be kept up with every edit.
    pub(super) fn roughly(&self, labels: Range<u32>) -> Range<Pc> {
        let near = |label| self.from(label).first().map_or(self.end, |it| it.1);
        (if labels.start == 0 { 0 } else { near(labels.start) })..near(labels.end)
    }
}
