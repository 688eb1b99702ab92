//! Writes costs and conditions as Java that has their mathematical value.
//!
//! A sum that is not known to fit in an `int` is worked out in `long`, and one that may not fit
//! there either is not written. Only the whole sum must fit: Java's `+`, `-` and `*` are exact
//! modulo 2³² or 2⁶⁴, so what overflows on the way does no harm.

use highwater_presburger::{Budget, Conjunct, Constraint, Extremum, Int, Linear, Term, Var};
use highwater_recurrence::cost::{Atom, Cost};

use super::operands::Operand;
use crate::proof::EFFORT;

/// The least and the greatest value. Abstract bytecode needs neither.
type Range = Option<[Int; 2]>;

/// An expression that binds as tightly as a name.
#[derive(Clone)]
struct Factor {
    text: String,
    is_long: bool,
    range: Range,
    /// The variable, if it is just one.
    variable: Option<Var>,
}

/// Each with its coefficient.
type Products = Vec<(Int, Vec<Factor>)>;

#[derive(Clone)]
pub(in crate::bounds) struct Writer {
    /// For each variable, unless Java has no name for it.
    pub(super) operands: Vec<Option<Operand>>,
    /// In JVM code, what holds wherever the expression is evaluated.
    pub(super) known: Option<Conjunct>,
    pub(super) math: &'static str,
}

impl Writer {
    pub(in crate::bounds) fn can_name(&self, variable: Var) -> bool {
        self.operands.get(variable.0 as usize).is_some_and(Option::is_some)
    }

    /// Whether it has no logarithm, no power, and no variable without a name.
    pub(in crate::bounds) fn can_say(&self, cost: &Cost) -> bool {
        let mut atoms = cost.terms().flat_map(|(atoms, _)| atoms);
        atoms.all(|atom| matches!(atom, Atom::Var(_) | Atom::Nat(_)))
            && cost.vars().into_iter().all(|variable| self.can_name(variable))
    }

    /// For an expression that is evaluated only under a condition.
    pub(in crate::bounds) fn assuming(&self, condition: &Conjunct) -> Self {
        Self { known: self.known.as_ref().map(|known| known.and(condition)), ..self.clone() }
    }

    /// The greatest of some costs.
    pub(in crate::bounds) fn greatest(&self, costs: &[Cost]) -> Option<String> {
        let mut all: Vec<String> =
            costs.iter().map(|cost| self.expression(cost)).collect::<Option<_>>()?;
        if all.iter().any(|it| it != "0") {
            all.retain(|it| it != "0");
        }
        all.dedup();
        all.into_iter().reduce(|a, b| format!("{}.max({a}, {b})", self.math))
    }

    pub(in crate::bounds) fn expression(&self, cost: &Cost) -> Option<String> {
        let scale = cost.terms().fold(Int::ONE, |scale, (_, times)| scale.lcm(times.denom()));
        let mut products = Vec::new();
        for (atoms, times) in cost.terms() {
            let times = times.numer() * &scale.div_floor(times.denom());
            // `nat(t) − nat(−t)` is just t.
            let is_opposite = |of: &Term| {
                let mut others = cost.terms();
                others.any(|(other, k)| other == [Atom::nat(-of)] && *k.numer() == -&times)
            };
            match atoms {
                [Atom::Nat(of)] if scale.is_one() && is_opposite(of) => {
                    if times > Int::ZERO {
                        products.extend(self.floors(&of.times(&times))?);
                    }
                }
                _ => {
                    let factors = atoms.iter().map(|it| self.atom(it)).collect::<Option<_>>()?;
                    products.push((times, factors));
                }
            }
        }
        let is_sum = products.iter().filter(|it| it.0 != Int::ZERO).count() > 1;
        let sum = self.sum(products)?.text;
        Some(match (scale.is_one(), is_sum) {
            (true, _) => sum,
            (false, true) => format!("({sum}) / {}", self.literal(&scale)?.text),
            (false, false) => format!("{sum} / {}", self.literal(&scale)?.text),
        })
    }

