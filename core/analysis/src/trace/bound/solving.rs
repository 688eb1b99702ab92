//! From the shares to a bound: the equation, disjoint guards, the Presburger form, the candidates.

use highwater_presburger::Budget;
use highwater_recurrence::{Alternative, Candidate, Guarded, Solver, Then};

use super::notation::{self, Equation, System};
use super::{BoundRow, BoundStep, Derivation, Pieces, shares};
use crate::proof::EFFORT;
use crate::trace::fixpoint::{self, Heading};
use crate::trace::rule::Rule;

/// The most unions that get a step each. The last step does all the rest.
const MOST_UNIONS: usize = 4;

pub(super) fn record(system: &System, derivation: &mut Derivation) {
    let equations: Vec<_> = system.equations().collect();
    gather(&equations, derivation);
    equations.iter().for_each(|equation| _ = make_disjoint(equation, derivation));
    presburger_form(system, &equations, derivation);
    for index in 0..system.solution.candidates.len() {
        candidate(&equations, &system.solution.candidates[..=index], derivation);
    }
}

fn gather(equations: &[Equation], derivation: &mut Derivation) {
    let Some(first) = equations.first().filter(|first| first.alternatives.len() > 1) else {
        return;
    };
    let notation = first.notation();
    let rows = equations.iter().map(|equation| equation.row(equation.alternatives.len()).now());
    let owner = notation.owner(first.head);
    let sentence = match first.system.solution.candidates.is_empty() {
        true => format!(
            "The bound of {owner} must cover every share, so it is their $∪$: at each input, the greatest."
        ),
        false => format!(
            "The bound of {owner} is the greatest ($∪$) of its shares, and as it occurs in them the equation is recursive."
        ),
    };
    let shown = BoundStep { title: "The equation", rows: rows.collect(), ..BoundStep::default() };
    derivation.add("equation", first.span(), sentence, shown);
}

/// Takes the `∪` of the shares that are not recursive, one at a time (Chin et al. §5).
fn make_disjoint(equation: &Equation, derivation: &mut Derivation) -> Option<()> {
    let is_direct = |place: &&[Alternative]| !matches!(place[0].then, Then::Call(_));
    let places = equation.places().filter(is_direct).map(|place| shares::pieces(equation, place));
    let places: Vec<_> = places.collect::<Option<_>>()?;
    let (names, budget) = (&equation.names, &Budget::new(EFFORT));
    let (first, mut rest) = places.split_first()?;
    let mut union = Guarded::default();
    for (guard, amount) in first {
        union.join(&guard.clone().into(), amount, budget).ok()?;
    }
    for turn in 1..=MOST_UNIONS {
        let (added, later) =
            rest.split_at_checked(if turn == MOST_UNIONS { rest.len().max(1) } else { 1 })?;
        let added = &added.concat();
        let (before, mut rose) = (notation::guarded(&union, names), false);
        for (guard, amount) in added {
            rose |= union.join(&guard.clone().into(), amount, budget).ok()?;
        }
        (union, rest) = (union.tidy(budget).unwrap_or(union), later);
        let rows = vec![
            BoundRow::new("So far", before),
            BoundRow::new(
                "Next",
                added.iter().map(|it| format!("∪ {}", notation::piece(it, names))),
            ),
            BoundRow::new("With disjoint guards", notation::guarded(&union, names)).now(),
        ];
        let sentence = match rose {
            true => {
                "Where two guards overlap the greater amount wins, and the guards are cut so that each input meets just one."
            }
            false => {
                "This share asks for no more than is already there, so the cases stay as they are."
            }
        };
        let conclusion = "{p₁ ∧ p₂ → max(s₁, s₂)} ∪ {p₁ ∧ ¬p₂ → s₁} ∪ {¬p₁ ∧ p₂ → s₂}";
        let rule = Some(Rule::new("normalisation", &["{p₁ → s₁} ∪ {p₂ → s₂}"], conclusion));
        let curve = equation.is_own().then(|| derivation.curve("so far", pieces_of(&union)));
        let shown =
            BoundStep { title: "Making the guards disjoint", rule, rows, curve, exports: false };
        derivation.add("disjoint", equation.span(), sentence.to_owned(), shown);
    }
    Some(())
}

