//! Builds an argument of a Java class: a chain of objects with a given path length.
//!
//! Each is linked to the next by one field, and its other references are null.

use crate::machine::heap::Heap;
use crate::machine::{Limit, Shape, Value};
use crate::{ObjectId, Program, Source, Type};

impl Heap<'_> {
    /// The class of an object that is given alone for this type. A type that only missing code has
    /// objects of stands for them itself.
    pub(in crate::machine) fn concrete(&self, id: ObjectId) -> Option<ObjectId> {
        let Some(class) = &self.program[id].class else { return Some(id) };
        self.pick(class.descendants.iter().copied()).or(class.is_open.then_some(id))
    }

    /// Builds a chain of so many objects, or else one object of the class `alone`. Gives its head
    /// and its length.
    pub(in crate::machine) fn build_chain(
        &mut self,
        id: ObjectId,
        alone: ObjectId,
        length: usize,
    ) -> Result<(usize, usize), Limit> {
        let (program, head) = (self.program, self.objects.len());
        let longest = longest_chains(program, length);
        let heads = |id, length| {
            let longest = &longest;
            descendants(program, id).filter(move |class| longest[class.index()] >= length)
        };
        let (mut class, length) = match self.pick(heads(id, length)) {
            Some(class) => (class, length),
            None => (alone, 1),
        };
        for rest in (0..length).rev() {
            let address = self.allocate(class, 0)?;
            self.fill(address, class);
            if rest == 0 {
                break;
            }
            let mut links = links(program, class).filter(|link| heads(link.1, rest).count() > 0);
            let link = match self.options.shape {
                Shape::RightSpine => links.last(),
                _ => links.next(),
            };
            let (field, ty) = link.expect("the class was picked for its chain");
            self.objects[address].cells[field] = Value::Ref(Some(address + 1));
            // Where there is a class for the end, such as `Nil`, the chain ends with it.
            let ends = heads(ty, 1).filter(|class| rest == 1 && longest[class.index()] == 1);
            class = self.pick(ends).or(self.pick(heads(ty, rest))).expect("the link has a class");
        }
        Ok((head, length))
    }

    fn pick(&self, classes: impl Iterator<Item = ObjectId>) -> Option<ObjectId> {
        let classes: Vec<_> = classes.collect();
        Some(classes[self.options.descendant.checked_rem(classes.len())?])
    }
}

fn descendants(program: &Program, id: ObjectId) -> impl Iterator<Item = ObjectId> {
    program[id].class.iter().flat_map(|class| &class.descendants).copied()
}

/// The fields whose type is one of the program's own classes. One of type `Object` holds the data.
fn links(program: &Program, id: ObjectId) -> impl Iterator<Item = (usize, ObjectId)> {
    program[id].fields.iter().enumerate().filter_map(|(index, field)| match field.ty {
        Type::Object(ty) if program[ty].class.as_ref()?.source == Source::Written => {
            Some((index, ty))
        }
        _ => None,
    })
}

/// For each class, the longest chain that can start with one of its objects, up to `most`.
fn longest_chains(program: &Program, most: usize) -> Vec<usize> {
    let mut longest = vec![most; program.object_types().len()];
    for length in 1..most {
        let types = program.object_types().map(|(id, _)| id);
        let can_hold = |id| descendants(program, id).any(|class| longest[class.index()] >= length);
        let holds: Vec<bool> = types.map(can_hold).collect();
        let mut has_changed = false;
        for (id, _) in program.object_types() {
            if longest[id.index()] == most && !links(program, id).any(|it| holds[it.1.index()]) {
                (longest[id.index()], has_changed) = (length, true);
            }
        }
        if !has_changed {
            break;
        }
    }
    longest
}
