//! Programs with their answers. Each answer is also held against runs of its program.
//!
//! `UPDATE_EXPECT=1 cargo test` writes new answers in, to be read before they are committed.

mod abridged;
mod claims;
mod costs;
mod edits;
mod failures;
mod figure7;
mod generated;
mod heap;
mod interpolation;
mod java;
mod java_bits;
mod judge;
mod loops;
mod papers;
mod polynomials;
mod preconditions;
mod recursion;
mod remedies;
mod reversed_tests;
mod scale;
mod sizes;
mod z3;

use std::path::PathBuf;

use expect_test::Expect;
use highwater_analysis::report::BoundReport;
use highwater_analysis::{Analysis, Options, Resource};
use highwater_program::{MethodId, Program};
use highwater_tests::generator::compile;
use highwater_tests::soundness::examine;

/// A program in abstract bytecode, or in the generator's Python-like language.
fn bytecode(source: &str) -> String {
    if source.contains("def ") && !source.contains("<int>") {
        compile(source)
    } else {
        source.to_owned()
    }
}

/// The program, and its last method.
fn read(source: &str) -> (Program, MethodId) {
    let reading = highwater_program::read(&bytecode(source));
    let program = reading.program.unwrap_or_else(|| panic!("{:?}", reading.diagnostics));
    let (last, _) = program.methods().last().unwrap();
    (program, last)
}

fn gallery() -> Vec<(PathBuf, Program)> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples")).unwrap();
    let files = folder.map(|entry| entry.unwrap().path());
    let files = files.filter(|file| file.extension().is_some_and(|extension| extension == "ajb"));
    files.map(|file| (file.clone(), read(&std::fs::read_to_string(file).unwrap()).0)).collect()
}

/// Seeded small inputs for a method.
fn inputs(program: &Program, method: MethodId) -> Vec<Vec<i64>> {
    let mut random = fastrand::Rng::with_seed(7);
    let count = program[method].parameters.len();
    let input = |round: i64| (0..count).map(|_| random.i64(-round / 12..=1 + round / 5)).collect();
    (0..if count == 0 { 1 } else { 48 }).map(input).collect()
}

fn hold_against_runs(program: &Program, method: MethodId) {
    if let Err(fault) = examine(program, method, Options::default(), &inputs(program, method)) {
        panic!("{fault}");
    }
}

/// The last method's bound.
fn report(source: &str, resource: &str) -> BoundReport {
    let (program, method) = read(source);
    let mut analysis = Analysis::new(&program, Options::default());
    let bound = analysis.bound(method, Resource::named(resource, &program).unwrap());
    analysis.describe(method, &[bound]).bounds.remove(0)
}

/// Expects the last method's bounds on some resources, a line for each.
#[track_caller]
fn check(resources: &str, source: &str, expected: Expect) {
    let (program, method) = read(source);
    hold_against_runs(&program, method);
    let lines = resources.split(' ').map(|resource| report(source, resource).text);
    expected.assert_eq(&lines.collect::<Vec<_>>().join("\n"));
}

const DOWN: &str = "
        def down(n):
            if n <= 0: return 0
            return 1 + down(n - 1)
";

/// A method after `down`, whose stack is `4n + 6`.
fn with_down(source: &str) -> String {
    DOWN.to_owned() + source
}

#[test]
fn the_gallery_holds_against_runs() {
    let gallery = gallery();
    assert!(gallery.len() >= 12);
    for (_, program) in gallery {
        program.methods().for_each(|(method, _)| hold_against_runs(&program, method));
    }
}
