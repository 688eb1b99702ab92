//! The few methods of the JDK that have no bytecode here, and that the machine runs by name. They
//! have no frame and take no steps.

use super::numbers::{convert, long};
use super::objects::address;
use crate::listing::descriptor::PRIMITIVES;
use crate::listing::utf16;
use crate::machine::{Halt, Machine, Value};
use crate::{MethodId, ObjectId, Program, Raise, Source, Type};

impl Machine<'_> {
    /// Replaces the arguments of a call by its result, or ends the run if that is not known.
    pub(super) fn native(&mut self, id: MethodId) -> Result<(), Halt> {
        let method = &self.program[id];
        let first = self.values.len() - method.parameter_words();
        let arguments = self.values[first..].iter().filter(|value| **value != Value::Upper);
        let arguments: Vec<Value> = arguments.cloned().collect();
        let name = method.name.split('(').next().unwrap_or_default();
        let result = match (name, &arguments[..], method.result) {
            (
                "java.lang.System.arraycopy",
                [
                    from @ Value::Ref(_),
                    start @ Value::Integer(_),
                    to @ Value::Ref(_),
                    place @ Value::Integer(_),
                    length @ Value::Integer(_),
                ],
                None,
            ) => {
                let (from, to) = (address(from)?, address(to)?);
                self.copy((from, long(start)), (to, long(place)), long(length))?;
                self.values.truncate(first);
                return Ok(());
            }
            ("java.lang.Throwable.recordStack", [], None) => return Ok(()),
            (_, [number @ Value::Integer(_)], Some(Type::Object(class)))
                if name.starts_with("java.lang.") && name.ends_with(".cached") =>
            {
                self.cached(class, number)?
            }
            (_, [Value::Ref(Some(this)), rest @ ..], Some(ty)) if method.has_receiver => {
                let name = name.rsplit('.').next().unwrap_or_default();
                self.of_object(name, *this, rest, ty)?
            }
            (_, _, Some(ty)) => of_numbers(name, &arguments, ty),
            _ => None,
        };
        let Some((value, ty)) = result.zip(method.result) else {
            return Err(Halt::Missing(method.name.clone()));
        };
        self.values.truncate(first);
        self.push(value, ty);
        Ok(())
    }

    /// The methods of `Object`, `Class` and `String`. Only a constant string has its text.
    fn of_object(
        &mut self,
        name: &str,
        this: usize,
        arguments: &[Value],
        ty: Type,
    ) -> Result<Option<Value>, Halt> {
        let (program, class) = (self.program, self.class_of(this));
        let class_name = &*program[class].name;
        let string = self.heap.objects[this].text.clone();
        let string = string.filter(|_| class_name == "java.lang.String");
        let units: Option<Vec<u16>> = string.map(|text| utf16::to_units(&text));
        self.burn_words(units.as_ref().map_or(0, Vec::len))?;
        let number = |number: i32| ty.is_integer().then(|| Value::small(ty, number.into()));
        Ok(match (name, arguments, units, ty) {
            ("getClass", [], _, Type::Object(id)) if program[id].name == "java.lang.Class" => {
                Some(self.constant(id, &literal(program, class).into())?)
            }
            ("desiredAssertionStatus", [], ..) if class_name == "java.lang.Class" => number(0),
            ("length", [], Some(units), _) => number(units.len() as i32),
            ("isEmpty", [], Some(units), _) => number(units.is_empty().into()),
            ("charAt", [index @ Value::Integer(_)], Some(units), _) => {
                let unit = usize::try_from(long(index)).ok().and_then(|index| units.get(index));
                unit.and_then(|&unit| number(unit.into()))
            }
            ("hashCode", [], Some(units), _) => {
                let mix = |hash: i32, &unit| hash.wrapping_mul(31).wrapping_add(i32::from(unit));
                number(units.iter().fold(0, mix))
            }
            ("equals", &[Value::Ref(other)], Some(_), _) => {
                let is_known = |other| {
                    self.class_of(other) != class || self.heap.objects[other].text.is_some()
                };
                number((other == Some(this)).into()).filter(|_| other.is_none_or(is_known))
            }
            ("hashCode", [], ..) if self.inherits_from_object(class, name) => number(this as i32),
            ("clone", [], _, Type::Object(_)) if self.inherits_from_object(class, name) => {
                self.duplicate(this)?
            }
            _ => None,
        })
    }

    /// The one box that `valueOf` gives for a small number.
    fn cached(&mut self, class: ObjectId, number: &Value) -> Result<Option<Value>, Halt> {
        let Some(field) = self.program[class].fields.first().filter(|it| it.ty.is_integer()) else {
            return Ok(None);
        };
        let boxed = self.constant(class, &number.to_string().into())?;
        self.heap.objects[address(&boxed)?].cells[0] = convert(number.clone(), field.ty);
        Ok(Some(boxed))
    }

    /// Whether a missing method of this class can only be the one that `Object` has.
    fn inherits_from_object(&self, class: ObjectId, name: &str) -> bool {
        let program = self.program;
        let parent = |&id: &ObjectId| program[id].class.as_ref()?.parent;
        let line = std::iter::successors(Some(class), parent);
        line.take_while(|&id| id != ObjectId::OBJECT).all(|id| {
            let native = program.method_named(&format!("{}.{name}", program[id].name));
            program[id].class.as_ref().is_none_or(|class| {
                class.source == Source::Written
                    && native.is_none_or(|method| program[method].source != Source::Missing)
            })
        })
    }

    fn duplicate(&mut self, this: usize) -> Result<Option<Value>, Halt> {
        let class = self.class_of(this);
        let cloneable = self.program.object_type_named("java.lang.Cloneable");
        let is_cloneable = cloneable.and_then(|id| self.descends(class, id)) == Some(true);
        if !is_cloneable && self.element_of(this).is_none() {
            return Ok(None);
        }
        let copy = self.allocate(class, self.heap.objects[this].cells.len())?;
        self.heap.objects[copy].cells = self.heap.objects[this].cells.clone();
        Ok(Some(Value::Ref(Some(copy))))
    }

    /// `System.arraycopy`. An element that does not fit stops it midway.
    fn copy(&mut self, from: (usize, i64), to: (usize, i64), length: i64) -> Result<(), Halt> {
        let element = match (self.element_of(from.0), self.element_of(to.0)) {
            (Some(Type::Object(_)), Some(Type::Object(element))) => Some(element),
            (Some(a), Some(b)) if a == b => None,
            _ => return Err(Raise::ArrayStore.into()),
        };
        let stretch = |(array, start): (usize, i64)| {
            let (start, length) = (usize::try_from(start).ok()?, usize::try_from(length).ok()?);
            let end = start.checked_add(length)?;
            (end <= self.heap.objects[array].cells.len()).then_some(start..end)
        };
        let (read, written) = stretch(from).zip(stretch(to)).ok_or(Raise::Index)?;
        self.burn_words(read.len())?;
        let values = self.heap.objects[from.0].cells[read].to_vec();
        for (index, value) in written.zip(values) {
            if let Some(element) = element {
                self.check_assignable(&value, element, Raise::ArrayStore)?;
            }
            self.heap.objects[to.0].cells[index] = value;
        }
        Ok(())
    }
}

