//! The keywords of formulae and sheets, and the punctuation that they may leave out.

use super::{Output, after_parameters, token_at};
use crate::expression::is_function;
use crate::lexer::Lexeme;
use crate::lexer::Token::{self, *};

/// Prepares a text that is one formula or one term.
pub(crate) fn in_formula<'a>(lexemes: &[Lexeme<'a>]) -> Vec<Lexeme<'a>> {
    let mut output = Output::default();
    for index in 0..lexemes.len() {
        push_formula_token(&mut output, &lexemes[index..]);
    }
    output.0
}

/// Prepares a sheet, where a blank line or a definition on a new line also ends a statement.
pub(crate) fn in_sheet<'a>(lexemes: &[Lexeme<'a>]) -> Vec<Lexeme<'a>> {
    let mut output = Output::default();
    for (index, &lexeme) in lexemes.iter().enumerate() {
        let rest = &lexemes[index..];
        let keyword = statement_keyword(rest);
        let after_operand = ends_operand(output.last());
        let starts_anew = lexeme.follows_blank_line || lexeme.starts_line && keyword.is_some();
        if starts_anew && after_operand {
            output.supply(Semicolon);
        }
        match (keyword, output.last()) {
            (Some(keyword), None | Some(Semicolon)) => output.push(lexeme, keyword),
            _ if lexeme.text == "by" && after_operand => output.push(lexeme, By),
            _ => push_formula_token(&mut output, rest),
        }
    }
    output.0
}

/// The keyword that `rest` would start with, if it started a statement.
fn statement_keyword(rest: &[Lexeme]) -> Option<Token> {
    let first = rest[0];
    let defines = || matches!(after_parameters(&rest[1..]), Some(Equal | Congruent));
    let is_variable = || {
        let next = token_at(rest, 1);
        matches!(next, Some(Equal | Unequal | Less | AtMost | Greater | AtLeast | Plus | Times))
    };
    match first.text {
        _ if first.token != Word || is_function(first.text) => None,
        _ if defines() => Some(Defined),
        "hull" if !is_variable() => Some(Hull),
        "widen" if !is_variable() => Some(Widen),
        _ => None,
    }
}

/// Adds the first token of `rest`, which stands in a formula.
pub(super) fn push_formula_token<'a>(output: &mut Output<'a>, rest: &[Lexeme<'a>]) {
    let lexeme = rest[0];
    let after_operand = ends_operand(output.last());
    let token = match lexeme.text {
        "mod" if output.last() == Some(OpenMod) => return,
        "(" if after_operand && rest.get(1).is_some_and(|next| next.text == "mod") => OpenMod,
        "and" if after_operand => And,
        "or" if after_operand => Or,
        "implies" if after_operand => Implies,
        "iff" if after_operand => Iff,
        "mod" if after_operand => Mod,
        "is" if after_operand => Is,
        "not" => Not,
        "exists" => Exists,
        "forall" => Forall,
        _ => lexeme.token,
    };
    let starts_factor = matches!(token, Word | OpenParen | OpenFloor | OpenCeil);
    if output.last() == Some(Integer) && starts_factor && !lexeme.starts_line {
        output.supply(Times);
    }
    output.push(lexeme, token);
}

pub(super) fn ends_operand(token: Option<Token>) -> bool {
    matches!(token, Some(Word | Integer | Decimal | CloseParen | CloseFloor | CloseCeil))
}
