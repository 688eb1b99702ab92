//! Loop bounds, depths of recursion and `measured_by` in abstract bytecode. `java/loops.java` has more.

mod jml;

use expect_test::{Expect, expect};
use highwater_analysis::report::{ClaimReport, Repeats};
use highwater_analysis::{Analysis, Options};

use crate::{bytecode, check, hold_against_runs, read, report};

/// A line for each loop, and one for the recursion.
pub(crate) fn summary(repeats: &Repeats) -> Vec<String> {
    let loops = repeats.loops.iter().map(|it| {
        let each = it.each.as_ref().map(|each| format!("each {each}"));
        [Some(it.total.brief.clone()), each, it.jml.clone()]
    });
    let recursion = repeats.recursion.iter().map(|it| {
        let verdict = it.measured_by.as_ref().map(|verdict| match verdict {
            ClaimReport::Proved => "own proved".to_owned(),
            ClaimReport::Refuted { .. } => "own refuted".to_owned(),
            _ => "own not proved".to_owned(),
        });
        [
            Some(format!("depth {}, calls {}", it.depth.brief, it.calls.brief)),
            verdict,
            it.jml.clone(),
        ]
    });
    loops
        .chain(recursion)
        .map(|parts| Vec::from_iter(parts.into_iter().flatten()).join(", "))
        .collect()
}

#[track_caller]
fn repeats(source: &str, expected: Expect) {
    let (program, method) = read(source);
    hold_against_runs(&program, method);
    expected.assert_eq(
        &summary(&Analysis::new(&program, Options::default()).repeats(method)).join("\n"),
    );
}

/// The program with a clause on its first method.
fn measured(depth: &str, source: &str) -> String {
    bytecode(source).replacen(" {\n", &format!(" measured_by {depth} {{\n"), 1)
}

