//! Builds, serves and tests Highwater. Each task first installs whatever it lacks.

mod checks;
mod install;
mod shell;
mod site;
mod wasm;

use std::process::ExitCode;

use wasm::Profile;

const USAGE: &str = "\
cargo xtask TASK

  serve [VITE ARGS]      build the playground and serve it, reloading as www/ changes
  dist                   write the static site, and the one-file page, to dist/
  wasm                   rebuild the analyser for a running `serve`
  test [PART [ARGS]]     run every check, or one part with extra arguments for its tool:
                         fmt, clippy, rust, wasm, lint, types, unit, browser
  bench [native|page]    measure the analyser and the page";

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let args: Vec<&str> = args.iter().map(String::as_str).collect();
    let outcome = match args[..] {
        ["serve", ref rest @ ..] => site::serve(rest),
        ["dist"] => site::dist(),
        ["wasm"] => wasm::build(Profile::Dev),
        ["test"] => checks::all(),
        ["test", part, ref rest @ ..] if checks::PARTS.contains(&part) => checks::one(part, rest),
        ["bench"] => checks::bench_native().and_then(|()| checks::bench_page()),
        ["bench", "native"] => checks::bench_native(),
        ["bench", "page"] => checks::bench_page(),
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
