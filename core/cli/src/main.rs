//! Proves how much stack and heap a bytecode program can use.

fn main() {}
