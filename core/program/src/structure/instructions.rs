//! One JVM instruction in abstract bytecode.

use super::code::{Token, Variable, kind, number, typed};
use super::names::Names;
use super::values::Values;
use super::{Refusal, bits, refuse};
use crate::{Arithmetic, Bits, Constant, Method, ObjectId, Op, Pc, Program};
use crate::{Relation, Shuffle, Type};

/// Translates the instructions of one block.
pub(super) struct Translator<'a, 'p> {
    pub(super) program: &'a Program,
    pub(super) method: &'a Method,
    pub(super) values: &'a Values<'a>,
    pub(super) names: &'a mut Names<'p>,
    pub(super) code: Vec<Token>,
}

fn plain(text: impl Into<String>) -> Vec<Token> {
    vec![Token::Plain(text.into())]
}

impl Translator<'_, '_> {
    /// A conditional jump pushes whether it is taken, and a switch leaves its key.
    pub(super) fn instruction(&mut self, pc: Pc) -> Result<(), Refusal> {
        let (program, method, values) = (self.program, self.method, self.values);
        let lowest = method.lowest(pc);
        let lacks = |what: &str, lacking: &str| {
            refuse(pc, format!("{what}, and abstract bytecode has no {lacking}"))
        };
        let code = match method.code[pc].op {
            Op::Nothing | Op::Goto(_) | Op::Switch(_) => Vec::new(),
            Op::Const(_, Constant::Null) | Op::Subroutine(_) => plain("const<ref> null"),
            Op::Const(_, Constant::Integer(ref k)) => match values.at(pc + 1, lowest) {
                Type::Bool => vec![Token::Bool(*k != 0.into())],
                ty => vec![number(ty, k)],
            },
            Op::Const(ty, Constant::Float(k)) => float(ty, k),
            Op::Const(..) => return lacks("pushes a constant object", "strings or class literals"),
            Op::Load(_, slot) => vec![Token::Load(Variable::Local(slot, values.at(pc, slot)))],
            Op::Store(_, slot) => vec![Token::Store(Variable::Local(slot, values.at(pc, lowest)))],
            Op::Increment(slot, by) => {
                let (it, ty) = (Variable::Local(slot, Type::Int), Type::Int);
                let operator = typed(if by < 0 { "sub" } else { "add" }, ty);
                vec![Token::Load(it), number(ty, by.unsigned_abs()), operator, Token::Store(it)]
            }
            Op::Shuffle(shuffle) => self.shuffle(pc, shuffle),
            Op::Arithmetic(operator, ty) => vec![typed(arithmetic(operator), ty)],
            Op::Negate(ty) => vec![typed("mns", ty)],
            Op::Convert { from, to } => bits::conversion(from, to),
            Op::Bits(operator, _) if values.at(pc, lowest) == Type::Bool => plain(match operator {
                Bits::And => "and",
                Bits::Or => "or",
                _ => "xor",
            }),
            Op::Bits(operator, ty) => {
                let constant = match self.code.pop() {
                    Some(Token::Number(_, k)) => k.parse().ok(),
                    _ => None,
                };
                match constant.and_then(|k| bits::by_constant(operator, ty, k)) {
                    Some(code) => code,
                    None => return lacks("is no shift or mask by a constant", "bit operations"),
                }
            }
            Op::Test { relation, operands, .. } => self.test(pc, relation, operands),
            Op::Invoke(callee) => self.call(program.only_target(pc, callee)?),
            Op::InvokeTail(callee) => {
                [self.call(program.only_target(pc, callee)?), vec![Token::Return]].concat()
            }
            Op::Return { .. } => vec![Token::Return],
            Op::New(id) => match self.names.class(id) {
                Some(name) => plain(format!("new {name}")),
                None => return refuse(pc, "makes an object of a class that is not loaded"),
            },
            Op::GetField(id, index) | Op::PutField(id, index) => {
                let is_read = matches!(method.code[pc].op, Op::GetField(..));
                match self.names.field(id, index) {
                    Some(it) => plain(format!("{}field {it}", if is_read { "get" } else { "put" })),
                    None => return refuse(pc, "uses a field of a class that is not loaded"),
                }
            }
            Op::NewArray(id) => plain(self.names.new_array(id, 1)),
            Op::NewArrays(id, lengths) => plain(self.names.new_array(id, lengths)),
            Op::ArrayLength => plain("arraylength"),
            Op::ArrayLoad(_) => vec![typed("aload", values.at(pc + 1, lowest))],
            Op::ArrayStore(_) => vec![typed("astore", values.at(pc, lowest + 2))],
            Op::GetStatic(..) | Op::PutStatic(..) => {
                return lacks("uses a static field", "global variables");
            }
            Op::Cast(_) | Op::InstanceOf(_) => {
                return lacks("asks for an object’s class", "subclasses");
            }
            Op::MonitorEnter | Op::MonitorExit => return lacks("uses a lock", "threads"),
            _ => return refuse(pc, "has no counterpart in abstract bytecode"),
        };
        self.code.extend(code);
        Ok(())
    }

