//! Equations as an analysis of bytecode makes them, and what it does with their closed forms.

use std::rc::Rc;

use highwater_presburger::{Constraint, Linear, Ratio};
use highwater_recurrence::cost::{
    Cost, CostRelation, CostSystem, Equation, is_inductive, is_nonnegative,
};
use highwater_recurrence::{Alternative, Call, Equations, Function, Then};

use super::*;

fn v(index: u32) -> Linear {
    Var(index).into()
}

fn twice(linear: Linear) -> Linear {
    linear.times(&2.into())
}

/// The bound of one max-plus function: each alternative is a guard, an amount and a call's arguments.
fn highest(
    arity: usize,
    alternatives: Vec<(Vec<Constraint>, i64, Option<Vec<Linear>>)>,
) -> ClosedForm {
    let alternative =
        |(guard, amount, arguments): (Vec<Constraint>, i64, Option<Vec<Linear>>)| Alternative {
            guard: guard.into_iter().collect(),
            amount: amount.into(),
            then: arguments
                .map_or(Then::Stop, |arguments| Then::Call(Call { callee: 0, arguments })),
            site: 0,
        };
    let function =
        Function { arity, alternatives: alternatives.into_iter().map(alternative).collect() };
    let system = CostSystem::from(&Equations { functions: vec![function] });
    solve(&system, Options::default(), &Budget::new(EFFORT)).bounds.remove(0).upper
}

#[test]
fn the_stack_of_halving_is_logarithmic() {
    let guard = vec![
        Constraint::ge(v(0), 2),
        Constraint::le(twice(v(1)), v(0)),
        Constraint::ge(twice(v(1)) + 1, v(0)),
    ];
    let stack = highest(1, vec![(vec![], 6, None), (guard, 4, Some(vec![v(1)]))]);
    assert_eq!(growth(&stack), "O(log n)");
    assert_eq!(
        [0, 1, 2, 3, 8, 1000, 1_000_000_000].map(|n| at(&stack, &[n]).unwrap()),
        [6, 6, 10, 10, 18, 42, 122]
    );
}

#[test]
fn the_stack_of_binary_search_is_logarithmic() {
    let sum = v(0) + v(1);
    let mut alternatives = vec![(vec![], 9, None)];
    // Division truncates, so the middle is rounded up where the sum is negative.
    for (sign, low) in [(Constraint::ge(&sum, 0), &sum - 1), (Constraint::lt(&sum, 0), sum.clone())]
    {
        let middle = [Constraint::ge(twice(v(2)), &low), Constraint::le(twice(v(2)), low + 1)];
        let guard = [&middle[..], &[sign, Constraint::le(v(0), v(1))]].concat();
        alternatives.push((guard.clone(), 6, Some(vec![v(2) + 1, v(1)])));
        alternatives.push((guard, 6, Some(vec![v(0), v(2) - 1])));
    }
    let stack = highest(2, alternatives);
    assert_eq!(
        [10, 1000, 1_000_000_000].map(|high| at(&stack, &[0, high]).unwrap()),
        [33, 69, 189]
    );
}

#[test]
fn a_depth_may_be_quadratic() {
    let depth = highest(
        2,
        vec![
            (vec![], 1, None),
            (vec![Constraint::gt(v(1), 0)], 1, Some(vec![v(0), v(1) - 1])),
            (
                vec![Constraint::le(v(1), 0), Constraint::gt(v(0), 0)],
                1,
                Some(vec![v(0) - 1, v(0) - 1]),
            ),
        ],
    );
    assert_eq!(
        [[10, 0], [30, 7], [60, 3]].map(|point| at(&depth, &point).unwrap()),
        [56, 473, 1834]
    );
}

/// `for (i = 0; i < limit; i++) body`, at the instruction counts of javac's code.
fn counted(name: &str, outer: &str, limit: &str, body: (i64, &str)) -> String {
    format!(
        "eq({name}(I, {outer}), {}, [{}{name}(I + 1, {outer})], [I < {limit}]).
         eq({name}(I, {outer}), 3, [], [I >= {limit}]).",
        body.0 + 5,
        body.1
    )
}

