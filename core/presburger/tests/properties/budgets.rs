//! A budget that runs out gives no answer, never a wrong one, and stops the work.

use highwater_presburger::{
    Budget, Conjunct, Constraint, Exhausted, Int, Linear, Outcome, Set, Var,
};

use crate::random::cases;

#[test]
fn a_short_budget_gives_the_same_answer_or_none() {
    cases(2000, &["ran out"], |random, _| {
        let (a, b, goal) = (random.set(3), random.set(3), random.linear(3));
        let (c, d, operation) = (random.bounded(3), random.conjunct(3), random.0.u32(..8));
        let run = |budget: &Budget| -> Outcome<String> {
            Ok(match operation {
                0 => format!("{:?}", a.sample(budget)?),
                1 => format!("{:?}", a.is_subset(&b, budget)?),
                2 => format!("{:?}", a.subtract(&b, budget)?),
                3 => format!("{:?}", a.project(&|var| var.0 > 0, budget)?),
                4 => format!("{:?}", a.simplify(budget)?),
                5 => format!("{:?}", c.hull(&d, budget)?),
                6 => format!("{:?}", c.maximum(&goal, budget)?),
                _ => format!("{:?}", d.maximize(&goal, &|var| var.0 == 0, budget)?),
            })
        };
        let ample = Budget::unlimited();
        let expected = run(&ample)?;
        let short = Budget::new(random.0.u64(..=ample.spent()));
        let Ok(found) = run(&short) else { return Ok("ran out") };
        assert_eq!(found, expected);
        Ok("enough")
    });
}

#[test]
fn answers_too_large_to_write_are_refused() {
    let budget = || Budget::new(1_000_000);
    let prime = Int::from((1_i64 << 61) - 1);
    let multiples = Set::from(Constraint::divides(prime.clone(), Var(0)));
    assert_eq!(multiples.complement(&budget()), Err(Exhausted));
    let between = Conjunct::from_iter([
        Constraint::le(Var(0), Linear::term(prime.clone(), Var(2))),
        Constraint::ge(Var(1), Linear::term(prime + Int::ONE, Var(2))),
    ]);
    assert_eq!(between.project(&|var| var.0 < 2, &budget()), Err(Exhausted));
    let corners: Set = (0..40)
        .map(|i| Conjunct::from_iter([2 * i, 2 * i + 1].map(|var| Constraint::ge(Var(var), 0))))
        .collect();
    assert_eq!(corners.complement(&budget()), Err(Exhausted));
}

#[test]
fn long_chains_need_no_deep_stack() {
    let work = || {
        let chain: Conjunct = (0..1000).map(|i| Constraint::lt(Var(i), Var(i + 1))).collect();
        chain.implies(&Constraint::le(Linear::from(Var(0)) + 1000, Var(1000)), &Budget::unlimited())
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap();
    assert_eq!(thread.join().unwrap(), Ok(true));
}
