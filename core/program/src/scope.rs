//! What Java source can name at one instruction of a method (JLS §6.3 to §6.6).
//!
//! A class file has more than its source had: slots with no name, fields such as `this$0`, and the
//! private fields behind other classes' getters. Where we cannot tell that a name would compile,
//! there is none.

use crate::{Method, MethodId, ObjectId, Op, Pc, Place, Program, Selector, Small, Source, Type};

/// Who may name a class or a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Private,
    /// Subclasses may name some of these too.
    Package,
    Public,
}

/// The names at one instruction.
#[derive(Clone, Copy)]
pub struct Scope<'p> {
    program: &'p Program,
    method: &'p Method,
    class: ObjectId,
    pc: Pc,
}

/// An expression of Java whose value is an integer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JavaNumber {
    /// It binds as tightly as a name does.
    pub text: String,
    /// Whether its type is `long`.
    pub is_long: bool,
    /// Conditions under which it would throw, in the order in which to test them: an index outside
    /// its array, or null in a reference that the method itself tests for null.
    pub hazards: Vec<String>,
}

impl Program {
    /// The names before an instruction, unless this is abstract bytecode.
    pub fn scope(&self, method: MethodId, pc: Pc) -> Option<Scope<'_>> {
        let method = &self[method];
        Some(Scope { program: self, method, class: method.class?, pc })
    }
}

