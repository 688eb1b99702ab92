//! Bounds that the user claims.

use highwater_analysis::report::ClaimReport;
use highwater_analysis::{Analysis, Options, Resource};

use crate::{DOWN, read, with_down};

fn claim(source: &str, text: &str) -> ClaimReport {
    let (program, method) = read(source);
    let mut analysis = Analysis::new(&program, Options::default());
    let bound = analysis.bound(method, Resource::Stack);
    analysis.claim(&bound, text)
}

/// The arguments of the run that refutes the claim.
fn refutation(source: &str, text: &str) -> Vec<i64> {
    let ClaimReport::Refuted { input, used, claimed } = claim(source, text) else {
        panic!("{text} is {:?}", claim(source, text));
    };
    assert!(used.parse::<i64>().unwrap() > claimed.parse().unwrap());
    input.iter().map(|number| number.parse().unwrap()).collect()
}

#[test]
fn what_lies_on_or_above_the_bound_is_proved() {
    for text in ["4 * max(n, 0) + 6", "max(6, 5n + 6)", "max(100, 4·π₁ + 7)"] {
        assert_eq!(claim(DOWN, text), ClaimReport::Proved, "{text}");
    }
}

#[test]
fn what_lies_below_is_refuted_by_a_run() {
    assert!(refutation(DOWN, "4n + 6")[0] < 0);
    assert!(refutation(DOWN, "1000")[0] > 248);
    refutation(DOWN, "4 * max(n, 0) + 5");
}

#[test]
fn a_run_refutes_a_claim_where_we_have_no_bound() {
    let source = &with_down("def f(a, b):\n    return down(a * b)");
    refutation(source, "100 + 4 * max(a, 0) + 4 * max(b, 0)");
    refutation("def f(n):\n    return f(n)", "1000");
}

#[test]
fn only_admitted_inputs_count() {
    let source = &with_down("def f(n) requires 0 <= n <= 10:\n    return down(n)");
    assert_eq!(claim(source, "49"), ClaimReport::Proved);
    assert_eq!(refutation(source, "48"), [10]);
}

#[test]
fn a_true_claim_beyond_linear_arithmetic_is_not_proved() {
    let source = &with_down("def f(n):\n    return down(n * n - n * n)");
    assert!(matches!(claim(source, "100"), ClaimReport::NotProved { .. }));
}

#[test]
fn a_claim_that_is_no_linear_term_in_the_parameters_says_so() {
    for (text, part) in [("n * n", "not linear"), ("m + 1", "no parameter `m`"), ("n.h", "no size")]
    {
        assert!(
            matches!(claim(DOWN, text), ClaimReport::Malformed { message } if message.contains(part))
        );
    }
    assert!(matches!(claim(DOWN, "3n +"), ClaimReport::Malformed { .. }));
}

#[test]
fn a_counterexample_too_large_to_build_is_given_up() {
    let source = "
        object List<n> where n = 1 + next.n { List next }
        def walk(l: List) -> void:
            if l != null: walk(l.next)";
    assert!(matches!(claim(source, "3 * min(l.n, 100000) + 5"), ClaimReport::NotProved { .. }));
}
