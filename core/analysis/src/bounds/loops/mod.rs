//! Loop bounds (Kersten et al. §2): the iterations in a call, those of one entry, and a ranking function.

pub(super) mod counts;

use highwater_presburger::{Budget, Conjunct, Constraint, Int, Linear, Set, Var};
use highwater_program::{Loop, MethodId, Op, Pc};
use highwater_recurrence::Call;
use highwater_recurrence::cost::{
    ClosedForm, Cost, CostRelation, CostSystem, Equation, Options, is_nonnegative, solve,
};

use super::inputs::shortened;
use super::{Most, Part, jml};
use crate::costs::{Costs, Purpose};
use crate::head::{Dimension, Head, Names, Role};
use crate::proof::EFFORT;
use crate::report::{LoopReport, MainCase, Marked, Repeats, source_line};
use crate::{Analysis, Resource};
use counts::{briefly, main_case};

/// Each loop takes an analysis of its whole method, so any further ones are left out.
const MOST_LOOPS: usize = 64;

impl Analysis<'_> {
    /// Bounds each of the method's first 64 loops, and its recursion.
    pub fn repeats(&mut self, method: MethodId) -> Repeats {
        self.marked(method).repeats
    }

    /// The same, with the main case of each count.
    pub fn marked(&mut self, method: MethodId) -> Marked {
        let (count, mut main_cases) =
            (self.program[method].loops().len().min(MOST_LOOPS), Vec::new());
        let loops =
            (0..count).filter_map(|at| self.loop_report(method, at, &mut main_cases)).collect();
        let repeats = Repeats { loops, recursion: self.recursion(method, &mut main_cases) };
        Marked { name: self.program[method].name.clone(), repeats, main_cases }
    }

    /// That the sizes among a loop's inputs are not negative.
    fn lengths(&self, head: &Head) -> Conjunct {
        let cells = self.goals.facts.cells.of(head.method);
        let is_size = |input: &Dimension| match (input.role, &input.size) {
            (Role::Before(slot), None) => cells.get(slot).is_some_and(|it| it.ty().is_reference()),
            (_, size) => size.is_some(),
        };
        let inputs = head.dimensions[..head.inputs].iter().zip((0..).map(Var));
        inputs.filter(|it| is_size(it.0)).map(|it| Constraint::ge(it.1, 0)).collect()
    }

    /// None for a jump back that closes no cycle of its own.
    fn loop_report(
        &mut self,
        id: MethodId,
        at: usize,
        main_cases: &mut Vec<MainCase>,
    ) -> Option<LoopReport> {
        let (method, facts) = (&self.program[id], &self.goals.facts);
        let Loop { head, last, .. } = method.loops()[at];
        let flow = facts.flow(id);
        let around = flow
            .loops
            .iter()
            .filter(|(_, it)| it.members.contains(&head) && it.members.contains(&last));
        let mut around: Vec<(usize, Pc)> =
            around.map(|(&start, it)| (it.members.len(), start)).collect();
        around.sort_unstable();
        let is_own = around.first().is_some_and(|(_, start)| (head..=last).contains(start));
        if !is_own && !flow.is_tangled {
            return None;
        }
        let is_entered_once = around.len() == 1 && !facts.calls.is_recursive(id);
        let total = self.bound(id, Resource::Iterations(id, at));
        let solved = self.goals.solved(total.goal);
        let alone = around.first().and_then(|&(_, start)| Alone::new(&solved.costs, id, start));
        let has_number = total.parts.iter().all(|part| !matches!(part.most, Most::Unknown(_)));
        let resource = total.resource.name(self.program);
        let (each, jml) = alone.map_or((None, None), |alone| {
            let names = alone.head.names(self.program, self.options.pi_names);
            let each = (!is_entered_once || !has_number)
                .then(|| alone.on_entry(resource, &names, &self.lengths(alone.head)));
            (each.flatten(), alone.decreases(&self.jml_writer(alone.head, head, &alone.context)))
        });
        // The head of abstract bytecode's loop has the span of all of it.
        let first = head - usize::from(method.code[head].op == Op::LoopHead);
        let (span, source) =
            (method.code[first].span.into(), source_line(self.program, method, head));
        let ((total, in_all), (each, each_time)) = (self.count(&total), each.unzip());
        main_cases.extend(each_time.into_iter().chain([in_all]));
        Some(LoopReport { span, source, total, each, jml })
    }
}

