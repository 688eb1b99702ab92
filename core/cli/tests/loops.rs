//! `--loops`, and numbers for fields.

mod common;

use common::{file, highwater};

const LISTING: &str = "Compiled from \"Box.java\"
class Box {
  int size;
  void each();
    Code:
       0: iconst_0
       1: istore_1
       2: iload_1
       3: aload_0
       4: getfield // Field size:I
       7: if_icmpge 16
      10: iinc 1, 1
      13: goto 2
      16: return
    LineNumberTable:
      line 4: 0
    LocalVariableTable:
      Start  Length  Slot  Name   Signature
          2      14     1     i   I
}
";

#[test]
fn a_loop_has_its_bound_its_line_and_its_clause() {
    let path = file("loops.javap", LISTING);
    let (status, text, _) = highwater("analyze", &[&path], "--loops");
    assert_eq!(status, 0);
    assert!(text.starts_with("Box.each(this) with this.size\n"), "{text}");
    let lines = "  loop at Box.java:4\n    iterations ≤ this.size if this.size ≥ 1\n    //@ decreases i < this.size ? this.size - i : 0;\n";
    assert!(text.contains(lines), "{text}");
    assert!(text.contains("No other thread"), "{text}");
    let (_, json, _) = highwater("analyze", &[&path], "--loops --json");
    let method = &serde_json::from_str::<serde_json::Value>(&json).unwrap()["methods"][0];
    assert_eq!(method["fields"][0], "this.size");
    assert_eq!(method["loops"][0]["total"]["bound"]["resource"], "iterations:Box.each#1");
    assert!(method["recursion"].is_null());
}

#[test]
fn numbers_for_the_fields_may_follow_the_arguments() {
    let path = file("fields.javap", LISTING);
    let flags = "--method Box.each --resource steps --resource iterations:Box.each#1";
    let (_, text, _) = highwater("analyze", &[&path], &format!("{flags} --at=1 --at=1,9"));
    for line in ["at (1): no number", "at (1,9): 61", "at (1,9): 9"] {
        assert!(text.replace(", ", ",").contains(line), "{text}");
    }
    let (_, text, _) = highwater("run", &[&path], "--method Box.each --args=1,9");
    assert!(text.contains("steps: 61"), "{text}");
    assert!(!text.contains("ignored"), "{text}");
    let (_, text, _) = highwater("run", &[&path], "--method Box.each --args=1,9999999999");
    assert!(text.contains("Number 2 of `--args` is ignored"), "{text}");
    assert_eq!(highwater("run", &[&path], "--method Box.each --args=1,9,9").0, 2);
    let (status, _, message) = highwater("analyze", &[&path], "--resource iterations:Box.each#2");
    assert_eq!(status, 2);
    assert!(message.contains("have the numbers 1 to 1"), "{message}");
}
