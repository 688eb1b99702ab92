//! The solver's speed beside isl's, on small random questions like those of an analysis.
//!
//! Run with `cargo bench -p highwater-tests --bench isl`. Each side's time is the best of five runs
//! of the operation alone, without reading the input.

#[path = "../tests/isl/oracle.rs"]
mod oracle;
#[allow(dead_code, reason = "the test that shares this module uses the rest")]
#[path = "../tests/isl/random.rs"]
mod random;
#[path = "../tests/isl/syntax.rs"]
mod syntax;

use std::hint::black_box;
use std::time::Instant;

use highwater_presburger::{Budget, Formula, Outcome, Set};

use oracle::Isl;
use random::Random;
use syntax::{formula_of, points};

const QUESTIONS: u64 = 500;

fn solve(operation: &str, a: &Set, b: &Set, kept: u32, budget: &Budget) -> Outcome<()> {
    match operation {
        "empty" => _ = black_box(a.is_empty(budget)?),
        "subset" => _ = black_box(a.is_subset(b, budget)?),
        "projection" => _ = black_box(a.project(&|var| var.0 < kept, budget)?),
        "difference" => _ = black_box(a.subtract(b, budget)?),
        _ => _ = black_box(a.conjuncts()[0].hull(&b.conjuncts()[0], budget)?),
    }
    Ok(())
}

fn main() {
    let mut isl = Isl::start();
    println!("geometric means  solver µs   isl µs   ratio  ns a unit  solver ran out  isl gave up");
    for operation in ["empty", "subset", "projection", "difference", "hull"] {
        let (mut logs, mut ran_out, mut gave_up) = (Vec::new(), 0, 0);
        for seed in 0..QUESTIONS {
            let mut random = Random { rng: fastrand::Rng::with_seed(seed), bits: 0 };
            let vars = random.rng.u32(if operation == "hull" { 2..=4 } else { 2..=8 });
            let mut conjunct = |size| loop {
                let conjunct = random.conjunct(vars, size);
                if !conjunct.is_contradiction() {
                    break Set::from(conjunct);
                }
            };
            let size = if operation == "empty" { 2 * vars } else { vars + 1 };
            let (a, b, kept) = (conjunct(size), conjunct(size), vars - (vars / 2).min(2));
            let b =
                if ["subset", "difference"].contains(&operation) { random.set(vars, 3) } else { b };
            let second = match operation {
                "projection" => points(&Formula::True, kept),
                _ => points(&formula_of(&b), vars),
            };
            let theirs = isl.ask(&["time", operation, &points(&formula_of(&a), vars), &second]);
            let run = |_| {
                let (budget, start) = (Budget::new(5_000_000), Instant::now());
                solve(operation, &a, &b, kept, &budget).ok()?;
                Some((start.elapsed().as_nanos() as u64, budget.spent()))
            };
            let ours = (0..5).map_while(run).min();
            ran_out += u32::from(ours.is_none());
            gave_up += u32::from(theirs.is_none());
            if let (Some((ours, units)), Some(theirs)) = (ours, theirs) {
                logs.push([ours, theirs, units].map(|n| (n.max(1) as f64).ln()));
            }
        }
        let mean = |at: usize| (logs.iter().map(|l| l[at]).sum::<f64>() / logs.len() as f64).exp();
        let [ours, theirs, units] = [0, 1, 2].map(mean);
        println!(
            "{operation:15} {:10.2} {:8.2} {:7.1} {:10.0} {ran_out:15} {gave_up:12}",
            ours / 1000.0,
            theirs / 1000.0,
            theirs / ours,
            ours / units,
        );
    }
}
