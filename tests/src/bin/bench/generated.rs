//! How tight the bounds of generated programs are. A run above its bound stops the benchmark.

use std::collections::BTreeMap;

use highwater_analysis::{Analysis, Options, Resource};
use highwater_tests::generator::generate;
use highwater_tests::soundness::{Findings, Tally, examine_seed};

/// Goes through the first so many seeds. With a shape, lists those of its programs that fall short.
pub(crate) fn print(count: u64, only: Option<&str>) {
    let mut shapes = BTreeMap::<&str, Findings>::new();
    for seed in 0..count {
        let shape = generate(seed).shape;
        if only.is_none_or(|only| only == shape) {
            let findings = examine_seed(seed);
            *shapes.entry(shape).or_default() += findings;
            if only.is_some() && [findings.stack, findings.heap].iter().any(|t| t.exact < t.runs())
            {
                println!("seed {seed}: {findings:?}");
            }
        }
    }
    table("Shape", shapes);
}

/// A row for each kind of program, and one for all.
pub(crate) fn table(kind: &str, rows: BTreeMap<&str, Findings>) {
    let mut all = Findings::default();
    rows.values().for_each(|&findings| all += findings);
    let heads =
        ["Stack", "Heap", "Escaping", "Time"].map(|it| format!("{it}: runs | exact | no number"));
    println!("| {kind} | {} | Lower: exact |", heads.join(" | "));
    println!("|---|{}", "--:|".repeat(13));
    let columns =
        |t: Tally| format!("{} | {:.1}% | {:.1}%", t.runs(), t.share(t.exact), t.share(t.unknown));
    for (name, Findings { stack, heap, escaping, time, lower, .. }) in
        rows.into_iter().chain([("**All**", all)])
    {
        let upper = [stack, heap, escaping, time].map(columns).join(" | ");
        println!("| {name} | {upper} | {:.1}% |", lower.share(lower.exact));
    }
    println!(
        "\nNo run exceeded its bound. {} were proved unbounded, and none of them ended.",
        all.endless
    );
}

/// Prints a program, with its entry's bounds in comments.
pub(crate) fn show(seed: u64) {
    let generated = generate(seed);
    let program = highwater_program::read(&generated.text).program.expect("it is generated");
    let entry = program.method_named(&generated.entry).expect("it has its entry");
    let mut analysis = Analysis::new(&program, Options::default());
    let bounds: Vec<_> =
        Resource::offered(&program).into_iter().map(|r| analysis.bound(entry, r)).collect();
    for bound in analysis.describe(entry, &bounds).bounds {
        println!("// {} {}: {}", generated.entry, bound.resource, bound.text);
    }
    println!("\n{}", generated.text);
}
