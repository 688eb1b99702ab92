//! The results that Wang et al. and Chin et al. print.

use expect_test::expect;
use highwater_analysis::{Analysis, Options};

use crate::{check, gallery, read};

/// A method of the gallery, as its extended declaration.
fn declared(name: &str, parameters: usize) -> String {
    let found = gallery().into_iter().find_map(|(_, program)| {
        let method =
            program.method_named(name).filter(|&m| program[m].parameters.len() == parameters)?;
        let mut options = Options::default();
        options.pi_names = true;
        Some(Analysis::new(&program, options).declaration(method))
    });
    let declaration = found.unwrap();
    format!("F = {}; {}", declaration.frame, declaration.stack)
}

fn postcondition(source: &str) -> String {
    let (program, method) = read(source);
    Analysis::new(&program, Options::default()).declaration(method).postcondition
}

#[test]
fn wang_abc_and_pow() {
    assert_eq!(declared("abc", 1), "F = 5; 5 if π₁ ≤ 0; 3·π₁ + 5 if π₁ ≥ 1");
    assert_eq!(declared("pow", 2), "F = 8; 8 if π₂ ≤ 0; 5·π₂ + 8 if π₂ ≥ 1");
}

/// The paper prints 5·π₃ + 10, which a run exceeds.
#[test]
fn wang_sum() {
    let cases = "10 if π₂ < π₁; 16 if π₁ ≤ π₂ ∧ π₃ ≤ 0; 5·π₃ + 16 if π₁ ≤ π₂ ∧ π₃ ≥ 1";
    assert_eq!(declared("sum", 3), format!("F = 10; {cases}"));
}

#[test]
fn chin_f() {
    let source = "
        def f(z: d) -> void:
            x = new(c); dispose(z); y = new(c); dispose(x); dispose(y)";
    check("heap-net:c", source, expect!["0"]);
    check("heap-net:d", source, expect!["−1"]);
    check("heap-peak:c", source, expect!["2"]);
    check("heap-peak:d", source, expect!["0"]);
}

#[test]
fn chin_f1() {
    let source = "
        def f1(n) -> void:
            v = n + 1
            if v < 5: x = new(c); y = new(c); dispose(x); dispose(y)
            else: x = new(c); dispose(x); x = new(c)";
    check("heap-net:c", source, expect!["0 if n ≤ 3; 1 if n ≥ 4"]);
    check("heap-peak:c", source, expect!["2 if n ≤ 3; 1 if n ≥ 4"]);
}

#[test]
fn chin_f2() {
    let source = "
        def f2(n):
            if n <= 0: return 1
            x = new(c); x = new(c); v = 2 + f2(n - 1); dispose(x)
            return v";
    assert_eq!(postcondition(source), "(n ≤ 0 ∧ r = 1) ∨ (n ≥ 1 ∧ r = 2n + 1)");
    check("heap-net:c", source, expect!["0 if n ≤ 0; n if n ≥ 1"]);
    check("heap-peak:c", source, expect!["0 if n ≤ 0; 2n if n ≥ 1"]);
}

const TREE: &str = "object BNode<s, h> where s = 1 + left.s + right.s, \
                    h = 1 + max(left.h, right.h) { int val; BNode left; BNode right }";

#[test]
fn chin_height() {
    let source = &format!(
        "{TREE}
        def larger(a, b):
            if a < b: return b
            return a
        def height(t: BNode):
            if t == null: return 0
            return 1 + larger(height(t.left), height(t.right))"
    );
    expect!["(t.s = 0 ∧ t.h = 0 ∧ r = 0) ∨ (0 < t.h ≤ t.s ∧ r = t.h)"]
        .assert_eq(&postcondition(source));
    check("stack", source, expect!["5·t.h + 6"]);
    check("heap-peak", source, expect!["0"]);
}

#[test]
fn chin_sum_of_a_tree() {
    let source = &format!(
        "{TREE}
        def sum(t: BNode):
            if t == null: return 0
            v = t.val + sum(t.left) + sum(t.right); dispose(t)
            return v"
    );
    check("stack", source, expect!["5·t.h + 6"]);
    check("heap-net:BNode", source, expect!["−t.s"]);
    check("heap-peak:BNode", source, expect!["0"]);
}
