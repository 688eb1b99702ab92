//! The instructions that a question is about.

use highwater_program::{MethodId, Op, Pc};

use crate::contracts::promised;
use crate::effects::{May, may_divide_by_zero, may_raise, may_wrap};
use crate::facts::Facts;
use crate::meter::Meter;
use crate::models::Model;
use crate::question::{Care, Goal, Hazard, Question};

/// Whether the question is about what happens at this instruction: a cost, or a hazard.
pub(crate) fn is_charged(facts: &Facts, (id, question): Goal, pc: Pc) -> bool {
    let (program, method) = (facts.program, &facts.program[id]);
    let op = &method.code[pc].op;
    match (question, op.callee()) {
        (Question::Post(_), _) => false,
        (
            Question::Cost(Meter::Recursion, _)
            | Question::Total(Model::Frames(Meter::Recursion), _),
            callee,
        ) => callee.is_some_and(|callee| facts.calls.are_grouped(id, callee)),
        (Question::Total(model, _), _) if begins_iteration(facts, id, model, pc) => true,
        (Question::Cost(meter, _), Some(callee)) => {
            meter.counter().is_none_or(|counter| facts.calls.effects(callee).raises(counter))
        }
        (Question::Cost(meter, _), None) if *op == Op::Missing => promised(method, meter).is_some(),
        (Question::Cost(meter, _), None) => {
            meter.counter().and_then(|it| it.moved_by(program, op)).is_some_and(|made| made.1 > 0)
        }
        (Question::Total(model, care), callee) => {
            let is_dear = |callee| {
                model == Model::Calls(callee)
                    || model.kept(facts, callee).or(model.running(facts, callee)).is_some()
            };
            let counts_steps = model.meter() == Meter::Steps;
            match callee {
                Some(callee) => is_dear(callee),
                None if *op == Op::Missing => {
                    promised(method, model.meter()).is_some()
                        && model.counter(facts, id, pc).is_some()
                            == model.meter().counter().is_some()
                }
                None if counts_steps => {
                    care == Care::EveryBranch && !op.is_free()
                        || facts.flow(id).loops.contains_key(&pc)
                }
                None => model.counter(facts, id, pc).is_some(),
            }
        }
        (Question::Hazard(Hazard::Breach(call)), callee) => {
            call.is_none_or(|call| call == pc)
                && callee.is_some_and(|callee| program[callee].requires.is_some())
        }
        (Question::Hazard(Hazard::Fault), Some(callee)) => {
            facts.calls.effects(callee).may.contains(May::FAULT)
                || program[callee].requires.is_some()
        }
        (Question::Hazard(Hazard::Fault), None) => may_divide_by_zero(method, pc),
        (Question::Hazard(Hazard::Stall(_)), Some(_)) => true,
        (Question::Hazard(Hazard::Stall(_)), None) => {
            facts.flow(id).loops.contains_key(&pc) || may_fault(facts, (id, question), pc)
        }
        (Question::Hazard(Hazard::Missing(meter)), callee) => {
            (callee.is_some() || *op == Op::Missing)
                && facts.calls.effects(callee.unwrap_or(id)).lacks(program, meter)
        }
        (Question::Hazard(Hazard::Wrap), Some(callee)) => {
            facts.calls.effects(callee).may.contains(May::WRAP)
        }
        (Question::Hazard(Hazard::Wrap), None) => may_wrap(op),
    }
}

fn begins_iteration(facts: &Facts, id: MethodId, model: Model, pc: Pc) -> bool {
    let mut next = facts.program[id].successors(pc);
    model
        .counted_loop(facts, id)
        .is_some_and(|it| it.begins_at(pc) || next.any(|next| it.begins_after(pc, next)))
}

/// Whether the instruction may end a run, or throw.
pub(crate) fn may_fault(facts: &Facts, (id, _): Goal, pc: Pc) -> bool {
    let (program, method) = (facts.program, &facts.program[id]);
    match method.code[pc].op {
        Op::Missing | Op::Dispatch { .. } => true,
        _ if program.is_jvm() => may_raise(program, method, pc),
        Op::Convert { from, to } => from.is_floating() && to.is_integer(),
        Op::GetField(..) | Op::PutField(..) | Op::Dispose(_) => {
            facts.calls.sharing(id).aliases(pc).is_none()
        }
        Op::NewArray(_) | Op::ArrayLength | Op::ArrayLoad(_) | Op::ArrayStore(_) => true,
        _ => may_divide_by_zero(method, pc),
    }
}
