//! Searches for arguments on which a run takes the most stack.
//!
//! A bound fixes only the inputs that it mentions. The others must still fit those: a binary search
//! up to `hi` = 1000 needs an array of 1001 elements, though its bound says nothing of the array.

use highwater_presburger::{Budget, Conjunct, Constraint, Extremum, Int, Linear, Var};
use highwater_program::machine::{Machine, Options, Outcome, Shape};
use highwater_program::{MethodId, Type};
use num_bigint::BigInt;

use super::greatest::Greatest;
use crate::Analysis;
use crate::bounds::Bound;
use crate::head::Role;
use crate::proof::EFFORT;

/// The limits of each run.
const FUEL: u64 = 500_000;
const HEAP_CELLS: usize = 1 << 20;

/// The search tries no further arguments once it has run this many steps and built this many cells.
const SEARCH_WORK: u64 = 4_000_000;
const MOST_TRIALS: usize = 32;

/// A run, and its stack at its highest.
pub(super) struct Peak {
    pub(super) arguments: Vec<BigInt>,
    /// Each live call, with the stack below it.
    pub(super) frames: Vec<(MethodId, usize)>,
    pub(super) stack: usize,
    /// Whether that is all that the bound allows.
    pub(super) is_reached: bool,
    /// Whether the machine gave up before the run's end.
    pub(super) is_cut: bool,
    /// Whether the run ended in a fault or an exception.
    has_failed: bool,
}

impl Peak {
    fn merit(&self) -> impl Ord + use<> {
        (self.is_reached, !self.has_failed, self.stack)
    }
}

struct Search<'a, 'p> {
    analysis: &'a Analysis<'p>,
    bound: &'a Bound,
    most: &'a Greatest,
    tried: Vec<Vec<Int>>,
    work: u64,
    /// The best run so far, and its inputs.
    best: Option<(Peak, Vec<Int>)>,
}

impl Analysis<'_> {
    /// The best run that was found on inputs with the greatest bound. A run that fails before it
    /// comes to that bound shows nothing, and is not given.
    pub(super) fn worst_run(&self, bound: &Bound, most: &Greatest) -> Option<Peak> {
        let first = nearest(&most.place, &vec![Int::ONE; bound.arity()])?;
        let sizes = self.which_are_sizes(bound.method);
        let reach = first.iter().map(Int::abs).max().unwrap_or_default();
        let beyond = &reach + &Int::ONE;
        let mut search =
            Search { analysis: self, bound, most, tried: Vec::new(), work: 0, best: None };
        search.attempt(&first);

        // Sizes that hold every index, that equal the greatest, or that hold a sum of two.
        for size in [&beyond, &reach, &(&beyond + &beyond)] {
            let wishes = first.iter().zip(&sizes).map(|(own, &is)| if is { size } else { own });
            search.attempt(&Vec::from_iter(wishes.cloned()));
        }
        // Then one number at a time: a first index, or a key that no array holds.
        for input in (0..first.len()).filter(|&input| sizes.get(input) == Some(&false)) {
            for value in [Int::ZERO, beyond.clone(), Int::from(-1)] {
                let mut wishes = search.best.as_ref().map_or(&first, |best| &best.1).clone();
                wishes[input] = value;
                search.attempt(&wishes);
            }
        }
        search.best.map(|best| best.0).filter(|peak| peak.is_reached || !peak.has_failed)
    }

    /// For each input, whether it is the size of an array or of a structure that can grow.
    fn which_are_sizes(&self, method: MethodId) -> Vec<bool> {
        let (head, facts) = (self.head(method), &self.goals.facts);
        let is_size = |at: usize| {
            let Role::Before(slot) = head.dimensions[at].role else { return false };
            let is_first = at == 0 || head.dimensions[at - 1].role != Role::Before(slot);
            let parameter = self.program[method].parameters.iter().find(|it| it.slot == slot);
            let cell = facts.cells.of(method).get(slot).map(|cell| cell.ty());
            let Some(Type::Object(id)) = parameter.map(|it| it.ty).or(cell) else { return false };
            let object = &self.program[id];
            let has_links = object.fields.iter().any(|it| matches!(it.ty, Type::Object(_)));
            is_first && (cell.is_some() || object.element.is_some() || has_links)
        };
        (0..head.dimensions.len()).map(is_size).collect()
    }
}