    /// `a > 0 && c <= b`
    pub(in crate::bounds) fn condition(&self, guard: &Conjunct) -> Option<String> {
        let each = guard.constraints().iter().map(|constraint| match constraint {
            Constraint::NonNegative(linear) if *linear.constant() == Int::from(-1) => {
                self.comparison(&(linear + 1), ["<", ">"])
            }
            Constraint::NonNegative(linear) => self.comparison(linear, ["<=", ">="]),
            Constraint::Zero(linear) => self.comparison(linear, ["=="; 2]),
            Constraint::Divides(..) => None,
        });
        Some(each.collect::<Option<Vec<_>>>()?.join(" && ")).filter(|text| !text.is_empty())
    }

    /// `0 < linear`, with no minus on either side: `i < 15`.
    pub(in crate::bounds) fn comparison(
        &self,
        linear: &Linear,
        [less, greater]: [&str; 2],
    ) -> Option<String> {
        let (low, high): (Products, Products) =
            self.summands(linear)?.into_iter().partition(|it| it.0 < Int::ZERO);
        let has_variable = low.iter().any(|(_, factors)| !factors.is_empty());
        let low = self.sum(low.into_iter().map(|(times, it)| (-times, it)).collect())?.text;
        let high = self.sum(high)?.text;
        Some(if has_variable {
            format!("{low} {less} {high}")
        } else {
            format!("{high} {greater} {low}")
        })
    }

    fn atom(&self, atom: &Atom) -> Option<Factor> {
        match atom {
            Atom::Var(variable) => self.variable(*variable),
            Atom::Nat(of) => {
                let of = self.sum(self.floors(of)?)?;
                let range = of.range.map(|ends| ends.map(|end| end.max(Int::ZERO)));
                Some(Factor { text: format!("{}.max({}, 0)", self.math, of.text), range, ..of })
            }
            Atom::Log(_) | Atom::Tree(..) => None,
        }
    }

    fn variable(&self, variable: Var) -> Option<Factor> {
        let Operand { text, is_long } = self.operands.get(variable.0 as usize)?.clone()?;
        let range = self.range_of(&variable.into());
        Some(Factor { text, is_long, range, variable: Some(variable) })
    }

    fn literal(&self, number: &Int) -> Option<Factor> {
        let range = Some([number.clone(), number.clone()]);
        let is_long = self.known.is_some() && !fits(&range, 32);
        let text = format!("{number}{}", if is_long { "L" } else { "" });
        (!is_long || fits(&range, 64)).then_some(Factor { text, is_long, range, variable: None })
    }

    fn floors(&self, of: &Term) -> Option<Products> {
        let mut products = self.summands(of.linear())?;
        for (times, inner, divisor) in of.floors() {
            let (inner, by) = (self.sum(self.floors(inner)?)?, self.literal(divisor)?);
            let quotient = Factor {
                text: format!("{}.floorDiv({}, {})", self.math, inner.text, by.text),
                is_long: inner.is_long || by.is_long,
                range: inner.range.map(|ends| ends.map(|end| end.div_floor(divisor))),
                variable: None,
            };
            products.push((times.clone(), vec![quotient]));
        }
        Some(products)
    }

    fn summands(&self, linear: &Linear) -> Option<Products> {
        let named =
            linear.terms().map(|(it, times)| Some((times.clone(), vec![self.variable(it)?])));
        named.chain([Some((linear.constant().clone(), Vec::new()))]).collect()
    }

