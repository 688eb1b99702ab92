//! Cost equations in the workbench: reads a `.ces` file, bounds its entries, and shows the working.

mod guesses;
pub(crate) mod notation;
pub(crate) mod read;
mod scene;
mod steps;
mod terms;
#[cfg(test)]
mod tests;
mod tree;
mod whole;

use highwater_grammar::Diagnostic;
use highwater_presburger::{Budget, Conjunct, Linear, Set, Var};
use highwater_recurrence::cost::{self, Options, Solution};
use highwater_recurrence::{Unknown, Why};
use serde::Serialize;

pub use guesses::ChainGuess;
use notation::{cases, one_line, quoted};
pub(crate) use read::Head;
pub use read::{CostFile, read};
pub use scene::{CostCase, CostNode, CostPart, CostRow, CostScene, CostStep, CostTree};
pub(crate) use steps::present;

use super::Solved;
use crate::report::Span;

/// The work allowed for solving a file.
pub const EFFORT: u64 = 30_000_000;
/// The work allowed for describing the answers, and again for the steps.
const DESCRIBING: u64 = 5_000_000;

/// The bounds of one entry.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CostAnswer {
    /// The clause that makes it an entry.
    pub span: Span,
    /// The relation with its parameters, as `f(N, M)`.
    pub head: String,
    /// What is assumed of the parameters, if anything.
    pub precondition: Option<String>,
    /// The upper bound, by cases that cover the precondition.
    pub cases: Vec<CostCase>,
    /// The same on one line.
    pub text: String,
    /// Its growth, unless some input has no bound.
    pub growth: Option<String>,
    /// The lower bound on one line, if there is one for every input.
    pub lower: Option<String>,
    /// Why some input has no bound.
    pub reason: Option<String>,
    /// What was assumed in reading the file.
    pub assumptions: Vec<String>,
}

pub(super) fn answer(text: &str) -> Result<Solved, Vec<Diagnostic>> {
    let file = read(text)?;
    let solution =
        cost::solve(&file.system, Options { lower: true, heights: true }, &Budget::new(EFFORT));
    let mut solved = Solved { bounds: describe(&file, &solution, text), ..Solved::default() };
    solved.trace.cost = solved.trace.add(present(&file, &solution, &Budget::new(DESCRIBING)));
    let (guesses, steps) = guesses::guesses(&file, &solution);
    (solved.guesses, solved.trace.guess) = (guesses, solved.trace.add(steps));
    Ok(solved)
}

/// The answer for each entry of the file that was read from the text.
pub fn describe(file: &CostFile, solution: &Solution, text: &str) -> Vec<CostAnswer> {
    let budget = &Budget::new(DESCRIBING);
    let line = |span: highwater_grammar::Span| text[..span.start].matches('\n').count() + 1;
    let mut assumptions = assumptions(file, &line);
    assumptions.extend(whole::notes(&file.conditions, text, &line, &Budget::new(DESCRIBING)));
    let answer = |&(index, span): &(usize, highwater_grammar::Span)| {
        let (head, bounds) = (&file.heads[index], &solution.bounds[index]);
        let names = |var: Var| head.parameters[var.0 as usize].clone();
        let precondition = file.system.relations[index].entry.clone().unwrap_or_default();
        let own = head.parameters.len() - file.constants.len();
        let sizes = bounds
            .upper
            .substitute(&|v| if (v.0 as usize) < own { v.into() } else { Linear::from(1) });
        let failure = solution.failures[index];
        let growth =
            failure.is_none().then(|| sizes.growth(&Budget::new(DESCRIBING)).ok()).flatten();
        let upper = cases(&bounds.upper, &precondition, &names, budget);
        let is_covered = Set::from(precondition.clone()).is_subset(&bounds.lower.domain(), budget);
        CostAnswer {
            span: span.into(),
            head: notation::applied(&head.name, &head.parameters[..own]),
            precondition: (precondition != Conjunct::universe()).then(|| precondition.show(&names)),
            text: one_line(&upper),
            cases: upper,
            growth: growth.map(|growth| growth.to_string()),
            lower: (is_covered == Ok(true))
                .then(|| one_line(&cases(&bounds.lower, &precondition, &names, budget))),
            reason: failure.map(|Unknown { site, why }| reason(why, line(file.clauses[site]))),
            assumptions: assumptions.clone(),
        }
    };
    file.entries.iter().map(answer).collect()
}

fn reason(why: Why, line: usize) -> String {
    match why {
        Why::Recursion => {
            format!("Nothing was found that limits the cost of the recursion on line {line}.")
        }
        Why::Unlimited => format!("The inputs put no limit on what line {line} costs."),
        Why::Budget => format!("The solver used up its budget on the relation of line {line}."),
    }
}

fn assumptions(file: &CostFile, line: &dyn Fn(highwater_grammar::Span) -> usize) -> Vec<String> {
    let name = |index: &usize| quoted(&file.heads[*index].name);
    let undefined = match &file.undefined[..] {
        [] => None,
        [only] => Some(format!("{} has no equation, and is taken to cost nothing.", name(only))),
        [first, rest @ ..] => Some(format!(
            "{} and {} more have no equation, and are taken to cost nothing.",
            name(first),
            rest.len()
        )),
    };
    let unknown = file.unknowns.first().map(|span| {
        format!("A product of variables, as on line {}, is taken to have any value.", line(*span))
    });
    undefined.into_iter().chain(unknown).collect()
}
