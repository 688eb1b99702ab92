//! Equations and closed forms as text.

use highwater_presburger::{Budget, Conjunct, Set, Var};
use highwater_recurrence::cost::{ClosedForm, Cost, CostSystem, Equation, Solution};

use super::read::{CostFile, unused_name};
use super::scene::{CostCase, CostRow};

/// The names of a system's relations and parameters, before unfolding or after.
pub(crate) struct Notation<'a> {
    pub(super) file: &'a CostFile,
    pub(super) system: &'a CostSystem,
    /// The solution, if the system is its unfolded one.
    solution: Option<&'a Solution>,
}

impl<'a> Notation<'a> {
    pub(crate) fn written(file: &'a CostFile) -> Self {
        Self { file, system: &file.system, solution: None }
    }

    pub(super) fn unfolded(file: &'a CostFile, solution: &'a Solution) -> Self {
        Self { file, system: &solution.unfolded, solution: Some(solution) }
    }

    pub(super) fn parameters(&self, relation: usize) -> Vec<String> {
        let all = &self.file.heads[relation].parameters;
        let kept = |solution: &Solution| {
            solution.parameters[relation].iter().map(|at| all[*at].clone()).collect()
        };
        self.solution.map_or_else(|| all.clone(), kept)
    }

    /// Whether a parameter is one that the text passes, rather than a symbolic constant.
    pub(super) fn is_written(&self, relation: usize, at: usize) -> bool {
        let before = self.solution.map_or(at, |solution| solution.parameters[relation][at]);
        before + self.file.constants.len() < self.file.heads[relation].parameters.len()
    }

    pub(crate) fn applied(&self, relation: usize, mut arguments: Vec<String>) -> String {
        arguments
            .truncate((0..arguments.len()).filter(|at| self.is_written(relation, *at)).count());
        applied(&self.file.heads[relation].name, &arguments)
    }

    pub(crate) fn head(&self, relation: usize) -> String {
        self.applied(relation, self.parameters(relation))
    }

    pub(super) fn equation(&self, relation: usize, equation: &Equation) -> CostRow {
        let written = self.file.variables.get(equation.site).filter(|names| !names.is_empty());
        let given = written.filter(|_| self.solution.is_none()).cloned();
        let names = Names::new(given.unwrap_or_else(|| self.parameters(relation)));
        let names = |var: Var| names.of(var);
        let parameters = (0..self.system.relations[relation].arity as u32).map(Var);
        let head = self.applied(relation, parameters.map(names).collect());
        let mut summands = Vec::new();
        if equation.cost != Cost::default() || equation.calls.is_empty() {
            summands.push(equation.cost.show(&equation.guard, &names));
        }
        for call in &equation.calls {
            summands.push(
                self.applied(call.callee, call.arguments.iter().map(|a| a.show(&names)).collect()),
            );
        }
        CostRow {
            text: format!("{head} = {}", summands.join(" + ")),
            guard: condition(equation.guard.show(&names)),
            note: if equation.finishes { "" } else { "and may be stuck there" },
            span: self.file.clauses.get(equation.site).map(|span| (*span).into()),
        }
    }
}

/// Names for variables: those given, and new letters for the others as they are met.
pub(crate) struct Names(std::cell::RefCell<Vec<String>>);

impl Names {
    pub(crate) fn new(given: Vec<String>) -> Self {
        Self(given.into())
    }

    pub(crate) fn of(&self, var: Var) -> String {
        let (mut names, at) = (self.0.borrow_mut(), var.0 as usize);
        if names.len() <= at {
            names.resize(at + 1, String::new());
        }
        if names[at].is_empty() {
            names[at] = unused_name(&names);
        }
        names[at].clone()
    }
}

/// `f(N, M)`, or `f`.
pub(crate) fn applied(name: &str, arguments: &[String]) -> String {
    let is_plain = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let name = if is_plain { name.to_owned() } else { format!("‘{name}’") };
    if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) }
}

/// A name as code in a sentence.
pub(super) fn quoted(name: &str) -> String {
    format!("`{}`", if name.is_empty() { "''".into() } else { name.replace('`', "'") })
}

/// A guard's text, which is empty for `true`.
pub(crate) fn condition(guard: String) -> String {
    if guard == "true" { String::new() } else { guard }
}

/// The cases of a closed form within a context, and last the inputs that have none.
pub(crate) fn cases(
    form: &ClosedForm,
    context: &Conjunct,
    names: &dyn Fn(Var) -> String,
    budget: &Budget,
) -> Vec<CostCase> {
    cases_saying(form, context, &Conjunct::universe(), names, budget)
}

/// The same, where each case also says what the context asks of the form's variables. A bound that
/// was proved only for `lo ≥ 0` must not seem to hold for every `lo ≤ hi`.
pub(super) fn full_cases(
    form: &ClosedForm,
    context: &Conjunct,
    names: &dyn Fn(Var) -> String,
    budget: &Budget,
) -> Vec<CostCase> {
    let own = Vec::from_iter(
        form.pieces.iter().flat_map(|it| [it.guard.vars(), it.cost.vars()].concat()),
    );
    let about =
        context.constraints().iter().filter(|it| it.linear().vars().all(|v| own.contains(&v)));
    cases_saying(form, context, &about.cloned().collect(), names, budget)
}

fn cases_saying(
    form: &ClosedForm,
    context: &Conjunct,
    said: &Conjunct,
    names: &dyn Fn(Var) -> String,
    budget: &Budget,
) -> Vec<CostCase> {
    let readable = budget.within(budget.remaining() / 4, |share| form.in_cases(share));
    let readable = readable.as_ref().unwrap_or(form);
    let pieces = readable.show(context, names).into_iter().zip(&readable.pieces);
    let pieces = pieces.map(|((guard, cost), piece)| {
        if said.is_universe() {
            return (guard, cost);
        }
        let short = piece.guard.gist(context, budget).unwrap_or_else(|_| piece.guard.clone());
        let full = Set::from_iter(short.conjuncts().iter().map(|part| part.and(said)));
        (full.simplify(budget).unwrap_or(full).show(names), cost)
    });
    let mut cases: Vec<_> = pieces
        .map(|(guard, cost)| CostCase { cost: Some(cost), guard: condition(guard) })
        .collect();
    let rest = |share: &Budget| {
        Set::from(context.clone())
            .subtract(&form.domain(), share)?
            .simplify(share)?
            .gist(context, share)
    };
    match budget.within(budget.remaining() / 4, rest) {
        Ok(rest) if rest == Set::empty() && !cases.is_empty() => {}
        Ok(rest) if rest == Set::empty() => {
            cases.push(CostCase { cost: Some("0".into()), guard: String::new() })
        }
        Ok(rest) => cases.push(CostCase { cost: None, guard: condition(rest.show(names)) }),
        Err(_) if cases.is_empty() => cases.push(CostCase { cost: None, guard: String::new() }),
        Err(_) => cases.push(CostCase { cost: None, guard: "none of these holds".into() }),
    }
    if let ([only], true) = (&mut cases[..], said.is_universe()) {
        only.guard.clear();
    }
    cases
}

/// `0 if N ≤ 0; N if N ≥ 1`.
pub(super) fn one_line(cases: &[CostCase]) -> String {
    let case = |CostCase { cost, guard }: &CostCase| {
        let cost = cost.as_deref().unwrap_or("no bound found");
        if guard.is_empty() { cost.to_owned() } else { format!("{cost} if {guard}") }
    };
    cases.iter().map(case).collect::<Vec<_>>().join("; ")
}
