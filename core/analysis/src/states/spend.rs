//! Cost equations (Albert et al., Cost Analysis, Definition 2), one for each path of a region:
//! `C(x̄) = Σ T_b + Σ C_r(z̄)` where the path's size relation holds.
//!
//! A run may also stop or never come back halfway. So wherever a rule may drop part of a path, what
//! it has cost until then is an equation too, of the kind that does not finish.

use highwater_presburger::{Conjunct, Constraint, Int, Linear, Outcome, Ratio};
use highwater_program::{MethodId, Op};
use highwater_recurrence::Call;
use highwater_recurrence::cost::{Cost, CostRelation, Equation};

use super::path::{Spent, without_unused};
use super::{Path, Region};
use crate::costs::Purpose;
use crate::effects::{is_access, may_divide_by_zero};
use crate::group::{Answer, Site, SiteKind};
use crate::meter::{Counter, changes};
use crate::models::{Model, is_padded};
use crate::question::Question;
use crate::sizes::variables;

/// Each fold of costs adds its tests to the cases of the next. After so many the tests are left out,
/// and sooner in a region with many inputs, where the cases multiply.
const MOST_FOLDS: usize = 24;
const FEW_FOLDS: usize = 1;
const MANY_INPUTS: usize = 12;

impl Region<'_> {
    pub(super) fn model(&self) -> Option<Model> {
        self.task.goal.1.model()
    }

    /// Adds what the instruction in hand costs by itself.
    pub(super) fn spend(&mut self, path: &mut Path, model: Model) {
        let (task, pc) = (self.task, self.pc);
        path.spent.own += model.weight(task.facts, task.goal.0, pc) as i64;
        let is_followed = task.slice.needed[pc];
        let may_drop = match self.method.code[pc].op {
            Op::Throw | Op::Dispatch { is_open: false, .. } => true,
            Op::NewArray(_) | Op::NewArrays(..) => is_followed,
            Op::GetField(ty, field) | Op::PutField(ty, field)
                if task.facts.sizes.is_measured(ty, field) =>
            {
                is_followed
            }
            ref op => {
                is_access(op) && task.goal.1.follows_faults()
                    || is_followed && may_divide_by_zero(self.method, pc)
            }
        };
        if may_drop || !self.flow.catches(pc).is_empty() && task.slice.decides[pc] {
            self.stop(path, SiteKind::Fault);
        }
    }

    /// `size(c)` for an object, and `nat(l₁) ⋯ nat(lₖ₋₁) · size(lₖ)` for each level of an array.
    pub(super) fn spend_on_heap(&mut self, path: &mut Path, first: usize, counter: Counter) {
        let (program, op) = (self.task.facts.program, &self.method.code[self.pc].op);
        for (level, (ty, sign)) in
            changes(program, op).enumerate().filter(|it| counter.counts(it.1))
        {
            let counts = (first..first + level).map(|slot| self.number(path, slot)).collect();
            match (counter.of, program[ty].element) {
                (Some(_), _) => self.spend_product(path, sign, counts),
                (None, None) => self.spend_product(path, program.bytes_of(ty, 0) as i64, counts),
                (None, Some(_)) => {
                    let length = self.number(path, first + level);
                    self.spend_on_arrays(path, ty, counts, length);
                }
            }
            if let Some(unlisted) = self.unlisted_bytes(path, counter, ty) {
                self.spend_product(path, 1, vec![unlisted]);
            }
        }
    }

    /// Adds `each · nat(f₁) ⋯ nat(fₖ)`.
    pub(super) fn spend_product(&mut self, path: &mut Path, each: i64, factors: Vec<Linear>) {
        self.spend_scaled(path, &Int::from(each).into(), factors);
    }

    /// The same where `each` may be a fraction.
    pub(super) fn spend_scaled(&mut self, path: &mut Path, each: &Ratio, factors: Vec<Linear>) {
        let small = |factor: &Linear| factor.as_constant()?.to_i64().map(|number| number.max(0));
        let whole = each.numer().to_i64().filter(|_| each.denom().is_one());
        let constant = whole.and_then(|each| {
            factors.iter().try_fold(each, |product, factor| product.checked_mul(small(factor)?))
        });
        if let Some(product) = constant.filter(|&product| product < 1 << 40) {
            path.spent.own += product;
            return;
        }
        // nat(a·b) = nat(a)·nat(b) + nat(−a)·nat(−b)
        let product_at = |at: usize| {
            let (variable, times) = factors[at].terms().next()?;
            let [a, b] = self.locals.products.get(&variable)?.clone()?;
            (factors[at] == Linear::term(times.clone(), variable)).then(|| (at, a.times(times), b))
        };
        if let Some((at, a, b)) = (0..factors.len()).find_map(product_at) {
            for pair in [[-&a, -&b], [a, b]] {
                self.spend_scaled(path, each, [&factors[..at], &pair, &factors[at + 1..]].concat());
            }
            return;
        }
        let own = variables(0, factors.len()).into_iter();
        let cost =
            own.fold(Cost::from(each.clone()), |product, factor| product.times(&Cost::nat(factor)));
        self.spend_cost(path, cost, factors);
    }

    /// Adds a cost whose variables stand for these terms.
    pub(super) fn spend_cost(&mut self, path: &mut Path, cost: Cost, factors: Vec<Linear>) {
        let site = self.site(path, SiteKind::Allocation, &factors);
        let equations = vec![Equation::new(Conjunct::universe(), cost, Vec::new(), site)];
        let relation = CostRelation { arity: factors.len(), equations, ..CostRelation::default() };
        let callee = self.group.costs.add(relation, Purpose::Other);
        self.spend_on(path, Call { callee, arguments: factors }, SiteKind::Allocation);
    }

    /// Adds a call of a method. One that `throws` has been cut short.
    pub(super) fn spend_on_call(
        &mut self,
        path: &mut Path,
        callee: MethodId,
        arguments: &[Linear],
        throws: bool,
    ) {
        let (facts, Question::Total(model, care)) = (self.task.facts, self.task.goal.1) else {
            return;
        };
        path.spent.own += i64::from(model == Model::Calls(callee));
        let may_cost_less = throws || model.has_lower_bound() && is_padded(&facts.program[callee]);
        let call = |region: &mut Self, model| {
            let goal = (callee, Question::Total(model, care));
            let callee = match (region.group.place(goal), region.task.answers.get(&goal)) {
                (Some(place), _) => {
                    region.group.costs.resumes |= may_cost_less;
                    place
                }
                (None, Some(Answer::Total(total))) => {
                    region.group.costs.solved(goal, total, arguments.len(), may_cost_less)
                }
                _ => unreachable!("callees are solved first"),
            };
            Call { callee, arguments: arguments.to_vec() }
        };
        if let Some(running) = model.running(facts, callee).filter(|_| !throws) {
            let mut inside = path.clone();
            inside.spent.own +=
                model.meter().offset(facts.program, self.method, self.pc, callee) as i64;
            let running = call(self, running);
            self.peak(inside, running, SiteKind::Call);
        }
        if let Some(kept) = model.kept(facts, callee) {
            let kept = call(self, kept);
            self.spend_on(path, kept, SiteKind::Call);
        }
    }

    pub(super) fn spend_on(&self, path: &mut Path, call: Call, kind: SiteKind) {
        path.spent.calls.push(call);
        path.spent.last = Some((self.pc, kind));
    }

    /// The equation for a peak inside a call, or inside a loop.
    pub(super) fn peak(&mut self, mut path: Path, call: Call, kind: SiteKind) {
        self.spend_on(&mut path, call, kind);
        let equation = Equation { finishes: false, ..self.equation(&path, kind) };
        self.peaks.push(equation);
    }

    /// The equation for a path that may get no further.
    pub(super) fn stop(&mut self, path: &Path, kind: SiteKind) {
        if self.model().is_some() && (path.spent.own > 0 || !path.spent.calls.is_empty()) {
            let equation = Equation { finishes: false, ..self.equation(path, kind) };
            self.equations.push(equation);
        }
    }

    /// The same where nothing is known of what follows.
    pub(super) fn stop_unknown(&mut self, path: &Path, kind: SiteKind) {
        let (mut path, callee) = (path.clone(), self.group.costs.unknown());
        self.spend_on(&mut path, Call { callee, arguments: Vec::new() }, kind);
        self.stop(&path, kind);
    }

    /// The equation for a path that leaves the region, with the outputs from variable `first` on.
    pub(super) fn finish(&mut self, mut path: Path, first: usize, outputs: Vec<Linear>) {
        let outputs = variables(first, outputs.len()).into_iter().zip(outputs);
        path.known.extend(outputs.map(|(output, value)| Constraint::eq(output, value)));
        let equation = self.equation(&path, SiteKind::Return);
        self.equations.push(equation);
    }

    pub(super) fn equation(&mut self, path: &Path, kind: SiteKind) -> Equation {
        let Spent { own, calls, .. } = &path.spent;
        let arguments = calls.iter().flat_map(|call| &call.arguments);
        let guard =
            without_unused(&path.known, self.locals.first, arguments.clone(), self.task.budget);
        let site = self.site(path, kind, arguments);
        Equation::new(guard, Cost::from(*own), calls.clone(), site)
    }

    /// If the path has made a call, the last one is to blame for whatever goes wrong.
    fn site<'t>(
        &mut self,
        path: &Path,
        kind: SiteKind,
        terms: impl IntoIterator<Item = &'t Linear>,
    ) -> usize {
        let (pc, kind) = path.spent.last.unwrap_or((self.pc, kind));
        let (method, loss) = (self.task.goal.0, self.locals.blame(terms));
        self.group.site(Site { method, pc: Some(pc), kind, loss, doubt: path.doubt })
    }

    /// Of paths that differ only in a constant cost, the cheapest and the dearest are enough.
    pub(super) fn extremes(&self, paths: Vec<Path>) -> Outcome<Vec<Path>> {
        self.task.budget.spend((paths.len() * paths.len()) as u64)?;
        let are_alike = |a: &Path, b: &Path| {
            a.spent.own != b.spent.own
                && a.spent.calls == b.spent.calls
                && a.known == b.known
                && a.slots == b.slots
                && a.cells == b.cells
                && a.calls == b.calls
        };
        let is_between = |path: &Path| {
            let mut others = paths.iter().filter(|other| are_alike(path, other));
            others.clone().any(|it| it.spent.own < path.spent.own)
                && others.any(|it| it.spent.own > path.spent.own)
        };
        Ok(paths.iter().filter(|path| !is_between(path)).cloned().collect())
    }

    /// Makes what the paths have cost so far a relation of its own, so that they can be merged.
    pub(super) fn fold_costs(&mut self, paths: &mut [Path]) {
        if paths.iter().all(|path| path.spent == paths[0].spent) {
            return;
        }
        // The recursive calls that all have begun with stay where the solver can see them.
        let first = &paths[0].spent.calls;
        let is_shared = |at: &usize| {
            self.group.is_member(first[*at].callee)
                && paths.iter().all(|path| path.spent.calls.get(*at) == first.get(*at))
        };
        let shared = first[..(0..first.len()).take_while(is_shared).count()].to_vec();
        paths.iter_mut().for_each(|path| _ = path.spent.calls.drain(..shared.len()));
        let folds = if self.inputs > MANY_INPUTS { FEW_FOLDS } else { MOST_FOLDS };
        let mut spent = match self.prefixes.len() < folds {
            true => self.as_relation(paths),
            false => self.as_relation(&Vec::from_iter(paths.iter().map(|it| self.unguarded(it)))),
        };
        spent.calls.splice(..0, shared);
        paths.iter_mut().for_each(|path| path.spent = spent.clone());
    }

    /// The path without its tests, unless what it calls may need them to have a bound.
    fn unguarded(&self, path: &Path) -> Path {
        let is_settled = |call: &Call| {
            self.prefixes.iter().any(|prefix| prefix.0 == call.callee)
                || matches!(self.group.costs.purposes[call.callee], Purpose::Solved(_, None))
                    && call.arguments.iter().flat_map(Linear::vars).all(|v| v < self.locals.first)
        };
        let is_free = path.spent.calls.iter().all(is_settled);
        let known = if is_free { Conjunct::universe() } else { path.known.clone() };
        Path { known, ..path.clone() }
    }

    /// A call of a new relation, which costs what any of the paths has.
    pub(super) fn as_relation(&mut self, paths: &[Path]) -> Spent {
        let equations = paths.iter().map(|path| self.equation(path, SiteKind::Own)).collect();
        let relation = CostRelation { arity: self.inputs, equations, ..CostRelation::default() };
        let callee = self.group.costs.add(relation, Purpose::Other);
        self.prefixes.push((callee, self.pc));
        let last = paths.iter().find_map(|path| path.spent.last);
        Spent { own: 0, calls: vec![Call { callee, arguments: variables(0, self.inputs) }], last }
    }
}
