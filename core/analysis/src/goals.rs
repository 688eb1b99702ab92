//! Answers questions on demand: finds what each depends on, and solves callees first.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use highwater_presburger::{Budget, Conjunct, Linear, Set};
use highwater_program::{MethodId, Pc, Program};
use highwater_recurrence::cost::{Cost, CostRelation, Equation};
use highwater_recurrence::{
    Alternative, Amount, Call, Clause, Function, Guarded, Relation, Settings, Then, Unknown, Why,
    components,
};

use crate::costs::{Costs, Purpose, Total};
use crate::facts::Facts;
use crate::found::Found;
use crate::group::{Answer, Definition, Group, Site, SiteKind};
use crate::head::Head;
use crate::measures::without_fuel;
use crate::models::Model;
use crate::proof::Proof;
use crate::question::{Goal, Outputs, Question};
use crate::slice::Slice;
use crate::states::{self, Loss, State, Task};

/// The work that following a method's paths may take, and more for each of its instructions.
const EFFORT: u64 = 2_000_000;
const EFFORT_PER_INSTRUCTION: u64 = 1_000;

pub(crate) struct Goals<'p> {
    pub(crate) facts: Facts<'p>,
    pub(crate) settings: Settings,
    /// The method whose states and fixpoints are recorded.
    pub(crate) recording: Option<MethodId>,
    /// The methods that are not to be looked into.
    pub(crate) abandoned: BTreeSet<MethodId>,
    pub(crate) found: Found,
    /// The method of each goal that had to be solved.
    pub(crate) analysed: Vec<MethodId>,
    /// What the `site` of each alternative refers to.
    pub(crate) sites: Vec<Site>,
}

/// How a group of goals was solved.
#[derive(Clone, Debug)]
pub(crate) struct Solved {
    /// Those of loops that stand alone, inner ones first. The last is the group's own system.
    pub(crate) proofs: Vec<Proof>,
    /// For the recorded method, its body and its loops. One that ran out of budget is `None`.
    pub(crate) regions: Vec<Option<Head>>,
    pub(crate) states: Vec<State>,
    /// For the recorded method and for a loop's iterations, the cost relations and their solution.
    pub(crate) costs: Costs,
}

impl<'p> Goals<'p> {
    pub(crate) fn new(
        program: &'p Program,
        settings: Settings,
        recording: Option<MethodId>,
    ) -> Self {
        Self::on(Facts::new(program), settings, recording)
    }

    pub(crate) fn on(facts: Facts<'p>, settings: Settings, recording: Option<MethodId>) -> Self {
        let (abandoned, found, analysed, sites) = Default::default();
        Self { facts, settings, recording, abandoned, found, analysed, sites }
    }

    pub(crate) fn post(&mut self, method: MethodId, outputs: Outputs) -> (Set, Option<Loss>) {
        match self.answer((method, Question::Post(outputs))) {
            Answer::Post(set, loss) => (set, loss),
            _ => unreachable!("a postcondition is a set"),
        }
    }

    pub(crate) fn guarded(&mut self, goal: Goal) -> Rc<Guarded> {
        match self.answer(goal) {
            Answer::Bound(bound) => bound,
            _ => unreachable!("a level or a hazard is a guarded expression"),
        }
    }

    pub(crate) fn total(&mut self, goal: Goal) -> Total {
        match self.answer(goal) {
            Answer::Total(total) => total,
            _ => unreachable!("a cost model has closed forms"),
        }
    }

    pub(crate) fn solved(&mut self, goal: Goal) -> Rc<Solved> {
        self.answer(goal);
        if !self.found.solved.contains_key(&goal) {
            let members = self.groups(goal, &|_| true).pop().expect("the root is in the last");
            // What has used the old answers refers to their sites, so those answers stay.
            let mut old = self.found.take(&|other| members.contains(other));
            self.slice_from(goal);
            self.solve_from(goal, true);
            old.solved.clear();
            self.found.include(old);
        }
        Rc::clone(&self.found.solved[&goal])
    }

    /// Takes out the goals that recording has a bearing on.
    pub(crate) fn take_recorded_group(&mut self) -> Found {
        let Some(method) = self.recording else { return Found::default() };
        self.found.take(&|goal| self.facts.calls.are_grouped(goal.0, method))
    }

    /// The groups that a goal's answer rests on, each after those that it uses.
    pub(crate) fn support(&mut self, goal: Goal) -> Vec<Rc<Solved>> {
        self.answer(goal);
        self.groups(goal, &|_| true).iter().map(|group| self.solved(group[0])).collect()
    }

    /// The instructions whose results a goal's answer rests on, in whatever method.
    pub(crate) fn followed(&mut self, goal: Goal) -> Vec<(MethodId, Pc)> {
        self.answer(goal);
        let goals = self.groups(goal, &|_| true).into_iter().flatten();
        let needed =
            |goal: Goal| self.found.slices[&goal].needed.ones().map(move |pc| (goal.0, pc));
        goals.flat_map(needed).collect()
    }

    fn answer(&mut self, goal: Goal) -> Answer {
        if !self.found.answers.contains_key(&goal) {
            self.slice_from(goal);
            // Proofs would be most of a library's memory.
            self.solve_from(goal, self.facts.thrift == 1 || goal.1.minds_returning());
        }
        self.found.answers[&goal].clone()
    }

    fn solve_from(&mut self, root: Goal, keeps_proofs: bool) {
        for members in self.groups(root, &|other| !self.found.answers.contains_key(other)) {
            let solved = Rc::new(self.solve(&members));
            if keeps_proofs || self.recording.is_some() {
                self.found.solved.extend(members.iter().map(|&goal| (goal, Rc::clone(&solved))));
            }
        }
    }

