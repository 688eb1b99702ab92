//! The heap's usage and high-water mark at each point, as in the table of Chin et al. §2.1.

use highwater_presburger::{Conjunct, Linear};

use super::HeapMark;
use super::formula::Writer;
use crate::slice::COUNTER;
use crate::states::{Path, Value};

/// The levels that the heap may have reached on the way to a point.
#[derive(Clone, Default)]
pub(super) struct Levels(Vec<Level>);

#[derive(Clone)]
struct Level {
    /// What was known when it was reached.
    known: Conjunct,
    usage: Option<Linear>,
    /// The peak of a call or a loop, which comes on top.
    call: Option<String>,
}

fn usage(path: &Path) -> Option<Linear> {
    match &path.slots[COUNTER] {
        Value::Number(usage) => Some(usage.clone()),
        _ => None,
    }
}

impl Level {
    /// Whether it is plainly no lower than the other.
    fn covers(&self, other: &Self) -> bool {
        let excess = self.usage.as_ref().zip(other.usage.as_ref()).map(|(one, other)| one - other);
        (other.call.is_none() || other.call == self.call)
            && excess.is_some_and(|it| it.as_constant().is_some_and(|it| !it.is_negative()))
    }

    fn text(&self, writer: Writer) -> String {
        let usage = self.usage.as_ref().map_or("?".to_owned(), |usage| writer.term(usage));
        match (&self.call, usage.strip_prefix('−')) {
            (None, _) => usage,
            (Some(call), _) if usage == "0" => call.clone(),
            (Some(call), Some(lowered)) => format!("{call} − {lowered}"),
            (Some(call), None) => format!("{call} + {usage}"),
        }
    }
}

impl Levels {
    /// Notes that a path has got to its present usage, and then perhaps made a call.
    pub(super) fn reach(&mut self, path: &Path, call: Option<String>) {
        self.add(Level { known: path.known.clone(), usage: usage(path), call });
    }

    /// Takes in the levels of another branch.
    pub(super) fn include(&mut self, other: Self) {
        other.0.into_iter().for_each(|level| self.add(level));
    }

    fn add(&mut self, level: Level) {
        let is_idle = |one: &Level, by: &Level| one.known == by.known && by.covers(one);
        if !self.0.iter().any(|other| is_idle(&level, other)) {
            self.0.retain(|other| !is_idle(other, &level));
            self.0.push(level);
        }
    }

    /// The peak is the greatest of the levels that the path may have come by.
    pub(super) fn mark(&self, writer: Writer, path: &Path) -> HeapMark {
        const MOST_TERMS: usize = 4;
        let start =
            Level { known: Conjunct::universe(), usage: Some(Linear::default()), call: None };
        let mut highest = vec![&start];
        for level in self.0.iter().filter(|it| !it.known.and(&path.known).is_contradiction()) {
            if highest.len() <= MOST_TERMS && !highest.iter().any(|other| other.covers(level)) {
                highest.retain(|other| !level.covers(other));
                highest.push(level);
            }
        }
        let mut terms: Vec<_> = highest.iter().map(|level| level.text(writer)).collect();
        if let Some(last) = terms.get_mut(MOST_TERMS) {
            "…".clone_into(last);
        }
        let peak =
            if terms.len() == 1 { terms.remove(0) } else { format!("max({})", terms.join(", ")) };
        HeapMark { usage: Level { usage: usage(path), ..start }.text(writer), peak }
    }
}

impl HeapMark {
    /// One mark for all the paths at a point.
    pub(super) fn either(marks: &[Self]) -> Option<Self> {
        let join = |part: fn(&Self) -> &String| {
            let mut texts: Vec<&str> = Vec::new();
            for text in marks.iter().map(part) {
                texts.extend((!texts.contains(&text.as_str())).then_some(text.as_str()));
            }
            texts.join(" or ")
        };
        (!marks.is_empty()).then(|| Self { usage: join(|it| &it.usage), peak: join(|it| &it.peak) })
    }
}
