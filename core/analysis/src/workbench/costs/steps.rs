//! The steps of the Cost stage: the equations, their unfolding, and then for each relation its
//! ranking function, its evaluation tree, its closed form and the proof.

use highwater_presburger::{Budget, Conjunct, Set, Var};
use highwater_recurrence::cost::{ClosedForm, Derivation, Obligation, Solution};

use super::notation::{Names, Notation, condition, full_cases, quoted};
use super::read::CostFile;
use super::scene::{CostPart, CostRow, CostScene, CostStep};
use super::tree::tree;
use crate::trace::{Stage, Step};

/// The most relations that get steps, which are the last to be solved, and the most rows in a part.
const RELATIONS: usize = 12;
const ROWS: usize = 40;
/// The work that finding one tree may take.
const TREE: u64 = 200_000;

/// The steps by which the file's first entry was solved.
pub(crate) fn present(
    file: &CostFile,
    solution: &Solution,
    budget: &Budget,
) -> (Vec<Step>, CostScene) {
    let (written, unfolded) = (Notation::written(file), Notation::unfolded(file, solution));
    let mut story = Story { steps: Vec::new(), scene: CostScene::default(), budget };
    let Some(&(entry, span)) = file.entries.first() else { return (story.steps, story.scene) };
    let precondition =
        |notation: &Notation| notation.system.relations[entry].entry.clone().unwrap_or_default();

    story.draw(&written, (entry, &precondition(&written), &solution.bounds[entry].upper), None);
    let sentence = "A call picks any equation whose condition holds, pays its cost, and makes its calls. \
                    The tree is one such evaluation.";
    let all = (0..file.heads.len()).filter(|relation| !file.undefined.contains(relation));
    story.add(
        Step::new(Stage::Cost, "equations", sentence.into()).at(span),
        vec![equations("Cost equations", &written, all)],
    );

    let order = || solution.derivations.iter().rev().map(|derivation| derivation.relation);
    let dropped: Vec<CostRow> =
        order().filter_map(|relation| dropped(&written, &unfolded, relation)).collect();
    if !(solution.removed.is_empty() && dropped.is_empty() || solution.derivations.is_empty()) {
        story.draw(&unfolded, (entry, &precondition(&unfolded), &ClosedForm::default()), None);
        let parts = vec![
            equations("After unfolding", &unfolded, order()),
            part("Relevant arguments", dropped.into_iter()),
        ];
        story.add(Step::new(Stage::Cost, "unfold", unfolding(file, &solution.removed)), parts);
    }
    for derivation in &solution.derivations[solution.derivations.len().saturating_sub(RELATIONS)..]
    {
        story.relation(&unfolded, derivation);
    }
    (story.steps, story.scene)
}

struct Story<'a> {
    steps: Vec<Step>,
    scene: CostScene,
    budget: &'a Budget,
}

impl Story<'_> {
    /// Draws the tree for the steps that follow.
    fn draw(
        &mut self,
        notation: &Notation,
        root: (usize, &Conjunct, &ClosedForm),
        derivation: Option<&Derivation>,
    ) {
        self.scene
            .trees
            .push(self.budget.within(TREE, |share| tree(notation, root, derivation, share)));
    }

    fn add(&mut self, step: Step, mut parts: Vec<CostPart>) {
        parts.retain(|part| !part.rows.is_empty());
        self.steps.push(step);
        self.scene.steps.push(CostStep { tree: self.scene.trees.len() - 1, parts });
    }

    fn relation(&mut self, notation: &Notation, derivation: &Derivation) {
        let Derivation { relation, context, bounds, branching, .. } = derivation;
        let (head, name) = (notation.head(*relation), quoted(&notation.file.heads[*relation].name));
        let (names, budget) = (Names::new(notation.parameters(*relation)), self.budget);
        let names = |var: Var| names.of(var);
        let own = || equations("Equations", notation, [*relation].into_iter());
        let defined = &notation.system.relations[*relation].equations;
        let place = defined.iter().find(|e| !e.calls.is_empty()).or(defined.first());
        let step = |kind: &'static str, sentence: String| {
            let span = place.and_then(|equation| notation.file.clauses.get(equation.site));
            Step { span: span.map(|span| (*span).into()), ..Step::new(Stage::Cost, kind, sentence) }
        };
        let form = |title: &'static str, left: &str, form: &ClosedForm| {
            let rows =
                full_cases(form, context, &names, budget).into_iter().map(|case| match case.cost {
                    Some(cost) => row(format!("{left} {cost}"), case.guard),
                    None => row("no bound found".into(), case.guard),
                });
            part(title, rows)
        };
        let fact = |title: &'static str, set: &Set| {
            let text = (*set != Set::universe()).then(|| row(set.show(&names), String::new()));
            part(title, text.into_iter())
        };
        self.draw(notation, (*relation, context, &bounds.upper), Some(derivation));

        if *branching > 0 {
            let phases = derivation.ranking.iter().map(|(inputs, ranks)| {
                let inputs = inputs.simplify(budget).unwrap_or_else(|_| inputs.clone());
                let hull = inputs.hull(budget).ok().flatten().unwrap_or_default();
                let ranks: Vec<String> =
                    ranks.iter().map(|rank| rank.show(&hull, &names)).collect();
                let guard = inputs.gist(context, budget).unwrap_or(inputs).show(&names);
                row(ranks.join(", "), condition(guard))
            });
            let parts = vec![
                part("Ranking function", phases),
                fact("At every call", &context.clone().into()),
                own(),
            ];
            self.add(step("ranking", ranking(derivation, &name)), parts);

            let mut parts = Vec::from_iter(
                derivation
                    .height
                    .iter()
                    .map(|height| form("Recursive calls on one path", "height ≤", height)),
            );
            parts.push(part(
                "Recursive calls of one equation",
                [row(format!("branching ≤ {branching}"), String::new())].into_iter(),
            ));
            parts.push(own());
            self.add(step("tree", shape(*branching, &name)), parts);
        }
        let mut parts = vec![form("Upper bound", &format!("{head} ≤"), &bounds.upper)];
        parts.extend(
            (!bounds.lower.pieces.is_empty())
                .then(|| form("Lower bound, once finished", &format!("{head} ≥"), &bounds.lower)),
        );
        parts.extend([fact("Once finished", &derivation.result), own()]);
        self.add(step("closed", closing(derivation, &name)), parts);

        if !derivation.obligations.is_empty() {
            let obligation = |Obligation { site, premise, bound, need }: &Obligation| {
                let names = Names::new(notation.parameters(*relation));
                let names = |var: Var| names.of(var);
                let premise =
                    premise.simplify(budget).ok().flatten().unwrap_or_else(|| premise.clone());
                let text =
                    format!("{} ≥ {}", bound.show(&premise, &names), need.show(&premise, &names));
                let span = notation.file.clauses.get(*site).map(|span| (*span).into());
                CostRow { span, note: "✓ proved", ..row(text, condition(premise.show(&names))) }
            };
            let sentence = format!(
                "The checker proves that the bound of {name} pays for each equation and for the bounds of its \
                 calls, so by induction it holds for every evaluation."
            );
            let proofs = part(
                "Bound ≥ cost + bounds of the calls",
                derivation.obligations.iter().map(obligation),
            );
            self.add(step("check", sentence), vec![proofs]);
        }
    }
}

