//! Every vector level against the reference codec, from UTF-8 and from any UTF-16.

#![no_main]

use legacy_utf_fuzz::support::checks::encodes_as_the_reference;
use legacy_utf_fuzz::{at_level, chunking, stateless};

libfuzzer_sys::fuzz_target!(|input: ([u8; 2], [u8; 4], &[u8])| {
    let ([which, level], sizes, bytes) = input;
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
    at_level(level, || encodes_as_the_reference(stateless(which), &units, &chunking(sizes)));
});
