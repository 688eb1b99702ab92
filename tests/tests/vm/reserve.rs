//! What to reserve for ranges of arguments, and which arguments fit.

use highwater_analysis::report::{ChainKind, Fit, Reservation};
use highwater_analysis::{Analysis, Options, Range, Resource};
use highwater_program::machine::{Machine, Outcome};
use highwater_tests::generator::{generate, shape_names};
use highwater_tests::java::compile;
use num_bigint::BigInt;

use crate::{read, scratch};

/// Kersten et al.'s Listings 5 and 8.
const FIB: &str = include_str!("../../../examples/java/8-whole-program.javap");

const DOWN: &str = "
def down(n):
    if n <= 0: return 0
    return 1 + down(n - 1)
";

fn ranges(text: &str) -> Vec<Range> {
    text.split_whitespace().map(|range| range.parse().unwrap()).collect()
}

fn reserve(source: &str, vm: &str, within: &str) -> Reservation {
    let (program, method) = read(source, vm);
    Analysis::new(&program, Options::default()).reserve(method, &ranges(within)).unwrap()
}

fn fit(source: &str, resource: &str, within: &str, limit: i64) -> Fit {
    let (program, method) = read(source, "");
    let mut analysis = Analysis::new(&program, Options::default());
    let bound = analysis.bound(method, Resource::named(resource, &program).unwrap());
    analysis.fit(&bound, &ranges(within), &limit.into()).unwrap()
}

fn largest(fit: &Fit) -> String {
    let each = fit.largest.iter().map(|it| match (&it.value, it.is_unlimited) {
        (Some(value), _) => format!("{} ≤ {value}", it.input),
        (None, is_any) => format!("{} {}", if is_any { "any" } else { "no" }, it.input),
    });
    Vec::from_iter(each).join(", ")
}

#[test]
fn the_papers_fib_21_has_21_frames_live() {
    let Reservation { stack, heap, frames, chain, .. } = reserve(FIB, "jamaica", "");
    let chain = chain.unwrap();
    assert_eq!(
        (&*chain.text, chain.kind),
        ("Fib.main → Fib.fib × 21 → java.lang.Object.<init>", ChainKind::Reached)
    );
    assert_eq!((frames.as_deref(), stack.amount), (Some("23"), Some(chain.bytes)));
    // The run makes 35,421 objects of one block each, and the paper's bound is 2ⁿ − 1 of them.
    let heap: u64 = heap.amount.unwrap().parse().unwrap();
    assert!((35_421 * 32..=((1 << 21) - 1) * 32).contains(&heap), "{heap}");
}

#[test]
fn the_stack_is_in_bytes_on_every_vm() {
    // `down` takes 4n + 6 words.
    assert_eq!(reserve(DOWN, "", "n=..10").stack.amount.unwrap(), (4 * 46).to_string());
    let hotspot = reserve(DOWN, "hotspot", "n=-5..10");
    assert_eq!(hotspot.stack.amount.unwrap(), (10 * (16 + 88) + 32 + 88).to_string());
    assert_eq!(hotspot.chain.unwrap().text, "down × 11");
}

#[test]
fn a_chain_folds_its_rounds_and_goes_on_where_a_run_cannot() {
    let source = include_str!("../../../examples/09-even-odd.ajb");
    assert_eq!(reserve(source, "", "n=0..9").chain.unwrap().text, "(odd → even) × 5");
    let chain = reserve(DOWN, "", "n=0..1000000000000").chain.unwrap();
    assert_eq!((&*chain.text, chain.kind), ("down × 1000000000001", ChainKind::Continued));
}

#[test]
fn there_is_no_number_where_a_case_has_none() {
    let reason = |source: &str, within: &str| reserve(source, "", within).stack.reason.unwrap();
    let endless = DOWN.replace("<=", "==");
    assert!(reserve(&endless, "", "n=0..9").stack.amount.is_some());
    assert!(reason(&endless, "n=-1..9").contains("no bound"));
    assert!(reason(DOWN, "n=0..").contains("`n`, which needs a range"));
    let sum = format!("{DOWN}def f(a, b):\n    return down(a + b)\n");
    assert!(reason(&sum, "a=..9").contains("`b`, which needs a range"));
    assert!(reason(DOWN, "n=3..2").contains("no arguments"));
    let missing = "class A {\nstatic void f();\nCode:\ninvokestatic Lib.g:()V\nreturn\n}";
    assert!(reason(missing, "").contains("missing code"));
    assert!(!fit(missing, "stack", "", 1 << 40).fits);

    let required = "void f(int n) 1 requires n <= 50 { }";
    assert!(reason(required, "n=0..51").contains("requires"));
    assert!(fit(required, "stack", "n=0..50", 12).fits);
}

