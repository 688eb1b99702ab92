//! Prepares tokens for the parser, which looks only one token ahead.
//!
//! A word becomes a keyword only where it stands as one, so a method may be called `object` or
//! `mod`. Punctuation that was left out is supplied: silently where the language allows that (the
//! product in `2n`), and with an error where it does not (a forgotten `;`). Mending those here gives
//! a better message than the parser could, and lets it read on.

mod borrowed;
mod formula;
mod nesting;
mod program;

pub(crate) use formula::{in_formula, in_sheet};
pub(crate) use nesting::{shallow, too_deep};
pub(crate) use program::in_program;

use crate::lexer::{Lexeme, Token};

/// The tokens prepared so far.
#[derive(Default)]
struct Output<'a>(Vec<Lexeme<'a>>);

impl<'a> Output<'a> {
    fn last(&self) -> Option<Token> {
        self.0.last().map(|lexeme| lexeme.token)
    }

    fn push(&mut self, lexeme: Lexeme<'a>, token: Token) {
        self.0.push(Lexeme { token, ..lexeme });
    }

    /// Adds a token that is not in the text, straight after the last one.
    fn supply(&mut self, token: Token) {
        if let Some(&last) = self.0.last() {
            self.0.push(Lexeme { token, span: last.span.after(), text: "", ..last });
        }
    }
}

fn token_at(lexemes: &[Lexeme], index: usize) -> Option<Token> {
    lexemes.get(index).map(|lexeme| lexeme.token)
}

/// What follows the parenthesised list of names or types that `lexemes` starts with.
fn after_parameters(lexemes: &[Lexeme]) -> Option<Token> {
    use Token::*;
    let (open, rest) = lexemes.split_first()?;
    if open.token != OpenParen {
        return None;
    }
    let inside =
        |lexeme: &Lexeme| matches!(lexeme.token, Word | Comma | OpenBracket | CloseBracket);
    let close = rest.iter().position(|lexeme| !inside(lexeme))?;
    token_at(rest, close + 1).filter(|_| rest[close].token == CloseParen)
}
