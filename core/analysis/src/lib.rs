//! Infers and proves resource bounds of bytecode programs.

pub mod report;
mod request;

pub use request::{Checked, Request, check};
