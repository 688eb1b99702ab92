//! The JVM's mnemonics, and what each stands for.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::{Arithmetic, Bits, Constant, ObjectId, Op, Pc, Relation, Shuffle, Small, Type};

pub(crate) struct Opcode {
    pub(crate) mnemonic: &'static str,
    pub(crate) form: Form,
}

/// The operand that an instruction takes, and how its [`Op`] is made from that.
pub(crate) enum Form {
    Plain(Op),
    Return(Option<Type>),
    Push(Small),
    Slot(fn(Type, usize) -> Op, Type),
    Increment,
    Jump(fn(Pc) -> Op),
    Test(Relation, Type, u8),
    Ret,
    Switch,
    Constant { words: usize },
    Field { is_static: bool, op: fn(ObjectId, usize) -> Op },
    Invoke(Call),
    Class(fn(ObjectId) -> Op),
    New,
    PrimitiveArray,
    ReferenceArray,
    Arrays,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Call {
    Static,
    Special,
    /// `invokevirtual` or `invokeinterface`.
    Virtual,
    Dynamic,
}

/// The prefix that gives the next instruction longer operands.
pub(crate) const WIDE: u8 = 196;

/// In the order of their numbers, and then javap's names for the `wide` forms.
const MNEMONICS: &str = "\
    nop aconst_null iconst_m1 iconst_0 iconst_1 iconst_2 iconst_3 iconst_4 iconst_5 lconst_0 \
    lconst_1 fconst_0 fconst_1 fconst_2 dconst_0 dconst_1 bipush sipush ldc ldc_w ldc2_w iload \
    lload fload dload aload iload_0 iload_1 iload_2 iload_3 lload_0 lload_1 lload_2 lload_3 \
    fload_0 fload_1 fload_2 fload_3 dload_0 dload_1 dload_2 dload_3 aload_0 aload_1 aload_2 \
    aload_3 iaload laload faload daload aaload baload caload saload istore lstore fstore dstore \
    astore istore_0 istore_1 istore_2 istore_3 lstore_0 lstore_1 lstore_2 lstore_3 fstore_0 \
    fstore_1 fstore_2 fstore_3 dstore_0 dstore_1 dstore_2 dstore_3 astore_0 astore_1 astore_2 \
    astore_3 iastore lastore fastore dastore aastore bastore castore sastore pop pop2 dup dup_x1 \
    dup_x2 dup2 dup2_x1 dup2_x2 swap iadd ladd fadd dadd isub lsub fsub dsub imul lmul fmul dmul \
    idiv ldiv fdiv ddiv irem lrem frem drem ineg lneg fneg dneg ishl lshl ishr lshr iushr lushr \
    iand land ior lor ixor lxor iinc i2l i2f i2d l2i l2f l2d f2i f2l f2d d2i d2l d2f i2b i2c i2s \
    lcmp fcmpl fcmpg dcmpl dcmpg ifeq ifne iflt ifge ifgt ifle if_icmpeq if_icmpne if_icmplt \
    if_icmpge if_icmpgt if_icmple if_acmpeq if_acmpne goto jsr ret tableswitch lookupswitch \
    ireturn lreturn freturn dreturn areturn return getstatic putstatic getfield putfield \
    invokevirtual invokespecial invokestatic invokeinterface invokedynamic new newarray \
    anewarray arraylength athrow checkcast instanceof monitorenter monitorexit multianewarray \
    ifnull ifnonnull goto_w jsr_w \
    iload_w lload_w fload_w dload_w aload_w istore_w lstore_w fstore_w dstore_w astore_w iinc_w \
    ret_w";

pub(crate) fn mnemonics() -> impl Iterator<Item = &'static str> {
    MNEMONICS.split(' ')
}

pub(super) fn opcode(mnemonic: &str) -> Option<&'static Opcode> {
    static ALL: LazyLock<HashMap<&str, Opcode>> = LazyLock::new(|| {
        let opcode = |mnemonic| Some((mnemonic, Opcode { mnemonic, form: form(mnemonic)? }));
        mnemonics().filter_map(opcode).collect()
    });
    ALL.get(mnemonic)
}

/// The opcode with this number in a class file, or its form after `wide`.
pub(crate) fn numbered(number: u8, is_wide: bool) -> Option<&'static Opcode> {
    static ALL: LazyLock<Vec<Option<&Opcode>>> = LazyLock::new(|| {
        let mut all: Vec<_> = mnemonics().take(201).map(opcode).collect();
        all.insert(WIDE.into(), None);
        all
    });
    let plain = (*ALL.get(usize::from(number))?)?;
    match plain.form {
        _ if !is_wide => Some(plain),
        Form::Slot(..) | Form::Increment | Form::Ret => opcode(&format!("{}_w", plain.mnemonic)),
        _ => None,
    }
}

