//! Calls: AS-INVOKE for the state, and SS-INVOKE and HS-INVOKE for the cost.

use std::rc::Rc;

use highwater_presburger::{Constraint, Linear, Outcome, Set, Var};
use highwater_program::{Method, MethodId, ObjectId, Pc};
use highwater_recurrence::{Call, Then};

use super::rules::Ways;
use super::{Loss, Origin, Path, Region, Value};
use crate::facts::result_type;
use crate::group::{Answer, SiteKind};
use crate::meter::Meter;
use crate::question::{Hazard, Outputs, Question};
use crate::slice::{COUNTER, is_charged};

/// A postcondition, as a caller has it.
pub(super) enum Summary {
    Solved(Set, Option<Loss>),
    /// It is being defined, at this place in the group's system.
    Pending(usize),
}

impl Summary {
    /// What may make its outputs imprecise.
    pub(super) fn loss(&self) -> Option<Loss> {
        match self {
            Self::Solved(_, loss) => *loss,
            Self::Pending(_) => None,
        }
    }
}

fn passing(arguments: &[Linear]) -> impl Fn(Var) -> Linear + '_ {
    |parameter| arguments[parameter.0 as usize].clone()
}

impl Region<'_> {
    pub(super) fn invoke(&mut self, path: Path, first: usize, callee: MethodId) -> Outcome<Ways> {
        let (task, pc) = (self.task, self.pc);
        let is_charged = is_charged(task.facts, task.goal, pc);
        let post = task.slice.posts.get(&(pc, None)).copied();
        if !is_charged && post.is_none() {
            return self.after_call(path, callee, Vec::new(), None);
        }
        let Some(path) = self.with_receiver(path, first, callee)? else { return Ok(Vec::new()) };
        let Some(mut path) = self.with_fuel(path, callee)? else { return Ok(Vec::new()) };
        let arguments = self.pass(&mut path, first, callee);
        let [met, broken] = self.split_by_requires(path, callee, &arguments)?;
        let mut ways = Vec::new();
        for mut path in met {
            if is_charged {
                self.charge_call(&mut path, callee, &arguments);
            }
            if post.is_some() {
                self.stop(&path, SiteKind::Call);
            }
            ways.extend(self.after_call(path, callee, arguments.clone(), post)?);
        }
        // The callee was analysed only where its `requires` holds. Elsewhere it may do anything.
        for mut path in broken {
            path.doubt = self.locals.blame(&arguments);
            if is_charged {
                self.charge_unknown(&path, SiteKind::Breach);
            }
            ways.extend(self.after_call(path, callee, Vec::new(), None)?);
        }
        Ok(ways)
    }

    /// A recursion along a field ends at null, one call sooner than its path length would allow.
    /// Other calls are not narrowed so, as their bounds would only gain a case for null.
    fn with_receiver(
        &mut self,
        path: Path,
        first: usize,
        callee: MethodId,
    ) -> Outcome<Option<Path>> {
        let (facts, (id, question)) = (self.task.facts, self.task.goal);
        let is_recursive =
            facts.program[callee].has_receiver && facts.calls.are_grouped(id, callee);
        let receiver = is_recursive.then(|| self.instance(&path, first)).flatten();
        match receiver.filter(|it| it.holder.is_some() && !matches!(question, Question::Hazard(_)))
        {
            Some(receiver) => {
                let is_object = Constraint::ge(&receiver.sizes[0], 1).into();
                self.stop(&path, SiteKind::Fault);
                path.assuming(&is_object, self.task.budget)
            }
            None => Ok(Some(path)),
        }
    }

    /// The paths on which the callee throws what may be of a class. [`Region::invoke`] charges the call.
    pub(super) fn invoke_throwing(
        &mut self,
        mut path: Path,
        first: usize,
        callee: MethodId,
        class: ObjectId,
    ) -> Outcome<Vec<Path>> {
        let post = self.task.slice.posts.get(&(self.pc, Some(class))).copied();
        let spends = self.model().is_some() && is_charged(self.task.facts, self.task.goal, self.pc);
        let arguments =
            if spends || post.is_some() { self.pass(&mut path, first, callee) } else { Vec::new() };
        if spends {
            self.spend_on_call(&mut path, callee, &arguments, true);
        }
        let [met, broken] = match post {
            Some(_) => self.split_by_requires(path, callee, &arguments)?,
            None => [Vec::new(), vec![path]],
        };
        let parts = met
            .into_iter()
            .map(|path| (path, post))
            .chain(broken.into_iter().map(|path| (path, None)));
        let mut paths = Vec::new();
        for (path, post) in parts {
            let ways = self.after_call(path, callee, arguments.clone(), post)?;
            paths.extend(ways.into_iter().map(|way| way.0));
        }
        Ok(paths)
    }

    fn pass(&mut self, path: &mut Path, first: usize, callee: MethodId) -> Vec<Linear> {
        let parameters = &self.task.facts.program[callee].parameters;
        // A constructor was analysed with its object unique. If it is not, any path may grow.
        let is_shared = self.sharing.writes_shared(self.pc).is_some();
        let mut arguments = Vec::new();
        for parameter in parameters {
            let slot = first + parameter.slot - 1;
            if is_shared && self.instance(path, slot).is_some() {
                path.slots[slot] = self.lengthened(path, slot);
            }
            arguments.extend(match self.is_cut() {
                true => self.without_limit(path, slot, parameter.ty),
                false => self.integers(path, slot, parameter.ty),
            });
        }
        arguments.extend(self.pass_cells(path, callee));
        arguments
    }

    /// The parts of the path on which the callee's `requires` is met, and broken.
    fn split_by_requires(
        &self,
        path: Path,
        callee: MethodId,
        arguments: &[Linear],
    ) -> Outcome<[Vec<Path>; 2]> {
        let parts = |set: &Set| -> Outcome<Vec<Path>> {
            let set = set.substitute(&passing(arguments));
            let parts = set.conjuncts().iter().map(|part| path.assuming(part, self.task.budget));
            parts.filter_map(Result::transpose).collect()
        };
        if let Some(requires) = self.task.facts.requires(callee) {
            let broken = parts(&requires.broken)?;
            if !broken.is_empty() {
                return Ok([parts(&requires.met)?, broken]);
            }
        } else if let Method { requires: Some(_), contract: Some(_), .. } =
            self.task.facts.program[callee]
        {
            // Code is analysed without a `requires` that is too hard, but a contract rests on it.
            return Ok([Vec::new(), vec![path]]);
        }
        Ok([vec![path], Vec::new()])
    }

    fn charge_call(&mut self, path: &mut Path, callee: MethodId, arguments: &[Linear]) {
        let (task, question) = (self.task, self.task.goal.1);
        if self.model().is_some() {
            return self.spend_on_call(path, callee, arguments, false);
        }
        let is_unchecked =
            task.facts.program[callee].requires.is_some() && task.facts.requires(callee).is_none();
        if is_unchecked && question == Question::Hazard(Hazard::Fault) {
            self.charge_unknown(path, SiteKind::Breach);
        }
        if matches!(question, Question::Hazard(Hazard::Breach(_))) {
            return;
        }
        let then =
            match (self.group.place((callee, question)), task.answers.get(&(callee, question))) {
                (Some(callee), _) => Then::Call(Call { callee, arguments: arguments.to_vec() }),
                (None, Some(Answer::Bound(bound))) => {
                    Then::Solved(Rc::clone(bound), arguments.to_vec())
                }
                _ => unreachable!("callees are solved first"),
            };
        let offset = |meter: Meter| meter.offset(task.facts.program, self.method, self.pc, callee);
        let offset = question.meter().map_or(0, offset);
        let level = self.level(path, offset);
        self.charge(path, SiteKind::Call, level, then);
    }

    /// The state after the call. A constructor's result is the new size of its object.
    fn after_call(
        &mut self,
        mut path: Path,
        callee: MethodId,
        arguments: Vec<Linear>,
        post: Option<Outputs>,
    ) -> Outcome<Ways> {
        let mut written = self.task.facts.calls.effects(callee).mutates.clone();
        written.extend(self.sharing.writes_shared(self.pc));
        let next: Vec<Pc> = self.flow.successors(self.method, self.pc).collect();
        self.forget_sizes(&mut path, &written, &next, None);
        self.update_cells(&mut path);
        if let Some(length) = self.read_cell(&mut path) {
            return Ok(vec![(path, length)]);
        }
        let mut ways = self.apply_post(path, callee, arguments, post)?;
        let filled = self.sharing.writes(self.pc).and(self.sharing.aliases(self.pc));
        for (path, result) in &mut ways {
            let Some(aliases @ [alias, ..]) = filled else { break };
            let object = match std::mem::take(result) {
                Value::Sized(after) => {
                    self.with_length(&path.slots[*alias], after.sizes[0].clone())
                }
                _ if self.instance(path, *alias).is_some() => self.lengthened(path, *alias),
                _ => Value::Unknown,
            };
            aliases.iter().for_each(|&alias| path.slots[alias] = object.clone());
        }
        Ok(ways)
    }

    /// `Δ ∧ ρ φpo`, or what little is known without it.
    fn apply_post(
        &mut self,
        mut path: Path,
        callee: MethodId,
        mut arguments: Vec<Linear>,
        post: Option<Outputs>,
    ) -> Outcome<Ways> {
        let task = self.task;
        let effects = task.facts.calls.effects(callee);
        let is_counted = post.is_some_and(|outputs| outputs.counter.is_some());
        if !is_counted && task.goal.1.counter().is_some_and(|counter| effects.moves(counter)) {
            path.slots[COUNTER] = Value::Unknown;
        }
        let Some(outputs) = post else { return Ok(vec![(path, Value::Unknown)]) };

        let goal = (callee, Question::Post(outputs));
        let summary = match (self.group.place(goal), task.answers.get(&goal)) {
            (Some(place), _) => Summary::Pending(place),
            (None, Some(Answer::Post(set, loss))) => Summary::Solved(set.clone(), *loss),
            _ => unreachable!("callees are solved first"),
        };
        let (first, cause) = (self.locals.next, self.locals.blame(&arguments).max(summary.loss()));
        let mut result = Value::Unknown;
        if let Some(ty) = result_type(&task.facts.program[callee]).filter(|_| outputs.result) {
            let variables = self.variables(&mut path, ty, Origin::Result, cause);
            arguments.extend(variables.iter().cloned());
            result = self.value(ty, variables);
        }
        arguments.extend(self.returned_cells(&mut path, outputs.cells, cause));
        if is_counted {
            arguments.push(self.add_usage(&mut path, cause));
        }
        self.summarise_into(path, result, &summary, arguments, first)
    }

    /// As [`Region::summarise`], for a result that its outputs stand for.
    pub(super) fn summarise_into(
        &self,
        mut path: Path,
        result: Value,
        summary: &Summary,
        arguments: Vec<Linear>,
        first: Var,
    ) -> Outcome<Ways> {
        // In a slot, the result is rewritten along with the rest of the path.
        path.slots.push(result);
        let paths = self.summarise(path, summary, arguments, first)?.into_iter();
        let ways = paths.map(|mut path| {
            let result = path.slots.pop().unwrap_or_default();
            (path, result)
        });
        Ok(ways.collect())
    }

    /// Adds a new variable to the counter, and gives it.
    pub(super) fn add_usage(&mut self, path: &mut Path, cause: Option<Loss>) -> Linear {
        let usage = self.locals.fresh(self.loss(Origin::Usage), cause);
        if let Value::Number(used) = &mut path.slots[COUNTER] {
            *used = &*used + &usage;
        }
        usage
    }

    /// Conjoins a postcondition. The variables from `first` on are its outputs.
    pub(super) fn summarise(
        &self,
        mut path: Path,
        summary: &Summary,
        arguments: Vec<Linear>,
        first: Var,
    ) -> Outcome<Vec<Path>> {
        match summary {
            Summary::Pending(callee) => {
                path.calls.push(Call { callee: *callee, arguments });
                Ok(vec![path])
            }
            Summary::Solved(set, _) => {
                let mut paths = Vec::new();
                for disjunct in set.substitute(&passing(&arguments)).conjuncts() {
                    let part = path.assuming(disjunct, self.task.budget)?;
                    paths.extend(part.map(|part| part.solve_from(first)));
                }
                Ok(paths)
            }
        }
    }
}
