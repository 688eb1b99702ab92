//! The programs that [a real JVM](super::real) runs: templates, and what fills their holes.
//!
//! Each method takes a shape, a list and a number. `LibDriver` makes those, and like every class
//! whose name starts with `Lib` it is kept from the analyser. Every contract here is true.

use super::generator::{Writer, mentions};

type Options = &'static [&'static str];

/// What a program is about. Consecutive seeds go through them in turn.
pub const THEMES: [&str; 6] =
    ["callbacks", "purity", "lambdas", "subclasses", "initialisers", "cycles"];

pub(super) const METHODS: usize = 4;

/// The shapes that the driver can make.
pub(super) const SHAPES: usize = 3;

const ALWAYS: &str = "
class Node {
  Node next, prev;
  Node() {}
  Node(Node rest) { next = rest; }
  void setPrev(Node p) { prev = p; }
  Node getNext() { return next; }
  static Node make(int n) { MAKE }
  static int forth(Node p) { Probe.tick(); return p == null ? 0 : 1 + forth(«forward»); }
  static int back(Node p) { Probe.tick(); return p == null ? 0 : 1 + back(p.prev); }
  static int there(Node p) { Probe.tick(); return p.next == null ? back(p) : 1 + there(«forward»); }
  static int spin(Node p, int n) { Probe.tick(); return n <= 0 ? 0 : 1 + spin(«move», n - 1); }
  static int lap(Node p, Node end) { Probe.tick(); return p.next == end ? 0 : 1 + lap(«forward», end); }
}
abstract class Shape { int f(int n) { return 0; } }
class Dot extends Shape {}
class Line extends Shape { int f(int n) { return Main.down(«digit»); } }
class LibSquare extends Shape { int f(int n) { return Main.down(2 * n); } }
class LibDriver {
  static Object[] arguments(int shape, int length, int n) {
    Shape[] all = {new Dot(), new Line(), new LibSquare()};
    return new Object[] {all[shape], Node.make(length), n};
  }
}
";

/// The classes that a program has only if it names one of them, since they make all others open.
const CLASSES: [(Options, &str); 4] = [
    (
        &["Task", "Cheap", "Eager", "Tasks"],
        "interface Task { default int work(int n) { return Main.down(«own»); } }
        interface Eager extends Task, Runnable { default int work(int n) { return Main.down(n + 3); } }
        class Cheap implements Task { public int work(int n) { return 0; } }
        class Tasks {
          static Task kept;
          static { set(); }
          static void set() { «lambda» }
          static <T extends Runnable & Task> void keep(T both) { kept = both; }
        }
        «lambda contract»",
    ),
    (
        &["Table", "Direct", "Remote", "Heir"],
        "interface Table { int SIZE = Main.down(25); «default» }
        interface Narrow extends Table {}
        class Direct implements «table» {}
        abstract class Remote implements «table» { static void touch() {} }
        class Heir extends «parent» { static void touch() {} }
        class Early { static { Main.down(25); } }
        class LibLate { static int size = Main.down(25); }",
    ),
    (
        &["Lib", "Job"],
        "class Job implements Runnable { public void run() { Main.down(«digit»); } }
        class Lib {
          static int size = Main.down(25);
          static void each(int n, Runnable job) { for (int i = 0; i < n; i++) job.run(); }
          static void back(int n) { Main.down(n); }
          static int flat(int n) { return n; }
        }
        // contract PACKAGE.Lib.each «silent»
        // contract PACKAGE.Lib.back «silent»
        // contract PACKAGE.Lib.flat(n) depth 1, pure, ensures result = n",
    ),
    (
        &["LibBox", "Crate"],
        "class LibBox { Node head; LibBox(Node p) { head = «boxed»; } static Node wrap(Node p) { return new Node(p); } }
        class Crate extends LibBox { Crate(Node p) { super(p); } }
        // contract PACKAGE.LibBox.<init> depth 3, pure
        // contract PACKAGE.LibBox.wrap(p) depth 3, pure, ensures result.path <= p.path + 1",
    ),
];

pub(super) fn theme(seed: u64) -> &'static str {
    THEMES[(seed % THEMES.len() as u64) as usize]
}

