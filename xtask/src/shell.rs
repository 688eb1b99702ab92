//! Running commands, and finding programs and folders.

use std::env;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

/// A failure is a message for the person at the terminal.
pub(crate) type Result<T = ()> = std::result::Result<T, String>;

/// The top of the repository.
pub(crate) fn root() -> PathBuf {
    // Cargo sets this when it runs us; the compiled-in value would be stale in a moved checkout.
    let xtask = env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    Path::new(&xtask).parent().expect("xtask lies inside the repository").to_owned()
}

/// Where installed tools are kept, shared by all of this user's checkouts.
pub(crate) fn cache() -> PathBuf {
    env::var_os("XDG_CACHE_HOME")
        .or_else(|| env::var_os("LOCALAPPDATA"))
        .map(PathBuf::from)
        .or_else(|| env::home_dir().map(|home| home.join(".cache")))
        .unwrap_or_else(|| root().join("target"))
        .join("highwater")
}

pub(crate) fn say(message: &str) {
    eprintln!("==> {message}");
}

/// The program of this name on PATH.
pub(crate) fn which(name: &str) -> Option<PathBuf> {
    let endings: &[&str] = if cfg!(windows) { &[".exe", ".cmd"] } else { &[""] };
    env::split_paths(&env::var_os("PATH")?)
        .flat_map(|folder| endings.iter().map(move |ending| folder.join(format!("{name}{ending}"))))
        .find(|path| path.is_file())
}

/// A command that will run at the top of the repository.
pub(crate) fn command(program: impl AsRef<Path>, args: &[&str]) -> Command {
    let program = program.as_ref();
    let found = program.to_str().and_then(which);
    let mut command = Command::new(found.as_deref().unwrap_or(program));
    command.args(args).current_dir(root());
    command
}

/// Runs a command in the terminal, and fails if it does.
pub(crate) fn run(command: &mut Command) -> Result {
    let status = command.status();
    verdict(command, status)
}

/// The same, but shows its output in one piece at its end, apart from what else is running.
pub(crate) fn run_buffered(command: &mut Command) -> Result {
    let status = std::io::pipe().and_then(|(mut reader, writer)| {
        let mut child = command.stdout(writer.try_clone()?).stderr(writer).spawn()?;
        // The pipe ends only once the command has let go of it too.
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let mut printed = Vec::new();
        reader.read_to_end(&mut printed)?;
        eprint!("{}", String::from_utf8_lossy(&printed));
        child.wait()
    });
    verdict(command, status)
}

fn verdict(command: &Command, status: std::io::Result<ExitStatus>) -> Result {
    match status {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("`{}` failed ({status})", shown(command))),
        Err(error) => Err(format!("could not start `{}`: {error}", shown(command))),
    }
}

/// What a command prints, if it succeeds.
pub(crate) fn output(command: &mut Command) -> Option<String> {
    let output = command.stdin(Stdio::null()).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

pub(crate) fn read(path: &Path) -> Result<String> {
    std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))
}

pub(crate) fn write(path: &Path, text: &str) -> Result {
    std::fs::write(path, text).map_err(|error| format!("{}: {error}", path.display()))
}

fn shown(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}
