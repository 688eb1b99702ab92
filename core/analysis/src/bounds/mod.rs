//! The last stage: a method's bound on a resource, over the inputs that the method can have.

mod assumptions;
mod blame;
mod claim;
mod declaration;
mod describe;
mod endless;
mod guards;
mod inputs;
mod net;
mod summary;
#[cfg(test)]
mod tests;
mod unknowns;

use std::rc::Rc;

use highwater_presburger::{
    Budget, Conjunct, Constraint, Extremum, Int, Linear, Outcome, Set, Var,
};
use highwater_program::MethodId;
use highwater_recurrence::{Amount, Guarded};
use num_bigint::BigInt;

use crate::Analysis;
use crate::effects::May;
use crate::facts::inputs;
use crate::head::Head;
use crate::proof::{EFFORT, Proof};
use crate::question::{Faults, Goal, Outputs, Question};
use crate::resource::{Meter, Resource};

/// A proved bound on what one method uses of one resource.
#[derive(Clone, Debug)]
pub struct Bound {
    pub(crate) method: MethodId,
    pub(crate) resource: Resource,
    /// The question that it answers, or that it is read off from.
    pub(crate) goal: Goal,
    /// Over the method's inputs. It has no case outside the method's `requires`.
    pub(crate) guarded: Guarded,
    /// The values that those inputs which matter to it can have, by their types.
    pub(crate) possible: Set,
    /// For each parameter, the variables that stand for it.
    parameters: Vec<Vec<Linear>>,
    /// Whether the first parameter is `this`.
    has_receiver: bool,
    pub(crate) lacking: Option<unknowns::Lacking>,
    /// For net usage, the step from the postcondition to its greatest value.
    pub(crate) last_step: Option<Rc<Proof>>,
}

impl Bound {
    /// Its value for one number for each parameter: an integer's value, an array's length or an
    /// object's first size. Other sizes take their worst values. `None` where it has no number.
    pub fn at(&self, arguments: &[BigInt]) -> Option<BigInt> {
        self.at_sizes(&Vec::from_iter(arguments.iter().map(|argument| vec![argument.clone()])))
    }

    /// As [`Bound::at`], with as many sizes of each parameter as are known, in their order.
    pub fn at_sizes(&self, arguments: &[Vec<BigInt>]) -> Option<BigInt> {
        if arguments.len() != self.parameters.len() {
            return None;
        }
        let pairs =
            self.parameters.iter().zip(arguments).flat_map(|(own, given)| own.iter().zip(given));
        let given = pairs.enumerate().map(|(place, (variable, value))| {
            let is_null_receiver = self.has_receiver && place == 0 && value.bits() == 0;
            Constraint::eq(variable, if is_null_receiver { Int::ONE } else { value.clone().into() })
        });
        self.greatest_on(&given.collect()).ok().flatten().map(BigInt::from)
    }

    /// Its greatest value on some inputs, if it has a number on all of them.
    pub(crate) fn greatest_on(&self, inputs: &Conjunct) -> Outcome<Option<Int>> {
        let (mut greatest, budget) = (None, &Budget::new(8 * EFFORT));
        let fresh = Var(self.parameters.iter().map(|variables| variables.len() as u32).sum());
        for (guard, amount) in self.guarded.pieces() {
            let mut known = guard.and(inputs);
            let value = match amount {
                Amount::AtMost(term) => term.define(&mut { fresh }, &mut known),
                Amount::Unknown(_) => fresh.into(),
            };
            match known.maximum(&value, budget)? {
                Extremum::At(value) => greatest = greatest.max(Some(value)),
                Extremum::Unbounded => return Ok(None),
                Extremum::Empty => {}
            }
        }
        Ok(greatest)
    }
}

impl Analysis<'_> {
    /// Infers a bound, and has the checker prove it.
    pub fn bound(&mut self, method: MethodId, resource: Resource) -> Bound {
        let (goal, whole, last_step) = if let Resource::HeapNet(_) = resource {
            let outputs = Outputs { counter: resource.meter().counter(), ..Outputs::default() };
            let (net, proof) = self.net(method, outputs);
            ((method, Question::Post(outputs)), Rc::new(net), Some(Rc::new(proof)))
        } else {
            let goal = self.cost(method, resource.meter());
            (goal, self.goals.guarded(goal), None)
        };
        let budget = &Budget::new(EFFORT);
        let (mut variables, lacking) =
            (inputs::mentioned(&whole), self.reaching_missing(method, resource.meter()));
        variables.extend(lacking.vars());
        // A value that cannot occur never returns either, and must not pass for an endless run.
        if !whole.unknown().conjuncts().is_empty() {
            variables.extend((0..Head::of_method(self.program, method).inputs as u32).map(Var));
        }
        let possible = self.possible(method, &variables, budget);
        let guarded = self.on_admitted(method, &whole, &possible);
        let parameters =
            inputs(self.program, &self.program[method]).into_iter().map(|p| p.1).collect();
        let has_receiver = self.program[method].has_receiver;
        let mut bound = Bound {
            method,
            resource,
            goal,
            guarded,
            possible,
            parameters,
            has_receiver,
            lacking: None,
            last_step,
        };
        self.set_apart(&mut bound, &lacking);
        bound
    }

    /// The question about a cost. Faults are followed only where that alone gives a bound.
    fn cost(&mut self, method: MethodId, meter: Meter) -> Goal {
        let [plain, thorough] = [Faults::Ignored, Faults::Followed]
            .map(|faults| (method, Question::Cost(meter, faults)));
        let has_accesses = self.goals.facts.calls.effects(method).may.contains(May::ACCESS);
        let mut is_bounded = |goal| self.goals.guarded(goal).unknown().conjuncts().is_empty();
        if has_accesses && !is_bounded(plain) && is_bounded(thorough) { thorough } else { plain }
    }

    /// The obligations that the checker proved for a bound and for all that it rests on, in
    /// SMT-LIB 2. Each `check-sat` is to answer `unsat`.
    pub fn obligations(&mut self, bound: &Bound) -> String {
        let mut groups = self.goals.support(bound.goal);
        if bound.last_step.is_some() && self.leans_on_peak(bound.method, bound.resource) {
            groups.extend(
                self.goals.support((
                    bound.method,
                    Question::Cost(bound.resource.meter(), Faults::Ignored),
                )),
            );
        }
        let proofs =
            groups.iter().flat_map(|group| &group.proofs).chain(bound.last_step.as_deref());
        proofs.map(|proof| proof.smt(self.program)).collect()
    }
}
