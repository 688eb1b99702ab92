//! The rule for each instruction: Wang et al.'s Figure 5, and Chin et al.'s AS-CONST to AS-IF.

use highwater_presburger::{Conjunct, Constraint, Linear, Outcome};
use highwater_program::{Constant, Logic, Op, Pc, Relation, Type};

use super::{Origin, Path, Region, Value};
use crate::slice::is_charged;

/// The ways that an instruction can go, each with the value that it then pushes.
pub(super) type Ways = Vec<(Path, Value)>;

pub(super) fn truth(value: bool) -> Value {
    Value::Number(i64::from(value).into())
}

impl Region<'_> {
    /// The paths after the instruction in hand, each with the instruction that it goes to.
    pub(super) fn step(&mut self, mut path: Path) -> Outcome<Vec<(Option<Pc>, Path)>> {
        let (method, pc) = (self.method, self.pc);
        let effect = method.effect(pc).expect("only reachable code is analysed");
        let first = path.slots.len() - effect.pops;
        let op = &method.code[pc].op;
        self.count(&mut path, first);
        if op.callee().is_none() && is_charged(self.task.facts, self.task.goal, pc) {
            self.charge_instruction(&mut path)?;
        }
        if self.task.goal.1.follows_faults() && matches!(op, Op::ArrayLoad(_) | Op::ArrayStore(_)) {
            let Some(inside) = self.inside_array(path, first)? else { return Ok(Vec::new()) };
            path = inside;
        }
        let ways = match *op {
            Op::Branch { on_true, on_false, .. } => return self.branch(path, [on_true, on_false]),
            Op::Return { .. } => {
                let result = path.slots.get(first).cloned().unwrap_or_default();
                return Ok(vec![returning(path, first, result)]);
            }
            Op::Invoke(callee) => self.invoke(path, first, callee)?,
            Op::InvokeTail(callee) => {
                let ways = self.invoke(path, first, callee)?.into_iter();
                return Ok(ways.map(|(path, result)| returning(path, first, result)).collect());
            }
            _ => self.compute(path, first, op)?,
        };
        let next = method.successors(pc).next();
        let finish = |(mut path, value): (Path, Value)| {
            path.slots.truncate(first);
            path.slots.resize(first + effect.pushes, Value::Unknown);
            match *op {
                Op::Store(ty, slot) => {
                    path.slots[slot + ty.words() - 1] = Value::Unknown;
                    path.slots[slot] = value;
                }
                Op::Dup(_) => {
                    path.slots[first] = value.clone();
                    path.slots[first + effect.pops] = value;
                }
                _ if effect.pushes > 0 => path.slots[first] = value,
                _ => {}
            }
            (next, path)
        };
        Ok(ways.into_iter().map(finish).collect())
    }

    /// What the instruction makes of the operands that start at slot `first`.
    fn compute(&mut self, mut path: Path, first: usize, op: &Op) -> Outcome<Ways> {
        let is_needed = self.task.slice.needed[self.pc];
        let value = match *op {
            Op::Const(_, Constant::Bool(value)) => truth(value),
            Op::Const(_, Constant::Integer(ref value)) => {
                Value::Number(highwater_presburger::Int::from(value.clone()).into())
            }
            Op::Const(_, Constant::Null) => Value::Null,
            Op::Load(_, slot) => path.slots[slot].clone(),
            Op::Store(..) | Op::Dup(_) => path.slots[first].clone(),
            Op::Convert { from, to } if from.is_integer() && to.is_integer() => {
                path.slots[first].clone()
            }
            // A write matters to other objects' sizes, even where its own result does not.
            Op::PutField(ty, field) => return self.put_field(path, first, ty, field),
            _ if !is_needed => Value::Unknown,

            Op::Arithmetic(operator, ty) if ty.is_integer() => {
                let [a, b] = [first, first + ty.words()].map(|slot| self.number(&mut path, slot));
                return self.arithmetic(path, operator, a, b);
            }
            Op::Negate(ty) if ty.is_integer() => Value::Number(-self.number(&mut path, first)),
            Op::Convert { to, .. } => self.unknown(&mut path, to, Origin::Float, None),
            Op::Compare { ty, .. } if ty.is_floating() => {
                self.unknown(&mut path, Type::Bool, Origin::Float, None)
            }
            Op::Compare { relation, ty, .. } if ty.is_reference() => {
                return self.compare_references(path, first, relation == Relation::Eq);
            }
            Op::Compare { relation, ty, top_is_left } => {
                let [a, b] = [first, first + ty.words()].map(|slot| self.number(&mut path, slot));
                return self.compare(path, relation, if top_is_left { b - a } else { a - b });
            }
            Op::Not => Value::Number(Linear::from(1) - self.number(&mut path, first)),
            Op::Logic(operator) => return self.logic(path, first, operator),

            Op::New(ty) => return self.new_object(path, ty),
            Op::NewArray(ty) => return self.new_array(path, first, ty),
            Op::GetField(ty, field) => return self.get_field(path, first, ty, field),
            Op::IsNull => return self.test_null(path, first, true),
            Op::ArrayLength => Value::Number(self.length(&mut path, first)),
            Op::ArrayLoad(_) => {
                match self.method.frame(self.pc + 1).and_then(|frame| frame.top()) {
                    Some((_, ty)) => self.unknown(&mut path, ty, Origin::Content, None),
                    None => Value::Unknown,
                }
            }
            _ => Value::Unknown,
        };
        Ok(vec![(path, value)])
    }

    /// Splits the path by how `difference` compares with zero.
    fn compare(&mut self, path: Path, relation: Relation, difference: Linear) -> Outcome<Ways> {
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

    fn logic(&mut self, mut path: Path, first: usize, operator: Logic) -> Outcome<Ways> {
        let [a, b] = [first, first + 1].map(|slot| self.number(&mut path, slot));
        let ways = self.decide(path, &a)?.into_iter().map(|(path, a)| {
            let value = match (operator, a) {
                (Logic::And, false) | (Logic::Or, true) => truth(a),
                (Logic::Xor, true) => Value::Number(Linear::from(1) - b.clone()),
                _ => Value::Number(b.clone()),
            };
            (path, value)
        });
        Ok(ways.collect())
    }

    /// AS-IF: `Δ ∧ π′ₚ = 1` goes one way, and `Δ ∧ π′ₚ = 0` the other.
    fn branch(&mut self, mut path: Path, targets: [Pc; 2]) -> Outcome<Vec<(Option<Pc>, Path)>> {
        let ways = match path.slots.pop() {
            Some(Value::Number(test)) if self.task.slice.needed[self.pc] => {
                self.decide(path, &test)?
            }
            _ => vec![(path.clone(), true), (path, false)],
        };
        Ok(ways
            .into_iter()
            .map(|(path, holds)| (Some(targets[usize::from(!holds)]), path))
            .collect())
    }

    /// Splits the path by the value of a boolean.
    fn decide(&mut self, path: Path, test: &Linear) -> Outcome<Vec<(Path, bool)>> {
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

    /// The origin of a value that was not followed. If the slice left it out, it is not to blame.
    pub(super) fn forgotten(&self) -> Origin {
        if self.task.slice.is_blind { Origin::Abandoned } else { Origin::Exact }
    }

    /// The integer in a slot.
    pub(super) fn number(&mut self, path: &mut Path, slot: usize) -> Linear {
        if let Value::Number(term) = &path.slots[slot] {
            return term.clone();
        }
        let term = self.locals.fresh(self.loss(self.forgotten()), None);
        path.slots[slot] = Value::Number(term.clone());
        term
    }
}

/// A path that leaves the method, with its result in the last slot.
fn returning(mut path: Path, first: usize, result: Value) -> (Option<Pc>, Path) {
    path.slots.truncate(first);
    path.slots.push(result);
    (None, path)
}
