//! Lists and trees. The last three shapes change what a size says, to catch an analysis that goes
//! on trusting it.

use super::{Defined, Draft};

const LIST: &str = "object List<n> where n = 1 + next.n { int val; List next }";
const TREE: &str = "object Tree<s, h> where s = 1 + left.s + right.s, h = 1 + max(left.h, right.h) \
                    { int val; Tree left; Tree right }";

pub(super) fn list_walk(d: &mut Draft) -> Defined {
    d.declare(LIST);
    let (f, aside) = (d.name("walk"), d.aside(&["1"]));
    if d.one_in(3) {
        let call = d.some_call(&["k"]);
        return d.define(&format!(
            "
            def {f}(l: List):
                k = 0
                while l != null:
                    {aside}
                    k = k + 1; l = l.next
                return {call}"
        ));
    }
    let (second, rest) =
        d.pick(&[("", "l.next"), ("", "l.next"), ("if l.next == null: return 1", "l.next.next")]);
    let again = d.pick(&[
        format!("l.val + {f}({rest})"),
        format!("1 + {f}({rest})"),
        format!("{f}({rest})"),
    ]);
    d.define(&format!(
        "
        def {f}(l: List):
            if l == null: return 0
            {second}
            {aside}
            return {again}"
    ))
}

/// The name of a new function from a number to a list of about that length.
fn list_maker(d: &mut Draft) -> String {
    d.declare(LIST);
    let (f, step) = (d.name("range"), d.step());
    let recursive = format!(
        "
        def {f}(n) -> List:
            if n <= 0: return null
            l = new(List); l.val = n; l.next = {f}(n - {step})
            return l"
    );
    let looping = format!(
        "
        def {f}(n) -> List:
            l: List = null
            while n > 0: node = new(List); node.next = l; l = node; n = n - {step}
            return l"
    );
    let text = d.pick(&[recursive, looping]);
    d.define(&text).name
}

pub(super) fn list_build(d: &mut Draft) -> Defined {
    let (f, consumer) = (d.name("build"), d.pick(&[list_walk, list_dispose])(d).name);
    if d.one_in(2) {
        let maker = list_maker(d);
        return d.define(&format!("def {f}(n):\n    return {consumer}({maker}(n))"));
    }
    let (copy, release) = (d.name("copy"), d.pick(&["", "dispose(l)"]));
    d.define(&format!(
        "
        def {copy}(l: List) -> List:
            if l == null: return null
            node = new(List); node.next = {copy}(l.next)
            {release}
            return node"
    ));
    d.define(&format!("def {f}(l: List):\n    return {consumer}({copy}(l))"))
}

pub(super) fn list_dispose(d: &mut Draft) -> Defined {
    d.declare(LIST);
    let (f, aside) = (d.name("free"), d.aside(&["1"]));
    let rest = d.pick(&[
        format!("k = {f}(l.next); dispose(l); return k + 1"),
        format!("rest = l.next; dispose(l); return {f}(rest)"),
        format!("rest = l.next; dispose(l); return tail({f}(rest))"),
    ]);
    if d.one_in(4) {
        let body = "while l != null: rest = l.next; dispose(l); l = rest";
        return d.define(&format!("def {f}(l: List):\n    {body}; {aside}\n    return 0"));
    }
    d.define(&format!("def {f}(l: List):\n    if l == null: return 0\n    {aside}\n    {rest}"))
}

pub(super) fn tree_walk(d: &mut Draft) -> Defined {
    d.declare(TREE);
    let (f, aside) = (d.name("visit"), d.aside(&["1"]));
    let (work, choice, result) = d.pick(&[
        (String::new(), String::new(), format!("1 + {f}(t.left) + {f}(t.right)")),
        (
            format!("a = {f}(t.left); b = {f}(t.right)"),
            "if a > b: return a + 1".to_owned(),
            "b + 1".to_owned(),
        ),
        (String::new(), format!("if t.val > 0: return {f}(t.left)"), format!("{f}(t.right)")),
        (format!("{f}(t.left)"), String::new(), format!("tail({f}(t.right))")),
    ]);
    d.define(&format!(
        "
        def {f}(t: Tree):
            if t == null: return 0
            {aside}
            {work}
            {choice}
            return {result}"
    ))
}