fn row(text: String, guard: String) -> CostRow {
    CostRow { text, guard, note: "", span: None }
}

impl CostPart {
    pub(crate) fn new(title: &'static str, rows: Vec<CostRow>) -> Self {
        part(title, rows.into_iter())
    }
}

fn part(title: &'static str, rows: impl ExactSizeIterator<Item = CostRow>) -> CostPart {
    CostPart { title, omitted: rows.len().saturating_sub(ROWS), rows: rows.take(ROWS).collect() }
}

fn equations(
    title: &'static str,
    notation: &Notation,
    relations: impl Iterator<Item = usize>,
) -> CostPart {
    let of = |relation: usize| {
        notation.system.relations[relation].equations.iter().map(move |e| (relation, e))
    };
    let all: Vec<_> = relations.flat_map(of).collect();
    part(title, all.into_iter().map(|(relation, equation)| notation.equation(relation, equation)))
}

/// `f(A, B) → f(A)`, if the relation lost an argument.
fn dropped(written: &Notation, unfolded: &Notation, relation: usize) -> Option<CostRow> {
    let (before, after) = (written.head(relation), unfolded.head(relation));
    (before != after).then(|| row(format!("{before} → {after}"), String::new()))
}

fn unfolding(file: &CostFile, removed: &[usize]) -> String {
    let name = |relation: &usize| quoted(&file.heads[*relation].name);
    let what = match removed {
        [] => return "Arguments that reach no condition and no cost are dropped.".into(),
        [only] => format!("Calls of {} are replaced by its", name(only)),
        [first, second] => {
            format!("Calls of {} and {} are replaced by their", name(first), name(second))
        }
        [first, rest @ ..] => format!(
            "Calls of {} and {} other relations are replaced by their",
            name(first),
            rest.len()
        ),
    };
    format!("{what} equations, which turns a cycle of calls into a relation that calls itself.")
}

fn ranking(derivation: &Derivation, name: &str) -> String {
    match &derivation.ranking[..] {
        [] if derivation.failure.is_some() => {
            format!("No ranking function leads to a bound for {name}.")
        }
        [] => format!(
            "The recursive calls of {name} that cost anything cannot be repeated, so it needs no ranking function."
        ),
        [(_, ranks)] if ranks.len() == 1 => {
            format!(
                "The ranking function is positive while {name} calls itself, and each such call lowers it."
            )
        }
        [_] => format!(
            "Each recursive call of {name} lowers one of these functions, and raises none before it."
        ),
        _ => format!(
            "{name} runs in phases that never return to an earlier one, and each has its own ranking function."
        ),
    }
}

fn shape(branching: usize, name: &str) -> String {
    match branching {
        1 => format!(
            "The calls of {name} form a chain, so its cost is a sum with one term for each level."
        ),
        _ => format!(
            "A call of {name} makes up to {branching} more, so its cost depends on how the levels grow."
        ),
    }
}

fn closing(derivation: &Derivation, name: &str) -> String {
    if derivation.failure.is_some() {
        format!("For some inputs of {name}, no closed form was found that the checker could prove.")
    } else if derivation.is_amortised {
        format!(
            "Each inner call is charged for what it used up, which gives {name} a closed form for all its calls together."
        )
    } else if derivation.branching > 0 {
        format!(
            "Summing the costs over the tree gives {name} a closed form, a formula with no recursion in it."
        )
    } else {
        format!(
            "{name} is not recursive, so its closed form is its own cost plus the closed forms of its calls."
        )
    }
}
