//! Types by name, and the declarations of object types (Chin et al. 2008, §7).

use std::collections::BTreeSet;

use highwater_grammar::bytecode as syntax;

use super::{Reader, undeclared};
use crate::formula::{Term, TermKind};
use crate::{Field, Name, ObjectId, ObjectType, SizeProperty, SizeTerm, Type, WORD_BYTES, limits};

const BUILT_IN: [(&str, Type); 7] = [
    ("int", Type::Int),
    ("bool", Type::Bool),
    ("boolean", Type::Bool),
    ("long", Type::Long),
    ("float", Type::Float),
    ("double", Type::Double),
    ("ref", Type::Ref),
];

fn built_in(name: &str) -> Option<Type> {
    BUILT_IN.iter().find(|(known, _)| *known == name).map(|&(_, ty)| ty)
}

fn is_reserved(name: &str) -> bool {
    built_in(name).is_some() || matches!(name, "void" | "null")
}

impl Reader {
    /// The type of values that `written` names.
    pub(super) fn value_type(&mut self, written: &syntax::Type) -> Option<Type> {
        let name = &written.name;
        let object = self.objects.get(&name.text).map(|&id| Type::Object(id));
        let Some(mut ty) = built_in(&name.text).or(object) else {
            if name.text == "void" {
                let hint =
                    "`void` can only be the result of a method. For no parameters write `()`.";
                return self.error(written.span, "There are no values of type `void`.", hint);
            }
            if self.incomplete {
                return None;
            }
            let known = BUILT_IN.iter().map(|it| it.0).chain(["void"]);
            let known = known.chain(self.objects.keys().map(String::as_str));
            let hint = "The types are `int`, `bool`, `long`, `float`, `double`, `ref`, arrays such \
                        as `int[]`, and those declared with `object`.";
            return self.report(self.unknown("type", name, known, hint));
        };
        if written.dimensions > limits::DIMENSIONS {
            let hint = format!("An array may have up to {}.", limits::DIMENSIONS);
            return self.error(written.span, "This type has too many dimensions.", hint);
        }
        for _ in 0..written.dimensions {
            ty = Type::Object(self.array_of(ty));
        }
        Some(ty)
    }

    pub(super) fn array_of(&mut self, element: Type) -> ObjectId {
        self.intern(&format!("{}[]", self.program.type_name(element)), Some(element))
    }

    /// The position of a field of an object type.
    pub(super) fn field(&mut self, id: ObjectId, name: &Name) -> Option<usize> {
        let ObjectType { name: owner, fields, .. } = &self.program[id];
        let known = fields.iter().map(|field| &*field.name);
        if let Some(position) = known.clone().position(|field| field == name.text) {
            return Some(position);
        }
        let hint = format!("Declare it like this: `object {owner} {{ int {name} }}`.");
        self.report(self.unknown("field", name, known, &hint))
    }

    /// The position of a size property of a type.
    pub(super) fn size(&mut self, ty: Type, name: &Name) -> Option<usize> {
        let size = crate::suggest::size(&self.program, ty, name, self.diagnostics.len());
        size.map_or_else(|error| self.report(*error), Some)
    }

    /// Enters every object type, and says whether their declarations are free of errors. The
    /// paper declares a type's fields and its sizes apart, so each may come once for each type.
    pub(super) fn declare_objects(&mut self, tree: &syntax::Program) -> bool {
        let reported = self.diagnostics.len();
        let mut declared = Vec::new();
        for object in &tree.objects {
            if is_reserved(&object.name.text) {
                let message = format!("`{}` already has a meaning as a type.", object.name);
                self.error::<()>(object.name.span, message, "Choose another name.");
            } else {
                declared.push((self.intern(&object.name.text, None), object));
            }
        }
        let mut allocated = undeclared::allocated(tree);
        allocated.retain(|name| !is_reserved(&name.text));
        allocated.iter().for_each(|name| _ = self.intern(&name.text, None));

        let mut seen = BTreeSet::new();
        declared.retain(|&(id, object)| {
            let parts = [("fields", object.fields.is_some()), ("sizes", !object.sizes.is_empty())];
            let again = parts.into_iter().find(|&(part, given)| given && !seen.insert((id, part)));
            again.is_none_or(|(part, _)| {
                let message = format!("The {part} of `{}` are already declared.", object.name);
                self.error::<()>(object.name.span, message, "Rename or remove one of the two.");
                false
            })
        });
        declared.iter().for_each(|&(id, object)| self.declare_members(id, object));
        declared.iter().for_each(|&(id, object)| self.define_sizes(id, object));
        let may_lack_a_part = self.incomplete && !declared.is_empty();
        let are_sound = self.diagnostics.len() == reported && !may_lack_a_part;
        self.diagnostics.extend(undeclared::misspelt(tree, &allocated));
        are_sound
    }

