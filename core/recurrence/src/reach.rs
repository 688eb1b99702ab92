//! The top-down fixpoint, the papers' `prefixpt`: which calls can one call lead to?
//!
//! `reach(x, y)` relates the arguments `x` of a first call to the arguments `y` of any call nested
//! in it. For `f(n)` that calls `f(n − 1)` while `n > 0` it is `y = x ∨ 0 ≤ y < x`. If the body
//! divides by `n − 5`, the hazard is `y = 5`, which is reached when `x ≥ 5`. The precondition is
//! the complement.

use highwater_presburger::{Budget, Conjunct, Constraint, Linear, Set, Var};

use crate::equations::Equations;
use crate::fixpoint::{Fixpoint, Settings, fixpoint};
use crate::system::{Call, Clause, Relation, System, below, var};

/// The inputs of one function from which a hazard may be reached.
#[derive(Clone, Debug)]
pub struct Reach {
    /// Contains all such inputs.
    pub inputs: Set,
    /// For each function, a relation over the first call's parameters and then its own.
    pub system: System,
    /// The solution of that system.
    pub fixpoint: Fixpoint,
}

/// Follows the recursive calls of the equations from the function `root`. `hazards` has, for each
/// function, the inputs on which its own body may go wrong.
pub fn reach(
    equations: &Equations,
    root: usize,
    hazards: &[Set],
    settings: Settings,
    budget: &Budget,
) -> Reach {
    let first = equations.functions[root].arity;
    let system = top_down(equations, root);
    let fixpoint = fixpoint(&system, settings, budget);
    let inputs =
        fixpoint.sets.iter().zip(hazards).try_fold(Set::empty(), |all, (calls, hazard)| {
            let hazard = hazard.rename(&|variable| Var(variable.0 + first as u32));
            let reached = calls.intersect(&hazard, budget)?.project(&below(first), budget)?;
            all.union(&reached).simplify(budget)
        });
    Reach { inputs: inputs.unwrap_or_else(|_| Set::universe()), system, fixpoint }
}

fn top_down(equations: &Equations, root: usize) -> System {
    let first = equations.functions[root].arity;
    let functions = equations.functions.iter();
    let mut relations: Vec<_> =
        functions.map(|f| Relation { arity: first + f.arity, clauses: Vec::new() }).collect();
    let start = (0..first).map(|index| Constraint::eq(var(first + index), var(index))).collect();
    relations[root].clauses.push(Clause { constraint: start, calls: Vec::new() });
    for (caller, function) in equations.functions.iter().enumerate() {
        for alternative in &function.alternatives {
            let Some(call) = alternative.call() else { continue };
            let relation = &mut relations[call.callee];
            let shift = |variable: Var| Var(variable.0 + relation.arity as u32);
            let passed = call.arguments.iter().enumerate();
            let passed: Conjunct = passed
                .map(|(i, value)| Constraint::eq(var(first + i), value.rename(&shift)))
                .collect();
            let earlier = (0..first).map(var).chain((0..function.arity).map(var).map(shift));
            let earlier = Call { callee: caller, arguments: earlier.map(Linear::from).collect() };
            let constraint = alternative.guard.rename(&shift).and(&passed);
            relation.clauses.push(Clause { constraint, calls: vec![earlier] });
        }
    }
    System { relations }
}
