//! Runs methods on the machine and on a real JVM, and compares how they end.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use highwater_program::machine::{Machine, Options, Outcome, Value};
use highwater_program::{Method, MethodId, Program, Type};

use super::{files, output, program};

/// What came of a comparison.
#[derive(Debug, Default)]
pub struct Agreement {
    /// The calls that were made.
    pub calls: usize,
    /// Those that ended in an exception.
    pub thrown: usize,
    /// For each method, the first call that the two ended differently.
    pub mismatches: Vec<String>,
    /// The mnemonics that the machine executed.
    pub executed: BTreeSet<&'static str>,
}

/// Calls every static method of two `int`s in a folder's top-level classes, on each pair.
pub fn compare(folder: &Path, pairs: &[[i32; 2]]) -> Agreement {
    let program = program(&files(folder, "class"));
    let methods = program.methods().filter(|(_, method)| is_test(method));
    let calls: Vec<_> =
        methods.flat_map(|(id, _)| pairs.iter().map(move |&pair| (id, pair))).collect();
    let line = |&(id, [a, b]): &(MethodId, [i32; 2])| format!("{} {a} {b}\n", program[id].name);
    let oracle = folder.join("Oracle.java");
    fs::write(folder.join("calls.txt"), String::from_iter(calls.iter().map(line)))
        .and_then(|()| fs::write(&oracle, include_str!("Oracle.java")))
        .expect("the folder can be written");
    let endings =
        output(Command::new("java").arg("-XX:TieredStopAtLevel=1").args([&oracle, folder]));
    assert_eq!(endings.lines().count(), calls.len());

    let mut agreement = Agreement { calls: calls.len(), ..Agreement::default() };
    let mut differing = BTreeSet::new();
    for (call, theirs) in calls.iter().zip(endings.lines()) {
        let ours = ending(&program, call.0, call.1, &mut agreement.executed);
        agreement.thrown += usize::from(ours.starts_with("threw"));
        if ours != theirs && differing.insert(call.0) {
            agreement.mismatches.push(format!("{}: {ours}, not {theirs}", line(call).trim_end()));
        }
    }
    agreement
}

fn is_test(method: &Method) -> bool {
    let types = method.parameters.iter().map(|parameter| parameter.ty);
    method.is_written() && !method.name.contains('$') && types.eq([Type::Int; 2])
}

/// As `Oracle.java` says it.
fn ending(
    program: &Program,
    method: MethodId,
    pair: [i32; 2],
    executed: &mut BTreeSet<&'static str>,
) -> String {
    let machine = Machine::new(program, method, &pair.map(Into::into), Options::default());
    let mut machine = machine.expect("these are two `int`s");
    while machine.outcome().is_none() {
        let top = machine.frames().next_back().expect("the run goes on");
        executed.extend(program[top.method].code[top.pc].listed.map(|listed| listed.mnemonic));
        machine.step();
    }
    match machine.run() {
        Outcome::Returned(Some(Value::Float(number))) => {
            format!("bits {}", if number.is_nan() { f64::NAN } else { number }.to_bits() as i64)
        }
        Outcome::Returned(Some(value)) => value.to_string(),
        other => other.to_string(),
    }
}
