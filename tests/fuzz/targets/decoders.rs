//! Every vector level against the reference codec. An input picks one way to decode, to be quick.

#![no_main]

use legacy_utf_fuzz::support::checks::plain_decoder;
use legacy_utf_fuzz::support::drive::{self, FORMS};
use legacy_utf_fuzz::support::reference;
use legacy_utf_fuzz::{at_level, chunking, stateless};

libfuzzer_sys::fuzz_target!(|input: ([u8; 2], [bool; 3], [u8; 4], &[u8])| {
    let ([which, level], [join, to_utf16, replaces], sizes, bytes) = input;
    let (encoding, form, chunking) =
        (stateless(which), FORMS[usize::from(to_utf16)], chunking(sizes));
    let expected = reference::decode_in(encoding, bytes, join);
    at_level(level, || {
        let decoder = plain_decoder(encoding, join);
        if replaces {
            assert_eq!(
                drive::decode_lossy(decoder, bytes, form, &chunking).0,
                reference::lossy(&expected)
            );
        } else {
            assert_eq!(drive::decode(decoder, bytes, form, &chunking), expected);
        }
    });
});
