//! The names of methods and types in the recovered text, and the declarations of those types.
//!
//! Abstract bytecode has no subclasses, so a class and all that descend from it become one type,
//! a *family*, with the fields of them all.

use super::code::kind;
use crate::simple_name;
use crate::{MethodId, ObjectId, Program, Small, Source, Type};

pub(super) struct Names<'a> {
    program: &'a Program,
    /// In the order in which they were first needed.
    methods: Vec<(MethodId, String)>,
    families: Vec<(ObjectId, String)>,
    /// The names and texts of the methods that make arrays of arrays.
    makers: Vec<(String, String)>,
}

/// A class and its superclasses, as far as they are loaded.
fn lineage(program: &Program, id: ObjectId) -> impl Iterator<Item = ObjectId> {
    let class = |id: ObjectId| program[id].class.as_deref();
    let is_loaded = move |&id: &ObjectId| {
        id != ObjectId::OBJECT && class(id).is_some_and(|it| it.source == Source::Written)
    };
    std::iter::successors(Some(id), move |&id| class(id)?.parent).take_while(is_loaded)
}

/// An interface belongs to a family if all that implement it do.
fn family(program: &Program, id: ObjectId) -> Option<ObjectId> {
    let own = lineage(program, id).last()?;
    let descendants = &program[id].class.as_ref()?.descendants;
    let mut roots = descendants.iter().map(|&it| lineage(program, it).last());
    let first = roots.next().unwrap_or(Some(own));
    first.filter(|_| roots.all(|root| root == first))
}

pub(super) fn abstract_type(program: &Program, ty: Type) -> Type {
    match ty {
        Type::Small(Small::Boolean) => Type::Bool,
        Type::Object(id) if program[id].element.is_none() => {
            family(program, id).map_or(Type::Ref, Type::Object)
        }
        _ => ty.on_stack(),
    }
}

/// A name like the wanted one that can be written, and is not taken.
pub(super) fn fresh(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let letters = wanted.chars().take(64).map(|it| if it.is_alphanumeric() { it } else { '_' });
    let mut stem: String = letters.collect();
    if !stem.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        stem.insert(0, '_');
    }
    let numbered = (2..).map(|number| format!("{stem}{number}"));
    let mut names = std::iter::once(stem.clone()).chain(numbered);
    names.find(|name| !is_taken(name)).unwrap_or_default()
}

