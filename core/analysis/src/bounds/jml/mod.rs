//! JML's `decreases` and `measured_by` (Kersten et al. §2.4), as Java that compiles where the clause stands.

mod operands;
mod write;

use highwater_presburger::{Linear, Term};
use highwater_recurrence::cost::{Atom, Cost};

pub(super) use write::Writer;

/// A term of either sign, in plain variables if it has no floor.
pub(super) fn term(term: &Term) -> Cost {
    term.as_linear().map_or_else(|| Cost::term(term), Cost::linear)
}

/// The cost as it reads where the argument of each `nat` is at least 0.
pub(super) fn without_nat(cost: &Cost) -> Cost {
    let is_signed = |of: &Term| cost.terms().any(|(atoms, _)| atoms == [Atom::nat(-of)]);
    let products = cost.terms().map(|(atoms, times)| {
        let factors = atoms.iter().map(|atom| match atom {
            Atom::Nat(of) if !is_signed(of) => term(of),
            _ => atom.clone().into(),
        });
        factors.fold(Cost::from(times.clone()), |product, factor| product.times(&factor))
    });
    products.fold(Cost::default(), |sum, product| sum.plus(&product))
}

pub(super) fn is_polynomial(cost: &Cost) -> bool {
    cost.terms().flat_map(|(atoms, _)| atoms).all(|atom| matches!(atom, Atom::Var(_)))
}

pub(super) fn as_linear(cost: &Cost) -> Option<Linear> {
    cost.terms().try_fold(Linear::default(), |sum, (atoms, times)| match atoms {
        _ if !times.denom().is_one() => None,
        [] => Some(sum + Linear::from(times.numer())),
        [Atom::Var(variable)] => Some(sum + Linear::term(times.numer().clone(), *variable)),
        _ => None,
    })
}
