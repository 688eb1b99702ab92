//! The programs of `examples/papers`, with the papers' results.

use std::sync::LazyLock;

use expect_test::{Expect, expect};
use highwater_analysis::report::BoundReport;
use highwater_analysis::{Analysis, Bound, Options, Resource};
use highwater_program::Program;
use highwater_program::machine::{self, Machine, Outcome};
use highwater_tests::classes;
use num_bigint::BigInt;

use crate::java;

static PAPERS: LazyLock<Program> = LazyLock::new(|| {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/papers");
    let files = classes::files(folder.as_ref(), "java");
    let sources = files.iter().map(|(path, bytes)| {
        let name = std::path::Path::new(path).file_stem().unwrap().to_str().unwrap();
        (name, str::from_utf8(bytes).unwrap())
    });
    java("papers", &Vec::from_iter(sources.chain([("Samples", include_str!("Samples.java"))])))
});

fn bound(method: &str, resource: &str) -> (Bound, BoundReport) {
    let (mut analysis, id) =
        (Analysis::new(&PAPERS, Options::default()), PAPERS.method_named(method));
    let [bound, described] =
        [(); 2].map(|()| analysis.bound(id.unwrap(), Resource::named(resource, &PAPERS).unwrap()));
    (bound, analysis.describe(id.unwrap(), &[described]).bounds.remove(0))
}

#[track_caller]
fn check(rows: &[(&str, &str)], expected: Expect) {
    let rows = rows.iter().map(|(method, resource)| {
        let BoundReport { text, growth, lower, .. } = bound(method, resource).1;
        let lower =
            lower.iter().map(|case| format!("  at least {} if {}\n", case.term, case.guard));
        let (growth, lower) = (growth.unwrap_or_default(), String::from_iter(lower));
        format!("{method} {resource} {growth}: {text}\n{lower}")
    });
    expected.assert_eq(&String::from_iter(rows));
}

/// What a run that returns has used, and the sizes of its arguments.
fn run(
    method: &str,
    resource: &str,
    numbers: &[i64],
    descendant: usize,
) -> (i64, Vec<Vec<BigInt>>) {
    let arguments: Vec<BigInt> = numbers.iter().map(|&number| number.into()).collect();
    let options = machine::Options { descendant, frees_on_return: true, ..Default::default() };
    let id = PAPERS.method_named(method).unwrap();
    let mut machine = Machine::new(&PAPERS, id, &arguments, options).unwrap();
    assert!(matches!(machine.run(), Outcome::Returned(_)), "{method}{numbers:?}");
    let sizes = machine.argument_sizes().iter().zip(arguments).map(|(sizes, number)| {
        if sizes.is_empty() { vec![number] } else { sizes.iter().map(|&it| it.into()).collect() }
    });
    (Resource::named(resource, &PAPERS).unwrap().measured(machine.usage()), sizes.collect())
}

