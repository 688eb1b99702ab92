//! Refuses deep nesting before the parser sees it.
//!
//! After an error the parser searches its whole stack for each token that it skips. That is quick
//! only if the stack is shallow.

use crate::lexer::Lexeme;
use crate::lexer::Token::*;
use crate::{Diagnostic, Span, limits};

/// Passes `lexemes` on, unless too many brackets and operators wait for their ends at once.
pub(crate) fn shallow<'a>(
    lexemes: Vec<Lexeme<'a>>,
    errors: &mut Vec<Diagnostic>,
) -> Option<Vec<Lexeme<'a>>> {
    // The depth outside each open bracket, the depth here, and the signs just read.
    let (mut outside, mut depth, mut signs) = (Vec::new(), 0, 0);
    for lexeme in &lexemes {
        match lexeme.token {
            Semicolon | OpenBrace | CloseBrace | By => (outside, depth) = (Vec::new(), 0),
            OpenParen | OpenMod | OpenFloor | OpenCeil => {
                outside.push(depth);
                depth += signs + 1;
            }
            CloseParen | CloseFloor | CloseCeil => depth = outside.pop().unwrap_or(depth),
            Implies | Exists | Forall => depth += signs + 1,
            _ => {}
        }
        signs = if matches!(lexeme.token, Not | Minus) { signs + 1 } else { 0 };
        if depth + signs > limits::NESTING {
            errors.push(too_deep(lexeme.span));
            return None;
        }
    }
    Some(lexemes)
}

pub(crate) fn too_deep(span: Span) -> Diagnostic {
    let hint = format!("Brackets and operators may be nested up to {} deep.", limits::NESTING);
    Diagnostic::error(span, "This formula is nested too deeply.", hint)
}
