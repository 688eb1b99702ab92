//! A budget is kept only on assumptions that it lists, and that hold of the VM and of the code.

use std::process::Command;
use std::sync::LazyLock;

use highwater_analysis::report::{Fit, Reservation};
use highwater_analysis::{Analysis, Options, Range, Resource};
use highwater_program::Program;
use highwater_tests::java::compile;

use crate::scratch;

/// In each, `A.visit` calls missing code. All but the last may be called back by it.
const CALLBACKS: [(&str, &str); 5] = [
    ("lambda", "java.util.List<A> kids; static void visit(A a) { a.kids.forEach(k -> visit(k)); }"),
    ("reference", "java.util.List<A> kids; static void visit(A a) { a.kids.forEach(A::visit); }"),
    (
        "overriding",
        "A next; static void visit(A a) { System.out.println(a.next); }
         public String toString() { visit(this); return null; }",
    ),
    ("foreign", "static void visit(A a) { Lib.run(a); } } class Lib { static void run(A a) {}"),
    (
        "printing",
        "static void visit(A a) { System.out.println(\"a\" + a); } int other() { return 0; }",
    ),
];

/// `Budgets.java`, and then each of the callbacks.
static PROGRAMS: LazyLock<Vec<Program>> = LazyLock::new(|| {
    let texts = CALLBACKS.map(|(package, body)| format!("package {package}; class A {{ {body} }}"));
    let mut sources = vec![("budgets", include_str!("Budgets.java"))];
    sources.extend(CALLBACKS.iter().zip(&texts).map(|(named, text)| (named.0, &**text)));
    compile(&scratch("budgets"), &sources).into_iter().map(|it| it.program).collect()
});

fn on(vm: &str) -> Program {
    PROGRAMS[0].clone().with_vm(vm.parse().unwrap())
}

fn ask(program: &Program, method: &str, ranges: &str, budget: (&str, i64)) -> (Reservation, Fit) {
    let method = if method.contains('.') { method } else { &format!("budgets.Budgets.{method}") };
    let method = program.method_named(method).unwrap();
    let ranges = Vec::from_iter(ranges.split_whitespace().map(|it| it.parse::<Range>().unwrap()));
    let mut analysis = Analysis::new(program, Options::default());
    let bound = analysis.bound(method, Resource::named(budget.0, program).unwrap());
    let fit = analysis.fit(&bound, &ranges, &budget.1.into()).unwrap();
    (analysis.reserve(method, &ranges).unwrap(), fit)
}

fn mentions(sentences: &[String], words: &str) -> bool {
    sentences.iter().any(|sentence| sentence.contains(words))
}

#[test]
fn no_budget_is_kept_on_a_recursion_that_missing_code_may_continue() {
    for ((package, _), program) in CALLBACKS.iter().zip(&PROGRAMS[1..]) {
        let (_, fit) = ask(program, &format!("{package}.A.visit"), "", ("recursion", 0));
        assert_eq!(fit.fits, *package == "printing", "{package}");
        assert!(mentions(&fit.assumptions, "calls back"), "{package}");
    }
}

#[test]
fn a_real_jvm_has_no_tail_calls() {
    for (vm, fits) in [("papers", true), ("hotspot", false), ("jamaica, block 64", false)] {
        for budget in [("stack", 1024), ("depth", 5)] {
            let (reservation, fit) = ask(&on(vm).with_tail_calls(), "tail", "", budget);
            assert_eq!([fit.fits, reservation.stack.amount.is_some()], [fits; 2], "{vm}");
            assert!(fit.largest.is_empty() && mentions(&fit.assumptions, "tail"), "{vm}");
            assert_eq!(fit.xss, None);
        }
    }
    assert!(ask(&on("hotspot"), "tail", "n=0..5", ("stack", 1024)).1.fits);
}

