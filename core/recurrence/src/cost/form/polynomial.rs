//! Cost expressions: polynomials in atoms, with rational coefficients.

use std::collections::BTreeMap;

use highwater_presburger::{Budget, Conjunct, Extremum, Int, Linear, Outcome, Ratio, Term, Var};

use super::atom::{Atom, constant};

/// A power of constants stays a power beyond this exponent.
const FOLDED_EXPONENT: i64 = 64;

/// A cost expression, such as `10·nat(n) + 3·nat(n)·nat(n − 1) + 9`. The default is 0.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    /// Each product is sorted, and no coefficient is 0.
    terms: BTreeMap<Vec<Atom>, Ratio>,
}

impl Cost {
    /// nat(term).
    pub fn nat(term: impl Into<Term>) -> Cost {
        Atom::nat(term).into()
    }

    /// A term of either sign, as nat(term) − nat(−term).
    pub fn term(term: impl Into<Term>) -> Cost {
        let term = term.into();
        Cost::nat(&term).minus(&Cost::nat(-term))
    }

    /// A linear expression as a polynomial in plain variables.
    pub fn linear(linear: &Linear) -> Cost {
        let mut sum = Cost::from(Ratio::from(linear.constant().clone()));
        linear.terms().for_each(|(var, k)| sum.add(vec![Atom::Var(var)], k.clone().into()));
        sum
    }

    /// The products of atoms, each with its coefficient. The constant's product is empty.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[Atom], &Ratio)> {
        self.terms.iter().map(|(atoms, k)| (atoms.as_slice(), k))
    }

    /// The value, if there are no atoms.
    pub fn as_constant(&self) -> Option<Ratio> {
        let is_constant = self.terms.keys().all(Vec::is_empty);
        is_constant.then(|| self.terms.values().next().cloned().unwrap_or_default())
    }

    /// The variables, in ascending order.
    pub fn vars(&self) -> Vec<Var> {
        let mut vars: Vec<Var> = self.terms.keys().flatten().flat_map(Atom::vars).collect();
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// The sum.
    #[must_use]
    pub fn plus(mut self, other: &Cost) -> Cost {
        other.terms.iter().for_each(|(atoms, k)| self.add(atoms.clone(), k.clone()));
        self
    }

    /// The difference.
    #[must_use]
    pub fn minus(mut self, other: &Cost) -> Cost {
        other.terms.iter().for_each(|(atoms, k)| self.add(atoms.clone(), -k));
        self
    }

    /// The product.
    #[must_use]
    pub fn times(&self, other: &Cost) -> Cost {
        let mut product = Cost::default();
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                let mut atoms = [left.as_slice(), right].concat();
                atoms.sort();
                product.add(atoms, a * b);
            }
        }
        product
    }

    /// This cost multiplied by a constant.
    #[must_use]
    pub fn scaled(&self, factor: &Ratio) -> Cost {
        self.times(&factor.clone().into())
    }

    /// Replaces all variables at once.
    #[must_use]
    pub fn substitute(&self, value: &dyn Fn(Var) -> Linear) -> Cost {
        self.replace(&mut |atom| match atom {
            Atom::Var(var) => Cost::linear(&value(*var)),
            _ => atom.map(&|term| term.substitute(&value)).into(),
        })
    }

    /// The exact value at a point, unless a power in it has too many digits to write.
    pub fn at(&self, point: &dyn Fn(Var) -> Int) -> Option<Ratio> {
        self.terms().try_fold(Ratio::ZERO, |sum, (atoms, k)| {
            let product = atoms.iter().try_fold(Int::ONE, |p, atom| Some(p * atom.at(point)?))?;
            Some(sum + k * &Ratio::from(product))
        })
    }

    /// Puts a cost in the place of each atom.
    pub(crate) fn replace(&self, value: &mut dyn FnMut(&Atom) -> Cost) -> Cost {
        let mut sum = Cost::default();
        for (atoms, k) in &self.terms {
            let product = atoms.iter().fold(Cost::from(k.clone()), |p, atom| p.times(&value(atom)));
            product.terms.into_iter().for_each(|(atoms, k)| sum.add(atoms, k));
        }
        sum
    }

    /// The atoms, each once.
    pub(crate) fn atoms(&self) -> Vec<&Atom> {
        let mut atoms: Vec<&Atom> = self.terms.keys().flatten().collect();
        atoms.sort();
        atoms.dedup();
        atoms
    }

    /// Whether its form alone shows that it is never negative.
    pub(crate) fn is_plainly_nonnegative(&self) -> bool {
        let is_signed = |atom: &Atom| matches!(atom, Atom::Var(_));
        self.terms().all(|(atoms, k)| k.numer().is_positive() && !atoms.iter().any(is_signed))
    }

    /// The same values within the guard, without plain variables or atoms that are 0 there.
    pub(crate) fn within(&self, guard: &Conjunct, budget: &Budget) -> Outcome<Cost> {
        let unsigned = self.replace(&mut |atom| match atom {
            Atom::Var(var) => Cost::term(*var),
            _ => atom.clone().into(),
        });
        unsigned.without_zeros(guard, budget)
    }

    /// The same values within the guard, without the atoms that are 0 there.
    pub(crate) fn without_zeros(&self, guard: &Conjunct, budget: &Budget) -> Outcome<Cost> {
        let mut zero = Vec::new();
        for atom in self.atoms().into_iter().filter(|atom| !matches!(atom, Atom::Var(_))) {
            if most(guard, &atom.trigger(), budget)?.is_some_and(|most| !most.is_positive()) {
                zero.push(atom.clone());
            }
        }
        let mut kept = self.clone();
        kept.terms.retain(|atoms, _| !atoms.iter().any(|atom| zero.contains(atom)));
        Ok(kept)
    }

    /// The greater coefficient of each product: above both, if neither has plain variables.
    pub(crate) fn envelope(&self, other: &Cost) -> Cost {
        let mut excess = other.clone().minus(self);
        excess.terms.retain(|_, k| k.numer().is_positive());
        excess.plus(self)
    }

    /// The least common multiple of the denominators.
    pub(crate) fn denominator(&self) -> Int {
        self.terms.values().fold(Int::ONE, |common, k| common.lcm(k.denom()))
    }

    /// The budget units that an operation on every term costs.
    pub(crate) fn size(&self) -> u64 {
        1 + self.terms.keys().map(|atoms| 2 + 2 * atoms.len() as u64).sum::<u64>()
    }

    /// Adds a multiple of a sorted product.
    pub(crate) fn add(&mut self, atoms: Vec<Atom>, k: Ratio) {
        let sum = match self.terms.remove(&atoms) {
            Some(old) => old + k,
            None => k,
        };
        if !sum.numer().is_zero() {
            self.terms.insert(atoms, sum);
        }
    }
}

