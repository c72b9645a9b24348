//! `EncodeWriter`, and `Encoding::encode_field`.

mod fields;
mod handlers;
mod text;

use std::io::{self, ErrorKind, Write};

use legacy_utf::*;
use quickcheck::{Arbitrary, Gen};

use crate::support::checks::{Act, Flaky, writer_invents_nothing};
use crate::support::inputs::{FORMAT_ENCODINGS, Text, Traffic, Whatwg, check, pick, several};
use crate::support::reference;

/// Writes `text` in chunks, and repeats each call that fails because of the inner writer.
fn write_through(
    encoding: &'static Encoding,
    text: &str,
    with_signature: bool,
    traffic: &Traffic,
) -> Vec<u8> {
    let inner = Flaky::new(Vec::new(), &traffic.script);
    let mut writer = EncodeWriter::new(inner, encoding).with_signature(with_signature);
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
    fn property(Text(text): Text, with_signature: bool, traffic: Traffic) {
        let text = text.replace('\x1B', "");
        let whole = if with_signature { format!("\u{FEFF}{text}") } else { text.clone() };
        let write = |encoding| write_through(encoding, &text, with_signature, &traffic);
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
        let with_signature = whatwg != encoding_rs::UTF_8;
        assert_eq!(
            write_through(whatwg.into(), &text, with_signature, &traffic),
            *whatwg.encode(&text).0
        );
    }
    check(2000, property as fn(_, _));
}

#[test]
fn long_writes_with_worst_case_growth() {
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
    // The same, with the character split between two writes.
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
fn a_rejected_sequence_split_between_writes_can_be_retried_or_skipped() {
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

#[test]
fn the_start_of_a_rejected_sequence_never_becomes_another_character() {
    let mut writer = EncodeWriter::new(Vec::new(), SHIFT_JIS);
    writer.write_all(b"\xE2").unwrap();
    assert_eq!(cause::<UnmappableError>(writer.write(b"\x82\xAC")).character(), '€');
    for (stray, offset) in [(b"\x80", 1), (b"\xA6", 1)] {
        let error: MalformedError = cause(writer.write(stray));
        assert_eq!((error.offset(), error.len()), (offset, 1));
    }
    // The same holds for a malformed sequence, even if the next write repeats the rest of it and
    // adds a byte that would complete a character.
    writer.write_all(b"\xE2").unwrap();
    assert_eq!(cause::<MalformedError>(writer.write(b"\x80a")).len(), 2);
    assert_eq!(cause::<MalformedError>(writer.write(b"\x80\xA6")).len(), 2);
    assert_eq!(writer.finish().unwrap(), b"");
}

#[test]
fn a_stray_byte_that_matches_the_rest_of_a_rejected_sequence_is_reported() {
    let mut writer = EncodeWriter::new(Vec::new(), SHIFT_JIS);
    writer.write_all(b"\xE2").unwrap();
    cause::<UnmappableError>(writer.write(b"\x82\xAC"));
    writer.write_all(b"\x82").unwrap();
    let error: MalformedError = cause(writer.write(b"a"));
    assert_eq!((error.offset(), error.len()), (1, 1));
    writer.write_all(b"a").unwrap();
    assert_eq!(writer.finish().unwrap(), b"a");
}

/// An encoding, and UTF-8 made of whole and partial characters that are often unmappable.
#[derive(Clone, Debug)]
struct Fragments(&'static Encoding, Vec<u8>);

impl Arbitrary for Fragments {
    fn arbitrary(g: &mut Gen) -> Fragments {
        let piece = |g: &mut Gen| {
            let bytes =
                pick(g, &["a", "\n", "\x1B", "é", "Ж", "€", "…", "※", "語", "가", "😀"]).as_bytes();
            let (start, end) = (pick(g, &[0, 0, 0, 1, 2]), pick(g, &[4, 4, 4, 1, 2, 3]));
            bytes.get(start..end.min(bytes.len())).unwrap_or_default().to_vec()
        };
        let all: Vec<_> = Encoding::all().filter(|&one| one.output_encoding() == one).collect();
        let any = pick(g, &all);
        Fragments(pick(g, &[any, any, SHIFT_JIS]), several(g, 0..=60, piece).concat())
    }
}

#[test]
fn skipping_every_rejected_sequence_gives_the_valid_mappable_text() {
    fn property(Fragments(encoding, bytes): Fragments, Traffic { script, sizes }: Traffic) {
        for replacement in [None, Some('?'), Some('語')] {
            for sizes in [&sizes[..], &[1], &[1, 2], &[2, 3, 1]] {
                writer_invents_nothing(encoding, replacement, &bytes, (&script, sizes));
            }
        }
    }
    check(1500, property as fn(_, _));
}

#[test]
fn replacements_that_grow_the_text_most_fill_many_buffers() {
    let text = "aé".repeat(30_000);
    writer_invents_nothing(
        ISO_2022_JP,
        Some('語'),
        text.as_bytes(),
        (&[Act::Move(9000)], &[1 << 20]),
    );
}

#[test]
fn an_unmappable_replacement_leaves_the_error() {
    let mut writer = EncodeWriter::new(Vec::new(), KOI8_R).with_replacement('\u{FFFD}');
    let error: UnmappableError = cause(writer.write_all("aé".as_bytes()));
    assert_eq!((error.character(), error.offset(), writer.replaced()), ('é', 1, 0));
}

#[test]
fn short_writes_fill_many_buffers() {
    let (text, traffic) =
        ("Ж a😀".repeat(20_000), Traffic { script: vec![Act::Move(9000)], sizes: vec![3, 5, 250] });
    assert_eq!(
        write_through(UTF_EBCDIC, &text, false, &traffic),
        reference::encode(Format::UtfEbcdic, text.chars())
    );
    let units = Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes));
    assert_eq!(write_through(UTF_16BE, &text, false, &traffic), units);
}

#[test]
fn a_failed_finish_still_ends_the_text() {
    for len in [0, 5000, 16_384, 20_000] {
        let script = [Act::Fail(ErrorKind::Other), Act::Move(usize::MAX), Act::Move(usize::MAX)];
        let mut writer = EncodeWriter::new(Flaky::new(Vec::new(), &script), UTF_1);
        let taken = writer.write(&vec![b'a'; len]).unwrap();
        assert!(writer.try_finish().is_err());
        assert!(writer.write(b"b").unwrap_err().to_string().contains("ended"), "{len}");
        assert_eq!(writer.finish().unwrap().inner, vec![b'a'; taken]);
    }
}
