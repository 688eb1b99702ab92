//! Cost relations from bytecode: steps, calls, weights, and bounds past linear arithmetic.

use expect_test::{Expect, expect};
use highwater_analysis::report::ClaimReport;
use highwater_analysis::{Analysis, Options, Resource};
use highwater_tests::soundness::Run;

use crate::{check, hold_against_runs, read, report};

#[track_caller]
fn check_lower(source: &str, expected: Expect) {
    let cases = report(source, "steps").lower.into_iter();
    let cases = cases.map(|case| format!("{} if {}", case.term, case.guard));
    expected.assert_eq(&Vec::from_iter(cases).join("; "));
}

const TRIANGLE: &str = "
        def f(n):
            i = 0
            while i < n:
                j = 0
                while j < i:
                    x = new(c)
                    j = j + 1
                i = i + 1
            return 0";

const FIB: &str = "
        def fib(n):
            if n < 2: return n
            return fib(n - 1) + fib(n - 2)";

#[test]
fn nested_loops_have_exact_sums() {
    check(
        "steps heap-total:c heap-peak heap-net:c",
        TRIANGLE,
        expect![[r#"
            7 if n ≤ 0; 5n² + 9n + 7 if n ≥ 1
            0 if n ≤ 1; n(n − 1)/2 if n ≥ 2
            0 if n ≤ 1; 2n(n − 1) if n ≥ 2
            0 if n ≤ 1; n(n − 1)/2 if n ≥ 2"#]],
    );
    assert!(report(TRIANGLE, "steps").is_exact);
}

#[test]
fn two_calls_make_a_power() {
    check(
        "steps calls:fib depth",
        FIB,
        expect![[r#"
            6 if n ≤ 1; (38·2^(n − 2) + 38n − 39)/3 if n ≥ 2
            0 if n ≤ 1; 2(2·2^(n − 2) + 2n − 3)/3 if n ≥ 2
            1 if n ≤ 1; n if n ≥ 2"#]],
    );
    check_lower(FIB, expect!["6 if n ≤ 1; 19·2^⌊n/2⌋ − 13 if n ≥ 2"]);
    assert_eq!(report(FIB, "steps").growth.unwrap(), "O(2^n)");
}

#[test]
fn halving_and_doubling_make_a_logarithm_for_callers_too() {
    let source = "
        def half(n):
            if n <= 1: return 0
            return 1 + half(n // 2)
        def f(n):
            i = 1
            while i < n:
                x = new(c)
                i = 2 * i
            return half(n + 5)";
    check(
        "depth heap-total:c steps",
        source,
        expect![[r#"
            2 if n ≤ −4; ⌊log₂(n + 5)⌋ + 2 if n ≥ −3
            0 if n ≤ 1; ⌊log₂(n − 1)⌋ + 1 if n ≥ 2
            16 if n ≤ −4; 10⌊log₂(n + 5)⌋ + 16 if −3 ≤ n ≤ 1; 10⌊log₂(n − 1)⌋ + 10⌊log₂(n + 5)⌋ + 26 if n ≥ 2"#]],
    );
}

#[test]
fn an_inner_loop_is_paid_for_by_what_the_outer_one_saved() {
    let source = "
        def f(n, k):
            i = 0
            open = 0
            while i < n:
                open = open + 1
                while open > 0 and open * k != i:
                    open = open - 1
                i = i + 1
            return 0";
    check("steps", source, expect!["9 if n ≤ 0; 36n + 9 if n ≥ 1"]);
    assert_eq!(report(source, "steps").growth.unwrap(), "O(n)");
}

#[test]
fn what_a_run_took_before_it_stopped_counts() {
    let source = "
        def spin(n):
            while n > 0:
                n = n - 1
            return 0
        def f(n, d):
            x = spin(n)
            return spin(10 // (d - d))";
    check("steps", source, expect!["13 if n ≤ 0; 8n + 13 if n ≥ 1"]);
}

#[test]
fn a_loop_that_never_ends_takes_unbounded_steps() {
    let source = "
        def f(n):
            while n != 0:
                n = n - 1
            return 0";
    check(
        "steps stack",
        source,
        expect![[r#"
        8n + 5 if n ≥ 0; unbounded if n < 0
        5"#]],
    );
}

#[test]
fn thirty_tests_in_a_row_are_summed() {
    let tests = (0..30).map(|k| format!("    if n * m > {k}: x = new(c)\n"));
    check(
        "steps",
        &format!("def f(n, m):\n{}    return 0", String::from_iter(tests)),
        expect!["241"],
    );
}

#[test]
fn weights_price_each_instruction() {
    let (program, method) = read(TRIANGLE);
    let program = program.with_weights("new 100, other 0").unwrap();
    let bound = Analysis::new(&program, Options::default()).bound(method, Resource::Cost);
    let run = Run::new(&program, method, &[9], Default::default()).unwrap();
    assert_eq!(run.usage.cost, 3600);
    assert_eq!(
        [bound.at_sizes(&run.sizes), bound.at_least(&run.sizes)],
        [Some(3600.into()), Some(3600.into())]
    );
}

#[test]
fn a_linear_claim_is_judged_against_a_closed_form() {
    let (program, method) = read("def f(n):\n    if n <= 1: return 0\n    return 1 + f(n // 2)");
    let mut analysis = Analysis::new(&program, Options::default());
    let bound = analysis.bound(method, Resource::Calls(method));
    assert_eq!(analysis.claim(&bound, "max(n, 0)"), ClaimReport::Proved);
    assert!(matches!(analysis.claim(&bound, "2"), ClaimReport::Refuted { .. }));
}

#[test]
fn merge_sort_with_its_three_loops_takes_n_log_n() {
    let source = "
        def sort(low, high, k):
            if high - low < 2: return 0
            middle = low + (high - low) // 2
            i = sort(low, middle, k)
            j = sort(middle, high, k)
            i = low
            j = middle
            while i < middle and j < high:
                if i * k < j: i = i + 1
                else: j = j + 1
            while i < middle:
                i = i + 1
            while j < high:
                j = j + 1
            return 0";
    let (program, method) = read(source);
    hold_against_runs(&program, method);
    assert_eq!(report(source, "steps").growth.unwrap(), "O(n log n)");
}

#[test]
fn the_length_of_an_array_may_be_a_product() {
    let source = "void f(int w, int h) 2 {
        load<int> w; load<int> h; mul<int>; newarray<int>; pop
    }";
    check("heap-total", source, expect!["4·nat(−w)·nat(−h) + 4·nat(w)·nat(h)"]);
}
