//! Infers and proves resource bounds of bytecode programs.
