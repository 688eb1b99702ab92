//! Contracts (Kersten et al. §4.1): what is promised about missing code, as sets.

use std::collections::BTreeSet;

use highwater_presburger::{
    Budget, Comparison, Conjunct, Constraint, Expr, Formula, Int, Set, Var,
};
use highwater_program::formula::{Term, TermKind};
use highwater_program::vm::Vm;
use highwater_program::{LINK_WORDS, Method, Name, Program, Type};

use crate::facts::{arity, input_named, inputs};
use crate::formulae::Translation;
use crate::meter::{Counter, Meter};

const EFFORT: u64 = 500_000;

pub(crate) fn is_zero(term: &Term) -> bool {
    matches!(&term.kind, TermKind::Number(number) if number.bits() == 0)
}

/// The term that the method's contract has for what a meter measures.
pub(crate) fn promised(method: &Method, meter: Meter) -> Option<&Term> {
    let contract = method.contract.as_ref()?;
    match meter {
        Meter::Stack => contract.stack.as_ref(),
        Meter::Depth => contract.depth.as_ref(),
        Meter::Heap(Counter { of: None, .. }) => contract.heap.as_ref(),
        Meter::Steps => contract.steps.as_ref(),
        Meter::Heap(_) | Meter::Calls | Meter::Iterations | Meter::Recursion => None,
    }
}

/// The positions of the parameters that a contract or a `requires` speaks of.
pub(crate) fn parameters_named(program: &Program, method: &Method) -> BTreeSet<usize> {
    let mut named = BTreeSet::new();
    let mut lookup = |name: &Name, size: Option<&Name>| {
        named.extend(input_named(program, method, name, size).map(|input| input.0));
        Ok(Var(0))
    };
    let Some(it) = method.contract.as_deref() else { return BTreeSet::new() };
    for term in [&it.stack, &it.depth, &it.heap, &it.steps].into_iter().flatten() {
        _ = Translation::new(&mut lookup).term(term);
    }
    for formula in it.ensures.iter().chain(&method.requires) {
        _ = Translation::new(&mut lookup).formula(formula);
    }
    named
}

/// What a term of a contract comes to on the program's VM.
fn on_vm(program: &Program, method: &Method, meter: Meter, term: &Term) -> Option<Expr> {
    let translated = |term| crate::facts::term_over_inputs(program, method, term).ok();
    let (vm, most) = (program.vm(), translated(term)?);
    if meter != Meter::Stack || vm == Vm::PAPERS {
        return Some(most);
    }
    // The term is in words, with two for the links of each frame. The VM may take more for those.
    let frames = promised(method, Meter::Depth).and_then(translated);
    let frames = frames.unwrap_or(Expr::FloorDiv(most.clone().into(), (LINK_WORDS as u64).into()));
    let more = vm.links_size().saturating_sub(LINK_WORDS * vm.slot_size());
    let times = |factor: usize, of: Expr| Box::new(Expr::Times((factor as u64).into(), of.into()));
    Some(Expr::Add(times(vm.slot_size(), most), times(more, frames)))
}

/// The inputs, and then each amount from 0 up to the term. If that is too hard, any amount.
pub(crate) fn amounts(program: &Program, method: &Method, meter: Meter, term: &Term) -> Set {
    let (amount, zero) = (Expr::Var(Var(arity(program, method))), Expr::Int(Int::ZERO));
    let within = on_vm(program, method, meter, term).map(|most| {
        let most = Expr::Max(most.into(), zero.clone().into());
        let [above, below] = [(zero, amount.clone()), (amount, most)];
        let parts = [above, below].map(|(a, b)| Formula::Compare(a, Comparison::Le, b));
        Formula::And(parts.into())
    });
    for_limits(program, method, set_of(within))
}

/// The inputs, and then the result, as `ensures` relates them.
pub(crate) fn ensured(program: &Program, method: &Method) -> Set {
    let mut lookup = |name: &Name, size: Option<&Name>| {
        let sizes = method.result.map_or(Vec::new(), |ty| program.size_names(ty));
        let dimension = match size {
            Some(size) => sizes.iter().position(|known| *known == size.text),
            None => method.result.is_some_and(|ty| ty.is_integer()).then_some(0),
        };
        match dimension.filter(|_| name.text == "result") {
            Some(dimension) => Ok(Var(arity(program, method) + dimension as u32)),
            None => Ok(input_named(program, method, name, size)?.1),
        }
    };
    let ensures = method.contract.as_ref().and_then(|contract| contract.ensures.as_ref());
    let formula = ensures.and_then(|ensures| Translation::new(&mut lookup).formula(ensures).ok());
    for_limits(program, method, set_of(formula))
}

/// A contract speaks of an argument's true path length, of which a caller has only an upper limit,
/// and whether it is 0. This gives the limits under which some true length is in the set.
pub(crate) fn for_limits(program: &Program, method: &Method, mut set: Set) -> Set {
    let is_object = |ty: Type| program.size_names(ty).first() == Some(&"path");
    let objects = inputs(program, method).into_iter().filter(|(ty, _)| is_object(*ty));
    for limit in objects.filter_map(|(_, sizes)| sizes[0].vars().next()) {
        let mentioned = set.vars();
        let Some(last) = mentioned.iter().max().filter(|_| mentioned.contains(&limit)) else {
            continue;
        };
        let (length, budget) = (Var(last.0 + 1), &Budget::new(EFFORT));
        let null = Conjunct::from_iter([Constraint::eq(length, 0), Constraint::eq(limit, 0)]);
        let object =
            Conjunct::from_iter([Constraint::ge(length, 1), Constraint::le(length, limit)]);
        set = set
            .rename(&|variable| if variable == limit { length } else { variable })
            .intersect(&Set::from_iter([null, object]), budget)
            .and_then(|both| both.project(&|variable| variable != length, budget))
            .unwrap_or_else(|_| Set::universe());
    }
    set
}

fn set_of(formula: Option<Formula>) -> Set {
    formula.and_then(|it| it.to_set(&Budget::new(EFFORT)).ok()).unwrap_or_else(Set::universe)
}
