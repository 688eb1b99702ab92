//! `new` and `dispose` across branches, loops and recursion, and arrays.

use super::control::counter;
use super::{Defined, Draft};

pub(super) fn branches(d: &mut Draft) -> Defined {
    let (f, ty) = (d.name("guarded"), d.object_type());
    let [first, second] = [(); 2].map(|()| d.comparison(&["a", "b"]));
    let [x, y, z] = [(); 3].map(|()| d.allocation());
    d.define(&format!(
        "
        def {f}(a, b) -> void:
            held = new({ty})
            if {first}: {x}
            else: {y}
            if {second}: dispose(held); {z}"
    ))
}

pub(super) fn in_loop(d: &mut Draft) -> Defined {
    let (f, [start, test, advance]) = (d.name("churn"), counter(d, "i", "n"));
    let [before, inside, after] = [(); 3].map(|()| d.allocation());
    let inside = match d.int(0..=5) {
        0 => format!("if {}: {inside}", d.comparison(&["i", "k"])),
        1 => {
            let callee = in_recursion(d);
            d.call(&callee, &["i", "k"])
        }
        _ => inside,
    };
    d.define(&format!(
        "
        def {f}(n, k) -> void:
            {before}
            {start}
            while {test}:
                {inside}
                {advance}
            {after}"
    ))
}

pub(super) fn in_recursion(d: &mut Draft) -> Defined {
    let f = d.name("hold");
    holder(d, &f, &f)
}

pub(super) fn in_mutual_recursion(d: &mut Draft) -> Defined {
    let (f, g) = (d.name("give"), d.name("take"));
    holder(d, &g, &f);
    holder(d, &f, &g)
}

/// A function that allocates before its call of `callee`, and may dispose before or after it.
fn holder(d: &mut Draft, f: &str, callee: &str) -> Defined {
    let (low, step, ty, other) = (d.is_low("n"), d.step(), d.object_type(), d.allocation());
    let call = format!("{callee}(n - {step})");
    let rest = d.pick(&[
        format!("{call}; dispose(held)"),
        format!("{other}; {call}; dispose(held)"),
        format!("{call}; dispose(held); {other}"),
        format!("dispose(held); {other}; {call}"),
        format!("{other}; tail({call})"),
        call,
    ]);
    d.define(&format!(
        "
        def {f}(n) -> void:
            if {low}: return
            held = new({ty})
            {rest}"
    ))
}

/// Objects that one method makes and another disposes of, so that net usage may be negative.
pub(super) fn ownership(d: &mut Draft) -> Defined {
    let (f, make, consume, ty) =
        (d.name("own"), d.name("make"), d.name("consume"), d.object_type());
    let (test, other, [start, more, advance]) =
        (d.comparison(&["n"]), d.allocation(), counter(d, "i", "n"));
    d.define(&format!("def {make}(n) -> {ty}:\n    {other}\n    return new({ty})"));
    let disposal = d.pick(&["dispose(x)".to_owned(), format!("if {test}: dispose(x)")]);
    d.define(&format!("def {consume}(x: {ty}, n) -> void:\n    {disposal}"));
    let entry = d.define(&format!(
        "
        def {f}(x: {ty}, n) -> void:
            {consume}(x, n); {start}
            while {more}:
                {consume}({make}(i), n)
                {advance}"
    ));
    Defined { ranges: vec![1..=1, entry.ranges[1].clone()], ..entry }
}

pub(super) fn new_arrays(d: &mut Draft) -> Defined {
    let (f, element) = (d.name("buffer"), d.pick(&["int", "int", "long", "float", "double"]));
    let (length, release) = (d.linear(&["n", "k"]), d.pick(&["dispose(a)", "dispose(a)", ""]));
    let guard = if d.one_in(5) { String::new() } else { format!("if {length} < 0: return 0") };
    let middle = match d.int(0..=3) {
        0 => format!("if n > 0: s = {f}(n - 1, k)"),
        1 => format!("b = array({element}, len(a) + 1); dispose(b)"),
        2 => format!("s = len(a); s = {}", d.some_call(&["s"])),
        _ => "while s < len(a): a[s] = 1; s = s + 1".to_owned(),
    };
    d.define(&format!(
        "
        def {f}(n, k):
            {guard}
            a = array({element}, {length}); s = 0
            {middle}
            {release}
            return s"
    ))
}

pub(super) fn given_array(d: &mut Draft) -> Defined {
    let (f, g, step) = (d.name("scan"), d.name("from"), d.step());
    if d.one_in(4) {
        let call = d.some_call(&["i", "i", "s"]);
        let work = d.pick(&[
            "dispose(m[i])".to_owned(),
            format!("s = len(m[i]); w = {call}"),
            "m[i] = array(int, 3)".to_owned(),
        ]);
        return d.define(&format!(
            "
            def {f}(m: int[][]) -> void:
                i = 0
                while i < len(m): {work}; i = i + {step}"
        ));
    }
    let again = d.padded(&format!("{g}(a, i + {step})"));
    let (write, release) = (d.pick(&["", "a[i] = 2 * a[i]"]), d.pick(&["", "dispose(a)"]));
    d.define(&format!(
        "
        def {g}(a: int[], i):
            if i >= len(a): return 0
            {write}
            return a[i] + {again}"
    ));
    d.define(&format!(
        "
        def {f}(a: int[]):
            s = {g}(a, 0)
            {release}
            return s"
    ))
}
