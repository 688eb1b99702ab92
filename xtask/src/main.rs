//! Builds, serves and tests Highwater.

fn main() {}
