//! Printing as a person writes: `0 < n ≤ 2 ∧ r = 2n + 1`.

use std::fmt;

use crate::Constraint::{self, Divides, NonNegative, Zero};
use crate::eliminate::solve_for;
use crate::simplify::reading_order;
use crate::{Conjunct, Int, Linear, Set, Term, Var};

/// Gives each variable its name.
pub(crate) type Names<'a> = &'a dyn Fn(Var) -> String;

impl Linear {
    /// The expression as text, such as `5n − 5i + 7`.
    pub fn show(&self, names: &dyn Fn(Var) -> String) -> String {
        sum(summands(self, names).collect(), self.constant())
    }
}

impl Term {
    /// The term as text, such as `4⌈n/3⌉ + 6`.
    pub fn show(&self, names: &dyn Fn(Var) -> String) -> String {
        let floors = self.floors().map(|(k, numerator, divisor)| {
            let rounds_up = numerator.linear().constant() + Int::ONE == *divisor;
            let (open, close, numerator) = match rounds_up {
                true => ('⌈', '⌉', numerator - numerator.linear().constant()),
                false => ('⌊', '⌋', numerator.clone()),
            };
            let parts = numerator.linear().terms().len() + numerator.floors().count();
            let text = match parts == 1 && numerator.linear().constant().is_zero() {
                true => numerator.show(names),
                false => format!("({})", numerator.show(names)),
            };
            multiple(k, "", &format!("{open}{text}/{divisor}{close}"))
        });
        sum(summands(self.linear(), names).chain(floors).collect(), self.linear().constant())
    }
}

impl Constraint {
    /// The constraint as text, such as `i < n` or `n ≡ 1 (mod 3)`.
    pub fn show(&self, names: &dyn Fn(Var) -> String) -> String {
        match self.clone().normalized() {
            Err(truth) => truth.to_string(),
            Ok(Zero(e)) => {
                let (subject, value) = solved(&e);
                format!("{} = {}", subject.show(names), value.show(names))
            }
            Ok(NonNegative(e)) => inequality(&e, names),
            Ok(Divides(modulus, e)) if modulus == Int::from(2) => {
                let parity = if e.constant().is_zero() { "even" } else { "odd" };
                format!("{} is {parity}", (&e - e.constant()).show(names))
            }
            Ok(Divides(modulus, e)) => {
                let (left, right) = sides(&e);
                let right = right - e.constant();
                format!("{} ≡ {} (mod {modulus})", left.show(names), right.show(names))
            }
        }
    }
}

impl Conjunct {
    /// The parts that `∧` separates, in order of their highest variables. A lower and an upper bound on
    /// the same expression are one part. `true` has none.
    pub fn phrases(&self, names: &dyn Fn(Var) -> String) -> Vec<String> {
        let mut rest: Vec<&Constraint> = self.constraints.iter().collect();
        rest.sort_by(|a, b| reading_order(b).cmp(&reading_order(a)));
        let mut phrases = Vec::new();
        while let Some(first) = rest.pop() {
            let partner = |test: &dyn Fn(&Constraint) -> Option<Linear>| {
                rest.iter().enumerate().rev().find_map(|(at, other)| Some((at, test(other)?)))
            };
            let is_paired = |other: &Constraint| rest.iter().any(|c| band(other, c).is_some());
            let chained = partner(&|other| band(first, other))
                .or_else(|| partner(&|other| between(first, other).filter(|_| !is_paired(other))));
            phrases.push(match chained {
                Some((at, middle)) => {
                    chain(&middle, first.linear(), rest.remove(at).linear(), names)
                }
                None => first.show(names),
            });
        }
        phrases
    }

    /// The conjunct as text, such as `0 < n ≤ 2 ∧ r = 2n + 1`.
    pub fn show(&self, names: &dyn Fn(Var) -> String) -> String {
        if self.is_universe() { "true".into() } else { self.phrases(names).join(" ∧ ") }
    }
}

impl Set {
    /// The set as text, such as `n < 0 ∨ (n ≥ 2 ∧ n is even)`.
    pub fn show(&self, names: &dyn Fn(Var) -> String) -> String {
        let bracketed = |conjunct: &Conjunct| match conjunct.phrases(names).len() {
            0 | 1 => conjunct.show(names),
            _ => format!("({})", conjunct.show(names)),
        };
        match self.conjuncts() {
            [] => "false".into(),
            [only] => only.show(names),
            several => several.iter().map(bracketed).collect::<Vec<_>>().join(" ∨ "),
        }
    }
}

/// A summand without its sign, and whether it is subtracted.
type Summand = (bool, String);

fn multiple(k: &Int, separator: &str, what: &str) -> Summand {
    let text = if k.is_unit() { what.into() } else { format!("{}{separator}{what}", k.abs()) };
    (k.is_negative(), text)
}

