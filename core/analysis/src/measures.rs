//! A depth of recursion that the user supplies: `measured_by` (Kersten et al. §4).
//!
//! Where inference finds no depth, the recursive group gets one more input, its *fuel*. Each
//! recursive call burns one unit, and none is made without any. Once the group is solved, the
//! clause takes the fuel's place, so callers see nothing of it.

use std::collections::BTreeMap;
use std::rc::Rc;

use highwater_presburger::{Expr, Int, Linear, Var};
use highwater_program::{MethodId, Program};
use highwater_recurrence::cost::{Bounds, ClosedForm};
use highwater_recurrence::{Amount, Case, Guarded, Unknown, Why};

use crate::bounds::Most;
use crate::cells::Cells;
use crate::costs::Total;
use crate::facts::{Facts, inputs, term_over_inputs};
use crate::goals::Goals;
use crate::group::{Answer, Group, Site, SiteKind};
use crate::head::Head;
use crate::report::{ClaimReport, Warning};
use crate::{Analysis, Options, Resource};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Measure {
    pub(crate) verdict: ClaimReport,
    /// The clause, if it is plainly linear and no run is known to exceed it.
    limit: Option<Linear>,
}

impl Facts<'_> {
    /// The fuel that a call of the method starts with, if its bounds rest on that.
    pub(crate) fn fuel(&self, method: MethodId) -> Option<&Linear> {
        self.cells.of(method).fuel()?;
        self.measures.get(&method)?.limit.as_ref()
    }

    /// Judges each clause by what can be inferred without any.
    pub(crate) fn judge_measures(&mut self) {
        let program = self.program;
        let is_measured =
            |id: &MethodId| program[*id].measured_by.is_some() && program[*id].is_written();
        let measured = Vec::from_iter(program.methods().map(|(id, _)| id).filter(is_measured));
        if measured.is_empty() {
            return;
        }
        let options = Options::default();
        let goals = Goals::on(Facts::plain(program), options.settings(), None);
        let (mut plain, mut fuelled) = (Analysis::on(goals, options), Vec::new());
        self.measures = BTreeMap::from_iter(measured.into_iter().filter_map(|id| {
            let depth =
                term_over_inputs(program, &program[id], program[id].measured_by.as_ref()?).ok()?;
            let bound = plain.bound(id, Resource::Recursion);
            let verdict =
                plain.judge(&bound, &Expr::Max(depth.clone().into(), Expr::Int(Int::ZERO).into()));
            let is_refuted = matches!(verdict, ClaimReport::Refuted { .. });
            let limit =
                linear(&depth).filter(|it| !is_refuted && grows_with_paths(program, id, it));
            let has_failed = bound.parts.iter().any(|part| matches!(part.most, Most::Unknown(_)));
            fuelled.extend((has_failed && limit.is_some()).then_some(id));
            Some((id, Measure { verdict, limit }))
        }));
        self.cells = Cells::new(self, &fuelled).into();
    }
}

fn linear(term: &Expr) -> Option<Linear> {
    match term {
        Expr::Int(number) => Some(number.into()),
        Expr::Var(variable) => Some((*variable).into()),
        Expr::Add(a, b) => Some(linear(a)? + linear(b)?),
        Expr::Sub(a, b) => Some(linear(a)? - linear(b)?),
        Expr::Times(factor, a) => Some(linear(a)?.times(factor)),
        _ => None,
    }
}

/// A caller knows only an upper limit on a path length, which must then allow no fewer calls.
fn grows_with_paths(program: &Program, method: MethodId, depth: &Linear) -> bool {
    let parameters = inputs(program, &program[method]).into_iter();
    let mut sizes = parameters.flat_map(|(ty, own)| program.size_names(ty).into_iter().zip(own));
    !program.is_jvm()
        || sizes.all(|(name, size)| {
            name == "length" || size.vars().all(|it| depth.coefficient(it) >= Int::ZERO)
        })
}

/// An answer as callers need it: in the method's own inputs, or else with no number.
pub(crate) fn without_fuel(
    facts: &Facts,
    method: MethodId,
    answer: Answer,
    group: &mut Group,
) -> Answer {
    if facts.cells.of(method).fuel().is_none() {
        return answer;
    }
    let fuel = Var(Head::of_method(facts.program, &facts.cells, method).inputs as u32 - 1);
    let (limit, site) = (facts.fuel(method), group.site(Site::new(method, None, SiteKind::Own)));
    let value =
        |variable: Var| limit.filter(|_| variable == fuel).cloned().unwrap_or(variable.into());
    let lost = Unknown { site, why: Why::Recursion };
    match answer {
        Answer::Post(..) => answer,
        Answer::Bound(bound) => {
            let cases = bound.cases().iter().map(|Case { guard, amount }| Case {
                guard: guard.substitute(&value),
                amount: match amount {
                    Amount::AtMost(term) => Amount::AtMost(term.substitute(&value)),
                    Amount::Unknown(_) => amount.clone(),
                },
            });
            let bound = Guarded::from_disjoint(
                cases.filter(|it| !it.guard.conjuncts().is_empty()).collect(),
            );
            let is_open = crate::bounds::mentioned(&bound).contains(&fuel);
            Answer::Bound(Rc::new(if is_open {
                Guarded::everywhere(Amount::Unknown(lost))
            } else {
                bound
            }))
        }
        Answer::Total(Total { bounds, failure }) => {
            let closed = |form: &ClosedForm| {
                let mut form = form.substitute(&value);
                form.pieces.retain(|it| {
                    !it.guard.vars().contains(&fuel) && !it.cost.vars().contains(&fuel)
                });
                form
            };
            let bounds =
                Rc::new(Bounds { upper: closed(&bounds.upper), lower: closed(&bounds.lower) });
            Answer::Total(Total { bounds, failure: failure.or(limit.is_none().then_some(lost)) })
        }
    }
}

impl Analysis<'_> {
    /// The clauses that a bound of the method may rest on, and that are not proved.
    pub(crate) fn assumed_depths(&self, method: MethodId) -> Vec<String> {
        let (program, facts) = (self.program, &self.goals.facts);
        let open = facts.measures.iter().filter(|(_, it)| it.verdict != ClaimReport::Proved);
        let reached =
            open.filter(|(id, _)| **id == method || facts.calls.may_call(program, method, **id));
        let sentences = reached.filter_map(|(&id, _)| {
            let (names, name) = (self.names(id), &program[id].name);
            let depth = facts.fuel(id)?.show(&|variable| names.of(variable));
            Some(format!("No more than ${depth}$ recursive calls nest in a call of `{name}`, as its `measured_by` says. This is not proved."))
        });
        sentences.collect()
    }

    /// Why the method's own clause is not used, if it is not proved either.
    pub(crate) fn doubted_depth(&self, method: MethodId) -> Option<Warning> {
        let (facts, span) =
            (&self.goals.facts, self.program[method].measured_by.as_ref()?.span.into());
        let measure = facts.measures.get(&method)?;
        let text = match &measure.verdict {
            ClaimReport::Refuted { input, used, claimed } => format!(
                "This `measured_by` is wrong, so it is not used. On ({}) it allows {claimed} nested calls, and a run makes {used}.",
                input.join(", ")
            ),
            _ if measure.verdict == ClaimReport::Proved || facts.fuel(method).is_some() => return None,
            _ if measure.limit.is_some() => "This `measured_by` is not proved. A depth was found without it, so it is not used.".to_owned(),
            _ => "This `measured_by` is not proved. To be assumed it must be a plain sum, such as `2n + 1`, that subtracts no path.".to_owned(),
        };
        Some(Warning { text, span })
    }
}
