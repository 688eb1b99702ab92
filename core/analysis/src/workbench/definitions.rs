//! Reads definitions such as `rec(n, r) = …` as clauses: `∃ locals · constraint ∧ calls`.
//!
//! A call must make its definition *more* true, never less, or the iterates would not grow and
//! there might be no fixpoint. So calls may stand under ∧, ∨ and ∃, and to the right of ⇒.

use highwater_grammar::formula::{Formula, FormulaKind, Statement, StatementKind, Term};
use highwater_grammar::{Diagnostic, Name, Span};
use highwater_presburger::{self as solver, Budget, Comparison, Conjunct, Expr, Linear, Var};
use highwater_recurrence::{Call, Clause};

use super::{Failure, STATEMENT, VARIABLES, too_many_variables};
use crate::formulae::Translation;
use crate::trace::fixpoint::words::count;

/// The most clauses that a definition may come to, once ∧ is multiplied out.
const CLAUSES: usize = 64;

/// A definition whose calls name others by their index in the sheet's definitions.
pub(super) struct Definition<'a> {
    pub(super) name: &'a Name,
    pub(super) parameters: &'a [Name],
    pub(super) span: Span,
    /// None if the budget ran out.
    pub(super) clauses: Option<Vec<Clause>>,
}

pub(super) fn read<'a>(
    sheet: &'a [Statement],
    budget: &Budget,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Definition<'a>> {
    let (mut all, mut bodies) = (Vec::<Definition>::new(), Vec::new());
    for statement in sheet {
        let StatementKind::Definition { name, parameters, body } = &statement.kind else {
            continue;
        };
        if all.iter().any(|other| other.name.text == name.text) {
            let message = format!("`{name}` is defined twice.");
            errors.push(Diagnostic::error(name.span, message, "Join the two cases with `or`."));
        }
        errors.extend(check_parameters(parameters));
        all.push(Definition { name, parameters, span: statement.span, clauses: None });
        bodies.push(body);
    }
    for (index, body) in bodies.into_iter().enumerate() {
        let scope: Vec<_> = all[index].parameters.iter().zip((0..).map(Var)).collect();
        let next = scope.len() as u32;
        match budget
            .within(STATEMENT, |budget| Reader { all: &all, scope, next, budget }.clauses(body))
        {
            Ok(clauses) => all[index].clauses = Some(clauses),
            Err(Failure::Mistake(error)) => errors.push(error),
            Err(Failure::Exhausted) => {}
        }
    }
    all
}

fn check_parameters(parameters: &[Name]) -> Option<Diagnostic> {
    if let Some(extra) = parameters.get(VARIABLES) {
        return Some(too_many_variables(extra));
    }
    let is_repeated =
        |(at, name): &(usize, &Name)| parameters[..*at].iter().any(|p| p.text == name.text);
    let (_, name) = parameters.iter().enumerate().find(is_repeated)?;
    let hint = "Give each its own name, and say in the body that they are equal.";
    Some(Diagnostic::error(name.span, format!("Two parameters are called `{name}`."), hint))
}

struct Reader<'a> {
    all: &'a [Definition<'a>],
    /// The parameters, and then the variables of the ∃ around this place.
    scope: Vec<(&'a Name, Var)>,
    /// The first variable not yet in use.
    next: u32,
    budget: &'a Budget,
}

type Clauses = Result<Vec<Clause>, Failure>;

impl<'a> Reader<'a> {
    fn clauses(&mut self, formula: &'a Formula) -> Clauses {
        let clauses = match (&formula.kind, first_call(formula)) {
            (_, None) => self.plain(&self.translate(|t| t.formula(formula))?)?,
            (FormulaKind::Call(name, arguments), _) => self.call(name, arguments)?,
            (FormulaKind::Or(parts), _) => {
                parts.iter().map(|part| self.clauses(part)).collect::<Result<Vec<_>, _>>()?.concat()
            }
            (FormulaKind::And(parts), _) => {
                let mut all = self.plain(&solver::Formula::True)?;
                for part in parts {
                    let clauses = self.clauses(part)?;
                    all = limited(self.both(&all, &clauses)?, formula)?;
                }
                all
            }
            (FormulaKind::Exists(names, body), _) => {
                let outer = self.scope.len();
                for name in names {
                    let local = self.fresh();
                    self.scope.push((name, local));
                }
                let clauses = self.clauses(body);
                self.scope.truncate(outer);
                clauses?
            }
            (FormulaKind::Implies(premise, conclusion), _) if first_call(premise).is_none() => {
                let premise = self.translate(|t| t.formula(premise))?;
                let conclusion = self.clauses(conclusion)?;
                let holds = self.both(&self.plain(&premise)?, &conclusion)?;
                [self.plain(&solver::Formula::Not(premise.into()))?, holds].concat()
            }
            (kind, Some(name)) => return Err(misplaced(name, kind).into()),
        };
        limited(clauses, formula)
    }

