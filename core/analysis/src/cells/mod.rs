//! Cells: the fields and array elements that a bound may mention (Kersten et al. §2.2).
//!
//! A cell is the number that a route such as `this.size` or `a[0]` leads to. It is followed like a
//! local, in a slot beyond the frame, and those that a caller can name are inputs after the
//! parameters. **A write that may reach a cell by any other route makes it unknown.** Behind null or
//! a bad index a cell has some number, which no run can tell.

mod limits;
mod names;
mod origins;
mod route;
mod table;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use highwater_presburger::{Constraint, Linear};
use highwater_program::{MethodId, Op, Pc, Place, Program, Selector, Source, Type};

use crate::facts::Facts;
use limits::Limits;
use origins::{Origins, Summaries};
use route::{Root, Route, Target, Write, is_string_length, missing_writes};

/// A method that may write more than this is taken to write all that it can.
const MOST_WRITES: usize = 48;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cell {
    route: Route,
    /// As Java would write its number: `this.data.length`.
    pub(crate) name: String,
}

impl Cell {
    /// Whether its name is one that the program could use.
    pub(crate) fn is_named(&self) -> bool {
        self.route.place().is_some() && !self.name.ends_with('′')
    }

    /// Where it is, if a caller can know of it.
    pub(crate) fn place(&self) -> Option<Place> {
        self.route.place()
    }

    /// The type of what it stands for.
    pub(crate) fn ty(&self) -> Type {
        self.route.ty
    }

    /// What holds of its number.
    pub(crate) fn invariant(&self, facts: &Facts, number: &Linear) -> Vec<Constraint> {
        match self.route.ty {
            Type::Object(_) => vec![Constraint::ge(number, 0)],
            ty => facts.sizes.invariant(ty, std::slice::from_ref(number)),
        }
    }
}

/// Where a cell's new number comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Update {
    /// The number or the array in this slot of the frame, or another cell.
    From(usize),
    Zero,
    /// The callee's cell at this position, when it returns.
    Returned(usize),
    Unknown,
}

/// One method's cells, and what its instructions do with them. Each is known by its slot.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Table {
    /// The inputs come first.
    all: Vec<Cell>,
    inputs: usize,
    /// The slot of the first.
    pub(crate) first: usize,
    /// Whether it has any but fuel, or may come to call a method that has.
    pub(crate) is_used: bool,
    reads: BTreeMap<Pc, usize>,
    updates: BTreeMap<Pc, Vec<(usize, Update)>>,
    /// For a call, the caller's cell for each of the callee's inputs.
    arguments: BTreeMap<Pc, Vec<Option<usize>>>,
}

impl Table {
    /// The slots, each with its cell.
    pub(crate) fn all(&self) -> impl Iterator<Item = (usize, &Cell)> {
        (self.first..).zip(&self.all)
    }

    pub(crate) fn inputs(&self) -> impl Iterator<Item = (usize, &Cell)> {
        self.all().take(self.inputs)
    }

    /// The inputs that a run has, which are all but the fuel, each with where the machine finds it.
    pub(crate) fn given(&self) -> impl Iterator<Item = (&Cell, Place)> {
        self.inputs().filter_map(|(_, cell)| Some((cell, cell.route.place()?)))
    }

    /// The inputs whose positions are the bits of a mask.
    pub(crate) fn among(&self, mask: u8) -> impl Iterator<Item = (usize, &Cell)> {
        self.inputs().filter(move |(slot, _)| mask >> (slot - self.first) & 1 == 1)
    }

    /// The mask of the inputs that the method may change.
    pub(crate) fn changed(&self) -> u8 {
        let positions = self.updates.values().flatten().map(|(slot, _)| slot - self.first);
        positions.filter(|&at| at < self.inputs).fold(0, |mask, at| mask | 1 << at)
    }

    pub(crate) fn get(&self, slot: usize) -> Option<&Cell> {
        self.all.get(slot.checked_sub(self.first)?)
    }

    /// The slot after the last.
    pub(crate) fn end(&self) -> usize {
        self.first + self.all.len()
    }

    /// The last input, if the method's group runs on fuel.
    pub(crate) fn fuel(&self) -> Option<usize> {
        self.inputs().find(|(_, cell)| cell.route.root == Root::Fuel).map(|(slot, _)| slot)
    }

    pub(crate) fn read(&self, pc: Pc) -> Option<usize> {
        self.reads.get(&pc).copied()
    }

