//! Printing as a person writes (Kersten et al. §3.4): `n(n − 1)/2`, `3n² + 7n + 9`, `19·2^n − 14`.
//!
//! A `nat` is dropped where the guard settles its sign. The cost is then written as it stands,
//! multiplied out, and with its common factors drawn out, and the shortest text wins.

use std::fmt;

use highwater_presburger::{Budget, Conjunct, Int, Linear, Ratio, Term, Var};

use super::atom::{as_fraction, constant};
use super::polynomial::most;
use super::{Atom, Cost, Growth};

type Names<'a> = &'a dyn Fn(Var) -> String;

/// The work that settling the signs of one cost may take.
const EFFORT: u64 = 200_000;
/// A cost of greater size is not multiplied out.
pub(super) const LARGEST_EXPANDED: u64 = 200;

impl Cost {
    /// The cost as text, for the inputs that satisfy a guard.
    pub fn show(&self, guard: &Conjunct, names: &dyn Fn(Var) -> String) -> String {
        let budget = &Budget::new(EFFORT);
        let cost = self.without_zeros(guard, budget).unwrap_or_else(|_| self.clone());
        let at_least = |term: &Term, least: i64| is_at_least(guard, term, least, budget);
        let printer = Printer { names, at_least: &at_least };
        // From here on a tree stands for the power bᵗ alone.
        let powers = cost.replace(&mut |atom| match atom {
            Atom::Tree(base, _) => {
                let share = Ratio::new(Int::ONE, Int::from(base - 1));
                let mut power = Cost::from(-1);
                power.add(vec![atom.clone()], Int::ONE.into());
                power.scaled(&share)
            }
            _ => atom.clone().into(),
        });
        let mut texts = vec![printer.sum(&expand(&powers, 1, &at_least))];
        if powers.size() <= LARGEST_EXPANDED {
            let expanded = expand(&powers, usize::MAX, &at_least);
            texts.extend([printer.sum(&expanded), printer.factored(&expanded)]);
        }
        // A product may be a little longer than a sum, and still read better.
        let length = |text: &String| text.chars().filter(|c| !"() ".contains(*c)).count();
        texts.into_iter().min_by_key(length).unwrap_or_default()
    }
}

/// Whether the term is known to be at least so much within the guard.
pub(super) fn is_at_least(guard: &Conjunct, term: &Term, least: i64, budget: &Budget) -> bool {
    matches!(most(guard, &-term, budget), Ok(Some(most)) if -&most >= least.into())
}

/// Multiplies out each nat whose argument is never negative, in products up to a length.
pub(super) fn expand(cost: &Cost, longest: usize, at_least: &dyn Fn(&Term, i64) -> bool) -> Cost {
    let mut sum = Cost::default();
    for (atoms, k) in cost.terms() {
        let factor = |atom: &Atom| {
            let linear = if let Atom::Nat(term) = atom { term.as_linear() } else { None };
            let Some(linear) = linear.filter(|_| atoms.len() <= longest) else {
                return Cost::from(atom.clone());
            };
            // In nat(n)·nat(n − 1), the second factor may be negative where the first is 0.
            let above =
                (1..).take_while(|up| atoms.contains(&Atom::nat(linear + *up))).count() as i64;
            match at_least(&(linear + above).into(), 0) {
                true => Cost::linear(linear),
                false => Cost::nat(linear + above).minus(&above.into()),
            }
        };
        sum = atoms.iter().fold(Cost::from(k.clone()), |p, atom| p.times(&factor(atom))).plus(&sum);
    }
    sum
}

/// A term with one floor as a single fraction: `⌈(9 − n)/2⌉` for `5 − ⌊(n + 1)/2⌋`.
fn fraction(term: &Term, names: Names<'_>) -> Option<String> {
    let (numerator, divisor) = as_fraction(term)?;
    let slack = &divisor - &Int::ONE;
    let write = |(open, numerator, close): (char, Linear, char)| match numerator.show(names) {
        text if text.contains(' ') => format!("{open}({text})/{divisor}{close}"),
        text => format!("{open}{text}/{divisor}{close}"),
    };
    let texts = [('⌊', numerator.clone(), '⌋'), ('⌈', numerator - slack, '⌉')].map(write);
    texts.into_iter().min_by_key(String::len)
}

