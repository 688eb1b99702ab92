//! The time from a program's text to its described bounds.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use highwater_analysis::{Analysis, Options, Resource};

/// The least of several timings, in milliseconds, which leaves out what other processes cost.
pub(crate) fn milliseconds<T>(work: impl Fn() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1000.0
    };
    (0..15).map(once).fold(f64::INFINITY, f64::min)
}

/// Reads the text, and bounds the resource for all its methods.
pub(crate) fn analyse(text: &str, resource: Resource) -> usize {
    let program = highwater_program::read(text).program.expect("the program has no errors");
    Analysis::new(&program, Options::default()).report(resource).methods.len()
}

pub(crate) fn print(paths: &[PathBuf]) {
    let listed = |path: &PathBuf| match std::fs::read_dir(path) {
        Ok(entries) => entries.flatten().map(|entry| entry.path()).collect(),
        Err(_) => vec![path.clone()],
    };
    let mut files: Vec<PathBuf> = paths.iter().flat_map(listed).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "ajb"));
    files.sort();
    println!("| Program | Stack, ms | Heap peak, ms |\n|---|--:|--:|");
    for file in files {
        let text = std::fs::read_to_string(&file).expect("the file is text");
        let [stack, heap] =
            [Resource::Stack, Resource::HeapPeak(None)].map(|r| milliseconds(|| analyse(&text, r)));
        println!("| {} | {stack:.2} | {heap:.2} |", file.file_stem().unwrap_or_default().display());
    }
    println!();
}