/// The text of the program for a seed, in the package `p<seed>`.
pub(super) fn generate(seed: u64) -> String {
    let (mut writer, theme) = (Writer::new(seed), theme(seed));
    let mut text = "class Main {
  static int down(int n) { Probe.tick(); return n <= 0 ? 0 : 1 + down(n - 1); }\n"
        .to_owned();
    for index in 0..METHODS {
        let more = if index % 2 == 0 { "" } else { "«around»" };
        let body = format!("«{theme}» {more}");
        let body = writer.expand(&body, 1).replace("STATEMENT", &format!("«{theme}»"));
        let body = writer.expand(&body, 1);
        text += &format!("  static void m{index}(Shape s, Node p, int n) {{ {body} }}\n");
    }
    text += "}\n";
    for (names, classes) in CLASSES {
        if names.iter().any(|name| mentions(&text, name)) {
            text += &(writer.expand(classes, 1).replace("\n        ", "\n") + "\n");
        }
    }
    let make = if theme == "cycles" { "«make»" } else { of("make")[0] };
    text += &writer.expand(&ALWAYS.replace("MAKE", make), 1);
    format!(
        "package p{seed};\n\nimport probe.Probe;\n\n{}",
        text.replace("PACKAGE", &format!("p{seed}"))
    )
}

/// What may fill a hole. That of a theme is a statement.
pub(super) fn of(hole: &str) -> Options {
    match hole {
        "around" => &[
            "STATEMENT",
            "if (n > «digit») { STATEMENT }",
            "for (int round = 0; round < 2; round++) { STATEMENT }",
            "try { STATEMENT } finally { down(«digit»); }",
        ],

        "callbacks" => &[
            "Lib.each(«own», new Job());",
            "Lib.back(«own»);",
            "down(Lib.flat(«own»));",
            "down(«own»);",
        ],
        "silent" => &["pure", "stack 4000", "depth 200", "steps 100000", "requires true"],

        "purity" => &[
            "Node.forth(new «box class»(«list»).head);",
            "{ LibBox box = new «box class»(p); Node.forth(«list»); }",
            "Node.forth(LibBox.wrap(«list»));",
        ],
        "box class" => &["LibBox", "Crate"],
        "list" => &["p", "p.next", "new Node(p)"],
        "boxed" => &["p", "p.next"],

        "lambdas" => &[
            "Tasks.kept.work(«own»);",
            "Tasks.set(); Tasks.kept.work(«own»);",
            "new Cheap().work(n); Tasks.kept.work(n);",
            "if (!(Tasks.kept instanceof Cheap)) down(«own»);",
        ],
        "lambda" => &[
            "kept = (Runnable & Task) () -> {};",
            "kept = (Runnable & java.io.Serializable & Task) () -> {};",
            "kept = (Runnable & Cloneable & Task) Tasks::set;",
            "kept = (Eager) () -> {};",
            "keep(() -> {});",
        ],
        "lambda contract" => &["", "// contract other PACKAGE.Task.work depth 1"],

        "subclasses" => &[
            "if (!(s instanceof Dot || s instanceof Line)) down(«own»);",
            "if (s instanceof Dot) down(«digit»); else if (!(s instanceof Line)) down(n);",
            "try { if (!(s instanceof Dot)) s = (Line) s; } catch (ClassCastException e) { down(n); }",
            "s.f(«own»);",
        ],

        "initialisers" => &[
            "new Direct();",
            "Remote.touch();",
            "Heir.touch();",
            "n = Table.SIZE;",
            "n = Lib.size;",
            "Lib.size = n;",
        ],
        "default" => &["default void f() {}", "private void f() {}", ""],
        "table" => &["Table", "Narrow"],
        "parent" => &["Early", "LibLate", "Direct", "Remote"],

        "cycles" => &[
            "Node.forth(p);",
            "Node.back(p);",
            "Node.there(p);",
            "Node.spin(p, «own»);",
            "Node.lap(p, p); Node.lap(p.next, p);",
            "{ Node q = p; for (int i = 0; i < 9 && q.next != null; i++) q = q.next; Node.back(q); }",
        ],
        "forward" => &["p.next", "p.getNext()"],
        "move" => &["p.next", "p.getNext()", "p.next.prev", "p.next == null ? p.prev : p.next"],
        "make" => &[
            "Node head = null; while (n-- > 0) head = new Node(head); return head;",
            "Node head = new Node(); while (--n > 0) { head = new Node(head); head.next.prev = head; } return head;",
            "Node head = null; for (; n > 0; n--) { Node q = new Node(head); if (head != null) head.setPrev(q); head = q; } return head;",
            "Node[] all = new Node[n]; for (int i = 0; i < n; i++) { all[i] = new Node(); if (i > 0) { all[i].prev = all[i - 1]; all[i - 1].next = all[i]; } } return all[0];",
            "Node last = new Node(), head = last; while (--n > 0) head = new Node(head); last.next = head; return head;",
            "Node head = new Node(); head.next = head.prev = head; while (--n > 0) { Node q = new Node(head.next); q.prev = head; head.next.prev = q; head.next = q; } return head;",
            "Node head = new Node(); head.next = head; while (--n > 0) head = new Node(head); return head;",
        ],
        _ => panic!("there is no hole «{hole}»"),
    }
}
