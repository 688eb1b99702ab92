//! Holds the listing of class files against what javac declared, and against javap's listing.

use std::collections::BTreeMap;
use std::process::Command;

use highwater_program::{Constant, Instruction, LINK_WORDS, Method, Op, Program, read_classes};

use super::output;

/// A method's `max_stack` and `max_locals`.
#[derive(Clone, Debug)]
pub struct Sizes {
    /// The method's name.
    pub method: String,
    /// As its class file has them.
    pub declared: [usize; 2],
    /// As they follow from its instructions.
    pub inferred: [usize; 2],
}

/// The listing with each `stack=` line made a comment, so that all else stays in its place.
pub fn without_sizes(listing: &str) -> String {
    listing.replace("\n      stack=", "\n    //stack=")
}

/// The sizes of every method that has code.
pub fn sizes(listing: &str) -> Vec<Sizes> {
    let program = read_classes(&without_sizes(listing)).program.expect("the listing can be read");
    let written = program.methods().map(|(_, method)| method).filter(|method| method.is_written());
    let sizes = written.map(|method| {
        let mut lines = listing[method.span.start..method.span.end].lines();
        let line = lines.find_map(|line| line.strip_prefix("      stack="));
        let (stack, locals) = line.and_then(|it| it.split_once(", locals=")).expect("it is there");
        Sizes {
            method: method.name.clone(),
            declared: [stack, locals].map(|size| size.parse().expect("a size is a number")),
            inferred: [method.frame_bound() - method.locals - LINK_WORDS, method.locals],
        }
    });
    sizes.collect()
}

/// What javap prints for class files, named by path or by `jar:` address.
pub fn javap(flags: &[&str], classes: &[String]) -> String {
    let printed = classes.chunks(1000).map(|classes| {
        let encoding = ["-J-Dfile.encoding=UTF-8", "-J-Dstdout.encoding=UTF-8"];
        output(Command::new("javap").args(encoding).args(flags).args(classes))
    });
    printed.collect()
}

/// A line for each class and each method in which two programs differ.
pub fn differences(ours: &Program, theirs: &Program) -> Vec<String> {
    let [ours, theirs] = [ours, theirs].map(facts);
    let lacking = theirs.keys().filter(|name| !ours.contains_key(*name));
    let differing = ours.iter().filter_map(|(name, facts)| {
        let Some(others) = theirs.get(name) else { return Some(format!("{name}: only ours")) };
        let (a, b) = facts.iter().zip(others).find(|(a, b)| a != b)?;
        Some(format!("{name}: {a} ≠ {b}"))
    });
    lacking.map(|name| format!("{name}: only theirs")).chain(differing).collect()
}

/// All that a program says about each of its classes and methods, apart from places in its text.
fn facts(program: &Program) -> BTreeMap<&str, Vec<String>> {
    let classes = program.object_types().map(|(_, ty)| {
        let class = ty.class.clone().map(|mut class| {
            class.span = None;
            class
        });
        (&*ty.name, vec![format!("{:?}", ty.fields), format!("{class:?}")])
    });
    let methods = program.methods().map(|(_, method)| {
        let Method { parameters, result, locals, handlers, source, local_names, .. } = method;
        let (length, frame) = (method.code.len(), method.frame_bound());
        let header = format!("{:?}", (length, parameters, result, locals, frame, source));
        let tables = [header, format!("{handlers:?}"), format!("{local_names:?}")];
        (&*method.name, tables.into_iter().chain(method.code.iter().map(instruction)).collect())
    });
    classes.chain(methods).collect()
}

fn instruction(Instruction { op, listed, .. }: &Instruction) -> String {
    match op {
        // javap loses the spaces at a string's end, and prints half a surrogate pair as `?`.
        Op::Const(ty, Constant::Object(text)) => {
            format!("{ty:?} {:?} {listed:?}", text.trim().replace('\u{fffd}', "?"))
        }
        _ => format!("{op:?} {listed:?}"),
    }
}
