//! Tells a listing from abstract bytecode and from Java source.

use super::cursor::{Cursor, lines};
use super::{code, header};
use crate::{Plain, Span};

pub(crate) enum Language {
    Bytecode,
    Listing,
    /// With the first line that shows it.
    Java(Span),
}

pub(crate) fn language(text: &str) -> Language {
    let (mut has_class, mut java, mut is_comment) = (false, None, false);
    let mut has_bytecode = false;
    for (_, mut line) in lines(&Plain::new(text)) {
        line.comment();
        if is_comment || line.rest.starts_with("/*") {
            is_comment = !line.rest.contains("*/");
            continue;
        }
        let starts = ["Compiled from \"", "Classfile ", "descriptor: "];
        let is_numbered = code::label(&mut { line }).is_some() && code::is_instruction(line);
        if line.rest == "Code:" || is_numbered || starts.iter().any(|it| line.rest.starts_with(it))
        {
            return Language::Listing;
        }
        has_bytecode |= is_bytecode(line.rest);
        has_class |= header::starts_class(line);
        if java.is_none() && is_java(line, has_class) {
            java = Some(line.span());
        }
    }
    match java {
        _ if has_bytecode => Language::Bytecode,
        Some(span) => Language::Java(span),
        None if has_class => Language::Listing,
        None => Language::Bytecode,
    }
}

/// Whether a line has what only abstract bytecode has: a count of slots, or one of its instructions.
fn is_bytecode(line: &str) -> bool {
    let is_word = |text: &str| !text.is_empty() && text.chars().all(char::is_alphanumeric);
    let counts_slots = |after: &str| {
        let rest = after.trim_start().trim_start_matches(|c: char| c.is_ascii_digit());
        rest.len() < after.trim_start().len() && rest.trim_start().starts_with('{')
    };
    let is_instruction = |statement: &str| {
        let Some((name, rest)) = statement.trim().split_once(['<', ' ']) else { return false };
        match rest.split_once('>') {
            Some((ty, _)) => is_word(ty) && crate::reader::mnemonics().any(|it| it == name),
            None => is_word(rest) && matches!(name, "const" | "load" | "store" | "invoke"),
        }
    };
    !line.contains('"')
        && (line.split(')').skip(1).any(counts_slots)
            || line.split([';', '{', '}']).any(is_instruction))
}

fn is_java(mut line: Cursor, in_class: bool) -> bool {
    let whole = line.rest;
    header::modifiers(&mut line);
    let has_modifiers = line.rest.len() < whole.len();
    let has_body = whole.split_once(')').is_some_and(|(_, after)| after.contains('{'));
    match line.word().rest {
        "import" | "package" => whole.ends_with(';') && !whole.contains('('),
        "enum" => whole.contains('{') && !has_body,
        "record" if has_body => true,
        "class" | "interface" if whole.contains('{') && whole.contains(';') => true,
        _ => (in_class || has_modifiers) && has_body || in_class && whole == "{",
    }
}
