//! Any sample has candidates that read it without an error, and each in its own way.

#![no_main]

use legacy_utf_fuzz::support::checks::candidates_are_sound;

libfuzzer_sys::fuzz_target!(|sample: &[u8]| candidates_are_sound(sample));
