//! What a task asks for, and what can be wrong with an answer. Both are data, with no sentence.

use serde::{Deserialize, Serialize};

use crate::Request;
use crate::report::ClaimReport;

/// A program to change, and what must then be true of it.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Task {
    /// What the student is given. An answer is judged on this method and this resource, whichever
    /// it has on show.
    pub start: Request,
    /// What the task is about.
    pub goal: TaskGoal,
    /// What an answer must compute.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub computes: Computes,
    /// What of a run is compared, besides its result.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub observed: Vec<Observed>,
    /// A formula for those inputs of the starting program that an answer's `requires` must still
    /// admit. Without one, it must admit them all.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub inputs: Option<String>,
    /// How little may change, if that is limited.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub edits: Option<Edits>,
}

impl Task {
    /// Any change that reaches the goal, and keeps the method's results and its inputs.
    pub fn new(start: Request, goal: TaskGoal) -> Self {
        let computes = Computes::default();
        Self { start, goal, computes, observed: Vec::new(), inputs: None, edits: None }
    }
}

/// What a task is about.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "camelCase")]
#[non_exhaustive]
pub enum TaskGoal {
    /// The frame bound F is just this.
    Frame {
        /// F.
        words: usize,
    },
    /// Every admitted input has a bound.
    Bounded,
    /// The bound's growth lies between two orders.
    Growth {
        /// The slowest allowed.
        least: Order,
        /// The fastest allowed.
        most: Order,
    },
    /// The bound is linear, and for large arguments rises by just this when each rises by 1.
    Slope {
        /// The rise.
        slope: u32,
    },
    /// The answer's claim is proved.
    Claim,
    /// The answer's stack size is the least that a run on the starting arguments fits in.
    LeastStack,
    /// Widening is switched off.
    NoWidening,
}

/// An order of growth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Order {
    /// O(1)
    Constant,
    /// O(log n)
    Logarithmic,
    /// O(n)
    Linear,
    /// O(n log n)
    Linearithmic,
    /// O(n²)
    Quadratic,
}

/// What an answer's runs are held against. In every case they must end, and without a fault.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Computes {
    /// The starting program's runs, where those return.
    #[default]
    AsBefore,
    /// A solution's runs, where those return.
    AsSolution {
        /// The solution.
        text: String,
    },
    /// Nothing, as right answers differ. The task's [`Edits`] then say what an answer is.
    Anything,
}

/// Something that a run does, for a method whose result does not show it.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Observed {
    /// The calls of a method, in order, with their arguments.
    Calls {
        /// The method.
        method: String,
    },
    /// How many objects of each type are made.
    Allocations,
}

/// How a program's instructions may differ from the start's. Their order is free, and
/// `invokeTail` counts as `invoke`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Edits {
    /// The most that may be added.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub added: Option<usize>,
    /// The most that may be removed.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub removed: Option<usize>,
    /// The only kind that may be removed, and the only kind that may be added: `load` and `const`.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub replacing: Option<(String, String)>,
    /// Whether a method's number of slots may change.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub slots: bool,
}

/// The verdict on an answer: that it is right, or the first thing that is wrong with it. Inputs and
/// other integers that may be large are decimal strings.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Judgement {
    /// It does the task.
    Done,
    /// The task itself cannot be judged.
    BadTask {
        /// The part of it that is at fault.
        part: TaskPart,
    },
    /// The answer has errors.
    Errors,
    /// The method is gone, or has other types.
    Signature {
        /// The method's head in the starting program.
        wanted: String,
    },
    /// A setting has been changed that the task needs as it was.
    Setting {
        /// Which.
        setting: Setting,
    },
    /// A method has another number of slots.
    Slots {
        /// The method.
        method: String,
        /// The number that it started with.
        wanted: usize,
    },
    /// Other instructions were changed than the task allows, or more.
    Edited {
        /// Those that are new.
        added: Vec<String>,
        /// Those that are gone.
        removed: Vec<String>,
    },
    /// Its `requires` leaves out an input that the task needs.
    Narrowed {
        /// One such input.
        input: Vec<String>,
    },
    /// It lacks the type or the method that the task's resource counts.
    NoResource {
        /// That resource.
        resource: String,
    },
    /// Its bound rests on a clause that cannot be checked: a `measured_by` that is not proved, or a
    /// `requires` that is too intricate.
    Assumed,
    /// A run goes wrong.
    Differs {
        /// The smallest input that was found to show it.
        input: Vec<String>,
        /// What the run does.
        found: Behaviour,
        /// What it should do in place of that, if the task says.
        expected: Option<Box<Behaviour>>,
    },
    /// The frame bound is another.
    Frame {
        /// F.
        words: usize,
    },
    /// Some inputs have no bound.
    NoBound {
        /// Those of the first such case, as a formula. Empty if that is all inputs.
        guard: String,
        /// Whether they are proved to have none.
        unbounded: bool,
    },
    /// The bound grows faster than it may.
    TooFast {
        /// Its growth, such as `O(n)`.
        growth: String,
    },
    /// The bound grows more slowly than the task asks.
    TooSlow {
        /// Its growth.
        growth: String,
    },
    /// The bound has another slope.
    Slope {
        /// That slope.
        slope: String,
        /// Whether it is above the one asked for.
        above: bool,
    },
    /// The claim is not proved.
    Claim {
        /// Why not, unless no claim is made.
        report: Option<ClaimReport>,
    },
    /// The stack size is not the least that suffices.
    StackSize {
        /// Whether the run fits in it.
        fits: bool,
    },
    /// Widening is on.
    Widening,
}

/// A part of a [`Task`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum TaskPart {
    /// The starting program, its method, its resource or its arguments.
    Start,
    /// The solution that runs are held against.
    Solution,
    /// The formula for the inputs. It may also admit none that can be run.
    Inputs,
}

/// A setting that changes bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Setting {
    /// Every call in tail position counts as `invokeTail`.
    TailCalls,
    /// The VM profile.
    Vm,
    /// The instructions' weights.
    Weights,
    /// The hull or widening is off.
    Fixpoint,
}

/// One thing that a run does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Behaviour {
    /// It returns.
    Returns {
        /// The result, unless the method is `void`. An object is written with all that it reaches.
        value: Option<String>,
    },
    /// It faults, or throws.
    Faults {
        /// How, as in `disposed of null`.
        fault: String,
    },
    /// It was stopped, long after a right answer would have returned.
    RunsOn {
        /// The steps that it had taken.
        steps: u32,
    },
    /// It makes a call, or makes no more.
    Calls {
        /// The method that is observed.
        method: String,
        /// How many calls of it came before, which were right.
        before: usize,
        /// The arguments, unless there is no further call.
        arguments: Option<Vec<String>>,
    },
    /// It makes so many objects of a type.
    Allocates {
        /// The type.
        object: String,
        /// How many.
        count: u32,
    },
}