fn pieces_of(guarded: &Guarded) -> Pieces {
    guarded.pieces().map(|(guard, amount)| (guard.clone(), amount.clone())).collect()
}

fn presburger_form(system: &System, equations: &[Equation], derivation: &mut Derivation) {
    let (Some((relations, found)), Some(first)) = (&system.solution.widening, equations.first())
    else {
        return;
    };
    let headings = system.notation.headings(system.heads, true);
    let mut rows = Vec::new();
    for equation in equations {
        let heading: &Heading = &headings[equation.index];
        let clauses = relations.relations[equation.index].clauses.iter();
        let lines =
            notation::chained("∨", clauses.map(|it| fixpoint::clause_text(it, heading, &headings)));
        let label = format!("${}$ holds when", heading.applied(&heading.variables));
        rows.push(BoundRow { span: Some(equation.span()), ..BoundRow::new(label, lines).now() });
        if found.stop == highwater_recurrence::Stop::Converged {
            let disjuncts = found.sets[equation.index].conjuncts().iter();
            let lines = notation::chained("∨", disjuncts.map(|it| it.show(&heading.names())));
            rows.push(BoundRow::new("Its fixpoint", lines));
        }
    }
    let sentence = format!(
        "Hull and widening work on formulae, so the equation becomes a relation that holds of every amount ${}$ that is reached.",
        first.names.amount
    );
    let shown = BoundStep { title: "The Presburger form", rows, ..BoundStep::default() };
    derivation.add("presburger", first.span(), sentence, shown);
}

/// Shows the last of the candidates, under those before it.
fn candidate(equations: &[Equation], candidates: &[Candidate], derivation: &mut Derivation) {
    let (Some(first), Some(last)) = (equations.first(), candidates.last()) else { return };
    let own = |candidate: &Candidate| Some(candidate.bounds.as_ref()?[first.index].clone());
    let rows = candidates.iter().map(|candidate| {
        let name = match candidate.solver {
            Solver::Widening => "By hull and widening",
            Solver::Acceleration => "By counting whole cycles",
            Solver::Ranking => "By a ranking function",
        };
        let row = match own(candidate) {
            Some(bound) => BoundRow::new(name, notation::guarded(&bound, &first.names)),
            None => BoundRow::new(format!("{name}: none"), []),
        };
        BoundRow { now: candidate.solver == last.solver, ..row }
    });
    let has_gaps = own(last).is_some_and(|bound| !bound.unknown().conjuncts().is_empty());
    let found = match (last.solver, &last.bounds) {
        (Solver::Widening, Some(_)) => {
            "The greatest amount in that fixpoint is a first candidate for the bound"
        }
        (Solver::Widening, None) => {
            "Hull and widening did not arrive at a bound that could be proved"
        }
        (Solver::Acceleration, Some(_)) => {
            "A second solver counts how often each cycle of calls can repeat, and gives the exact solution"
        }
        (Solver::Acceleration, None) => {
            "A second solver tries to count how often each cycle of calls can repeat, but here it cannot"
        }
        (Solver::Ranking, Some(_)) => {
            "A third solver looks for an amount that every call uses up, and at each input the least candidate wins"
        }
        (Solver::Ranking, None) => {
            "A third solver looks for an amount that every call uses up, but finds none"
        }
    };
    let sentence =
        format!("{found}{}.", if has_gaps { ", though some inputs get no number" } else { "" });
    let curve = own(last)
        .filter(|_| first.is_own())
        .map(|it| derivation.curve("candidate", pieces_of(&it)));
    let shown =
        BoundStep { title: "Candidates", rows: rows.collect(), curve, ..BoundStep::default() };
    derivation.add("candidate", first.span(), sentence, shown);
}
