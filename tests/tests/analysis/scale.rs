//! Programs that are large in one way each. Work is counted, so these pass or fail everywhere alike.

use expect_test::expect;

use crate::{check, report, with_down};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// A method of thirty parameters, which tests each in turn.
fn thirty_tests(then: impl Fn(usize) -> String, result: &str) -> String {
    let parameters: Vec<String> = (0..30).map(|index| format!("a{index}")).collect();
    let tests = lines(30, |index| format!("    if a{index} > 0: {}", then(index)));
    with_down(&format!("def f({}):\n    k = 0\n{tests}    return {result}", parameters.join(", ")))
}

#[test]
fn thirty_tests_that_decide_nothing_are_sliced_away() {
    let source = thirty_tests(|_| "k = k + 1".into(), "k + down(a0)");
    check("depth", &source, expect!["2 if a0 ≤ 0; a0 + 2 if a0 ≥ 1"]);
}

#[test]
fn thirty_tests_that_decide_an_argument_are_merged() {
    check("depth", &thirty_tests(|_| "k = k + 1".into(), "down(k)"), expect!["32"]);
}

#[test]
fn thirty_tests_that_each_allocate() {
    check("heap-peak:c", &thirty_tests(|_| "x = new(c)".into(), "0"), expect!["30"]);
}

#[test]
fn thirty_guarded_calls_lose_their_guards() {
    check("depth", &thirty_tests(|index| format!("down({index})"), "0"), expect!["31"]);
}

#[test]
fn a_chain_of_a_thousand_methods() {
    let chain = lines(1000, |index| match index {
        0 => "def m0(n):\n    return down(n)".to_owned(),
        _ => format!("def m{index}(n):\n    return m{}(n)", index - 1),
    });
    assert_eq!(report(&with_down(&chain), "depth").text, "1001 if n ≤ 0; n + 1001 if n ≥ 1");
}

#[test]
fn a_recursive_group_of_fifty_methods() {
    let ring = |calls: fn(usize) -> String| {
        lines(50, |i| format!("def m{i}(n):\n    if n <= 0: return 0\n    return {}", calls(i)))
    };
    let expected = "1 if n ≤ 0; n + 1 if n ≥ 1";
    assert_eq!(report(&ring(|i| format!("m{}(n - 1)", (i + 1) % 50)), "depth").text, expected);
    let dense = ring(|i| format!("m{}(n - 1) + m{}(n - 2)", (i + 1) % 50, (7 * i + 3) % 50));
    assert_eq!(report(&dense, "depth").text, expected);
}

#[test]
fn eight_nested_loops() {
    let indent = |depth: usize| "    ".repeat(depth + 1);
    let heads = lines(8, |i| format!("{0}i{1} = 0\n{0}while i{1} < i{i}:", indent(i), i + 1));
    let steps = lines(8, |i| format!("{0}i{1} = i{1} + 1", indent(8 - i), 8 - i));
    let source = format!("def f(i0) -> void:\n{heads}{}down(i8)\n{steps}", indent(8));
    check("depth", &with_down(&source), expect!["1 if i0 ≤ 7; i0 − 6 if i0 ≥ 8"]);
}

#[test]
fn a_constant_that_is_squared_over_and_over_does_not_fill_the_memory() {
    let source = format!(
        "def f():\n    k = 3\n{}    return down(k)",
        lines(200, |_| "    k = k * k".into())
    );
    assert_eq!(report(&with_down(&source), "depth").text, "no bound found");
}
