//! The generator's programs are right, varied, and mostly finish.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use highwater_program::machine::{Machine, Options, Outcome};
use highwater_program::{Program, read};

use super::{compile, generate, shape_names};

const PROGRAMS_PER_SHAPE: usize = 40;

/// The shapes that are meant to go wrong on some inputs.
const MAY_FAULT: [&str; 4] = ["division", "array-new", "shared", "cyclic"];
const MAY_NOT_END: [&str; 3] = ["missed-base-case", "requires", "cyclic"];

fn program(text: &str) -> Program {
    let reading = read(text);
    assert_eq!(reading.diagnostics, [], "{text}");
    reading.program.unwrap()
}

fn run(program: &Program, entry: &str, arguments: &[i64]) -> Outcome {
    let arguments: Vec<_> = arguments.iter().map(|&number| number.into()).collect();
    let options = Options { fuel: 200_000, ..Options::default() };
    Machine::new(program, program.method_named(entry).unwrap(), &arguments, options).unwrap().run()
}

#[test]
fn every_program_reads_and_runs() {
    #[derive(Debug, Default)]
    struct Tally {
        texts: BTreeSet<String>,
        returned: usize,
        faulted: usize,
        stopped: usize,
    }
    let mut tallies = BTreeMap::<_, Tally>::new();
    for seed in 0..(shape_names().len() * PROGRAMS_PER_SHAPE) as u64 {
        let generated = generate(seed);
        assert_eq!(generated, generate(seed));
        let (program, mut rng) = (program(&generated.text), Rng::with_seed(seed));
        let tally = tallies.entry(generated.shape).or_default();
        for _ in 0..5 {
            match run(&program, &generated.entry, &generated.arguments(&mut rng)) {
                Outcome::Returned(_) => tally.returned += 1,
                Outcome::Fault { .. } => tally.faulted += 1,
                _ => tally.stopped += 1,
            }
        }
        tally.texts.insert(generated.text);
    }
    assert_eq!(tallies.len(), shape_names().len());
    for (shape, Tally { texts, returned, faulted, stopped }) in tallies {
        let report = format!("{shape}: {returned} returned, {faulted} faulted, {stopped} stopped");
        assert!(texts.len() >= 10, "{shape} has only {} programs", texts.len());
        assert_eq!(faulted > 0, MAY_FAULT.contains(&shape), "{report}");
        if MAY_NOT_END.contains(&shape) {
            assert!(stopped > 0 && returned * 4 > stopped, "{report}");
        } else {
            assert!(returned > 10 * stopped, "{report}");
        }
    }
}

#[test]
fn compiled_code_means_what_its_source_says() {
    let program = program(&compile(
        "
        object Box { long v; int[] items }
        def order(a, b):
            r = 0
            if a < b: r = r + 1
            if a <= b: r = r + 10
            if a > b and not a == b: r = r + 100
            else: r = r + 0
            if a >= b or a != a: r = r + 1000
            return r
        def squares(n) -> long:
            box = new(Box); box.items = array(int, n); i = 0
            while true:
                if i == len(box.items): return box.v - 7 // -2 * 2 % 4
                box.items[i] = i * i; box.v = box.v + long(box.items[i]); i = i + 1
            return 0",
    ));
    let orders = [[1, 2], [2, 2], [3, 2]].map(|pair| run(&program, "order", &pair).to_string());
    assert_eq!(orders, ["returned 11", "returned 1010", "returned 1100"]);
    assert_eq!(run(&program, "squares", &[4]).to_string(), "returned 16");
}
