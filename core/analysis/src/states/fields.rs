//! Fields that sizes depend on: reading one unfolds an object, and writing one folds it (Chin et al. §7).
//!
//! A size is followed while it cannot change behind the frame's back: no field that it depends on
//! is written, except through a unique reference. After any other such write, every size that it
//! may reach is a new unknown. That covers a write that makes a cycle too, since any part of a
//! run that has happened so far would go the same way on a finite unrolling of the cycle.

use super::path::Sized;
use super::rules::Ways;
use super::{Origin, Path, Region, Value};
use crate::sizes::equations;
use highwater_presburger::{Constraint, Linear, Outcome, Var};
use highwater_program::{ObjectId, Pc, Type};
use std::collections::BTreeSet;
use std::rc::Rc;

/// The fields of an object that has been unfolded.
fn fields_of(path: &Path, slot: usize) -> Vec<Vec<Linear>> {
    match &path.slots[slot] {
        Value::Sized(sized) => sized.fields.clone().expect("it was unfolded"),
        other => unreachable!("{other:?} was unfolded"),
    }
}

impl Region<'_> {
    /// The object that has these fields, by the equations of its type.
    pub(super) fn fold(
        &mut self,
        path: &Path,
        ty: ObjectId,
        fields: Vec<Vec<Linear>>,
    ) -> Outcome<Ways> {
        let made = self.loss(Origin::Exact);
        let object = &self.task.facts.program[ty];
        let mut ways = Vec::new();
        for (case, sizes) in equations(object, &fields, &mut || self.locals.fresh(made, None)) {
            if let Some(path) = path.assuming(&case, self.task.budget)? {
                ways.push((path, self.sized(ty, sizes, Some(fields.clone()))));
            }
        }
        Ok(ways)
    }

    /// Gives the object in a slot sizes for its fields. A path on which it is null ends here.
    pub(super) fn unfold(
        &mut self,
        mut path: Path,
        slot: usize,
        ty: ObjectId,
    ) -> Outcome<Vec<Path>> {
        let identity = match &path.slots[slot] {
            Value::Sized(sized) if sized.ty == ty && sized.fields.is_some() => {
                return Ok(vec![path]);
            }
            Value::Sized(sized) if sized.ty == ty => sized.identity,
            _ => self.locals.take(),
        };
        let sizes = self.integers(&mut path, slot, Type::Object(ty));
        let (first, made, cause) =
            (self.locals.next, self.loss(Origin::Exact), self.locals.blame(&sizes));
        let facts = self.task.facts;
        let mut fresh = || self.locals.fresh(made, cause);
        let (fields, known) = facts.sizes.fields(ty, &mut fresh);
        let cases = equations(&facts.program[ty], &fields, &mut fresh);

        self.name_fields(ty, &sizes, &fields);
        // A reader knows a tree better by its fields' sizes than by what they work out to.
        let is_branching = fields.iter().filter(|sizes| !sizes.is_empty()).count() > 1;
        let first =
            if is_branching && self.task.goal.1.is_shown() { self.locals.next } else { first };

        let unfolded = Rc::new(Sized {
            ty,
            identity,
            sizes: sizes.clone(),
            fields: Some(fields),
            holder: None,
        });
        for (other, value) in path.slots.iter_mut().enumerate() {
            if other == slot || matches!(value, Value::Sized(alias) if alias.identity == identity) {
                *value = Value::Sized(Rc::clone(&unfolded));
            }
        }
        let mut paths = Vec::new();
        for (mut case, own) in cases {
            case.extend(sizes.iter().zip(own).map(|(size, own)| Constraint::eq(size, own)));
            let path = path.assuming(&case.and(&known), self.task.budget)?;
            paths.extend(path.map(|path| path.solve_from(first)));
        }
        Ok(paths)
    }

    /// Where the object has a name, such as `t`, its fields' sizes are `t.left.h` and so on.
    fn name_fields(&mut self, ty: ObjectId, sizes: &[Linear], fields: &[Vec<Linear>]) {
        let Some(object) = sizes[0].vars().next().filter(|&only| sizes[0] == only.into()) else {
            return;
        };
        let program = self.task.facts.program;
        for (field, sizes) in program[ty].fields.iter().zip(fields) {
            for (variable, size) in
                sizes.iter().flat_map(Linear::vars).zip(program.size_names(field.ty))
            {
                if let Some(local) = self.locals.all.get_mut(&variable) {
                    local.field = Some((object, format!("{}.{size}", field.name).into()));
                }
            }
        }
    }

    /// Whether the instruction in hand goes along a field that [is not followed](crate::cycles).
    pub(super) fn is_cut(&self) -> bool {
        self.task.facts.walks.cut(self.task.goal.0, self.pc).is_some()
    }

    /// The integers for an argument of a call that is cut.
    pub(super) fn without_limit(&mut self, path: &mut Path, slot: usize, ty: Type) -> Vec<Linear> {
        let (program, mut integers) = (self.task.facts.program, self.integers(path, slot, ty));
        match ty {
            Type::Object(id) if program[id].class.is_some() => {
                let length = self.locals.fresh(self.loss(Origin::Cycle), None);
                path.known.push(Constraint::ge(&length, &integers[0]));
                integers[0] = length;
                integers
            }
            Type::Object(id) if program[id].element.is_none() => {
                self.variables(path, ty, Origin::Cycle, None)
            }
            _ => integers,
        }
    }

    pub(super) fn get_field(
        &mut self,
        mut path: Path,
        first: usize,
        ty: ObjectId,
        field: usize,
    ) -> Outcome<Ways> {
        let object = &self.task.facts.program[ty];
        let field_type = object.fields[field].ty;
        let is_volatile = self.task.facts.program.is_volatile(ty, &object.fields[field]);
        if is_volatile || !self.task.facts.sizes.is_measured(ty, field) {
            let value = self.unknown(&mut path, field_type, Origin::Content, None);
            return Ok(vec![(path, value)]);
        }
        if self.is_cut() {
            let value = self.unknown(&mut path, field_type, Origin::Cycle, None);
            return Ok(vec![(path, value)]);
        }
        if object.class.is_some() {
            return self.follow_field(path, first, field_type);
        }
        let ways = self.unfold(path, first, ty)?.into_iter().map(|path| {
            let value = self.value(field_type, fields_of(&path, first).swap_remove(field));
            (path, value)
        });
        Ok(ways.collect())
    }

    pub(super) fn put_field(
        &mut self,
        mut path: Path,
        first: usize,
        ty: ObjectId,
        field: usize,
    ) -> Outcome<Ways> {
        let object = &self.task.facts.program[ty];
        if self.sharing.writes(self.pc).is_none() {
            return Ok(vec![(path, Value::Unknown)]);
        }
        let Some(aliases) = self.sharing.aliases(self.pc) else {
            let target = self.instance(&path, first).map(|instance| instance.identity);
            self.forget_sizes(&mut path, &BTreeSet::from([ty]), &[self.pc + 1], target);
            return Ok(vec![(path, Value::Unknown)]);
        };
        let mut written = Vec::new();
        if self.task.slice.needed[self.pc] && object.class.is_some() {
            written = self.link(path, first)?;
        } else if self.task.slice.needed[self.pc] {
            for mut path in self.unfold(path, first, ty)? {
                let mut fields = fields_of(&path, first);
                fields[field] = self.integers(&mut path, first + 1, object.fields[field].ty);
                written.extend(self.fold(&path, ty, fields)?);
            }
        } else {
            written.push((path, Value::Unknown));
        }
        for (path, object) in &mut written {
            aliases.iter().for_each(|&alias| path.slots[alias] = object.clone());
        }
        Ok(written)
    }

    /// Forgets every size that a write to objects of these types may have changed, on the way to
    /// the instructions `next`. If it went to one Java object, what that holds keeps its path: it
    /// reaches its holder only on a cycle, and then its path has no limit already.
    pub(super) fn forget_sizes(
        &mut self,
        path: &mut Path,
        written: &BTreeSet<ObjectId>,
        next: &[Pc],
        target: Option<Var>,
    ) {
        if written.is_empty() {
            return;
        }
        let is_jvm = self.task.facts.program.is_jvm();
        let affected =
            if is_jvm { BTreeSet::new() } else { self.task.facts.sizes.affected(written) };
        for slot in 0..path.slots.len() {
            let is_instance = self.instance(path, slot).is_some();
            let Value::Sized(sized) = &mut path.slots[slot] else { continue };
            let is_held = sized.holder.is_some() && Rc::make_mut(sized).holder.take() == target;
            let is_old = !next.is_empty() && next.iter().all(|&pc| self.sharing.is_old(pc, slot));
            let ty = sized.ty;
            if (is_instance || affected.contains(&ty)) && !is_held && !is_old {
                path.slots[slot] =
                    match next.iter().any(|&pc| self.task.slice.live[pc].contains(slot)) {
                        true if is_instance => self.lengthened(path, slot),
                        true => self.unknown(path, Type::Object(ty), Origin::Mutation, None),
                        false => Value::Unknown,
                    };
            }
        }
    }
}
