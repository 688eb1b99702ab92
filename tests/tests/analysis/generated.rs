//! Generated programs against their runs. `cargo xtask bench native` does the same for 10,000.

use highwater_analysis::trace::Stage;
use highwater_analysis::{Options, Request, check, trace};
use highwater_tests::generator::{generate, shape_names};
use highwater_tests::scaled;
use highwater_tests::soundness::{Findings, examine, examine_seed};
use rayon::prelude::*;

#[test]
fn no_run_exceeds_its_bound_and_most_meet_it() {
    let mut all = Findings::default();
    let seeds = (0..scaled(10) * shape_names().len() as u64).into_par_iter();
    Vec::from_par_iter(seeds.map(examine_seed)).into_iter().for_each(|findings| all += findings);
    assert!(all.stack.runs() > 3000 && all.heap.runs() > 10_000 && all.endless > 20, "{all:?}");
    assert!(all.stack.share(all.stack.exact) >= 90.0, "{all:?}");
    assert!(all.heap.share(all.heap.exact) >= 90.0, "{all:?}");
    for tally in [all.escaping, all.time, all.lower] {
        assert!(tally.runs() > 3000 && tally.share(tally.exact) >= 60.0, "{all:?}");
    }
}

#[test]
fn every_setting_of_the_fixpoint_is_sound() {
    let (mut random, mut all) = (fastrand::Rng::with_seed(3), Findings::default());
    for seed in 1000..1000 + 3 * shape_names().len() as u64 {
        let mut options = Options::default();
        (options.delay, options.disjuncts) = (random.usize(..4), random.usize(1..5));
        (options.hull, options.widening) = (random.u8(..6) > 0, random.u8(..6) > 0);
        let generated = generate(seed);
        let program = highwater_program::read(&generated.text).program.unwrap();
        let inputs: Vec<_> = (0..6).map(|_| generated.arguments(&mut random)).collect();
        let findings =
            examine(&program, program.method_named(&generated.entry).unwrap(), options, &inputs);
        all += findings.unwrap_or_else(|fault| panic!("seed {seed}, {options:?}: {fault}"));
    }
    assert!(all.stack.exact > 300, "{all:?}");
}

#[test]
fn every_shape_can_be_stepped_through() {
    let mut random = fastrand::Rng::with_seed(4);
    for seed in 2000..2000 + 3 * shape_names().len() as u64 {
        let mut request = Request::new(generate(seed).text);
        let report = check(&request).report.unwrap();
        request.resource = random.choice(report.resources).unwrap();
        request.method = random.choice(report.methods).map(|method| method.name);
        (request.pi_names, request.tail_calls) = (random.bool(), random.bool());
        (request.hull, request.widening) = (random.u8(..8) > 0, random.u8(..8) > 0);
        let steps = trace(&request).steps;
        let has = |stage| steps.iter().any(|step| step.stage == stage);
        assert!(steps.is_sorted_by_key(|step| step.stage), "seed {seed}");
        assert!([Stage::Calls, Stage::States, Stage::Bound, Stage::Run].map(has) == [true; 4]);
        assert_eq!(has(Stage::Flow), has(Stage::Cost), "seed {seed}");
        assert!(has(Stage::Frames) || has(Stage::Cost), "seed {seed}");
        for step in steps {
            let is_balanced = |mark| step.sentence.matches(mark).count() % 2 == 0;
            assert!(
                step.sentence.ends_with('.') && is_balanced('$') && is_balanced('`'),
                "{}",
                step.sentence
            );
            assert!(step.span.is_none_or(|span| request.text.get(span.start..span.end).is_some()));
        }
    }
}
