//! Cost equations: our bounds and times, and CoFloCo's beside them.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use cpu_time::ThreadTime;
use fastrand::Rng;
use highwater_analysis::workbench::costs::{CostFile, EFFORT, describe, read};
use highwater_presburger::Budget;
use highwater_recurrence::cost::{Growth, Options, Solution, solve};
use highwater_tests::evaluation::confirm;

/// The seconds of CPU that CoFloCo gets for a file.
const LIMIT: u32 = 10;
/// Evaluations of each system: the largest input, how many, and their most steps.
const EVALUATIONS: [(i64, usize, usize); 2] = [(8, 200, 2_000), (150, 60, 50_000)];

/// What one tool made of one file. With no growth, it found no bound.
struct Outcome {
    growth: Option<Growth>,
    milliseconds: f64,
}

/// Prints a row for each file under the paths, and then the totals. Says whether every bound
/// was confirmed by evaluation.
pub(crate) fn print(paths: &[&str], cofloco: Option<&str>) -> bool {
    let (mut files, mut pending) = (Vec::new(), Vec::from_iter(paths.iter().map(PathBuf::from)));
    while let Some(path) = pending.pop() {
        match std::fs::read_dir(&path) {
            Ok(entries) => pending.extend(entries.flatten().map(|entry| entry.path())),
            Err(_) => files.push(path),
        }
    }
    files.sort();
    println!(
        "| File | Growth | ms | Evaluations within it | CoFloCo | ms |\n|---|---|--:|--:|---|--:|"
    );
    let (mut ours, mut theirs, mut is_sound) = (Vec::new(), Vec::new(), true);
    for path in &files {
        let (outcome, confirmed) = highwater(&std::fs::read_to_string(path).unwrap_or_default());
        let other = cofloco.map(|program| run_cofloco(program, path));
        let cells = |Outcome { growth, milliseconds }: &Outcome| {
            format!(
                "{} | {milliseconds:.1}",
                growth.map_or("none".into(), |growth| growth.to_string())
            )
        };
        is_sound &= confirmed.is_ok();
        let confirmed =
            confirmed.map_or_else(|why| format!("**{why}**"), |count| count.to_string());
        let beside = other.as_ref().map_or(" | ".into(), cells);
        println!("| {} | {} | {confirmed} | {beside} |", path.display(), cells(&outcome));
        ours.push(outcome);
        theirs.extend(other);
    }
    println!(
        "\n| Tool | Bounded, of {} | Median, ms | Slowest, ms |\n|---|--:|--:|--:|",
        files.len()
    );
    for (tool, outcomes) in [("Highwater", &ours), ("CoFloCo", &theirs)] {
        let mut times: Vec<f64> = outcomes.iter().map(|outcome| outcome.milliseconds).collect();
        times.sort_by(f64::total_cmp);
        let bounded = outcomes.iter().filter(|outcome| outcome.growth.is_some()).count();
        if let (Some(median), Some(slowest)) = (times.get(times.len() / 2), times.last()) {
            println!("| {tool} | {bounded} | {median:.1} | {slowest:.0} |");
        }
    }
    if cofloco.is_some() {
        compare(&ours, &theirs);
    }
    is_sound
}

fn compare(ours: &[Outcome], theirs: &[Outcome]) {
    let verdict = |(ours, theirs): (&Outcome, &Outcome)| match (ours.growth, theirs.growth) {
        (Some(_), None) => 0,
        (Some(a), Some(b)) if a < b => 1,
        (Some(a), Some(b)) if a == b => 2,
        (None, None) => 3,
        (Some(_), Some(_)) => 4,
        (None, Some(_)) => 5,
    };
    let verdicts = [
        "Better: only ours is a bound",
        "Better: ours grows more slowly",
        "Equal growth",
        "Neither has a bound",
        "Worse: ours grows faster",
        "Worse: only CoFloCo has a bound",
    ];
    println!("\n| | Systems |\n|---|--:|");
    for (at, name) in verdicts.into_iter().enumerate() {
        println!(
            "| {name} | {} |",
            ours.iter().zip(theirs).filter(|pair| verdict(*pair) == at).count()
        );
    }
}

/// Reads the text, and finds and prints both bounds. The growth is the first entry's.
fn highwater(text: &str) -> (Outcome, Result<usize, String>) {
    let start = ThreadTime::now();
    let Ok(file) = read(text) else { return (Outcome { growth: None, milliseconds: 0.0 }, Ok(0)) };
    let solution =
        solve(&file.system, Options { lower: true, heights: false }, &Budget::new(EFFORT));
    let is_bounded = describe(&file, &solution, text).iter().all(|answer| answer.growth.is_some());
    let milliseconds = start.elapsed().as_secs_f64() * 1000.0;
    let growth = solution.bounds[file.entries[0].0].upper.growth(&Budget::unlimited());
    (
        Outcome { growth: growth.ok().filter(|_| is_bounded), milliseconds },
        evaluate(&file, &solution),
    )
}

fn evaluate(file: &CostFile, solution: &Solution) -> Result<usize, String> {
    let (mut met, rng) = (0, &mut Rng::with_seed(0));
    for &(entry, _) in &file.entries {
        for plan in EVALUATIONS {
            met += confirm(&file.system, (entry, &solution.bounds[entry]), plan, rng)?;
        }
    }
    Ok(met)
}

/// CoFloCo reports the CPU time of its analysis, which leaves out starting Prolog.
fn run_cofloco(program: &str, file: &Path) -> Outcome {
    let mut command = Command::new("sh");
    command.args([
        "-c",
        &format!("ulimit -t {LIMIT}; exec \"$@\""),
        "sh",
        program,
        "-s",
        "-v",
        "0",
        "-i",
    ]);
    let output = command.arg(file).stdin(Stdio::null()).output().expect("there is a shell");
    let output = String::from_utf8_lossy(&output.stdout);
    let after = |label: &str| output.split(label).nth(1)?.split_whitespace().next();
    let degree = after("Asymptotic class:").and_then(|class| match class {
        "constant" => Some(0),
        "n" => Some(1),
        _ => class.strip_prefix("n^")?.parse().ok(),
    });
    let milliseconds = after("Total analysis performed in").and_then(|time| time.parse().ok());
    Outcome {
        growth: degree.map(|degree| Growth { degree, ..Growth::CONSTANT }),
        milliseconds: milliseconds.unwrap_or(f64::from(LIMIT) * 1000.0),
    }
}
