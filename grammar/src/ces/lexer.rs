//! The tokens of `.ces` files, which are Prolog's.

use logos::Logos;

use crate::{Diagnostic, Span, limits};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0B\x0C\u{A0}\u{FEFF}]+")]
#[logos(skip r"%[^\r\n]*")]
#[rustfmt::skip]
pub(crate) enum Token {
    #[regex("[a-z][A-Za-z0-9_]*")]
    #[regex(r"'([^'\\\r\n]|\\[^\r\n]|'')*'")] Name,
    #[regex("[A-Z_][A-Za-z0-9_]*")] Variable,
    #[regex("[0-9]+")] Integer,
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
    #[regex("-|−")] Minus,
    #[token("*")] Times,
    #[token("/")] Over,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme<'a> {
    pub(crate) token: Token,
    pub(crate) span: Span,
    pub(crate) text: &'a str,
}

/// The tokens of a text, and its mistakes, one at a time.
pub(crate) fn lex(text: &str) -> impl Iterator<Item = Result<Lexeme<'_>, Diagnostic>> {
    let (mut lexer, mut depth) = (Token::lexer(text), 0_usize);
    std::iter::from_fn(move || {
        loop {
            let token = lexer.next()?;
            let (span, text) = (Span::new(lexer.span().start, lexer.span().end), lexer.slice());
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
