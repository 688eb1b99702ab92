//! Types, instructions and signatures as they are written in abstract bytecode.

use std::fmt;

use super::{Arithmetic, Constant, Logic, MethodId, Op, Origin, Program, Type};
use crate::{Relation, Word};

impl Program {
    /// `int`, `BNode`, `float[]`
    pub fn type_name(&self, ty: Type) -> &str {
        match ty {
            Type::Bool => "bool",
            Type::Int => "int",
            Type::Long => "long",
            Type::Float => "float",
            Type::Double => "double",
            Type::Ref => "ref",
            Type::Null => "null",
            Type::Object(id) => &self[id].name,
        }
    }

    /// A word of a frame: its type, `⊤` if it holds no value to use, or `·` for a second word.
    pub fn word_name(&self, word: Word) -> &str {
        match word {
            Word::Value(ty) => self.type_name(ty),
            Word::Upper => "·",
            Word::Unstored | Word::Mixed => "⊤",
        }
    }

    /// `int pow(int x, int n)`
    pub fn signature(&self, id: MethodId) -> String {
        let method = &self[id];
        let parameters = method.parameters.iter();
        let parameters: Vec<_> =
            parameters.map(|it| format!("{} {}", self.type_name(it.ty), it.name)).collect();
        let result = method.result.map_or("void", |ty| self.type_name(ty));
        format!("{result} {}({})", method.name, parameters.join(", "))
    }

    /// `load<int> 1`, `invoke f`. What is not written as an instruction is described: `end if`.
    pub fn op_text(&self, op: &Op) -> String {
        let name = op.mnemonic();
        let typed = |ty| format!("{name}<{}>", self.type_name(ty));
        match *op {
            Op::Const(ty, ref constant) => format!("{} {constant}", typed(ty)),
            Op::Load(ty, slot) | Op::Store(ty, slot) => format!("{} {slot}", typed(ty)),
            Op::Dup(Some(ty)) | Op::Pop(Some(ty)) | Op::Arithmetic(_, ty) | Op::Negate(ty) => {
                typed(ty)
            }
            Op::Compare { ty, .. } | Op::ArrayLoad(ty) | Op::ArrayStore(ty) => typed(ty),
            Op::Convert { from, to } => {
                format!("{name}<{}, {}>", self.type_name(from), self.type_name(to))
            }
            Op::Invoke(id) | Op::InvokeTail(id) => format!("{name} {}", self[id].name),
            Op::New(id) | Op::Dispose(id) => format!("{name} {}", self[id].name),
            Op::GetField(id, field) | Op::PutField(id, field) => {
                format!("{name} {}.{}", self[id].name, self[id].fields[field].name)
            }
            Op::NewArray(id) => typed(self[id].element.expect("`newarray` makes an array")),
            _ => name.to_owned(),
        }
    }
}

impl Op {
    fn mnemonic(&self) -> &'static str {
        match self {
            Self::Const(..) => "const",
            Self::Load(..) => "load",
            Self::Store(..) => "store",
            Self::Dup(_) => "dup",
            Self::Pop(_) => "pop",
            Self::Arithmetic(Arithmetic::Add, _) => "add",
            Self::Arithmetic(Arithmetic::Sub, _) => "sub",
            Self::Arithmetic(Arithmetic::Mul, _) => "mul",
            Self::Arithmetic(Arithmetic::Div, _) => "div",
            Self::Arithmetic(Arithmetic::Rem, _) => "rem",
            Self::Negate(_) => "mns",
            Self::Convert { .. } => "convert",
            Self::Compare { relation: Relation::Eq, .. } => "eq",
            Self::Compare { relation: Relation::Ne, .. } => "ne",
            Self::Compare { relation: Relation::Lt, .. } => "lt",
            Self::Compare { relation: Relation::Le, .. } => "le",
            Self::Compare { relation: Relation::Gt, .. } => "gt",
            Self::Compare { relation: Relation::Ge, .. } => "ge",
            Self::Logic(Logic::And) => "and",
            Self::Logic(Logic::Or) => "or",
            Self::Logic(Logic::Xor) => "xor",
            Self::Not => "not",
            Self::Branch { origin: Origin::If, .. } => "if",
            Self::Branch { origin: Origin::WhileEntry, .. } => "while",
            Self::Branch { origin: Origin::WhileAgain, .. } => "end while",
            Self::Jump { .. } => "end if",
            Self::LoopHead => "loop head",
            Self::Invoke(_) => "invoke",
            Self::InvokeTail(_) => "invokeTail",
            Self::Return { implicit: false } => "return",
            Self::Return { implicit: true } => "end method",
            Self::New(_) => "new",
            Self::Dispose(_) => "dispose",
            Self::GetField(..) => "getfield",
            Self::PutField(..) => "putfield",
            Self::IsNull => "isnull",
            Self::NewArray(_) => "newarray",
            Self::ArrayLength => "arraylength",
            Self::ArrayLoad(_) => "aload",
            Self::ArrayStore(_) => "astore",
        }
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Float(value) => value.fmt(f),
            Self::Null => f.write_str("null"),
        }
    }
}
