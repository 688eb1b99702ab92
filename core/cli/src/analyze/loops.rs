//! `--loops` as text.

use highwater_analysis::report::{ClaimReport, Count, MainCase, Repeats, Span, Verdict};

use super::text::plain;
use crate::source::Source;

/// `said` are the assumptions that stand with the method's other bounds.
pub(super) fn lines(
    repeats: &Repeats,
    main_cases: &[MainCase],
    said: &[&String],
    source: &Source,
) -> Vec<String> {
    let place =
        |span: Span, java: &Option<String>| java.clone().unwrap_or_else(|| source.place(span));
    let jml = |clause: &Option<String>| clause.as_ref().map(|clause| format!("  //@ {clause}"));
    // A term alone may be negative where the count is 0, and then needs its condition.
    let guarded = |brief: &str, of: &Count, is_each_time: bool| {
        let mut own = main_cases.iter().filter(|it| it.resource == of.bound.resource);
        match own
            .find(|it| it.is_each_time == is_each_time && !it.has_others && !it.guard.is_empty())
        {
            Some(MainCase { term: Some(term), guard, .. }) => format!("{term} if {guard}"),
            _ => brief.to_owned(),
        }
    };
    let count = |what: &str, of: &Count| count(what, &guarded(&of.brief, of, false), of);
    let mut lines = Vec::new();
    for it in &repeats.loops {
        lines.push(format!("loop at {}", place(it.span, &it.source)));
        let each = it.each.iter().map(|each| guarded(each, &it.total, true));
        lines.extend(each.map(|each| format!("  iterations each time ≤ {each}")));
        lines.extend(count("iterations", &it.total));
        lines.extend(jml(&it.jml));
    }
    if let Some(it) = &repeats.recursion {
        lines.push(format!("recursion at {}", place(it.span, &it.source)));
        lines.extend(count("nested calls", &it.depth));
        lines.extend(count("calls", &it.calls).into_iter().take(1));
        lines.extend(jml(&it.jml));
        lines.extend(it.measured_by.as_ref().map(|verdict| match verdict {
            ClaimReport::Proved => "  its own measured_by is proved".to_owned(),
            ClaimReport::Refuted { .. } => "  its own measured_by is refuted".to_owned(),
            _ => "  its own measured_by is not proved".to_owned(),
        }));
    }
    let recursion = repeats.recursion.iter().flat_map(|it| [&it.depth, &it.calls]);
    let counts = repeats.loops.iter().map(|it| &it.total).chain(recursion);
    for assumption in counts.flat_map(|it| &it.bound.assumptions).filter(|it| !said.contains(it)) {
        let line = format!("these also assume: {}", plain(assumption));
        lines.extend((!lines.contains(&line)).then_some(line));
    }
    lines
}

/// The bound, and why some input has none.
fn count(what: &str, brief: &str, Count { bound, .. }: &Count) -> Vec<String> {
    let relation = if brief.starts_with("no bound") { ":" } else { " ≤" };
    let reason = bound.cases.iter().find_map(|case| match &case.verdict {
        Verdict::Unknown { reason, .. } => Some(format!("    {}", plain(reason))),
        _ => None,
    });
    std::iter::once(format!("  {what}{relation} {brief}")).chain(reason).collect()
}
