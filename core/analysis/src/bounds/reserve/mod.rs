//! A number for the whole program (Kersten et al. 2012, §4.2): the greatest value of an entry
//! method's bounds within ranges of its arguments, and the reverse, the arguments that fit a budget.

mod caveats;
mod chain;
mod greatest;
mod range;
mod worst;

use highwater_presburger::{
    Budget, Conjunct, Constraint, Extremum, Int, Linear, Outcome, Set, Var,
};
use highwater_program::{MethodId, Type};
use num_bigint::BigInt;

use super::inputs::shortened;
use super::{Bound, Most};
use crate::facts::inputs;
use crate::proof::EFFORT;
use crate::report::{Fit, Largest, Need, Reservation};
use crate::{Analysis, Resource};
use caveats::HIDDEN_BYTES;
use greatest::{Greatest, Lack, greatest};
pub use range::Range;
use range::Ranges;

impl Analysis<'_> {
    /// The bytes of stack and heap that a method needs on any arguments in the ranges, or else a
    /// sentence on what is wrong with those. An input without a range may have any value.
    pub fn reserve(&mut self, method: MethodId, ranges: &[Range]) -> Result<Reservation, String> {
        let ranges = Ranges::of(&self.goals.facts, method, ranges)?;
        let [stack, heap, depth] = [Resource::Stack, Resource::HeapPeak(None), Resource::Depth]
            .map(|resource| self.bound(method, resource));
        let [deepest, fullest, frames] = [&stack, &heap, &depth].map(|it| self.most(it, &ranges));
        let frames = frames.ok().map(|frames| frames.value);
        let chain = deepest.as_ref().ok().and_then(|it| self.chain(&stack, it, frames.as_ref()));

        let mut inputs = [self.inputs_of(&stack), self.inputs_of(&heap), ranges.given()].concat();
        inputs.sort_unstable();
        inputs.dedup();
        let mut assumptions = self.assumptions(&stack);
        for assumption in self.assumptions(&heap) {
            assumptions.extend((!assumptions.contains(&assumption)).then_some(assumption));
        }
        let hidden = (fullest.is_ok() && self.hides_bytes(&heap, &ranges)).then_some(HIDDEN_BYTES);
        let warnings = self
            .papers_warning(Resource::Stack)
            .filter(|_| deepest.is_ok() || fullest.is_ok())
            .into_iter()
            .chain(hidden.map(Into::into));
        Ok(Reservation {
            warnings: warnings.collect(),
            xss: deepest.as_ref().ok().and_then(|most| self.xss(&most.value)),
            inputs: inputs.into_iter().map(|input| self.input_name(method, input)).collect(),
            stack: self.need(&stack, &deepest),
            heap: self.need(&heap, &fullest),
            frames: frames.map(|frames| frames.to_string()),
            chain,
            assumptions,
            refusal: None,
        })
    }

    /// Whether a bound keeps to a limit within the ranges, and how far each input may go. A limit
    /// on the stack is in bytes, also where its bound is in words.
    pub fn fit(&self, bound: &Bound, ranges: &[Range], limit: &BigInt) -> Result<Fit, String> {
        let ranges = Ranges::of(&self.goals.facts, bound.method, ranges)?;
        let allowed = Int::from(limit.clone()).div_floor(&self.scale(bound));
        let (mut most, mut inputs) = (self.most(bound, &ranges), self.inputs_of(bound));
        if most.is_ok() && self.hides_bytes(bound, &ranges) {
            most = Err(Lack::HiddenBytes);
        }
        // The search for the largest inputs goes beyond the ranges.
        if self.false_assumption(bound).is_some() || self.hides_bytes(bound, &Ranges::default()) {
            inputs.clear();
        }
        let largest = inputs.into_iter().map(|input| {
            let ceiling = self.ceiling(bound.method, input);
            let (value, is_unlimited) = largest(bound, &ranges, input, &allowed, ceiling);
            let from = ranges.least(input).cloned().unwrap_or_default().to_string();
            let (input, value) =
                (self.input_name(bound.method, input), value.map(|it| it.to_string()));
            Largest { input, from, value, is_unlimited }
        });
        let largest = Vec::from_iter(largest);
        let fits = most.as_ref().is_ok_and(|most| most.value <= allowed);
        let uncounted = self.uncounted(bound).map(|warning| warning.text);
        let initialisers = self.initialisers_over(bound, &allowed);
        let fits_some = fits || largest.iter().any(|it| it.value.is_some());
        Ok(Fit {
            resource: bound.resource.name(self.program),
            unit: match bound.resource {
                Resource::Stack => "byte",
                other => other.unit(self.program),
            },
            limit: limit.to_string(),
            need: self.need(bound, &most),
            fits,
            largest,
            assumptions: self.assumptions(bound),
            warnings: self
                .papers_warning(bound.resource)
                .into_iter()
                .chain(uncounted)
                .chain(initialisers)
                .collect(),
            xss: self.xss(&allowed).filter(|_| fits_some && bound.resource == Resource::Stack),
        })
    }

    fn most(&self, bound: &Bound, ranges: &Ranges) -> Result<Greatest, Lack> {
        self.false_assumption(bound).map_or_else(|| within(bound, ranges), Err)
    }

    /// The value of `-Xss` that leaves a Java program so many bytes.
    fn xss(&self, bytes: &Int) -> Option<String> {
        let bytes = u64::try_from(bytes.to_i64()?).ok().filter(|_| self.program.is_jvm())?;
        Some(format!("{}k", self.program.vm().thread_stack(bytes)? >> 10))
    }

    /// Where the search for the largest value of an input stops. A logarithm would let it go far.
    fn ceiling(&self, method: MethodId, input: Var) -> Int {
        let mut parameters = inputs(self.program, &self.program[method]).into_iter();
        let is_long = parameters.any(|(ty, own)| ty == Type::Long && own[0].mentions(input));
        Int::from(if self.program.is_jvm() && !is_long { i32::MAX.into() } else { i64::MAX })
    }

    /// What makes bytes of a bound on the stack.
    fn scale(&self, bound: &Bound) -> Int {
        let is_stack = bound.resource == Resource::Stack;
        Int::from(if is_stack { self.program.vm().stack_unit_bytes() as i64 } else { 1 })
    }

    fn need(&self, bound: &Bound, most: &Result<Greatest, Lack>) -> Need {
        let name = |&input: &Var| self.input_name(bound.method, input);
        let reason = |lack: &Lack| match lack {
            Lack::Bound => "Some of these arguments have no bound.".to_owned(),
            Lack::Code => "It depends on missing code, which needs a contract.".to_owned(),
            Lack::Range(input) => format!("It grows with `{}`, which needs a range.", name(input)),
            Lack::Requires(input) => {
                format!("The range of `{}` goes beyond the method’s `requires`.", name(input))
            }
            Lack::Inputs => "The method can have no arguments in these ranges.".to_owned(),
            Lack::TailCalls => format!(
                "The bound counts on tail calls, and the VM `{}` has none. Switch them off{}.",
                self.program.vm(),
                if self.program.is_jvm() { "" } else { ", and write `invoke` for `invokeTail`" }
            ),
            Lack::Callback => {
                "Missing code may call the method again, and such calls are not counted.".to_owned()
            }
            Lack::Ring => "The bound assumes that an argument has no cycle, and the program makes \
                           one. Count the rounds with an integer, and test that against a limit."
                .to_owned(),
            Lack::CaughtError => {
                "A handler catches an error of the VM, and what runs after that is not counted."
                    .to_owned()
            }
            Lack::Relinked => "A class’s initialiser may run on the way, and link more objects to \
                               those that the method walks."
                .to_owned(),
            Lack::HiddenBytes => HIDDEN_BYTES.to_owned(),
            Lack::Effort => "The number is too large or too hard to work out.".to_owned(),
        };
        Need {
            amount: most.as_ref().ok().map(|most| (&most.value * &self.scale(bound)).to_string()),
            reason: most.as_ref().err().map(reason),
        }
    }

    /// The numbers and sizes that a bound depends on.
    fn inputs_of(&self, bound: &Bound) -> Vec<Var> {
        let head = self.head(bound.method);
        let guards = bound.parts.iter().filter(|_| bound.parts.len() > 1);
        let guards = guards.flat_map(|part| shortened(&part.guard, &bound.possible).vars());
        let mut inputs: Vec<_> =
            bound.parts.iter().flat_map(|part| part.most.vars()).chain(guards).collect();
        inputs.sort_unstable();
        inputs.dedup();
        let is_class =
            |input: &Var| head.dimensions[input.0 as usize].size.as_deref() == Some("class");
        inputs.retain(|input| !(self.program.is_jvm() && is_class(input)));
        inputs
    }

    fn input_name(&self, method: MethodId, input: Var) -> String {
        self.head(method).names(self.program, false).of(input)
    }
}

