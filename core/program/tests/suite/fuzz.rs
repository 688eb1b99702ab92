//! Mutates good texts at random. The reader must answer each with sound messages, and whatever it
//! accepts must run with exactly the frames that were inferred for it.

use fastrand::Rng;
use highwater_program::machine::{Machine, Options, Value};
use highwater_program::{
    Diagnostic, Op, Program, Type, Word, parse_formula, parse_sheet, parse_term, read,
};

use crate::FIGURE_8;
use crate::manual::snippets;

const ROUNDS: u64 = 20_000;

const WIDE_VALUES: &str = "
    object P { long x; P next; double[] ys }
    long f(long a, bool b) 6 {
      new P; store<P> 4; load<long> a; store<long> 5; const<long> 2; mul<long>;
      load<P> 4; const<int> 2; newarray<double>; putfield P.ys;
      load<P> 4; getfield P.ys; const<int> 1; load<long> 5; convert<long, double>; astore<double>;
      load<bool> b; if { load<long> a; const<bool> false; invokeTail f; return };
      load<ref> 4; dup; getfield P.x; pop; dispose P; load<long> 5
    }";

const SCRAPS: &str = "{ } ( ) < > [ ] [] ; , . : - + * / % | = ⌊ ⌋ ∃ ∧ ¬ ≡ · ′ 〈 /* */ // \n \r \0 é 😀 \u{301} \
    \u{FEFF} 0 1 2 3 4 5 2048 0.5 99999999999999999999999 int long float double bool ref void null \
    true if else while object where requires mod is by hull widen exists max floor";

const INSTRUCTIONS: &str = "dup; pop; return; not; and; isnull; arraylength; new P; dispose P; \
    add<int>; add<long>; mns<int>; mns<long>; eq<ref>; eq<long>; store<int> 1; store<int> 2; \
    store<long> 1; store<long> 2; store<ref> 1; load<int> 2; load<long> 2; const<ref> null; \
    const<int> 7; store<int> 6; const<long> 1; store<long> 4; aload<ref>; newarray<ref>";

fn mutate(text: &str, rng: &mut Rng) -> String {
    // Changes to whole instructions mostly get past the parser, and changes to words do not.
    let (mut pieces, stock): (Vec<_>, Vec<_>) = if rng.bool() {
        (text.split_inclusive([';', '{']).collect(), INSTRUCTIONS.split_inclusive(';').collect())
    } else {
        (
            text.split_inclusive(|c: char| !c.is_alphanumeric()).collect(),
            SCRAPS.split(' ').collect(),
        )
    };
    for _ in 0..rng.usize(1..=3) {
        let (here, there) = (rng.usize(..pieces.len()), rng.usize(..pieces.len()));
        match rng.u8(..12) {
            0 => pieces.truncate(here + 1),
            1 | 2 => pieces[here] = "",
            3 | 4 => pieces.swap(here, there),
            5 | 6 => pieces.insert(here, pieces[there]),
            7 | 8 => pieces[here] = stock[rng.usize(..stock.len())],
            _ => pieces.insert(here, stock[rng.usize(..stock.len())]),
        }
    }
    pieces.concat()
}

fn check_messages(text: &str, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        for span in diagnostic.fix.iter().map(|fix| fix.span).chain([diagnostic.span]) {
            assert!(text.get(span.start..span.end).is_some(), "{diagnostic:?} in {text}");
        }
        assert!(!diagnostic.message.is_empty() && !diagnostic.hint.is_empty());
    }
}

fn check_runs(text: &str, program: &Program, rng: &mut Rng) {
    for (id, method) in program.methods() {
        let arguments: Vec<_> = method.parameters.iter().map(|_| rng.i64(0..=2).into()).collect();
        let options = Options { fuel: 300, heap_cells: 1000, ..Options::default() };
        let Ok(mut machine) = Machine::new(program, id, &arguments, options) else { continue };
        while machine.outcome().is_none() {
            let call = machine.frames().next_back().unwrap();
            let method = &program[call.method];
            let frame = method.frame(call.pc).expect(text);
            assert_eq!(frame.height(), call.slots.len(), "{text}");
            assert!(frame.height() + 2 <= method.frame_bound(), "{text}");
            assert!(
                frame.words().zip(call.slots).all(|(word, value)| describes(word, value)),
                "{text}"
            );
            let (effect, op) = (method.effect(call.pc).unwrap(), &method.code[call.pc].op);
            if machine.step().is_none() && op.callee().is_none() && !matches!(op, Op::Return { .. })
            {
                let height = machine.frames().next_back().unwrap().slots.len();
                assert_eq!(height, frame.height() - effect.pops + effect.pushes, "{text}");
            }
        }
    }
}

fn describes(word: Word, value: &Value) -> bool {
    match (word, value) {
        (Word::Mixed, _) | (Word::Unstored, Value::Unstored) | (Word::Upper, Value::Upper) => true,
        (Word::Value(ty), Value::Bool(_)) => ty == Type::Bool,
        (Word::Value(ty), Value::Integer(_)) => ty.is_integer(),
        (Word::Value(ty), Value::Float(_)) => ty.is_floating(),
        (Word::Value(ty), Value::Ref(address)) => {
            ty.is_reference() && (ty != Type::Null || address.is_none())
        }
        _ => false,
    }
}

#[test]
fn mutated_programs_are_refused_or_run_as_inferred() {
    let originals = [snippets("ajb"), vec![FIGURE_8, WIDE_VALUES, WIDE_VALUES]].concat();
    let mut accepted = 0;
    for seed in 0..ROUNDS {
        let mut rng = Rng::with_seed(seed);
        let text = mutate(originals[rng.usize(..originals.len())], &mut rng);
        let reading = read(&text);
        check_messages(&text, &reading.diagnostics);
        assert_eq!(reading.program.is_none(), reading.diagnostics.iter().any(Diagnostic::is_error));
        if let Some(program) = reading.program {
            accepted += 1;
            check_runs(&text, &program, &mut rng);
            check_runs(&text, &program.with_tail_calls(), &mut rng);
        }
    }
    assert!((ROUNDS / 20..ROUNDS / 2).contains(&accepted), "{accepted} were accepted");
}

#[test]
fn mutated_formulae_are_read_or_refused_with_a_reason() {
    let originals =
        [snippets("sheet")[0], "∀k · ⌊n/3⌋ ≡ 2k (mod 3) ⇒ ¬(t.h is odd)", "max(5, 3n + 5)"];
    let mut accepted = 0;
    for seed in 0..ROUNDS / 4 {
        let mut rng = Rng::with_seed(seed);
        let text = mutate(originals[rng.usize(..originals.len())], &mut rng);
        for errors in
            [parse_sheet(&text).err(), parse_formula(&text).err(), parse_term(&text).err()]
        {
            assert_ne!(errors, Some(Vec::new()), "{text}");
            check_messages(&text, errors.as_deref().unwrap_or_default());
            accepted += u64::from(errors.is_none());
        }
    }
    assert!(accepted > ROUNDS / 100, "{accepted} were accepted");
}
