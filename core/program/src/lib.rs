//! Highwater's program model, its readers and its machine.
//!
//! [`read`] turns abstract bytecode or a javap listing into a [`Program`]: methods as control-flow
//! graphs, with the frame Γ at each instruction. A [`machine::Machine`] runs one and measures
//! what it uses.
//!
//! **A `Program` is always verified.** Its stacks never underflow, and its operands have the types
//! that its instructions name.
//!
//! ```
//! use highwater_program::machine::{Machine, Options};
//!
//! let text = "int twice(int n) 1 { load<int> n; dup; add<int> }";
//! let program = highwater_program::read(text).program.unwrap();
//! let twice = program.method_named("twice").unwrap();
//! assert_eq!(program[twice].frame_bound(), 5);
//!
//! let mut machine = Machine::new(&program, twice, &[21.into()], Options::default()).unwrap();
//! assert_eq!(machine.run().to_string(), "returned 42");
//! assert_eq!(machine.usage().stack, 5);
//! ```

mod clauses;
mod edits;
mod files;
mod frames;
mod linker;
mod listing;
pub mod machine;
mod model;
mod phrases;
mod quantity;
mod reader;
mod scope;
mod sources;
mod structure;
mod suggest;
mod tail_calls;
pub mod vm;
mod weights;

pub use files::{Opened, Part, Problem, open};
pub use frames::{Effect, Frame, Word};
pub use highwater_grammar::formula::{self, Relation};
pub use highwater_grammar::{Diagnostic, Fix, Name, Plain, Severity, Span};
pub use highwater_grammar::{parse_formula, parse_sheet, parse_term};
pub use listing::{is_listing, read_classes};
pub use model::{
    Arithmetic, Bits, Catch, Class, Constant, Contract, Dispatch, Field, Fields, Handler, Initial,
    Instruction, LINK_WORDS, Listed, LocalName, Logic, Loop, Method, MethodId, ObjectId,
    ObjectType, Op, Origin, Parameter, Pc, Place, Program, Raise, Selector, Shuffle, SizeProperty,
    SizeTerm, Small, Source, Switch, Type, WORD_BYTES,
};
pub use phrases::{Phrases, simple_name};
pub use quantity::read_quantity;
pub use reader::{Reading, read};
pub use scope::{JavaNumber, Scope};
pub use structure::{Structured, Unstructured};

/// How large an input may be. Each limit lies well above real use and is refused with a message.
pub mod limits {
    pub use highwater_grammar::limits::*;

    /// The words that a method may declare for its parameters and locals.
    pub const SLOTS: usize = 2048;

    /// The fields of one object type, and its size properties.
    pub const MEMBERS: usize = 256;

    /// The words of a frame, operands included.
    pub const FRAME_WORDS: usize = 4096;

    /// The length of a javap listing, in bytes.
    pub const LISTING_BYTES: usize = 16 << 20;

    /// The same, for one that is made from class files.
    pub const CLASSES_BYTES: usize = 512 << 20;

    /// The classes of a listing.
    pub const CLASSES: usize = 100_000;

    /// Their fields and methods, in all.
    pub const CLASS_MEMBERS: usize = 1_000_000;

    /// The name of a class with its package, in bytes.
    pub const CLASS_NAME: usize = 1024;

    /// The bytes of a file, and of all the classes in a jar once they are inflated.
    pub const FILE_BYTES: usize = 128 << 20;

    /// The instructions of a JVM method, with the copies of its subroutines.
    pub const INSTRUCTIONS: usize = 65_535;

    /// The rows of its exception table.
    pub const HANDLERS: usize = 2048;

    /// The methods that a virtual call branches over. With more, the call is a named unknown.
    pub const TARGETS: usize = 64;

    /// The same, for a call that names a class which is not in the program.
    pub const FEW_TARGETS: usize = 8;

    /// The weight of an instruction.
    pub const WEIGHT: u64 = 1_000_000;
}
