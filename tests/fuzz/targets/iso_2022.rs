//! ISO 2022 gives one result, in any chunks, and its profiles read back what they write.

#![no_main]

use legacy_utf_fuzz::chunking;
use legacy_utf_fuzz::support::checks::{
    iso_2022_ignores_chunk_boundaries, profile_writes_what_it_reads,
};
use legacy_utf_fuzz::support::inputs::PROFILES;

libfuzzer_sys::fuzz_target!(|input: (u8, bool, [u8; 4], &[u8])| {
    let (which, join, sizes, bytes) = input;
    let units = bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes).take(24);
    match PROFILES.get(usize::from(which % 8)) {
        Some(profile) => {
            profile_writes_what_it_reads(profile, &Vec::from_iter(units), &chunking(sizes))
        }
        None => iso_2022_ignores_chunk_boundaries(bytes, join, &chunking(sizes)),
    }
});
