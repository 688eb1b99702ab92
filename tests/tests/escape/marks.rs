//! Programs that say what becomes of each allocation.

use highwater_analysis::{Analysis, Options, Resource};
use highwater_program::read;

use crate::java;

#[test]
fn each_allocation_is_marked_with_its_reason() {
    let source = include_str!("Marks.java");
    let program = java("marks", &[("Marks", source)]);
    let mut analysis = Analysis::new(&program, Options::default());
    let (mut marked, mut wrong) = (0, Vec::new());
    for (id, method) in program.methods() {
        for mark in analysis.allocations(id) {
            let instruction = method.code.iter().find(|it| it.span.start == mark.span.start);
            let number = instruction.unwrap().listed.unwrap().line.unwrap();
            let line = source.lines().nth(number as usize - 1).unwrap();
            let is_right = match line.split_once("// ").unwrap().1 {
                "captured" => !mark.escapes,
                reason => mark.escapes && mark.reason.contains(reason),
            };
            wrong.extend((!is_right).then_some((line, mark.reason)));
            marked += 1;
        }
    }
    assert_eq!(wrong, []);
    assert_eq!(marked, source.matches(" new ").count() + source.matches("(new ").count());

    // All that its callees hand to `dropped` ends there.
    let dropped = program.method_named("Marks.dropped").unwrap();
    let bound = analysis.bound(dropped, Resource::HeapEscaping(None));
    assert_eq!(analysis.describe(dropped, &[bound]).bounds[0].text, "0");
}

/// Whether the first allocation of the first method escapes, and why.
fn first_mark(text: &str) -> (bool, String) {
    let program = read(text).program.unwrap();
    let (first, _) = program.methods().next().unwrap();
    let mark = Analysis::new(&program, Options::default()).allocations(first).remove(0);
    (mark.escapes, mark.reason)
}

#[test]
fn a_long_chain_or_cycle_of_calls_is_followed() {
    const LENGTH: usize = 3000;
    let links = (0..LENGTH).map(|k| format!("c m{k}(c x) 1 {{ load<c> x; invoke m{} }}\n", k + 1));
    let start = format!(
        "object c {{ c next }} c f() 0 {{ new c; invoke m0 }} {}",
        String::from_iter(links)
    );
    let again = "load<c> x; isnull; if { load<c> x; invoke m0 } { load<c> x }";
    for (last, escapes) in
        [("load<c> x", true), ("load<c> x; getfield c.next", false), (again, true)]
    {
        assert_eq!(first_mark(&format!("{start} c m{LENGTH}(c x) 1 {{ {last} }}")).0, escapes);
    }
}

#[test]
fn too_much_work_lets_everything_escape() {
    let step = "load<c> 1; isnull; if { new c; dup; load<c> 1; putfield c.next; store<c> 1 } { };";
    let method = |steps| {
        let code = step.repeat(steps);
        format!("object c {{ c next }} void f() 1 {{ const<c> null; store<c> 1; {code} }}")
    };
    assert_eq!(first_mark(&method(50)), (false, "Nothing can reach it once `f` has ended.".into()));
    let (escapes, reason) = first_mark(&method(3000));
    assert!(escapes && reason.contains("too large"), "{reason}");
}
