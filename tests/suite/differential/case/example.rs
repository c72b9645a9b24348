//! `examples/differential.rs`, run in this process.

#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../../../examples/differential.rs"]
mod differential;

use super::seeded;
use crate::support::inputs::check;

#[test]
fn csv_reads_the_same_records_as_from_utf_8() {
    check(200, differential::csv_agrees as fn(_) -> bool);
}

#[test]
fn the_bug_is_shown_on_one_truncated_sequence() {
    let case = differential::smallest_failure(&mut seeded(0)).unwrap();
    assert_eq!(case.text(), "\u{FFFD}");
    assert_eq!(case.errors().first(), Some(&(0..case.bytes().len())));
}
