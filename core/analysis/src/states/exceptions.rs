//! An exception is one more branch of the instruction that throws it (Albert et al. §3).
//!
//! The way on without it is not always narrowed to match, which can only add to a bound.

use highwater_presburger::{Conjunct, Constraint, Linear, Outcome};
use highwater_program::{Op, Raise};

use super::rules::Ways;
use super::{Moves, Origin, Path, Region, Value};
use crate::slice::caught;

impl Region<'_> {
    /// The paths that go to a handler or out of the method, each with only the exception as operand.
    pub(super) fn throw(&mut self, path: &Path, first: usize) -> Outcome<Moves> {
        let (task, pc) = (self.task, self.pc);
        let mut moves = Vec::new();
        for catch in caught(task.facts, task.goal, pc) {
            let thrown = match (catch.raise, &self.method.code[pc].op) {
                (Raise::Thrown, &(Op::Invoke(callee) | Op::InvokeTail(callee))) => {
                    self.invoke_throwing(path.clone(), first, callee, catch.class)?
                }
                (Raise::Thrown, Op::Missing) => {
                    self.missing(path.clone(), true)?.into_iter().map(|way| way.0).collect()
                }
                (Raise::Thrown, _) if task.slice.decides[pc] => {
                    let ways = self.instance_of(path.clone(), first, catch.class, false)?;
                    self.where_it_is(true, ways)?
                }
                (raise, _) if task.slice.decides[pc] => self.raising(path.clone(), first, raise)?,
                _ => vec![path.clone()],
            };
            for mut path in thrown {
                path.slots.truncate(self.method.locals + 1);
                path.slots.resize(self.method.locals + 1, Value::Unknown);
                let exception = match task.slice.live[catch.target].contains(path.slots.len()) {
                    false => Value::Unknown,
                    true if catch.raise == Raise::Thrown => self.not_null(&mut path, catch.class),
                    true => self.new_instance(catch.class),
                };
                path.slots.push(exception);
                moves.push((Some(catch.target), path));
            }
        }
        Ok(moves)
    }

    /// Some object of a type.
    pub(super) fn not_null(&mut self, path: &mut Path, ty: highwater_program::ObjectId) -> Value {
        let object = self.unknown(path, highwater_program::Type::Object(ty), Origin::Content, None);
        path.known.extend(object.terms().next().map(|length| Constraint::ge(length, 1)));
        object
    }

    /// The parts of the path on which the VM may raise an exception for this reason.
    pub(super) fn raising(
        &mut self,
        mut path: Path,
        first: usize,
        raise: Raise,
    ) -> Outcome<Vec<Path>> {
        let top = self.method.frame(self.pc).and_then(|frame| frame.top()).map_or(0, |top| top.0);
        let cases: Vec<Constraint> = match (raise, &self.method.code[self.pc].op) {
            (Raise::Null, _) => {
                let parts = self.null_or_not(path, first)?.into_iter();
                return Ok(parts.filter(|part| part.1).map(|part| part.0).collect());
            }
            (Raise::Cast, &Op::Cast(ty)) => {
                let ways = self.instance_of(path, first, ty, true)?;
                return self.where_it_is(false, ways);
            }
            (Raise::Index, _) => {
                let (length, index) =
                    (self.length(&mut path, first), self.number(&mut path, first + 1));
                vec![Constraint::lt(&index, 0), Constraint::ge(index, length)]
            }
            (Raise::Division, _) => vec![Constraint::eq(self.number(&mut path, top), 0)],
            (Raise::NegativeLength, _) => {
                (first..=top).map(|slot| Constraint::lt(self.number(&mut path, slot), 0)).collect()
            }
            _ => return Ok(vec![path]),
        };
        let terms: Vec<&Linear> = cases.iter().map(Constraint::linear).collect();
        let path = self.doubting(path, terms);
        let parts =
            cases.into_iter().map(|case| path.assuming(&Conjunct::from(case), self.task.budget));
        parts.filter_map(Result::transpose).collect()
    }

    /// The part of the path on which the instruction throws neither for null nor for its index.
    pub(super) fn surviving(&mut self, path: Path, first: usize) -> Outcome<Option<Path>> {
        let raises = self.task.facts.program.raises(self.method, self.pc);
        if raises.contains(&Raise::Index) {
            self.inside_array(path, first)
        } else if raises.contains(&Raise::Null) {
            Ok(self.null_or_not(path, first)?.into_iter().find(|part| !part.1).map(|part| part.0))
        } else {
            Ok(Some(path))
        }
    }

    /// The paths on which a test may have this outcome.
    pub(super) fn where_it_is(&mut self, wanted: bool, ways: Ways) -> Outcome<Vec<Path>> {
        let mut paths = Vec::new();
        for (path, value) in ways {
            let Value::Number(test) = value else { unreachable!("a test gives 0 or 1") };
            let parts = self.decide(path, &test)?.into_iter();
            paths.extend(parts.filter(|part| part.1 == wanted).map(|part| part.0));
        }
        Ok(paths)
    }
}
