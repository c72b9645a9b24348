//! Every vector level against the reference codec.

#![no_main]

use legacy_utf_fuzz::support::checks::{decodes_to, plain_decoder};
use legacy_utf_fuzz::support::reference;
use legacy_utf_fuzz::{at_level, cuts, stateless};

libfuzzer_sys::fuzz_target!(|input: ([u8; 2], bool, [u8; 4], &[u8])| {
    let ([which, level], join, sizes, bytes) = input;
    let encoding = stateless(which);
    let expected = reference::decode_in(encoding, bytes, join);
    at_level(level, || {
        decodes_to(&expected, || plain_decoder(encoding, join), bytes, &cuts(sizes))
    });
});
