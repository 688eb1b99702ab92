//! Where states meet resources: each call, allocation and hazard adds an alternative to the
//! region's equation (Wang et al.'s Figure 6, Chin et al.'s Figures 5 and 6).

use highwater_presburger::{Conjunct, Constraint, Int, Linear, Outcome};
use highwater_program::Op;
use highwater_recurrence::{Alternative, Then};

use super::path::without_unused;
use super::{Path, Region, Value};
use crate::group::{Site, SiteKind, lost};
use crate::question::Question;
use crate::resource::change;
use crate::slice::COUNTER;

impl Region<'_> {
    /// HS-NEW and HS-DISPOSE: moves the counter, if the instruction makes or frees what it counts.
    pub(super) fn count(&mut self, path: &mut Path, first: usize) {
        let counted = self.task.goal.1.counter().zip(change(&self.method.code[self.pc].op));
        let Some((counter, (ty, sign))) = counted.filter(|(counter, made)| counter.counts(*made))
        else {
            return;
        };
        let Value::Number(used) = path.slots[COUNTER].clone() else { return };
        let object = &self.task.facts.program[ty];
        let count = match (counter.of, object.element, sign) {
            (None, Some(_), 1) => self.number(path, first),
            (None, Some(_), _) => self.length(path, first),
            _ => Linear::from(1),
        };
        let each = if counter.of.is_some() { 1 } else { object.bytes as i64 };
        path.slots[COUNTER] = Value::Number(used + count.times(&Int::from(sign * each)));
    }

    /// The alternative for an instruction that is not a call.
    pub(super) fn charge_instruction(&mut self, path: &mut Path) -> Outcome<()> {
        let operand =
            self.method.frame(self.pc).and_then(|frame| frame.top()).map_or(0, |top| top.0);
        let is_cost = matches!(self.task.goal.1, Question::Cost(..));
        let when: Conjunct = match self.method.code[self.pc].op {
            Op::NewArray(_) if is_cost => Constraint::ge(self.number(path, operand), 0).into(),
            Op::NewArray(_) => Constraint::lt(self.number(path, operand), 0).into(),
            Op::Arithmetic(..) => Constraint::eq(self.number(path, operand), 0).into(),
            _ if self.flow.loops.contains_key(&self.pc) => return Ok(()),
            _ => Conjunct::universe(),
        };
        let level = self.level(path, 0);
        match path.assuming(&when, self.task.budget)? {
            Some(path) if is_cost => self.charge(&path, SiteKind::Allocation, level, Then::Stop),
            Some(path) => self.charge_unknown(&path, SiteKind::Fault),
            None => {}
        }
        Ok(())
    }

    /// What is in use here: the heap counter, or else the offset of a callee's frame.
    pub(super) fn level(&mut self, path: &mut Path, offset: usize) -> Linear {
        match self.task.goal.1.counter() {
            Some(_) => self.number(path, COUNTER),
            None => (offset as i64).into(),
        }
    }

    /// Adds `{Δ → amount + then}`.
    pub(super) fn charge(&mut self, path: &Path, kind: SiteKind, amount: Linear, then: Then) {
        let mut alternative = Alternative { guard: Conjunct::universe(), amount, then, site: 0 };
        let terms = || alternative.arguments().iter().chain([&alternative.amount]);
        let guard = without_unused(&path.known, self.locals.first, terms(), self.task.budget);
        let loss = self.locals.blame(terms());
        let (method, pc) = (self.task.goal.0, Some(self.pc));
        alternative.site = self.group.site(Site { method, pc, kind, loss, doubt: path.doubt });
        alternative.guard = guard;
        self.alternatives.push(alternative);
    }

    /// Adds `{Δ → no bound}`.
    pub(super) fn charge_unknown(&mut self, path: &Path, kind: SiteKind) {
        self.charge(path, kind, Linear::default(), Then::Stop);
        if let Some(alternative) = self.alternatives.last_mut() {
            alternative.then = lost(alternative.site);
        }
    }
}
