//! Objects, arrays, and arguments of a given size.

use highwater_program::machine::{HeapUsage, Machine, Options, Shape};

use crate::{outcome, program, run};

/// The type is declared in two parts, as in Chin et al. 2008, §7.
const TREE: &str = "
    object BNode { int val; BNode left; BNode right }
    object BNode<s, h> where s=1+left.s+right.s
                             h=1+max(left.h, right.h)
    int f(BNode t) 1 {
      load<ref> t; isnull;
      if { const<int> 0 } {
        load<BNode> t; getfield BNode.val;
        load<BNode> t; getfield BNode.left; invoke f; add<int>;
        load<BNode> t; getfield BNode.right; invoke f; add<int>;
        load<BNode> t; dispose BNode
      }
    }";

fn total_net_peak(usage: HeapUsage) -> [i64; 3] {
    [usage.total, usage.net, usage.peak]
}

#[test]
fn a_tree_is_built_in_each_shape_and_disposed() {
    let program = program(TREE);
    for (shape, height) in [(Shape::Balanced, 4), (Shape::LeftSpine, 10), (Shape::RightSpine, 10)] {
        let machine = run(&program, "f", &[10], Options { shape, ..Options::default() });
        assert_eq!(machine.outcome().unwrap().to_string(), "returned 10");
        assert_eq!(machine.argument_sizes(), [[10, height]]);
        assert_eq!(machine.usage().depth as u64, height + 1);
        assert_eq!(total_net_peak(machine.usage().bytes), [0, -120, 0]);
    }
    assert_eq!(run(&program, "f", &[0], Options::default()).argument_sizes(), [[0, 0]]);

    let method = program.method_named("f").unwrap();
    let too_large = Machine::new(&program, method, &[200_000.into()], Options::default());
    assert!(too_large.unwrap_err().to_string().contains("no room"));
}

#[test]
fn an_argument_has_its_types_first_size() {
    let program = program(
        "object T<h, s> where h = 1 + max(l.h, r.h), s = 1 + l.s + r.s { T l; T r }
         object Pairs<n> where n = 2 + next.n { Pairs next }
         object Box<n> where n = items.length { int[] items }
         void f(T, Pairs, Box, float[][], bool) 5 { }",
    );
    let options = Options { heap_cells: 10_000, ..Options::default() };
    let machine = run(&program, "f", &[4, 6, 3, 2, 1], options);
    assert_eq!(machine.argument_sizes(), [vec![4, 8], vec![6], vec![3], vec![2], vec![]]);
    assert_eq!(machine.objects().len(), 8 + 3 + 2 + 3);

    let refusal = |arguments: &[i64]| {
        let arguments: Vec<_> = arguments.iter().map(|&number| number.into()).collect();
        let method = program.method_named("f").unwrap();
        Machine::new(&program, method, &arguments, options).unwrap_err().to_string()
    };
    assert!(refusal(&[1]).ends_with("5, not 1."));
    assert!(refusal(&[-1, 0, 0, 0, 0]).ends_with("never negative."));
    assert!(refusal(&[99, 0, 0, 0, 0]).contains("no room"));
    assert!(refusal(&[0, 5, 0, 0, 0]).starts_with("`π2` cannot be 5: no object"));
    assert!(refusal(&[0, 0, 0, 0, 2]).ends_with("0 or 1."));
}

#[test]
fn plain_references_can_be_disposed() {
    let program = program(
        "void f(ref x, ref y, ref z) 3 {
           new c; store<ref> x; load<ref> z; dispose d; new c; store<ref> y;
           load<ref> x; dispose c; load<ref> y; dispose c
         }",
    );
    let machine = run(&program, "f", &[1, 1, 1], Options::default());
    let of = |name| machine.usage().objects[program.object_type_named(name).unwrap().index()];
    assert_eq!(total_net_peak(of("c")), [2, 0, 2]);
    assert_eq!(total_net_peak(of("d")), [0, -1, 0]);
    assert_eq!(total_net_peak(machine.usage().bytes), [8, -4, 4]);
}

#[test]
fn bytes_follow_from_fields_and_lengths() {
    let program = program(
        "object P { double x; ref next }
         double f(int n) 2 {
           load<int> n; newarray<double>; store<double[]> 2;
           load<ref> 2; const<int> 1; new P; dup; const<double> 2.5; putfield P.x; getfield P.x;
           astore<double>;
           load<ref> 2; const<int> 1; aload<double>;
           load<ref> 2; dispose double[]
         }",
    );
    let machine = run(&program, "f", &[5], Options::default());
    assert_eq!(machine.outcome().unwrap().to_string(), "returned 2.5");
    assert_eq!(total_net_peak(machine.usage().bytes), [52, 12, 52]);
}

#[test]
fn misuse_of_the_heap_is_a_fault() {
    let cases = [
        ("const<ref> null; dispose c", "disposed of null"),
        ("new c; dup; dispose c; dispose c", "disposed of the same object twice"),
        ("new c; dup; dispose c; getfield c.x", "used an object after disposing of it"),
        ("const<c> null; getfield c.x", "used null as an object"),
        ("const<ref> null; arraylength", "used null as an object"),
        ("const<int> -1; newarray<int>", "asked for an array of negative length"),
        ("const<int> 2; newarray<c>; const<int> 2; aload<ref>", "used an index outside the array"),
        (
            "load<ref> 1; dup; getfield c.x; pop; dispose d",
            "used an object of another type than the instruction names",
        ),
    ];
    for (code, expected) in cases {
        let text = format!("object c {{ int x }} void f(ref) 1 {{ {code}; return }}");
        assert_eq!(outcome(&text, &[1]), expected, "{code}");
    }
}
