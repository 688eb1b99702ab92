//! Variables, and sparse linear expressions over them.

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use smallvec::SmallVec;

use crate::Int;

/// An integer variable. Numbers may be sparse, but the solver takes its own temporaries from
/// above the highest in use, so leave room below `u32::MAX`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    /// The first variable above all of these.
    pub(crate) fn above(vars: impl IntoIterator<Item = Var>) -> Var {
        vars.into_iter().max().map_or(Var(0), Var::successor)
    }

    /// Hands out this variable and moves on to the next.
    pub(crate) fn advance(&mut self) -> Var {
        std::mem::replace(self, self.successor())
    }

    fn successor(self) -> Var {
        Var(self.0.checked_add(1).expect("variables leave room below u32::MAX"))
    }
}

/// a₁x₁ + … + aₙxₙ + c.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Linear {
    /// Sorted by variable, without zero coefficients.
    terms: SmallVec<[(Var, Int); 3]>,
    constant: Int,
}

impl Linear {
    /// coefficient · var.
    pub fn term(coefficient: impl Into<Int>, var: Var) -> Linear {
        let mut term = Linear::default();
        term.add_term(var, coefficient.into());
        term
    }

    /// The variables with their coefficients, none of them 0, in ascending order.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Var, &Int)> + ExactSizeIterator {
        self.terms.iter().map(|(var, coefficient)| (*var, coefficient))
    }

    /// The variables, in ascending order.
    pub fn vars(&self) -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator {
        self.terms.iter().map(|(var, _)| *var)
    }

    /// The coefficient of a variable: 0 if it does not occur.
    pub fn coefficient(&self, var: Var) -> Int {
        self.get(var).cloned().unwrap_or_default()
    }

    /// Whether the variable occurs.
    #[inline]
    pub fn mentions(&self, var: Var) -> bool {
        self.get(var).is_some()
    }

    /// The constant part.
    pub fn constant(&self) -> &Int {
        &self.constant
    }

    /// The value, if there are no variables.
    pub fn as_constant(&self) -> Option<&Int> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// This expression multiplied by a constant.
    pub fn times(&self, factor: &Int) -> Linear {
        let mut product = self.clone();
        if !factor.is_one() {
            product.map_coefficients(|coefficient| coefficient * factor);
            product.constant *= factor;
        }
        product
    }

    /// Replaces all variables at once.
    pub fn substitute(&self, value: &impl Fn(Var) -> Linear) -> Linear {
        let mut result = Linear::from(self.constant.clone());
        for (var, factor) in self.terms() {
            let value = value(var);
            result.constant += factor * &value.constant;
            value.terms().for_each(|(var, coefficient)| result.add_term(var, factor * coefficient));
        }
        result
    }

    /// Renames all variables at once. Two may get the same name.
    pub fn rename(&self, name: &impl Fn(Var) -> Var) -> Linear {
        let mut result = Linear::from(self.constant.clone());
        self.terms().for_each(|(var, coefficient)| result.add_term(name(var), coefficient.clone()));
        result
    }

    /// The value at a point.
    pub fn eval(&self, value: &impl Fn(Var) -> Int) -> Int {
        self.terms().map(|(var, factor)| factor * value(var)).sum::<Int>() + &self.constant
    }

    #[inline]
    pub(crate) fn get(&self, var: Var) -> Option<&Int> {
        let (found, coefficient) = self.terms.iter().find(|term| term.0 >= var)?;
        (*found == var).then_some(coefficient)
    }

    /// The highest variable, with its coefficient.
    #[inline]
    pub(crate) fn leading(&self) -> Option<(Var, &Int)> {
        self.terms().next_back()
    }

    pub(crate) fn constant_mut(&mut self) -> &mut Int {
        &mut self.constant
    }

    pub(crate) fn add_term(&mut self, var: Var, coefficient: Int) {
        let at = self.terms.partition_point(|term| term.0 < var);
        match self.terms.get_mut(at) {
            Some(term) if term.0 == var => {
                term.1 += coefficient;
                if term.1.is_zero() {
                    self.terms.remove(at);
                }
            }
            _ if coefficient.is_zero() => {}
            _ => self.terms.insert(at, (var, coefficient)),
        }
    }

    /// Removes a variable and returns its coefficient.
    pub(crate) fn take(&mut self, var: Var) -> Int {
        let at = self.terms.iter().position(|term| term.0 == var);
        at.map_or(Int::ZERO, |at| self.terms.remove(at).1)
    }

    /// Changes each coefficient, but not the constant.
    pub(crate) fn map_coefficients(&mut self, change: impl Fn(&Int) -> Int) {
        let mut vanished = false;
        for (_, coefficient) in &mut self.terms {
            *coefficient = change(coefficient);
            vanished |= coefficient.is_zero();
        }
        if vanished {
            self.terms.retain(|term| !term.1.is_zero());
        }
    }

    /// a·self + b·other, for nonzero a and b: the row operation.
    pub(crate) fn combine(&self, a: &Int, other: &Linear, b: &Int) -> Linear {
        let mut terms = SmallVec::new();
        let mut right = other.terms.iter().peekable();
        for (var, coefficient) in &self.terms {
            while let Some(term) = right.next_if(|term| term.0 < *var) {
                terms.push((term.0, b * &term.1));
            }
            let mut sum = a * coefficient;
            if let Some(term) = right.next_if(|term| term.0 == *var) {
                sum += b * &term.1;
            }
            if !sum.is_zero() {
                terms.push((*var, sum));
            }
        }
        right.for_each(|term| terms.push((term.0, b * &term.1)));
        Linear { terms, constant: a * &self.constant + b * &other.constant }
    }

    /// self + other. Adding a constant, as most sums do, builds no new row.
    fn plus(mut self, mut other: Linear) -> Linear {
        if self.terms.is_empty() {
            std::mem::swap(&mut self, &mut other);
        }
        if !other.terms.is_empty() {
            return self.combine(&Int::ONE, &other, &Int::ONE);
        }
        self.constant += &other.constant;
        self
    }

    fn negated(mut self) -> Linear {
        self.terms.iter_mut().for_each(|term| term.1 = -&term.1);
        self.constant = -&self.constant;
        self
    }

    /// self + factor·other.
    pub(crate) fn plus_multiple(&self, factor: &Int, other: &Linear) -> Linear {
        if factor.is_zero() { self.clone() } else { self.combine(&Int::ONE, other, factor) }
    }

    /// The greatest common divisor of the coefficients: 0 if there are none.
    #[inline]
    pub(crate) fn content(&self) -> Int {
        if self.terms.iter().any(|term| term.1.is_unit()) {
            return Int::ONE;
        }
        self.terms.iter().fold(Int::ZERO, |common, term| common.gcd(&term.1))
    }

    /// Divides by a positive common divisor of the coefficients, rounding the constant down.
    #[inline]
    pub(crate) fn divide(&mut self, divisor: &Int) {
        if !divisor.is_one() {
            self.map_coefficients(|coefficient| coefficient.div_trunc(divisor));
            self.constant = self.constant.div_floor(divisor);
        }
    }

    /// The shortest integer vector in the same direction, the constant being one coordinate.
    pub(crate) fn primitive(mut self) -> Linear {
        let common = self.content().gcd(&self.constant);
        if !common.is_zero() {
            self.divide(&common);
        }
        self
    }

    /// The scalar product as vectors, the constant being one coordinate.
    pub(crate) fn dot(&self, other: &Linear) -> Int {
        let mut sum = &self.constant * &other.constant;
        let (mut left, mut right) = (&self.terms[..], &other.terms[..]);
        while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
            match a.0.cmp(&b.0) {
                Ordering::Less => left = after_a,
                Ordering::Greater => right = after_b,
                Ordering::Equal => {
                    sum += &a.1 * &b.1;
                    (left, right) = (after_a, after_b);
                }
            }
        }
        sum
    }

    /// `Some(true)` if the coefficients are the same, `Some(false)` if they are opposite.
    #[inline]
    pub(crate) fn parallel(&self, other: &Linear) -> Option<bool> {
        let pairs = || self.terms.iter().zip(&other.terms);
        if self.terms.len() != other.terms.len() || pairs().any(|(a, b)| a.0 != b.0) {
            None
        } else if pairs().all(|(a, b)| a.1 == b.1) {
            Some(true)
        } else {
            pairs().all(|(a, b)| a.1 == -&b.1).then_some(false)
        }
    }

    /// The sum of the coefficients' absolute values.
    pub(crate) fn norm(&self) -> Int {
        self.terms.iter().map(|term| term.1.abs()).sum()
    }

    /// The budget units that an operation on this row costs.
    #[inline]
    pub(crate) fn cost(&self) -> u64 {
        let surcharge: u64 = self.terms.iter().map(|term| term.1.surcharge()).sum();
        1 + self.terms.len() as u64 / 2 + surcharge + self.constant.surcharge()
    }
}

