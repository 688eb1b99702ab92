//! Loads the classes that are named, and works out their hierarchy.

use super::Linker;
use crate::listing::syntax::{self, Entry};
use crate::listing::{OBJECT, descriptor};
use crate::{Class, Diagnostic, ObjectId, ObjectType, Raise, Small, Source, Type, WORD_BYTES};

/// What the linker knows of an object type, beyond what the program keeps.
#[derive(Default)]
pub(super) struct Loaded<'a> {
    /// `None` for an array, and for a class that is missing.
    pub(super) syntax: Option<&'a syntax::Class<'a>>,
    /// Itself and all its supertypes, in order of their ids.
    pub(super) ancestors: Vec<ObjectId>,
    /// The fields that its superclasses have.
    pub(super) inherited: usize,
    /// Whether some code names a member of it that is not there.
    pub(super) lacks_member: bool,
    /// The interfaces that a lambda may have, among it and those that descend from it.
    pub(super) lambdas: Vec<ObjectId>,
}

impl<'a> Linker<'a> {
    pub(super) fn load_classes(&mut self) -> Option<()> {
        let listing = self.listing;
        for (index, class) in listing.classes.iter().enumerate() {
            let first = *self.declarations.entry(&class.name).or_insert(index);
            if first != index && class.source == Source::Written {
                let message = format!("There is already a class `{}`.", dotted(&class.name));
                let hint = "Only the first is used. Remove or rename one of the two.";
                self.diagnostics.push(Diagnostic::error(class.name_span, message, hint));
            }
        }
        self.class(OBJECT);
        for class in listing.classes.iter().filter(|class| class.source == Source::Written) {
            self.class(&class.name);
        }
        for raise in Raise::ALL {
            let class = self.class(&raise.class_name().replace('.', "/"));
            self.program.raised.push(class);
        }
        let mut next = 0;
        while next < self.loaded.len() {
            self.load(ObjectId(next as u32));
            next += 1;
        }
        self.find_ancestors()
    }

    /// The class or array type with this name, in the JVM's form.
    pub(super) fn class(&mut self, name: &str) -> ObjectId {
        if let Some(&id) = self.ids.get(name) {
            return id;
        }
        let element = name.strip_prefix('[').and_then(|element| self.value_type(element));
        let id = ObjectId(self.loaded.len() as u32);
        let syntax = self.declarations.get(name).map(|&index| &self.listing.classes[index]);
        let class = element.is_none().then(|| {
            let mut class = Class::missing((name != OBJECT).then_some(ObjectId::OBJECT));
            if let Some(syntax) = syntax {
                class.source = syntax.source;
                class.is_concrete = !syntax.flags.is_abstract && !syntax.flags.is_interface;
                class.file.clone_from(&syntax.file);
                class.span = Some(syntax.span).filter(|_| syntax.source == Source::Written);
            }
            Box::new(class)
        });
        self.program.objects.push(ObjectType {
            name: element
                .map_or_else(|| dotted(name), |ty| self.program.type_name(ty).to_owned() + "[]"),
            fields: Vec::new(),
            sizes: Vec::new(),
            element,
            bytes: element.map_or(0, |ty| ty.words() * WORD_BYTES),
            class,
        });
        self.program.interfaces.extend(syntax.filter(|it| it.flags.is_interface).map(|_| id));
        self.loaded.push(Loaded { syntax, ..Loaded::default() });
        self.ids.insert(name.to_owned(), id);
        id
    }

    /// The type that a descriptor stands for, unless it is `V`.
    pub(super) fn value_type(&mut self, descriptor: &str) -> Option<Type> {
        Some(match descriptor.as_bytes().first()? {
            b'Z' => Type::Small(Small::Boolean),
            b'B' => Type::Small(Small::Byte),
            b'C' => Type::Small(Small::Char),
            b'S' => Type::Small(Small::Short),
            b'I' => Type::Int,
            b'J' => Type::Long,
            b'F' => Type::Float,
            b'D' => Type::Double,
            b'L' => Type::Object(self.class(&descriptor[1..descriptor.len() - 1])),
            b'[' => Type::Object(self.class(descriptor)),
            _ => return None,
        })
    }

    pub(super) fn class_mut(&mut self, id: ObjectId) -> Option<&mut Class> {
        self.program.objects[id.index()].class.as_deref_mut()
    }

    /// An array's is `Object`.
    pub(super) fn parent(&self, id: ObjectId) -> Option<ObjectId> {
        self.program[id].class.as_ref().map_or(Some(ObjectId::OBJECT), |class| class.parent)
    }

    /// A class, and then its superclasses.
    pub(super) fn chain(&self, id: ObjectId) -> impl Iterator<Item = ObjectId> {
        std::iter::successors(Some(id), |&id| self.parent(id))
    }

