//! Builds, serves and tests Highwater. Each task first installs whatever it lacks.

mod bench;
mod checks;
mod install;
mod package;
mod shell;
mod site;
mod wasm;

use std::process::ExitCode;

use wasm::Profile;

const USAGE: &str = "\
cargo xtask TASK

  serve [VITE ARGS]      build the playground and serve it, reloading as www/ changes
  dist                   write the static site, the one-file page and a zip of both to dist/
  package                package the crates, and try `cargo install` from them and from git
  wasm                   rebuild the analyser for a running `serve`
  test                   run every check
  test quick             run the native tests, the type checker and a tour of the page
  test PART [ARGS]       run one part, with extra arguments for its tool:
                         fmt, clippy, rust, wasm, lint, types, unit, browser, browser-dev
  bench [PART]           measure everything, or one part: native, scaling, solver, page, fuzz";

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let args: Vec<&str> = args.iter().map(String::as_str).collect();
    let outcome = match args[..] {
        ["serve", ref rest @ ..] => site::serve(rest),
        ["dist"] => site::build(Profile::Dist),
        ["package"] => package::check(),
        ["wasm"] => wasm::build(Profile::Dev),
        ["test"] => checks::all(),
        ["test", "quick"] => checks::quick(),
        ["test", part, ref rest @ ..] if checks::PARTS.contains(&part) => checks::one(part, rest),
        ["bench"] => bench::PARTS.into_iter().try_for_each(bench::one),
        ["bench", part] if bench::PARTS.contains(&part) => bench::one(part),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("xtask: {message}");
            ExitCode::FAILURE
        }
    }
}
