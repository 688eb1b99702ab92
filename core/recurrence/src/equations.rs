//! Recursive equations over guarded expressions: what every resource comes down to.

use std::rc::Rc;

use highwater_presburger::{Budget, Conjunct, Linear, Outcome, Var};

use crate::guarded::{Amount, Guarded, Unknown, Why};
use crate::system::{Call, below, on_parameters, passing, var};

/// Functions that are defined together. A [`Call`] names one by its index.
#[derive(Clone, Debug, Default)]
pub struct Equations {
    /// The definitions.
    pub functions: Vec<Function>,
}

/// A function of the variables `0..arity`: the `∪` of its alternatives.
#[derive(Clone, Debug, Default)]
pub struct Function {
    /// The number of parameters.
    pub arity: usize,
    /// What it must be at least.
    pub alternatives: Vec<Alternative>,
}

/// `{guard → amount + then}`, for every value of the locals: the variables from the arity up.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// When it applies.
    pub guard: Conjunct,
    /// What is in use before `then`.
    pub amount: Linear,
    /// What comes on top.
    pub then: Then,
    /// The caller's own number for the place that this came from.
    pub site: usize,
}

/// The last part of an [`Alternative`].
#[derive(Clone, Debug)]
pub enum Then {
    /// Nothing more.
    Stop,
    /// A function of the same equations.
    Call(Call),
    /// A function that was solved earlier, and its arguments.
    Solved(Rc<Guarded>, Vec<Linear>),
}

impl Alternative {
    /// The arguments of its call, if it makes one.
    pub fn arguments(&self) -> &[Linear] {
        match &self.then {
            Then::Stop => &[],
            Then::Call(Call { arguments, .. }) | Then::Solved(_, arguments) => arguments,
        }
    }

    /// The call, if it is recursive.
    pub(crate) fn call(&self) -> Option<&Call> {
        match &self.then {
            Then::Call(call) => Some(call),
            Then::Stop | Then::Solved(..) => None,
        }
    }

    /// A variable above the parameters and all the locals.
    pub(crate) fn fresh(&self, arity: usize) -> Var {
        let used = self.arguments().iter().chain([&self.amount]).flat_map(Linear::vars);
        used.map(|variable| Var(variable.0 + 1)).fold(self.guard.fresh().max(var(arity)), Var::max)
    }

    /// This alternative followed by one case of its callee: what is then known, and the sum.
    pub(crate) fn with_case(
        &self,
        arity: usize,
        (guard, amount): (&Conjunct, &Amount),
    ) -> (Conjunct, Result<Linear, Unknown>) {
        let rho = passing(self.arguments());
        let mut known = self.guard.and(&guard.substitute(&rho));
        let sum = match amount {
            Amount::AtMost(term) => {
                Ok(&self.amount + &term.substitute(&rho).define(&mut self.fresh(arity), &mut known))
            }
            Amount::Unknown(unknown) => Err(*unknown),
        };
        (known, sum)
    }

    /// The papers' `enrich(a, Δ, ρ{g → s}) + r`: one case of the callee as a function of the
    /// caller's parameters. Where the sum mentions a local, its greatest value counts.
    pub(crate) fn enrich(
        &self,
        arity: usize,
        case: (&Conjunct, &Amount),
        why: Why,
        budget: &Budget,
    ) -> Outcome<Vec<(Conjunct, Amount)>> {
        let (known, sum) = self.with_case(arity, case);
        if known.is_empty(budget)? {
            return Ok(Vec::new());
        }
        Ok(match sum {
            Ok(sum) => {
                let unlimited = Amount::Unknown(Unknown { site: self.site, why });
                let pieces = known.maximize(&sum, &below(arity), budget)?.into_iter();
                pieces
                    .map(|(g, most)| (g, most.map_or(unlimited.clone(), Amount::AtMost)))
                    .collect()
            }
            Err(unknown) => {
                let guards = on_parameters(&known, arity, budget)?.into_conjuncts().into_iter();
                guards.map(|guard| (guard, Amount::Unknown(unknown))).collect()
            }
        })
    }

    /// The bound of what it calls, given bounds for the functions of its own equations.
    pub fn callee(&self, bounds: &[Guarded]) -> Rc<Guarded> {
        match &self.then {
            Then::Stop => Rc::new(Guarded::everywhere(Amount::AtMost(Linear::default().into()))),
            Then::Call(call) => Rc::new(bounds[call.callee].clone()),
            Then::Solved(bound, _) => Rc::clone(bound),
        }
    }

    /// Its share of the function's bound, as overlapping cases over the parameters, given bounds
    /// for the functions of its own equations.
    pub fn share(
        &self,
        arity: usize,
        bounds: &[Guarded],
        budget: &Budget,
    ) -> Outcome<Vec<(Conjunct, Amount)>> {
        let mut share = Vec::new();
        for case in self.callee(bounds).pieces() {
            share.extend(self.enrich(arity, case, Why::Unlimited, budget)?);
        }
        Ok(share)
    }
}
