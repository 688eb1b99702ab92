//! Writes Java at random: every type of number, with casts, arrays, fields, calls and exceptions.

use fastrand::Rng;

const TYPES: [&str; 7] = ["int", "long", "byte", "char", "short", "float", "double"];

/// The first so many of [`TYPES`] are integers.
const INTEGERS: usize = 5;

const LITERALS: &str = "0 1 2 3 7 31 32 33 63 64 200 70000 (-1) (-129) 2147483647 (-2147483648) \
    5000000000L (-9223372036854775808L) 16777217 0.5f 1e30f (-0.0) 1e-320 2.5 1e19 (0.0/0) 'x'";

const CAUGHT: &str = "ArithmeticException IndexOutOfBoundsException NullPointerException \
    ClassCastException NegativeArraySizeException Failure RuntimeException";

/// The class `Generated`, with a method `m0`, `m1`, … of two `int`s for each seed. All of them end.
pub fn generated(seeds: std::ops::Range<u64>) -> String {
    let each = |declare: fn(&str) -> String| String::from_iter(TYPES.map(declare));
    let fields = each(|ty| format!("{ty} {ty}Field; {ty}[] {ty}s = new {ty}[4]; "));
    let locals = each(|ty| format!("{ty} {ty}Local = ({ty}) (a * 3 + b); "));
    let digest = each(|ty| {
        format!("h = h * 31 + (long) ({ty}Local * 4) + (long) o.{ty}Field + (long) o.{ty}s[1]; ")
    });
    let methods = seeds.map(|seed| {
        let body = Writer { random: Rng::with_seed(seed), names: 0 }.block(3);
        format!(
            "static long m{seed}(int a, int b) {{ {locals}\n\
             Base o = a < b ? new Base() : new Derived(), p = new Derived(); long h = 0;\n\
             {body}\n{digest} return h; }}\n"
        )
    });
    format!(
        "class Generated {{\n\
         static class Failure extends RuntimeException {{}}\n\
         static class Base {{ {fields} long f(int x) {{ return intField += x; }} }}\n\
         static class Derived extends Base {{ long f(int x) {{ return super.f(x) / (x & 7); }} }}\n\
         {}}}\n",
        String::from_iter(methods)
    )
}

struct Writer {
    random: Rng,
    /// The variables that have been declared.
    names: usize,
}

impl Writer {
    fn pick(&mut self, words: &'static str) -> &'static str {
        self.random.choice(Vec::from_iter(words.split(' '))).expect("there are words")
    }

    fn ty(&mut self, kinds: usize) -> &'static str {
        TYPES[self.random.usize(..kinds)]
    }

    fn block(&mut self, depth: u32) -> String {
        let statements: Vec<_> =
            (0..self.random.usize(1..5)).map(|_| self.statement(depth)).collect();
        format!("{{ {} }}", statements.join("\n"))
    }

    /// A jump stands under an `if`, as javac refuses code that is never reached.
    fn statement(&mut self, depth: u32) -> String {
        self.names += 1;
        let (name, below) = (format!("v{}", self.names), depth.saturating_sub(1));
        match self.random.usize(..if depth == 0 { 7 } else { 14 }) {
            0..4 => format!("{};", self.assignment(2)),
            4 => format!("h = h * 7 + {};", self.value("long", 3)),
            5 => match self.random.usize(..5) {
                0 => format!("if ({}) throw new Failure();", self.condition(1)),
                1 => format!("if ({}) return {};", self.condition(1), self.value("long", 1)),
                2 => format!("p = {} ? o : null;", self.condition(1)),
                3 => "p = (Derived) o;".to_owned(),
                _ => format!("p.ints = new int[{} % 9];", self.value("int", 1)),
            },
            6 => format!("h += p.f({});", self.value("int", 1)),
            7 | 8 => {
                format!(
                    "if ({}) {} else {}",
                    self.condition(2),
                    self.block(below),
                    self.block(below)
                )
            }
            9 => format!(
                "for (int {name} = {} & 3; {name} >= 0; {name}--) {{ try {{ {} if ({}) {}; }} \
                 finally {{ h += {name}; }} h++; }}",
                self.value("int", 1),
                self.block(below),
                self.condition(1),
                self.pick("break continue"),
            ),
            10 => format!(
                "switch ({} % 4) {{ case 0: {} case 1: {} break; case {}: h--; default: {} }}",
                self.value("int", 1),
                self.block(below),
                self.block(0),
                self.pick("2 -1 -3 1000"),
                self.block(0),
            ),
            11 => format!("synchronized (p) {}", self.block(below)),
            _ => {
                let (body, caught) = (self.block(below), self.pick(CAUGHT));
                format!("try {body} catch ({caught} {name}) {}", self.block(below))
            }
        }
    }

    fn place(&mut self, ty: &str, depth: u32) -> String {
        match self.random.usize(..if depth == 0 { 3 } else { 4 }) {
            0 | 1 => format!("{ty}Local"),
            2 => format!("{}.{ty}Field", self.pick("o o p")),
            _ => format!("o.{ty}s[{} {}]", self.value("int", depth - 1), self.pick("&1 &3 &3 %5")),
        }
    }

    fn assignment(&mut self, depth: u32) -> String {
        let (kinds, operators) = match self.random.bool() {
            true => (INTEGERS, "&= |= ^= <<= >>= >>>="),
            false => (TYPES.len(), "+= -= *= /= %="),
        };
        let (ty, other) = (self.ty(kinds), self.ty(kinds));
        let place = self.place(ty, depth);
        match self.random.usize(..4) {
            0 => format!("{place}{}", self.pick("++ --")),
            1 => format!("{place} = {}", self.value(ty, depth)),
            _ => format!("{place} {} {}", self.pick(operators), self.value(other, depth)),
        }
    }

    fn value(&mut self, ty: &str, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        let value = match self.random.usize(..if depth == 0 { 3 } else { 10 }) {
            0 => self.pick(LITERALS).to_owned(),
            1 => self.pick("a b").to_owned(),
            2 | 3 => {
                let ty = self.ty(TYPES.len());
                self.place(ty, depth)
            }
            4 | 5 => self.operation(TYPES.len(), "+ - * + - * / %", below),
            6 => self.operation(INTEGERS, "& | ^ << >> >>>", below),
            7 => format!("-{}", self.value(ty, below)),
            8 => self.assignment(below),
            _ => format!("{} ? {} : b", self.condition(below), self.value(ty, below)),
        };
        format!("(({ty}) ({value}))")
    }

    fn operation(&mut self, kinds: usize, operators: &'static str, depth: u32) -> String {
        let (left, right) = (self.ty(kinds), self.ty(kinds));
        format!("{} {} {}", self.value(left, depth), self.pick(operators), self.value(right, depth))
    }

    fn condition(&mut self, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        match self.random.usize(..if depth == 0 { 4 } else { 6 }) {
            0..3 => self.operation(TYPES.len(), "< <= == != >= >", depth),
            3 => format!("({})", self.pick("o==p p!=null p==null (o)instanceof\tDerived")),
            _ => {
                format!("!({} {} {})", self.condition(below), self.pick("&& ||"), self.condition(0))
            }
        }
    }
}
