//! Proves "unbounded": the run does not return, cannot fault, and cannot go on without growing.

use highwater_presburger::{Budget, Outcome, Set};

use super::Bound;
use crate::Analysis;
use crate::question::{Hazard, Outputs, Question};
use crate::resource::Resource;

impl Analysis<'_> {
    /// Those of the inputs on which every run is proved to use ever more.
    pub(super) fn endless(&mut self, bound: &Bound, inputs: &Set, budget: &Budget) -> Outcome<Set> {
        if let Resource::HeapNet(_) = bound.resource {
            return Ok(Set::empty());
        }
        let (returns, _) =
            self.goals.post(bound.method, Outputs { returns: true, ..Outputs::default() });
        let stuck = inputs.subtract(&returns, budget)?;
        if stuck.is_empty(budget)? {
            return Ok(Set::empty());
        }
        let stall = Question::Hazard(Hazard::Stall(bound.resource.meter()));
        stuck
            .subtract(&self.goals.guarded((bound.method, stall)).unknown(), budget)?
            .simplify(budget)
    }
}