struct Printer<'a> {
    names: Names<'a>,
    at_least: &'a dyn Fn(&Term, i64) -> bool,
}

impl Printer<'_> {
    /// The common denominator and the common atoms, times the rest.
    fn factored(&self, cost: &Cost) -> String {
        let mut terms = cost.terms();
        let mut common = terms.next().map_or(Vec::new(), |(atoms, _)| atoms.to_vec());
        for (atoms, _) in terms {
            common = remove(&common, &remove(&common, atoms));
        }
        let denominator = cost.denominator();
        if cost.terms().count() < 2 || (common.is_empty() && denominator.is_one()) {
            return self.sum(cost);
        }
        let content = cost.terms().fold(Int::ZERO, |content, (_, k)| content.gcd(k.numer()));
        let factor = Ratio::new(content, denominator);
        let mut rest = Cost::default();
        for (atoms, k) in cost.terms() {
            rest.add(remove(atoms, &common), k / &factor);
        }
        let mut factors = self.factors(&common);
        factors.extend(split_at_roots(rest).iter().map(|factor| format!("({})", self.sum(factor))));
        product(&factor, &factors)
    }

    /// The fastest growing terms first, and of those the added before the subtracted.
    fn sum(&self, cost: &Cost) -> String {
        let mut terms: Vec<(&[Atom], &Ratio)> = cost.terms().collect();
        terms.sort_by_key(|(atoms, k)| {
            let growth = atoms.iter().map(Growth::of).fold(Growth::CONSTANT, Growth::times);
            (std::cmp::Reverse(growth), k.numer().is_negative())
        });
        if let Some(added) = terms.iter().position(|(_, k)| k.numer().is_positive()) {
            terms[..=added].rotate_right(1);
        }
        let mut text = String::new();
        for (atoms, k) in terms {
            text += match (text.is_empty(), k.numer().is_negative()) {
                (true, false) => "",
                (true, true) => "−",
                (false, false) => " + ",
                (false, true) => " − ",
            };
            let size = Ratio::new(k.numer().abs(), k.denom().clone());
            let factors = self.factors(atoms);
            text += &match &factors[..] {
                [only] if size == Int::ONE.into() && k.numer().is_positive() => bare(only).into(),
                _ => product(&size, &factors),
            };
        }
        if text.is_empty() { "0".into() } else { text }
    }

    fn factors(&self, atoms: &[Atom]) -> Vec<String> {
        let mut powers: Vec<(&Atom, String)> = Vec::new();
        for run in atoms.chunk_by(|a, b| a == b) {
            let digits = if run.len() > 1 { run.len().to_string() } else { String::new() };
            let raised = digits.bytes().filter_map(|d| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth((d - b'0').into()));
            let mut text = self.atom(&run[0]);
            if run.len() > 1 && matches!(run[0], Atom::Tree(..)) {
                text = format!("({text})");
            }
            powers.push((&run[0], text.chars().chain(raised).collect()));
        }
        let is_late = |atom: &Atom| matches!(atom, Atom::Log(_) | Atom::Tree(..));
        powers.sort_by_key(|(atom, text)| (is_late(atom), text.starts_with('(')));
        powers.into_iter().map(|(_, text)| text).collect()
    }

    /// As a factor: in brackets, if it is a sum.
    fn atom(&self, atom: &Atom) -> String {
        match atom {
            Atom::Var(var) => (self.names)(*var),
            Atom::Nat(term) => self.clamped(term, 0),
            Atom::Tree(base, term) => format!("{base}^{}", self.clamped(term, 0)),
            Atom::Log(log) => {
                let base: String = match log.base.denom().is_one() {
                    true => (log.base.to_string().bytes())
                        .filter_map(|d| "₀₁₂₃₄₅₆₇₈₉".chars().nth((d - b'0').into()))
                        .collect(),
                    false => format!("_({})", log.base),
                };
                if constant(&log.from).is_some_and(|from| *from <= Int::ONE) {
                    return format!("⌈log{base}({})⌉", bare(&self.clamped(&log.of, 1)));
                }
                if constant(&log.from).is_some_and(|from| Ratio::from(from.clone()) == log.base) {
                    return format!("⌊log{base}({})⌋", bare(&self.clamped(&(&log.of - 1), 1)));
                }
                let (of, from) = (self.clamped(&log.of, 1), self.clamped(&log.from, 1));
                let text = format!("⌈log{base}({of}/{from})⌉");
                if (self.at_least)(&atom.trigger(), 0) { text } else { format!("nat({text})") }
            }
        }
    }

    /// max(term, least), as a factor.
    fn clamped(&self, term: &Term, least: i64) -> String {
        let fraction = fraction(term, self.names);
        let is_floor = fraction.is_some();
        let text = fraction.unwrap_or_else(|| term.show(self.names));
        let is_name = |linear: &Linear| linear.vars().any(|var| *linear == var.into());
        match (self.at_least)(term, least) {
            true if is_floor || constant(term).is_some() => text,
            true if term.as_linear().is_some_and(is_name) => text,
            true => format!("({text})"),
            false if least == 0 => format!("nat({text})"),
            false => format!("max({text}, {least})"),
        }
    }
}

