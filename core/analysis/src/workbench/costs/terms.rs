//! Gives the terms of one clause their meaning: linear expressions, constraints and costs.

use highwater_grammar::ces::{Comparison, Kind, Term};
use highwater_grammar::{Diagnostic, Span};
use highwater_presburger::{Conjunct, Constraint, Int, Linear, Ratio, Var};
use highwater_recurrence::cost::{Atom, Cost};

use super::whole::Fraction;

/// The most variables in a clause.
const VARIABLES: usize = 256;
/// The most summands that a cost may multiply out to, the most factors in one, and the most
/// alternatives that its maxima may have.
const SUMMANDS: usize = 64;
const FACTORS: usize = 8;
const ALTERNATIVES: usize = 16;
/// The largest number that a product may reach.
const LARGEST: f64 = 1e300;

type Read<T> = Result<T, Diagnostic>;

/// The variables of one clause, and what is known of them.
#[derive(Default)]
pub(super) struct Scope {
    /// By number. One that the text does not name has an empty name.
    pub(super) names: Vec<String>,
    pub(super) guard: Conjunct,
    /// The products of variables, each of which was taken as an unknown value.
    pub(super) unknowns: Vec<Span>,
    /// The fractions that the guard takes to be whole.
    pub(super) fractions: Vec<Fraction>,
    /// The rest of the guard.
    pub(super) stated: Conjunct,
    /// Whether a cost is being read. There a product of variables keeps its meaning.
    is_in_cost: bool,
}

/// The name under which a symbolic constant `c(…)` is a variable.
pub(super) fn constant_name(term: &Term, text: &str) -> Option<String> {
    let is_constant = matches!(&term.kind, Kind::Compound(name, arguments) if name == "c" && arguments.len() == 1);
    is_constant.then(|| text[term.span.start..term.span.end].split_whitespace().collect())
}

impl Scope {
    /// A scope whose first variables are a head's arguments, and then the symbolic constants.
    pub(super) fn of_head(arguments: &[Term], constants: &[String]) -> Read<Scope> {
        let mut scope = Scope::default();
        for argument in arguments {
            let name = match &argument.kind {
                Kind::Variable(name) if name != "_" && !scope.names.contains(name) => name.clone(),
                _ => String::new(),
            };
            scope.add(name, argument.span)?;
        }
        scope.names.extend_from_slice(constants);
        for (argument, at) in arguments.iter().zip(0..) {
            if scope.names[at as usize].is_empty() {
                let value = scope.argument(argument)?;
                scope.guard.push(Constraint::eq(Var(at), &value));
                scope.stated.push(Constraint::eq(Var(at), value));
            }
        }
        Ok(scope)
    }

    /// A whole number: a fraction is a new variable, so the call is made only where it is whole.
    pub(super) fn argument(&mut self, term: &Term) -> Read<Linear> {
        let (numerator, denominator) = whole(&self.linear(term)?);
        if denominator.is_one() {
            return Ok(numerator);
        }
        let quotient = self.add(String::new(), term.span)?;
        self.guard.push(Constraint::eq(Linear::term(denominator.clone(), quotient), &numerator));
        self.fractions.push(Fraction { span: term.span, numerator, denominator });
        Ok(quotient.into())
    }

    /// Adds a list of constraints to the guard.
    pub(super) fn constrain(&mut self, list: &Term) -> Read<()> {
        for term in items(list, "constraints", "[N >= 1, M = N - 1]")? {
            let Kind::Comparison(left, comparison, right) = &term.kind else {
                let hint = "Compare two linear expressions with `=`, `=<`, `>=`, `<` or `>`.";
                return Err(Diagnostic::error(term.span, "This is not a constraint.", hint));
            };
            let (difference, denominator) = whole(&self.linear(left)?.minus(&self.linear(right)?));
            let constraint = match comparison {
                Comparison::Less => Constraint::lt(&difference, 0),
                Comparison::AtMost => Constraint::le(&difference, 0),
                Comparison::Equal => Constraint::eq(&difference, 0),
                Comparison::AtLeast => Constraint::ge(&difference, 0),
                Comparison::Greater => Constraint::gt(&difference, 0),
            };
            self.guard.push(constraint.clone());
            // `M = N / 2` gives a whole variable the value of a fraction, as an argument does.
            let is_fraction = *comparison == Comparison::Equal
                && !denominator.is_one()
                && difference.terms().any(|(_, k)| k.mod_floor(&denominator).is_zero());
            if is_fraction {
                self.fractions.push(Fraction {
                    span: term.span,
                    numerator: difference,
                    denominator,
                });
            } else {
                self.stated.push(constraint);
            }
        }
        Ok(())
    }

