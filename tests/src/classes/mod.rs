//! Class files held against the JDK: its compiler, its disassembler and its virtual machine.

pub mod compare;
pub mod fuzz;
pub mod generator;
pub mod oracle;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use highwater_program::{Opened, Program};

/// A file's name and content.
pub type File = (String, Vec<u8>);

/// Compiles classes, each given by name and source, into a fresh folder.
pub fn javac(folder: &Path, flags: &[&str], sources: &[(&str, &str)]) -> Vec<File> {
    _ = fs::remove_dir_all(folder);
    fs::create_dir_all(folder).expect("the folder can be made");
    let mut javac = Command::new("javac");
    javac.args(["-encoding", "UTF-8", "-J-XX:TieredStopAtLevel=1", "-d"]).arg(folder).args(flags);
    for (name, source) in sources {
        let path = folder.join(format!("{name}.java"));
        fs::write(&path, source).expect("the source can be written");
        javac.arg(path);
    }
    output(&mut javac);
    files(folder, "class")
}

/// What a tool of the JDK prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let output = command.output().expect("a JDK is installed");
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// The file itself, or those in a folder that have this extension.
pub fn files(path: &Path, extension: &str) -> Vec<File> {
    if !path.is_dir() {
        return vec![(path.display().to_string(), fs::read(path).expect("the file can be read"))];
    }
    let entries = fs::read_dir(path).expect("the folder can be read").flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.retain(|path| path.is_dir() || path.extension().is_some_and(|it| it == extension));
    paths.sort();
    paths.iter().flat_map(|path| files(path, extension)).collect()
}

/// [`highwater_program::open`], for files that own their bytes.
pub fn open(files: &[File]) -> Opened {
    highwater_program::open(&Vec::from_iter(files.iter().map(|(name, bytes)| (&**name, &**bytes))))
}

/// The program of files about which there is nothing to say.
#[track_caller]
pub fn program(files: &[File]) -> Program {
    let opened = open(files);
    assert_eq!(opened.problems, []);
    let reading = opened.read();
    assert_eq!(reading.diagnostics, []);
    reading.program.expect("there is no error")
}
