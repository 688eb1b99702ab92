//! Hands definitions to the solvers, and keeps them with their checked solution.

use std::rc::Rc;

use highwater_presburger::{Budget, Conjunct, Outcome, Set, Var};
use highwater_program::Program;
use highwater_recurrence::{
    Equations, Fixpoint, Reach, Relation, Settings, Solution, Stop, System, fixpoint, smt, solve,
};

use crate::group::{Answer, Definition};
use crate::hazards;
use crate::head::Head;
use crate::question::Question;

/// The work that one fixpoint, or one solver's proposal, may take for each definition.
pub(crate) const EFFORT: u64 = 400_000;

/// A postcondition with more disjuncts than this would swamp its callers.
const MOST_DISJUNCTS: usize = 24;

/// Definitions and their solution. There is a head for each relation or function.
#[derive(Clone, Debug)]
pub(crate) enum Proof {
    /// Postconditions. Without recursion the fixpoint has no history.
    Relations { heads: Vec<Head>, system: System, fixpoint: Fixpoint },
    /// Bounds. Where they are about a precondition, `top_down` is its fixpoint for the first head.
    Functions {
        heads: Vec<Head>,
        equations: Equations,
        solution: Solution,
        top_down: Option<Reach>,
    },
}

/// More definitions get more work, up to a point.
fn effort(definitions: usize) -> u64 {
    EFFORT * definitions.clamp(1, 8) as u64
}

impl Proof {
    /// The definitions are all of one kind. Gives an answer for each.
    pub(crate) fn find(
        definitions: Vec<(Head, Definition)>,
        question: Question,
        settings: Settings,
        thrift: u64,
    ) -> (Self, Vec<Answer>) {
        let effort = effort(definitions.len()) / thrift;
        let (mut heads, mut relations, mut functions) = (Vec::new(), Vec::new(), Vec::new());
        for (head, definition) in definitions {
            heads.push(head);
            match definition {
                Definition::Relation(relation) => relations.push(relation),
                Definition::Function(function) => functions.push(function),
                Definition::Costs => unreachable!("cost relations have a solver of their own"),
            }
        }
        if functions.is_empty() {
            return Self::of_relations(heads, System { relations }, settings, effort);
        }
        let mut equations = Equations { functions };
        let (solution, bounds, top_down) = match question {
            Question::Hazard(hazard) => hazards::locate(&mut equations, hazard, settings, effort),
            _ => {
                let solution = solve(&equations, settings, effort);
                let bounds = solution.bounds.clone();
                (solution, bounds, None)
            }
        };
        let answers = bounds.into_iter().map(|bound| Answer::Bound(Rc::new(bound))).collect();
        (Self::Functions { heads, equations, solution, top_down }, answers)
    }

    fn of_relations(
        heads: Vec<Head>,
        system: System,
        settings: Settings,
        effort: u64,
    ) -> (Self, Vec<Answer>) {
        let mut clauses = system.relations.iter().flat_map(|relation| &relation.clauses);
        let fixpoint = if clauses.any(|clause| !clause.calls.is_empty()) {
            fixpoint(&system, settings, &Budget::new(effort))
        } else {
            let sets = system.relations.iter().map(without_locals).collect();
            Fixpoint { sets, stop: Stop::Converged, history: Vec::new() }
        };
        let loss = heads.iter().filter_map(|head| head.loss).max();
        let answer = |set: &Set| {
            Answer::Post(set.simplify(&Budget::new(EFFORT)).unwrap_or_else(|_| set.clone()), loss)
        };
        let answers = fixpoint.sets.iter().map(answer).collect();
        (Self::Relations { heads, system, fixpoint }, answers)
    }

    pub(crate) fn heads(&self) -> &[Head] {
        match self {
            Self::Relations { heads, .. } | Self::Functions { heads, .. } => heads,
        }
    }

    /// Its obligations in SMT-LIB.
    pub(crate) fn smt(&self, program: &Program) -> String {
        let titles = |what: &str| -> Vec<String> {
            let title = |head: &Head| {
                let inside = head.repeats.map(|_| format!(" in {}", program[head.method].name));
                let variables = head.names(program, false).own.join(", ");
                format!(
                    "{what} of {}({variables}){}",
                    head.title(program),
                    inside.unwrap_or_default()
                )
            };
            self.heads().iter().map(title).collect()
        };
        match self {
            Self::Relations { system, fixpoint, .. } => {
                smt::postconditions(system, &fixpoint.sets, &titles("postcondition"))
            }
            Self::Functions { equations, solution, .. } => {
                smt::bounds(equations, &solution.bounds, &titles("bound"))
            }
        }
    }
}

/// A relation that calls nothing: exactly if that is short, and otherwise its rational shadow.
fn without_locals(relation: &Relation) -> Set {
    let is_own = |variable: Var| (variable.0 as usize) < relation.arity;
    let all: Set = relation.clauses.iter().map(|clause| clause.constraint.clone()).collect();
    let exact = all.project(&is_own, &Budget::new(EFFORT)).ok();
    exact.filter(|set| set.conjuncts().len() <= MOST_DISJUNCTS).unwrap_or_else(|| {
        let budget = &Budget::new(EFFORT);
        let shadows = all.conjuncts().iter().map(|clause| clause.shadow(&is_own, budget));
        shadows.collect::<Outcome<_>>().unwrap_or_else(|_| Conjunct::universe().into())
    })
}
