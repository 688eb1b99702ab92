//! Java classes: their hierarchy, and the methods that a virtual call may reach.

use std::collections::BTreeSet;

use super::{Field, MethodId, ObjectId, Program, Type};

/// What a Java class has beyond its name and its fields.
#[derive(Clone, Debug)]
pub struct Class {
    /// Where its declaration comes from.
    pub source: Source,
    /// Whether it can have objects of its own: it is neither abstract nor an interface.
    pub is_concrete: bool,
    /// Its superclass. Only `java.lang.Object` has none.
    pub parent: Option<ObjectId>,
    /// The interfaces that it names itself.
    pub interfaces: Vec<ObjectId>,
    /// Its own static fields.
    pub statics: Vec<Field>,
    /// Its `<clinit>`.
    pub initialiser: Option<MethodId>,
    /// The source file that it was compiled from.
    pub file: Option<String>,
    /// The concrete classes that are known to be it or to descend from it, in order.
    pub descendants: Vec<ObjectId>,
    /// Whether missing code may make objects of further classes that descend from it.
    pub is_open: bool,
    /// Whether a virtual call or an `instanceof` may ask for the class of a value of this type.
    pub is_told_apart: bool,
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
    /// Each method that may be selected, and the classes that select it, in order.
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
