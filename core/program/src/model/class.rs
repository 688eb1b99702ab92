//! Java classes: their hierarchy, and the methods that a virtual call may reach.

use std::collections::{BTreeSet, VecDeque};

use super::{Constant, Field, MethodId, ObjectId, Op, Program, Type};
use crate::Span;

/// What a Java class has beyond its name and its fields.
#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    /// Where its declaration comes from.
    pub source: Source,
    /// Whether it can have objects of its own: it is neither abstract nor an interface.
    pub is_concrete: bool,
    /// Its superclass. Only `java.lang.Object` has none.
    pub parent: Option<ObjectId>,
    /// The interfaces that it names itself.
    pub interfaces: Vec<ObjectId>,
    /// Whether its objects have only the fields that are listed.
    pub fields: Fields,
    /// Its own static fields.
    pub statics: Vec<Field>,
    /// What each of those holds before the initialiser runs.
    pub initial: Vec<Initial>,
    /// Its `<clinit>`.
    pub initialiser: Option<MethodId>,
    /// The source file that it was compiled from.
    pub file: Option<String>,
    /// Its text, if it is written.
    pub span: Option<Span>,
    /// The concrete classes that are known to be it or to descend from it, in order.
    pub descendants: Vec<ObjectId>,
    /// Whether missing code may make objects of further classes that descend from it.
    pub is_open: bool,
    /// Whether a virtual call or an `instanceof` may ask for the class of a value of this type.
    pub is_told_apart: bool,
}

impl Class {
    /// A class of which only the name is known.
    pub(crate) fn missing(parent: Option<ObjectId>) -> Self {
        Self {
            source: Source::Missing,
            is_concrete: false,
            parent,
            interfaces: Vec::new(),
            fields: Fields::All,
            statics: Vec::new(),
            initial: Vec::new(),
            initialiser: None,
            file: None,
            span: None,
            descendants: Vec::new(),
            is_open: true,
            is_told_apart: false,
        }
    }
}

/// How many of a class's fields a listing shows. javap needs `-p` to show the private ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fields {
    /// Every one.
    All,
    /// javap printed no private member, and none is missed.
    PresumablyAll,
    /// javap is seen to have left out private members.
    Some,
}

/// The first value of a static field.
#[derive(Clone, Debug, PartialEq)]
pub enum Initial {
    /// 0 or null.
    Default,
    /// Its `ConstantValue`.
    Constant(Constant),
    /// Any, as the field is not declared in the program.
    Unknown,
}

/// Where a class or a method comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The program's text.
    Written,
    /// Highwater's own model of a part of the JDK.
    BuiltIn,
    /// Nowhere: only its name is known.
    Missing,
}

/// The paper's `resolve_virtual` (Albert et al. 2007, Cost Analysis, §3).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dispatch {
    /// The class that the call names.
    pub class: ObjectId,
    /// Each method that may be selected, and the classes that select it, in order. An interface
    /// among those stands for its lambdas, which inherit its default methods.
    pub targets: Vec<(MethodId, Vec<ObjectId>)>,
    /// The missing method that stands for the call on a receiver of any other class.
    pub otherwise: MethodId,
    /// Whether there can be such a receiver.
    pub is_open: bool,
}

impl Dispatch {
    /// The method that a receiver of this class runs.
    pub fn select(&self, class: ObjectId) -> MethodId {
        let mut targets = self.targets.iter();
        targets.find(|(_, all)| all.binary_search(&class).is_ok()).map_or(self.otherwise, |t| t.0)
    }
}

impl ObjectId {
    /// `java.lang.Object`, in JVM code.
    pub const OBJECT: Self = Self(0);
}

impl Program {
    /// Whether an object of exactly this class is an instance of the type. `None` where that
    /// depends on a class that is missing.
    pub fn is_instance(&self, class: ObjectId, of: ObjectId) -> Option<bool> {
        let (mut class, mut of) = (class, of);
        while class != of && of != ObjectId::OBJECT {
            match (self[class].element, self[of].element) {
                (Some(Type::Object(a)), Some(Type::Object(b))) => (class, of) = (a, b),
                (_, Some(_)) => return Some(false),
                (Some(_), None) => {
                    let name = &*self[of].name;
                    return Some(matches!(name, "java.lang.Cloneable" | "java.io.Serializable"));
                }
                (None, None) => return self.descends(class, of),
            }
        }
        Some(true)
    }

    /// Whether the first use of a class may run an initialiser: its own, a supertype's, or that of
    /// one which is missing (JVMS §5.5). An interface counts even if it has no default method.
    pub fn may_initialise(&self, class: ObjectId) -> bool {
        let (mut pending, mut seen) = (vec![class], BTreeSet::new());
        while let Some(id) = pending.pop() {
            let Some(class) = self[id].class.as_ref().filter(|_| seen.insert(id)) else { continue };
            if class.initialiser.is_some() || class.source == Source::Missing {
                return true;
            }
            pending.extend(class.parent.iter().chain(&class.interfaces));
        }
        false
    }

    /// The written classes that a run of this method may need, nearest first: those of the methods
    /// that it can reach and those that their code names, each with its supertypes.
    pub fn classes_reached(&self, method: MethodId) -> Vec<ObjectId> {
        let (mut methods, mut seen_methods) = (VecDeque::from([method]), BTreeSet::from([method]));
        let (mut reached, mut seen) = (Vec::new(), BTreeSet::new());
        while let Some(id) = methods.pop_front() {
            let (mut named, mut callees) = (VecDeque::from_iter(self[id].class), Vec::new());
            let parameters = self[id].parameters.iter().map(|parameter| parameter.ty);
            named.extend(parameters.filter_map(Type::object));
            named.extend(self[id].handlers.iter().map(|handler| handler.class));
            for instruction in &self[id].code {
                callees.extend(instruction.op.callee());
                named.extend(instruction.op.class());
                if let Op::Dispatch { table, followed, .. } = &instruction.op {
                    named.extend(table.targets[..*followed].iter().flat_map(|target| &target.1));
                }
            }
            while let Some(id) = named.pop_front() {
                if seen.insert(id) {
                    named.extend(self[id].element.and_then(Type::object));
                    let Some(class) = &self[id].class else { continue };
                    named.extend(class.parent.iter().chain(&class.interfaces));
                    reached.extend((class.source == Source::Written).then_some(id));
                }
            }
            methods.extend(callees.into_iter().filter(|&callee| seen_methods.insert(callee)));
        }
        reached
    }

    fn descends(&self, class: ObjectId, of: ObjectId) -> Option<bool> {
        let (mut pending, mut seen, mut answer) = (vec![class], BTreeSet::new(), Some(false));
        while let Some(id) = pending.pop() {
            if id == of {
                return Some(true);
            }
            let Some(class) = self[id].class.as_ref().filter(|_| seen.insert(id)) else { continue };
            // The JDK's classes descend from none of the user's.
            if class.source == Source::Missing && (!self[id].is_jdk() || self[of].is_jdk()) {
                answer = None;
            }
            pending.extend(class.parent.iter().chain(&class.interfaces));
        }
        answer
    }
}
