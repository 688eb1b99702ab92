//! What instructions compute, said as in Java: `i <= n`, `sum = sum + a[i]`.

use crate::{Arithmetic, Bits, Logic, Method, Op, Pc, Program, Relation, Small, Type, Word};

/// A longer expression is not worth reading, and becomes `…`.
const LONGEST: usize = 48;

/// Operands beyond this many words are not followed.
const MOST_WORDS: usize = 32;

/// The operands of each of a method's instructions, as expressions.
pub struct Phrases<'a> {
    program: &'a Program,
    method: &'a Method,
    /// For each instruction, one for each word of its operand stack.
    stacks: Vec<Option<Vec<Phrase>>>,
}

#[derive(Clone, PartialEq)]
struct Phrase {
    text: String,
    /// How tightly its outermost operator binds.
    level: u8,
    /// The slots that it mentions, with 0 for the heap. It is stale once one of them is written.
    reads: Vec<usize>,
    is_boolean: bool,
    is_object: bool,
    /// For a comparison, the opposite one.
    opposite: Option<String>,
}

const ATOM: u8 = 9;
const PREFIX: u8 = 8;

impl Phrase {
    fn atom(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            level: ATOM,
            reads: Vec::new(),
            is_boolean: false,
            is_object: false,
            opposite: None,
        }
    }

    fn unknown() -> Self {
        Self::atom("…")
    }

    fn negated(&self) -> String {
        self.opposite.clone().unwrap_or_else(|| format!("!{}", self.within(PREFIX)))
    }

    fn within(&self, level: u8) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text.clone() }
    }
}

impl<'a> Phrases<'a> {
    /// Reads the code once, from top to bottom.
    pub fn new(program: &'a Program, method: &'a Method) -> Self {
        let mut phrases = Self { program, method, stacks: vec![None; method.code.len()] };
        for pc in (0..method.code.len()).filter(|&pc| method.frame(pc).is_some()) {
            let after = phrases.after(pc);
            for next in method.successors(pc).filter(|&next| next > pc) {
                let known = phrases.stacks[next].get_or_insert_with(|| after.clone());
                let differing = known.iter_mut().zip(&after).filter(|(one, other)| one != other);
                differing.for_each(|(one, _)| *one = Phrase::unknown());
            }
        }
        phrases
    }

    /// A local's name, or else `l` and its number as in Albert et al.
    pub fn variable(&self, slot: usize, pc: Pc) -> String {
        let name = self.method.variable_name(slot, pc).filter(|name| !name.starts_with('π'));
        name.map_or_else(|| format!("l{}", self.program.slot_number(slot)), str::to_owned)
    }

    /// One of the values that an instruction pops, counted from the lowest. `…` if it has no name.
    pub fn operand(&self, pc: Pc, index: usize) -> String {
        self.popped(pc).get(index).map_or("…".to_owned(), |it| it.text.clone())
    }

    /// Whether the lowest value that an instruction pops is plainly `this` or a new object.
    pub fn is_never_null(&self, pc: Pc) -> bool {
        self.popped(pc).first().is_some_and(|it| it.is_object)
    }

    /// What it means that a conditional jump is taken or the test of an `if` holds, or the opposite.
    pub fn condition(&self, pc: Pc, is_taken: bool) -> Option<String> {
        if let Op::Branch { .. } = self.method.code[pc].op {
            let test = self.popped(pc).pop().filter(|test| test.text != "…")?;
            return Some(if is_taken { test.text } else { test.negated() });
        }
        let Op::Test { relation, ty, operands, .. } = self.method.code[pc].op else { return None };
        let relation = if is_taken { relation } else { relation.opposite() };
        let mut sides = self.popped(pc);
        if let Some((ty, if_unordered)) = self.method.order_before(pc) {
            sides = self.popped(pc - 1);
            if ty.is_floating() && relation != Relation::Ne && relation.holds(&if_unordered, &0) {
                return Some(format!("!({})", compared(&sides, relation.opposite())));
            }
        } else if operands == 1 {
            match (sides[0].is_boolean, relation) {
                (true, Relation::Ne) => return Some(sides[0].text.clone()),
                (true, Relation::Eq) => return Some(sides[0].negated()),
                _ => sides.push(Phrase::atom(if ty == Type::Int { "0" } else { "null" })),
            }
        }
        Some(compared(&sides, relation))
    }