/// The factors of a polynomial in one variable, if its roots are small whole numbers: n² − 3n + 2
/// is (n − 1)(n − 2). Any other cost is its own only factor.
fn split_at_roots(cost: Cost) -> Vec<Cost> {
    let [&Atom::Var(var)] = cost.atoms()[..] else { return vec![cost] };
    let (mut factors, mut rest) = (Vec::new(), cost.clone());
    for root in [1, -1, 2, -2, 3, -3] {
        let shifted = rest.substitute(&|_| Linear::from(var) + root);
        if shifted.terms().all(|(atoms, _)| !atoms.is_empty()) && is_nonlinear(&rest) {
            let mut quotient = Cost::default();
            shifted.terms().for_each(|(atoms, k)| quotient.add(atoms[1..].to_vec(), k.clone()));
            rest = quotient.substitute(&|_| Linear::from(var) - root);
            factors.push(Cost::linear(&(Linear::from(var) - root)));
        }
    }
    if is_nonlinear(&rest) { vec![cost] } else { [factors, vec![rest]].concat() }
}

fn is_nonlinear(cost: &Cost) -> bool {
    cost.terms().any(|(atoms, _)| atoms.len() > 1)
}

/// The atoms that are left when the others are taken away, one for one.
fn remove(atoms: &[Atom], others: &[Atom]) -> Vec<Atom> {
    let mut left = atoms.to_vec();
    for other in others {
        if let Some(at) = left.iter().position(|atom| atom == other) {
            left.remove(at);
        }
    }
    left
}

/// A factor without its brackets.
fn bare(factor: &str) -> &str {
    factor.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(factor)
}

/// A dot stands between factors, except in `3n`, `3(…)` and `n(…)`.
fn product(k: &Ratio, factors: &[String]) -> String {
    let is_letter = |factor: &str| {
        let name = factor.trim_end_matches(|c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c));
        name.chars().count() == 1
    };
    let shows_number = !k.numer().is_one() || factors.is_empty();
    let mut text = if shows_number { k.numer().to_string() } else { String::new() };
    for (at, factor) in factors.iter().enumerate() {
        let is_joined = match at.checked_sub(1).map(|before| &factors[before]) {
            None => !shows_number || is_letter(factor) || factor.starts_with(['(', '⌈', '⌊']),
            Some(before) => {
                factor.starts_with('(') && (is_letter(before) || before.starts_with('('))
            }
        };
        text += if is_joined { "" } else { "·" };
        text += factor;
    }
    if k.denom().is_one() { text } else { format!("{text}/{}", k.denom()) }
}

impl fmt::Debug for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.show(&Conjunct::universe(), &|var| format!("{var:?}")))
    }
}
