//! Escape analysis, and the programs of both papers by Albert et al.

mod generated;
mod marks;
mod papers;
mod reachability;

use std::path::Path;

use highwater_program::Program;
use highwater_program::machine::{Machine, Options};
use highwater_tests::classes;

/// Compiles classes, each given by name and source.
fn java(folder: &str, sources: &[(&str, &str)]) -> Program {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("escape").join(folder);
    classes::program(&classes::javac(&folder, &["-g"], sources))
}

fn machine<'p>(program: &'p Program, method: &str, arguments: &[i64]) -> Machine<'p> {
    let arguments: Vec<_> = arguments.iter().map(|&number| number.into()).collect();
    let options = Options { fuel: 1_000_000, frees_on_return: true, ..Options::default() };
    Machine::new(program, program.method_named(method).expect(method), &arguments, options).unwrap()
}