#[test]
fn the_steps_of_nested_loops_are_exact() {
    let loops = [counted("a", "N", "N", (2, "b(0, I), ")), counted("b", "N", "N", (1, ""))];
    let (triangle, _) = solved(&format!("eq(f(N), 6, [a(0, N)], []). {}", loops.concat()));
    assert_eq!((text(&triangle.upper), text(&triangle.lower)), (TRIANGLE.into(), TRIANGLE.into()));
    const TRIANGLE: &str = "9 if n ≤ 0; 3n² + 7n + 9 if n ≥ 1";

    let loops = [
        counted("a", "N, M", "N", (2, "b(0, N, M), ")),
        counted("b", "N, M", "M", (2, "c(0, N), ")),
        counted("c", "N", "N", (1, "")),
    ];
    let (cube, _) = solved(&format!("eq(f(N, M), 6, [a(0, N, M)], []). {}", loops.concat()));
    assert_eq!(
        [[0, 8], [1, 0], [1, 3], [5, 8]].map(|p| at(&cube.upper, &p).unwrap()),
        [9, 19, 67, 1659]
    );
}

#[test]
fn a_callee_that_was_solved_earlier_is_summed() {
    let (inner, _) = solved("eq(g(N), nat(N), [g(N - 1)], [N > 0]). eq(g(N), 0, [], [N =< 0]).");
    let mut system = CostSystem::default();
    let callee = system.push(CostRelation::solved(1, Rc::new(inner)));
    let calls =
        vec![Call { callee, arguments: vec![v(0)] }, Call { callee: 1, arguments: vec![v(0) - 1] }];
    let equations = vec![
        Equation::new(Constraint::gt(v(0), 0).into(), Cost::default(), calls, 0),
        Equation::new(Constraint::le(v(0), 0).into(), Cost::default(), vec![], 1),
    ];
    let outer = system.push(CostRelation::entry(1, equations));
    let solution = solve(&system, Options { lower: true, heights: false }, &Budget::new(EFFORT));
    let Bounds { upper, lower } = &solution.bounds[outer];
    assert_eq!((at(upper, &[10]), at(lower, &[10])), (Some(220), Some(220)));

    system.relations[callee] = CostRelation::solved(1, Rc::default());
    let solution = solve(&system, Options::default(), &Budget::new(EFFORT));
    assert_eq!([0, 1].map(|n| at(&solution.bounds[outer].upper, &[n])), [Some(0), None]);
}

#[test]
fn closed_forms_are_exact_at_large_points_and_can_be_maximised() {
    let (Bounds { upper, .. }, _) = solved("eq(h(N), 1, [h(N - 1), h(N - 1)], [N > 0]).");
    let value = upper.at(&|_| 100.into()).unwrap();
    assert_eq!(value.to_string(), (u128::pow(2, 100) - 1).to_string());
    assert_eq!(upper.at(&|_| 1_000_000_000.into()), None);
    assert_eq!(growth(&upper.substitute(&|_| twice(v(0)))), "O(4^n)");

    let (budget, is_parameter) = (&Budget::unlimited(), |var: Var| var.0 == 0);
    let at_local = upper.substitute(&|_| v(1));
    let below =
        at_local.maximize(&Constraint::lt(v(1), v(0)).into(), &is_parameter, budget).unwrap();
    assert_eq!([0, 5].map(|n| at(&below, &[n])), [Some(0), Some(15)]);
    let above =
        at_local.maximize(&Constraint::gt(v(1), v(0)).into(), &is_parameter, budget).unwrap();
    assert_eq!(at(&above, &[5]), None);
}

#[test]
fn the_checker_judges_candidates_from_elsewhere() {
    let system = read("eq(f(N), N, [f(N - 1)], [N > 0]).").unwrap().system;
    let judge = |linear: i64| {
        let n = Cost::nat(v(0));
        let sum =
            n.times(&n).plus(&n.times(&linear.into())).scaled(&Ratio::new(1.into(), 2.into()));
        is_inductive(&system, &[ClosedForm::everywhere(sum)], &Budget::unlimited()).unwrap()
    };
    assert_eq!([2, 1, 0].map(judge), [true, true, false]);

    let (n, i) = (Cost::linear(&v(0)), Cost::linear(&v(1)));
    let premise = Conjunct::from_iter([Constraint::ge(v(1), 0), Constraint::lt(v(1), v(0))]);
    let holds = |k: i64| {
        let claim = n.times(&n.clone().minus(&i).minus(&k.into()));
        is_nonnegative(&claim, &premise, &Budget::unlimited()).unwrap()
    };
    assert_eq!([1, 2].map(holds), [true, false]);
}