    fn intern(&mut self, name: &str, element: Option<Type>) -> ObjectId {
        let objects = &mut self.program.objects;
        *self.objects.entry(name.to_owned()).or_insert_with_key(|name| {
            let bytes = element.map_or(1, Type::words) * WORD_BYTES;
            let name = name.clone();
            objects.push(ObjectType {
                name,
                fields: Vec::new(),
                sizes: Vec::new(),
                element,
                bytes,
                class: None,
            });
            ObjectId(objects.len() as u32 - 1)
        })
    }

    fn declare_members(&mut self, id: ObjectId, object: &syntax::Object) {
        if object.fields.as_ref().map_or(0, Vec::len).max(object.sizes.len()) > limits::MEMBERS {
            let hint =
                format!("A type may have up to {} fields, and as many sizes.", limits::MEMBERS);
            self.error::<()>(object.name.span, "This type has too many members.", hint);
            return;
        }
        if let Some(written) = &object.fields {
            self.check_distinct("field", written.iter().map(|(_, name)| name));
            let field = |(ty, name): &(_, Name)| Field {
                name: name.text.clone(),
                ty: self.value_type(ty).unwrap_or(Type::Ref),
                is_final: false,
                is_presumed: false,
            };
            let fields: Vec<_> = written.iter().map(field).collect();
            let entry = &mut self.program.objects[id.index()];
            entry.bytes = fields.iter().map(|field| field.ty.words() * WORD_BYTES).sum();
            entry.fields = fields;
        }
        // Equations may mention the sizes of any type, so all are named before any is defined.
        self.check_distinct("size property", &object.sizes);
        let undefined = |name: &Name| SizeProperty {
            name: name.text.clone(),
            definition: SizeTerm::Constant(0),
        };
        self.program.objects[id.index()].sizes.extend(object.sizes.iter().map(undefined));
    }

    fn define_sizes(&mut self, id: ObjectId, object: &syntax::Object) {
        self.check_distinct("equation for", object.definitions.iter().map(|(name, _)| name));
        for (name, term) in &object.definitions {
            if let (Some(size), Some(term)) =
                (self.size(Type::Object(id), name), self.size_term(id, term))
            {
                self.program.objects[id.index()].sizes[size].definition = term;
            }
        }
        let defined: BTreeSet<_> = object.definitions.iter().map(|(name, _)| &name.text).collect();
        for name in object.sizes.iter().filter(|name| !defined.contains(&name.text)) {
            let hint = format!("Give it one, such as `where {name} = 1 + next.{name}`.");
            self.error::<()>(name.span, format!("The size `{name}` has no equation."), hint);
        }
    }

    fn size_term(&mut self, id: ObjectId, term: &Term) -> Option<SizeTerm> {
        let mut all = |terms: &[Term]| -> Option<Vec<_>> {
            terms.iter().map(|term| self.size_term(id, term)).collect()
        };
        let resolved = match &term.kind {
            TermKind::Number(number) => number.try_into().ok().map(SizeTerm::Constant),
            TermKind::Sum(terms) => Some(SizeTerm::Sum(all(terms)?)),
            TermKind::Min(terms) => Some(SizeTerm::Min(all(terms)?)),
            TermKind::Max(terms) => Some(SizeTerm::Max(all(terms)?)),
            TermKind::Property(field, size) => {
                let field = self.field(id, field)?;
                Some(SizeTerm::Of {
                    field,
                    size: self.size(self.program[id].fields[field].ty, size)?,
                })
            }
            TermKind::Product(a, b) => match (self.size_term(id, a)?, self.size_term(id, b)?) {
                (SizeTerm::Constant(factor), other) | (other, SizeTerm::Constant(factor)) => {
                    Some(SizeTerm::Scaled(factor, Box::new(other)))
                }
                _ => None,
            },
            _ => None,
        };
        let hint = "Use numbers from 0 to 4294967295, the sizes of fields (`left.s`), `+`, `min`, \
                    `max` and products with a number.";
        resolved.or_else(|| self.error(term.span, "This cannot be part of a size.", hint))
    }

    pub(super) fn check_distinct<'n>(
        &mut self,
        kind: &str,
        names: impl IntoIterator<Item = &'n Name>,
    ) {
        let mut seen = BTreeSet::new();
        for name in names.into_iter().filter(|name| !seen.insert(&name.text)) {
            let message = format!("The {kind} `{name}` is there twice.");
            self.error::<()>(name.span, message, "Rename or remove one of the two.");
        }
    }
}
