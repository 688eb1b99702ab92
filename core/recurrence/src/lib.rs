//! Fixpoints and proved bounds for systems of recursive relations.
