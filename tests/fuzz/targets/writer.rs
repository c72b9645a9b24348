//! Skipping everything that the writer rejects leaves exactly the valid, mappable text, and a handler's
//! text takes its place. A field holds what the writer gives for the start of the text that is in it.

#![no_main]

use legacy_utf::*;
use legacy_utf_fuzz::script;
use legacy_utf_fuzz::support::checks::writer_invents_nothing;
use legacy_utf_fuzz::support::handlers::handler_replaces_unmappables;

libfuzzer_sys::fuzz_target!(|input: (u8, Option<char>, [u8; 4], [u8; 2], &[u8])| {
    let (which, replacement, acts, sizes, bytes) = input;
    let mut writable = Encoding::all().filter(|&encoding| encoding != REPLACEMENT);
    let encoding = writable.nth(which.into()).unwrap_or(ISO_2022_JP);
    let sizes = sizes.map(|size| usize::from(size) + 1);
    writer_invents_nothing(encoding, replacement, bytes, (&script(acts), &sizes));

    let (text, mut field) = (String::from_utf8_lossy(bytes), vec![0; sizes[0]]);
    handler_replaces_unmappables(encoding, &text, (&script(acts), &sizes));
    let (_, read) = encoding.encode_field(&text, &mut field);
    let mut writer = EncodeWriter::new(Vec::new(), encoding);
    writer.write_str(&text[..read]).unwrap();
    assert!(field.starts_with(&writer.finish().unwrap()));
});
