//! Random inputs, and the points to check them at.

use std::collections::BTreeMap;

use fastrand::Rng;
use highwater_presburger::{Budget, Conjunct, Constraint, Int, Linear, Outcome, Set, Var};

/// Bounded inputs keep each variable within this distance of 0.
pub(crate) const REACH: i64 = 4;

/// Runs `count` seeded cases. Each names the kind that it turned out to be, and each of the
/// `kinds` must make up a fiftieth of them, so that no test passes by meeting only trivial inputs.
pub(crate) fn cases(
    count: u64,
    kinds: &[&str],
    case: impl Fn(&mut Random, &Budget) -> Outcome<&'static str>,
) {
    let scale = std::env::var("HIGHWATER_SCALE").map_or(1, |s| s.parse().expect("a number"));
    let mut seen = BTreeMap::<&str, u64>::new();
    for seed in 0..count * scale {
        let kind = case(&mut Random(Rng::with_seed(seed)), &Budget::new(200_000_000));
        *seen.entry(kind.unwrap_or_else(|_| panic!("seed {seed} ran out"))).or_default() += 1;
    }
    assert_eq!(seen.values().sum::<u64>(), count * scale);
    for kind in kinds {
        assert!(seen.get(kind).is_some_and(|n| n * 50 >= count * scale), "few {kind}: {seen:?}");
    }
}

/// All points with so many coordinates, each at most `reach` from 0.
pub(crate) fn grid(vars: u32, reach: i64) -> impl Iterator<Item = Vec<i64>> {
    let side = 2 * reach + 1;
    (0..side.pow(vars)).map(move |n| (0..vars).map(|i| n / side.pow(i) % side - reach).collect())
}

pub(crate) fn at(point: &[i64]) -> impl Fn(Var) -> Int {
    |var| point[var.0 as usize].into()
}

/// The points of a bounded conjunct.
pub(crate) fn points(conjunct: &Conjunct, vars: u32) -> Vec<Vec<i64>> {
    grid(vars, REACH).filter(|point| conjunct.holds(&at(point))).collect()
}

/// The conjunct with its first variables given values.
pub(crate) fn fixed(conjunct: &Conjunct, values: &[i64]) -> Conjunct {
    conjunct.substitute(&|var| values.get(var.0 as usize).map_or(var.into(), |v| (*v).into()))
}

pub(crate) fn within_reach(vars: impl Iterator<Item = u32>) -> Conjunct {
    vars.flat_map(|v| [Constraint::ge(Var(v), -REACH), Constraint::le(Var(v), REACH)]).collect()
}

pub(crate) struct Random(pub(crate) Rng);

impl Random {
    pub(crate) fn vars(&mut self) -> u32 {
        self.0.u32(1..=3)
    }

    pub(crate) fn linear(&mut self, vars: u32) -> Linear {
        let steepest = [1, 1, 2, 3, 7][self.0.usize(..5)];
        (0..vars).fold(Linear::from(self.0.i64(-5..=8)), |sum, var| {
            sum + Linear::term(self.0.i64(-steepest..=steepest), Var(var))
        })
    }

    pub(crate) fn constraint(&mut self, vars: u32) -> Constraint {
        let e = self.linear(vars);
        match self.0.u32(..10) {
            0 => Constraint::Zero(e),
            1 => Constraint::divides(self.0.i64(2..=6), e),
            _ => Constraint::NonNegative(e),
        }
    }

    pub(crate) fn constraints(&mut self, vars: u32) -> Vec<Constraint> {
        (0..self.0.u32(1..=vars + 2)).map(|_| self.constraint(vars)).collect()
    }

    pub(crate) fn conjunct(&mut self, vars: u32) -> Conjunct {
        self.constraints(vars).into_iter().collect()
    }

    pub(crate) fn bounded(&mut self, vars: u32) -> Conjunct {
        self.conjunct(vars).and(&within_reach(0..vars))
    }

    pub(crate) fn set(&mut self, vars: u32) -> Set {
        (0..self.0.u32(1..=3)).map(|_| self.conjunct(vars)).collect()
    }

    /// New values for the variables that map the integer points onto themselves, one to one. They
    /// hide a small problem behind coefficients of about so many bits.
    pub(crate) fn shear(&mut self, vars: u32, bits: u32) -> Vec<Linear> {
        let mut rows: Vec<Linear> = (0..vars).map(|var| Var(var).into()).collect();
        for _ in 0..2 * vars {
            let (to, from) = (self.0.usize(..rows.len()), self.0.usize(..rows.len()));
            let factor = Int::from(self.0.i64(..) >> (63 - bits / 2));
            rows[to] =
                &rows[to] + if to == from { factor.into() } else { rows[from].times(&factor) };
        }
        rows
    }
}
