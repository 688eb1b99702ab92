//! The factors of a closed form.

use std::rc::Rc;

use highwater_presburger::{Int, Linear, Ratio, Term, Var};

/// A power with more binary digits than about this is not written out.
const MOST_BITS: i64 = 1 << 18;

/// A function of the variables with integer values. All but [`Atom::Var`] are 0 until their
/// [trigger](Atom::trigger) is positive, and are never negative.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// A variable.
    Var(Var),
    /// nat(t) = max(t, 0).
    Nat(Rc<Term>),
    /// A logarithm, rounded up.
    Log(Rc<Log>),
    /// 1 + b + … + bᵗ⁻¹ for b ≥ 2: the nodes of a full tree with branching b and t levels.
    Tree(u32, Rc<Term>),
}

/// ⌈log(of / from)⌉: the least k ≥ 0 with max(from, 1)·baseᵏ ≥ of.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Log {
    /// Above 1.
    pub base: Ratio,
    /// What is to be reached.
    pub of: Term,
    /// Where the multiplying starts.
    pub from: Term,
}

impl Atom {
    /// nat(term).
    pub fn nat(term: impl Into<Term>) -> Atom {
        Atom::Nat(Rc::new(term.into()))
    }

    /// ⌈log(of / from)⌉.
    pub fn log(base: Ratio, of: Term, from: Term) -> Atom {
        Atom::Log(Rc::new(Log { base, of, from }))
    }

    /// The atom is 0 wherever this is at most 0.
    pub(crate) fn trigger(&self) -> Term {
        match self {
            Atom::Var(var) => (*var).into(),
            Atom::Nat(term) | Atom::Tree(_, term) => Term::clone(term),
            Atom::Log(log) => &log.of - &log.from,
        }
    }

    pub(crate) fn vars(&self) -> Vec<Var> {
        match self {
            Atom::Log(log) => [log.of.vars(), log.from.vars()].concat(),
            _ => self.trigger().vars(),
        }
    }

    /// The same function of other terms. A variable stays as it is.
    pub(crate) fn map(&self, change: &dyn Fn(&Term) -> Term) -> Atom {
        match self {
            Atom::Var(_) => self.clone(),
            Atom::Nat(term) => Atom::nat(change(term)),
            Atom::Log(log) => Atom::log(log.base.clone(), change(&log.of), change(&log.from)),
            Atom::Tree(base, term) => Atom::Tree(*base, Rc::new(change(term))),
        }
    }

    /// The value at a point, unless it has too many digits to write.
    pub(crate) fn at(&self, point: &dyn Fn(Var) -> Int) -> Option<Int> {
        match self {
            Atom::Var(var) => Some(point(*var)),
            Atom::Nat(term) => Some(term.eval(&point).max(Int::ZERO)),
            Atom::Tree(base, term) => nodes(*base, &term.eval(&point)),
            Atom::Log(log) => {
                let (mut of, mut from) = (log.of.eval(&point), log.from.eval(&point).max(Int::ONE));
                let mut steps = 0_u64;
                while from < of {
                    (from, of, steps) = (from * log.base.numer(), of * log.base.denom(), steps + 1);
                }
                Some(steps.into())
            }
        }
    }
}

/// 1 + base + … with so many summands.
pub(crate) fn nodes(base: u32, levels: &Int) -> Option<Int> {
    let mut left = levels
        .max(&Int::ZERO)
        .to_i64()
        .filter(|left| *left <= MOST_BITS / i64::from(base.ilog2()))?;
    let (mut power, mut square) = (Int::ONE, Int::from(base));
    while left > 0 {
        if left % 2 == 1 {
            power *= &square;
        }
        left /= 2;
        if left > 0 {
            square = &square * &square;
        }
    }
    Some((power - Int::ONE).div_floor(&Int::from(base - 1)))
}

/// The term's value, if it has no variable.
pub(crate) fn constant(term: &Term) -> Option<&Int> {
    term.as_linear().and_then(Linear::as_constant)
}

/// The numerator and the divisor, if the term is one floor of a linear expression.
pub(crate) fn as_fraction(term: &Term) -> Option<(Linear, Int)> {
    let [(k, inner, divisor)] = Vec::from_iter(term.floors())[..] else { return None };
    let inner = inner.as_linear().filter(|_| k.is_unit())?;
    let inner = if k.is_one() { inner.clone() } else { -inner + (divisor - &Int::ONE) };
    Some((inner + term.linear().times(divisor), divisor.clone()))
}
