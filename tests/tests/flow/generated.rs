//! Seeded Java methods full of jumps, compiled by javac, and run in both forms.

use fastrand::Rng;

use super::*;

/// Writes a method over `a`, `b`, `x`, `y`, `big`, `flag` and `cells`. Each loop has a counter of
/// its own, so that it ends.
struct Writer {
    rng: Rng,
    /// The labels in scope, and whether each is a loop's.
    labels: Vec<(usize, bool)>,
    made: usize,
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn number(&mut self, depth: usize) -> String {
        let Some(less) = depth.checked_sub(1) else {
            return self.pick(&["a", "b", "x", "y", "x", "1", "3", "cells[2]", "y++"]).to_owned();
        };
        match self.rng.u8(..12) {
            0..3 => {
                format!("({} {} {})", self.number(less), self.pick(&["+", "-"]), self.number(less))
            }
            3 | 4 => {
                format!("({} ? {} : {})", self.test(less), self.number(less), self.number(less))
            }
            5 => format!(
                "({} {})",
                self.number(less),
                self.pick(&["% 5", ">> 1", "& 6", "<< 1", "/ 2"])
            ),
            6 => format!("(x = {})", self.number(less)),
            7 => {
                // No jump may leave a switch expression, and the operands under it stay there.
                let (outer, key) = (std::mem::take(&mut self.labels), self.number(0));
                let inner = if self.rng.bool() { self.repetition(0) } else { String::new() };
                let (one, other) = (self.number(less), self.number(less));
                self.labels = outer;
                format!(
                    "(switch ({key}) {{ case 1, 2 -> {{ {inner} yield 0 + {one}; }} default -> {other}; }})"
                )
            }
            _ => self.number(0),
        }
    }

    fn test(&mut self, depth: usize) -> String {
        let less = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 5 } else { 11 }) {
            0 => self.pick(&["flag", "big > x", "x * 0.5 < y"]).to_owned(),
            1..5 => {
                let sign = self.pick(&["<", "<=", "==", "!=", ">", ">="]);
                format!("({} {sign} {} + a)", self.number(less), self.number(0))
            }
            5..9 => {
                let sign = self.pick(&["&&", "||", "&&", "||", "^", "=="]);
                format!("(({}) {sign} ({}))", self.test(less), self.test(less))
            }
            9 => format!("!({})", self.test(less)),
            _ => format!("({} ? {} : {})", self.test(less), self.test(less), self.test(less)),
        }
    }

    fn block(&mut self, depth: usize) -> String {
        (0..self.rng.usize(1..4)).map(|_| self.statement(depth) + "\n").collect()
    }

    fn labelled(&mut self, is_loop: bool, depth: usize) -> (usize, String) {
        self.made += 1;
        let label = self.made;
        self.labels.push((label, is_loop));
        let body = self.block(depth);
        self.labels.pop();
        (label, body)
    }

    fn repetition(&mut self, depth: usize) -> String {
        let ((n, body), test) = (self.labelled(true, depth), self.test(1));
        let repetition = match self.rng.u8(..4) {
            0 => format!("for (; i{n} < 3; i{n}++) {{ {body} }}"),
            1 => format!("while (i{n}++ < 3 && {test}) {{ {body} }}"),
            2 => format!("do {{ {body} }} while (++i{n} < 3 && {test});"),
            _ => format!("while (true) {{ if (++i{n} > 3) break; {body} }}"),
        };
        format!("{{ int i{n} = 0; l{n}: {repetition} }}")
    }

    fn jump(&mut self) -> String {
        match self.labels.get(self.rng.usize(..=self.labels.len())) {
            Some(&(label, true)) if self.rng.bool() => format!("continue l{label};"),
            Some((label, _)) => format!("break l{label};"),
            None => String::new(),
        }
    }

    fn statement(&mut self, depth: usize) -> String {
        let less = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 8 } else { 17 }) {
            0 | 1 => format!("y = (3 * y + {}) % 101;", self.number(2)),
            2 => format!("cells[{} & 3] += {};", self.number(0), self.number(1)),
            3 => format!("flag = {};", self.test(2)),
            4 => format!("big += {};", self.number(1)),
            5 => format!("if ({}) {{ {} }}", self.test(1), self.jump()),
            6 | 7 => format!("if ({}) {{ x = 7 - x; {} }}", self.test(2), self.jump()),
            8 => format!("if ({} && y % 3 == 0) return big + x;", self.test(1)),
            9 => format!("if ({}) {{ {} }}", self.test(2), self.block(less)),
            10 => format!(
                "if ({}) {{ {} }} else {{ {} }}",
                self.test(2),
                self.block(less),
                self.block(less)
            ),
            11 => {
                let (label, body) = self.labelled(false, less);
                format!("l{label}: {{ {body} }}")
            }
            12 => {
                let cases = ["case 0:", "case 1: case 4:", "default:", "case -1:"].map(|case| {
                    format!("{case} {} {}", self.statement(less), self.pick(&["break;", ""]))
                });
                format!("switch ({}) {{ {} }}", self.number(1), cases.join("\n"))
            }
            _ => self.repetition(less),
        }
    }
}

/// A class with a method `m0`, `m1`, … for each seed.
pub(super) fn class(name: &str, seeds: std::ops::Range<u64>) -> String {
    let methods = seeds.map(|seed| {
        let body = Writer { rng: Rng::with_seed(seed), labels: Vec::new(), made: 0 }.block(3);
        format!(
            "static long m{seed}(int a, int b) {{
               int x = b, y = 1; long big = 0; boolean flag = a > b; int[] cells = new int[4];
               {body}
               return big + 7 * x + 31 * y + (flag ? 1000 : 0) + cells[0] - cells[1] + cells[2];
             }}\n"
        )
    });
    listing(name, &format!("class {name} {{\n{}}}", methods.collect::<String>()))
}

#[test]
fn generated_methods_run_to_the_same_results() {
    let (mut runs, mut flagged, mut spilled) = (0, 0, 0);
    for batch in 0..3 {
        let jvm = program(&class(&format!("Seeded{batch}"), 100 * batch..100 * (batch + 1)));
        for (id, _) in jvm.methods().filter(|(_, it)| it.is_written() && !it.has_receiver) {
            runs += compare(&jvm, id, &[-1, 0, 1, 2, 5]);
            let text = jvm.structured(id).unwrap().text;
            flagged += usize::from(text.contains("the block to go on with"));
            spilled += usize::from(text.contains("set aside"));
        }
    }
    assert!(runs > 7000 && flagged > 10 && spilled > 10, "{runs} {flagged} {spilled}");
}
