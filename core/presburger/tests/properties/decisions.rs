//! Questions about one conjunct, and its projection and simplification.

use highwater_presburger::{Conjunct, Constraint, Extremum, Linear, Var};

use crate::random::{REACH, at, cases, fixed, grid, points, within_reach};

#[test]
fn normal_forms_and_negations_keep_their_meaning() {
    cases(2000, &["some", "none"], |random, _| {
        let vars = random.0.u32(1..=2);
        let mut constraints = random.constraints(vars);
        // A parallel constraint, for the two to be merged.
        let e = constraints[0].linear().times(&random.0.i64(-2..=2).into()) + random.0.i64(-3..=3);
        constraints.push(match random.0.u32(..3) {
            0 => Constraint::Zero(e),
            1 => Constraint::divides(random.0.i64(-12..=12), e),
            _ => Constraint::NonNegative(e),
        });
        let conjunct: Conjunct = constraints.iter().cloned().collect();
        let last = &constraints[constraints.len() - 1];
        let opposites = last.negate();
        for point in grid(vars, REACH) {
            let holds = |c: &&Constraint| c.holds(&at(&point));
            assert_eq!(conjunct.holds(&at(&point)), constraints.iter().all(|c| holds(&c)));
            assert_eq!(opposites.iter().filter(holds).count(), usize::from(!holds(&last)));
        }
        Ok(if conjunct.is_contradiction() { "none" } else { "some" })
    });
}

#[test]
fn emptiness_samples_and_maxima_agree_with_enumeration_at_any_scale() {
    cases(3000, &["empty", "inhabited"], |random, budget| {
        let vars = random.vars();
        let (plain, goal) = (random.bounded(vars).and(&random.conjunct(vars)), random.linear(vars));
        let best = points(&plain, vars).iter().map(|point| goal.eval(&at(point))).max();
        for bits in [0, 6, [31, 63, 100][random.0.usize(..3)]] {
            let shear = random.shear(vars, bits);
            let value = |var: Var| shear[var.0 as usize].clone();
            let conjunct = plain.substitute(&value);
            assert_eq!(conjunct.is_empty(budget)?, best.is_none(), "{conjunct:?}");
            let sample = conjunct.sample(budget)?;
            assert_eq!(sample.is_some(), best.is_some(), "{conjunct:?}");
            assert!(sample.is_none_or(|p| conjunct.holds(&|var| p[&var].clone())), "{conjunct:?}");
            let expected = best.clone().map_or(Extremum::Empty, Extremum::At);
            assert_eq!(conjunct.maximum(&goal.substitute(&value), budget)?, expected);
        }
        Ok(if best.is_none() { "empty" } else { "inhabited" })
    });
}

#[test]
fn answers_about_unbounded_conjuncts_have_witnesses() {
    cases(3000, &["empty", "bounded", "unbounded"], |random, budget| {
        let vars = random.0.u32(2..=4);
        let (conjunct, goal) = (random.conjunct(vars), random.linear(vars));
        let best = points(&conjunct, vars).iter().map(|point| goal.eval(&at(point))).max();
        let (kind, reached) = match conjunct.maximum(&goal, budget)? {
            Extremum::Empty => {
                assert_eq!(best, None, "{conjunct:?}");
                return Ok("empty");
            }
            Extremum::At(value) => {
                assert!(best.is_none_or(|best| best <= value), "{goal:?} in {conjunct:?}");
                ("bounded", value)
            }
            Extremum::Unbounded => ("unbounded", i64::MAX.into()),
        };
        let top = conjunct.with(Constraint::ge(goal, reached));
        let point = top.sample(budget)?.unwrap_or_else(|| panic!("{top:?}"));
        assert!(top.holds(&|var| point[&var].clone()), "{top:?}");
        Ok(kind)
    });
}

