//! The tests.

use std::time::Instant;

use crate::install::{self, C_COMPILER, CHROMEDRIVER, CHROMIUM, CVC5, FIREFOX, ISL, JDK, Z3};
use crate::install::{Need, PDFLATEX, RSVG, node_tool};
use crate::shell::{Result, command, run, run_buffered, say};
use crate::site;
use crate::wasm::{self, Profile};

/// The parts of `cargo xtask test` that can be run alone.
pub(crate) const PARTS: [&str; 9] =
    ["fmt", "clippy", "rust", "wasm", "lint", "types", "unit", "browser", "browser-dev"];

const RUST_NEEDS: &[Need] = &[C_COMPILER, Z3, CVC5, ISL, JDK];
const UNIT_NEEDS: &[Need] = &[JDK, PDFLATEX];
const BROWSER_NEEDS: &[Need] = &[JDK, CHROMIUM, FIREFOX, RSVG];

/// Every check, on the page as it is published.
pub(crate) fn all() -> Result {
    [RUST_NEEDS, UNIT_NEEDS, BROWSER_NEEDS, &[CHROMEDRIVER]]
        .into_iter()
        .try_for_each(install::system)?;
    side_by_side(&[&["fmt"], &["rust"], &["clippy"], &["lint"]], || {
        site::build(Profile::Dist)?;
        every([
            timed("types", || types(&[])),
            timed("wasm", || wasm::test(Profile::Dist, &[])),
            timed("unit", || unit(&[])),
            timed("browser", || browser(&[])),
        ])
    })
}

/// What is worth running after each edit.
pub(crate) fn quick() -> Result {
    [RUST_NEEDS, BROWSER_NEEDS].into_iter().try_for_each(install::system)?;
    side_by_side(&[&["rust", "--tests"]], || {
        site::build(Profile::Dev)?;
        every([timed("types", || types(&[])), timed("browser", || browser(&["smoke"]))])
    })
}

pub(crate) fn one(part: &str, args: &[&str]) -> Result {
    match part {
        "fmt" => {
            install::component("fmt", "rustfmt")?;
            run(command("cargo", &["fmt", "--all", "--check"]).args(args))
        }
        "clippy" => {
            install::component("clippy", "clippy")?;
            install::system(&[C_COMPILER, ISL])?;
            run(command("cargo", &["clippy", "--workspace", "--all-targets"])
                .args(args)
                .args(["--", "-D", "warnings"]))
        }
        "rust" => {
            install::system(RUST_NEEDS)?;
            run(command("cargo", &["test", "--workspace", "--no-fail-fast"]).args(args))
        }
        "lint" => {
            run(node_tool("eslint", &["--max-warnings", "0"])?.args(args))?;
            run(&mut node_tool("prettier", &["--check", "--log-level", "warn", "."])?)
        }
        "wasm" => wasm::test(Profile::Dev, args),
        "types" => wasm::build(Profile::Dev).and_then(|()| types(args)),
        "unit" => wasm::build(Profile::Dev).and_then(|()| unit(args)),
        "browser" => site::build(Profile::Dist).and_then(|()| browser(args)),
        "browser-dev" => site::build(Profile::Dev).and_then(|()| browser(args)),
        _ => Err(format!("no part is called {part}")),
    }
}

fn types(args: &[&str]) -> Result {
    run(&mut node_tool("tsc", args)?)
}

fn unit(args: &[&str]) -> Result {
    install::system(UNIT_NEEDS)?;
    run(node_tool("vitest", &["run", "--project", "unit"])?.args(args))
}

fn browser(args: &[&str]) -> Result {
    install::system(BROWSER_NEEDS)?;
    let mut vitest = node_tool("vitest", &["run", "--project", "browser"])?;
    let firefox = install::firefox().ok_or("Firefox was not installed")?;
    let chromium = install::lightest_chromium().ok_or("Chromium was not installed")?;
    run(vitest.args(args).env("FIREFOX", firefox).env("CHROMIUM", chromium))
}

/// Runs some parts beside the checks of the page, and all of them even after a failure, so that one
/// run shows all that is wrong. Each part's output is held back until it ends.
fn side_by_side(parts: &[&[&str]], page: impl FnOnce() -> Result) -> Result {
    install::node_modules()?;
    let xtask = std::env::current_exe().map_err(|error| error.to_string())?;
    let apart =
        |part: &&[&str]| timed(part[0], || run_buffered(command(&xtask, &["test"]).args(*part)));
    timed("everything", || {
        std::thread::scope(|scope| {
            let others = scope.spawn(|| every(parts.iter().map(apart)));
            every([page(), others.join().expect("no check panics")])
        })
    })
}

fn timed(name: &str, check: impl FnOnce() -> Result) -> Result {
    let (start, outcome) = (Instant::now(), check());
    let verdict = if outcome.is_ok() { "passed" } else { "FAILED" };
    say(&format!("{name}: {verdict} in {} s", start.elapsed().as_secs()));
    outcome
}

fn every(outcomes: impl IntoIterator<Item = Result>) -> Result {
    let failures = Vec::from_iter(outcomes.into_iter().filter_map(Result::err));
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n       ")) }
}
