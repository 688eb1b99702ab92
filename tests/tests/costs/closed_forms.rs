//! One system of each kind, with its answer.

use expect_test::{Expect, expect};

use super::*;

fn check(equations: &str, expected: Expect) {
    let (Bounds { upper, lower }, _) = solved(equations);
    let lower = if text(&lower) == text(&upper) { "the same".into() } else { text(&lower) };
    expected.assert_eq(&format!("{}: {}\nlower: {lower}", growth(&upper), text(&upper)));
}

const COUNT: &str = "count(N), 0, [], [N =< 0]). eq(count(N), 1, [count(N - 1)], [N >= 1]).";

#[test]
fn steps_of_one_two_or_three_have_both_bounds() {
    check(
        "eq(add(N), 0, [loop(0, N)], []).
         eq(loop(I, N), 1, [loop(J, N)], [I =< N, J >= I + 1, J =< I + 3]).
         eq(loop(I, N), 0, [], [I > N]).",
        expect![[r#"
            O(n): 0 if n < 0; n + 1 if n ≥ 0
            lower: 0 if n < 0; ⌊(n + 3)/3⌋ if n ≥ 0"#]],
    );
}

#[test]
fn a_stride_is_rounded() {
    check(
        "eq(f(N), 7, [f(N - 3)], [N > 0]). eq(f(N), 2, [], [N =< 0]).",
        expect![[r#"
            O(n): 2 if n ≤ 0; 7⌈n/3⌉ + 2 if n ≥ 1
            lower: the same"#]],
    );
}

#[test]
fn a_triangle_is_summed_exactly() {
    check(
        &format!(
            "eq(f(N), 0, [outer(0, N)], []).
             eq(outer(I, N), 0, [count(I), outer(I + 1, N)], [I < N]).
             eq(outer(I, N), 0, [], [I >= N]). eq({COUNT}"
        ),
        expect![[r#"
            O(n^2): 0 if n ≤ 0; n(n − 1)/2 if n ≥ 1
            lower: the same"#]],
    );
}

#[test]
fn a_pyramid_is_summed_exactly() {
    check(
        &format!(
            "eq(f(N), 0, [g(N - 1), f(N - 1)], [N > 0]). eq(f(N), 0, [], [N =< 0]).
             eq(g(N), 0, [count(N - 1), g(N - 1)], [N > 0]). eq(g(N), 0, [], [N =< 0]). eq({COUNT}"
        ),
        expect![[r#"
            O(n^3): 0 if n ≤ 0; n(n − 1)(n − 2)/6 if n ≥ 1
            lower: the same"#]],
    );
}

#[test]
fn a_lexicographic_order_gives_the_chain_of_kersten() {
    check(
        "entry(r(X, Y) : [X >= 0, Y >= 0]).
         eq(r(0, 0), 1, [], []).
         eq(r(X, Y), 1, [r(X - 1, X - 1)], [X > 0]).
         eq(r(X, Y), 1, [r(X, Y - 1)], [X >= 0, Y > 0]).",
        expect![[r#"
            O(n^2): (n² + n + 2m + 2)/2 if n ≥ 0 ∧ m ≥ 0
            lower: n + 1 if (n ≥ 1 ∧ m ≥ 0) ∨ (n = 0 ∧ m = 0); m + 1 if n = 0 ∧ m ≥ 1"#]],
    );
}

#[test]
fn dividing_and_multiplying_take_logarithms() {
    let divided =
        "eq(f(N), 1, [f(M)], [N > 0, 10*M =< N, N < 10*M + 10]). eq(f(N), 0, [], [N =< 0]).";
    check(
        divided,
        expect![[r#"
            O(log n): 0 if n ≤ 0; ⌈log₁₀(n + 1)⌉ if n ≥ 1
            lower: the same"#]],
    );
    check(
        "eq(f(N), 0, [g(1, N)], []). eq(g(I, N), 1, [g(2*I, N)], [I < N]). eq(g(I, N), 0, [], [I >= N]).",
        expect![[r#"
            O(log n): 0 if n ≤ 1; ⌈log₂(n)⌉ if n ≥ 2
            lower: the same"#]],
    );
}

#[test]
fn divide_and_conquer_follows_the_master_theorem() {
    let halves = |cost: &str, calls: &str| {
        format!(
            "eq(f(N), {cost}, [{calls}], [N > 1, A + B = N, A =< B, B =< A + 1]). eq(f(N), 0, [], [N =< 1])."
        )
    };
    check(
        &halves("nat(N)", "f(A), f(B)"),
        expect![[r#"
            O(n log n): 0 if n ≤ 0; n·⌈log₂(n)⌉ if n ≥ 1
            lower: 0 if n ≤ 0; 3(n·⌈log₂(n)⌉ + n − 1)/5 if n ≥ 1"#]],
    );
    check(
        &halves("1", "f(A), f(B)"),
        expect![[r#"
        O(n): 0 if n ≤ 1; n − 1 if n ≥ 2
        lower: the same"#]],
    );
    check(
        &halves("nat(N)", "f(A)"),
        expect![[r#"
            O(n): 0 if n ≤ 1; 2n − 2 if n ≥ 2
            lower: 0 if n ≤ 1; (4n + 2⌊(n − 2)/2⌋ − 3)/3 if n ≥ 2"#]],
    );
    check(
        &halves("1", "f(A), f(A), f(A), f(A)"),
        expect![[r#"
            O(n^2): 0 if n ≤ 1; n²/3 − 1/3 if n ≥ 2
            lower: 0 if n ≤ 1; (n − 1)(n + 3)/12 if n ≥ 2"#]],
    );
}

#[test]
fn an_uneven_split_is_quadratic() {
    check(
        "eq(sort(N), N - 1, [sort(A), sort(B)], [A >= 0, B >= 0, A + B = N - 1]).
         eq(sort(N), 0, [], [N =< 0]).",
        expect![[r#"
            O(n^2): 0 if n ≤ 0; n(n − 1)/2 if n ≥ 1
            lower: 0 if n ≤ 1; n − 1 if n ≥ 2"#]],
    );
}

#[test]
fn several_calls_give_exponentials() {
    check(
        "eq(h(N), 14, [h(N - 1), h(N - 1)], [N > 0]). eq(h(N), 5, [], [N =< 0]).",
        expect![[r#"
            O(2^n): 5 if n ≤ 0; 19·2^n − 14 if n ≥ 1
            lower: the same"#]],
    );
    check(
        "eq(t(N), 1, [t(N - 1), t(N - 1), t(N - 1)], [N > 0]). eq(t(N), 0, [], [N =< 0]).",
        expect![[r#"
            O(3^n): 0 if n ≤ 0; (3^n − 1)/2 if n ≥ 1
            lower: the same"#]],
    );
    check(
        "eq(f(N), 1, [f(N - 1), f(N - 2)], [N > 1]). eq(f(N), 1, [], [N =< 1]).",
        expect![[r#"
            O(2^n): 1 if n ≤ 1; (4·2^(n − 2) + 4n − 3)/3 if n ≥ 2
            lower: 1 if n ≤ 1; 2·2^⌊n/2⌋ − 1 if n ≥ 2"#]],
    );
}

#[test]
fn phases_get_their_own_bounds() {
    check(
        "eq(f(N), 2, [f(N - 1)], [N > 0]). eq(f(N), 3, [f(N + 1)], [N < 0]). eq(f(0), 0, [], []).",
        expect![[r#"
            O(n): 2n if n ≥ 0; −3n if n < 0
            lower: the same"#]],
    );
    check(
        "eq(f(N, M), 1, [f(N + M, M - 1)], [N > 0]). eq(f(N, M), 0, [], [N =< 0]).",
        expect![[r#"
            O(n^2): 0 if n ≤ 0; 1 if n ≥ 1 ∧ n + m ≤ 0; nat(n + 2m + 1)/3 + 2 if n + m ≥ 1 ∧ m < 0; (m² + 2n + 7m + 16)/6 if n ≥ 1 ∧ m ≥ 0
            lower: 0 if n ≤ 0; 1 if n ≥ 1 ∧ m < 0; m + 2 if n ≥ 1 ∧ m ≥ 0"#]],
    );
}

#[test]
fn an_inner_loop_is_charged_for_what_it_consumes() {
    let equations = "eq(f(N), 0, [outer(N, 0)], []).
         eq(outer(N, S), 1, [outer(N - 1, S + 1)], [N > 0]).
         eq(outer(N, S), 1, [pop(S, Left), outer(N - 1, Left)], [N > 0]).
         eq(outer(N, S), 0, [], [N =< 0]).
         eq(pop(S, Left), 1, [pop(S - 1, Left)], [S > 0]).
         eq(pop(S, S), 0, [], []).";
    check(
        equations,
        expect![[r#"
        O(n): 0 if n ≤ 0; 2n − 1 if n ≥ 1
        lower: 0 if n ≤ 0; n if n ≥ 1"#]],
    );
    assert!(solved(equations).1.derivations.iter().any(|derivation| derivation.is_amortised));
}

#[test]
fn a_cycle_is_unfolded_into_direct_recursion() {
    let equations = "eq(even(N), 1, [odd(N - 1)], [N > 0]). eq(even(N), 0, [], [N =< 0]).
         eq(odd(N), 1, [even(N - 1)], [N > 0]). eq(odd(N), 0, [], [N =< 0]).";
    check(
        equations,
        expect![[r#"
            O(n): 0 if n ≤ 0; n if n ≥ 1
            lower: the same"#]],
    );
    let solution = solved(equations).1;
    assert_eq!(solution.removed, [1]);
    assert!(
        solution.unfolded.relations[0]
            .equations
            .iter()
            .flat_map(|e| &e.calls)
            .all(|c| c.callee == 0)
    );
}

#[test]
fn loops_that_jump_to_each_other_need_no_common_head() {
    check(
        "eq(f(N), 0, [a(N, N)], []).
         eq(a(N, M), 1, [a(N, M - 1)], [M > 0]). eq(a(N, M), 0, [b(N, N)], [M =< 0]).
         eq(b(N, M), 1, [b(N, M - 1)], [M > 0]). eq(b(N, M), 0, [a(N - 1, N - 1)], [M =< 0, N > 0]).
         eq(b(N, M), 0, [], [M =< 0, N =< 0]).",
        expect![[r#"
            O(n^2): 0 if n ≤ 0; n² + n if n ≥ 1
            lower: the same"#]],
    );
}

#[test]
fn an_evaluation_that_gets_stuck_still_counts() {
    check(
        &format!("eq(f(N), 1, [count(N), never(N)], []). eq(never(N), 9, [], [N < N]). eq({COUNT}"),
        expect![[r#"
        O(n): 1 if n ≤ 0; n + 1 if n ≥ 1
        lower: the same"#]],
    );
    // While `g` runs, nothing is known of its output.
    check(
        "eq(f(N), 0, [g(N, R), h(R)], []). eq(g(N, R), 1, [g(N - 1, R)], [N > 0]). eq(h(R), R, [], []).",
        expect![[r#"
            O(n): 0 if n ≤ 0; n if n ≥ 1
            lower: the same"#]],
    );
}

#[test]
fn a_refund_does_not_lower_the_peak() {
    check(
        "eq(f(N), 5, [g(N)], []). eq(g(N), -5, [], []).",
        expect![[r#"
        O(1): 5
        lower: 0"#]],
    );
}

#[test]
fn inputs_that_never_end_have_no_bound() {
    let equations =
        "eq(f(N), 1, [f(N - 1)], [N > 0]). eq(f(N), 1, [f(N - 1)], [N < 0]). eq(f(0), 0, [], []).";
    let (bounds, solution) = solved(equations);
    assert_eq!((at(&bounds.upper, &[4]), at(&bounds.upper, &[-4])), (Some(4), None));
    assert_eq!(solution.failures[0].unwrap().why, highwater_recurrence::Why::Recursion);
}

#[test]
fn the_derivation_has_the_tree_and_the_proof() {
    let (_, solution) =
        solved("eq(h(N), 1, [h(N - 1), h(N - 1)], [N > 0]). eq(h(N), 0, [], [N =< 0]).");
    let [derivation] = &solution.derivations[..] else { panic!() };
    assert_eq!(format!("{:?}", derivation.ranking), "[(true, [nat(v0)])]");
    assert_eq!((derivation.branching, at(derivation.height.as_ref().unwrap(), &[7])), (2, Some(7)));
    assert_eq!(derivation.obligations.iter().map(|o| o.site).collect::<Vec<_>>(), [0, 1]);
}

#[test]
fn a_short_budget_loses_the_bound_and_says_so() {
    let file = read(&format!("eq(f(N), 0, [count(N), f(N - 1)], [N > 0]). eq({COUNT}")).unwrap();
    for effort in (0..16).map(|power| 1 << power) {
        let solution = solve(&file.system, Options::default(), &Budget::new(effort));
        match solution.failures[0] {
            Some(failure) => assert_eq!(failure.why, highwater_recurrence::Why::Budget, "{effort}"),
            None => assert!(at(&solution.bounds[0].upper, &[10]).unwrap() >= 55),
        }
    }
}
