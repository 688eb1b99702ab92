//! One written instruction to one [`Op`]: its name, its types and its operand.

use highwater_grammar::bytecode::{Instruction, Operand};
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Reader;
use super::misnamed::misnamed;
use crate::{
    Arithmetic, Constant, Diagnostic, Logic, MethodId, Name, ObjectId, Op, Relation, Span, Type,
    limits,
};

/// Each instruction, as an example of how it is written. Those with `<` need their types.
#[rustfmt::skip]
const FORMS: &[&str] = &[
    "const<int> 0", "load<int> 1", "store<int> 1", "dup", "pop",
    "add<int>", "sub<int>", "mul<int>", "div<int>", "rem<int>", "mns<int>", "neg<int>",
    "convert<int, float>",
    "eq<int>", "ne<int>", "lt<int>", "le<int>", "gt<int>", "ge<int>", "and", "or", "xor", "not",
    "invoke f", "invokeTail f", "return",
    "new c", "dispose c", "getfield c.f", "putfield c.f", "isnull",
    "newarray<int>", "arraylength", "aload<int>", "astore<int>",
];

fn mnemonic(form: &str) -> &str {
    form.split(['<', ' ']).next().unwrap_or(form)
}

pub(crate) fn mnemonics() -> impl Iterator<Item = &'static str> {
    FORMS.iter().map(|form| mnemonic(form))
}

impl Reader {
    pub(super) fn op(&mut self, method: MethodId, written: &Instruction) -> Option<Op> {
        let name = &*written.name.text;
        let Some(form) = FORMS.iter().find(|form| mnemonic(form) == name) else {
            let hint = "Instructions include `load`, `store`, `const`, `add`, `lt`, `invoke`, `if` \
                        and `while`.";
            let unknown = || self.unknown("instruction", &written.name, mnemonics(), hint);
            return self.report(misnamed(written).unwrap_or_else(unknown));
        };
        self.check_form(method, written, form)?;
        let types: Option<Vec<_>> = written.types.iter().map(|ty| self.value_type(ty)).collect();
        let types = types?;
        let op = match &written.operand {
            Some((operand, span)) => self.with_operand(method, name, &types, operand, *span)?,
            None => without_operand(name, &types).or_else(|| match (name, &types[..]) {
                ("newarray", &[element]) => Some(Op::NewArray(self.array_of(element))),
                ("return", [ty]) if self.program[method].result == Some(*ty) => {
                    Some(Op::Return { implicit: false })
                }
                _ => None,
            }),
        };
        op.or_else(|| {
            let message = format!("`{name}` cannot be used like this.");
            self.error(written.span, message, format!("{} Write it like `{form}`.", purpose(name)))
        })
    }

    /// Checks that the types and the operand are there if `form` has them.
    fn check_form(&mut self, method: MethodId, written: &Instruction, form: &str) -> Option<()> {
        let name = &written.name;
        let hint = format!("Write it like `{form}`.");
        let needs_operand = form.contains(' ') && !form.ends_with('>');
        match (&written.operand, form.find('<').zip(form.find('>'))) {
            (_, Some((open, close))) if written.types.is_empty() => {
                let evident = self.evident_type(method, written).filter(|_| needs_operand);
                let types = evident.map_or(form[open..=close].to_owned(), |ty| format!("<{ty}>"));
                let operand = match written.operand.as_ref().and_then(|it| spelling(&it.0)) {
                    Some(operand) if needs_operand => format!(" {operand}"),
                    _ => form[close + 1..].to_owned(),
                };
                let hint = format!("Write it like `{name}{types}{operand}`.");
                let error = Diagnostic::error(name.span, format!("`{name}` needs a type."), hint);
                self.report(error.with_fix(name.span.after(), types))
            }
            (None, _) if needs_operand => {
                self.error(written.span, format!("`{name}` needs an operand."), hint)
            }
            (Some((_, span)), _) if !needs_operand => {
                let hint =
                    "It works on values from the stack. Push them first, with `const` or `load`.";
                self.error(*span, format!("`{name}` takes no operand."), hint)
            }
            _ => Some(()),
        }
    }

