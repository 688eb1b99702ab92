//! The solver against isl, on seeded random questions.
//!
//! `HIGHWATER_SCALE=100` asks a hundred times as many. `--nocapture`
//! shows the tally.

mod oracle;
mod random;
mod syntax;

use std::collections::BTreeMap;

use highwater_presburger::{Budget, Exhausted, Formula, Outcome, Set, Var};

use oracle::Isl;
use random::Random;
use syntax::{formula_of, points};

const KINDS: [&str; 5] = ["empty", "subset", "projection", "difference", "formula"];
/// Half of the questions have small numbers only.
const BITS: [u32; 6] = [0, 31, 0, 63, 0, 100];
const BUDGET: u64 = 5_000_000;

/// The set that isl must find, if the answer is one, and what isl must then say.
type Answer = Outcome<(Option<String>, bool)>;

/// The solver's answer as a set or, where that would be too long, as a formula with floors.
fn solved(direct: impl FnOnce(&Budget) -> Outcome<Set>, same: Formula) -> Outcome<Formula> {
    match direct(&Budget::new(BUDGET)) {
        Ok(set) => Ok(formula_of(&set)),
        Err(Exhausted) => Ok(same.eliminate(&Budget::new(BUDGET))?.to_formula()),
    }
}

/// Makes up a question, and gives isl's form of it with the solver's answer.
fn question(kind: &str, random: &mut Random) -> (Vec<String>, Answer) {
    let budget = &Budget::new(BUDGET);
    let text = |set: &Set, vars| points(&formula_of(set), vars);
    let truth = |answer: Outcome<bool>| answer.map(|answer| (None, answer));
    let equals = |answer: Outcome<Formula>, vars| answer.map(|f| (Some(points(&f, vars)), true));
    match kind {
        "empty" => {
            let vars = random.rng.u32(2..=6);
            let size = random.rng.u32(vars..=2 * vars + 1);
            let is_lattice_problem = vars <= 4 && random.rng.bool();
            let a =
                if is_lattice_problem { random.cell(vars) } else { random.conjunct(vars, size) };
            let a = a.into();
            (vec![text(&a, vars)], truth(a.is_empty(budget)))
        }
        "subset" => {
            let vars = random.rng.u32(2..=4);
            let (a, b) = (random.conjunct(vars, vars + 1).into(), random.set(vars, 2));
            (vec![text(&a, vars), text(&b, vars)], truth(a.is_subset(&b, budget)))
        }
        "projection" => {
            let kept = random.rng.u32(1..=3);
            let vars = kept + random.rng.u32(1..=2);
            let a: Set = random.conjunct(vars, vars + 1).into();
            let same = Formula::Exists((kept..vars).map(Var).collect(), formula_of(&a).into());
            let answer = solved(|budget| a.project(&|var| var.0 < kept, budget), same);
            (vec![text(&a, vars), points(&Formula::True, kept)], equals(answer, kept))
        }
        "difference" => {
            let vars = random.rng.u32(1..=4);
            let (a, b) = (random.set(vars, 3), random.set(vars, 3));
            let same = Formula::And(vec![formula_of(&a), Formula::Not(formula_of(&b).into())]);
            let answer = solved(|budget| a.subtract(&b, budget), same);
            (vec![text(&a, vars), text(&b, vars)], equals(answer, vars))
        }
        _ => {
            let (vars, quantifiers) = (random.rng.u32(..=2), random.rng.u32(1..=2));
            let formula = random.formula(vars, quantifiers, 2);
            let answer = formula.eliminate(budget).map(|set| set.to_formula());
            (vec![points(&formula, vars), points(&Formula::True, vars)], equals(answer, vars))
        }
    }
}

#[derive(Default)]
struct Tally {
    asked: u64,
    /// The answers that were "no".
    denied: u64,
    agreed: u64,
    /// The solver answered, and isl could not check the answer in time.
    unchecked: u64,
    ran_out: u64,
    /// Of those where the solver ran out, how many isl could not answer either.
    both_ran_out: u64,
}

#[test]
fn the_solver_agrees_with_isl() {
    let count = highwater_tests::scaled(900) as usize;
    let mut isl = Isl::start();
    let mut tallies = BTreeMap::<(&str, u32), Tally>::new();
    for seed in 0..count {
        let (kind, bits) = (KINDS[seed % KINDS.len()], BITS[seed % BITS.len()]);
        let (sets, answer) =
            question(kind, &mut Random { rng: fastrand::Rng::with_seed(seed as u64), bits });
        let mut fields = vec!["check", kind];
        fields.extend(sets.iter().map(String::as_str));
        let tally = tallies.entry((kind, bits)).or_default();
        tally.asked += 1;
        let Ok((result, expected)) = answer else {
            fields[0] = "time";
            tally.ran_out += 1;
            tally.both_ran_out += u64::from(isl.ask(&fields).is_none());
            continue;
        };
        tally.denied += u64::from(!expected);
        fields.extend(result.as_deref());
        match isl.ask(&fields) {
            Some(found) => {
                assert_eq!(found == 1, expected, "seed {seed}: {}", fields.join("\n"));
                tally.agreed += 1;
            }
            None => tally.unchecked += 1,
        }
    }
    println!("question    bits   asked  agreed  unchecked  ran out  isl too");
    for ((kind, bits), Tally { asked, agreed, unchecked, ran_out, both_ran_out, .. }) in &tallies {
        println!(
            "{kind:11} {bits:4} {asked:7} {agreed:7} {unchecked:10} {ran_out:8} {both_ran_out:8}"
        );
    }
    assert_eq!(tallies.values().map(|tally| tally.asked).sum::<u64>(), count as u64);
    for ((kind, bits), tally) in &tallies {
        assert!(tally.agreed * 4 >= tally.asked * 3, "too few checked: {kind}, {bits} bits");
        if ["empty", "subset"].contains(kind) {
            assert_eq!(tally.ran_out, 0, "{kind}, {bits} bits");
            let rarer = tally.denied.min(tally.asked - tally.denied);
            assert!(rarer * 10 >= tally.asked, "answers are too alike: {kind}, {bits} bits");
        }
    }
}
