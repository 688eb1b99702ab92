//! Tests that cross crates.

pub mod evaluation;
pub mod figure7;
pub mod generator;
pub mod reading;
pub mod soundness;