#[test]
fn add_depends_on_the_class_of_its_receiver() {
    check(
        &[("Add.add", "steps"), ("Add.add", "calls:C.incr")],
        expect![[r#"
            Add.add steps O(n): 9 if n < 0; 20 if o = null ∧ o ∈ {A, B} ∧ n ≥ 0; 16⌊n/3⌋ + 25 if o is C ∧ n ≥ 0; 16n + 25 if o ≠ null ∧ o is A ∧ n ≥ 0; 16⌊n/2⌋ + 25 if o ≠ null ∧ o is B ∧ n ≥ 0
              at least 9 if n < 0
              at least 20 if o = null ∧ o ∈ {A, B} ∧ n ≥ 0
              at least 16⌊n/3⌋ + 25 if o is C ∧ n ≥ 0
              at least 16n + 25 if o ≠ null ∧ o is A ∧ n ≥ 0
              at least 16⌊n/2⌋ + 25 if o ≠ null ∧ o is B ∧ n ≥ 0
            Add.add calls:C.incr O(n): 0 if o ∈ {A, B} ∨ n < 0; ⌊n/3⌋ + 1 if o is C ∧ n ≥ 0
              at least 0 if o ∈ {A, B} ∨ n < 0
              at least ⌊n/3⌋ + 1 if o is C ∧ n ≥ 0
        "#]],
    );
    let (steps, _) = bound("Add.add", "steps");
    for (n, descendant) in (-2..20).flat_map(|n| (0..3).map(move |class| (n, class))) {
        let (used, sizes) = run("Add.add", "steps", &[1, n, 1], descendant);
        assert_eq!(
            [steps.at_least(&sizes), steps.at_sizes(&sizes)],
            [used; 2].map(|it| Some(it.into()))
        );
    }
}

/// Each method of Table 1 that copies, its sample, and what the sample's path has beyond n nodes.
const COPIES: [(&str, &str, i64); 8] = [
    ("ConsInt.copy", "listInt", 1),
    ("Results.copy", "results", 0),
    ("BSTInt.copy", "bstInt", 0),
    ("Cons.copy", "list", 1),
    ("Queue.copy", "queue", 1),
    ("Stack.copy", "stack", 1),
    ("BST.copy", "bst", 0),
    ("MultiBST.copy", "multiBST", 1),
];

#[test]
fn table_1_has_its_complexity_classes() {
    let methods = COPIES.iter().map(|row| row.0).chain(["Scoreboard.<init>"]);
    check(
        &Vec::from_iter(methods.map(|method| (method, "heap-total"))),
        expect![[r#"
            ConsInt.copy heap-total O(n): 8·this.path
            Results.copy heap-total O(1): 1404
            BSTInt.copy heap-total O(2^n): 24·this.path − 12 if this.path ≤ 2; 24·2^(this.path − 1) − 12 if this.path ≥ 3
            Cons.copy heap-total O(n): 60·this.path
            Queue.copy heap-total O(n): 60·this.path − 52
            Stack.copy heap-total O(n): 60·this.path − 56
            BST.copy heap-total O(2^n): 128·this.path − 64 if this.path ≤ 2; 128·2^(this.path − 1) − 64 if this.path ≥ 3
            MultiBST.copy heap-total O(n 2^n): 72 if this.path = 1; 20·this.path·2^(this.path − 2) + 288·2^(this.path − 2) − 20·this.path − 72 if this.path ≥ 2
            Scoreboard.<init> heap-total O(n^3): 0 if a ≤ 0; 4a + 4 if a = 1; 2a(a + 3) if a ≥ 2 ∧ b ≤ 0; 2a(3a·b + a − 3b + 3) if a ≥ 2 ∧ b ≥ 1
        "#]],
    );
}

#[test]
fn table_1_holds_against_runs() {
    for (method, sample, beyond) in COPIES {
        let (bound, sample) = (bound(method, "heap-total").0, format!("Samples.{sample}"));
        for n in 1..8 {
            let [without, with] =
                [0, 1].map(|copies| run(&sample, "heap-total", &[n, copies], 0).0);
            let most = bound.at(&[(n + beyond).into()]).expect(method);
            assert!(with > without && most >= (with - without).into(), "{method} at {n}: {most}");
        }
    }
    let (board, _) = bound("Scoreboard.<init>", "heap-total");
    for (a, b) in (0..7).flat_map(|a| (0..5).map(move |b| (a, b))) {
        let (used, sizes) = run("Scoreboard.<init>", "heap-total", &[1, a, b], 0);
        assert_eq!(board.at_sizes(&sizes), Some(used.into()), "a = {a}, b = {b}");
    }
}

#[test]
fn a_copy_that_returns_takes_8_bytes_for_each_node_but_the_last() {
    let [(net, _), (total, _)] = ["heap-net", "heap-total"].map(|it| bound("ConsInt.copy", it));
    for a in 2..10 {
        let (used, sizes) = run("ConsInt.copy", "heap-net", &[a], 0);
        assert_eq!((used, net.at_sizes(&sizes)), (8 * (a - 1), Some(used.into())));
    }
    // A list may end in null instead, which shows only after its last node has been copied.
    let mut machine = crate::machine(&PAPERS, "ConsInt.copy", &[1]);
    assert!(matches!(machine.run(), Outcome::Threw { .. }));
    assert_eq!(total.at(&[1.into()]), Some(machine.usage().bytes.total.into()));
}

#[test]
fn map_leaves_8_of_12_bytes_a_node() {
    let resources = ["heap-total", "heap-escaping", "heap-scoped"];
    let rows =
        ["ConsInt.map", "Samples.twoMaps"].map(|it| resources.map(|resource| (it, resource)));
    check(
        rows.as_flattened(),
        expect![[r#"
            ConsInt.map heap-total O(n): 12·this.path − 12
            ConsInt.map heap-escaping O(n): 8·this.path − 8
            ConsInt.map heap-scoped O(n): min(12·this.path − 12, 8·this.path − 4)
            Samples.twoMaps heap-total O(n): 0 if list is NilInt ∨ list.path ≤ 1; 24·list.path − 24 if list is ConsInt ∧ list.path ≥ 2
            Samples.twoMaps heap-escaping O(1): 0
            Samples.twoMaps heap-scoped O(n): 0 if list is NilInt ∨ list.path ≤ 1; 16·list.path − 12 if list is ConsInt ∧ list.path ≥ 2
        "#]],
    );
    for (resource, each) in [("heap-total", 12), ("heap-escaping", 8)] {
        let (bound, _) = bound("ConsInt.map", resource);
        for a in 2..10 {
            let (used, sizes) = run("ConsInt.map", resource, &[a, 1], 0);
            assert_eq!((used, bound.at_sizes(&sizes)), (each * (a - 1), Some(used.into())));
        }
    }
    for &(method, resource) in rows.as_flattened() {
        let (bound, _) = bound(method, resource);
        for a in 2..10 {
            let (used, sizes) = run(method, resource, &[a, 1], 0);
            assert!(bound.at_sizes(&sizes).unwrap() >= used.into(), "{method} {resource} at {a}");
        }
    }
}
