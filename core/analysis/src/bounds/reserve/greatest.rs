//! The greatest value of a bound on some inputs. The paper evaluates on intervals.
//!
//! A linear case is an integer program, and so exact. A closed form need not be monotone, as
//! `n(100 − n)` shows, so it takes branch and bound: intervals give a limit for each box, and the box
//! with the highest limit is halved until it is a point. That limit is sound whenever we stop.

use highwater_presburger::{
    Budget, Conjunct, Constraint, Exhausted, Extremum, Int, Linear, Outcome, Ratio, Term, Var,
};
use highwater_recurrence::cost::{Atom, Cost};

use crate::bounds::{Bound, Most};

/// After so many halvings the highest limit is taken as it is.
const MOST_HALVINGS: usize = 400;

pub(super) struct Greatest {
    pub(super) value: Int,
    /// Inputs on which it is likely to be reached. Further variables may follow the method's.
    pub(super) place: Conjunct,
}

/// Why there is no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lack {
    Bound,
    Code,
    Range(Var),
    Requires(Var),
    Inputs,
    Effort,
    TailCalls,
    Callback,
    Ring,
    CaughtError,
    Relinked,
    HiddenBytes,
}

impl From<Exhausted> for Lack {
    fn from(_: Exhausted) -> Self {
        Self::Effort
    }
}

type Interval = [Int; 2];

/// Some inputs, with a limit on the bound there and the variable to halve next.
struct Cell {
    greatest: Greatest,
    widest: Option<(Var, Interval)>,
}

pub(super) fn greatest(
    bound: &Bound,
    inputs: &Conjunct,
    budget: &Budget,
) -> Result<Greatest, Lack> {
    let mut cases = Vec::new();
    for part in &bound.parts {
        for guard in part.guard.conjuncts().iter().map(|guard| guard.and(inputs)) {
            match part.most {
                _ if guard.is_empty(budget)? => {}
                Most::Unknown(_) => return Err(Lack::Bound),
                _ if part.lacks => return Err(Lack::Code),
                _ => cases.push((&part.most, guard)),
            }
        }
    }
    let fresh = Var(bound.arity() as u32);
    let mut cells = Vec::new();
    for (most, guard) in cases {
        cells.push((most, cell(most, guard, fresh, budget)?));
    }
    for halvings in 0.. {
        // Of equal limits, one that is reached ends the search.
        let rank = |at: &usize| (&cells[*at].1.greatest.value, cells[*at].1.widest.is_none());
        let highest = (0..cells.len()).max_by_key(rank).ok_or(Lack::Inputs)?;
        let (most, Cell { greatest, widest }) = cells.swap_remove(highest);
        let Some((variable, [low, high])) = widest.filter(|_| halvings < MOST_HALVINGS) else {
            return Ok(greatest);
        };
        let middle = (low + high).div_floor(&2.into());
        for half in [Constraint::le(variable, &middle), Constraint::gt(variable, &middle)] {
            let mut half = cell(most, greatest.place.and(&half.into()), fresh, budget)?;
            half.greatest.value = half.greatest.value.min(greatest.value.clone());
            cells.push((most, half));
        }
    }
    unreachable!("the halvings are limited")
}

