//! The sentences for hull, widening and narrowing.

use highwater_presburger::{Budget, Conjunct, Constraint};

use super::course::{Heading, Part, earlier, lost};
use super::scene::MoveKind;

/// A longer formula is left to the list beside the picture.
const LONGEST_QUOTED: usize = 56;

/// The sentence for a move that approximates, and nothing for any other.
pub(super) fn approximation(
    kind: MoveKind,
    parts: &[Part],
    heading: &Heading,
    budget: &Budget,
) -> String {
    let changed: Vec<&Part> = parts.iter().filter(|part| part.changed).collect();
    match kind {
        MoveKind::Hull => hull(&changed, heading),
        MoveKind::Widen => widen(&changed, heading, budget),
        MoveKind::Narrow => narrow(&changed, heading, budget),
        _ => String::new(),
    }
}

fn hull(changed: &[&Part], heading: &Heading) -> String {
    let joined: usize = changed.iter().map(|part| part.sources.len()).sum();
    let joined = count(joined, "disjunct");
    match changed {
        [] => "This is one convex shape already, so it is its own hull.".into(),
        [only] => {
            let shape = quoted(&only.shape, heading).map(|shape| format!(": {shape}"));
            let shape = shape.unwrap_or_default();
            let is_congruence = |c: &Constraint| matches!(c, Constraint::Divides(..));
            let has_gaps = only.shape.constraints().iter().any(is_congruence);
            let gaps = if has_gaps { ", and keeps their gaps" } else { "" };
            format!(
                "The hull replaces {joined} by the smallest convex shape around them{gaps}{shape}."
            )
        }
        _ => format!(
            "The hull replaces {joined} by {}, each the smallest around a related group.",
            count(changed.len(), "convex shape"),
        ),
    }
}

fn widen(changed: &[&Part], heading: &Heading, budget: &Budget) -> String {
    let (mut dropped, mut kept) = (Vec::new(), Vec::new());
    for part in changed {
        let lost = part.dropped(budget).into_iter();
        dropped.extend(lost.map(|bound| (earlier(&bound, &part.before, budget), bound)));
        let is_new = |c: &&Constraint| part.from.iter().all(|old| !old.constraints().contains(c));
        kept.extend(part.shape.constraints().iter().filter(is_new).cloned());
    }
    dropped.sort_unstable();
    dropped.dedup_by(|a, b| a.1 == b.1);
    let show = |constraint: &Constraint| format!("${}$", constraint.show(&heading.names()));
    let opening = match &dropped[..] {
        [] => return "No constraint has moved, so widening drops none.".into(),
        [(Some(was), now)] => {
            format!("The bound {} has moved to {}, so widening drops it", show(was), show(now))
        }
        [(None, now)] => format!("The bound {} has moved, so widening drops it", show(now)),
        [(_, a), (_, b)] => {
            format!("The bounds {} and {} have moved, so widening drops them", show(a), show(b))
        }
        all => format!("Widening drops the {} that have moved", count(all.len(), "bound")),
    };
    kept.sort_unstable();
    kept.dedup();
    match &kept[..] {
        [] if dropped.len() > 1 => {
            format!("{opening}: a guess that they would keep moving for ever.")
        }
        [] => format!("{opening}: a guess that it would keep moving for ever."),
        [only] => format!("{opening} and falls back on {}, which has held so far.", show(only)),
        _ => format!("{opening} and falls back on bounds that have held so far."),
    }
}

fn narrow(changed: &[&Part], heading: &Heading, budget: &Budget) -> String {
    let gained = changed.iter().flat_map(|part| {
        part.from.iter().flat_map(|old| lost(&part.shape, old, budget).unwrap_or_default())
    });
    let gained = quoted(&gained.collect(), heading).filter(|_| changed.len() == 1);
    let gained = gained.map(|gained| format!(": {gained}")).unwrap_or_default();
    format!(
        "The guess was too wide, so narrowing cuts it back to what the last iterate reaches{gained}."
    )
}

/// A conjunct as part of a sentence, if it is short.
pub(super) fn quoted(shape: &Conjunct, heading: &Heading) -> Option<String> {
    let text = shape.show(&heading.names());
    (text.chars().count() <= LONGEST_QUOTED).then(|| format!("${text}$"))
}

/// "two disjuncts".
pub(crate) fn count(number: usize, noun: &str) -> String {
    const WORDS: [&str; 10] =
        ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
    let plural = if number == 1 { "" } else { "s" };
    match WORDS.get(number) {
        Some(word) => format!("{word} {noun}{plural}"),
        None => format!("{number} {noun}{plural}"),
    }
}

/// A number with a typeset minus sign.
pub(crate) fn signed(number: impl ToString) -> String {
    number.to_string().replace('-', "−")
}
