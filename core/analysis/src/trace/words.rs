//! Small pieces of English for the sentences.

use highwater_program::{Arithmetic, Bits, Logic, Relation};

pub(super) use crate::head::subscript;
pub(super) use highwater_program::simple_name as simple;

/// `1 word`, `12,000 words`.
pub(super) fn count(number: impl ToString, noun: &str) -> String {
    let number = number.to_string();
    let ending = if number == "1" { "" } else { "s" };
    format!("{} {noun}{ending}", grouped(&number))
}

/// An integer with a proper minus sign and, if it is long, commas.
pub(super) fn grouped(number: &str) -> String {
    let digits = number.trim_start_matches('-');
    let mut text = if digits.len() < number.len() { "−".to_owned() } else { String::new() };
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && digits.len() > 4 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `a`, `a and b`, `a, b and c`, `a, b, c and 9 more`.
pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    joined(items, "and")
}

/// `a, b or c`
pub(super) fn either(items: impl IntoIterator<Item = String>) -> String {
    joined(items, "or")
}

fn joined(items: impl IntoIterator<Item = String>, word: &str) -> String {
    let mut items: Vec<_> = items.into_iter().collect();
    if items.len() > 4 {
        let rest = items.split_off(3);
        items.push(format!("{} more", rest.len()));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {word} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Text to be set as code.
pub(super) fn code(text: impl AsRef<str>) -> String {
    format!("`{}`", text.as_ref().replace('`', "'"))
}

/// ``a `Node` ``, ``an `Item` ``
pub(super) fn an(name: &str) -> String {
    let has_vowel =
        name.trim_start_matches('`').starts_with(['A', 'E', 'I', 'O', 'a', 'e', 'i', 'o']);
    format!("{} {name}", if has_vowel { "an" } else { "a" })
}

/// Java's sign for an operator on bits.
pub(super) fn bits(operator: Bits) -> &'static str {
    match operator {
        Bits::And => "&",
        Bits::Or => "|",
        Bits::Xor => "^",
        Bits::ShiftLeft => "<<",
        Bits::ShiftRight => ">>",
        Bits::ShiftRightUnsigned => ">>>",
    }
}

/// A relation's sign, and its name in words.
pub(super) fn relation(relation: Relation) -> (&'static str, &'static str) {
    match relation {
        Relation::Eq => ("=", "equal to"),
        Relation::Ne => ("≠", "different from"),
        Relation::Lt => ("<", "less than"),
        Relation::Le => ("≤", "at most"),
        Relation::Gt => (">", "greater than"),
        Relation::Ge => ("≥", "at least"),
    }
}

/// An operator's sign, and what its result is called.
pub(super) fn arithmetic(operator: Arithmetic) -> (&'static str, &'static str) {
    match operator {
        Arithmetic::Add => ("+", "sum"),
        Arithmetic::Sub => ("−", "difference"),
        Arithmetic::Mul => ("·", "product"),
        Arithmetic::Div => ("div", "quotient"),
        Arithmetic::Rem => ("rem", "remainder"),
    }
}

pub(super) fn logic(operator: Logic) -> &'static str {
    match operator {
        Logic::And => "and",
        Logic::Or => "or",
        Logic::Xor => "xor",
    }
}