impl Search<'_, '_> {
    /// Runs the inputs that are nearest to these, unless the search is over.
    fn attempt(&mut self, wishes: &[Int]) {
        let is_found = self.best.as_ref().is_some_and(|(it, _)| it.is_reached && !it.has_failed);
        if is_found || self.work > SEARCH_WORK || self.tried.len() >= MOST_TRIALS {
            return;
        }
        let point = nearest(&self.most.place, wishes).filter(|it| !self.tried.contains(it));
        let Some(point) = point else { return };
        let (program, bound) = (self.analysis.program, self.bound);
        let numbers = |point: &[Int]| Vec::from_iter(bound.arguments(point).iter().map(Into::into));
        let mut parameters = program[bound.method].parameters.iter();
        let has_objects =
            parameters.any(|it| matches!(it.ty, Type::Object(id) if program[id].element.is_none()));
        let shapes = [Shape::LeftSpine, Shape::RightSpine, Shape::Balanced].into_iter();
        for (descendant, shape) in shapes.enumerate().take(if has_objects { 3 } else { 1 }) {
            let limits = Options { fuel: FUEL, heap_cells: HEAP_CELLS, ..Options::default() };
            let options = Options { shape, descendant, ..limits };
            let Ok((machine, given)) = bound.start(program, &numbers(&point), options) else {
                continue;
            };
            // The machine makes do with one object where a Java class has no chain so long.
            let peak =
                self.run(machine, numbers(if self.tried.is_empty() { &point } else { &given }));
            if self.best.as_ref().is_none_or(|(best, _)| peak.merit() > best.merit()) {
                self.best = Some((peak, point.clone()));
            }
        }
        self.tried.push(point);
    }

    /// A first run finds the step with the highest stack, and a second stops there.
    fn run(&mut self, mut machine: Machine, arguments: Vec<BigInt>) -> Peak {
        let (mut first, mut stack) = (machine.clone(), machine.usage().stack);
        let (mut steps, mut highest) = (0, 0);
        while first.step().is_none() {
            steps += 1;
            if first.usage().stack > stack {
                (stack, highest) = (first.usage().stack, steps);
            }
        }
        (0..highest).for_each(|_| _ = machine.step());
        let built = machine.argument_sizes().iter().filter_map(|sizes| sizes.first());
        self.work += steps + highest + built.sum::<u64>();
        let outcome = first.outcome();
        Peak {
            arguments,
            frames: machine.frames().map(|frame| (frame.method, frame.base)).collect(),
            stack,
            is_reached: Int::from(stack as u64) >= self.most.value,
            is_cut: matches!(outcome, Some(Outcome::OutOfFuel(_) | Outcome::Overflow { .. })),
            has_failed: matches!(outcome, Some(Outcome::Fault { .. } | Outcome::Threw { .. })),
        }
    }
}

/// A point of the place. Each input in turn is the least that is not below its wish, or else the
/// greatest.
fn nearest(place: &Conjunct, wishes: &[Int]) -> Option<Vec<Int>> {
    let (mut place, budget) = (place.clone(), &Budget::new(EFFORT));
    let each = (0..).map(Var).zip(wishes).map(|(input, wish)| {
        let above = place.and(&Constraint::ge(input, wish).into());
        let value = match above.maximum(&Linear::term(-1, input), budget).ok()? {
            Extremum::At(least) => -least,
            _ => match place.maximum(&input.into(), budget).ok()? {
                Extremum::At(greatest) => greatest,
                _ => return None,
            },
        };
        place.push(Constraint::eq(input, &value));
        Some(value)
    });
    each.collect()
}
