//! Missing code is a named unknown in a bound, never zero.
//!
//! The equations count it as 0. A run then uses at most their bound, plus the most stack that any
//! call of missing code takes, or plus all that such calls allocate.

use highwater_presburger::{Budget, Outcome, Set};
use highwater_program::MethodId;
use highwater_recurrence::{Amount, Guarded, Unknown, Why};

use super::Bound;
use crate::Analysis;
use crate::group::{Site, SiteKind};
use crate::proof::EFFORT;
use crate::question::{Hazard, Question};
use crate::report::NamedUnknown;
use crate::resource::{Counter, Meter};

/// A formula names no more missing methods than this, and a report lists no more than this.
const MOST_NAMED: usize = 3;
const MOST_LISTED: usize = 24;

/// The inputs that may reach missing code. The bound has no number for them.
#[derive(Clone, Debug)]
pub(crate) struct Lacking {
    /// The site that the bound gives as the reason.
    pub(crate) site: usize,
    /// On those inputs, the bound on all but the missing code.
    pub(crate) rest: Guarded,
}

impl Analysis<'_> {
    /// The inputs that may reach missing code whose use of this is not known.
    pub(super) fn reaching_missing(&mut self, method: MethodId, meter: Meter) -> Set {
        if !self.goals.facts.calls.effects(method).lacks(meter) {
            return Set::empty();
        }
        self.goals.guarded((method, Question::Hazard(Hazard::Missing(meter)))).unknown()
    }

    /// Takes the numbers off the inputs that may reach missing code.
    pub(super) fn set_apart(&mut self, bound: &mut Bound, inputs: &Set) {
        if inputs.conjuncts().is_empty() {
            return;
        }
        self.goals.sites.push(Site::new(bound.method, None, SiteKind::Missing));
        let (site, budget) = (self.goals.sites.len() - 1, &Budget::new(4 * EFFORT));
        let unknown = |why| Amount::Unknown(Unknown { site, why });
        let split = |inputs: &Set, budget: &Budget| -> Outcome<_> {
            let rest = bound.guarded.within(inputs, budget)?;
            let numbers =
                rest.cases().iter().filter(|case| matches!(case.amount, Amount::AtMost(_)));
            let rest = Guarded::from_disjoint(numbers.cloned().collect());
            let mut guarded = bound.guarded.clone();
            for case in rest.cases() {
                guarded.join(&case.guard, &unknown(Why::Unlimited), budget)?;
            }
            Ok((guarded, rest))
        };
        let (guarded, rest) = budget
            .within(3 * EFFORT, |budget| split(inputs, budget))
            .or_else(|_| split(&Set::universe(), budget))
            .unwrap_or_else(|_| (Guarded::everywhere(unknown(Why::Budget)), Guarded::default()));
        (bound.guarded, bound.lacking) = (guarded, Some(Lacking { site, rest }));
    }

    /// The missing methods that the bound names, nearest first.
    pub(super) fn unknowns(&self, bound: &Bound) -> Vec<NamedUnknown> {
        if bound.lacking.as_ref().is_none_or(|lacking| lacking.rest.cases().is_empty()) {
            return Vec::new();
        }
        let (calls, meter) = (&self.goals.facts.calls, bound.resource.meter());
        let missing = calls.missing(self.program, bound.method, |it| it.lacks(meter), MOST_LISTED);
        let named = missing.into_iter().map(|id| {
            let method = self.program[id].name.clone();
            let clause = match meter {
                Meter::Stack => "stack 20",
                Meter::Depth => "depth 1",
                Meter::Heap(_) => "heap 0",
            };
            let contract = format!("contract {method} {clause}");
            NamedUnknown { name: format!("{}({method})", self.noun(meter)), method, contract }
        });
        named.collect()
    }

    /// What the missing code adds to the rest of the bound.
    pub(super) fn added_by(&self, meter: Meter, unknowns: &[NamedUnknown]) -> String {
        let names: Vec<&str> = unknowns.iter().map(|unknown| &*unknown.name).collect();
        match (meter, &names[..]) {
            _ if names.len() > MOST_NAMED => format!("{}(missing code)", self.noun(meter)),
            (Meter::Stack | Meter::Depth, [_, _, ..]) => format!("max({})", names.join(", ")),
            _ => names.join(" + "),
        }
    }

    /// What the names in [`Analysis::added_by`] mean.
    pub(super) fn meaning_of_unknowns(&self, meter: Meter) -> String {
        let meaning = match meter {
            Meter::Stack => "the most words that one call of it needs",
            Meter::Depth => "the most frames that one call of it needs",
            Meter::Heap(_) => "all that the calls of it in this run allocate",
        };
        format!(
            "Some code is missing. `{}(m)` stands for {meaning}, with whatever it calls back.",
            self.noun(meter)
        )
    }

    fn noun(&self, meter: Meter) -> &'static str {
        match meter {
            Meter::Stack => "stack",
            Meter::Depth => "depth",
            Meter::Heap(Counter { of: None, .. }) => "heap",
            Meter::Heap(_) => "objects",
        }
    }
}
