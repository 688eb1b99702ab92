//! z3 confirms the checker's obligations, and cvc5 that they are standard SMT-LIB.

use std::io::Write;
use std::process::{Command, Stdio};

use highwater_analysis::{Analysis, Options, Resource};
use highwater_presburger::{Constraint, Linear, Var};
use highwater_program::Program;
use highwater_recurrence::{Alternative, Amount, Call, Equations, Function, Guarded, Then, smt};
use highwater_tests::generator::{generate, shape_names};

use crate::{gallery, read};

/// z3's answer to each `check-sat`.
pub(crate) fn answers(script: &str) -> Vec<String> {
    ask(Command::new("z3").arg("-in"), script)
}

/// What cvc5 prints, errors included.
fn cvc5(flag: &str, script: &str) -> Vec<String> {
    ask(Command::new("cvc5").args(["--strict-parsing", "--lang=smt2", flag]), script)
}

fn ask(command: &mut Command, script: &str) -> Vec<String> {
    let solver = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut solver = solver.expect("z3 and cvc5 are installed by `cargo xtask test`");
    let mut input = solver.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || _ = input.write_all(script.as_bytes()));
        solver.wait_with_output().unwrap()
    });
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}

/// Gives the number of obligations.
fn confirm(program: &Program, name: &str) -> usize {
    let (mut analysis, mut script) = (Analysis::new(program, Options::default()), String::new());
    for (method, _) in program.methods() {
        for resource in Resource::offered(program) {
            let bound = analysis.bound(method, resource);
            script += &analysis.obligations(&bound);
        }
    }
    let count = script.matches("(check-sat)").count();
    assert_eq!(answers(&script), vec!["unsat"; count], "{name}");
    // cvc5 takes minutes to prove all of these, so here it only reads them.
    assert_eq!(cvc5("--parse-only", &script), [""; 0], "{name}");
    count
}

#[test]
fn the_gallery() {
    for (file, program) in gallery() {
        assert!(confirm(&program, &file.display().to_string()) >= 2, "{file:?}");
    }
}

#[test]
fn cvc5_proves_scripts_with_quotients_one_after_another() {
    let (program, method) = read("def f(n):\n    if n == 0: return 0\n    return 1 + f(n - 2)");
    let mut analysis = Analysis::new(&program, Options::default());
    let script = String::from_iter([Resource::Stack, Resource::Steps, Resource::Depth].map(|it| {
        let bound = analysis.bound(method, it);
        analysis.obligations(&bound)
    }));
    assert!(script.starts_with("(set-logic ") && script.contains("(div "));
    assert_eq!(
        cvc5("--incremental", &script),
        vec!["unsat"; script.matches("(check-sat)").count()]
    );
}

#[test]
fn a_generated_program_of_each_shape() {
    let seeds = 0..shape_names().len() as u64;
    let counts = seeds.map(|seed| confirm(&read(&generate(seed).text).0, &format!("seed {seed}")));
    assert!(counts.sum::<usize>() > 1000);
}

#[test]
fn a_wrong_bound_has_an_obligation_that_z3_refutes() {
    // S(n) = {5} ∪ {n ≥ 1 → 3 + S(n − 1)}
    let (n, site) = (Linear::from(Var(0)), 0);
    let then = Then::Call(Call { callee: 0, arguments: vec![&n - &Linear::from(1)] });
    let alternatives = vec![
        Alternative { guard: Default::default(), amount: 5.into(), then: Then::Stop, site },
        Alternative { guard: Constraint::ge(&n, 1).into(), amount: 3.into(), then, site },
    ];
    let equations = Equations { functions: vec![Function { arity: 1, alternatives }] };
    let constant = Guarded::everywhere(Amount::AtMost(1000.into()));
    let script = smt::script([smt::bounds(&equations, &[constant], &["S".into()])]);
    assert_eq!([answers(&script), cvc5("--incremental", &script)], [["unsat", "sat"]; 2]);
}
