//! Generated programs with lambdas, initialisers, contracts and cycles, held against a real JVM.
//!
//! The machine cannot run a lambda, and measures no initialiser. Here the programs call
//! `Probe.tick`, which counts its calls and the frames below it. **A run may exceed a bound only if
//! it breaks an assumption that the bound lists.**

use std::fs;
use std::ops::{AddAssign, Range};
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use highwater_analysis::report::BoundReport;
use highwater_analysis::{Analysis, Options, Resource};

use super::worlds;
pub use super::worlds::THEMES;
use crate::classes::output;

/// What the analyser sees of `Probe.java`.
const PROBE: &str =
    "public final class probe.Probe {\n public static void tick();\n Code:\n return\n}\n";

const RESOURCES: [&str; 2] = ["calls:probe.Probe.tick", "depth"];

/// How the runs compare with their bounds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// The bound has a number, and the run kept to it.
    pub held: u64,
    /// Those of them that used just that.
    pub exact: u64,
    /// The run used more, by breaking a listed assumption.
    pub excused: u64,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.held += other.held;
        self.exact += other.exact;
        self.excused += other.excused;
    }
}

/// The arguments of one run.
#[derive(Clone, Copy, Debug)]
struct Call {
    method: usize,
    /// Which of the driver's shapes it is given. The last is of a class that the analyser lacks.
    shape: usize,
    /// The nodes of the list.
    length: i64,
    n: i64,
}

fn calls(seed: u64) -> Vec<Call> {
    let mut random = Rng::with_seed(seed);
    let all =
        (0..worlds::METHODS).flat_map(|method| (0..worlds::SHAPES).map(move |it| (method, it)));
    all.map(|(method, shape)| Call {
        method,
        shape,
        length: random.i64(2..=7),
        n: random.i64(4..=14),
    })
    .collect()
}

/// Examines the programs of these seeds, with one call of javac and one JVM.
pub fn examine_seeds(folder: &Path, seeds: Range<u64>) -> Vec<Result<Tally, String>> {
    let texts = Vec::from_iter(seeds.clone().map(|it| (format!("p{it}"), worlds::generate(it))));
    let mut sources = Vec::from_iter(texts.iter().map(|(package, text)| (&**package, &**text)));
    sources.push(("Probe", include_str!("Probe.java")));
    let listings = super::listings(&folder.join("classes"), &sources);
    // The programs are loaded anew for each call, and the probe only once.
    _ = fs::remove_dir_all(folder.join("probe"));
    let lines = seeds.clone().flat_map(|seed| {
        calls(seed).into_iter().map(move |Call { method, shape, length, n }| {
            format!("p{seed} m{method} {shape} {length} {n}\n")
        })
    });
    fs::rename(folder.join("classes/probe"), folder.join("probe"))
        .and_then(|()| fs::write(folder.join("calls.txt"), String::from_iter(lines)))
        .expect("the folder can be written");
    let mut java = Command::new("java");
    java.args(["-XX:TieredStopAtLevel=1", "-cp"]).arg(folder).arg("probe.Probe").arg(folder);
    let measured = output(&mut java);
    let mut lines = measured.lines();
    let each = seeds.zip(listings).map(|(seed, listing)| {
        let runs = calls(seed).into_iter().map(|call| {
            let numbers = lines.next().expect("each call has a line").split(' ');
            (call, Vec::from_iter(numbers.map(|it| it.parse().expect("it is a number"))))
        });
        examine(seed, &listing, &Vec::from_iter(runs))
            .map_err(|fault| format!("seed {seed}, on {}: {fault}", worlds::theme(seed)))
    });
    each.collect()
}

/// Each run has what it used of each resource the first time, and then the second time.
fn examine(seed: u64, listing: &str, runs: &[(Call, Vec<i64>)]) -> Result<Tally, String> {
    let reading = highwater_program::read(&format!("{PROBE}{listing}"));
    let program = reading.program.ok_or_else(|| format!("{:?}", reading.diagnostics))?;
    let (mut analysis, mut tally) = (Analysis::new(&program, Options::default()), Tally::default());
    for runs in runs.chunk_by(|a, b| a.0.method == b.0.method) {
        let name = format!("p{seed}.Main.m{}", runs[0].0.method);
        let method = program.method_named(&name).expect("it is generated");
        for (at, resource) in RESOURCES.into_iter().enumerate() {
            let bound = analysis.bound(method, Resource::named(resource, &program)?);
            let report = analysis.describe(method, std::slice::from_ref(&bound)).bounds.remove(0);
            for (call, used) in runs {
                let Some(most) = bound.at(&[1, call.length, call.n].map(Into::into)) else {
                    continue;
                };
                let most = i64::try_from(most).expect("the arguments are small");
                let [first, second] = [used[at], used[RESOURCES.len() + at]];
                if first.max(second) <= most {
                    tally += Tally { held: 1, exact: (second == most).into(), excused: 0 };
                } else if is_excused(&report, call, second <= most) {
                    tally.excused += 1;
                } else {
                    return Err(format!(
                        "{name} {resource} ≤ {}, but {call:?} used {first}",
                        report.text
                    ));
                }
            }
        }
    }
    Ok(tally)
}

fn is_excused(report: &BoundReport, call: &Call, holds_once_initialised: bool) -> bool {
    let assumes = |words| report.assumptions.iter().any(|it| it.contains(words));
    holds_once_initialised && assumes("are initialised already")
        || call.shape == worlds::SHAPES - 1 && assumes("No other class extends")
        || report.warnings.iter().any(|it| it.text.contains("closes a cycle"))
}
