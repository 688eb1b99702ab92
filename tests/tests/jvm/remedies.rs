//! Each remedy is applied as the page applies it, and must then give a bound.

use highwater_analysis::report::Verdict;
use highwater_analysis::{Checked, Request, check};

use crate::LISTINGS;

fn ask(text: &str, method: &str) -> (Checked, bool) {
    let (method, resource) = (Some(format!("hints.Main.{method}")), "steps".into());
    let checked = check(&Request { method, resource, ..Request::new(text) });
    let report = checked.report.as_ref().unwrap_or_else(|| panic!("{:?}", checked.diagnostics));
    let own = report.methods.iter().find(|it| Some(&it.name) == checked.method.as_ref()).unwrap();
    let is_bounded =
        own.bounds[0].cases.iter().all(|it| matches!(it.verdict, Verdict::AtMost { .. }));
    (checked, is_bounded)
}

#[test]
fn a_contract_that_is_offered_gives_a_bound() {
    for method in [
        "logged",
        "filtered",
        "field",
        "sized",
        "shrinking",
        "both",
        "nested",
        "promised",
        "required",
    ] {
        let mut text = LISTINGS["hints"].clone();
        let (before, is_bounded) = ask(&text, method);
        let mut fixes = Vec::from_iter(before.diagnostics.into_iter().filter_map(|it| it.fix));
        assert!(!is_bounded && !fixes.is_empty(), "{method}");
        fixes.sort_by_key(|fix| std::cmp::Reverse(fix.span.start));
        fixes
            .iter()
            .for_each(|fix| text.replace_range(fix.span.start..fix.span.end, &fix.replacement));
        let (after, is_bounded) = ask(&text, method);
        assert!(is_bounded && after.diagnostics.is_empty(), "{method}: {fixes:?}");
    }
}

#[test]
fn none_is_offered_where_none_helps() {
    for method in ["iterated", "growing"] {
        let (checked, is_bounded) = ask(&LISTINGS["hints"], method);
        assert!(!is_bounded && checked.diagnostics.is_empty(), "{method}");
    }
}
