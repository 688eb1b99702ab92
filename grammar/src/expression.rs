//! Expressions as the parser first reads them, and their sorting into formulae and terms.
//!
//! After `(` a parser cannot tell `(n + 1) < 2` from `(n < 2)`, so one grammar reads both. Telling
//! them apart afterwards also lets a message say "this is a number, and a condition is needed".

use num_bigint::BigInt;

use crate::formula::{Formula, FormulaKind, Relation, Term, TermKind};
use crate::tokens::too_deep;
use crate::{Diagnostic, Name, Span, limits};

/// A formula or a term.
#[derive(Debug)]
pub(crate) struct Expression {
    operator: Operator,
    operands: Vec<Expression>,
    pub(crate) span: Span,
    depth: usize,
}

/// What an [`Expression`] does with its operands.
#[derive(Debug, PartialEq)]
pub(crate) enum Operator {
    Number(BigInt),
    Decimal,
    Name(Name),
    Property(Name, Name),
    Call(Name),
    Negate,
    Sum,
    Product,
    Quotient,
    Modulo,
    Floor,
    Ceil,
    /// `a < b ≤ c`, with one relation fewer than operands.
    Chain(Vec<Relation>),
    Divides,
    Congruent,
    Is(Name),
    Not,
    And,
    Or,
    Implies,
    Iff,
    Exists(Vec<Name>),
    Forall(Vec<Name>),
    /// Stands for an expression that passed the limit on nesting.
    TooDeep,
}

pub(crate) fn is_function(name: &str) -> bool {
    matches!(name, "min" | "max" | "floor" | "ceil")
}

impl Expression {
    pub(crate) fn new(span: Span, operator: Operator, operands: Vec<Self>) -> Self {
        let depth = 1 + operands.iter().map(|operand| operand.depth).max().unwrap_or(0);
        if depth > limits::NESTING {
            return Self { operator: Operator::TooDeep, operands: Vec::new(), span, depth };
        }
        Self { operator, operands, span, depth }
    }

    pub(crate) fn binary(left: Self, operator: Operator, right: Self) -> Self {
        Self::new(left.span.to(right.span), operator, vec![left, right])
    }

    /// `left op right` for an associative operator. A long sum stays one level deep.
    pub(crate) fn join(mut left: Self, operator: Operator, right: Self) -> Self {
        if left.operator != operator || right.depth >= limits::NESTING {
            return Self::binary(left, operator, right);
        }
        left.span = left.span.to(right.span);
        left.depth = left.depth.max(right.depth + 1);
        left.operands.push(right);
        left
    }

    pub(crate) fn chain(first: Self, rest: Vec<(Relation, Self)>) -> Self {
        let span = rest.last().map_or(first.span, |(_, last)| first.span.to(last.span));
        let (relations, mut operands): (_, Vec<_>) = rest.into_iter().unzip();
        operands.insert(0, first);
        Self::new(span, Operator::Chain(relations), operands)
    }

    pub(crate) fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    /// Reads this as a formula. After an error the result is only a placeholder.
    pub(crate) fn formula(&self, errors: &mut Vec<Diagnostic>) -> Formula {
        let span = self.span;
        let inner = |operand: &Self, errors: &mut _| Box::new(operand.formula(errors));
        let kind = match (&self.operator, &self.operands[..]) {
            (Operator::Name(name), _) if matches!(&*name.text, "true" | "false") => {
                FormulaKind::Constant(name.text == "true")
            }
            (Operator::Call(name), _) if !is_function(&name.text) => {
                FormulaKind::Call(name.clone(), self.terms(errors))
            }
            (Operator::Chain(relations), _) => comparisons(relations, &self.terms(errors)),
            (Operator::Divides, [d, a]) => FormulaKind::Divides(d.term(errors), a.term(errors)),
            (Operator::Congruent, [a, b, modulus]) => {
                congruence(a.term(errors), b.term(errors), modulus.term(errors))
            }
            (Operator::Is(parity), [a]) => has_parity(a.term(errors), parity, errors),
            (Operator::Not, [a]) => FormulaKind::Not(inner(a, errors)),
            (Operator::And, all) => {
                FormulaKind::And(all.iter().map(|a| a.formula(errors)).collect())
            }
            (Operator::Or, all) => FormulaKind::Or(all.iter().map(|a| a.formula(errors)).collect()),
            (Operator::Implies, [a, b]) => FormulaKind::Implies(inner(a, errors), inner(b, errors)),
            (Operator::Iff, [a, b]) => FormulaKind::Iff(inner(a, errors), inner(b, errors)),
            (Operator::Exists(names), [a]) => FormulaKind::Exists(names.clone(), inner(a, errors)),
            (Operator::Forall(names), [a]) => FormulaKind::Forall(names.clone(), inner(a, errors)),
            (Operator::TooDeep, _) => {
                errors.push(too_deep(span));
                FormulaKind::Constant(true)
            }
            _ => {
                let message = "This is a number, but a condition is needed here.";
                errors.push(Diagnostic::error(span, message, "Compare it, as in `n > 0`."));
                FormulaKind::Constant(true)
            }
        };
        Formula { kind, span }
    }

