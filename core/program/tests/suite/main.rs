//! The reader, the frames and the machine, through the crate's public face.

mod costs;
mod diagnostics;
mod frames;
mod fuzz;
mod heap;
mod listing;
mod machine;
mod manual;
mod remedies;

use highwater_program::machine::{Machine, Options};
use highwater_program::{Program, read};

/// Wang et al. 2010, Figure 8.
const FIGURE_8: &str = "
int pow (int, int) 2 {
  load<int> 2; const<int> 0; ge<int>;
  if { const<int> 1; } {
    load<int> 1; load<int> 1; load<int> 2; const<int> 1; sub<int>; invoke pow; mul<int>;
  };
}
int sum(int, int, int) 5 {
  const<int> 0; store<int> 4; load<int> 1; store<int> 5;
  load<int> 5; load<int> 2; ge<int>;
  while {
    load<int> 4; load<int> 5; load<int> 3; invoke pow; add<int>; store<int> 4;
    const<int> 1; add<int>;
    load<int> 5; load<int> 2; ge<int>;
  };
  load<int> 4;
}";

#[track_caller]
fn program(text: &str) -> Program {
    let reading = read(text);
    reading.program.unwrap_or_else(|| panic!("{text}\n{:#?}", reading.diagnostics))
}

/// A finished run.
#[track_caller]
fn run<'p>(program: &'p Program, method: &str, arguments: &[i64], options: Options) -> Machine<'p> {
    let arguments: Vec<_> = arguments.iter().map(|&number| number.into()).collect();
    let method = program.method_named(method).unwrap();
    let mut machine = Machine::new(program, method, &arguments, options).unwrap();
    machine.run();
    machine
}

/// How the method `f` of a text ends.
#[track_caller]
fn outcome(text: &str, arguments: &[i64]) -> String {
    run(&program(text), "f", arguments, Options::default()).outcome().unwrap().to_string()
}
