//! Where states meet resources: each call, allocation and hazard adds an alternative to the
//! region's equation (Wang et al.'s Figure 6, Chin et al.'s Figures 5 and 6).

use highwater_presburger::{Conjunct, Constraint, Linear, Outcome};
use highwater_program::{Fields, ObjectId, Op, Raise};
use highwater_recurrence::{Alternative, Then};

use super::path::without_unused;
use super::{Origin, Path, Region, Value};
use crate::group::{Site, SiteKind, lost};
use crate::meter::{Counter, changes};
use crate::question::{Hazard, Question};
use crate::slice::{COUNTER, may_fault};

impl Region<'_> {
    /// HS-NEW and HS-DISPOSE: moves the counter, if the instruction makes or frees what it counts.
    /// A path on which an array's length is negative ends here.
    pub(super) fn count(&mut self, path: Path, first: usize) -> Outcome<Vec<Path>> {
        let (program, op) = (self.task.facts.program, &self.method.code[self.pc].op);
        let counter = self.task.goal.1.counter().filter(|it| it.moved_by(program, op).is_some());
        let (Some(counter), Value::Number(_)) = (counter, &path.slots[COUNTER]) else {
            return Ok(vec![path]);
        };
        // Each with how many there are of the next level of a `multianewarray`.
        let mut ways = vec![(path, Linear::from(1))];
        for (slot, change) in (first..).zip(changes(program, op)) {
            for (path, objects) in std::mem::take(&mut ways) {
                ways.extend(self.count_level(path, counter, change, slot, &objects)?);
            }
        }
        Ok(ways.into_iter().map(|way| way.0).collect())
    }

    /// Counts so many objects of one type. Also gives how many elements they have in all.
    fn count_level(
        &mut self,
        mut path: Path,
        counter: Counter,
        (ty, sign): (ObjectId, i64),
        slot: usize,
        objects: &Linear,
    ) -> Outcome<Vec<(Path, Linear)>> {
        let (program, used) = (self.task.facts.program, self.number(&mut path, COUNTER));
        let (size, mut length, mut cells) = (program.array_size(ty), None, objects.clone());
        if size.is_some() && sign < 0 && counter.of.is_none() {
            cells = self.length(&mut path, slot);
            length = Some(cells.clone());
        } else if size.is_some() && sign > 0 && self.task.slice.live[self.pc][slot] {
            let length = length.insert(self.number(&mut path, slot));
            let is_made = Constraint::ge(&*length, 0).into();
            let Some(made) = path.assuming(&is_made, self.task.budget)? else {
                return Ok(Vec::new());
            };
            (path, cells) = self.product(made, objects, length)?;
        } else if size.is_some() && sign > 0 {
            cells = self.locals.fresh(self.loss(self.forgotten()), None);
        }
        let amounts = match size.zip(length) {
            _ if !counter.counts((ty, sign)) => vec![(path, Linear::default())],
            _ if counter.of.is_some() => vec![(path, objects.clone())],
            // Nothing is known of a length that was forgotten, and so nothing of the bytes.
            None if size.is_some() => vec![(path, cells.clone())],
            None => {
                let unlisted = self.unlisted_bytes(&mut path, counter, ty).unwrap_or_default();
                vec![(path, unlisted + Linear::from(program.bytes_of(ty, 0) as i64))]
            }
            Some((size, _)) if size.element % size.unit == 0 => {
                let empty = objects.times(&size.of(0).into());
                vec![(path, empty + cells.times(&size.element.into()))]
            }
            Some((size, length)) => {
                let each = self.array_bytes(path, size, &length, &used)?.into_iter();
                let all = each.map(|(path, bytes)| self.product(path, &bytes, objects));
                all.collect::<Outcome<_>>()?
            }
        };
        let moved = amounts.into_iter().map(|(mut path, amount)| {
            path.slots[COUNTER] = Value::Number(&used + &amount.times(&sign.into()));
            (path, cells.clone())
        });
        Ok(moved.collect())
    }

    fn product(&mut self, path: Path, a: &Linear, b: &Linear) -> Outcome<(Path, Linear)> {
        match self.multiply(path, a, b)? {
            (path, Value::Number(product)) => Ok((path, product)),
            _ => unreachable!("a product is a number"),
        }
    }

    /// What the private fields of a new object take, if the listing has left them out.
    pub(super) fn unlisted_bytes(
        &mut self,
        path: &mut Path,
        counter: Counter,
        ty: ObjectId,
    ) -> Option<Linear> {
        let class = self.task.facts.program[ty].class.as_ref()?;
        (counter.of.is_none() && class.fields == Fields::Some).then(|| {
            let bytes = self.locals.fresh(self.loss(Origin::Unlisted), None);
            path.known.push(Constraint::ge(&bytes, 0));
            bytes
        })
    }

    /// The alternative for an allocation or for missing code.
    pub(super) fn charge_cost(&mut self, path: &mut Path, first: usize) -> Outcome<()> {
        if self.method.code[self.pc].op == Op::Missing {
            return self.charge_missing(path);
        }
        let (facts, id) = (self.task.facts, self.task.goal.0);
        if let Some(counter) = self.model().and_then(|model| model.counter(facts, id, self.pc)) {
            self.spend_on_heap(path, first, counter);
        }
        if let Question::Cost(..) = self.task.goal.1 {
            let level = self.level(path, 0);
            self.charge(path, SiteKind::Allocation, level, Then::Stop);
        }
        Ok(())
    }

    /// The alternatives for what may go wrong at the instruction itself.
    pub(super) fn charge_hazard(&mut self, path: &Path, first: usize) -> Outcome<()> {
        let (task, op) = (self.task, &self.method.code[self.pc].op);
        let raises = match (task.goal.1, op) {
            (Question::Hazard(Hazard::Wrap), _) if op.callee().is_none() => {
                return self.charge_wrap(path.clone(), first);
            }
            (Question::Hazard(Hazard::Fault | Hazard::Stall(_)), Op::Arithmetic(..))
                if may_fault(task.facts, task.goal, self.pc) =>
            {
                &[Raise::Division]
            }
            (Question::Hazard(Hazard::Stall(_)), _)
                if may_fault(task.facts, task.goal, self.pc) =>
            {
                match op {
                    Op::NewArray(_) => &[Raise::NegativeLength],
                    _ if op.callee().is_some() => &[Raise::Null][..],
                    _ => Some(task.facts.program.raises(self.method, self.pc))
                        .filter(|all| !all.is_empty())
                        .unwrap_or(&[Raise::Thrown]),
                }
            }
            _ => &[],
        };
        for &raise in raises {
            for path in self.raising(path.clone(), first, raise)? {
                self.charge_unknown(&path, SiteKind::Fault);
            }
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
        if self.model().is_some() {
            return self.stop_unknown(path, kind);
        }
        self.charge(path, kind, Linear::default(), Then::Stop);
        if let Some(alternative) = self.alternatives.last_mut() {
            alternative.then = lost(alternative.site);
        }
    }
}
