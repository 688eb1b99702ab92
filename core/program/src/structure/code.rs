//! Abstract bytecode in the making: a flat list of tokens, so that nothing has to recurse.

use std::collections::BTreeSet;

use crate::{Relation, Type};

/// Something that needs a slot. A JVM slot is one variable for each type that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Variable {
    Local(usize, Type),
    /// Holds an operand while the stack is rearranged, or the key of a switch.
    Scratch(usize, Type),
    /// Holds the operand at this position while paths with unequal stacks run together.
    Spilled(usize, Type),
    /// The number of the block to go on with, where one `bool` cannot say.
    Next,
}

impl Variable {
    pub(super) fn ty(self) -> Type {
        match self {
            Self::Local(_, ty) | Self::Scratch(_, ty) | Self::Spilled(_, ty) => ty,
            Self::Next => Type::Int,
        }
    }
}

/// What it means that a test holds, and that it fails.
pub(super) type Meaning = Option<[String; 2]>;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Plain(String),
    Number(Type, String),
    Bool(bool),
    /// With the top of the stack on the right, as on the JVM.
    Compare(Relation, Type),
    Not,
    Load(Variable),
    Store(Variable),
    Return,
    /// Ends a statement, and says what that was in Java.
    Note(String),
    If(Meaning),
    While(Meaning),
    Else,
    End,
    Jump(Jump),
}

/// A jump that has yet to be replaced. Nothing but the ends of `if`s lies between it and the end.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Jump {
    /// If there are several, [`Variable::Next`] says which.
    pub(super) targets: BTreeSet<usize>,
    /// How many of the target's operands are on the stack. The rest are spilled.
    pub(super) held: usize,
}

pub(super) fn number(ty: Type, value: impl ToString) -> Token {
    Token::Number(ty, value.to_string())
}

/// How a type is written between `<` and `>`.
pub(super) fn kind(ty: Type) -> &'static str {
    match ty {
        Type::Bool => "bool",
        Type::Int | Type::Small(_) => "int",
        Type::Long => "long",
        Type::Float => "float",
        Type::Double => "double",
        Type::Ref | Type::Object(_) | Type::Null => "ref",
    }
}

pub(super) fn typed(name: &str, ty: Type) -> Token {
    Token::Plain(format!("{name}<{}>", kind(ty)))
}

pub(super) fn flipped(meaning: Meaning) -> Meaning {
    meaning.map(|[holds, fails]| [fails, holds])
}

/// For each token, the blocks that are open before it.
pub(super) fn depths(code: &[Token]) -> impl Iterator<Item = usize> {
    code.iter().scan(0usize, |depth, token| {
        let before = *depth;
        match token {
            Token::If(_) | Token::While(_) => *depth += 1,
            Token::End => *depth = depth.saturating_sub(1),
            _ => {}
        }
        Some(before)
    })
}

pub(super) fn depth(code: &[Token]) -> usize {
    depths(code).max().unwrap_or(0)
}

/// Takes out what says nothing, such as `if { true } { false }`.
pub(super) fn tidy(code: Vec<Token>) -> Vec<Token> {
    use Token::*;
    let mut tidied = Vec::new();
    let mut pending: Vec<_> = code.into_iter().rev().collect();
    while let Some(token) = pending.pop() {
        let (length, instead) = match (&tidied[..], &token) {
            ([.., If(_), Bool(true), Else, Bool(false)], End) => (4, vec![]),
            ([.., If(_), Bool(false), Else, Bool(true)], End) => (4, vec![Not]),
            ([.., If(_)], End) => (1, vec![Plain("pop".into())]),
            ([.., If(meaning)], Else) => (1, vec![Not, If(flipped(meaning.clone()))]),
            ([.., Else], End) => (1, vec![End]),
            ([.., Not], Not) => (1, vec![]),
            // No comparison holds of NaN, so one is not the opposite of another.
            (&[.., Compare(relation, ty)], Not) if !ty.is_floating() => {
                (1, vec![Compare(relation.opposite(), ty)])
            }
            _ => {
                tidied.push(token);
                continue;
            }
        };
        tidied.truncate(tidied.len() - length);
        pending.extend(instead.into_iter().rev());
    }
    tidied
}

/// The variables that some path seems to load before it stores them. No run takes such a path.
pub(super) fn unassigned(code: &[Token], given: &[Variable]) -> Vec<Variable> {
    // `None` after a `return`, where everything holds.
    let mut stored = Some(given.to_vec());
    let (mut others, mut wanted) = (Vec::new(), Vec::new());
    for token in code {
        match (token, &mut stored) {
            (Token::Load(it), Some(stored)) if !stored.contains(it) && !wanted.contains(it) => {
                wanted.push(*it);
            }
            (Token::Store(it), Some(stored)) if !stored.contains(it) => stored.push(*it),
            (Token::Return, _) => stored = None,
            (Token::If(_) | Token::While(_), _) => others.push(stored.clone()),
            (Token::Else, _) => {
                std::mem::swap(others.last_mut().expect("an `if` is open"), &mut stored);
            }
            (Token::End, _) => match (others.pop().flatten(), &mut stored) {
                (Some(other), Some(stored)) => stored.retain(|it| other.contains(it)),
                (other, None) => stored = other,
                (None, _) => {}
            },
            _ => {}
        }
    }
    wanted
}
