//! Seeded random Java programs.
//!
//! A program has a few short methods. Each mixes statements, most of them of the program's *theme*,
//! and ends in a *probe*: a call or an allocation whose cost shows a value or a path length. So a
//! wrong fact about either soon gives a bound that a run exceeds.

use fastrand::Rng;

use super::{statements, values};

/// What a program is mostly about. Consecutive seeds go through them in turn.
pub const THEMES: [&str; 12] = [
    "bits",
    "switches",
    "exceptions",
    "dispatch",
    "links",
    "constructors",
    "arrays",
    "missing",
    "loops",
    "recursion",
    "fields",
    "mixture",
];

/// The theme of a seed.
pub fn theme(seed: u64) -> &'static str {
    THEMES[(seed % THEMES.len() as u64) as usize]
}

const METHODS: usize = 4;

/// The classes that a program may use. It has those that it names.
const CLASSES: [(&str, &str); 5] = [
    (
        "Box",
        "final class Box {
          static int total;
          static Box last;
          int size;
          int[] data;
          Part part;
          Box(int n) { size = n; data = new int[2]; part = new Part(«own»); «leak» }
          int size() { return size; }
          void add(int n) { size += n; }
          void copy(Box from) { «copied» «copied» }
          void fail(int n) { size++; if («risky») throw new IllegalStateException(); part.size = n; }
        }
        final class Part { int size; Part(int n) { size = n; } }",
    ),
    (
        "Shape",
        "abstract class Shape { abstract int f(int n); Shape part() { return this; } }
        class Dot extends Shape { int f(int n) { return «own»; } }
        class Line extends Shape { int f(int n) { return Main.down(«own») + «digit»; } }
        class Arc extends Line { int f(int n) { return new int[«digit»].length + super.f(«own»); } }
        class Pair extends Shape {
          Shape left, right;
          Pair(Shape left, Shape right) { this.left = left; this.right = right; }
          int f(int n) { return «pair»; }
          Shape part() { return left; }
        }",
    ),
    (
        "Oops",
        "class Oops extends RuntimeException { Node at; Oops() {} Oops(Node at) { this.at = at; } }
        class Worse extends Oops {}
        class Risk {
          static int of(int n) { int[] made = new int[«digit»]; if («risky») throw «exception»; return «own»; }
          static int deep(int n) { if (n <= 0) throw «exception»; new Node(); return deep(n - 1); }
        }",
    ),
    (
        "Lib",
        "class Lib {
          static int f(int n) { if (n == 7) throw new IllegalStateException(); return n <= 0 ? 0 : f(n - 1) + 1; }
          static int[] make(int n) { return new int[n]; }
          static void link(Node p, Node q) { p.next = q; }
          static Node next(Node p) { return p.next; }
          static void back(int n) { Main.down(n); }
          static void empty() { new Object(); }
        }
        «contracts»",
    ),
    (
        "Node",
        "class Node {
          static Node kept;
          Node next, other;
          Object data;
          Node() {}
          Node(Node p) { next = p; }
          Node(Node p, Node q) { «construct» «construct» }
          void set(Node p) { next = p; }
          Node get() { return next; }
          static int length(Node p) { return p == null ? 0 : 1 + length(p.next); }
          static int height(Node p) { return p == null ? 0 : 1 + Math.max(height(p.next), height(p.other)); }
        }
        class Twig extends Node { Twig(Node p, Node q) { super(«given», «given»); «construct» } }",
    ),
];

const MAIN: &str = "class Main {
  static int seen;
  static int down(int n) { return n <= 0 ? 0 : 1 + down(n - 1); }
";

/// The parameters that a method may have, and what stands in for each that it lacks.
const PARAMETERS: [(&str, &str, &str, &str); 9] = [
    ("int", "n", "«digit»", "«int»"),
    ("int", "k", "«digit»", "«int»"),
    ("long", "w", "n", "«long»"),
    ("int[]", "a", "new int[«digit»]", "«array»"),
    ("Node", "p", "new Node(new Node())", "«node»"),
    ("Node", "q", "p", "«node»"),
    ("Shape", "s", "new Line()", "«shape»"),
    ("Box", "one", "new Box(«digit»)", "«box»"),
    ("Box", "two", "one", "«box»"),
];

const LOCALS: [(&str, &str, &str); 5] = [
    ("int", "x", "n"),
    ("Box", "mine", "new Box(«digit»)"),
    ("int", "y", "«digit»"),
    ("Node", "u", "new Node()"),
    ("Node", "t", "p"),
];

