//! The constraints of a method's instructions. Each value in the frame has a pointer of its own,
//! and so has each slot where paths meet.

use std::collections::BTreeMap;

use highwater_program::{Constant, Method, MethodId, Op, Pc, Program, Raise, Word};

use super::graph::{Graph, Pointer, Use};
use super::summary::{Fact, Field, Node, Summary};
use crate::calls::reached;
use crate::sharing::{copies, first_operand, stored};

/// The work that any method may take, and what each of its instructions adds to that.
const BUDGET: [usize; 2] = [30_000, 200];

/// Every caller repeats a summary's facts. With more, they are traded for a leak.
const MOST_FACTS: usize = 300;

/// What each word of the frame may point at, by its slot. Null and numbers have no pointer.
type Slots = Vec<Option<Pointer>>;

/// `None` if it is too much work.
pub(super) fn summarise(
    program: &Program,
    id: MethodId,
    summaries: &BTreeMap<MethodId, Summary>,
) -> Option<Summary> {
    let method = &program[id];
    let mut graph = Graph::new(BUDGET[0] + BUDGET[1] * method.code.len());
    let mut entry = vec![None; method.locals + 1];
    for (position, parameter) in method.parameters.iter().enumerate() {
        let argument = || graph.pointer_to(Node::Argument(position), None);
        entry[parameter.slot] = parameter.ty.is_reference().then(argument);
    }
    let (joins, pending) = (joins(method), Vec::new());
    let mut walk = Walk { program, id, method, summaries, graph, joins, pending };
    walk.go(0, entry.clone())?;
    while let Some((pc, slots)) = walk.pending.pop() {
        walk.step(pc, slots)?;
    }
    let mut graph = walk.graph;
    graph.solve()?;
    let summary = graph.summary();
    if summary.facts.len() <= MOST_FACTS {
        return Some(summary);
    }
    for pointer in entry.into_iter().flatten().chain([Pointer::RESULT, Pointer::THROWN]) {
        graph.add(pointer, Use::Copy(Pointer::LEAKED));
    }
    graph.solve()?;
    Some(graph.summary())
}

/// The instructions that have several ways in, none of them yet taken.
fn joins(method: &Method) -> BTreeMap<Pc, Option<Slots>> {
    let mut is_entered = vec![false; method.code.len()];
    let targets = reached(method).flat_map(|pc| method.successors(pc)).chain([0]);
    let twice = targets.filter(|&pc| std::mem::replace(&mut is_entered[pc], true));
    twice.chain(method.handlers.iter().map(|it| it.target)).map(|pc| (pc, None)).collect()
}

struct Walk<'a> {
    program: &'a Program,
    id: MethodId,
    method: &'a Method,
    summaries: &'a BTreeMap<MethodId, Summary>,
    graph: Graph,
    joins: BTreeMap<Pc, Option<Slots>>,
    pending: Vec<(Pc, Slots)>,
}

/// What an instruction may push, and what it may throw that the VM has not made.
type Ends = [Option<Pointer>; 2];

