//! The statements that need no fixpoint: a formula to decide, a hull and a widening.

use highwater_grammar::Name;
use highwater_grammar::formula::{Formula, FormulaKind};
use highwater_presburger::{self as solver, Budget, Conjunct, FloorSet, Outcome, Set, Var};

use super::{Failure, SheetAnswer, SheetVerdict, VARIABLES, Worked, too_many_variables, typeset};
use crate::formulae::Translation;
use crate::report::Span;
use crate::trace::fixpoint::words::{count, signed};
use crate::trace::fixpoint::{Course, Heading, MoveKind};

/// The work allowed for a picture that the answer can do without.
const PICTURE: u64 = 300_000;

/// Says whether a formula is true, and where. Its set has no quantifiers left.
pub(super) fn decide(formula: &Formula, span: Span, budget: &Budget) -> Result<Worked, Failure> {
    let mut split = Split::of(formula, span, budget)?;
    let (verdict, text) = match (&split.example, &split.counterexample) {
        (None, _) => (SheetVerdict::Unsatisfiable, "false".into()),
        (_, None) => (SheetVerdict::Valid, "true".into()),
        _ => (SheetVerdict::Satisfiable, split.set.show(&split.heading.names())),
    };
    let mut answer = SheetAnswer { formula: Some(text), ..SheetAnswer::new(span, verdict) };
    let mut what = "the formula";
    match &formula.kind {
        // With no free variable there is nothing to see, but its outer quantifier has a witness.
        FormulaKind::Exists(_, body) | FormulaKind::Forall(_, body)
            if split.heading.variables.is_empty() =>
        {
            (split, what) = (Split::of(body, span, budget)?, "the part after the quantifier");
            match formula.kind {
                FormulaKind::Exists(..) => answer.example = split.example.clone(),
                _ => answer.counterexample = split.counterexample.clone(),
            }
        }
        _ if verdict == SheetVerdict::Satisfiable => {
            answer.example = split.example.clone();
            answer.counterexample = split.counterexample.clone();
        }
        _ => {}
    }
    for values in [&mut answer.example, &mut answer.counterexample] {
        values.take_if(|values| values.is_empty());
    }
    Ok(Worked { answers: vec![answer], course: split.course(what, budget) })
}

/// Where a formula is true, with a point on each side if there is one.
struct Split {
    heading: Heading,
    set: FloorSet,
    example: Option<String>,
    counterexample: Option<String>,
}

impl Split {
    fn of(formula: &Formula, span: Span, budget: &Budget) -> Result<Self, Failure> {
        let heading = heading(&[formula], span)?;
        let formula = translate(formula, &heading)?;
        let set = formula.eliminate(budget)?;
        let outside = solver::Formula::Not(formula.into()).eliminate(budget)?;
        let (example, counterexample) =
            (sample(&set, &heading, budget)?, sample(&outside, &heading, budget)?);
        Ok(Self { heading, set, example, counterexample })
    }

    /// The picture, unless spelling out the set's floors takes too much work.
    fn course(self, what: &str, budget: &Budget) -> Option<Course> {
        let (set, sentence) = match (&self.example, &self.counterexample) {
            (None, _) => (Set::empty(), format!("There is no point at which {what} is true.")),
            (_, None) => (Set::universe(), format!("At every point, {what} is true.")),
            _ => {
                let set = budget.within(PICTURE, |budget| self.set.to_set(budget)).ok()?;
                let size = count(set.conjuncts().len(), "disjunct");
                (set, format!("The points where {what} is true make {size}, with no quantifier."))
            }
        };
        let mut course = Course::new("Formula".into(), vec![self.heading]);
        course.push(MoveKind::Given, 0, "set", unrelated(&set), budget).sentence = sentence;
        Some(course)
    }
}

pub(super) fn hull(formula: &Formula, span: Span, budget: &Budget) -> Result<Worked, Failure> {
    let heading = heading(&[formula], span)?;
    // The disjuncts stay as they were written: simplifying would join some before the hull does.
    let written = match &formula.kind {
        FormulaKind::Or(parts) => &parts[..],
        _ => std::slice::from_ref(formula),
    };
    let mut set = Set::empty();
    for part in written {
        set = set.union(&points(part, &heading, budget)?);
    }
    let hull = set.hull(budget)?.unwrap_or_else(Conjunct::contradiction);
    let formula = Some(hull.show(&heading.names()));
    let parts = set.conjuncts().len();

    let mut course = Course::new("Hull".into(), vec![heading]);
    let turn = course.push(MoveKind::Given, 0, "set", unrelated(&set), budget);
    turn.sentence = format!("The formula has {}.", count(parts, "disjunct"));
    if parts > 0 {
        course.push(MoveKind::Hull, 0, "hull", [(hull, (0..parts).collect())], budget);
    }
    let answer = SheetAnswer { formula, ..SheetAnswer::new(span, SheetVerdict::Hull) };
    Ok(Worked { answers: vec![answer], course: Some(course) })
}

