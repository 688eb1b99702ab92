//! Proving a polynomial non-negative on a polyhedron.
//!
//! Source: Handelman, *Representing polynomials by positive linear functions on compact convex
//! polyhedra* (1988). Where g₁ ≥ 0, …, gₖ ≥ 0, any sum of products of the gᵢ with non-negative
//! multipliers is non-negative. Finding the multipliers is a linear program, even if the
//! polynomial's own coefficients are unknown.
//!
//! As many of the gᵢ as are independent become the *coordinates*. Their products are then single
//! monomials, and need no multiplier. Under 0 ≤ i < n take s = i and t = n − i − 1. Then
//! n² − i·n − n = t·s + t² + t, which has no negative coefficient.

use std::collections::{BTreeMap, BTreeSet};

use highwater_presburger::{
    Budget, Conjunct, Constraint, Int, Linear, LinearProgram, Optimum, Outcome, Ratio, Var,
};

use super::cases::Case;
use crate::cost::form::{Atom, Cost, above};

/// Linear conditions on unknowns, of which the first are the caller's and the rest multipliers.
pub(crate) struct Conditions {
    rows: BTreeSet<Constraint>,
    unknowns: u32,
    is_refuted: bool,
}

impl Conditions {
    /// No condition yet on the unknowns `0..unknowns`, but that they are not negative.
    pub(crate) fn new(unknowns: usize) -> Conditions {
        let mut conditions = Conditions { rows: BTreeSet::new(), unknowns: 0, is_refuted: false };
        (0..unknowns).for_each(|_| _ = conditions.unknown());
        conditions
    }

    /// Whether some condition is plainly false.
    pub(crate) fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    /// Requires that Σ factor·cost ≥ 0 in the case. Each factor is linear in the unknowns.
    pub(crate) fn require(
        &mut self,
        case: &Case,
        parts: &[(Linear, &Cost)],
        budget: &Budget,
    ) -> Outcome<()> {
        let parts: Vec<(&Linear, Cost)> = (parts.iter())
            .map(|(factor, cost)| {
                (factor, cost.replace(&mut |atom| Cost::linear(&case.values[atom])))
            })
            .collect();
        let mut used = BTreeSet::new();
        let mut degree = 0;
        for (_, part) in &parts {
            budget.spend(4 * part.size())?;
            used.extend(part.vars());
            degree = part.terms().map(|(atoms, _)| atoms.len()).fold(degree, usize::max);
        }
        let facts = match degree {
            0 => Some(Conjunct::universe()),
            _ => case.facts.shadow(&|var| used.contains(&var), budget)?.simplify(budget)?,
        };
        let Some(facts) = facts else { return Ok(()) };
        let frame = Frame::new(&facts, &Vec::from_iter(used), budget)?;

        let mut sum: Vec<(Linear, Cost)> = Vec::new();
        for (factor, part) in parts {
            let part = frame.express(&part);
            budget.spend(8 * part.size())?;
            sum.push((factor.clone(), part));
        }
        for product in frame.products(degree, budget)? {
            sum.push((-Linear::from(self.unknown()), product));
        }
        let scale = sum.iter().fold(Int::ONE, |common, (_, part)| common.lcm(&part.denominator()));
        let mut coefficients: BTreeMap<&[Atom], Linear> = BTreeMap::new();
        for (factor, part) in &sum {
            for (atoms, k) in part.terms() {
                let entry = coefficients.entry(atoms).or_default();
                budget.spend(1 + entry.terms().len() as u64 / 4)?;
                *entry = &*entry + factor.times(&(k.numer() * &scale.div_floor(k.denom())));
            }
        }
        for (atoms, coefficient) in coefficients {
            if !atoms.iter().all(|atom| frame.slacks.contains(atom)) {
                self.at_least_zero(-&coefficient);
            }
            self.at_least_zero(coefficient);
        }
        Ok(())
    }

    /// The values of the unknowns that meet the conditions with the least objective.
    pub(crate) fn minimize(&self, objective: &Linear, budget: &Budget) -> Outcome<Optimum> {
        if self.is_refuted {
            return Ok(Optimum::Infeasible);
        }
        let mut program = LinearProgram::new();
        self.rows.iter().for_each(|row| program.require(row.clone()));
        program.minimize(objective, budget)
    }