#[test]
fn each_loop_has_its_iterations_and_a_ranking_function() {
    let source = "
        def f(n, m):
            i = 0
            while i < n:
                j = 0
                while j < m:
                    j = j + 1
                i = i + 1
            while n > 3:
                n = n - 2
            return 0
    ";
    repeats(
        source,
        expect![[r#"
        n, decreases π₃ < n ? n - π₃ : 0;
        n·m, each m, decreases π₄ < m ? m - π₄ : 0;
        ⌊(n − 2)/2⌋, decreases n > 3 ? n - 3 : 0;"#]],
    );
}

#[test]
fn a_loop_that_ends_only_for_some_inputs_has_no_ranking_function() {
    let source = "
        def f(n):
            while n != 0:
                n = n - 1
            return 0
    ";
    repeats(source, expect!["n if n ≥ 0; no bound found if n < 0"]);
}

#[test]
fn a_tail_call_is_a_level_of_recursion() {
    let source = "void down(int n) 1 {
        const<int> 0; load<int> n; gt<int>;
        if { load<int> n; const<int> 1; sub<int>; invokeTail down }
    }";
    repeats(source, expect!["depth n, calls n, measured_by n;"]);
}

#[test]
fn what_comes_before_a_loop_that_never_ends_still_counts() {
    let source = "
        def g():
            return 0
        def f(n):
            k = 0
            while k < 3:
                x = g()
                i = n
                while i != 0:
                    i = i - 1
                k = k + 1 + i
            return 0
    ";
    check(
        "calls:g iterations:f#1",
        source,
        expect![[r#"
        3
        3"#]],
    );
}

#[test]
fn a_field_and_an_element_limit_a_loop() {
    let source = "object Box { int size; int[] data }
    void f(Box b) 2 {
      const<int> 0; store<int> 2;
      load<int> 2; load<Box> b; getfield Box.size; gt<int>;
      while {
        load<Box> b; getfield Box.data; const<int> 0; aload<int>; newarray<int>; pop;
        load<int> 2; const<int> 1; add<int>; store<int> 2;
        load<int> 2; load<Box> b; getfield Box.size; gt<int>;
      }
    }";
    repeats(source, expect!["b.size, decreases π₂ < b.size ? b.size - π₂ : 0;"]);
    check(
        "heap-total",
        source,
        expect![
            "0 if b.size ≤ 0 ∨ b.data[0] ≤ 0; 4·b.data[0] if b.size = 1 ∧ b.data[0] ≥ 1; 4·b.size·b.data[0] if b.size ≥ 2 ∧ b.data[0] ≥ 1"
        ],
    );
}

const COLLATZ: &str = "
        def collatz(n):
            x = new(t)
            if n <= 1: return 0
            if n % 2 == 0: return collatz(n // 2)
            return collatz(3 * n + 1)
";

#[test]
fn a_depth_that_cannot_be_checked_is_an_assumption_of_every_resource_and_caller() {
    assert!(report(COLLATZ, "depth").text.contains("no bound found"));
    check(
        "depth heap-total:t",
        &measured("120", COLLATZ),
        expect![[r#"
        1 if n ≤ 1; ⌊n/2⌋ + 1 if 2 ≤ n ≤ 4 ∧ n is even; 121 if n ≥ 6 ∨ (n ≥ 3 ∧ n is odd)
        1 if n ≤ 1; ⌊n/2⌋ + 1 if 2 ≤ n ≤ 4 ∧ n is even; 121 if n ≥ 6 ∨ (n ≥ 3 ∧ n is odd)"#]],
    );
    let caller = measured(
        "120",
        &format!("{COLLATZ}        def main(k):\n            return collatz(k + 1)\n"),
    );
    let bound = report(&caller, "stack");
    assert!(!bound.text.contains("no bound"), "{}", bound.text);
    expect!["No more than $120$ recursive calls nest in a call of `collatz`, as its `measured_by` says. This is not proved."].assert_eq(&bound.assumptions.join(" "));
}

#[test]
fn a_depth_that_a_run_exceeds_is_not_used() {
    let bound = report(&measured("n", COLLATZ), "depth");
    assert!(bound.text.contains("no bound found") && bound.assumptions.is_empty(), "{bound:?}");
    expect!["This `measured_by` is wrong, so it is not used. On (3) it allows 3 nested calls, and a run makes 7."].assert_eq(&bound.warnings[0].text);
}

#[test]
fn a_depth_that_inference_confirms_assumes_nothing() {
    let source = measured("n + 1", crate::DOWN);
    repeats(&source, expect!["depth n, calls n, own proved, measured_by n;"]);
    let bound = report(&source, "stack");
    assert_eq!(bound, report(crate::DOWN, "stack"));
}

#[test]
fn a_member_of_the_group_without_a_depth_gets_no_number_from_another() {
    let source = "
        def even(n):
            if n <= 1: return 0
            return step(n)
        def step(n):
            if n % 2 == 0: return even(n // 2)
            return even(3 * n + 1)
    ";
    let source = measured("300", source);
    check("depth", &source, expect!["no bound found"]);
    check(
        "depth",
        &format!("{source} int main(int n) 1 {{ load<int> n; invoke even }}"),
        expect!["2 if n ≤ 1; 302 if n ≥ 2"],
    );
}

#[test]
fn a_mark_has_the_case_of_large_inputs_and_is_never_negative() {
    let marks = |source: &str| {
        let (program, method) = read(source);
        let all = Analysis::new(&program, Options::default()).marked(method).main_cases;
        let each = all.iter().map(|it| {
            let dots = if it.has_others { " …" } else { "" };
            format!("{} [{}]{dots}", it.term.as_deref().unwrap_or("none"), it.guard)
        });
        Vec::from_iter(each).join(", ")
    };
    let absolute = "
        def f(n, m):
            if n < 0: n = m
            while n > 0:
                n = n - 1
            return 0
    ";
    let sources = [crate::DOWN, &crate::DOWN.replace("<=", "=="), absolute, COLLATZ];
    expect![[r#"
        n [n ≥ 1], n [n ≥ 1]
        n [n ≥ 0] …, n [n ≥ 0] …
        nat(n) + nat(m) []
        none [n ≥ 3 ∧ n is odd] …, none [n ≥ 3] …"#]]
    .assert_eq(&sources.map(marks).join("\n"));
}
