//! Which route each value of a frame is known to have, and what each method may write.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use highwater_program::{Constant, Method, MethodId, ObjectId, Op, Pc, Program, Selector, Type};

use super::route::{Root, Route, Target, Write, field, is_string_length};
use crate::sharing::{copies, first_operand, settle, stored};

/// No route has more steps.
pub(super) const LONGEST: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Known {
    Route(Rc<Route>),
    Index(u32),
    /// It was read from a place that has no name.
    Nameless,
}

type Frame = BTreeMap<usize, Known>;

pub(super) struct Summaries {
    /// For each method, the writes of a call of it, where the bases are its own parameters.
    pub(super) calls: Vec<Rc<BTreeSet<Write>>>,
    /// For a class, the writes of its first use.
    pub(super) initialisers: BTreeMap<ObjectId, Vec<Write>>,
}

pub(super) struct Origins<'a> {
    program: &'a Program,
    pub(super) method: &'a Method,
    /// Before each instruction that is reached.
    frames: Vec<Option<Frame>>,
}

/// An instruction, and what is known before it.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    program: &'a Program,
    method: &'a Method,
    pub(super) pc: Pc,
    /// The slot of its first operand.
    pub(super) first: usize,
    frame: &'a Frame,
}

impl<'a> Origins<'a> {
    /// Without the summaries, only the roots themselves are followed.
    pub(super) fn new(program: &'a Program, id: MethodId, summaries: Option<&Summaries>) -> Self {
        let method = &program[id];
        let written = written_slots(method);
        let steady = method.parameters.iter().filter(|it| !written.contains(&it.slot));
        let own = |slot, ty| (slot, Known::Route(Route::at(Root::Parameter(slot), ty).into()));
        let entry: Frame = steady.map(|it| own(it.slot, it.ty)).collect();
        let step = |pc: Pc, frame: Frame| match first_operand(method, pc) {
            Some(first) => Site { program, method, pc, first, frame: &frame }.after(summaries),
            None => Frame::new(),
        };
        let caught = |_, after: &Frame| {
            after.range(..=method.locals).map(|(slot, known)| (*slot, known.clone())).collect()
        };
        let frames = settle(method, entry, &step, &caught, |known, other| {
            let before = known.len();
            known.retain(|slot, value| other.get(slot) == Some(value));
            known.len() < before
        });
        Self { program, method, frames }
    }

    pub(super) fn site(&self, pc: Pc) -> Option<Site<'_>> {
        let (first, frame) = (first_operand(self.method, pc)?, self.frames[pc].as_ref()?);
        Some(Site { program: self.program, method: self.method, pc, first, frame })
    }

    pub(super) fn sites(&self) -> impl DoubleEndedIterator<Item = Site<'_>> {
        (0..self.frames.len()).filter_map(|pc| self.site(pc))
    }
}

/// An operation in place writes to the last local without a `store`.
fn written_slots(method: &Method) -> BTreeSet<usize> {
    let each = (0..method.code.len()).filter_map(|pc| {
        Some(stored(&method.code[pc].op).chain(first_operand(method, pc)?..method.locals + 1))
    });
    each.flatten().collect()
}