/// The greatest value of a term within a guard, if there is one.
pub(crate) fn most(guard: &Conjunct, term: &Term, budget: &Budget) -> Outcome<Option<Int>> {
    let extremum = match term.as_linear() {
        Some(linear) if linear.as_constant().is_some() => Extremum::At(linear.constant().clone()),
        Some(linear) => guard.maximum(linear, budget)?,
        None => {
            let (mut guard, mut fresh) = (guard.clone(), above(guard, &term.vars()));
            let linear = term.define(&mut fresh, &mut guard);
            guard.maximum(&linear, budget)?
        }
    };
    Ok(if let Extremum::At(most) = extremum { Some(most) } else { None })
}

/// A variable above those of the guard and the others.
pub(crate) fn above(guard: &Conjunct, others: &[Var]) -> Var {
    others.iter().map(|var| Var(var.0 + 1)).fold(guard.fresh(), Var::max)
}

impl From<Ratio> for Cost {
    fn from(value: Ratio) -> Cost {
        let mut cost = Cost::default();
        cost.add(Vec::new(), value);
        cost
    }
}

impl From<i64> for Cost {
    fn from(value: i64) -> Cost {
        Ratio::from(Int::from(value)).into()
    }
}

impl From<Atom> for Cost {
    fn from(atom: Atom) -> Cost {
        let is_constant = match &atom {
            Atom::Var(_) => false,
            Atom::Nat(term) => constant(term).is_some(),
            Atom::Log(log) => constant(&log.of).and(constant(&log.from)).is_some(),
            Atom::Tree(_, term) => constant(term).is_some_and(|t| *t <= FOLDED_EXPONENT.into()),
        };
        match is_constant.then(|| atom.at(&|_| Int::ZERO)).flatten() {
            Some(value) => Ratio::from(value).into(),
            None => Cost { terms: BTreeMap::from([(vec![atom], Int::ONE.into())]) },
        }
    }
}
