//! Seeded programs, held against what their runs can reach.

use fastrand::Rng;
use highwater_analysis::{Analysis, Options};
use highwater_program::{Op, read};
use highwater_tests::generator::generate;

use crate::reachability::follow;
use crate::{java, machine};

const PROGRAMS: usize = 60;
const METHODS: usize = 4;

/// Each `new` of a program has a class of its own, so that the machine's counts tell them apart.
const CLASSES: usize = 24;

/// Writes methods that shuffle references among locals, fields, arrays, calls and exceptions.
struct Writer {
    rng: Rng,
    classes: usize,
    has_statics: bool,
}

impl Writer {
    fn local(&mut self) -> &'static str {
        ["a", "b", "x", "y", "z"][self.rng.usize(..5)]
    }

    fn fresh(&mut self) -> String {
        self.classes += 1;
        if self.classes > CLASSES { "b".to_owned() } else { format!("new N{}()", self.classes) }
    }

    fn statements(&mut self, depth: usize) -> String {
        (0..self.rng.usize(1..=2 * depth + 1)).map(|_| self.statement(depth) + "\n").collect()
    }

    fn statement(&mut self, depth: usize) -> String {
        let [p, q, r] = [self.local(), self.local(), self.local()];
        let (field, callee) = (["f", "g"][self.rng.usize(..2)], self.rng.usize(..METHODS));
        let bit = format!("(k & {}) != 0", 1 << self.rng.u8(..4));
        match self.rng.usize(..if depth == 0 { 22 } else { 26 }) {
            0..3 => format!("{p} = {};", self.fresh()),
            3 => format!("{p} = {q};"),
            4..7 => format!("{p}.{field} = {q};"),
            7..10 => format!("if ({q}.{field} != null) {p} = {q}.{field};"),
            10 | 11 => format!("if (n > 0) {p} = m{callee}({q}, {r}, n - 1, k / 2);"),
            12 => format!("if (n > 0) m{callee}({q}, {q}, n - 1, k + 1);"),
            13 => format!("{p}.all = new N[] {{ {q}, {r} }};"),
            14 => format!("if ({q}.all != null) {p} = {q}.all[k & 1];"),
            15 => format!("if ({q}.all != null) {p}.all = {q}.all.clone();"),
            16 => format!(
                "if ({p}.all != null && {q}.all != null) System.arraycopy({p}.all, 0, {q}.all, 1, 1);"
            ),
            17 => format!("{p} = {q}.swap({r});"),
            18 => format!("if ({bit} && n < 2) throw new Carrier({p});"),
            19 if self.has_statics => format!("shared = {p};"),
            20 if self.has_statics => format!("if (shared != null) {p} = shared;"),
            19..22 => format!("{p}.{field} = null;"),
            22 | 23 => {
                let [then, otherwise] = [(); 2].map(|()| self.statements(depth - 1));
                format!("if ({bit}) {{ {then} }} else {{ {otherwise} }}")
            }
            24 => {
                let (i, body) = (format!("i{depth}"), self.statements(depth - 1));
                format!("for (int {i} = 0; {i} < 2; {i}++) {{ {body} }}")
            }
            _ => {
                let body = self.statements(depth - 1);
                format!("try {{ {body} }} catch (Carrier e) {{ {p} = e.load; }}")
            }
        }
    }

    fn class(seed: usize) -> String {
        let mut writer =
            Self { rng: Rng::with_seed(seed as u64), classes: 0, has_statics: seed % 3 == 2 };
        let methods = (0..METHODS).map(|number| {
            let (x, y) = (writer.fresh(), writer.fresh());
            let body = writer.statements(2) + &writer.statements(2);
            let result = writer.local();
            format!(
                "static N m{number}(N a, N b, int n, int k) {{
                   N x = {x}, y = {y}, z = a;\n{body} return {result}; }}\n"
            )
        });
        format!("class P{seed} {{ static N shared;\n{} }}\n", String::from_iter(methods))
    }
}

#[test]
fn java_objects_escape_only_where_foreseen() {
    let mut source = "
        class N { N f, g; N[] all; N swap(N other) { N old = f; f = other; return old == null ? this : old; } }
        class Carrier extends RuntimeException { N load; Carrier(N load) { this.load = load; } }
        class N1 extends N { N swap(N other) { other.g = this; return other; } }\n"
        .to_owned();
    source.extend((2..=CLASSES).map(|number| format!("class N{number} extends N {{}}\n")));
    source.extend((0..PROGRAMS).map(Writer::class));
    let program = java("generated", &[("N", &source)]);
    let analysis = Analysis::new(&program, Options::default());
    let (mut escaped, mut freed, mut captured) = (0, 0, 0);
    for (seed, number) in (0..PROGRAMS).flat_map(|seed| (0..METHODS).map(move |it| (seed, it))) {
        let name = format!("P{seed}.m{number}");
        let entry = program.method_named(&name).unwrap();
        for k in [0, 5, 10, 15] {
            let mut machine = machine(&program, &name, &[2, 1, k % 4, k]);
            let seen = follow(&program, &analysis, &mut machine);
            (escaped, freed) = (escaped + seen.escaped, freed + seen.freed);
            captured += seen.captured;
            let usage = machine.usage();
            assert!(seed % 3 == 2 || seen.scoped == usage.bytes.scoped, "{name}, k = {k}");
            // The machine itself sees the static fields.
            for (id, method) in program.methods().filter(|it| it.1.class == program[entry].class) {
                for (pc, instruction) in method.code.iter().enumerate() {
                    let Op::New(class) = instruction.op else { continue };
                    let escapes = usage.objects[class.index()].escaping > 0;
                    if escapes && program[class].name != "Carrier" {
                        assert!(analysis.may_escape(entry, (id, pc)), "{name}, k = {k}: {pc}");
                    }
                }
            }
        }
    }
    assert!(escaped > 2000 && captured > 500, "{escaped} escaped, {captured} of {freed} captured");
}

#[test]
fn abstract_objects_escape_only_where_foreseen() {
    let (mut rng, mut escaped, mut captured) = (Rng::with_seed(1), 0, 0);
    for generated in (0..600).map(generate).filter(|it| it.text.contains("new")) {
        let program = read(&generated.text).program.unwrap();
        let analysis = Analysis::new(&program, Options::default());
        for _ in 0..3 {
            let mut machine = machine(&program, &generated.entry, &generated.arguments(&mut rng));
            let seen = follow(&program, &analysis, &mut machine);
            assert_eq!(seen.scoped, machine.usage().bytes.scoped, "{}", generated.text);
            (escaped, captured) = (escaped + seen.escaped, captured + seen.captured);
        }
    }
    assert!(escaped > 200 && captured > 200, "{escaped} escaped, {captured} captured");
}