    fn plain(&self, formula: &solver::Formula) -> Clauses {
        let conjuncts = formula.to_set(self.budget)?.into_conjuncts().into_iter();
        Ok(conjuncts.map(|constraint| Clause { constraint, calls: Vec::new() }).collect())
    }

    fn call(&mut self, name: &Name, terms: &[Term]) -> Clauses {
        let Some(callee) = self.all.iter().position(|other| other.name.text == name.text) else {
            let hint = format!("Define it in a statement of its own, as in `{name}(n) = n > 0`.");
            let message = format!("There is no relation `{name}`.");
            return Err(Diagnostic::error(name.span, message, hint).into());
        };
        let wanted = self.all[callee].parameters.len();
        if terms.len() != wanted {
            let message = format!("`{name}` takes {}.", count(wanted, "argument"));
            let hint = format!("This call has {}.", count(terms.len(), "argument"));
            return Err(Diagnostic::error(name.span, message, hint).into());
        }
        let (mut arguments, mut equations) = (Vec::new(), Vec::new());
        for term in terms {
            let expr = self.translate(|t| t.term(term))?;
            arguments.push(linear(&expr).unwrap_or_else(|| {
                let local = self.fresh();
                equations.push(solver::Formula::Compare(Expr::Var(local), Comparison::Eq, expr));
                local.into()
            }));
        }
        let call =
            Clause { constraint: Conjunct::universe(), calls: vec![Call { callee, arguments }] };
        self.both(&self.plain(&solver::Formula::And(equations))?, &[call])
    }

    fn both(&self, these: &[Clause], those: &[Clause]) -> Clauses {
        let mut clauses = Vec::new();
        for (this, that) in these.iter().flat_map(|this| those.iter().map(move |that| (this, that)))
        {
            self.budget.spend((this.calls.len() + that.calls.len()) as u64 * 8)?;
            let constraint = this.constraint.and(&that.constraint);
            if !constraint.is_empty(self.budget)? {
                clauses.push(Clause { constraint, calls: [&this.calls[..], &that.calls].concat() });
            }
        }
        Ok(clauses)
    }

    fn fresh(&mut self) -> Var {
        self.next += 1;
        Var(self.next - 1)
    }

    fn translate<T>(&self, action: impl FnOnce(&mut Translation) -> T) -> T {
        let mut lookup = |name: &Name, size: Option<&Name>| {
            let known = self.scope.iter().rfind(|(other, _)| other.text == name.text);
            match (known, size) {
                (Some((_, variable)), None) => Ok(*variable),
                (_, Some(size)) => {
                    let message = "The variables of a definition are integers, and have no sizes.";
                    Err(Diagnostic::error(size.span, message, "Use a plain name."))
                }
                (None, None) => {
                    let hint =
                        format!("Add it to the parameters, or bind it with `exists {name}.`");
                    Err(Diagnostic::error(name.span, format!("`{name}` is not a parameter."), hint))
                }
            }
        };
        action(&mut Translation::new(&mut lookup))
    }
}

fn limited(clauses: Vec<Clause>, formula: &Formula) -> Clauses {
    if clauses.len() <= CLAUSES {
        return Ok(clauses);
    }
    let message = format!("This comes to more than {CLAUSES} cases.");
    let hint = "Give some of its parts a definition of their own.";
    Err(Diagnostic::error(formula.span, message, hint).into())
}

fn misplaced(name: &Name, under: &FormulaKind) -> Diagnostic {
    let (place, hint) = match under {
        FormulaKind::Forall(..) => {
            ("under ∀", "One round can use only finitely many earlier points.")
        }
        other => (
            match other {
                FormulaKind::Implies(..) => "to the left of ⇒, which negates it",
                FormulaKind::Iff(..) => "inside ⇔, which negates it",
                _ => "under ¬",
            },
            "More points could then make fewer, and there might be no fixpoint. \
             Define the opposite relation instead.",
        ),
    };
    Diagnostic::error(name.span, format!("`{name}` cannot be called {place}."), hint)
}

fn first_call(formula: &Formula) -> Option<&Name> {
    match &formula.kind {
        FormulaKind::Call(name, _) => Some(name),
        FormulaKind::Constant(_) | FormulaKind::Compare(..) | FormulaKind::Divides(..) => None,
        FormulaKind::And(parts) | FormulaKind::Or(parts) => parts.iter().find_map(first_call),
        FormulaKind::Implies(a, b) | FormulaKind::Iff(a, b) => {
            first_call(a).or_else(|| first_call(b))
        }
        FormulaKind::Not(a) | FormulaKind::Exists(_, a) | FormulaKind::Forall(_, a) => {
            first_call(a)
        }
    }
}

fn linear(expr: &Expr) -> Option<Linear> {
    Some(match expr {
        Expr::Var(variable) => (*variable).into(),
        Expr::Int(number) => number.into(),
        Expr::Add(a, b) => linear(a)? + linear(b)?,
        Expr::Sub(a, b) => linear(a)? - linear(b)?,
        Expr::Times(factor, a) => linear(a)?.times(factor),
        _ => return None,
    })
}
