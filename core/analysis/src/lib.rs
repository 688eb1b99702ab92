//! Infers and proves resource bounds of bytecode programs.

#[expect(dead_code)]
mod formulae;
pub mod report;
mod request;
pub mod trace;

pub use request::{Checked, Request, check};
pub use trace::{Trace, trace};
