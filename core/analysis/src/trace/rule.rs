//! An inference rule, with the values that it has at one step.

use serde::Serialize;

/// A rule as a paper prints it. Its lines are formulae in which `‹…›` marks a symbol that can be
/// filled in. A symbol or a value that is in backticks is code.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Rule {
    /// The papers' name for it. Empty if they have no such rule.
    pub name: &'static str,
    /// What stands above the line.
    pub premises: Vec<&'static str>,
    /// What stands below it.
    pub conclusion: &'static str,
    /// Symbols with their values. One that is missing has no value yet.
    pub values: Vec<(&'static str, String)>,
}

impl Rule {
    pub(super) fn new(
        name: &'static str,
        premises: &[&'static str],
        conclusion: &'static str,
    ) -> Self {
        Self { name, premises: premises.to_vec(), conclusion, values: Vec::new() }
    }

    /// Gives a symbol its value, if the rule has that symbol.
    pub(super) fn with(mut self, symbol: &'static str, value: impl ToString) -> Self {
        let hole = format!("‹{symbol}›");
        if self.premises.iter().chain([&self.conclusion]).any(|line| line.contains(&hole)) {
            self.values.retain(|(known, _)| *known != symbol);
            self.values.push((symbol, value.to_string()));
        }
        self
    }
}
