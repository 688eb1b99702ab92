//! The keywords of abstract bytecode, and its forgotten semicolons and braces.

use super::formula::{ends_operand, push_formula_token};
use super::{Output, after_parameters, borrowed, token_at};
use crate::lexer::Lexeme;
use crate::lexer::Token::{self, *};
use crate::{Diagnostic, Span, limits};

/// Prepares a program. Its braces then match. Fails if they are nested too deeply.
pub(crate) fn in_program<'a>(
    lexemes: &[Lexeme<'a>],
    errors: &mut Vec<Diagnostic>,
) -> Option<Vec<Lexeme<'a>>> {
    let (output, open) = (Output::default(), Vec::new());
    let mut pass = Pass { output, open, clause: None, may_have_else: false, errors };
    let mut rest = lexemes;
    while !rest.is_empty() {
        if let Some((error, count)) = pass.borrowed(rest) {
            pass.errors.push(error);
            rest = &rest[count..];
            continue;
        }
        if starts_method(rest) {
            pass.close_all();
            pass.clause = None;
        }
        pass.push(rest);
        if pass.open.len() > limits::NESTING {
            let hint = format!("Blocks may be nested up to {} deep.", limits::NESTING);
            pass.errors.push(Diagnostic::error(rest[0].span, "This block lies too deep.", hint));
            return None;
        }
        rest = &rest[1..];
    }
    pass.close_all();
    Some(pass.output.0)
}

struct Pass<'a, 'e> {
    output: Output<'a>,
    /// The braces that are not yet closed, each with whether it follows an `if`.
    open: Vec<(Span, bool)>,
    /// Whether the last block to be closed was the first of an `if`.
    may_have_else: bool,
    /// `Requires`, `MeasuredBy` or `Where`, while in the formula that follows it.
    clause: Option<Token>,
    errors: &'e mut Vec<Diagnostic>,
}

