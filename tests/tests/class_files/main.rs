//! Class files and jars, against javac, javap and a real JVM.

mod assembler;
mod damage;
mod listings;
mod machine;
mod releases;
mod runs;

use std::path::PathBuf;
use std::sync::LazyLock;

use highwater_tests::classes::{File, javac};

const SOURCES: [(&str, &str); 5] = [
    ("Numbers", include_str!("programs/Numbers.java")),
    ("Heap", include_str!("programs/Heap.java")),
    ("Control", include_str!("programs/Control.java")),
    ("Statics", include_str!("programs/Statics.java")),
    ("Measured", include_str!("programs/Measured.java")),
];

/// The classes of [`SOURCES`].
static CLASSES: LazyLock<Vec<File>> = LazyLock::new(|| javac(&folder("all"), &["-g"], &SOURCES));

fn folder(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("class_files").join(name)
}

fn class(name: &str) -> &'static File {
    let found = CLASSES.iter().find(|file| file.0.ends_with(&format!("{name}.class")));
    found.unwrap()
}
