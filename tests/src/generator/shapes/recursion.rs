//! Methods that call themselves, or each other.

use super::control::counter;
use super::{Defined, Draft};

pub(super) fn count_down(d: &mut Draft) -> Defined {
    let (f, low, step) = (d.name("down"), d.is_low("n"), d.step());
    let (base, aside) = (d.pick(&["0", "1", "n"]), d.aside(&["n"]));
    let (again, otherwise) = (d.padded(&format!("{f}(n - {step})")), d.pick(&["else: ", ""]));
    d.define(&format!(
        "
        def {f}(n):
            {aside}
            if {low}: return {base}
            {otherwise}return {again}"
    ))
}

pub(super) fn count_up(d: &mut Draft) -> Defined {
    let (f, step, aside) = (d.name("up"), d.step(), d.aside(&["i", "n"]));
    let (done, limit) = (d.pick(&["i >= n", "i > n", "n - i < 1"]), d.pick(&["n", "n", "n - 1"]));
    let again = d.padded(&format!("{f}(i + {step}, {limit})"));
    d.define(&format!(
        "
        def {f}(i, n):
            if {done}: return 0
            else:
                {aside}
                return {again}"
    ))
}

pub(super) fn mutual(d: &mut Draft) -> Defined {
    let names: Vec<_> = (0..d.pick(&[2, 2, 3, 4])).map(|_| d.name("turn")).collect();
    let members = names.iter().enumerate().map(|(index, f)| {
        // Only the first must make progress and have a base case: every round passes through it.
        let step = if index == 0 { d.step() } else { d.int(0..=1) };
        let again = d.padded(&format!("{}(n - {step})", names[(index + 1) % names.len()]));
        let base = format!("if {}: return {index}", d.is_low("n"));
        let (base, aside) = (if index > 0 && d.one_in(4) { "" } else { &base }, d.aside(&["n"]));
        d.define(&format!(
            "
            def {f}(n):
                {base}
                {aside}
                return {again}"
        ))
    });
    let mut members: Vec<_> = members.collect();
    members.swap_remove(d.int(0..=1) as usize)
}

pub(super) fn loop_calls_itself(d: &mut Draft) -> Defined {
    let (f, low) = (d.name("place"), d.is_low("n"));
    let (limit, smaller) =
        d.pick(&[("2", "n - 1"), ("k", "n - 2"), ("n - 1", "i"), ("k", "n - 1")]);
    let [start, test, advance] = counter(d, "i", limit);
    let again = d.padded(&format!("{f}({smaller}, k)"));
    let entry = d.define(&format!(
        "
        def {f}(n, k):
            if {low}: return 1
            s = 0; {start}
            while {test}:
                s = s + {again}
                {advance}
            return s"
    ));
    Defined { ranges: vec![-2..=5, -1..=2], ..entry }
}

pub(super) fn several_calls(d: &mut Draft) -> Defined {
    let (f, low, aside) = (d.name("split"), d.is_low("n"), d.aside(&["n"]));
    let calls = (0..d.pick(&[2, 2, 3])).map(|_| format!("{f}(n - {}, b, a)", d.int(1..=3)));
    let calls = calls.collect::<Vec<_>>().join(" + ");
    let entry = d.define(&format!(
        "
        def {f}(n, a, b):
            if {low}: return a
            else:
                {aside}
                return {calls}"
    ));
    Defined { ranges: vec![-2..=6, 0..=3, 0..=3], ..entry }
}

pub(super) fn nested_calls(d: &mut Draft) -> Defined {
    let (f, top, down) = (d.name("nest"), d.int(3..=20), d.int(1..=4));
    let up = down + d.step();
    let mccarthy = format!(
        "
        def {f}(n):
            if n > {top}: return n - {down}
            else: return {f}({f}(n + {up}))"
    );
    let to_zero = format!(
        "
        def {f}(n):
            if n <= 0: return 0
            else: return {f}({f}(n - {down}))"
    );
    let ackermann = format!(
        "
        def {f}(m, n):
            if m <= 0: return n + {down}
            if n <= 0: return {f}(m - 1, 1)
            return {f}(m - 1, {f}(m, n - 1))"
    );
    if d.one_in(6) {
        return Defined { ranges: vec![-1..=2, -1..=3], ..d.define(&ackermann) };
    }
    let text = d.pick(&[&mccarthy, &mccarthy, &to_zero]);
    d.define(text)
}

pub(super) fn phases(d: &mut Draft) -> Defined {
    let (f, gain, [a_step, b_step]) = (d.name("phase"), d.int(0..=2), [d.step(), d.step()]);
    let first = d.padded(&format!("{f}(a - {a_step}, b + {gain})"));
    let second = d.padded(&format!("{f}(a, b - {b_step})"));
    d.define(&format!(
        "
        def {f}(a, b):
            if a > 0: return {first}
            else:
                if b > 0: return {second}
                else: return 0"
    ))
}

pub(super) fn smaller_of_two(d: &mut Draft) -> Defined {
    let (f, a_low, b_low, step) = (d.name("zip"), d.is_low("a"), d.is_low("b"), d.step());
    let arguments = d.pick(&[
        format!("a - 1, b - {step}"),
        "a - 1, b - 1".to_owned(),
        "b - 1, a - 1".to_owned(),
    ]);
    let again = d.padded(&format!("{f}({arguments})"));
    let (one_test, two_tests) = (format!("{a_low} or {b_low}"), format!("if {b_low}: return 1"));
    let (first, second) = d.pick(&[(&*one_test, ""), (&a_low, &two_tests)]);
    d.define(&format!(
        "
        def {f}(a, b):
            if {first}: return 0
            {second}
            return {again}"
    ))
}

pub(super) fn missed_base_case(d: &mut Draft) -> Defined {
    let (f, k, step) = (d.name("miss"), d.int(0..=2), d.step());
    let (done, next) = d.pick(&[
        (format!("n == {k}"), format!("n - {step}")),
        (format!("n == {k}"), format!("n + {step}")),
        (format!("n < {k} + 4"), format!("n + {k}")),
        (format!("0 <= n and n <= {k}"), format!("n - {step}")),
    ]);
    let (again, aside) = (d.padded(&format!("{f}({next})")), d.aside(&["1"]));
    let recursive = format!(
        "
        def {f}(n):
            if {done}: return 0
            {aside}
            return {again}"
    );
    let looping = format!(
        "
        def {f}(n):
            while not ({done}):
                {aside}
                n = {next}
            return n"
    );
    let text = d.pick(&[&recursive, &recursive, &looping]);
    d.define(text)
}

pub(super) fn tail_calls(d: &mut Draft) -> Defined {
    let (f, g, low, step) = (d.name("spin"), d.name("relay"), d.is_low("n"), d.step());
    let (gain, aside) = (d.pick(&["1", "2", "0"]), d.aside(&["n"]));
    let next = if d.one_in(2) {
        let back = d.pick(&[format!("tail({f}(n, total))"), format!("1 + {f}(n, total)")]);
        d.define(&format!("def {g}(n, total, spare):\n    return {back}"));
        format!("{g}(n - {step}, total + {gain}, 0)")
    } else {
        format!("{f}(n - {step}, total + {gain})")
    };
    let base =
        if d.one_in(3) { format!("tail({})", d.some_call(&["total"])) } else { "total".to_owned() };
    d.define(&format!(
        "
        def {f}(n, total):
            if {low}: return {base}
            else:
                {aside}
                return tail({next})"
    ))
}
