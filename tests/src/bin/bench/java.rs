//! How tight the bounds of generated Java programs are. A run above its bound fails the benchmark.

use std::collections::BTreeMap;
use std::ops::Range;

use highwater_analysis::{Analysis, Options, Resource};
use highwater_tests::java::{compile, examine_seeds, generate, theme};
use highwater_tests::soundness::Findings;

/// The programs that one call of javac compiles.
const BATCH: usize = 100;

fn folder() -> std::path::PathBuf {
    std::env::temp_dir().join(format!("highwater-java-{}", std::process::id()))
}

pub(crate) fn print(seeds: Range<u64>) {
    let (mut themes, mut faults) = (BTreeMap::<&str, Findings>::new(), 0);
    for first in seeds.clone().step_by(BATCH) {
        let batch = first..seeds.end.min(first + BATCH as u64);
        for (seed, findings) in batch.clone().zip(examine_seeds(&folder(), batch)) {
            match findings {
                Ok(findings) => *themes.entry(theme(seed)).or_default() += findings,
                Err(fault) => {
                    eprintln!("{fault}");
                    faults += 1;
                }
            }
        }
    }
    _ = std::fs::remove_dir_all(folder());
    assert_eq!(faults, 0, "runs contradict the analyser");
    crate::generated::table("Theme", themes);
}

/// Prints a program, and its methods' bounds in comments.
pub(crate) fn show(seed: u64) {
    let text = generate(seed);
    let program = compile(&folder(), &[(&format!("p{seed}"), &text)]).remove(0).program;
    _ = std::fs::remove_dir_all(folder());
    println!("{text}");
    let mut analysis = Analysis::new(&program, Options::default());
    for resource in [Resource::Stack, Resource::HeapTotal(None)] {
        for method in analysis.report(resource).methods {
            println!("// {} {}: {}", method.name, method.bounds[0].resource, method.bounds[0].text);
        }
    }
}
