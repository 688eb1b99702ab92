//! A bound as it is shown: on each input the linear bound, the closed form, or the lesser of the two.

use highwater_presburger::{
    Budget, Conjunct, Extremum, Int, Linear, Outcome, Ratio, Set, Term, Var,
};
use highwater_recurrence::cost::{ClosedForm, Cost, Growth, Piece};
use highwater_recurrence::{Amount, Guarded, Unknown};

/// The values near which two bounds are compared, to see if one of them need be shown at all.
const SAMPLES: [i64; 14] = [-9, -1, 0, 1, 2, 3, 4, 5, 6, 7, 9, 17, 100, 1000];
const MOST_SAMPLES: usize = 400;

/// `guard → most`. The guards of a bound's parts are disjoint.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) guard: Set,
    pub(crate) most: Most,
    /// Whether missing code comes on top, so that these inputs have no number.
    pub(crate) lacks: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Most {
    Linear(Term),
    Closed(Cost),
    Least(Term, Cost),
    Unknown(Unknown),
}

impl Most {
    /// Its linear term and its closed form, as far as it has them.
    pub(crate) fn sides(&self) -> (Option<&Term>, Option<&Cost>) {
        match self {
            Self::Linear(term) => (Some(term), None),
            Self::Closed(cost) => (None, Some(cost)),
            Self::Least(term, cost) => (Some(term), Some(cost)),
            Self::Unknown(_) => (None, None),
        }
    }

    pub(crate) fn vars(&self) -> Vec<Var> {
        let (term, cost) = self.sides();
        term.map(Term::vars).into_iter().chain(cost.map(Cost::vars)).flatten().collect()
    }

    pub(super) fn substitute(&self, value: &impl Fn(Var) -> Linear) -> Self {
        match self {
            Self::Linear(term) => Self::Linear(term.substitute(value)),
            Self::Closed(cost) => Self::Closed(cost.substitute(value)),
            Self::Least(term, cost) => Self::Least(term.substitute(value), cost.substitute(value)),
            Self::Unknown(_) => self.clone(),
        }
    }

    /// As text, for the inputs of a guard.
    pub(crate) fn show(&self, guard: &Set, name: &dyn Fn(Var) -> String) -> Option<String> {
        let (term, cost) = self.sides();
        Some(match (term.map(|term| term.show(name)), cost.map(|cost| show(cost, guard, name))) {
            (Some(term), Some(cost)) => format!("min({term}, {cost})"),
            (term, cost) => term.or(cost)?,
        })
    }

    pub(crate) fn at(&self, point: &dyn Fn(Var) -> Int) -> Option<Int> {
        let (term, cost) = self.sides();
        let closed = cost.and_then(|cost| cost.at(point)).map(|value| value.floor());
        term.map(|term| term.eval(&point)).into_iter().chain(closed).min()
    }

    /// Its greatest value on some inputs, whose variables lie below `fresh`.
    pub(crate) fn greatest(
        &self,
        inputs: &Conjunct,
        fresh: Var,
        budget: &Budget,
    ) -> Outcome<Option<Int>> {
        let (term, cost) = self.sides();
        let linear = term.map(|term| greatest(term, inputs, fresh, budget)).transpose()?.flatten();
        let Some(cost) = cost else { return Ok(linear) };
        let closed = match only_value(cost, inputs, budget)? {
            Some(value) => Some(value),
            None => {
                cost.maximize(inputs, &|_| false, budget)?.and_then(|most| most.at(&|_| Int::ZERO))
            }
        };
        Ok(linear.into_iter().chain(closed.map(|value| value.floor())).min())
    }

    fn growth(&self, guard: &Conjunct, fresh: Var, budget: &Budget) -> Outcome<Option<Growth>> {
        let (term, cost) = self.sides();
        let linear = term.map(|term| greatest(term, guard, fresh, budget)).transpose()?;
        let linear =
            linear.map(|most| if most.is_some() { Growth::CONSTANT } else { Growth::LINEAR });
        Ok(linear.into_iter().chain(cost.map(|cost| cost.growth(guard, budget)).transpose()?).min())
    }
}

