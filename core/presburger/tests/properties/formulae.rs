//! Formulae, against an evaluator that tries every value of each quantified variable.

use highwater_presburger::{Budget, Comparison, Exhausted, Expr, Formula, Int, Var};

use crate::random::{REACH, Random, at, cases, grid};

const VARS: u32 = 3;

fn expr(random: &mut Random, depth: u32) -> Expr {
    let (choice, k) = (random.0.u32(if depth == 0 { 0..3 } else { 0..12 }), random.0.i64(-4..=4));
    let var = Var(random.0.u32(..VARS));
    let mut part = || Box::new(expr(random, depth - 1));
    match choice {
        0 | 1 => Expr::Var(var),
        2 => Expr::Int(k.into()),
        3 | 4 => Expr::Add(part(), part()),
        5 => Expr::Sub(part(), part()),
        6 => Expr::Times(k.into(), part()),
        7 => Expr::Min(part(), part()),
        8 => Expr::Max(part(), part()),
        9 => Expr::FloorDiv(part(), k.into()),
        10 => Expr::CeilDiv(part(), k.into()),
        _ => Expr::Mod(part(), k.into()),
    }
}

/// Each quantifier is confined to the values that `truth` tries.
fn formula(random: &mut Random, depth: u32) -> Formula {
    use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
    let var = Var(random.0.u32(..VARS));
    let limit = |sign, value: i64| Formula::Compare(Expr::Var(var), sign, Expr::Int(value.into()));
    let range = Formula::And(vec![limit(Ge, -REACH), limit(Le, REACH)]);
    let choice = random.0.u32(if depth == 0 { 0..6 } else { 5..12 });
    let mut part = || formula(random, depth - 1);
    match choice {
        0 => Formula::Divides(random.0.i64(-1..=6).into(), expr(random, 1)),
        1..=5 => {
            let sign = [Eq, Ne, Lt, Le, Gt, Ge][random.0.usize(..6)];
            Formula::Compare(expr(random, 2), sign, expr(random, 1))
        }
        6 => Formula::And(vec![part(), part()]),
        7 => Formula::Or(vec![part(), part()]),
        8 => Formula::Not(Box::new(part())),
        9 => Formula::Implies(Box::new(part()), Box::new(part())),
        10 => Formula::Exists(vec![var], Box::new(Formula::And(vec![range, part()]))),
        _ => Formula::Forall(vec![var], Box::new(Formula::Implies(range.into(), part().into()))),
    }
}

fn value(expr: &Expr, point: &[i64]) -> i64 {
    let of = |expr: &Expr| value(expr, point);
    let small = |k: &Int| k.to_i64().expect("constants are small");
    let floor = |a: i64, k: i64| (a * k.signum()).checked_div_euclid(k.abs()).unwrap_or(0);
    match expr {
        Expr::Var(var) => point[var.0 as usize],
        Expr::Int(k) => small(k),
        Expr::Add(a, b) => of(a) + of(b),
        Expr::Sub(a, b) => of(a) - of(b),
        Expr::Times(k, a) => small(k) * of(a),
        Expr::Min(a, b) => of(a).min(of(b)),
        Expr::Max(a, b) => of(a).max(of(b)),
        Expr::FloorDiv(a, k) => floor(of(a), small(k)),
        Expr::CeilDiv(a, k) => -floor(-of(a), small(k)),
        Expr::Mod(a, k) => of(a) - small(k) * floor(of(a), small(k)),
    }
}

