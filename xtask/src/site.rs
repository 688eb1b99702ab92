//! Builds and serves the page.

use crate::install::node_tool;
use crate::shell::{Result, command, run, say};
use crate::wasm::{self, Profile};

pub(crate) fn serve(args: &[&str]) -> Result {
    let mut vite = node_tool("vite", args)?;
    wasm::build(Profile::Dev)?;
    say("Serving the playground; after a change to the Rust, run `cargo xtask wasm`");
    run(&mut vite)
}

pub(crate) fn build(profile: Profile) -> Result {
    let mut vite = node_tool("vite", &["build"])?;
    wasm::build(profile)?;
    say("Writing the site to dist/");
    run(&mut vite)?;
    run(&mut command("node", &["www/build/zip.js"]))
}
