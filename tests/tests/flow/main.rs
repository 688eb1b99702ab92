//! The control flow of JVM code: its structure recovered, and its steps through every stage.

mod generated;
mod steps;
mod structure;

use std::process::Command;
use std::sync::LazyLock;

use highwater_program::machine::{Machine, Options, Outcome, Value};
use highwater_program::{MethodId, Program, read};
use highwater_tests::classes::{javac, output};

static JUMPS: LazyLock<String> = LazyLock::new(|| listing("Jumps", include_str!("Jumps.java")));
static BEYOND: LazyLock<String> = LazyLock::new(|| listing("Beyond", include_str!("Beyond.java")));

/// Two ways into one loop, which javac never makes.
const IRREDUCIBLE: &str = "class Knot {
  static int f(int);
    Code:
       0: iload_0
       1: ifeq 7
       4: iinc 0, -1
       7: iload_0
       8: ifgt 4
      11: iload_0
      12: ireturn
}";

/// What `javap` prints of a source file's classes.
fn listing(class: &str, source: &str) -> String {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("flow").join(class);
    let classes = javac(&folder, &["-g"], &[(class, source)]).into_iter().map(|file| file.0);
    output(Command::new("javap").args(["-c", "-p", "-l"]).args(classes))
}

#[track_caller]
fn program(text: &str) -> Program {
    let reading = read(text);
    reading.program.unwrap_or_else(|| panic!("{text}\n{:#?}", reading.diagnostics))
}

/// What a run returns, unless it does not, or a number wraps.
fn result(program: &Program, method: MethodId, arguments: &[i64]) -> Option<String> {
    let arguments: Vec<_> = arguments.iter().map(|&number| number.into()).collect();
    let options = Options { fuel: 1_000_000, ..Options::default() };
    let mut machine = Machine::new(program, method, &arguments, options).ok()?;
    // A class that has no chain so long gets a single object instead.
    let mut sizes = machine.argument_sizes().iter().zip(&arguments);
    if sizes.any(|(sizes, wanted)| sizes.first().is_some_and(|&size| *wanted != size.into())) {
        return None;
    }
    match machine.run() {
        _ if machine.usage().has_wrapped => None,
        Outcome::Returned(Some(Value::Bool(holds))) => Some(u8::from(holds).to_string()),
        Outcome::Returned(value) => Some(value.map(|it| it.to_string()).unwrap_or_default()),
        _ => None,
    }
}

/// Runs a method and its recovered form on all tuples of the numbers. Gives how many runs returned.
#[track_caller]
fn compare(jvm: &Program, method: MethodId, numbers: &[i64]) -> usize {
    let name = &jvm[method].name;
    let found = jvm.structured(method).unwrap_or_else(|why| panic!("{name}: {why:?}"));
    let reading = read(&found.text);
    assert_eq!(reading.diagnostics, [], "{}", found.text);
    let recovered = reading.program.unwrap();
    let twin = recovered.method_named(&found.method).unwrap();
    let tuples = jvm[method].parameters.iter().fold(vec![Vec::new()], |tuples, _| {
        let longer = |tuple: Vec<i64>| numbers.iter().map(move |&it| [&tuple[..], &[it]].concat());
        tuples.into_iter().flat_map(longer).collect()
    });
    let returned = tuples.iter().filter(|arguments| {
        let Some(wanted) = result(jvm, method, arguments) else { return false };
        let got = result(&recovered, twin, arguments);
        assert_eq!(got, Some(wanted), "{name}{arguments:?}\n{}", found.text);
        true
    });
    returned.count()
}
