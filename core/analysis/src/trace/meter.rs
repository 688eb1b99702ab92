//! Reads a resource off the machine.

use std::fmt;

use highwater_program::Program;
use highwater_program::machine::{HeapUsage, Usage};

/// A resource, by its name.
pub(super) struct Meter {
    name: String,
    /// The object type that it counts, if it does not count bytes.
    object: Option<usize>,
}

impl Meter {
    pub(super) fn new(program: &Program, name: &str) -> Self {
        let ty = name.split_once(':').and_then(|(_, ty)| program.object_type_named(ty));
        Self { name: name.to_owned(), object: ty.map(|ty| ty.index()) }
    }

    fn kind(&self) -> &str {
        self.name.split(':').next().unwrap_or_default()
    }

    fn heap(&self, usage: &Usage) -> HeapUsage {
        self.object.map_or(usage.bytes, |index| usage.objects[index])
    }

    /// What the bound speaks of, for the run so far.
    pub(super) fn measure(&self, usage: &Usage) -> i64 {
        match self.kind() {
            "depth" => usage.depth as i64,
            "steps" => usage.steps as i64,
            "heap-total" => self.heap(usage).total,
            "heap-net" => self.heap(usage).net,
            "heap-peak" => self.heap(usage).peak,
            _ => usage.stack as i64,
        }
    }

    /// What is in use at this moment, when so many frames reserve so many words.
    pub(super) fn in_use(&self, usage: &Usage, words: usize, frames: usize) -> i64 {
        match self.kind() {
            "depth" => frames as i64,
            "heap-peak" => self.heap(usage).net,
            "steps" | "heap-total" | "heap-net" => self.measure(usage),
            _ => words as i64,
        }
    }

    pub(super) fn unit(&self) -> &'static str {
        match self.kind() {
            "depth" => "frame",
            "steps" => "instruction",
            _ if self.object.is_some() => "object",
            "heap-total" | "heap-net" | "heap-peak" => "byte",
            _ => "word",
        }
    }

    /// What a run did with the amount that is measured.
    pub(super) fn verb(&self) -> &'static str {
        match self.kind() {
            "steps" => "took",
            "heap-total" => "allocated",
            "heap-net" => "left a balance of",
            _ => "peaked at",
        }
    }
}

impl fmt::Display for Meter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
