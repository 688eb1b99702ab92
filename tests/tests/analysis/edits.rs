//! An edit re-analyses only the methods that it can affect, and gives what a fresh analysis gives.

use fastrand::Rng;
use highwater_analysis::{Memory, Request, check, repeats, trace};
use highwater_tests::generator::{compile, generate};

const PROGRAM: &str = "
def down(n) requires n >= 0:
    if n <= 0: return 0
    return 1 + down(n - 1)
def twice(n):
    return down(2 * n)
def square(n):
    return down(n * n)
def other(n):
    if n <= 0: return 0
    return other(n - 3)
def top(n):
    return twice(n) + other(n)";

fn example(path: &str) -> String {
    std::fs::read_to_string(format!("{}/../examples/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The methods that are analysed for the second request, once the first has been answered.
fn analysed(first: &Request, second: &Request) -> String {
    let mut memory = Memory::default();
    assert!(memory.check(first).report.is_some());
    memory.trace(first);
    assert_eq!(memory.check(second), check(second));
    let mut names: Vec<String> = memory.analysed().into_iter().map(String::from).collect();
    assert!(memory.trace(second) == trace(second));
    names.extend(memory.analysed().into_iter().map(String::from));
    names.sort();
    names.dedup();
    names.join(" ")
}

fn after(old: &str, new: &str) -> String {
    assert!(PROGRAM.contains(old));
    analysed(&Request::new(compile(PROGRAM)), &Request::new(compile(&PROGRAM.replace(old, new))))
}

#[test]
fn an_edit_affects_its_method_and_the_callers() {
    assert_eq!(after("twice(n) + other(n)", "twice(n) + other(n + 1)"), "top");
    assert_eq!(after("n - 3", "n - 4"), "other top");
    assert_eq!(after("2 * n", "3 * n"), "top twice");
    assert_eq!(after("n >= 0", "n >= 1"), "down square top twice");
}

#[test]
fn text_that_only_moves_is_not_analysed() {
    let (first, listing) = (compile(PROGRAM), example("java/5-missing-code.javap"));
    for text in [first, listing] {
        assert_eq!(analysed(&Request::new(&text), &Request::new(format!("// é\n\n{text}"))), "");
    }
}

#[test]
fn a_new_method_leaves_the_others_alone() {
    assert_eq!(after("def down", "def first(n):\n    return n\ndef down"), "first top");
}

#[test]
fn a_contract_affects_those_that_call_its_method() {
    let text = example("java/5-missing-code.javap");
    let edited = Request::new(text.replace("stack 10", "stack 11"));
    assert_eq!(analysed(&Request::new(text), &edited), "Launch.beep Launch.count");
}

#[test]
fn a_loop_elsewhere_can_make_a_field_matter() {
    let source = "object Box { int size }
def get(b: Box):
    return b.size
def count(b: Box):
    i = 0
    while i < 3: i = i + 1
    return i";
    let [first, second] = [source, &source.replace("i < 3", "i < get(b)")]
        .map(|source| Request { resource: "steps".into(), ..Request::new(compile(source)) });
    assert!(analysed(&first, &second).contains("count"));
    assert!(analysed(&second, &first).contains("count"));
}

#[test]
fn other_arguments_analyse_nothing_and_other_settings_everything() {
    let first = Request::new(compile(PROGRAM));
    let (mut run, mut delayed) = (first.clone(), first.clone());
    (run.args, run.stack_size, delayed.delay) = (Some(vec!["7".into()]), Some(50), Some(3));
    assert_eq!(analysed(&first, &run), "");
    let hotspot = Request { vm: "hotspot".into(), ..first.clone() };
    assert_eq!(analysed(&first, &hotspot), "down other square top twice");
    assert_eq!(analysed(&first, &delayed), "down other square top twice");
}

/// Changes a number or a word, or moves, copies or drops a line or a whole declaration.
fn edit(text: &str, random: &mut Rng) -> String {
    const SWAPS: [[&str; 2]; 8] = [
        ["add", "sub"],
        ["sub", "mul"],
        ["lt<", "le<"],
        ["gt<", "ge<"],
        ["invoke ", "invokeTail "],
        ["ifgt", "ifge"],
        ["iconst_1", "iconst_2"],
        ["int val", "long val"],
    ];
    let separator = if random.bool() { "\n\n" } else { "\n" };
    let mut parts: Vec<String> = text.split(separator).map(String::from).collect();
    let [at, other] = [(); 2].map(|()| random.usize(..parts.len()));
    match random.u8(..8) {
        0 => parts.swap(at, other),
        1 => drop(parts.remove(at)),
        2 => parts.insert(at, "// é".into()),
        3 => parts.insert(at, format!("int m{}() 0 {{ const<int> 1 }}", random.u8(..))),
        4 | 5 => {
            let [old, new] = SWAPS[random.usize(..SWAPS.len())];
            parts[at] = parts[at].replacen(old, new, 1);
        }
        _ => {
            let digits = Vec::from_iter(parts[at].match_indices(char::is_numeric).map(|it| it.0));
            if let Some(place) =
                random.choice(digits).filter(|&it| parts[at].is_char_boundary(it + 1))
            {
                parts[at].replace_range(place..=place, &random.u8(..5).to_string());
            }
        }
    }
    parts.join(separator)
}

#[test]
fn random_edits_give_what_a_fresh_analysis_gives() {
    let seeds = highwater_tests::scaled(12);
    let listings = ["3-dispatch", "4-retry", "5-missing-code"];
    let mut spared = 0;
    for seed in 0..seeds {
        let (mut random, mut memory) = (Rng::with_seed(seed), Memory::default());
        let mut request = Request::new(match seed % 4 {
            0 => example(&format!("java/{}.javap", listings[seed as usize % listings.len()])),
            _ => generate(7 * seed).text,
        });
        for round in 0..6 {
            let report = memory.check(&request).report.unwrap();
            if random.u8(..3) == 0 {
                request.resource = random.choice(report.resources).unwrap();
                request.method = random.choice(&report.methods).map(|it| it.name.clone());
            }
            let is_valid = |text: &String| {
                *text != request.text && highwater_program::read(text).program.is_some()
            };
            let mut edits = std::iter::repeat_with(|| edit(&request.text, &mut random));
            request.text = edits.find(is_valid).unwrap();
            let place = format!("seed {seed}, round {round}: {request:?}");
            assert_eq!(memory.check(&request), check(&request), "{place}");
            spared += u64::from(memory.analysed().len() < report.methods.len());
            assert!(memory.trace(&request) == trace(&request), "{place}");
            assert_eq!(memory.repeats(&request, 0), repeats(&request, 0), "{place}");
        }
    }
    assert!(spared >= 2 * seeds, "only {spared} edits spared a method");
}