    pub(super) fn syntax(&self, id: ObjectId) -> Option<&'a syntax::Class<'a>> {
        self.loaded[id.index()].syntax
    }

    pub(super) fn is_interface(&self, id: ObjectId) -> bool {
        self.syntax(id).is_some_and(|class| class.flags.is_interface)
    }

    pub(super) fn descends(&self, class: ObjectId, of: ObjectId) -> bool {
        self.loaded[class.index()].ancestors.binary_search(&of).is_ok()
    }

    /// Whether a class may have members that we do not see. The built-in library lists all that
    /// can be inherited from a class, but only a few of the rest.
    pub(super) fn is_partial(&self, id: ObjectId) -> bool {
        self.syntax(id).map_or(self.program[id].class.is_some(), |class| {
            let is_sketch = class.flags.is_final || class.flags.is_interface;
            class.is_partial || class.source == Source::BuiltIn && is_sketch
        })
    }

    /// Enters a class's supertypes and methods, and every class that it names.
    fn load(&mut self, id: ObjectId) {
        let Some(syntax) = self.syntax(id) else { return };
        let parent = syntax.parent.as_ref().map(|name| self.class(name));
        let interfaces = syntax.interfaces.iter().map(|name| self.class(name)).collect();
        if let Some(class) = self.class_mut(id).filter(|_| id != ObjectId::OBJECT) {
            (class.parent, class.interfaces) = (parent, interfaces);
        }
        for member in &syntax.members {
            self.mention(&member.descriptor);
            let key = (id, &*member.name, &*member.descriptor);
            if member.is_method
                && !std::ptr::eq(*self.members.entry(key).or_insert(member), member)
                && member.code.is_some()
            {
                let message =
                    format!("There is already a method `{}` of these types.", member.name);
                let hint = "Rename one of the two. If javap printed both, give it `-s`.";
                self.diagnostics.push(Diagnostic::error(member.name_span, message, hint));
            }
        }
        for entry in &self.listing.pool[syntax.pool.clone()] {
            match entry {
                Entry::Class(name) => _ = self.class(name),
                Entry::Constant(ty, _) => self.mention(ty),
                Entry::Field(it) | Entry::Method(it) | Entry::Dynamic(it) => {
                    self.class(&it.class);
                    self.mention(&it.descriptor);
                }
            }
        }
    }

    fn mention(&mut self, descriptor: &str) {
        let (parameters, result) = descriptor::parts(descriptor);
        parameters.into_iter().chain([result]).for_each(|ty| _ = self.value_type(ty));
    }

    /// Depth first, so that a cycle shows as a supertype that is still on the path.
    fn find_ancestors(&mut self) -> Option<()> {
        let mut is_entered = vec![false; self.loaded.len()];
        let mut pending: Vec<_> = self.program.object_types().map(|(id, _)| (id, false)).collect();
        pending.reverse();
        while let Some((id, is_leaving)) = pending.pop() {
            if !is_leaving && std::mem::replace(&mut is_entered[id.index()], true) {
                continue;
            }
            let interfaces = self.program[id].class.iter().flat_map(|class| &class.interfaces);
            let mut supertypes: Vec<_> = interfaces.copied().chain(self.parent(id)).collect();
            if !is_leaving {
                pending.push((id, true));
                pending.extend(supertypes.into_iter().map(|id| (id, false)));
                continue;
            }
            if supertypes.iter().any(|it| self.loaded[it.index()].ancestors.is_empty()) {
                self.cut_cycle(id);
                supertypes = vec![ObjectId::OBJECT];
            }
            let mut ancestors = vec![id];
            for supertype in supertypes {
                self.spend(self.loaded[supertype.index()].ancestors.len())?;
                ancestors.extend(&self.loaded[supertype.index()].ancestors);
            }
            ancestors.sort_unstable();
            ancestors.dedup();
            self.loaded[id.index()].ancestors = ancestors;
        }
        Some(())
    }

    /// Makes the class a missing one.
    fn cut_cycle(&mut self, id: ObjectId) {
        let span = self.program[id].class.as_ref().and_then(|class| class.span);
        if let Some(syntax) = self.loaded[id.index()].syntax.take() {
            let message = format!("`{}` is its own supertype.", self.program[id].name);
            let hint = "Follow its `extends` and `implements`: they lead back to it.";
            let span = span.map(|_| syntax.name_span).unwrap_or_default();
            self.diagnostics.push(Diagnostic::error(span, message, hint));
            for member in &syntax.members {
                self.members.remove(&(id, &*member.name, &*member.descriptor));
            }
        }
        self.class_mut(id).into_iter().for_each(|it| *it = Class::missing(Some(ObjectId::OBJECT)));
    }
}

pub(super) fn dotted(name: &str) -> String {
    name.replace('/', ".")
}