    /// Slices a goal and all that it uses. When more of a callee's parameters turn out to matter,
    /// its callers are sliced again.
    fn slice_from(&mut self, root: Goal) {
        let mut users: BTreeMap<Goal, BTreeSet<Goal>> = BTreeMap::new();
        let (mut stack, mut waiting) = (vec![root], BTreeSet::from([root]));
        while let Some(goal) = stack.pop() {
            waiting.remove(&goal);
            let entry = |goal: Goal| self.found.slices.get(&goal).map(|slice| &slice.live[0]);
            let mut slice = Slice::new(&self.facts, goal, &entry);
            let has_grown = entry(goal).is_none_or(|old| !slice.live[0].is_subset(old));
            entry(goal).into_iter().for_each(|old| slice.live[0].union_with(old));
            slice.uses.iter().for_each(|used| _ = users.entry(*used).or_default().insert(goal));
            let again = users.get(&goal).into_iter().flatten().filter(|_| has_grown);
            let new = slice.uses.iter().filter(|used| !self.found.slices.contains_key(used));
            stack.extend(again.chain(new).filter(|next| waiting.insert(**next)));
            self.found.slices.insert(goal, slice);
        }
    }

    /// The strongly connected groups among the goals that the root leads to, callees first.
    fn groups(&self, root: Goal, is_open: &dyn Fn(&Goal) -> bool) -> Vec<Vec<Goal>> {
        let (mut goals, mut places, mut edges) =
            (vec![root], BTreeMap::from([(root, 0)]), Vec::new());
        let mut next = 0;
        while let Some(goal) = goals.get(next).copied() {
            for used in self.found.slices[&goal].uses.iter().filter(|used| is_open(used)) {
                let place = *places.entry(*used).or_insert_with(|| {
                    goals.push(*used);
                    goals.len() - 1
                });
                edges.push((next, place));
            }
            next += 1;
        }
        let sorted =
            |group: Vec<usize>| BTreeSet::from_iter(group.iter().map(|&place| goals[place]));
        components(goals.len(), edges).into_iter().map(sorted).map(Vec::from_iter).collect()
    }

    fn solve(&mut self, members: &[Goal]) -> Solved {
        self.analysed.extend(members.iter().map(|goal| goal.0));
        let sites = std::mem::take(&mut self.sites);
        let mut group =
            Group::new(members.to_vec(), self.settings, self.facts.thrift, sites, self.recording);
        let mut definitions: Vec<_> =
            members.iter().map(|&goal| self.define(goal, &mut group)).collect();
        definitions.append(&mut group.pending);
        let answers = group.solve_costs().unwrap_or_else(|| group.solve(definitions));
        for (&goal, answer) in members.iter().zip(answers) {
            self.found.answers.insert(goal, without_fuel(&self.facts, goal.0, answer, &mut group));
        }
        let Group { proofs, regions, states, sites, costs, .. } = group;
        let is_recorded = members.iter().any(|goal| Some(goal.0) == self.recording);
        let is_about_loop =
            |goal: &Goal| matches!(goal.1.model(), Some(Model::Iterations(id, _)) if id == goal.0);
        let costs =
            if is_recorded || members.iter().any(is_about_loop) { costs } else { Costs::default() };
        self.sites = sites;
        // A caller needs only the start of a slice, and the rest is most of a jar's memory.
        for goal in members {
            if let Some(slice) = self.found.slices.get_mut(goal) {
                slice.live = vec![slice.live.swap_remove(0)];
                slice.posts.clear();
            }
        }
        Solved { proofs, regions, states, costs }
    }

    /// If the paths are too much work, tries again without following any value.
    fn define(&self, goal: Goal, group: &mut Group) -> (Head, Definition) {
        if self.abandoned.contains(&goal.0) {
            return self.give_up(goal, group);
        }
        let instructions = self.facts.program[goal.0].code.len() as u64;
        let mut attempt = |slice: &Slice| {
            let budget =
                &Budget::new(EFFORT / self.facts.thrift + EFFORT_PER_INSTRUCTION * instructions);
            let task =
                Task { facts: &self.facts, goal, slice, answers: &self.found.answers, budget };
            states::define(&task, group)
        };
        let slice = &self.found.slices[&goal];
        let defined = attempt(slice).or_else(|_| attempt(&slice.blind()));
        defined.unwrap_or_else(|_| self.give_up(goal, group))
    }

    /// The definition that says nothing.
    fn give_up(&self, goal: Goal, group: &mut Group) -> (Head, Definition) {
        let head = Head::of_goal(self.facts.program, &self.facts.cells, goal);
        let definition = if let Question::Post(_) = goal.1 {
            let clause = Clause { constraint: Conjunct::universe(), calls: Vec::new() };
            Definition::Relation(Relation { arity: head.dimensions.len(), clauses: vec![clause] })
        } else if let (Some(place), Some(_)) = (group.place(goal), goal.1.model()) {
            let site = group.site(Site::new(goal.0, None, SiteKind::Own));
            let call = Call { callee: group.costs.unknown(), arguments: Vec::new() };
            let only = Equation::new(Conjunct::universe(), Cost::default(), vec![call], site);
            group.costs.define(
                place,
                CostRelation::entry(head.inputs, vec![only]),
                Purpose::Whole(head.clone()),
            );
            Definition::Costs
        } else {
            let site = group.site(Site::new(goal.0, None, SiteKind::Own));
            let unknown = Guarded::everywhere(Amount::Unknown(Unknown { site, why: Why::Budget }));
            let then = Then::Solved(Rc::new(unknown), Vec::new());
            let only =
                Alternative { guard: Conjunct::universe(), amount: Linear::default(), then, site };
            Definition::Function(Function { arity: head.inputs, alternatives: vec![only] })
        };
        (head, definition)
    }
}
