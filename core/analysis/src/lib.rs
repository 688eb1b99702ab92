//! Infers and proves resource bounds of bytecode programs.
//!
//! The stages are the papers': `calls`, frames (which `highwater_program` infers as it reads),
//! `states`, and `bounds`. Each asks only for what the next one needs.
//!
//! ```
//! use highwater_analysis::{Analysis, Options, Resource};
//!
//! let text = "void down(int n) 1 {
//!     const<int> 0; load<int> n; gt<int>;
//!     if { load<int> n; const<int> 1; sub<int>; invoke down }
//! }";
//! let program = highwater_program::read(text).program.unwrap();
//! let down = program.method_named("down").unwrap();
//! let mut analysis = Analysis::new(&program, Options::default());
//! let bound = analysis.bound(down, Resource::Stack);
//! assert_eq!(bound.at(&[10.into()]), Some(35.into()));
//! assert_eq!(analysis.describe(down, &[bound]).bounds[0].text, "5 if n ≤ 0; 3n + 5 if n ≥ 1");
//! ```

mod analysis;
mod bounds;
mod calls;
mod cells;
mod contracts;
mod costs;
mod cycles;
mod effects;
mod escape;
mod explain;
mod facts;
mod flow;
mod formulae;
mod found;
mod goals;
mod group;
mod guess;
mod hazards;
mod head;
pub mod judge;
mod measures;
mod memory;
mod meter;
mod models;
mod proof;
mod question;
mod repeated;
pub mod report;
mod request;
mod resource;
mod sharing;
mod sizes;
mod slice;
mod states;
mod survey;
pub mod trace;
pub mod workbench;

pub use analysis::{Analysis, Options};
pub use bounds::{Bound, Range};
pub use memory::Memory;
pub use repeated::{MethodRepeats, Repeated, repeats};
pub use request::{Checked, Request, ReserveRequest, check};
pub use resource::Resource;
pub use survey::{Row, RowKind};
pub use trace::{Trace, trace};