    fn unknown(&mut self) -> Var {
        self.rows.insert(Constraint::NonNegative(Var(self.unknowns).into()));
        self.unknowns += 1;
        Var(self.unknowns - 1)
    }

    fn at_least_zero(&mut self, row: Linear) {
        if row.constant().is_negative() && row.terms().all(|(_, k)| k.is_negative()) {
            self.is_refuted = true;
        } else if row.constant().is_negative() || row.terms().any(|(_, k)| k.is_negative()) {
            // Many rows are multiples of one another.
            let common = row.terms().fold(row.constant().abs(), |common, (_, k)| common.gcd(k));
            let terms = row.terms().map(|(var, k)| Linear::term(k.div_floor(&common), var));
            let row = terms.fold(Linear::from(row.constant().div_floor(&common)), |sum, t| sum + t);
            self.rows.insert(Constraint::NonNegative(row));
        }
    }
}

/// Coordinates in which most of the facts read `s ≥ 0`.
struct Frame {
    /// Each variable in the coordinates.
    values: BTreeMap<Var, Cost>,
    /// The coordinates that are never negative. The others are variables that no fact limits.
    slacks: Vec<Atom>,
    /// The remaining facts, in the coordinates.
    others: Vec<Cost>,
}

impl Frame {
    fn new(facts: &Conjunct, vars: &[Var], budget: &Budget) -> Outcome<Frame> {
        let values = vars.iter().map(|var| (*var, Atom::Var(*var).into())).collect();
        let mut frame = Frame { values, slacks: Vec::new(), others: Vec::new() };
        let mut rows: Vec<&Constraint> = facts.constraints().iter().collect();
        rows.retain(|row| !matches!(row, Constraint::Divides(..)));
        rows.sort_by_key(|row| (!matches!(row, Constraint::Zero(_)), row.linear().terms().len()));
        for (row, slack) in rows.into_iter().zip(above(facts, vars).0..) {
            budget.spend(16 * (1 + vars.len() as u64))?;
            let mut fact = frame.express(&Cost::linear(row.linear()));
            let free = fact.terms().find_map(|(atoms, k)| match atoms {
                [atom] if !frame.slacks.contains(atom) => Some((atom.clone(), k.clone())),
                _ => None,
            });
            let Some((free, k)) = free else {
                frame.others.push(fact);
                continue;
            };
            if matches!(row, Constraint::NonNegative(_)) {
                frame.slacks.push(Atom::Var(Var(slack)));
                fact = fact.minus(&Atom::Var(Var(slack)).into());
            }
            let solved = Cost::from(free.clone()).minus(&fact.scaled(&(Ratio::from(Int::ONE) / k)));
            for value in frame.values.values_mut().filter(|value| value.atoms().contains(&&free)) {
                *value = value.replace(&mut |atom| {
                    if *atom == free { solved.clone() } else { atom.clone().into() }
                });
            }
        }
        Ok(frame)
    }

    fn express(&self, polynomial: &Cost) -> Cost {
        polynomial.replace(&mut |atom| match atom {
            Atom::Var(var) => self.values[var].clone(),
            _ => unreachable!("the cases leave only variables"),
        })
    }

    /// The products of facts, up to the degree, that are not single monomials.
    fn products(&self, degree: usize, budget: &Budget) -> Outcome<Vec<Cost>> {
        let slacks = self.slacks.iter().map(|slack| slack.clone().into());
        let factors: Vec<Cost> = self.others.iter().cloned().chain(slacks).collect();
        let mut products: Vec<(Cost, usize)> = self.others.iter().cloned().zip(0..).collect();
        let mut longest = 0;
        for _ in 1..degree {
            for at in std::mem::replace(&mut longest, products.len())..products.len() {
                for (index, factor) in factors.iter().enumerate().skip(products[at].1) {
                    budget.spend(products[at].0.size() * factor.size() / 2)?;
                    products.push((products[at].0.times(factor), index));
                }
            }
        }
        Ok(products.into_iter().map(|(product, _)| product).collect())
    }
}
