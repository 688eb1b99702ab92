//! Weights, counts of calls, and what outlives a call.

use highwater_program::machine::{Options, Usage};

use crate::{FIGURE_8, program, run};

const LISTING: &str = "class A {
  static int half(int);
    Code:
       0: iload_0
       1: iconst_2
       2: idiv
       3: ireturn
  static int f(int);
    Code:
       0: iload 0
       2: invokestatic A.half:(I)I
       5: ireturn
}";

fn weighed(text: &str, method: &str, arguments: &[i64], weights: &str) -> Usage {
    let program = program(text).with_weights(weights).unwrap();
    run(&program, method, arguments, Options::default()).usage().clone()
}

#[test]
fn the_closest_entry_gives_an_instruction_its_weight() {
    let cost = |weights| weighed(LISTING, "A.f", &[8], weights).cost;
    assert_eq!(cost(""), 7);
    assert_eq!(cost("invoke 10, idiv = 20, iload* 2, other 1"), 37);
    assert_eq!(cost("other 0, iload_0 100, iload* 10, i* 1"), 115);
    assert_eq!(cost("iconst: 5; ireturn 0\n"), 9);
    assert_eq!(program(LISTING).with_weights("idiv 20, other 0").unwrap().heaviest(), 20);
    assert_eq!(program(LISTING).heaviest(), 1);
}

#[test]
fn loop_tests_and_calls_are_counted() {
    let usage = weighed(FIGURE_8, "sum", &[1, 3, 2], "while 1, other 0");
    assert_eq!((usage.cost, usage.calls), (4, vec![9, 0]));
    let usage = weighed(FIGURE_8, "pow", &[2, 5], "");
    assert_eq!((usage.cost, usage.calls), (usage.steps, vec![5, 0]));
}

#[test]
fn a_wrong_list_of_weights_is_explained() {
    let cases = [
        (LISTING, "idvi 2", "There is no instruction `idvi`. Did you mean `idiv`?"),
        (LISTING, "if_icmp 2", "Did you mean `if_icmp"),
        (LISTING, "monitor 2", "Did you mean `monitor*`?"),
        (FIGURE_8, "add<int> 2", "Did you mean `add`?"),
        (FIGURE_8, "add", "`add` is not an instruction and its weight."),
        (FIGURE_8, "add 1 sub 2", "is not an instruction and its weight."),
        (FIGURE_8, "add -1", "must be a whole number from 0 to 1000000, not `-1`."),
        (FIGURE_8, "add 1.5", "not `1.5`."),
        (FIGURE_8, "mns 1, neg 2", "`mns` has two weights."),
    ];
    for (text, weights, expected) in cases {
        let message = program(text).with_weights(weights).unwrap_err();
        assert!(message.contains(expected), "{weights}: {message}");
    }
}

#[test]
fn a_return_frees_what_its_call_made_and_nothing_reaches() {
    let cases = [
        // The code of `f`, and then the objects in all, at the scoped peak and escaping.
        ("invoke waste; invoke waste; invoke waste", [6, 2, 0]),
        ("invoke make; pop; invoke make; pop", [4, 3, 0]),
        ("invoke drop; invoke drop", [4, 2, 0]),
        ("load<c> x; invoke push; load<c> x; invoke push", [4, 3, 2]),
        ("new c; invoke push; invoke waste", [5, 4, 0]),
        ("load<c> x; invoke push; load<c> x; const<c> null; putfield c.next", [2, 2, 0]),
        ("invoke make; dispose c; invoke make; dispose c; invoke waste", [6, 2, 0]),
        ("load<c> x; invoke push; load<c> x; getfield c.next; dispose c", [2, 2, 0]),
        ("invoke hop; invoke hop", [6, 3, 0]),
    ];
    for (code, expected) in cases {
        let program = program(&format!(
            "object c {{ c next }}
             void waste() 0 {{ new c; dup; new c; putfield c.next; pop }}
             c make() 0 {{ new c; pop; new c }}
             void drop() 0 {{ invoke make; pop }}
             void hop() 0 {{ new c; pop; invokeTail waste }}
             void push(c x) 1 {{
               load<c> x; invoke make; dup; load<c> x; getfield c.next; putfield c.next;
               putfield c.next
             }}
             void f(c x) 1 {{ {code} }}"
        ));
        let options = Options { frees_on_return: true, ..Options::default() };
        let usage = run(&program, "f", &[1], options).usage().clone();
        let objects = usage.objects[0];
        assert_eq!([objects.total, objects.scoped, objects.escaping], expected, "{code}");
        assert_eq!([usage.bytes.scoped, usage.bytes.escaping], [4 * expected[1], 4 * expected[2]]);
    }
}
