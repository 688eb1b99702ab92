//! A program being written, and the random phrases that shapes are made of.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::shapes;

/// The values that an `int` parameter is tried with.
const SMALL: RangeInclusive<i64> = -3..=9;

/// The sizes that a list, tree or array is tried with.
const SIZES: RangeInclusive<i64> = 0..=9;

/// Helpers may have helpers, this many levels down.
const HELPER_LEVELS: usize = 2;

pub(super) struct Draft {
    rng: Rng,
    objects: Vec<&'static str>,
    functions: String,
    names: usize,
    level: usize,
}

/// A function that has been written.
pub(super) struct Defined {
    pub(super) name: String,
    /// The arguments to try, for each parameter.
    pub(super) ranges: Vec<RangeInclusive<i64>>,
}

impl Draft {
    pub(super) fn new(seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            objects: Vec::new(),
            functions: String::new(),
            names: 0,
            level: 0,
        }
    }

    pub(super) fn source(&self) -> String {
        format!("{}\n{}", self.objects.join("\n"), self.functions)
    }

    pub(super) fn declare(&mut self, object: &'static str) {
        if !self.objects.contains(&object) {
            self.objects.push(object);
        }
    }

    /// A name for a function that no other has.
    pub(super) fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// Adds a function, which may be indented as a whole and have empty lines.
    pub(super) fn define(&mut self, text: &str) -> Defined {
        let lines: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).collect();
        let (margin, head) = lines[0].split_once("def ").expect(text);
        for line in &lines {
            self.functions += &format!("{}\n", &line[margin.len()..]);
        }
        let (name, parameters) =
            head.split_once(')').and_then(|it| it.0.split_once('(')).expect(head);
        let range = |parameter: &str| match parameter.split_once(": ") {
            None | Some((_, "long" | "float" | "double")) => SMALL,
            Some((_, "bool")) => 0..=1,
            Some(_) => SIZES,
        };
        Defined { name: name.to_owned(), ranges: parameters.split(", ").map(range).collect() }
    }

    pub(super) fn int(&mut self, range: RangeInclusive<i64>) -> i64 {
        self.rng.i64(range)
    }

    /// True once in so many `times`.
    pub(super) fn one_in(&mut self, times: i64) -> bool {
        self.int(1..=times) == 1
    }

    /// Indices are drawn as `i64`, so that a seed gives the same program on every platform.
    pub(super) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.int(0..=choices.len() as i64 - 1) as usize].clone()
    }

    /// How far a counter moves: most often 1.
    pub(super) fn step(&mut self) -> i64 {
        self.pick(&[1, 1, 1, 1, 2, 3])
    }

    /// A test that holds when `n` is below some small number, in one of its spellings.
    pub(super) fn is_low(&mut self, n: &str) -> String {
        let k = self.pick(&[0, 0, 0, 1, 1, 2, -1]);
        let spellings = [
            format!("{n} <= {k}"),
            format!("{n} < {k}"),
            format!("{k} >= {n}"),
            format!("not {n} > {k}"),
        ];
        self.pick(&spellings)
    }

    /// A linear expression in some of the `variables`.
    pub(super) fn linear(&mut self, variables: &[&str]) -> String {
        let (x, y, k) = (self.pick(variables), self.pick(variables), self.int(1..=4));
        match self.int(0..=11) {
            0..=4 => x.to_owned(),
            5 => format!("{x} + {k}"),
            6 => format!("{x} - {k}"),
            7 => format!("{k} - {x}"),
            8 => format!("2 * {x}"),
            9 => format!("{x} + {y}"),
            10 if x != y => format!("{x} - {y}"),
            _ => k.to_string(),
        }
    }

    /// A comparison of some of the `variables`.
    pub(super) fn comparison(&mut self, variables: &[&str]) -> String {
        let (x, y) = (self.pick(variables), self.linear(variables));
        let right = if y.contains(x) || self.one_in(2) { self.int(-1..=6).to_string() } else { y };
        format!("{x} {} {right}", self.pick(&["<", "<=", ">", ">=", "<", ">", "==", "!="]))
    }

    /// `call` with up to two operands waiting under it, which raise its frame.
    pub(super) fn padded(&mut self, call: &str) -> String {
        let k = self.int(1..=3);
        match self.int(0..=5) {
            0 | 1 => call.to_owned(),
            2 | 3 => format!("{k} + {call}"),
            4 => format!("{call} + {k}"),
            _ => format!("1 + ({k} + {call})"),
        }
    }

    /// A new function of integers that always returns an integer.
    pub(super) fn helper(&mut self) -> Defined {
        self.level += 1;
        let write =
            if self.level < HELPER_LEVELS { self.pick(shapes::HELPERS) } else { shapes::PLAIN };
        let helper = write(self);
        self.level -= 1;
        helper
    }

    /// A call of `function` with linear arguments.
    pub(super) fn call(&mut self, function: &Defined, variables: &[&str]) -> String {
        let arguments: Vec<_> = function.ranges.iter().map(|_| self.linear(variables)).collect();
        format!("{}({})", function.name, arguments.join(", "))
    }

    /// A call of a new helper.
    pub(super) fn some_call(&mut self, variables: &[&str]) -> String {
        let helper = self.helper();
        self.call(&helper, variables)
    }

    /// Most often nothing, and otherwise a line that uses the stack or the heap on the side.
    pub(super) fn aside(&mut self, variables: &[&str]) -> String {
        match self.int(0..=9) {
            0 if self.level < HELPER_LEVELS => format!("w = {}", self.some_call(variables)),
            1 => format!("w = {}", self.linear(variables)),
            2 => self.allocation(),
            _ => String::new(),
        }
    }

    /// An object type: two that are never declared, and two of different sizes that are.
    pub(super) fn object_type(&mut self) -> &'static str {
        let ty = self.pick(&["c", "c", "d", "Pair", "Wide"]);
        match ty {
            "Pair" => self.declare("object Pair { int a; int b }"),
            "Wide" => self.declare("object Wide { long a; double b; ref c }"),
            _ => {}
        }
        ty
    }

    /// A line that allocates a few objects and disposes of some of them, in any order.
    pub(super) fn allocation(&mut self) -> String {
        let (mut statements, mut live) = (Vec::new(), Vec::new());
        for index in 0..self.int(1..=3) {
            let ty = self.object_type();
            let variable = format!("{}{index}", ty.to_lowercase());
            statements.push(format!("{variable} = new({ty})"));
            live.push(variable);
            while !live.is_empty() && self.one_in(2) {
                let gone = self.pick(&live);
                live.retain(|variable| *variable != gone);
                statements.push(format!("dispose({gone})"));
            }
        }
        statements.join("; ")
    }
}
