//! Runs that go wrong or go on, requests that make no sense, and programs that are too large to draw.

use super::*;
use crate::trace::RunEnding;

fn traced(request: &Request) -> Trace {
    let trace = trace(request);
    assert_well_formed(&trace, &request.text);
    trace
}

#[test]
fn a_stack_one_word_short_of_the_bound_overflows() {
    let with = |words| traced(&Request { stack_size: Some(words), ..run_on(ABC, &["6"]) }).run;
    assert_eq!((with(23).ending, with(23).predicted), (RunEnding::Returned, Some("23".into())));
    let short = with(22);
    assert_eq!(short.ending, RunEnding::Overflow);
    assert_eq!(short.refused.map(|frame| (frame.base, frame.limit)), Some((18, 23)));
    assert_eq!(with(0).refused.map(|frame| (frame.base, frame.limit)), Some((0, 5)));
}

#[test]
fn a_fault_is_the_last_step_and_points_at_its_instruction() {
    let text = "void f() 0 { new c; dup; dispose c; dispose c }";
    let trace = traced(&Request::new(text));
    let last = trace.steps.last().unwrap();
    assert_eq!((last.kind, last.span.unwrap().start), ("fault", text.rfind("dispose").unwrap()));
    let lives: Vec<_> = trace.run.objects.iter().map(|it| (it.made, it.disposed)).collect();
    assert_eq!(lives, [(1, Some(3))]);
}

#[test]
fn a_long_run_is_sampled_and_keeps_its_peak() {
    let whole = traced(&run_on(ABC, &["1100"])).run;
    assert!(!whole.sampled && whole.steps.len() > 9_900);
    let run = traced(&run_on(ABC, &["5003"])).run;
    assert!(run.sampled && run.steps.len() < 1_100 && run.frames.len() < 10_000);
    assert_eq!(run.steps.iter().map(|step| step.used).max(), Some(3 * 5003 + 5));
    assert!(run.steps.iter().all(|step| step.used <= step.high));
}

#[test]
fn an_endless_run_is_cut_and_its_inputs_are_shaded() {
    let trace = traced(&run_on(&ABC.replace("ge<", "eq<"), &["-1"]));
    assert_eq!((trace.run.ending, &trace.run.predicted), (RunEnding::Cut, &None));
    for point in &trace.bound.plots[0].points {
        let text = &trace.bound.cases[point.case.unwrap()].text;
        assert_eq!((text == "unbounded", point.finished), (point.x < 0, point.x >= 0));
    }
}

#[test]
fn arguments_that_make_no_sense_are_replaced_or_refused() {
    let usual = traced(&Request::new(ABC)).run;
    for args in [&[][..], &["1", "2"], &["x"], &[&"9".repeat(2000)]] {
        assert_eq!(traced(&run_on(ABC, args)).run, usual);
    }
    let huge = traced(&run_on(ABC, &[&format!("-{}", "9".repeat(400))])).run;
    assert_eq!((huge.ending, huge.predicted), (RunEnding::Returned, Some("5".into())));
    let refused = traced(&run_on("void f(int[] a) 1 {}", &["-1"])).run;
    assert_eq!(refused.ending, RunEnding::Rejected);
    assert_eq!(trace(&Request::new("int f(")), Trace::default());
}

#[test]
fn every_way_out_of_a_block_has_its_steps() {
    let test = "load<int> n; const<int> 0; gt<int>;";
    let bodies = [
        format!("{test} if {{ const<long> 1; return }} {{ const<long> 2; return }}"),
        format!("{test} if {{ }} {{ const<long> 1; return }}; const<long> 2"),
        format!("{test} while {{ const<long> 1; return; {test} }}; const<long> 2"),
        format!(
            "{test} while {{ {test} while {{ load<int> n; invoke f; pop; {test} }}; {test} }}; const<long> 2"
        ),
        format!("const<bool> false; while {{ {test} while {{ {test} }}; {test} }}; const<long> 2"),
        format!(
            "{test} if {{ load<int> n; invokeTail f }} {{ const<long> 1; dup; store<long> 2 }}"
        ),
    ];
    for body in bodies {
        let trace = traced(&Request::new(format!("long f(int n) 3 {{ {body} }}")));
        assert_eq!(trace.lines.len(), trace.frames.steps.len(), "{body}");
    }
}

#[test]
fn large_programs_are_cut_to_what_can_be_drawn() {
    let calls: String =
        (0..100).map(|n| format!("void m{}() 0 {{ invoke m{n} }}", n + 1)).collect();
    let many = traced(&Request::new(format!("void m0() 0 {{}} {calls}")));
    assert_eq!((many.calls.methods.len(), many.calls.chosen), (30, 29));

    let pushes = "const<int> 1;".repeat(1100) + &"pop;".repeat(1100);
    let tall = traced(&Request::new(format!("void f() 500 {{ {pushes} }}")));
    assert!(tall.frames.steps.iter().all(|step| step.slots.len() < 12));
    assert_eq!((tall.frames.steps.len(), tall.frames.shape.bound), (2002, 1602));
    assert!(steps_of(&tall, Stage::Frames)[2001].sentence.contains("200 more steps"));
}