impl<'a> Names<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        Self { program, methods: Vec::new(), families: Vec::new(), makers: Vec::new() }
    }

    pub(super) fn nth_method(&self, index: usize) -> Option<MethodId> {
        self.methods.get(index).map(|it| it.0)
    }

    pub(super) fn method(&mut self, id: MethodId) -> String {
        if let Some(known) = self.methods.iter().find(|it| it.0 == id) {
            return known.1.clone();
        }
        let method = &self.program[id];
        let wanted = match (method.short_name(), method.class) {
            ("<init>", Some(class)) => format!("init{}", simple_name(&self.program[class].name)),
            (name, _) => name.to_owned(),
        };
        let is_taken = |name: &str| {
            name.starts_with("new_") && name == wanted || self.methods.iter().any(|it| it.1 == name)
        };
        let name = fresh(&wanted, is_taken);
        self.methods.push((id, name.clone()));
        name
    }

    /// `None` if the class is not loaded.
    pub(super) fn class(&mut self, id: ObjectId) -> Option<String> {
        let root = family(self.program, id)?;
        if let Some(known) = self.families.iter().find(|it| it.0 == root) {
            return Some(known.1.clone());
        }
        let wanted = simple_name(&self.program[root].name);
        let name = fresh(wanted, |name| {
            matches!(name, "ref" | "bool") || self.families.iter().any(|it| it.1 == name)
        });
        self.families.push((root, name.clone()));
        Some(name)
    }

    pub(super) fn ty(&mut self, mut ty: Type) -> String {
        let mut brackets = String::new();
        while let Some(element) = self.program.element_type(ty) {
            (ty, brackets) = (element, brackets + "[]");
        }
        let name = match abstract_type(self.program, ty) {
            Type::Object(id) => self.class(id),
            ty => Some(kind(ty).to_owned()),
        };
        name.unwrap_or("ref".to_owned()) + &brackets
    }

    /// `Node.next`
    pub(super) fn field(&mut self, id: ObjectId, index: usize) -> Option<String> {
        let program = self.program;
        let owner =
            lineage(program, id).take_while(|&it| program[it].fields.len() > index).last()?;
        let fields = self.fields(family(program, id)?);
        let (_, name) = fields.into_iter().find(|field| field.0 == (owner, index))?;
        Some(format!("{}.{name}", self.class(id)?))
    }

    /// A family's fields, each by the class that declares it and its position there.
    fn fields(&self, root: ObjectId) -> Vec<((ObjectId, usize), String)> {
        let program = self.program;
        let mut fields: Vec<((ObjectId, usize), String)> = Vec::new();
        for (id, class) in program.object_types() {
            if lineage(program, id).last() != Some(root) {
                continue;
            }
            let inherited = lineage(program, id).nth(1).map_or(0, |it| program[it].fields.len());
            for (index, field) in class.fields.iter().enumerate().skip(inherited) {
                let name = fresh(&field.name, |name| fields.iter().any(|it| it.1 == name));
                fields.push(((id, index), name));
            }
        }
        fields
    }

    /// The instruction that makes an array from so many lengths. Several take a method with a loop.
    pub(super) fn new_array(&mut self, id: ObjectId, lengths: usize) -> String {
        let element = self.program[id].element.unwrap_or(Type::Ref);
        let outer = format!("newarray<{}>", self.ty(element));
        let (Type::Object(row), 2..) = (element, lengths) else { return outer };
        let (ty, row) = (self.ty(Type::Object(id)), self.new_array(row, lengths - 1));
        let name = format!("new_{}_{lengths}", ty.replace("[]", "s"));
        let parameters: Vec<_> = (1..=lengths).map(|at| format!("int n{at}")).collect();
        let inner: String = (2..=lengths).map(|at| format!("load<int> n{at}; ")).collect();
        let test = "const<int> 0; load<int> n1; gt<int>;";
        let text = format!(
            "\n// An array of arrays, as multianewarray makes it.\n\
             {ty} {name}({}) {lengths} {{\n  load<int> n1; {outer};\n  {test}\n  while {{\n    \
             load<int> n1; const<int> 1; sub<int>; store<int> n1;\n    \
             dup; load<int> n1; {inner}{row}; astore<ref>;\n    {test}\n  }};\n}}\n",
            parameters.join(", ")
        );
        if self.makers.iter().all(|known| known.0 != name) {
            self.makers.push((name.clone(), text));
        }
        format!("invoke {name}")
    }

    /// All that the methods need before them. Each type has the size that Java objects have.
    pub(super) fn declarations(&mut self) -> String {
        let (program, mut text) = (self.program, String::new());
        let mut next = 0;
        while let Some((root, name)) = self.families.get(next).cloned() {
            let (mut members, mut paths) = (Vec::new(), Vec::new());
            for ((owner, index), field) in self.fields(root) {
                let ty = program[owner].fields[index].ty;
                members.push(format!("{} {field}", self.ty(ty)));
                if matches!(abstract_type(program, ty), Type::Object(id) if program[id].element.is_none())
                {
                    paths.push(format!("{field}.path"));
                }
            }
            let path = match &paths[..] {
                [] => "1".to_owned(),
                [only] => format!("1 + {only}"),
                _ => format!("1 + max({})", paths.join(", ")),
            };
            if program[root]
                .class
                .as_ref()
                .is_some_and(|it| it.descendants.iter().any(|&it| it != root))
            {
                text += "\n// This type also stands for the subclasses, and has their fields.";
            }
            text += &format!(
                "\nobject {name}<path> where path = {path} {{ {} }}\n",
                members.join("; ")
            );
            next += 1;
        }
        text + &self.makers.iter().map(|maker| &*maker.1).collect::<String>()
    }
}