    /// The statement that an instruction completes, if it does.
    pub fn statement(&self, pc: Pc) -> Option<String> {
        let (program, method, popped) = (self.program, self.method, self.popped(pc));
        let value = popped.last().map_or("", |it| &it.text);
        Some(match method.code[pc].op {
            _ if method.lowest(pc) <= method.locals => {
                format!("{} = {}", popped.first()?.text, self.result(pc, &popped).text)
            }
            Op::Store(_, slot) => format!("{} = {value}", self.variable(slot, pc)),
            Op::Increment(slot, 1) => format!("{}++", self.variable(slot, pc)),
            Op::Increment(slot, -1) => format!("{}--", self.variable(slot, pc)),
            Op::Increment(slot, by) => format!("{} += {by}", self.variable(slot, pc)),
            Op::PutField(..) | Op::PutStatic(..) | Op::ArrayStore(_) => {
                format!("{} = {value}", self.result(pc, &popped).text)
            }
            Op::Invoke(callee) | Op::InvokeTail(callee) if program[callee].result.is_none() => {
                self.result(pc, &popped).text
            }
            Op::Shuffle(shuffle) if shuffle.words().1.is_empty() => value.to_owned(),
            Op::Return { .. } => format!("return {value}").trim_end().to_owned(),
            Op::Throw => format!("throw {value}"),
            _ => return None,
        })
    }

    fn word(&self, pc: Pc, slot: usize) -> Phrase {
        if slot <= self.method.locals {
            return Phrase::atom(self.variable(slot, pc));
        }
        let stack = self.stacks[pc].as_deref().unwrap_or_default();
        stack.get(slot - self.method.locals - 1).cloned().unwrap_or_else(Phrase::unknown)
    }

    fn popped(&self, pc: Pc) -> Vec<Phrase> {
        self.method.popped_slots(pc).map(|slot| self.word(pc, slot)).collect()
    }

    fn after(&self, pc: Pc) -> Vec<Phrase> {
        let (method, op) = (self.method, &self.method.code[pc].op);
        let end = method.lowest(pc) + method.effect(pc).map_or(0, |effect| effect.pushes);
        let written = match *op {
            _ if method.lowest(pc) <= method.locals => Some(method.lowest(pc)),
            Op::Store(_, slot) | Op::Increment(slot, _) => Some(slot),
            Op::PutField(..) | Op::PutStatic(..) | Op::ArrayStore(_) => Some(0),
            _ => None,
        };
        let word = |slot| match method.source(pc, slot).filter(|&from| from > method.locals) {
            Some(from) => Some(self.word(pc, from))
                .filter(|it| written.is_none_or(|slot| !it.reads.contains(&slot)))
                .unwrap_or_else(Phrase::unknown),
            None => self.result(pc, &self.popped(pc)),
        };
        (method.locals + 1..end).take(MOST_WORDS).map(word).collect()
    }

