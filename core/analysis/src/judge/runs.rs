//! Runs an answer beside a model, which is a program that is known to be right.

use std::collections::BTreeMap;

use highwater_program::machine::{Machine, Options, Outcome, Value};
use num_bigint::BigInt;

use super::{Behaviour, Judgement, Observed, Subject};

/// The steps that the model may take. An input on which it needs more shows nothing.
const MODEL_FUEL: u64 = 10_000;
/// An answer may be this many times slower than that before it is stopped.
const PATIENCE: u64 = 10;
/// Where there is no model's run, only arguments of up to so many bits are expected to end in time.
const SMALL_BITS: u64 = 3;

/// A run that went wrong.
pub(super) struct Failure {
    pub(super) judgement: Judgement,
    /// Whether it faulted.
    pub(super) is_certain: bool,
    /// Whether the model returned on the same input.
    pub(super) is_compared: bool,
}

struct Run {
    ending: Behaviour,
    /// For each method that is observed, the arguments of its calls.
    calls: BTreeMap<String, Vec<Vec<String>>>,
    /// The objects made of each type, if those are observed.
    made: BTreeMap<String, u32>,
}

/// What goes wrong on the first of the inputs on which anything does. A run that has no model is
/// not blamed for its length if it is `proved_to_end`.
pub(super) fn first_failure(
    answer: Subject,
    model: Option<Subject>,
    observed: &[Observed],
    inputs: &[Vec<BigInt>],
    proved_to_end: &mut dyn FnMut(&[BigInt]) -> bool,
) -> Option<Failure> {
    inputs.iter().find_map(|input| {
        let right = model.and_then(|model| Run::new(model, input, observed, MODEL_FUEL));
        let right = match right {
            Some(Run { ending: Behaviour::Faults { .. }, .. }) => return None,
            Some(Run { ending: Behaviour::Returns { .. }, .. }) => right,
            _ => None,
        };
        let run = Run::new(answer, input, observed, PATIENCE * MODEL_FUEL)?;
        let is_small = input.iter().all(|number| number.bits() <= SMALL_BITS);
        let (found, expected) = match (&right, &run.ending) {
            (Some(right), _) => run.difference(right).map(|(a, b)| (a, Some(b.into())))?,
            (None, Behaviour::Faults { .. }) => (run.ending, None),
            (None, Behaviour::RunsOn { .. }) if is_small && !proved_to_end(input) => {
                (run.ending, None)
            }
            (None, _) => return None,
        };
        let is_certain = matches!(found, Behaviour::Faults { .. });
        let input = input.iter().map(ToString::to_string).collect();
        let judgement = Judgement::Differs { input, found, expected };
        Some(Failure { judgement, is_certain, is_compared: right.is_some() })
    })
}

impl Run {
    /// `None` if the machine cannot build the arguments.
    fn new(subject: Subject, input: &[BigInt], observed: &[Observed], fuel: u64) -> Option<Self> {
        let Subject { program, method } = subject;
        let options = Options { fuel, ..Options::default() };
        let mut machine = Machine::new(program, method, input, options).ok()?;
        let mut calls = BTreeMap::from_iter(observed.iter().filter_map(|it| match it {
            Observed::Calls { method } => Some((method.clone(), Vec::new())),
            Observed::Allocations => None,
        }));
        let outcome = loop {
            if let Some(outcome) = machine.step() {
                break outcome.clone();
            }
            let Some(frame) = machine.frames().next_back() else { continue };
            let callee = &program[frame.method];
            if let Some(seen) = calls.get_mut(&callee.name)
                && (seen.len() as u64) < machine.usage().calls[frame.method.index()]
            {
                let values = callee.parameters.iter().map(|it| &frame.slots[it.slot - 1]);
                seen.push(values.map(|value| written(&machine, value, CALL_CELLS)).collect());
            }
        };
        let usage = machine.usage();
        let ending = match outcome {
            Outcome::Returned(value) => Behaviour::Returns {
                value: value.map(|value| written(&machine, &value, usize::MAX)),
            },
            Outcome::OutOfFuel(_) | Outcome::Overflow { .. } => {
                Behaviour::RunsOn { steps: usage.steps as u32 }
            }
            _ => Behaviour::Faults { fault: outcome.to_string() },
        };
        let types = program.object_types().filter(|_| observed.contains(&Observed::Allocations));
        let made = types.map(|(id, ty)| (ty.name.clone(), usage.objects[id.index()].total as u32));
        Some(Self { ending, calls, made: made.collect() })
    }

    /// The first thing that this run does otherwise than the right one, and what that does.
    fn difference(&self, right: &Self) -> Option<(Behaviour, Behaviour)> {
        let endings = [self, right].map(|run| run.ending.clone());
        let calls = right.calls.iter().map(|(method, wanted)| {
            let pairs = self.calls[method].iter().zip(wanted);
            let before = pairs.take_while(|(found, wanted)| found == wanted).count();
            [self, right].map(|run| {
                let arguments = run.calls[method].get(before).cloned();
                Behaviour::Calls { method: method.clone(), before, arguments }
            })
        });
        let made = right.made.keys().chain(self.made.keys()).map(|object| {
            [self, right].map(|run| {
                let count = run.made.get(object).copied().unwrap_or(0);
                Behaviour::Allocates { object: object.clone(), count }
            })
        });
        let mut all = [endings].into_iter().chain(calls).chain(made);
        all.find(|[found, wanted]| found != wanted).map(Into::into)
    }
}

/// Of an argument of an observed call, so many fields and elements are compared.
const CALL_CELLS: usize = 32;

/// A value with what it reaches, as in `#1 = [5, #2], #2 = [6, null]`. Objects are numbered as they
/// are met, so two results read the same whenever they have the same shape.
fn written(machine: &Machine, value: &Value, mut cells: usize) -> String {
    let Value::Ref(Some(root)) = *value else { return value.to_string() };
    let (mut met, mut numbers) = (vec![root], BTreeMap::from([(root, 1)]));
    let mut objects = Vec::new();
    while let Some(&address) = met.get(objects.len()).filter(|_| cells > 0) {
        let own = machine.objects()[address].cells.iter().take(cells).map(|cell| match *cell {
            Value::Ref(Some(address)) => {
                let number = numbers.entry(address).or_insert_with(|| {
                    met.push(address);
                    met.len()
                });
                format!("#{number}")
            }
            _ => cell.to_string(),
        });
        let own = Vec::from_iter(own);
        cells -= own.len();
        objects.push(format!("#{} = [{}]", objects.len() + 1, own.join(", ")));
    }
    objects.join(", ")
}
