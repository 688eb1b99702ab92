//! What may end a run of JVM code that our rules prove endless: an overflow, a
//! caught error of the VM, or another thread. Such a run is not called unbounded.

use highwater_presburger::{Budget, Outcome, Set};
use highwater_program::{Handler, Method, MethodId, Op, Pc};

use crate::Analysis;
use crate::bounds::Bound;
use crate::calls::Calls;
use crate::effects::may_wrap;
use crate::flow::may_return;
use crate::meter::{Meter, change};
use crate::question::{Hazard, Outputs, Question};
use crate::report::Verdict;

impl Analysis<'_> {
    /// The verdict for endless inputs, if a JVM may end a run on one of them after all.
    pub(in crate::bounds) fn ended_after_all(
        &mut self,
        bound: &Bound,
        endless: &Set,
        budget: &Budget,
    ) -> Outcome<Option<Verdict>> {
        if !self.program.is_jvm() {
            return Ok(None);
        }
        let without_overflow = format!(
            "End it by a test that needs no overflow, or rule these inputs out with {}.",
            self.requires_on(bound.method)
        );
        let ((method, pc), reason, hint) = if let Some(at) = self.wrap(bound, endless, budget)? {
            (
                at,
                "The run never ends unless an `int` or a `long` overflows, as one may here. \
                 Bounds do not follow a value that wraps around.",
                &*without_overflow,
            )
        } else if let Some(at) = self.caught_error(bound) {
            (
                at,
                "The run never ends unless the VM runs out of stack or memory, and this handler \
                 may catch that error. Bounds do not follow the VM’s own errors.",
                "End it by a test of its own.",
            )
        } else if let Some(at) = self.lock(bound) {
            (
                at,
                "The run never ends unless another thread changes a field, as it may while this \
                 lock is free.",
                "Count the rounds with a local, and test that against a limit.",
            )
        } else {
            return Ok(None);
        };
        let span = self.span(bound.method, method, Some(pc));
        Ok(Some(Verdict::Unknown { reason: reason.to_owned(), hint: hint.to_owned(), span }))
    }

    /// An instruction that may overflow, and whose result the proof of "unbounded" follows.
    fn wrap(
        &mut self,
        bound: &Bound,
        endless: &Set,
        budget: &Budget,
    ) -> Outcome<Option<(MethodId, Pc)>> {
        let program = self.program;
        let mut followed = self.followed_by_proof(bound).into_iter();
        let Some(at) = followed.find(|&(id, pc)| may_wrap(&program[id].code[pc].op)) else {
            return Ok(None);
        };
        let wrapping = self.goals.guarded((bound.method, Question::Hazard(Hazard::Wrap))).unknown();
        Ok((!endless.intersect(&wrapping, budget)?.is_empty(budget)?).then_some(at))
    }

    fn followed_by_proof(&mut self, bound: &Bound) -> Vec<(MethodId, Pc)> {
        let questions = [
            Question::Hazard(Hazard::Stall(bound.resource.meter())),
            Question::Post(Outputs { returns: true, ..Outputs::default() }),
        ];
        questions.into_iter().flat_map(|asked| self.goals.followed((bound.method, asked))).collect()
    }

    /// A handler that may go on after the VM has run out of something. If that is the bound's own
    /// resource, the run has used all that there is, and so is still unbounded.
    fn caught_error(&self, bound: &Bound) -> Option<(MethodId, Pc)> {
        let (program, meter) = (self.program, bound.resource.meter());
        let (stack, heap) =
            (matches!(meter, Meter::Stack | Meter::Depth), meter.counter().is_some());
        let calls = &self.goals.facts.calls;
        let goes_on = |method: &Method, handler: &Handler| {
            let ops = || method.code[handler.range.clone()].iter().map(|it| &it.op);
            let allocates = |op: &Op| {
                change(op).is_some()
                    || op.callee().is_some_and(|it| calls.effects(it).made().next().is_some())
            };
            let overflows = !stack && ops().any(|op| op.callee().is_some());
            let exhausts = !heap && ops().any(allocates);
            match &*program[handler.class].name {
                "java.lang.StackOverflowError" => overflows,
                "java.lang.OutOfMemoryError" => exhausts,
                "java.lang.Error" | "java.lang.VirtualMachineError" => overflows || exhausts,
                // A `finally` mostly throws the error on.
                "java.lang.Throwable" => {
                    (overflows || exhausts) && may_return(method, handler.target)
                }
                _ => false,
            }
        };
        Calls::reachable(program, bound.method).find_map(|id| {
            let handler = program[id].handlers.iter().find(|it| goes_on(&program[id], it))?;
            Some((id, handler.target))
        })
    }

    /// Where a lock is taken, if the proof follows a field or an element.
    fn lock(&mut self, bound: &Bound) -> Option<(MethodId, Pc)> {
        let program = self.program;
        let lock = Calls::reachable(program, bound.method).find_map(|id| {
            let entry = program[id].code.iter().position(|it| it.op == Op::MonitorEnter);
            Some((id, entry.or(program[id].is_synchronized().then_some(0))?))
        })?;
        let mut followed = self.followed_by_proof(bound).into_iter();
        followed.any(|(id, pc)| bound.cells.of(id).read(pc).is_some()).then_some(lock)
    }
}
