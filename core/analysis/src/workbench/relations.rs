//! Solves the definitions of a sheet. Those that are linked by calls are one system.

use highwater_presburger::Budget;
use highwater_recurrence::{Relation, Settings, Stop, System, components, fixpoint};

use super::definitions::Definition;
use super::{STATEMENT, SheetAnswer, SheetVerdict, Worked, typeset};
use crate::Request;
use crate::trace::fixpoint::{DRAWING, Heading, History};

pub(super) fn solve(all: &[Definition], request: &Request, budget: &Budget) -> Vec<Worked> {
    let links = all.iter().enumerate().flat_map(|(caller, definition)| {
        let calls = definition.clauses.iter().flatten().flat_map(|clause| &clause.calls);
        calls.flat_map(move |call| [(caller, call.callee), (call.callee, caller)])
    });
    let settings = Settings { record: true, ..request.options().settings() };
    let telling = Budget::new(DRAWING);
    let solve = |group: Vec<usize>| {
        let headings: Vec<Heading> = group.iter().map(|&index| heading(&all[index])).collect();
        let unsolved = group.iter().zip(&headings).map(|(&index, heading)| SheetAnswer {
            head: Some(heading.applied(&heading.variables)),
            ..SheetAnswer::new(all[index].span.into(), SheetVerdict::Exhausted)
        });
        let mut answers: Vec<SheetAnswer> = unsolved.collect();
        let Some(system) = system(&group, all) else { return Worked { answers, course: None } };
        let fixpoint = budget.within(STATEMENT, |budget| fixpoint(&system, settings, budget));

        let names: Vec<&str> = headings.iter().map(|heading| &*heading.name).collect();
        let (title, meanings) = (format!("Fixpoint of {}", names.join(", ")), Vec::new());
        let history = History {
            title,
            headings,
            meanings,
            moral: "holds at every depth of recursion",
            system: &system,
            settings,
            fixpoint: &fixpoint,
        };
        let course = history.course(&telling);
        for ((answer, set), heading) in
            answers.iter_mut().zip(&fixpoint.sets).zip(&history.headings)
        {
            answer.verdict = match fixpoint.stop {
                Stop::Converged if course.is_exact() => SheetVerdict::Exact,
                Stop::Converged => SheetVerdict::Fixpoint,
                Stop::Diverged => SheetVerdict::Diverged,
                Stop::Exhausted => SheetVerdict::Exhausted,
            };
            if fixpoint.stop == Stop::Converged {
                let simpler = set.simplify(&telling);
                answer.formula = Some(simpler.as_ref().unwrap_or(set).show(&heading.names()));
            }
        }
        Worked { answers, course: Some(course) }
    };
    components(all.len(), links).into_iter().map(solve).collect()
}

fn heading(definition: &Definition) -> Heading {
    Heading {
        name: definition.name.text.replace('\'', "′"),
        variables: definition.parameters.iter().map(typeset).collect(),
        span: Some(definition.span.into()),
        clauses: Vec::new(),
    }
}

/// The system of a sorted group of definitions, if each could be read within the budget.
fn system(group: &[usize], all: &[Definition]) -> Option<System> {
    let relation = |&index: &usize| {
        let mut clauses = all[index].clauses.clone()?;
        for call in clauses.iter_mut().flat_map(|clause| &mut clause.calls) {
            call.callee = group.partition_point(|&member| member < call.callee);
        }
        Some(Relation { arity: all[index].parameters.len(), clauses })
    };
    Some(System { relations: group.iter().map(relation).collect::<Option<_>>()? })
}
