//! Bounds that hang on what the values are: remainders, results, booleans and wide numbers.

use super::{Defined, Draft, PLAIN};

pub(super) fn parity(d: &mut Draft) -> Defined {
    let (f, low, modulus) = (d.name("parity"), d.is_low("n"), d.pick(&[2, 2, 3]));
    let test = format!("n % {modulus} {} {}", d.pick(&["==", "!="]), d.int(0..=1));
    let [x, y] = if d.one_in(2) {
        [d.some_call(&["n"]), "0".to_owned()]
    } else {
        [d.step(), d.int(1..=2)].map(|step| format!("{f}(n - {step})"))
    };
    let x = d.padded(&x);
    d.define(&format!(
        "
        def {f}(n):
            if {low}: return 0
            if {test}: return {x}
            else: return {y}"
    ))
}

pub(super) fn scaled(d: &mut Draft) -> Defined {
    let (f, helper, j, k) = (d.name("scale"), PLAIN(d).name, d.int(2..=5), d.pick(&[2, 3, 4, -2]));
    let argument = d.pick(&[
        format!("n * {j}"),
        format!("n // {k}"),
        format!("n % {k}"),
        format!("-(n * {j} // {k})"),
        format!("(n + {j}) // {k} * 2"),
        format!("n - n % {j}"),
        format!("n // {j} + n % {j}"),
    ]);
    let (call, halved) =
        (d.padded(&format!("{helper}({argument})")), d.padded(&format!("{f}(n // {j})")));
    if d.one_in(6) {
        return d.define(&format!("def {f}(n):\n    if n <= 0: return 0\n    return {halved}"));
    }
    d.define(&format!("def {f}(n):\n    return {call}"))
}

/// A product decides the bound in only a third of these.
pub(super) fn product(d: &mut Draft) -> Defined {
    let (f, helper) = (d.name("times"), PLAIN(d).name);
    let result =
        d.pick(&[format!("{helper}(p)"), format!("p * {helper}(a)"), format!("{helper}(b) + p")]);
    let other = d.pick(&["a", "b", "(b - 1)"]);
    d.define(&format!("def {f}(a, b):\n    p = a * {other}\n    return {result}"))
}

pub(super) fn result_as_argument(d: &mut Draft) -> Defined {
    let (f, inner) = (d.name("feed"), d.some_call(&["a", "b"]));
    let outer = d.some_call(&["r"]);
    let (result, test) = (d.padded(&outer), d.comparison(&["r"]));
    let exit = d.pick(&[String::new(), String::new(), format!("if {test}: return r")]);
    d.define(&format!(
        "
        def {f}(a, b):
            r = {inner}
            {exit}
            return {result}"
    ))
}

pub(super) fn booleans(d: &mut Draft) -> Defined {
    let (f, holds, call) = (d.name("decide"), d.name("holds"), d.some_call(&["a", "b"]));
    let [p, q, r] = [(); 3].map(|()| d.comparison(&["a", "b"]));
    let [join, other] = [(); 2].map(|()| d.pick(&["and", "or", "==", "!="]));
    d.define(&format!("def {holds}(a, b) -> bool:\n    return ({p}) {join} ({q})"));
    let test = d.pick(&[format!("{holds}(a, b)"), format!("not {holds}(b, a)"), r]);
    let low = d.is_low("a");
    let otherwise = d.pick(&["0".to_owned(), format!("1 + {f}(a - 1, b, not flag)")]);
    d.define(&format!(
        "
        def {f}(a, b, flag: bool):
            if {low}: return 0
            go = flag {other} ({test})
            if go: return {call}
            else: return {otherwise}"
    ))
}

pub(super) fn longs(d: &mut Draft) -> Defined {
    let (f, step) = (d.name("wide"), d.pick(&[1, 1, 2, 3_000_000_000_i64, 1 << 62]));
    let (low, again) = (d.int(0..=1), d.padded(&format!("{f}(k + 1, n - {step})")));
    let base = d.pick(&["n", "long(k)"]);
    let inner = d.define(&format!(
        "
        def {f}(k, n: long) -> long:
            if n <= {low}: return {base}
            else: return {again}"
    ));
    if step <= 2 && d.one_in(2) {
        return inner;
    }
    let g = d.name("widen");
    d.define(&format!("def {g}(n):\n    return int({f}(0, long(n) * {step}))"))
}

pub(super) fn floats(d: &mut Draft) -> Defined {
    let (f, ty, low) = (d.name("approach"), d.pick(&["float", "double"]), d.is_low("n"));
    let (stop, helper) = (d.pick(&["", "", "if x < 0.25: return 1"]), PLAIN(d).name);
    let base =
        d.pick(&["0".to_owned(), "int(x)".to_owned(), "0".to_owned(), format!("{helper}(int(x))")]);
    d.define(&format!(
        "
        def {f}(n, x: {ty}):
            if {low}: return {base}
            {stop}
            return 1 + {f}(n - 1, x // 2 + {ty}(n))"
    ))
}

pub(super) fn division(d: &mut Draft) -> Defined {
    let (f, divisor, operator) = (d.name("divide"), d.linear(&["a", "b"]), d.pick(&["//", "%"]));
    let (guard, call) = (d.comparison(&["a", "b"]), d.some_call(&["a", "b"]));
    let guard = d.pick(&[
        String::new(),
        format!("if {divisor} == 0: return 0"),
        format!("if {guard}: return 0"),
    ]);
    let rest = d.pick(&[call, format!("{f}(a - 1, b)")]);
    d.define(&format!(
        "
        def {f}(a, b):
            if a < -1: return 0
            {guard}
            return 100 {operator} ({divisor}) + {rest}"
    ))
}

/// A callee's `requires` holds of its own recursive call. Its caller does not always see to it.
pub(super) fn requires(d: &mut Draft) -> Defined {
    let (f, g, most) = (d.name("within"), d.name("caller"), d.int(3..=12));
    let (formula, done) = d.pick(&[
        (format!("0 <= n <= {most}"), "n == 0"),
        ("n >= 0".to_owned(), "n == 0"),
        (format!("n <= {most}"), "n <= 0"),
    ]);
    let (again, aside) = (d.padded(&format!("{f}(n - 1)")), d.aside(&["n"]));
    let inner = d.define(&format!(
        "
        def {f}(n) requires {formula}:
            if {done}: return 0
            {aside}
            return {again}"
    ));
    match d.int(0..=3) {
        0 => Defined { ranges: vec![0..=most], ..inner },
        1 => {
            let text = format!(
                "def {g}(a, b) requires 0 <= a <= 2 and 1 <= b <= {most} - 2:\n    return {f}(a + b)"
            );
            Defined { ranges: vec![0..=2, 1..=most - 2], ..d.define(&text) }
        }
        2 => d.define(&format!(
            "def {g}(n):\n    if n < 0 or n > {most}: return 0\n    return {f}(n)"
        )),
        _ => d.define(&format!("def {g}(n):\n    return {f}(n - 2)")),
    }
}