/// The inputs must not be empty.
fn cell(most: &Most, mut inputs: Conjunct, fresh: Var, budget: &Budget) -> Result<Cell, Lack> {
    let mut intervals = Vec::new();
    for variable in most.vars() {
        intervals.push((variable, ends(&inputs, variable, budget)?));
    }
    // A bound mostly rises with its inputs, so one without an upper end is the first suspect.
    let open = [1, 0].map(|side| intervals.iter().find(|it| it.1[side].is_none()));
    let open = open[0].or(open[1]).map(|it| Lack::Range(it.0));
    let (term, cost) = most.sides();
    let Some(cost) = cost.filter(|_| open.is_none()) else {
        let value = most.greatest(&inputs, fresh, budget)?.ok_or(open.unwrap_or(Lack::Effort))?;
        if let (Some(term), None) = (term, cost) {
            let reached = term.define(&mut { fresh }, &mut inputs);
            inputs.push(Constraint::eq(reached, &value));
        }
        return Ok(Cell { greatest: Greatest { value, place: inputs }, widest: None });
    };
    let closed = intervals.into_iter().filter_map(|(it, [low, high])| Some((it, [low?, high?])));
    let intervals = Vec::from_iter(closed);
    let of = |variable: Var| &intervals.iter().find(|it| it.0 == variable).expect("it is used").1;
    let linear = term.map(|term| Most::Linear(term.clone()).greatest(&inputs, fresh, budget));
    let limits = linear.transpose()?.flatten().into_iter().chain(above(cost, &of));
    let value = limits.min().ok_or(Lack::Effort)?;
    let wide = intervals.iter().filter(|(_, [low, high])| low < high);
    let widest = wide.max_by_key(|(_, [low, high])| high - low).cloned();
    Ok(Cell { greatest: Greatest { value, place: inputs }, widest })
}

/// The least and the greatest value, where there is one.
fn ends(inputs: &Conjunct, variable: Var, budget: &Budget) -> Outcome<[Option<Int>; 2]> {
    let end = |sign: i64| {
        Ok(match inputs.maximum(&Linear::term(sign, variable), budget)? {
            Extremum::At(end) => Some(end * Int::from(sign)),
            Extremum::Empty | Extremum::Unbounded => None,
        })
    };
    Ok([end(-1)?, end(1)?])
}

/// A limit on a cost within a box, unless a power in it has too many digits to write.
fn above<'i>(cost: &Cost, of: &dyn Fn(Var) -> &'i Interval) -> Option<Int> {
    let mut sum = Ratio::ZERO;
    for (atoms, coefficient) in cost.terms() {
        let mut product = [Int::ONE, Int::ONE];
        for atom in atoms {
            product = times(&product, &of_atom(atom, of)?);
        }
        let [low, high] = product.map(|end| coefficient * &Ratio::from(end));
        sum = sum + low.max(high);
    }
    Some(sum.floor())
}

/// Each atom rises with its argument, and a logarithm falls with its starting point.
fn of_atom<'i>(atom: &Atom, of: &dyn Fn(Var) -> &'i Interval) -> Option<Interval> {
    let end = |term: &Term, side: usize| Term::from(Linear::from(&of_term(term, of)[side]));
    let [low, high] = [0, 1].map(|side| {
        let fixed = match atom {
            Atom::Var(variable) => return Some(of(*variable)[side].clone()),
            Atom::Nat(term) => Atom::nat(end(term, side)),
            Atom::Tree(base, term) => Atom::Tree(*base, end(term, side).into()),
            Atom::Log(log) => {
                Atom::log(log.base.clone(), end(&log.of, side), end(&log.from, 1 - side))
            }
        };
        Some(Cost::from(fixed).at(&|_| Int::ZERO)?.floor())
    });
    Some([low?, high?])
}

fn of_term<'i>(term: &Term, of: &dyn Fn(Var) -> &'i Interval) -> Interval {
    let variables = term.linear().terms().map(|(variable, k)| (k, of(variable).clone()));
    let floors = term
        .floors()
        .map(|(k, inner, divisor)| (k, of_term(inner, of).map(|end| end.div_floor(divisor))));
    let constant = term.linear().constant();
    variables.chain(floors).fold([constant.clone(), constant.clone()], |[low, high], (k, each)| {
        let [least, most] = times(&[k.clone(), k.clone()], &each);
        [low + least, high + most]
    })
}

fn times([a, b]: &Interval, [c, d]: &Interval) -> Interval {
    let mut corners = [a * c, a * d, b * c, b * d];
    corners.sort();
    let [least, _, _, most] = corners;
    [least, most]
}
