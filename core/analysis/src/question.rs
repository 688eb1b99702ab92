//! What can be asked about a method. Each question looks at only as much of it as it needs.

use highwater_program::{MethodId, ObjectId, Pc};

use crate::meter::{Counter, Meter};
use crate::models::Model;

/// A question about one method: the unit that is solved, and remembered.
pub(crate) type Goal = (MethodId, Question);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Question {
    /// The postcondition φpo. Its answer is a set.
    Post(Outputs),
    /// The highest level reached. Its answer is a guarded expression.
    Cost(Meter, Faults),
    /// What a cost model adds up to. Its answer is a closed form.
    Total(Model, Care),
    /// Can this happen? Its answer is a guarded expression that is unknown wherever it can.
    Hazard(Hazard),
}

/// Whether to use that a run ends at a bad index or at null. A search that has no other end needs
/// that, but it would clutter most bounds with the lengths of arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Faults {
    Ignored,
    Followed,
}

/// How much cost equations follow. More can be more exact, or too much for the solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Care {
    EveryBranch,
    /// Only the branches that decide about loops, calls and allocations.
    LoopsAndCalls,
    /// Those, and [`Faults::Followed`].
    Faults,
    /// Those, but no cell. A loop with two limits may get a bound in the one that is not known.
    NoCells,
}

/// What a postcondition speaks of, besides the parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Outputs {
    pub(crate) result: bool,
    /// The net change of this counter.
    pub(crate) counter: Option<Counter>,
    /// Whether to follow every call and loop, so as to leave out inputs that never return.
    pub(crate) returns: bool,
    /// Whether to follow every value, for a reader.
    pub(crate) shown: bool,
    /// If it is not about returning but about throwing: a class that the exception may have.
    pub(crate) throws: Option<ObjectId>,
    /// The cells among its inputs whose last values it has too, a bit for each.
    pub(crate) cells: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hazard {
    /// The call at this place, or any of the method's own, breaks its callee's `requires`.
    Breach(Option<Pc>),
    /// A division by zero or a breach, at any depth: the opposite of the precondition φpr.
    Fault,
    /// Any fault, or going on for ever while this level stops rising.
    Stall(Meter),
    /// Missing code whose use of this no contract limits.
    Missing(Meter),
    /// An `int` or a `long` overflows, at any depth.
    Wrap,
}

impl Question {
    /// The level whose rise at each call matters.
    pub(crate) fn meter(self) -> Option<Meter> {
        match self {
            Self::Cost(meter, _) | Self::Hazard(Hazard::Stall(meter)) => Some(meter),
            Self::Post(_) | Self::Total(..) | Self::Hazard(_) => None,
        }
    }

    pub(crate) fn model(self) -> Option<Model> {
        if let Self::Total(model, _) = self { Some(model) } else { None }
    }

    pub(crate) fn counter(self) -> Option<Counter> {
        match self {
            Self::Post(outputs) => outputs.counter,
            _ => self.meter()?.counter(),
        }
    }

    /// Whether it matters that a call or a loop may never end.
    pub(crate) fn minds_returning(self) -> bool {
        matches!(self, Self::Post(Outputs { returns: true, .. }) | Self::Hazard(Hazard::Stall(_)))
    }

    pub(crate) fn thrown(self) -> Option<ObjectId> {
        if let Self::Post(outputs) = self { outputs.throws } else { None }
    }

    pub(crate) fn follows_faults(self) -> bool {
        matches!(self, Self::Cost(_, Faults::Followed) | Self::Total(_, Care::Faults))
    }

    pub(crate) fn is_shown(self) -> bool {
        matches!(self, Self::Post(Outputs { shown: true, .. }))
    }
}
