//! ISO 2022 gives one result, however its input and output are cut.

#![no_main]

use legacy_utf_fuzz::support::checks::iso_2022_ignores_cuts;

libfuzzer_sys::fuzz_target!(|input: (bool, [u8; 4], &[u8])| {
    let (join, cuts, bytes) = input;
    iso_2022_ignores_cuts(bytes, join, &legacy_utf_fuzz::cuts(cuts));
});