pub(super) fn show(cost: &Cost, guard: &Set, name: &dyn Fn(Var) -> String) -> String {
    let hull = guard.hull(&Budget::new(crate::proof::EFFORT)).ok().flatten();
    cost.show(&hull.unwrap_or_default(), name)
}

fn greatest(
    term: &Term,
    inputs: &Conjunct,
    mut fresh: Var,
    budget: &Budget,
) -> Outcome<Option<Int>> {
    let mut known = inputs.clone();
    let value = term.define(&mut fresh, &mut known);
    Ok(match known.maximum(&value, budget)? {
        Extremum::At(value) => Some(value),
        Extremum::Empty | Extremum::Unbounded => None,
    })
}

pub(super) fn linear(guarded: &Guarded) -> Vec<Part> {
    let parts = guarded.cases().iter().map(|case| {
        let most = match &case.amount {
            Amount::AtMost(term) => Most::Linear(term.clone()),
            Amount::Unknown(unknown) => Most::Unknown(*unknown),
        };
        Part { guard: case.guard.clone(), most, lacks: false }
    });
    parts.collect()
}

/// The fastest growth of any part, unless one has no number.
pub(super) fn growth(parts: &[Part], arity: usize, budget: &Budget) -> Outcome<Option<Growth>> {
    let mut fastest = Growth::CONSTANT;
    for part in parts {
        for guard in part.guard.conjuncts() {
            let Some(growth) = part.most.growth(guard, Var(arity as u32), budget)? else {
                return Ok(None);
            };
            fastest = fastest.max(growth);
        }
    }
    Ok(Some(fastest))
}

/// The linear parts, with the closed form wherever it does better. Both are proved, so the choice
/// between them can cost only precision. Where both bound the same cost, the closed form must grow
/// more slowly to be worth its cases.
pub(super) fn sharpened(
    parts: &[Part],
    closed: &ClosedForm,
    is_same_cost: bool,
    budget: &Budget,
) -> Outcome<Vec<Part>> {
    let mut sharper = Vec::new();
    for part in parts {
        let mut rest = part.guard.clone();
        for Piece { guard, cost } in closed.within(&part.guard, budget)?.pieces {
            let most = match &part.most {
                Most::Linear(term)
                    if is_same_cost && !grows_slower(&cost, term, &guard, budget)? =>
                {
                    continue;
                }
                Most::Linear(term) => match ever_less(term, &cost, &guard, budget)? {
                    [_, false] => continue,
                    [false, true] => Most::Closed(cost),
                    [true, true] => Most::Least(term.clone(), cost),
                },
                _ => Most::Closed(cost),
            };
            rest = rest.subtract(&guard, budget)?;
            add(&mut sharper, Part { guard, most, lacks: false });
        }
        add(&mut sharper, Part { guard: rest, ..part.clone() });
    }
    simplified(sharper, budget)
}

fn grows_slower(cost: &Cost, term: &Term, guard: &Set, budget: &Budget) -> Outcome<bool> {
    let growth = |cost: Cost| {
        ClosedForm { pieces: vec![Piece { guard: guard.clone(), cost }] }.growth(budget)
    };
    Ok(growth(cost.clone())? < growth(Cost::term(term.clone()))?)
}

/// Whether the term was seen below the cost, and whether the cost was seen below the term.
fn ever_less(term: &Term, cost: &Cost, guard: &Set, budget: &Budget) -> Outcome<[bool; 2]> {
    let (mut seen, mut random) = ([false; 2], fastrand::Rng::with_seed(1));
    let mut origins = Vec::new();
    for part in guard.conjuncts() {
        origins.extend(Set::from(part.clone()).sample(budget)?);
    }
    let count = [guard.vars(), term.vars(), cost.vars()]
        .concat()
        .iter()
        .map(|v| v.0 as usize + 1)
        .max()
        .unwrap_or(0);
    for (trial, origin) in origins.iter().cycle().take(MOST_SAMPLES).enumerate() {
        let mut step = || {
            if trial < origins.len() || random.u8(..3) == 0 {
                0
            } else {
                SAMPLES[random.u8(..SAMPLES.len() as u8) as usize]
            }
        };
        let point: Vec<Int> = (0..count as u32)
            .map(|v| origin.get(&Var(v)).cloned().unwrap_or_default() + Int::from(step()))
            .collect();
        let point = |variable: Var| point[variable.0 as usize].clone();
        if guard.holds(&point) {
            let (linear, closed) = (term.eval(&point), cost.at(&point).map(|value| value.floor()));
            seen[0] |= closed.as_ref().is_none_or(|closed| linear < *closed);
            seen[1] |= closed.is_some_and(|closed| closed < linear);
        }
    }
    Ok(seen)
}

