//! Sets as formulae, and formulae in isl's syntax.

use highwater_presburger::{Comparison, Constraint, Expr, Formula, Linear, Set, Var};

pub(crate) fn sum(e: &Linear) -> Expr {
    e.terms().fold(Expr::Int(e.constant().clone()), |sum, (var, k)| {
        Expr::Add(sum.into(), Expr::Times(k.clone(), Expr::Var(var).into()).into())
    })
}

pub(crate) fn formula_of(set: &Set) -> Formula {
    let zero = || Expr::Int(0.into());
    let atom = |constraint: &Constraint| match constraint {
        Constraint::Zero(e) => Formula::Compare(sum(e), Comparison::Eq, zero()),
        Constraint::NonNegative(e) => Formula::Compare(sum(e), Comparison::Ge, zero()),
        Constraint::Divides(modulus, e) => Formula::Divides(modulus.clone(), sum(e)),
    };
    let parts = set.conjuncts().iter().map(|c| c.constraints().iter().map(atom).collect());
    Formula::Or(parts.map(Formula::And).collect())
}

/// The points of a formula whose free variables are the first `vars`.
pub(crate) fn points(formula: &Formula, vars: u32) -> String {
    format!("{{ [{}] : {} }}", list((0..vars).map(Var)), condition(formula))
}

fn list(vars: impl Iterator<Item = Var>) -> String {
    vars.map(|var| format!("v{}", var.0)).collect::<Vec<_>>().join(", ")
}

fn condition(formula: &Formula) -> String {
    let join = |parts: &[Formula], word: &str, neutral: &str| match parts {
        [] => neutral.into(),
        _ => format!("({})", parts.iter().map(condition).collect::<Vec<_>>().join(word)),
    };
    match formula {
        Formula::True => "0 = 0".into(),
        Formula::False => "0 = 1".into(),
        Formula::Compare(a, comparison, b) => {
            let sign = match comparison {
                Comparison::Eq => "=",
                Comparison::Ne => "!=",
                Comparison::Lt => "<",
                Comparison::Le => "<=",
                Comparison::Gt => ">",
                Comparison::Ge => ">=",
            };
            format!("0 + {} {sign} {}", value(a), value(b))
        }
        Formula::Divides(k, a) => format!("0 = {}", value(&Expr::Mod(a.clone().into(), k.clone()))),
        Formula::And(parts) => join(parts, " and ", "0 = 0"),
        Formula::Or(parts) => join(parts, " or ", "0 = 1"),
        Formula::Not(inner) => format!("(not ({}))", condition(inner)),
        Formula::Implies(a, b) => format!("((not ({})) or {})", condition(a), condition(b)),
        Formula::Exists(vars, body) => {
            format!("(exists ({} : {}))", list(vars.iter().copied()), condition(body))
        }
        Formula::Forall(vars, body) => {
            let counterexample = Formula::Exists(vars.clone(), Formula::Not(body.clone()).into());
            condition(&Formula::Not(counterexample.into()))
        }
    }
}

/// Divisors must be positive.
fn value(expr: &Expr) -> String {
    match expr {
        Expr::Var(var) => format!("v{}", var.0),
        Expr::Int(k) => format!("({k})"),
        Expr::Add(a, b) => format!("({} + {})", value(a), value(b)),
        Expr::Sub(a, b) => format!("({} - {})", value(a), value(b)),
        Expr::Times(k, a) => format!("({k} * ({}))", value(a)),
        Expr::Min(a, b) => format!("(min({}, {}))", value(a), value(b)),
        Expr::Max(a, b) => format!("(max({}, {}))", value(a), value(b)),
        Expr::FloorDiv(a, k) => format!("(floor(({})/{k}))", value(a)),
        Expr::CeilDiv(a, k) => format!("(ceil(({})/{k}))", value(a)),
        Expr::Mod(a, k) => format!("(({}) mod {k})", value(a)),
    }
}
