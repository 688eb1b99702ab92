//! The WebAssembly boundary of the playground.
