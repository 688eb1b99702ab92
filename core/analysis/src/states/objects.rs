//! References and their sizes (Chin et al. §7).
//!
//! A size is followed while it cannot change behind the frame's back: no field that it depends on
//! is written, except through a unique reference. After any other such write, every size that it
//! may reach is a new unknown. That covers a write that makes a cycle too, since any part of a
//! run that has happened so far would go the same way on a finite unrolling of the cycle.

use std::collections::BTreeSet;
use std::rc::Rc;

use highwater_presburger::{Conjunct, Constraint, Linear, Outcome};
use highwater_program::{ObjectId, Pc, Type};

use super::path::Sized;
use super::rules::{Ways, truth};
use super::{Loss, Origin, Path, Region, Value};
use crate::sizes::{dimensions, equations, is_measured};

impl Region<'_> {
    /// The value of a type that these integers stand for.
    pub(super) fn value(&mut self, ty: Type, mut integers: Vec<Linear>) -> Value {
        match ty {
            Type::Object(ty) if !integers.is_empty() => self.sized(ty, integers, None),
            _ => integers.pop().map_or(Value::Unknown, Value::Number),
        }
    }

    fn sized(
        &mut self,
        ty: ObjectId,
        sizes: Vec<Linear>,
        fields: Option<Vec<Vec<Linear>>>,
    ) -> Value {
        Value::Sized(Rc::new(Sized { ty, identity: self.locals.take(), sizes, fields }))
    }

    /// New variables for a value of a type.
    pub(super) fn variables(
        &mut self,
        path: &mut Path,
        ty: Type,
        origin: Origin,
        cause: Option<Loss>,
    ) -> Vec<Linear> {
        let (facts, made) = (self.task.facts, self.loss(origin));
        let count = dimensions(facts.program, ty);
        let variables: Vec<_> = (0..count).map(|_| self.locals.fresh(made, cause)).collect();
        path.known.extend(facts.sizes.invariant(ty, &variables));
        variables
    }

    /// A value of which only its type is known.
    pub(super) fn unknown(
        &mut self,
        path: &mut Path,
        ty: Type,
        origin: Origin,
        cause: Option<Loss>,
    ) -> Value {
        let variables = self.variables(path, ty, origin, cause);
        self.value(ty, variables)
    }

    /// The integers that stand for the value in a slot, taken as one of the type.
    pub(super) fn integers(&mut self, path: &mut Path, slot: usize, ty: Type) -> Vec<Linear> {
        match (&path.slots[slot], ty) {
            (Value::Number(term), Type::Bool | Type::Int | Type::Long) => vec![term.clone()],
            (Value::Sized(sized), Type::Object(id)) if sized.ty == id => sized.sizes.clone(),
            (Value::Null, Type::Object(_)) => {
                vec![Linear::default(); dimensions(self.task.facts.program, ty)]
            }
            _ => self.variables(path, ty, self.forgotten(), None),
        }
    }

    pub(super) fn length(&mut self, path: &mut Path, slot: usize) -> Linear {
        let program = self.task.facts.program;
        match &path.slots[slot] {
            Value::Sized(array) if program[array.ty].element.is_some() => array.sizes[0].clone(),
            _ => {
                let length = self.locals.fresh(self.loss(Origin::Reference), None);
                path.known.push(Constraint::ge(&length, 0));
                length
            }
        }
    }

    /// The part of the path on which the index above an array lies inside it.
    pub(super) fn inside_array(&mut self, mut path: Path, slot: usize) -> Outcome<Option<Path>> {
        let (length, index) = (self.length(&mut path, slot), self.number(&mut path, slot + 1));
        let inside =
            Conjunct::from_iter([Constraint::ge(&index, 0), Constraint::lt(index, length)]);
        path.assuming(&inside, self.task.budget)
    }

    pub(super) fn new_array(
        &mut self,
        mut path: Path,
        first: usize,
        ty: ObjectId,
    ) -> Outcome<Ways> {
        let length = self.number(&mut path, first);
        let path = path.assuming(&Constraint::ge(&length, 0).into(), self.task.budget)?;
        let array = self.sized(ty, vec![length], None);
        Ok(Vec::from_iter(path.map(|path| (path, array))))
    }

    pub(super) fn new_object(&mut self, path: Path, ty: ObjectId) -> Outcome<Ways> {
        let program = self.task.facts.program;
        if program[ty].sizes.is_empty() {
            return Ok(vec![(path, Value::Unknown)]);
        }
        let nulls = program[ty].fields.iter().enumerate().map(|(index, field)| {
            let is_measured = usize::from(is_measured(&program[ty], index));
            vec![Linear::default(); is_measured * dimensions(program, field.ty)]
        });
        self.fold(&path, ty, nulls.collect())
    }

    /// The object that has these fields, by the equations of its type.
    fn fold(&mut self, path: &Path, ty: ObjectId, fields: Vec<Vec<Linear>>) -> Outcome<Ways> {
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
    fn unfold(&mut self, mut path: Path, slot: usize, ty: ObjectId) -> Outcome<Vec<Path>> {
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

        let unfolded = Rc::new(Sized { ty, identity, sizes: sizes.clone(), fields: Some(fields) });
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

    pub(super) fn get_field(
        &mut self,
        mut path: Path,
        first: usize,
        ty: ObjectId,
        field: usize,
    ) -> Outcome<Ways> {
        let object = &self.task.facts.program[ty];
        let field_type = object.fields[field].ty;
        if !is_measured(object, field) {
            let value = self.unknown(&mut path, field_type, Origin::Content, None);
            return Ok(vec![(path, value)]);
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
        if !is_measured(object, field) {
            return Ok(vec![(path, Value::Unknown)]);
        }
        let Some(aliases) = self.flow.unique.aliases(self.pc) else {
            self.forget_sizes(&mut path, &BTreeSet::from([ty]), self.pc + 1);
            return Ok(vec![(path, Value::Unknown)]);
        };
        let mut written = Vec::new();
        if self.task.slice.needed[self.pc] {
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
    /// the instruction `next`.
    pub(super) fn forget_sizes(&mut self, path: &mut Path, written: &BTreeSet<ObjectId>, next: Pc) {
        if written.is_empty() {
            return;
        }
        let affected = self.task.facts.sizes.affected(written);
        for slot in 0..path.slots.len() {
            let Value::Sized(sized) = &path.slots[slot] else { continue };
            let ty = sized.ty;
            if affected.contains(&ty) {
                path.slots[slot] = match self.task.slice.live[next][slot] {
                    true => self.unknown(path, Type::Object(ty), Origin::Mutation, None),
                    false => Value::Unknown,
                };
            }
        }
    }

    pub(super) fn compare_references(
        &mut self,
        mut path: Path,
        first: usize,
        if_equal: bool,
    ) -> Outcome<Ways> {
        match &path.slots[first..] {
            [Value::Null, _] => self.test_null(path, first + 1, if_equal),
            [_, Value::Null] => self.test_null(path, first, if_equal),
            _ => {
                let value = self.unknown(&mut path, Type::Bool, Origin::Reference, None);
                Ok(vec![(path, value)])
            }
        }
    }

    pub(super) fn test_null(
        &mut self,
        mut path: Path,
        slot: usize,
        if_null: bool,
    ) -> Outcome<Ways> {
        let value = match path.slots[slot].clone() {
            Value::Null => truth(if_null),
            Value::Sized(sized) if sized.fields.is_some() => truth(!if_null),
            Value::Sized(sized) => {
                let cases: [Conjunct; 2] =
                    self.task.facts.sizes.null_or_not(sized.ty, &sized.sizes);
                let path = self.doubting(path, &sized.sizes);
                let mut ways = Vec::new();
                for (case, value) in cases.iter().zip([if_null, !if_null]) {
                    ways.extend(path.assuming(case, self.task.budget)?.map(|p| (p, truth(value))));
                }
                return Ok(ways);
            }
            _ => self.unknown(&mut path, Type::Bool, Origin::Reference, None),
        };
        Ok(vec![(path, value)])
    }
}

/// The fields of an object that has been unfolded.
fn fields_of(path: &Path, slot: usize) -> Vec<Vec<Linear>> {
    match &path.slots[slot] {
        Value::Sized(sized) => sized.fields.clone().expect("it was unfolded"),
        other => unreachable!("{other:?} was unfolded"),
    }
}
