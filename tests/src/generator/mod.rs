//! Seeded random programs, for testing bounds against runs.
//!
//! A *shape* is a kind of program, such as mutual recursion or a list that is made cyclic. Each
//! writes a program in a small Python-like language, with random guards, steps and helpers, and
//! [`compile`] turns that into abstract bytecode with the source in a comment.

mod compile;
mod draft;
mod parse;
mod shapes;
#[cfg(test)]
mod tests;
mod tree;

use std::ops::RangeInclusive;

use fastrand::Rng;

pub use compile::compile;
use draft::Draft;

/// A program, and how to call it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Generated {
    /// The program, in abstract bytecode.
    pub text: String,
    /// The method to call.
    pub entry: String,
    /// The name of its shape.
    pub shape: &'static str,
    /// For each parameter of the entry, numbers that meet its `requires` and keep most runs short.
    pub ranges: Vec<RangeInclusive<i64>>,
}

impl Generated {
    /// Random arguments for the entry.
    pub fn arguments(&self, rng: &mut Rng) -> Vec<i64> {
        self.ranges.iter().map(|range| rng.i64(range.clone())).collect()
    }
}

/// The names of the shapes.
pub fn shape_names() -> impl ExactSizeIterator<Item = &'static str> {
    shapes::ALL.iter().map(|&(name, _)| name)
}

/// The program for a seed. Consecutive seeds go through all the shapes in turn.
pub fn generate(seed: u64) -> Generated {
    generate_shape(shapes::ALL[(seed % shapes::ALL.len() as u64) as usize].0, seed)
}

/// The program of one shape for a seed. Panics unless `name` is among the [`shape_names`].
pub fn generate_shape(name: &str, seed: u64) -> Generated {
    let &(shape, write) = shapes::ALL.iter().find(|shape| shape.0 == name).expect("no such shape");
    let mut draft = Draft::new(seed);
    let entry = write(&mut draft);
    Generated { text: compile(&draft.source()), entry: entry.name, shape, ranges: entry.ranges }
}
