//! Closed forms of cost equations, held against expected answers and against evaluations.

mod closed_forms;
mod programs;
mod random;

use fastrand::Rng;
use highwater_analysis::workbench::costs::read;
use highwater_presburger::{Budget, Conjunct, Int, Var};
use highwater_recurrence::cost::{Bounds, ClosedForm, Options, Solution, solve};
use highwater_tests::evaluation::confirm;

const EFFORT: u64 = 20_000_000;

/// Solves the equations, and confirms the bounds of their first entry by evaluation.
fn solved(text: &str) -> (Bounds, Solution) {
    let file = read(text).unwrap();
    let solution =
        solve(&file.system, Options { lower: true, heights: true }, &Budget::new(EFFORT));
    let (entry, _) = file.entries[0];
    let bounds = solution.bounds[entry].clone();
    confirm(&file.system, (entry, &bounds), (12, 40, 2_000), &mut Rng::with_seed(1)).unwrap();
    (bounds, solution)
}

/// With the parameters called n, m, k, … in order.
fn text(form: &ClosedForm) -> String {
    let names = |var: Var| ["n", "m", "k", "j"][var.0 as usize].to_owned();
    let pieces = form.in_cases(&Budget::unlimited()).unwrap().show(&Conjunct::universe(), &names);
    let piece = |(guard, cost): (String, String)| {
        if guard == "true" { cost } else { format!("{cost} if {guard}") }
    };
    pieces.into_iter().map(piece).collect::<Vec<_>>().join("; ")
}

fn growth(form: &ClosedForm) -> String {
    form.growth(&Budget::unlimited()).unwrap().to_string()
}

fn at(form: &ClosedForm, inputs: &[i64]) -> Option<i64> {
    form.at(&|var| Int::from(inputs[var.0 as usize]))?.to_i64()
}
