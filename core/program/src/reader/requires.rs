//! Checks that a `requires` clause is a linear formula about the method's parameters.

use num_traits::Zero;

use super::Reader;
use crate::formula::{Formula, FormulaKind, Term, TermKind};
use crate::{Method, Name, Type};

impl Reader {
    pub(super) fn check_requires(&mut self, method: &Method) {
        if let Some(formula) = &method.requires {
            Check { reader: self, method, bound: Vec::new() }.formula(formula);
        }
    }
}

struct Check<'a> {
    reader: &'a mut Reader,
    method: &'a Method,
    /// The quantified variables in scope.
    bound: Vec<&'a str>,
}

impl<'a> Check<'a> {
    fn formula(&mut self, formula: &'a Formula) {
        match &formula.kind {
            FormulaKind::Constant(_) => {}
            FormulaKind::Compare(a, _, b) => _ = self.varies(a) | self.varies(b),
            FormulaKind::Divides(divisor, a) => _ = self.quotient_varies(a, divisor),
            FormulaKind::Call(name, _) => {
                let hint = "It can compare the parameters, as in `requires 0 <= n <= 10`.";
                self.reader.error::<()>(name.span, "`requires` cannot call anything.", hint);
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
    fn varies(&mut self, term: &Term) -> bool {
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
                    self.reader.error::<()>(term.span, "This product is not linear.", hint);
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
            self.reader.error::<()>(divisor.span, "A divisor must be a positive number.", hint);
        }
        self.varies(dividend)
    }

    fn variable(&mut self, name: &Name, size: Option<&Name>) -> Option<()> {
        let ty = match self.method.parameter_named(&name.text) {
            _ if self.bound.contains(&&*name.text) => Type::Int,
            Some(position) => self.method.parameters[position].ty,
            None => return self.reader.report(self.reader.no_parameter(self.method, name)),
        };
        if let Some(size) = size {
            return self.reader.size(ty, size).map(drop);
        }
        if ty.is_integer() || ty == Type::Bool {
            return Some(());
        }
        let hint = match self.reader.program.size_names(ty).first() {
            Some(size) => format!("Use one of its sizes, such as `{name}.{size}`."),
            None => "Formulae are about integers, booleans and sizes.".to_owned(),
        };
        self.reader.error(name.span, format!("`{name}` is not an integer."), hint)
    }
}
