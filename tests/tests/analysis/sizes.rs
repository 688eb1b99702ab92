//! Sizes are followed through immutable fields and unique references, and nowhere else.

use expect_test::expect;

use crate::check;

const LIST: &str = "
        object List<n> where n = 1 + next.n { int val; List next }
        def walk(l: List):
            if l == null: return 0
            return 1 + walk(l.next)
";

#[test]
fn a_list_that_is_only_read() {
    let source = "
        def f(l: List):
            if l == null: return 0
            l.val = 7
            return walk(l.next)";
    check("depth", &format!("{LIST}{source}"), expect!["l.n + 1"]);
}

#[test]
fn a_list_built_in_a_loop() {
    let source = "
        def f(k):
            l: List = null
            while k > 0: node = new(List); node.next = l; l = node; k = k - 1
            return walk(l)";
    check(
        "depth heap-net:List",
        &format!("{LIST}{source}"),
        expect![[r#"
        2 if k ≤ 0; k + 2 if k ≥ 1
        0 if k ≤ 0; k if k ≥ 1"#]],
    );
}

#[test]
fn an_alias_of_a_unique_object_sees_the_write() {
    let source = "
        def f(l: List):
            a = new(List); b = a; a.next = l
            return walk(b)";
    check("depth", &format!("{LIST}{source}"), expect!["l.n + 3"]);
}

#[test]
fn a_write_through_a_parameter_loses_the_size() {
    let source = "
        def f(l: List, other: List):
            if l != null: l.next = other
            return walk(l)";
    check("depth", &format!("{LIST}{source}"), expect!["2 if l.n = 0; no bound found if l.n ≥ 1"]);
}

#[test]
fn a_write_in_a_callee_loses_the_size() {
    let source = "
        def tie(l: List) -> void:
            l.next = l
        def f(l: List, other: List):
            tie(other)
            return walk(l)";
    check("depth", &format!("{LIST}{source}"), expect!["no bound found"]);
}

#[test]
fn an_object_that_was_stored_is_no_longer_unique() {
    let source = "
        def f(l: List):
            a = new(List); b = new(List); a.next = b; b.next = l
            return walk(a)";
    check("depth", &format!("{LIST}{source}"), expect!["no bound found"]);
}

#[test]
fn an_object_stored_in_itself() {
    let source = "
        def f():
            a = new(List); a.next = a
            return walk(a)";
    check("depth", &format!("{LIST}{source}"), expect!["no bound found"]);
}

#[test]
fn a_write_to_a_part_loses_the_size_of_the_whole() {
    let source = "
        object Queue<n> where n = items.n { List items }
        def f(q: Queue, l: List):
            if q == null or l == null: return 0
            l.next = l
            return walk(q.items)";
    check("depth", &format!("{LIST}{source}"), expect!["1 if l.n = 0; no bound found if l.n ≥ 1"]);
}

#[test]
fn a_size_read_before_the_write_still_holds() {
    let source = "
        def f(l: List):
            k = walk(l)
            if l != null: l.next = l
            return k";
    check("depth", &format!("{LIST}{source}"), expect!["l.n + 2"]);
}

#[test]
fn the_length_of_an_array_never_changes() {
    let source = "
        def total(a: int[], i):
            if i >= len(a): return 0
            a[i] = 0
            return a[i] + total(a, i + 1)
        def f(a: int[]):
            return total(a, 0)";
    check("depth", source, expect!["a.length + 2"]);
}

#[test]
fn a_search_that_only_a_bad_index_ends() {
    let source = "
        def find(a: int[], i, wanted):
            if a[i] == wanted: return i
            return find(a, i + 1, wanted)";
    check(
        "depth",
        source,
        expect!["1 if i < 0 ∨ a.length ≤ i; a.length − i + 1 if 0 ≤ i < a.length"],
    );
}

#[test]
fn a_walk_that_only_null_ends() {
    let source = "
        def nth(l: List, k):
            if k == 0: return l.val
            return nth(l.next, k - 1)";
    check(
        "depth",
        &format!("{LIST}{source}"),
        expect!["l.n + 1 if l.n ≤ k ∨ k < 0 ∨ l.n = 0; k + 1 if 0 ≤ k < l.n"],
    );
}
