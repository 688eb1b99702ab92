//! What a bound on JVM code takes for granted: about contracts, classes, initialisers and cycles.
//!
//! In `programs/`, a comment `// Class.method resource?` is a question. The comments under it are
//! the answer, with its warnings and with those of its assumptions that are about these matters.
//! `UPDATE_EXPECT=1 cargo test` writes new answers in, to be read before they are committed.

mod bytecode;
mod generated;
mod remedies;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use expect_test::expect_file;
use highwater_analysis::report::{BoundReport, Verdict};
use highwater_analysis::{Analysis, Options, Resource};
use highwater_program::Program;
use highwater_tests::classes::files;
use highwater_tests::java::listings;

const TOPICS: [&str; 5] = ["cycle", "calls back", "initialised", "extends", "0 bytes"];

fn programs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/jvm/programs")
}

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// The listing of each program, by its package.
static LISTINGS: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
    let files = files(&programs(), "java");
    let sources = Vec::from_iter(files.iter().map(|(path, bytes)| {
        (Path::new(path).file_stem().unwrap().to_str().unwrap(), str::from_utf8(bytes).unwrap())
    }));
    sources.iter().map(|it| it.0.to_owned()).zip(listings(&scratch("assumed"), &sources)).collect()
});

fn read(text: &str) -> Program {
    let reading = highwater_program::read(text);
    reading.program.unwrap_or_else(|| panic!("{:?}", reading.diagnostics))
}

fn report(program: &Program, analysis: &mut Analysis, method: &str, resource: &str) -> BoundReport {
    let method = program.method_named(method).expect(method);
    let bound = analysis.bound(method, Resource::named(resource, program).unwrap());
    analysis.describe(method, &[bound]).bounds.remove(0)
}

fn answer(report: &BoundReport) -> Vec<String> {
    let mut lines = vec![report.text.clone()];
    for case in &report.cases {
        if let Verdict::Unknown { reason, hint, .. } = &case.verdict {
            lines.extend([format!("why: {reason}"), format!("help: {hint}")]);
        }
    }
    lines.extend(report.warnings.iter().map(|it| format!("warning: {}", it.text)));
    let assumed = report.assumptions.iter().filter(|it| !it.starts_with("Some code is missing"));
    let assumed = assumed.filter(|it| TOPICS.iter().any(|topic| it.contains(topic)));
    lines.extend(assumed.map(|it| format!("assumes: {}", it.split(". ").next().unwrap())));
    lines
}

fn check(package: &str) {
    let (path, program) = (programs().join(format!("{package}.java")), read(&LISTINGS[package]));
    let (mut analysis, mut text) = (Analysis::new(&program, Options::default()), String::new());
    for line in std::fs::read_to_string(&path).unwrap().lines() {
        let (indent, comment) = line.split_once("//").unwrap_or_default();
        if !comment.starts_with("   ") {
            text += &format!("{line}\n");
        }
        let question = comment.strip_suffix('?').and_then(|it| it.trim().split_once(' '));
        let Some((method, resource)) = question else { continue };
        let report = report(&program, &mut analysis, &format!("{package}.{method}"), resource);
        for line in answer(&report) {
            text += &format!("{indent}//   {}\n", line.replace(&format!("{package}."), ""));
        }
    }
    expect_file![path].assert_eq(&text);
}

#[test]
fn a_contract_speaks_only_of_what_it_names() {
    check("contracts");
}

#[test]
fn a_lambda_has_all_its_interfaces_and_their_default_methods() {
    check("lambdas");
}

#[test]
fn a_test_of_a_class_assumes_that_there_is_no_other() {
    check("subclasses");
}

#[test]
fn any_initialiser_that_may_run_is_an_assumption() {
    check("initialisers");
}

#[test]
fn a_path_goes_only_one_way_along_fields_that_link_both_ways() {
    check("twoways");
}

#[test]
fn a_walk_round_a_ring_has_no_bound_in_a_path() {
    check("rings");
}

#[test]
fn a_cycle_that_is_opened_again_is_none() {
    check("acyclic");
}

#[test]
fn what_is_meant_for_other_threads_is_not_taken_to_stand_still() {
    check("threads");
    let program = read(&LISTINGS["threads"]);
    let mut analysis = Analysis::new(&program, Options::default());
    let walk = report(&program, &mut analysis, "threads.Worker.plainWalk", "depth");
    assert!(walk.assumptions.iter().any(|it| it.starts_with("No other thread")));
}

#[test]
fn a_run_that_may_catch_an_error_of_the_vm_is_not_endless() {
    check("errors");
}

#[test]
fn the_hint_past_missing_code_names_what_helps() {
    check("hints");
}

#[test]
fn no_budget_is_kept_on_a_cycle_that_the_program_makes() {
    let budgets = [
        ("twoways", "Node.there", false),
        ("twoways", "Node.back", true),
        ("rings", "Node.length", false),
        ("acyclic", "Node.until", true),
    ];
    for (package, method, is_kept) in budgets {
        let program = read(&LISTINGS[package]);
        let mut analysis = Analysis::new(&program, Options::default());
        let id = program.method_named(&format!("{package}.{method}")).unwrap();
        let bound = analysis.bound(id, Resource::Depth);
        let fit = analysis.fit(&bound, &["p.path=..100".parse().unwrap()], &101.into()).unwrap();
        assert_eq!(fit.fits, is_kept, "{method}");
    }
}
