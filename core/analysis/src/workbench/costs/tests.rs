use expect_test::{Expect, expect};

use crate::Request;
use crate::workbench::{Solved, solve};

fn solved(text: &str) -> Solved {
    solve(&Request::new(text))
}

/// A line for each answer, or for each error with the text that it points at.
fn summary(text: &str) -> String {
    let solved = solved(text);
    let errors = solved
        .diagnostics
        .iter()
        .map(|e| format!("{}: {}\n", &text[e.span.start..e.span.end], e.message));
    let answers = solved.bounds.iter().map(|answer| {
        let notes = answer.growth.iter().chain(&answer.reason).chain(&answer.assumptions);
        format!(
            "{} ≤ {}{}\n",
            answer.head,
            answer.text,
            notes.map(|note| format!(" | {note}")).collect::<String>()
        )
    });
    errors.chain(answers).collect()
}

fn check(texts: &[&str], expected: Expect) {
    expected.assert_eq(&texts.iter().map(|text| summary(text)).collect::<String>());
}

fn starters() -> Vec<String> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/costs");
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|e| e.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ces"));
    paths.sort();
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

#[test]
fn the_starters_have_their_closed_forms() {
    check(
        &Vec::from_iter(starters().iter().map(String::as_str)),
        expect![[r#"
            pairs(N) ≤ 0 if N ≤ 0; N(N − 1)/2 if N ≥ 1 | O(n^2)
            add(N) ≤ 13N + 22 | O(n)
            find(Low, High) ≤ 1 if High < Low; 2⌈log₂(High − Low + 2)⌉ + 1 if Low ≤ High | O(log n)
            sort(N) ≤ 0 if N ≤ 0; N·⌈log₂(N)⌉ if N ≥ 1 | O(n log n)
            hanoi(N) ≤ 0 if N ≤ 0; 2^N − 1 if N ≥ 1 | O(2^n)
            r(X, Y) ≤ (X² + X + 2Y + 2)/2 | O(n^2)
            run(N) ≤ 0 if N ≤ 0; 2N − 1 if N ≥ 1 | O(n)
            walk(X, Top) ≤ 3·Top − X | O(n)
        "#]],
    );
}

#[test]
fn each_starter_is_stepped_through_with_trees_under_their_bounds() {
    for starter in starters() {
        let trace = solved(&starter).trace;
        let kinds: Vec<_> = trace.steps.iter().map(|step| step.kind).collect();
        assert!(
            kinds.windows(4).any(|four| four == ["ranking", "tree", "closed", "check"]),
            "{kinds:?}"
        );
        assert_eq!(trace.cost.steps.len() + trace.guess.steps.len(), kinds.len());
        for tree in &trace.cost.trees {
            let (total, bound) = (&tree.total, tree.bound.as_ref().unwrap_or(&tree.total));
            assert!(
                tree.nodes.len() > 2 && !tree.nodes.iter().any(|node| node.is_cut),
                "{starter}"
            );
            assert!(total.parse::<u32>().unwrap() <= bound.parse().unwrap(), "{starter}");
        }
    }
}

#[test]
fn unfolding_shows_direct_recursion_and_the_relevant_arguments() {
    let scene = solved(&starters()[1]).trace.cost;
    let rows = scene.steps[1].parts.iter().flat_map(|part| &part.rows);
    expect![[r#"
        add(N) = 4 + test(0, N) {}
        test(I, N) = 13 + test(I + A, N) {I ≤ N ∧ 0 < A ≤ 3}
        test(I, N) = 5 {N < I}
        test(I, N, S) → test(I, N) {}
    "#]]
    .assert_eq(&rows.map(|row| format!("{} {{{}}}\n", row.text, row.guard)).collect::<String>());
}

#[test]
fn the_format_is_read_as_its_tools_mean_it() {
    check(
        &[
            "/* quotes */ eq('a b'(N), 1, ['a b'(N + -1)], [-N <= -1]).",
            "eq(f(X, X), 3, [], []). eq(f(0, _), 1/2, [], []).",
            "eq(f(N), 1, [f(N / 2)], [N/2 >= 1/2]).",
            "eq(start, 2, [f(5), missing(_)], []). eq(f(N), 1, [f(N - 1)], [N > 0]).",
            "eq(f(N), 1, [f(N - 1)], [N > 0]). entry(f(N) : [N >= 5]). entry(f(3) : []).",
            "entry(f(N) : [N =< 2*K, K =< 4]). eq(f(N), 1, [f(N - 1)], [N > 0]).",
            "eq(f(N, R), R, [], [R =< N]). input_output_vars(f(N, R), [N], [R]).",
            "eq(f(N), c(add) + 2*c(mul), [f(N - 1)], [N > 0]).",
            "eq(f(N), max([3, pow(nat(N), 2)]) + pow(2, nat(N)), [], [N >= 2]).",
            "eq(f(N), 1, [f(N - 1)], [N > 0, N*N < 50]).",
        ],
        expect![[r#"
            ‘a b’(N) ≤ 0 if N ≤ 0; N if N ≥ 1 | O(n)
            f(X, A) ≤ 3 | O(1)
            f(N) ≤ 0 if N ≤ 0; ⌈log₂(N + 1)⌉ if N ≥ 1 | O(log n) | Arguments and variables are whole numbers, so the equation on line 1 applies only where `N / 2` needs no rounding. To round N/2 down, use a variable H with `2*H =< N, N < 2*H + 2`.
            start ≤ 7 | O(1) | `missing` has no equation, and is taken to cost nothing.
            f(N) ≤ N | O(n)
            f(N) ≤ N | O(1)
            f(N) ≤ 0 if N ≤ 0; N if N ≥ 1 | O(n)
            f(N, R) ≤ 0 if N ≤ 0; N if N ≥ 1 | O(n)
            f(N) ≤ 0 if N ≤ 0; N(c(add) + 2·c(mul)) if N ≥ 1 | O(n)
            f(N) ≤ 1 if N ≤ 0; 2^N + N² if N ≥ 1 | O(2^n)
            f(N) ≤ 0 if N ≤ 0; N if N ≥ 1 | O(n) | A product of variables, as on line 1, is taken to have any value.
        "#]],
    );
}

#[test]
fn a_fraction_that_narrows_a_clause_gets_a_note() {
    check(
        &[
            "eq(f(N), 1, [f(N - 1/2)], [N >= 1]).\neq(f(N), 0, [], [N < 1]).",
            "eq(f(N), 0, [], [N < 1]).\neq(f(N), 1, [f(M)], [N >= 1, M = N - 3/2]).",
            "eq(f(N), 1, [f(M)], [N >= 1, 2*M = 2*N - 1]).",
            "eq(f(N), 1, [f(M)], [N >= 1, M < N, M > N - 1/2]).",
            "eq(f(N), 1, [f(N / 2)], [N = 2*K + 1, K >= 0]).",
            "eq(f(N), 1, [f(M)], [N >= 1, M = 2*N/3]).",
            "eq(f(1/2), 1, [], []). eq(f(N), 2, [], []).",
            "eq(f(N), 1, [], []). entry(f(N) : [N > 0, N < 1]).",
            "eq(f(N), 0.5, [], []).",
        ],
        expect![[r#"
            f(N) ≤ 0 | O(1) | Arguments and variables are whole numbers, so the equation on line 1 never applies: `N - 1/2` needs a fraction. Count in a smaller unit.
            f(N) ≤ 0 | O(1) | Arguments and variables are whole numbers, so the equation on line 2 never applies: `M = N - 3/2` needs a fraction. Count in a smaller unit.
            f(N) ≤ 0 | O(1) | Arguments and variables are whole numbers, and none meet the conditions of the equation on line 1, so it never applies.
            f(N) ≤ 0 | O(1) | Arguments and variables are whole numbers, and none meet the conditions of the equation on line 1, so it never applies.
            f(N) ≤ 0 | O(1) | Arguments and variables are whole numbers, so the equation on line 1 never applies: `N / 2` needs a fraction. Count in a smaller unit.
            f(N) ≤ 0 if N ≤ 0; ⌈log_(4/3)(N + 1)⌉ if N ≥ 1 | O(log n) | Arguments and variables are whole numbers, so the equation on line 1 applies only where `M = 2*N/3` needs no rounding. To round N/2 down, use a variable H with `2*H =< N, N < 2*H + 2`.
            f(N) ≤ 2 | O(1) | Arguments and variables are whole numbers, so the equation on line 1 never applies: `1/2` needs a fraction. Count in a smaller unit.
            f(N) ≤ 0 | O(1) | Arguments and variables are whole numbers, and none meet the conditions of the entry on line 1, so it never applies.
            0.5: Cost equations have no decimals.
        "#]],
    );
}

#[test]
fn a_fraction_that_narrows_nothing_gets_none() {
    check(
        &[
            "eq(f(N), 1, [f(H)], [N >= 1, 2*H =< N, N < 2*H + 2]).",
            "eq(f(N), 1, [f(N / 2)], [N = 2*K, K >= 1]).",
            "eq(f(N), 1, [f(M)], [N > 1/2, M/2 = (N - 1)/2]).",
            "eq(f(N), 1/2, [f(N - 1)], [N >= 1]). eq(f(N), 1/3, [], [N < 1]).",
            "eq(f(N), nat(N / 2) + N/3, [], [N >= 0]).",
        ],
        expect![[r#"
            f(N) ≤ 0 if N ≤ 0; ⌈log₂(N + 1)⌉ if N ≥ 1 | O(log n)
            f(N) ≤ 0 if N ≤ 1; ⌊log₂(N)⌋ if N ≥ 2 | O(log n)
            f(N) ≤ 0 if N ≤ 0; N if N ≥ 1 | O(n)
            f(N) ≤ 1/3 if N ≤ 0; (3N + 2)/6 if N ≥ 1 | O(n)
            f(N) ≤ 0 if N ≤ 0; 5N/6 if N ≥ 1 | O(n)
        "#]],
    );
}

#[test]
fn a_missing_bound_has_its_reason() {
    check(
        &["eq(f(N), 1, [f(N + 1)], [N > 0]).", "eq(f(N), 0, [g(M)], []).\neq(g(M), M, [], [])."],
        expect![[r#"
            f(N) ≤ 0 if N ≤ 0; no bound found if N ≥ 1 | Nothing was found that limits the cost of the recursion on line 1.
            f(N) ≤ no bound found | The inputs put no limit on what line 1 costs.
        "#]],
    );
}

#[test]
fn mistakes_are_shown_at_their_places() {
    let deep = format!("eq(f, {}1{}, [], []).", "(".repeat(9_000), ")".repeat(9_000));
    check(
        &[
            "% nothing yet",
            "eq(f(N), 1, [], [])",
            "eq(f(N), 1, [] []).\neq(f(N), 1, [f(N], []).",
            "eq(f(N), 1, []).",
            "eq(F(N), 1, [], []).",
            "eq(f(N), 1, [N], []).",
            "eq(f(N), 1, f(N), []).",
            "eq(f(N), 1, [], [N]).",
            "eq(f(N), 1, [], [N \\= 0]).",
            "eq(f(N), 1/0, [], []).",
            "eq(f(N), log(2, N), [], []).",
            "eq(f(N), pow(nat(N), 99), [], []).",
            "eq(f(N), 1, [f(1/N)], []).",
            "eq('f(N), 1, [], []).",
            "eq(f(N), 1, [], []). entry(g(N) : []).",
            "eq(f(N), 1, [], []). input_output_vars(f(N), [], [M]).",
            "eq(f(N), 1, [], []). main(N).",
            &deep,
        ],
        expect![[r#"
            : There is no equation.
            : This ends too early: `.` should come next.
            [: Expected `,` or `)` here, but found `[`.
            ]: Expected `,` or `)` here, but found `]`.
            eq(f(N), 1, []): An equation has a head, a cost, calls and constraints.
            (: Expected `,` or `)` here, but found `(`.
            N: Expected a relation here.
            f(N): Expected a list of calls here.
            N: This is not a constraint.
            \: `\` has no meaning here.
            0: This cannot be a divisor.
            log(2, N): This is not a cost.
            pow(nat(N), 99): A cost can have 8 factors.
            1/N: This is not a linear expression.
            'f(N), 1, [], []).: This name is never closed.
            g(N): This relation has no equation.
            M: This is not a variable of the head.
            main(N): Expected `eq`, `entry` or `input_output_vars` here.
            (: This is nested too deeply.
        "#]],
    );
}

#[test]
fn a_sheet_may_still_define_eq() {
    assert_eq!(solved("eq(a, b) = a = b").answers.len(), 1);
}

#[test]
fn long_chains_and_wide_choices_are_bounded() {
    let chain: String =
        (0..2_000).map(|at| format!("eq(f{at}(N), 1, [f{}(N)], []).\n", at + 1)).collect();
    assert_eq!(
        solved(&(chain + "eq(f2000(N), 0, [f0(N - 1)], [N > 0]).")).bounds[0].growth.as_deref(),
        Some("O(n)")
    );

    let branch = |at: usize, cost: usize| format!("eq(b{at}(N), {cost}, [b{}(N)], []).\n", at + 1);
    let branches: String = (0..30).map(|at| branch(at, 0) + &branch(at, 1 << at)).collect();
    let answer =
        &solved(&(branches + "eq(b30(N), 0, [b0(N - 1)], [N > 0]). eq(b30(N), 0, [], [N =< 0])."))
            .bounds[0];
    assert_eq!(answer.text, "1073741823 if N ≤ 0; 1073741823N + 1073741823 if N ≥ 1");
}

#[test]
fn no_damaged_file_panics() {
    let rng = &mut fastrand::Rng::with_seed(0);
    for starter in starters().iter().cycle().take(200) {
        let mut characters: Vec<char> = starter.chars().collect();
        let (at, from) = (rng.usize(..characters.len()), rng.usize(..characters.len()));
        characters[at] = if rng.bool() {
            characters[from]
        } else {
            rng.choice("0 9-,'_NI≥".chars().collect::<Vec<_>>()).unwrap()
        };
        let solved = solved(&String::from_iter(characters));
        assert!(solved.diagnostics.is_empty() != solved.bounds.is_empty());
    }
}

#[test]
fn the_manual_is_right() {
    let manual = include_str!("../../../../../docs/cost-relations.md");
    let files: Vec<_> =
        manual.split("```prolog\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    for file in &files {
        let claimed: Vec<_> =
            file.lines().filter_map(|line| line.strip_prefix("% gives ")).collect();
        assert_eq!(Vec::from_iter(solved(file).bounds.iter().map(|answer| &answer.text)), claimed);
    }
    assert!(files.len() >= 2);
}
