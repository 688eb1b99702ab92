//! The command line's contract: flags, JSON and exit status.

mod common;

use common::{file, highwater};
use serde_json::{Value, json};

const DOWN: &str = "int down(int n) 1 {
  load<int> n; const<int> 0; ge<int>;
  if { const<int> 0 } { new c; pop; load<int> n; const<int> 1; sub<int>; invoke down }
}
int zero() 0 { const<int> 0 }
";

fn json(command: &str, paths: &[&str], flags: &str) -> Value {
    let (status, output, errors) = highwater(command, paths, &format!("{flags} --json"));
    assert_eq!(status, 0, "{errors}");
    serde_json::from_str(&output).unwrap()
}

#[test]
fn analyze_gives_a_value_for_each_resource_and_point() {
    let flags = "--method down --resource stack --resource heap-net:c --at=-1 --at=4";
    let output = json("analyze", &[&file("points.ajb", DOWN)], flags);
    let method = &output["methods"][0];
    assert_eq!((&method["name"], &method["frame"]), (&json!("down"), &json!(5)));
    let fields = |index: usize| {
        ["resource", "text", "growth", "at"].map(|key| method["bounds"][index][key].clone())
    };
    assert_eq!(
        fields(0),
        [json!("stack"), json!("5 if n ≤ 0; 3n + 5 if n ≥ 1"), json!("O(n)"), json!([5, 17])]
    );
    assert_eq!(
        fields(1),
        [json!("heap-net:c"), json!("0 if n ≤ 0; n if n ≥ 1"), json!("O(n)"), json!([0, 4])]
    );
}

#[test]
fn a_point_may_be_empty_or_huge() {
    let path = file("edges.ajb", DOWN);
    assert_eq!(
        json("analyze", &[&path], "--method zero --at=")["methods"][0]["bounds"][0]["at"],
        json!([3])
    );
    let (_, output, _) =
        highwater("analyze", &[&path], "--method down --at=1000000000000000000000000 --json");
    assert!(output.contains(" 3000000000000000000000005\n"), "{output}");
}

#[test]
fn no_bound_is_null_and_still_a_success() {
    let path = file("endless.ajb", "void f(int n) 1 { load<int> n; invoke f }");
    let bound = &json("analyze", &[&path], "--at=1")["methods"][0]["bounds"][0];
    assert_eq!(
        [&bound["text"], &bound["growth"], &bound["at"]],
        [&json!("unbounded"), &json!(null), &json!([null])]
    );
}

#[test]
fn the_text_has_a_line_for_each_case() {
    let flags = "--method down --at=2 --claim 10 --declaration";
    let (_, output, _) = highwater("analyze", &[&file("text.ajb", DOWN)], flags);
    let expected = "\
down(n)
  frame: 5 words
  precondition: true
  postcondition: r = 0
  stack ≤ 5  if n ≤ 0
  stack ≤ 3n + 5  if n ≥ 1
    at (2): 11
    claim: refuted.";
    assert!(output.starts_with(expected), "{output}");
}

#[test]
fn tail_calls_collapse_the_bound() {
    let path = file("tail.ajb", DOWN);
    assert_eq!(json("analyze", &[&path], "--tail-calls")["methods"][0]["bounds"][0]["text"], "5");
    assert_eq!(json("run", &[&path], "--tail-calls --method down --args=9")["used"]["stack"], 5);
}

#[test]
fn obligations_are_smt_lib() {
    let (status, output, _) =
        highwater("analyze", &[&file("smt.ajb", DOWN)], "--method down --smt");
    assert_eq!((status, output.matches("(check-sat)").count()), (0, 2));
}

#[test]
fn run_measures_every_resource() {
    let output = json("run", &[&file("run.ajb", DOWN)], "--method down --args=3");
    assert_eq!((&output["outcome"], &output["result"]), (&json!("returned"), &json!(0)));
    let used = ["stack", "depth", "heap-peak", "heap-net:c"]
        .map(|resource| output["used"][resource].clone());
    assert_eq!(used, [14, 4, 12, 3].map(Value::from));
}

