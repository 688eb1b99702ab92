//! The listing of a class file, against javap's and against what javac declared.

use expect_test::expect;
use highwater_program::{Constant, Op, read};
use highwater_tests::classes::compare::{differences, javap, sizes, without_sizes};
use highwater_tests::classes::{javac, open, program};

use crate::assembler::Class;
use crate::{CLASSES, folder};

#[test]
fn a_listing_has_operands_in_place_and_names_in_its_headers() {
    let source = "package a.b;
        abstract class Half extends Exception implements Runnable, Cloneable {
            static final String NAME = \"\\\"é\\0\\ud800 \";
            long[][] table;
            static int of(long wide, int n) {
                try { return n < 0 ? of(0, -n) : Math.abs(70000 / n); } catch (Error e) { return 0; }
            }
            abstract void take(String text);
        }";
    let classes = javac(&folder("half"), &["-parameters"], &[("Half", source)]);
    expect![[r#"
        Compiled from "Half.java"
        abstract class a.b.Half extends java.lang.Exception implements java.lang.Runnable, java.lang.Cloneable {
          static final java.lang.String NAME = "\"é\u0000\ud800 ";
          long[][] table;

          a.b.Half();
            Code:
              stack=1, locals=1
               0: aload_0
               1: invokespecial java/lang/Exception."<init>":()V
               4: return
            LineNumberTable:
              line 2: 0

          static int of(long wide, int n);
            Code:
              stack=3, locals=4
               0: iload_2
               1: ifge          13
               4: lconst_0
               5: iload_2
               6: ineg
               7: invokestatic  of:(JI)I
              10: goto          20
              13: ldc           int 70000
              15: iload_2
              16: idiv
              17: invokestatic  java/lang/Math.abs:(I)I
              20: ireturn
              21: astore_3
              22: iconst_0
              23: ireturn
            Exception table:
               from    to  target type
                   0    20    21   Class java/lang/Error
            LineNumberTable:
              line 6: 0

          abstract void take(java.lang.String text);
        }
    "#]].assert_eq(&open(&classes).text);
}

#[test]
fn our_listing_and_javaps_give_the_same_program() {
    let paths: Vec<String> = CLASSES.iter().map(|class| class.0.clone()).collect();
    let ours = open(&CLASSES).text;
    let same = |ours: &str, flags: &[&str]| {
        let [ours, theirs] = [ours, &javap(flags, &paths)].map(|it| read(it).program.unwrap());
        assert!(ours.methods().len() > 150);
        assert_eq!(differences(&ours, &theirs), [""; 0], "{flags:?}");
    };
    same(&ours, &["-v", "-p"]);
    same(&without_sizes(&ours), &["-c", "-p", "-l", "-s", "-constants"]);
}

#[test]
fn frame_sizes_are_those_that_javac_declares() {
    let all = sizes(&open(&CLASSES).text);
    assert!(all.len() > 100);
    let differing = all.iter().filter(|sizes| sizes.declared != sizes.inferred);
    let lines = differing.map(|it| format!("{}: {:?} {:?}\n", it.method, it.declared, it.inferred));
    // javac counts a variable that no instruction uses.
    expect![[r#"
        Measured.letter: [1, 2] [1, 1]
    "#]]
    .assert_eq(&String::from_iter(lines));
}

#[test]
fn odd_names_and_strings_come_back_as_they_were() {
    let odd = [
        "a b",
        "int",
        "class",
        "static",
        "a\"b\\",
        "9lives",
        "a:b(",
        "{",
        "}",
        "a\nb\r",
        " ",
        "'",
        "é😀",
        "\0",
        "a\u{2028}",
        "-",
        "contract",
        "Compiled",
        "Code",
        "Method",
        "goto",
        "any",
        "x=1",
        "a,b",
    ];
    for name in odd {
        let mut class = Class::new(name);
        let text = format!("{name} // {name}");
        let string = class.text(&text);
        let (string, descriptor) = (class.constant(8, &[string]), format!("(L{name};)L{name};"));
        let [high, low] = class.callee(name, name, &descriptor);
        // ldc, pop, aload_0, invokestatic, areturn
        class.method(
            name,
            &descriptor,
            1,
            &[0x12, string as u8, 0x57, 0x2A, 0xB8, high, low, 0xB0],
        );
        let program = program(&[("Odd.class".into(), class.finish())]);
        let id = program.method_named(&format!("{name}.{name}")).expect(name);
        let code = &program[id].code;
        assert!(
            matches!(&code[0].op, Op::Const(_, Constant::Object(it)) if **it == *text),
            "{name}"
        );
        assert_eq!(code[3].op, Op::Invoke(id), "{name}");
    }
}

#[test]
fn the_newer_kinds_of_constant_are_read() {
    let mut class = Class::new("New");
    let (descriptor, member) = (class.text("(I)V"), class.callee("a/B", "f", "()V"));
    let named = class.name_and_type("made", "J");
    let handle = class.raw(&[15, 6, member[0], member[1]]);
    let (ty, dynamic) = (class.constant(16, &[descriptor]), class.constant(17, &[0, named]));
    class.method(
        "f",
        "()J",
        0,
        &[0x12, ty as u8, 0x12, handle as u8, 0x14, 0, dynamic as u8, 0xAD],
    );
    let files = [("New.class".into(), class.finish())];
    expect![[r#"
        class New {
          static long f();
            Code:
              stack=8, locals=0
               0: ldc           MethodType (I)V
               2: ldc           MethodHandle REF_invokeStatic a/B.f:()V
               4: ldc2_w        Dynamic made:J
               7: lreturn
        }
    "#]]
    .assert_eq(&open(&files).text);
    assert!(program(&files).method_named("dynamic New.made").is_some());
}

#[test]
fn source_fits_its_classes_until_its_lines_move() {
    let program = highwater_tests::classes::program(&crate::CLASSES);
    for (name, source) in crate::SOURCES {
        let misfit = |text: &str| program.first_misfit(&format!("{name}.java"), text);
        assert_eq!(misfit(source), None, "{name}");
        assert_eq!(misfit(&format!("{}// The end.\n", source.replace('\n', "\r\n"))), None);
        let lines = Vec::from_iter(source.lines());
        for at in [0, lines.len() / 3, lines.len() / 2] {
            let (before, after) = (lines[..at].join("\n"), lines[at..].join("\n"));
            assert!(misfit(&format!("{before}\n// New.\n{after}")).is_some(), "{name}:{at}");
        }
        assert!(misfit(&lines[1..].join("\n")).is_some(), "{name}");
    }
}
