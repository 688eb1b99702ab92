//! Structure recovery on what javac makes, and its reasons where there is no structure.

use expect_test::expect;

use super::*;

fn recovered(name: &str) -> String {
    let jvm = program(&JUMPS);
    let found = jvm.structured(jvm.method_named(name).unwrap()).unwrap();
    found.text[found.span.start..found.span.end].to_owned()
}

#[test]
fn every_construct_runs_to_the_same_results() {
    let jvm = program(&JUMPS);
    let methods = jvm.methods().filter(|(_, method)| method.is_written());
    let runs: Vec<_> =
        methods.map(|(id, _)| compare(&jvm, id, &[-2, -1, 0, 1, 2, 3, 4, 5, 9, 12])).collect();
    assert!(runs.len() > 20 && runs.iter().all(|&returned| returned > 0), "{runs:?}");
}

#[test]
fn a_loop_has_its_test_twice_and_no_flag() {
    expect![[r#"
        // Jumps.sum
        int sum(int n) 3 {
          // slot 2: sum
          // slot 3: i
          const<int> 0; store<int> 2;             // sum = 0
          const<int> 0; store<int> 3;             // i = 0
          load<int> 3; load<int> n; gt<int>;
          while {  // i < n
            load<int> 2; load<int> 3; add<int>; store<int> 2;  // sum = sum + i
            load<int> 3; const<int> 1; add<int>; store<int> 3;  // i++
            load<int> 3; load<int> n; gt<int>;
          };
          load<int> 2; return;                    // return sum
        }
    "#]]
    .assert_eq(&recovered("Jumps.sum"));
}

#[test]
fn conditions_stay_whole_and_are_booleans() {
    expect![[r#"
        // Jumps.between
        bool between(int low, int x, int high) 3 {
          load<int> low; load<int> x; ge<int>;
          if { load<int> x; load<int> high; ge<int> } { const<bool> false };
          if { const<bool> true } { load<int> x; const<int> 0; eq<int> };
          return;
        }
    "#]]
    .assert_eq(&recovered("Jumps.between"));
}

#[test]
fn break_and_continue_need_no_flag() {
    expect![[r#"
        // Jumps.skip
        int skip(int n, int stop) 4 {
          // slot 3: sum
          // slot 4: i
          const<int> 0; store<int> 3;             // sum = 0
          const<int> 0; store<int> 4;             // i = 0
          load<int> 4; load<int> n; gt<int>;
          while {  // i < n
            load<int> 4; const<int> 2; rem<int>; const<int> 0;
            eq<int>;
            if {  // i % 2 == 0
              const<bool> true;
            } {
              load<int> 4; load<int> stop; eq<int>;
              if {  // i == stop
                const<bool> false;
              } {
                load<int> 3; load<int> 4; add<int>; store<int> 3;  // sum = sum + i
                const<bool> true;
              };
            };
            if {  // the way leads to offset 30
              load<int> 4; const<int> 1; add<int>; store<int> 4;  // i++
              load<int> 4; load<int> n; gt<int>;
            } {
              const<bool> false;
            };
          };
          load<int> 3; return;                    // return sum
        }
    "#]]
    .assert_eq(&recovered("Jumps.skip"));
}

#[test]
fn a_method_with_no_such_form_says_why_and_where() {
    let mut reasons = String::new();
    for text in [&BEYOND, IRREDUCIBLE] {
        let jvm = program(text);
        for (id, method) in jvm.methods().filter(|(_, method)| method.is_written()) {
            let Err(why) = jvm.structured(id) else { continue };
            let blamed = &jvm[why.method];
            let instruction = why.pc.map(|pc| jvm.instruction_text(blamed, pc)).unwrap_or_default();
            reasons +=
                &format!("{}: {} `{instruction}` {}\n", method.name, blamed.name, why.reason);
        }
    }
    expect![[r#"
        Beyond.add: Beyond.add `invokevirtual virtual Beyond$A.incr` chooses among 3 methods, and abstract bytecode has no virtual calls
        Beyond.guarded: Beyond.guarded `astore_2` starts an exception handler, and abstract bytecode has no exceptions
        Beyond.checked: Beyond.checked `athrow` throws, and abstract bytecode has no exceptions
        Beyond.counted: Beyond.counted `getstatic Beyond.calls` uses a static field, and abstract bytecode has no global variables
        Beyond.indirect: Beyond.counted `getstatic Beyond.calls` uses a static field, and abstract bytecode has no global variables
        Beyond.library: Beyond.library `invokestatic java.lang.Integer.toHexString` calls a method whose code is missing
        Beyond.mixed: Beyond.mixed `ixor` is no shift or mask by a constant, and abstract bytecode has no bit operations
        Beyond.classes: Beyond.classes `instanceof Beyond$B` asks for an object’s class, and abstract bytecode has no subclasses
        Beyond.locked: Beyond.locked `astore_2` starts an exception handler, and abstract bytecode has no exceptions
        Beyond.copied: Beyond.copied `invokestatic java.lang.System.arraycopy` calls a method whose code is missing
        Knot.f: Knot.f `iload_0` is one of several ways into a loop, and a `while` has only one
    "#]].assert_eq(&reasons);
}
