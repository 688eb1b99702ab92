//! What is printed reads well, and means what was printed.

use highwater_presburger::Term;

use crate::random::{REACH, at, cases, grid};
use crate::text::{linear, name, set};

#[test]
fn a_printed_set_reads_back_with_the_same_points() {
    cases(1500, &["union"], |random, _| {
        let vars = random.vars();
        let original = random.set(vars).union(&random.bounded(vars).into());
        let text = original.show(&name);
        let read = set(&text);
        for point in grid(vars, REACH + 1) {
            assert_eq!(read.holds(&at(&point)), original.holds(&at(&point)), "{text}");
        }
        Ok(if text.contains('∨') { "union" } else { "conjunct" })
    });
}

#[test]
fn sets_print_as_people_write_them() {
    for text in [
        "0 < n ≤ 2 ∧ r = 2n + 1",
        "n is even",
        "n + m is odd",
        "n ≡ 1 (mod 3)",
        "index ≥ 2 ∧ 5·index ≤ n + 2",
        "0 ≤ i < n",
        "0 ≤ n ≤ m",
        "m ≤ i ≤ n",
        "r = 7 − n",
        "n < 0 ∨ (n ≥ 2 ∧ n is even)",
        "true",
        "false",
    ] {
        assert_eq!(set(text).show(&name), text);
    }
}

#[test]
fn terms_print_as_people_write_them() {
    let quotient = |text, divisor: i64| Term::from(linear(text)).floor_div(&divisor.into());
    assert_eq!((quotient("n + 5", 3).times(&4.into()) + 2).show(&name), "4⌈n/3⌉ + 6");
    assert_eq!(quotient("n − i", 2).show(&name), "⌊(n − i)/2⌋");
    assert_eq!(quotient("−n", 2).show(&name), "−⌈n/2⌉");
    assert_eq!(Term::from(linear("5·index − 5n + 7")).show(&name), "5·index − 5n + 7");
}
