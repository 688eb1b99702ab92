//! Infers and proves resource bounds of bytecode programs.

mod formulae;
pub mod report;
mod request;
pub mod trace;
pub mod workbench;

pub use request::{Checked, Request, check};
pub use trace::{Trace, trace};
