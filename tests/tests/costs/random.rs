//! Seeded random systems and inequalities. `HIGHWATER_SCALE=50` runs fifty times as many.

use highwater_presburger::{Constraint, Linear, Ratio, Term};
use highwater_recurrence::cost::{Atom, Cost, is_nonnegative};
use highwater_tests::scaled;

use super::*;

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Relations over X, Y and an output R. Most calls go down, so that most systems have a bound.
fn system(rng: &mut Rng) -> String {
    let (count, mut text) =
        (rng.usize(1..=3), "eq(main(X, Y), 0, [f0(X, Y, R)], []).\n".to_owned());
    for own in 0..count {
        for _ in 0..rng.usize(1..=2) {
            let (guard, arguments) = [
                ("X > 0", "X - 1, Y"),
                ("X > 0", "X - 2, Y + 1"),
                ("X > 0", "X - 1, X"),
                ("X > 0, Y > 0", "X, Y - 1"),
                ("X < Y", "X + 1, Y"),
                ("X < Y, X > 0", "2*X, Y"),
                ("X < Y", "X + 3, Y - 1"),
                ("X > 1, 2*Z =< X, X =< 2*Z + 1", "Z, Y"),
                ("X > 0, Z < X, Z >= 0", "Z, Y"),
                ("X > 0", "X - 1, Y + X"),
                ("X > Y", "Y, X"),
                ("X < 0", "X + 1, Y"),
            ][rng.usize(..12)];
            let mut calls = Vec::new();
            let mut arguments = arguments.to_owned();
            if own + 1 < count && rng.bool() {
                let passed = pick(rng, &["X, Y", "Y, X", "0, X", "Y, 0", "X - 1, 2"]);
                calls.push(format!("f{}({passed}, S)", rng.usize(own + 1..count)));
                if rng.bool() && arguments.ends_with(", Y") {
                    arguments = arguments.replace(", Y", ", S");
                }
            }
            if rng.u32(..6) == 0 {
                calls.push(format!("f{own}({arguments}, T)"));
            }
            let callee = if rng.u32(..4) == 0 { rng.usize(..count) } else { own };
            calls.push(format!("f{callee}({arguments}, R)"));
            let cost = pick(
                rng,
                &["0", "1", "1", "3", "1/2", "-1", "nat(X)", "nat(Y - X)", "Y", "nat(X) * nat(Y)"],
            );
            text += &format!("eq(f{own}(X, Y, R), {cost}, [{}], [{guard}]).\n", calls.join(", "));
        }
        for _ in 0..rng.usize(1..=2) {
            let guard = pick(rng, &["", "X =< 0, ", "X =< 1, ", "X >= Y, ", "X = 0, ", "Y =< 0, "]);
            let (cost, result) =
                (pick(rng, &["0", "2", "-2", "nat(Y)"]), pick(rng, &["X", "Y", "0", "X + 1"]));
            let inner = own + 1 < count && rng.u32(..3) == 0;
            let calls = if inner { format!("f{}(Y, X, S)", own + 1) } else { String::new() };
            text += &format!("eq(f{own}(X, Y, R), {cost}, [{calls}], [{guard}R = {result}]).\n");
        }
    }
    text
}

#[test]
fn no_evaluation_leaves_its_bounds() {
    let (count, mut bounded) = (scaled(120), 0);
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        let equations = system(rng);
        let file = read(&equations).unwrap();
        let solution =
            solve(&file.system, Options { lower: true, heights: false }, &Budget::new(1_000_000));
        let bounds = &solution.bounds[0];
        if let Err(message) = confirm(&file.system, (0, bounds), (8, 40, 300), rng) {
            panic!("seed {seed}: {message}\n{equations}\n{bounds:?}");
        }
        bounded += u64::from(solution.failures[0].is_none());

        let readable = bounds.upper.in_cases(&Budget::unlimited()).unwrap();
        for point in [(); 8].map(|()| [rng.i64(-6..9), rng.i64(-6..9)]) {
            assert_eq!(at(&readable, &point), at(&bounds.upper, &point), "{equations}");
        }
    }
    assert!(bounded * 5 >= count * 2, "only {bounded} of {count} have a bound");
}

fn term(rng: &mut Rng) -> Term {
    let linear = Linear::term(rng.i64(0..=2), Var(0))
        + Linear::term(rng.i64(-1..=1), Var(1))
        + rng.i64(-2..=2);
    Term::from(linear).floor_div(&[1, 1, 1, 2, 3][rng.usize(..5)].into())
}

#[test]
fn what_the_checker_proves_holds_at_every_point() {
    let (count, mut proved) = (scaled(3_000), 0);
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        let (kind, base, levels) =
            (rng.usize(..4), [(2, 1), (3, 1), (3, 2)][rng.usize(..3)], rng.u32(2..4));
        let product = |rng: &mut Rng| {
            let base = Ratio::new(base.0.into(), base.1.into());
            let atom = match kind {
                0 => Atom::nat(term(rng)),
                1 => Atom::Tree(levels, term(rng).into()),
                2 => Atom::log(base, term(rng), 1.into()),
                _ => Atom::log(base, term(rng), term(rng)),
            };
            let factor =
                if rng.u32(..3) == 0 { Cost::nat(term(rng)) } else { rng.i64(1..=3).into() };
            factor.times(&atom.into())
        };
        let claim = product(rng).minus(&product(rng)).plus(&rng.i64(-1..=1).into());
        let premise: Conjunct =
            (0..rng.usize(1..=3)).map(|_| Constraint::ge(term(rng).linear(), 0)).collect();
        if is_nonnegative(&claim, &premise, &Budget::new(200_000)) == Ok(true) {
            proved += 1;
            for pair in (-9..=20).flat_map(|x| (-9..=20).map(move |y| [x, y])) {
                let point = |var: Var| Int::from(pair[var.0 as usize]);
                let holds = !premise.holds(&point) || claim.at(&point).unwrap() >= Ratio::ZERO;
                assert!(holds, "seed {seed}: {claim:?} under {premise:?} at {pair:?}");
            }
        }
    }
    assert!(proved * 10 >= count, "only {proved} of {count} were proved");
}
