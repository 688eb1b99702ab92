//! An evaluation tree to look at: the costliest of a few that fit in a picture.

use std::collections::BTreeMap;

use fastrand::Rng;
use highwater_presburger::{Budget, Conjunct, Constraint, Int, Linear, Outcome, Ratio, Var};
use highwater_recurrence::cost::{ClosedForm, Derivation, Equation};

use super::notation::Notation;
use super::scene::{CostNode, CostTree};

const LEVELS: usize = 8;
const LEAVES: usize = 8;
/// The sizes of input that are tried, each several times.
const SIZES: [i64; 7] = [2, 3, 4, 5, 6, 8, 20];
const TRIES: usize = 6;

/// The tree of a relation for some input within the context.
pub(super) fn tree(
    notation: &Notation,
    (root, context, upper): (usize, &Conjunct, &ClosedForm),
    derivation: Option<&Derivation>,
    budget: &Budget,
) -> CostTree {
    let (rng, mut best) = (&mut Rng::with_seed(0), None);
    for size in SIZES.into_iter().flat_map(|size| [size; TRIES]) {
        let mut walk = Walk {
            notation,
            size,
            rng,
            budget,
            values: BTreeMap::new(),
            next: 0,
            calls: Vec::new(),
        };
        if walk.run(root, context).is_err() {
            break;
        }
        let is_whole = walk.calls.iter().all(|call| !call.is_cut);
        let cost = walk
            .calls
            .iter()
            .fold(Ratio::ZERO, |sum, call| sum + call.cost.clone().unwrap_or_default());
        let own = walk.calls.iter().filter(|call| call.relation == root).count();
        // A whole tree is best, unless it has nothing to show.
        let score = (walk.calls.len() > 1, is_whole, walk.calls.len() + own, cost);
        if best.as_ref().is_none_or(|(most, _)| score > *most) {
            best = Some((score, walk.picture(upper, derivation)));
        }
    }
    best.map(|(_, tree)| tree).unwrap_or_default()
}

struct Walk<'a> {
    notation: &'a Notation<'a>,
    size: i64,
    rng: &'a mut Rng,
    budget: &'a Budget,
    /// A variable gets its value when a guard first speaks of it, as an output does last of all.
    values: BTreeMap<Var, Int>,
    next: u32,
    calls: Vec<Visit>,
}

struct Visit {
    parent: Option<usize>,
    level: usize,
    relation: usize,
    arguments: Vec<Linear>,
    cost: Option<Ratio>,
    site: Option<usize>,
    is_cut: bool,
}

