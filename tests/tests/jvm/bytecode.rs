//! Cycles in abstract bytecode, where the program declares which fields a size goes along.

use expect_test::{Expect, expect};
use highwater_analysis::{Analysis, Memory, Options, Request};

use crate::{answer, read, report};

const WALKS: &str = "
int back(Node p) 1 {
  load<Node> p; isnull;
  if { const<int> 0 } { load<Node> p; getfield Node.prev; invoke back }
}
int there(Node p) 1 {
  load<Node> p; isnull;
  if { const<int> 0 } { load<Node> p; getfield Node.next; invoke there }
}
";

const JOIN: &str = "void join(Node p, Node q) 2 {
  load<Node> p; load<Node> q; putfield Node.next;
  load<Node> q; load<Node> p; putfield Node.prev
}";

const BOTH: &str = "object Node<n> where n = 1 + next.n + prev.n { Node next; Node prev }";

fn check(text: &str, methods: &[&str], expected: Expect) {
    let program = read(text);
    let mut analysis = Analysis::new(&program, Options::default());
    let each = methods.iter().flat_map(|it| answer(&report(&program, &mut analysis, it, "depth")));
    expected.assert_eq(&Vec::from_iter(each).join("\n"));
}

#[test]
fn a_size_along_both_ways_has_no_value() {
    check(
        &format!("{BOTH}{WALKS}{JOIN}"),
        &["there"],
        expect![[r#"
        1 if p.n = 0; no bound found if p.n ≥ 1
        why: How deep the calls of `there` go depends on a walk along `next` and `prev`, which the program links into a cycle.
        help: Declare a size that goes along only one of those fields.
        assumes: `p` has no cycle"#]],
    );
}

#[test]
fn a_size_for_each_way_keeps_its_bound() {
    let node = "object Node<f, b> where f = 1 + next.f, b = 1 + prev.b { Node next; Node prev }";
    check(
        &format!("{node}{WALKS}{JOIN}"),
        &["there", "back"],
        expect![[r#"
            p.f + 1
            assumes: `p` has no cycle along `next`
            p.b + 1
            assumes: `p` has no cycle along `prev`"#]],
    );
}

#[test]
fn a_walk_round_a_ring_is_counted_by_its_integer() {
    let text = "object Node<n> where n = 1 + next.n { Node next }
        void close(Node p) 1 { load<Node> p; dup; putfield Node.next }
        void spin(Node p, int k) 2 {
          const<int> 0; load<int> k; gt<int>;
          if { load<Node> p; getfield Node.next; load<int> k; const<int> 1; sub<int>; invoke spin }
        }";
    check(text, &["spin"], expect!["1 if k ≤ 0; k + 1 if k ≥ 1"]);
}

#[test]
fn a_new_method_that_links_both_ways_takes_an_old_bound_away() {
    let mut memory = Memory::default();
    for (more, is_bounded) in [("", true), (JOIN, false), ("", true)] {
        let checked = memory.check(&Request::new(format!("{BOTH}{WALKS}{more}")));
        let bound = &checked.report.unwrap().methods[1].bounds[0];
        assert_eq!(!bound.text.contains("no bound"), is_bounded, "{}", bound.text);
    }
}
