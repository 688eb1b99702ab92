//! A comparison that is written in the JVM's order is pointed out, and its fix gives a bound.

use expect_test::{Expect, expect};
use highwater_analysis::{Request, check};

use crate::report;

/// Expects what the page says of a text's tests, and the bound once its fix is applied.
#[track_caller]
fn reverses(resource: &str, text: &str, expected: Expect) {
    let ask = |text: &str| check(&Request { resource: resource.into(), ..Request::new(text) });
    let bound = |text: &str| ask(text).report.unwrap().methods.pop().unwrap().bounds.remove(0);
    let [warning] = &ask(text).diagnostics[..] else { panic!("{:?}", ask(text).diagnostics) };
    assert!(bound(text).warnings.iter().any(|it| it.text.starts_with(&warning.message)));
    let (mut mended, fix) = (text.to_owned(), warning.fix.as_ref().unwrap());
    mended.replace_range(fix.span.start..fix.span.end, &fix.replacement);
    assert_eq!(ask(&mended).diagnostics, []);
    let (before, after) = (bound(text).text, bound(&mended).text);
    expected.assert_eq(&format!("{before}\n{}\n{}\n{after}\n", warning.message, warning.hint));
}

#[test]
fn a_test_in_the_jvms_order() {
    let factorial = "int fact(int n) 1 {
        load<int> n; const<int> 1; le<int>;
        if { const<int> 1 } else {
            load<int> n; load<int> n; const<int> 1; sub<int>; invoke fact; mul<int>
        }
    }";
    reverses(
        "stack",
        factorial,
        expect![[r#"
        6 if n ≥ 1; unbounded if n ≤ 0
        This test reads $1 ≤ n$: the top of the stack is its left side.
        For $n ≤ 1$ write `ge<int>`. Every input then has a bound.
        6 if n ≤ 1; 4n + 2 if n ≥ 2
    "#]],
    );
    reverses(
        "steps",
        &format!("{factorial} int main(int k) 1 {{ load<int> k; invoke fact }}"),
        expect![[r#"
        7 if k ≥ 1; unbounded if k ≤ 0
        This test reads $1 ≤ n$: the top of the stack is its left side.
        For $n ≤ 1$ write `ge<int>`. Every input then has a bound.
        7 if k ≤ 1; 10k − 3 if k ≥ 2
    "#]],
    );
    let both_tests = "void up(int i, int[] a) 2 {
        load<int> i; load<ref> a; arraylength; const<int> 1; sub<int>; lt<int>;
        while {
            load<int> i; const<int> 1; add<int>; store<int> i; // ≥ 0
            load<int> i; load<ref> a; arraylength; const<int> 1; sub<int>; lt<int>
        }
    }";
    reverses(
        "steps",
        both_tests,
        expect![[r#"
        7 if i < a.length; no bound found if a.length ≤ i
        This test reads $a.length − 1 < i$: the top of the stack is its left side.
        For $i < a.length − 1$ write `gt<int>`, and reverse the later test too. Every input then has a bound.
        11·a.length − 11i − 4 if a.length ≥ i + 2; 7 if a.length ≤ i + 1
    "#]],
    );
    let after_a_call = "int same(int n) 1 { load<int> n } void f(int n) 1 {
        load<int> n; invoke same; const<int> 0; gt<int>;
        if { load<int> n; const<int> 1; sub<int>; invoke f }
    }";
    reverses(
        "depth",
        after_a_call,
        expect![[r#"
        2 if n ≥ 0; unbounded if n < 0
        The left side of this test is the value that was pushed last.
        For the other order write `lt<int>`. Every input then has a bound.
        2 if n ≤ 0; n + 2 if n ≥ 1
    "#]],
    );
}

#[test]
fn a_test_is_not_blamed_where_reversing_it_would_not_help() {
    for source in [
        "def f(n):\n    if n > 3: return f(n)\n    return 0",
        "def f(n):\n    if n == 0: return 0\n    return f(n - 1)",
        "def f(a, b):\n    if a * b <= 0: return 0\n    return f(a - 1, b)",
    ] {
        let report = report(source, "stack");
        assert!(report.growth.is_none() && report.warnings.is_empty(), "{report:?}");
    }
}