/// A loop by itself, where each iteration costs 1.
struct Alone<'a> {
    head: &'a Head,
    /// What holds whenever it comes to its head.
    context: Conjunct,
    /// Those that run an iteration.
    iterations: Vec<Equation>,
    bound: ClosedForm,
    ranking: Vec<Cost>,
    /// The inputs that are the same number on every way in.
    constants: Vec<Option<Int>>,
}

impl<'a> Alone<'a> {
    fn new(costs: &'a Costs, method: MethodId, start: Pc) -> Option<Self> {
        let (index, head) =
            costs.purposes.iter().enumerate().rev().find_map(|(index, purpose)| match purpose {
                Purpose::Whole(head) if (head.method, head.repeats) == (method, Some(start)) => {
                    Some((index, head))
                }
                _ => None,
            })?;
        let (relation, solution) = (&costs.system.relations[index], &costs.solution);
        let entries = Vec::from_iter(costs.entries.iter().filter(|(_, call)| call.callee == index));
        let derivation = solution.derivations.iter().find(|it| it.relation == index);
        let restored = |variable: Var| Var(solution.parameters[index][variable.0 as usize] as u32);
        let proposed = derivation.map_or(Conjunct::universe(), |it| it.context.rename(&restored));
        let context = invariant(&proposed, head.inputs, &entries, relation, index);

        let equations = relation.equations.iter().map(|equation| {
            let again = equation.calls.iter().filter(|call| call.callee == index);
            let calls = Vec::from_iter(again.map(|call| Call { callee: 0, ..call.clone() }));
            let has_begun = equation.cost != Cost::default() || !equation.calls.is_empty();
            Equation { cost: i64::from(has_begun).into(), calls, ..equation.clone() }
        });
        let own = CostRelation {
            equations: equations.collect(),
            entry: Some(context.clone()),
            ..relation.clone()
        };
        let iterations =
            own.equations.iter().filter(|it| it.cost != Cost::default()).cloned().collect();
        let mut alone = solve(
            &CostSystem { relations: vec![own] },
            Options::default(),
            &Budget::new(4 * EFFORT),
        );
        let restored =
            |variable: Var| Linear::from(Var(alone.parameters[0][variable.0 as usize] as u32));
        let phases = alone.derivations.iter().flat_map(|it| &it.ranking);
        let ranking = phases
            .flat_map(|(_, functions)| functions)
            .map(|it| it.substitute(&restored))
            .collect();

        let constant = |at: usize| {
            let first = entries.first()?.1.arguments[at].as_constant()?;
            entries
                .iter()
                .all(|(_, call)| call.arguments[at].as_constant() == Some(first))
                .then(|| first.clone())
        };
        let is_total = alone.failures[0].is_none();
        let bound =
            if is_total { alone.bounds.swap_remove(0).upper } else { ClosedForm::default() };
        Some(Self {
            head,
            context,
            iterations,
            bound,
            ranking,
            constants: (0..head.inputs).map(constant).collect(),
        })
    }

    fn on_entry(
        &self,
        resource: String,
        names: &Names,
        lengths: &Conjunct,
    ) -> Option<(String, MainCase)> {
        let value = |variable: Var| match self.constants.get(variable.0 as usize) {
            Some(Some(number)) => number.into(),
            _ => Linear::from(variable),
        };
        let bound = self.bound.substitute(&value).in_cases(&Budget::new(EFFORT)).ok()?;
        let parts = bound.pieces.iter().map(|it| Part {
            guard: it.guard.clone(),
            most: Most::Closed(it.cost.clone()),
            lacks: false,
        });
        let (parts, name) = (Vec::from_iter(parts), |variable| names.of(variable));
        let in_full = || {
            let cases = bound.show(&self.context.substitute(&value), &name).into_iter();
            let cases = cases
                .filter(|(_, term)| term != "0")
                .map(|(guard, term)| format!("{term} if {guard}"));
            Vec::from_iter(cases).join("; ")
        };
        let context = self.context.and(lengths).substitute(&value).into();
        let guard_text = |guard: &Set| shortened(guard, &context).show(&name);
        let budget = &Budget::new(EFFORT);
        let possible = parts.iter().map(|part| {
            let guard = part.guard.intersect(&context, budget).unwrap_or(part.guard.clone());
            Part { guard, ..part.clone() }
        });
        let possible = Vec::from_iter(possible.filter(|it| it.guard.is_empty(budget) != Ok(true)));
        let main =
            MainCase { is_each_time: true, ..main_case(resource, &possible, &name, &guard_text) };
        (!parts.is_empty()).then(|| (briefly(&parts, &name).unwrap_or_else(in_full), main))
    }

