//! All that the checker knows of logarithms and powers.

use highwater_presburger::{Budget, Conjunct, Constraint, Int, Linear, Outcome, Ratio, Term};

use super::cases::Case;
use crate::cost::form::{Atom, most, nodes};

/// Trees that differ by more levels than this are compared as if they differed by this many.
const LEVELS: i64 = 8;

/// Linear facts about the variables of the logarithms and trees whose triggers are positive.
pub(super) fn of_atoms(
    case: &Case,
    linear: &mut dyn FnMut(&Term) -> Linear,
    budget: &Budget,
) -> Outcome<Vec<Constraint>> {
    let (mut logs, mut trees) = (Vec::new(), Vec::new());
    for (atom, value) in case.values.iter().filter(|(_, value)| value.as_constant().is_none()) {
        match atom {
            Atom::Log(log) => {
                logs.push(Log {
                    base: &log.base,
                    of: linear(&log.of),
                    from: linear(&log.from),
                    value,
                });
            }
            Atom::Tree(base, levels) => {
                trees.push(Tree { base: *base, levels: linear(levels), value })
            }
            Atom::Var(_) | Atom::Nat(_) => {}
        }
    }
    let mut facts = Facts { premise: &case.facts, budget, found: Vec::new() };
    for a in &logs {
        facts.log(a)?;
        for b in logs.iter().filter(|b| b.value != a.value && b.base == a.base) {
            facts.logs(a, b)?;
        }
    }
    for a in &trees {
        facts.tree(a)?;
        for b in trees.iter().filter(|b| b.value != a.value && b.base == a.base) {
            facts.trees(a, b)?;
        }
    }
    Ok(facts.found)
}

/// value = ⌈log(of / from)⌉, where of > from.
struct Log<'a> {
    base: &'a Ratio,
    of: Linear,
    from: Linear,
    value: &'a Linear,
}

/// value = 1 + base + …, with levels ≥ 1 summands.
struct Tree<'a> {
    base: u32,
    levels: Linear,
    value: &'a Linear,
}

struct Facts<'a> {
    premise: &'a Conjunct,
    budget: &'a Budget,
    found: Vec<Constraint>,
}

impl Facts<'_> {
    /// States the fact if the premise implies all the conditions.
    fn rule(&mut self, conditions: &[Constraint], fact: Constraint) -> Outcome<()> {
        for condition in conditions {
            if !self.premise.implies(condition, self.budget)? {
                return Ok(());
            }
        }
        self.found.push(fact);
        Ok(())
    }

    fn log(&mut self, a: &Log) -> Outcome<()> {
        let starts = [Constraint::ge(&a.from, 1)];
        self.rule(&[], Constraint::ge(a.value, 0))?;
        self.rule(&starts, Constraint::ge(a.value, 1))?;
        self.rule(&[within(a.base, &a.of, &a.from)], Constraint::le(a.value, 1))?;
        if *a.base >= Ratio::from(Int::from(2)) {
            self.rule(&starts, Constraint::le(a.value, &a.of - &a.from))?;
        }
        Ok(())
    }

    /// Limits a from above by b.
    fn logs(&mut self, a: &Log, b: &Log) -> Outcome<()> {
        let (no_further, no_earlier) =
            (Constraint::le(&a.of, &b.of), Constraint::ge(&a.from, &b.from));
        self.rule(&[no_further.clone(), no_earlier.clone()], Constraint::le(a.value, b.value))?;

        let (p, q) = (a.base.numer(), a.base.denom());
        // With a whole base, every multiple of `from` is whole, so the quotient may be rounded up.
        let rounding = if q.is_one() { p - &Int::ONE } else { Int::ZERO };
        let divided = Constraint::le(a.of.times(p), b.of.times(q) + rounding);
        let multiplied = Constraint::ge(a.from.times(q), b.from.times(p));
        let (starts, fewer) = (Constraint::ge(&b.from, 1), Constraint::lt(a.value, b.value));
        self.rule(&[starts.clone(), divided, no_earlier.clone()], fewer.clone())?;
        self.rule(&[starts, multiplied, no_further.clone()], fewer)?;

        let one_more = Constraint::le(a.value, b.value + 1);
        self.rule(&[within(a.base, &a.of, &b.of), no_earlier], one_more.clone())?;
        self.rule(&[within(a.base, &b.from, &a.from), no_further], one_more)
    }

    fn tree(&mut self, a: &Tree) -> Outcome<()> {
        self.found.push(Constraint::ge(a.value, &a.levels));
        if let Some(least) = self.most(&-&a.levels)?.map(|most| -most) {
            let nodes = nodes(a.base, &least.min(LEVELS.into()));
            self.found.extend(nodes.map(|nodes| Constraint::ge(a.value, nodes)));
        }
        if let Some(most) = self.most(&a.levels)?.filter(|most| *most <= LEVELS.into()) {
            self.found.extend(nodes(a.base, &most).map(|nodes| Constraint::le(a.value, nodes)));
        }
        Ok(())
    }

    /// Limits a from above by b. With k more levels, a tree has baseᵏ times the nodes, and a
    /// tree of k levels on top.
    fn trees(&mut self, a: &Tree, b: &Tree) -> Outcome<()> {
        let Some(more) = self.most(&(&a.levels - &b.levels))? else { return Ok(()) };
        let Some(top) = nodes(a.base, &more.abs().min(LEVELS.into())) else { return Ok(()) };
        let power = &top * &Int::from(a.base - 1) + Int::ONE;
        if !more.is_positive() {
            self.found.push(Constraint::le(a.value.times(&power) + top, b.value));
        } else if more <= LEVELS.into() {
            self.found.push(Constraint::le(a.value, b.value.times(&power) + top));
        }
        Ok(())
    }

    fn most(&self, linear: &Linear) -> Outcome<Option<Int>> {
        most(self.premise, &linear.into(), self.budget)
    }
}

/// a ≤ base·b.
fn within(base: &Ratio, a: &Linear, b: &Linear) -> Constraint {
    Constraint::le(a.times(base.denom()), b.times(base.numer()))
}
