//! The tokens of `.ces` files, which are Prolog's.

use logos::{Lexer, Logos};

use crate::lexer::{GARBLED, is_garbled};
use crate::{Diagnostic, Plain, Span, limits};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip r"%[^\r\n]*")]
#[rustfmt::skip]
pub(crate) enum Token {
    #[regex("[a-z]", rest_of_word)]
    #[regex(r"'([^'\\\r\n]|\\[^\r\n]|'')*'")] Name,
    #[regex("[A-Z_]", rest_of_word)] Variable,
    #[regex("[0-9]+")] Integer,
    #[regex(r"[0-9]+\.[0-9]+")] Decimal,
    #[token("/*")] Comment,

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token(":")] Colon,

    #[token("<")] Less,
    #[token(">")] Greater,
    #[regex("=<|<=|≤")] AtMost,
    #[regex(">=|≥")] AtLeast,
    #[regex("=|==|=:=")] Equal,

    #[token("+")] Plus,
    #[token("-")] Minus,
    #[regex("[*·⋅×]")] Times,
    #[token("/")] Over,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme<'a> {
    pub(crate) token: Token,
    pub(crate) span: Span,
    pub(crate) text: &'a str,
}

/// The tokens of a text, and its mistakes, one at a time.
pub(crate) fn lex<'a>(plain: &'a Plain) -> impl Iterator<Item = Result<Lexeme<'a>, Diagnostic>> {
    let (mut lexer, mut depth) = (Token::lexer(plain.text()), 0_usize);
    std::iter::from_fn(move || {
        loop {
            let mut token = lexer.next()?;
            if token.is_err() && lexer.slice().starts_with(char::is_alphabetic) {
                let is_variable = lexer.slice().starts_with(char::is_uppercase);
                token = Ok(if is_variable { Token::Variable } else { Token::Name });
                rest_of_word(&mut lexer);
            }
            let (start, text) = (lexer.span().start, lexer.slice());
            let span = plain.place(Span::new(start, start + text.len()));
            let error =
                |message: &str, hint: &str| Some(Err(Diagnostic::error(span, message, hint)));
            match token {
                Ok(Token::Comment) => {
                    let end = lexer.remainder().find("*/");
                    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + 2));
                    match end {
                        Some(_) => continue,
                        None => return error("This comment is never closed.", "End it with `*/`."),
                    }
                }
                Ok(Token::OpenParen | Token::OpenBracket) => depth += 1,
                Ok(Token::CloseParen | Token::CloseBracket) => depth = depth.saturating_sub(1),
                Ok(Token::Dot) => depth = 0,
                Ok(Token::Integer) if text.len() > limits::DIGITS => {
                    let hint = format!("A number may have up to {} digits.", limits::DIGITS);
                    return error("This number is too long.", &hint);
                }
                Ok(Token::Decimal) => {
                    let hint = "Write a fraction, such as `1/2`. A cost may be one, but arguments \
                                and variables are whole numbers.";
                    return error("Cost equations have no decimals.", hint);
                }
                Ok(_) => {}
                Err(()) if text.starts_with('\'') => {
                    return error(
                        "This name is never closed.",
                        "End it with `'` on the same line.",
                    );
                }
                Err(()) => {
                    let shown: String = text.escape_debug().to_string().replace("\\\\", "\\");
                    let hint = match text {
                        _ if is_garbled(plain.text(), start) => GARBLED,
                        "\\" | "!" | "≠" => {
                            "For X ≠ Y write two equations, with `X < Y` and `X > Y`."
                        }
                        "^" => "A power in a cost is written `pow(2, nat(N))`.",
                        _ => "Remove it, or put it in a comment after `%`.",
                    };
                    return error(&format!("`{shown}` has no meaning here."), hint);
                }
            }
            if depth > limits::NESTING / 4 {
                let hint = format!("Brackets may be nested up to {} deep.", limits::NESTING / 4);
                return error("This is nested too deeply.", &hint);
            }
            return token.ok().map(|token| Ok(Lexeme { token, span, text }));
        }
    })
}

fn rest_of_word(lexer: &mut Lexer<Token>) {
    let continues =
        |c: char| c.is_alphabetic() || matches!(c, '0'..='9' | '_' | '\u{300}'..='\u{36F}');
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c| !continues(c)).unwrap_or(rest.len()));
}
