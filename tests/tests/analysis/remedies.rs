//! Each cause of "no bound found" is named truly, and each of its remedies gives a bound.

use std::path::Path;

use expect_test::{Expect, expect};
use highwater_analysis::report::{BoundReport, Verdict};
use highwater_analysis::{Analysis, Options, Request, Resource, check};
use highwater_tests::java::compile;

use crate::{bytecode, report, with_down};

const LIST: &str = "
        object Node<s> where s = 1 + next.s { int val; Node next }
        def size(l: Node):
            if l == null: return 0
            return 1 + size(l.next)
";

/// The reason and the hint of the first case that has no bound.
fn complaint(report: BoundReport) -> Option<String> {
    report.cases.into_iter().find_map(|case| match case.verdict {
        Verdict::AtMost { .. } => None,
        Verdict::Unbounded { reason, .. } => Some(reason),
        Verdict::Unknown { reason, hint, .. } => Some(format!("{reason}\n{hint}\n")),
    })
}

/// Expects what is said of a program, and a bound after each remedy, which is a list of replacements.
#[track_caller]
fn helps(resource: &str, source: &str, remedies: &[&[(&str, &str)]], expected: Expect) {
    let source = with_down(LIST) + source;
    expected.assert_eq(&complaint(report(&source, resource)).unwrap());
    for remedy in remedies {
        let mended = remedy.iter().fold(source.clone(), |text, (from, to)| {
            assert!(text.contains(from), "{from}");
            text.replace(from, to)
        });
        assert_eq!(complaint(report(&mended, resource)), None, "{remedy:?}");
    }
}

