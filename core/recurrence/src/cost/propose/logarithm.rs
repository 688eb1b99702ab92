//! Logarithmic ranking functions.

use highwater_presburger::{Budget, Constraint, Int, Linear, Outcome, Ratio, Var};

use super::phase::{Phase, Step};
use crate::cost::form::{Atom, most};
use crate::system::{Call, passing};

/// A logarithm that the step lowers: of a size that it divides, or up to a limit from a counter
/// that it multiplies.
pub(super) fn logarithm(phase: &Phase, step: &Step, budget: &Budget) -> Outcome<Option<Atom>> {
    let moves = |call: &Call, v: &Var| (&call.arguments[v.0 as usize] - *v).as_constant().is_none();
    let scales = |call: &Call| phase.inputs[0].iter().any(|v| moves(call, v));
    if phase.inputs.len() > 1 || !step.calls.iter().all(scales) {
        return Ok(None);
    }
    let always = |test: &dyn Fn(&Call) -> Constraint| -> Outcome<bool> {
        step.calls
            .iter()
            .try_fold(true, |all, call| Ok(all && step.guard.implies(&test(call), budget)?))
    };
    let next = |e: &Linear, call: &Call| e.substitute(&passing(&call.arguments));
    for limit in phase.limits(step, budget)? {
        let limit = limit.linear();
        // What falls to a constant at once needs no logarithm.
        if most(&step.guard, &next(limit, &step.calls[0]).into(), budget)?.is_some() {
            continue;
        }
        // For n ≥ 2, both log(n/1) and log((n + 1)/2) reach 0 where the guard ends.
        let own = -limit.constant();
        let mut shifts = [2, 3, 4].map(Int::from).to_vec();
        shifts.extend(
            [0, 1, 2].map(|more| &own + &Int::from(more)).into_iter().filter(|s| *s > 4.into()),
        );
        let mut best = None;
        for shift in shifts {
            let of = limit + &shift;
            let divides = |p: i64, q: i64| {
                let most = of.times(&q.into()) + if q == 1 { p - 1 } else { 0 };
                always(&|call| Constraint::le(next(&of, call).times(&p.into()), &most))
            };
            best = best.max(greatest_base(&divides)?.map(|base| (base, shift)));
        }
        if let Some((base, shift)) = best {
            return Ok(Some(Atom::log(base, (limit + &shift).into(), (shift - Int::ONE).into())));
        }
        let subtracted = limit.terms().filter(|(_, k)| k.is_negative());
        let counter = subtracted.fold(Linear::default(), |sum, (v, k)| sum + Linear::term(-k, v));
        for from in [0, 1, 2].map(|shift| &counter + shift) {
            let of = limit + &from + 1;
            let multiplies = |p: i64, q: i64| {
                always(&|call| {
                    Constraint::ge(next(&from, call).times(&q.into()), from.times(&p.into()))
                })
            };
            if step.guard.implies(&Constraint::ge(&from, 1), budget)?
                && always(&|call| Constraint::le(next(&of, call), &of))?
                && let Some(base) = greatest_base(&multiplies)?
            {
                return Ok(Some(Atom::log(base, of.into(), from.into())));
            }
        }
    }
    Ok(None)
}

/// The greatest base p/q that passes a test which every smaller base passes too.
fn greatest_base(test: &dyn Fn(i64, i64) -> Outcome<bool>) -> Outcome<Option<Ratio>> {
    if !test(5, 4)? && !test(2, 1)? {
        return Ok(None);
    }
    let mut base = 1;
    let bits = if test(3, 1)? { 16 } else { 1 };
    for bit in (0..bits).rev() {
        if test(base + (1 << bit), 1)? {
            base += 1 << bit;
        }
    }
    for (p, q) in [(base, 1), (3, 2), (4, 3), (5, 4)] {
        if p > 1 && test(p, q)? {
            return Ok(Some(Ratio::new(p.into(), q.into())));
        }
    }
    Ok(None)
}
