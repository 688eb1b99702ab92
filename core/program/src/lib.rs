//! Highwater's program model, its readers and its machine.
