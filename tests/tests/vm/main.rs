//! VM profiles, and the numbers for a whole program.

mod bounds;
mod budgets;
mod hotspot;
mod profiles;
mod reserve;

use std::path::{Path, PathBuf};

use highwater_program::{MethodId, Program};
use highwater_tests::generator::compile;

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// A program on a VM, and its last written method. It may be in the generator's language.
#[track_caller]
fn read(source: &str, vm: &str) -> (Program, MethodId) {
    let text = if source.contains("def ") { compile(source) } else { source.to_owned() };
    let reading = highwater_program::read(&text);
    let program = reading.program.unwrap_or_else(|| panic!("{:?}", reading.diagnostics));
    let (last, _) = program.methods().filter(|(_, method)| method.is_written()).last().unwrap();
    (program.with_vm(vm.parse().unwrap()), last)
}
