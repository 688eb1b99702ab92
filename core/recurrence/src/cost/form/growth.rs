//! How fast a closed form grows with its largest parameter.

use std::fmt;

use highwater_presburger::{
    Budget, Conjunct, Constraint, Int, Linear, LinearProgram, Optimum, Outcome, Term,
};

use super::polynomial::{above, most};
use super::{Atom, Cost};

/// O(baseⁿ · n^degree · log^logs n). Slower growth sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Growth {
    /// The base of the exponential factor: 1 if there is none.
    pub base: u64,
    /// The power of n.
    pub degree: u32,
    /// The power of log n.
    pub logs: u32,
}

impl Growth {
    /// O(1).
    pub const CONSTANT: Growth = Growth { base: 1, degree: 0, logs: 0 };
    /// O(n).
    pub const LINEAR: Growth = Growth { base: 1, degree: 1, logs: 0 };

    /// Above every other.
    pub(crate) const ANY: Growth = Growth { base: u64::MAX, degree: 0, logs: 0 };

    /// The growth of a product.
    pub(crate) fn times(self, other: Growth) -> Growth {
        Growth {
            base: self.base.saturating_mul(other.base),
            degree: self.degree + other.degree,
            logs: self.logs + other.logs,
        }
    }

    /// The growth of an atom in its own argument.
    pub(crate) fn of(atom: &Atom) -> Growth {
        match atom {
            Atom::Var(_) | Atom::Nat(_) => Growth::LINEAR,
            Atom::Log(_) => Growth { logs: 1, ..Growth::CONSTANT },
            Atom::Tree(base, _) => Growth { base: u64::from(*base), ..Growth::CONSTANT },
        }
    }
}

impl Cost {
    /// The growth within a guard. An atom that the guard limits counts as a constant.
    pub fn growth(&self, guard: &Conjunct, budget: &Budget) -> Outcome<Growth> {
        let (cost, mut fastest) = (self.within(guard, budget)?, Growth::CONSTANT);
        for (atoms, _) in cost.terms().filter(|(_, k)| k.numer().is_positive()) {
            let mut product = Growth::CONSTANT;
            for atom in atoms {
                let argument = &atom.argument();
                if most(guard, argument, budget)?.is_none() {
                    let mut growth = Growth::of(atom);
                    if growth.base > 1 {
                        growth.base = growth.base.saturating_pow(slope(argument, guard, budget)?);
                    }
                    product = product.times(growth);
                }
            }
            fastest = fastest.max(product);
        }
        Ok(fastest)
    }
}

/// How much a term can gain, far out in the guard, for each unit of its largest variable.
fn slope(term: &Term, guard: &Conjunct, budget: &Budget) -> Outcome<u32> {
    let (mut defined, mut fresh) = (guard.clone(), above(guard, &term.vars()));
    let linear = term.define(&mut fresh, &mut defined);
    let mut directions = LinearProgram::new();
    for half in defined.constraints().iter().flat_map(Constraint::halves) {
        if let Constraint::NonNegative(e) = half {
            directions.require(Constraint::NonNegative(&e - e.constant()));
        }
    }
    for var in term.vars() {
        directions.require(Constraint::NonNegative(Linear::from(var) + 1));
        directions.require(Constraint::NonNegative(-Linear::from(var) + 1));
    }
    Ok(match directions.minimize(&-(&linear - linear.constant()), budget)? {
        Optimum::At { value, .. } => {
            let slope = (-value).ceil().max(Int::ONE).to_i64();
            slope.and_then(|slope| u32::try_from(slope).ok()).unwrap_or(u32::MAX)
        }
        _ => 1,
    })
}

impl fmt::Display for Growth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |name: &str, exponent: u32, after: &str| match exponent {
            0 => None,
            1 => Some(format!("{name}{after}")),
            _ => Some(format!("{name}^{exponent}{after}")),
        };
        if self.base == u64::MAX {
            return f.write_str("2^O(n)");
        }
        let exponential = (self.base > 1).then(|| format!("{}^n", self.base));
        let factors = [power("n", self.degree, ""), power("log", self.logs, " n"), exponential];
        let factors: Vec<String> = factors.into_iter().flatten().collect();
        write!(f, "O({})", if factors.is_empty() { "1".into() } else { factors.join(" ") })
    }
}
