//! The numbers for a whole program.

use serde::Serialize;

/// What to reserve for an entry method, on any arguments in some ranges.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Reservation {
    /// The inputs whose ranges matter or were given: `n`, `a.length`.
    pub inputs: Vec<String>,
    /// The bytes of stack.
    pub stack: Need,
    /// The bytes of heap at its peak. Nothing is collected but what the program disposes of.
    pub heap: Need,
    /// The most frames that are live at once, if that has a number.
    pub frames: Option<String>,
    /// The calls that take the most stack, unless the machine cannot be given such arguments.
    pub chain: Option<Chain>,
    /// What the numbers take for granted.
    pub assumptions: Vec<String>,
    /// Why a real JVM may need more.
    pub warnings: Vec<String>,
    /// For Java on HotSpot, the value of `-Xss` that leaves the program its stack, such as `256k`.
    pub xss: Option<String>,
    /// In the answer to a [`Request`](crate::Request), what is wrong with a range. There are no
    /// numbers then.
    pub refusal: Option<String>,
}

/// The greatest value of a bound in some ranges. It has just one of its two parts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Need {
    /// No run uses more.
    pub amount: Option<String>,
    /// Why there is no number.
    pub reason: Option<String>,
}

/// Calls that are live at once, the outermost first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Chain {
    /// On one line: `main → fib × 21`.
    pub text: String,
    /// The same in parts. Only the first 40 are listed.
    pub links: Vec<Link>,
    /// How it was found.
    pub kind: ChainKind,
    /// The stack that it takes.
    pub bytes: String,
    /// The arguments of the run that showed it.
    pub arguments: Vec<String>,
}

/// Some methods that call one another in turn.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Link {
    /// Their names.
    pub methods: Vec<String>,
    /// How many rounds they make.
    pub times: String,
}

/// How a [`Chain`] was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum ChainKind {
    /// A run has it, and takes all the stack that is reserved.
    Reached,
    /// The run was too long. Its recursion was continued, and met the bounds on stack and depth.
    Continued,
    /// It is the deepest of one run, which takes less than is reserved.
    Partial,
}

/// How a bound compares with a limit.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Fit {
    /// The resource's name.
    pub resource: String,
    /// What the limit and the need are counted in, in the singular.
    pub unit: &'static str,
    /// The limit.
    pub limit: String,
    /// The bound's greatest value in the ranges.
    pub need: Need,
    /// Whether that is a number, and no more than the limit.
    pub fits: bool,
    /// One for each input that the bound depends on, unless the bound does not hold of this VM.
    pub largest: Vec<Largest>,
    /// What the bound takes for granted.
    pub assumptions: Vec<String>,
    /// Why a real JVM may need more.
    pub warnings: Vec<String>,
    /// For a Java stack on HotSpot, the value of `-Xss` that leaves the program this limit, if any input fits.
    pub xss: Option<String>,
}

/// How far one input may go within a limit, while the others keep to their ranges.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Largest {
    /// Its name.
    pub input: String,
    /// Where the search began: the start of its range, or else 0.
    pub from: String,
    /// Every value fits from there up to this one.
    pub value: Option<String>,
    /// Whether they all fit. Without this or a value, not even the first is proved to.
    pub is_unlimited: bool,
}
