//! Exact Presburger arithmetic: decisions, projection, hull and widening.