/// The text of the program for a seed, in the package `p<seed>`.
pub fn generate(seed: u64) -> String {
    let mut writer = Writer::new(seed);
    let mut text = MAIN.to_owned();
    for index in 0..METHODS {
        text += &writer.method(index);
    }
    text += "}\n";
    for (name, class) in CLASSES {
        if mentions(&text, name)
            || name == "Oops" && ["Risk", "Worse"].iter().any(|it| mentions(&text, it))
            || name == "Shape"
                && ["Dot", "Line", "Arc", "Pair"].iter().any(|it| mentions(&text, it))
            || name == "Box" && mentions(&text, "Part")
            || name == "Node" && mentions(&text, "Twig")
        {
            text += &(writer.expand(class, 1).replace("\n        ", "\n") + "\n");
        }
    }
    format!("package p{seed};\n\n{}", text.replace("PACKAGE", &format!("p{seed}")))
}

pub(super) fn mentions(text: &str, name: &str) -> bool {
    text.split(|c: char| !c.is_alphanumeric()).any(|word| word == name)
}

pub(super) struct Writer {
    random: Rng,
    seed: u64,
    /// A call of each method so far, with holes for its arguments.
    calls: Vec<String>,
    /// How many variables have been made up.
    names: usize,
}

impl Writer {
    pub(super) fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), seed, calls: Vec::new(), names: 0 }
    }

    fn method(&mut self, index: usize) -> String {
        let statements = (0..self.random.usize(1..=3)).map(|_| "    «statement»\n");
        let mut body = self.expand(&(String::from_iter(statements) + "    «probe»\n"), 3);
        for (ty, name, start) in LOCALS.into_iter().rev() {
            if mentions(&body, name) {
                body = format!("    {ty} {name} = {};\n{body}", self.expand(start, 0));
            }
        }
        // A call of itself passes on what it was given, so all that it names must be a parameter.
        let (mut declared, mut holes, mut passed) = (Vec::new(), Vec::new(), Vec::new());
        let is_recursive = body.contains("SELF");
        for (ty, name, start, hole) in PARAMETERS.into_iter().rev() {
            let is_needed = is_recursive && name == "n";
            if is_needed || mentions(&body, name) && self.random.u8(..6) > 0 {
                declared.insert(0, format!("{ty} {name}"));
                holes.insert(0, hole);
                passed.insert(0, name);
            } else if mentions(&body, name) {
                body = format!("    {ty} {name} = {};\n{body}", self.expand(start, 0));
            }
        }
        let others = String::from_iter(passed.iter().skip(1).map(|name| format!(", {name}")));
        let body = body.replace("SELF", &format!("m{index}")).replace(", REST", &others);
        self.calls.push(format!("m{index}({})", holes.join(", ")));
        format!("  static int m{index}({}) {{\n{body}  }}\n", declared.join(", "))
    }

    /// Fills each `«hole»` of a template. Below a depth of 0 it takes only what has no end.
    pub(super) fn expand(&mut self, template: &str, depth: i32) -> String {
        self.names += 1;
        let template = template.replace('#', &self.names.to_string());
        let mut parts = template.split('«');
        let mut text = parts.next().unwrap_or_default().to_owned();
        for (hole, rest) in parts.filter_map(|part| part.split_once('»')) {
            let chosen = self.choose(hole, depth);
            text += &self.expand(&chosen, depth - 1);
            text += rest;
        }
        text
    }

    fn choose(&mut self, hole: &str, depth: i32) -> String {
        let is_mixed = theme(self.seed) == "mixture" || self.random.u8(..8) == 0;
        let theme =
            if is_mixed { THEMES[self.random.usize(..THEMES.len() - 1)] } else { theme(self.seed) };
        let options = match hole {
            "statement" if depth > 0 && !self.calls.is_empty() && self.random.u8(..6) == 0 => {
                return format!("x = {};", self.calls[self.random.usize(..self.calls.len())]);
            }
            "statement" if depth > 1 => statements::compound(theme),
            "statement" => statements::simple(theme),
            "simple" => statements::simple(theme),
            "probe" => statements::probes(theme),
            _ => {
                let (leaves, branches) = values::of(hole);
                let ends = branches.is_empty() || depth <= 0 || self.random.bool();
                if ends { leaves } else { branches }
            }
        };
        options[self.random.usize(..options.len())].to_owned()
    }
}
