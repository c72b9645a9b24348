//! Skipping everything that the writer rejects leaves exactly the valid, mappable text.

#![no_main]

use legacy_utf::*;
use legacy_utf_fuzz::script;
use legacy_utf_fuzz::support::checks::writer_invents_nothing;

libfuzzer_sys::fuzz_target!(|input: (u8, Option<char>, [u8; 4], [u8; 2], &[u8])| {
    let (which, replacement, acts, sizes, bytes) = input;
    let mut writable = Encoding::all().filter(|&encoding| encoding != REPLACEMENT);
    let encoding = writable.nth(which.into()).unwrap_or(ISO_2022_JP);
    let sizes = sizes.map(|size| usize::from(size) + 1);
    writer_invents_nothing(encoding, replacement, bytes, (&script(acts), &sizes));
});
