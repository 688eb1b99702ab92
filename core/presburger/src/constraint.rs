//! The three kinds of atomic fact, and their normal form.

use crate::{Int, Linear, Var};

/// An equality, an inequality or a congruence.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Constraint {
    /// e = 0.
    Zero(Linear),
    /// e ≥ 0.
    NonNegative(Linear),
    /// e is a multiple of the modulus.
    Divides(Int, Linear),
}
use Constraint::{Divides, NonNegative, Zero};

impl Constraint {
    /// a = b.
    pub fn eq(a: impl Into<Linear>, b: impl Into<Linear>) -> Constraint {
        Zero(a.into() - b)
    }

    /// a ≥ b.
    pub fn ge(a: impl Into<Linear>, b: impl Into<Linear>) -> Constraint {
        NonNegative(a.into() - b)
    }

    /// a > b, which for integers is a ≥ b + 1.
    pub fn gt(a: impl Into<Linear>, b: impl Into<Linear>) -> Constraint {
        NonNegative(a.into() - b - 1)
    }

    /// a ≤ b.
    pub fn le(a: impl Into<Linear>, b: impl Into<Linear>) -> Constraint {
        Constraint::ge(b, a)
    }

    /// a < b, which for integers is a + 1 ≤ b.
    pub fn lt(a: impl Into<Linear>, b: impl Into<Linear>) -> Constraint {
        Constraint::gt(b, a)
    }

    /// modulus | e.
    pub fn divides(modulus: impl Into<Int>, e: impl Into<Linear>) -> Constraint {
        Divides(modulus.into(), e.into())
    }

    /// The expression that is constrained.
    #[inline]
    pub fn linear(&self) -> &Linear {
        let (Zero(e) | NonNegative(e) | Divides(_, e)) = self;
        e
    }

    /// Disjoint alternatives that together say the opposite.
    ///
    /// A congruence has p − 1 of them for each prime factor p of its modulus, and no budget
    /// applies here. Where a modulus may be large, use [`Conjunct::implies`](crate::Conjunct::implies)
    /// or [`Set::subtract`](crate::Set::subtract).
    pub fn negate(&self) -> Vec<Constraint> {
        match self.clone().normalized() {
            Err(true) => Vec::new(),
            Err(false) => vec![NonNegative(Linear::default())],
            Ok(Zero(e)) => vec![Constraint::lt(&e, 0), Constraint::gt(e, 0)],
            Ok(NonNegative(e)) => vec![Constraint::lt(e, 0)],
            Ok(Divides(modulus, e)) => other_residues(&modulus, &e).collect(),
        }
    }

    /// Replaces all variables at once.
    pub fn substitute(&self, value: &impl Fn(Var) -> Linear) -> Constraint {
        self.with_linear(self.linear().substitute(value))
    }

    /// Renames all variables at once.
    pub fn rename(&self, name: &impl Fn(Var) -> Var) -> Constraint {
        self.with_linear(self.linear().rename(name))
    }

    /// Whether this is true at a point.
    pub fn holds(&self, value: &impl Fn(Var) -> Int) -> bool {
        let value = self.linear().eval(value);
        match self {
            NonNegative(_) => !value.is_negative(),
            Divides(modulus, _) if !modulus.is_zero() => value.mod_floor(modulus).is_zero(),
            _ => value.is_zero(),
        }
    }

    pub(crate) fn is_equality(&self) -> bool {
        matches!(self, Zero(_))
    }

    pub(crate) fn is_inequality(&self) -> bool {
        matches!(self, NonNegative(_))
    }

    pub(crate) fn is_congruence(&self) -> bool {
        matches!(self, Divides(..))
    }

    /// The same fact with an equality written as two inequalities.
    pub fn halves(&self) -> impl Iterator<Item = Constraint> + use<> {
        let (first, second) = match self {
            Zero(e) => (NonNegative(e.clone()), Some(NonNegative(-e))),
            _ => (self.clone(), None),
        };
        std::iter::once(first).chain(second)
    }