#[test]
fn files_make_one_program_and_errors_name_their_own() {
    let (first, caller) =
        (file("first.ajb", DOWN), file("caller.ajb", "int g() 0 { const<int> 2; invoke down }"));
    assert_eq!(
        json("analyze", &[&first, &caller], "--method g")["methods"][0]["bounds"][0]["text"],
        "13"
    );
    let broken = file("broken.ajb", "\nint g() 0 { invoke dwon }");
    let (status, output, errors) = highwater("analyze", &[&first, &broken], "--json");
    assert_eq!((status, &*output), (1, ""));
    assert!(errors.contains("broken.ajb:2:20") && errors.contains("`down`"), "{errors}");
}

#[test]
fn bad_input_is_1_and_bad_usage_is_2() {
    let (good, binary) = (file("good.ajb", DOWN), file("binary.ajb", [0xCA, 0xFE, 0xBA, 0xBE]));
    assert_eq!(highwater("analyze", &["no-such-file.ajb"], "").0, 1);
    assert_eq!(highwater("analyze", &[&binary], "").0, 1);
    for flags in [
        "--method up",
        "--resource time",
        "--resource heap-net:d",
        "--at=x",
        "--at=1,2",
        "--delay 99",
    ] {
        assert_eq!(highwater("analyze", &[&good], flags).0, 2, "{flags}");
    }
    assert_eq!(highwater("run", &[&good], "--method down --args=1,2").0, 2);
}

#[test]
fn a_vm_makes_bytes_of_bounds_and_runs_alike() {
    let path = file("vm.ajb", DOWN);
    let flags = "--method down --vm hotspot,align=32";
    let output = json("analyze", &[&path], &format!("{flags} --resource stack --at=4"));
    let (method, run) =
        (&output["methods"][0], json("run", &[&path], &format!("{flags} --args=4")));
    assert_eq!((&output["vm"], &run["vm"]), (&json!("hotspot, align 32"), &output["vm"]));
    assert_eq!((&method["frame"], &method["frameBytes"]), (&json!(5), &json!(112)));
    assert_eq!([&method["bounds"][0]["at"][0], &run["used"]["stack"]], [&json!(496); 2]);
    assert_eq!(
        (&method["bounds"][0]["unit"], &run["used"]["heap-total"]),
        (&json!("byte"), &json!(128))
    );
    assert_eq!(highwater("analyze", &[&path], "--vm hotspot,align=3").0, 2);
}

#[test]
fn a_budget_that_may_be_exceeded_has_a_status_of_its_own() {
    let path = file("budget.ajb", DOWN);
    let analyze = |flags: &str| highwater("analyze", &[&path], &format!("--method down {flags}"));
    let (status, text, _) = analyze("--range n=0..10 --budget stack=140 --budget heap-peak=1k");
    assert!(status == 0 && text.contains("deepest: down × 11"), "{text}");
    // Without a range there is no number, and that must not pass.
    assert_eq!(analyze("--budget stack=1g").0, 3);
    for wrong in
        ["--range m=1", "--range n", "--budget stack", "--budget time=1", "--reserve --smt"]
    {
        assert_eq!(analyze(wrong).0, 2, "{wrong}");
    }
    assert_eq!(highwater("analyze", &[&path], "--budget stack=1").0, 2);

    let (status, output, errors) = analyze("--range n=-3..10 --budget stack=139 --json");
    assert!(status == 3 && errors.contains("stack may be exceeded"), "{errors}");
    let reserve = &serde_json::from_str::<Value>(&output).unwrap()["methods"][0]["reserve"];
    let numbers = [&reserve["stack"]["amount"], &reserve["heap"]["amount"], &reserve["frames"]];
    assert_eq!(numbers, [&json!(140), &json!(40), &json!(11)]);
    assert_eq!(reserve["chain"]["links"], json!([{"methods": ["down"], "times": 11}]));
    let budget = json!({
        "resource": "stack", "limit": 139, "need": {"amount": 140, "reason": null}, "fits": false,
        "assumptions": [], "warnings": [], "xss": null,
        "largest": [{"input": "n", "from": -3, "value": 9, "isUnlimited": false}],
    });
    assert_eq!(reserve["budgets"], json!([budget]));
}
