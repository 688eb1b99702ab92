//! Writes a method out: a statement on each line, with the Java that it stands for beside it.

use super::code::{Token, Variable, depths, kind, number, unassigned};
use super::names::{Names, fresh};
use super::values::Values;
use crate::{MethodId, Op, Program, Relation, Type};

/// A line is broken where it would grow wider than this, and comments start here if they can.
const WIDTH: usize = 58;

/// An `if` of up to this many tokens, with no statement in it, stays on one line.
const SHORT_IF: usize = 8;

/// Text from the program, made safe for a comment.
pub(super) fn one_line(text: &str) -> String {
    text.replace(|it: char| it.is_control() || matches!(it, '\u{2028}' | '\u{2029}'), " ")
}

pub(super) fn method(
    program: &Program,
    id: MethodId,
    values: &Values,
    names: &mut Names,
    mut code: Vec<Token>,
) -> String {
    let method = &program[id];
    let (mut slots, mut parameters) = (Vec::<(Variable, String)>::new(), Vec::new());
    for it in &method.parameters {
        let name = fresh(&it.name, |name| slots.iter().any(|slot| slot.1 == name));
        parameters.push(format!("{} {name}", names.ty(it.ty)));
        slots.push((Variable::Local(it.slot, values.at(0, it.slot)), name));
    }
    let given: Vec<_> = slots.iter().map(|slot| slot.0).collect();
    let defaults = unassigned(&code, &given).into_iter().flat_map(|it| {
        [
            nothing(it.ty()),
            Token::Store(it),
            Token::Note("not used: only a type for the slot".into()),
        ]
    });
    code.splice(0..0, defaults);
    let result = method.result.map(|ty| super::names::abstract_type(program, ty));
    let code = code.into_iter().flat_map(|token| match token {
        Token::Jump(_) => {
            let end = [Token::Return, Token::Note("never reached".into())];
            result.map(nothing).into_iter().chain(end).collect()
        }
        token => vec![token],
    });
    let code: Vec<_> = code.collect();

    let (mut words, mut legend) = (method.parameter_words(), String::new());
    for token in &code {
        if let Token::Load(it) | Token::Store(it) = *token
            && slots.iter().all(|slot| slot.0 != it)
        {
            legend += &format!("  // slot {}: {}\n", words + 1, purpose(program, id, values, it));
            slots.push((it, (words + 1).to_string()));
            words += it.ty().words();
        }
    }
    let mut page = Page { slots, text: String::new(), line: String::new(), depth: 1 };
    page.write(&code);
    format!(
        "// {}\n{} {}({}) {words} {{\n{legend}{}}}\n",
        one_line(&method.name),
        method.result.map_or("void".to_owned(), |ty| names.ty(ty)),
        names.method(id),
        parameters.join(", "),
        page.text
    )
}

fn nothing(ty: Type) -> Token {
    match ty {
        Type::Bool => Token::Bool(false),
        _ if ty.is_reference() => Token::Plain("const<ref> null".into()),
        _ => number(ty, 0),
    }
}

fn purpose(program: &Program, id: MethodId, values: &Values, variable: Variable) -> String {
    let Variable::Local(slot, ty) = variable else {
        let is_next = variable == Variable::Next;
        return if is_next { "the block to go on with" } else { "an operand, set aside" }
            .to_owned();
    };
    let method = &program[id];
    let stores = (0..method.code.len()).filter(|&pc| {
        matches!(method.code[pc].op, Op::Store(_, to) if to == slot)
            && method.frame(pc).is_some()
            && values.at(pc, method.lowest(pc)) == ty
    });
    let mut names: Vec<_> = stores.filter_map(|pc| method.variable_name(slot, pc)).collect();
    names.sort_unstable();
    names.dedup();
    if names.is_empty() { format!("l{}", slot - 1) } else { one_line(&names.join(", ")) }
}

struct Page {
    slots: Vec<(Variable, String)>,
    text: String,
    /// The line that is being written, without its indentation.
    line: String,
    depth: usize,
}

impl Page {
    fn write(&mut self, code: &[Token]) {
        let mut at = 0;
        while let Some(token) = code.get(at) {
            match token {
                Token::If(meaning) | Token::While(meaning) => {
                    let meaning = meaning.as_ref().map_or("", |it| &it[0]);
                    if let Some(short) = short_if(&code[at..]) {
                        let words: Vec<_> = short.iter().map(|it| self.word(it)).collect();
                        self.add(&words.join(" ").replace("; }", " }"));
                        at += short.len();
                        continue;
                    }
                    self.end_line("");
                    self.add(&self.word(token));
                    self.end_line(meaning);
                    self.depth += 1;
                }
                Token::Else | Token::End => {
                    self.end_line("");
                    self.depth -= 1;
                    self.add(&self.word(token));
                    self.end_line("");
                    self.depth += usize::from(*token == Token::Else);
                }
                Token::Note(note) => self.end_line(note),
                _ => self.add(&self.word(token)),
            }
            at += 1;
        }
        self.end_line("");
    }

    fn word(&self, token: &Token) -> String {
        let slot = |verb, it: Variable| {
            let name = self.slots.iter().find(|slot| slot.0 == it).map_or("", |slot| &slot.1);
            format!("{verb}<{}> {name};", kind(it.ty()))
        };
        match *token {
            Token::Plain(ref text) => format!("{text};"),
            Token::Number(ty, ref k) => format!("const<{}> {k};", kind(ty)),
            Token::Bool(k) => format!("const<bool> {k};"),
            // The papers read a comparison from the top, so it is mirrored.
            Token::Compare(relation, ty) => {
                let name = match relation {
                    Relation::Eq => "eq",
                    Relation::Ne => "ne",
                    Relation::Lt => "gt",
                    Relation::Le => "ge",
                    Relation::Gt => "lt",
                    Relation::Ge => "le",
                };
                format!("{name}<{}>;", kind(ty))
            }
            Token::Load(it) => slot("load", it),
            Token::Store(it) => slot("store", it),
            Token::Not => "not;".into(),
            Token::Return => "return;".into(),
            Token::If(_) => "if {".into(),
            Token::While(_) => "while {".into(),
            Token::Else => "} {".into(),
            Token::End => "};".into(),
            Token::Note(_) | Token::Jump(_) => String::new(),
        }
    }

    fn add(&mut self, word: &str) {
        if 2 * self.depth + self.line.len() + word.len() >= WIDTH {
            self.end_line("");
        }
        self.line.extend((!self.line.is_empty()).then_some(' '));
        self.line += word;
    }

    fn end_line(&mut self, comment: &str) {
        if self.line.is_empty() {
            return;
        }
        let line = "  ".repeat(self.depth) + &std::mem::take(&mut self.line);
        let column = if line.ends_with('{') { 0 } else { WIDTH - 18 };
        match comment {
            "" | "…" | "return" | "return …" => self.text += &format!("{line}\n"),
            _ => self.text += &format!("{line:column$}  // {}\n", one_line(comment)),
        }
    }
}

/// The `if` that the code starts with, if it is only a small expression.
fn short_if(code: &[Token]) -> Option<&[Token]> {
    let length = depths(code).take(SHORT_IF + 1).skip(1).position(|depth| depth == 0)? + 1;
    let is_expression = |it: &Token| !matches!(it, Token::Note(_) | Token::While(_));
    code[..length].iter().all(is_expression).then(|| &code[..length])
}