    /// What this says once factor·var is replaced by `value`, for a positive factor.
    pub(crate) fn replaced(mut self, var: Var, factor: &Int, value: &Linear) -> Constraint {
        let (Zero(e) | NonNegative(e) | Divides(_, e)) = &mut self;
        let coefficient = e.take(var);
        if coefficient.is_zero() {
            return self;
        }
        *e = e.combine(factor, value, &coefficient);
        if let Divides(modulus, _) = &mut self {
            *modulus *= factor;
        }
        self
    }

    /// The normal form, or the truth value if that is the same at every point.
    ///
    /// Coefficients have no common divisor, which tightens 2x ≥ 1 to x ≥ 1. An equality's highest
    /// variable has a positive coefficient.
    #[inline]
    pub(crate) fn normalized(mut self) -> Result<Constraint, bool> {
        if self.linear().as_constant().is_some() {
            return Err(self.holds(&|_| Int::ZERO));
        }
        match &mut self {
            NonNegative(e) => e.divide(&e.content()),
            Zero(e) => {
                let common = e.content();
                if !common.is_one() && !e.constant().mod_floor(&common).is_zero() {
                    return Err(false);
                }
                e.divide(&common);
                if e.leading().is_some_and(|(_, coefficient)| coefficient.is_negative()) {
                    *e = -&*e;
                }
            }
            Divides(modulus, e) => return normal_congruence(modulus.abs(), std::mem::take(e)),
        }
        Ok(self)
    }

    /// The budget units that an operation on this constraint costs.
    #[inline]
    pub(crate) fn cost(&self) -> u64 {
        match self {
            Divides(modulus, e) => 4 * (e.cost() + 2 * modulus.surcharge()),
            _ => self.linear().cost(),
        }
    }

    fn with_linear(&self, e: Linear) -> Constraint {
        match self {
            Zero(_) => Zero(e),
            NonNegative(_) => NonNegative(e),
            Divides(modulus, _) => Divides(modulus.clone(), e),
        }
    }
}

/// Coefficients are least residues, the highest being 1 if it has an inverse, and the constant
/// lies in (−modulus, 0].
fn normal_congruence(modulus: Int, mut e: Linear) -> Result<Constraint, bool> {
    if modulus.is_zero() {
        return Zero(e).normalized();
    }
    let common = e.content().gcd(&modulus);
    if !e.constant().mod_floor(&common).is_zero() {
        return Err(false);
    }
    let modulus = modulus.div_trunc(&common);
    e.divide(&common);
    e.map_coefficients(|coefficient| coefficient.mod_nearest(&modulus));
    let Some((_, leading)) = e.leading() else { return Err(true) };
    if !leading.is_one() {
        let unit = match leading.gcd(&modulus).is_one() {
            true => leading.inverse(&modulus),
            false => leading.div_trunc(&leading.abs()),
        };
        e = e.times(&unit);
        e.map_coefficients(|coefficient| coefficient.mod_nearest(&modulus));
    }
    *e.constant_mut() = -(-e.constant()).mod_floor(&modulus);
    Ok(Divides(modulus, e))
}

/// The modulus as a product of its small primes and whatever is left.
pub(crate) fn factors(modulus: &Int) -> Vec<Int> {
    let (mut rest, mut factors) = (modulus.clone(), Vec::new());
    for prime in [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31].map(Int::from) {
        while rest.mod_floor(&prime).is_zero() {
            rest = rest.div_trunc(&prime);
            factors.push(prime.clone());
        }
    }
    factors.extend((!rest.is_one()).then_some(rest));
    factors
}

/// The ways in which e can fail to be a multiple, digit by digit: a number that 4 does not divide
/// is 1 modulo 2, or 2 modulo 4.
pub(crate) fn other_residues(modulus: &Int, e: &Linear) -> impl Iterator<Item = Constraint> {
    let mut place = Int::ONE;
    factors(modulus).into_iter().flat_map(move |factor| {
        let step = place.clone();
        place *= factor;
        let (modulus, end) = (place.clone(), place.clone());
        std::iter::successors(Some(step.clone()), move |residue| Some(residue + &step))
            .take_while(move |residue| *residue < end)
            .map(move |residue| Divides(modulus.clone(), e - residue))
    })
}