#[test]
fn a_product() {
    let source = "
        def area(a, b):
            return a * b
        def f(a, b) requires 0 <= a <= 9 and 0 <= b <= 9:
            return down(area(a, b))";
    let ranges = ("area(a, b):", "area(a, b) requires 0 <= a <= 9 and 0 <= b <= 9:");
    helps(
        "stack",
        source,
        &[&[("a * b", "a * 7")], &[ranges]],
        expect![[r#"
        What the call of `down` needs depends on this product of two variables, which is not linear.
        Make one factor a constant, or give both a least and a greatest value with a `requires` on `area`.
    "#]],
    );
}

#[test]
fn a_division_by_a_variable() {
    let source = "
        def f(a, b):
            if a <= 0: return 0
            return f(a // b, b)";
    let counted =
        [("(a, b)", "(a, b, k)"), ("a <= 0", "a <= 0 or k <= 0"), (", b)", ", b, k - 1)")];
    let limited = [("f(a, b):", "f(a, b) requires b > 1:")];
    helps(
        "stack",
        source,
        &[&[("a // b", "a // 3")], &limited, &counted],
        expect![[r#"
        How deep the calls of `f` go depends on this division by a variable, which is not linear.
        Divide by a constant, or keep the divisor above 1 with a `requires` on `f`. Or count down an integer parameter too, and stop at 0.
    "#]],
    );
}

#[test]
fn a_remainder() {
    let source = "
        def f(h, m) requires 0 <= h < m:
            if h == 0: return 0
            return f((h + 1) % m, m)";
    let subtracted = "if h + 1 < m: return f(h + 1, m)\n            return f(h + 1 - m, m)";
    helps(
        "stack",
        source,
        &[&[("return f((h + 1) % m, m)", subtracted)]],
        expect![[r#"
        How deep the calls of `f` go depends on this remainder by a variable, of which only the range is followed.
        If the value passes the divisor only once, test for that and subtract instead. Or count down an integer parameter too, and stop at 0.
    "#]],
    );

    let source = "
        def f(h) requires 0 <= h < 60:
            if h == 0: return 0
            return 1 + f((h + 1) % 60)";
    let subtracted = "if h + 1 < 60: return f(h + 1)\n            return f(h + 1 - 60)";
    let counted = [("f(h)", "f(h, k)"), ("h == 0", "h == 0 or k <= 0"), ("% 60", "% 60, k - 1")];
    helps(
        "stack",
        source,
        &[&[("return 1 + f((h + 1) % 60)", subtracted)], &counted],
        expect![[r#"
        How deep the calls of `f` go depends on this remainder, of which only the range is followed, as its divisor is above 16.
        If the value passes the divisor only once, test for that and subtract instead. Or count down an integer parameter too, and stop at 0.
    "#]],
    );
}

#[test]
fn a_float() {
    let source = "
        def f(x: float):
            return down(int(x))";
    let tested = "k = int(x)\n            if k > 99: return 0\n            return down(k)";
    let whole = [("x: float", "x"), ("int(x)", "x")];
    helps(
        "stack",
        source,
        &[&whole, &[("return down(int(x))", tested)]],
        expect![[r#"
        What the call of `down` needs depends on a floating-point number, and only integers are followed.
        Compute with integers. Or test the value against a limit before it is used.
    "#]],
    );
}

#[test]
fn a_write_to_an_object_that_was_passed_in() {
    let source = "
        def f(l: Node, done: Node) -> Node:
            if l == null: return done
            rest = l.next
            l.next = done
            return f(rest, l)";
    let copied =
        [("l.next = done", "c = new(Node)\n            c.next = done"), ("rest, l", "rest, c")];
    let counted = [
        ("done: Node", "done: Node, k"),
        ("null: return done", "null or k <= 0: return done"),
        ("rest, l", "rest, l, k - 1"),
    ];
    helps(
        "stack",
        source,
        &[&copied, &counted],
        expect![[r#"
        How deep the calls of `f` go depends on a size that this write may change, as other references may lead to its object.
        Make new objects in place of changing those that exist. Or count down an integer parameter too, and stop at 0.
    "#]],
    );
}

#[test]
fn a_write_to_a_new_object_that_is_shared() {
    let source = "
        def f(l: Node):
            a = new(Node)
            b = new(Node)
            a.next = b
            b.next = l
            return size(a)";
    let sooner = ("a.next = b\n            b.next = l", "b.next = l\n            a.next = b");
    helps(
        "stack",
        source,
        &[&[sooner]],
        expect![[r#"
        What the call of `size` needs depends on a size that this write may change, as its new object may be shared already.
        Set a new object's fields before it is stored or passed on.
    "#]],
    );
}

#[test]
fn a_write_in_a_callee_or_a_loop() {
    let source = "
        def cut(l: Node) -> Node:
            l.next = null
            return l
        def f(l: Node):
            head = cut(l)
            return size(l)";
    let copied = ("l.next = null\n            return l", "return new(Node)");
    helps(
        "stack",
        source,
        &[&[copied]],
        expect![[r#"
        What the call of `size` needs depends on a size that this call of `cut` may change, by writing to a field.
        Make new objects in place of changing those that exist.
    "#]],
    );

    let source = "
        def f(l: Node, n):
            while n > 0:
                l.next = null
                n = n - 1
            return size(l)";
    helps(
        "stack",
        source,
        &[&[("l.next = null", "c = new(Node)")]],
        expect![[r#"
        What the call of `size` needs depends on a size that this loop may change, by writing to a field.
        Make new objects in place of changing those that exist.
    "#]],
    );
}

#[test]
fn a_type_or_a_field_without_a_size() {
    let source = "
        object Tree { Tree left; Tree right }
        def f(t: Tree):
            if t == null: return 0
            return f(t.right)";
    let sized = ("Tree {", "Tree<n> where n = 1 + right.n {");
    helps(
        "stack",
        source,
        &[&[sized]],
        expect![[r#"
        How deep the calls of `f` go depends on a reference whose type has no size.
        Give it a type that has one, as in `object List<n> where n = 1 + next.n`. Or count down an integer parameter too, and stop at 0.
    "#]],
    );
    let source = source.replace("Tree {", "Tree<n> where n = 1 + left.n {");
    helps(
        "stack",
        &source,
        &[&[("left.n", "right.n")]],
        expect![[r#"
        How deep the calls of `f` go depends on what the field `right` holds, which no size of `Tree` counts.
        Give `Tree` a size that does, as in `where n = 1 + right.n`. Or count down an integer parameter too, and stop at 0.
    "#]],
    );
}

#[test]
fn an_element_of_an_array() {
    let source = "
        def f(a: int[]):
            k = a[len(a) - 1]
            return down(k)";
    let passed = [("a: int[]", "a: int[], last"), ("a[len(a) - 1]", "last")];
    let tested = ("return down(k)", "if k > 99: return 0\n            return down(k)");
    helps(
        "stack",
        source,
        &[&passed, &[tested]],
        expect![[r#"
        What the call of `down` needs depends on this value from the heap, which cannot be named from the parameters.
        Pass it as a parameter. Or test the value against a limit before it is used.
    "#]],
    );
}

#[test]
fn two_references_that_are_compared() {
    let source = "
        def f(l: Node, stop: Node):
            if l == stop: return 0
            return f(l, stop)";
    let counted = [
        ("stop: Node", "stop: Node, k"),
        ("== stop", "== stop or k <= 0"),
        ("(l, stop)", "(l, stop, k - 1)"),
    ];
    helps(
        "stack",
        source,
        &[&counted],
        expect![[r#"
            How deep the calls of `f` go depends on whether two references are the same, which is not followed.
            Let a number decide instead. Or count down an integer parameter too, and stop at 0.
        "#]],
    );
}

#[test]
fn a_result_that_grows_too_fast() {
    let tested = ("return down(k)", "if k > 99: return 0\n            return down(k)");
    let source = "
        def power(n):
            if n <= 0: return 1
            return 2 * power(n - 1)
        def f(n):
            k = power(n)
            return down(k)";
    helps(
        "stack",
        source,
        &[&[tested]],
        expect![[r#"
        What the call of `down` needs depends on what `power` returns, for which no linear limit was found.
        It may grow faster than any linear formula. To get a bound, test the value against a limit before it is used.
    "#]],
    );
    let source = "
        def f(n):
            k = 1
            while n > 0:
                k = 2 * k
                n = n - 1
            return down(k)";
    helps(
        "stack",
        source,
        &[&[tested]],
        expect![[r#"
        What the call of `down` needs depends on what this loop leaves, for which no linear limit was found.
        It may grow faster than any linear formula. To get a bound, test the value against a limit before it is used.
    "#]],
    );
}

#[test]
fn a_broken_precondition() {
    let source = "
        def g(n) requires n >= 0:
            return down(n)
        def f(n):
            return g(n)";
    let tested = ("return g(n)", "if n < 0: return 0\n            return g(n)");
    helps(
        "stack",
        source,
        &[&[tested], &[("f(n):", "f(n) requires n >= 0:")]],
        expect![[r#"
        `g` requires $n ≥ 0$, and this call may break that.
        Test the arguments first, or rule that out with a `requires` on `f`.
    "#]],
    );
}

#[test]
fn a_recursion_with_no_cause_to_name() {
    let source = "
        def f(n):
            if n <= 1: return 0
            if n % 2 == 0: return f(n // 2)
            return f(3 * n + 1)";
    helps(
        "stack",
        source,
        &[&[("f(n):", "f(n) requires n <= 2:")]],
        expect![[r#"
        How deep the calls of `f` go has no limit that could be found.
        It may never end, or end for a reason that is not linear. If some inputs cannot occur, say so with a `requires` on `f`. If you know the depth, say so with `measured_by`.
    "#]],
    );
    let measured = bytecode(source).replace("f(int n) 1", "f(int n) 1 measured_by 1000");
    assert_eq!(complaint(report(&measured, "stack")), None);
}

#[test]
fn too_much_work() {
    let method = |name: &str, values: &[u32]| {
        let loops = values.iter().map(|it| format!("            while n >= {it}: n = n - {it}\n"));
        format!("\n        def {name}(n):\n{}            return n", String::from_iter(loops))
    };
    let source = &method("change", &[100, 50, 20, 10, 5, 2, 1]);
    let parts = method("notes", &[100, 50, 20, 10])
        + &method("coins", &[5, 2, 1])
        + "\n        def change(n):\n            return coins(notes(n))";
    let split = [(&**source, &*parts)];
    helps(
        "steps",
        source,
        &[&split],
        expect![[r#"
            The solver ran out of its budget of work on `change`.
            Use fewer tests and parameters, or split it into a few methods and call those in turn.
        "#]],
    );
}

#[test]
fn paths_that_were_merged() {
    let tests = ["a", "b", "c", "d", "e"].map(|it| {
        format!("\n            if {it} > 0: n = 2 * n + {it}\n            else: n = 3 * n - {it}")
    });
    let source =
        format!("\n        def f(n, a, b, c, d, e):{}\n            return down(n)", tests.concat());
    let fewer = [(&*tests[2], ""), (&*tests[3], ""), (&*tests[4], "")];
    let limited = "def limited(m):
            if m > 99: return 0
            return down(m)
        def f(";
    let limit = [("return down(n)", "return limited(n)"), ("def f(", limited)];
    helps(
        "depth",
        &source,
        &[&fewer, &limit],
        expect![[r#"
            What the call of `down` needs depends on which of many paths led here, and they had to be merged.
            Use fewer tests on the way. Or use the value in a method of its own, which first tests it against a limit.
        "#]],
    );
}

#[test]
fn a_cycle_with_two_ways_in() {
    let listing = "class T {
      static void f(int n, int k);
        Code:
             iload_1
             ifeq 2
          1: iinc 1, -1
             iinc 0, 2
          2: iload_1
             ifgt 1
             iload_0
             newarray int
             pop
             return
    }";
    let said = |text: &str| {
        let request = Request { resource: "heap-total".into(), ..Request::new(text) };
        complaint(check(&request).report.unwrap().methods.remove(0).bounds.remove(0))
    };
    assert!(said(listing).unwrap().contains("two ways in"));
    assert_eq!(said(&listing.replace("ifeq 2", "pop\n goto 2")), None);
}

/// Each method `x` has no bound, and `x2` follows what is said of it.
const JAVA: &str = "
    package remedies;
    class R {
        static int down(int n) { return n <= 0 ? 0 : 1 + down(n - 1); }
        static int mask(int h) { return h <= 0 ? 0 : 1 + mask((h + 1) & 63); }
        static int mask2(int h) { return h <= 0 ? 0 : 1 + mask2(h + 1 < 64 ? h + 1 : 0); }
        static int cast(byte h) { return h == 0 ? 0 : 1 + cast((byte) (h + 1)); }
        static int cast2(byte h) { return h == 0 || h == 127 ? 0 : 1 + cast2((byte) (h + 1)); }
        static int shift(int n, int k) { return n <= 0 ? 0 : 1 + shift(n >> k, k); }
        static int shift2(int n, int k) { return n <= 0 ? 0 : 1 + shift2(n >> 1, k); }
        static int array(Object a) { return down(((int[]) a).length); }
        static int array2(int[] a) { return down(a.length); }
        int size;
        int field(R other) { other.size = other.size * 3; return down(size); }
        int field2(R other) { int s = size; other.size = other.size * 3; return down(s); }
        static int product(int a, int b) { return down(a * b); }
        // contract remedies.R.product2 requires 0 <= a <= 9 and 0 <= b <= 9
        static int product2(int a, int b) { return down(a * b); }
        static int wrap(int n) { return n == 0 ? 0 : 1 + wrap(n - 1); }
        // contract remedies.R.wrap2 requires n >= 0
        static int wrap2(int n) { return n == 0 ? 0 : 1 + wrap2(n - 1); }
    }";

#[test]
fn javas_own_causes() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("remedies");
    let program = &compile(&folder, &[("remedies", JAVA)]).remove(0).program;
    let mut analysis = Analysis::new(program, Options::default());
    let mut said = |name: &str| {
        let method = program.method_named(&format!("remedies.R.{name}")).unwrap();
        let bound = analysis.bound(method, Resource::Depth);
        complaint(analysis.describe(method, &[bound]).bounds.remove(0))
    };
    let each = ["mask", "cast", "shift", "array", "field", "product", "wrap"].map(|name| {
        assert_eq!(said(&format!("{name}2")), None, "{name}");
        said(name).unwrap()
    });
    expect![[r#"
        How deep the calls of `remedies.R.mask` go depends on this operation on bits, of which only a range is followed.
        Write it with tests and arithmetic. Or count down an integer parameter too, and stop at 0.
        How deep the calls of `remedies.R.cast` go depends on this cast, which may wrap round, and of which only the range is followed.
        Test first that the value fits the narrower type. Or count down an integer parameter too, and stop at 0.
        How deep the calls of `remedies.R.shift` go depends on this shift by a variable, which is not linear.
        Shift by a constant. Or count down an integer parameter too, and stop at 0.
        What the call of `remedies.R.down` needs depends on a reference of which too little is known.
        Pass the array or the object as a parameter of its own type.
        What the call of `remedies.R.down` needs depends on a field or an element that this write may change.
        Copy it to a local first.
        What the call of `remedies.R.down` needs depends on this product of two variables, which is not linear.
        Make one factor a constant, or give both a least and a greatest value with the line `contract remedies.R.product requires …`.
        The run never ends unless an `int` or a `long` overflows, as one may here. Bounds do not follow a value that wraps around.
        End it by a test that needs no overflow, or rule these inputs out with the line `contract remedies.R.wrap requires …`.
    "#]].assert_eq(&each.concat());
}
