//! Java's references, each as its path length and its class (Albert et al., Cost Analysis, §5).
//!
//! A path length here is an upper limit that is 0 just for null, and what a field holds has a lower
//! one. Something that may lie on a cycle has a length that nothing limits from above. As a run
//! that has got so far has taken finitely many steps, a large enough number accounts for it.

use std::rc::Rc;

use highwater_presburger::{Conjunct, Constraint, Linear, Outcome};
use highwater_program::{ObjectId, Type};

use super::branches::{MOST_RANGES, among, ranges};
use super::rules::{Ways, truth};
use super::{Origin, Path, Region, Sized, Value};

const OBJECT: Type = Type::Object(ObjectId::OBJECT);

impl Region<'_> {
    /// The reference in a slot, if it is followed as an object of a Java class.
    pub(super) fn instance<'p>(&self, path: &'p Path, slot: usize) -> Option<&'p Rc<Sized>> {
        match &path.slots[slot] {
            Value::Sized(sized) if self.task.facts.program[sized.ty].class.is_some() => Some(sized),
            _ => None,
        }
    }

    pub(super) fn path_length(&mut self, path: &mut Path, slot: usize) -> Linear {
        if let Some(instance) = self.instance(path, slot) {
            return instance.sizes[0].clone();
        }
        let least = match &path.slots[slot] {
            Value::Null => return Linear::default(),
            Value::Sized(array) if array.fields.is_some() => return 1.into(),
            _ => 0,
        };
        let length = self.locals.fresh(self.loss(self.forgotten()), None);
        path.known.push(Constraint::ge(&length, least));
        length
    }

    /// The number of its class. Null may have any.
    pub(super) fn class(&mut self, path: &mut Path, slot: usize) -> Linear {
        match self.instance(path, slot).and_then(|instance| instance.sizes.get(1)) {
            Some(class) => class.clone(),
            None if path.slots[slot] == Value::Null => Linear::default(),
            None => self.locals.fresh(self.loss(self.forgotten()), None),
        }
    }

    /// A new object of exactly this class.
    pub(super) fn new_instance(&mut self, class: ObjectId) -> Value {
        self.sized(class, vec![1.into(), (class.index() as i64).into()], None)
    }

    /// The same object with another path length.
    pub(super) fn with_length(&mut self, old: &Value, length: Linear) -> Value {
        match old {
            Value::Sized(old) if self.task.facts.program[old.ty].class.is_some() => {
                let sizes = std::iter::once(length).chain(old.sizes.get(1).cloned()).collect();
                self.sized(old.ty, sizes, None)
            }
            _ => self.sized(ObjectId::OBJECT, vec![length], None),
        }
    }

    /// `α(getfield(s, f, s′)) = s′ < s`
    pub(super) fn follow_field(&mut self, mut path: Path, first: usize, ty: Type) -> Outcome<Ways> {
        let whole = self.path_length(&mut path, first);
        let holder = self.instance(&path, first).map(|instance| instance.identity);
        let cause = self.locals.blame([&whole]);
        let mut part = self.unknown(&mut path, ty, Origin::Exact, cause);
        let Value::Sized(sized) = &mut part else { return Ok(vec![(path, part)]) };
        Rc::make_mut(sized).holder = holder;
        let shorter = Constraint::lt(&sized.sizes[0], whole).into();
        Ok(Vec::from_iter(path.assuming(&shorter, self.task.budget)?.map(|path| (path, part))))
    }

    /// A unique object after a write: its path is the longer of its old one and the new.
    pub(super) fn link(&mut self, mut path: Path, first: usize) -> Outcome<Ways> {
        let old = self.path_length(&mut path, first);
        let new = self.path_length(&mut path, first + 1) + Linear::from(1);
        let cases =
            [(Constraint::ge(&new, &old).into(), &new), (Constraint::lt(&new, &old).into(), &old)];
        let parts = path.split(cases, self.task.budget)?.into_iter();
        let ways = parts.map(|(path, length)| {
            let object = self.with_length(&path.slots[first], length.clone());
            (path, object)
        });
        Ok(ways.collect())
    }

    /// After a write that it may reach, an object's path may be any longer.
    pub(super) fn lengthened(&mut self, path: &mut Path, slot: usize) -> Value {
        let (old, new) =
            (self.path_length(path, slot), self.locals.fresh(self.loss(Origin::Mutation), None));
        path.known.push(Constraint::ge(&new, old));
        self.with_length(&path.slots[slot], new)
    }

    /// 1 or 0, as the reference in a slot is an instance of the type. Null gives `if_null`.
    pub(super) fn instance_of(
        &mut self,
        path: Path,
        slot: usize,
        ty: ObjectId,
        if_null: bool,
    ) -> Outcome<Ways> {
        let program = self.task.facts.program;
        let mut ways = Vec::new();
        for (mut path, is_null) in self.null_or_not(path, slot)? {
            if is_null {
                ways.push((path, truth(if_null)));
                continue;
            }
            let class = self.class(&mut path, slot);
            let known = class
                .as_constant()
                .and_then(|index| program.object_types().nth(index.to_i64()? as usize));
            let all = match (known, &program[ty].class) {
                (Some((class, _)), _) => vec![([None; 2], program.is_instance(class, ty))],
                (None, Some(of)) if of.is_told_apart => {
                    let inside =
                        of.descendants.iter().map(|class| (class.index() as i64, Some(true)));
                    ranges(inside, self.task.facts.sizes.is_closed(ty).then_some(false))
                }
                _ => Vec::new(),
            };
            let all =
                if (1..=MOST_RANGES).contains(&all.len()) { all } else { vec![([None; 2], None)] };
            let cases: Vec<(Conjunct, _)> =
                all.into_iter().map(|(keys, is)| (among(&class, keys), is)).collect();
            for (mut path, is) in self.doubting(path, [&class]).split(cases, self.task.budget)? {
                let is = is.map_or_else(
                    || self.unknown(&mut path, Type::Bool, Origin::Reference, None),
                    truth,
                );
                ways.push((path, is));
            }
        }
        Ok(ways)
    }

    /// `checkcast` leaves the reference as it is, unless that was not followed as what it now is.
    pub(super) fn cast(&mut self, path: &mut Path, slot: usize, ty: ObjectId) -> Value {
        let is_array = |ty: ObjectId| self.task.facts.program[ty].element.is_some();
        match &path.slots[slot] {
            Value::Null => Value::Null,
            Value::Sized(sized) if is_array(sized.ty) == is_array(ty) => path.slots[slot].clone(),
            _ => self.unknown(
                path,
                if is_array(ty) { Type::Object(ty) } else { OBJECT },
                Origin::Reference,
                None,
            ),
        }
    }
}
