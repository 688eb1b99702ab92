//! Proves "unbounded": the run does not return, cannot fault, and cannot go on without growing.
//! A JVM has [further ways](endings) to end a run.

mod endings;

use highwater_presburger::{Budget, Outcome, Set};
use highwater_program::machine;
use highwater_recurrence::check;

use super::Bound;
use super::inputs::small_point;
use crate::Analysis;
use crate::effects::May;
use crate::proof::Proof;
use crate::question::{Hazard, Outputs, Question};
use crate::resource::Resource;

/// The steps for which a witness is tried out.
const FUEL: u64 = 500;

impl Analysis<'_> {
    /// Those of the inputs on which every run is proved to use ever more.
    pub(super) fn endless(&mut self, bound: &Bound, inputs: &Set, budget: &Budget) -> Outcome<Set> {
        if !matches!(
            bound.resource,
            Resource::Stack
                | Resource::Depth
                | Resource::Steps
                | Resource::HeapTotal(_)
                | Resource::HeapPeak(_)
        ) {
            return Ok(Set::empty());
        }
        // In a library the proof is dear, and missing code on the way would mostly spoil it.
        let facts = &self.goals.facts;
        if facts.thrift > 1 && facts.calls.effects(bound.method).may.contains(May::REACH_MISSING) {
            return Ok(Set::empty());
        }
        let stuck = self.never_returning(bound, inputs, budget)?;
        if stuck.is_empty(budget)? {
            return Ok(Set::empty());
        }
        let stall = Question::Hazard(Hazard::Stall(bound.resource.meter()));
        let stalls = self.goals.guarded((bound.method, stall)).unknown();
        stuck.subtract(&stalls, budget)?.simplify(budget)
    }

    /// Arguments from the set that the machine can build, and on which it does not soon stop. The
    /// short run proves nothing: it only keeps a fault of ours from reaching the reader.
    pub(super) fn witness(
        &self,
        bound: &Bound,
        endless: &Set,
        budget: &Budget,
    ) -> Outcome<Option<Vec<String>>> {
        for part in endless.conjuncts() {
            let Some(point) = small_point(&part.clone().into(), bound.arity(), budget)? else {
                continue;
            };
            let arguments = bound.arguments(&point);
            if let Some((mut machine, real)) = bound.trial(self.program, &arguments, FUEL)
                && endless.holds(&|variable| real[variable.0 as usize].clone())
                && matches!(
                    machine.run(),
                    machine::Outcome::OutOfFuel(_) | machine::Outcome::Overflow { .. }
                )
            {
                return Ok(Some(arguments.iter().map(ToString::to_string).collect()));
            }
        }
        Ok(None)
    }

    /// Those of the inputs that the postcondition leaves out. Widening may have let the others in,
    /// so we try whether it still passes the checker without them.
    fn never_returning(&mut self, bound: &Bound, inputs: &Set, budget: &Budget) -> Outcome<Set> {
        let outputs = Outputs { returns: true, ..Outputs::default() };
        let (returns, _) = self.goals.post(bound.method, outputs);
        let solved = self.goals.solved((bound.method, Question::Post(outputs)));
        if !inputs.intersect(&returns, budget)?.is_empty(budget)?
            && let Some(Proof::Relations { heads, system, fixpoint }) = solved.proofs.last()
            && let Some(place) = heads.iter().position(|head| head.method == bound.method)
        {
            for suspects in [inputs, &bound.guarded.unknown()] {
                let is_inductive = |budget: &Budget| {
                    let mut sets = fixpoint.sets.clone();
                    sets[place] = sets[place].subtract(suspects, budget)?;
                    check::postconditions(system, &sets, budget)
                };
                if budget.within(budget.remaining() / 4, is_inductive) == Ok(true) {
                    return Ok(inputs.clone());
                }
            }
        }
        inputs.subtract(&returns, budget)
    }
}
