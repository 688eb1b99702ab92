//! Evaluates cost equations by their definition, to hold closed forms against.
//!
//! It shares nothing with the solver but the equations. A variable has no value until a guard or
//! a cost needs one, which is how an output gets the value that the callee's last equation gives.

use std::collections::BTreeMap;

use fastrand::Rng;
use highwater_presburger::{Budget, Conjunct, Constraint, Extremum, Int, Linear, Ratio, Var};
use highwater_recurrence::cost::{Bounds, CostSystem, Equation};

/// What one evaluation cost.
#[derive(Clone, Debug)]
pub struct Evaluation {
    /// The most that it had cost at any moment.
    pub peak: Ratio,
    /// What it cost in all, if it finished.
    pub total: Option<Ratio>,
}

/// Evaluates a relation for at most so many steps, choosing at random wherever there is a choice.
pub fn evaluate(
    system: &CostSystem,
    relation: usize,
    inputs: &[Int],
    steps: usize,
    rng: &mut Rng,
) -> Evaluation {
    let reach = inputs.iter().filter_map(|input| input.abs().to_i64()).fold(3, i64::max);
    // Left to chance, most evaluations would leave their loops at once.
    let (eagerness, taste) = ([0, 80, 100, 100][rng.usize(..4)], rng.u64(..));
    let mut state = State { values: BTreeMap::new(), next: 0, reach, rng };
    let mut pending = vec![(relation, inputs.iter().map(Linear::from).collect::<Vec<_>>())];
    let (mut peak, mut total) = (Ratio::ZERO, Ratio::ZERO);
    for _ in 0..steps {
        let Some((relation, arguments)) = pending.pop() else {
            return Evaluation { peak, total: Some(total) };
        };
        let mut choices: Vec<&Equation> = system.relations[relation].equations.iter().collect();
        state.rng.shuffle(&mut choices);
        if state.rng.u32(..100) < eagerness {
            let habit = |e: &Equation| {
                if taste % 2 == 0 { 0 } else { Rng::with_seed(taste ^ e.site as u64).u8(..) }
            };
            choices.sort_by_key(|equation| (equation.calls.is_empty(), habit(equation)));
        }
        let first = state.next;
        state.next += LOCALS;
        let value =
            |var: Var| arguments.get(var.0 as usize).cloned().unwrap_or(Var(first + var.0).into());
        let Some(equation) =
            choices.into_iter().find(|e| state.assume(&e.guard.substitute(&value)))
        else {
            break;
        };
        let cost = equation.cost.substitute(&value);
        for var in cost.vars() {
            state.choose(var, &mut Conjunct::universe());
        }
        let Some(paid) = cost.at(&|var| state.values[&var].clone()) else { break };
        total = total + paid;
        peak = peak.max(total.clone());
        assert!(equation.finishes, "only unfolding makes equations that get stuck");
        for call in equation.calls.iter().rev() {
            let arguments =
                call.arguments.iter().map(|a| a.substitute(&value).substitute(&|v| state.known(v)));
            pending.push((call.callee, arguments.collect()));
        }
    }
    Evaluation { peak, total: None }
}

/// More than the variables of any equation.
const LOCALS: u32 = 512;

struct State<'a> {
    values: BTreeMap<Var, Int>,
    next: u32,
    /// How far from 0 a free choice goes.
    reach: i64,
    rng: &'a mut Rng,
}

impl State<'_> {
    fn known(&self, var: Var) -> Linear {
        self.values.get(&var).map_or(var.into(), Linear::from)
    }

    /// Gives values to the guard's variables that make it true, if there are any.
    fn assume(&mut self, guard: &Conjunct) -> bool {
        let mut open = guard.substitute(&|var| self.known(var));
        if open.is_empty(&Budget::unlimited()) != Ok(false) {
            return false;
        }
        for var in guard.vars() {
            self.choose(var, &mut open);
        }
        assert!(guard.holds(&|var| self.values[&var].clone()));
        true
    }

    /// Gives the variable a value that the guard allows: the nearest to one picked at random.
    fn choose(&mut self, var: Var, open: &mut Conjunct) {
        if self.values.contains_key(&var) {
            return;
        }
        let wish =
            [-self.reach, self.reach, self.rng.i64(-self.reach..=self.reach)][self.rng.usize(..3)];
        let nearest = |side: Constraint, sign: i64| match open
            .clone()
            .with(side)
            .maximum(&Linear::term(sign, var), &Budget::unlimited())
        {
            Ok(Extremum::At(most)) => Some(most * Int::from(sign)),
            _ => None,
        };
        let value = nearest(Constraint::le(var, wish), 1)
            .or_else(|| nearest(Constraint::ge(var, wish), -1));
        let value = value.expect("the guard has a point");
        open.push(Constraint::eq(var, &value));
        self.values.insert(var, value);
    }
}

/// Holds an entry's bounds against evaluations on inputs up to a size. Gives the number that met
/// an upper bound, or says which one contradicts a bound.
pub fn confirm(
    system: &CostSystem,
    (entry, bounds): (usize, &Bounds),
    (size, count, steps): (i64, usize, usize),
    rng: &mut Rng,
) -> Result<usize, String> {
    let relation = &system.relations[entry];
    let mut met = 0;
    for _ in 0..count {
        let reach = rng.i64(1..=size);
        let mut state = State { values: BTreeMap::new(), next: 0, reach, rng };
        let mut precondition = relation.entry.clone().expect("it is an entry");
        if precondition.is_empty(&Budget::unlimited()) != Ok(false) {
            break;
        }
        let vars = (0..relation.arity as u32).map(Var);
        vars.for_each(|var| state.choose(var, &mut precondition));
        let inputs: Vec<Int> = state.values.into_values().collect();
        let point = |var: Var| inputs[var.0 as usize].clone();
        let (upper, lower) = (bounds.upper.at(&point), bounds.lower.at(&point));
        // With no upper bound it may well never end, and its numbers may double at each step.
        let steps = if upper.is_some() { steps } else { steps.min(300) };
        let evaluation = evaluate(system, entry, &inputs, steps, rng);
        let is_above = upper.as_ref().is_some_and(|upper| evaluation.peak.floor() > *upper);
        let is_below = lower
            .as_ref()
            .zip(evaluation.total.as_ref())
            .is_some_and(|(l, total)| total.floor() < *l);
        if is_above || is_below {
            return Err(format!("at {inputs:?}, {evaluation:?} is outside {lower:?} to {upper:?}"));
        }
        met += usize::from(upper.is_some());
    }
    Ok(met)
}
