//! Proves "unbounded": the run does not return, cannot fault, and cannot go on without growing.
//! In JVM code, no value that this proof follows may overflow.

use highwater_presburger::{Budget, Outcome, Set};
use highwater_program::{MethodId, Pc, machine};
use highwater_recurrence::check;

use super::Bound;
use super::inputs::small_point;
use crate::Analysis;
use crate::effects::May;
use crate::proof::Proof;
use crate::question::{Hazard, Outputs, Question};
use crate::report::Verdict;
use crate::resource::Resource;
use crate::slice::may_wrap;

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

    /// The verdict for inputs that are [endless](Self::endless) with unlimited integers, if an
    /// overflow may end a run on one of them after all.
    pub(super) fn ended_by_wrap(
        &mut self,
        bound: &Bound,
        endless: &Set,
        budget: &Budget,
    ) -> Outcome<Option<Verdict>> {
        let Some((method, pc)) = self.followed_wrap(bound) else { return Ok(None) };
        let wrapping = self.goals.guarded((bound.method, Question::Hazard(Hazard::Wrap))).unknown();
        if endless.intersect(&wrapping, budget)?.is_empty(budget)? {
            return Ok(None);
        }
        Ok(Some(Verdict::Unknown {
            reason: "The run never ends unless an `int` or a `long` overflows, as one may here. \
                     Bounds do not follow a value that wraps around."
                .to_owned(),
            hint: "End it by a test that needs no overflow, or rule these inputs out with a \
                   `requires`."
                .to_owned(),
            span: self.span(bound.method, method, Some(pc)),
        }))
    }

    /// An instruction that may overflow, and whose result the proof of "unbounded" follows.
    fn followed_wrap(&mut self, bound: &Bound) -> Option<(MethodId, Pc)> {
        let program = Some(self.program).filter(|program| program.is_jvm())?;
        let questions = [
            Question::Hazard(Hazard::Stall(bound.resource.meter())),
            Question::Post(Outputs { returns: true, ..Outputs::default() }),
        ];
        let mut followed =
            questions.into_iter().flat_map(|asked| self.goals.followed((bound.method, asked)));
        followed.find(|&(method, pc)| may_wrap(&program[method].code[pc].op))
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
