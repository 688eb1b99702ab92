//! Syntax borrowed from Java and from assembly languages: modifiers, classes and labels.
//!
//! None of these words is reserved, so each is recognised only where it could not be a name.

use super::token_at;
use crate::Diagnostic;
use crate::Span;
use crate::lexer::Lexeme;
use crate::lexer::Token::*;

/// Java has fewer modifiers than this, so no run of them is searched further.
const MOST_MODIFIERS: usize = 8;

/// An error, and how many lexemes the parser is to do without.
pub(super) type Skipped = (Diagnostic, usize);

/// `public static` before a method, a type, a parameter or a field.
pub(super) fn modifiers(rest: &[Lexeme]) -> Option<Skipped> {
    let is_modifier = |at: &usize| {
        let word = rest.get(*at).map_or("", |lexeme| lexeme.text);
        (matches!(word, "public" | "private" | "protected" | "static" | "final")
            || matches!(word, "abstract" | "synchronized" | "volatile" | "transient"))
            && token_at(rest, at + 1) == Some(Word)
            && matches!(token_at(rest, at + 2), Some(Word | OpenBracket))
    };
    let last = (0..MOST_MODIFIERS).take_while(is_modifier).last()?;
    let words = Vec::from_iter(rest[..=last].iter().map(|lexeme| lexeme.text)).join(" ");
    let error = Diagnostic::error(
        rest[0].span.to(rest[last].span),
        "Abstract bytecode has no modifiers.",
        format!("Drop `{words}`."),
    );
    Some((error.with_fix(up_to(rest, last + 1), ""), last + 1))
}

/// `class Main {` around methods. Its `}` then closes nothing, which has a fix of its own.
pub(super) fn class_of_methods(rest: &[Lexeme]) -> Option<Skipped> {
    class(rest).filter(|_| rest[2].token == OpenBrace)?;
    let mut inside = rest[3..].iter().map(|lexeme| lexeme.token);
    inside
        .find(|token| !matches!(token, Word | OpenBracket | CloseBracket))
        .filter(|&it| it == OpenParen)?;
    let span = rest[0].span.to(rest[2].span);
    let hint = "Remove this, and the `}` that closes it.";
    let error = Diagnostic::error(span, "Methods stand by themselves, in no class.", hint);
    Some((error.with_fix(span, ""), 3))
}

/// `class` in place of `object`.
pub(super) fn class(rest: &[Lexeme]) -> Option<Diagnostic> {
    let Lexeme { text, span, .. } = rest[0];
    let is_declaration = matches!(text, "class" | "struct" | "record" | "type" | "Object")
        && token_at(rest, 1) == Some(Word)
        && matches!(token_at(rest, 2), Some(OpenBrace | Less));
    is_declaration.then(|| {
        let message = format!("Abstract bytecode does not declare a type with `{text}`.");
        Diagnostic::error(span, message, "Write `object`.").with_fix(span, "object")
    })
}

/// `start:` or `12:` before an instruction.
pub(super) fn label(rest: &[Lexeme]) -> Option<Skipped> {
    let is_label = matches!(rest[0].token, Word | Integer) && token_at(rest, 1) == Some(Colon);
    is_label.then(|| {
        let span = rest[0].span.to(rest[1].span);
        let message = "Abstract bytecode has no labels, as it has no jumps.";
        let hint = "Choose with `if { … } else { … }`, and repeat with `while { … }`.";
        (Diagnostic::error(span, message, hint).with_fix(span, ""), 2)
    })
}

/// The first lexemes, with the space after them.
fn up_to(rest: &[Lexeme], count: usize) -> Span {
    let end =
        if rest[count].starts_line { rest[count - 1].span.end } else { rest[count].span.start };
    Span::new(rest[0].span.start, end)
}
