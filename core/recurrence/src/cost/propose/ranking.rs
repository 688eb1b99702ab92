//! Ranking functions: sizes that are positive while a step applies, and that it makes smaller.
//!
//! One linear function for all steps is best (Podelski and Rybalchenko, 2004). Failing that, steps
//! are ranked a few at a time, each by a function that the steps still left do not raise, which
//! gives a lexicographic order (Alias, Darte, Feautrier and Gonnord, 2010). A guard's own
//! expressions are tried before Farkas' lemma is, since they are quicker and read better.

use highwater_presburger::{Budget, Int, Linear, Outcome, Term, Var};

use super::phase::{Measure, Phase, Step};
use crate::cost::form::{Atom, most};
use crate::propose::farkas::{Parametric, Search, Template};
use crate::system::Call;

/// What a step may do to a function.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// It is at least 1, and falls by at least 1.
    Falls,
    /// The same, even for the sum of its positive values at all the calls.
    Splits,
    /// It does not rise.
    Holds,
    /// It rises by at most a constant.
    Creeps,
    /// Anything.
    Free,
}

/// For each step that can be ranked, its function. Also the functions in lexicographic order.
pub(super) fn rank(
    phase: &Phase,
    budget: &Budget,
) -> Outcome<(Vec<Option<Measure>>, Vec<Measure>)> {
    let (mut ranks, mut order) = (vec![None; phase.steps.len()], Vec::new());
    let mut left: Vec<usize> = phase.recursive().map(|(at, _)| at).collect();
    while !left.is_empty() {
        let roles = |falling: &[usize], ranked: Role| -> Vec<Role> {
            let role = |at: usize| match falling.contains(&at) {
                true => Role::Falls,
                false if left.contains(&at) => Role::Holds,
                false => ranked,
            };
            (0..phase.steps.len()).map(role).collect()
        };
        let mut choices: Vec<&[usize]> = vec![&left];
        choices.extend(left.chunks(1).filter(|_| left.len() > 1));
        let mut found = None;
        'search: for ranked in [Role::Creeps, Role::Free].into_iter().take(1 + order.len()) {
            for method in [from_guards, by_farkas] {
                for falling in &choices {
                    found = method(phase, &roles(falling, ranked), budget)?;
                    if found.is_some() {
                        break 'search;
                    }
                }
            }
        }
        let Some(terms) = found else { break };
        let (measure, before): (Measure, _) = (terms.iter().map(Atom::nat).collect(), left.len());
        for at in std::mem::take(&mut left) {
            match obeys(&terms, &phase.steps[at], Role::Falls, budget)? {
                true => ranks[at] = Some(measure.clone()),
                false => left.push(at),
            }
        }
        if left.len() == before {
            break;
        }
        order.push(measure);
    }
    Ok((ranks, order))
}

fn obeys(terms: &[Term], step: &Step, role: Role, budget: &Budget) -> Outcome<bool> {
    let at_most = |term: &Term, limit: i64| {
        Ok(most(&step.guard, term, budget)?
            .is_some_and(|most| role == Role::Creeps || most <= limit.into()))
    };
    for call in step.calls.iter().filter(|_| role != Role::Free) {
        let rise = Step::after(&terms[call.callee], call) - &terms[step.from];
        if !at_most(&rise, if role == Role::Falls { -1 } else { 0 })? {
            return Ok(false);
        }
    }
    Ok(role != Role::Falls || at_most(&-&terms[step.from], -1)?)
}

/// For a guard g ≥ 0 that each falling step lowers by at least d, the function ⌊g/d⌋ + 1.
fn from_guards(phase: &Phase, roles: &[Role], budget: &Budget) -> Outcome<Option<Vec<Term>>> {
    let falling = || phase.steps.iter().zip(roles).filter(|(_, role)| **role == Role::Falls);
    let Some((first, _)) = falling().next().filter(|_| phase.inputs.len() == 1) else {
        return Ok(None);
    };
    let mut best: Option<(Int, Term)> = None;
    'limits: for limit in phase.limits(first, budget)? {
        let (mut least, mut stride): (Int, Option<Int>) = (Int::ZERO, None);
        for (step, _) in falling() {
            for call in &step.calls {
                let rise = most(&step.guard, &(Step::after(&limit, call) - &limit), budget)?;
                let Some(fall) = rise.filter(Int::is_negative).map(|rise| -rise) else {
                    continue 'limits;
                };
                stride = Some(stride.map_or(fall.clone(), |stride| stride.min(fall)));
            }
            let Some(below) = most(&step.guard, &-&limit, budget)? else { continue 'limits };
            least = least.min(-below);
        }
        let term = (limit - least).floor_div(&stride.unwrap_or(Int::ONE)) + 1;
        for (step, role) in phase.steps.iter().zip(roles).filter(|(_, role)| **role != Role::Falls)
        {
            if !obeys(std::slice::from_ref(&term), step, *role, budget)? {
                continue 'limits;
            }
        }
        let size: Int = falling().map(|(step, _)| term.eval(&|v| step.point(v))).sum();
        if best.as_ref().is_none_or(|(smallest, _)| size < *smallest) {
            best = Some((size, term));
        }
    }
    Ok(best.map(|(_, term)| vec![term]))
}

