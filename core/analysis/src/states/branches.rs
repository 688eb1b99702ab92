//! Tests and switches: each splits the paths by what it asks.

use std::collections::BTreeSet;

use highwater_presburger::{Conjunct, Constraint, Linear, Outcome};
use highwater_program::{Dispatch, Op, Pc, Relation, Switch, Type};

use super::rules::{Ways, truth};
use super::{Moves, Origin, Path, Region, Value};

/// A switch or a test of a class with more ranges than this goes every way on every path.
pub(super) const MOST_RANGES: usize = 96;

/// The keys from the first to the second, where `None` is no limit.
type Keys = [Option<i64>; 2];

impl Region<'_> {
    /// AS-IF: `Δ ∧ π′ₚ = 1` goes one way, and `Δ ∧ π′ₚ = 0` the other.
    pub(super) fn branch(&mut self, mut path: Path, targets: [Pc; 2]) -> Outcome<Moves> {
        let ways = match path.slots.pop() {
            Some(Value::Number(test)) if self.task.slice.decides[self.pc] => {
                self.decide(path, &test)?
            }
            _ => vec![(path.clone(), true), (path, false)],
        };
        let moves =
            ways.into_iter().map(|(path, holds)| (Some(targets[usize::from(!holds)]), path));
        Ok(moves.collect())
    }

    /// The JVM's `if`s compare and branch in one.
    pub(super) fn test(&mut self, mut path: Path, first: usize) -> Outcome<Moves> {
        let Op::Test { relation, ty, target, .. } = self.method.code[self.pc].op else {
            unreachable!("this is the rule for a test")
        };
        let zero = if ty.is_reference() { Value::Null } else { truth(false) };
        path.slots.resize(first + 2, zero);
        let ways = if !self.task.slice.decides[self.pc] {
            vec![(path, Value::Unknown)]
        } else if ty.is_reference() {
            self.compare_references(path, first, relation == Relation::Eq)?
        } else {
            let [a, b] = [first, first + 1].map(|slot| self.number(&mut path, slot));
            self.compare(path, relation, a - b)?
        };
        let mut moves = Vec::new();
        for (mut path, holds) in ways {
            path.slots.truncate(first);
            path.slots.push(holds);
            moves.extend(self.branch(path, [target, self.pc + 1])?);
        }
        let counted =
            self.model().and_then(|model| model.counted_loop(self.task.facts, self.task.goal.0));
        for (next, path) in &mut moves {
            path.spent.own += i64::from(
                counted.zip(*next).is_some_and(|(it, next)| it.begins_after(self.pc, next)),
            );
        }
        Ok(moves)
    }

    /// Splits the path by how `difference` compares with zero.
    pub(super) fn compare(
        &mut self,
        path: Path,
        relation: Relation,
        difference: Linear,
    ) -> Outcome<Ways> {
        let case = |make: fn(Linear, i64) -> Constraint, sign: i64| {
            (Conjunct::from(make(difference.clone(), 0)), truth(relation.holds(&sign, &0)))
        };
        let cases = match relation {
            Relation::Lt | Relation::Ge => vec![case(Constraint::lt, -1), case(Constraint::ge, 1)],
            Relation::Le | Relation::Gt => vec![case(Constraint::le, -1), case(Constraint::gt, 1)],
            Relation::Eq | Relation::Ne => {
                vec![case(Constraint::eq, 0), case(Constraint::lt, -1), case(Constraint::gt, 1)]
            }
        };
        self.doubting(path, [&difference]).split(cases, self.task.budget)
    }

    /// `lcmp` and its like.
    pub(super) fn order(&mut self, mut path: Path, first: usize, ty: Type) -> Outcome<Ways> {
        if ty.is_floating() {
            let sign = self.locals.fresh(self.loss(Origin::Float), None);
            path.known.extend([Constraint::ge(&sign, -1), Constraint::le(&sign, 1)]);
            return Ok(vec![(path, Value::Number(sign))]);
        }
        let [a, b] = [first, first + 2].map(|slot| self.number(&mut path, slot));
        let difference = a - b;
        // A test against zero sees only the sign, and splits the path in two where this makes three.
        let is_tested = matches!(self.method.code[self.pc + 1].op, Op::Test { operands: 1, .. });
        if is_tested && !self.task.goal.1.is_shown() {
            return Ok(vec![(path, Value::Number(difference))]);
        }
        let signs = [(-1, [None, Some(-1)]), (0, [Some(0); 2]), (1, [Some(1), None])];
        let cases =
            signs.map(|(sign, keys)| (among(&difference, keys), Value::Number(sign.into())));
        self.doubting(path, [&difference]).split(cases, self.task.budget)
    }

    pub(super) fn switch(
        &mut self,
        mut path: Path,
        first: usize,
        switch: &Switch,
    ) -> Outcome<Moves> {
        let key = self.task.slice.decides[self.pc].then(|| self.number(&mut path, first));
        path.slots.truncate(first);
        let cases = switch.cases.iter().map(|&(key, target)| (key.into(), Some(target)));
        self.select(path, key, &ranges(cases, Some(switch.default)))
    }

    /// `guard(instanceof(this, {c₁, …, cₖ}))` for each target (Albert et al. §3).
    pub(super) fn dispatch(
        &mut self,
        mut path: Path,
        table: &Dispatch,
        followed: usize,
        is_open: bool,
    ) -> Outcome<Moves> {
        let class = self.task.slice.decides[self.pc].then(|| self.class(&mut path, 1));
        let (program, otherwise) = (self.task.facts.program, self.pc + 1 + followed);
        let (mut cases, mut inherited) = (Vec::new(), BTreeSet::new());
        for ((_, classes), block) in table.targets[..followed].iter().zip(self.pc + 1..) {
            for &class in classes {
                match program[class].class.as_ref().is_some_and(|it| it.is_concrete) {
                    true => cases.push((class.index() as i64, Some(block))),
                    false => _ = inherited.insert(block),
                }
            }
        }
        cases.sort_unstable();
        let mut moves = self.select(path, class, &ranges(cases, is_open.then_some(otherwise)))?;
        // A lambda is of none of the program's classes, and yet may run a default method.
        let others = moves.iter().filter(|(to, _)| *to == Some(otherwise));
        let lambdas =
            others.flat_map(|(_, path)| inherited.iter().map(|&to| (Some(to), path.clone())));
        moves.extend(Vec::from_iter(lambdas));
        Ok(moves)
    }

    fn select(
        &mut self,
        path: Path,
        key: Option<Linear>,
        all: &[(Keys, Option<Pc>)],
    ) -> Outcome<Moves> {
        let Some(key) = key.filter(|key| all.len() <= MOST_RANGES || key.as_constant().is_some())
        else {
            return Ok(self
                .method
                .successors(self.pc)
                .map(|to| (Some(to), path.clone()))
                .collect());
        };
        let cases = all.iter().map(|&(keys, target)| (among(&key, keys), target));
        let parts = self.doubting(path, [&key]).split(cases, self.task.budget)?.into_iter();
        Ok(parts.filter(|part| part.1.is_some()).map(|(path, target)| (target, path)).collect())
    }

    /// Splits the path by the value of a boolean.
    pub(super) fn decide(&mut self, path: Path, test: &Linear) -> Outcome<Vec<(Path, bool)>> {
        if let Some(value) = test.as_constant() {
            return Ok(vec![(path, !value.is_zero())]);
        }
        let cases =
            [(Constraint::ge(test, 1).into(), true), (Constraint::le(test, 0).into(), false)];
        self.doubting(path, [test]).split(cases, self.task.budget)
    }

    /// Notes what is unknown about the terms that a test is about to depend on.
    pub(super) fn doubting<'t>(
        &self,
        mut path: Path,
        terms: impl IntoIterator<Item = &'t Linear>,
    ) -> Path {
        path.doubt = path.doubt.max(self.locals.blame(terms));
        path
    }
}

pub(crate) fn among(key: &Linear, [least, greatest]: Keys) -> Conjunct {
    match (least, greatest) {
        (Some(only), Some(same)) if only == same => Constraint::eq(key, only).into(),
        _ => {
            let least = least.map(|least| Constraint::ge(key, least));
            least
                .into_iter()
                .chain(greatest.map(|greatest| Constraint::le(key, greatest)))
                .collect()
        }
    }
}

/// Cuts the integers into as few ranges as go one way each. The cases are in rising order.
pub(crate) fn ranges<T: Copy + PartialEq>(
    cases: impl IntoIterator<Item = (i64, T)>,
    default: T,
) -> Vec<(Keys, T)> {
    let mut starts = vec![(None, default)];
    for (key, way) in cases {
        starts.pop_if(|last| last.0 == Some(key));
        starts.extend([(Some(key), way), (Some(key + 1), default)]);
    }
    starts.dedup_by_key(|start| start.1);
    let ends = starts.iter().skip(1).map(|next| next.0.map(|start| start - 1)).chain([None]);
    starts.iter().zip(ends).map(|(&(start, way), end)| ([start, end], way)).collect()
}
