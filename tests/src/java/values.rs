//! What may fill each hole in a template, statements aside.

type Options = &'static [&'static str];

/// The simple options, and those that nest.
pub(super) fn of(hole: &str) -> (Options, Options) {
    match hole {
        "digit" => (&["0", "1", "2", "3", "5"], &[]),
        "step" => (&["1", "1", "2", "3"], &[]),
        "mask" => (&["1", "3", "7", "6", "12", "5", "255", "0x1ff0", "-1", "-4", "-6", "0"], &[]),
        "distance" => {
            (&["1", "1", "2", "3", "0", "28", "31", "32", "33", "-1", "k", "(k & 3)"], &[])
        }
        "relation" => (&["<", "<=", ">", ">=", "==", "!="], &[]),
        "variable" => (&["x", "x", "y"], &[]),
        "int" => (
            &["n", "n", "k", "x", "x", "y", "«digit»"],
            &[
                "(«int» + «int»)",
                "(«int» - «int»)",
                "(«step» * «int»)",
                "(«int» / «step»)",
                "(«int» % 3)",
            ],
        ),
        "bits" => (
            &[
                "(«int» & «mask»)",
                "(«int» | «mask»)",
                "(«int» ^ «mask»)",
                "(«int» & «int»)",
                "(«int» | «int»)",
                "(«int» ^ «int»)",
                "(«int» >> «distance»)",
                "(«int» >>> «distance»)",
                "(«int» << «distance»)",
                "(~«int»)",
                "((byte) «int»)",
                "((char) «int»)",
                "((short) (300 * «int»))",
                "((int) «long»)",
                "(«long» «relation» «long» ? «int» : «int»)",
                "Math.abs(«int»)",
                "Math.min(«int», «int»)",
            ],
            &[
                "(«bits» & «mask»)",
                "(«bits» >> «distance»)",
                "((byte) «bits»)",
                "(«bits» - «bits»)",
            ],
        ),
        "long" => (
            &["w", "w", "((long) n)", "3L", "(w + 4294967296L)"],
            &[
                "(«long» >> «distance»)",
                "(«long» >>> «distance»)",
                "(«long» & «mask»)",
                "(«long» - «int»)",
            ],
        ),
        "test" => (
            &["«int» «relation» «int»", "«int» «relation» «digit»", "(«int» & 1) == 0"],
            &["(«test» && «test»)", "(«test» || «test»)", "seen «relation» «int»"],
        ),
        "own" => (&["n", "n - 1", "n + 2", "2 * n", "3 - n", "n / 2", "4"], &[]),
        "risky" => (&["n > 3", "n < 2", "n == 1", "n % 2 == 0"], &[]),
        "exception" => (&["new Oops()", "new Worse()", "new IllegalStateException()"], &[]),
        "caught" => (
            &[
                "Oops",
                "Worse",
                "RuntimeException",
                "Throwable",
                "ArithmeticException",
                "NullPointerException",
                "IndexOutOfBoundsException",
                "ClassCastException | NegativeArraySizeException",
                "IllegalStateException",
            ],
            &[],
        ),
        "array" => (
            &["a", "a", "new int[«digit»]"],
            &["new int[«int»]", "a.clone()", "(«test» ? a : null)"],
        ),
        "box" => (
            &["one", "one", "two", "mine", "mine"],
            &["Box.last", "new Box(«int»)", "(«test» ? one : mine)"],
        ),
        "part" => (&["one.part", "mine.part", "new Part(«digit»)"], &["«box».part"]),
        "data" => (&["one.data", "mine.data", "a", "new int[3]"], &["«box».data"]),
        "cell" => (
            &[
                "one.size",
                "one.size",
                "two.size",
                "mine.size",
                "mine.part.size",
                "one.part.size",
                "mine.data[0]",
                "a[0]",
                "a[1]",
                "Box.total",
            ],
            &["«box».size", "«box».data[1]", "a[k]"],
        ),
        "stored" => (&["«digit»", "n", "7"], &["«cell» + «digit»"]),
        "leak" => (&["", "", "last = this;", "total++;"], &[]),
        "copied" => (
            &[
                "size = from.size;",
                "part = from.part;",
                "from.data = data;",
                "from.size = 6;",
                "data[0] = from.part.size;",
            ],
            &[],
        ),
        "link" => (&["p", "q", "u", "t", "t"], &[]),
        "field" => (&["next", "next", "next", "other"], &[]),
        "node" => (
            &["«link»", "«link»", "«link».«field»", "new Node()", "((Node) null)"],
            &[
                "new Node(«node»)",
                "«link».get()",
                "(«test» ? «node» : «node»)",
                "«link».next.«field»",
            ],
        ),
        "given" => (&["p", "q", "null", "new Node(p)"], &[]),
        "construct" => (
            &[
                "next = p;",
                "next = q;",
                "other = new Node(q);",
                "next = this;",
                "set(q);",
                "kept = this;",
                "data = p;",
                "if (p != null) p.next = this;",
                "if (q != null) next = q.next;",
                "next = new Node(this);",
                "new Node(p).next = this;",
                "if (q == null) throw new IllegalStateException();",
            ],
            &[],
        ),
        "class" => (&["Dot", "Line", "Arc", "Pair"], &[]),
        "shape" => (
            &["s", "s", "((Shape) new Dot())", "((Shape) new Line())", "((Shape) new Arc())"],
            &["((Shape) new Pair(«shape», «shape»))", "s.part()", "(«test» ? «shape» : null)"],
        ),
        "pair" => (
            &[
                "left.f(n)",
                "1 + (right == null ? 0 : right.f(n))",
                "left.f(n) + right.f(n - 1)",
                "n",
            ],
            &[],
        ),
        "contracts" => (
            &[
                "",
                "// contract PACKAGE.Lib.f(n) stack 5 * max(n, 0) + 40, depth max(n, 0) + 9, ensures result = max(n, 0)",
                "// contract PACKAGE.Lib.make(n) stack 4, heap 4n, steps 3, pure, ensures result.length = n",
                "// contract PACKAGE.Lib.next(p) stack 4, depth 1, heap 0, pure, ensures result.path < p.path",
                "// contract PACKAGE.Lib.link stack 6, depth 1, heap 0, steps 4",
                "// contract PACKAGE.Lib.back heap 0, pure\n// contract PACKAGE.Lib.empty heap 0, pure",
            ],
            &[],
        ),
        _ => (super::worlds::of(hole), &[]),
    }
}