/// The least linear function, rounded down, with which each step plays its role.
pub(super) fn by_farkas(
    phase: &Phase,
    roles: &[Role],
    budget: &Budget,
) -> Outcome<Option<Vec<Term>>> {
    let mut unknown = Unknown::new(phase);
    unknown.require(roles);
    unknown.solve(budget)
}

/// The least linear function that is at least `term` at one step, and that no step raises by
/// more than `role` allows.
pub(super) fn ceiling(
    phase: &Phase,
    step: &Step,
    term: &Term,
    role: Role,
    budget: &Budget,
) -> Outcome<Option<Vec<Term>>> {
    let mut unknown = Unknown::new(phase);
    unknown.require(&vec![role; phase.steps.len()]);
    let (mut guard, mut fresh) = (step.guard.clone(), Var(u32::MAX / 2));
    let linear = term.define(&mut fresh, &mut guard);
    let slack = unknown.here(1, step).plus(&(-1).into(), &linear);
    unknown.search.require(&guard, slack);
    unknown.prefer_small(step);
    unknown.solve(budget)
}

/// The greatest linear function, rounded up, that no step lowers by more than 1, and that is at
/// most 0 where the phase is left: no evaluation leaves in fewer steps.
pub(super) fn shortest(phase: &Phase, budget: &Budget) -> Outcome<Option<Vec<Term>>> {
    // The unknown is the function's negative, so that small is good and rounding goes down.
    let mut unknown = Unknown::new(phase);
    for step in &phase.steps {
        if step.calls.is_empty() {
            unknown.search.require(&step.guard, unknown.here(1, step));
        }
        for call in &step.calls {
            let slack = unknown.there(unknown.here(1, step), -1, call).plus(&1.into(), &1.into());
            unknown.search.require(&step.guard, slack);
            unknown.prefer_small(step);
        }
    }
    Ok(unknown.solve(budget)?.map(|terms| terms.into_iter().map(|term| -term).collect()))
}

/// A linear function for each place, yet to be found.
struct Unknown<'a> {
    phase: &'a Phase,
    search: Search,
    templates: Vec<Template>,
}

impl<'a> Unknown<'a> {
    fn new(phase: &'a Phase) -> Self {
        let mut search = Search::new();
        let templates = phase.inputs.iter().map(|inputs| search.template(inputs.len())).collect();
        Unknown { phase, search, templates }
    }

    fn here(&self, sign: i64, step: &Step) -> Parametric {
        let inputs: Vec<Linear> =
            self.phase.inputs[step.from].iter().map(|v| (*v).into()).collect();
        Parametric::default().plus_template(sign, &self.templates[step.from], &inputs)
    }

    fn there(&self, sum: Parametric, sign: i64, call: &Call) -> Parametric {
        let inputs = self.phase.inputs[call.callee].iter();
        let arguments: Vec<Linear> = inputs.map(|v| call.arguments[v.0 as usize].clone()).collect();
        sum.plus_template(sign, &self.templates[call.callee], &arguments)
    }

    fn prefer_small(&mut self, step: &Step) {
        let values = self.phase.inputs[step.from].iter().map(|v| step.point(*v));
        self.search.prefer_small(&self.templates[step.from], &(0..).map(Var).zip(values).collect());
    }

    fn require(&mut self, roles: &[Role]) {
        for (at, step) in self.phase.recursive() {
            let fall: Linear = match roles[at] {
                Role::Free => continue,
                Role::Falls | Role::Splits => 1.into(),
                Role::Holds => 0.into(),
                Role::Creeps => self.search.unknown().into(),
            };
            let here = self.here(1, step).plus(&-fall, &1.into());
            let mut slacks: Vec<_> =
                step.calls.iter().map(|c| self.there(here.clone(), -1, c)).collect();
            if roles[at] == Role::Splits {
                slacks.push(step.calls.iter().fold(here.clone(), |sum, c| self.there(sum, -1, c)));
            }
            if matches!(roles[at], Role::Falls | Role::Splits) {
                slacks.push(here);
                self.prefer_small(step);
            }
            slacks.into_iter().for_each(|slack| self.search.require(&step.guard, slack));
        }
    }

    fn solve(self, budget: &Budget) -> Outcome<Option<Vec<Term>>> {
        let Some(terms) = self.search.solve(&self.templates, budget)? else { return Ok(None) };
        let places = terms.iter().zip(&self.phase.inputs);
        Ok(Some(
            places
                .map(|(term, inputs)| term.substitute(&|v| inputs[v.0 as usize].into()))
                .collect(),
        ))
    }
}
