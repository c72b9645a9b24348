//! Any sample has candidates that each read it in their own way, and have text to show for any errors.

#![no_main]

use legacy_utf_fuzz::support::checks::candidates_are_sound;

libfuzzer_sys::fuzz_target!(|sample: &[u8]| candidates_are_sound(sample));
