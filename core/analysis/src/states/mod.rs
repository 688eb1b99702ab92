//! Abstract state inference (Wang et al. §III-B, Chin et al. §4).
//!
//! A *region* is a method's body or a loop's, with each inner loop taken as one call. It has no
//! cycle, so one pass carries the state Δ through it, as a list of paths. The paths that leave
//! it are the clauses of its postcondition, and each call or allocation on the way is an
//! alternative of its cost.

mod arithmetic;
mod bits;
mod branches;
mod bytes;
mod cells;
mod charge;
mod exceptions;
mod factor;
mod fields;
mod interface;
mod invoke;
mod locals;
mod loop_costs;
mod loops;
mod merge;
mod method;
mod missing;
mod objects;
mod path;
mod references;
mod rules;
mod spend;
mod tangled;
mod wraps;

use std::collections::BTreeMap;

use highwater_presburger::{Budget, Outcome};
use highwater_program::{Method, Pc};
use highwater_recurrence::Alternative;
use highwater_recurrence::cost::Equation;

use crate::cells::Table;
use crate::facts::Facts;
use crate::flow::Flow;
use crate::group::{Answer, Group};
use crate::head::Head;
use crate::question::Goal;
use crate::sharing::Sharing;
use crate::slice::Slice;
pub(crate) use arithmetic::EASY_MODULUS;
pub(crate) use branches::{among, ranges};
pub(crate) use locals::{Locals, Loss, Origin};
pub(crate) use method::define;
pub(crate) use path::{Path, Sized, Value};

/// The most paths that are kept apart. Each time that they must be merged, this falls by one.
const MOST_PATHS: usize = 16;

/// Paths, each with where it goes: nowhere if it leaves the method.
type Moves = Vec<(Option<Pc>, Path)>;

/// One question about one method, and all that may be used to answer it.
pub(crate) struct Task<'a> {
    pub(crate) facts: &'a Facts<'a>,
    pub(crate) goal: Goal,
    pub(crate) slice: &'a Slice,
    /// Those of all the goals that it uses, but for its own group's.
    pub(crate) answers: &'a BTreeMap<Goal, Answer>,
    pub(crate) budget: &'a Budget,
}

/// One step of the inference, as it is recorded for a reader.
#[derive(Clone, Debug)]
pub(crate) struct State {
    /// The region's place in [`Group::regions`].
    pub(crate) region: usize,
    pub(crate) pc: Pc,
    pub(crate) moment: Moment,
    pub(crate) before: Vec<Path>,
    /// Each with where it goes: nowhere for a return.
    pub(crate) after: Vec<(Option<Pc>, Path)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Moment {
    /// An instruction's rule. A region's first is the start of its method or of an iteration.
    Instruction,
    /// A whole loop, taken as a call of its relation. It follows the steps of the loop's body.
    Loop,
}

struct Region<'a> {
    task: &'a Task<'a>,
    group: &'a mut Group,
    method: &'a Method,
    flow: &'a Flow,
    sharing: &'a Sharing,
    cells: &'a Table,
    /// The loop's head, unless this is the method's body.
    head: Option<Pc>,
    /// The instruction in hand.
    pc: Pc,
    locals: Locals,
    most_paths: usize,
    alternatives: Vec<Alternative>,
    /// How many variables stand for its inputs.
    inputs: usize,
    /// For a cost model: the equations so far, those for peaks inside calls, and the relations
    /// that stand for what merged paths have cost.
    equations: Vec<Equation>,
    peaks: Vec<Equation>,
    prefixes: Vec<(usize, Pc)>,
    /// The paths that have left, each with where to: nowhere for a return.
    left: Vec<(Option<Pc>, Path)>,
    /// Its place in [`Group::regions`], if steps are being recorded.
    recorded: Option<usize>,
}

impl<'a> Region<'a> {
    fn new(task: &'a Task<'a>, group: &'a mut Group, of: &Head, locals: Locals) -> Self {
        let (head, inputs) = (of.repeats, of.inputs);
        let (method, flow) = (&task.facts.program[task.goal.0], task.facts.flow_of(task.goal));
        let sharing = task.facts.calls.sharing(task.goal.0);
        let recorded = group.open_region(task.goal);
        let (pc, most_paths) = (head.unwrap_or(0), MOST_PATHS);
        let (alternatives, equations, peaks, prefixes, left) = Default::default();
        Self {
            task,
            group,
            method,
            flow,
            sharing,
            cells: task.facts.cells.of(task.goal.0),
            head,
            pc,
            locals,
            most_paths,
            alternatives,
            inputs,
            equations,
            peaks,
            prefixes,
            left,
            recorded,
        }
    }

    /// Carries the paths from the region's start to its ends.
    fn run(&mut self, start: Vec<Path>) -> Outcome<()> {
        let flow = self.flow;
        if flow.is_tangled {
            return self.run_tangled(start);
        }
        let mut waiting = BTreeMap::from([(flow.rank[self.pc], start)]);
        while let Some((rank, mut paths)) = waiting.pop_first() {
            let pc = flow.sequence[rank];
            self.pc = pc;
            if flow.predecessors[pc].len() > 1 || paths.len() > self.most_paths {
                paths = self.join(paths)?;
            }
            let before = self.recorded.map(|_| paths.clone());
            let (moment, moved) = match flow.loops.get(&pc) {
                Some(inner) if self.head != Some(pc) => (Moment::Loop, self.repeat(inner, paths)?),
                _ => (Moment::Instruction, self.for_each(paths, Self::step)?),
            };
            if let (Some(region), Some(before)) = (self.recorded, before) {
                self.group.record(State { region, pc, moment, before, after: moved.clone() });
            }
            for (target, path) in moved {
                match target.filter(|&next| self.contains(next)) {
                    Some(next) => waiting.entry(flow.rank[next]).or_default().push(path),
                    None => self.left.push((target, path)),
                }
            }
        }
        Ok(())
    }

    /// Whether going to this instruction stays in the same pass through the region.
    fn contains(&self, pc: Pc) -> bool {
        self.head.is_none_or(|head| pc != head && self.flow.loops[&head].members.contains(&pc))
    }

    /// Applies a rule to each path. They all draw the same new variables, so that paths which
    /// differ in nothing else can be joined later.
    fn for_each<T>(
        &mut self,
        paths: Vec<Path>,
        mut rule: impl FnMut(&mut Self, Path) -> Outcome<Vec<T>>,
    ) -> Outcome<Vec<T>> {
        let (first, mut beyond, mut results) = (self.locals.next, self.locals.next, Vec::new());
        for path in paths {
            self.task.budget.spend(1)?;
            self.locals.next = first;
            results.extend(rule(self, path)?);
            beyond = beyond.max(self.locals.next);
        }
        self.locals.next = beyond;
        Ok(results)
    }

    fn loss(&self, origin: Origin) -> Loss {
        Loss { origin, method: self.task.goal.0, pc: self.pc }
    }
}
