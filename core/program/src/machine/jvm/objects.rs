//! Objects, arrays and constants, and the checks on each use of a reference.

use std::sync::Arc;

use super::narrow;
use crate::machine::{Fault, Halt, Limit, Machine, Value};
use crate::{ObjectId, Raise, Small, Type};

/// Where a reference points, unless it is null.
pub(super) fn address(reference: &Value) -> Result<usize, Raise> {
    match *reference {
        Value::Ref(Some(address)) => Ok(address),
        _ => Err(Raise::Null),
    }
}

impl Machine<'_> {
    /// An array of arrays, so many levels deep. Every length is checked before anything is made.
    pub(super) fn new_arrays(&mut self, id: ObjectId, levels: usize) -> Result<(), Halt> {
        let lengths = (0..levels).map(|_| usize::try_from(self.pop_long()));
        let mut lengths =
            lengths.collect::<Result<Vec<_>, _>>().map_err(|_| Raise::NegativeLength)?;
        let root = self.allocate(id, lengths.pop().ok_or(Fault::WrongType)?)?;
        let (mut id, mut level) = (id, root..root + 1);
        while let Some(length) = lengths.pop() {
            let Some(Type::Object(element)) = self.program[id].element else {
                return Err(Fault::WrongType.into());
            };
            for outer in level.clone() {
                for index in 0..self.heap.objects[outer].cells.len() {
                    self.burn(1)?;
                    let inner = self.allocate(element, length)?;
                    self.heap.objects[outer].cells[index] = Value::Ref(Some(inner));
                }
            }
            (id, level) = (element, level.end..self.heap.objects.len());
        }
        self.values.push(Value::Ref(Some(root)));
        Ok(())
    }

    /// An object that the VM provides, so that it counts toward no resource.
    pub(super) fn provide(&mut self, id: ObjectId) -> Result<usize, Limit> {
        let address = self.heap.allocate(id, 0)?;
        self.heap.objects[address].given = true;
        Ok(address)
    }

    pub(super) fn constant(&mut self, id: ObjectId, text: &Arc<str>) -> Result<Value, Limit> {
        let key = (id, text.clone());
        if let Some(&address) = self.runtime.constants.get(&key) {
            return Ok(Value::Ref(Some(address)));
        }
        let address = self.provide(id)?;
        self.heap.objects[address].text = Some(text.clone());
        self.runtime.constants.insert(key, address);
        Ok(Value::Ref(Some(address)))
    }

    pub(super) fn get_field(&mut self, id: ObjectId, field: usize) -> Result<(), Halt> {
        let value = self.pop_field(id, field)?.clone();
        self.push(value, self.program[id].fields[field].ty);
        Ok(())
    }

    pub(super) fn put_field(&mut self, id: ObjectId, field: usize) -> Result<(), Halt> {
        let value = narrow(self.program[id].fields[field].ty, self.pop());
        *self.pop_field(id, field)? = value;
        Ok(())
    }

    fn pop_field(&mut self, id: ObjectId, field: usize) -> Result<&mut Value, Halt> {
        let object = self.pop_object()?;
        let type_in = |id: ObjectId| self.program[id].fields.get(field).map(|field| field.ty);
        if type_in(self.class_of(object)) != type_in(id) || !self.is_instance(object, id)? {
            return Err(Fault::WrongType.into());
        }
        Ok(&mut self.heap.objects[object].cells[field])
    }

    pub(super) fn array_length(&mut self) -> Result<(), Halt> {
        let array = self.pop_object()?;
        self.element_of(array).ok_or(Fault::WrongType)?;
        self.values.push(Value::small(Type::Int, self.heap.objects[array].cells.len() as i64));
        Ok(())
    }

    pub(super) fn array_load(&mut self, ty: Type) -> Result<(), Halt> {
        let (array, index, _) = self.pop_place(ty)?;
        self.push(self.heap.objects[array].cells[index].clone(), ty);
        Ok(())
    }

    pub(super) fn array_store(&mut self, ty: Type) -> Result<(), Halt> {
        let value = self.pop();
        let (array, index, element) = self.pop_place(ty)?;
        if let Type::Object(id) = element {
            self.check_assignable(&value, id, Raise::ArrayStore)?;
        }
        self.heap.objects[array].cells[index] = narrow(element, value);
        Ok(())
    }

    /// Pops an array and an index into it, and also gives the type of its elements.
    fn pop_place(&mut self, named: Type) -> Result<(usize, usize, Type), Halt> {
        let (index, array) = (self.pop_long(), self.pop_object()?);
        let element = self.element_of(array).filter(|&element| match element {
            Type::Object(_) => named.is_reference(),
            Type::Small(Small::Boolean) if named == Type::Small(Small::Byte) => true,
            _ => element == named,
        });
        let element = element.ok_or(Fault::WrongType)?;
        let length = self.heap.objects[array].cells.len();
        let index = usize::try_from(index).ok().filter(|&index| index < length);
        Ok((array, index.ok_or(Raise::Index)?, element))
    }

    pub(super) fn pop_object(&mut self) -> Result<usize, Raise> {
        address(&self.pop())
    }

    pub(super) fn class_of(&self, address: usize) -> ObjectId {
        self.heap.objects[address].ty.expect("in JVM code every object has its class")
    }

    pub(super) fn element_of(&self, address: usize) -> Option<Type> {
        self.program[self.class_of(address)].element
    }

    /// Raises an exception unless the value is null or an instance of the type.
    pub(super) fn check_assignable(
        &mut self,
        value: &Value,
        to: ObjectId,
        raise: Raise,
    ) -> Result<(), Halt> {
        match *value {
            Value::Ref(Some(address)) if !self.is_instance(address, to)? => Err(raise.into()),
            _ => Ok(()),
        }
    }

    /// The run ends where only a missing class could tell.
    pub(super) fn is_instance(&mut self, address: usize, of: ObjectId) -> Result<bool, Halt> {
        let class = self.class_of(address);
        let missing = || format!("the ancestors of {}", self.program[class].name);
        self.descends(class, of).ok_or_else(|| Halt::Missing(missing()))
    }

    pub(super) fn descends(&mut self, class: ObjectId, of: ObjectId) -> Option<bool> {
        if class == of {
            return Some(true);
        }
        let answer = self.runtime.instances.entry((class, of));
        *answer.or_insert_with(|| self.program.is_instance(class, of))
    }
}