    pub(crate) fn updates(&self, pc: Pc) -> &[(usize, Update)] {
        self.updates.get(&pc).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn arguments(&self, pc: Pc) -> &[Option<usize>] {
        self.arguments.get(&pc).map_or(&[], Vec::as_slice)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Cells {
    /// For each method.
    tables: Vec<Table>,
    /// Whether any method has one, fuel aside.
    pub(crate) are_any: bool,
}

impl Cells {
    /// The recursive groups of the `fuelled` methods get one more input.
    pub(crate) fn new(facts: &Facts, fuelled: &[MethodId]) -> Self {
        let program = facts.program;
        let empty = program
            .methods()
            .map(|(_, it)| Table { first: it.frame_bound() + 2, ..Table::default() });
        let mut cells = Self { tables: empty.collect(), are_any: false };
        // A library's budgets would not stretch to them.
        let follows = facts.thrift == 1 && reads_heap(program);
        if !follows && fuelled.is_empty() {
            return cells;
        }
        let mut order: Vec<MethodId> = program.methods().map(|(id, _)| id).collect();
        order.sort_by_key(|&id| facts.calls.group(id));
        let summaries = summaries(facts, &order);
        let origins = order.iter().map(|&id| (id, Origins::new(program, id, Some(&summaries))));
        let methods: Vec<_> = origins.collect();
        let limits = if follows { Limits::new(facts, &methods) } else { Limits::default() };
        cells.are_any = !limits.is_empty();
        if limits.is_empty() && fuelled.is_empty() {
            return cells;
        }
        for group in methods.chunk_by(|a, b| facts.calls.are_grouped(a.0, b.0)) {
            let is_fuelled = fuelled.iter().any(|&id| facts.calls.are_grouped(id, group[0].0));
            table::fill(facts, &mut cells.tables, group, (&limits, &summaries), is_fuelled);
        }
        cells
    }

    pub(crate) fn of(&self, method: MethodId) -> &Table {
        &self.tables[method.index()]
    }
}

fn reads_heap(program: &Program) -> bool {
    let written = program.methods().filter(|(_, method)| method.is_written());
    written.flat_map(|(_, method)| &method.code).any(|instruction| match &instruction.op {
        Op::GetField(..) | Op::GetStatic(..) | Op::ArrayLoad(_) => true,
        op => op.callee().is_some_and(|callee| is_string_length(&program[callee])),
    })
}

/// What a call of each method may write, but to the objects that it makes itself: no route of a
/// caller's reaches one of those until an older object has been written to.
fn summaries(facts: &Facts, order: &[MethodId]) -> Summaries {
    let program = facts.program;
    let classes = program.object_types().filter(|_| facts.thrift == 1);
    let initialisers = classes.map(|(class, _)| {
        let changed = program.changed_by_initialising(class).into_iter();
        let targets = changed.map(|(id, at)| Target::Field(Selector::Static(id, at)));
        (class, targets.map(|target| Write { base: None, target }).collect())
    });
    let mut summaries =
        Summaries { calls: vec![Rc::default(); order.len()], initialisers: initialisers.collect() };
    for group in order.chunk_by(|a, b| facts.calls.are_grouped(*a, *b)) {
        let mut all = BTreeSet::new();
        for &id in group {
            if program[id].source == Source::Missing {
                all.extend(missing_writes(&program[id]));
            }
            let origins = Origins::new(program, id, None);
            let writes = origins.sites().flat_map(|site| site.writes(&summaries));
            let old = writes.filter(|write| !matches!(write.base, Some(Root::New(_))));
            // A recursive call may pass its parameters on in any order.
            let keeps_base = !facts.calls.is_recursive(id);
            all.extend(old.map(|write| Write { base: write.base.filter(|_| keeps_base), ..write }));
        }
        let all = Rc::new(if all.len() > MOST_WRITES { coarse(program, all) } else { all });
        group.iter().for_each(|id| summaries.calls[id.index()] = Rc::clone(&all));
    }
    summaries
}

/// Fewer writes that cover them all. Those to final fields stay, which the others do not cover.
fn coarse(program: &Program, writes: BTreeSet<Write>) -> BTreeSet<Write> {
    let any = |target| Write { base: None, target };
    let is_final = |write: &Write| match write.target {
        Target::Field(step) => route::field(program, step).is_some_and(|it| it.is_final),
        Target::Constructed => true,
        _ => false,
    };
    writes.into_iter().filter(is_final).chain([Target::Fields, Target::Elements].map(any)).collect()
}
