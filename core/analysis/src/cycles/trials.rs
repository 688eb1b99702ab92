//! Finds cycles by trying each method that links objects, on a heap that is made up as it is read.
//!
//! This is lazy initialisation (Khurshid, Păsăreanu and Visser 2003) without aliasing: a field of
//! an argument holds null or yet another object, and a number is small. So the heap starts as a
//! forest, and any cycle in it is the method's own work. The machine would not do: it stops at
//! missing code, and its arguments are only chains.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use fastrand::Rng;
use highwater_program::{
    Arithmetic, Constant, Method, MethodId, ObjectId, Op, Pc, Program, Source, Type,
};

use super::{Cycle, Cycles, Link, is_link};
use crate::calls::{Calls, callees};
use crate::sharing::{copies, first_operand};
use crate::sizes::Sizes;

const TRIALS: u64 = 48;
/// The steps of one trial, beyond those for its method's own length.
const STEPS: usize = 600;
/// How deep calls are followed, and how many calls may lie between a tried method and a write.
const DEPTH: usize = 5;
const DISTANCE: usize = 3;
/// A callee that links nothing is followed only if it is as short as a getter.
const SHORT: usize = 24;
/// A test on numbers that has gone one way this often in a row goes the other, to end a long loop.
const ROUNDS: u8 = 5;
/// The objects that a search for a cycle looks at.
const SEARCHED: usize = 128;

/// Holds the static fields.
const STATICS: usize = 0;

pub(super) fn closed(program: &Program, sizes: &Sizes, calls: &Calls, thrift: u64) -> Cycles {
    let writes = |method: &Method| {
        let mut ops = method.code.iter().map(|instruction| &instruction.op);
        ops.any(|op| matches!(*op, Op::PutField(ty, at) if is_link(program, sizes, (ty, at))))
    };
    let mut links = Vec::from_iter(program.methods().map(|(_, method)| writes(method)));
    let mut cycles = Cycles::new();
    if !links.contains(&true) {
        return cycles;
    }
    for _ in 0..DISTANCE {
        let calls_one = |method| callees(method).any(|callee| links[callee.index()]);
        links = program.methods().map(|(id, it)| links[id.index()] || calls_one(it)).collect();
    }
    for (id, method) in program.methods().filter(|it| links[it.0.index()] && it.1.is_written()) {
        let (mut taken, count) = (BTreeSet::new(), TRIALS / thrift);
        for seed in 0..count {
            let mut trial = Trial {
                program,
                sizes,
                calls,
                links: &links,
                cycles: &mut cycles,
                taken: &mut taken,
                explores: 2 * seed >= count,
                random: Rng::with_seed(seed),
                has_chosen: false,
                steps: STEPS + 2 * method.code.len(),
                objects: vec![Object::Given { is_null: Some(false) }],
                heap: BTreeMap::new(),
                looked_up: BTreeMap::new(),
                written: Vec::new(),
            };
            let mut arguments = vec![Value::Other; method.parameter_words()];
            method.parameters.iter().for_each(|it| arguments[it.slot - 1] = trial.any(it.ty));
            if method.has_receiver {
                trial.object(arguments[0]);
            }
            if trial.run(id, &arguments, 0).is_some() {
                trial.look_for_cycles();
            }
            if !trial.has_chosen {
                break;
            }
        }
    }
    cycles
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Number(i64),
    Null,
    Object(usize),
    Other,
}

#[derive(Clone, Copy)]
enum Object {
    New(ObjectId),
    /// It comes from outside. Whether it is null is settled by its first test or use.
    Given {
        is_null: Option<bool>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Field(Link),
    Element(i64),
}

/// One run. Its methods give `None` where the run faults or is out of steps.
struct Trial<'a> {
    program: &'a Program,
    sizes: &'a Sizes<'a>,
    calls: &'a Calls,
    /// For each method, whether it writes a link within a few calls.
    links: &'a [bool],
    cycles: &'a mut Cycles,
    /// The ways that the tried method's own tests on numbers have gone, in all its trials.
    taken: &'a mut BTreeSet<(Pc, bool)>,
    /// Whether such a test goes a way that is new, whatever its numbers are.
    explores: bool,
    random: Rng,
    /// Whether another seed could give another run.
    has_chosen: bool,
    steps: usize,
    objects: Vec<Object>,
    heap: BTreeMap<(usize, Part), Value>,
    /// What each [look-up](is_look_up) gave, by its arguments.
    looked_up: BTreeMap<(MethodId, Vec<Value>), Value>,
    /// The links that were written since the last look, each with its holder and the instruction.
    written: Vec<(usize, Link, (MethodId, Pc))>,
}

