//! No edit of a listing makes the reader or the machine panic.

use highwater_program::machine::{Machine, Options};
use highwater_program::{Program, read_classes};

use super::{javap, lines, tour};

const ODD: &str = "jsr 0|ret 1|astore_1|dup2_x1|swap|athrow|\"|\\u12|<|>|...|[]|{|}|(|;|//|é|\u{a0}|-1\
    |65535|4294967295|static|abstract|native|final|interface|void|long|Code:|Exception table:\
    |0 4 0 any|extends tour.Tour$Inner|class java.lang.Object {|class java.lang.Throwable {\
    |stack=9, locals=0|contract tour.Tour.mixed(n) requires n > 0|contract long[].clone steps 1";

fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    let mut all: Vec<String> = text.lines().map(String::from).collect();
    for _ in 0..random.usize(1..30) {
        let (at, other) = (random.usize(..all.len()), all[random.usize(..all.len())].clone());
        let odd = random.choice(Vec::from_iter(ODD.split('|'))).unwrap();
        let places = Vec::from_iter(all[at].char_indices().map(|it| it.0));
        let place = random.choice(places).unwrap_or(0);
        match random.u8(..7) {
            0 => _ = all.remove(at),
            1 => all.insert(at, other),
            2 => all.insert(at, odd.to_owned()),
            3 => all[at].truncate(place),
            4 => all[at].insert_str(place, odd),
            _ => {
                let mut words = Vec::from_iter(all[at].split_whitespace());
                let new = random.choice(Vec::from_iter(other.split_whitespace())).unwrap_or(odd);
                let old = random.usize(..=words.len());
                words.splice(old..words.len().min(old + 1), [new]);
                all[at] = words.join(" ");
            }
        }
    }
    all.join("\n")
}

/// Uses the program as the analysis does, and gives the number of runs.
fn exercise(program: &Program) -> usize {
    let mut runs = 0;
    for (id, method) in program.methods() {
        for pc in (0..method.code.len()).filter(|&pc| method.frame(pc).is_some()) {
            assert!(!program.instruction_text(method, pc).is_empty());
            let caught = program.catches(method, pc).into_iter().map(|it| it.target);
            assert!(method.successors(pc).chain(caught).all(|next| method.frame(next).is_some()));
        }
        let arguments = vec![1.into(); method.parameters.len()];
        let options = Options { fuel: 300, ..Options::default() };
        if let Ok(mut machine) = Machine::new(program, id, &arguments, options) {
            machine.run();
            runs += 1;
        }
    }
    runs
}

#[test]
fn mutated_listings() {
    let classes = tour("fuzz", "-g");
    let subroutine =
        "class S {|static int f(int);|0: jsr 4|jsr 4|iload_0|ireturn|4: astore_1|ret 1|}";
    let texts = ["-c -p -l", "-v -p"].map(|flags| javap(flags, &classes) + &lines(subroutine));
    let rounds = 300 * std::env::var("HIGHWATER_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let mut runs = 0;
    for seed in 0..rounds {
        let text = mutate(&texts[usize::from(seed % 4 == 0)], &mut fastrand::Rng::with_seed(seed));
        let reading = read_classes(&text);
        for diagnostic in &reading.diagnostics {
            assert!(text.get(diagnostic.span.start..diagnostic.span.end).is_some(), "seed {seed}");
        }
        runs += reading.program.as_ref().map_or(0, exercise);
    }
    assert!(runs > 10 * rounds as usize);
}
