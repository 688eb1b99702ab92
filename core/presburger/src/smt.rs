//! Printing as SMT-LIB 2 terms, so that another solver can check a claim. The names given to
//! variables must be SMT-LIB symbols.

use crate::Constraint::{self, Divides, NonNegative, Zero};
use crate::show::Names;
use crate::{Conjunct, Int, Linear, Set, Term, Var};

impl Linear {
    /// The expression as an SMT-LIB term of sort `Int`.
    pub fn smt(&self, names: &dyn Fn(Var) -> String) -> String {
        apply("+", "0", summands(self, names))
    }
}

impl Term {
    /// The term as an SMT-LIB term of sort `Int`.
    pub fn smt(&self, names: &dyn Fn(Var) -> String) -> String {
        let floors = self.floors().map(|(k, numerator, divisor)| {
            multiple(k, format!("(div {} {divisor})", numerator.smt(names)))
        });
        apply("+", "0", floors.chain(summands(self.linear(), names)))
    }
}

impl Constraint {
    /// The constraint as an SMT-LIB term of sort `Bool`.
    pub fn smt(&self, names: &dyn Fn(Var) -> String) -> String {
        let e = self.linear().smt(names);
        match self {
            NonNegative(_) => format!("(>= {e} 0)"),
            Divides(modulus, _) if !modulus.is_zero() => {
                format!("(= (mod {e} {}) 0)", modulus.abs())
            }
            Zero(_) | Divides(..) => format!("(= {e} 0)"),
        }
    }
}

impl Conjunct {
    /// The conjunct as an SMT-LIB term of sort `Bool`.
    pub fn smt(&self, names: &dyn Fn(Var) -> String) -> String {
        apply("and", "true", self.constraints().iter().map(|constraint| constraint.smt(names)))
    }
}

impl Set {
    /// The set as an SMT-LIB term of sort `Bool`.
    pub fn smt(&self, names: &dyn Fn(Var) -> String) -> String {
        apply("or", "false", self.conjuncts().iter().map(|conjunct| conjunct.smt(names)))
    }
}

fn numeral(n: &Int) -> String {
    if n.is_negative() { format!("(- {})", n.abs()) } else { n.to_string() }
}

fn multiple(k: &Int, what: String) -> String {
    if k.is_one() { what } else { format!("(* {} {what})", numeral(k)) }
}

fn summands(e: &Linear, names: Names<'_>) -> impl Iterator<Item = String> {
    let constant = (!e.constant().is_zero()).then(|| numeral(e.constant()));
    e.terms().map(move |(var, k)| multiple(k, names(var))).chain(constant)
}

/// SMT-LIB's operators want at least two operands.
fn apply(operator: &str, neutral: &str, operands: impl Iterator<Item = String>) -> String {
    let mut operands: Vec<String> = operands.collect();
    match operands.len() {
        0 => neutral.into(),
        1 => operands.remove(0),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}
