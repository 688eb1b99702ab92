//! The integer solutions of equalities and congruences, as an origin and a basis.
//!
//! Source: Granger, *Static Analysis of Linear Congruence Equalities* (1991). In this form it is
//! easy to join two lattices, and to see which values an expression takes. The points d = 10 and
//! d = 14 join to the origin 10 with the step 4, which reads back as d ≡ 2 (mod 4).
//!
//! A vector is stored as a [`Linear`] whose coefficients are its coordinates. The constant is 1 for
//! a point and 0 for a direction, so that `dot` evaluates an expression at either.

use crate::Constraint::{self, Divides, NonNegative, Zero};
use crate::{Budget, Conjunct, Int, Linear, Outcome, Var};

/// The origin plus all integer combinations of the basis.
pub(crate) struct Lattice {
    origin: Linear,
    basis: Vec<Linear>,
}

impl Lattice {
    /// The solutions over `vars` of a conjunct's equalities and congruences, if there are any.
    pub(crate) fn of(conjunct: &Conjunct, vars: &[Var], budget: &Budget) -> Outcome<Option<Self>> {
        let mut origin = Linear::from(1);
        let mut basis: Vec<Linear> = vars.iter().map(|var| Linear::from(*var)).collect();
        for constraint in &conjunct.constraints {
            let (modulus, e) = match constraint {
                Zero(e) => (Int::ZERO, e),
                Divides(modulus, e) => (modulus.clone(), e),
                NonNegative(_) => continue,
            };
            budget.spend(constraint.cost() + origin.cost())?;
            // Only this vector changes e: solve step·t + offset ≡ 0 for its multiple t.
            let (vector, step) = isolate(&mut basis, e, budget)?.unwrap_or_default();
            let (offset, common) = (e.dot(&origin), step.gcd(&modulus));
            let miss = if common.is_zero() { offset.clone() } else { offset.mod_floor(&common) };
            if !miss.is_zero() {
                return Ok(None);
            }
            if step.is_zero() {
                continue;
            }
            let mut multiple = -offset.div_trunc(&common);
            if !modulus.is_zero() {
                let period = modulus.div_trunc(&common);
                multiple = (multiple * step.inverse(&modulus)).mod_floor(&period);
                basis.push(vector.times(&period));
            }
            origin = origin.plus_multiple(&multiple, &vector);
        }
        Ok(Some(Lattice { origin, basis }))
    }

    /// The smallest lattice that contains both.
    pub(crate) fn join(mut self, other: Lattice) -> Lattice {
        self.basis.push(other.origin - &self.origin);
        self.basis.extend(other.basis);
        self
    }

    /// Moves the bound e ≥ 0 inward to the first value that e takes on the lattice.
    pub(crate) fn tighten(&self, e: &Linear, budget: &Budget) -> Outcome<Constraint> {
        budget.spend(e.cost() * (1 + self.basis.len() as u64 / 2))?;
        let step = self.basis.iter().fold(Int::ZERO, |step, vector| step.gcd(&e.dot(vector)));
        let excess = if step.is_zero() { Int::ZERO } else { e.dot(&self.origin).mod_floor(&step) };
        Ok(NonNegative(e - excess))
    }

    /// The congruences that, with the equalities of its affine hull, describe the lattice. They are
    /// read off the Hermite normal form, so equal lattices give the same ones.
    pub(crate) fn congruences(mut self, vars: &[Var], budget: &Budget) -> Outcome<Vec<Constraint>> {
        // Each vector of the triangular basis, with its multiple at x as numerator / denominator.
        let mut triangle: Vec<(Linear, Linear, Int)> = Vec::new();
        let mut congruences = Vec::new();
        for &var in vars {
            let Some((vector, step)) = isolate(&mut self.basis, &var.into(), budget)? else {
                continue;
            };
            let reduced = |other: &Linear| {
                other.plus_multiple(&-other.coefficient(var).div_floor(&step), &vector)
            };
            self.origin = reduced(&self.origin);
            let mut numerator = Linear::from(var) - self.origin.coefficient(var);
            let mut denominator = Int::ONE;
            budget.scan(triangle.len())?;
            for (earlier, its_numerator, its_denominator) in &mut triangle {
                if earlier.mentions(var) {
                    budget.spend(earlier.cost() + numerator.cost())?;
                    *earlier = reduced(earlier);
                    let share = earlier.coefficient(var) * &denominator;
                    numerator =
                        numerator.times(its_denominator).plus_multiple(&-share, its_numerator);
                    denominator *= &*its_denominator;
                }
            }
            denominator *= &step;
            let common = numerator.content().gcd(numerator.constant()).gcd(&denominator);
            numerator.divide(&common);
            denominator = denominator.div_trunc(&common);
            if !step.is_one() {
                congruences.push(Divides(denominator.clone(), numerator.clone()));
            }
            triangle.push((vector, numerator, denominator));
        }
        Ok(congruences)
    }
}

/// A variable's value at the point that takes each basis vector as often as its name says.
pub(crate) fn coordinate(var: Var, names: &[Var], basis: &[Linear]) -> Linear {
    let mut value = Linear::default();
    names.iter().zip(basis).for_each(|(name, b)| value.add_term(*name, b.coefficient(var)));
    value
}

/// Recombines directions by Euclid's algorithm until just one of them changes e, and takes that
/// one out. Returns it with the positive amount by which it changes e.
pub(crate) fn isolate(
    vectors: &mut Vec<Linear>,
    e: &Linear,
    budget: &Budget,
) -> Outcome<Option<(Linear, Int)>> {
    budget.scan(2 * vectors.len())?;
    let mut moving: Vec<(Linear, Int)> = (vectors
        .extract_if(.., |vector| !e.dot(vector).is_zero()))
    .map(|vector| match e.dot(&vector) {
        step if step.is_negative() => (-vector, -step),
        step => (vector, step),
    })
    .collect();
    while moving.len() > 1 {
        moving.sort_by(|a, b| a.1.cmp(&b.1));
        let (least, others) = moving.split_first_mut().expect("there are several");
        for (vector, step) in others {
            budget.spend(2 + vector.cost() + step.surcharge())?;
            *vector = vector.plus_multiple(&-step.div_floor(&least.1), &least.0);
            *step = step.mod_floor(&least.1);
        }
        vectors.extend(moving.extract_if(.., |(_, step)| step.is_zero()).map(|(vector, _)| vector));
    }
    Ok(moving.pop())
}
