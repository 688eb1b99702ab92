//! isl, behind a small C program.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::LazyLock;

/// The processor time that isl gets for a question, in milliseconds.
const PATIENCE: &str = "500";

static DRIVER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (source, program) = (folder.join("isl-driver.c"), folder.join("isl-driver"));
    std::fs::write(&source, include_str!("driver.c")).expect("the target folder is writable");
    let homebrew = ["-I/opt/homebrew/include", "-L/opt/homebrew/lib"];
    let mut compile = Command::new("cc");
    compile.args(["-O2", "-Wall", "-o"]).arg(&program).arg(source).arg("-lisl");
    compile.args(homebrew.iter().filter(|_| cfg!(target_os = "macos")));
    let compiled = compile.status().is_ok_and(|status| status.success());
    assert!(compiled, "this needs a C compiler and isl, which `cargo xtask test` installs");
    program
});

pub(crate) struct Isl {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Isl {
    pub(crate) fn start() -> Isl {
        let mut command = Command::new(&*DRIVER);
        command.arg(PATIENCE).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().expect("the driver starts");
        let answers = BufReader::new(process.stdout.take().expect("it is piped"));
        Isl { process, answers }
    }

    /// The answer to a question (see `driver.c`), or `None` if isl gives up.
    pub(crate) fn ask(&mut self, fields: &[&str]) -> Option<u64> {
        let questions = self.process.stdin.as_mut().expect("it is piped");
        let question = fields.join("|") + "\n";
        let mut answer = String::new();
        questions.write_all(question.as_bytes()).expect("the driver is listening");
        self.answers.read_line(&mut answer).expect("the driver answers");
        if answer.is_empty() {
            // isl does not always survive being interrupted.
            *self = Isl::start();
        }
        answer.trim().parse().ok()
    }
}

impl Drop for Isl {
    fn drop(&mut self) {
        // Waiting closes the driver's input, which ends it.
        self.process.wait().expect("the driver ends");
    }
}
