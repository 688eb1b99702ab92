//! Finding linear functions that satisfy implications, by Farkas' lemma.
//!
//! `c₁ ≥ 0 ∧ … ∧ cₖ ≥ 0 ⇒ e ≥ 0` holds if `e = λ₀ + λ₁c₁ + … + λₖcₖ` for some `λ ≥ 0`. When the
//! coefficients of `e` are unknown, comparing coefficients gives a linear program in them and `λ`.

use std::collections::{BTreeMap, BTreeSet};

use highwater_presburger::{
    Budget, Conjunct, Constraint, Int, Linear, LinearProgram, Optimum, Outcome, Ratio, Term, Var,
};

use crate::system::var;

/// `a₀ + a₁x₁ + … + aₙxₙ` with unknown `a`. These are variables of the linear program.
#[derive(Clone)]
pub(crate) struct Template {
    constant: Var,
    coefficients: Vec<Var>,
}

/// A linear expression in the program's variables whose coefficients are linear in the unknowns.
/// The constant term is filed under `None`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Parametric(BTreeMap<Option<Var>, Linear>);

impl Parametric {
    /// Adds `factor · linear`.
    pub(crate) fn plus(mut self, factor: &Linear, linear: &Linear) -> Self {
        let terms = linear.terms().map(|(variable, coefficient)| (Some(variable), coefficient));
        for (key, coefficient) in terms.chain([(None, linear.constant())]) {
            let entry = self.0.entry(key).or_default();
            *entry = &*entry + &factor.times(coefficient);
        }
        self
    }

    /// Adds `sign · template(arguments)`.
    pub(crate) fn plus_template(
        self,
        sign: i64,
        template: &Template,
        arguments: &[Linear],
    ) -> Self {
        let signed = |unknown: &Var| Linear::from(*unknown).times(&sign.into());
        let start = self.plus(&signed(&template.constant), &Linear::from(1));
        let products = template.coefficients.iter().zip(arguments);
        products.fold(start, |sum, (unknown, argument)| sum.plus(&signed(unknown), argument))
    }
}

/// The linear program, as it is built up.
pub(crate) struct Search {
    program: LinearProgram,
    unknowns: u32,
    objective: Linear,
    required: BTreeSet<(Conjunct, Parametric)>,
}

impl Template {
    /// The same unknowns, for a function of only the first variables.
    pub(crate) fn cut_to(&self, arity: usize) -> Self {
        Self { constant: self.constant, coefficients: self.coefficients[..arity].to_vec() }
    }
}

impl Search {
    pub(crate) fn new() -> Self {
        Self {
            program: LinearProgram::new(),
            unknowns: 0,
            objective: Linear::default(),
            required: BTreeSet::new(),
        }
    }

    pub(crate) fn unknown(&mut self) -> Var {
        self.unknowns += 1;
        Var(self.unknowns - 1)
    }

    pub(crate) fn template(&mut self, arity: usize) -> Template {
        Template {
            constant: self.unknown(),
            coefficients: (0..arity).map(|_| self.unknown()).collect(),
        }
    }

    /// Requires `premise ⇒ slack ≥ 0`.
    pub(crate) fn require(&mut self, premise: &Conjunct, mut slack: Parametric) {
        if !self.required.insert((premise.clone(), slack.clone())) {
            return;
        }
        for constraint in premise.constraints() {
            let lambda = self.unknown();
            match constraint {
                Constraint::Divides(..) => continue,
                Constraint::NonNegative(_) => self.program.require(Constraint::ge(lambda, 0)),
                Constraint::Zero(_) => {}
            }
            slack = slack.plus(&-Linear::from(lambda), constraint.linear());
        }
        for (key, coefficient) in slack.0 {
            self.program.require(match key {
                Some(_) => Constraint::Zero(coefficient),
                None => Constraint::NonNegative(coefficient),
            });
        }
    }

    /// Asks for the template to be small at a point.
    pub(crate) fn prefer_small(&mut self, template: &Template, point: &BTreeMap<Var, Int>) {
        let mut value = Linear::from(template.constant);
        for (index, unknown) in template.coefficients.iter().enumerate() {
            let coordinate = point.get(&var(index)).cloned().unwrap_or_default();
            value = value + Linear::from(*unknown).times(&coordinate);
        }
        self.objective = &self.objective + &value;
    }

    /// The best values of the templates, rounded down.
    pub(crate) fn solve(
        self,
        templates: &[Template],
        budget: &Budget,
    ) -> Outcome<Option<Vec<Term>>> {
        let Optimum::At { point, .. } = self.program.minimize(&self.objective, budget)? else {
            return Ok(None);
        };
        let value = |unknown: &Var| point.get(unknown).cloned().unwrap_or(Ratio::from(Int::ZERO));
        let term = |template: &Template| {
            let values: Vec<_> = template.coefficients.iter().map(value).collect();
            let constant = value(&template.constant);
            let common = values.iter().fold(constant.denom().clone(), |d, v| d.lcm(v.denom()));
            let scaled = |ratio: &Ratio| ratio.numer() * &common.div_floor(ratio.denom());
            let terms =
                values.iter().enumerate().map(|(i, v)| Linear::from(var(i)).times(&scaled(v)));
            Term::from(terms.fold(Linear::from(scaled(&constant)), |sum, t| sum + t))
                .floor_div(&common)
        };
        Ok(Some(templates.iter().map(term).collect()))
    }
}
