//! Every vector level against the reference codec. An input picks one way to decode, to be quick.

#![no_main]

use legacy_utf_fuzz::support::checks::with_bom_handling;
use legacy_utf_fuzz::support::drive::{self, BOM_MODES, OUTPUTS};
use legacy_utf_fuzz::support::reference;
use legacy_utf_fuzz::{at_level, chunking, stateless};

libfuzzer_sys::fuzz_target!(|input: ([u8; 4], [bool; 2], [u8; 4], &[u8])| {
    let ([which, level, output, mode], [join, replaces], sizes, bytes) = input;
    let (encoding, chunking) = (stateless(which), chunking(sizes));
    let output = OUTPUTS[usize::from(output) % OUTPUTS.len()];
    let mode = BOM_MODES[usize::from(mode) % BOM_MODES.len()];
    let plain = |bytes: &[u8]| reference::decode_in(encoding, bytes, join);
    let expected = with_bom_handling(encoding, mode, bytes, plain);
    at_level(level, || {
        let decoder = mode.decoder(encoding).join_surrogate_pairs(join);
        if replaces {
            assert_eq!(
                drive::decode_lossy(decoder, bytes, output, &chunking).0,
                reference::lossy(&expected)
            );
        } else {
            assert_eq!(drive::decode(decoder, bytes, output, &chunking), expected);
        }
    });
});