/// The derived `clone` extends a vector through an iterator, which is slow for so few terms.
impl Clone for Linear {
    fn clone(&self) -> Linear {
        const UNUSED: (Var, Int) = (Var(0), Int::ZERO);
        let mut inline = [UNUSED; 3];
        let terms = match inline.get_mut(..self.terms.len()) {
            Some(used) => {
                used.clone_from_slice(&self.terms);
                SmallVec::from_buf_and_len(inline, self.terms.len())
            }
            None => SmallVec::from_vec(self.terms.to_vec()),
        };
        Linear { terms, constant: self.constant.clone() }
    }
}

impl From<Var> for Linear {
    fn from(var: Var) -> Linear {
        Linear::term(1, var)
    }
}

impl From<Int> for Linear {
    fn from(constant: Int) -> Linear {
        Linear { terms: SmallVec::new(), constant }
    }
}

impl From<&Int> for Linear {
    fn from(constant: &Int) -> Linear {
        constant.clone().into()
    }
}

impl From<i64> for Linear {
    fn from(constant: i64) -> Linear {
        Int::from(constant).into()
    }
}

impl From<&Linear> for Linear {
    fn from(linear: &Linear) -> Linear {
        linear.clone()
    }
}

macro_rules! operators {
    ($($Left:ty),*) => {$(
        impl<T: Into<Linear>> Add<T> for $Left {
            type Output = Linear;
            fn add(self, other: T) -> Linear {
                Linear::plus(self.into(), other.into())
            }
        }
        impl<T: Into<Linear>> Sub<T> for $Left {
            type Output = Linear;
            fn sub(self, other: T) -> Linear {
                Linear::plus(self.into(), other.into().negated())
            }
        }
        impl Neg for $Left {
            type Output = Linear;
            fn neg(self) -> Linear {
                Linear::negated(self.into())
            }
        }
    )*};
}
operators!(Linear, &Linear);
