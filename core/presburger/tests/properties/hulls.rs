//! Hull, affinity and widening.

use highwater_presburger::{Budget, Conjunct, Constraint, LinearProgram, Optimum, Outcome, Var};
use highwater_presburger::{Int, Linear, Set};

use crate::random::{REACH, at, cases, grid, points};
use crate::text::{conjunct, name, set};

/// Whether e ≥ 0 holds at all the rational points of a conjunct.
fn bounds(e: &Linear, conjunct: &Conjunct, budget: &Budget) -> Outcome<bool> {
    let mut program = LinearProgram::new();
    conjunct.constraints().iter().for_each(|constraint| program.require(constraint.clone()));
    Ok(match program.minimize(e, budget)? {
        Optimum::At { value, .. } => !value.floor().is_negative(),
        optimum => optimum == Optimum::Infeasible,
    })
}

#[test]
fn a_hull_contains_both_and_obeys_every_bound_that_both_obey() {
    cases(1500, &["bounded", "open"], |random, budget| {
        let vars = random.vars();
        let [a, b] = [(); 2].map(|()| match random.0.bool() {
            true => random.bounded(vars),
            false => random.conjunct(vars),
        });
        let hull = a.hull(&b, budget)?;
        for point in [points(&a, vars), points(&b, vars)].concat() {
            assert!(hull.holds(&at(&point)), "{a:?} with {b:?}");
        }
        assert!(a.is_subset(&hull, budget)? && b.is_subset(&hull, budget)?, "{a:?} with {b:?}");
        assert!(a.affinity(&b, &hull, budget)? <= 100);
        let mut kind = "open";
        for _ in 0..10 {
            let e = random.linear(vars) + random.0.i64(0..2 * REACH);
            if bounds(&e, &a, budget)? && bounds(&e, &b, budget)? {
                assert!(hull.implies(&Constraint::ge(&e, 0), budget)?, "{a:?} with {b:?}: {e:?}");
                kind = "bounded";
            }
        }
        Ok(kind)
    });
}

#[test]
fn the_hull_of_two_points_is_just_those() {
    cases(500, &["apart"], |random, budget| {
        let vars = random.vars();
        let ends = [(); 2].map(|()| (0..vars).map(|_| random.0.i64(-REACH..=REACH)).collect());
        let [a, b] = ends.each_ref().map(|end: &Vec<i64>| {
            (0..).zip(end).map(|(var, value)| Constraint::eq(Var(var), *value)).collect()
        });
        let hull = Conjunct::hull(&a, &b, budget)?;
        let inside = points(&hull, vars);
        assert!(inside.iter().all(|p| ends.contains(p)) && ends.iter().all(|p| inside.contains(p)));
        Ok(if a == b { "same" } else { "apart" })
    });
}

#[test]
fn boxes_in_many_dimensions_have_a_hull() {
    let cube = |low: i64| -> Conjunct {
        let sides = |v| [Constraint::ge(Var(v), low), Constraint::le(Var(v), low + 1)];
        (0..12).flat_map(sides).collect()
    };
    let hull = cube(0).hull(&cube(5), &Budget::new(200_000_000)).unwrap();
    assert!(hull.holds(&|_| 3.into()));
    assert!(!hull.holds(&|var| Int::from(if var == Var(7) { 5 } else { 3 })));
}

#[test]
fn hulls_and_affinities_of_examples() {
    let budget = Budget::unlimited();
    for (a, b, expected, affinity) in [
        ("n ≥ 1 ∧ d = 10", "n ≥ 4 ∧ d = 14", "10 ≤ d ≤ 14 ∧ 3d ≤ 4n + 26 ∧ d ≡ 2 (mod 4)", 50),
        ("n = 1 ∧ r = 3", "n = 2 ∧ r = 5", "0 < n ≤ 2 ∧ r = 2n + 1", 50),
        ("n ≥ 0", "n ≥ 0", "n ≥ 0", 100),
        ("n ≥ 1", "n ≤ −1", "true", 0),
    ] {
        let (a, b) = (conjunct(a), conjunct(b));
        let hull = a.hull(&b, &budget).unwrap();
        assert_eq!(hull.show(&name), expected);
        assert_eq!(a.affinity(&b, &hull, &budget), Ok(affinity));
    }
}

