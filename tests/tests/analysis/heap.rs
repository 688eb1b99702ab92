//! Peak, net and total use of the heap, in that order.

use expect_test::expect;

use crate::check;

#[test]
fn use_before_a_loop_counts_once() {
    let source = "
        def f(n) -> void:
            kept = new(c); i = 0
            while i < n: x = new(c); y = new(c); dispose(y); i = i + 1";
    check(
        "heap-peak:c heap-net:c heap-total:c",
        source,
        expect![[r#"
        1 if n ≤ 0; n + 2 if n ≥ 1
        1 if n ≤ 0; n + 1 if n ≥ 1
        1 if n ≤ 0; 2n + 1 if n ≥ 1"#]],
    );
}

#[test]
fn a_loop_reuses_what_a_call_frees() {
    let source = "
        def work(n) -> void:
            if n > 0: x = new(c); work(n - 1); dispose(x)
        def f(k, n) -> void:
            while k > 0: work(n); k = k - 1";
    check(
        "heap-peak:c heap-net:c",
        source,
        expect![[r#"
        0 if k ≤ 0 ∨ n ≤ 0; n if k ≥ 1 ∧ n ≥ 1
        0"#]],
    );
}

#[test]
fn one_call_keeps_and_the_next_adds() {
    let source = "
        def keep(n) -> void:
            if n > 0: x = new(c); keep(n - 2)
        def f(a, b) -> void:
            keep(a); keep(b)";
    check(
        "heap-peak:c heap-net:c heap-total:c",
        source,
        expect![[r#"
        0 if a ≤ 0 ∧ b ≤ 0; ⌈b/2⌉ if a ≤ 0 ∧ b ≥ 1; ⌈a/2⌉ if a ≥ 1 ∧ b ≤ 0; ⌈a/2⌉ + ⌈b/2⌉ if a ≥ 1 ∧ b ≥ 1
        0 if a ≤ 0 ∧ b ≤ 0; ⌈b/2⌉ if a ≤ 0 ∧ b ≥ 1; ⌈a/2⌉ if a ≥ 1 ∧ b ≤ 0; ⌊(a + b)/2⌋ + 1 if a ≥ 1 ∧ a is odd ∧ b ≥ 1; ⌈(a + b)/2⌉ if a ≥ 2 ∧ a is even ∧ b ≥ 1
        0 if a ≤ 0 ∧ b ≤ 0; ⌈b/2⌉ if a ≤ 0 ∧ b ≥ 1; ⌈a/2⌉ if a ≥ 1 ∧ b ≤ 0; ⌈a/2⌉ + ⌈b/2⌉ if a ≥ 1 ∧ b ≥ 1"#]],
    );
}

#[test]
fn mutual_recursion() {
    let source = "
        def give(n) -> void:
            if n > 0: x = new(c); take(n - 1); dispose(x)
        def take(n) -> void:
            if n > 0: x = new(c); give(n - 1)";
    check(
        "heap-peak:c heap-net:c heap-total:c",
        source,
        expect![[r#"
        0 if n ≤ 0; n if n ≥ 1
        0 if n ≤ 0; ⌈n/2⌉ if n ≥ 1
        0 if n ≤ 0; n if n ≥ 1"#]],
    );
}

#[test]
fn net_use_may_be_negative() {
    let source = "
        def f(x: c, y: c) -> void:
            dispose(x); dispose(y); z = new(c)";
    check(
        "heap-peak:c heap-net:c heap-total:c",
        source,
        expect![[r#"
        0
        −1
        1"#]],
    );
}

#[test]
fn bytes_follow_from_the_fields() {
    let source = "
        object Wide { long a; double b; int k }
        def f(n) -> void:
            w = new(Wide); x = new(c); dispose(w)";
    check(
        "heap-peak heap-net heap-peak:Wide",
        source,
        expect![[r#"
        24
        4
        1"#]],
    );
}

#[test]
fn an_array_weighs_by_its_length() {
    let source = "
        def f(n, old: int[]) -> void:
            a = array(long, n + 1); dispose(old)";
    check(
        "heap-peak heap-net heap-total:long[]",
        source,
        expect![[r#"
        0 if n < 0; 8n + 8 if n ≥ 0
        8n − 4·old.length + 8 if n ≥ −1; no bound found if n ≤ −2
        1"#]],
    );
}

#[test]
fn a_constant_width_keeps_a_loop_linear() {
    let source = "
        def f(n) -> void:
            width = 5
            while n > 0: row = array(int, width); n = n - 1";
    check("heap-peak", source, expect!["0 if n ≤ 0; 20n if n ≥ 1"]);
}

#[test]
fn allocating_for_ever() {
    let source = "
        def f(n) -> void:
            while n > 3: x = new(c); n = n + 1";
    check(
        "heap-peak:c heap-net:c heap-total:c",
        source,
        expect![[r#"
        0 if n ≤ 3; unbounded if n ≥ 4
        0 if n ≤ 3; no bound found if n ≥ 4
        0 if n ≤ 3; unbounded if n ≥ 4"#]],
    );
}

#[test]
fn an_endless_loop_that_frees_is_bounded() {
    let source = "
        def f(n) -> void:
            while n > 3: x = new(c); dispose(x)";
    check(
        "heap-peak:c heap-total:c",
        source,
        expect![[r#"
        0 if n ≤ 3; 1 if n ≥ 4
        0 if n ≤ 3; unbounded if n ≥ 4"#]],
    );
}