impl Scope<'_> {
    /// The integer in a slot.
    pub fn integer(&self, slot: usize) -> Option<JavaNumber> {
        let (name, declared) = self.variable(slot)?;
        let is_long = declared == Declared::Long;
        matches!(declared, Declared::Int | Declared::Long).then(|| JavaNumber {
            text: name.to_owned(),
            is_long,
            hazards: Vec::new(),
        })
    }

    /// The length of the array in a slot.
    pub fn length(&self, slot: usize) -> Option<JavaNumber> {
        let (name, _) = self.variable(slot).filter(|it| it.1 == Declared::Array)?;
        let is_tested = self.tests_for_null(&Op::Load(Type::Ref, slot));
        let hazards = Vec::from_iter(is_tested.then(|| format!("{name} == null")));
        Some(JavaNumber { text: format!("{name}.length"), is_long: false, hazards })
    }

    /// The number at a place, where the code takes what is there to have this type.
    pub fn place(&self, place: &Place, found: Type) -> Option<JavaNumber> {
        let program = self.program;
        let (mut text, mut ty, mut reader) = (String::new(), Type::Ref, Op::Nothing);
        if let Some(slot) = place.root {
            text = self.variable(slot)?.0.to_owned();
            let is_unmade = text == "this" && self.pc == 0 && self.method.short_name() == "<init>";
            (!is_unmade).then_some(())?;
            ty = self.method.parameters.iter().find(|it| it.slot == slot)?.ty;
            reader = Op::Load(Type::Ref, slot);
        }
        let mut hazards = Vec::new();
        for (at, &step) in place.steps.iter().enumerate() {
            hazards.extend(self.tests_for_null(&reader).then(|| format!("{text} == null")));
            (text, ty, reader) = match step {
                Selector::Static(owner, at) => {
                    let (field, reader) = (&program[owner].statics()[at], Op::GetStatic(owner, at));
                    self.may_read(owner, &field.name, &reader).then_some(())?;
                    (format!("{}.{}", self.class_name(owner)?, field.name), field.ty, reader)
                }
                Selector::Field(owner, at) => {
                    let text = self.field(&text, ty, owner, at)?;
                    (text, program[owner].fields[at].ty, Op::GetField(owner, at))
                }
                Selector::Element(_) | Selector::ElementAt(_) => {
                    // Bytecode has one instruction for bytes and booleans, so neither gets a cast.
                    if program.element_type(ty).is_none() {
                        let is_last = at + 1 == place.steps.len();
                        (is_last && matches!(found, Type::Int | Type::Long)).then_some(())?;
                        text = format!("(({}[]) {text})", program.type_name(found));
                    }
                    let index = self.index(step, &text, &mut hazards)?;
                    let element = program.element_type(ty).unwrap_or(found);
                    (format!("{text}[{index}]"), element, Op::ArrayLoad(Type::Ref))
                }
            };
        }
        if let Type::Object(id) = found {
            hazards.extend(self.tests_for_null(&reader).then(|| format!("{text} == null")));
            let is_array = program[id].element.is_some();
            let is_declared =
                if is_array { program.element_type(ty).is_some() } else { ty == found };
            is_declared.then_some(())?;
            text += if is_array { ".length" } else { ".length()" };
        }
        (ty != Type::Small(Small::Boolean)).then_some(JavaNumber {
            text,
            is_long: ty == Type::Long,
            hazards,
        })
    }

    /// How to name `java.lang.Math`, which a class or a variable of the program may hide.
    pub fn math(&self) -> &'static str {
        let mut own = self.program.object_types().filter(|(_, it)| !it.is_jdk());
        let is_hidden = own.any(|(_, it)| crate::simple_name(&it.name) == "Math");
        if is_hidden || self.has_variable("Math") { "java.lang.Math" } else { "Math" }
    }

    fn variable(&self, slot: usize) -> Option<(&str, Declared)> {
        let mut locals = self.method.local_names.iter();
        let local = locals.find(|it| it.slot == slot && it.range.contains(&self.pc));
        let (name, declared) = match local {
            Some(local) => (&*local.name, local.declared),
            None => {
                let parameter = self.method.parameters.iter().find(|it| it.slot == slot)?;
                // The linker calls a parameter `arg0` where the listing has no name for it.
                let number = parameter.name.strip_prefix("arg").map(|it| it.trim_end_matches('_'));
                number.is_none_or(|it| it.parse::<usize>().is_err()).then_some(())?;
                (&*parameter.name, Declared::of_type(self.program, parameter.ty))
            }
        };
        is_written(name).then_some((name, declared))
    }

    fn index(&self, step: Selector, array: &str, hazards: &mut Vec<String>) -> Option<String> {
        let index = match step {
            Selector::Element(index) => index.to_string(),
            Selector::ElementAt(slot) => {
                let index = self.integer(slot)?.text;
                hazards.push(format!("{index} < 0"));
                index
            }
            Selector::Field(..) | Selector::Static(..) => return None,
        };
        hazards.push(format!("{array}.length <= {index}"));
        Some(index)
    }

    /// A field of `holder`, which is an expression of type `ty`.
    fn field(&self, holder: &str, ty: Type, owner: ObjectId, at: usize) -> Option<String> {
        let (program, reader) = (self.program, Op::GetField(owner, at));
        let (field, declared) = (&program[owner].fields[at], ty.object()?);
        let name = &*field.name;
        let is_this = holder == "this" || holder.ends_with(".this");
        if name.starts_with("this$") {
            let outer = field.ty.object().filter(|&it| is_this && self.is_within(it))?;
            let outer = crate::simple_name(&program[outer].name);
            return (!outer.contains('$')).then(|| format!("{outer}.this"));
        }
        if let Some(captured) = name.strip_prefix("val$") {
            let is_clear = holder == "this" && owner == self.class && !self.has_variable(captured);
            return is_clear.then(|| captured.to_owned());
        }
        let is_built_in = program[owner].class.as_ref()?.source == Source::BuiltIn;
        let member = match name {
            "value" if is_built_in => format!("{}Value()", program.type_name(field.ty)),
            "ordinal" | "name" if is_built_in => format!("{name}()"),
            _ if self.may_read(owner, name, &reader) => name.to_owned(),
            _ => return None,
        };
        // A subclass may hide the field, and inherits it only if it may name it.
        let is_inherited = is_built_in
            || match program.access.get(&(owner, name.to_owned())) {
                Some(Access::Private) => declared == owner,
                _ => program[declared].fields.iter().rposition(|it| it.name == name) == Some(at),
            };
        let is_usable = is_this || self.class_name(declared).is_some() || self.has_op(&reader);
        if is_inherited && is_usable && program.is_instance(declared, owner) == Some(true) {
            return Some(format!("{holder}.{member}"));
        }
        Some(format!("(({}) {holder}).{member}", self.class_name(owner)?))
    }

    fn may_read(&self, owner: ObjectId, name: &str, reader: &Op) -> bool {
        let is_allowed = match self.program.access.get(&(owner, name.to_owned())) {
            Some(Access::Private) => self.top_level(owner) == self.top_level(self.class),
            Some(Access::Package) => self.package(owner) == self.package(self.class),
            Some(Access::Public) => true,
            None => false,
        };
        is_written(name) && (is_allowed || self.has_op(reader))
    }

    /// From its top-level class on, and with its package if that is another: imports are not known.
    fn class_name(&self, id: ObjectId) -> Option<String> {
        let (full, top) = (&*self.program[id].name, self.top_level(id));
        let nested = &full[top.len()..];
        let is_member = |part: &str| part.starts_with(|c: char| !c.is_ascii_digit());
        let is_near = self.package(id) == self.package(self.class);
        // A class file does not say here whether a nested class is private.
        let is_allowed = match nested {
            _ if top == self.top_level(self.class) => true,
            _ if self.method.code.iter().any(|it| it.op.class() == Some(id)) => true,
            "" => is_near || self.program.access.get(&(id, String::new())) == Some(&Access::Public),
            _ => false,
        };
        let start = if is_near { top.rsplit('.').next()? } else { top };
        let is_obscured = self.has_variable(start.split('.').next()?);
        let is_known = !top.contains('$') || self.is_top_level(id);
        (is_allowed && is_known && !is_obscured && nested.split('$').skip(1).all(is_member))
            .then(|| start.to_owned() + &nested.replace('$', "."))
    }

    /// The name of the outermost class around one, as far as the program has it.
    fn top_level(&self, id: ObjectId) -> &str {
        let name = &*self.program[id].name;
        let mut outer = name.match_indices('$').map(|(end, _)| &name[..end]);
        outer.find(|it| self.program.object_type_named(it).is_some()).unwrap_or(name)
    }

    /// Whether a `$` in a class's name must be the author's: nothing stands before or after it.
    fn is_top_level(&self, id: ObjectId) -> bool {
        let own = self.program[id].name.rsplit('.').next().unwrap_or_default();
        !own.trim_matches('$').contains('$')
    }

    fn package(&self, id: ObjectId) -> &str {
        self.program[id].name.rsplit_once('.').map_or("", |it| it.0)
    }

    /// Whether the method's class is this one, or is declared inside it.
    fn is_within(&self, outer: ObjectId) -> bool {
        let rest = self.program[self.class].name.strip_prefix(&self.program[outer].name);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('$'))
    }

    /// Whether a local, or a field of the class or of one around it, has this name.
    fn has_variable(&self, name: &str) -> bool {
        let around = self.program.object_types().filter(|(id, _)| self.is_within(*id));
        let mut fields = around.flat_map(|(_, it)| it.fields.iter().chain(it.statics()));
        self.method.local_names.iter().any(|it| it.name == name)
            || self.method.parameters.iter().any(|it| it.name == name)
            || fields.any(|it| it.name == name)
    }

    fn has_op(&self, op: &Op) -> bool {
        self.method.code.iter().any(|it| it.op == *op)
    }

    fn tests_for_null(&self, reader: &Op) -> bool {
        let is_test = |op: &Op| matches!(op, Op::Test { ty: Type::Ref, operands: 1, .. });
        self.method.code.windows(2).any(|pair| pair[0].op == *reader && is_test(&pair[1].op))
    }
}

