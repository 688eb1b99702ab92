//! Operations on unions.

use highwater_presburger::{Budget, Conjunct, Set};

use crate::random::{REACH, at, cases, grid, within_reach};
use crate::text::{name, set};

fn covering(set: &Set, point: &[i64]) -> usize {
    set.conjuncts().iter().filter(|conjunct| conjunct.holds(&at(point))).count()
}

#[test]
fn the_boolean_operations_agree_with_enumeration() {
    cases(1000, &["overlapping", "apart"], |random, budget| {
        let vars = random.vars();
        let (a, b, context) = (random.set(vars), random.set(vars), random.conjunct(vars));
        let (both, difference) = (a.intersect(&b, budget)?, a.subtract(&b, budget)?);
        let (outside, parts) = (a.complement(budget)?, a.disjoint(budget)?);
        let gist = a.gist(&context, budget)?;
        for point in grid(vars, REACH) {
            let holds = |set: &Set| set.holds(&at(&point));
            let (in_a, in_b) = (holds(&a), holds(&b));
            assert_eq!(holds(&both), in_a && in_b, "{a:?} and {b:?}");
            assert_eq!(holds(&difference), in_a && !in_b, "{a:?} less {b:?}");
            assert_eq!(covering(&outside, &point), usize::from(!in_a), "{a:?}");
            assert_eq!(covering(&parts, &point), usize::from(in_a), "{a:?}");
            assert!(holds(&gist) == in_a || !context.holds(&at(&point)), "{a:?}");
        }
        for conjunct in [&both, &difference, &outside].into_iter().flat_map(Set::conjuncts) {
            assert!(!conjunct.is_empty(budget)?);
        }
        Ok(if both.conjuncts().is_empty() { "apart" } else { "overlapping" })
    });
}

#[test]
fn inclusion_agrees_with_enumeration() {
    cases(3000, &["inside one", "inside the union", "outside"], |random, budget| {
        let vars = random.vars();
        let a = random.conjunct(vars).and(&within_reach(0..vars));
        let mut parts = random.set(vars).into_conjuncts();
        parts.extend((0..3).map(|_| Conjunct::from(random.constraint(vars))));
        let b: Set = parts.into_iter().collect();
        let covers = |b: &Set| grid(vars, REACH).all(|p| !a.holds(&at(&p)) || b.holds(&at(&p)));
        assert_eq!(Set::from(a.clone()).is_subset(&b, budget)?, covers(&b), "{a:?} in {b:?}");
        Ok(match () {
            () if !covers(&b) => "outside",
            () if b.conjuncts().iter().any(|c| covers(&c.clone().into())) => "inside one",
            () => "inside the union",
        })
    });
}

#[test]
fn a_simplified_set_has_the_same_points() {
    cases(1500, &["fewer", "as many"], |random, budget| {
        let vars = random.vars();
        let mut set = random.set(vars);
        if random.0.bool() {
            set = set.disjoint(budget)?;
        }
        let simple = set.simplify(budget)?;
        for point in grid(vars, REACH + 2) {
            assert_eq!(simple.holds(&at(&point)), set.holds(&at(&point)), "{set:?}");
        }
        assert!(simple.is_equal(&set, budget)?, "{set:?}");
        Ok(if simple.conjuncts().len() < set.conjuncts().len() { "fewer" } else { "as many" })
    });
}

#[test]
fn neighbours_are_joined() {
    for (text, expected) in [
        ("n = 0 ∨ n ≥ 1", "n ≥ 0"),
        ("n = 0 ∨ n ≥ 2", "n = 0 ∨ n ≥ 2"),
        ("n ≤ 3 ∨ n ≥ 2", "true"),
        ("n is even ∨ n is odd", "true"),
        ("n ≡ 0 (mod 3) ∨ n ≡ 1 (mod 3) ∨ n ≡ 2 (mod 3)", "true"),
        ("n = 0 ∨ (n ≥ 2 ∧ n is even)", "n ≥ 0 ∧ n is even"),
        ("(n = 0 ∧ r = 1) ∨ (n ≥ 1 ∧ r = 2n + 1)", "n ≥ 0 ∧ r = 2n + 1"),
        ("(n = 1 ∧ r = 3) ∨ (n = 2 ∧ r = 4)", "0 < n ≤ 2 ∧ r = n + 2"),
        // A gap in r keeps these apart, as in the third iterate of Chin et al. §2.4.
        ("(n = 1 ∧ r = 3) ∨ (n = 2 ∧ r = 5)", "(n = 1 ∧ r = 3) ∨ (n = 2 ∧ r = 5)"),
        ("(n = 0 ∧ i = 0) ∨ (n ≥ 1 ∧ 0 ≤ i ≤ n)", "0 ≤ i ≤ n"),
        ("(n ≥ 0 ∧ i = 0) ∨ (n ≥ 1 ∧ i = 1)", "0 ≤ i ≤ 1 ∧ i ≤ n"),
        ("(n ≤ 0 ∧ r = 0) ∨ (n ≥ 1 ∧ r = n)", "(n ≤ 0 ∧ r = 0) ∨ (n ≥ 1 ∧ r = n)"),
        ("(0 ≤ n < m ∧ m ≤ 5) ∨ (0 ≤ m ≤ n ∧ n ≤ 5)", "0 ≤ n ≤ 5 ∧ 0 ≤ m ≤ 5"),
    ] {
        let simple = set(text).simplify(&Budget::unlimited()).unwrap();
        assert_eq!(simple.show(&name), expected, "{text}");
    }
}