    /// A cost, as the alternatives of its maxima.
    pub(super) fn cost(&mut self, term: &Term, text: &str) -> Read<Vec<Cost>> {
        self.is_in_cost = true;
        let costs = self.alternatives(term, text);
        self.is_in_cost = false;
        costs
    }

    fn alternatives(&mut self, term: &Term, text: &str) -> Read<Vec<Cost>> {
        if let Ok(linear) = self.linear(term) {
            let (numerator, denominator) = whole(&linear);
            return Ok(vec![Cost::term(numerator).scaled(&Ratio::new(Int::ONE, denominator))]);
        }
        if let Some(name) = constant_name(term, text) {
            return Ok(vec![Cost::nat(self.variable(&name, term.span)?)]);
        }
        let costs = match &term.kind {
            Kind::Sum(operands) | Kind::Product(operands) => {
                let is_sum = matches!(term.kind, Kind::Sum(_));
                let mut costs = vec![Cost::from(i64::from(!is_sum))];
                for (is_inverse, operand) in operands {
                    let values = self.alternatives(operand, text)?;
                    if *is_inverse && values.len() > 1 {
                        return Err(not_a_cost(operand.span));
                    }
                    let pairs = costs.iter().flat_map(|a| values.iter().map(move |b| (a, b)));
                    costs = pairs
                        .map(|(a, b)| combine(a, (is_sum, *is_inverse), b, operand.span))
                        .collect::<Read<_>>()?;
                    at_most(costs.len(), ALTERNATIVES, "alternatives", term.span)?;
                }
                costs
            }
            Kind::Compound(name, arguments) => match (name.as_str(), &arguments[..]) {
                ("nat", [argument]) => {
                    let (numerator, denominator) = whole(&self.linear(argument)?);
                    vec![Cost::nat(numerator).scaled(&Ratio::new(Int::ONE, denominator))]
                }
                ("max", [Term { kind: Kind::List(choices), .. }]) if !choices.is_empty() => choices
                    .iter()
                    .map(|choice| self.alternatives(choice, text))
                    .collect::<Read<Vec<_>>>()?
                    .concat(),
                ("pow", [base, exponent]) => {
                    let (base, exponent) =
                        (self.alternatives(base, text)?, self.alternatives(exponent, text)?);
                    let ([base], [exponent]) = (&base[..], &exponent[..]) else {
                        return Err(not_a_cost(term.span));
                    };
                    vec![power(base, exponent, term.span)?]
                }
                _ => return Err(not_a_cost(term.span)),
            },
            _ => return Err(not_a_cost(term.span)),
        };
        at_most(costs.len(), ALTERNATIVES, "alternatives", term.span)?;
        Ok(costs)
    }

    /// A polynomial of degree 1 in plain variables.
    fn linear(&mut self, term: &Term) -> Read<Cost> {
        let not_linear = || {
            let hint = "Add and subtract variables, and multiply or divide them by numbers.";
            Diagnostic::error(term.span, "This is not a linear expression.", hint)
        };
        match &term.kind {
            Kind::Integer(value) => Ok(Ratio::from(Int::from(value.clone())).into()),
            Kind::Variable(name) => Ok(Atom::Var(self.variable(name, term.span)?).into()),
            Kind::Sum(operands) => {
                operands.iter().try_fold(Cost::default(), |sum, (is_subtracted, operand)| {
                    let operand = self.linear(operand)?;
                    Ok(if *is_subtracted { sum.minus(&operand) } else { sum.plus(&operand) })
                })
            }
            Kind::Product(operands) => {
                operands.iter().try_fold(Cost::from(1), |product, (divides, operand)| {
                    let value = self.linear(operand)?;
                    match value.as_constant().is_some()
                        || (product.as_constant().is_some() && !divides)
                    {
                        true => combine(&product, (false, *divides), &value, operand.span),
                        false if self.is_in_cost || *divides => Err(not_linear()),
                        false => {
                            self.unknowns.push(term.span);
                            Ok(Atom::Var(self.add(String::new(), term.span)?).into())
                        }
                    }
                })
            }
            _ => Err(not_linear()),
        }
    }

