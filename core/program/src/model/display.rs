//! Types, instructions and signatures as they are written in abstract bytecode.

use std::fmt;

use super::{Arithmetic, Constant, Logic, MethodId, Op, Origin, Program, Small, Type};
use crate::{Field, Instruction, Listed, Method, ObjectId, Pc, Relation, Word};

impl Program {
    /// `int`, `BNode`, `float[]`
    pub fn type_name(&self, ty: Type) -> &str {
        match ty {
            Type::Bool => "bool",
            Type::Int => "int",
            Type::Long => "long",
            Type::Float => "float",
            Type::Double => "double",
            Type::Small(Small::Boolean) => "boolean",
            Type::Small(Small::Byte) => "byte",
            Type::Small(Small::Char) => "char",
            Type::Small(Small::Short) => "short",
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

    /// The number that a slot goes by: JVM code counts from 0.
    pub fn slot_number(&self, slot: usize) -> usize {
        slot - usize::from(self.is_jvm())
    }

    /// An instruction as its program writes it: `load<int> 1`, or `if_icmpge 14`.
    pub fn instruction_text(&self, method: &Method, pc: Pc) -> String {
        let Instruction { op, listed, .. } = &method.code[pc];
        let Some(Listed { mnemonic, .. }) = listed else { return self.op_text(op) };
        let is_short = mnemonic.contains('_') && !mnemonic.ends_with("_w");
        let field = |id: ObjectId, field: &Field| format!("{}.{}", self[id].name, field.name);
        let operand = match *op {
            Op::Const(_, ref constant) if !is_short => Some(constant.to_string()),
            Op::Load(_, slot) | Op::Store(_, slot) if !is_short => Some((slot - 1).to_string()),
            Op::Increment(slot, by) => Some(format!("{}, {by}", slot - 1)),
            Op::Test { target, .. } | Op::Goto(target) | Op::Subroutine(target) => {
                let offset = method.code[target].listed.and_then(|listed| listed.offset);
                offset.filter(|_| !mnemonic.starts_with("ret")).map(|offset| offset.to_string())
            }
            Op::Invoke(id) | Op::InvokeTail(id) => Some(self[id].name.clone()),
            Op::New(id) | Op::NewArrays(id, _) | Op::Cast(id) | Op::InstanceOf(id) => {
                Some(self[id].name.clone())
            }
            Op::NewArray(id) => self[id].element.map(|ty| self.type_name(ty).to_owned()),
            Op::GetField(id, index) | Op::PutField(id, index) => {
                Some(field(id, &self[id].fields[index]))
            }
            Op::GetStatic(id, index) | Op::PutStatic(id, index) => {
                Some(field(id, &self[id].statics()[index]))
            }
            _ => None,
        };
        operand.map_or(mnemonic.to_string(), |operand| format!("{mnemonic} {operand}"))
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
    pub(crate) fn mnemonic(&self) -> &'static str {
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
            Self::Nothing => "nop",
            Self::Increment(..) => "iinc",
            Self::Shuffle(_) => "shuffle",
            Self::Bits(..) => "bits",
            Self::Order { .. } => "cmp",
            Self::Test { .. } => "if",
            Self::Goto(_) => "goto",
            Self::Subroutine(_) => "jsr",
            Self::Switch(_) => "switch",
            Self::GetStatic(..) => "getstatic",
            Self::PutStatic(..) => "putstatic",
            Self::NewArrays(..) => "multianewarray",
            Self::Cast(_) => "checkcast",
            Self::InstanceOf(_) => "instanceof",
            Self::Throw => "athrow",
            Self::MonitorEnter => "monitorenter",
            Self::MonitorExit => "monitorexit",
            Self::Unwind => "unwind",
            Self::Dispatch { .. } => "resolve_virtual",
            Self::Missing => "missing code",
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
            Self::Object(text) => write!(f, "{text:?}"),
        }
    }
}
