//! The program model: methods as control-flow graphs of stack instructions.

mod class;
mod display;
mod exceptions;
mod initialisers;
mod jvm;
mod loops;
mod method;
mod op;
mod operands;
mod place;
mod stand_ins;
mod types;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;

use crate::Plain;

pub use class::{Class, Dispatch, Fields, Initial, Source};
pub use exceptions::{Catch, Handler, Raise};
pub use jvm::{Bits, Listed, Shuffle, Switch};
pub use loops::Loop;
pub use method::{LINK_WORDS, LocalName, Method, MethodId, Parameter};
pub use op::{Arithmetic, Constant, Instruction, Logic, Op, Origin, Pc};
pub use place::{Place, Selector};
pub use stand_ins::Contract;
pub use types::{Field, ObjectId, ObjectType, SizeProperty, SizeTerm, Small, Type, WORD_BYTES};

/// Verified methods, and the object types that they use. Index it by [`MethodId`] or [`ObjectId`].
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(crate) methods: Vec<Method>,
    pub(crate) objects: Vec<ObjectType>,
    /// In JVM code, the class of each [`Raise`].
    pub(crate) raised: Vec<ObjectId>,
    /// In JVM code, who may name each declared field of a class. The empty name is the class itself.
    pub(crate) access: BTreeMap<(ObjectId, String), crate::scope::Access>,
    /// The Java classes that are known to be interfaces.
    pub(crate) interfaces: BTreeSet<ObjectId>,
    /// The `volatile` fields, each by its class and its name.
    pub(crate) volatile: BTreeSet<(ObjectId, String)>,
    pub(crate) weights: crate::weights::Weights,
    pub(crate) profiled: crate::vm::Profiled,
}

impl Program {
    /// Whether this is JVM code, and not abstract bytecode.
    pub fn is_jvm(&self) -> bool {
        !self.raised.is_empty()
    }

    /// The methods, in the order of the text. In JVM code, those that are not written follow.
    pub fn methods(&self) -> impl ExactSizeIterator<Item = (MethodId, &Method)> {
        self.methods.iter().enumerate().map(|(index, method)| (MethodId(index), method))
    }

    /// The method with this name, however its signs and accents are spelled.
    pub fn method_named(&self, name: &str) -> Option<MethodId> {
        let find = |name: &str| self.methods.iter().position(|method| method.name == name);
        find(name).or_else(|| find(Plain::new(name).text())).map(MethodId)
    }

    /// Every object type and array type that the program mentions.
    pub fn object_types(&self) -> impl ExactSizeIterator<Item = (ObjectId, &ObjectType)> {
        self.objects.iter().enumerate().map(|(index, object)| (ObjectId(index as u32), object))
    }

    /// The object type with this name, such as `BNode` or `int[]`.
    pub fn object_type_named(&self, name: &str) -> Option<ObjectId> {
        let find = |name: &str| self.object_types().find(|(_, object)| object.name == name);
        find(name).or_else(|| find(Plain::new(name).text())).map(|(id, _)| id)
    }

    /// The names of a type's size properties: those it declares, or `length` for an array.
    ///
    /// A Java object has its `path` length: 0 for null, and otherwise one more than the longest
    /// that a field holds, where an array counts as 1. If it is told apart it also has its `class`,
    /// as an [`ObjectId::index`].
    pub fn size_names(&self, ty: Type) -> Vec<&str> {
        match ty {
            Type::Object(id) if self[id].element.is_some() => vec!["length"],
            Type::Object(id) => match &self[id].class {
                Some(class) if class.is_told_apart => vec!["path", "class"],
                Some(_) => vec!["path"],
                None => self[id].sizes.iter().map(|size| &*size.name).collect(),
            },
            _ => Vec::new(),
        }
    }

    /// Whether a field of the class that declares it is `volatile`, and so meant for other threads.
    #[doc(hidden)]
    pub fn is_volatile(&self, class: ObjectId, field: &Field) -> bool {
        !self.volatile.is_empty() && self.volatile.contains(&(class, field.name.clone()))
    }

    /// The type of an array's elements, or `None` if `ty` is not an array type.
    pub fn element_type(&self, ty: Type) -> Option<Type> {
        match ty {
            Type::Object(id) => self[id].element,
            _ => None,
        }
    }
}

impl Index<MethodId> for Program {
    type Output = Method;

    fn index(&self, id: MethodId) -> &Method {
        &self.methods[id.0]
    }
}

impl Index<ObjectId> for Program {
    type Output = ObjectType;

    fn index(&self, id: ObjectId) -> &ObjectType {
        &self.objects[id.index()]
    }
}