impl Walk<'_> {
    fn go(&mut self, pc: Pc, slots: Slots) -> Option<()> {
        let Some(join) = self.joins.get_mut(&pc) else {
            self.pending.push((pc, slots));
            return Some(());
        };
        let (graph, frame) = (&mut self.graph, self.method.frame(pc)?);
        let joined = join.get_or_insert_with(|| {
            let is_reference = |word| matches!(word, Word::Value(ty) if ty.is_reference());
            let words = frame.words().map(|word| is_reference(word).then(|| graph.pointer()));
            let joined: Slots = std::iter::once(None).chain(words).collect();
            self.pending.push((pc, joined.clone()));
            joined
        });
        for (from, to) in slots.iter().zip(joined).filter_map(|(from, to)| from.zip(*to)) {
            graph.add(from, Use::Copy(to));
        }
        graph.spend(slots.len())
    }

    fn step(&mut self, pc: Pc, mut slots: Slots) -> Option<()> {
        let (method, first) = (self.method, first_operand(self.method, pc)?);
        let [pushed, thrown] = self.apply(pc, &slots, first);
        self.graph.spend(1 + method.handlers.len())?;
        for catch in self.program.catches(method, pc) {
            let exception =
                if catch.raise == Raise::Thrown { thrown } else { Some(Pointer::GLOBAL) };
            if catch.target == method.unwind() {
                self.add(exception, Use::Copy(Pointer::THROWN));
            } else {
                self.go(catch.target, [&slots[..=method.locals], &[exception]].concat())?;
            }
        }
        let moved: Vec<_> =
            copies(method, pc).iter().map(|&(to, from)| (to, slots[from])).collect();
        slots.truncate(first);
        slots.resize(first + method.effect(pc)?.pushes, None);
        let cleared = stored(&method.code[pc].op).map(|slot| (slot, None));
        for (slot, pointer) in cleared.chain([(first, pushed)]).chain(moved) {
            slots.get_mut(slot).into_iter().for_each(|slot| *slot = pointer);
        }
        let mut successors = method.successors(pc);
        let Some(next) = successors.next() else { return Some(()) };
        for other in successors {
            self.graph.spend(slots.len())?;
            self.go(other, slots.clone())?;
        }
        self.go(next, slots)
    }

    fn apply(&mut self, pc: Pc, slots: &Slots, first: usize) -> Ends {
        let (program, operands, top) = (self.program, &slots[first..], slots[slots.len() - 1]);
        let made = Node::Made((self.id, pc));
        let mut pushed = None;
        match self.method.code[pc].op {
            Op::New(_) | Op::NewArray(_) => pushed = Some(self.graph.pointer_to(made, None)),
            Op::NewArrays(..) => {
                pushed = Some(self.graph.pointer_to(made, None));
                self.store(pushed, None, pushed);
            }
            Op::GetField(ty, field) if program[ty].fields[field].ty.is_reference() => {
                pushed = self.load(operands[0], Some((ty, field)));
            }
            Op::ArrayLoad(ty) if ty.is_reference() => pushed = self.load(operands[0], None),
            Op::PutField(ty, field) => self.store(operands[0], Some((ty, field)), top),
            Op::ArrayStore(_) => self.store(operands[0], None, top),
            Op::GetStatic(ty, field) if program[ty].statics()[field].ty.is_reference() => {
                pushed = Some(Pointer::GLOBAL);
            }
            Op::Const(_, Constant::Object(_)) => pushed = Some(Pointer::GLOBAL),
            Op::PutStatic(..) => self.add(top, Use::Copy(Pointer::LEAKED)),
            Op::Return { .. } if self.method.result.is_some() => {
                self.add(top, Use::Copy(Pointer::RESULT));
            }
            Op::Throw => return [None, top],
            Op::Invoke(callee) => return self.call(pc, callee, operands),
            Op::InvokeTail(callee) => {
                let [result, thrown] = self.call(pc, callee, operands);
                self.add(result, Use::Copy(Pointer::RESULT));
                return [None, thrown];
            }
            Op::Missing => return [self.missing(made, &slots[1..]), Some(Pointer::GLOBAL)],
            _ => {}
        }
        [pushed, None]
    }

    /// Repeats the callee's facts about the arguments.
    fn call(&mut self, pc: Pc, id: MethodId, arguments: &[Option<Pointer>]) -> Ends {
        let (callee, facts) = (&self.program[id], &self.summaries[&id].facts);
        let mut pointers = BTreeMap::new();
        for node in facts.iter().flat_map(|fact| fact.nodes()) {
            pointers.entry(node).or_insert_with(|| match node {
                Node::Global => Some(Pointer::GLOBAL),
                Node::Argument(position) => arguments[callee.parameters[position].slot - 1],
                Node::Found(..) => Some(self.graph.pointer()),
                Node::Made(_) => Some(self.graph.pointer_to(node, Some(pc))),
            });
        }
        let [result, thrown] = [self.graph.pointer(), self.graph.pointer()];
        for &fact in facts {
            let [first, Some(second)] = fact.nodes().map(|node| pointers[&node]) else { continue };
            let used = match fact {
                Fact::Returns(_) => Use::Copy(result),
                Fact::Throws(_) => Use::Copy(thrown),
                Fact::Leaks(_) => Use::Copy(Pointer::LEAKED),
                Fact::Writes(_, field, _) => Use::Store(field, second),
                Fact::Reads(_, field) => Use::Load(field, second),
            };
            self.add(first, used);
        }
        [callee.result.is_some_and(|ty| ty.is_reference()).then_some(result), Some(thrown)]
    }

    /// Missing code leaks its arguments and all that it makes, unless it is a known native.
    fn missing(&mut self, made: Node, arguments: &[Option<Pointer>]) -> Option<Pointer> {
        let is_built_in = self.method.contract.as_ref().is_some_and(|it| it.span.is_none());
        let name = self.method.name.split('(').next().and_then(|name| name.rsplit('.').next());
        let made = self.graph.pointer_to(made, None);
        match (name.filter(|_| is_built_in), arguments) {
            (Some("getClass" | "length" | "recordStack" | "cached"), _) => {}
            (Some("arraycopy"), &[from, _, to, _, _]) => {
                let elements = self.load(from, None);
                self.store(to, None, elements);
            }
            (Some("clone"), &[array]) if self.method.name.contains("[]") => {
                let elements = self.load(array, None);
                self.store(Some(made), None, elements);
                return Some(made);
            }
            _ => {
                for &pointer in arguments.iter().chain(&[Some(made)]) {
                    self.add(pointer, Use::Copy(Pointer::LEAKED));
                }
            }
        }
        self.method.result.is_some_and(|ty| ty.is_reference()).then_some(Pointer::GLOBAL)
    }

    fn load(&mut self, holder: Option<Pointer>, field: Field) -> Option<Pointer> {
        let (holder, held) = (holder?, self.graph.pointer());
        self.graph.add(holder, Use::Load(field, held));
        Some(held)
    }

    fn store(&mut self, holder: Option<Pointer>, field: Field, held: Option<Pointer>) {
        held.into_iter().for_each(|held| self.add(holder, Use::Store(field, held)));
    }

    fn add(&mut self, pointer: Option<Pointer>, used: Use) {
        pointer.into_iter().for_each(|pointer| self.graph.add(pointer, used));
    }
}
