//! Turns formulae and terms as the user wrote them into the solver's.

use highwater_presburger::{Comparison, Expr, Formula, Int, Var};
use highwater_program::formula::{self as written, FormulaKind, TermKind};
use highwater_program::{Diagnostic, Name, Relation};

/// Gives the variable for a free name, or for `name.size`.
pub(crate) type Lookup<'a> = dyn FnMut(&Name, Option<&Name>) -> Result<Var, Diagnostic> + 'a;

/// Quantified variables are numbered from here, well clear of the free ones.
const FIRST_BOUND: u32 = 1 << 20;

/// A translation in progress. The parser limits how deep it recurses.
pub(crate) struct Translation<'a> {
    lookup: &'a mut Lookup<'a>,
    /// The quantified names in scope, the innermost last.
    bound: Vec<String>,
}

impl<'a> Translation<'a> {
    pub(crate) fn new(lookup: &'a mut Lookup<'a>) -> Self {
        Self { lookup, bound: Vec::new() }
    }

    pub(crate) fn formula(&mut self, formula: &written::Formula) -> Result<Formula, Diagnostic> {
        Ok(match &formula.kind {
            FormulaKind::Constant(true) => Formula::True,
            FormulaKind::Constant(false) => Formula::False,
            FormulaKind::Compare(a, relation, b) => {
                Formula::Compare(self.term(a)?, comparison(*relation), self.term(b)?)
            }
            FormulaKind::Divides(divisor, a) => {
                Formula::Divides(self.divisor(divisor)?, self.term(a)?)
            }
            FormulaKind::Call(name, _) => {
                let message = format!("`{name}` cannot be called here.");
                let hint = "A relation can be called only in a definition, and not under ¬ or ∀.";
                return Err(Diagnostic::error(name.span, message, hint));
            }
            FormulaKind::Not(a) => Formula::Not(self.formula(a)?.into()),
            FormulaKind::And(all) => Formula::And(self.formulae(all)?),
            FormulaKind::Or(all) => Formula::Or(self.formulae(all)?),
            FormulaKind::Implies(a, b) => {
                Formula::Implies(self.formula(a)?.into(), self.formula(b)?.into())
            }
            FormulaKind::Iff(a, b) => {
                let (a, b) = (Box::new(self.formula(a)?), Box::new(self.formula(b)?));
                if size(&a) + size(&b) > LARGEST_IFF {
                    let hint = "Each ⇔ doubles what stands inside it. Nest fewer of them.";
                    return Err(Diagnostic::error(formula.span, "This ⇔ is too large.", hint));
                }
                Formula::And(vec![Formula::Implies(a.clone(), b.clone()), Formula::Implies(b, a)])
            }
            FormulaKind::Exists(names, body) => self.quantified(Formula::Exists, names, body)?,
            FormulaKind::Forall(names, body) => self.quantified(Formula::Forall, names, body)?,
        })
    }

    pub(crate) fn term(&mut self, term: &written::Term) -> Result<Expr, Diagnostic> {
        Ok(match &term.kind {
            TermKind::Number(number) => Expr::Int(number.clone().into()),
            TermKind::Variable(name) => {
                Expr::Var(match self.bound.iter().rposition(|bound| *bound == name.text) {
                    Some(depth) => Var(FIRST_BOUND + depth as u32),
                    None => (self.lookup)(name, None)?,
                })
            }
            TermKind::Property(name, size) => Expr::Var((self.lookup)(name, Some(size))?),
            TermKind::Negate(a) => Expr::Times(-Int::ONE, self.term(a)?.into()),
            TermKind::Sum(all) => self.combined(Expr::Add, all)?,
            TermKind::Min(all) => self.combined(Expr::Min, all)?,
            TermKind::Max(all) => self.combined(Expr::Max, all)?,
            TermKind::Product(a, b) => {
                let (a, b) = (self.term(a)?, self.term(b)?);
                match (evaluate(&a, &|_| None), evaluate(&b, &|_| None)) {
                    (Some(factor), _) => Expr::Times(factor, b.into()),
                    (_, Some(factor)) => Expr::Times(factor, a.into()),
                    (None, None) => {
                        let hint = "In Presburger arithmetic one side must be a number.";
                        return Err(Diagnostic::error(
                            term.span,
                            "This product is not linear.",
                            hint,
                        ));
                    }
                }
            }
            TermKind::Floor(a, b) => Expr::FloorDiv(self.term(a)?.into(), self.divisor(b)?),
            TermKind::Ceil(a, b) => Expr::CeilDiv(self.term(a)?.into(), self.divisor(b)?),
            TermKind::Modulo(a, b) => Expr::Mod(self.term(a)?.into(), self.divisor(b)?),
        })
    }

