//! The solvers. Each proposes bounds for a [`Recursion`], and none is trusted.

pub(crate) mod acceleration;
mod cycles;
pub(crate) mod farkas;
pub(crate) mod ranking;
pub(crate) mod widening;

use highwater_presburger::{Budget, Linear, Outcome, Var};

use crate::equations::{Alternative, Equations, Then};
use crate::guarded::Guarded;
use crate::system::{Call, var};

/// Equations with all that is not recursive folded into one base case for each function.
pub(crate) struct Recursion {
    pub(crate) arities: Vec<usize>,
    pub(crate) bases: Vec<Guarded>,
    pub(crate) edges: Vec<Edge>,
}

/// A recursive alternative, or a chain of them.
#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// The arity of `from`.
    pub(crate) arity: usize,
    pub(crate) step: Alternative,
}

impl Recursion {
    pub(crate) fn new(
        equations: &Equations,
        bases: Vec<Guarded>,
        budget: &Budget,
    ) -> Outcome<Self> {
        let mut edges: Vec<Edge> = Vec::new();
        for (from, function) in equations.functions.iter().enumerate() {
            for step in &function.alternatives {
                let Some(call) = step.call() else { continue };
                let edge =
                    Edge { from, to: call.callee, arity: function.arity, step: step.clone() };
                budget.spend(edges.len() as u64)?;
                if !edges.iter().any(|other| other.covers(&edge)) {
                    edges.retain(|other| !edge.covers(other));
                    edges.push(edge);
                }
            }
        }
        let arities = equations.functions.iter().map(|function| function.arity).collect();
        Ok(Self { arities, bases, edges })
    }
}

impl Edge {
    /// Whether the other makes the same call on no more than this one's amount, as the first of
    /// Hanoi's two calls does.
    fn covers(&self, other: &Self) -> bool {
        let excess = &self.step.amount - &other.step.amount;
        (self.from, self.step.call(), &self.step.guard)
            == (other.from, other.step.call(), &other.step.guard)
            && excess.as_constant().is_some_and(|excess| !excess.is_negative())
    }

    /// This edge and then the next. Its locals keep their numbers.
    fn followed_by(&self, next: &Self) -> Self {
        let fresh = self.step.fresh(self.arity);
        let rho = |variable: Var| match self.step.arguments().get(variable.0 as usize) {
            Some(argument) => argument.clone(),
            None => Linear::from(Var(fresh.0 + variable.0 - var(next.arity).0)),
        };
        let arguments = next.step.arguments().iter().map(|a| a.substitute(&rho)).collect();
        let step = Alternative {
            guard: self.step.guard.and(&next.step.guard.substitute(&rho)),
            amount: &self.step.amount + &next.step.amount.substitute(&rho),
            then: Then::Call(Call { callee: next.to, arguments }),
            site: self.step.site,
        };
        Self { from: self.from, to: next.to, arity: self.arity, step }
    }
}
