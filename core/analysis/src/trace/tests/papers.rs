//! The figures that the papers print.

use expect_test::expect;

use super::*;

fn lines(rows: impl IntoIterator<Item = String>) -> String {
    rows.into_iter().map(|row| row + "\n").collect()
}

#[test]
fn groups_come_callees_first() {
    let text = "void main() 0 { invoke even; invoke leaf } void leaf() 0 {}
                void even() 0 { invoke odd } void odd() 0 { invoke even; invoke even; invoke leaf }";
    let calls = trace(&Request::new(text)).calls;
    let groups: Vec<_> = calls.groups.iter().map(|it| (&it.members[..], it.recursive)).collect();
    assert_eq!(groups, [(&[1][..], false), (&[2, 3], true), (&[0], false)]);
    let arrows: Vec<_> = calls.arrows.iter().map(|it| (it.from, it.to, it.count)).collect();
    assert_eq!(arrows, [(0, 1, 1), (0, 2, 1), (2, 3, 1), (3, 1, 1), (3, 2, 2)]);
}

#[test]
fn each_line_of_abc_has_its_frame_and_state() {
    let trace = trace(&Request::new(ABC));
    let rows = trace.lines.iter().map(|it| {
        format!("{} | {} | {} | {}", &ABC[it.span.start..it.span.end], it.p, it.gamma, it.delta)
    });
    expect![[r#"
        abc | 1 | [int] | n′ = n
        load<int> n | 2 | [int, int] | n′ = n ∧ π′₂ = n
        const<int> 0 | 3 | [int, int, int] | n′ = n ∧ π′₂ = n ∧ π′₃ = 0
        ge<int> | 2 | [bool, int] | n′ = n ∧ ((n ≤ 0 ∧ π′₂ = 1) ∨ (n ≥ 1 ∧ π′₂ = 0))
        if | 1 | [int] | n ≤ 0 ∧ n′ = n
        load<int> n | 2 | [int, int] | n ≤ 0 ∧ n′ = n ∧ π′₂ = n
        } | 1 | [int] | n ≥ 1 ∧ n′ = n
        load<int> n | 2 | [int, int] | n ≥ 1 ∧ n′ = n ∧ π′₂ = n
        const<int> 1 | 3 | [int, int, int] | n ≥ 1 ∧ n′ = n ∧ π′₂ = n ∧ π′₃ = 1
        sub<int> | 2 | [int, int] | n ≥ 1 ∧ n′ = n ∧ π′₂ = n − 1
        invoke abc | 2 | [int, int] | n ≥ 1 ∧ abc(n − 1, r₁) ∧ n′ = n ∧ π′₂ = r₁
        } | 2 | [int, int] | n′ = n ∧ ((n ≤ 0 ∧ π′₂ = n) ∨ (n ≥ 1 ∧ abc(n − 1, r₁) ∧ π′₂ = r₁))
        } | 2 | [int, int] | n′ = n ∧ ((n ≤ 0 ∧ π′₂ = n) ∨ (n ≥ 1 ∧ abc(n − 1, r₁) ∧ π′₂ = r₁))
    "#]]
    .assert_eq(&lines(rows));
    assert_eq!(trace.frames.steps.last().map(|last| last.highest + 2), Some(5));
}