    /// Reads this as a term. After an error the result is only a placeholder.
    pub(crate) fn term(&self, errors: &mut Vec<Diagnostic>) -> Term {
        let kind = self.term_kind(errors).unwrap_or_else(|| {
            errors.push(self.why_no_term());
            TermKind::Number(BigInt::ZERO)
        });
        Term { kind, span: self.span }
    }

    fn terms(&self, errors: &mut Vec<Diagnostic>) -> Vec<Term> {
        self.operands.iter().map(|operand| operand.term(errors)).collect()
    }

    fn term_kind(&self, errors: &mut Vec<Diagnostic>) -> Option<TermKind> {
        let mut inner = |operand: &Self| Box::new(operand.term(errors));
        let function = match &self.operator {
            Operator::Call(name) => &*name.text,
            Operator::Floor => "floor",
            Operator::Ceil => "ceil",
            _ => "",
        };
        Some(match (&self.operator, &self.operands[..]) {
            (Operator::Number(value), _) => TermKind::Number(value.clone()),
            (Operator::Name(name), _) if !matches!(&*name.text, "true" | "false") => {
                TermKind::Variable(name.clone())
            }
            (Operator::Property(of, name), _) => TermKind::Property(of.clone(), name.clone()),
            (Operator::Negate, [a]) => TermKind::Negate(inner(a)),
            (Operator::Product, [a, b]) => TermKind::Product(inner(a), inner(b)),
            (Operator::Modulo, [a, b]) => TermKind::Modulo(inner(a), inner(b)),
            (Operator::Sum, _) => TermKind::Sum(self.terms(errors)),
            (_, [_, ..]) if function == "min" => TermKind::Min(self.terms(errors)),
            (_, [_, ..]) if function == "max" => TermKind::Max(self.terms(errors)),
            (_, [fraction]) => match (function, &fraction.operator, &fraction.operands[..]) {
                ("floor", Operator::Quotient, [a, b]) => TermKind::Floor(inner(a), inner(b)),
                ("ceil", Operator::Quotient, [a, b]) => TermKind::Ceil(inner(a), inner(b)),
                _ => return None,
            },
            _ => return None,
        })
    }

    fn why_no_term(&self) -> Diagnostic {
        let rounding = ("Only one fraction can be rounded.", "Write it like `floor((n + 1) / 3)`.");
        let (message, hint) = match &self.operator {
            Operator::TooDeep => return too_deep(self.span),
            Operator::Decimal => ("Formulae are about integers only.", "Use a whole number."),
            Operator::Quotient => (
                "This division does not say which way it rounds.",
                "Write `floor(n / 3)` or `ceil(n / 3)`.",
            ),
            Operator::Floor | Operator::Ceil => rounding,
            Operator::Call(name) => match &*name.text {
                "floor" | "ceil" => rounding,
                "min" | "max" => ("There is nothing to choose from.", "Write it like `max(a, b)`."),
                _ => (
                    "This is not a function that gives a number.",
                    "The functions are `min`, `max`, `floor` and `ceil`.",
                ),
            },
            _ => (
                "This is a condition, but a number is needed here.",
                "Join conditions with `and` or `or`. A boolean's value is 0 or 1.",
            ),
        };
        Diagnostic::error(self.span, message, hint)
    }
}

fn comparisons(relations: &[Relation], terms: &[Term]) -> FormulaKind {
    let link = |(&relation, pair): (&Relation, &[Term])| Formula {
        kind: FormulaKind::Compare(pair[0].clone(), relation, pair[1].clone()),
        span: pair[0].span.to(pair[1].span),
    };
    let links: Vec<_> = relations.iter().zip(terms.windows(2)).map(link).collect();
    <[Formula; 1]>::try_from(links).map_or_else(FormulaKind::And, |[only]| only.kind)
}

fn congruence(left: Term, right: Term, modulus: Term) -> FormulaKind {
    let span = left.span.to(right.span);
    let negated = Term { span: right.span, kind: TermKind::Negate(Box::new(right)) };
    FormulaKind::Divides(modulus, Term { kind: TermKind::Sum(vec![left, negated]), span })
}

fn has_parity(term: Term, parity: &Name, errors: &mut Vec<Diagnostic>) -> FormulaKind {
    let number = |value: u8| Term { kind: TermKind::Number(value.into()), span: parity.span };
    if parity.text == "odd" {
        return congruence(term, number(1), number(2));
    }
    if parity.text != "even" {
        let message = "Only `even` or `odd` can follow `is`.";
        errors.push(Diagnostic::error(parity.span, message, "To compare two numbers, use `=`."));
    }
    FormulaKind::Divides(number(2), term)
}