fn form(mnemonic: &str) -> Option<Form> {
    let shuffle = |shuffle| Form::Plain(Op::Shuffle(shuffle));
    Some(match mnemonic.strip_suffix("_w").unwrap_or(mnemonic) {
        "nop" => Form::Plain(Op::Nothing),
        "aconst_null" => Form::Plain(Op::Const(Type::Ref, Constant::Null)),
        "bipush" => Form::Push(Small::Byte),
        "sipush" => Form::Push(Small::Short),
        "ldc" => Form::Constant { words: 1 },
        "ldc2" => Form::Constant { words: 2 },
        "pop" => shuffle(Shuffle::Pop),
        "pop2" => shuffle(Shuffle::Pop2),
        "dup" => shuffle(Shuffle::Dup),
        "dup_x1" => shuffle(Shuffle::DupX1),
        "dup_x2" => shuffle(Shuffle::DupX2),
        "dup2" => shuffle(Shuffle::Dup2),
        "dup2_x1" => shuffle(Shuffle::Dup2X1),
        "dup2_x2" => shuffle(Shuffle::Dup2X2),
        "swap" => shuffle(Shuffle::Swap),
        "iinc" => Form::Increment,
        "ifnull" => Form::Test(Relation::Eq, Type::Ref, 1),
        "ifnonnull" => Form::Test(Relation::Ne, Type::Ref, 1),
        "goto" => Form::Jump(Op::Goto),
        "jsr" => Form::Jump(Op::Subroutine),
        "ret" => Form::Ret,
        "tableswitch" | "lookupswitch" => Form::Switch,
        "return" => Form::Return(None),
        "getstatic" => Form::Field { is_static: true, op: Op::GetStatic },
        "putstatic" => Form::Field { is_static: true, op: Op::PutStatic },
        "getfield" => Form::Field { is_static: false, op: Op::GetField },
        "putfield" => Form::Field { is_static: false, op: Op::PutField },
        "invokevirtual" | "invokeinterface" => Form::Invoke(Call::Virtual),
        "invokespecial" => Form::Invoke(Call::Special),
        "invokestatic" => Form::Invoke(Call::Static),
        "invokedynamic" => Form::Invoke(Call::Dynamic),
        "new" => Form::New,
        "newarray" => Form::PrimitiveArray,
        "anewarray" => Form::ReferenceArray,
        "multianewarray" => Form::Arrays,
        "arraylength" => Form::Plain(Op::ArrayLength),
        "athrow" => Form::Plain(Op::Throw),
        "checkcast" => Form::Class(Op::Cast),
        "instanceof" => Form::Class(Op::InstanceOf),
        "monitorenter" => Form::Plain(Op::MonitorEnter),
        "monitorexit" => Form::Plain(Op::MonitorExit),
        other => match other.strip_prefix("if") {
            Some(test) => comparison(test)?,
            None => typed(letter(&other[..1])?, &other[1..])?,
        },
    })
}

/// What follows `if`: `eq`, `_icmplt`.
fn comparison(test: &str) -> Option<Form> {
    let (operands, relation) = test.split_at(test.len() - 2);
    let relation = match relation {
        "eq" => Relation::Eq,
        "ne" => Relation::Ne,
        "lt" => Relation::Lt,
        "le" => Relation::Le,
        "gt" => Relation::Gt,
        "ge" => Relation::Ge,
        _ => return None,
    };
    let ty = if operands == "_acmp" { Type::Ref } else { Type::Int };
    Some(Form::Test(relation, ty, if operands.is_empty() { 1 } else { 2 }))
}

/// What follows a type's letter: `add`, `load_1`, `2l`.
fn typed(ty: Type, operation: &str) -> Option<Form> {
    let (operation, number) = match operation.split_once('_') {
        Some((operation, number)) => (operation, number.replace('m', "-").parse::<i8>().ok()),
        None => (operation, None),
    };
    Some(Form::Plain(match (operation, number) {
        ("load", None) => return Some(Form::Slot(Op::Load, ty)),
        ("store", None) => return Some(Form::Slot(Op::Store, ty)),
        ("return", _) => return Some(Form::Return(Some(ty))),
        ("load", Some(slot)) => Op::Load(ty, slot as usize + 1),
        ("store", Some(slot)) => Op::Store(ty, slot as usize + 1),
        ("const", Some(k)) if ty.is_integer() => Op::Const(ty, Constant::Integer(k.into())),
        ("const", Some(k)) => Op::Const(ty, Constant::Float(k.into())),
        ("aload", _) => Op::ArrayLoad(ty),
        ("astore", _) => Op::ArrayStore(ty),
        ("add", _) => Op::Arithmetic(Arithmetic::Add, ty),
        ("sub", _) => Op::Arithmetic(Arithmetic::Sub, ty),
        ("mul", _) => Op::Arithmetic(Arithmetic::Mul, ty),
        ("div", _) => Op::Arithmetic(Arithmetic::Div, ty),
        ("rem", _) => Op::Arithmetic(Arithmetic::Rem, ty),
        ("neg", _) => Op::Negate(ty),
        ("shl", _) => Op::Bits(Bits::ShiftLeft, ty),
        ("shr", _) => Op::Bits(Bits::ShiftRight, ty),
        ("ushr", _) => Op::Bits(Bits::ShiftRightUnsigned, ty),
        ("and", _) => Op::Bits(Bits::And, ty),
        ("or", _) => Op::Bits(Bits::Or, ty),
        ("xor", _) => Op::Bits(Bits::Xor, ty),
        ("cmp", _) => Op::Order { ty, if_unordered: 0 },
        ("cmpl", _) => Op::Order { ty, if_unordered: -1 },
        ("cmpg", _) => Op::Order { ty, if_unordered: 1 },
        _ => Op::Convert { from: ty, to: letter(operation.strip_prefix('2')?)? },
    }))
}

fn letter(letter: &str) -> Option<Type> {
    Some(match letter {
        "i" => Type::Int,
        "l" => Type::Long,
        "f" => Type::Float,
        "d" => Type::Double,
        "a" => Type::Ref,
        "b" => Type::Small(Small::Byte),
        "c" => Type::Small(Small::Char),
        "s" => Type::Small(Small::Short),
        _ => return None,
    })
}

#[test]
fn every_mnemonic_has_a_form() {
    // The JVM has 202 opcodes, of which `wide` is spelt as 12 forms.
    assert_eq!(mnemonics().filter_map(opcode).count(), 201 + 12);
}
