//! The words, numbers and names of one line.

use std::borrow::Cow;
use std::str::FromStr;

use super::utf16;
use crate::{Diagnostic, Plain, Span};

pub(crate) type Parsed<T> = Result<T, Box<Diagnostic>>;

/// The most characters of the text that a message repeats.
const LONGEST_QUOTED: usize = 60;

/// What is left of a line. It neither starts nor ends with a space.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub(crate) rest: &'a str,
    /// Where that ends in the plain text.
    end: usize,
    plain: &'a Plain<'a>,
}

/// The plain text has no others.
pub(super) fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t')
}

/// Each line with its indentation, whichever way lines end.
pub(super) fn lines<'a>(plain: &'a Plain) -> impl Iterator<Item = (usize, Cursor<'a>)> {
    let (text, mut start) = (plain.text(), 0);
    text.as_bytes().split(|byte| matches!(byte, b'\n' | b'\r')).filter_map(move |bytes| {
        let line = Cursor::new(&text[start..start + bytes.len()], start, plain);
        let indent = line.start() - start;
        start += bytes.len() + 1;
        (!line.rest.is_empty()).then_some((indent, line))
    })
}

impl<'a> Cursor<'a> {
    fn new(text: &'a str, start: usize, plain: &'a Plain) -> Self {
        let text = text.trim_ascii_end();
        Self { rest: text.trim_ascii_start(), end: start + text.len(), plain }
    }

    fn start(&self) -> usize {
        self.end - self.rest.len()
    }

    /// Where it was written.
    pub(crate) fn span(&self) -> Span {
        self.span_of(Span::new(0, self.rest.len()))
    }

    /// Where this part of it was written.
    pub(super) fn span_of(&self, part: Span) -> Span {
        self.plain.place(Span::new(self.start() + part.start, self.start() + part.end))
    }

    /// With its signs as they were, which matters in a string.
    pub(super) fn as_written(&self) -> &'a str {
        self.plain.written(Span::new(self.start(), self.end))
    }

    /// Splits off so many bytes.
    pub(crate) fn take(&mut self, length: usize) -> Self {
        let taken = Self::new(&self.rest[..length], self.start(), self.plain);
        self.rest = self.rest[length..].trim_ascii_start();
        taken
    }

    pub(crate) fn take_until(&mut self, ends: impl Fn(char) -> bool) -> Self {
        self.take(self.rest.find(ends).unwrap_or(self.rest.len()))
    }

    pub(crate) fn word(&mut self) -> Self {
        self.take(self.rest.bytes().take_while(|byte| !is_space((*byte).into())).count())
    }

    pub(crate) fn eat(&mut self, start: &str) -> bool {
        self.rest.starts_with(start) && {
            self.take(start.len());
            true
        }
    }

    pub(crate) fn eat_word(&mut self, word: &str) -> bool {
        let after = self.rest.strip_prefix(word);
        after.is_some_and(|after| after.chars().next().is_none_or(is_space)) && self.eat(word)
    }

    /// Splits off what follows `//`, outside quotes.
    pub(crate) fn comment(&mut self) -> Option<Self> {
        let at = self.find_unquoted("//")?;
        let mut comment = *self;
        *self = comment.take(at);
        comment.take(2);
        Some(comment)
    }

    pub(super) fn find_unquoted(&self, wanted: &str) -> Option<usize> {
        let (bytes, mut at, mut quote) = (self.rest.as_bytes(), 0, None);
        let first = *wanted.as_bytes().first()?;
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'\\' => at += 1,
                _ if quote == Some(byte) => quote = None,
                _ if quote.is_some() => {}
                _ if byte == first && bytes[at..].starts_with(wanted.as_bytes()) => {
                    return Some(at);
                }
                b'"' | b'\'' => quote = Some(byte),
                _ => {}
            }
            at += 1;
        }
        None
    }

    pub(super) fn number<T: FromStr>(&mut self) -> Option<T> {
        let mut after = *self;
        let number = after.take_until(|c| !c.is_ascii_digit() && c != '-').rest.parse().ok()?;
        *self = after;
        Some(number)
    }

    /// A name in quotes, or else one that runs up to a space or one of the `ends`.
    pub(super) fn name(&mut self, ends: &str) -> Option<Cow<'a, str>> {
        let Some(inside) = self.rest.strip_prefix('"') else {
            let name = self.take_until(|c| is_space(c) || ends.contains(c)).rest;
            return (!name.is_empty()).then(|| unescape(name));
        };
        let mut is_escaped = false;
        let length = inside.bytes().position(|byte| {
            let closes = byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            closes
        })?;
        self.take(length + 2);
        Some(unescape(&inside[..length]))
    }

    /// The error for finding this where `wanted` should be.
    pub(crate) fn expected(&self, wanted: &str, hint: &str) -> Box<Diagnostic> {
        let found = { *self }.word();
        let message = match found.rest {
            "" => format!("The line ends where {wanted} should follow."),
            _ => format!("Expected {wanted}, but found `{}`.", found.excerpt()),
        };
        Box::new(Diagnostic::error(found.span(), message, hint))
    }

    pub(crate) fn finish(&self, hint: &str) -> Parsed<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected("the end of the line", hint)) }
    }

    pub(crate) fn excerpt(&self) -> Cow<'a, str> {
        match self.rest.char_indices().nth(LONGEST_QUOTED) {
            Some((end, _)) => format!("{}…", &self.rest[..end]).into(),
            None => self.rest.into(),
        }
    }
}

/// Undoes Java's escapes.
pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    if text.contains(|c| c == '\\' || utf16::is_stand_in(c)) {
        utf16::from_units(&code_units(text)).into()
    } else {
        text.into()
    }
}

pub(super) fn code_units(text: &str) -> Vec<u16> {
    let (mut units, mut chars) = (Vec::new(), text.chars());
    while let Some(mut c) = chars.next() {
        if c == '\\' {
            let digits = chars.as_str().strip_prefix('u').and_then(|rest| rest.get(..4));
            if let Some(unit) = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
                units.push(unit);
                chars.nth(4);
                continue;
            }
            c = match chars.next() {
                Some('t') => '\t',
                Some('n') => '\n',
                Some('r') => '\r',
                Some('b') => '\u{8}',
                Some('f') => '\u{c}',
                other => other.unwrap_or(c),
            };
        }
        units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
    }
    units
}
