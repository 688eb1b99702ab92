//! How large an input may be. Each limit lies well above real use and is refused with a message.

/// The length of a text, in bytes.
pub const TEXT_BYTES: usize = 2 << 20;

/// Blocks within blocks, and operators within operators.
pub const NESTING: usize = 128;

/// The digits of one number.
pub const DIGITS: usize = 1000;

/// The characters of one name.
pub const NAME: usize = 256;

/// The dimensions of an array type.
pub const DIMENSIONS: usize = 8;

/// The messages reported about one text.
pub const DIAGNOSTICS: usize = 100;