#[test]
fn the_hull_of_many_points_has_no_point_beyond_their_polygon() {
    cases(500, &["polygon"], |random, budget| {
        let corners: Vec<[i64; 2]> =
            (0..5).map(|_| [(); 2].map(|()| random.0.i64(-REACH..=REACH))).collect();
        let point = |[x, y]: &[i64; 2]| {
            Conjunct::from_iter([Constraint::eq(Var(0), *x), Constraint::eq(Var(1), *y)])
        };
        let hull = corners.iter().map(point).collect::<Set>().hull(budget)?.expect("it has points");
        assert!(corners.iter().all(|corner| hull.holds(&at(corner))));
        let inside = points(&hull, 2);
        for direction in grid(2, 2 * REACH) {
            let height = |point: &[i64]| direction[0] * point[0] + direction[1] * point[1];
            let top = corners.iter().map(|corner| height(corner)).max();
            assert_eq!(inside.iter().map(|point| height(point)).max(), top, "{corners:?}");
        }
        Ok(if inside.len() > 5 { "polygon" } else { "sparse" })
    });
}

#[test]
fn a_hull_keeps_bounds_that_only_rounding_implies() {
    let budget = Budget::unlimited();
    let parts = set("(0 ≤ n ≤ 1 ∧ 0 ≤ m ≤ 2) ∨ (n = 6 ∧ m = 1) ∨ (3 ≤ n ≤ 4 ∧ m = 5)");
    let at_once = parts.hull(&budget).unwrap().unwrap();
    assert!(at_once.is_subset(&conjunct("0 ≤ m ≤ 5 ∧ m ≤ n + 2"), &budget).unwrap());
    let wedge = conjunct("0 ≤ n ≤ 5m + 1 ∧ m ≤ 1");
    let hull = wedge.hull(&conjunct("n = −20 ∧ m = 0"), &budget).unwrap();
    assert!(hull.is_subset(&conjunct("m ≥ 0 ∧ 20m ≤ n + 20"), &budget).unwrap());
}

#[test]
fn widening_covers_keeps_thresholds_and_ends() {
    cases(500, &["grew"], |random, budget| {
        let vars = random.vars();
        let thresholds = random.constraints(vars);
        let step: Vec<Linear> =
            (0..vars).map(|var| Linear::from(Var(var)) + random.0.i64(-2..=2)).collect();
        let (mut old, guard) = (random.bounded(vars), random.constraint(vars));
        for round in 0..30 {
            let moved = old.substitute(&|var| step[var.0 as usize].clone()).with(guard.clone());
            if moved.is_subset(&old, budget)? {
                return Ok(if round > 0 { "grew" } else { "stable" });
            }
            let new = old.hull(&moved, budget)?;
            let widened = old.widen(&new, &thresholds, budget)?;
            assert!(points(&new, vars).iter().all(|point| widened.holds(&at(point))));
            assert!(new.is_subset(&widened, budget)?, "{old:?} by {new:?}");
            for threshold in &thresholds {
                assert_eq!(widened.implies(threshold, budget)?, new.implies(threshold, budget)?);
            }
            old = widened;
        }
        panic!("still growing: {old:?} by {step:?} under {guard:?}")
    });
}

#[test]
fn widening_drops_the_bounds_that_moved() {
    for (old, new, thresholds, expected) in [
        ("0 ≤ i ≤ 1", "0 ≤ i ≤ 2", "true", "i ≥ 0"),
        ("0 ≤ i ≤ 1", "0 ≤ i ≤ 2", "i ≤ 100 ∧ i ≥ 1", "0 ≤ i ≤ 100"),
        ("n = 1 ∧ r = 3", "0 < n ≤ 2 ∧ r = 2n + 1", "true", "n ≥ 1 ∧ r = 2n + 1"),
        ("n ≥ 1 ∧ d = 8", "8 ≤ d ≤ 11 ∧ d ≤ 3n + 5", "true", "8 ≤ d ≤ 3n + 5"),
        ("n = 0 ∧ i = 0", "0 ≤ i ≤ n ∧ n ≤ 1", "true", "0 ≤ i ≤ n"),
    ] {
        let thresholds = conjunct(thresholds);
        let widened =
            conjunct(old).widen(&conjunct(new), thresholds.constraints(), &Budget::unlimited());
        assert_eq!(widened.unwrap().show(&name), expected);
    }
}
