//! Every operation, on seeded random inputs, against the enumeration of points.
//!
//! `HIGHWATER_SCALE=50` runs fifty times as many cases.

mod budgets;
mod decisions;
mod formulae;
mod hulls;
mod maxima;
mod numbers;
mod printing;
mod random;
mod sets;
mod text;