/// A bound's greatest value in the ranges. It was proved only where the `requires` holds, so a range
/// that was asked for must not reach further than that does.
fn within(bound: &Bound, ranges: &Ranges) -> Result<Greatest, Lack> {
    let (inputs, budget) = (ranges.conjunct(), &Budget::new(8 * EFFORT));
    let most = greatest(bound, &inputs, budget)?;
    let covered: Set = bound.parts.iter().flat_map(|it| it.guard.conjuncts().to_vec()).collect();
    for (input, outward) in ranges.ends() {
        let furthest = |set: &Set| -> Outcome<Option<Int>> {
            let ends =
                set.conjuncts().iter().map(|part| part.and(&inputs).maximum(&outward, budget));
            let ends = ends.collect::<Outcome<Vec<_>>>()?.into_iter();
            Ok(ends
                .filter_map(|end| if let Extremum::At(end) = end { Some(end) } else { None })
                .max())
        };
        if furthest(&covered)? < furthest(&bound.possible)? {
            return Err(Lack::Requires(input));
        }
    }
    Ok(most)
}

/// The greatest value up to which an input may go, from the start of its range or else from 0, and
/// whether it may go on for ever.
fn largest(
    bound: &Bound,
    ranges: &Ranges,
    input: Var,
    allowed: &Int,
    ceiling: Int,
) -> (Option<Int>, bool) {
    let start = ranges.least(input).cloned().unwrap_or_default();
    let mut inputs = ranges.without(input);
    inputs.push(Constraint::ge(input, &start));
    let budget = &Budget::new(32 * EFFORT);
    let fits = |inputs: &Conjunct| match greatest(bound, inputs, budget) {
        Ok(most) => most.value <= *allowed,
        Err(lack) => lack == Lack::Inputs,
    };
    let up_to = |end: &Int| inputs.and(&Constraint::le(input, end).into());
    let admits = |inputs: &Conjunct| !matches!(greatest(bound, inputs, budget), Err(Lack::Inputs));
    let last = last_covered(bound, &inputs, input, budget);
    if fits(&inputs) && admits(&inputs) {
        return match last {
            Ok(last) => (last.clone(), last.is_none()),
            Err(_) => (None, false),
        };
    }
    // `low` fits, if only because it lies before the start. `high` does not, or is too far.
    let (mut low, mut high, two) = (&start - &Int::ONE, start.clone(), Int::from(2));
    let beyond = ceiling.max(start.clone()) + Int::ONE;
    while high < beyond && fits(&up_to(&high)) {
        let step = (&high - &low) * &two;
        (low, high) = (high.clone(), beyond.clone().min(high + step));
    }
    while &high - &low > Int::ONE {
        let middle = (&low + &high).div_floor(&two);
        if fits(&up_to(&middle)) { low = middle } else { high = middle }
    }
    ((low >= start && admits(&up_to(&low))).then_some(low), false)
}

/// The greatest value that its type and the `requires` allow an input, if there is one.
fn last_covered(
    bound: &Bound,
    inputs: &Conjunct,
    input: Var,
    budget: &Budget,
) -> Outcome<Option<Int>> {
    let mut last = None;
    let numbered = bound.parts.iter().filter(|part| !matches!(part.most, Most::Unknown(_)));
    for guard in numbered.flat_map(|part| part.guard.conjuncts()) {
        match guard.and(inputs).maximum(&Linear::from(input), budget)? {
            Extremum::Unbounded => return Ok(None),
            Extremum::At(end) => last = last.max(Some(end)),
            Extremum::Empty => {}
        }
    }
    Ok(last)
}