/// Whether a name can stand in source, and is not one that compilers make up.
fn is_written(name: &str) -> bool {
    let is_made_up = ["this$", "val$", "$"].iter().any(|start| name.starts_with(start))
        || ["i$", "len$", "arr$"].contains(&name);
    !is_made_up && name.chars().all(|c| c.is_alphanumeric() || "_$".contains(c))
}

/// What a variable is declared as. Its slot does not tell a `boolean` from an `int`, or an array
/// from an `Object` that holds one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Declared {
    /// Or a type that arithmetic widens to `int`.
    Int,
    Long,
    Boolean,
    Array,
    Other,
}

impl Declared {
    pub(crate) fn of_descriptor(descriptor: &str) -> Self {
        match descriptor.as_bytes().first() {
            Some(b'I' | b'S' | b'C' | b'B') => Self::Int,
            Some(b'J') => Self::Long,
            Some(b'Z') => Self::Boolean,
            Some(b'[') => Self::Array,
            _ => Self::Other,
        }
    }

    fn of_type(program: &Program, ty: Type) -> Self {
        match ty {
            Type::Small(Small::Boolean) => Self::Boolean,
            Type::Int | Type::Small(_) => Self::Int,
            Type::Long => Self::Long,
            _ if program.element_type(ty).is_some() => Self::Array,
            _ => Self::Other,
        }
    }
}
