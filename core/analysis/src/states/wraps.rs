//! Where the JVM's integers overflow. Every other rule takes them to be unlimited.

use highwater_presburger::{Conjunct, Constraint, Linear, Outcome};
use highwater_program::{Arithmetic, Op, Type};

use super::{Path, Region, Value};
use crate::group::SiteKind;

impl Region<'_> {
    /// Adds a hazard for the states in which the result of the instruction in hand does not fit its
    /// type. Its operands start at slot `first`.
    pub(super) fn charge_wrap(&mut self, mut path: Path, first: usize) -> Outcome<()> {
        let op = &self.method.code[self.pc].op;
        let mut operand = |slot| self.number(&mut path, slot);
        let (operator, ty, a, b) = match *op {
            Op::Arithmetic(operator, ty) => {
                (operator, ty, operand(first), operand(first + ty.words()))
            }
            Op::Negate(ty) => (Arithmetic::Sub, ty, Linear::default(), operand(first)),
            Op::Increment(slot, by) => {
                (Arithmetic::Add, Type::Int, operand(slot), i64::from(by).into())
            }
            _ => {
                self.charge_unknown(&path, SiteKind::Fault);
                return Ok(());
            }
        };
        let [least, most] = match ty {
            Type::Long => [i64::MIN, i64::MAX],
            _ => [i32::MIN.into(), i32::MAX.into()],
        };
        // It is enough to find a run's first overflow, and until then every value fits.
        let fits = |term| [Constraint::ge(term, least), Constraint::le(term, most)];
        let operands = Conjunct::from_iter([&a, &b].into_iter().flat_map(fits));
        let Some(path) = path.assuming(&operands, self.task.budget)? else { return Ok(()) };
        for (path, result) in self.arithmetic(path, operator, a, b)? {
            let Value::Number(result) = result else { unreachable!("arithmetic gives a number") };
            for outside in [Constraint::lt(&result, least), Constraint::gt(&result, most)] {
                if let Some(path) = path.clone().assuming(&outside.into(), self.task.budget)? {
                    self.charge_unknown(&path, SiteKind::Fault);
                }
            }
        }
        Ok(())
    }
}
