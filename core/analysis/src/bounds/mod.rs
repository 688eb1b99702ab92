//! The last stage: a method's bound on a resource, over the inputs that the method can have.

mod acyclic;
mod assumptions;
mod blame;
mod choose;
mod claim;
mod declaration;
mod describe;
mod endless;
mod guards;
mod inputs;
mod jml;
mod loops;
mod losses;
mod net;
mod parts;
mod recursions;
mod remedies;
mod reserve;
mod reversed;
mod start;
mod subtypes;
mod summary;
#[cfg(test)]
mod tests;
mod unknowns;

use std::rc::Rc;

use highwater_presburger::{Budget, Conjunct, Constraint, Int, Linear, Outcome, Set, Var};
use highwater_program::MethodId;
use highwater_recurrence::cost::{ClosedForm, Growth, Piece};
use highwater_recurrence::{Guarded, smt};
use num_bigint::BigInt;

use crate::Analysis;
use crate::cells::Cells;
use crate::facts::{arity, inputs};
use crate::meter::Meter;
use crate::proof::{EFFORT, Proof};
use crate::question::{Faults, Goal, Outputs, Question};
use crate::resource::Resource;
pub(crate) use inputs::{mentioned, small_point};
pub(crate) use parts::{Most, Part};
pub(crate) use remedies::Remedy;
pub use reserve::Range;

/// A proved bound on what one method uses of one resource.
#[derive(Clone, Debug)]
pub struct Bound {
    pub(crate) method: MethodId,
    pub(crate) resource: Resource,
    /// The question that it answers, or that it is read off from.
    pub(crate) goal: Goal,
    /// The question about a cost model, if it takes anything from one.
    pub(crate) total: Option<Goal>,
    /// What the linear solvers found, with missing code as 0. It has no case outside the `requires`.
    pub(crate) guarded: Guarded,
    /// The bound itself, over the same inputs.
    pub(crate) parts: Vec<Part>,
    pub(crate) growth: Option<Growth>,
    /// No run that returns uses less.
    pub(crate) lower: Option<ClosedForm>,
    /// The values that those inputs which matter to it can have, by their types.
    pub(crate) possible: Set,
    /// For each parameter and then for each cell, the variables that stand for it.
    parameters: Vec<Vec<Linear>>,
    /// Those of the whole program.
    pub(crate) cells: Rc<Cells>,
    /// The `measured_by` that its equations start from, if they run on fuel.
    fuel: Option<Linear>,
    /// Whether the first parameter is `this`.
    has_receiver: bool,
    /// For net usage, the step from the postcondition to its greatest value.
    pub(crate) last_step: Option<Rc<Proof>>,
}

impl Bound {
    /// Its value for one number for each parameter: an integer's value, an array's length or an
    /// object's first size. Numbers for all the method's [fields](crate::report::MethodReport::fields)
    /// may follow. What is not given takes its worst value. `None` where it has no number.
    pub fn at(&self, arguments: &[BigInt]) -> Option<BigInt> {
        self.at_sizes(&Vec::from_iter(arguments.iter().map(|argument| vec![argument.clone()])))
    }

    /// As [`Bound::at`], with as many sizes of each parameter as are known, in their order.
    pub fn at_sizes(&self, arguments: &[Vec<BigInt>]) -> Option<BigInt> {
        self.greatest_on(&self.given(arguments)?).ok().flatten().map(BigInt::from)
    }

    /// The least that a run on such inputs uses if it returns, where the resource has a lower bound.
    pub fn at_least(&self, arguments: &[Vec<BigInt>]) -> Option<BigInt> {
        let budget = &Budget::new(8 * EFFORT);
        let inputs = self.possible.intersect(&self.given(arguments)?.into(), budget).ok()?;
        let mut least = None::<Int>;
        for (guard, cost) in self.lower.as_ref()?.within(&inputs, budget).ok()?.cases() {
            let value =
                parts::only_value(cost, guard, budget).ok()?.map_or(Int::ZERO, |it| it.ceil());
            least = Some(least.map_or(value.clone(), |least| least.min(value)));
        }
        least.map(BigInt::from)
    }

    fn given(&self, arguments: &[Vec<BigInt>]) -> Option<Conjunct> {
        let pairs =
            self.parameters.iter().zip(arguments).flat_map(|(own, given)| own.iter().zip(given));
        let given = pairs.enumerate().map(|(place, (variable, value))| {
            let is_null_receiver = self.has_receiver && place == 0 && value.bits() == 0;
            Constraint::eq(variable, if is_null_receiver { Int::ONE } else { value.clone().into() })
        });
        let (all, cells) = (self.parameters.len(), self.cells.of(self.method).given().count());
        [all, all - cells].contains(&arguments.len()).then(|| given.collect())
    }

    /// Its value at a point, where it has a number.
    pub(crate) fn value(&self, point: &dyn Fn(Var) -> Int) -> Option<Int> {
        let part = self.parts.iter().find(|part| part.guard.holds(&point))?;
        part.most.at(point).filter(|_| !part.lacks)
    }