    fn call(&mut self, callee: crate::MethodId) -> Vec<Token> {
        let method = &self.program[callee];
        match method.class == Some(ObjectId::OBJECT) && method.short_name() == "<init>" {
            true => plain("pop"),
            false => plain(format!("invoke {}", self.names.method(callee))),
        }
    }

    fn test(&self, pc: Pc, relation: Relation, operands: u8) -> Vec<Token> {
        if let Some((ty, if_unordered)) = self.method.order_before(pc) {
            return match ty.is_floating() && relation.holds(&if_unordered, &0) {
                true => vec![Token::Compare(relation.opposite(), ty), Token::Not],
                false => vec![Token::Compare(relation, ty)],
            };
        }
        let negated = |is_negated: bool| Vec::from_iter(is_negated.then_some(Token::Not));
        match self.values.at(pc, self.method.lowest(pc)) {
            ty if operands == 2 => vec![Token::Compare(relation, ty)],
            Type::Bool => negated(relation == Relation::Eq),
            Type::Int => vec![number(Type::Int, 0), Token::Compare(relation, Type::Int)],
            _ => [plain("isnull"), negated(relation == Relation::Ne)].concat(),
        }
    }

    /// There is only `dup` and `pop`, so other rearrangements go through slots.
    fn shuffle(&mut self, pc: Pc, shuffle: Shuffle) -> Vec<Token> {
        let lowest = self.method.lowest(pc);
        let slots: Vec<_> = self.method.popped_slots(pc).collect();
        let position = |word: &usize| slots.iter().position(|&slot| slot == lowest + word);
        let pushed: Vec<_> = shuffle.words().1.iter().filter_map(position).collect();
        let is_simple = |token: &Token| matches!(token, Token::Load(_) | Token::Number(..));
        match (&pushed[..], &self.code[..]) {
            ([], _) => vec![Token::Plain("pop".into()); slots.len()],
            ([0, 0], _) => plain("dup"),
            ([0, 1, 0, 1], [.., a, b]) if is_simple(a) && is_simple(b) => {
                vec![a.clone(), b.clone()]
            }
            _ => {
                let scratch = |at: usize| Variable::Scratch(at, self.values.at(pc, slots[at]));
                let stores = (0..slots.len()).rev().map(|at| Token::Store(scratch(at)));
                stores.chain(pushed.iter().map(|&at| Token::Load(scratch(at)))).collect()
            }
        }
    }
}

fn arithmetic(operator: Arithmetic) -> &'static str {
    match operator {
        Arithmetic::Add => "add",
        Arithmetic::Sub => "sub",
        Arithmetic::Mul => "mul",
        Arithmetic::Div => "div",
        Arithmetic::Rem => "rem",
    }
}

/// Infinities, NaN and −0 cannot be written, but they can be computed.
fn float(ty: Type, k: f64) -> Vec<Token> {
    let constant = |k: f64| match ty {
        Type::Float => Token::Plain(format!("const<float> {}", k as f32)),
        _ => Token::Plain(format!("const<{}> {k}", kind(ty))),
    };
    match k {
        _ if k.is_nan() => vec![constant(0.0), constant(0.0), typed("div", ty)],
        _ if k.is_infinite() => vec![constant(k.signum()), constant(0.0), typed("div", ty)],
        0.0 if k.is_sign_negative() => vec![constant(0.0), typed("mns", ty)],
        _ => vec![constant(k)],
    }
}
