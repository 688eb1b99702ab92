//! Tests that cross crates.

pub mod classes;
pub mod evaluation;
pub mod figure7;
pub mod fuzz;
pub mod generator;
pub mod java;
pub mod kersten;
pub mod large;
pub mod reading;
pub mod soundness;

/// How many seeded cases to run: the usual count, times `HIGHWATER_SCALE` if that is set.
pub fn scaled(count: u64) -> u64 {
    count * std::env::var("HIGHWATER_SCALE").map_or(1, |scale| scale.parse().expect("a number"))
}
