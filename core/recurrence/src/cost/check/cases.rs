//! Takes the atoms out of an inequality, by cases.
//!
//! nat(t) is t where t ≥ 0 and 0 elsewhere. A floor, a logarithm or a tree becomes a new variable,
//! with the [facts](super::facts) that are known of it. What is left is a polynomial in variables.

use std::collections::BTreeMap;

use highwater_presburger::{Budget, Conjunct, Constraint, Int, Linear, Outcome, Term, Var};

use super::facts;
use crate::cost::form::{Atom, Cost, above, constant, most};

/// A part of the premise, in which each atom has a linear value.
#[derive(Clone)]
pub(crate) struct Case {
    pub(super) facts: Conjunct,
    pub(super) values: BTreeMap<Atom, Linear>,
}

/// Which `nat`s get cases.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Split {
    /// Every one.
    All,
    /// Those that seem to need them. Another is a variable, known to be at least 0 and t.
    Few,
}

/// Cases that cover the premise, for an inequality that sums multiples of the costs.
pub(crate) fn cases(
    premise: &Conjunct,
    costs: &[&Cost],
    split: Split,
    budget: &Budget,
) -> Outcome<Vec<Case>> {
    let vars: Vec<Var> = costs.iter().flat_map(|cost| cost.vars()).collect();
    let mut symbols =
        Symbols { next: above(premise, &vars), floors: Vec::new(), facts: premise.clone() };
    let mut atoms: Vec<(bool, &Atom, Linear)> = Vec::new();
    for (atom, is_opaque) in classify(costs, split) {
        atoms.push((is_opaque, atom, symbols.linear(&atom.trigger())));
    }
    // With nat(t) before nat(t − 1), each value at which a factor is 0 gets a case to itself.
    atoms.reverse();
    atoms.sort_by_key(|(is_opaque, ..)| *is_opaque);

    let mut cases = vec![Case { facts: symbols.facts.clone(), values: BTreeMap::new() }];
    for (is_opaque, atom, trigger) in atoms {
        let own = symbols.fresh();
        for mut case in std::mem::take(&mut cases) {
            budget.spend(4 + case.values.len() as u64)?;
            let is_on = |least: i64| case.facts.implies(&Constraint::ge(&trigger, least), budget);
            let value = match atom {
                Atom::Var(_) => trigger.clone(),
                Atom::Nat(_) if is_on(0)? => trigger.clone(),
                _ if case.facts.implies(&Constraint::le(&trigger, 0), budget)? => 0.into(),
                Atom::Nat(_) if is_opaque => {
                    case.facts.extend([Constraint::ge(own, 0), Constraint::ge(own, &trigger)]);
                    own.into()
                }
                _ => {
                    let least = i64::from(!matches!(atom, Atom::Nat(_)));
                    if !is_on(least)? {
                        let mut off = case.clone();
                        off.facts.push(Constraint::lt(&trigger, least));
                        off.values.insert(atom.clone(), 0.into());
                        cases.push(off);
                        case.facts.push(Constraint::ge(&trigger, least));
                    }
                    if matches!(atom, Atom::Nat(_)) { trigger.clone() } else { own.into() }
                }
            };
            case.values.insert(atom.clone(), value);
            cases.push(case);
        }
    }
    let floors: Vec<Var> = symbols.floors.iter().map(|(_, var)| *var).collect();
    for case in &mut cases {
        let facts = facts::of_atoms(case, &mut |term| symbols.linear(term), budget)?;
        case.facts = case.facts.and(&symbols.facts);
        case.facts.extend(facts);
        round(&mut case.facts, &floors, budget)?;
    }
    Ok(cases)
}

/// Each atom, and whether to do without cases for it: it is only added, or it is added somewhere
/// and no other atom differs from it by a constant.
fn classify<'a>(costs: &[&'a Cost], split: Split) -> Vec<(&'a Atom, bool)> {
    let mut signs: BTreeMap<&Atom, [bool; 2]> = BTreeMap::new();
    for (atoms, k) in costs.iter().flat_map(|cost| cost.terms()) {
        for atom in atoms {
            signs.entry(atom).or_default()[usize::from(k.numer().is_negative())] = true;
        }
    }
    let has_sibling = |atom: &Atom| {
        let is_sibling = |other: &&Atom| constant(&(atom.trigger() - other.trigger())).is_some();
        signs.keys().any(|other| *other != atom && is_sibling(other))
    };
    let opaque = |(atom, [added, subtracted]): (&&'a Atom, &[bool; 2])| {
        (*atom, split == Split::Few && *added && !(*subtracted && has_sibling(atom)))
    };
    signs.iter().map(opaque).collect()
}

/// The variables that stand for floors.
struct Symbols {
    next: Var,
    floors: Vec<((Term, Int), Var)>,
    /// The premise, and what defines each floor.
    facts: Conjunct,
}

impl Symbols {
    fn fresh(&mut self) -> Var {
        self.next.0 += 1;
        Var(self.next.0 - 1)
    }

    fn linear(&mut self, term: &Term) -> Linear {
        let mut sum = term.linear().clone();
        for (k, numerator, divisor) in term.floors() {
            let floor = (numerator.clone(), divisor.clone());
            let known = self.floors.iter().find(|(known, _)| *known == floor).map(|(_, var)| *var);
            let quotient = known.unwrap_or_else(|| {
                let (numerator, quotient) = (self.linear(numerator), self.fresh());
                let rest = numerator - Linear::term(divisor.clone(), quotient);
                self.facts.extend([Constraint::ge(&rest, 0), Constraint::lt(rest, divisor)]);
                self.floors.push((floor, quotient));
                quotient
            });
            sum = sum + Linear::term(k.clone(), quotient);
        }
        sum
    }
}

/// States the integer limits of each floor and each difference of floors, which reasoning over
/// the rationals would miss.
fn round(facts: &mut Conjunct, floors: &[Var], budget: &Budget) -> Outcome<()> {
    let values: Vec<Linear> = floors.iter().map(|var| (*var).into()).chain([0.into()]).collect();
    let mut limits = Vec::new();
    for a in &values {
        for b in values.iter().filter(|b| *b != a) {
            limits.extend(most(facts, &(a - b).into(), budget)?.map(|k| Constraint::le(a - b, k)));
        }
    }
    facts.extend(limits);
    Ok(())
}
