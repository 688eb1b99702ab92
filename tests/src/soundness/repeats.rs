//! Holds what is said of a method's loops and its recursion against a run, step by step.

use highwater_analysis::report::{Count, LoopReport, Repeats};
use highwater_program::machine::{Machine, Value};
use highwater_program::{Loop, MethodId, Op, Pc, Place, Program};
use num_bigint::BigInt;

use super::Run;
use crate::reading::Point;

/// The short forms of the counts, and `measured_by`.
pub(super) fn briefs(
    run: &Run,
    repeats: &Repeats,
    used: &dyn Fn(&str) -> i64,
) -> Result<(), String> {
    let recursion = repeats.recursion.iter().flat_map(|it| [&it.depth, &it.calls]);
    for Count { brief, bound } in repeats.loops.iter().map(|it| &it.total).chain(recursion) {
        let used = BigInt::from(used(&bound.resource));
        if allowed(brief, &run.point, &|guard| run.satisfies(guard)).is_some_and(|most| most < used)
        {
            return Err(format!("{} is {used}, and in brief at most {brief}", bound.resource));
        }
    }
    let clause = repeats.recursion.as_ref().and_then(|it| it.jml.as_deref().map(mathematical));
    let clause = clause.as_ref().filter(|it| run.point.has_names_of(it));
    match clause.map(|clause| (clause, java(clause, &run.point).max(BigInt::ZERO))) {
        Some((clause, most)) if most < used("recursion").into() => {
            Err(format!("it exceeds `{clause}`"))
        }
        _ => Ok(()),
    }
}

/// The number that a brief bound allows, if it has one here.
fn allowed(brief: &str, point: &Point, holds: &dyn Fn(&str) -> bool) -> Option<BigInt> {
    let mut cases = brief.split("; ").map(|case| case.split_once(" if ").unwrap_or((case, "")));
    match cases.find(|(_, guard)| holds(guard)) {
        Some(("no bound found" | "unbounded", _)) => None,
        Some((term, _)) => Some(point.count(term)),
        None => Some(BigInt::ZERO),
    }
}

/// A clause without what keeps Java from overflowing or throwing.
fn mathematical(clause: &str) -> String {
    let mut text = clause.replace("(long) ", "").replace("java.lang.Math", "Math");
    while let Some(end) = text.find(" ? 0 : ") {
        let mut depth = 0;
        let start = text[..end].rfind(|c| {
            depth += i32::from(c == ')') - i32::from(c == '(');
            depth < 0
        });
        text.replace_range(start.expect("a guard is in brackets") + 1..end + " ? 0 : ".len(), "");
    }
    let words = text.split_inclusive(|c: char| !c.is_alphanumeric() && !"_$".contains(c));
    let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    words.map(|word| if is_number(word) { word.replace('L', "") } else { word.into() }).collect()
}

/// The value of a JML clause.
fn java(clause: &str, point: &Point) -> BigInt {
    let text = clause.split_once(' ').map_or(clause, |it| it.1).trim_end_matches(';');
    let (condition, term) = text.split_once(" ? ").unwrap_or(("", text));
    let is_true = condition.split(" && ").filter(|it| !it.is_empty()).all(|test| {
        let split = |sign| {
            test.split_once(sign).map(|(a, b)| (sign, java_term(a, point), java_term(b, point)))
        };
        match [" <= ", " >= ", " == ", " < ", " > "].into_iter().find_map(split).expect(test) {
            (" <= ", a, b) => a <= b,
            (" >= ", a, b) => a >= b,
            (" == ", a, b) => a == b,
            (" < ", a, b) => a < b,
            (_, a, b) => a > b,
        }
    });
    if is_true { java_term(term.trim_end_matches(" : 0"), point) } else { BigInt::ZERO }
}

/// Java's division cuts toward zero.
fn java_term(term: &str, point: &Point) -> BigInt {
    let signs = [("Math.", ""), (" * ", "·"), (" / ", "/"), ("-", "−")];
    point
        .read(&signs.iter().fold(term.to_owned(), |text, (a, b)| text.replace(a, b)))
        .0
        .to_integer()
}

/// A loop that the first call is in.
struct Watched<'a> {
    report: &'a LoopReport,
    own: Loop,
    /// The iterations that this entry may still begin.
    left: Option<BigInt>,
    /// The ranking function when the head was last reached.
    rank: Option<BigInt>,
}