    /// The type that the operand of a `const`, a `load` or a `store` shows it to have.
    fn evident_type(&self, method: MethodId, written: &Instruction) -> Option<&str> {
        let (method, (operand, _)) = (&self.program[method], written.operand.as_ref()?);
        let parameter = match (&*written.name.text, operand, word(operand).map(|it| &*it.text)) {
            ("const", Operand::Decimal(_), _) => return Some("float"),
            ("const", _, Some("true" | "false")) => return Some("bool"),
            ("const", _, Some("null")) => return Some("ref"),
            ("const", ..) => None,
            (_, Operand::Integer(slot), _) => {
                method.parameters.iter().find(|it| Some(it.slot) == slot.to_usize())
            }
            (_, _, name) => Some(&method.parameters[method.parameter_named(name?)?]),
        };
        Some(self.program.type_name(parameter?.ty))
    }

    /// `Some(None)` if the types or the operand are not of the kind that the instruction takes.
    fn with_operand(
        &mut self,
        method: MethodId,
        name: &str,
        types: &[Type],
        operand: &Operand,
        span: Span,
    ) -> Option<Option<Op>> {
        let op = match (name, types, operand) {
            ("const", &[ty], _) => Op::Const(ty, self.constant(ty, operand, span)?),
            ("load", &[ty], _) => Op::Load(ty, self.slot(method, ty, operand, span)?),
            ("store", &[ty], _) => Op::Store(ty, self.slot(method, ty, operand, span)?),
            ("invoke" | "invokeTail", [], Operand::Named(callee)) if callee.dimensions == 0 => {
                let op = if name == "invoke" { Op::Invoke } else { Op::InvokeTail };
                op(self.callee(&callee.name)?)
            }
            ("new" | "dispose", [], Operand::Named(written)) => match self.value_type(written)? {
                Type::Object(id) if name == "dispose" => Op::Dispose(id),
                Type::Object(id) if written.dimensions == 0 => Op::New(id),
                _ => return Some(None),
            },
            ("getfield" | "putfield", [], Operand::Field(owner, field)) => {
                let id = self.owner(owner)?;
                let op = if name == "getfield" { Op::GetField } else { Op::PutField };
                op(id, self.field(id, field)?)
            }
            _ => return Some(None),
        };
        Some(Some(op))
    }

    fn constant(&mut self, ty: Type, operand: &Operand, span: Span) -> Option<Constant> {
        let constant = match (operand, word(operand).map(|word| &*word.text)) {
            (Operand::Integer(k), _) if ty.is_integer() => Some(Constant::Integer(k.clone())),
            (Operand::Integer(k), _) if ty.is_floating() => k.to_f64().map(Constant::Float),
            (Operand::Integer(k), _) if ty == Type::Bool && (k.is_zero() || k.is_one()) => {
                Some(Constant::Bool(k.is_one()))
            }
            (&Operand::Decimal(k), _) if ty.is_floating() => Some(Constant::Float(k)),
            (_, Some(k @ ("true" | "false"))) if ty == Type::Bool => {
                Some(Constant::Bool(k == "true"))
            }
            (_, Some("null")) if ty.is_reference() => Some(Constant::Null),
            _ => None,
        };
        constant.or_else(|| {
            let hint = match ty {
                Type::Int | Type::Long => "Write a whole number. To push a variable, use `load`.",
                Type::Float | Type::Double => "Write a number such as `2` or `0.5`.",
                Type::Bool => "Write `true` or `false`.",
                _ => "The only constant reference is `null`.",
            };
            let message =
                format!("This is not a constant of type `{}`.", self.program.type_name(ty));
            self.error(span, message, hint)
        })
    }

    fn slot(&mut self, method: MethodId, ty: Type, operand: &Operand, span: Span) -> Option<usize> {
        let method = &self.program[method];
        let slot = match (operand, word(operand)) {
            (Operand::Integer(slot), _) if slot.is_positive() => {
                slot.to_usize().unwrap_or(usize::MAX).min(limits::SLOTS + 1)
            }
            (_, Some(name)) => match method.parameter_named(&name.text) {
                Some(position) => method.parameters[position].slot,
                None => {
                    return self.report(crate::suggest::no_parameter(
                        method,
                        name,
                        self.diagnostics.len(),
                    ));
                }
            },
            _ => {
                let hint = "Slots count from 1, starting with the first parameter.";
                return self.error(span, "There is no such slot.", hint);
            }
        };
        let (last, name, locals) = (slot + ty.words() - 1, &method.name, method.locals);
        if last <= locals {
            return Some(slot);
        }
        let slots = if locals == 1 { "slot" } else { "slots" };
        let what =
            if slot <= locals { "This value takes two slots" } else { "This slot is out of range" };
        let hint = match last {
            ..=limits::SLOTS => {
                format!("Raise the number after the parameters of `{name}` to {last}.")
            }
            _ => format!("A method may have up to {} slots.", limits::SLOTS),
        };
        self.error(span, format!("{what}: `{name}` has {locals} {slots}."), hint)
    }

