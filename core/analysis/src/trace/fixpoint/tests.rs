use expect_test::{Expect, expect};

use crate::trace::Stage;
use crate::{Request, trace};

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples");

/// The examples of the gallery, with the method and the resource that each opens on.
fn gallery() -> Vec<Request> {
    let paths = std::fs::read_dir(EXAMPLES).unwrap().map(|entry| entry.unwrap().path());
    let programs = paths.filter(|path| path.extension().is_some_and(|ending| ending == "ajb"));
    let request = |text: String| {
        let opens = text.lines().find_map(|line| line.strip_prefix("// opens: ")).unwrap();
        let resource = opens.split(' ').find(|word| word.starts_with("heap")).unwrap_or("stack");
        let method = opens.split(' ').next().map(String::from);
        Request { method, resource: resource.into(), ..Request::new(&text) }
    };
    programs.map(|path| request(std::fs::read_to_string(path).unwrap())).collect()
}

fn example(method: &str) -> Request {
    gallery().into_iter().find(|request| request.method.as_deref() == Some(method)).unwrap()
}

/// Each search's title, with the heads of its relations.
fn check_titles(request: &Request, expected: Expect) {
    let lines = trace(request).fixpoint.searches.into_iter().map(|search| {
        let heads: Vec<String> = search.relations.into_iter().map(|r| r.head).collect();
        format!("{}: {}\n", search.title, heads.join(", "))
    });
    expected.assert_eq(&lines.collect::<String>());
}

#[test]
fn the_bytecode_of_odd_goes_as_chins_formula_does() {
    let sheet = "rec(n, r) = n ≤ 0 ∧ r = 1 ∨ (∃r₁ · n > 0 ∧ rec(n − 1, r₁) ∧ r = 2 + r₁)";
    let written = crate::workbench::solve(&Request::new(sheet)).trace.fixpoint.searches;
    let inferred = trace(&example("odd")).fixpoint.searches;
    assert_eq!(inferred[0].relations, written[0].relations);
    assert_eq!(inferred[0].moves, written[0].moves);
}

#[test]
fn each_fixpoint_says_what_it_is_for() {
    check_titles(
        &Request { pi_names: true, ..example("odd") },
        expect![[r#"
        Postcondition of odd: rec(π₁, r)
        Stack bound of odd: mem(π₁, d)
    "#]],
    );
    check_titles(
        &example("even"),
        expect![[r#"
        Postcondition of even and odd: even(n, r), odd(n, r)
        Stack bound of even and odd: mem[even](n, d), mem[odd](n, d)
    "#]],
    );
    check_titles(
        &example("gcd"),
        expect![[r#"
        Postcondition of gcd: rec(a, b, r)
        Precondition of gcd: reach(a, b, a′, b′)
        Stack bound of gcd: mem(a, b, d)
    "#]],
    );
    check_titles(
        &Request { resource: "heap-net".into(), ..example("f2") },
        expect![[r#"
        Postcondition of f2: rec(n, r, u)
        Net heap use of f2: rec(n, u)
    "#]],
    );
}

#[test]
fn every_step_of_the_gallery_has_its_sentence_and_its_picture() {
    let mut moves = 0;
    for request in gallery() {
        let trace = trace(&request);
        let steps: Vec<_> = trace.steps.iter().filter(|s| s.stage == Stage::Fixpoint).collect();
        assert!(steps.iter().all(|step| step.sentence.ends_with('.') && step.span.is_some()));
        let mut first = 0;
        for search in &trace.fixpoint.searches {
            assert_eq!(search.first, first);
            first += search.moves.len();
            for shape in search.relations.iter().flat_map(|relation| &relation.shapes) {
                assert!(shape.shadows.iter().all(Option::is_some), "{}", search.title);
                assert!(shape.phrases.iter().all(|p| !p.rows.is_empty()), "{:?}", shape.phrases);
            }
        }
        assert_eq!(first, steps.len());
        moves += first;
    }
    assert!(moves > 300, "{moves}");
}
