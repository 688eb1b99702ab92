//! From the atoms of one step to measures of the whole phase.

use std::collections::BTreeSet;

use highwater_presburger::{Outcome, Term, Var};

use super::{Basis, Product};
use crate::cost::form::{Atom, as_fraction, majorants, most};
use crate::cost::propose::phase::{Measure, Step};
use crate::cost::propose::ranking::{Role, ceiling};

impl Basis<'_> {
    /// Products whose sum may limit a measure after the step.
    pub(super) fn rise(&mut self, index: usize, step: &Step) -> Outcome<Vec<Product>> {
        let (measure, mut parts) = (self.measures[index].clone(), BTreeSet::new());
        for call in &step.calls {
            let after = measure[call.callee].map(&|term| Step::after(term, call));
            let (old, new) = (measure[step.from].trigger(), after.trigger());
            let is_nat = matches!(after, Atom::Nat(_));
            match most(&step.guard, &(&new - &old), self.budget)? {
                Some(rise) if !rise.is_positive() => parts.extend([vec![index]]),
                _ if most(&step.guard, &new, self.budget)?.is_some() => parts.extend([vec![]]),
                Some(_) if is_nat => parts.extend([vec![index], vec![]]),
                _ => {
                    // It is either set anew or added to, whichever is shorter to say.
                    let keep = |v: Var| self.phase.inputs[step.from].contains(&v);
                    let length = |term: &Term| -> Outcome<usize> {
                        let found = majorants(term, &step.guard, &keep, self.budget)?;
                        Ok(found.first().map_or(usize::MAX, |most| most.vars().len()))
                    };
                    let gain = numerator(&new) - numerator(&old);
                    let is_added = is_nat && length(&gain)? < length(&new)?;
                    let source = if is_added { Atom::nat(gain) } else { after };
                    parts.extend(is_added.then(|| vec![index]));
                    parts.insert(Vec::from_iter(self.lift(step, &source)?));
                }
            }
        }
        Ok(parts.into_iter().collect())
    }

    /// A measure that is at least the atom at the step, and that rises as little as can be.
    pub(super) fn lift(&mut self, step: &Step, atom: &Atom) -> Outcome<Option<usize>> {
        let (phase, budget) = (self.phase, self.budget);
        let keep = |v: Var| phase.inputs[step.from].contains(&v);
        let role = if matches!(atom, Atom::Nat(_)) { Role::Creeps } else { Role::Holds };
        let mut best = None;
        for term in majorants(&atom.argument(), &step.guard, &keep, budget)? {
            let is_fixed =
                |other: &Atom| other.vars().into_iter().all(keep) && phase.recursive().count() == 0;
            let candidate =
                if is_fixed(atom) { atom.clone() } else { atom.monotone().applied_to(term) };
            let measure = phase.only_at(step.from, candidate);
            let score = (self.wildness(&measure, role)?, measure[step.from].at(&|v| step.point(v)));
            if best.as_ref().is_none_or(|(least, _)| score < *least) {
                best = Some((score, measure));
            }
        }
        if best.as_ref().is_some_and(|((wildness, _), _)| *wildness > 0)
            && let Some(terms) = ceiling(phase, step, &atom.argument(), role, budget)?
        {
            return Ok(
                self.measure(terms.into_iter().map(|t| atom.monotone().applied_to(t)).collect())
            );
        }
        Ok(best.and_then(|(_, measure)| self.measure(measure)))
    }

    /// The number of calls that raise the measure by more than the role allows.
    fn wildness(&self, measure: &Measure, role: Role) -> Outcome<usize> {
        let mut count = 0;
        for (_, step) in self.phase.recursive() {
            for call in &step.calls {
                let new = Step::after(&measure[call.callee].argument(), call);
                let rise = most(&step.guard, &(&new - measure[step.from].argument()), self.budget)?;
                let is_tame = rise.is_some_and(|rise| role == Role::Creeps || !rise.is_positive())
                    || (role == Role::Creeps && most(&step.guard, &new, self.budget)?.is_some());
                count += usize::from(!is_tame);
            }
        }
        Ok(count)
    }
}

/// The term without its division.
pub(super) fn numerator(term: &Term) -> Term {
    as_fraction(term).map_or_else(|| term.clone(), |(numerator, _)| numerator.into())
}
