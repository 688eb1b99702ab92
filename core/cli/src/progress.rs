//! A line on the terminal that says how far a long job has come.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

/// A quick job shows nothing.
const SILENCE: Duration = Duration::from_millis(300);

const INTERVAL: Duration = Duration::from_millis(50);

/// So that the line fits into 80 columns, and can be overwritten.
const LONGEST_NAME: usize = 56;

const ERASE: &str = "\r\x1b[K";

pub(crate) struct Progress {
    total: usize,
    /// When to draw next, if standard error is a terminal.
    due: Option<Instant>,
    is_shown: bool,
}

impl Progress {
    pub(crate) fn new(total: usize) -> Self {
        let due = std::io::stderr().is_terminal().then(|| Instant::now() + SILENCE);
        Self { total, due, is_shown: false }
    }

    pub(crate) fn show(&mut self, done: usize, name: &str) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let skipped = name.chars().count().saturating_sub(LONGEST_NAME);
            let name: String = name.chars().skip(skipped).filter(|c| !c.is_control()).collect();
            eprint!("{ERASE}{done} of {}: {name}", self.total);
            (self.due, self.is_shown) = (Some(Instant::now() + INTERVAL), true);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.is_shown {
            eprint!("{ERASE}");
        }
    }
}