/// The same for a reader, with `nat` split into cases where that takes few.
pub(super) fn in_cases(parts: &[Part], budget: &Budget) -> Outcome<Vec<Part>> {
    let (mut closed, mut all) = (ClosedForm::default(), Vec::new());
    for part in parts {
        match &part.most {
            Most::Closed(cost) => {
                closed.pieces.push(Piece { guard: part.guard.clone(), cost: cost.clone() })
            }
            _ => all.push(part.clone()),
        }
    }
    for Piece { guard, cost } in closed.in_cases(budget)?.pieces {
        let whole =
            cost.as_constant().map(|number| Most::Linear(Linear::from(number.floor()).into()));
        add(&mut all, Part { guard, most: whole.unwrap_or(Most::Closed(cost)), lacks: false });
    }
    // Twice, as a case may touch the closed form only once its neighbour has joined it.
    for from in (0..all.len()).chain(0..all.len()) {
        for to in 0..all.len() {
            absorb(&mut all, from, to, budget)?;
        }
    }
    simplified(all, budget)
}

/// `{n = 2 → 1, n ≥ 3 → n(n − 1)/2}` becomes `{n ≥ 2 → n(n − 1)/2}`.
fn absorb(parts: &mut [Part], from: usize, to: usize, budget: &Budget) -> Outcome<()> {
    let (Most::Linear(term), Most::Closed(cost)) = (&parts[from].most, &parts[to].most) else {
        return Ok(());
    };
    let [guard] = parts[from].guard.conjuncts() else { return Ok(()) };
    let (term, both) =
        (Cost::term(term.clone()), parts[to].guard.union(&parts[from].guard).simplify(budget)?);
    let value = only_value(cost, guard, budget)?;
    let is_equal = value.is_some() && value == only_value(&term, guard, budget)?;
    if is_equal && both.conjuncts().len() <= parts[to].guard.conjuncts().len() {
        (parts[from].guard, parts[to].guard) = (Set::empty(), both);
    }
    Ok(())
}

/// The parts, with those inputs set apart that may reach missing code.
pub(super) fn set_apart(parts: &[Part], lacking: &Set, budget: &Budget) -> Outcome<Vec<Part>> {
    let mut apart = Vec::new();
    for part in parts {
        if let Most::Unknown(_) = part.most {
            apart.push(part.clone());
            continue;
        }
        add(&mut apart, Part { guard: part.guard.subtract(lacking, budget)?, ..part.clone() });
        add(
            &mut apart,
            Part { guard: part.guard.intersect(lacking, budget)?, lacks: true, ..part.clone() },
        );
    }
    simplified(apart, budget)
}

fn add(parts: &mut Vec<Part>, part: Part) {
    match parts.iter_mut().find(|other| other.most == part.most && other.lacks == part.lacks) {
        Some(other) => other.guard = other.guard.union(&part.guard),
        None => parts.push(part),
    }
}

fn simplified(mut parts: Vec<Part>, budget: &Budget) -> Outcome<Vec<Part>> {
    for part in &mut parts {
        part.guard = part.guard.simplify(budget)?;
    }
    parts.retain(|part| !part.guard.conjuncts().is_empty());
    Ok(parts)
}

/// The cost's value, if the inputs leave each of its variables only one.
pub(super) fn only_value(
    cost: &Cost,
    inputs: &Conjunct,
    budget: &Budget,
) -> Outcome<Option<Ratio>> {
    let mut values = std::collections::BTreeMap::new();
    for variable in cost.vars() {
        match [1, -1].map(|sign| inputs.maximum(&Linear::term(sign, variable), budget)) {
            [Ok(Extremum::At(most)), Ok(Extremum::At(least))] if most == -&least => {
                values.insert(variable, most)
            }
            [most, least] => return most.and(least).map(|_| None),
        };
    }
    Ok(cost.at(&|variable| values[&variable].clone()))
}
