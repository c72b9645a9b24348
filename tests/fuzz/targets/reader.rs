//! Under any options, neither a flaky source, small buffers nor seeks that may fail change what
//! the reader delivers, a source that grows is read in one way, and
//! `source_offset` agrees with the reference codec.

#![no_main]

use legacy_utf::*;
use legacy_utf_fuzz::support::checks::Flaky;
use legacy_utf_fuzz::support::handlers::{handler_replaces_what_strict_reports, handling};
use legacy_utf_fuzz::support::reference;
use legacy_utf_fuzz::support::seeking::*;
use legacy_utf_fuzz::{script, stateless};

type Input<'a> = ([u8; 3], [bool; 11], [u8; 4], [u8; 2], [(u8, u32); 6], &'a [u8]);

libfuzzer_sys::fuzz_target!(|input: Input<'_>| {
    let ([which, written, declared], options, acts, sizes, calls, bytes) = input;
    let [handles, options @ ..] = options;
    let [passthru, strip, overrides, sniffs, strict, join, remap, nel_as_lf, guess, xml] = options;
    let nth = |index: u8| Encoding::all().nth(index.into());
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(nth(which));
    builder.utf8_passthru(passthru).strip_bom(strip).bom_override(overrides).bom_sniffing(sniffs);
    builder.strict(strict).join_surrogate_pairs(join).remap_old_hangul(remap);
    let sizes = sizes.map(|size| usize::from(size) + 1);
    handler_replaces_what_strict_reports(
        builder.nel_as_lf(nel_as_lf),
        strict,
        bytes,
        (&script(acts), &sizes),
    );
    builder.guess(guess).xml(xml);
    if handles {
        builder = handling(&builder);
    }

    // Random bytes would hardly ever start with a declaration.
    let mut source = nth(written).map_or(Vec::new(), |encoding| {
        let label = nth(declared).unwrap_or(encoding).name();
        encoding.encode(&format!("<?xml version='1.0' encoding=\"{label}\"?>")).0.into_owned()
    });
    source.extend(bytes);

    let read = |script: &[_], sizes: &[usize], buffer_len: usize| {
        let reader = builder.build_with_buffer(Flaky::new(&*source, script), vec![0; buffer_len]);
        transcript(reader.unwrap(), sizes)
    };
    // A guess rests on as much as the buffer holds.
    let (small, ample) = (3 + sizes[1], if guess { 3 + sizes[1] } else { 8192 });
    assert_eq!(read(&script(acts), &sizes, small), read(&script([u8::MAX; 4]), &[4096], ample));
    seeks_as_a_cursor(&builder, &source, Some(small), &calls.map(Call::new));
    has_one_reading(&builder, &source, (sizes[0] - 1) % (source.len() + 1), &calls.map(Call::new));

    let encoding = nth(which).filter(|it| reference::has(it)).unwrap_or(stateless(which));
    let positions = calls.map(|(_, number)| number as usize);
    offsets_are_the_references(encoding, [strict, join, nel_as_lf], bytes, positions);
    if let Some(declared) = Encoding::for_xml_declaration(&source) {
        assert!(declared.decode_with_bom_removal(&source).0.starts_with("<?xml"));
    }
});
