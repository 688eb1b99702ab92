//! Formulae, terms and sheets, shown fully bracketed.

use expect_test::expect;
use highwater_grammar::formula::{Formula, FormulaKind, StatementKind, Term, TermKind};
use highwater_grammar::{Diagnostic, Name, limits, parse_formula, parse_sheet, parse_term};

fn list<T>(items: &[T], show: fn(&T) -> String, separator: &str) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn term(it: &Term) -> String {
    match &it.kind {
        TermKind::Number(number) => number.to_string(),
        TermKind::Variable(name) => name.to_string(),
        TermKind::Property(of, name) => format!("{of}.{name}"),
        TermKind::Negate(a) => format!("-{}", term(a)),
        TermKind::Sum(all) => format!("({})", list(all, term, " + ")),
        TermKind::Product(a, b) => format!("({} * {})", term(a), term(b)),
        TermKind::Floor(a, b) => format!("floor({} / {})", term(a), term(b)),
        TermKind::Ceil(a, b) => format!("ceil({} / {})", term(a), term(b)),
        TermKind::Modulo(a, b) => format!("({} % {})", term(a), term(b)),
        TermKind::Min(all) => format!("min({})", list(all, term, ", ")),
        TermKind::Max(all) => format!("max({})", list(all, term, ", ")),
    }
}

fn formula(it: &Formula) -> String {
    let names = |names: &[Name]| list(names, Name::to_string, ", ");
    match &it.kind {
        FormulaKind::Constant(truth) => truth.to_string(),
        FormulaKind::Compare(a, relation, b) => format!("{} {relation} {}", term(a), term(b)),
        FormulaKind::Divides(a, b) => format!("{} | {}", term(a), term(b)),
        FormulaKind::Call(name, all) => format!("{name}({})", list(all, term, ", ")),
        FormulaKind::Not(a) => format!("¬[{}]", formula(a)),
        FormulaKind::And(all) => format!("[{}]", list(all, formula, " ∧ ")),
        FormulaKind::Or(all) => format!("[{}]", list(all, formula, " ∨ ")),
        FormulaKind::Implies(a, b) => format!("[{} ⇒ {}]", formula(a), formula(b)),
        FormulaKind::Iff(a, b) => format!("[{} ⇔ {}]", formula(a), formula(b)),
        FormulaKind::Exists(bound, a) => format!("[∃{}. {}]", names(bound), formula(a)),
        FormulaKind::Forall(bound, a) => format!("[∀{}. {}]", names(bound), formula(a)),
    }
}

fn messages(text: &str, errors: &[Diagnostic]) -> String {
    errors
        .iter()
        .map(|it| format!("«{}» {}\n", &text[it.span.start..it.span.end], it.message))
        .collect()
}

#[track_caller]
fn check(spellings: &[&str], expected: &str) {
    for text in spellings {
        assert_eq!(formula(&parse_formula(text).expect(text)), expected, "{text}");
    }
}

#[test]
fn ascii_and_the_papers_symbols_agree() {
    check(
        &["a ≤ 1 ∧ ¬b ≠ 2 ∨ c ≥ −3", "a <= 1 && !b != 2 || c >= -3", "a<=1 and not b!=2 or c>=-3"],
        "[[a ≤ 1 ∧ ¬[b ≠ 2]] ∨ c ≥ -3]",
    );
    check(&["π′₁ = 2·π₁", "π1' == 2*π1", "π1′ = 2π1", "π'1 = 2 π1"], "π1' = (2 * π1)");
    check(&["a > 0 ⇒ b > 0 ⇒ true", "a > 0 => b > 0 implies true"], "[a > 0 ⇒ [b > 0 ⇒ true]]");
    check(&["a = 0 <=> false", "a = 0 iff false"], "[a = 0 ⇔ false]");
}

#[test]
fn a_quantifier_reaches_to_the_right() {
    check(
        &["n > 0 ∧ ∃k, j · n = 2·k ∨ j = 1", "n > 0 and exists k, j. n = 2k or j = 1"],
        "[n > 0 ∧ [∃k, j. [n = (2 * k) ∨ j = 1]]]",
    );
    check(&["not forall x:x.h > 0", "¬∀x.x.h > 0"], "¬[[∀x. x.h > 0]]");
}

