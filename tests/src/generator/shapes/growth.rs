//! Programs whose costs are polynomials, logarithms and powers.

use super::control::counter;
use super::{Defined, Draft};

/// A line that takes steps, and may take heap.
fn work(d: &mut Draft, variables: &[&str]) -> String {
    match d.int(0..=4) {
        0 => d.allocation(),
        1 => format!("if {}: s = s + 1", d.comparison(variables)),
        2 => format!("row = array(int, {} + 9)", d.pick(variables)),
        _ => format!("s = s + {}", d.linear(variables)),
    }
}

pub(super) fn triangle(d: &mut Draft) -> Defined {
    let (f, middle, inner) = (
        d.name("triangle"),
        d.pick(&["i", "n - i", "2 * i", "n"]),
        d.pick(&["j", "m", "i - j", "2"]),
    );
    let [start_i, test_i, next_i] = counter(d, "i", "n");
    let [start_j, test_j, next_j] = counter(d, "j", middle);
    let [start_k, test_k, next_k] = counter(d, "k", inner);
    let (body, between) = (work(d, &["j", "k"]), work(d, &["i"]));
    d.define(&format!(
        "
        def {f}(n, m):
            s = 0; {start_i}
            while {test_i}:
                {start_j}
                while {test_j}:
                    {start_k}
                    while {test_k}:
                        {body}
                        {next_k}
                    {next_j}
                {between}
                {next_i}
            return s"
    ))
}

/// Its arguments are large, since small ones tell a logarithm from nothing else.
pub(super) fn halving(d: &mut Draft) -> Defined {
    let (f, by, low, body) =
        (d.name("halve"), d.pick(&[2, 2, 3, 10]), d.int(0..=2), work(d, &["i"]));
    let (start, test, advance) = d.pick(&[
        ("n".to_owned(), format!("i > {low}"), format!("i // {by}")),
        ("n".to_owned(), format!("i > {low} + 1"), "i - i // 2".to_owned()),
        ("n".to_owned(), format!("i > {low}"), "2 * i // 3".to_owned()),
        (format!("{low} + 1"), "i < n".to_owned(), format!("{by} * i")),
        ("k".to_owned(), "i > 0 and i <= n".to_owned(), format!("{by} * i + {low}")),
    ]);
    let looping = format!(
        "
        def {f}(n, k):
            s = 0; i = {start}
            while {test}:
                {body}
                i = {advance}
            return s"
    );
    let search = format!(
        "
        def {f}(n, k):
            if n <= k: return k
            s = 0; i = (k + n) // 2
            {body}
            if i * i < 50 and i >= k: return {f}(n, i + 1)
            if i >= n: return n
            return 1 + {f}(i, k)"
    );
    let text = d.pick(&[looping.clone(), looping, search]);
    Defined { ranges: vec![-3..=d.pick(&[20, 300, 1100]), 0..=9], ..d.define(&text) }
}

pub(super) fn divide_and_conquer(d: &mut Draft) -> Defined {
    let (f, low, [start, test, advance]) = (d.name("split"), d.int(1..=3), counter(d, "i", "n"));
    let (second, body) = (d.pick(&["n - n // 2", "n // 2", "n // 3", "0"]), work(d, &["i"]));
    let defined = d.define(&format!(
        "
        def {f}(n):
            if n <= {low}: return 0
            s = {f}(n // 2) + {f}({second}); {start}
            while {test}:
                {body}
                {advance}
            return s"
    ));
    Defined { ranges: vec![-3..=40], ..defined }
}

pub(super) fn exponential(d: &mut Draft) -> Defined {
    let (f, low, body) = (d.name("branch"), d.is_low("n"), work(d, &["n", "k"]));
    let calls = (0..d.pick(&[2, 2, 3]))
        .map(|_| format!("{f}(n - {}, {})", d.step(), d.pick(&["k", "k", "k + 1"])));
    let calls = Vec::from_iter(calls).join(" + ");
    let defined = d.define(&format!(
        "
        def {f}(n, k):
            if {low}: return 1
            s = 0
            {body}
            return {calls}"
    ));
    Defined { ranges: vec![-3..=6, -3..=9], ..defined }
}

/// The inner loop can take only what the outer one has put by.
pub(super) fn amortised(d: &mut Draft) -> Defined {
    let (f, [start, test, advance]) = (d.name("queue"), counter(d, "i", "n"));
    let (saved, put, taken) = (d.pick(&["0", "k"]), d.step(), d.step());
    let (goes_on, body) = (d.pick(&["open * k != i", "i > k", "open > 1"]), work(d, &["i"]));
    d.define(&format!(
        "
        def {f}(n, k):
            s = 0; open = {saved}; {start}
            while {test}:
                open = open + {put}
                while open > 0 and {goes_on}:
                    {body}
                    open = open - {taken}
                {advance}
            return s"
    ))
}

/// Each call makes a list, and lets all, some or none of it out.
pub(super) fn escaping(d: &mut Draft) -> Defined {
    d.declare("object Link { Link next }");
    let (f, g, [start, test, advance]) = (d.name("make"), d.name("use"), counter(d, "i", "n"));
    let kept = d.pick(&[
        "return made",
        "return into",
        "into.next = made; return into",
        "return new(Link)",
    ]);
    let (length, held) = (d.pick(&["i", "k", "2"]), d.pick(&["last", "other"]));
    let result = d.pick(&["last", "given", "new(Link)"]);
    d.define(&format!(
        "
        def {f}(n, into: Link) -> Link:
            made = new(Link)
            while n > 0:
                head = new(Link); head.next = made; made = head; n = n - 1
            {kept}"
    ));
    let defined = d.define(&format!(
        "
        def {g}(n, k, given: Link) -> Link:
            last = {}; {start}
            while {test}:
                {held} = {f}({length}, last)
                {advance}
            return {result}",
        if result == "last" { "new(Link)" } else { "given" }
    ));
    Defined { ranges: vec![-3..=9, -3..=9, 1..=3], ..defined }
}