impl<'a> Site<'a> {
    pub(super) fn op(self) -> &'a Op {
        &self.method.code[self.pc].op
    }

    pub(super) fn route(self, slot: usize) -> Option<&'a Route> {
        if let Known::Route(route) = self.frame.get(&slot)? { Some(route) } else { None }
    }

    pub(super) fn has_nameless_operand(self) -> bool {
        self.frame.range(self.first..).any(|(_, known)| *known == Known::Nameless)
    }

    pub(super) fn is_bit(self, slot: usize) -> bool {
        matches!(self.frame.get(&slot), Some(Known::Index(0 | 1)))
    }

    /// The first local that holds this root.
    pub(super) fn holder(self, root: Root) -> Option<usize> {
        (1..=self.method.locals).find(|&slot| self.root(slot) == Some(root))
    }

    pub(super) fn root(self, slot: usize) -> Option<Root> {
        self.route(slot).filter(|route| route.steps.is_empty()).map(|route| route.root)
    }

    /// The element whose index is in a slot.
    fn element(self, slot: usize) -> Option<Selector> {
        match (self.frame.get(&slot)?, self.root(slot)) {
            (&Known::Index(index), _) => Some(Selector::Element(index)),
            (_, Some(Root::Parameter(slot))) => Some(Selector::ElementAt(slot)),
            _ => None,
        }
    }

    /// The route to the field or the element that the instruction reads or writes. A volatile field
    /// has none, as another thread may change it at any time.
    fn accessed(self) -> Option<Route> {
        let (program, base) = (self.program, self.route(self.first));
        let route = match *self.op() {
            Op::GetField(id, at) | Op::PutField(id, at) => {
                base?.then(&[Selector::Field(id, at)], program[id].fields[at].ty)
            }
            Op::GetStatic(id, at) | Op::PutStatic(id, at) => Route::at(Root::Statics, Type::Null)
                .then(&[Selector::Static(id, at)], program[id].statics()[at].ty),
            Op::ArrayLoad(named) | Op::ArrayStore(named) => {
                let declared = program.element_type(base?.ty).filter(|ty| ty.is_reference());
                let ty = if named.is_reference() { declared? } else { named };
                base?.then(&[self.element(self.first + 1)?], ty)
            }
            _ => return None,
        };
        let is_volatile = match route.steps.last() {
            Some(&step @ (Selector::Field(id, _) | Selector::Static(id, _))) => {
                field(program, step).is_some_and(|it| program.is_volatile(id, it))
            }
            _ => false,
        };
        (route.steps.len() <= LONGEST && !is_volatile).then_some(route)
    }

    /// The route to what it reads from the heap, or to the string whose length it asks for.
    pub(super) fn read(self) -> Option<Route> {
        match self.op() {
            Op::GetField(..) | Op::GetStatic(..) | Op::ArrayLoad(_) => self.accessed(),
            op if is_string_length(&self.program[op.callee()?]) => self.route(self.first).cloned(),
            _ => None,
        }
    }

    /// The route to what it writes, and the slot of the value.
    pub(super) fn written(self) -> Option<(Route, usize)> {
        let value = match self.op() {
            Op::PutStatic(..) => self.first,
            Op::PutField(..) => self.first + 1,
            Op::ArrayStore(_) => self.first + 2,
            _ => return None,
        };
        Some((self.accessed()?, value))
    }

    /// All that it may write: in an initialiser that must run first, itself, or in a call.
    pub(super) fn writes(self, summaries: &Summaries) -> Vec<Write> {
        [self.writes_first(summaries), &self.own_writes(summaries)].concat()
    }

    /// What is written before it runs, if it is the first use of a class. A method's own class and
    /// its superclasses have had theirs.
    pub(super) fn writes_first(self, summaries: &Summaries) -> &[Write] {
        let program = self.program;
        let parent = |&id: &ObjectId| program[id].class.as_ref()?.parent;
        let writes = program.initialised_for(self.op()).and_then(|class| {
            let writes = summaries.initialisers.get(&class)?;
            std::iter::successors(self.method.class, parent).all(|it| it != class).then_some(writes)
        });
        writes.map_or(&[], Vec::as_slice)
    }

    fn own_writes(self, summaries: &Summaries) -> Vec<Write> {
        let Some(callee) = self.op().callee() else {
            let index = self.element(self.first + 1).and_then(|step| match step {
                Selector::Element(index) => Some(index),
                _ => None,
            });
            let base = self.root(self.first).filter(|_| !matches!(self.op(), Op::PutStatic(..)));
            return Vec::from_iter(
                Target::of(self.op(), index).map(|target| Write { base, target }),
            );
        };
        let passed = |write: &Write| match write.base {
            Some(Root::Parameter(slot)) => {
                Write { base: self.root(self.first + slot - 1), ..*write }
            }
            _ => *write,
        };
        summaries.calls[callee.index()].iter().map(passed).collect()
    }

    /// A route of the callee's as one of the caller's, and how many of its steps the caller took.
    pub(super) fn passed(self, route: &Route) -> Option<(Route, usize)> {
        let argument = |slot: usize| self.first + slot - 1;
        let steps = route.steps.iter().map(|&step| match step {
            Selector::ElementAt(slot) => self.element(argument(slot)),
            step => Some(step),
        });
        let steps: Vec<_> = steps.collect::<Option<_>>()?;
        let base = match route.root {
            Root::Parameter(slot) => self.route(argument(slot))?,
            Root::Statics => return Some((Route { steps, ..*route }, 0)),
            Root::New(_) | Root::Fuel => return None,
        };
        Some((base.then(&steps, route.ty), base.steps.len()))
            .filter(|it| it.0.steps.len() <= LONGEST)
    }

    fn after(self, summaries: Option<&Summaries>) -> Frame {
        let (op, mut after) = (self.op(), self.frame.clone());
        after.split_off(&self.first);
        stored(op).for_each(|slot| _ = after.remove(&slot));
        let made = match *op {
            Op::Const(_, Constant::Integer(ref number)) => number.try_into().ok().map(Known::Index),
            Op::New(id) | Op::NewArray(id) | Op::NewArrays(id, _) => {
                Some(Known::Route(Route::at(Root::New(self.pc), Type::Object(id)).into()))
            }
            Op::GetField(..) | Op::GetStatic(..) | Op::ArrayLoad(_) => {
                let route = summaries.and_then(|_| self.accessed());
                Some(route.map_or(Known::Nameless, |route| Known::Route(route.into())))
            }
            _ => None,
        };
        after.extend(made.map(|known| (self.first, known)));
        let copies = copies(self.method, self.pc).into_iter();
        after.extend(copies.filter_map(|(to, from)| Some((to, self.frame.get(&from)?.clone()))));
        let is_long = |known: &Known| matches!(known, Known::Route(it) if !it.steps.is_empty());
        if let Some(summaries) = summaries.filter(|_| after.values().any(is_long)) {
            let writes = self.writes(summaries);
            after.retain(|_, known| match known {
                Known::Route(route) => {
                    writes.iter().all(|it| route.touched(self.program, it).count() == 0)
                }
                _ => true,
            });
        }
        after
    }
}
