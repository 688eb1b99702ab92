//! The inferred precondition φpr, and the declared `requires`.

use expect_test::{Expect, expect};
use highwater_analysis::{Analysis, Options, Resource};

use crate::{check, hold_against_runs, read, report, with_down};

#[track_caller]
fn precondition(source: &str, expected: Expect) {
    let (program, method) = read(source);
    hold_against_runs(&program, method);
    expected
        .assert_eq(&Analysis::new(&program, Options::default()).declaration(method).precondition);
}

#[test]
fn nothing_can_go_wrong() {
    precondition("def f(n):\n    return n // 3", expect!["true"]);
}

#[test]
fn a_divisor_that_a_test_protects() {
    let source = "
        def f(a, b):
            if a > 0: return 1 // b
            return 0";
    precondition(source, expect!["b < 0 ∨ b ≥ 1 ∨ a ≤ 0"]);
}

#[test]
fn a_zero_deep_in_the_recursion() {
    let source = "
        def f(n):
            if n <= 0: return 0
            return 10 // (n - 5) + f(n - 1)";
    precondition(source, expect!["n ≤ 4"]);
}

#[test]
fn a_zero_that_the_step_may_jump_over() {
    let source = "
        def f(n):
            s = 0
            while n > 0: s = s + 10 % (n - 4); n = n - 2
            return s";
    precondition(source, expect!["n ≤ 3 ∨ n is odd"]);
}

const HALF: &str = "
def half(n) requires n >= 0:
    if n == 0: return 0
    return 1 + half(n - 1)
";

#[test]
fn a_callees_requires_is_carried_back() {
    precondition(&format!("{HALF}def f(a, b):\n    return half(a - b)"), expect!["b ≤ a"]);
}

#[test]
fn a_call_that_may_break_it_is_reported_and_gets_no_number() {
    let source = &format!("{HALF}def f(n):\n    return half(n - 2)");
    check("depth", source, expect!["n if n ≥ 2; no bound found if n ≤ 1"]);
    let warnings = report(source, "depth").warnings;
    assert_eq!(warnings.len(), 1);
    assert_eq!(warnings[0].text, "`half` requires $n ≥ 0$. This call may break that when $n ≤ 1$.");
}

#[test]
fn a_call_in_a_loop_that_always_meets_it_is_not() {
    let source =
        &format!("{HALF}def f(n) -> void:\n    i = 0\n    while i < n: half(i); i = i + 1");
    check("depth", source, expect!["1 if n ≤ 0; n + 1 if n ≥ 1"]);
    assert_eq!(report(source, "depth").warnings, []);
}

#[test]
fn ranges_bound_a_product() {
    let source =
        &with_down("def f(w, h) requires 0 <= w <= 8 and 0 <= h <= 6:\n    return down(w * h)");
    hold_against_runs(&read(source).0, read(source).1);
    let (program, method) = read(source);
    let bound = Analysis::new(&program, Options::default()).bound(method, Resource::Depth);
    assert_eq!(bound.at(&[8.into(), 6.into()]), Some(50.into()));
    assert_eq!(bound.at(&[9.into(), 6.into()]), None);
    let report = report(source, "depth");
    assert_eq!(report.growth.as_deref(), Some("O(1)"));
    assert!(report.assumptions[0].contains("0 ≤ w ≤ 8 ∧ 0 ≤ h ≤ 6"));
}

#[test]
fn a_requires_too_intricate_to_use_is_reported_in_callers_too() {
    let source = &with_down(
        "def f(n) requires 1000003 | n - 7 and (n mod 97 = 3 or n mod 101 = 5):\n    return down(n)\n\
         def g(n):\n    return f(n)",
    );
    assert!(report(source, "stack").warnings[0].text.contains("too intricate"));
    precondition(source, expect!["false"]);
}