impl Walk<'_> {
    fn run(&mut self, root: usize, context: &Conjunct) -> Outcome<()> {
        let relations = &self.notation.system.relations;
        self.next = relations[root].arity as u32;
        let inputs = (0..self.next).filter(|at| !relations[root].outputs.contains(&(*at as usize)));
        if !self.assume(context, inputs.map(Var).collect())? {
            return Ok(());
        }
        let (mut pending, mut leaves) =
            (vec![(None, root, (0..self.next).map(|at| Var(at).into()).collect())], 1);
        while let Some((parent, relation, arguments)) = pending.pop() {
            let level = parent.map_or(0, |parent: usize| self.calls[parent].level + 1);
            let mut visit =
                Visit { parent, level, relation, arguments, cost: None, site: None, is_cut: false };
            if let Some(bounds) = &relations[relation].solved {
                // It is drawn as one call, which costs as much as its bound.
                self.assume(
                    &Conjunct::universe(),
                    visit.arguments.iter().flat_map(Linear::vars).collect(),
                )?;
                let point = |var: Var| visit.arguments[var.0 as usize].eval(&|var| self.value(var));
                let piece = bounds.upper.pieces.iter().find(|piece| piece.guard.holds(&point));
                visit.cost = piece.and_then(|piece| piece.cost.at(&point));
            } else if let Some(equation) = self.pick(&visit)? {
                (visit.cost, visit.site) =
                    (equation.cost.at(&|var| self.value(var)), Some(equation.site));
                let wider = leaves + equation.calls.len().saturating_sub(1);
                visit.is_cut =
                    !equation.calls.is_empty() && (level + 1 == LEVELS || wider > LEAVES);
                if !visit.is_cut {
                    let calls = equation.calls.into_iter().rev();
                    pending.extend(
                        calls.map(|call| (Some(self.calls.len()), call.callee, call.arguments)),
                    );
                    leaves = wider;
                }
            }
            // After a call that is stuck or cut short, nothing is known of its outputs.
            let has_outputs = !relations[relation].outputs.is_empty();
            if visit.site.is_none() && visit.cost.is_none() || (visit.is_cut && has_outputs) {
                pending.clear();
            }
            self.calls.push(visit);
        }
        Ok(())
    }

    /// An equation that applies, over the walk's variables. It goes on if it can.
    fn pick(&mut self, visit: &Visit) -> Outcome<Option<Equation>> {
        let mut choices: Vec<&Equation> =
            self.notation.system.relations[visit.relation].equations.iter().collect();
        // `shuffle` draws a `usize`, which differs between wasm and native builds.
        (1..choices.len()).for_each(|at| choices.swap(at, self.rng.u32(..=at as u32) as usize));
        choices.sort_by_key(|equation| (!equation.finishes, equation.calls.is_empty()));
        for equation in choices {
            let first = self.next;
            self.next += equation.fresh(0).0;
            let argument = |var: Var| visit.arguments.get(var.0 as usize).cloned();
            let equation =
                equation.substitute(&|var| argument(var).unwrap_or(Var(first + var.0).into()));
            self.budget.spend(20)?;
            if self.assume(&equation.guard, equation.cost.vars())? {
                return Ok(Some(equation));
            }
        }
        Ok(None)
    }

    /// Gives values to the guard's variables and the others, near the size or near 0.
    fn assume(&mut self, guard: &Conjunct, others: Vec<Var>) -> Outcome<bool> {
        let mut open =
            guard.substitute(&|var| self.values.get(&var).map_or(var.into(), Linear::from));
        if open.is_empty(self.budget)? {
            return Ok(false);
        }
        let mut vars = [guard.vars(), others].concat();
        vars.retain(|var| !self.values.contains_key(var));
        for &var in &vars {
            let wish = [self.size, self.size, self.size / 2, 0][usize::from(self.rng.u8(..4))];
            let nearer = open.clone().with(Constraint::eq(var, wish));
            if !nearer.is_empty(self.budget)? {
                open = nearer;
            }
        }
        let point = open.sample(self.budget)?.unwrap_or_default();
        self.values.extend(
            vars.into_iter().map(|var| (var, point.get(&var).cloned().unwrap_or_default())),
        );
        Ok(true)
    }

    fn value(&self, var: Var) -> Int {
        self.values.get(&var).cloned().unwrap_or_default()
    }

    fn picture(&self, upper: &ClosedForm, derivation: Option<&Derivation>) -> CostTree {
        let (mut tree, mut levels) = (CostTree::default(), Vec::<Ratio>::new());
        let Notation { file, system, .. } = self.notation;
        for visit in &self.calls {
            let point = |var: Var| visit.arguments[var.0 as usize].eval(&|var| self.value(var));
            let is_shown = |at: &usize| {
                self.notation.is_written(visit.relation, *at)
                    && !system.relations[visit.relation].outputs.contains(at)
            };
            let inputs =
                (0..visit.arguments.len()).filter(is_shown).map(|at| point(Var(at as u32)).into());
            let is_own = visit.relation == self.calls[0].relation;
            let phases = derivation
                .filter(|_| is_own)
                .into_iter()
                .flat_map(|derivation| &derivation.ranking);
            let ranks =
                phases.filter(|(inputs, _)| inputs.holds(&point)).map(|(_, ranks)| ranks).next();
            tree.nodes.push(CostNode {
                parent: visit.parent,
                name: file.heads[visit.relation].name.clone(),
                arguments: numbers(inputs),
                cost: visit.cost.clone().map(|cost| numbers([cost])),
                rank: ranks.map(|ranks| numbers(ranks.iter().filter_map(|rank| rank.at(&point)))),
                is_own,
                is_cut: visit.is_cut,
                span: visit.site.and_then(|site| file.clauses.get(site)).map(|span| (*span).into()),
            });
            levels.resize(levels.len().max(visit.level + 1), Ratio::ZERO);
            levels[visit.level] = &levels[visit.level] + &visit.cost.clone().unwrap_or_default();
        }
        tree.total = numbers([levels.iter().fold(Ratio::ZERO, |sum, level| &sum + level)]);
        tree.levels = levels.into_iter().map(|level| numbers([level])).collect();
        let exact = upper.pieces.iter().find(|piece| piece.guard.holds(&|var| self.value(var)));
        tree.bound = exact
            .and_then(|piece| piece.cost.at(&|var| self.value(var)))
            .map(|bound| numbers([bound]));
        tree
    }
}

fn numbers(values: impl IntoIterator<Item = Ratio>) -> String {
    let texts: Vec<String> = values.into_iter().map(|value| value.to_string()).collect();
    texts.join(", ").replace('-', "−")
}
