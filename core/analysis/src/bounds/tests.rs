//! The checker must reject a tight bound of the gallery as soon as any case is lowered by one.

use highwater_presburger::{Budget, Term};
use highwater_recurrence::{Amount, Equations, Guarded, Solution, Solver, check};

use crate::proof::Proof;
use crate::{Analysis, Options, Resource};

fn lowered(bound: &Guarded, is_chosen: impl Fn(usize) -> bool) -> Option<Guarded> {
    let (mut cases, mut has_changed) = (bound.cases().to_vec(), false);
    for (index, case) in cases.iter_mut().enumerate() {
        if let (Amount::AtMost(term), true) = (&mut case.amount, is_chosen(index)) {
            (*term, has_changed) = (&*term - Term::from(1), true);
        }
    }
    has_changed.then(|| Guarded::from_disjoint(cases))
}

/// Gives the number of lowered bounds that were tried.
fn assert_tight(equations: &Equations, solution: &Solution, name: &str) -> usize {
    let passes = |bounds: &[Guarded]| check::bounds(equations, bounds, &Budget::unlimited());
    assert_eq!(passes(&solution.bounds), Ok(true), "{name}");
    let mut candidates = solution.candidates.iter();
    let is_exact = solution.candidates.is_empty()
        || candidates.any(|c| c.solver == Solver::Acceleration && c.bounds.is_some());
    let mut tried = 0;
    for (function, bound) in solution.bounds.iter().enumerate() {
        let singles = (0..bound.cases().len()).filter(|_| is_exact);
        let singles = singles.filter_map(|only| lowered(bound, |index| index == only));
        for lower in singles.chain(lowered(bound, |_| true)) {
            let mut bounds = solution.bounds.clone();
            bounds[function] = lower;
            assert_eq!(passes(&bounds), Ok(false), "{name}: {bounds:?}");
            tried += 1;
        }
    }
    tried
}

#[test]
fn the_checker_rejects_each_example_lowered_by_one() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples")).unwrap();
    let files = folder.map(|entry| entry.unwrap().path());
    let mut examples = 0;
    for file in files.filter(|file| file.extension().is_some_and(|extension| extension == "ajb")) {
        let text = std::fs::read_to_string(&file).unwrap();
        let program = highwater_program::read(&text).program.unwrap();
        let (mut analysis, mut tried) = (Analysis::new(&program, Options::default()), 0);
        for (method, _) in program.methods() {
            for resource in Resource::offered(&program) {
                let bound = analysis.bound(method, resource);
                let solved = analysis.goals.solved(bound.goal);
                for proof in solved.proofs.iter().chain(bound.last_step.as_deref()) {
                    if let Proof::Functions { equations, solution, .. } = proof {
                        tried += assert_tight(equations, solution, &file.display().to_string());
                    }
                }
            }
        }
        assert!(tried >= 2, "{file:?}");
        examples += 1;
    }
    assert!(examples >= 12);
}
