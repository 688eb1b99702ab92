//! Infers and proves resource bounds of bytecode programs.

pub mod report;
mod request;
pub mod trace;

pub use request::{Checked, Request, check};
pub use trace::{Trace, trace};
