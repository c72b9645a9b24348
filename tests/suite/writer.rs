//! `EncodeWriter`.

use std::io::{self, ErrorKind, Write};

use legacy_utf::*;

use crate::support::checks::Flaky;
use crate::support::inputs::{FORMAT_ENCODINGS, Text, Traffic, Whatwg, check};
use crate::support::reference;

/// Writes `text` in pieces, and repeats each call that the inner writer fails.
fn write_through(
    encoding: &'static Encoding,
    text: &str,
    signed: bool,
    traffic: &Traffic,
) -> Vec<u8> {
    let inner = Flaky::new(Vec::new(), &traffic.script);
    let mut writer = EncodeWriter::new(inner, encoding).with_signature(signed);
    let (mut rest, mut sizes) = (text.as_bytes(), traffic.sizes.iter().cycle());
    while !rest.is_empty() {
        let size = *sizes.next().unwrap();
        match writer.write(&rest[..rest.len().min(size)]) {
            Ok(len) => rest = &rest[len..],
            Err(error) => assert_ne!(error.kind(), ErrorKind::InvalidData, "{error}"),
        }
        if size % 4 == 0 {
            let _ = writer.flush();
        }
    }
    while let Err(error) = writer.try_finish() {
        assert_ne!(error.kind(), ErrorKind::InvalidData, "{error}");
    }
    writer.finish().unwrap().inner
}

#[test]
fn added_encodings_and_utf_16_lose_nothing() {
    fn property(Text(text): Text, signed: bool, traffic: Traffic) {
        let text = text.replace('\x1B', "");
        let whole = if signed { format!("\u{FEFF}{text}") } else { text.clone() };
        let write = |encoding| write_through(encoding, &text, signed, &traffic);
        for encoding in FORMAT_ENCODINGS {
            assert_eq!(
                write(encoding),
                reference::encode(encoding.format().unwrap(), whole.chars())
            );
        }
        assert_eq!(write(UTF_8), whole.as_bytes());
        assert_eq!(
            write(UTF_16LE),
            Vec::from_iter(whole.encode_utf16().flat_map(u16::to_le_bytes))
        );
        assert_eq!(
            write(UTF_16BE),
            Vec::from_iter(whole.encode_utf16().flat_map(u16::to_be_bytes))
        );
        assert_eq!(write(ISO_2022), *ISO_2022.encode(&text).0);
    }
    check(500, property as fn(_, _, _));
}

#[test]
fn whatwg_encodings_are_written_as_encoding_rs_writes_them() {
    fn property(Whatwg(name, bytes): Whatwg, traffic: Traffic) {
        let whatwg = encoding_rs::Encoding::for_label(name.as_bytes()).unwrap().output_encoding();
        let mut text = whatwg.decode(&bytes).0.into_owned() + "¥ｶ";
        text.retain(|character| !whatwg.encode(&character.to_string()).2);
        let signed = whatwg != encoding_rs::UTF_8;
        assert_eq!(write_through(whatwg.into(), &text, signed, &traffic), *whatwg.encode(&text).0);
    }
    check(2000, property as fn(_, _));
}

#[test]
fn long_writes_of_the_text_that_grows_most() {
    let traffic = Traffic { script: Vec::new(), sizes: vec![usize::MAX] };
    for (encoding, text) in
        [(ISO_2022_JP, "aα"), (ISO_2022_JP, "\\¥"), (GB18030, "\u{80}"), (UTF_EBCDIC, "Ж")]
    {
        let text = text.repeat(40_000);
        assert_eq!(write_through(encoding, &text, false, &traffic), *encoding.encode(&text).0);
    }
    let bytes = write_through(UTF_16LE, &"a".repeat(40_000), false, &traffic);
    assert_eq!(bytes, b"a\0".repeat(40_000));
}

fn cause<E: std::error::Error + Send + Sync + 'static>(result: io::Result<impl Sized>) -> E {
    let error = result.err().unwrap();
    assert_eq!(error.kind(), ErrorKind::InvalidData);
    error.downcast().unwrap()
}

