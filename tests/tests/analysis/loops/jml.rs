//! Holds JML clauses against javac and a real JVM: each is put into the source where it stands.

use std::path::Path;
use std::process::Command;

use highwater_analysis::{Analysis, Options};
use highwater_program::{Program, simple_name};
use highwater_tests::classes::{files, javac, output};
use highwater_tests::java::{THEMES, compile, generate};

/// Prints the first three values of the clauses in each trial.
const PROBE: &str = r#"package probe;
public class Probe {
    static int seen;
    public static boolean at(long value) {
        System.out.print(value + " ");
        if (++seen == 3) throw new Error("enough");
        return false;
    }
    public static void main(String[] args) throws Exception {
        var trial = Class.forName("spelling.Spelling").getDeclaredMethod("trial", int.class);
        trial.setAccessible(true);
        for (int which = 0; which < 15; which++, seen = 0) {
            try { trial.invoke(null, which); }
            catch (java.lang.reflect.InvocationTargetException e) { if (seen < 3) throw e; }
            System.out.println();
        }
    }
}"#;

/// The source with its comments blanked, so that no word in them is taken for code.
fn code_of(source: &str) -> String {
    let blanked = |line: &str| match line.find("//") {
        Some(at) => line[..at].to_owned() + &" ".repeat(line.len() - at),
        None => line.to_owned(),
    };
    Vec::from_iter(source.split('\n').map(blanked)).join("\n")
}

/// Just after the bracket that closes the first one from `start` on.
fn after_brackets(code: &str, start: usize) -> usize {
    let mut depth = 0;
    let end = code[start..].find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ')' && depth == 0
    });
    start + end.unwrap() + 1
}

fn words<'c>(code: &'c str, word: &'c str) -> impl Iterator<Item = usize> + 'c {
    let in_name = |c: char| c.is_alphanumeric() || c == '_';
    let all = code.match_indices(word).map(|found| found.0);
    all.filter(move |&at| {
        !code[..at].ends_with(in_name) && !code[at + word.len()..].starts_with(in_name)
    })
}

/// The source with a probe at the start of each loop or method that has a clause, and their number.
fn probed(source: &str, program: &Program) -> (String, usize) {
    let code = code_of(source);
    let line_at = |at: usize| code[..at].matches('\n').count() + 1;
    let line_of = |place: &Option<String>| -> usize {
        place.as_ref().unwrap().rsplit(':').next().unwrap().parse().unwrap()
    };
    let probe = |clause: &str| {
        format!("probe.Probe.at({})", clause.split_once(' ').unwrap().1.trim_end_matches(';'))
    };
    let headed =
        words(&code, "for").chain(words(&code, "while")).map(|at| (at, after_brackets(&code, at)));
    let headed = headed.filter(|&(_, body)| !code[body..].starts_with(';'));
    let mut loops = Vec::from_iter(headed.chain(words(&code, "do").map(|at| (at, at + 2))));
    loops.sort_unstable();

    let (mut analysis, mut probes) = (Analysis::new(program, Options::default()), Vec::new());
    for (id, method) in program.methods().filter(|(_, method)| method.is_written()) {
        let repeats = analysis.repeats(id);
        for (index, report) in repeats.loops.iter().enumerate() {
            // A loop without a test has the line of its first statement, and one in `finally` is
            // compiled several times.
            let line = line_of(&report.source);
            let on_line = Vec::from_iter(loops.iter().filter(|it| line_at(it.0) == line));
            let earlier = repeats.loops[..index].iter().filter(|it| it.source == report.source);
            let own = on_line.iter().copied().cycle().nth(earlier.count());
            let &(_, body) = own.or(loops.iter().rfind(|it| line_at(it.0) < line)).unwrap();
            probes.extend(
                report.jml.iter().map(|it| (body, format!(" if ({}) {{}} else", probe(it)))),
            );
        }
        if let Some((clause, report)) =
            repeats.recursion.as_ref().and_then(|it| Some((it.jml.as_ref()?, it)))
        {
            let name = match method.short_name() {
                "<init>" => simple_name(&program[method.class.unwrap()].name),
                name => name,
            };
            let named = words(&code, name).filter(|&at| line_at(at) <= line_of(&report.source));
            let body = named
                .map(|at| after_brackets(&code, at))
                .filter(|&at| [" {", " throws"].iter().any(|it| code[at..].starts_with(it)));
            let header = body.last().unwrap_or_else(|| panic!("{} has no header", method.name));
            probes.push((
                header + code[header..].find('{').unwrap() + 1,
                format!(" {};", probe(clause)),
            ));
        }
    }
    probes.sort_unstable();
    let mut text = source.to_owned();
    probes.iter().rev().for_each(|(at, probe)| text.insert_str(*at, probe));
    (text, probes.len())
}

#[test]
fn every_clause_compiles_where_it_stands_and_falls_on_a_real_jvm() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("jml");
    let written = files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/analysis/java"), "java");
    let written = written.into_iter().map(|(path, bytes)| {
        let package = Path::new(&path).file_stem().unwrap().to_str().unwrap().to_owned();
        (package, String::from_utf8(bytes).unwrap())
    });
    let generated = (0..THEMES.len() as u64).map(|seed| (format!("p{seed}"), generate(seed)));
    let sources = Vec::from_iter(written.chain(generated));
    let mut named = Vec::from_iter(sources.iter().map(|(package, text)| (&**package, &**text)));
    let compiled = compile(&folder, &named);
    let probed =
        Vec::from_iter(named.iter().zip(&compiled).map(|(it, of)| probed(it.1, &of.program)));
    let clauses: usize = probed.iter().map(|it| it.1).sum();
    assert!(clauses > 100, "{clauses}");
    named.iter_mut().zip(&probed).for_each(|(source, probed)| source.1 = &probed.0);
    named.push(("Probe", PROBE));
    javac(&folder, &["-nowarn"], &named);

    let printed = output(Command::new("java").arg("-cp").arg(&folder).arg("probe.Probe"));
    let trials = printed
        .lines()
        .map(|line| Vec::from_iter(line.split_whitespace().map(|it| it.parse().unwrap())));
    let trials: Vec<Vec<i64>> = trials.collect();
    for values in &trials[..13] {
        assert!(matches!(values[..], [a, b, c] if a > b && b > c && c > 0), "{printed}");
    }
    assert_eq!(trials[13..], [[0], [0]], "behind null or an empty array");
}
