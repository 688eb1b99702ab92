//! The cost relations of a group of goals, and their closed forms (Albert et al., §6 and §7).

use std::collections::BTreeMap;
use std::rc::Rc;

use highwater_presburger::{Budget, Conjunct, Constraint, Outcome};
use highwater_recurrence::cost::{
    Bounds, ClosedForm, Cost, CostRelation, CostSystem, Equation, Options, Solution, solve,
};
use highwater_recurrence::{Call, Unknown, Why};

use crate::group::Site;
use crate::head::Head;
use crate::question::Goal;
use crate::sizes::variables;

/// The work that the closed forms may take for each goal of a group, up to a few.
const EFFORT: u64 = 1_500_000;

/// A power times a polynomial takes a far larger linear program than either does.
const TREE_SHARES: u64 = 10;
const MOST_TREE_EQUATIONS: usize = 16;

/// A larger group that has run out of work would only do so again, on fewer inputs.
const MOST_RETRIED: usize = 16;

const FEW_CASES: usize = 3;

/// The answer to a question about a cost model.
#[derive(Clone, Debug)]
pub(crate) struct Total {
    pub(crate) bounds: Rc<Bounds>,
    /// Why some input has no upper bound.
    pub(crate) failure: Option<Unknown>,
}

/// What a cost relation stands for.
#[derive(Clone, Debug)]
pub(crate) enum Purpose {
    /// A method of the group, or a loop.
    Whole(Head),
    /// The peak of a loop.
    Peak(Head),
    /// All that the paths of a method or a loop have cost when they meet at this instruction.
    Prefix(Head, highwater_program::Pc),
    /// A goal that was solved earlier.
    Solved(Goal, Option<Unknown>),
    /// A product of lengths, or what has no bound, or a relation that was begun and given up.
    Other,
}

/// The goals of the group have the first relations.
#[derive(Clone, Debug, Default)]
pub(crate) struct Costs {
    pub(crate) system: CostSystem,
    /// The goals of the group.
    pub(crate) goals: Vec<Goal>,
    /// One for each relation.
    pub(crate) purposes: Vec<Purpose>,
    pub(crate) solution: Solution,
    /// The relations for solved goals, and for the same with no lower bound.
    solved: BTreeMap<(Goal, bool), usize>,
    /// Whether a caller goes on after a call within the group that may have paid only part of its
    /// cost: one that threw, or one of a padded model.
    pub(crate) resumes: bool,
    /// Where iterations are counted: each way into a loop, with what is known there.
    pub(crate) entries: Vec<(Conjunct, Call)>,
}

impl Costs {
    pub(crate) fn add(&mut self, relation: CostRelation, purpose: Purpose) -> usize {
        self.purposes.push(purpose);
        self.system.push(relation)
    }

    /// A place for a relation that is defined later.
    pub(crate) fn reserve(&mut self) -> usize {
        self.add(CostRelation::default(), Purpose::Other)
    }

    pub(crate) fn define(&mut self, index: usize, relation: CostRelation, purpose: Purpose) {
        (self.system.relations[index], self.purposes[index]) = (relation, purpose);
    }

    /// A relation without parameters that has no bound.
    pub(crate) fn unknown(&mut self) -> usize {
        self.add(CostRelation::solved(0, Rc::default()), Purpose::Other)
    }

    /// The relation for a solved goal. A call that `may_cost_less` has no lower bound.
    pub(crate) fn solved(
        &mut self,
        goal: Goal,
        total: &Total,
        arity: usize,
        may_cost_less: bool,
    ) -> usize {
        if let Some(&index) = self.solved.get(&(goal, may_cost_less)) {
            return index;
        }
        let mut bounds = Rc::clone(&total.bounds);
        if may_cost_less {
            Rc::make_mut(&mut bounds).lower = ClosedForm::everywhere(Cost::default());
        }
        let index =
            self.add(CostRelation::solved(arity, bounds), Purpose::Solved(goal, total.failure));
        self.solved.insert((goal, may_cost_less), index);
        index
    }

