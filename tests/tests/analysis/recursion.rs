//! Stack bounds of hard recursion, loops and arithmetic.

use expect_test::expect;

use crate::{check, with_down};

#[test]
fn mutual_recursion_with_unequal_frames() {
    let source = "
        def pong(n):
            if n <= 0: return 0
            return ping(n - 1)
        def ping(n):
            if n <= 0: return 0
            return 1 + (1 + (1 + pong(n - 1)))";
    check(
        "stack depth",
        source,
        expect![[r#"
        8 if n ≤ 0; 9⌈n/2⌉ + 2 if n ≥ 1 ∧ n is odd; 9⌊n/2⌋ + 8 if n ≥ 2 ∧ n is even
        1 if n ≤ 0; n + 1 if n ≥ 1"#]],
    );
}

#[test]
fn a_loop_that_calls_its_own_method() {
    let source = "
        def catalan(n):
            if n <= 0: return 1
            s = 0; i = 0
            while i < n: s = s + catalan(i) * catalan(n - 1 - i); i = i + 1
            return s";
    check("stack", source, expect!["9 if n ≤ 0; 7n + 9 if n ≥ 1"]);
}

#[test]
fn several_calls_on_two_parameters() {
    let source = "
        def choose(n, k):
            if k <= 0 or k >= n: return 1
            return choose(n - 1, k - 1) + choose(n - 1, k)";
    check("stack", source, expect!["7 if k ≤ 0 ∨ n ≤ k; 5n − k + 3 if 0 < k < n"]);
}

#[test]
fn a_call_on_its_own_result() {
    let source = "
        def g(n):
            if n <= 0: return 0
            return n - g(g(n - 1))";
    check("stack", source, expect!["6 if n ≤ 0; 4n + 6 if n ≥ 1"]);
}

#[test]
fn nested_calls_in_phases() {
    let source = "
        def m(n):
            if n > 10: return n - 2
            return m(m(n + 3))";
    check(
        "stack",
        source,
        expect![
            "20 − n if n ≤ 6 ∧ n ≡ 0 (mod 3); 21 − n if n ≤ 7 ∧ n ≡ 1 (mod 3); 22 − n if n ≤ 5 ∧ n ≡ 2 (mod 3); 38 − 3n if 8 ≤ n ≤ 10; 5 if n ≥ 11"
        ],
    );
}

#[test]
fn the_second_phase_depends_on_the_first() {
    let source = "
        def f(a, b):
            if a > 0: return f(a - 1, b + 3)
            if b > 0: return 1 + f(a, b - 1)
            return 0";
    check(
        "stack",
        source,
        expect![
            "8 if a ≤ 0 ∧ b ≤ 0; 5b + 8 if a ≤ 0 ∧ b ≥ 1; 4a + 8 if a ≥ 1 ∧ 3a + b ≤ 0; 19a + 5b + 8 if a ≥ 1 ∧ 3a + b ≥ 1"
        ],
    );
}

#[test]
fn the_smaller_of_two_arguments() {
    let source = "
        def zip(a, b):
            if a <= 0 or b <= 0: return 0
            return 1 + zip(a - 1, b - 1)";
    check("stack", source, expect!["8 if a ≤ 0 ∨ b ≤ 0; 5a + 8 if 0 < a ≤ b; 5b + 8 if 0 < b < a"]);
}

#[test]
fn arguments_that_swap() {
    let source = "
        def swap(a, b):
            if a <= 0: return 0
            return swap(b, a - 1)";
    check(
        "depth",
        source,
        expect!["1 if a ≤ 0; 2 if a ≥ 1 ∧ b ≤ 0; 2a + 1 if 0 < a ≤ b; 2b + 2 if 0 < b < a"],
    );
}

#[test]
fn a_step_of_seven_rounds_up() {
    let source = "
        def f(n):
            if n <= 0: return 0
            return f(n - 7)";
    check("depth", source, expect!["1 if n ≤ 0; ⌈n/7⌉ + 1 if n ≥ 1"]);
}

#[test]
fn an_argument_that_changes_sign() {
    let source = "
        def flip(n):
            if n == 0: return 0
            if n > 0: return flip(1 - n)
            return flip(-1 - n)";
    check("depth", source, expect!["1 − n if n < 0; n + 1 if n ≥ 0"]);
}

#[test]
fn a_guard_on_parity() {
    let source = "
        def f(n):
            if n % 2 == 0: return down(n)
            return down(2 * n)";
    check(
        "depth",
        &with_down(source),
        expect!["2 if n ≤ 0; 2n + 2 if n ≥ 1 ∧ n is odd; n + 2 if n ≥ 2 ∧ n is even"],
    );
}

#[test]
fn division_truncates_toward_zero() {
    let source = "
        def f(n):
            return down(n // -3)";
    check("depth", &with_down(source), expect!["2 − ⌈n/3⌉ if n ≤ −3; 2 if n ≥ −2"]);
}

#[test]
fn a_remainder_has_the_sign_of_its_dividend() {
    let source = "
        def f(n):
            return down(-(n % 4))";
    check("depth", &with_down(source), expect!["4⌈n/4⌉ − n + 2 if n < 0; 2 if n ≥ 0"]);
}

#[test]
fn euclid_is_ranked_by_the_divisor() {
    let source = "
        def gcd(a, b):
            if b == 0: return a
            return gcd(b, a % b)";
    check("depth", source, expect!["1 − b if b ≤ 0; b + 1 if b ≥ 1"]);
}

#[test]
fn a_step_that_is_a_parameter() {
    let source = "
        def f(n, step):
            if n <= 0: return 0
            return f(n - step, step)";
    check(
        "depth",
        source,
        expect![
            "1 if n ≤ 0; 2 if 0 < n ≤ step; n + 1 if 0 < step < n; unbounded if n ≥ 1 ∧ step ≤ 0"
        ],
    );
}

#[test]
fn what_a_loop_leaves() {
    let source = "
        def f(n):
            i = 0; k = 0
            while i < n: i = i + 2; k = k + 3
            return down(k)";
    check("depth", &with_down(source), expect!["2 if n ≤ 0; 3⌈n/2⌉ + 2 if n ≥ 1"]);
}

#[test]
fn a_return_from_inside_two_loops() {
    let source = "
        def f(n):
            i = 0
            while i < n:
                j = 0
                while j < i:
                    if j == 3: return down(10)
                    j = j + 1
                i = i + 1
            return down(i)";
    check("depth", &with_down(source), expect!["2 if n ≤ 0; n + 2 if 0 < n ≤ 4; 12 if n ≥ 5"]);
}

#[test]
fn a_counter_on_the_operand_stack() {
    let source = "
        void down(int n) 1 { const<int> 0; load<int> n; gt<int>; if { load<int> n; const<int> 1; sub<int>; invoke down } }
        void f(int n) 1 {
            const<int> 0; dup; load<int> n; gt<int>;
            while { const<int> 2; add<int>; dup; load<int> n; gt<int> };
            invoke down
        }";
    check("depth", source, expect!["2 if n ≤ 0; 2⌈n/2⌉ + 2 if n ≥ 1"]);
}

#[test]
fn a_tail_call_takes_no_more_stack() {
    let source = "
        def count(n, total):
            if n <= 0: return total
            return tail(count(n - 1, total + n))
        def f(n):
            return 1 + count(n, 0)";
    check(
        "stack depth",
        source,
        expect![[r#"
        11
        2"#]],
    );
}

#[test]
fn constants_beyond_a_machine_word() {
    let source = "
        def f(n):
            if n <= 100000000000000000000: return 0
            return f(n - 18446744073709551616)";
    check(
        "depth",
        source,
        expect![
            "1 if n ≤ 100000000000000000000; ⌊(n + 10680464442257309695)/18446744073709551616⌋ − 4 if n ≥ 100000000000000000001"
        ],
    );
}