pub(super) fn tree_build(d: &mut Draft) -> Defined {
    let (f, grow, consumer) =
        (d.name("build"), d.name("grow"), d.pick(&[tree_walk, tree_dispose])(d).name);
    let (parameter, empty, left, right) = d.pick(&[
        ("x", "x <= 0", format!("{grow}(x - 1)"), "null".to_owned()),
        ("x", "x <= 0", format!("{grow}(x - 1)"), "new(Tree)".to_owned()),
        ("x", "x <= 0", format!("{grow}(x - 2)"), format!("{grow}(x - 1)")),
        ("x: Tree", "x == null", format!("{grow}(x.right)"), format!("{grow}(x.left)")),
        ("x: Tree", "x == null", format!("{grow}(x.left)"), format!("{grow}(x.right)")),
    ]);
    d.define(&format!(
        "
        def {grow}({parameter}) -> Tree:
            if {empty}: return null
            t = new(Tree); t.left = {left}; t.right = {right}
            return t"
    ));
    d.define(&format!("def {f}({parameter}):\n    return {consumer}({grow}(x))"))
}

pub(super) fn tree_dispose(d: &mut Draft) -> Defined {
    d.declare(TREE);
    let (f, aside) = (d.name("fell"), d.aside(&["1"]));
    let rest = d.pick(&[
        format!("v = t.val + {f}(t.left) + {f}(t.right); dispose(t); return v"),
        format!("a = t.left; b = t.right; dispose(t); return 1 + {f}(a) + {f}(b)"),
        format!("v = {f}(t.left); dispose(t); return v"),
    ]);
    d.define(&format!("def {f}(t: Tree):\n    if t == null: return 0\n    {aside}\n    {rest}"))
}

pub(super) fn shared(d: &mut Draft) -> Defined {
    let f = d.name("share");
    if d.one_in(2) {
        let consumer = d.pick(&[tree_walk, tree_walk, tree_dispose])(d).name;
        let repeat = d.pick(&["if", "while"]);
        let entry = d.define(&format!(
            "
            def {f}(t: Tree, n):
                {repeat} n > 0: top = new(Tree); top.left = t; top.right = t; t = top; n = n - 1
                return {consumer}(t)"
        ));
        return Defined { ranges: vec![0..=5, -1..=4], ..entry };
    }
    let (walk, maker) = (list_walk(d).name, list_maker(d));
    let change =
        d.pick(&[String::new(), format!("b.next.next = {maker}(n)"), "b.next.val = n".to_owned()]);
    d.define(&format!(
        "
        def {f}(l: List, n):
            if l == null: return 0
            a = new(List); a.next = l; b = new(List); b.next = l
            {change}
            return {walk}(a) + {walk}(b)"
    ))
}

pub(super) fn mutated(d: &mut Draft) -> Defined {
    let (f, change, maker) = (d.name("mutate"), d.name("change"), list_maker(d));
    let consumer = d.pick(&[list_walk, list_walk, list_dispose])(d).name;
    let (seek, write) = d.pick(&[
        (TO_LAST, format!("p.next = {maker}(n)")),
        ("", format!("p.next = {maker}(n)")),
        ("", "p.next = null".to_owned()),
        ("", "while n > 0: q = new(List); q.next = p.next; p.next = q; n = n - 1".to_owned()),
        (TO_LAST, "p.val = n".to_owned()),
    ]);
    write_then_consume(d, [&f, &change, &consumer], seek, &write)
}

pub(super) fn cyclic(d: &mut Draft) -> Defined {
    let (f, change) = (d.name("knot"), d.name("tie"));
    let consumer = d.pick(&[list_walk, list_walk, list_dispose])(d).name;
    let (seek, target) = d.pick(&[(TO_LAST, "l"), (TO_LAST, "p"), ("", "p")]);
    let write = format!("if {}: p.next = {target}", d.comparison(&["n"]));
    write_then_consume(d, [&f, &change, &consumer], seek, &write)
}

const TO_LAST: &str = "while p.next != null: p = p.next";

/// Writes through `p`, an alias into the list `l`, here or in a callee. Then consumes `l`.
fn write_then_consume(
    d: &mut Draft,
    [f, change, consumer]: [&str; 3],
    seek: &str,
    write: &str,
) -> Defined {
    let call = format!("{change}(l, n)");
    let [alias, seek, write] = if d.one_in(2) {
        d.define(&format!("def {change}(l: List, n) -> void:\n    p = l\n    {seek}\n    {write}"));
        [&call, "", ""]
    } else {
        ["p = l", seek, write]
    };
    d.define(&format!(
        "
        def {f}(l: List, n):
            if l == null: return 0
            {alias}
            {seek}
            {write}
            return {consumer}(l)"
    ))
}
