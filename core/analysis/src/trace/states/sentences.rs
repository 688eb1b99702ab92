//! What the States stage says where paths start, part, join and end.

use highwater_program::Method;

use super::formula::Writer;
use crate::states::Path;
use crate::trace::Subject;

pub(super) fn entry(method: &Method) -> String {
    let start = match (method.parameters.len(), &method.requires) {
        (0, _) => "With no parameters there is nothing to know yet",
        (_, None) => {
            "The arguments could be anything, so each slot starts with just a name for its value"
        }
        (_, Some(_)) => {
            "Each slot starts with a name for its value, and only the `requires` is known"
        }
    };
    format!("{start}; $Δ$ collects what is known, and a prime ($′$) means a slot’s latest value.")
}

/// What all of some paths know that not all of the earlier ones did, if that is short.
fn gained(writer: Writer, before: &[Path], paths: &[Path]) -> Option<String> {
    let holds =
        |paths: &[Path], it: &String| paths.iter().all(|path| writer.conditions(path).contains(it));
    let mut new = writer.conditions(paths.first()?);
    new.retain(|condition| holds(paths, condition) && !holds(before, condition));
    (1..=2).contains(&new.len()).then(|| format!(", knowing that ${}$", new.join(" ∧ ")))
}

pub(super) fn branch(writer: Writer, before: &[Path], yes: &[Path], no: &[Path]) -> String {
    match (yes, no) {
        ([], []) => "No run gets as far as this `if`.".to_owned(),
        ([], _) => "The test can never hold here, so no run takes the first block.".to_owned(),
        (_, []) => "The test always holds here, so every case takes the first block.".to_owned(),
        _ => format!(
            "The paths part: where the test holds we go into the first block{}, and the rest waits.",
            gained(writer, before, yes).unwrap_or_default()
        ),
    }
}

pub(super) fn otherwise(writer: Writer, before: &[Path], no: &[Path]) -> String {
    match no {
        [] => "No run takes the second block, so its state is $false$.".to_owned(),
        _ => format!(
            "Now we go back to the test and follow the second block{}.",
            gained(writer, before, no).unwrap_or_default()
        ),
    }
}

/// `ends` counts the paths at the end of each block, and `joined` those that go on.
pub(super) fn join(ends: [usize; 2], joined: usize) -> String {
    let text = match ends {
        [0, 0] => "No path gets to the end of either block.",
        [0, _] | [_, 0] => "Only one block has paths that get to its end, and those go on.",
        [first, second] if joined < first + second => {
            "The paths join again, and cases that are alike are merged to keep $Δ$ short."
        }
        _ => {
            "The paths join again: either block may have run, so their cases are put together with $∨$."
        }
    };
    text.to_owned()
}

pub(super) fn loop_test(yes: &[Path], no: &[Path]) -> String {
    let text = match (yes, no) {
        ([], _) => "The test can never hold here, so no run enters the loop.",
        (_, []) => "The test always holds here, so every run enters the loop.",
        _ => "Where the test holds the loop is entered, and the other cases skip it.",
    };
    text.to_owned()
}

pub(super) fn round(counts_heap: bool) -> String {
    let heap = if counts_heap { ", and the heap counts from 0" } else { "" };
    format!(
        "We cannot follow every round, so we follow any one: a slot’s name now means its value when \
         the round starts{heap}."
    )
}

pub(super) fn again(title: &str) -> String {
    format!(
        "A round ends by leaving or by going round again, which defines the loop in terms of itself, \
         as the relation ${title}$."
    )
}

pub(super) fn leave(title: &str) -> String {
    format!(
        "A fixpoint, which the next stage shows, solves ${title}$ and so tells us the slots after any \
         number of rounds."
    )
}

pub(super) fn end(subject: &Subject, is_recursive: bool) -> String {
    let name = subject.method_name(subject.id);
    match is_recursive {
        true => format!(
            "These cases define `{name}` in terms of itself, and the fixpoint of that definition is its \
             postcondition."
        ),
        false => format!(
            "Forgetting the slots leaves the postcondition, which is all that callers know of `{name}`."
        ),
    }
}
