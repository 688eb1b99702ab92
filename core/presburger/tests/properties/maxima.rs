//! Parametric maxima, terms and linear programs.

use highwater_presburger::{Budget, Conjunct, Constraint, Extremum, Int, Linear, LinearProgram};
use highwater_presburger::{Optimum, Ratio, Term, Var};

use crate::random::{REACH, at, cases, fixed, grid, within_reach};
use crate::text::{conjunct, linear, name, var};

#[test]
fn a_parametric_maximum_is_the_maximum_at_each_point() {
    cases(1500, &["linear", "floors", "unbounded"], |random, budget| {
        let (given, free) = (random.0.u32(1..=2), random.0.u32(1..=2));
        let (mut conjunct, goal) = (random.conjunct(given + free), random.linear(given + free));
        let is_bounded = random.0.bool();
        if is_bounded {
            conjunct = conjunct.and(&within_reach(given..given + free));
        }
        let pieces = conjunct.maximize(&goal, &|var| var.0 < given, budget)?;
        for point in grid(given, REACH) {
            let value = |term: &Option<Term>| {
                term.as_ref().map_or(Extremum::Unbounded, |t| Extremum::At(t.eval(&at(&point))))
            };
            let active = pieces.iter().filter(|(guard, _)| guard.holds(&at(&point)));
            let found = active.map(|(_, term)| value(term)).max().unwrap_or(Extremum::Empty);
            let expected = if is_bounded {
                let all = grid(free, REACH).map(|rest| [&point[..], &rest].concat());
                let values = all.filter(|p| conjunct.holds(&at(p))).map(|p| goal.eval(&at(&p)));
                values.max().map_or(Extremum::Empty, Extremum::At)
            } else {
                let value = |v: Var| point.get(v.0 as usize).map_or(v.into(), |n| (*n).into());
                fixed(&conjunct, &point).maximum(&goal.substitute(&value), budget)?
            };
            assert_eq!(found, expected, "{goal:?} in {conjunct:?} at {point:?}");
        }
        Ok(match () {
            () if pieces.iter().any(|(_, term)| term.is_none()) => "unbounded",
            () if pieces.iter().flat_map(|p| &p.1).any(|t| t.as_linear().is_none()) => "floors",
            () => "linear",
        })
    });
}

#[test]
fn maxima_come_in_few_readable_pieces() {
    for (text, expected) in [
        ("d ≥ 10 ∧ 3d ≤ 4n + 26 ∧ d ≡ 2 (mod 4)", "4⌈n/3⌉ + 6 if n ≥ 1"),
        ("0 ≤ i < n ∧ d = 5i + 7", "5n + 2 if n ≥ 1"),
        ("i ≥ 0 ∧ 2i ≤ n ∧ d = 3i + 5", "3⌊n/2⌋ + 5 if n ≥ 0"),
        ("r = n − 3i ∧ r ≥ 1 ∧ i ≥ 0 ∧ d = 4i + 10", "4⌈n/3⌉ + 6 if n ≥ 1"),
        ("i ≥ 0 ∧ 7i < n − m ∧ d = 2i + 2", "2⌈(n − m)/7⌉ if m < n"),
        ("n ≥ 0 ∧ 2d = 3n + 10", "3⌊n/2⌋ + 5 if n ≥ 0 ∧ n is even"),
        ("0 ≤ d ≤ n ∧ d ≤ m", "n if 0 ≤ n ≤ m; m if 0 ≤ m ≤ n"),
        ("n ≥ 0 ∧ d ≥ n", "∞ if n ≥ 0"),
        ("2i ≤ n ∧ 3d ≤ i", "⌊n/6⌋ if true"),
    ] {
        let is_parameter = |v: Var| v <= var("m");
        let pieces = conjunct(text).maximize(&linear("d"), &is_parameter, &Budget::unlimited());
        let show = |(guard, term): &(Conjunct, Option<Term>)| {
            let term = term.as_ref().map_or("∞".into(), |term| term.show(&name));
            format!("{term} if {}", guard.show(&name))
        };
        assert_eq!(pieces.unwrap().iter().map(show).collect::<Vec<_>>().join("; "), expected);
    }
}

