//! The machine against a real JVM.

use highwater_tests::classes::generator::generated;
use highwater_tests::classes::javac;
use highwater_tests::classes::oracle::{self, Agreement};

use crate::assembler::Class;
use crate::{SOURCES, folder};

/// The instructions that javac writes no longer, or only in huge methods.
fn rare() -> Vec<u8> {
    let mut class = Class::new("Rare");
    // nop, iload_0, iload_1, swap, isub, ireturn
    class.method("swap", "(II)I", 2, &[0x00, 0x1A, 0x1B, 0x5F, 0x64, 0xAC]);
    let subroutines = [
        &[0xA8, 0, 15][..],   //  0: jsr 15
        &[0xC9, 0, 0, 0, 12], //  3: jsr_w 15
        &[0xC8, 0, 0, 0, 5],  //  8: goto_w 13
        &[0x1A, 0xAC],        // 13: iload_0, ireturn
        &[0x4D, 0xA8, 0, 5],  // 15: astore_2, jsr 21
        &[0xA9, 2],           // 19: ret 2
        &[0xC4, 0x3A, 1, 0],  // 21: astore_w 256
        &[0x1A, 0x1B, 0x68],  // 25: iload_0, iload_1, imul
        &[0x3B, 0x84, 0, 1],  // 28: istore_0, iinc 0, 1
        &[0xC4, 0xA9, 1, 0],  // 32: ret_w 256
    ];
    class.method("subroutines", "(II)I", 257, &subroutines.concat());
    // Each type goes through slot 300 and on to the next: i2l, l2f, f2d, d2i.
    let mut wide = vec![0x1A];
    for (ty, conversion) in [0x85, 0x89, 0x8D, 0x8E].into_iter().enumerate() {
        wide.extend([0xC4, 0x36 + ty as u8, 1, 44, 0xC4, 0x15 + ty as u8, 1, 44, conversion]);
    }
    let [high, low] = class.constant(3, &[0x1234, 0x5678]).to_be_bytes();
    // aconst_null, astore_w 300, aload_w 300, pop, ldc_w, ixor, ireturn
    wide.extend([0x01, 0xC4, 0x3A, 1, 44, 0xC4, 0x19, 1, 44, 0x57, 0x13, high, low, 0x82, 0xAC]);
    class.method("wide", "(II)I", 302, &wide);
    for narrow in ["Z", "B", "C", "S"] {
        // Returns a whole `int`, to a caller that takes it as it comes.
        class.method("narrow", &format!("(I){narrow}"), 1, &[0x1A, 0xAC]);
        let [high, low] = class.callee("Rare", "narrow", &format!("(I){narrow}"));
        class.method(&format!("to{narrow}"), "(II)I", 2, &[0x1A, 0xB8, high, low, 0xAC]);
    }
    class.finish()
}

#[test]
fn every_instruction_does_what_it_does_on_a_jvm() {
    let folder = folder("instructions");
    javac(&folder, &[], &SOURCES[..4]);
    std::fs::write(folder.join("Rare.class"), rare()).unwrap();
    let numbers = [0, 1, 2, 3, 4, 5, 6, 7, -1, 33, 70_000, i32::MAX, i32::MIN];
    let pairs: Vec<_> = numbers.iter().flat_map(|&a| numbers.map(|b| [a, b])).collect();
    let agreement = oracle::compare(&folder, &pairs);
    assert_eq!(agreement.mismatches, [""; 0]);
    assert!(agreement.calls > 8000 && agreement.thrown > 500, "{agreement:?}");
    // There are 201 opcodes and 12 wide forms. What `invokedynamic` calls is always missing.
    assert_eq!(agreement.executed.len(), 201 + 12 - 1, "{:?}", agreement.executed);
}

#[test]
fn a_string_is_utf16_units_whether_they_are_paired_or_not() {
    let source = r#"class Halves {
        static int halves(int a, int b) {
            String text = a == 0 ? "\uD800" : a == 1 ? "\uDC00" : a == 2 ? "\uFFFD"
                : a == 3 ? "\uDBFE\uDC00" : a == 4 ? "\uDE00\uD83D" : "x\uDBFF\uDFFF\uDBFF";
            return b == 0 ? text.hashCode() : b == 1 ? (text.equals("\uD800") ? 1 : 0)
                : text.length() + text.charAt(0);
        }
    }"#;
    let folder = folder("halves");
    javac(&folder, &[], &[("Halves", source)]);
    let pairs = Vec::from_iter((0..6).flat_map(|a| (0..3).map(move |b| [a, b])));
    let agreement = oracle::compare(&folder, &pairs);
    assert_eq!((agreement.mismatches, agreement.calls), (vec![], 18));
}

#[test]
fn a_run_reads_nothing_that_an_initialiser_may_have_changed_after_missing_code() {
    let source = "class Late {
        static int count, other;
        static final int[] ALL = {0};
        static void add() { count++; ALL[0]++; }
        static class Plugin { static { System.nanoTime(); add(); } static void load() {} }
        static int field(int a, int b) { Plugin.load(); return count; }
        static int element(int a, int b) { Plugin.load(); return ALL[0]; }
        static int overwritten(int a, int b) { Plugin.load(); count = a; return count; }
        static int untouched(int a, int b) { Plugin.load(); return other; }
    }";
    let folder = folder("late");
    javac(&folder, &[], &[("Late", source)]);
    let Agreement { calls, mismatches, .. } = oracle::compare(&folder, &[[5, 0]]);
    assert_eq!((calls, mismatches.len()), (4, 2), "{mismatches:?}");
    for (line, method) in mismatches.iter().zip(["Late.field", "Late.element"]) {
        assert!(line.starts_with(method) && line.contains("lack of java.lang.System"), "{line}");
    }
}

#[test]
fn generated_java_runs_as_on_a_jvm() {
    let folder = folder("generated");
    javac(&folder, &[], &[("Generated", &generated(0..200))]);
    let pairs = [[0, 1], [5, 3], [-7, 100], [i32::MAX, -1], [123_456_789, i32::MIN]];
    let agreement = oracle::compare(&folder, &pairs);
    assert_eq!(agreement.mismatches, [""; 0]);
    assert_eq!(agreement.calls, 1000);
    assert!((100..600).contains(&agreement.thrown), "{}", agreement.thrown);
}