#[test]
fn the_greater_of_two_alternatives_counts() {
    let (bounds, _) = solved("eq(f(N, M), nat(N), [], []). eq(f(N, M), 2*nat(M) + 1, [], []).");
    assert_eq!([[9, 2], [4, 3], [-1, -1]].map(|p| at(&bounds.upper, &p).unwrap()), [9, 7, 1]);
}

/// Whether the bound lies between what a run on a real JVM took and so many times that.
fn is_within(bound: &ClosedForm, runs: &[(i64, i64)], (times, over): (i64, i64)) -> bool {
    runs.iter()
        .all(|(n, steps)| (*steps..=steps * times / over).contains(&at(bound, &[*n]).unwrap()))
}

#[test]
fn the_steps_of_a_loop_that_empties_its_stack_every_seventh_round_are_linear() {
    let (bounds, _) = solved(
        "eq(f(N), 8, [a(0, N, 0)], []).
         eq(a(I, N, S), 3, [], [I >= N]).
         eq(a(I, N, S), 11, [a(I + 1, N, S + 1)], [I < N, I = 7*Q + R, R >= 0, R =< 5]).
         eq(a(I, N, S), 11, [b(S + 1, Left), a(I + 1, N, Left)], [I < N, I = 7*Q + 6]).
         eq(b(S, Left), 5, [b(S - 1, Left)], [S > 0]).
         eq(b(S, S), 2, [], [S =< 0]).",
    );
    assert!(is_within(&bounds.upper, &[(7, 125), (70, 1151), (700, 11411)], (5, 4)), "{bounds:?}");
}

#[test]
fn the_steps_of_halving_an_array_are_n_log_n() {
    let (bounds, _) = solved(&format!(
        "entry(f(N) : [N >= 0]). eq(f(N), 6, [split(0, N)], []).
         eq(split(L, H), 6, [], [H - L < 2]).
         eq(split(L, H), 22, [split(L, M), split(M, H), a(L, H)], [H - L >= 2, 2*M =< L + H, L + H =< 2*M + 1]). {}",
        counted("a", "H", "H", (7, ""))
    ));
    assert_eq!(growth(&bounds.upper), "O(n log n)");
    assert!(is_within(&bounds.upper, &[(8, 517), (64, 6573), (256, 32493)], (5, 4)), "{bounds:?}");
}

#[test]
fn an_object_for_each_call_of_fibonacci_is_within_a_small_factor() {
    let (bounds, _) =
        solved("eq(f(N), 1, [f(N - 1), f(N - 2)], [N > 1]). eq(f(N), 1, [], [N =< 1]).");
    assert!(is_within(&bounds.upper, &[(-1, 1), (1, 1), (2, 3), (5, 15), (10, 177)], (2, 1)));
}

#[test]
fn loops_that_are_tested_at_the_bottom_are_summed_exactly() {
    let bottom = |name: &str, inner: &str| {
        let turn = |calls: &str, guard: &str| format!("eq({name}(I, N), 0, [{calls}], [{guard}]).");
        let (both, again) =
            (format!("{inner}(0, I), {name}(I + 1, N)"), format!("{name}(I + 1, N)"));
        [
            turn(&both, "I > 0, I + 1 < N"),
            turn(&again, "I =< 0, I + 1 < N"),
            turn(&format!("{inner}(0, I)"), "I > 0, I + 1 >= N"),
            turn("", "I =< 0, I + 1 >= N"),
        ]
        .concat()
    };
    let count = "eq(c(I, N), 12, [c(I + 1, N)], [I + 1 < N]). eq(c(I, N), 12, [], [I + 1 >= N]).";
    let upper = |loops: String| {
        text(
            &solved(&format!("entry(f(N) : [N > 0]). eq(f(N), 0, [a(0, N)], []). {loops} {count}"))
                .0
                .upper,
        )
    };
    assert_eq!(upper(bottom("a", "c")), "6n(n − 1) if n ≥ 1");
    assert_eq!(upper(bottom("a", "b") + &bottom("b", "c")), "2n(n − 1)(n − 2) if n ≥ 1");
}
