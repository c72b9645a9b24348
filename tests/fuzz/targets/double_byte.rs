//! The double-byte code pages against the reference codec, in both directions.

#![no_main]

use legacy_utf_fuzz::chunking;
use legacy_utf_fuzz::support::checks::{decodes_as_the_reference, encodes_as_the_reference};
use legacy_utf_fuzz::support::inputs::double_byte_pages;

libfuzzer_sys::fuzz_target!(|input: (u8, bool, [u8; 4], &[u8])| {
    let (which, encodes, sizes, bytes) = input;
    let pages = double_byte_pages();
    let page = pages[usize::from(which) % pages.len()];
    if encodes {
        let units = Vec::from_iter(bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes));
        encodes_as_the_reference(page, &units, &chunking(sizes));
    } else {
        decodes_as_the_reference(page, false, bytes, &chunking(sizes));
    }
});
