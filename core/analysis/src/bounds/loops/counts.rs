//! A count in brief, for the mark beside a loop or a recursion.

use highwater_presburger::{Budget, Conjunct, Constraint, Extremum, Linear, Ratio, Set, Var};
use highwater_recurrence::cost::{Cost, Growth, is_nonnegative};

use crate::Analysis;
use crate::bounds::inputs::shortened;
use crate::bounds::{Bound, Most, Part, jml};
use crate::proof::EFFORT;
use crate::report::{CaseReport, Count, MainCase, Verdict};

/// A case that has inputs with every variable this large is no special case.
const LARGE: i64 = 1 << 20;

impl Analysis<'_> {
    pub(in crate::bounds) fn count(&mut self, bound: &Bound) -> (Count, MainCase) {
        let (report, names) = (self.describe_bound(bound), self.names(bound.method));
        let (parts, name) = (self.readable(bound.method, &bound.parts), |it| names.of(it));
        let brief = briefly(&parts, &name).unwrap_or_else(|| {
            let is_zero = |case: &CaseReport| matches!(&case.verdict, Verdict::AtMost { term } if term == "0");
            crate::bounds::describe::one_line(&Vec::from_iter(report.cases.iter().filter(|it| !is_zero(it)).cloned()))
        });
        let admitted = self.admitted(bound.method, &bound.possible, &Budget::new(EFFORT));
        let admitted = admitted.as_ref().unwrap_or(&bound.possible);
        let guard_text = |guard: &Set| self.guard_text(bound.method, &shortened(guard, admitted));
        let main = main_case(report.resource.clone(), &parts, &name, &guard_text);
        (Count { brief, bound: report }, main)
    }
}

/// One term that, or else 0, lies above all the parts.
pub(in crate::bounds) fn briefly(parts: &[Part], name: &dyn Fn(Var) -> String) -> Option<String> {
    let all = Vec::from_iter(parts.iter().filter(|part| !is_zero(part)));
    let Some(one) = merged(parts) else { return all.is_empty().then(|| "0".to_owned()) };
    one.most.show(&one.guard, name)
}

/// The case that a reader should see first: one for all that count, if there is such a term, or
/// else that of large inputs.
pub(in crate::bounds) fn main_case(
    resource: String,
    parts: &[Part],
    name: &dyn Fn(Var) -> String,
    guard_text: &dyn Fn(&Set) -> String,
) -> MainCase {
    let mut main = MainCase {
        resource,
        is_each_time: false,
        term: Some("0".to_owned()),
        guard: String::new(),
        growth: None,
        has_others: false,
    };
    let (counted, one) = (Vec::from_iter(parts.iter().filter(|it| !is_zero(it))), merged(parts));
    let Some(part) = one.as_ref().or(counted.iter().copied().max_by_key(|it| prominence(it)))
    else {
        return main;
    };
    main.term = part.most.show(&part.guard, name);
    main.growth = growth(part).map(|growth| growth.to_string());
    let has_number = |part: &&Part| cost_of(part).is_some();
    main.has_others = one.is_none() && counted.len() > 1 && counted.iter().any(has_number);
    let mut guard = part.guard.clone();
    if !main.has_others {
        guard = widest(part, parts, name).unwrap_or(guard);
    }
    main.guard = Some(guard_text(&guard)).filter(|it| it != "true").unwrap_or_default();
    main
}

/// The guard of the only part that is not 0, less what it does not need: `a.length` is a true
/// bound on an empty array too, but `n` is none for a negative n.
fn widest(only: &Part, parts: &[Part], name: &dyn Fn(Var) -> String) -> Option<Set> {
    let Some(cost) = cost_of(only) else { return Some(Set::universe()) };
    let (budget, term) = (&Budget::new(EFFORT), only.most.show(&only.guard, name));
    let holds = |within: &Conjunct| {
        let zeros = parts.iter().filter(|it| is_zero(it)).flat_map(|it| it.guard.conjuncts());
        let zeros = zeros.map(|it| it.and(within)).filter(|it| it.is_empty(budget) != Ok(true));
        let zeros = Set::from_iter(zeros);
        // A term is written without the `nat`s that its guard makes idle.
        zeros.conjuncts().iter().all(|zero| is_nonnegative(&cost, zero, budget) == Ok(true))
            && only.most.show(&only.guard.union(&zeros), name) == term
    };
    if holds(&Conjunct::universe()) {
        return Some(Set::universe());
    }
    let simple = only.guard.simplify(budget).ok()?;
    let [one] = simple.conjuncts() else { return Some(simple) };
    let mut kept = one.constraints().to_vec();
    for at in (0..kept.len()).rev() {
        if holds(&[&kept[..at], &kept[at + 1..]].concat().into_iter().collect()) {
            kept.remove(at);
        }
    }
    Some(Conjunct::from_iter(kept).into())
}

