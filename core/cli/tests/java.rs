//! Class files, jars and listings on the command line.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::{Value, json};

const SOURCE: &str = "package p;
class A {
    static int down(int n) { return n <= 0 ? 0 : 1 + down(n - 1); }
    static int twice(int n) { return 2 * n; }
    static long twice(long n) { return 2 * n; }
    static int share(int n) { return 100 / n; }
    static long now() { return System.nanoTime(); }
    static long later() { return now() + B.one(); }
}
class B { static int one() { return 1; } }";

/// A folder with `A.java`, its classes under `out`, and those again as `a.jar`.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("java");
    _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(folder.join("empty")).unwrap();
    std::fs::write(folder.join("A.java"), SOURCE).unwrap();
    for (tool, arguments) in [("javac", "-g -d out A.java"), ("jar", "cf a.jar -C out .")] {
        let status = Command::new(tool).args(arguments.split(' ')).current_dir(&folder).status();
        assert!(status.unwrap().success());
    }
    folder
});

/// The exit status, standard output and standard error.
fn highwater(line: &str) -> (i32, String, String) {
    let mut highwater = Command::new(env!("CARGO_BIN_EXE_highwater"));
    let output = highwater.args(line.split(' ')).current_dir(&*FOLDER).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn output(line: &str) -> String {
    let (status, output, errors) = highwater(line);
    assert_eq!((status, &*errors), (0, ""));
    output
}

fn json(line: &str) -> Value {
    serde_json::from_str(&output(&format!("{line} --json"))).unwrap()
}

fn write(name: &str, bytes: impl AsRef<[u8]>) {
    std::fs::write(FOLDER.join(name), bytes).unwrap();
}

#[test]
fn classes_a_folder_a_jar_and_their_listing_give_the_same_bounds() {
    write("listed.txt", output("list a.jar"));
    write("b.txt", output("list out/p/B.class"));
    let text = output("analyze out/p/A.class out/p/B.class");
    for paths in ["out", "a.jar", "listed.txt", "out/p/A.class b.txt"] {
        assert_eq!(output(&format!("analyze {paths}")), text, "{paths}");
    }
    let down = json("analyze a.jar --method p.A.down --resource depth --at=4");
    assert_eq!(down["methods"][0]["bounds"][0]["at"], json!([5]));
}

#[test]
fn a_jar_says_each_assumption_and_unknown_once_and_ends_with_the_shares() {
    let text = output("analyze a.jar");
    assert_eq!(text.matches("No `int` or `long` overflows.").count(), 1, "{text}");
    assert!(text.contains("\n  contract java.lang.System.nanoTime stack 20  // in 2 bounds\n"));
    assert!(!text.contains("java.lang.Object.<init>("), "only written methods are listed");
    let shares = "stack of 9 methods: 7 (78%) bounded, 2 (22%) with unknowns, 0 (0%) not bounded";
    assert_eq!(text.lines().last(), Some(shares));
}

#[test]
fn a_contract_in_a_file_of_its_own_replaces_an_unknown() {
    write("contracts.txt", "contract java.lang.System.nanoTime depth 3\n");
    let at = |paths| {
        let output = json(&format!("analyze {paths} --method p.A.later --resource depth --at="));
        output["methods"][0]["bounds"][0]["at"][0].clone()
    };
    assert_eq!([at("a.jar"), at("a.jar contracts.txt")], [json!(null), json!(5)]);
}

#[test]
fn a_run_says_where_it_threw_what_it_lacked_and_whether_it_wrapped() {
    let ending = |method: &str, arguments: &str| {
        let run = json(&format!("run out --method p.A.{method} --args={arguments}"));
        json!([run["outcome"], run["message"], run["wrapped"]])
    };
    let threw = "threw java.lang.ArithmeticException at p.A.share at offset 3";
    assert_eq!(ending("share", "0"), json!(["threw", threw, false]));
    let lacked = "stopped for lack of java.lang.System.nanoTime at p.A.now at offset 0";
    assert_eq!(ending("later", ""), json!(["missing", lacked, false]));
    assert_eq!(ending("twice(I)I", "2147483647"), json!(["returned", "returned -2", true]));
}

#[test]
fn a_name_that_is_not_enough_gets_the_choices() {
    let refusal = |name: &str| {
        let (status, _, errors) = highwater(&format!("analyze a.jar --method {name}"));
        assert_eq!(status, 2);
        errors
    };
    assert!(refusal("p.A.twice").ends_with("in quotes:\n  p.A.twice(I)I\n  p.A.twice(J)J\n"));
    assert!(refusal("A.down").ends_with("The program has: p.A.down.\n"));
    assert!(refusal("java.lang.System.nanoTime").contains("is not in these files"));
}

#[test]
fn a_bad_file_is_named() {
    let class = std::fs::read(FOLDER.join("out/p/B.class")).unwrap();
    write("Cut.class", &class[..50]);
    for (paths, start) in [
        ("out Cut.class", "error: Cut.class: This class file is cut short."),
        ("empty", "error: empty: This folder holds no class files."),
        ("out A.java", "error: This is Java source"),
    ] {
        let (status, output, errors) = highwater(&format!("analyze {paths}"));
        assert!(status == 1 && output.is_empty() && errors.starts_with(start), "{errors}");
    }

    // `iconst_1; ireturn` becomes `nop; ireturn`.
    let (code, mut broken) = (class.windows(2).rposition(|it| it == [0x04, 0xAC]), class.clone());
    broken[code.unwrap()] = 0;
    write("Broken.class", broken);
    let (status, output, errors) = highwater("analyze out/p/A.class Broken.class");
    assert!(errors.starts_with("warning: ") && errors.contains("p.B.one at offset 1"), "{errors}");
    assert!(status == 0 && output.contains("stack(p.B.one)"), "{output}");
}

#[test]
fn a_boolean_and_a_char_are_printed_as_java_writes_them() {
    let listing = "class C {\nstatic char same(char c);\nCode:\niload_0\nireturn\n\
        static boolean keep(boolean b);\nCode:\niload_0\nireturn\n}";
    std::fs::write(FOLDER.join("C.javap"), listing).unwrap();
    for (method, argument, result) in [
        ("keep", 1, "true"),
        ("keep", 0, "false"),
        ("same", 100, "'d'"),
        ("same", 45, "'-'"),
        ("same", 10, "'\\n'"),
        ("same", 0xd800, "'\\ud800'"),
    ] {
        let line = format!("run C.javap --method C.{method} --args {argument}");
        assert!(output(&line).starts_with(&format!("C.{method}({argument}) returned {result}\n")));
        assert_eq!(json(&line)["result"], argument);
    }
}
