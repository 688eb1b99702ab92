//! The bounds as text. What several methods have in common is said once, at the end.

use std::collections::BTreeMap;

use highwater_analysis::report::{
    BoundReport, ClaimReport, Conjecture, Declaration, LowerCase, Verdict,
};

pub(super) use super::prose::plain;
use super::{Arguments, Evaluated, Method};
use crate::source::Source;

/// The most unknowns that the end of the text lists.
const LISTED: usize = 12;

pub(super) fn text(
    arguments: &Arguments,
    methods: &[Method],
    source: &Source,
    is_jvm: bool,
) -> String {
    let bounds = || methods.iter().flat_map(|method| &method.bounds).map(|bound| &bound.report);
    let is_survey = is_jvm && methods.len() > 1;
    let mut footnotes: Vec<&str> = Vec::new();
    for assumption in bounds().flat_map(|bound| &bound.assumptions).filter(|_| is_survey) {
        if !footnotes.contains(&assumption.as_str()) {
            footnotes.push(assumption);
        }
    }
    let mut paragraphs: Vec<String> = (methods.iter())
        .map(|method| {
            let mut header = format!("{}({})", method.name, method.parameters.join(", "));
            if !method.fields.is_empty() {
                header += &format!(" with {}", method.fields.join(", "));
            }
            paragraph(&header, lines(arguments, method, source, &footnotes))
        })
        .collect();
    let numbered = footnotes.iter().zip(1..).map(|(text, n)| format!("[{n}] {}", plain(text)));
    paragraphs.push(paragraph("Assumptions:", numbered.collect()));
    paragraphs.push(paragraph(
        "Unknowns, the most used first. A file with such a line, and the right number, replaces one:",
        unknowns(bounds()),
    ));
    if is_survey {
        paragraphs.extend((0..arguments.resources.len()).map(|index| shares(methods, index)));
    }
    paragraphs.concat()
}

fn paragraph(header: &str, lines: Vec<String>) -> String {
    if lines.is_empty() { String::new() } else { format!("{header}\n  {}\n\n", lines.join("\n  ")) }
}

fn lines(
    arguments: &Arguments,
    method: &Method,
    source: &Source,
    footnotes: &[&str],
) -> Vec<String> {
    let mut lines = vec![match method.frame_bytes {
        Some(bytes) => format!("frame: {} words, {bytes} bytes", method.frame),
        None => format!("frame: {} words", method.frame),
    }];
    if let Some(Declaration { precondition, postcondition, .. }) = &method.declaration {
        lines.push(format!("precondition: {precondition}"));
        lines.push(format!("postcondition: {postcondition}"));
    }
    let counts = [0, method.fields.len()].map(|fields| fields + method.parameters.len());
    for Evaluated { report, at, claim, .. } in &method.bounds {
        lines.extend(cases(report, source));
        let points = arguments.at.iter().zip(at);
        for (point, value) in points.filter(|(at, _)| counts.contains(&at.0.len())) {
            let value = value.as_ref().map_or("no number", |value| value.get());
            lines.push(format!("  at ({point}): {value}"));
        }
        let mut marks = Vec::new();
        for assumption in &report.assumptions {
            match footnotes.iter().position(|footnote| footnote == assumption) {
                Some(index) => marks.push(index + 1),
                None => lines.push(format!("  assumes: {}", plain(assumption))),
            }
        }
        marks.sort_unstable();
        let marks = String::from_iter(marks.iter().map(|mark| format!(" [{mark}]")));
        lines.extend((!marks.is_empty()).then(|| format!("  assumes:{marks}")));
        lines.extend(claim.iter().map(|claim| format!("  claim: {}", judgement(claim))));
    }
    let said = Vec::from_iter(method.bounds.iter().flat_map(|bound| &bound.report.assumptions));
    lines.extend(method.reserve.iter().flat_map(|reserved| reserved.lines(&said)));
    let said = Vec::from_iter(method.bounds.iter().flat_map(|bound| &bound.report.assumptions));
    lines.extend(
        method
            .repeats
            .iter()
            .flat_map(|repeats| super::loops::lines(repeats, &method.main_cases, &said, source)),
    );
    for warning in method.bounds.iter().flat_map(|bound| &bound.report.warnings) {
        let line = format!("warning: {}: {}", source.place(warning.span), plain(&warning.text));
        lines.extend((!lines.contains(&line)).then_some(line));
    }
    lines
}

