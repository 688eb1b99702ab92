//! Puts the parser's errors in plain words.

use std::convert::Infallible;

use lalrpop_util::{ErrorRecovery, ParseError};

use crate::lexer::{Lexeme, Token};
use crate::{Diagnostic, Span};

/// What was being read, which decides the example that the hint gives.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    Declaration,
    Instruction,
    Field,
    Formula,
}

pub(crate) fn explain(
    recovery: ErrorRecovery<usize, Lexeme, Infallible>,
    place: Place,
) -> Diagnostic {
    describe(recovery.error, place)
}

pub(crate) fn describe(error: ParseError<usize, Lexeme, Infallible>, place: Place) -> Diagnostic {
    let (span, found, expected) = match error {
        ParseError::UnrecognizedToken { token: (_, found, _), expected } => {
            (found.span, Some(found), expected)
        }
        ParseError::ExtraToken { token: (_, found, _) } => (found.span, Some(found), Vec::new()),
        ParseError::UnrecognizedEof { location, expected } => {
            (Span::new(location, location), None, expected)
        }
        ParseError::InvalidToken { location } => (Span::new(location, location), None, Vec::new()),
    };
    let expected: Vec<_> = expected.iter().map(|terminal| terminal.trim_matches('"')).collect();
    let text = found.map_or("", |found| found.text);
    let message = match (wanted(&expected), text) {
        (Some(wanted), "") => format!("This ends too early: {wanted} should come next."),
        (Some(wanted), _) => format!("Expected {wanted} here, but found `{text}`."),
        (None, "") => "This ends too early.".to_owned(),
        (None, _) => format!("`{text}` does not belong here."),
    };
    Diagnostic::error(span, message, hint(place, found.map(|found| found.token), &expected))
}

/// The most telling of the tokens that could have come. A list of them all would not help.
fn wanted(expected: &[&str]) -> Option<String> {
    let has = |terminal| expected.contains(&terminal);
    let words = if has("⌊") {
        "a number, a name or `(`"
    } else if has("while") {
        "an instruction"
    } else if has("object") {
        "a method or an object type"
    } else if expected == ["word"] || expected == ["word", "["] {
        "a name"
    } else if expected == ["integer", "decimal"] {
        "a number"
    } else if has(":") {
        "`.` after the quantified variables"
    } else if has("(mod") {
        "`(mod …)`"
    } else {
        let closes_type = has(">") && !has("≥");
        let order = [")", "]", "⌋", "⌉", "by", "{", ";", "(", "="];
        let closer = order.into_iter().find(|&terminal| has(terminal));
        return if closes_type { Some(">") } else { closer }.map(|closer| format!("`{closer}`"));
    };
    Some(words.to_owned())
}

fn hint(place: Place, found: Option<Token>, expected: &[&str]) -> &'static str {
    let in_formula = expected.contains(&"⌊") || expected.contains(&"+");
    match place {
        _ if place == Place::Formula || in_formula => {
            "A formula looks like `0 <= n < 10 and (exists k. n = 2k + 1)`."
        }
        Place::Instruction if expected == ["{"] && found == Some(Token::If) => {
            "Put the second `if`, and the instructions that test for it, in a block of their own."
        }
        Place::Instruction if expected == ["{"] => {
            "`if` and `while` take their condition from the stack: `lt<int>; if { … } { … };`."
        }
        Place::Instruction if found == Some(Token::OpenParen) => {
            "Instructions take their arguments from the stack: `load<int> 1; invoke f;`."
        }
        Place::Instruction if found == Some(Token::Else) => {
            "An `else` comes straight after the first block of an `if`: `if { … } else { … }`."
        }
        Place::Instruction if found == Some(Token::OpenBrace) => {
            "Only `if`, `else` and `while` have blocks, as in `lt<int>; while { … };`."
        }
        Place::Instruction => {
            "An instruction looks like `load<int> 1;`, `add<int>;` or `invoke f;`."
        }
        Place::Field => "Fields look like `int value; Node next;`.",
        _ => {
            "A method looks like `int f(int n) 1 { … }`, where 1 counts its parameters and locals."
        }
    }
}
