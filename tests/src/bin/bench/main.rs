//! Prints the analyser's figures, as Markdown. `docs/performance.md` says what each means.

mod figure7;
mod generated;
mod timing;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

const USAGE: &str = "\
bench                             all of the tables
bench times [FILE|FOLDER]...      the time to analyse each program; by default, the gallery's
bench figure7                     Chin et al.'s benchmarks
bench generated [COUNT [SHAPE]]   bounds against runs of generated programs; by default 10,000
bench seed SEED                   one generated program";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let gallery = [Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples")];
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => {
            timing::print(&gallery);
            figure7::print();
            generated::print(10_000, None);
        }
        ["times"] => timing::print(&gallery),
        ["times", paths @ ..] => timing::print(&Vec::from_iter(paths.iter().map(PathBuf::from))),
        ["figure7"] => figure7::print(),
        ["generated"] => generated::print(10_000, None),
        ["generated", count, shape @ ..] if count.parse::<u64>().is_ok() && shape.len() < 2 => {
            generated::print(count.parse().unwrap_or_default(), shape.first().copied());
        }
        ["seed", seed] if seed.parse::<u64>().is_ok() => {
            generated::show(seed.parse().unwrap_or_default())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}
