//! The benchmarks. docs/performance.md says what each measures.

use std::process::Command;

use crate::install::{self, C_COMPILER, CHROMIUM, ISL, node_tool};
use crate::shell::{Result, command, output, root, run, say};
use crate::site;
use crate::wasm::{self, Profile};

/// The parts of `cargo xtask bench`, in the order in which they run.
pub(crate) const PARTS: [&str; 5] = ["native", "scaling", "solver", "page", "fuzz"];

pub(crate) fn one(part: &str) -> Result {
    say(&format!("Measuring: {part}"));
    let benchmark = |name| command("cargo", &["bench", "-p", "highwater-tests", "--bench", name]);
    match part {
        "native" => run(&mut tool("release", &[])),
        "scaling" => run(&mut benchmark("scaling")),
        "solver" => {
            install::system(&[C_COMPILER, ISL])?;
            // Only a debug build records, and it appends.
            let queries = root().join("target/queries.txt");
            _ = std::fs::remove_file(&queries);
            run(tool("dev", &["analyse"]).env("HIGHWATER_QUERIES", &queries))?;
            run(benchmark("isl").arg("--").arg(queries))
        }
        "fuzz" => fuzz(),
        _ => {
            let native =
                output(&mut tool("release", &["gallery"])).ok_or("`bench gallery` failed")?;
            site::build(Profile::Dist)?;
            install::system(&[CHROMIUM])?;
            let chromium = install::chromium().ok_or("Chromium was not installed")?;
            run(command("node", &["tests/browser/bench.js", &native]).env("CHROMIUM", chromium))
        }
    }
}

/// The tests' fuzzers, with many more seeds.
fn fuzz() -> Result {
    run(&mut tool("release", &["fuzz", "20000"]))?;
    wasm::build(Profile::Dev)?;
    let mut links = node_tool("vitest", &["run", "--project", "unit", "links/fuzz"])?;
    run(links.env("HIGHWATER_SCALE", "50"))
}

fn tool(profile: &str, args: &[&str]) -> Command {
    let mut cargo = command("cargo", &["run", "-p", "highwater-tests", "--bin", "bench"]);
    cargo.args(["--profile", profile, "--"]).args(args);
    cargo
}