    fn formulae(&mut self, all: &[written::Formula]) -> Result<Vec<Formula>, Diagnostic> {
        all.iter().map(|formula| self.formula(formula)).collect()
    }

    fn quantified(
        &mut self,
        quantifier: fn(Vec<Var>, Box<Formula>) -> Formula,
        names: &[Name],
        body: &written::Formula,
    ) -> Result<Formula, Diagnostic> {
        let outer = self.bound.len();
        self.bound.extend(names.iter().map(|name| name.text.clone()));
        let vars = (outer..self.bound.len()).map(|depth| Var(FIRST_BOUND + depth as u32)).collect();
        let body = self.formula(body);
        self.bound.truncate(outer);
        Ok(quantifier(vars, body?.into()))
    }

    /// A balanced tree, so that a long sum is not a deep one.
    fn combined(
        &mut self,
        operator: fn(Box<Expr>, Box<Expr>) -> Expr,
        all: &[written::Term],
    ) -> Result<Expr, Diagnostic> {
        match all {
            [] => Ok(Expr::Int(Int::ZERO)),
            [only] => self.term(only),
            _ => {
                let (left, right) = all.split_at(all.len() / 2);
                Ok(operator(
                    self.combined(operator, left)?.into(),
                    self.combined(operator, right)?.into(),
                ))
            }
        }
    }

    fn divisor(&mut self, term: &written::Term) -> Result<Int, Diagnostic> {
        evaluate(&self.term(term)?, &|_| None).filter(Int::is_positive).ok_or_else(|| {
            let hint = "Linear arithmetic divides by 1, 2, 3 and so on.";
            Diagnostic::error(term.span, "A divisor must be a positive number.", hint)
        })
    }
}

/// The most atoms on the two sides of a ⇔.
const LARGEST_IFF: usize = 4096;

fn size(formula: &Formula) -> usize {
    match formula {
        Formula::True | Formula::False | Formula::Compare(..) | Formula::Divides(..) => 1,
        Formula::And(all) | Formula::Or(all) => all.iter().map(size).sum(),
        Formula::Not(a) | Formula::Exists(_, a) | Formula::Forall(_, a) => size(a),
        Formula::Implies(a, b) => size(a) + size(b),
    }
}

/// The value of an expression, if each of its variables has one.
pub(crate) fn evaluate(expr: &Expr, value: &dyn Fn(Var) -> Option<Int>) -> Option<Int> {
    let of = |part: &Expr| evaluate(part, value);
    Some(match expr {
        Expr::Var(variable) => value(*variable)?,
        Expr::Int(number) => number.clone(),
        Expr::Add(a, b) => of(a)? + of(b)?,
        Expr::Sub(a, b) => of(a)? - of(b)?,
        Expr::Times(factor, a) => factor * &of(a)?,
        Expr::Min(a, b) => of(a)?.min(of(b)?),
        Expr::Max(a, b) => of(a)?.max(of(b)?),
        Expr::FloorDiv(a, divisor) => of(a)?.div_floor(divisor),
        Expr::CeilDiv(a, divisor) => of(a)?.div_ceil(divisor),
        Expr::Mod(a, divisor) => of(a)?.mod_floor(divisor),
    })
}

fn comparison(relation: Relation) -> Comparison {
    match relation {
        Relation::Eq => Comparison::Eq,
        Relation::Ne => Comparison::Ne,
        Relation::Lt => Comparison::Lt,
        Relation::Le => Comparison::Le,
        Relation::Gt => Comparison::Gt,
        Relation::Ge => Comparison::Ge,
    }
}