#[test]
fn a_closed_form_may_be_greatest_inside_its_range() {
    let source = "
def hill(n):
    i = 0
    while i < n:
        j = n
        while j < 1000:
            j = j + 1
        i = i + 1
    return 0
";
    let (program, method) = read(source, "");
    let mut analysis = Analysis::new(&program, Options::default());
    let bound = analysis.bound(method, Resource::Steps);
    let values = Vec::from_iter((0..=1000).map(|n| bound.at(&[n.into()]).unwrap()));
    let highest = values.iter().max().unwrap();
    assert!(values[1000] < highest / 10);
    let fit = analysis.fit(&bound, &ranges("n=0..1000"), &(highest - 1)).unwrap();
    assert_eq!((fit.need.amount.clone(), fit.fits), (Some(highest.to_string()), false));
    let first = values.iter().position(|value| value == highest).unwrap();
    assert_eq!(largest(&fit), format!("n ≤ {}", first - 1));
}

#[test]
fn the_largest_argument_that_fits() {
    assert_eq!(largest(&fit(DOWN, "stack", "", 4 * 46)), "n ≤ 10");
    assert_eq!(largest(&fit(DOWN, "stack", "n=0..3", 4 * 46 - 1)), "n ≤ 9");
    assert_eq!(largest(&fit(DOWN, "stack", "", 1 << 40)), "n ≤ 68719476734");
    assert_eq!(largest(&fit(DOWN, "stack", "", 8)), "no n");
    assert_eq!(
        largest(&fit(&DOWN.replace("n - 1", "n // 2"), "stack", "", 1 << 20)),
        format!("n ≤ {}", i64::MAX)
    );
    let fib = FIB.split("  public static void main").next().unwrap().to_owned() + "}";
    assert_eq!(largest(&fit(&fib, "stack", "", 1 << 40)), format!("n ≤ {}", i32::MAX));
    let capped = format!("{DOWN}def f(n):\n    if n > 5: return 0\n    return down(n)\n");
    assert_eq!(largest(&fit(&capped, "stack", "", 1000)), "any n");
    let both = format!("{DOWN}def f(a, b):\n    return down(a + b)\n");
    assert_eq!(largest(&fit(&both, "depth", "a=0..3 b=0..4", 12)), "a ≤ 6, b ≤ 7");
    assert_eq!(largest(&fit(&both, "depth", "a=0..3", 12)), "no a, b ≤ 7");
}

#[test]
fn a_range_must_be_of_an_input() {
    let (program, method) = read(DOWN, "");
    let refusal = |within| {
        Analysis::new(&program, Options::default()).reserve(method, &ranges(within)).unwrap_err()
    };
    assert!(refusal("m=1").contains("no integer or size `m`"));
    assert!(refusal("n=1 π1=2").contains("two ranges"));
    assert!(["n", "n=", "n=1...2", "n=a..b"].iter().all(|text| text.parse::<Range>().is_err()));
}