/// Large inputs come before small ones, and those before negative ones. Then comes what grows
/// fastest, then what has no bound, and last a constant.
fn prominence(part: &Part) -> impl Ord + use<> {
    let budget = &Budget::new(EFFORT);
    let has_from = |least: i64, variables: &[Var]| {
        let natural = part.guard.vars().into_iter().map(|it| Constraint::ge(it, 0));
        let far = Conjunct::from_iter(
            natural.chain(variables.iter().map(|&it| Constraint::ge(it, least))),
        );
        part.guard.conjuncts().iter().any(|it| it.and(&far).is_empty(budget) == Ok(false))
    };
    let variables = part.guard.vars();
    let large = variables.iter().filter(|&&it| has_from(LARGE, &[it])).count();
    let growth = growth(part);
    (
        has_from(0, &[]),
        large > 0,
        growth.filter(|&it| it > Growth::CONSTANT),
        growth.is_none(),
        large,
    )
}

/// One part in place of all that are not 0.
fn merged(parts: &[Part]) -> Option<Part> {
    let counted = Vec::from_iter(parts.iter().filter(|part| !is_zero(part)));
    if let [only] = counted[..] {
        return Some(only.clone());
    }
    // A line that fits the first few inputs may lie above a logarithm too, but says less.
    let fastest = counted.iter().filter_map(|part| growth(part)).max();
    let own = counted.iter().rev().filter(|it| growth(it) == fastest).filter_map(|it| cost_of(it));
    let cost = own.map(|cost| jml::without_nat(&cost)).find(|it| covers(it, parts))?;
    let guard = counted.iter().fold(Set::empty(), |all, part| all.union(&part.guard));
    Some(Part { guard, most: Most::Closed(cost), lacks: false })
}

fn growth(part: &Part) -> Option<Growth> {
    let (cost, budget) = (cost_of(part)?, &Budget::new(EFFORT));
    part.guard.conjuncts().iter().filter_map(|it| cost.growth(it, budget).ok()).max()
}

fn is_zero(part: &Part) -> bool {
    cost_of(part) == Some(Cost::default())
}

pub(in crate::bounds) fn cost_of(part: &Part) -> Option<Cost> {
    match &part.most {
        Most::Linear(term) | Most::Least(term, _) => Some(jml::term(term)),
        Most::Closed(cost) => Some(cost.clone()),
        Most::Unknown(_) => None,
    }
}

/// Whether a cost is proved to be at least each part that is not 0.
pub(in crate::bounds) fn covers(candidate: &Cost, parts: &[Part]) -> bool {
    let budget = &Budget::new(EFFORT);
    parts.iter().all(|part| {
        cost_of(part).is_some_and(|cost| {
            let (excess, mut guards) =
                (candidate.clone().minus(&cost), part.guard.conjuncts().iter());
            cost == Cost::default()
                || guards.all(|guard| {
                    is_nonnegative(&excess, guard, budget) == Ok(true)
                        || holds_at_each(&excess, guard, budget)
                })
        })
    })
}

/// Whether a cost in one variable is at least 0 at each of the few values that a guard allows.
fn holds_at_each(cost: &Cost, guard: &Conjunct, budget: &Budget) -> bool {
    const FEW: i64 = 16;
    let [only] = cost.vars()[..] else { return false };
    let end = |sign: i64| match guard.maximum(&Linear::term(sign, only), budget) {
        Ok(Extremum::At(end)) => end.to_i64()?.checked_mul(sign),
        _ => None,
    };
    end(-1).zip(end(1)).filter(|(low, high)| high.saturating_sub(*low) < FEW).is_some_and(
        |(low, high)| {
            (low..=high).all(|value| cost.at(&|_| value.into()).is_some_and(|it| it >= Ratio::ZERO))
        },
    )
}
