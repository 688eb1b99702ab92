//! Reads opened files as one program.

use super::{Opened, Part};
use crate::listing::{self, Language};
use crate::{Diagnostic, Reading, Severity, Span, limits};

impl Opened {
    /// Like [`read`](crate::read) for the text files, and like
    /// [`read_classes`](crate::read_classes) for the classes: only a mistake in a text is an error.
    pub fn read(&self) -> Reading {
        let has_classes = self.parts.iter().any(|part| part.class.is_some());
        if has_classes || self.parts.len() > 1 && crate::is_listing(&self.text) {
            let mut texts = self.parts.iter().filter(|part| part.class.is_none());
            if let Some(refusal) = texts.find_map(|part| self.refuse_stray(part)) {
                return refusal;
            }
        }
        if !has_classes {
            return crate::read(&self.text);
        }
        let Reading { program, mut diagnostics } = listing::link(&self.text, limits::CLASSES_BYTES);
        for error in diagnostics.iter_mut().filter(|it| it.is_error() && program.is_some()) {
            if self.part_at(error.span.start).is_some_and(|part| part.class.is_some()) {
                error.severity = Severity::Warning;
            }
        }
        let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
        Reading { program: program.filter(|_| is_sound), diagnostics }
    }

    fn part_at(&self, position: usize) -> Option<&Part> {
        self.parts[..self.parts.partition_point(|part| part.span.start <= position)].last()
    }

    /// A listing's reader passes over what stands between classes, but a whole file must not be lost
    /// in that way.
    fn refuse_stray(&self, part: &Part) -> Option<Reading> {
        let (start, text) = (part.span.start, &self.text[part.span.start..part.span.end]);
        let has_block = |line: &str| line.split("//").next().is_some_and(|it| it.contains('{'));
        match listing::language(text) {
            Language::Java(span) => {
                Some(listing::refuse_source(Span::new(start + span.start, start + span.end)))
            }
            Language::Bytecode if text.lines().any(has_block) => {
                let message = "This is abstract bytecode, but another file is JVM code.";
                let hint = "A program is all of one kind. Open them one at a time.";
                let error = Diagnostic::error(Span::new(start, start), message, hint);
                Some(Reading { program: None, diagnostics: vec![error] })
            }
            _ => None,
        }
    }
}
