//! Answers the page's requests natively, so that a test can compare the two builds.
//!
//! Reads a JSON list of requests, and writes the check and the trace of each.

use std::io;

use highwater_analysis::{Request, check, trace};

fn main() -> serde_json::Result<()> {
    let requests: Vec<Request> = serde_json::from_reader(io::stdin().lock())?;
    let answers: Vec<_> = requests.iter().map(|request| (check(request), trace(request))).collect();
    serde_json::to_writer(io::BufWriter::new(io::stdout().lock()), &answers)
}