#[test]
fn rules_are_filled_in() {
    let trace = trace(&Request { pi_names: true, ..Request::new(ABC) });
    let filled = trace.frames.steps.iter().map(|step| {
        let fill = |line: String, (symbol, value): &(&str, String)| {
            line.replace(&format!("‹{symbol}›"), value)
        };
        let conclusion = step.rule.values.iter().fold(step.rule.conclusion.to_owned(), fill);
        format!("{}: {}", step.rule.name, conclusion.replace('`', ""))
    });
    expect![[r#"
        FBMthd: ⊢ abc(…) 1 {E} ⇝ ‹F›
        FS-LOAD: 1, [int] ⊢ load<int> 1 ⇝ [int, int], 2
        FBCon: 1, [int, int] ⊢ const<int> 0 ⇝ [int×3], 3
        FBBiRel: 1, int : int : [int] ⊢ ge<int> ⇝ [bool, int], 3
        FS-IF: 1, ‹bool› : [int] ⊢ ‹if› E₁ E₂ ⇝ ‹Γ₃›, ‹F₃›
        FS-LOAD: 1, [int] ⊢ load<int> 1 ⇝ [int, int], 2
        FS-IF: 1, ‹bool› : [int] ⊢ ‹if› E₁ E₂ ⇝ ‹Γ₃›, ‹F₃›
        FS-LOAD: 1, [int] ⊢ load<int> 1 ⇝ [int, int], 2
        FBCon: 1, [int, int] ⊢ const<int> 1 ⇝ [int×3], 3
        FBBiOp: 1, int : int : [int] ⊢ sub<int> ⇝ [int, int], 3
        FBInv: 1, [int, int] ⊢ invoke abc ⇝ [int, int], 2
        FS-IF: 1, ‹bool› : [int] ⊢ ‹if› E₁ E₂ ⇝ [int, int], 3
        FBMthd: ⊢ abc(…) 1 {E} ⇝ 5
    "#]]
    .assert_eq(&lines(filled));
    let unsimplified = trace.states.steps.iter().filter_map(|step| step.unsimplified.clone());
    expect![[r#"
        (π′₁ = π₁) ∧ π′₂ = π′₁
        (π′₁ = π₁ ∧ π′₂ = π₁) ∧ π′₃ = 0
        ∃π′₃, w · (π′₁ = π₁ ∧ w = π₁ ∧ π′₃ = 0) ∧ ((π′₂ = 1 ∧ π′₃ ≥ w) ∨ (π′₂ = 0 ∧ π′₃ < w))
        ∃π′₂ · (π′₁ = π₁ ∧ ((π₁ ≤ 0 ∧ π′₂ = 1) ∨ (π₁ ≥ 1 ∧ π′₂ = 0))) ∧ π′₂ = 1
    "#]]
    .assert_eq(&lines(unsimplified.take(4)));
}

#[test]
fn a_path_keeps_its_column_from_the_test_to_the_join() {
    let steps = trace(&Request::new(ABC)).states.steps;
    for step in &steps[3..] {
        let columns = step.columns.iter().map(|it| (it.key, it.parent, it.conditions[0].as_str()));
        assert_eq!(Vec::from_iter(columns), [(1, None, "n ≤ 0"), (2, Some(1), "n ≥ 1")]);
    }
}

#[test]
fn the_table_of_usage_and_bound_is_chins() {
    let text = "void f(c x, c y, d z) 3 {
        new c; store<ref> x; load<ref> z; dispose d; new c; store<ref> y;
        load<ref> x; dispose c; load<ref> y; dispose c;
    }";
    let table = |resource| {
        let lines = measuring(resource, text).lines.into_iter();
        let own = lines.filter(|it| {
            ["new", "dis"].contains(&&text[it.span.start..][..3.min(it.span.end - it.span.start)])
        });
        own.filter_map(|it| it.heap)
            .map(|it| format!("{} {}", it.usage, it.peak))
            .collect::<Vec<_>>()
    };
    assert_eq!(table("heap-peak:c"), ["1 1", "1 1", "2 2", "1 2", "0 2"]);
    assert_eq!(table("heap-net:d"), ["0 0", "−1 0", "−1 0", "−1 0", "−1 0"]);
    assert!(table("stack").is_empty());
}

#[test]
fn the_bound_of_abc_is_derived_as_in_wang() {
    let trace = trace(&Request::new(ABC));
    let steps = steps_of(&trace, Stage::Bound).into_iter().zip(&trace.bound.steps);
    let rows = steps.map(|(step, shown)| {
        let added = shown.rows.iter().filter(|row| row.now).flat_map(|row| &row.lines);
        format!("{}: {}", step.kind, added.cloned().collect::<Vec<_>>().join("; "))
    });
    expect![[r#"
        share: {5}
        share: {n ≥ 1 → S(n − 1) + 3}
        equation: {5}; ∪ {n ≥ 1 → S(n − 1) + 3}
        presburger: d = 5; ∨ n ≥ 1 ∧ mem[abc](n − 1, d − 3)
        candidate: {n ≤ 0 → 5}; {n ≥ 1 → 3n + 5}
        candidate: {n ≤ 0 → 5}; {n ≥ 1 → 3n + 5}
        obligation: S(n) ≥ 5; n ≤ 0 ⇒ 5 ≥ 5; n ≥ 1 ⇒ 3n + 5 ≥ 5
        obligation: n ≥ 1 ⇒ S(n) ≥ S(n − 1) + 3; n = 1 ⇒ 3n + 5 ≥ 8; n ≥ 2 ⇒ 3n + 5 ≥ 3n + 5
        declaration: {n ≤ 0 → 5}; {n ≥ 1 → 3n + 5}
    "#]]
    .assert_eq(&lines(rows.skip(1)));
    assert_eq!(trace.bound.smt.matches("(check-sat)").count(), 2);
}

#[test]
fn overlapping_guards_are_made_disjoint_as_in_chin() {
    let test = |low, high, callee| {
        format!(
            "const<int> {low}; load<int> n; ge<int>; const<int> {high}; load<int> n; le<int>; and;
             if {{ invoke {callee} }};"
        )
    };
    let (first, second) = (test(0, 5, "ten"), test(3, 9, "twenty"));
    let text =
        format!("void ten() 5 {{}} void twenty() 15 {{}} void f(int n) 1 {{ {first} {second} }}");
    let trace = trace(&Request::new(text));
    let last = steps_of(&trace, Stage::Bound).into_iter().rfind(|step| step.kind == "disjoint");
    let mut cases = trace.bound.steps[last.unwrap().offset].rows[2].lines.clone();
    cases.sort();
    assert_eq!(cases, ["{0 ≤ n ≤ 2 → 10}", "{3 ≤ n ≤ 9 → 20}", "{n < 0 ∨ n ≥ 10 → 6}"]);
}
