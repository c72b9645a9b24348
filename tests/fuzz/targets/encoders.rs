//! Every vector level against the reference codec, from UTF-8 and from any UTF-16.

#![no_main]

use legacy_utf_fuzz::support::checks::encodes_as_the_reference;
use legacy_utf_fuzz::support::drive::Cuts;
use legacy_utf_fuzz::support::inputs::FORMAT_ENCODINGS;

libfuzzer_sys::fuzz_target!(|input: (u8, [u8; 4], &[u8])| {
    let (which, cuts, bytes) = input;
    let encoding = FORMAT_ENCODINGS[usize::from(which) % FORMAT_ENCODINGS.len()];
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
    for cuts in [legacy_utf_fuzz::cuts(cuts), Cuts::whole()] {
        legacy_utf::for_each_level(|| encodes_as_the_reference(encoding, &units, &cuts));
    }
});
