//! Generated programs, of which the analyser sees a part and a real JVM runs the whole.

use highwater_tests::java::real::{THEMES, Tally, examine_seeds};
use highwater_tests::scaled;

#[test]
fn a_run_exceeds_its_bound_only_by_breaking_a_listed_assumption() {
    let count = scaled(6 * THEMES.len() as u64);
    let (mut all, mut faults) = (Tally::default(), Vec::new());
    for outcome in examine_seeds(&crate::scratch("real"), 0..count) {
        match outcome {
            Ok(tally) => all += tally,
            Err(fault) => faults.push(fault),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(all.held > 5 * count && all.exact > 3 * count && all.excused > count, "{all:?}");
}