    fn callee(&mut self, name: &Name) -> Option<MethodId> {
        match self.methods.get(&name.text) {
            Some(&id) => id,
            None if self.incomplete => None,
            None => {
                let known = self.methods.keys().map(String::as_str);
                let hint = "Every method that is called must be declared in the same text.";
                self.report(self.unknown("method", name, known, hint))
            }
        }
    }

    fn owner(&mut self, name: &Name) -> Option<ObjectId> {
        match self.objects.get(&name.text) {
            Some(&id) => Some(id),
            None if self.incomplete => None,
            None => {
                let known = self.objects.keys().map(String::as_str);
                let hint =
                    "A field is named by its type, as in `Node.next`. Push the object first.";
                self.report(self.unknown("object type", name, known, hint))
            }
        }
    }
}

/// `None` if the instruction does not work on these types.
fn without_operand(name: &str, types: &[Type]) -> Option<Op> {
    let compare = |relation, ty| Op::Compare { relation, ty, top_is_left: true };
    Some(match (name, types) {
        ("dup", [] | [_]) => Op::Dup(types.first().copied()),
        ("pop", [] | [_]) => Op::Pop(types.first().copied()),
        ("eq", &[ty]) => compare(Relation::Eq, ty),
        ("ne", &[ty]) => compare(Relation::Ne, ty),
        ("and", [] | [Type::Bool]) => Op::Logic(Logic::And),
        ("or", [] | [Type::Bool]) => Op::Logic(Logic::Or),
        ("xor", [] | [Type::Bool]) => Op::Logic(Logic::Xor),
        ("not", [] | [Type::Bool]) => Op::Not,
        ("return", []) => Op::Return { implicit: false },
        ("isnull", [] | [Type::Ref]) => Op::IsNull,
        ("arraylength", []) => Op::ArrayLength,
        ("aload", &[ty]) => Op::ArrayLoad(ty),
        ("astore", &[ty]) => Op::ArrayStore(ty),
        _ if !types.iter().all(|ty| ty.is_number()) => return None,
        ("add", &[ty]) => Op::Arithmetic(Arithmetic::Add, ty),
        ("sub", &[ty]) => Op::Arithmetic(Arithmetic::Sub, ty),
        ("mul", &[ty]) => Op::Arithmetic(Arithmetic::Mul, ty),
        ("div", &[ty]) => Op::Arithmetic(Arithmetic::Div, ty),
        ("rem", &[ty]) => Op::Arithmetic(Arithmetic::Rem, ty),
        ("mns" | "neg", &[ty]) => Op::Negate(ty),
        ("convert", &[from, to]) => Op::Convert { from, to },
        ("lt", &[ty]) => compare(Relation::Lt, ty),
        ("le", &[ty]) => compare(Relation::Le, ty),
        ("gt", &[ty]) => compare(Relation::Gt, ty),
        ("ge", &[ty]) => compare(Relation::Ge, ty),
        _ => return None,
    })
}

/// What an instruction takes, for when it was given something else.
fn purpose(name: &str) -> &'static str {
    match name {
        "add" | "sub" | "mul" | "div" | "rem" | "mns" | "neg" | "lt" | "le" | "gt" | "ge" => {
            "It works on one of `int`, `long`, `float` and `double`."
        }
        "and" | "or" | "xor" | "not" => "It works on `bool` only.",
        "convert" => "It takes two numeric types.",
        "invoke" | "invokeTail" => "It takes the name of a method, and no type.",
        "return" => "A type after it must be the method's result type.",
        "new" => "It takes the name of an object type. Arrays come from `newarray`.",
        "dispose" => "It takes an object type, or an array type such as `int[]`.",
        "getfield" | "putfield" => "It takes an object type and one of its fields.",
        "isnull" | "arraylength" => "It needs no type.",
        _ => "It takes one type.",
    }
}

fn spelling(operand: &Operand) -> Option<String> {
    match operand {
        Operand::Integer(number) => Some(number.to_string()),
        Operand::Decimal(number) => Some(format!("{number:?}")),
        _ => word(operand).map(ToString::to_string),
    }
}

/// The operand, if it is a single word.
fn word(operand: &Operand) -> Option<&Name> {
    match operand {
        Operand::Named(ty) if ty.dimensions == 0 => Some(&ty.name),
        _ => None,
    }
}