#[test]
fn an_unmappable_character_follows_its_text_and_consumes_nothing() {
    let mut writer = EncodeWriter::new(Vec::new(), WINDOWS_1252);
    assert_eq!(writer.write("é語!".as_bytes()).unwrap(), 2);
    for _ in 0..2 {
        let error: UnmappableError = cause(writer.write("語!".as_bytes()));
        assert_eq!((error.character(), error.offset(), error.encoding()), ('語', 2, WINDOWS_1252));
        assert_eq!(writer.get_ref(), b"\xE9");
    }
    // The same, with the character cut between two writes.
    writer.write_all(b"!\xE8\xAA").unwrap();
    assert_eq!(cause::<UnmappableError>(writer.write(b"\x9E?")).offset(), 3);
    writer.write_all(b"?").unwrap();
    assert_eq!(writer.finish().unwrap(), b"\xE9!?");

    let esc: UnmappableError = cause(EncodeWriter::new(Vec::new(), ISO_2022).write(b"\x1B"));
    assert_eq!(esc.character(), '\x1B');
}

#[test]
fn invalid_utf_8_is_an_error_after_its_text() {
    let mut writer = EncodeWriter::new(Vec::new(), UTF_EBCDIC);
    let error: MalformedError = cause(writer.write_all(b"AB\xE2\x82C"));
    assert_eq!((error.offset(), error.len(), error.encoding()), (2, 2, UTF_8));
    assert_eq!(writer.get_ref(), b"\xC1\xC2");

    writer.write_all(b"\xE2").unwrap();
    assert_eq!(cause::<MalformedError>(writer.write(b"C")).len(), 1);
    writer.write_all(b"C").unwrap();
    assert_eq!(writer.finish().unwrap(), b"\xC1\xC2\xC3");
}

#[test]
fn a_refused_sequence_that_was_cut_can_be_offered_again_or_skipped() {
    let mut writer = EncodeWriter::new(Vec::new(), KOI8_R);
    writer.write_all(b"a\xE2").unwrap();
    for _ in 0..2 {
        let error: MalformedError = cause(writer.write(b"\x82b"));
        assert_eq!((error.offset(), error.len()), (1, 2));
    }
    writer.write_all(b"b\xE2").unwrap();
    assert_eq!(cause::<UnmappableError>(writer.write(b"\x82\xAC")).offset(), 3);
    writer.write_all(b"\x82").unwrap();
    assert_eq!(cause::<UnmappableError>(writer.write(b"\xAC")).offset(), 3);
    assert_eq!(writer.finish().unwrap(), b"ab");
}

#[test]
fn dropping_does_not_call_an_inner_writer_that_panicked() {
    struct Panics(bool);
    impl Write for Panics {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            assert!(!self.0, "in write");
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            panic!("in flush");
        }
    }
    for in_write in [false, true] {
        // A second panic, from the destructor, would abort the process.
        let unwound = std::panic::catch_unwind(|| {
            EncodeWriter::new(Panics(in_write), UTF_1).with_signature(true).flush()
        });
        assert!(unwound.is_err());
    }
}

#[test]
fn finishing_reports_an_incomplete_character_and_still_ends_the_stream() {
    let mut writer = EncodeWriter::new(Vec::new(), ISO_2022);
    writer.write_all(b"A\xF0\x9F").unwrap();
    let error: MalformedError = cause(writer.try_finish());
    assert_eq!((error.offset(), error.len()), (1, 2));
    assert_eq!(writer.get_ref(), b"\x1B%BA\x1B%@");
    assert!(writer.write(b"B").is_err());
}

#[test]
fn flush_does_not_end_the_stream_but_drop_does() {
    let mut bytes = Vec::new();
    let mut writer = EncodeWriter::new(&mut bytes, ISO_2022_JP);
    writer.write_all("あ".as_bytes()).unwrap();
    writer.flush().unwrap();
    assert_eq!(**writer.get_ref(), b"\x1B$B$\"");
    drop(writer);
    assert_eq!(bytes, b"\x1B$B$\"\x1B(B");
}

#[test]
fn a_full_inner_writer_is_an_error() {
    let mut room = [0; 2];
    let mut writer = EncodeWriter::new(&mut room[..], UTF_1);
    writer.write_all(b"abc").unwrap();
    assert_eq!(writer.finish().unwrap_err().kind(), ErrorKind::WriteZero);
}