#[test]
fn terms_round_as_integers_do() {
    cases(1000, &["floors"], |random, budget| {
        let point = [random.0.i64(-30..30), random.0.i64(-30..30)];
        let (mut term, mut value) = (Term::default(), Int::ZERO);
        for _ in 0..3 {
            let (e, factor) = (random.linear(2), Int::from(random.0.i64(-3..=3)));
            let divisor = Int::from([-4, -1, 2, 3, 6][random.0.usize(..5)]);
            (term, value) = (term.times(&factor) + &e, value * factor + e.eval(&at(&point)));
            (term, value) = match random.0.bool() {
                true => (term.floor_div(&divisor), value.div_floor(&divisor)),
                false => (term.ceil_div(&divisor), value.div_ceil(&divisor)),
            };
        }
        assert_eq!(term.eval(&at(&point)), value);
        assert_eq!(term.substitute(&|var| at(&point)(var).into()), Term::from(&value));
        let mut definitions: Conjunct =
            (0..2).map(|var| Constraint::eq(Var(var), at(&point)(Var(var)))).collect();
        let defined = term.define(&mut Var(2), &mut definitions);
        assert_eq!(definitions.maximum(&defined, budget)?, Extremum::At(value));
        Ok(if term.as_linear().is_none() { "floors" } else { "linear" })
    });
}

/// The least value at a corner of a polygon within a square, which is where two edges cross.
fn least_corner(edges: &[Linear], goal: &Linear, reach: i64) -> Option<Ratio> {
    let square = [0, 1].map(Var).into_iter().flat_map(|v| [1, -1].map(|k| Linear::term(k, v)));
    let edges: Vec<Linear> = square.map(|e| e + reach).chain(edges.iter().cloned()).collect();
    let row = |e: &Linear| [e.coefficient(Var(0)), e.coefficient(Var(1)), e.constant().clone()];
    let corner = |(a, b): (&Linear, &Linear)| {
        let (a, b) = (row(a), row(b));
        let [x, y, w] = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| &a[i] * &b[j] - &a[j] * &b[i]);
        let value = |e: &Linear| {
            let [p, q, c] = row(e);
            Ratio::new(p * &x + q * &y + c * &w, w.clone())
        };
        (!w.is_zero() && edges.iter().all(|e| value(e) >= Ratio::ZERO)).then(|| value(goal))
    };
    edges.iter().flat_map(|a| edges.iter().map(move |b| (a, b))).filter_map(corner).min()
}

#[test]
fn a_linear_program_finds_the_best_corner() {
    cases(3000, &["infeasible", "unbounded", "optimal"], |random, budget| {
        let (mut program, mut edges, goal) = (LinearProgram::new(), Vec::new(), random.linear(2));
        for _ in 0..random.0.u32(1..7) {
            let e = if random.0.u32(..5) == 0 {
                Var(random.0.u32(..2)).into()
            } else {
                random.linear(2)
            };
            if random.0.u32(..8) == 0 {
                edges.push(-&e);
                program.require(Constraint::eq(&e, 0));
            } else {
                program.require(Constraint::ge(&e, 0));
            }
            edges.push(e);
        }
        let [near, far] = [1000, 2000].map(|reach| least_corner(&edges, &goal, reach));
        Ok(match program.minimize(&goal, budget)? {
            Optimum::Infeasible => {
                assert_eq!(far, None, "{program:?}");
                "infeasible"
            }
            Optimum::Unbounded => {
                assert!(far < near, "{goal:?} in {program:?}");
                "unbounded"
            }
            Optimum::At { value, point } => {
                let eval = |e: &Linear| {
                    let terms = e.terms().map(|(var, k)| &point[&var] * Ratio::from(k.clone()));
                    terms.fold(Ratio::from(e.constant().clone()), |sum, term| sum + term)
                };
                assert!(edges.iter().all(|e| eval(e) >= Ratio::ZERO) && eval(&goal) == value);
                assert_eq!(Some(value), far, "{goal:?} in {program:?}");
                "optimal"
            }
        })
    });
}