#[test]
fn implication_and_inclusion_agree_with_enumeration() {
    cases(3000, &["inside", "outside"], |random, budget| {
        let vars = random.vars();
        let (a, b) = (random.bounded(vars), random.constraints(vars));
        let points = points(&a, vars);
        let always = |c: &Constraint| points.iter().all(|point| c.holds(&at(point)));
        for constraint in &b {
            assert_eq!(a.implies(constraint, budget)?, always(constraint), "{a:?} {constraint:?}");
        }
        let inside = b.iter().all(always);
        assert_eq!(a.is_subset(&b.into_iter().collect(), budget)?, inside);
        Ok(if inside && !points.is_empty() { "inside" } else { "outside" })
    });
}

#[test]
fn projection_is_exact_and_the_shadow_contains_it() {
    cases(2000, &["one", "several"], |random, budget| {
        let (kept, hidden) = (random.0.u32(1..=2), random.0.u32(1..=2));
        let mut conjunct = random.conjunct(kept + hidden);
        let is_bounded = random.0.bool();
        if is_bounded {
            conjunct = conjunct.and(&within_reach(kept..kept + hidden));
        }
        let keep = |var: Var| var.0 < kept;
        let (exact, shadow) = (conjunct.project(&keep, budget)?, conjunct.shadow(&keep, budget)?);
        assert!(exact.vars().into_iter().chain(shadow.vars()).all(keep));
        for point in grid(kept, REACH) {
            let extends = |rest: Vec<i64>| conjunct.holds(&at(&[&point[..], &rest].concat()));
            let mut exists = grid(hidden, REACH).any(extends);
            if !exists && !is_bounded {
                let rest = fixed(&conjunct, &point);
                exists = rest.sample(budget)?.is_some_and(|p| rest.holds(&|v| p[&v].clone()));
            }
            assert_eq!(exact.holds(&at(&point)), exists, "{conjunct:?} at {point:?}");
            assert!(shadow.holds(&at(&point)) || !exists, "{conjunct:?} at {point:?}");
        }
        Ok(if exact.conjuncts().len() > 1 { "several" } else { "one" })
    });
}

fn without(conjunct: &Conjunct, dropped: &Constraint) -> Conjunct {
    conjunct.constraints().iter().filter(|c| *c != dropped).cloned().collect()
}

#[test]
fn a_simplified_conjunct_has_the_same_points_and_nothing_to_spare() {
    cases(3000, &["empty", "shorter", "same"], |random, budget| {
        let vars = random.vars();
        let conjunct = if random.0.bool() { random.bounded(vars) } else { random.conjunct(vars) };
        let Some(simple) = conjunct.simplify(budget)? else {
            assert!(points(&conjunct, vars).is_empty(), "{conjunct:?}");
            return Ok("empty");
        };
        assert!(!simple.is_empty(budget)?);
        for point in grid(vars, REACH + 1) {
            assert_eq!(simple.holds(&at(&point)), conjunct.holds(&at(&point)), "{conjunct:?}");
        }
        for constraint in simple.constraints() {
            assert!(!without(&simple, constraint).implies(constraint, budget)?, "{conjunct:?}");
            if let Constraint::NonNegative(e) = constraint {
                assert!(!simple.implies(&Constraint::eq(e, Linear::default()), budget)?);
            }
        }
        let is_shorter = simple.constraints().len() < conjunct.constraints().len();
        Ok(if is_shorter { "shorter" } else { "same" })
    });
}

#[test]
fn a_gist_says_the_same_within_its_context_and_nothing_to_spare() {
    cases(2000, &["empty", "shorter", "same"], |random, budget| {
        let vars = random.vars();
        let (conjunct, context) = (random.conjunct(vars), random.conjunct(vars));
        let gist = conjunct.gist(&context, budget)?;
        for point in points(&context, vars) {
            assert_eq!(gist.holds(&at(&point)), conjunct.holds(&at(&point)), "{conjunct:?}");
        }
        if gist.is_contradiction() {
            return Ok("empty");
        }
        for constraint in gist.constraints() {
            assert!(!without(&gist, constraint).and(&context).implies(constraint, budget)?);
        }
        let is_shorter = gist.constraints().len() < conjunct.constraints().len();
        Ok(if is_shorter { "shorter" } else { "same" })
    });
}
