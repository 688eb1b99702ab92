//! The ranges of an entry method's arguments.

use std::collections::BTreeMap;
use std::str::FromStr;

use highwater_presburger::{Conjunct, Constraint, Int, Linear, Var};
use highwater_program::{MethodId, Plain, Type, read_quantity};

use crate::facts::{Facts, inputs};
use crate::head::{Head, Role};

/// The values that one input may have, read from a text such as `n=0..21`, `a.length=..1e6` or
/// `k=3`. Both ends are included. A reference by itself stands for its first size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Range {
    input: String,
    ends: [Option<Int>; 2],
}

impl FromStr for Range {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let malformed = || format!("`{text}` is not a range such as `n=0..21`.");
        let plain = Plain::new(text);
        let (input, ends) = plain.text().rsplit_once('=').ok_or_else(malformed)?;
        let (least, most) = ends.split_once("..").unwrap_or((ends, ends));
        let end = |end: &str| match end.trim() {
            "" if ends.contains("..") => Ok(None),
            "" => Err(malformed()),
            end => read_quantity(end).map(|end| Some(end.into())),
        };
        Ok(Self { input: input.trim().to_owned(), ends: [end(least)?, end(most)?] })
    }
}

impl Range {
    /// The variable that it is about, if the method has it.
    pub(crate) fn variable(&self, facts: &Facts, method: MethodId) -> Option<Var> {
        let program = facts.program;
        let names = Head::of_method(program, &facts.cells, method).names(program, false).own;
        let exact = names.iter().position(|name| *name == self.input);
        exact.map(|place| Var(place as u32)).or_else(|| {
            let position = program[method].parameter_named(&self.input)?;
            inputs(program, &program[method])[position].1.first()?.vars().next()
        })
    }

    /// The same input, with any value.
    pub(crate) fn opened(&self) -> Self {
        Self { input: self.input.clone(), ends: [None, None] }
    }

    /// Refuses an end that the input's type does not have.
    fn check(&self, facts: &Facts, method: MethodId, variable: Var) -> Result<(), String> {
        let program = facts.program;
        let head = Head::of_method(program, &facts.cells, method);
        let Role::Before(slot) = head.dimensions[variable.0 as usize].role else { return Ok(()) };
        let parameter = program[method].parameters.iter().find(|it| it.slot == slot);
        let cell = facts.cells.of(method).get(slot);
        let Some(ty) = parameter.map(|it| it.ty).or(cell.map(|it| it.ty())) else { return Ok(()) };
        let is_length = cell.is_some() || program.element_type(ty).is_some();
        let [least, most] = match ty {
            Type::Bool => [Some(0), Some(1)],
            Type::Small(small) => small.range().map(Some),
            Type::Int if program.is_jvm() => [i32::MIN, i32::MAX].map(|end| Some(end.into())),
            Type::Long if program.is_jvm() => [Some(i64::MIN), Some(i64::MAX)],
            Type::Object(_) => [Some(0), (program.is_jvm() && is_length).then(|| i32::MAX.into())],
            _ => [None, None],
        };
        let is_beyond = |end: &&Int| {
            least.is_some_and(|it| **end < it.into()) || most.is_some_and(|it| **end > it.into())
        };
        let Some(end) = self.ends.iter().flatten().find(is_beyond) else { return Ok(()) };
        let what = match ty {
            Type::Object(_) if is_length => "a length".to_owned(),
            Type::Object(_) => "a size".to_owned(),
            _ => format!("the type `{}`", program.type_name(ty)),
        };
        let why = match least.zip(most) {
            Some((least, most)) => format!("goes from {least} to {most}"),
            None => "is never negative".to_owned(),
        };
        Err(format!("`{}` cannot be {end}: {what} {why}.", self.input))
    }
}

/// The least and the greatest value of some of a method's inputs.
#[derive(Default)]
pub(super) struct Ranges(BTreeMap<Var, [Option<Int>; 2]>);

impl Ranges {
    pub(super) fn of(facts: &Facts, method: MethodId, all: &[Range]) -> Result<Self, String> {
        let mut ranges = BTreeMap::new();
        for range @ Range { input, ends } in all {
            let Some(variable) = range.variable(facts, method) else {
                let signature = facts.program.signature(method);
                return Err(format!("`{signature}` has no integer or size `{input}`."));
            };
            range.check(facts, method, variable)?;
            if ranges.insert(variable, ends.clone()).is_some() {
                return Err(format!("`{input}` has two ranges. Remove one of them."));
            }
        }
        Ok(Self(ranges))
    }

    pub(super) fn given(&self) -> Vec<Var> {
        self.0.keys().copied().collect()
    }

    pub(super) fn least(&self, input: Var) -> Option<&Int> {
        self.0.get(&input)?[0].as_ref()
    }

    /// For each end that is given, its input and a term that grows toward it.
    pub(super) fn ends(&self) -> impl Iterator<Item = (Var, Linear)> {
        self.limits().map(|(input, sign, _)| (input, Linear::term(sign, input)))
    }

    pub(super) fn conjunct(&self) -> Conjunct {
        self.limits().map(constraint).collect()
    }

    /// The same without the range of one input.
    pub(super) fn without(&self, input: Var) -> Conjunct {
        self.limits().filter(|limit| limit.0 != input).map(constraint).collect()
    }

    fn limits(&self) -> impl Iterator<Item = (Var, i64, &Int)> {
        self.0.iter().flat_map(|(&input, ends)| {
            let sides = [-1, 1].into_iter().zip(ends);
            sides.filter_map(move |(sign, end)| Some((input, sign, end.as_ref()?)))
        })
    }
}

fn constraint((input, sign, end): (Var, i64, &Int)) -> Constraint {
    if sign < 0 { Constraint::ge(input, end) } else { Constraint::le(input, end) }
}
