//! `differential::Case` and `differential::WriteCase`.

mod any_encoding;
mod arbitrary;
mod bugs;
mod check;
mod entropy;
mod example;
mod of;
mod oracle;
mod writing;

use std::io::Read;
use std::iter;

use legacy_utf::differential::Case;
use legacy_utf::{DecodeReaderBytesBuilder, Encoding, ISO_2022};
use quickcheck::{Arbitrary, Gen};

use crate::support::inputs::{THINNING, below};

/// A generator of quickcheck's default size.
fn seeded(seed: u64) -> Gen {
    Gen::from_size_and_seed(100, seed)
}

fn arbitrary_cases(seed: u64) -> impl Iterator<Item = Case> {
    let mut g = seeded(seed);
    iter::repeat_with(move || Case::arbitrary(&mut g))
}

fn cases_in(encoding: &'static Encoding, seed: u64) -> impl Iterator<Item = Case> {
    let mut g = seeded(seed);
    iter::repeat_with(move || Case::arbitrary_in(encoding, &mut g))
}

/// Every encoding, or only some on an emulated CPU.
fn thinned_encodings() -> impl Iterator<Item = &'static Encoding> {
    Encoding::all().step_by(THINNING)
}

/// Shrinks a failing case as quickcheck does, by taking the first smaller case that also fails.
fn shrunk<C: Arbitrary>(case: C, fails: impl Fn(&C) -> bool) -> C {
    iter::successors(Some(case), |case| case.shrink().find(&fails)).last().unwrap()
}

/// Checks every case that `case` shrinks to, then does the same for one of them, and so on.
fn check_shrinking(mut case: Case, g: &mut Gen, check: impl Fn(&Case)) {
    let size = |case: &Case| (case.bytes().len(), case.chunks().count());
    loop {
        let mut candidates = Vec::from_iter(case.shrink());
        for smaller in &candidates {
            assert_eq!(smaller.encoding(), case.encoding());
            assert!(size(smaller) < size(&case), "{case:?} shrinks to {smaller:?}");
            check(smaller);
        }
        if candidates.is_empty() {
            return;
        }
        case = candidates.swap_remove(below(g, candidates.len()));
    }
}

/// The chunks are the bytes, and the reader returns each of them in as few calls as it can.
fn check_chunks(case: &Case) {
    let chunks = Vec::from_iter(case.chunks());
    assert_eq!(chunks.concat(), case.bytes());
    assert!(chunks.iter().all(|chunk| !chunk.is_empty()), "{case:?}");
    for size in [3, case.bytes().len() + 1] {
        let (mut reader, mut buffer) = (case.reader(), vec![0; size]);
        for expected in chunks.iter().flat_map(|chunk| chunk.chunks(size)) {
            assert_eq!(reader.read(&mut []).unwrap(), 0);
            let len = reader.read(&mut buffer).unwrap();
            assert_eq!(buffer[..len], *expected);
        }
        assert_eq!(reader.read(&mut buffer).unwrap(), 0);
    }
}

/// There is no BOM or signature, so even code that looks for one reads the case's text.
fn check_start(case: &Case) {
    let (encoding, bytes) = (case.encoding(), case.bytes());
    assert!(!case.text().starts_with('\u{FEFF}'), "{case:?}");
    assert!(encoding == ISO_2022 || Encoding::for_signature(bytes).is_none(), "{case:?}");
    let had_errors = !case.errors().is_empty();
    assert_eq!(encoding.decode(bytes), (case.text().into(), encoding, had_errors), "{case:?}");

    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(Some(encoding)).bom_override(true).strip_bom(true);
    assert_eq!(std::io::read_to_string(builder.build(case.reader())).unwrap(), case.text());
}
