//! The greatest value over the locals: in `nat(i)` under `i < n`, the atom becomes `nat(n − 1)`.

use highwater_presburger::{Budget, Conjunct, Constraint, Linear, Outcome, Ratio, Set, Term, Var};

use super::{Atom, ClosedForm, Cost, above};

/// Terms in the kept variables that are never below `term` within the guard, the shortest first.
pub(crate) fn majorants(
    term: &Term,
    guard: &Conjunct,
    keep: &dyn Fn(Var) -> bool,
    budget: &Budget,
) -> Outcome<Vec<Term>> {
    if term.vars().into_iter().all(keep) {
        return Ok(vec![term.clone()]);
    }
    let (mut known, mut fresh) = (guard.clone(), above(guard, &term.vars()));
    let first_new = fresh;
    let linear = term.define(&mut fresh, &mut known);
    known.push(Constraint::eq(fresh, linear));
    let shadow = known.shadow(&|var| var == fresh || (var < first_new && keep(var)), budget)?;
    let mut found = Vec::new();
    let shadow = shadow.simplify(budget)?.unwrap_or_default();
    for half in shadow.constraints().iter().flat_map(Constraint::halves) {
        let k = half.linear().coefficient(fresh);
        if matches!(half, Constraint::NonNegative(_)) && k.is_negative() {
            found.push(Term::from(half.linear() - Linear::term(k.clone(), fresh)).floor_div(&-k));
        }
    }
    found.sort_by_key(|term| (term.vars().len(), term.floors().count()));
    Ok(found)
}

impl Cost {
    /// A cost in the kept variables that is never below this one within the guard.
    pub fn maximize(
        &self,
        guard: &Conjunct,
        keep: &dyn Fn(Var) -> bool,
        budget: &Budget,
    ) -> Outcome<Option<Cost>> {
        let mut sum = Cost::default();
        for (atoms, k) in self.within(guard, budget)?.terms() {
            let is_closed = |atom: &Atom| atom.vars().into_iter().all(keep);
            if *k < Ratio::ZERO && !atoms.iter().all(is_closed) {
                continue;
            }
            let mut product = Cost::from(k.clone());
            for atom in atoms {
                let atom = if is_closed(atom) { atom.clone() } else { atom.monotone() };
                let Some(most) =
                    majorants(&atom.argument(), guard, keep, budget)?.into_iter().next()
                else {
                    return Ok(None);
                };
                product = product.times(&atom.applied_to(most).into());
            }
            sum = sum.plus(&product);
        }
        Ok(Some(sum))
    }
}

impl Atom {
    /// An atom above this one that depends on its argument alone.
    pub(crate) fn monotone(&self) -> Atom {
        match self {
            Atom::Log(log) if !log.from.vars().is_empty() => {
                Atom::log(log.base.clone(), log.of.clone(), 1.into())
            }
            _ => self.clone(),
        }
    }

    /// The term with which the atom grows.
    pub(crate) fn argument(&self) -> Term {
        if let Atom::Log(log) = self { log.of.clone() } else { self.trigger() }
    }

    /// The same function of another argument.
    pub(crate) fn applied_to(&self, argument: Term) -> Atom {
        match self {
            Atom::Log(log) => Atom::log(log.base.clone(), argument, log.from.clone()),
            _ => self.map(&|_| argument.clone()),
        }
    }
}

impl ClosedForm {
    /// A closed form in the kept variables that is never below this one, whatever values the
    /// guard allows the others. It has no bound where some of those values have none.
    pub fn maximize(
        &self,
        guard: &Conjunct,
        keep: &dyn Fn(Var) -> bool,
        budget: &Budget,
    ) -> Outcome<ClosedForm> {
        let mut lost = Set::from(guard.clone()).subtract(&self.domain(), budget)?;
        let mut form = ClosedForm::default();
        for (case, cost) in self.cases() {
            let known = guard.and(case);
            if known.is_empty(budget)? {
                continue;
            }
            match cost.maximize(&known, keep, budget)? {
                Some(most) => form = form.join(&known.project(&keep, budget)?, &most, budget)?,
                None => lost = lost.union(&known.into()),
            }
        }
        form.within(&lost.project(&keep, budget)?.complement(budget)?, budget)?.tidy(budget)
    }

    /// Raises the bound to at least `cost` within the guard.
    fn join(&self, guard: &Set, cost: &Cost, budget: &Budget) -> Outcome<ClosedForm> {
        let mut form = ClosedForm::default();
        for piece in &self.pieces {
            form.push(&piece.guard.subtract(guard, budget)?, piece.cost.clone());
            form.push(&piece.guard.intersect(guard, budget)?, piece.cost.envelope(cost));
        }
        form.push(&guard.subtract(&self.domain(), budget)?.disjoint(budget)?, cost.clone());
        Ok(form)
    }

    /// One piece that is never below any, for a caller that cannot afford the cases.
    pub fn flattened(&self, budget: &Budget) -> Outcome<ClosedForm> {
        let mut most = Cost::default();
        for (guard, cost) in self.cases() {
            most = most.envelope(&cost.within(guard, budget)?);
        }
        let mut form = ClosedForm::default();
        form.push(&self.domain().simplify(budget)?, most);
        Ok(form)
    }
}

impl ClosedForm {
    /// One that is never below it, with `nat(⌈n/2⌉)` as `nat(n + 1)/2`, which is easier to sum.
    #[must_use]
    pub fn without_floors(&self) -> ClosedForm {
        let mut form = ClosedForm::default();
        for piece in &self.pieces {
            let sum = piece.cost.terms().fold(Cost::default(), |sum, (atoms, k)| {
                let is_rising =
                    *k > Ratio::ZERO && !atoms.iter().any(|it| matches!(it, Atom::Var(_)));
                let factor = |atom: &Atom| match atom {
                    Atom::Nat(term) if is_rising => unrounded(term).unwrap_or(atom.clone().into()),
                    _ => atom.clone().into(),
                };
                sum.plus(
                    &atoms.iter().fold(Cost::from(k.clone()), |all, it| all.times(&factor(it))),
                )
            });
            form.push(&piece.guard, sum);
        }
        form
    }
}

/// `nat(a + k⌊b/d⌋) ≤ nat(d·a + k·b)/d`, for a term with one floor that it adds.
fn unrounded(term: &Term) -> Option<Cost> {
    let [(k, inner, divisor)] = Vec::from_iter(term.floors())[..] else { return None };
    let whole = term.linear().times(divisor) + inner.as_linear()?.times(k);
    k.is_positive().then(|| Cost::nat(whole).scaled(&Ratio::new(1.into(), divisor.clone())))
}