/// Checks each loop's bound on one entry and its `decreases`, in the first call of a run.
pub(super) fn watch(
    (program, id): (&Program, MethodId),
    mut machine: Machine<'_>,
    fields: &[(String, Place)],
    repeats: &Repeats,
) -> Result<(), String> {
    let method = &program[id];
    let loops = repeats.loops.iter().map(|report| {
        let number: usize = report.total.bound.resource.rsplit('#').next()?.parse().ok()?;
        Some(Watched { report, own: method.loops()[number - 1], left: None, rank: None })
    });
    let (mut loops, mut from) = (Vec::from_iter(loops.flatten()), None::<Pc>);
    while machine.outcome().is_none() && !machine.usage().has_wrapped && !loops.is_empty() {
        let pc = machine.frames().next().expect("a run has a frame").pc;
        if matches!(method.code[pc].op, Op::InvokeTail(_)) {
            break;
        }
        for it in loops.iter_mut().filter(|_| machine.frames().len() == 1).collect::<Vec<_>>() {
            let after_test = from.is_some_and(|from| it.own.begins_after(from, pc));
            if pc == it.own.head {
                let is_again = from.is_some_and(|from| (it.own.head..=it.own.last).contains(&from));
                it.arrive(&variables(program, id, &mut machine, fields), is_again)?;
            }
            if after_test || it.own.begins_at(pc) {
                it.begin()?;
            }
        }
        from = Some(pc);
        machine.step();
    }
    Ok(())
}

impl Watched<'_> {
    fn arrive(&mut self, point: &Point, is_again: bool) -> Result<(), String> {
        let clause = self.report.jml.as_deref().map(mathematical);
        let clause = clause.as_ref().filter(|it| point.has_names_of(it));
        let (before, rank) = (self.rank.take(), clause.map(|clause| java(clause, point)));
        if rank.as_ref().is_some_and(|rank| {
            *rank < BigInt::ZERO || is_again && before.is_some_and(|it| it <= *rank)
        }) {
            return Err(format!("{clause:?} is {rank:?} at {:?}", point.0));
        }
        self.rank = rank;
        if !is_again {
            let each = self.report.each.as_ref().filter(|it| point.has_names_of(it));
            self.left = each.and_then(|each| allowed(each, point, &|guard| point.satisfies(guard)));
        }
        Ok(())
    }

    fn begin(&mut self) -> Result<(), String> {
        if self.left == Some(BigInt::ZERO) || self.rank == Some(BigInt::ZERO) {
            return Err(format!(
                "a loop goes on beyond {:?} or {:?}",
                self.report.each, self.report.jml
            ));
        }
        self.left.iter_mut().for_each(|left| *left -= 1);
        Ok(())
    }
}

/// The first call's numbers and lengths, by their names at its next instruction.
fn variables(
    program: &Program,
    id: MethodId,
    machine: &mut Machine<'_>,
    fields: &[(String, Place)],
) -> Point {
    let mut point = Point::default();
    let frame = machine.frames().next().expect("a run has a frame");
    let (pc, slots) = (frame.pc, frame.slots.to_vec());
    for (slot, value) in (1..).zip(slots) {
        let digits = program.slot_number(slot).to_string();
        let low = digits
            .chars()
            .filter_map(|digit| "₀₁₂₃₄₅₆₇₈₉".chars().nth(digit.to_digit(10)? as usize));
        let parameter =
            program[id].parameters.iter().find(|it| it.slot == slot).map(|it| &*it.name);
        let named = [parameter, program[id].variable_name(slot, pc)]
            .into_iter()
            .flatten()
            .map(str::to_owned);
        let (suffix, number) = match value {
            Value::Integer(number) => ("", number.to_bigint()),
            Value::Bool(truth) => ("", truth.into()),
            Value::Ref(address) => {
                (".length", address.map_or(0, |it| machine.objects()[it].cells.len()).into())
            }
            _ => continue,
        };
        point.0.extend(
            named
                .chain([format!("π{}", String::from_iter(low)), format!("π{digits}")])
                .map(|name| (name + suffix, number.clone())),
        );
    }
    for (name, place) in fields {
        // A clause calls a captured variable by its own name.
        let names = [Some(&**name), name.strip_prefix("this.val$")].into_iter().flatten();
        for (name, number) in names.zip(std::iter::repeat(machine.number_at(place))) {
            if let Some(number) = number {
                point.0.entry(name.to_owned()).or_insert(number);
            }
        }
    }
    point
}
