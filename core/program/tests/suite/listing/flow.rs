//! Code that javac does not write.

use highwater_program::{Op, read};

use super::{messages, method, named, outcome};
use crate::program;

#[test]
fn every_shuffle_moves_the_words_that_the_jvm_says() {
    for (shuffle, expected) in [
        ("pop", "123"),
        ("pop2", "12"),
        ("dup", "12344"),
        ("dup_x1", "12434"),
        ("dup_x2", "14234"),
        ("dup2", "123434"),
        ("dup2_x1", "134234"),
        ("dup2_x2", "341234"),
        ("swap", "1243"),
    ] {
        // Folds the stack into the digits of one number.
        let fold = (1..expected.len())
            .map(|at| format!("swap|ldc int {}|imul|iadd|", 10_u32.pow(at as u32)));
        let code = format!(
            "iconst_1|iconst_2|iconst_3|iconst_4|{shuffle}|{}ireturn",
            String::from_iter(fold)
        );
        assert_eq!(outcome(&method("int f()", &code), &[]), format!("returned {expected}"));
    }
}

#[test]
fn no_shuffle_cuts_a_long() {
    let allowed = "pop:I pop2:II pop2:J dup:I dup_x1:II dup_x2:III dup_x2:JI dup2:II dup2:J \
        dup2_x1:III dup2_x1:IJ dup2_x2:IIII dup2_x2:IIJ dup2_x2:JII dup2_x2:JJ swap:II";
    let forms: Vec<_> = allowed.split(' ').map(|it| it.split_once(':').unwrap()).collect();
    for &(shuffle, _) in &forms {
        for bits in 0..16 {
            let stack: String =
                (0..4).map(|at| if bits >> at & 1 == 0 { 'I' } else { 'J' }).collect();
            let code =
                stack.replace('I', "iconst_0|").replace('J', "lconst_0|") + shuffle + "|return";
            let is_allowed = forms.iter().any(|form| form.0 == shuffle && stack.ends_with(form.1));
            assert_eq!(read(&method("void f()", &code)).program.is_some(), is_allowed, "{code}");
        }
    }
}

#[test]
fn a_loop_may_have_two_entries_and_labels_any_order() {
    let code = "iconst_0|istore_w 300|iload_0|iconst_1|iand|ifne 5\
        |90: iinc_w 300, 1000|iinc 0, -1|5: iinc_w 300, 1|iinc 0, -1|iload_0|ifgt 90\
        |wide iload 300|goto_w 0|0: ireturn";
    let text = method("int f(int)", code);
    assert_eq!([outcome(&text, &[4]), outcome(&text, &[3])], ["returned 2002", "returned 1002"]);
    assert_eq!(named(&program(&text), "A.f").locals, 301);
}

#[test]
fn a_subroutine_returns_to_its_own_caller() {
    // Slot 1 holds an `int` across one call and a `float` across the other.
    let code = "iconst_5|istore_1|jsr 10|iload_0|iload_1|iadd|istore_0\
        |fconst_2|fstore_1|jsr_w 10|fload_1|f2i|iload_0|imul|ireturn\
        |10: astore_2|jsr 20|jsr 20|ret 2|20: nop|dup|astore_3|pop|iinc 0, 1|ret_w 3";
    assert_eq!(outcome(&method("int f(int)", code), &[1]), "returned 20");
}

#[test]
fn a_subroutine_may_be_left_in_any_way() {
    // It divides by the argument. The handler runs it again, and at 1 it skips its inner caller.
    let code = "0: jsr 10|1: iload_0|ireturn|2: pop|iconst_1|istore_0|jsr 10|bipush 7|ireturn\
        |10: astore_1|jsr 20|iinc 0, 100|ret 1\
        |20: astore_2|iconst_1|iload_0|idiv|ifeq 21|ret 1|21: ret 2\
        |Exception table:|10 99 2 Class java/lang/ArithmeticException";
    let text = method("int f(int)", code);
    let outcomes = [5, 1, 0].map(|n| outcome(&text, &[n]));
    assert_eq!(outcomes, ["returned 105", "returned 1", "returned 7"]);
}

#[test]
fn subroutines_in_a_row_do_not_multiply() {
    let stage = |at: usize| {
        let (start, end, slot) = (2 * at, 2 * at + 1, at + 1);
        format!(
            "jsr {start}|jsr {start}|goto {end}|{start}: astore {slot}|iload_0|ifeq {end}|ret {slot}|{end}: nop|"
        )
    };
    let program =
        program(&method("void f(int)", &((0..40).map(stage).collect::<String>() + "return")));
    let code = &named(&program, "A.f").code;
    assert!(code.len() < 40 * 16);
    assert_eq!(code.iter().filter(|it| matches!(it.op, Op::Subroutine(_))).count(), 80);
}

#[test]
fn subroutines_that_explode_or_lack_an_address_are_refused() {
    let level = |at: usize| format!("{at}: astore {at}|jsr {0}|jsr {0}|ret {at}|", at + 1);
    let nested =
        format!("jsr 0|return|{}30: astore 30|ret 30", String::from_iter((0..30).map(level)));
    for (code, message) in [
        (&*nested, "too many ways"),
        ("aconst_null|astore_0|ret 0", "does not hold a return address"),
        ("jsr 1|ret 0|1: astore_0|ret 0", "does not hold a return address"),
        ("0: jsr 0|ret 0", "too many ways"),
        ("goto 2|1: astore_0|ret 0|2: jsr 1", "runs past its end"),
    ] {
        let messages = messages(&method("void f()", code));
        assert!(messages.contains(message), "{code}: {messages}");
    }
}
