//! Compiles the analyser to WebAssembly, and runs its tests in a browser.

use std::path::Path;
use std::process::Command;

use crate::install::{self, CHROMEDRIVER, CHROMIUM, Need};
use crate::shell::{Result, command, output, root, run, say, which, write};

const TARGET: &str = "wasm32-unknown-unknown";
/// Apart from the native folder, since the two may be built by different compilers.
const TARGET_DIR: &str = "target/wasm";
/// Where the page imports the analyser from.
const PACKAGE: &str = "www/wasm";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Profile {
    Dev,
    Dist,
}

impl Profile {
    fn name(self) -> &'static str {
        match self {
            Profile::Dev => "wasm-dev",
            Profile::Dist => "wasm-dist",
        }
    }
}

/// Writes the module, its JavaScript glue and its TypeScript declarations to `www/wasm`.
pub(crate) fn build(profile: Profile) -> Result {
    let bindgen = install::wasm_bindgen("wasm-bindgen")?;
    let mut cargo = cargo("build", profile)?;
    if profile == Profile::Dist {
        // The tests' dependencies switch on features of ours. Built apart, all would be built twice.
        cargo.args(["--lib", "--test", "boundary"]);
    }
    say("Compiling the analyser to WebAssembly");
    run(&mut cargo)?;
    let module = format!("{TARGET_DIR}/{TARGET}/{}/highwater_web.wasm", profile.name());
    let mut bindgen = command(bindgen, &[&module, "--target", "web", "--omit-default-module-path"]);
    bindgen.args(["--out-dir", PACKAGE, "--out-name", "highwater"]);
    if profile == Profile::Dist {
        bindgen.args(["--remove-name-section", "--remove-producers-section"]);
    }
    run(&mut bindgen)
}

/// Runs the `wasm-bindgen-test` tests of `web/` in headless Chromium.
pub(crate) fn test(profile: Profile, args: &[&str]) -> Result {
    install::system(&[CHROMIUM, CHROMEDRIVER])?;
    let runner = install::wasm_bindgen("wasm-bindgen-test-runner")?;
    let (browser, driver) =
        install::chromium().zip(install::chromedriver()).ok_or("Chromium was not installed")?;
    let mut flags = vec![
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];
    if install::is_root() {
        flags.push("--no-sandbox");
    }
    let settings = root().join("target/webdriver.json");
    std::fs::create_dir_all(root().join("target")).map_err(|error| error.to_string())?;
    write(
        &settings,
        &format!(r#"{{"goog:chromeOptions": {{"binary": {browser:?}, "args": {flags:?}}}}}"#),
    )?;
    run(cargo("test", profile)?
        .args(["--test", "boundary"])
        .args(args)
        .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER", runner)
        .env("CHROMEDRIVER", driver)
        .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", settings)
        .env("WASM_BINDGEN_TEST_TIMEOUT", "300"))
}

/// Debian's compiler and the source of its standard library, for where rustup has no target.
const DEBIAN_RUST: Need = Need {
    what: "a Rust compiler for WebAssembly",
    present: || {
        ["/usr/bin/cargo", "/usr/bin/rust-lld"].iter().all(|path| Path::new(path).exists())
            && has_source("/usr/bin/rustc")
    },
    debian: "rustc-web cargo-web rust-web-src lld-22",
    mac: "rustup target add wasm32-unknown-unknown",
};

/// A cargo command for `web/`, with whichever compiler can reach the target.
fn cargo(subcommand: &str, profile: Profile) -> Result<Command> {
    let args = [subcommand, "--package", "highwater-web", "--profile", profile.name()];
    let is_debian = !has_target() && ((DEBIAN_RUST.present)() || !add_target());
    let mut cargo = command(if is_debian { "/usr/bin/cargo" } else { "cargo" }, &args);
    if is_debian {
        install::system(&[DEBIAN_RUST])
            .map_err(|advice| format!("`rustup target add {TARGET}` did not work, so {advice}"))?;
        cargo.env("RUSTC", "/usr/bin/rustc").env("RUSTDOC", "/usr/bin/rustdoc");
        // rustup points this at its own compiler's libraries.
        cargo.env_remove("LD_LIBRARY_PATH");
        cargo.arg("-Zbuild-std=std,panic_abort").env("RUSTC_BOOTSTRAP", "1");
    }
    cargo.args(["--target", TARGET, "--target-dir", TARGET_DIR]);
    Ok(cargo)
}

/// Whether a compiler has the source of its standard library.
fn has_source(rustc: &str) -> bool {
    output(&mut command(rustc, &["--print", "sysroot"]))
        .is_some_and(|sysroot| Path::new(&sysroot).join("lib/rustlib/src/rust").exists())
}

fn has_target() -> bool {
    output(&mut command("rustc", &["--print", "target-libdir", "--target", TARGET]))
        .is_some_and(|folder| Path::new(&folder).exists())
}

fn add_target() -> bool {
    if which("rustup").is_none() {
        return false;
    }
    say("Adding the WebAssembly target with rustup");
    let added = output(&mut command("rustup", &["target", "add", TARGET])).is_some();
    if !added {
        say("rustup could not; using Debian's compiler for WebAssembly instead");
    }
    added && has_target()
}
