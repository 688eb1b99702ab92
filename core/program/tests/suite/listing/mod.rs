//! Listings: those that javap prints, and those that only a hand would write.

mod contracts;
mod diagnostics;
mod flow;
mod fuzz;
mod javap;
mod library;
mod linking;
mod manual;

use std::path::{Path, PathBuf};
use std::process::Command;

use highwater_program::{Method, Program, read};

/// What a tool of the JDK prints.
fn jdk(command: &mut Command) -> String {
    let output = command.arg("-J-XX:TieredStopAtLevel=1").output().expect("a JDK is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Compiles `Tour.java` into a folder with this name, and gives its class files.
fn tour(folder: &str, flags: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("tour-{folder}"));
    _ = std::fs::remove_dir_all(&folder);
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/suite/listing/Tour.java");
    jdk(Command::new("javac").args(flags.split(' ')).arg("-d").arg(&folder).arg(source));
    let files = std::fs::read_dir(folder.join("tour")).unwrap();
    let mut files: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    files.sort();
    files
}

fn javap(flags: &str, classes: &[impl AsRef<std::ffi::OsStr>]) -> String {
    jdk(Command::new("javap").args(flags.split(' ')).args(classes))
}

/// A listing in which `|` stands for a line's end.
fn lines(text: &str) -> String {
    text.replace('|', "\n")
}

/// A class `A` whose method `f` has this code.
fn method(header: &str, code: &str) -> String {
    lines(&format!("class A {{|static {header};|Code:|{code}|}}"))
}

#[track_caller]
fn named<'p>(program: &'p Program, name: &str) -> &'p Method {
    &program[program.method_named(name).unwrap_or_else(|| panic!("no method {name}"))]
}

/// How `A.f` ends.
#[track_caller]
fn outcome(text: &str, arguments: &[i64]) -> String {
    let program = crate::program(text);
    crate::run(&program, "A.f", arguments, Default::default()).outcome().unwrap().to_string()
}

/// Each message, after the text that it points at.
fn messages(text: &str) -> String {
    let all = read(text).diagnostics.into_iter().map(|it| {
        let place = &text[it.span.start..it.span.end];
        format!("{:?} at `{place}`: {} {}\n", it.severity, it.message, it.hint)
    });
    all.collect()
}
