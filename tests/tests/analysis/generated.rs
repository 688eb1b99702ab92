//! Generated programs against their runs. `cargo xtask bench native` does the same for 10,000.

use highwater_analysis::Options;
use highwater_tests::generator::{generate, shape_names};
use highwater_tests::soundness::{Findings, examine, examine_seed};

#[test]
fn no_run_exceeds_its_bound_and_most_meet_it() {
    let mut all = Findings::default();
    (0..10 * shape_names().len() as u64).for_each(|seed| all += examine_seed(seed));
    assert!(all.stack.runs() > 3000 && all.heap.runs() > 10_000 && all.endless > 20, "{all:?}");
    assert!(all.stack.share(all.stack.exact) >= 90.0, "{all:?}");
    assert!(all.heap.share(all.heap.exact) >= 90.0, "{all:?}");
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
