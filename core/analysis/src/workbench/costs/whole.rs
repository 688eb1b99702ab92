//! Notes on clauses that apply less often than they seem to, as variables are whole numbers.
//!
//! `eq(f(N), 1, [f(N - 1/2)], [N >= 1])` never applies, so it adds nothing to a bound. That bound
//! is right, and would mislead without a note.

use highwater_grammar::Span;
use highwater_presburger::{Budget, Conjunct, Constraint, Int, Linear, Outcome, Set};

/// Notes beyond these many are only counted.
const MOST_NOTES: usize = 4;
/// The work allowed for one clause.
const EFFORT: u64 = 100_000;

/// Where a clause applies.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub(super) clause: Span,
    pub(super) is_entry: bool,
    pub(super) guard: Conjunct,
    /// The guard, but for what its fractions ask.
    pub(super) stated: Conjunct,
    pub(super) fractions: Vec<Fraction>,
}

/// An argument such as `N / 2`, or a constraint such as `M = N / 2`.
#[derive(Clone, Debug)]
pub(super) struct Fraction {
    pub(super) span: Span,
    pub(super) numerator: Linear,
    pub(super) denominator: Int,
}

enum Gap {
    /// No whole numbers meet the guard. The span is a fraction that is to blame.
    Never(Option<Span>),
    /// The guard also asks, without saying so, that this fraction be whole.
    OnlyIfWhole(Span),
}

pub(super) fn notes(
    conditions: &[Condition],
    text: &str,
    line: &dyn Fn(Span) -> usize,
    budget: &Budget,
) -> Vec<String> {
    let gap = |it: &Condition| budget.within(EFFORT, |budget| it.gap(budget)).ok().flatten();
    let mut gaps = Vec::from_iter(conditions.iter().filter_map(|it| Some((it, gap(it)?))));
    // Translators write many equations whose conditions conflict. Those are the least surprising.
    gaps.sort_by_key(|(_, gap)| matches!(gap, Gap::Never(None)));
    let quoted =
        |span: &Span| Vec::from_iter(text[span.start..span.end].split_whitespace()).join(" ");
    let note = |(condition, gap): &(&Condition, Gap)| {
        let kind = if condition.is_entry { "entry" } else { "equation" };
        let clause = format!("the {kind} on line {}", line(condition.clause));
        let whole = "Arguments and variables are whole numbers";
        match gap {
            Gap::Never(None) => {
                format!("{whole}, and none meet the conditions of {clause}, so it never applies.")
            }
            Gap::Never(Some(fraction)) => format!(
                "{whole}, so {clause} never applies: `{}` needs a fraction. Count in a smaller unit.",
                quoted(fraction)
            ),
            Gap::OnlyIfWhole(fraction) => format!(
                "{whole}, so {clause} applies only where `{}` needs no rounding. To round N/2 \
                 down, use a variable H with `2*H =< N, N < 2*H + 2`.",
                quoted(fraction)
            ),
        }
    };
    let more = match gaps.len().saturating_sub(MOST_NOTES) {
        0 => None,
        1 => Some("The like is true of 1 more clause.".to_owned()),
        more => Some(format!("The like is true of {more} more clauses.")),
    };
    gaps.iter().take(MOST_NOTES).map(note).chain(more).collect()
}

impl Condition {
    fn gap(&self, budget: &Budget) -> Outcome<Option<Gap>> {
        if self.stated.is_empty(budget)? {
            return Ok(Some(Gap::Never(None)));
        }
        let (stated, mut unstated) = (Set::from(self.stated.clone()), None);
        for Fraction { span, numerator, denominator } in &self.fractions {
            let is_whole = Constraint::Divides(denominator.clone(), numerator.clone()).into();
            if stated.intersect(&is_whole, budget)?.is_empty(budget)? {
                return Ok(Some(Gap::Never(Some(*span))));
            }
            if unstated.is_none() && !stated.is_subset(&is_whole, budget)? {
                unstated = Some(*span);
            }
        }
        Ok(match self.guard.is_empty(budget)? {
            true => Some(Gap::Never(None)),
            false => unstated.map(Gap::OnlyIfWhole),
        })
    }
}