impl Trial<'_> {
    fn run(&mut self, id: MethodId, arguments: &[Value], depth: usize) -> Option<Value> {
        let (method, mut pc) = (&self.program[id], 0);
        let mut slots = vec![Value::Other; method.frame_bound() + 2];
        slots[1..=arguments.len()].copy_from_slice(arguments);
        let mut streaks: BTreeMap<Pc, (bool, u8)> = BTreeMap::new();
        loop {
            self.steps = self.steps.checked_sub(1)?;
            let (first, effect) = (first_operand(method, pc)?, method.effect(pc)?);
            let operands = &slots[first..first + effect.pops];
            let mut decide = |trial: &mut Self, holds: Option<bool>| {
                let mut holds = holds.unwrap_or_else(|| trial.choose(2) == 0);
                let (last, count) = streaks.entry(pc).or_insert((holds, 0));
                let is_new = depth == 0 && trial.explores && !trial.taken.contains(&(pc, !holds));
                holds ^= is_new && *count == 0 || *last == holds && *count >= ROUNDS;
                (*count, *last) = (if *last == holds { *count + 1 } else { 1 }, holds);
                trial.taken.extend((depth == 0).then_some((pc, holds)));
                holds
            };
            let (mut next, mut pushed) = (method.successors(pc).next(), Value::Other);
            match method.code[pc].op {
                Op::Return { .. } => {
                    return Some(operands.first().copied().unwrap_or(Value::Other));
                }
                Op::Invoke(callee) => pushed = self.call(callee, operands, depth)?,
                Op::InvokeTail(callee) => return self.call(callee, operands, depth),
                Op::Branch { on_false, .. } if operands[0] == Value::Number(0) => {
                    next = Some(on_false);
                }
                Op::Test { relation, ty, target, .. } => {
                    let zero = if ty.is_reference() { Value::Null } else { Value::Number(0) };
                    let holds = match (operands[0], operands.get(1).copied().unwrap_or(zero)) {
                        (a, b) if ty.is_reference() => relation.holds(&self.are_same(a, b), &true),
                        (Value::Number(a), Value::Number(b)) => {
                            decide(self, Some(relation.holds(&a, &b)))
                        }
                        _ => decide(self, None),
                    };
                    next = Some(if holds { target } else { pc + 1 });
                }
                Op::Compare { relation, ty, top_is_left } => {
                    let holds = match (operands[0], operands[ty.words()]) {
                        (a, b) if ty.is_reference() => relation.holds(&self.are_same(a, b), &true),
                        (Value::Number(a), Value::Number(b)) => {
                            let (left, right) = if top_is_left { (b, a) } else { (a, b) };
                            decide(self, Some(relation.holds(&left, &right)))
                        }
                        _ => decide(self, None),
                    };
                    pushed = Value::Number(holds.into());
                }
                Op::Switch(_) | Op::Dispatch { .. } => next = self.way(method, pc, slots[1]),
                Op::Increment(slot, by) => {
                    slots[slot] =
                        arithmetic(Arithmetic::Add, slots[slot], Value::Number(by.into()));
                }
                _ => pushed = self.compute((id, pc), operands)?,
            }
            let copied = Vec::from_iter(copies(method, pc).iter().map(|it| (it.0, slots[it.1])));
            slots[first..first + effect.pushes].fill(pushed);
            copied.into_iter().for_each(|(to, value)| slots[to] = value);
            pc = next?;
        }
    }

    fn call(&mut self, id: MethodId, arguments: &[Value], depth: usize) -> Option<Value> {
        let callee = &self.program[id];
        let repeats = self.calls.is_recursive(id) || !callee.loops().is_empty();
        let is_missing = callee.is_stand_in() && callee.dispatch().is_none();
        if callee.has_receiver {
            self.object(arguments[0])?;
        }
        if is_look_up(callee) {
            let fresh = self.any(Type::Ref);
            return Some(*self.looked_up.entry((id, arguments.to_vec())).or_insert(fresh));
        }
        if self.links[id.index()] || !repeats && !is_missing && callee.code.len() <= SHORT {
            if depth < DEPTH {
                return self.run(id, arguments, depth + 1);
            }
        } else if repeats {
            // It may walk a cycle that its caller opens again before it returns.
            self.look_for_cycles();
        }
        Some(callee.result.map_or(Value::Other, |ty| self.any(ty)))
    }

    /// Where a switch or a virtual call goes.
    fn way(&mut self, method: &Method, pc: Pc, receiver: Value) -> Option<Pc> {
        let ways = Vec::from_iter(method.successors(pc));
        if let (Some(table), Value::Object(at)) = (method.dispatch(), receiver)
            && let Object::New(class) = self.objects[at]
        {
            let selected = Some(table.select(class));
            return ways.into_iter().find(|&way| method.code[way].op.callee() == selected);
        }
        ways.get(self.choose(ways.len() as u32) as usize).copied()
    }

    /// What an instruction that goes on to the next one pushes.
    fn compute(&mut self, (id, pc): (MethodId, Pc), operands: &[Value]) -> Option<Value> {
        let (program, op) = (self.program, &self.program[id].code[pc].op);
        let element = |index| match index {
            Value::Number(index) => Some(Part::Element(index)),
            _ => None,
        };
        Some(match *op {
            Op::Const(_, Constant::Null) => Value::Null,
            Op::Const(_, Constant::Bool(truth)) => Value::Number(truth.into()),
            Op::Const(_, Constant::Integer(ref it)) => {
                it.try_into().map_or(Value::Other, Value::Number)
            }
            Op::Arithmetic(operator, ty) => arithmetic(operator, operands[0], operands[ty.words()]),
            Op::Not => Value::Number((operands[0] == Value::Number(0)).into()),
            Op::IsNull => Value::Number(self.are_same(operands[0], Value::Null).into()),
            Op::New(ty) | Op::NewArray(ty) => {
                let made = self.add(Object::New(ty));
                let length = operands.first().map(|&length| ((made, Part::Element(-1)), length));
                self.heap.extend(length);
                Value::Object(made)
            }
            Op::ArrayLength => self.read(operands[0], Part::Element(-1), Type::Int)?,
            Op::ArrayLoad(ty) => self.read(operands[0], element(operands[1])?, ty)?,
            Op::GetField(ty, at) => {
                self.read(operands[0], Part::Field((ty, at)), program[ty].fields[at].ty)?
            }
            Op::GetStatic(ty, at) => {
                let field = Part::Field((ty, at));
                self.read(Value::Object(STATICS), field, program[ty].statics()[at].ty)?
            }
            Op::ArrayStore(_) => self.write(operands[0], element(operands[1])?, operands[2])?,
            Op::PutStatic(ty, at) => {
                self.write(Value::Object(STATICS), Part::Field((ty, at)), operands[0])?
            }
            Op::PutField(ty, at) => {
                let holder = self.object(operands[0])?;
                let is_link = is_link(program, self.sizes, (ty, at));
                self.written.extend(is_link.then_some((holder, (ty, at), (id, pc))));
                self.write(operands[0], Part::Field((ty, at)), operands[1])?
            }
            Op::Const(ty, _) | Op::Convert { to: ty, .. } | Op::Bits(_, ty) | Op::Negate(ty) => {
                self.any(ty)
            }
            Op::NewArrays(..) => self.any(Type::Ref),
            Op::InstanceOf(_) | Op::Logic(_) => self.any(Type::Bool),
            _ => Value::Other,
        })
    }

    fn choose(&mut self, count: u32) -> u32 {
        self.has_chosen = true;
        self.random.u32(..count.max(1))
    }

    fn add(&mut self, object: Object) -> usize {
        self.objects.push(object);
        self.objects.len() - 1
    }

    fn any(&mut self, ty: Type) -> Value {
        match ty {
            Type::Bool => Value::Number(self.choose(2).into()),
            _ if ty.is_integer() => Value::Number(self.choose(4).into()),
            _ if ty.is_reference() => Value::Object(self.add(Object::Given { is_null: None })),
            _ => Value::Other,
        }
    }

    /// The object that a reference is used as.
    fn object(&mut self, value: Value) -> Option<usize> {
        let Value::Object(at) = value else { return None };
        match &mut self.objects[at] {
            Object::Given { is_null } => (!*is_null.get_or_insert(false)).then_some(at),
            Object::New(_) => Some(at),
        }
    }

    fn are_same(&mut self, one: Value, other: Value) -> bool {
        let [one, other] = [one, other].map(|value| {
            if let Value::Object(at) = value
                && let Object::Given { is_null: None } = self.objects[at]
            {
                self.objects[at] = Object::Given { is_null: Some(self.choose(5) < 2) };
            }
            self.object(value)
        });
        one == other
    }

    fn read(&mut self, holder: Value, part: Part, ty: Type) -> Option<Value> {
        let holder = self.object(holder)?;
        let value = match (self.heap.get(&(holder, part)), self.objects[holder]) {
            (Some(&value), _) => value,
            (None, Object::New(_)) if ty.is_reference() => Value::Null,
            (None, Object::New(_)) => Value::Number(0),
            (None, Object::Given { .. }) => self.any(ty),
        };
        self.heap.insert((holder, part), value);
        Some(value)
    }

    fn write(&mut self, holder: Value, part: Part, value: Value) -> Option<Value> {
        let holder = self.object(holder)?;
        self.heap.insert((holder, part), value);
        Some(Value::Other)
    }

    /// Notes the shortest cycle through each new link. A doubly linked ring also has longer ones,
    /// which show once a field of the shortest is left out.
    fn look_for_cycles(&mut self) {
        while let Some((holder, link, place)) = self.written.pop() {
            let Some(shortest) = self.cycle(holder, link, None) else { continue };
            let others = shortest.iter().filter(|&&other| other != link);
            let longer = others.filter_map(|&other| self.cycle(holder, link, Some(other)));
            for cycle in Vec::from_iter(longer).into_iter().chain([shortest]) {
                self.cycles.entry(cycle).or_insert(place);
            }
        }
    }

    /// The fields on a shortest way from an object back to itself that starts with a link.
    fn cycle(&self, start: usize, link: Link, avoided: Option<Link>) -> Option<Cycle> {
        let &Value::Object(next) = self.heap.get(&(start, Part::Field(link)))? else { return None };
        let (mut reached_by, mut queue) =
            (BTreeMap::from([(next, (start, link))]), VecDeque::from([next]));
        while !reached_by.contains_key(&start) {
            let from = queue.pop_front().filter(|_| reached_by.len() <= SEARCHED)?;
            let fields =
                (from, Part::Field((ObjectId::OBJECT, 0)))..(from, Part::Element(i64::MIN));
            for (&(_, part), &value) in self.heap.range(fields) {
                if let (Part::Field(by), Value::Object(to)) = (part, value)
                    && Some(by) != avoided
                    && is_link(self.program, self.sizes, by)
                    && !reached_by.contains_key(&to)
                {
                    reached_by.insert(to, (from, by));
                    queue.push_back(to);
                }
            }
        }
        let back = |&(from, _): &(usize, Link)| (from != start).then(|| reached_by[&from]);
        Some(std::iter::successors(Some(reached_by[&start]), back).map(|step| step.1).collect())
    }
}

/// Whether this is missing code that gives the same object when it is asked again: the `get` of a
/// list or a map, or the cache of the boxes that serve as keys.
fn is_look_up(method: &Method) -> bool {
    let name = method.name.split('(').next().unwrap_or_default();
    method.source == Source::Missing
        && match method.parameters.len() {
            2 => name.starts_with("java.util.") && name.ends_with(".get"),
            1 => name.starts_with("java.lang.") && name.ends_with(".cached"),
            _ => false,
        }
}

fn arithmetic(operator: Arithmetic, left: Value, right: Value) -> Value {
    let (Value::Number(a), Value::Number(b)) = (left, right) else { return Value::Other };
    let number = match operator {
        Arithmetic::Add => a.checked_add(b),
        Arithmetic::Sub => a.checked_sub(b),
        Arithmetic::Mul => a.checked_mul(b),
        Arithmetic::Div => a.checked_div(b),
        Arithmetic::Rem => a.checked_rem(b),
    };
    number.map_or(Value::Other, Value::Number)
}
