//! What a newcomer types: the message names the true cause, and its fixes give a program that runs.

use expect_test::{Expect, expect};
use highwater_program::read;

use crate::outcome;

/// Applies the first fix until no message is left, as clicks in the editor would.
#[track_caller]
fn mended(text: &str) -> String {
    let mut text = text.to_owned();
    for _ in 0..40 {
        let all = read(&text).diagnostics;
        let Some(fix) = all.iter().find_map(|it| it.fix.clone()) else {
            assert_eq!(all, [], "{text}");
            return text;
        };
        text.replace_range(fix.span.start..fix.span.end, &fix.replacement);
    }
    panic!("the fixes never end: {text}");
}

#[track_caller]
fn says(text: &str, expected: Expect) {
    let lines = read(text).diagnostics.into_iter().map(|it| {
        format!(
            "{:?} «{}» {} {}\n",
            it.severity,
            &text[it.span.start..it.span.end],
            it.message,
            it.hint
        )
    });
    expected.assert_eq(&String::from_iter(lines));
}

#[test]
fn javas_words_around_bytecode_are_dropped() {
    says(
        "public static int f(int n) 1 {\n  load<int> n;\n}",
        expect![[r#"
        Error «public static» Abstract bytecode has no modifiers. Drop `public static`.
    "#]],
    );
    says(
        "class Node { int val; Node next; }\nvoid f() 0 { new Node; dispose Node; }",
        expect![[r#"
        Error «class» Abstract bytecode does not declare a type with `class`. Write `object`.
    "#]],
    );
    for text in [
        "public static int f(int n) 1 { load<int> n }",
        "static int f(final int n) {\n  load n;\n}",
        "private static int[] g() 0 { const<ref> null }\npublic\nint f(int n) 1\n{ load<int> n }",
        "public class Node {\n  private int val;\n  Node next;\n}\nint f(int n) 1 {\n load<int> n\n}",
        "struct List<s> where s = 1 + next.s { List next } int f(int n) 1 { load<int> n }",
        "public class Main {\n  static int f(int n) 1 {\n    load<int> n;\n  }\n}",
        "class Box {\n  int val;\n  int f(int n) 1 { load<int> n }\n}",
    ] {
        assert_eq!(outcome(&mended(text), &[7]), "returned 7", "{text}");
    }
}

#[test]
fn those_words_are_still_names() {
    let text = "object static { static final; class[] public }
        object class<type> where type = 1 + final.type { class final }
        static final(static static, class[] private) 2 { load<ref> static }
        int f(int final, int type) 2 requires final > type and type < final { load<int> final }";
    assert_eq!(read(text).diagnostics, []);
}

#[test]
fn java_source_is_still_told_from_bytecode() {
    for text in [
        "public class A {\n  static int f(int n) {\n    return n;\n  }\n}",
        "static int f(int n) {\n  for (int load = 0; load < n; load++) n--;\n  return n;\n}",
        "class A {\n  String f() { return \"int f() 1 { load<int> 1; }\"; }\n}",
        "class A {\n  void f(List<int> add) { add.clear(); } // load<int> 1;\n}",
    ] {
        let messages = Vec::from_iter(read(text).diagnostics.into_iter().map(|it| it.message));
        assert!(
            matches!(&messages[..], [only] if only.starts_with("This is Java source")),
            "{text}"
        );
    }
}

#[test]
fn there_are_no_jumps() {
    let text =
        "int f(int n) 1 {\nstart:\n load<int> n; ifeq end;\n goto start;\nend: const<int> 0 }";
    says(
        text,
        expect![[r#"
        Error «start:» Abstract bytecode has no labels, as it has no jumps. Choose with `if { … } else { … }`, and repeat with `while { … }`.
        Error «ifeq» There is no `ifeq`: abstract bytecode has no jumps. Choose with `if { … } else { … }`, repeat with `while { … }`, and leave the method with `return`.
        Error «goto» There is no `goto`: abstract bytecode has no jumps. Choose with `if { … } else { … }`, repeat with `while { … }`, and leave the method with `return`.
        Error «end:» Abstract bytecode has no labels, as it has no jumps. Choose with `if { … } else { … }`, and repeat with `while { … }`.
    "#]],
    );
    let numbered = "int f(int n) 1 { 1: load<int> n; 2: dup; 3: add<int> }";
    assert_eq!(outcome(&mended(numbered), &[4]), "returned 8");
}

#[test]
fn other_machines_names_are_translated() {
    says(
        "int f(int n) 1 { push 1; load<int> n; swap; mod<int>; call f; ret; }",
        expect![[r#"
        Error «push» There is no instruction `push`. Did you mean `const`?
        Error «swap» There is no instruction `swap`. Push the two values in the other order, or `store` them and `load` them again.
        Error «mod» There is no instruction `mod`. Did you mean `rem`?
        Error «call» There is no instruction `call`. Did you mean `invoke`?
        Error «ret» There is no instruction `ret`. Did you mean `return`?
    "#]],
    );
    for (text, result) in [
        (
            "int f(int n) 1 { push n; push 4; mod; call g; ret } int g(int) 1 { get 1; negate }",
            "-3",
        ),
        ("int f(int n) 2 { iload_0; iconst_m1; imul; istore 1; iload_1; ireturn }", "-7"),
        ("float f(int n) 1 { iload n; i2f; ldc 0.5; fmul }", "3.5"),
        ("bool f(int n) 1 { PUSH 3; Load n; geq; push true; and }", "true"),
        ("int f(int[] a) 1 { aload_0; iconst_2; iaload; load a; len; plus }", "9"),
        ("float f(float x) 1 { load x; load 1; add<float> }", "14.0"),
        ("bool f(int n) 1 { alloc c; free c; aconst_null; isnull }", "true"),
    ] {
        assert_eq!(outcome(&mended(text), &[7]), format!("returned {result}"), "{text}");
    }
}

#[test]
fn a_semicolon_does_not_part_an_if_from_its_blocks() {
    let method = |rest: &str| format!("int f(bool b) 1 {{ load<bool> b; {rest} }}");
    says(
        &method("if { const<int> 0; }; else { const<int> 1; };"),
        expect![[r#"
        Error «;» This `;` ends the `if` before its second block. Drop the `;`.
    "#]],
    );
    for rest in [
        "if { const<int> 5 }; else { const<int> 6 }",
        "if { const<int> 5 };\n{ const<int> 6 }",
        "if; { const<int> 5 } else; { const<int> 6 }",
        "while; { const<bool> false }; const<int> 6",
    ] {
        assert_eq!(outcome(&mended(&method(rest)), &[0]), "returned 6", "{rest}");
    }
    // Dropping the `;` would not help here.
    says(
        &method("while { const<bool> false }; else { }; const<int> 6"),
        expect![[r#"
        Error «else» Expected an instruction here, but found `else`. An `else` comes straight after the first block of an `if`: `if { … } else { … }`.
    "#]],
    );
}

#[test]
fn a_misspelt_type_is_not_a_new_one_in_silence() {
    let method =
        |body: &str| format!("object Node {{ int val; Node next }}\nvoid f() 0 {{ {body} }}");
    says(
        &method("new node; pop"),
        expect![[r#"
        Warning «node» `node` is not declared, so it is a new type of one word. Did you mean `Node`?
    "#]],
    );
    assert!(read(&method("new node; pop")).program.is_some());
    for typo in ["node", "Nod", "Ndoe", "Nodes"] {
        let text = method(&format!("new {typo}; dispose {typo}"));
        assert_eq!(mended(&text), method("new Node; dispose Node"));
    }
    assert_eq!(mended(&method("new Cell; dispose cell")), method("new Cell; dispose Cell"));
    for body in ["new Leaf; pop", "new Node2; pop", "new c1; new c2; new c; new C; return"] {
        assert_eq!(read(&method(body)).diagnostics, [], "{body}");
    }
}
