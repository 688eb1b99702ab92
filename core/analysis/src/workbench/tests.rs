use expect_test::{Expect, expect};

use super::{SheetVerdict, Solved, solve};
use crate::Request;
use crate::trace::fixpoint::{ConstraintRow, MoveKind};

const CHIN: &str = "rec(n, r) = n ≤ 0 ∧ r = 1 ∨ (∃r₁ · n > 0 ∧ rec(n − 1, r₁) ∧ r = 2 + r₁)";

fn solved(text: &str) -> Solved {
    let solved = solve(&Request::new(text));
    assert_eq!(solved.diagnostics, [], "{text}");
    solved
}

fn is_valid(formula: &str) -> bool {
    solved(formula).answers[0].verdict == SheetVerdict::Valid
}

fn starters() -> Vec<String> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/workbench");
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|e| e.unwrap().path()).collect();
    paths.sort();
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

/// One line for each answer, or for each error with the text that it points at.
fn check(text: &str, expected: Expect) {
    let solved = solve(&Request::new(text));
    let errors = solved
        .diagnostics
        .iter()
        .map(|error| format!("{}: {}\n", &text[error.span.start..error.span.end], error.message));
    let answers = solved.answers.iter().map(|answer| {
        let parts =
            [("", &answer.formula), ("as ", &answer.example), ("not ", &answer.counterexample)];
        let parts = parts.map(|(word, part)| part.as_ref().map(|part| format!("; {word}{part}")));
        format!("{:?}{}\n", answer.verdict, parts.into_iter().flatten().collect::<String>())
    });
    expected.assert_eq(&errors.chain(answers).collect::<String>());
}

fn kinds(request: &Request) -> Vec<&'static str> {
    solve(request).trace.steps.iter().map(|step| step.kind).collect()
}

#[test]
fn chins_rec_goes_as_the_paper_prints_it() {
    let printed = [
        ("rec₀", "false"),
        ("rec₁", "n ≤ 0 ∧ r = 1"),
        ("rec₂", "n ≤ 0 ∧ r = 1 ∨ (0 < n ≤ 1 ∧ r = 2 + 1)"),
        ("rec₃", "n ≤ 0 ∧ r = 1 ∨ (n = 1 ∧ r = 3) ∨ (n = 2 ∧ r = 5)"),
        ("hull", "n ≤ 0 ∧ r = 1 ∨ (0 < n ≤ 2 ∧ r = 2n + 1)"),
        ("widen", "n ≤ 0 ∧ r = 1 ∨ (0 < n ∧ r = 2n + 1)"),
        ("rec₄", "n ≤ 0 ∧ r = 1 ∨ (0 < n ∧ r = 2n + 1)"),
    ];
    let searches = solved(CHIN).trace.fixpoint.searches;
    let [moves @ .., check] = &searches[0].moves[..] else { panic!("no moves") };
    assert_eq!(moves.len(), printed.len());
    for (found, (label, formula)) in moves.iter().zip(printed) {
        assert_eq!(found.label, label);
        assert!(is_valid(&format!("({}) ⇔ ({formula})", found.text)), "{label} is {}", found.text);
        assert_eq!(found.disjuncts.len(), formula.matches('∧').count(), "{label}");
    }
    assert_eq!(check.text, "rec₄ ⇒ rec₃");
}