    fn variable(&mut self, name: &str, span: Span) -> Read<Var> {
        match self.names.iter().position(|known| known == name) {
            Some(at) => Ok(Var(at as u32)),
            None => self.add(if name == "_" { String::new() } else { name.into() }, span),
        }
    }

    fn add(&mut self, name: String, span: Span) -> Read<Var> {
        self.names.push(name);
        if self.names.len() > VARIABLES {
            let message = format!("An equation can have {VARIABLES} variables.");
            return Err(Diagnostic::error(span, message, "Split it into smaller ones."));
        }
        Ok(Var(self.names.len() as u32 - 1))
    }
}

/// The items of a list of so-and-so.
pub(super) fn items<'a>(list: &'a Term, what: &str, example: &str) -> Read<&'a [Term]> {
    let Kind::List(items) = &list.kind else {
        let (message, hint) =
            (format!("Expected a list of {what} here."), format!("Write `{example}`, or `[]`."));
        return Err(Diagnostic::error(list.span, message, hint));
    };
    Ok(items)
}

/// A linear polynomial as a fraction with whole coefficients.
fn whole(linear: &Cost) -> (Linear, Int) {
    let denominator = linear.terms().fold(Int::ONE, |common, (_, k)| common.lcm(k.denom()));
    let numerator = linear.terms().fold(Linear::default(), |sum, (atoms, k)| {
        let k = k.numer() * &denominator.div_floor(k.denom());
        sum + if let [Atom::Var(var)] = atoms { Linear::term(k, *var) } else { k.into() }
    });
    (numerator, denominator)
}

fn combine(a: &Cost, (is_sum, is_inverse): (bool, bool), b: &Cost, span: Span) -> Read<Cost> {
    let result = match (is_sum, is_inverse) {
        (true, false) => a.clone().plus(b),
        (true, true) => a.clone().minus(b),
        (false, false) => a.times(b),
        (false, true) => match b.as_constant().filter(|divisor| !divisor.numer().is_zero()) {
            Some(divisor) => a.scaled(&(Ratio::from(Int::ONE) / divisor)),
            None => {
                return Err(Diagnostic::error(
                    span,
                    "This cannot be a divisor.",
                    "Divide by a number other than 0.",
                ));
            }
        },
    };
    let is_huge = |k: &Ratio| k.numer().abs().to_f64().max(k.denom().to_f64()) > LARGEST;
    if !is_sum && result.terms().any(|(_, k)| is_huge(k)) {
        return Err(Diagnostic::error(
            span,
            "This product is too large.",
            "A product may reach 10³⁰⁰.",
        ));
    }
    at_most(
        result.terms().count(),
        if is_sum { VARIABLES } else { SUMMANDS }.max(a.terms().count()),
        "summands",
        span,
    )?;
    at_most(
        result.terms().map(|(atoms, _)| atoms.len()).max().unwrap_or(0),
        FACTORS,
        "factors",
        span,
    )?;
    Ok(result)
}

/// A cost to a small whole power, or a whole number to the power of a `nat`.
fn power(base: &Cost, exponent: &Cost, span: Span) -> Read<Cost> {
    let small = |cost: &Cost| {
        let value = cost.as_constant().filter(|value| value.denom().is_one())?;
        u16::try_from(value.numer().to_i64()?).ok()
    };
    match (small(base), small(exponent), &Vec::from_iter(exponent.terms())[..]) {
        (_, Some(times), _) => {
            (0..times).try_fold(Cost::from(1), |p, _| combine(&p, (false, false), base, span))
        }
        (Some(base @ 2..), _, [([Atom::Nat(levels)], k)]) if **k == Int::ONE.into() => {
            let tree = Cost::from(Atom::Tree(base.into(), levels.clone()));
            Ok(tree.times(&(i64::from(base) - 1).into()).plus(&1.into()))
        }
        _ => Err(not_a_cost(span)),
    }
}

fn at_most(count: usize, most: usize, what: &str, span: Span) -> Read<()> {
    let message = || format!("A cost can have {most} {what}.");
    if count <= most {
        Ok(())
    } else {
        Err(Diagnostic::error(span, message(), "Give a part of it an equation of its own."))
    }
}

fn not_a_cost(span: Span) -> Diagnostic {
    let hint = "A cost adds and multiplies linear expressions, `nat(N - 1)`, `c(name)`, \
                `max([A, B])`, `pow(nat(N), 2)` and `pow(2, nat(N))`.";
    Diagnostic::error(span, "This is not a cost.", hint)
}
