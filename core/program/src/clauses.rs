//! Checks that a clause of `requires` or of a contract is linear in the method's parameters.

use num_traits::Zero;

use crate::formula::{Formula, FormulaKind, Term, TermKind};
use crate::{Diagnostic, Method, Name, Program, Span, Type, suggest};

pub(crate) struct Check<'a> {
    program: &'a Program,
    method: &'a Method,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The quantified variables in scope.
    bound: Vec<&'a str>,
    /// Whether `result` is in scope.
    has_returned: bool,
}

impl<'a> Check<'a> {
    pub(crate) fn new(
        program: &'a Program,
        method: &'a Method,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self { program, method, diagnostics, bound: Vec::new(), has_returned: false }
    }

    pub(crate) fn postcondition(&mut self, formula: &'a Formula) {
        self.has_returned = true;
        self.formula(formula);
    }

    pub(crate) fn formula(&mut self, formula: &'a Formula) {
        match &formula.kind {
            FormulaKind::Constant(_) => {}
            FormulaKind::Compare(a, _, b) => _ = self.varies(a) | self.varies(b),
            FormulaKind::Divides(divisor, a) => _ = self.quotient_varies(a, divisor),
            FormulaKind::Call(name, _) => {
                let hint = "It can compare the parameters, as in `requires 0 <= n <= 10`.";
                let clause = if self.has_returned { "ensures" } else { "requires" };
                self.error(name.span, format!("`{clause}` cannot call anything."), hint);
            }
            FormulaKind::Not(a) => self.formula(a),
            FormulaKind::And(all) | FormulaKind::Or(all) => {
                all.iter().for_each(|a| self.formula(a))
            }
            FormulaKind::Implies(a, b) | FormulaKind::Iff(a, b) => {
                self.formula(a);
                self.formula(b);
            }
            FormulaKind::Exists(names, body) | FormulaKind::Forall(names, body) => {
                let outer = self.bound.len();
                self.bound.extend(names.iter().map(|name| &*name.text));
                self.formula(body);
                self.bound.truncate(outer);
            }
        }
    }

    /// Checks a term, and says whether it mentions a variable.
    pub(crate) fn varies(&mut self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Number(_) => false,
            TermKind::Variable(name) => {
                self.variable(name, None);
                true
            }
            TermKind::Property(name, size) => {
                self.variable(name, Some(size));
                true
            }
            TermKind::Negate(a) => self.varies(a),
            TermKind::Sum(all) | TermKind::Min(all) | TermKind::Max(all) => {
                all.iter().filter(|a| self.varies(a)).count() > 0
            }
            TermKind::Product(a, b) => {
                let (a, b) = (self.varies(a), self.varies(b));
                if a && b {
                    let hint = "One side must be a number. Give each variable a range of its own.";
                    self.error(term.span, "This product is not linear.", hint);
                }
                a || b
            }
            TermKind::Floor(a, b) | TermKind::Ceil(a, b) | TermKind::Modulo(a, b) => {
                self.quotient_varies(a, b)
            }
        }
    }

    fn quotient_varies(&mut self, dividend: &Term, divisor: &Term) -> bool {
        if !matches!(&divisor.kind, TermKind::Number(number) if !number.is_zero()) {
            let hint = "Linear arithmetic divides by 1, 2, 3 and so on.";
            self.error(divisor.span, "A divisor must be a positive number.", hint);
        }
        self.varies(dividend)
    }

    fn variable(&mut self, name: &Name, size: Option<&Name>) {
        let (method, reported) = (self.method, self.diagnostics.len());
        let is_result = name.text == "result" && self.has_returned;
        let ty = match (method.parameter_named(&name.text), method.result) {
            _ if self.bound.contains(&&*name.text) => Type::Int,
            (Some(_), Some(_)) if is_result => {
                let hint = "Give the parameter another name in the contract's list.";
                return self.error(name.span, "`result` is also the name of a parameter.", hint);
            }
            (Some(position), _) => method.parameters[position].ty,
            (None, Some(ty)) if is_result => ty,
            (None, _) if name.text == "result" && self.program.is_jvm() => {
                let hint = "Only `ensures` can speak of it, and only if the method has one.";
                return self.error(name.span, "There is no `result` here.", hint);
            }
            (None, _) => {
                return self.diagnostics.push(suggest::no_parameter(method, name, reported));
            }
        };
        if let Some(size) = size {
            return self
                .diagnostics
                .extend(suggest::size(self.program, ty, size, reported).err().map(|it| *it));
        }
        if !ty.is_integer() && ty != Type::Bool {
            let hint = match self.program.size_names(ty).first() {
                Some(size) => format!("Use one of its sizes, such as `{name}.{size}`."),
                None => "Formulae are about integers, booleans and sizes.".to_owned(),
            };
            self.error(name.span, format!("`{name}` is not an integer."), hint);
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(span, message, hint));
    }
}
