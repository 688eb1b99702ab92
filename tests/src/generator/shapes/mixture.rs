//! Free mixtures: random statements, nested at random, that call functions of the other shapes.

use super::control::counter;
use super::{Defined, Draft, heap};

pub(super) fn of_calls(d: &mut Draft) -> Defined {
    let helpers = (0..d.int(1..=2)).map(|_| d.helper()).collect();
    Mixture { d, helpers, allocators: Vec::new(), text: String::new() }.function()
}

pub(super) fn with_heap(d: &mut Draft) -> Defined {
    let helpers = vec![d.helper()];
    let shapes = [heap::branches, heap::in_loop, heap::in_recursion, heap::in_mutual_recursion];
    let allocators = (0..d.int(1..=2)).map(|_| d.pick(&shapes)(d)).collect();
    Mixture { d, helpers, allocators, text: String::new() }.function()
}

/// The counter of a loop at each depth. There are as many depths as counters.
const COUNTERS: [&str; 2] = ["i", "j"];

struct Mixture<'d> {
    d: &'d mut Draft,
    helpers: Vec<Defined>,
    allocators: Vec<Defined>,
    text: String,
}

impl Mixture<'_> {
    /// Only `x` and `y` are assigned, so that loops and the recursion on `n` always end.
    fn function(mut self) -> Defined {
        let (f, recursive) = (self.d.name("mix"), self.d.one_in(3));
        self.text = format!("def {f}(n, k):\n");
        if recursive {
            let low = self.d.is_low("n");
            self.line(0, &format!("if {low}: return k"));
        }
        let (x, y) = (self.d.linear(&["n", "k"]), self.d.int(0..=2));
        self.line(0, &format!("x = {x}; y = {y}"));
        let variables = ["n", "k", "x", "y"];
        self.block(0, &variables);
        let call = if recursive {
            format!("{f}(n - {}, {})", self.d.step(), self.d.pick(&["k", "k + 1", "k - 1"]))
        } else {
            self.call(&variables)
        };
        let result = if self.d.one_in(5) { format!("tail({call})") } else { self.d.padded(&call) };
        self.line(0, &format!("return {result}"));
        self.d.define(&self.text)
    }

    fn line(&mut self, depth: usize, line: &str) {
        self.text += &format!("{}{line}\n", "    ".repeat(depth + 1));
    }

    fn call(&mut self, variables: &[&str]) -> String {
        let helper = self.d.pick(&Vec::from_iter(&self.helpers));
        self.d.call(helper, variables)
    }

    fn block(&mut self, depth: usize, variables: &[&str]) {
        for _ in 0..if depth == 0 { self.d.int(2..=4) } else { self.d.int(1..=2) } {
            match (COUNTERS.get(depth), self.d.int(0..=5)) {
                (Some(_), 0 | 1) => self.branch(depth, variables),
                (Some(i), 2) => self.repeat(depth, variables, i),
                _ => {
                    let statement = self.simple(variables);
                    self.line(depth, &statement);
                }
            }
        }
    }

    fn branch(&mut self, depth: usize, variables: &[&str]) {
        let [first, second] = [(); 2].map(|()| self.d.comparison(variables));
        let test = match self.d.int(0..=7) {
            0 => format!("{first} and {second}"),
            1 => format!("{first} or not {second}"),
            2 => format!("{} % 2 == 0", self.d.pick(variables)),
            _ => first,
        };
        self.line(depth, &format!("if {test}:"));
        self.block(depth + 1, variables);
        match self.d.int(0..=3) {
            0 => self.line(depth + 1, "return x"),
            1 => {}
            _ => {
                self.line(depth, "else:");
                self.block(depth + 1, variables);
            }
        }
    }

    fn repeat(&mut self, depth: usize, variables: &[&str], i: &str) {
        let steady: Vec<_> =
            variables.iter().copied().filter(|it| !matches!(*it, "x" | "y")).collect();
        let limit = self.d.pick(&steady);
        let [start, test, advance] = counter(self.d, i, limit);
        self.line(depth, &start);
        self.line(depth, &format!("while {test}:"));
        self.block(depth + 1, &[variables, &[i, i]].concat());
        self.line(depth + 1, &advance);
    }

    fn simple(&mut self, variables: &[&str]) -> String {
        if !self.allocators.is_empty() && self.d.one_in(2) {
            let allocator = self.d.pick(&Vec::from_iter(&self.allocators));
            return if self.d.one_in(2) {
                self.d.allocation()
            } else {
                self.d.call(allocator, variables)
            };
        }
        let (target, other) = (self.d.pick(&["x", "y"]), self.d.pick(variables));
        match self.d.int(0..=19) {
            0..=3 => format!("{target} = {target} + {}", self.d.int(-2..=3)),
            4..=7 => format!("{target} = {}", self.d.linear(variables)),
            8 | 9 => {
                format!("{target} = {other} {} {}", self.d.pick(&["//", "%"]), self.d.int(2..=3))
            }
            10 if self.d.one_in(2) => format!("{target} = n * k"),
            11..=13 => format!("{target} = {}", self.call(variables)),
            _ => {
                let call = self.call(variables);
                format!("w = {}", self.d.padded(&call))
            }
        }
    }
}