    /// What an instruction gives, or the place that it writes.
    fn result(&self, pc: Pc, operands: &[Phrase]) -> Phrase {
        let (program, method) = (self.program, self.method);
        let mut reads: Vec<_> = operands.iter().flat_map(|it| it.reads.clone()).collect();
        let first = |level| operands[0].within(level);
        let infix = |sign, level| {
            (format!("{} {sign} {}", first(level), operands[1].within(level + 1)), level)
        };
        let cast =
            |ty| (format!("({}) {}", simple_name(program.type_name(ty)), first(PREFIX)), PREFIX);
        let (mut declared, mut opposite) = (None, None);
        let mut from_heap = |text, ty| {
            reads.push(0);
            declared = ty;
            (text, ATOM)
        };
        let (text, level) = match method.code[pc].op {
            Op::Const(_, ref constant) => (constant.to_string(), ATOM),
            Op::Load(_, slot) => {
                reads.push(slot);
                declared = method.parameters.iter().find(|it| it.slot == slot).map(|it| it.ty);
                (self.variable(slot, pc), ATOM)
            }
            Op::Arithmetic(Arithmetic::Add, _) => infix("+", 6),
            Op::Arithmetic(Arithmetic::Sub, _) => infix("-", 6),
            Op::Arithmetic(Arithmetic::Mul, _) => infix("*", 7),
            Op::Arithmetic(Arithmetic::Div, _) => infix("/", 7),
            Op::Arithmetic(Arithmetic::Rem, _) => infix("%", 7),
            Op::Bits(Bits::ShiftLeft, _) => infix("<<", 5),
            Op::Bits(Bits::ShiftRight, _) => infix(">>", 5),
            Op::Bits(Bits::ShiftRightUnsigned, _) => infix(">>>", 5),
            Op::Bits(Bits::And, _) => infix("&", 3),
            Op::Bits(Bits::Xor, _) => infix("^", 2),
            Op::Bits(Bits::Or, _) => infix("|", 1),
            Op::Logic(Logic::And) => infix("&", 3),
            Op::Logic(Logic::Xor) => infix("^", 2),
            Op::Logic(Logic::Or) => infix("|", 1),
            Op::Not => {
                opposite = Some(operands[0].text.clone());
                (operands[0].negated(), if operands[0].opposite.is_some() { 0 } else { PREFIX })
            }
            Op::Compare { relation, ty, top_is_left } => {
                let mut sides = operands.to_vec();
                sides.rotate_left(top_is_left.into());
                opposite = (!ty.is_floating()).then(|| compared(&sides, relation.opposite()));
                (compared(&sides, relation), 4)
            }
            Op::IsNull => {
                opposite = Some(format!("{} != null", first(5)));
                (format!("{} == null", first(5)), 4)
            }
            Op::Negate(_) => (format!("-{}", first(ATOM)), PREFIX),
            Op::Convert { to, .. } => cast(to),
            Op::Cast(id) => cast(Type::Object(id)),
            Op::InstanceOf(id) => {
                declared = Some(Type::Small(Small::Boolean));
                (format!("{} instanceof {}", first(5), simple_name(&program[id].name)), 4)
            }
            Op::New(id) => (format!("new {}", simple_name(&program[id].name)), ATOM),
            Op::NewArray(id) | Op::NewArrays(id, _) => {
                let lengths: String = operands.iter().map(|it| format!("[{}]", it.text)).collect();
                let name = simple_name(&program[id].name);
                (format!("new {}", name.replacen(&"[]".repeat(operands.len()), &lengths, 1)), ATOM)
            }
            Op::ArrayLength => (format!("{}.length", first(ATOM)), ATOM),
            Op::ArrayLoad(_) | Op::ArrayStore(_) => {
                let element = match method.frame(pc).map(|it| it.word(method.lowest(pc))) {
                    Some(Word::Value(array)) => program.element_type(array),
                    _ => None,
                };
                from_heap(format!("{}[{}]", first(ATOM), operands[1].text), element)
            }
            Op::GetField(id, index) | Op::PutField(id, index) => {
                let field = &program[id].fields[index];
                from_heap(format!("{}.{}", first(ATOM), field.name), Some(field.ty))
            }
            Op::GetStatic(id, index) | Op::PutStatic(id, index) => {
                let field = &program[id].statics()[index];
                from_heap(
                    format!("{}.{}", simple_name(&program[id].name), field.name),
                    Some(field.ty),
                )
            }
            Op::Invoke(callee) | Op::InvokeTail(callee) => {
                let callee = &program[callee];
                let arguments = operands.iter().skip(callee.has_receiver.into());
                let arguments = arguments.map(|it| &*it.text).collect::<Vec<_>>().join(", ");
                declared = callee.result;
                match callee.short_name() {
                    "<init>" if operands[0].text.starts_with("new ") => {
                        (format!("{}({arguments})", first(ATOM)), ATOM)
                    }
                    "<init>" if callee.class == method.class => {
                        (format!("this({arguments})"), ATOM)
                    }
                    "<init>" => (format!("super({arguments})"), ATOM),
                    name if callee.has_receiver => {
                        (format!("{}.{name}({arguments})", first(ATOM)), ATOM)
                    }
                    name => (format!("{name}({arguments})"), ATOM),
                }
            }
            _ => return Phrase::unknown(),
        };
        let is_boolean = declared == Some(Type::Small(Small::Boolean));
        let is_object = match method.code[pc].op {
            Op::Load(_, slot) => slot == 1 && method.has_receiver,
            ref op => matches!(op, Op::New(_) | Op::NewArray(_) | Op::NewArrays(..)),
        };
        let (text, level) =
            if text.len() > LONGEST { ("…".to_owned(), ATOM) } else { (text, level) };
        Phrase { text, level, reads, is_boolean, is_object, opposite }
    }
}

fn compared(sides: &[Phrase], relation: Relation) -> String {
    let sign = match relation {
        Relation::Eq => "==",
        Relation::Ne => "!=",
        Relation::Lt => "<",
        Relation::Le => "<=",
        Relation::Gt => ">",
        Relation::Ge => ">=",
    };
    format!("{} {sign} {}", sides[0].within(5), sides[1].within(5))
}

/// A class's name without its package, and without the classes around it unless it is anonymous.
pub fn simple_name(name: &str) -> &str {
    let name = name.rsplit('.').next().unwrap_or(name);
    name.rsplit('$').next().filter(|own| own.starts_with(char::is_alphabetic)).unwrap_or(name)
}

impl Method {
    /// Its name without its class and its descriptor.
    pub fn short_name(&self) -> &str {
        let name = self.name.split(['(', ':']).next().unwrap_or_default();
        name.rsplit(['.', ' ']).next().unwrap_or(name)
    }

    /// Where a jump tests the outcome of `lcmp` or its like: the type, and the outcome for NaN.
    pub(crate) fn order_before(&self, pc: Pc) -> Option<(Type, i8)> {
        let before = pc.checked_sub(1).filter(|&before| self.frame(before).is_some())?;
        let (&Op::Order { ty, if_unordered }, Op::Test { operands: 1, .. }) =
            (&self.code[before].op, &self.code[pc].op)
        else {
            return None;
        };
        Some((ty, if_unordered))
    }
}
