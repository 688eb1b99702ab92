//! The programs in `java/`, and generated ones. Every method of each is held against runs.
//!
//! A comment `// Class.method resource: answer` is an expected bound, and
//! `// Class.method resource ≤ term: answer` the verdict on a claim. `loops` in the place of a
//! resource asks for the method's loops and its recursion, and `≥` after one for its lower bound.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use expect_test::expect_file;
use highwater_analysis::report::ClaimReport;
use highwater_analysis::{Analysis, Options, Resource};
use highwater_program::Program;
use highwater_tests::classes::files;
use highwater_tests::java::{Compiled, THEMES, compile, examine_seeds};
use highwater_tests::soundness::Findings;

fn programs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/analysis/java")
}

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// The first test to ask compiles the files of all.
fn compiled(package: &str) -> Compiled {
    static ALL: Mutex<Option<BTreeMap<String, Compiled>>> = Mutex::new(None);
    let all = || {
        let files = files(&programs(), "java");
        let sources = Vec::from_iter(files.iter().map(|(path, bytes)| {
            (Path::new(path).file_stem().unwrap().to_str().unwrap(), str::from_utf8(bytes).unwrap())
        }));
        let names = sources.iter().map(|source| source.0.to_owned());
        names.zip(compile(&scratch("answers"), &sources)).collect()
    };
    ALL.lock().unwrap().get_or_insert_with(all).remove(package).unwrap()
}

/// The line with the analyser's answer, if it is a question.
fn answered(
    program: &Program,
    analysis: &mut Analysis,
    package: &str,
    line: &str,
) -> Option<String> {
    let question = line.split_once(": ").map(|it| it.0).or(line.strip_suffix(':'))?;
    let asked = question.trim_start().strip_prefix("// ")?;
    let (asked, is_lower) = asked.strip_suffix(" ≥").map_or((asked, false), |it| (it, true));
    let (asked, claim) = asked.split_once(" ≤ ").map_or((asked, None), |(a, b)| (a, Some(b)));
    let (method, resource) =
        asked.split_once(' ').filter(|it| it.0.contains('.') && !it.1.contains(' '))?;
    let method = program.method_named(&format!("{package}{method}")).expect(line);
    if resource == "loops" {
        return Some(format!(
            "{question}: {}",
            crate::loops::summary(&analysis.repeats(method)).join(" | ")
        ));
    }
    let bound = analysis.bound(method, Resource::named(resource, program).unwrap());
    let answer = match claim.map(|claim| analysis.claim(&bound, claim)) {
        None if is_lower => {
            let cases = analysis.describe(method, &[bound]).bounds.remove(0).lower.into_iter();
            let each = cases.map(|case| [case.term, case.guard].join(" if "));
            Vec::from_iter(each).join("; ").trim_end_matches(" if ").to_owned()
        }
        None => analysis.describe(method, &[bound]).bounds.remove(0).text,
        Some(ClaimReport::Proved) => "proved".into(),
        Some(ClaimReport::Refuted { .. }) => "refuted".into(),
        Some(ClaimReport::NotProved { .. }) => "not proved".into(),
        Some(ClaimReport::Malformed { message }) => message,
    };
    Some(format!("{question}: {answer}"))
}

fn check(file: &str) {
    let path = programs().join(file);
    let text = std::fs::read_to_string(&path).unwrap();
    let (compiled, package) = match file.strip_suffix(".java") {
        Some(package) => (compiled(package), format!("{package}.")),
        None => {
            let reading = highwater_program::read(&text);
            (
                reading.program.unwrap_or_else(|| panic!("{:?}", reading.diagnostics)).into(),
                String::new(),
            )
        }
    };
    let mut analysis = Analysis::new(&compiled.program, Options::default());
    let lines = text.lines().map(|line| {
        answered(&compiled.program, &mut analysis, &package, line).unwrap_or(line.to_owned()) + "\n"
    });
    expect_file![path].assert_eq(&lines.collect::<String>());
    let findings = compiled.examine(48, 7).unwrap_or_else(|fault| panic!("{fault}"));
    assert!(findings.stack.exact > 40, "{findings:?}");
}

#[test]
fn shifts_masks_and_casts() {
    check("bits.java");
}

#[test]
fn switches() {
    check("switches.java");
}

#[test]
fn handlers() {
    check("handlers.java");
}

#[test]
fn dispatch_in_a_closed_hierarchy() {
    check("closed.java");
}

#[test]
fn dispatch_in_an_open_hierarchy() {
    check("unclosed.java");
}

#[test]
fn constructors() {
    check("constructors.java");
}

#[test]
fn arrays() {
    check("arrays.java");
}

#[test]
fn missing_code_and_contracts() {
    check("missing.java");
}

#[test]
fn lists_that_are_shared_changed_and_made_cyclic() {
    check("lists.java");
}

#[test]
fn steps_calls_and_what_escapes() {
    check("costs.java");
}

#[test]
fn fields_and_elements_in_bounds() {
    check("fields.java");
}

#[test]
fn loops_and_their_jml() {
    check("loops.java");
}

#[test]
fn a_run_that_an_overflow_may_end_is_not_unbounded() {
    check("wraps.java");
}

#[test]
fn the_padding_of_a_built_in_model_is_no_part_of_a_lower_bound() {
    check("models.java");
}

#[test]
fn jml_in_the_words_of_the_source() {
    check("spelling.java");
}

#[test]
fn irreducible_flow_and_subroutines() {
    check("tangled.javap");
}

/// `bench java` does the same for thousands.
#[test]
fn no_run_of_a_generated_program_exceeds_its_bound() {
    let mut all = Findings::default();
    let each = examine_seeds(&scratch("generated"), 0..2 * THEMES.len() as u64);
    each.for_each(|findings| all += findings.unwrap_or_else(|fault| panic!("{fault}")));
    for tally in [all.stack, all.heap, all.escaping, all.time, all.lower] {
        assert!(tally.runs() > 3000 && tally.share(tally.exact) >= 60.0, "{all:?}");
    }
}
