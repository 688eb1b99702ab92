//! Instructions under the names that the JVM and other stack machines give them.

use highwater_grammar::bytecode::{Instruction, Operand};

use crate::Diagnostic;

/// Other names for an instruction. Spelling alone would not find these: `ret` is nearest to `rem`.
#[rustfmt::skip]
const SYNONYMS: &[(&str, &[&str])] = &[
    ("const", &["push", "ldc", "bipush", "sipush", "constant", "lit"]),
    ("load", &["get", "fetch", "ld"]),
    ("store", &["set", "save", "st"]),
    ("dup", &["copy", "duplicate", "dup2"]),
    ("pop", &["drop", "discard", "pop2"]),
    ("add", &["plus", "sum"]),
    ("sub", &["minus", "subtract"]),
    ("mul", &["times", "multiply"]),
    ("div", &["divide"]),
    ("rem", &["mod", "modulo", "remainder"]),
    ("neg", &["negate"]),
    ("convert", &["cast"]),
    ("eq", &["equal", "equals", "cmpeq"]),
    ("ne", &["neq", "noteq", "cmpne"]),
    ("lt", &["less", "cmplt"]),
    ("le", &["leq", "lte", "cmple"]),
    ("gt", &["greater", "cmpgt"]),
    ("ge", &["geq", "gte", "cmpge"]),
    ("invoke", &["call", "invokestatic", "invokevirtual", "invokespecial"]),
    ("invokeTail", &["tailcall", "tailinvoke", "calltail"]),
    ("return", &["ret", "ireturn", "lreturn", "freturn", "dreturn", "areturn"]),
    ("new", &["alloc", "allocate", "malloc"]),
    ("dispose", &["free", "delete"]),
    ("arraylength", &["length", "len"]),
];

/// The error for an instruction of another machine, with what takes its place here.
pub(super) fn misnamed(written: &Instruction) -> Option<Diagnostic> {
    let (name, span) = (written.name.text.to_lowercase(), written.name.span);
    let message = format!("There is no instruction `{}`.", written.name);
    if is_jump(&name) {
        let message = format!("There is no `{}`: abstract bytecode has no jumps.", written.name);
        let hint = "Choose with `if { … } else { … }`, repeat with `while { … }`, and leave the \
                    method with `return`.";
        return Some(Diagnostic::error(span, message, hint));
    }
    if let Some(hint) = workaround(&name) {
        return Some(Diagnostic::error(span, message, hint));
    }
    let meant = synonym(&name, written).map(str::to_owned).map(|meant| (span, meant));
    let (replaced, meant) = meant.or_else(|| Some((written.span, from_jvm(&name, written)?)))?;
    let is_renumbered = replaced != span || name.contains('_');
    let is_renumbered = is_renumbered && name.get(1..).is_some_and(is_slot_access);
    let slots = if is_renumbered { " Slots count from 1 here." } else { "" };
    let error = Diagnostic::error(span, message, format!("Did you mean `{meant}`?{slots}"));
    Some(error.with_fix(replaced, meant))
}

fn is_jump(name: &str) -> bool {
    let condition = name.strip_prefix("if_icmp").or(name.strip_prefix("if_acmp"));
    let condition = condition.or(name.strip_prefix("if")).or(name.strip_prefix(['j', 'b']));
    matches!(name, "goto" | "jump" | "jmp" | "br" | "branch" | "label" | "break" | "continue")
        || condition.is_some_and(|it| {
            matches!(it, "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "z" | "nz" | "null" | "nonnull")
        })
}

fn is_slot_access(name: &str) -> bool {
    name.starts_with("load") || name.starts_with("store")
}

fn workaround(name: &str) -> Option<&'static str> {
    Some(match name {
        "swap" => "Push the two values in the other order, or `store` them and `load` them again.",
        "inc" | "iinc" | "dec" => {
            "Write it out, as in `load<int> 1; const<int> 1; add<int>; store<int> 1;`."
        }
        "cmp" | "compare" | "lcmp" => {
            "Each comparison has its own: `eq`, `ne`, `lt`, `le`, `gt` and `ge`."
        }
        "shl" | "shr" | "ishl" | "ishr" => "Use `mul` or `div` with a power of 2.",
        "nop" | "skip" => "Leave it out. A block may be empty.",
        _ => return None,
    })
}

fn synonym(name: &str, written: &Instruction) -> Option<&'static str> {
    let is_variable = matches!(&written.operand, Some((Operand::Named(word), _))
        if !matches!(&*word.name.text, "true" | "false" | "null"));
    match SYNONYMS.iter().find(|(_, others)| others.contains(&name))?.0 {
        "const" if is_variable => Some("load"),
        meant => Some(meant),
    }
}

/// The whole instruction, for one of the JVM's whose first letter is its type: `iload_0`, `fadd`.
fn from_jvm(name: &str, written: &Instruction) -> Option<String> {
    let (letter, rest) = name.split_at_checked(1)?;
    let ty = type_of(letter)?;
    let (operation, short) = rest.split_once('_').map_or((rest, None), |(a, b)| (a, Some(b)));
    let operand = match (short, &written.operand) {
        (Some("m1"), None) => Some("-1".to_owned()),
        (Some(short), None) => Some(short.to_owned()),
        (None, Some((Operand::Integer(number), _))) => Some(number.to_string()),
        (None, Some((Operand::Named(word), _))) => Some(word.name.text.clone()),
        (None, None) => None,
        _ => return None,
    };
    Some(match (operation, operand) {
        ("load" | "store", Some(slot)) => {
            let slot = slot.parse::<u16>().map_or(slot, |it| (u32::from(it) + 1).to_string());
            format!("{operation}<{ty}> {slot}")
        }
        ("const", Some(constant)) => format!("const<{ty}> {constant}"),
        ("add" | "sub" | "mul" | "div" | "rem" | "neg" | "aload" | "astore", None) => {
            format!("{operation}<{ty}>")
        }
        (_, None) => format!("convert<{ty}, {}>", type_of(operation.strip_prefix('2')?)?),
        _ => return None,
    })
}

fn type_of(letter: &str) -> Option<&'static str> {
    let types = [("i", "int"), ("l", "long"), ("f", "float"), ("d", "double"), ("a", "ref")];
    types.into_iter().find(|(known, _)| *known == letter).map(|(_, ty)| ty)
}