#[test]
fn each_step_has_its_sentence() {
    let trace = solved(CHIN).trace;
    let lines = trace.steps.iter().map(|step| format!("{}: {}\n", step.kind, step.sentence));
    expect![[r#"
        start: The search for $rec(n, r)$ starts from no point at all: $rec₀$ is $false$.
        iterate: A base case needs no earlier point, so $rec₁$ has $n ≤ 0 ∧ r = 1$.
        iterate: From $rec(0, 1)$ the definition gives $rec(1, 3)$, and in this way $rec₂$ adds $n = 1 ∧ r = 3$.
        iterate: From $rec(1, 3)$ the definition gives $rec(2, 5)$, and in this way $rec₃$ adds $n = 2 ∧ r = 5$.
        hull: The hull replaces two disjuncts by the smallest convex shape around them: $0 < n ≤ 2 ∧ r = 2n + 1$.
        widen: The bound $n ≤ 1$ has moved to $n ≤ 2$, so widening drops it: a guess that it would keep moving for ever.
        iterate: The definition is applied once more, to see whether $rec₄$ has any point outside $rec₃$.
        check: It has none: $rec₄$ fits inside $rec₃$, so that is a fixpoint, and holds at every depth of recursion.
    "#]].assert_eq(&lines.collect::<String>());
    expect!["n ≤ 0 ∧ r = 1 ∨ ∃r₁ · n ≥ 1 ∧ rec(n − 1, r₁) ∧ r = r₁ + 2"]
        .assert_eq(&trace.fixpoint.searches[0].relations[0].clauses.join(" ∨ "));
}

#[test]
fn widening_records_the_bound_that_moved() {
    let searches = solved(CHIN).trace.fixpoint.searches;
    let widen = searches[0].moves.iter().find(|one| one.kind == MoveKind::Widen).unwrap();
    let [cut] = &widen.cuts[0][..] else { panic!("{:?}", widen.cuts) };
    assert_eq!((&*cut.bound.text, &*cut.was.as_ref().unwrap().text), ("n ≤ 2", "n ≤ 1"));
    let guessed: Vec<bool> = widen.disjuncts.iter().map(|disjunct| disjunct.guessed).collect();
    assert_eq!(guessed, [false, true]);
}

#[test]
fn the_settings_steer_the_search() {
    let request = Request::new(CHIN);
    let count = |request: &Request, kind| kinds(request).iter().filter(|k| **k == kind).count();
    assert_eq!(count(&Request { delay: Some(2), ..request.clone() }, "hull"), 3);
    let unwidened = Request { widening: false, ..request.clone() };
    assert_eq!((count(&unwidened, "widen"), count(&unwidened, "stop")), (0, 1));
    assert_eq!(solve(&unwidened).answers[0].verdict, SheetVerdict::Diverged);
    assert_eq!(count(&Request { hull: false, ..request.clone() }, "hull"), 0);
    let absurd = Request { delay: Some(usize::MAX), disjuncts: Some(0), ..request };
    assert_eq!(kinds(&absurd).last(), Some(&"check"));
}

/// The numbers that the page draws from say the same as the formulae beside them.
#[test]
fn shadows_are_the_projections_of_their_shapes() {
    let holds = |rows: &[ConstraintRow], point: &[f64]| {
        rows.iter().all(|row| {
            let value = row.coefficients.iter().zip(point).map(|(k, x)| k * x).sum::<f64>();
            let value = value + row.constant;
            row.modulus.map_or(value >= 0.0, |modulus| value % modulus == 0.0)
        })
    };
    let sheet = "f(a, b, c) = 0 <= a <= 1 and b = 0 and c = a or a < 6 and f(a - 1, b - 2, c + 1)";
    let searches = solved(sheet).trace.fixpoint.searches;
    let relation = &searches[0].relations[0];
    assert_eq!(relation.planes.len(), 3);
    let range = |limit: i32| (-limit..=limit).map(f64::from);
    let mut inside = 0;
    for shape in &relation.shapes {
        let rows: Vec<_> = shape.phrases.iter().flat_map(|phrase| phrase.rows.clone()).collect();
        for (shadow, &(x, y)) in shape.shadows.iter().zip(&relation.planes) {
            let shadow = shadow.as_ref().unwrap();
            let pieces = shadow.pieces.clone().unwrap_or(vec![shadow.outline.clone()]);
            for (across, up) in range(6).flat_map(|x| range(6).map(move |y| (x, y))) {
                let point = |depth: f64| {
                    let mut point = [depth; 3];
                    (point[x], point[y]) = (across, up);
                    point
                };
                let is_shadowed = range(40).any(|depth| holds(&rows, &point(depth)));
                assert_eq!(pieces.iter().any(|piece| holds(piece, &point(0.0))), is_shadowed);
                inside += usize::from(is_shadowed);
            }
        }
    }
    assert!(inside > 50, "{inside}");
}

#[test]
fn the_starter_sheets_have_these_answers() {
    let expected = [
        "n ≤ 0 ∧ r = 1 ∨ n > 0 ∧ r = 2n + 1",
        "n = 0 ∨ n = 3 ∨ n = 5 ∨ n = 6 ∨ n ≥ 8",
        "false",
        "0 ≤ y ≤ x ≤ 8 ∧ 2 | x + y",
        "x ≥ 0 ∧ 0 ≤ y ≤ 5 ∧ y ≤ x + 2 ∧ 2x + y ≤ 13 ∧ x ≤ 5y + 1",
        "0 ≤ y ≤ x",
        "0 ≤ y ≤ x",
        "0 ≤ i ≤ 15 ∧ 3 | i",
        "0 ≤ i ≤ 12 ∧ 3 | i",
        "h ≥ 0 ∧ n = 2h",
        "h ≥ 0 ∧ n = 2h + 1",
        "a ≥ 0 ∧ b ≥ 0 ∧ r = a + b",
        "r = max(91, n − 10)",
    ];
    let answers = solved(&starters().join("\n\n")).answers;
    let found: Vec<String> = answers.into_iter().map(|answer| answer.formula.unwrap()).collect();
    let [found @ .., parabola] = &found[..] else { panic!("no answers") };
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!(is_valid(&format!("({found}) ⇔ ({expected})")), "{found} is not {expected}");
    }
    for n in 0..12 {
        assert!(is_valid(&format!("n = {n} ∧ s = {} ⇒ ({parabola})", n * (n + 1) / 2)));
    }
}

#[test]
fn narrowing_records_the_bound_that_it_adds() {
    let sheet = "test(i) = i = 0 or body(i - 3); body(i) = test(i) and i < 14";
    let searches = solved(sheet).trace.fixpoint.searches;
    let narrow = searches[0].moves.iter().find(|one| one.kind == MoveKind::Narrow).unwrap();
    let bounds: Vec<&str> = narrow.cuts[0].iter().map(|cut| &*cut.bound.text).collect();
    assert_eq!(bounds, ["i ≤ 15"]);
    assert!(narrow.disjuncts.iter().any(|disjunct| disjunct.changed && disjunct.guessed));
}

#[test]
fn formulae_are_decided() {
    let sheet = "1 < 2; 2x = 1; x < y or y <= x; exists x, y. 7x + 5y = 1 and 0 < x < 5;
        forall n. n is even; exists k. n <= 1000k and 1001k <= m; π1' = t.h + 1";
    check(
        sheet,
        expect![[r#"
            Valid; true
            Unsatisfiable; false
            Valid; true
            Valid; true; as x = 3, y = −4
            Unsatisfiable; false; not n = 1
            Satisfiable; 1001·⌈n/1000⌉ ≤ m; as m = 0, n = 0; not m = −1, n = 0
            Satisfiable; π′₁ = t.h + 1; as t.h = 0, π′₁ = 1; not t.h = 0, π′₁ = 0
        "#]],
    );
}

#[test]
fn hull_and_widening_take_any_sets() {
    let sheet = "hull n = 1 or n = 4 or n = 10; hull false; hull 0 <= n <= 3;
        widen n = 0 by n = 1; widen false by n = 1; widen 0 <= n <= 3 by n = 2";
    check(
        sheet,
        expect![[r#"
        Hull; 0 < n ≤ 10 ∧ n ≡ 1 (mod 3)
        Hull; false
        Hull; 0 ≤ n ≤ 3
        Widening; n ≥ 0
        Widening; n = 1
        Widening; 0 ≤ n ≤ 3
    "#]],
    );
}

#[test]
fn calls_may_stand_wherever_they_are_positive() {
    let sheet = "few(n) = n = 0 or n = 5; never(n) = never(n + 1); half(n) = few(floor(n / 2));
        up(n) = n >= 0 and (n > 0 => up(n - 1))";
    check(
        sheet,
        expect![[r#"
            Exact; n = 0 ∨ n = 5
            Exact; false
            Exact; 0 ≤ n ≤ 1 ∨ 10 ≤ n ≤ 11
            Fixpoint; n ≥ 0
        "#]],
    );
}

#[test]
fn mistakes_are_reported_at_their_place() {
    let sheet = "a(n) = not a(n - 1); b(n) = b(n) => n > 0; c(n) = forall k. c(k); d(n) = d(n * n);
        e(n) = m > 0; f(n) = f(n, n); g(n) = h(n); i(n, n) = true; a(m) = true; x * y = 1; a(3)";
    check(
        sheet,
        expect![[r#"
        a: `a` cannot be called under ¬.
        b: `b` cannot be called to the left of ⇒, which negates it.
        c: `c` cannot be called under ∀.
        n * n: This product is not linear.
        m: `m` is not a parameter.
        f: `f` takes one argument.
        h: There is no relation `h`.
        n: Two parameters are called `n`.
        a: `a` is defined twice.
        x * y: This product is not linear.
        a: `a` cannot be called here.
    "#]],
    );
}

#[test]
fn limits_are_stated() {
    check(
        &"x = 1;".repeat(101),
        expect![[r#"
        x = 1: A sheet can have 100 statements.
    "#]],
    );
    let sum: Vec<String> = (0..33).map(|index| format!("x{index}")).collect();
    check(
        &format!("{} = 0", sum.join(" + ")),
        expect![[r#"
        x32: A statement can have 32 free variables.
    "#]],
    );
    let branching = format!("f(n) = {}", ["(f(n - 1) or f(n - 2))"; 7].join(" and "));
    let errors = solve(&Request::new(branching)).diagnostics;
    assert_eq!(errors[0].message, "This comes to more than 64 cases.");
}

#[test]
fn a_hard_statement_leaves_work_for_the_next() {
    let choices: Vec<String> = (0..30).map(|at| format!("(x{at} = 0 or x{at} > 5)")).collect();
    check(
        &format!("{}; 0 < n < 2", choices.join(" and ")),
        expect![[r#"
        Exhausted
        Satisfiable; n = 1; as n = 1; not n = 0
    "#]],
    );
}

#[test]
fn the_manuals_sheets_are_read() {
    let manual = include_str!("../../../../docs/workbench.md");
    let sheets = manual.split("```sheet\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let mut claims = 0;
    for sheet in sheets {
        let answers = solved(sheet).answers.into_iter().filter_map(|answer| answer.formula);
        let claimed: Vec<_> =
            sheet.lines().filter_map(|line| line.strip_prefix("// gives ")).collect();
        assert_eq!(answers.collect::<Vec<_>>(), claimed);
        claims += claimed.len();
    }
    assert!(claims >= 4);
}
