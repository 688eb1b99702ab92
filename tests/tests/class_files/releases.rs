//! A jar's versions of a class, against the one that a real JVM takes.

use std::fs;
use std::process::Command;

use highwater_program::machine::{Machine, Options};
use highwater_program::open;
use highwater_tests::classes::{javac, output};

use crate::assembler::{Entry, jar};
use crate::folder;

/// Prints what `Own.version` returns in each jar.
const ORACLE: &str = r#"class Oracle {
    public static void main(String[] jars) throws Exception {
        for (String jar : jars) {
            var loader = new java.net.URLClassLoader(new java.net.URL[] {new java.io.File(jar).toURI().toURL()}, null);
            System.out.println("returned " + loader.loadClass("Own").getMethod("version").invoke(null));
        }
    }
}"#;

/// A manifest, the folders for later Javas, and the version that is to be taken.
const JARS: [(&str, &[u8], u8); 7] = [
    ("Multi-Release: true", &[11], 11),
    ("Created-By: us\r\nmulti-release: TRUE", &[9, 11, 10], 11),
    ("Created-By: u\n s\nMulti-Release: true", &[9, 99], 9),
    ("Multi-Release: true", &[7, 99], 0),
    ("Multi-Release: true", &[8], 8),
    ("Multi-Release: false", &[11], 0),
    ("\nName: Own.class\nMulti-Release: true", &[11], 0),
];

#[test]
fn a_multi_release_jar_gives_the_class_that_a_jvm_runs() {
    let folder = folder("releases");
    let own = "public class Own { public static int version() { return 123; } }";
    let classes = javac(&folder, &[], &[("Own", own), ("Oracle", ORACLE)]);
    let class = &classes.iter().find(|it| it.0.ends_with("Own.class")).unwrap().1;
    // `bipush 123; ireturn`
    let at = 1 + class.windows(3).position(|code| code == [0x10, 123, 0xAC]).unwrap();
    let (mut java, mut ours) = (Command::new("java"), String::new());
    java.arg("-cp").arg(&folder).arg("Oracle");
    for (index, (manifest, versions, taken)) in JARS.into_iter().enumerate() {
        let manifest = format!("Manifest-Version: 1.0\n{manifest}\n");
        let mut entries = vec![Entry::new("META-INF/MANIFEST.MF", manifest.as_bytes())];
        for &version in [0].iter().chain(versions) {
            let folder =
                if version > 0 { format!("META-INF/versions/{version}/") } else { String::new() };
            let bytes = [&class[..at], &[version], &class[at + 1..]].concat();
            entries.push(Entry::new(&format!("{folder}Own.class"), &bytes));
        }
        let (path, bytes) = (folder.join(format!("{index}.jar")), jar(&entries));
        fs::write(&path, &bytes).unwrap();
        java.arg(path);

        let opened = open(&[("own.jar", &bytes)]);
        let notes = Vec::from_iter(opened.problems.iter().map(|it| &it.message));
        assert_eq!(notes.len(), usize::from(taken > 0), "{manifest}");
        assert!(
            notes.iter().all(|it| it.contains(&format!("`Own` for Java {taken}."))),
            "{notes:?}"
        );
        let program = opened.read().program.unwrap();
        let method = program.method_named("Own.version").unwrap();
        let outcome = Machine::new(&program, method, &[], Options::default()).unwrap().run();
        assert_eq!(outcome.to_string(), format!("returned {taken}"), "{manifest}");
        ours += &format!("{outcome}\n");
    }
    assert_eq!(ours, output(&mut java));
}
