//! The graphs and frames of programs that are right.

use expect_test::expect;
use highwater_program::{Op, Program, read};

use crate::{FIGURE_8, program};

fn listing(program: &Program, name: &str) -> String {
    let method = &program[program.method_named(name).unwrap()];
    let mut text = format!("F = {}\n", method.frame_bound());
    for (pc, instruction) in method.code.iter().enumerate() {
        let state = method.frame(pc).zip(method.effect(pc)).map(|(frame, effect)| {
            let words: Vec<_> = frame.words().map(|word| program.word_name(word)).collect();
            format!("-{} +{}  [{}]", effect.pops, effect.pushes, words.join(" "))
        });
        let (op, next) = (program.op_text(&instruction.op), Vec::from_iter(method.successors(pc)));
        let (next, state) = (format!("{next:?}"), state.as_deref().unwrap_or("unreachable"));
        text += &format!("{pc:2} {op:18} {next:8} {state}\n");
    }
    text
}

#[test]
fn figure_8_has_the_papers_frame_bounds() {
    let program = program(FIGURE_8);
    let bounds: Vec<_> = program.methods().map(|(_, method)| method.frame_bound()).collect();
    assert_eq!(bounds, [8, 10]);
    expect![[r#"
        F = 10
         0 const<int> 0       [1]      -0 +1  [int int int ⊤ ⊤]
         1 store<int> 4       [2]      -1 +0  [int int int ⊤ ⊤ int]
         2 load<int> 1        [3]      -0 +1  [int int int int ⊤]
         3 store<int> 5       [4]      -1 +0  [int int int int ⊤ int]
         4 load<int> 5        [5]      -0 +1  [int int int int int]
         5 load<int> 2        [6]      -0 +1  [int int int int int int]
         6 ge<int>            [7]      -2 +1  [int int int int int int int]
         7 while              [8, 21]  -1 +0  [int int int int int bool]
         8 loop head          [9]      -0 +0  [int int int int int]
         9 load<int> 4        [10]     -0 +1  [int int int int int]
        10 load<int> 5        [11]     -0 +1  [int int int int int int]
        11 load<int> 3        [12]     -0 +1  [int int int int int int int]
        12 invoke pow         [13]     -2 +1  [int int int int int int int int]
        13 add<int>           [14]     -2 +1  [int int int int int int int]
        14 store<int> 4       [15]     -1 +0  [int int int int int int]
        15 const<int> 1       [16]     -0 +1  [int int int int int]
        16 add<int>           [17]     -2 +1  [int int int int int int]
        17 load<int> 5        [18]     -0 +1  [int int int int int]
        18 load<int> 2        [19]     -0 +1  [int int int int int int]
        19 ge<int>            [20]     -2 +1  [int int int int int int int]
        20 end while          [8, 21]  -1 +0  [int int int int int bool]
        21 load<int> 4        [22]     -0 +1  [int int int int int]
        22 end method         []       -1 +0  [int int int int int int]
    "#]]
    .assert_eq(&listing(&program, "sum"));
}

#[test]
fn paths_join_at_their_least_upper_bound() {
    let text = "
        void f(bool b, long x) 6 {
          const<ref> null; store<ref> 4; const<ref> null; store<ref> 5;
          load<bool> b;
          if { new c; store<ref> 4; new c; store<c> 5; load<long> x; dup; pop; store<long> x }
             { new d; store<ref> 5; const<int> 0; store<int> 3 };
          load<bool> b;
          while { const<int> 1; store<int> 6; const<bool> false }
        }";
    expect![[r#"
        F = 12
         0 const<ref> null    [1]      -0 +1  [bool long · ⊤ ⊤ ⊤]
         1 store<ref> 4       [2]      -1 +0  [bool long · ⊤ ⊤ ⊤ null]
         2 const<ref> null    [3]      -0 +1  [bool long · null ⊤ ⊤]
         3 store<ref> 5       [4]      -1 +0  [bool long · null ⊤ ⊤ null]
         4 load<bool> 1       [5]      -0 +1  [bool long · null null ⊤]
         5 if                 [6, 15]  -1 +0  [bool long · null null ⊤ bool]
         6 new c              [7]      -0 +1  [bool long · null null ⊤]
         7 store<ref> 4       [8]      -1 +0  [bool long · null null ⊤ c]
         8 new c              [9]      -0 +1  [bool long · c null ⊤]
         9 store<c> 5         [10]     -1 +0  [bool long · c null ⊤ c]
        10 load<long> 2       [11]     -0 +2  [bool long · c c ⊤]
        11 dup                [12]     -2 +4  [bool long · c c ⊤ long ·]
        12 pop                [13]     -2 +0  [bool long · c c ⊤ long · long ·]
        13 store<long> 2      [14]     -2 +0  [bool long · c c ⊤ long ·]
        14 end if             [20]     -0 +0  [bool long · c c ⊤]
        15 new d              [16]     -0 +1  [bool long · null null ⊤]
        16 store<ref> 5       [17]     -1 +0  [bool long · null null ⊤ d]
        17 const<int> 0       [18]     -0 +1  [bool long · null d ⊤]
        18 store<int> 3       [19]     -1 +0  [bool long · null d ⊤ int]
        19 end if             [20]     -0 +0  [bool ⊤ int null d ⊤]
        20 load<bool> 1       [21]     -0 +1  [bool ⊤ ⊤ c ref ⊤]
        21 while              [22, 27] -1 +0  [bool ⊤ ⊤ c ref ⊤ bool]
        22 loop head          [23]     -0 +0  [bool ⊤ ⊤ c ref ⊤]
        23 const<int> 1       [24]     -0 +1  [bool ⊤ ⊤ c ref ⊤]
        24 store<int> 6       [25]     -1 +0  [bool ⊤ ⊤ c ref ⊤ int]
        25 const<bool> false  [26]     -0 +1  [bool ⊤ ⊤ c ref int]
        26 end while          [22, 27] -1 +0  [bool ⊤ ⊤ c ref int bool]
        27 end method         []       -0 +0  [bool ⊤ ⊤ c ref ⊤]
    "#]]
    .assert_eq(&listing(&program(text), "f"));
}

#[test]
fn only_calls_in_tail_position_become_tail_calls() {
    let text = "
        void g() 0 { }
        int f(bool b) 1 {
          load<bool> b; if { load<bool> b; invoke f; return };
          load<bool> b;
          if { load<bool> b; invoke f; mns<int> }
             { load<bool> b; if { const<int> 0; invoke g } { load<bool> b; invoke f } }
        }";
    expect![[r#"
        F = 4
         0 load<bool> 1       [1]      -0 +1  [bool]
         1 if                 [2, 6]   -1 +0  [bool bool]
         2 load<bool> 1       [3]      -0 +1  [bool]
         3 invokeTail f       []       -1 +1  [bool bool]
         4 return             []       unreachable
         5 end if             [7]      unreachable
         6 end if             [7]      -0 +0  [bool]
         7 load<bool> 1       [8]      -0 +1  [bool]
         8 if                 [9, 13]  -1 +0  [bool bool]
         9 load<bool> 1       [10]     -0 +1  [bool]
        10 invoke f           [11]     -1 +1  [bool bool]
        11 mns<int>           [12]     -1 +1  [bool int]
        12 end if             [22]     -0 +0  [bool int]
        13 load<bool> 1       [14]     -0 +1  [bool]
        14 if                 [15, 18] -1 +0  [bool bool]
        15 const<int> 0       [16]     -0 +1  [bool]
        16 invoke g           [17]     -0 +0  [bool int]
        17 end if             [21]     -0 +0  [bool int]
        18 load<bool> 1       [19]     -0 +1  [bool]
        19 invokeTail f       []       -1 +1  [bool bool]
        20 end if             [21]     unreachable
        21 end if             [22]     -0 +0  [bool int]
        22 end method         []       -1 +0  [bool int]
    "#]]
    .assert_eq(&listing(&program(text).with_tail_calls(), "f"));
}

#[test]
fn text_from_a_pdf_or_another_editor_reads_the_same() {
    let ops = |text: &str| -> Vec<Op> {
        let program = program(text);
        program.methods().flat_map(|(_, it)| it.code.iter().map(|it| it.op.clone())).collect()
    };
    let plain = format!("{FIGURE_8}, int minus() 0 {{ const<int> -1 }} // the end");
    let variants = [
        plain.replace('<', "\u{2329}").replace('>', "\u{232A}"),
        plain.replace('<', "\u{3008}").replace('>', "\u{3009}").replace('-', "−"),
        plain.replace('<', "⟨").replace('>', "⟩").replace('-', "–"),
        format!("\u{FEFF}{}", plain.replace('\n', " // a note\r\n")),
        plain.replace('\n', " // a note\r").replace(' ', "\u{A0}"),
        plain.replace("pow", "élévation").replace("sum", "合計").replace(' ', "/* */\t"),
        plain.replace("; }", " }").replace("} {", "} else {").replace("};", "}"),
    ];
    for variant in variants {
        assert_eq!(ops(&variant), ops(&plain), "{variant}");
    }
}

#[test]
fn no_word_is_reserved() {
    let words =
        "sum loop add pop max rem load int object where requires if while else mod and true";
    for word in words.split(' ') {
        let text = format!(
            "int {word}(int {word}) 1 {{ load<int> {word}; invoke {word} }}\n\
             object c {{ int {word} }} int f() 0 {{ new c; getfield c.{word} }}"
        );
        assert_eq!(read(&text).diagnostics, [], "{word}");
    }
}

#[test]
fn requires_names_parameters_and_their_sizes() {
    let text =
        "void f(long, int, int[] a) 4 requires 0 <= π1 <= pi3 and exists k. a.length = 2k { }";
    let program = program(text);
    let (id, method) = program.methods().next().unwrap();
    assert_eq!(program.signature(id), "void f(long π1, int π3, int[] a)");
    assert_eq!(
        ["pi3", "π2", "π4"].map(|name| method.parameter_named(name)),
        [Some(1), None, Some(2)]
    );
    assert!(method.requires.is_some());
}
