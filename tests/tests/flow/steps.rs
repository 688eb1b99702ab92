//! Every method of the Java programs, through every stage.

use expect_test::expect;
use highwater_analysis::Request;
use highwater_analysis::trace::{FlowAtom, FlowRule, RunEnding, Stage, Trace, trace};

use super::*;

fn request(text: &str, method: &str) -> Request {
    Request { method: Some(method.to_owned()), ..Request::new(text) }
}

fn sentences(trace: &Trace, stage: Stage) -> String {
    let steps = trace.steps.iter().filter(|step| step.stage == stage);
    steps.map(|step| format!("{}\n", step.sentence)).collect()
}

/// The sentences of a run that are of these kinds.
fn run(method: &str, arguments: &[&str], kinds: &[&str]) -> (String, RunEnding) {
    let args = Some(arguments.iter().map(|&it| it.to_owned()).collect());
    let mut trace = trace(&Request { args, ..request(&BEYOND, method) });
    trace.steps.retain(|step| kinds.contains(&step.kind));
    (sentences(&trace, Stage::Run), trace.run.ending)
}

/// What the page relies on. Gives the number of steps.
fn assert_well_formed(request: &Request) -> usize {
    let (trace, name) = (trace(request), request.method.as_deref().unwrap_or_default());
    let scenes = [
        (Stage::Calls, trace.calls.steps.len()),
        (Stage::Flow, trace.flow.blocks.len() + 2),
        (Stage::Frames, trace.frames.steps.len()),
        (Stage::States, trace.states.steps.len()),
        (Stage::Bound, trace.bound.steps.len()),
        (Stage::Run, trace.run.steps.len()),
    ];
    let is_used = |stage| stage != Stage::Frames || request.resource != "steps";
    for (stage, length) in scenes.into_iter().filter(|scene| is_used(scene.0)) {
        let steps = trace.steps.iter().filter(|step| step.stage == stage).count();
        assert_eq!(steps, length.max(1), "{name}: {stage:?}");
    }
    for step in &trace.steps {
        let (span, sentence) = (step.span.expect("every step has a place"), &step.sentence);
        assert!(span.start < span.end && span.end <= request.text.len(), "{name}: {sentence}");
        let prose: String = sentence.split('`').step_by(2).collect();
        let prose = prose.replace("this$0", "outer");
        assert!(sentence.matches('`').count().is_multiple_of(2), "{name}: {sentence}");
        assert!(
            prose.matches('$').count().is_multiple_of(2) && !prose.contains("$$"),
            "{name}: {sentence}"
        );
        assert!(sentence.ends_with('.') && !sentence.contains("no value"), "{name}: {sentence}");
        assert!(!sentence.contains("  ") && !sentence.contains(" ."), "{name}: {sentence}");
    }
    for step in &trace.states.steps {
        let most = step.columns.iter().flat_map(|it| &it.slots).map(|it| it.slot).max();
        assert!(most.unwrap_or(0) + 2 <= trace.states.shape.bound, "{name}");
    }
    for point in trace.bound.plots.iter().flat_map(|plot| &plot.points) {
        let sides = point.measured.zip(point.bound);
        assert!(sides.is_none_or(|(run, bound)| run as f64 <= bound), "{name}: {point:?}");
    }
    assert!(request.resource != "steps" || trace.cost.steps.len() > 3, "{name}");
    assert!(trace.lines.is_sorted_by_key(|line| line.span.start), "{name}");
    assert_ne!(trace.run.ending, RunEnding::Rejected, "{name}");
    trace.steps.len()
}

#[test]
fn every_method_steps_through_every_stage() {
    let (mut steps, seeded) = (0, generated::class("Stepped", 0..4));
    for text in [&JUMPS, &BEYOND, IRREDUCIBLE, &seeded] {
        for (_, method) in program(text).methods().filter(|(_, method)| method.is_written()) {
            for resource in ["stack", "heap-scoped", "steps"].map(str::to_owned) {
                steps += assert_well_formed(&Request { resource, ..request(text, &method.name) });
            }
        }
    }
    assert!(steps > 8_000, "{steps}");
}