/// Widening is defined on a convex shape and a larger one, so each side is first made so.
pub(super) fn widen(
    old: &Formula,
    new: &Formula,
    span: Span,
    budget: &Budget,
) -> Result<Worked, Failure> {
    let heading = heading(&[old, new], span)?;
    let (first, second) = (points(old, &heading, budget)?, points(new, &heading, budget)?);
    let convex =
        |set: &Set| Ok::<_, Failure>(set.hull(budget)?.unwrap_or_else(Conjunct::contradiction));
    let (old, new) = (convex(&first)?, convex(&first.union(&second))?);
    let wider = old.widen(&new, &[], budget)?;
    let formula = Some(wider.show(&heading.names()));
    let is_written = |shape: &Conjunct, set| Set::from(shape.clone()).is_subset(set, budget);
    let sentences = [
        match is_written(&old, &first)? {
            true => "Widening compares two shapes, and this is the old one.",
            false => {
                "Widening compares two convex shapes: the old one is the first formula’s hull."
            }
        },
        match is_written(&new, &second)? {
            true => "The new shape contains the old one: see which of its sides have moved.",
            false => {
                "The new shape must be convex and contain the old one, so it is the hull of both."
            }
        },
    ];

    let mut course = Course::new("Widening".into(), vec![heading]);
    course.push(MoveKind::Given, 0, "old", [(old, vec![])], budget).sentence = sentences[0].into();
    course.push(MoveKind::Given, 0, "new", [(new, vec![0])], budget).sentence = sentences[1].into();
    course.push(MoveKind::Widen, 0, "widen", [(wider, vec![0])], budget);
    let answer = SheetAnswer { formula, ..SheetAnswer::new(span, SheetVerdict::Widening) };
    Ok(Worked { answers: vec![answer], course: Some(course) })
}

/// The free variables of some formulae, in alphabetical order.
fn heading(formulae: &[&Formula], span: Span) -> Result<Heading, Failure> {
    let mut variables = Vec::new();
    let mut collect = |name: &Name, size: Option<&Name>| {
        let spelling = spelling(name, size);
        if let Err(place) = variables.binary_search(&spelling) {
            variables.insert(place, spelling);
        }
        if variables.len() > VARIABLES { Err(too_many_variables(name)) } else { Ok(Var(0)) }
    };
    for formula in formulae {
        Translation::new(&mut collect).formula(formula)?;
    }
    Ok(Heading { variables, span: Some(span), ..Heading::default() })
}

fn points(formula: &Formula, heading: &Heading, budget: &Budget) -> Result<Set, Failure> {
    Ok(translate(formula, heading)?.to_set(budget)?)
}

fn translate(formula: &Formula, heading: &Heading) -> Result<solver::Formula, Failure> {
    let mut lookup = |name: &Name, size: Option<&Name>| {
        let spelling = spelling(name, size);
        Ok(Var(heading.variables.partition_point(|other| *other < spelling) as u32))
    };
    Ok(Translation::new(&mut lookup).formula(formula)?)
}

fn spelling(name: &Name, size: Option<&Name>) -> String {
    size.map_or_else(|| typeset(name), |size| format!("{}.{size}", typeset(name)))
}

fn unrelated(set: &Set) -> impl Iterator<Item = (Conjunct, Vec<usize>)> {
    set.conjuncts().iter().map(|conjunct| (conjunct.clone(), Vec::new()))
}

/// A point of the set, as `n = 1, r = 3`.
fn sample(set: &FloorSet, heading: &Heading, budget: &Budget) -> Outcome<Option<String>> {
    let Some(point) = set.sample(budget)? else { return Ok(None) };
    let values = heading.variables.iter().zip(0..).map(|(name, index)| {
        format!("{name} = {}", signed(point.get(&Var(index)).cloned().unwrap_or_default()))
    });
    Ok(Some(values.collect::<Vec<_>>().join(", ")))
}
