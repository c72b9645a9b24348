//! Under any options, neither a flaky source nor small buffers change what the reader delivers.

#![no_main]

use legacy_utf::*;
use legacy_utf_fuzz::script;
use legacy_utf_fuzz::support::checks::reader_loses_nothing;

libfuzzer_sys::fuzz_target!(|input: (u8, [bool; 7], [u8; 4], [u8; 2], &[u8])| {
    let (which, [passthru, strip, overrides, sniffs, strict, join, remap], acts, sizes, bytes) =
        input;
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(Encoding::all().nth(which.into()));
    builder.utf8_passthru(passthru).strip_bom(strip).bom_override(overrides).bom_sniffing(sniffs);
    builder.strict(strict).join_surrogate_pairs(join).remap_old_hangul(remap);
    reader_loses_nothing(&builder, bytes, &script(acts), &sizes.map(|size| usize::from(size) + 1));
});