#[test]
fn bytes_of_java_on_the_papers_vm_come_with_a_warning() {
    let (reservation, fit) = ask(&on("papers"), "plain", "n=0..50000", ("stack", 1 << 20));
    assert!(fit.fits && fit.xss.is_none() && reservation.xss.is_none());
    assert!([fit.warnings, reservation.warnings].iter().all(|it| mentions(it, "no real JVM")));
    assert_eq!(ask(&on("papers"), "plain", "n=0..9", ("depth", 20)).1.warnings, [""; 0]);
    assert_eq!(ask(&on("hotspot"), "plain", "n=0..9", ("stack", 9999)).1.warnings, [""; 0]);
}

#[test]
fn what_the_vm_allocates_for_itself_is_listed_and_keeps_no_budget() {
    let (program, budget) = (&on("hotspot"), ("heap-total", 1 << 20));
    for (method, words) in [
        ("exceptions", "stack trace"),
        ("finalisers", "finaliser"),
        ("caught", "VM raises"),
        ("caughtAbove", "VM raises"),
        ("copied", "VM raises"),
    ] {
        let (_, fit) = ask(program, method, "n=0..10", budget);
        assert!(
            !fit.fits && fit.largest.is_empty() && mentions(&fit.assumptions, words),
            "{method}"
        );
    }
    let (reservation, _) = ask(program, "exceptions", "n=0..10", budget);
    assert_eq!(reservation.heap.amount.unwrap(), "400");
    assert!(mentions(&reservation.warnings, "stack traces"));
    assert!(ask(program, "passedOn", "n=1..10", budget).1.fits);
    assert!(ask(program, "checked", "n=0..10", budget).1.fits);
    assert!(!ask(program, "checked", "n=-1..10", budget).1.fits);
}

#[test]
fn no_budget_is_kept_on_a_handler_for_an_error_of_the_vm() {
    let fits = |method, resource| ask(&on("hotspot"), method, "n=0..9", (resource, 9999)).1.fits;
    assert!(!fits("fallBack", "stack") && !fits("guarded", "steps"));
    assert!(fits("guarded", "stack") && fits("plain", "steps"));
}

#[test]
fn an_initialiser_that_is_over_the_budget_by_itself_is_named() {
    let warnings = |limit| ask(&on("hotspot"), "first", "", ("heap-total", limit)).1.warnings;
    assert!(mentions(&warnings(4015), "Table.<clinit>"));
    assert_eq!(warnings(4016), [""; 0]);
}

#[test]
fn no_budget_is_kept_on_a_path_that_an_initialiser_may_lengthen() {
    let fits = |method| ask(&on("hotspot"), method, "p.path=..9", ("depth", 11)).1.fits;
    assert!(!fits("relinked") && fits("walked"));
}

#[test]
fn the_xss_that_is_given_lets_a_real_jvm_run_the_largest_input() {
    if !cfg!(all(target_arch = "x86_64", target_os = "linux")) {
        return eprintln!("The frames are those of x86-64, so they are not compared.");
    }
    let program = &on("hotspot");
    let ends = |mode: &str, xss: &str, n: &str| {
        let mut java = Command::new("java");
        java.args([mode, &format!("-Xss{xss}"), "-cp", ".", "budgets.Budgets", n]);
        java.current_dir(scratch("budgets")).output().unwrap().status.success()
    };
    for limit in [1 << 10, 200 << 10, 1 << 20] {
        let (_, fit) = ask(program, "plain", "", ("stack", limit));
        let (n, xss) = (fit.largest[0].value.as_ref().unwrap(), fit.xss.unwrap());
        assert!(ends("-Xint", &xss, n) && ends("-Xmixed", &xss, n), "{n} in {xss}");
        assert_eq!(ask(program, "plain", &format!("n={n}"), ("stack", 0)).0.xss.unwrap(), xss);
        assert_eq!(ends("-Xint", "1m", n), limit < 1 << 20, "the JVM keeps some for itself");
    }
}
