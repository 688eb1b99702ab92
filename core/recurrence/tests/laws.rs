//! Guarded expressions and the solvers, against evaluation point by point.

use std::collections::BTreeMap;

use fastrand::Rng;
use highwater_presburger::{Budget, Conjunct, Constraint, Int, Linear, Var};
use highwater_recurrence::{
    Alternative, Amount, Call, Equations, Function, Guarded, Settings, Solver, Then, solve,
};

type Point = [i64; 2];

fn at(point: Point) -> impl Fn(Var) -> Int {
    move |variable| point[variable.0 as usize].into()
}

fn points(reach: i64) -> impl Iterator<Item = Point> {
    (-reach..=reach).flat_map(move |x| (-reach..=reach).map(move |y| [x, y]))
}

/// `None` is no case, and `i64::MAX` is no bound.
fn value(guarded: &Guarded, point: Point) -> Option<i64> {
    assert!(guarded.cases().iter().filter(|case| case.guard.holds(&at(point))).count() <= 1);
    guarded.at(&at(point)).map(|amount| match amount {
        Amount::AtMost(term) => term.eval(&at(point)).to_i64().unwrap(),
        Amount::Unknown(_) => i64::MAX,
    })
}

fn linear(random: &mut Rng, reach: i64) -> Linear {
    let [a, b] = [0, 1].map(|index| Linear::term(random.i64(-reach..=reach), Var(index)));
    a + b + Linear::from(random.i64(-4..=4))
}

fn guard(random: &mut Rng) -> Conjunct {
    let constraint = |_| match random.u8(..8) {
        0 => Constraint::divides(2, linear(random, 1)),
        _ => Constraint::ge(linear(random, 1), 0),
    };
    (0..2).map(constraint).collect()
}

/// The example of Chin et al. §5.
#[test]
fn three_overlapping_guards() {
    let (n, budget) = (Var(0), &Budget::unlimited());
    let between =
        |low, high| Conjunct::from_iter([Constraint::ge(n, low), Constraint::le(n, high)]);
    let mut guarded = Guarded::default();
    for (guard, amount) in [(between(0, 5), 10), (between(3, 9), 20), (Conjunct::universe(), 5)] {
        guarded.join(&guard.into(), &Amount::AtMost(amount.into()), budget).unwrap();
    }
    let cases = guarded.cases().iter().map(|case| {
        let Amount::AtMost(term) = &case.amount else { panic!("{case:?}") };
        format!("{} → {}", case.guard.show(&|_| "n".into()), term.show(&|_| "n".into()))
    });
    assert_eq!(Vec::from_iter(cases), ["0 ≤ n ≤ 2 → 10", "3 ≤ n ≤ 9 → 20", "n < 0 ∨ n ≥ 10 → 5"]);
}

#[test]
fn join_is_the_maximum_meet_the_minimum_and_tidy_changes_nothing() {
    let (random, budget) = (&mut Rng::with_seed(1), &Budget::unlimited());
    let mut compared = 0;
    for _ in 0..60 {
        let [one, other] = [(); 2].map(|()| {
            let (mut guarded, mut cases) = (Guarded::default(), Vec::new());
            for _ in 0..3 {
                let term = highwater_presburger::Term::from(linear(random, 2));
                let (guard, term) = (guard(random), term.floor_div(&random.i64(1..=2).into()));
                guarded.join(&guard.clone().into(), &Amount::AtMost(term.clone()), budget).unwrap();
                cases.push((guard, term));
            }
            let tidy = guarded.tidy(budget).unwrap();
            for point in points(5) {
                let holding = cases.iter().filter(|(guard, _)| guard.holds(&at(point)));
                let greatest = holding.filter_map(|(_, term)| term.eval(&at(point)).to_i64()).max();
                assert_eq!((value(&guarded, point), value(&tidy, point)), (greatest, greatest));
            }
            guarded
        });
        let Ok(met) = one.meet(&other, budget) else { continue };
        for point in points(5) {
            let least = value(&one, point).zip(value(&other, point)).map(|(a, b)| a.min(b));
            assert_eq!(value(&met, point), least);
            compared += usize::from(least.is_some());
        }
    }
    assert!(compared > 1000, "{compared}");
}

/// One or two functions of two parameters, whose calls move each by a constant.
fn equations(random: &mut Rng) -> Equations {
    let count = random.usize(1..=2);
    let mut function = |_| {
        let amount = random.i64(1..6).into();
        let mut alternatives =
            vec![Alternative { guard: Conjunct::universe(), amount, then: Then::Stop, site: 0 }];
        for _ in 0..random.usize(1..=2) {
            let moved = |index| Linear::from(Var(index)) + Linear::from(random.i64(-2..=1));
            let arguments = (0..2).map(moved).collect();
            let then = Then::Call(Call { callee: random.usize(..count), arguments });
            alternatives.push(Alternative {
                guard: guard(random),
                amount: random.i64(0..4).into(),
                then,
                site: 0,
            });
        }
        Function { arity: 2, alternatives }
    };
    Equations { functions: (0..count).map(&mut function).collect() }
}

/// The greatest amount that a chain of up to 40 calls reaches, and whether no chain is longer.
fn unfolded(equations: &Equations, start: Point) -> (i64, bool) {
    let (mut front, mut greatest) = (BTreeMap::from([((0, start), 0)]), 0);
    for _ in 0..40 {
        for ((function, point), level) in std::mem::take(&mut front) {
            let number = |term: &Linear| term.eval(&at(point)).to_i64().unwrap();
            let alternatives = equations.functions[function].alternatives.iter();
            for alternative in alternatives.filter(|a| a.guard.holds(&at(point))) {
                let level = level + number(&alternative.amount);
                match &alternative.then {
                    Then::Call(Call { callee, arguments }) => {
                        let next = (*callee, [number(&arguments[0]), number(&arguments[1])]);
                        front.entry(next).and_modify(|old| *old = level.max(*old)).or_insert(level);
                    }
                    _ => greatest = greatest.max(level),
                }
            }
        }
    }
    (greatest, front.is_empty())
}

#[test]
fn every_candidate_lies_above_the_equations_and_acceleration_on_them() {
    let (random, mut exact, mut numbers) = (&mut Rng::with_seed(2), 0, 0);
    for _ in 0..80 {
        let equations = equations(random);
        let solution = solve(&equations, Settings { record: true, ..Settings::default() }, 400_000);
        for point in points(3) {
            let (reached, has_ended) = unfolded(&equations, point);
            assert!(
                value(&solution.bounds[0], point) >= Some(reached),
                "{equations:?} at {point:?}"
            );
            for candidate in &solution.candidates {
                let Some(bound) = candidate.bounds.as_ref().and_then(|all| value(&all[0], point))
                else {
                    continue;
                };
                assert!(bound >= reached, "{:?} on {equations:?} at {point:?}", candidate.solver);
                numbers += usize::from(bound < i64::MAX);
                if candidate.solver == Solver::Acceleration && has_ended {
                    assert_eq!(bound, reached, "{equations:?} at {point:?}");
                    exact += 1;
                }
            }
        }
    }
    assert!(exact > 1000 && numbers > 4000, "{exact} {numbers}");
}
