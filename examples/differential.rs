//! Checks that code gives the same result on legacy bytes as on UTF-8.
//!
//! The `csv` crate passes, behind `DecodeReaderBytes`. A decoding loop with a bug does not, and the
//! small case that exposes the bug is printed.
//!
//! ```sh
//! cargo run --example differential --features quickcheck
//! ```

use std::io::Read;
use std::iter;

use csv::StringRecord;
use legacy_utf::differential::Case;
use legacy_utf::{DecodeReaderBytesBuilder, IBM037, ISO_2022_JP, UTF_1, UTF_EBCDIC};
use quickcheck::{Arbitrary, Gen};

/// The parser under test, which reads UTF-8.
fn records(utf8: impl Read) -> Vec<StringRecord> {
    let table = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(utf8);
    table.into_records().map(|record| record.expect("the input is valid UTF-8")).collect()
}

/// The property: the legacy bytes and the UTF-8 text have the same records.
pub fn csv_agrees(case: Case) -> bool {
    let mut builder = DecodeReaderBytesBuilder::new();
    let decoded = builder.encoding(Some(case.encoding())).build(case.reader());
    records(decoded) == records(case.text().as_bytes())
}

/// Decodes chunk by chunk. The bug is that it never passes `last = true`, so a truncated sequence
/// at the end of the stream is lost without an error.
fn decode_with_a_bug(case: &Case) -> String {
    let mut decoder = case.encoding().new_decoder();
    let mut text = String::new();
    for chunk in case.chunks() {
        text.reserve(decoder.max_utf8_buffer_length(chunk.len()).expect("the chunk is small"));
        let _ = decoder.decode_to_string(chunk, &mut text, false);
    }
    text
}

/// Finds a case that exposes the bug, and shrinks it. In a test, `Case::check` does this for you
/// and panics with the result.
pub fn smallest_failure(g: &mut Gen) -> Option<Case> {
    let fails = |case: &Case| decode_with_a_bug(case) != case.text();
    let first = iter::repeat_with(|| Case::arbitrary(g)).take(100).find(fails);
    iter::successors(first, |case| case.shrink().find(fails)).last()
}

fn main() {
    Case::check(&[UTF_1, UTF_EBCDIC, IBM037, ISO_2022_JP], |case| csv_agrees(case.clone()));
    println!("The csv crate reads the same records from legacy bytes as from UTF-8.");

    let case = smallest_failure(&mut Gen::new(100)).expect("one of 100 cases exposes the bug");
    println!("The loop that never passes `last = true` fails on this case:");
    println!("{case:?}");
    println!("It returns {:?}.", decode_with_a_bug(&case));
}
