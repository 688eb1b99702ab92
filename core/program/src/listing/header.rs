//! The headers of classes, fields and methods, which javap prints in Java's syntax.

use super::cursor::{Cursor, Parsed};
use super::descriptor::{PRIMITIVES, is_class_name};
use super::pool;
use super::syntax::{Class, Element, Flags, JavaType, Member, Variable};
use crate::Source;

const PUNCTUATION: &str = "<>()[]{},;&=";
const CLASS: &str = "A class starts like `class Dog extends Animal implements Pet {`.";
const MEMBER: &str =
    "A method starts like `static int fib(int);`, and a field is like `int size;`.";

pub(crate) const OBJECT: &str = "java/lang/Object";

pub(super) fn modifiers(line: &mut Cursor) -> Flags {
    let mut flags = Flags::default();
    loop {
        let mut after = *line;
        match after.word().rest {
            "public" => flags.is_exported = true,
            "protected" => (flags.is_exported, flags.is_protected) = (true, true),
            "private" => flags.is_private = true,
            "static" => flags.is_static = true,
            "final" => flags.is_final = true,
            "abstract" => flags.is_abstract = true,
            "native" => flags.is_native = true,
            "synchronized" => flags.is_synchronized = true,
            "volatile" => flags.is_volatile = true,
            "transient" | "strictfp" | "default" | "sealed" | "non-sealed" => {}
            _ => return flags,
        }
        *line = after;
    }
}

pub(super) fn starts_class(mut line: Cursor) -> bool {
    modifiers(&mut line);
    (line.eat_word("class") || line.eat_word("interface")) && line.find_unquoted("(").is_none()
}

/// Reads up to the `{`, if there is one.
pub(super) fn class<'a>(line: &mut Cursor<'a>, source: Source) -> Parsed<Class<'a>> {
    let span = line.span();
    let flags = modifiers(line);
    let flags = Flags { is_interface: line.word().rest == "interface", ..flags };
    let name_span = { *line }.take_until(|c| c.is_whitespace() || "<{".contains(c)).span();
    let name = class_name(line, CLASS)?;
    let variables = variables(line, CLASS)?;
    let (mut parent, mut interfaces) = (None, Vec::new());
    if !flags.is_interface && line.eat_word("extends") {
        parent = Some(class_type(line, CLASS)?);
    }
    while line.eat_word("implements") || flags.is_interface && line.eat_word("extends") {
        interfaces.push(class_type(line, CLASS)?);
        while line.eat(",") {
            interfaces.push(class_type(line, CLASS)?);
        }
    }
    interfaces.retain(|name| name != OBJECT);
    if !matches!(line.rest, "" | "{" | "{}" | "{ }") {
        return Err(line.expected("`{` at the end of the line", CLASS));
    }
    Ok(Class {
        parent: parent.or_else(|| (name != OBJECT).then(|| OBJECT.to_owned())),
        name,
        source,
        flags,
        variables,
        interfaces,
        members: Vec::new(),
        is_partial: false,
        is_by_javap: false,
        field_count: None,
        file: None,
        pool: 0..0,
        span,
        name_span,
    })
}

pub(super) fn member<'a>(mut line: Cursor<'a>) -> Parsed<Member<'a>> {
    let span = line.span();
    let flags = modifiers(&mut line);
    let mut member = Member { flags, span, name_span: span, ..Member::default() };
    let void = JavaType { element: Element::Primitive('V'), dimensions: 0 };
    if line.eat("{}") {
        member.flags.is_static = true;
        return Ok(Member {
            name: "<clinit>".into(),
            is_method: true,
            types: vec![void],
            ..member
        });
    }
    member.variables = variables(&mut line, MEMBER)?;
    let mut start = line;
    let mut result = java_type(&mut line)?;
    if line.rest.starts_with('(') {
        (member.name, result) = ("<init>".into(), void);
    } else {
        start = line;
        member.name = line.name(PUNCTUATION).ok_or_else(|| line.expected("a name", MEMBER))?;
    }
    member.name_span = start.take(start.rest.len() - line.rest.len()).span();
    member.is_method = line.eat("(");
    if member.is_method {
        parameters(&mut line, &mut member)?;
        if line.eat_word("throws") {
            line.take_until(|c| c == ';');
        }
    } else if line.eat("=") {
        let value = line.take(line.rest.strip_suffix(';').unwrap_or(line.rest).len());
        member.value = Some(pool::initial_value(value, &result)?);
    }
    member.types.push(result);
    if !line.eat(";") {
        return Err(line.expected("`;`", MEMBER));
    }
    line.finish(MEMBER).map(|()| member)
}

fn parameters<'a>(line: &mut Cursor<'a>, member: &mut Member<'a>) -> Parsed<()> {
    while !line.eat(")") {
        if !member.types.is_empty() && !line.eat(",") {
            return Err(line.expected("`,` or `)`", MEMBER));
        }
        member.types.push(java_type(line)?);
        member.parameter_names.push(line.name(PUNCTUATION));
    }
    Ok(())
}

/// `<K extends Comparable<K> & Cloneable, V>`
fn variables(line: &mut Cursor, hint: &str) -> Parsed<Vec<Variable>> {
    let mut variables = Vec::new();
    let mut goes_on = line.eat("<");
    while goes_on {
        let name = class_name(line, hint)?;
        let bound = if line.eat_word("extends") { class_type(line, hint)? } else { OBJECT.into() };
        while line.eat("&") {
            class_type(line, hint)?;
        }
        variables.push((name, bound));
        goes_on = line.eat(",");
        if !goes_on && !line.eat(">") {
            return Err(line.expected("`,` or `>`", hint));
        }
    }
    Ok(variables)
}

fn java_type(line: &mut Cursor) -> Parsed<JavaType> {
    let is_quoted = line.rest.starts_with('"');
    let name = class_type(line, MEMBER)?;
    let element = match PRIMITIVES.iter().find(|primitive| primitive.0 == name) {
        Some(&(_, letter)) if !is_quoted => Element::Primitive(letter),
        _ => Element::Named(name),
    };
    let mut dimensions = 0;
    while line.eat("[]") || line.eat("...") {
        dimensions += 1;
    }
    Ok(JavaType { element, dimensions })
}

/// `a.Outer<K, V>.Inner<T>` is `a/Outer$Inner`.
fn class_type(line: &mut Cursor, hint: &str) -> Parsed<String> {
    let mut name = class_name(line, hint)?;
    while line.rest.starts_with('<') {
        let mut depth = 0;
        let end = line.rest.bytes().position(|byte| {
            depth += i64::from(byte == b'<') - i64::from(byte == b'>');
            depth == 0
        });
        line.take(end.map_or(line.rest.len(), |end| end + 1));
        if end.is_none() {
            return Err(line.expected("`>`", hint));
        }
        if !line.rest.starts_with("...") && line.eat(".") {
            name.push('$');
            name += &class_name(line, hint)?.replace('/', "$");
        }
    }
    Ok(name)
}

fn class_name(line: &mut Cursor, hint: &str) -> Parsed<String> {
    let start = *line;
    let mut name = line.name(PUNCTUATION).unwrap_or_default().replace('.', "/");
    if let Some(length) = start.rest[..start.rest.len() - line.rest.len()].find("...") {
        *line = start;
        name = line.take(length).rest.replace('.', "/");
    }
    if is_class_name(&name) { Ok(name) } else { Err(start.expected("the name of a type", hint)) }
}