    /// `decreases b ? RF : 0`, for the first candidate that is proved to rank the loop.
    fn decreases(&self, writer: &jml::Writer) -> Option<String> {
        let budget = &Budget::new(4 * EFFORT);
        let can_say = |it: &Constraint| it.linear().vars().all(|v| writer.can_name(v));
        let guard: Conjunct = self.guard(budget).into_iter().filter(can_say).collect();
        let closed =
            || self.bound.pieces.iter().rev().map(|piece| &piece.cost).chain(&self.ranking);
        let distances = guard.constraints().iter().map(|it| Cost::linear(&(it.linear() + 1)));
        let candidates = closed()
            .map(jml::without_nat)
            .filter(jml::is_polynomial)
            .chain(distances)
            .chain(closed().cloned());
        let mut ranking =
            candidates.filter(|it| writer.can_say(it) && self.is_ranked_by(it, budget));
        ranking.find_map(|function| {
            let holds = |premise: &Conjunct| is_nonnegative(&function, premise, budget) == Ok(true);
            let condition = match jml::as_linear(&function) {
                _ if holds(&Conjunct::universe()) => {
                    return Some(format!("decreases {};", writer.expression(&function)?));
                }
                Some(linear) => {
                    let text = match linear.constant().is_one() {
                        true => writer.comparison(&(&linear - 1), ["<=", ">="]),
                        false => writer.comparison(&linear, ["<", ">"]),
                    };
                    text.map(|text| (text, Constraint::gt(linear, 0).into()))
                }
                None => writer.condition(&guard).filter(|_| holds(&guard)).zip(Some(guard.clone())),
            };
            let (test, premise) = condition.or_else(|| {
                Some((format!("{} > 0", writer.expression(&function)?), Conjunct::universe()))
            })?;
            let value = writer.assuming(&premise).expression(&function)?;
            Some(format!("decreases {test} ? {value} : 0;"))
        })
    }

    /// The constraints that hold at the start of every iteration.
    fn guard(&self, budget: &Budget) -> Vec<Constraint> {
        let premises = Vec::from_iter(self.iterations.iter().map(|it| it.guard.and(&self.context)));
        let mut common: Vec<Constraint> = Vec::new();
        let sides = |constraint: &Constraint| match constraint {
            Constraint::Zero(zero) => vec![Constraint::ge(zero, 0), Constraint::le(zero, 0)],
            _ => vec![constraint.clone()],
        };
        for candidate in
            &Vec::from_iter(premises.iter().flat_map(Conjunct::constraints).flat_map(sides))
        {
            let holds = |premise: &Conjunct| premise.implies(candidate, budget) == Ok(true);
            let is_new =
                Conjunct::from_iter(common.iter().cloned()).implies(candidate, budget) == Ok(false);
            common.extend((is_new && premises.iter().all(holds)).then(|| candidate.clone()));
        }
        common
    }

    /// Whether it is at least 1 at the start of each iteration, and falls by 1 on the way to the next.
    fn is_ranked_by(&self, function: &Cost, budget: &Budget) -> bool {
        self.iterations.iter().all(|Equation { guard, calls, .. }| {
            let next = calls
                .iter()
                .map(|call| function.substitute(&|v| call.arguments[v.0 as usize].clone()));
            next.chain([Cost::default()]).all(|next| {
                let fall = function.clone().minus(&next).minus(&1.into());
                is_nonnegative(&fall, &guard.and(&self.context), budget) == Ok(true)
            })
        })
    }
}

/// Those of the constraints that hold on each way into a loop, and on each way round. The solver's
/// may be about only some inputs of the method.
fn invariant(
    proposed: &Conjunct,
    inputs: usize,
    entries: &[&(Conjunct, Call)],
    own: &CostRelation,
    index: usize,
) -> Conjunct {
    let budget = &Budget::new(EFFORT);
    let mut kept = proposed.constraints().to_vec();
    kept.retain(|it| it.linear().vars().all(|variable| (variable.0 as usize) < inputs));
    loop {
        let (all, count) = (Conjunct::from_iter(kept.iter().cloned()), kept.len());
        let rounds = own
            .equations
            .iter()
            .flat_map(|it| it.calls.iter().map(|call| (it.guard.and(&all), call.clone())));
        let rounds = Vec::from_iter(rounds.filter(|(_, call)| call.callee == index));
        kept.retain(|constraint| {
            entries.iter().copied().chain(&rounds).all(|(known, call)| {
                let next =
                    constraint.substitute(&|variable| call.arguments[variable.0 as usize].clone());
                known.implies(&next, budget) == Ok(true)
            })
        });
        if kept.len() == count {
            return all;
        }
    }
}