/// The text of a class's literal: `a.B`, or `[[La.B;` for an array.
fn literal(program: &Program, class: ObjectId) -> String {
    let (mut element, mut brackets) = (Type::Object(class), String::new());
    while let Some(inner) = program.element_type(element) {
        element = inner;
        brackets.push('[');
    }
    let name = program.type_name(element);
    match PRIMITIVES.iter().find(|it| it.0 == name && !element.is_reference()) {
        Some((_, letter)) => format!("{brackets}{letter}"),
        None if brackets.is_empty() => name.to_owned(),
        None => format!("{brackets}L{name};"),
    }
}

/// Only functions whose result Java fixes to the last bit.
fn of_numbers(name: &str, arguments: &[Value], ty: Type) -> Option<Value> {
    let name = name.strip_prefix("java.lang.")?;
    let name = name.strip_prefix("Strict").unwrap_or(name);
    let float = |number| ty.is_floating().then(|| Value::float(ty, number));
    match (name, arguments) {
        ("Math.sqrt", &[Value::Float(a)]) => float(a.sqrt()),
        ("Math.floor", &[Value::Float(a)]) => float(a.floor()),
        ("Math.ceil", &[Value::Float(a)]) => float(a.ceil()),
        ("Math.rint", &[Value::Float(a)]) => float(a.round_ties_even()),
        ("Math.abs", &[Value::Float(a)]) => float(a.abs()),
        ("Math.min" | "Math.max", &[Value::Float(a), Value::Float(b)]) => {
            let takes_first = a.total_cmp(&b).is_lt() == (name == "Math.min");
            float(if a.is_nan() || (takes_first && !b.is_nan()) { a } else { b })
        }
        _ => None,
    }
}