#[test]
fn the_stack_of_abstract_bytecode_needs_no_flow_stage() {
    let trace = trace(&Request::new("int one() 0 { const<int> 1 }"));
    assert!(trace.steps.iter().all(|step| step.stage != Stage::Flow));
}

#[test]
fn the_graph_is_that_of_figure_1() {
    let trace = trace(&request(&BEYOND, "Beyond.add"));
    expect![[r#"
        JVM code has jumps in place of `if` and `while`, so we cut `Beyond.add` into 8 blocks, each with a guard where there is a choice.
        Block 0 starts the method: it does `res = 0` and `i = 0`, and goes on with block 1.
        Block 1 is where each round of $loop₁$ starts: it tests whether to go on with block 2 or 7.
        Block 2 runs only if `i <= n`: it does `res = res + i`, and asks which of 3 methods `incr` to call.
        Block 3 runs only if `o` is an `A`: it calls `A.incr`, and goes on with block 6.
        Block 4 runs only if `o` is a `B`: it calls `B.incr`, and goes on with block 6.
        Block 5 runs only if `o` is a `C`: it calls `C.incr`, and goes on with block 6.
        Block 6 is where 3 ways meet: it does `i = o.incr(i)`, and goes back to block 1 for another round.
        Block 7 runs only if `i > n`: it returns `res`.
        `Beyond.add` has no form with `if` and `while`, but the analysis needs none: it works on the graph.
    "#]].assert_eq(&sentences(&trace, Stage::Flow));
}

fn rule(rule: &FlowRule) -> String {
    let atom = |atom: &FlowAtom| {
        let block = atom.block.map(|it| it.to_string()).unwrap_or_default();
        let mark = if atom.idle { "_" } else { "" };
        format!("{mark}{}{block}({})", atom.name, atom.arguments.join(", "))
    };
    let all = |atoms: &[FlowAtom], by| atoms.iter().map(atom).collect::<Vec<_>>().join(by);
    format!("{} ←\n  {}\n  {}\n", atom(&rule.head), all(&rule.body, ", "), all(&rule.calls, " ; "))
}

#[test]
fn the_rules_are_those_of_examples_2_and_3() {
    let trace = trace(&Request { pi_names: true, ..request(&BEYOND, "Beyond.add") });
    let rules = trace.flow.blocks[2..4].iter().flat_map(|it| [&it.flattened, &it.reduced]);
    expect![[r#"
        add2(l₀, l₁, l₂, l₃, l₄, s₀, s₁, ret) ←
          icmple(s₀, s₁), iload(l₃, s′₀), iload(l₄, s′₁), iadd(s′₀, s′₁, s′′₀), istore(s′′₀, l′₃), aload(l₂, s′′′₀), iload(l₄, s′′₁), resolve_virtual(A, incr)
          add3(l₀, l₁, l₂, l′₃, l₄, s′′′₀, s′′₁, ret) ; add4(l₀, l₁, l₂, l′₃, l₄, s′′′₀, s′′₁, ret) ; add5(l₀, l₁, l₂, l′₃, l₄, s′′′₀, s′′₁, ret)
        add2(l₀, l₁, l₂, l₃, l₄, ret) ←
          icmple(l₄, l₁), _iload(l₃, s′₀), _iload(l₄, s′₁), iadd(l₃, l₄, l′₃), _istore(s′′₀, l′₃), _aload(l₂, s′′′₀), _iload(l₄, s′′₁), resolve_virtual(A, incr)
          add3(l₀, l₁, l₂, l′₃, l₄, ret) ; add4(l₀, l₁, l₂, l′₃, l₄, ret) ; add5(l₀, l₁, l₂, l′₃, l₄, ret)
        add3(l₀, l₁, l₂, l₃, l₄, s₀, s₁, ret) ←
          instanceof(s₀, {A}), A.incr(s₀, s₁, s′₀)
          add6(l₀, l₁, l₂, l₃, l₄, s′₀, ret)
        add3(l₀, l₁, l₂, l₃, l₄, ret) ←
          instanceof(l₂, {A}), A.incr(l₂, l₄, s′₀)
          add6(l₀, l₁, l₂, l₃, l₄, s′₀, ret)
    "#]].assert_eq(&rules.map(rule).collect::<String>());
}

#[test]
fn exceptions_lead_to_their_handlers() {
    let trace = trace(&request(&BEYOND, "Beyond.guarded"));
    expect![[r#"
        JVM code has jumps in place of `if` and `while`, so we cut `Beyond.guarded` into 7 blocks, each with a guard where there is a choice.
        Block 0 starts the method: it gets as far as `iaload`, and goes on with block 1, unless an exception leads to block 5.
        Block 1 needs no guard: it gets as far as `idiv`, and goes on with block 2, unless an exception leads to block 4.
        Block 2 needs no guard: it gets as far as `invokestatic Beyond.checked`, and goes on with block 3, unless an exception leads to block 4, 5 or 6.
        Block 3 needs no guard: it does `l2 = a[n] / n + checked(n)` and `Beyond.calls = Beyond.calls + 1`, and returns `l2`.
        Block 4 runs only if an `ArithmeticException` is caught: it does `l3 = -1`, `Beyond.calls = Beyond.calls + 1` and more, and returns `l3`.
        Block 5 runs only if a `RuntimeException` is caught: it does `l3 = -2`, `Beyond.calls = Beyond.calls + 1` and more, and returns `l3`.
        Block 6 runs only if a `Throwable` is caught: it does `Beyond.calls = Beyond.calls + 1` and more, and throws an exception.
        `Beyond.guarded` has no form with `if` and `while`, but the analysis needs none: it works on the graph.
    "#]].assert_eq(&sentences(&trace, Stage::Flow));
}

#[test]
fn a_huge_graph_is_cut_and_says_so() {
    let tests: String = (0..400).map(|k| format!("if (n == {k}) r += 2;")).collect();
    let source = format!("class Huge {{ static int f(int n) {{ int r = 0; {tests} return r; }} }}");
    let trace = trace(&request(&listing("Huge", &source), "Huge.f"));
    assert_eq!((trace.flow.blocks.len(), trace.flow.more), (300, 901));
    assert!(sentences(&trace, Stage::Flow).contains("1201 blocks, of which the first 300"));
}

#[test]
fn the_states_name_locals_and_classes() {
    let trace = trace(&request(&BEYOND, "Beyond.classes"));
    let states = trace.states.steps.iter().map(|step| format!("{}\n", step.after.text));
    expect![[r#"
        n′ = n
        n′ = n ∧ π′₂ = n
        n′ = n ∧ (n ≤ 0 ∨ n ≥ 1)
        n ≥ 1 ∧ n′ = n ∧ π′₂.path = 1 ∧ π′₂.class = C
        n ≥ 1 ∧ n′ = n ∧ π′₂.path = 1 ∧ π′₂.class = C ∧ π′₃.path = 1 ∧ π′₃.class = C
        n ≥ 1 ∧ n′ = n ∧ π′₂.path = 1 ∧ π′₂.class = C
        n ≥ 1 ∧ n′ = n ∧ π′₂.path = 1 ∧ π′₂.class = C
        n ≤ 0 ∧ n′ = n
        n ≤ 0 ∧ n′ = n ∧ π′₂.path = 1 ∧ π′₂.class = A
        n ≤ 0 ∧ n′ = n ∧ π′₂.path = 1 ∧ π′₂.class = A ∧ π′₃.path = 1 ∧ π′₃.class = A
        n ≤ 0 ∧ n′ = n ∧ π′₂.path = 1 ∧ π′₂.class = A
        n′ = n ∧ π′₂.path = 1 ∧ ((n ≥ 1 ∧ π′₂.class = C) ∨ (n ≤ 0 ∧ π′₂.class = A))
        n′ = n ∧ o′.path = 1 ∧ ((n ≥ 1 ∧ o′.class = C) ∨ (n ≤ 0 ∧ o′.class = A))
        n′ = n ∧ o′.path = 1 ∧ π′₂.path = 1 ∧ ((n ≥ 1 ∧ o′.class = C ∧ π′₂.class = C) ∨ (n ≤ 0 ∧ o′.class = A ∧ π′₂.class = A))
        n′ = n ∧ o′.path = 1 ∧ ((n ≥ 1 ∧ o′.class = C ∧ π′₂ = 1) ∨ (n ≤ 0 ∧ o′.class = A ∧ π′₂ = 0))
        n′ = n ∧ o′.path = 1 ∧ ((n ≥ 1 ∧ o′.class = C) ∨ (n ≤ 0 ∧ o′.class = A))
    "#]].assert_eq(&states.take(16).collect::<String>());
}

#[test]
fn the_legend_has_the_numbers_of_the_receivers_classes() {
    let trace = trace(&request(&BEYOND, "Beyond.add"));
    assert_eq!(Vec::from_iter(trace.classes.iter().map(|class| &class.1)), ["A", "B", "C"]);
    assert_eq!((&*trace.run.arguments[0].name, &*trace.run.arguments[0].value), ("this.path", "1"));
}

#[test]
fn a_run_tells_of_dispatch_exceptions_wrapping_and_missing_code() {
    let runs = [
        run("Beyond.classes", &["1"], &["call"]),
        run("Beyond.guarded", &["5", "0"], &["throw", "end"]),
        run("Beyond.guarded", &["5", "3"], &["throw", "end"]),
        run("Beyond.checked", &["3"], &["threw"]),
        run("Beyond.overflows", &["1"], &["instruction", "end"]),
        run("Beyond.library", &["1"], &["missing"]),
    ];
    expect![[r#"
        `C.<init>(#0)` gets a frame 5 words above its caller’s, and reserves the stack up to 9.
        `B.<init>(#0)` gets a frame 3 words above its caller’s, and reserves the stack up to 12.
        `A.<init>(#0)` gets a frame 3 words above its caller’s, and reserves the stack up to 15.
        `Object.<init>(#0)` gets a frame 3 words above its caller’s, and reserves the stack up to 17.
        The receiver is a `C`, so `C.incr(#0, 1)` gets a frame 4 words above its caller’s, and reserves the stack up to 10.
        Returned

        `idiv` throws an `ArithmeticException`, and the handler at offset 21 catches it.
        The run returned −1, and peaked at 9 words: exactly the bound.
        Returned

        `athrow` throws an `IllegalArgumentException`, and no handler here catches it.
        `Beyond.checked(3)` gives its frame back and hands the `IllegalArgumentException` to its caller, and the handler at offset 34 catches it.
        The run returned −2, and peaked at 29 words, where the bound allows 36.
        Returned

        Nothing caught the `IllegalArgumentException`, so the run ended, and peaked at 21 words, where the bound allows 28.
        Threw

        `iload_0` pushes 1, a copy of `n` (slot 0).
        `ldc 2147483647` pushes 2147483647.
        `iadd` replaces 1 and 2147483647 by their sum, −2147483648: the true result does not fit and wraps around, which the bound assumes never happens.
        The run returned −2147483648, and peaked at 5 words; a number wrapped, so the bound need not hold.
        Returned

        The run cannot go on: it needs `java.lang.Integer.toHexString`, which is not loaded.
        Missing
    "#]].assert_eq(&runs.map(|(told, ending)| format!("{told}{ending:?}\n")).join("\n"));
}
