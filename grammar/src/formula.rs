//! Syntax trees of Presburger formulae (Wang et al. 2010, §III-B) and of the workbench's sheets.
//!
//! Shorthands are already spelt out: `a < b ≤ c` is a conjunction, `a − b` is `a + (−b)`, and
//! `a ≡ b (mod m)`, `a is even` and `a is odd` are divisibilities. Nothing here checks that a
//! term is linear.

use std::fmt;

use num_bigint::BigInt;

use crate::{Name, Span};

/// Something that is true or false.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    /// What it says.
    pub kind: FormulaKind,
    /// Where it stands.
    pub span: Span,
}

/// The forms of a [`Formula`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FormulaKind {
    /// `true`, `false`
    Constant(bool),
    /// `a ≤ b`
    Compare(Term, Relation, Term),
    /// `d | a`, with the divisor first.
    Divides(Term, Term),
    /// `rec(a, b)`
    Call(Name, Vec<Term>),
    /// `¬φ`
    Not(Box<Formula>),
    /// `φ ∧ ψ ∧ …`
    And(Vec<Formula>),
    /// `φ ∨ ψ ∨ …`
    Or(Vec<Formula>),
    /// `φ ⇒ ψ`
    Implies(Box<Formula>, Box<Formula>),
    /// `φ ⇔ ψ`
    Iff(Box<Formula>, Box<Formula>),
    /// `∃ x, y · φ`
    Exists(Vec<Name>, Box<Formula>),
    /// `∀ x, y · φ`
    Forall(Vec<Name>, Box<Formula>),
}

/// How two values compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `=`
    Eq,
    /// `≠`
    Ne,
    /// `<`
    Lt,
    /// `≤`
    Le,
    /// `>`
    Gt,
    /// `≥`
    Ge,
}

impl Relation {
    /// Whether `left` stands in this relation to `right`.
    pub fn holds<T: PartialOrd>(self, left: &T, right: &T) -> bool {
        match self {
            Self::Eq => left == right,
            Self::Ne => left != right,
            Self::Lt => left < right,
            Self::Le => left <= right,
            Self::Gt => left > right,
            Self::Ge => left >= right,
        }
    }

    /// The relation that holds of two integers just when this one does not.
    pub fn opposite(self) -> Self {
        match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
        }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Eq => "=",
            Self::Ne => "≠",
            Self::Lt => "<",
            Self::Le => "≤",
            Self::Gt => ">",
            Self::Ge => "≥",
        })
    }
}

/// Something that has an integer value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    /// What it says.
    pub kind: TermKind,
    /// Where it stands.
    pub span: Span,
}

/// The forms of a [`Term`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TermKind {
    /// `3`. Never negative: `−3` is a negation.
    Number(BigInt),
    /// `n`, `π1'`
    Variable(Name),
    /// `t.h`, `a.length`
    Property(Name, Name),
    /// `−a`
    Negate(Box<Term>),
    /// `a + b + …`
    Sum(Vec<Term>),
    /// `a · b`, `2n`
    Product(Box<Term>, Box<Term>),
    /// `⌊a / b⌋`
    Floor(Box<Term>, Box<Term>),
    /// `⌈a / b⌉`
    Ceil(Box<Term>, Box<Term>),
    /// `a mod b`, `a % b`: what is left after `⌊a / b⌋`.
    Modulo(Box<Term>, Box<Term>),
    /// `min(a, b, …)`
    Min(Vec<Term>),
    /// `max(a, b, …)`
    Max(Vec<Term>),
}

/// One statement of a workbench sheet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// What it asks.
    pub kind: StatementKind,
    /// Where it stands.
    pub span: Span,
}

/// The forms of a [`Statement`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StatementKind {
    /// A formula to decide and simplify.
    Formula(Formula),
    /// `hull φ`
    Hull(Formula),
    /// `widen φ by ψ`
    Widen(Formula, Formula),
    /// `rec(n, r) = φ`
    Definition {
        /// The relation's name.
        name: Name,
        /// Its parameters.
        parameters: Vec<Name>,
        /// When it holds.
        body: Formula,
    },
}