/// A contract for each unknown, with the number of bounds that it is in.
fn unknowns<'a>(bounds: impl Iterator<Item = &'a BoundReport>) -> Vec<String> {
    let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
    for unknown in bounds.flat_map(|bound| &bound.unknowns) {
        *uses.entry(&unknown.contract).or_default() += 1;
    }
    let mut uses = Vec::from_iter(uses);
    uses.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let listed = uses.iter().take(LISTED).map(|&(contract, count)| match count {
        1 => contract.to_owned(),
        _ => format!("{contract}  // in {count} bounds"),
    });
    let more = (uses.len() > LISTED).then(|| format!("and {} more", uses.len() - LISTED));
    listed.chain(more).collect()
}

/// How many methods have a bound on one of the resources, for all their inputs.
fn shares(methods: &[Method], resource: usize) -> String {
    let mut counts = [0; 3];
    for report in methods.iter().map(|method| &method.bounds[resource].report) {
        let is_bounded = report.cases.iter().all(|it| matches!(it.verdict, Verdict::AtMost { .. }));
        counts[if is_bounded { usize::from(!report.unknowns.is_empty()) } else { 2 }] += 1;
    }
    let (name, all) = (&methods[0].bounds[resource].report.resource, methods.len());
    let [numeric, named, none] = counts.map(|n| format!("{n} ({}%)", (100 * n + all / 2) / all));
    format!(
        "{name} of {all} methods: {numeric} bounded, {named} with unknowns, {none} not bounded\n"
    )
}

fn cases(report: &BoundReport, source: &Source) -> Vec<String> {
    let (resource, mut lines) = (&report.resource, Vec::new());
    for case in &report.cases {
        let guard =
            if case.guard.is_empty() { String::new() } else { format!("  if {}", case.guard) };
        match &case.verdict {
            Verdict::AtMost { term } => lines.push(format!("{resource} ≤ {term}{guard}")),
            Verdict::Unbounded { witness, reason, span } => lines.extend([
                format!("{resource}: unbounded{guard}"),
                format!(
                    "  {}: {} Try --args={}",
                    source.place(*span),
                    plain(reason),
                    witness.join(",")
                ),
            ]),
            Verdict::Unknown { reason, hint, span } => lines.extend([
                format!("{resource}: no bound found{guard}"),
                format!("  {}: {}", source.place(*span), plain(reason)),
                format!("  help: {}", plain(hint)),
            ]),
        }
    }
    lines.extend(report.conjecture.iter().map(|Conjecture { term, guard, runs }| {
        format!("  conjecture, NOT PROVED: {runs} test runs with {guard} each used {term}")
    }));
    lines.extend(report.summary.iter().map(|summary| format!("  in short: at most {summary}")));
    lines.extend(
        report.is_exact.then(|| "  exact: each run that returns uses just this".to_owned()),
    );
    lines.extend(report.lower.iter().filter(|_| !report.is_exact).map(
        |LowerCase { guard, term }| match &**guard {
            "" => format!("{resource} ≥ {term}"),
            _ => format!("{resource} ≥ {term}  if {guard}"),
        },
    ));
    lines.extend(
        report
            .growth
            .iter()
            .filter(|it| !matches!(&***it, "O(1)" | "O(n)"))
            .map(|growth| format!("  growth: {growth}")),
    );
    lines.extend(report.cases.is_empty().then(|| format!("{resource}: {}", report.text)));
    lines
}

fn judgement(claim: &ClaimReport) -> String {
    match claim {
        ClaimReport::Proved => "proved".to_owned(),
        ClaimReport::Refuted { input, used, claimed } => {
            format!(
                "refuted. With --args={} it allows {claimed}, and the run uses {used}.",
                input.join(",")
            )
        }
        ClaimReport::NotProved { reason } | ClaimReport::Malformed { message: reason } => {
            format!("not proved. {}", plain(reason))
        }
    }
}