fn truth(formula: &Formula, point: &[i64]) -> bool {
    let of = |part: &Formula| truth(part, point);
    match formula {
        Formula::True => true,
        Formula::False => false,
        Formula::Compare(a, sign, b) => {
            let order = value(a, point).cmp(&value(b, point));
            match sign {
                Comparison::Eq => order.is_eq(),
                Comparison::Ne => order.is_ne(),
                Comparison::Lt => order.is_lt(),
                Comparison::Le => order.is_le(),
                Comparison::Gt => order.is_gt(),
                Comparison::Ge => order.is_ge(),
            }
        }
        Formula::Divides(k, a) => value(&Expr::Mod(a.clone().into(), k.clone()), point) == 0,
        Formula::And(parts) => parts.iter().all(of),
        Formula::Or(parts) => parts.iter().any(of),
        Formula::Not(inner) => !of(inner),
        Formula::Implies(premise, conclusion) => !of(premise) || of(conclusion),
        Formula::Exists(vars, body) | Formula::Forall(vars, body) => {
            let mut point = point.to_vec();
            let mut truths = (-REACH..=REACH).map(|value| {
                point[vars[0].0 as usize] = value;
                truth(body, &point)
            });
            if matches!(formula, Formula::Exists(..)) {
                truths.any(|t| t)
            } else {
                truths.all(|t| t)
            }
        }
    }
}

#[test]
fn a_formula_and_its_set_agree_at_each_point() {
    cases(1000, &["never", "always", "sometimes"], |random, budget| {
        let formula = formula(random, 3);
        let set = formula.to_set(budget)?;
        for point in grid(VARS, 3) {
            assert_eq!(set.holds(&at(&point)), truth(&formula, &point), "{formula:?} {point:?}");
        }
        Ok(match set.conjuncts() {
            [] => "never",
            [only] if only.is_universe() => "always",
            _ => "sometimes",
        })
    });
}

#[test]
fn floors_answer_where_remainders_are_too_many() {
    cases(300, &["floors", "plain"], |random, budget| {
        let mut large = || Int::from(random.0.i64(1 << 30..1 << 31));
        let (a, b, modulus) = (large(), large(), large());
        let [n, m, x] = [0, 1, 2].map(|var| Expr::Var(Var(var)));
        let times = |k: &Int| Expr::Times(k.clone(), x.clone().into());
        let between = Formula::And(vec![
            Formula::Compare(n.clone(), Comparison::Le, times(&a)),
            Formula::Compare(times(&b), Comparison::Le, m),
        ]);
        let parts =
            [Formula::Exists(vec![Var(2)], between.into()), Formula::Divides(modulus.clone(), n)];
        let (choice, negated) = (random.0.usize(..2), random.0.bool());
        let formula = parts[choice].clone();
        let set = if negated { Formula::Not(formula.into()) } else { formula }.eliminate(budget)?;
        let expected = |n: &Int, m: &Int| {
            [n.div_ceil(&a) <= m.div_floor(&b), n.mod_floor(&modulus).is_zero()][choice] != negated
        };
        for offsets in grid(3, 1) {
            let k = Int::from(offsets[2] * 1000);
            let point =
                [[&a, &modulus][choice] * &k + at(&offsets)(Var(0)), &b * k + at(&offsets)(Var(1))];
            assert_eq!(
                set.holds(&|var| point[var.0 as usize].clone()),
                expected(&point[0], &point[1])
            );
        }
        let sample = set.sample(budget)?.expect("each of these has points");
        assert!(expected(&sample[&Var(0)], &sample.get(&Var(1)).cloned().unwrap_or_default()));
        Ok(if set.show(&crate::text::name).contains(['⌊', '⌈']) { "floors" } else { "plain" })
    });
}

#[test]
fn nesting_is_limited_to_what_a_small_stack_holds() {
    let nested = |depth: u32| {
        let formula = (1..depth).fold(Formula::True, |inner, _| Formula::And(vec![inner]));
        let thread = std::thread::Builder::new().stack_size(512 << 10);
        thread.spawn(move || formula.to_set(&Budget::unlimited())).unwrap().join().unwrap()
    };
    assert!(nested(Formula::MAX_DEPTH).is_ok());
    assert_eq!(nested(Formula::MAX_DEPTH + 1), Err(Exhausted));
}