impl<'a> Pass<'a, '_> {
    /// What belongs to another language, and is left out so that the rest can be read.
    fn borrowed(&self, rest: &[Lexeme]) -> Option<borrowed::Skipped> {
        let last = self.output.last();
        let in_formula = self.clause.is_some() && !rest[0].starts_line || last == Some(Dot);
        let is_between = matches!(last, Some(Semicolon | OpenBrace | CloseBrace));
        match self.open.is_empty() {
            true if in_formula => None,
            true => borrowed::modifiers(rest).or_else(|| borrowed::class_of_methods(rest)),
            false if is_between => borrowed::modifiers(rest).or_else(|| borrowed::label(rest)),
            false => None,
        }
    }

    /// Takes back a `;` that cuts an `if` or a `while` off from the block that comes now.
    fn rejoin(&mut self, next: Token) {
        let [.., before, semicolon] = self.output.0[..] else { return };
        let message = match (before.token, semicolon.token, next) {
            (CloseBrace, Semicolon, _) if self.may_have_else => {
                "This `;` ends the `if` before its second block.".to_owned()
            }
            (If | Else | While, Semicolon, OpenBrace) => {
                format!("This `;` stands between `{}` and its block.", before.text)
            }
            _ => return,
        };
        let error = Diagnostic::error(semicolon.span, message, "Drop the `;`.");
        self.errors.push(error.with_fix(semicolon.span, ""));
        self.output.0.pop();
    }

    fn push(&mut self, rest: &[Lexeme<'a>]) {
        let lexeme = rest[0];
        match lexeme.token {
            OpenBrace => {
                self.clause = None;
                self.rejoin(OpenBrace);
                self.open.push((lexeme.span, self.output.last() == Some(If)));
                self.output.push(lexeme, OpenBrace);
            }
            CloseBrace if !self.open.is_empty() => {
                self.may_have_else = self.open.pop().is_some_and(|(_, follows_if)| follows_if);
                self.output.push(lexeme, CloseBrace);
            }
            CloseBrace => {
                let hint = "Remove it, or look above for a block that ends too early.";
                let error = Diagnostic::error(lexeme.span, "This `}` closes nothing.", hint);
                self.errors.push(error.with_fix(lexeme.span, ""));
            }
            _ if self.open.is_empty() => self.push_in_header(rest),
            _ => self.push_in_block(rest),
        }
    }

    fn push_in_header(&mut self, rest: &[Lexeme<'a>]) {
        let (lexeme, last, next) = (rest[0], self.output.last(), token_at(rest, 1));
        let keyword = match lexeme.text {
            "object"
                if next == Some(Word) && matches!(token_at(rest, 2), Some(OpenBrace | Less)) =>
            {
                Some(Object)
            }
            "where" if last == Some(Greater) => Some(Where),
            "requires" if matches!(last, Some(Integer | CloseParen)) => Some(Requires),
            "measured_by" if ends_operand(last) && self.is_after_slots() => Some(MeasuredBy),
            _ => borrowed::class(rest).filter(|_| matches!(self.clause, None | Some(Where))).map(
                |error| {
                    self.errors.push(error);
                    Object
                },
            ),
        };
        if let Some(keyword) = keyword {
            self.clause = Some(keyword).filter(|&keyword| keyword != Object);
            self.output.push(lexeme, keyword);
        } else if self.clause.is_some() {
            // Chin et al. put no comma between the equations of size properties.
            let starts_equation = lexeme.token == Word && next == Some(Equal);
            if self.clause == Some(Where) && starts_equation && ends_operand(last) {
                self.output.supply(Comma);
            }
            push_formula_token(&mut self.output, rest);
        } else {
            self.output.push(lexeme, lexeme.token);
        }
    }

    /// Whether a method's head has come as far as its clauses.
    fn is_after_slots(&self) -> bool {
        self.clause == Some(Requires) || matches!(self.output.last(), Some(Integer | CloseParen))
    }

    fn push_in_block(&mut self, rest: &[Lexeme<'a>]) {
        let (lexeme, next) = (rest[0], token_at(rest, 1));
        let starts_statement =
            matches!(self.output.last(), Some(Semicolon | OpenBrace | CloseBrace));
        let token = match lexeme.text {
            "if" if starts_statement || next == Some(OpenBrace) => If,
            "while" if starts_statement || next == Some(OpenBrace) => While,
            "else" if starts_statement => Else,
            _ => lexeme.token,
        };
        if token == Else {
            self.rejoin(Else);
        }
        let starts_anew = match token {
            If | While => true,
            Word if takes_operand(lexeme.text) && next == Some(Word) => !self.awaits_operand(),
            Word => next == Some(Less) || lexeme.starts_line && !self.awaits_operand(),
            _ => false,
        };
        if let Some(last) = self.output.0.last()
            && starts_anew
            && matches!(last.token, Word | Integer | Decimal | Greater | CloseBracket)
        {
            let hint = "Instructions and fields are separated by `;`.";
            let error = Diagnostic::error(last.span, "A `;` is missing after this.", hint);
            self.errors.push(error.with_fix(last.span.after(), ";"));
            self.output.supply(Semicolon);
        }
        self.output.push(lexeme, token);
    }

    /// Whether the instruction so far is one like `invoke` or `load<int>`, which a line break
    /// cannot have been meant to end.
    fn awaits_operand(&self) -> bool {
        match &self.output.0[..] {
            [.., name, open, _, close] if (open.token, close.token) == (Less, Greater) => {
                takes_operand(name.text)
            }
            [.., before, name] => before.token != Word && takes_operand(name.text),
            _ => false,
        }
    }

    fn close_all(&mut self) {
        let (Some(&(outermost, _)), Some(last)) = (self.open.first(), self.output.0.last()) else {
            return;
        };
        let hint =
            "Every `{` needs its `}`. The one that is missing may be that of an inner block.";
        let error = Diagnostic::error(outermost, "This `{` is never closed.", hint);
        self.errors.push(error.with_fix(last.span.after(), "\n}".repeat(self.open.len())));
        while self.open.pop().is_some() {
            self.output.supply(CloseBrace);
        }
    }
}

fn takes_operand(word: &str) -> bool {
    matches!(word, "load" | "store" | "const" | "invoke" | "invokeTail")
        || matches!(word, "new" | "dispose" | "getfield" | "putfield")
}

/// Whether `rest` starts with `t m(…) l`, which no instruction or formula does.
fn starts_method(rest: &[Lexeme]) -> bool {
    if rest[0].token != Word {
        return false;
    }
    let is_bracket = |lexeme: &&Lexeme| matches!(lexeme.token, OpenBracket | CloseBracket);
    let name = 1 + rest[1..].iter().take_while(is_bracket).count();
    token_at(rest, name) == Some(Word) && after_parameters(&rest[name + 1..]) == Some(Integer)
}
