//! Calls, branches and loops.

use super::{Defined, Draft};

pub(super) fn leaf(d: &mut Draft) -> Defined {
    let (f, value) = (d.name("leaf"), d.linear(&["a", "b"]));
    let value = d.padded(&value);
    d.define(&format!("def {f}(a, b):\n    return {value}"))
}

pub(super) fn chain(d: &mut Draft) -> Defined {
    let mut callee = d.helper();
    for _ in 0..d.int(1..=5) {
        let variables = &["a", "b", "c"][..d.int(1..=3) as usize];
        let (f, aside, call) = (d.name("link"), d.aside(variables), d.call(&callee, variables));
        let (parameters, result) = (variables.join(", "), d.padded(&call));
        callee = d.define(&format!(
            "
            def {f}({parameters}):
                {aside}
                return {result}"
        ));
    }
    callee
}

pub(super) fn branches(d: &mut Draft) -> Defined {
    let (f, helpers) = (d.name("choose"), [d.helper(), d.helper()]);
    let [first, second] = [(); 2].map(|()| d.comparison(&["a", "b"]));
    let [x, y, z] = [0, 1, 0].map(|helper| {
        let call = d.call(&helpers[helper], &["a", "b"]);
        d.padded(&call)
    });
    let (up, down) = (d.int(1..=4), d.int(0..=2));
    let nested = format!(
        "
        def {f}(a, b):
            if {first}: return {x}
            else:
                if {second}: return {y}
                else: return {z}"
    );
    let in_a_row = format!(
        "
        def {f}(a, b):
            if {first}: a = a + {up}
            else: b = b - {down}
            if {second}: b = {y}
            return {x}"
    );
    let text = d.pick(&[nested, in_a_row]);
    d.define(&text)
}

/// The three parts of a loop that moves `i` between a small number and `limit`, up or down.
pub(super) fn counter(d: &mut Draft, i: &str, limit: &str) -> [String; 3] {
    let (low, step, or_equal) = (d.pick(&[0, 0, 1, -1]), d.step(), d.pick(&["", "="]));
    if d.one_in(2) {
        [format!("{i} = {low}"), format!("{i} <{or_equal} {limit}"), format!("{i} = {i} + {step}")]
    } else {
        [format!("{i} = {limit}"), format!("{i} >{or_equal} {low}"), format!("{i} = {i} - {step}")]
    }
}

pub(super) fn counting_loop(d: &mut Draft) -> Defined {
    let (f, [start, test, advance]) = (d.name("each"), counter(d, "i", "n"));
    let gain = if d.one_in(3) { d.int(1..=3).to_string() } else { d.some_call(&["i", "i", "n"]) };
    let result = if gain.contains('(') { "s".to_owned() } else { d.some_call(&["s", "i"]) };
    let aside = d.aside(&["i"]);
    d.define(&format!(
        "
        def {f}(n):
            s = 0; {start}
            while {test}:
                {aside}
                s = s + {gain}
                {advance}
            return {result}"
    ))
}

pub(super) fn nested_loops(d: &mut Draft) -> Defined {
    let (f, inner_limit) = (d.name("grid"), d.pick(&["m", "i", "n - i"]));
    let [start_i, test_i, next_i] = counter(d, "i", "n");
    let [start_j, test_j, next_j] = counter(d, "j", inner_limit);
    let (call, aside) = (d.some_call(&["i", "j"]), d.aside(&["i", "m"]));
    d.define(&format!(
        "
        def {f}(n, m):
            s = 0; {start_i}
            while {test_i}:
                {start_j}
                while {test_j}:
                    s = s + {call}
                    {next_j}
                {aside}
                {next_i}
            return s"
    ))
}

pub(super) fn early_return(d: &mut Draft) -> Defined {
    let (f, [start, test, advance]) = (d.name("search"), counter(d, "i", "n"));
    let (helper, found) = (d.helper(), d.comparison(&["i", "i", "k"]));
    let [early, late] = [(); 2].map(|()| d.call(&helper, &["i", "k"]));
    let (early, late) = (d.padded(&early), d.pick(&["-1", &late]));
    let aside = d.aside(&["i"]);
    d.define(&format!(
        "
        def {f}(n, k):
            {start}
            while {test}:
                if {found}: return {early}
                {aside}
                {advance}
            return {late}"
    ))
}
