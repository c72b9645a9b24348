//! Every vector level against the reference codec.

#![no_main]

use legacy_utf_fuzz::support::checks::{decodes_to, plain_decoder};
use legacy_utf_fuzz::support::drive::Cuts;
use legacy_utf_fuzz::support::inputs::FORMAT_ENCODINGS;
use legacy_utf_fuzz::support::reference;

libfuzzer_sys::fuzz_target!(|input: (u8, bool, [u8; 4], &[u8])| {
    let (which, join, cuts, bytes) = input;
    let encoding = FORMAT_ENCODINGS[usize::from(which) % FORMAT_ENCODINGS.len()];
    let expected = reference::decode(encoding.format().unwrap(), bytes, join);
    for cuts in [legacy_utf_fuzz::cuts(cuts), Cuts::whole()] {
        let new = || plain_decoder(encoding, join);
        legacy_utf::for_each_level(|| decodes_to(&expected, new, bytes, &cuts));
    }
});
