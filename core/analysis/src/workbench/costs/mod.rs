//! Cost equations in the workbench.

mod read;
mod terms;

pub use read::{CostFile, read};