#[test]
fn shorthands_are_spelt_out() {
    check(&["0 < n <= 2", "(0 < n) and ((n) <= 2)"], "[0 < n ∧ n ≤ 2]");
    check(&["n is odd", "n ≡ 1 (mod 2)"], "2 | (n + -1)");
    check(&["n is even", "2 | n"], "2 | n");
    check(&["n % 3 = 1", "n mod 3 = 1"], "(n % 3) = 1");
    check(
        &["⌊n/3⌋ < 2⌈(n+1)/3⌉", "floor(n/3) < 2 ceil((n+1)/3)"],
        "floor(n / 3) < (2 * ceil((n + 1) / 3))",
    );
    check(&["even(n − 1, is) and mod = 1"], "[even((n + -1), is) ∧ mod = 1]");
    assert_eq!(
        term(&parse_term("max(5, 3(t.h - 1) + 5)").unwrap()),
        "max(5, ((3 * (t.h + -1)) + 5))"
    );
}

#[test]
fn a_sheet_has_statements() {
    let text = "rec(n, r) = n ≤ 0 ∧ r = 1\n  // the step\n  ∨ (∃r1 · rec(n − 1, r1) ∧ r = 2 + r1)\n\
                odd(n) := even(n - 1)\r\n\r\nmax(a, b) = 3; hull x = 1 or x = 3\n\nwiden x = 1 by 1 <= x <= 2;";
    let shown = list(
        &parse_sheet(text).unwrap(),
        |statement| match &statement.kind {
            StatementKind::Formula(it) => formula(it),
            StatementKind::Hull(it) => format!("hull {}", formula(it)),
            StatementKind::Widen(a, b) => format!("widen {} by {}", formula(a), formula(b)),
            StatementKind::Definition { name, parameters, body } => {
                format!("{name}/{} := {}", parameters.len(), formula(body))
            }
        },
        "\n",
    );
    expect![[r#"
        rec/2 := [[n ≤ 0 ∧ r = 1] ∨ [∃r1. [rec((n + -1), r1) ∧ r = (2 + r1)]]]
        odd/1 := even((n + -1))
        max(a, b) = 3
        hull [x = 1 ∨ x = 3]
        widen x = 1 by [1 ≤ x ∧ x ≤ 2]"#]]
    .assert_eq(&shown);
}

#[test]
fn each_statement_of_a_sheet_reports_its_own_error() {
    let text = "n + 1; (a < b) + 1 = 2; n / 3 = 1; (n > 0; n > ; exists k n = k; n is big; \
                x = 1.5; widen a = 1; n ≡ 1; f(n) + 1 = 2; n ? > 0";
    expect![[r#"
        «n + 1» This is a number, but a condition is needed here.
        «(a < b)» This is a condition, but a number is needed here.
        «n / 3» This division does not say which way it rounds.
        «;» Expected `)` here, but found `;`.
        «;» Expected a number, a name or `(` here, but found `;`.
        «n» Expected `.` after the quantified variables here, but found `n`.
        «big» Only `even` or `odd` can follow `is`.
        «1.5» Formulae are about integers only.
        «;» Expected `by` here, but found `;`.
        «;» Expected `(mod …)` here, but found `;`.
        «f(n)» This is not a function that gives a number.
        «?» `?` has no meaning here.
    "#]]
    .assert_eq(&messages(text, &parse_sheet(text).unwrap_err()));
}

#[test]
fn long_formulae_are_flat_and_deep_ones_are_refused() {
    let long = vec!["x + 1 - y > 0"; 20_000].join(" and ");
    assert!(
        matches!(parse_formula(&long).unwrap().kind, FormulaKind::And(all) if all.len() == 20_000)
    );
    for deep in ["-", "2 * ", "max(1, ", "(", "exists k. ", "a => "] {
        let closing = if deep.contains('(') { ")".repeat(50_000) } else { String::new() };
        let errors = parse_term(&format!("{}x{closing}", deep.repeat(50_000))).unwrap_err();
        assert_eq!(errors[0].message, "This formula is nested too deeply.");
    }
    let errors = parse_term(&"9".repeat(limits::DIGITS + 1)).unwrap_err();
    assert_eq!(errors[0].message, "This number is too long.");
    assert!(parse_formula("").is_err());
}