    /// The highest degree first, unless that would start with a minus: `a * b - c + 1`, `15 - i`.
    /// Its text needs brackets to be a factor.
    fn sum(&self, mut products: Products) -> Option<Factor> {
        products.retain(|(times, _)| *times != Int::ZERO);
        products.sort_by_key(|(times, all)| (std::cmp::Reverse(all.len()), *times < Int::ZERO));
        if let Some(positive) = products.iter().position(|(times, _)| *times > Int::ZERO) {
            products[..=positive].rotate_right(1);
        }
        let range = self.range_of_sum(&products);
        for (times, factors) in &mut products {
            if factors.is_empty() || !times.is_unit() {
                factors.insert(0, self.literal(&times.abs())?);
            }
        }
        let has_long = products.iter().flat_map(|it| &it.1).any(|it| it.is_long);
        let is_long = self.known.is_some() && (has_long || !fits(&range, 32));
        if is_long {
            fits(&range, 64).then_some(())?;
            widen(&mut products);
        }
        let mut text = String::new();
        for (times, factors) in products {
            text += match (text.is_empty(), times < Int::ZERO) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            text += &Vec::from_iter(factors.into_iter().map(|it| it.text)).join(" * ");
        }
        let text = if text.is_empty() { "0".to_owned() } else { text };
        Some(Factor { text, is_long, range, variable: None })
    }

    /// Exact for the linear part, and by intervals for the rest.
    fn range_of_sum(&self, products: &Products) -> Range {
        let (mut linear, [mut least, mut most]) = (Linear::default(), [Int::ZERO, Int::ZERO]);
        for (times, factors) in products {
            match factors[..] {
                [Factor { variable: Some(it), .. }] => {
                    linear = linear + Linear::term(times.clone(), it)
                }
                _ => {
                    let mut product = [times.clone(), times.clone()];
                    for factor in factors {
                        let ([a, b], [c, d]) = (&product, factor.range.as_ref()?);
                        let corners = [a * c, a * d, b * c, b * d];
                        product = [corners.iter().min()?.clone(), corners.iter().max()?.clone()];
                    }
                    let [low, high] = product;
                    (least, most) = (least + low, most + high);
                }
            }
        }
        self.range_of(&linear).map(|[low, high]| [least + low, most + high])
    }

    fn range_of(&self, linear: &Linear) -> Range {
        let (known, budget) = (self.known.as_ref()?, &Budget::new(EFFORT));
        let greatest = |linear: &Linear| match known.maximum(linear, budget).ok()? {
            Extremum::At(end) => Some(end),
            Extremum::Empty => Some(Int::ZERO),
            Extremum::Unbounded => None,
        };
        Some([-greatest(&-linear.clone())?, greatest(linear)?])
    }
}

fn fits(range: &Range, bits: u32) -> bool {
    let [least, most] = [i64::MIN, i64::MAX].map(|end| Int::from(end >> (64 - bits)));
    range.as_ref().is_some_and(|[low, high]| *low >= least && *high <= most)
}

/// Makes every operation one on `long`. Java goes from the left, so that takes the first
/// multiplication of each product, and the first addition or negation.
fn widen(products: &mut Products) {
    for (_, factors) in products.iter_mut().filter(|it| it.1.len() > 1) {
        widen_one(factors.iter_mut().take(2).collect());
    }
    let is_negated = products.first().is_some_and(|first| first.0 < Int::ZERO);
    let first = &mut products.iter_mut().take(if is_negated { 1 } else { 2 });
    widen_one(first.flat_map(|it| &mut it.1).collect());
}

/// Unless one of them is a `long` already. A suffix reads better than a cast.
fn widen_one(mut factors: Vec<&mut Factor>) {
    let is_literal = |it: &Factor| it.text.bytes().all(|digit| digit.is_ascii_digit());
    factors.sort_by_key(|it| (!it.is_long, !is_literal(it)));
    if let Some(chosen) = factors.into_iter().next().filter(|it| !it.is_long) {
        let text = &chosen.text;
        chosen.text =
            if is_literal(chosen) { format!("{text}L") } else { format!("(long) {text}") };
        chosen.is_long = true;
    }
}