fn summands(e: &Linear, names: Names<'_>) -> impl Iterator<Item = Summand> {
    e.terms().map(move |(var, k)| {
        let name = names(var);
        multiple(k, if name.chars().count() > 1 { "·" } else { "" }, &name)
    })
}

/// What is added comes before what is subtracted, and the constant last unless it alone is added.
fn sum(mut summands: Vec<Summand>, constant: &Int) -> String {
    summands.sort_by_key(|(is_subtracted, _)| *is_subtracted);
    if !constant.is_zero() || summands.is_empty() {
        let leads = constant.is_positive() && summands.iter().all(|(negative, _)| *negative);
        let at = if leads { 0 } else { summands.len() };
        summands.insert(at, (constant.is_negative(), constant.abs().to_string()));
    }
    let signed = summands.into_iter().enumerate().map(|(at, (is_subtracted, text))| {
        match (at, is_subtracted) {
            (0, false) => text,
            (0, true) => format!("−{text}"),
            (_, false) => format!(" + {text}"),
            (_, true) => format!(" − {text}"),
        }
    });
    signed.collect()
}

/// e = 0 as a multiple of its highest variable and what that equals.
fn solved(e: &Linear) -> (Linear, Linear) {
    let (var, _) = e.leading().expect("normal constraints have variables");
    let (factor, value) = solve_for(var, e);
    (Linear::term(factor, var), value)
}

/// The terms that e adds and those that it subtracts, without the constant.
fn sides(e: &Linear) -> (Linear, Linear) {
    let terms = e - e.constant();
    let mut added = terms.clone();
    added.map_coefficients(|k| k.clone().max(Int::ZERO));
    let subtracted = &added - terms;
    (added, subtracted)
}

fn inequality(e: &Linear, names: Names<'_>) -> String {
    let ((greater, less), constant) = (sides(e), e.constant());
    let relates_variables = greater.as_constant().is_none() && less.as_constant().is_none();
    let (left, sign, right) = match constant.to_i64() {
        Some(0) if relates_variables => (less, '≤', greater),
        Some(-1) if relates_variables => (less, '<', greater),
        Some(-1) if greater.as_constant().is_some() => (less, '<', greater),
        _ if e.leading().is_some_and(|(_, k)| k.is_positive()) => (greater, '≥', less - constant),
        _ => (less, '≤', greater + constant),
    };
    format!("{} {sign} {}", left.show(names), right.show(names))
}

/// What two bounds with opposite coefficients both confine: the m in n ≤ m ≤ n + 3.
fn band(a: &Constraint, b: &Constraint) -> Option<Linear> {
    let is_band = a.is_inequality() && b.is_inequality() && !a.linear().parallel(b.linear())?;
    let (added, subtracted) = sides(a.linear());
    is_band.then(|| {
        if a.linear().leading().is_some_and(|(_, k)| k.is_positive()) { added } else { subtracted }
    })
}

/// What one bound limits from below and the other from above, if the limits then read well: the i
/// in 0 ≤ i < n.
fn between(a: &Constraint, b: &Constraint) -> Option<Linear> {
    let reads_well = |e: &Linear, var: Var, k: &Int| {
        let mut others = e.terms().filter(|(other, _)| *other != var);
        others.all(|(_, other)| other.is_positive() != k.is_positive())
    };
    let (var, k) = a.linear().terms().rev().find(|(var, k)| {
        b.linear().coefficient(*var) == -*k
            && reads_well(a.linear(), *var, k)
            && reads_well(b.linear(), *var, &-*k)
    })?;
    (a.is_inequality() && b.is_inequality()).then(|| Linear::term(k.abs(), var))
}

/// a ≥ 0 and b ≥ 0 as a lower and an upper limit on `middle`.
fn chain(middle: &Linear, a: &Linear, b: &Linear, names: Names<'_>) -> String {
    let is_lower = middle.vars().all(|var| a.coefficient(var).is_positive());
    let (from, to) = if is_lower { (middle - a, middle + b) } else { (middle - b, middle + a) };
    let (from, after) = if from.constant().is_one() { (from - 1, '<') } else { (from, '≤') };
    let (to, before) = if (-to.constant()).is_one() { (to + 1, '<') } else { (to, '≤') };
    format!("{} {after} {} {before} {}", from.show(names), middle.show(names), to.show(names))
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "v{}", self.0)
    }
}

macro_rules! debug_by_showing {
    ($($Type:ty)*) => {$(
        impl fmt::Debug for $Type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(&self.show(&|var| format!("{var:?}")))
            }
        }
    )*};
}
debug_by_showing!(Linear Term Constraint Conjunct Set);
