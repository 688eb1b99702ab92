//! The listings and limits of `docs/java.md`.

use highwater_program::{limits, read};

const MANUAL: &str = include_str!("../../../../../docs/java.md");

#[test]
fn its_listings_are_read_without_a_word() {
    let blocks = MANUAL.split("```").skip(1).step_by(2);
    let listings = Vec::from_iter(blocks.filter_map(|block| block.strip_prefix("javap\n")));
    assert!(listings.len() >= 2);
    for listing in listings {
        assert_eq!(read(listing).diagnostics, [], "{listing}");
    }
}

#[test]
fn its_limits_are_the_real_ones() {
    let megabytes =
        [limits::LISTING_BYTES, limits::CLASSES_BYTES].map(|it| format!("{} MiB", it >> 20));
    let counts = [
        limits::INSTRUCTIONS,
        limits::HANDLERS,
        limits::SLOTS,
        limits::FRAME_WORDS,
        limits::CLASS_NAME,
    ];
    for figure in megabytes.into_iter().chain(counts.map(|it| it.to_string())) {
        assert!(MANUAL.replace(',', "").contains(&format!("| {figure} ")), "{figure}");
    }
}
