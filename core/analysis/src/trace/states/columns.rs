//! Gives each drawn path an identity, so that the page can show paths part and join.

use std::cmp::Reverse;

use highwater_presburger::Conjunct;

use super::formula::Writer;
use super::{HeapMark, StateColumn};
use crate::states::{Path, Value};
use crate::trace::frames::FrameSlot;
use crate::trace::words::code;

const MOST_COLUMNS: usize = 4;

/// A path's picture, and what is known on the path.
#[derive(Clone)]
pub(super) struct Drawn {
    known: Conjunct,
    pub(super) column: StateColumn,
}

impl Drawn {
    pub(super) fn new(
        writer: Writer,
        (path, label): (&Path, &'static str),
        frame: &[FrameSlot],
        heap: Option<HeapMark>,
    ) -> Self {
        let slots = frame.iter().map(|slot| FrameSlot {
            text: writer.value(path, slot.slot).unwrap_or_else(|| code(&slot.text)),
            ..*slot
        });
        let (conditions, slots) = (writer.conditions(path), slots.collect());
        let column =
            StateColumn { key: 0, parent: None, label, waiting: false, conditions, slots, heap };
        Self { known: path.known.clone(), column }
    }
}

/// The columns of the step before.
#[derive(Default)]
pub(super) struct Columns {
    shown: Vec<Drawn>,
    keys: usize,
}

impl Columns {
    /// Starts afresh, with paths that have other variables.
    pub(super) fn clear(&mut self) {
        self.shown.clear();
    }

    /// The place of the column that a path most likely comes from.
    fn source(&self, known: &Conjunct, taken: &[usize]) -> Option<usize> {
        (0..self.shown.len()).max_by_key(|&place| {
            let Drawn { known: other, column } = &self.shown[place];
            let shared = other.constraints().iter().filter(|it| known.constraints().contains(it));
            (
                other == known,
                shared.count(),
                !column.waiting,
                !taken.contains(&column.key),
                Reverse(place),
            )
        })
    }

    /// Keeps paths in the order in which they stand. After a test, yes comes before no.
    pub(super) fn sort<Label>(&self, paths: &mut [(Path, Label)]) {
        paths.sort_by_cached_key(|(path, _)| {
            let is_no = path.slots.last() == Some(&Value::Number(0.into()));
            (self.source(&path.known, &[]), is_no)
        });
    }

    /// The columns that there is room for, with their keys, and the number of the others.
    pub(super) fn place(&mut self, mut all: Vec<Drawn>) -> (Vec<StateColumn>, usize) {
        let more = all.len().saturating_sub(MOST_COLUMNS);
        for _ in 0..more {
            all.remove(all.iter().rposition(|it| it.column.waiting).unwrap_or(all.len() - 1));
        }
        let mut taken = Vec::new();
        for Drawn { known, column } in &mut all {
            let source = self.source(known, &taken).map(|place| &self.shown[place].column);
            (column.key, column.parent) = match source {
                Some(source) if !taken.contains(&source.key) => (source.key, source.parent),
                _ => {
                    self.keys += 1;
                    (self.keys, source.map(|source| source.key))
                }
            };
            taken.push(column.key);
        }
        self.shown = all;
        (self.shown.iter().map(|drawn| drawn.column.clone()).collect(), more)
    }
}
