//! How often each loop goes round, and how deep each recursion goes (Kersten et al. §2 and §4).

use serde::Serialize;

use super::{BoundReport, ClaimReport, Span};

/// A method's loops and its recursion.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Repeats {
    /// In the order of the text.
    pub loops: Vec<LoopReport>,
    /// Unless the method is not recursive.
    pub recursion: Option<RecursionReport>,
}

/// A bound on a count.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Count {
    /// On one line and without the cases that are 0. A term alone also stands for 0 where it
    /// is negative or has no value.
    pub brief: String,
    /// In full.
    pub bound: BoundReport,
}

/// One loop.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct LoopReport {
    /// Its first instruction.
    pub span: Span,
    /// Its line of Java, as in `Sort.java:12`, if the listing says.
    pub source: Option<String>,
    /// Its iterations in one call of the method, those of recursive calls included.
    pub total: Count,
    /// Its iterations each time that it is entered, in the variables as they are then. It is left
    /// out where the loop is entered only once and the total has a number.
    pub each: Option<String>,
    /// A proved ranking function, as JML's `decreases …;`.
    pub jml: Option<String>,
}

/// The recursion of one method.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct RecursionReport {
    /// The method's name.
    pub span: Span,
    /// Its first line of Java, if the listing says.
    pub source: Option<String>,
    /// The recursive calls that are nested at once.
    pub depth: Count,
    /// The calls of the method that one call of it leads to.
    pub calls: Count,
    /// The depth as JML's `measured_by …;`.
    pub jml: Option<String>,
    /// The answer to the method's own `measured_by`, if it has one.
    pub measured_by: Option<ClaimReport>,
}

/// A method's loops and its recursion, with what to say first of each count.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Marked {
    /// The method's name.
    pub name: String,
    /// Its loops and its recursion.
    pub repeats: Repeats,
    /// One for each [`Count`] in them, and for each [`LoopReport::each`].
    pub main_cases: Vec<MainCase>,
}

/// The case of a count that large inputs fall into. It is true as it stands.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct MainCase {
    /// The resource that is counted.
    pub resource: String,
    /// Whether it is about one entry of a loop, and not about the whole call.
    pub is_each_time: bool,
    /// The bound, if one was found.
    pub term: Option<String>,
    /// Its inputs. It is empty if the term holds for all.
    pub guard: String,
    /// How fast the term grows.
    pub growth: Option<String>,
    /// Whether there are other cases, apart from those that are 0.
    pub has_others: bool,
}

/// As [`Repeated`](crate::Repeated), with the main case of each count.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Marks {
    /// Only the methods that have a loop or a recursion.
    pub methods: Vec<Marked>,
    /// Where to go on, unless these were the last.
    pub next: Option<usize>,
}
