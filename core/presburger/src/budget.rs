//! Work is counted, not timed, so that an input gives the same result on every machine.

use std::cell::Cell;
use std::fmt;

use crate::Int;

/// No budget pays for a split into more cases than this: they would fill the memory.
const MOST_CASES: i64 = 1 << 16;

/// An allowance of work. One unit is about one operation on a short row of small numbers.
#[derive(Debug)]
pub struct Budget {
    limit: u64,
    spent: Cell<u64>,
}

/// The budget ran out before the answer was known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

/// An answer, unless the budget ran out.
pub type Outcome<T> = Result<T, Exhausted>;

impl Budget {
    /// A budget of so many units.
    pub fn new(units: u64) -> Self {
        Budget { limit: units, spent: Cell::new(0) }
    }

    /// A budget that no real computation uses up. Not for input that users wrote.
    pub fn unlimited() -> Self {
        Budget::new(u64::MAX)
    }

    /// Pays for some work. Asking for more than remains uses up the rest.
    #[inline]
    pub fn spend(&self, units: u64) -> Outcome<()> {
        if units > self.remaining() {
            self.spent.set(self.limit);
            return Err(Exhausted);
        }
        self.spent.set(self.spent.get() + units);
        Ok(())
    }

    /// The units used so far.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// The units left.
    #[inline]
    pub fn remaining(&self) -> u64 {
        self.limit - self.spent.get()
    }

    /// Runs `work` with at most `units` of this budget, and pays for what it used.
    pub fn within<T>(&self, units: u64, work: impl FnOnce(&Budget) -> T) -> T {
        let part = Budget::new(units.min(self.remaining()));
        let result = work(&part);
        self.spent.set(self.spent() + part.spent().min(self.remaining()));
        result
    }

    /// Pays for so many cases before they are made, which refuses a hopeless split at once and
    /// leaves the budget to whatever else can be done. Returns their number.
    pub(crate) fn cases(&self, count: &Int, units_each: u64) -> Outcome<i64> {
        let count = count.to_i64().filter(|count| *count <= MOST_CASES).ok_or(Exhausted)?.max(0);
        self.spend(count.unsigned_abs().saturating_mul(units_each))?;
        Ok(count)
    }

    /// Pays for a glance at each of so many rows.
    #[inline]
    pub(crate) fn scan(&self, rows: usize) -> Outcome<()> {
        self.spend(1 + rows as u64 / 4)
    }
}

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the solver's budget ran out")
    }
}

impl std::error::Error for Exhausted {}
