//! Missing code is a named unknown in a bound, never zero.
//!
//! The equations count it as 0. A run then uses at most their bound, plus the most stack that any
//! call of missing code takes, or plus all that such calls allocate.

use highwater_presburger::{Budget, Set};
use highwater_program::MethodId;

use super::{Bound, Most, parts};
use crate::Analysis;
use crate::effects::Effects;
use crate::meter::{Counter, Meter};
use crate::proof::EFFORT;
use crate::question::{Hazard, Question};
use crate::report::NamedUnknown;

/// A formula names no more missing methods than this, and a report lists no more than this.
const MOST_NAMED: usize = 3;
const MOST_LISTED: usize = 24;

impl Bound {
    /// Takes the numbers off the inputs that may reach missing code.
    pub(super) fn set_apart(&mut self, inputs: &Set) {
        if inputs.conjuncts().is_empty() {
            return;
        }
        match parts::set_apart(&self.parts, inputs, &Budget::new(4 * EFFORT)) {
            Ok(parts) => self.parts = parts,
            Err(_) => self
                .parts
                .iter_mut()
                .for_each(|part| part.lacks = !matches!(part.most, Most::Unknown(_))),
        }
        self.growth = self.growth.filter(|_| !self.lacks());
    }
}

impl Analysis<'_> {
    /// The inputs that may reach missing code whose use of this is not known.
    pub(super) fn reaching_missing(&mut self, method: MethodId, meter: Meter) -> Set {
        if !self.goals.facts.calls.effects(method).lacks(self.program, meter) {
            return Set::empty();
        }
        self.goals.guarded((method, Question::Hazard(Hazard::Missing(meter)))).unknown()
    }

    /// The missing methods that the bound names, nearest first.
    pub(super) fn unknowns(&self, bound: &Bound) -> Vec<NamedUnknown> {
        if !bound.lacks() {
            return Vec::new();
        }
        let (calls, meter) = (&self.goals.facts.calls, bound.resource.meter());
        let lacks = |effects: &Effects| effects.lacks(self.program, meter);
        let missing = calls.missing(self.program, bound.method, lacks, MOST_LISTED);
        let named = missing.into_iter().map(|id| {
            let method = self.program[id].name.clone();
            let clause = match meter {
                Meter::Stack => "stack 20",
                Meter::Depth | Meter::Calls => "depth 1",
                Meter::Heap(_) => "heap 0",
                _ => "steps 10",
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
            Meter::Stack => "the most stack that one call of it needs",
            Meter::Depth => "the most frames that one call of it needs",
            Meter::Steps => "all that the calls of it in this run execute",
            Meter::Calls | Meter::Iterations | Meter::Recursion => {
                "the calls that it makes in this run"
            }
            Meter::Heap(_) => "all that the calls of it in this run allocate",
        };
        let caveat = match meter {
            Meter::Calls => " Of a contract, only `depth 1` says that it calls nothing.",
            Meter::Heap(Counter { of: Some(ty), .. }) if self.program.bytes_of(ty, 0) == 0 => {
                " Such an object may take 0 bytes, so `heap 0` rules it out only on a VM with headers."
            }
            _ => "",
        };
        format!(
            "Some code is missing. `{}(m)` stands for {meaning}, with whatever it calls back.{caveat}",
            self.noun(meter)
        )
    }

    fn noun(&self, meter: Meter) -> &'static str {
        match meter {
            Meter::Stack => "stack",
            Meter::Depth => "depth",
            Meter::Heap(Counter { of: None, .. }) => "heap",
            Meter::Heap(_) => "objects",
            Meter::Steps => "cost",
            Meter::Calls | Meter::Iterations | Meter::Recursion => "calls",
        }
    }
}