    /// Adds a relation that calls no goal of the group, as one that is solved and has few cases.
    pub(crate) fn solve_apart(&mut self, relation: CostRelation, lower: bool) -> usize {
        let (mut system, arity, budget) =
            (self.system.clone(), relation.arity, &Budget::new(EFFORT));
        system.relations.iter_mut().for_each(|other| other.entry = None);
        let index = system.push(relation);
        let mut bounds =
            solve(&system, Options { lower, heights: false }, budget).bounds.swap_remove(index);
        if bounds.upper.cases().count() > FEW_CASES {
            bounds.upper = bounds.upper.flattened(&Budget::new(EFFORT)).unwrap_or(bounds.upper);
        }
        bounds.upper = bounds.upper.without_floors();
        self.add(CostRelation::solved(arity, Rc::new(bounds)), Purpose::Other)
    }

    /// Gives an answer for each of the first relations.
    pub(crate) fn solve(
        &mut self,
        goals: usize,
        options: Options,
        sites: &[Site],
        thrift: u64,
    ) -> Vec<Total> {
        if self.resumes {
            self.let_all_finish();
        }
        let shares = if self.has_costly_nodes(goals) { TREE_SHARES } else { goals.min(4) as u64 };
        let budget = || Budget::new(EFFORT / thrift * shares);
        self.solution = solve(&self.system, options, &budget());
        let may_end = |failure: &Unknown| {
            let is_too_large = failure.why == Why::Budget && goals > MOST_RETRIED;
            failure.why != Why::Unlimited
                && !is_too_large
                && !sites[failure.site].has_lost_a_value()
        };
        if self.solution.failures.iter().flatten().any(may_end) {
            // What is left out then may well not end.
            _ = self.add_naturals(goals, options, &budget());
        }
        let inherited = self.purposes.iter().find_map(|purpose| match purpose {
            Purpose::Solved(_, failure) => *failure,
            _ => None,
        });
        let answers = self.solution.bounds.iter().zip(&self.solution.failures).take(goals);
        let totals = answers.map(|(bounds, failure)| Total {
            bounds: Rc::new(bounds.clone()),
            failure: failure
                .map(|own| inherited.filter(|_| own.why == Why::Unlimited).unwrap_or(own)),
        });
        totals.collect()
    }

    /// Whether it is a small recursion that branches, and calls what has no constant cost.
    fn has_costly_nodes(&self, goals: usize) -> bool {
        let relations = &self.system.relations;
        let equations = || relations.iter().flat_map(|relation| &relation.equations);
        let branches =
            |it: &Equation| it.calls.iter().filter(|call| call.callee < goals).count() > 1;
        let solved = relations.iter().filter_map(|relation| relation.solved.as_ref());
        equations().count() <= MOST_TREE_EQUATIONS
            && equations().any(branches)
            && solved.flat_map(|it| &it.upper.pieces).any(|it| it.cost.as_constant().is_none())
    }

    /// Tries again for the inputs that are not negative, which is all that much code is meant for.
    fn add_naturals(&mut self, goals: usize, options: Options, budget: &Budget) -> Outcome<()> {
        let mut system = self.system.clone();
        for relation in &mut system.relations[..goals] {
            let naturals =
                variables(0, relation.arity).into_iter().map(|input| Constraint::ge(input, 0));
            let is_tested = |natural: &Constraint| {
                let mut guards =
                    relation.equations.iter().flat_map(|equation| equation.guard.vars());
                guards.any(|variable| natural.linear().mentions(variable))
            };
            relation.entry = Some(naturals.filter(is_tested).collect());
        }
        let mut natural =
            budget.within(budget.remaining() / 8 * 7, |share| solve(&system, options, share));
        if natural.failures.iter().any(Option::is_some) {
            return Ok(());
        }
        for (new, old) in natural.bounds.iter_mut().zip(&self.solution.bounds) {
            for (new, old) in [(&mut new.upper, &old.upper), (&mut new.lower, &old.lower)] {
                new.pieces.extend(old.within(&new.domain().complement(budget)?, budget)?.pieces);
            }
        }
        self.solution =
            Solution { failures: std::mem::take(&mut self.solution.failures), ..natural };
        Ok(())
    }

    /// An exception can end any evaluation at any point, and its caller still goes on.
    fn let_all_finish(&mut self) {
        for relation in &mut self.system.relations {
            let Some(site) = relation.equations.first().map(|equation| equation.site) else {
                continue;
            };
            relation.equations.iter_mut().for_each(|equation| equation.finishes = true);
            relation.equations.push(Equation::new(
                Conjunct::universe(),
                Cost::default(),
                Vec::new(),
                site,
            ));
        }
    }
}
