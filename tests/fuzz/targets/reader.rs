//! Under any options, neither a flaky source nor small buffers change what the reader delivers.

#![no_main]

use std::io::ErrorKind;

use legacy_utf::*;
use legacy_utf_fuzz::support::checks::{Act, reader_loses_nothing};
use legacy_utf_fuzz::support::inputs::FORMAT_ENCODINGS;

libfuzzer_sys::fuzz_target!(|input: (u8, [bool; 6], [u8; 4], [u8; 2], &[u8])| {
    let (which, [passthru, strip, overrides, sniffs, strict, join], script, sizes, bytes) = input;
    let others = [ISO_2022, UTF_8, UTF_16LE, UTF_16BE, ISO_2022_JP, GB18030, BIG5, REPLACEMENT];
    let encoding = FORMAT_ENCODINGS.into_iter().chain(others).nth(usize::from(which % 16));
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(encoding).utf8_passthru(passthru).strip_bom(strip).bom_override(overrides);
    builder.bom_sniffing(sniffs).strict(strict).join_surrogate_pairs(join);

    let script = script.map(|byte| match byte {
        0 => Act::Fail(ErrorKind::WouldBlock),
        1 => Act::Fail(ErrorKind::Interrupted),
        len => Act::Move(usize::from(len) - 1),
    });
    reader_loses_nothing(&builder, bytes, &script, &sizes.map(|size| usize::from(size) + 1));
});
