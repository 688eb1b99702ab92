//! Cost relations: functions defined by equations `guard → cost + Σ calls`.

use std::rc::Rc;

use highwater_presburger::{Conjunct, Linear, Var};

use super::form::{ClosedForm, Cost, above};
use crate::equations::{Equations, Then};
use crate::guarded::Amount;
use crate::system::{Call, components, passing, var};

/// Cost relations that are defined together. A [`Call`] names one by its index.
///
/// An *evaluation* picks any equation whose guard holds, for any values of the locals, pays its
/// cost, and evaluates its calls from left to right. It may get stuck, or never end.
#[derive(Clone, Debug, Default)]
pub struct CostSystem {
    /// The definitions.
    pub relations: Vec<CostRelation>,
}

/// A cost relation over the variables `0..arity`.
#[derive(Clone, Debug, Default)]
pub struct CostRelation {
    /// The number of parameters.
    pub arity: usize,
    /// The ways to evaluate it.
    pub equations: Vec<Equation>,
    /// The inputs for which bounds are wanted. Others are bounded only as far as these need.
    pub entry: Option<Conjunct>,
    /// Parameters that stand for results. The bounds of an entry do not mention them.
    pub outputs: Vec<usize>,
    /// Its bounds, if it was solved earlier. It then has no equations.
    pub solved: Option<Rc<Bounds>>,
}

/// What the evaluations of a relation cost.
#[derive(Clone, Debug, Default)]
pub struct Bounds {
    /// No evaluation, finished or not, has cost more than this at any moment. It is at least 0.
    pub upper: ClosedForm,
    /// No finished evaluation costs less than this.
    pub lower: ClosedForm,
}

/// `guard → cost + Σ calls`, where the locals are the variables from the arity up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    /// When it applies.
    pub guard: Conjunct,
    /// What is paid before the calls.
    pub cost: Cost,
    /// In the order of evaluation.
    pub calls: Vec<Call>,
    /// Whether the evaluation is finished once the calls are. If not, it is stuck there: the
    /// equation counts for upper bounds, but says nothing of lower bounds or outputs.
    pub finishes: bool,
    /// The caller's own number for the place that this came from.
    pub site: usize,
}

impl Equation {
    /// An equation that finishes.
    pub fn new(guard: Conjunct, cost: Cost, calls: Vec<Call>, site: usize) -> Equation {
        Equation { guard, cost, calls, finishes: true, site }
    }

    /// Replaces all variables at once.
    #[must_use]
    pub fn substitute(&self, value: &dyn Fn(Var) -> Linear) -> Equation {
        let call = |call: &Call| Call {
            callee: call.callee,
            arguments: call.arguments.iter().map(|argument| argument.substitute(&value)).collect(),
        };
        Equation {
            guard: self.guard.substitute(&value),
            cost: self.cost.substitute(value),
            calls: self.calls.iter().map(call).collect(),
            ..*self
        }
    }

    /// The variables of the cost and the arguments, in ascending order.
    pub(crate) fn used(&self) -> Vec<Var> {
        let arguments = self.calls.iter().flat_map(|call| &call.arguments);
        let mut used: Vec<Var> = arguments.flat_map(Linear::vars).chain(self.cost.vars()).collect();
        used.sort_unstable();
        used.dedup();
        used
    }

    /// A variable above the parameters and all the locals.
    pub fn fresh(&self, arity: usize) -> Var {
        above(&self.guard, &self.used()).max(var(arity))
    }
}

impl CostRelation {
    /// A relation whose bounds are wanted for all inputs.
    pub fn entry(arity: usize, equations: Vec<Equation>) -> CostRelation {
        CostRelation { arity, equations, entry: Some(Conjunct::universe()), ..Self::default() }
    }

    /// A relation that was solved earlier. Where its upper bound has no piece, nor has a caller's.
    pub fn solved(arity: usize, bounds: Rc<Bounds>) -> CostRelation {
        CostRelation { arity, solved: Some(bounds), ..Self::default() }
    }

    pub(crate) fn calls(&self) -> impl Iterator<Item = &Call> {
        self.equations.iter().flat_map(|equation| &equation.calls)
    }
}

impl CostSystem {
    /// Adds a relation, and gives the index by which to call it.
    pub fn push(&mut self, relation: CostRelation) -> usize {
        self.relations.push(relation);
        self.relations.len() - 1
    }

    /// The recursive groups, each after those that it calls.
    pub(crate) fn groups(&self) -> Vec<Vec<usize>> {
        let relations = self.relations.iter().enumerate();
        let edges = relations.flat_map(|(from, r)| r.calls().map(move |call| (from, call.callee)));
        components(self.relations.len(), edges)
    }
}

/// The greatest amount along a chain of calls is the most that an evaluation has cost at any
/// moment, so the two have the same upper bounds, if those are not negative. Each function keeps
/// its index and is an entry, and each alternative keeps its site.
impl From<&Equations> for CostSystem {
    fn from(equations: &Equations) -> CostSystem {
        let entries = equations.functions.iter().map(|f| CostRelation::entry(f.arity, Vec::new()));
        let mut system = CostSystem { relations: entries.collect() };
        let unknown = system.push(CostRelation::solved(0, Rc::default()));
        for (function, relation) in equations.functions.iter().zip(&mut system.relations) {
            for alternative in &function.alternatives {
                let mut add = |guard: Conjunct, cost: Cost, calls: Vec<Call>| {
                    relation.equations.push(Equation::new(guard, cost, calls, alternative.site));
                };
                let (guard, amount) = (&alternative.guard, &alternative.amount);
                match &alternative.then {
                    Then::Stop => add(guard.clone(), Cost::term(amount), Vec::new()),
                    Then::Call(call) => add(guard.clone(), Cost::term(amount), vec![call.clone()]),
                    Then::Solved(bound, arguments) => {
                        for (case, most) in bound.pieces() {
                            let guard = guard.and(&case.substitute(&passing(arguments)));
                            if let Amount::AtMost(term) = most {
                                let sum = term.substitute(&passing(arguments)) + amount;
                                add(guard, Cost::term(sum), Vec::new());
                            } else {
                                let call = Call { callee: unknown, arguments: Vec::new() };
                                add(guard, Cost::default(), vec![call]);
                            }
                        }
                    }
                }
            }
        }
        system
    }
}