#[test]
fn the_number_is_the_greatest_of_the_bound_in_its_box() {
    let (mut compared, mut equal) = (0, 0);
    for seed in 0..2 * shape_names().len() as u64 {
        let (generated, mut random) = (generate(seed), fastrand::Rng::with_seed(seed));
        let program = highwater_program::read(&generated.text).program.unwrap();
        let method = program.method_named(&generated.entry).unwrap();
        let parameters = &program[method].parameters;
        if parameters.len() > 3 || !parameters.iter().all(|it| it.ty.is_integer()) {
            continue;
        }
        let starts = Vec::from_iter(parameters.iter().map(|_| random.i64(-3..6)));
        let within = parameters.iter().zip(&starts);
        let within = within.map(|(it, start)| format!("{}={start}..{} ", it.name, start + 3));
        let within = ranges(&String::from_iter(within));
        let mut analysis = Analysis::new(&program, Options::default());
        for resource in [Resource::Stack, Resource::Steps, Resource::HeapPeak(None)] {
            let bound = analysis.bound(method, resource);
            let need = analysis.fit(&bound, &within, &BigInt::ZERO).unwrap().need;
            let Some(amount) = need.amount.map(|it| it.parse::<BigInt>().unwrap()) else {
                continue;
            };
            let values = (0..1_i64 << (2 * starts.len())).filter_map(|code| {
                let each =
                    starts.iter().enumerate().map(|(at, start)| start + (code >> (2 * at) & 3));
                let value = bound.at(&Vec::from_iter(each.map(BigInt::from)));
                assert!(value.is_some() || program[method].requires.is_some(), "seed {seed}");
                value
            });
            let greatest = values.max().unwrap() * if resource == Resource::Stack { 4 } else { 1 };
            assert!(amount >= greatest, "seed {seed}, {resource:?}");
            (compared, equal) = (compared + 1, equal + usize::from(amount == greatest));
        }
    }
    assert!(compared > 100 && equal == compared, "{equal} of {compared}");
}

const INDEXED: &str = "package indexed; class Indexed {
    int[] data; byte limit; Indexed next;
    static int search(int[] a, int key, int lo, int hi) {
        if (lo > hi) return -1;
        int mid = (lo + hi) / 2;
        if (a[mid] == key) return mid;
        return a[mid] < key ? search(a, key, mid + 1, hi) : search(a, key, lo, mid - 1);
    }
    static int dot(int[] a, int[] b, int n) { return n < 0 ? 0 : dot(a, b, n - 1) + a[n] * b[n]; }
    static Indexed nth(Indexed p, int n) { return n <= 0 ? p : nth(p.next, n - 1); }
    void all(int i, long l, char c, boolean b, int[] a) { for (int k = 0; k < limit; k++) {} }
}";

#[test]
fn ranges_keep_to_their_types_and_the_deepest_run_has_arguments_that_fit_together() {
    let program = &compile(&scratch("indexed"), &[("indexed", INDEXED)])[0].program;
    let mut analysis = Analysis::new(program, Options::default());
    let named = |name: &str| program.method_named(&format!("indexed.Indexed.{name}")).unwrap();
    for (name, within, text) in [
        ("search", "lo=0..0 hi=0..1000", "Indexed.search × 11"),
        ("dot", "n=0..50", "Indexed.dot × 52"),
        ("nth", "n=0..30", "Indexed.nth × 31"),
    ] {
        let chain = analysis.reserve(named(name), &ranges(within)).unwrap().chain.unwrap();
        let arguments = Vec::from_iter(chain.arguments.iter().map(|it| it.parse().unwrap()));
        let outcome =
            Machine::new(program, named(name), &arguments, Default::default()).unwrap().run();
        assert!(matches!(outcome, Outcome::Returned(_)), "{name}{arguments:?} {outcome}");
        assert_eq!(chain.text, format!("indexed.{text}"));
    }
    // No array of that length can be built, and a shorter one would only show the exception.
    assert_eq!(analysis.reserve(named("search"), &ranges("lo=0 hi=1e9")).unwrap().chain, None);

    let mut refusal = |within: &str| analysis.reserve(named("all"), &ranges(within)).err();
    assert_eq!(refusal("i=-2g..2147483647 l=..9e18 c=0..65535 b=0..1 this.limit=-128..127"), None);
    for within in
        ["i=..2g", "l=-1e19..", "c=-1..", "b=2", "a=-1..5", "a.length=..3e9", "this.limit=1k"]
    {
        assert!(refusal(within).is_some_and(|it| it.contains("cannot be")), "{within}");
    }
}

#[test]
fn a_range_may_have_an_exponent_or_a_suffix() {
    assert_eq!(ranges("n=-1k..1e6 m=64k"), ranges("n=-1024..1000000 m=65536"));
    // The integers of abstract bytecode have no limit.
    assert_eq!(reserve(DOWN, "", "n=..1e20").frames.unwrap(), "100000000000000000001");
}
