//! Goals that depend on one another, and their loops, defined and solved as one system.

use std::rc::Rc;

use highwater_presburger::{Linear, Set};
use highwater_program::{MethodId, Pc};
use highwater_recurrence::cost::Options;
use highwater_recurrence::{
    Amount, Call, Function, Guarded, Relation, Settings, Then, Unknown, Why,
};

use crate::costs::{Costs, Total};
use crate::head::Head;
use crate::proof::Proof;
use crate::question::Goal;
use crate::states::{Loss, Origin, State};

/// Stands in a loop's definition for its own place, which is not known yet.
pub(crate) const ITSELF: usize = usize::MAX;

/// The most steps of state inference that are recorded.
const MOST_STATES: usize = 20_000;

#[derive(Clone, Debug)]
pub(crate) enum Answer {
    /// With what may have made it imprecise.
    Post(Set, Option<Loss>),
    Bound(Rc<Guarded>),
    Total(Total),
}

pub(crate) enum Definition {
    Relation(Relation),
    Function(Function),
    /// It is in [`Group::costs`].
    Costs,
}

impl Definition {
    fn calls(&mut self) -> Vec<&mut Call> {
        match self {
            Self::Relation(relation) => {
                relation.clauses.iter_mut().flat_map(|clause| &mut clause.calls).collect()
            }
            Self::Costs => Vec::new(),
            Self::Function(function) => {
                let thens =
                    function.alternatives.iter_mut().map(|alternative| &mut alternative.then);
                thens
                    .filter_map(|then| if let Then::Call(call) = then { Some(call) } else { None })
                    .collect()
            }
        }
    }
}

/// How far a loop has got.
pub(crate) enum Standing {
    Solved(Answer),
    /// It calls back into its group, and has this place in the group's system.
    Pending(usize),
}

impl Standing {
    /// A call of the loop's cost.
    pub(crate) fn called_with(&self, arguments: Vec<Linear>) -> Then {
        match self {
            Self::Solved(Answer::Bound(bound)) => Then::Solved(Rc::clone(bound), arguments),
            Self::Pending(callee) => Then::Call(Call { callee: *callee, arguments }),
            Self::Solved(_) => unreachable!("a cost is a guarded expression"),
        }
    }
}

/// The place in the program that an alternative comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub(crate) method: MethodId,
    /// `None` for the method as a whole.
    pub(crate) pc: Option<Pc>,
    pub(crate) kind: SiteKind,
    /// What is imprecise about the amount or the arguments.
    pub(crate) loss: Option<Loss>,
    /// What is imprecise about the tests that lead here.
    pub(crate) doubt: Option<Loss>,
}

impl Site {
    pub(crate) fn new(method: MethodId, pc: Option<Pc>, kind: SiteKind) -> Self {
        Self { method, pc, kind, loss: None, doubt: None }
    }

    /// Whether its amount or arguments come from a value of which nothing is known.
    pub(crate) fn has_lost_a_value(&self) -> bool {
        self.loss.is_some_and(|loss| (Origin::Reference..=Origin::Float).contains(&loss.origin))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SiteKind {
    /// What a method or a loop takes just by running.
    Own,
    Call,
    /// The way into a loop.
    Loop,
    /// A loop's next iteration.
    Again,
    Allocation,
    /// A call on inputs that break the callee's `requires`.
    Breach,
    /// Something that ends the run, or might keep it from growing.
    Fault,
    /// Missing code: what its contract allows, or that nothing is known of it.
    Missing,
    /// The heap that a method keeps on return.
    Return,
    /// Inputs on which a method does not return.
    NoReturn,
}

/// What follows an alternative that has no bound.
pub(crate) fn lost(site: usize) -> Then {
    let unknown = Amount::Unknown(Unknown { site, why: Why::Unlimited });
    Then::Solved(Rc::new(Guarded::everywhere(unknown)), Vec::new())
}

pub(crate) struct Group {
    /// They have the first places in the system.
    members: Vec<Goal>,
    settings: Settings,
    thrift: u64,
    /// The loops that have the later places.
    pub(crate) pending: Vec<(Head, Definition)>,
    /// Those of the loops that could be solved by themselves, inner loops first.
    pub(crate) proofs: Vec<Proof>,
    /// For questions about a cost model, the relations of the members and of all their loops.
    pub(crate) costs: Costs,
    /// Those of the whole analysis, on loan.
    pub(crate) sites: Vec<Site>,
    /// The method whose states are recorded.
    recording: Option<MethodId>,
    pub(crate) regions: Vec<Option<Head>>,
    pub(crate) states: Vec<State>,
}

impl Group {
    pub(crate) fn new(
        members: Vec<Goal>,
        settings: Settings,
        thrift: u64,
        sites: Vec<Site>,
        recording: Option<MethodId>,
    ) -> Self {
        let record = members.iter().any(|goal| Some(goal.0) == recording);
        let settings = Settings { record, ..settings };
        let (pending, proofs, regions, states) = Default::default();
        let mut costs = Costs::default();
        members.iter().filter_map(|goal| goal.1.model()).for_each(|_| _ = costs.reserve());
        Self {
            members,
            settings,
            thrift,
            pending,
            proofs,
            costs,
            sites,
            recording,
            regions,
            states,
        }
    }

    pub(crate) fn place(&self, goal: Goal) -> Option<usize> {
        self.members.binary_search(&goal).ok()
    }

    /// Whether a place in the system is that of a goal, and not of a loop.
    pub(crate) fn is_member(&self, place: usize) -> bool {
        place < self.members.len()
    }

    pub(crate) fn site(&mut self, site: Site) -> usize {
        self.sites.push(site);
        self.sites.len() - 1
    }

    /// Solves a loop at once if it calls only itself. Otherwise it joins the group's system.
    pub(crate) fn add_loop(&mut self, head: Head, mut definition: Definition) -> Standing {
        let is_alone = definition.calls().iter().all(|call| call.callee == ITSELF);
        let place = if is_alone { 0 } else { self.members.len() + self.pending.len() };
        for call in definition.calls().into_iter().filter(|call| call.callee == ITSELF) {
            call.callee = place;
        }
        if is_alone {
            return Standing::Solved(self.solve(vec![(head, definition)]).swap_remove(0));
        }
        self.pending.push((head, definition));
        Standing::Pending(place)
    }

    /// Solves definitions that call one another, and keeps the proof.
    pub(crate) fn solve(&mut self, definitions: Vec<(Head, Definition)>) -> Vec<Answer> {
        let (proof, answers) =
            Proof::find(definitions, self.members[0].1, self.settings, self.thrift);
        self.proofs.push(proof);
        answers
    }

    /// Finds the closed forms, if the members are about a cost model.
    pub(crate) fn solve_costs(&mut self) -> Option<Vec<Answer>> {
        let options = Options {
            lower: self.members[0].1.model()?.has_lower_bound(),
            heights: self.settings.record,
        };
        self.costs.goals.clone_from(&self.members);
        Some(
            self.costs
                .solve(self.members.len(), options, &self.sites, self.thrift)
                .into_iter()
                .map(Answer::Total)
                .collect(),
        )
    }

    /// Makes room for a region's head, if its states are to be recorded.
    pub(crate) fn open_region(&mut self, (method, question): Goal) -> Option<usize> {
        (Some(method) == self.recording && question.is_shown()).then(|| {
            self.regions.push(None);
            self.regions.len() - 1
        })
    }

    pub(crate) fn record(&mut self, state: State) {
        if self.states.len() < MOST_STATES {
            self.states.push(state);
        }
    }
}