    /// Its greatest value on some inputs, if it has a number on all of them.
    pub(crate) fn greatest_on(&self, inputs: &Conjunct) -> Outcome<Option<Int>> {
        let (mut greatest, budget) = (None, &Budget::new(8 * EFFORT));
        for part in &self.parts {
            for guard in part.guard.intersect(&inputs.clone().into(), budget)?.conjuncts() {
                match part.most.greatest(guard, Var(self.arity() as u32), budget)? {
                    Some(value) if !part.lacks => greatest = greatest.max(Some(value)),
                    _ => return Ok(None),
                }
            }
        }
        Ok(greatest)
    }

    /// Whether some inputs have a bound only with missing code on top.
    pub(crate) fn lacks(&self) -> bool {
        self.parts.iter().any(|part| part.lacks)
    }

    /// The variables that it depends on.
    pub(crate) fn mentions(&self) -> impl Iterator<Item = Var> {
        self.parts.iter().flat_map(|part| [part.guard.vars(), part.most.vars()].concat())
    }
}

impl Analysis<'_> {
    /// Infers a bound, and has the checker prove it.
    pub fn bound(&mut self, method: MethodId, resource: Resource) -> Bound {
        let (meter, model) = (resource.meter(), resource.model(method));
        let (goal, whole, last_step) = match resource {
            Resource::HeapNet(_) => {
                let outputs = Outputs { counter: meter.counter(), ..Outputs::default() };
                let (net, proof) = self.net(method, outputs);
                ((method, Question::Post(outputs)), Rc::new(net), Some(Rc::new(proof)))
            }
            _ if matches!(meter, Meter::Steps | Meter::Calls | Meter::Iterations) => {
                let goal = self.total(method, model);
                (goal, self.no_linear(goal), None)
            }
            _ => {
                let goal = self.level(method, meter);
                (goal, self.goals.guarded(goal), None)
            }
        };
        let is_own_model = matches!(resource, Resource::HeapEscaping(_) | Resource::HeapScoped(_));
        let total = match goal.1 {
            Question::Total(..) => Some(goal),
            _ => (is_own_model || self.may_sharpen(method, resource, &whole))
                .then(|| self.total(method, model)),
        };
        let closed = total.map(|goal| self.goals.total(goal).bounds);
        let lacking = self.reaching_missing(method, meter);

        let mut variables = mentioned(&whole);
        variables.extend(lacking.vars());
        // A value that cannot occur never returns either, and must not pass for an endless run.
        if !whole.unknown().conjuncts().is_empty() || closed.is_some() {
            variables.extend((0..self.head(method).inputs as u32).map(Var));
        }
        let possible = self.possible(method, &variables, &Budget::new(EFFORT));
        let guarded = self.on_admitted(method, &whole, &possible);
        let (declared, cells) = (&self.program[method], Rc::clone(&self.goals.facts.cells));
        let parameters = inputs(self.program, declared).into_iter().map(|(_, own)| own);
        let fields = cells.of(method).given().zip(arity(self.program, declared)..);
        let parameters = parameters.chain(fields.map(|(_, at)| vec![Var(at).into()])).collect();
        let mut bound = Bound {
            method,
            resource,
            goal,
            total: total.filter(|_| is_own_model || total == Some(goal)),
            parts: parts::linear(&guarded),
            guarded,
            growth: None,
            lower: None,
            possible,
            parameters,
            cells,
            fuel: self.goals.facts.fuel(method).cloned(),
            has_receiver: self.program[method].has_receiver,
            last_step,
        };
        let budget = &Budget::new(8 * EFFORT);
        if let Some(sharper) = closed
            .as_ref()
            .and_then(|it| parts::sharpened(&bound.parts, &it.upper, !is_own_model, budget).ok())
        {
            bound.total = bound
                .total
                .or(total.filter(|_| sharper.iter().any(|it| it.most.sides().1.is_some())));
            bound.parts = sharper;
        }
        bound.growth =
            parts::growth(&bound.parts, bound.arity(), &Budget::new(EFFORT)).ok().flatten();
        if bound.total.is_some()
            && let Ok(cases) = parts::in_cases(&bound.parts, &Budget::new(2 * EFFORT))
        {
            bound.parts = cases;
        }
        if let Some(closed) = closed.filter(|_| model.has_lower_bound()) {
            bound.lower =
                self.lower_on_admitted(&bound, &closed.lower, &Budget::new(2 * EFFORT)).ok();
        }
        bound.set_apart(&lacking);
        bound
    }

    /// A lower bound for every admitted input: 0 where none was proved.
    fn lower_on_admitted(
        &self,
        bound: &Bound,
        lower: &ClosedForm,
        budget: &Budget,
    ) -> Outcome<ClosedForm> {
        let admitted = self.admitted(bound.method, &bound.possible, budget)?;
        let mut lower = lower.within(&admitted, budget)?;
        let rest = admitted.subtract(&lower.domain(), budget)?;
        lower
            .pieces
            .extend((!rest.conjuncts().is_empty()).then(|| Piece { guard: rest, cost: 0.into() }));
        lower.in_cases(budget)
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
        let note = "; The obligations of a closed form are not linear, and are left out.\n";
        let note = bound.total.map(|_| note.to_owned());
        smt::script(note.into_iter().chain(proofs.map(|proof| proof.smt(self.program))))
    }
}
