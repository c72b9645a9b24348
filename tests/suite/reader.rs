//! `DecodeReaderBytes`.

mod handlers;
mod line_ends;
mod seek_costs;
mod seeking;
mod sources;
mod strings;
mod xml;

use std::io::{self, BufRead, ErrorKind, Read};

use legacy_utf::*;

use crate::support::checks::{Act, Flaky, read_all, read_in_one_piece, reader_loses_nothing};
use crate::support::inputs::{Damaged, FORMAT_ENCODINGS, Reading, Traffic, Whatwg, check};
use crate::support::reference::{self, Item};

fn builder(encoding: Option<&'static Encoding>) -> DecodeReaderBytesBuilder {
    DecodeReaderBytesBuilder::new().encoding(encoding).clone()
}

fn text(builder: &DecodeReaderBytesBuilder, bytes: &[u8]) -> String {
    String::from_utf8(read_in_one_piece(builder, bytes).bytes).unwrap()
}

#[test]
fn every_combination_of_options_gives_encoding_rs_ios_bytes() {
    fn property(Whatwg(name, bytes): Whatwg) {
        // This is a documented difference from encoding_rs_io, and has its own test.
        if matches!(bytes[..], [0xFF, 0xFE] | [0xFE, 0xFF]) {
            return;
        }
        for options in 0..32 {
            let [named, passthru, strip, overrides, sniffs] =
                [1, 2, 4, 8, 16].map(|bit| options & bit > 0);
            let encoding = encoding_rs::Encoding::for_label(name.as_bytes()).filter(|_| named);
            let mut theirs = encoding_rs_io::DecodeReaderBytesBuilder::new()
                .encoding(encoding)
                .utf8_passthru(passthru)
                .strip_bom(strip)
                .bom_override(overrides)
                .bom_sniffing(sniffs)
                .build(&bytes[..]);
            let mut ours = builder(encoding.map(Into::into));
            ours.utf8_passthru(passthru)
                .strip_bom(strip)
                .bom_override(overrides)
                .bom_sniffing(sniffs);
            let expected = read_all(|buffer| theirs.read(buffer), &[4096]);
            assert_eq!(read_in_one_piece(&ours, &bytes), expected, "{ours:?}");
        }
    }
    check(3000, property as fn(_));
}

#[test]
fn the_bugs_of_encoding_rs_io_are_not_reproduced() {
    let mut odd_end = DecodeReaderBytes::new(&b"\xFF\xFE\x41"[..]);
    assert_eq!(read_all(|buffer| odd_end.read(buffer), &[1]).bytes, b"\xEF\xBF\xBD");

    let script = [Act::Move(1), Act::Fail(ErrorKind::WouldBlock), Act::Move(3)];
    let mut blocked = DecodeReaderBytes::new(Flaky::new(&b"\xFF\xFE\x41\0"[..], &script));
    assert_eq!(blocked.read(&mut [0; 8]).unwrap_err().kind(), ErrorKind::WouldBlock);
    assert_eq!(read_all(|buffer| blocked.read(buffer), &[8]).bytes, b"A");

    let mut truncated_escape = builder(Some(ISO_2022_JP)).build(&b"\x1B("[..]);
    assert_eq!(read_all(|buffer| truncated_escape.read(buffer), &[4]).bytes, b"\xEF\xBF\xBD(");

    assert_eq!(text(&builder(None), b"\xFF\xFE"), "");
    assert_eq!(text(&builder(None), b"\xFE\xFF"), "");
}

#[test]
fn no_source_and_no_buffer_size_loses_or_repeats_a_byte() {
    fn property(Reading(builder, bytes): Reading, Traffic { script, sizes }: Traffic) {
        reader_loses_nothing(&builder, &bytes, &script, &sizes);
        reader_loses_nothing(&builder, &bytes, &[], &[1]);
    }
    check(10_000, property as fn(_, _));
}

#[test]
fn buf_read_mixes_with_read() {
    fn property(Reading(builder, bytes): Reading, Traffic { script, sizes }: Traffic) {
        let (mut reader, mut calls) = (builder.build(Flaky::new(&bytes[..], &script)), 0);
        let read = |buffer: &mut [u8]| {
            calls += 1;
            if calls % 3 == 0 {
                return reader.read(buffer);
            }
            let len = reader.fill_buf()?.read(buffer)?;
            reader.consume(len);
            Ok(len)
        };
        assert_eq!(read_all(read, &sizes), read_in_one_piece(&builder, &bytes));
    }
    check(3000, property as fn(_, _));
}

#[test]
fn strict_errors_follow_their_text_and_count_source_bytes() {
    fn property(Damaged(encoding, bytes): Damaged, join: bool, Traffic { script, sizes }: Traffic) {
        let format = encoding.format().unwrap();
        let bytes = [reference::encode(format, ['\u{FEFF}']), bytes].concat();
        let (mut text, mut errors) = (String::new(), Vec::new());
        for item in &reference::decode(format, &bytes, join)[1..] {
            match *item {
                Item::Char(character) => text.push(character),
                Item::Error { at, len } => errors.push((text.len(), at as u64, len, encoding)),
            }
        }
        let source = Flaky::new(&bytes[..], &script);
        let mut reader =
            builder(Some(encoding)).strict(true).join_surrogate_pairs(join).build(source);
        let read = read_all(|buffer| reader.read(buffer), &sizes);
        let found =
            read.errors.iter().map(|(before, e)| (*before, e.offset(), e.len(), e.encoding()));
        assert_eq!((&read.bytes[..], found.collect()), (text.as_bytes(), errors));
    }
    check(2000, property as fn(_, _, _));
}

#[test]
fn strict_checks_what_would_pass_through_as_utf_8() {
    fn property(Whatwg(_, bytes): Whatwg) {
        let read = read_in_one_piece(builder(None).bom_sniffing(false).strict(true), &bytes);
        let (mut text, mut errors, mut at) = (String::new(), Vec::new(), 0);
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            at += chunk.valid().len() + chunk.invalid().len();
            errors.extend(chunk.invalid().first().map(|_| (at - chunk.invalid().len()) as u64));
        }
        let found = read.errors.iter().map(|(_, error)| error.offset()).collect();
        assert_eq!((&read.bytes[..], found), (text.as_bytes(), errors));
    }
    check(1000, property as fn(_));
}

#[test]
fn strict_errors_say_what_went_wrong() {
    let first_error = |encoding, bytes| {
        let (_, error) =
            read_in_one_piece(builder(Some(encoding)).strict(true), bytes).errors.remove(0);
        (error.kind(), error.to_string())
    };
    let (kind, message) = first_error(FSS_UTF, b"ab\xED\xA0\x80");
    assert_eq!(kind, MalformedKind::Surrogate);
    assert!(
        ["FSS-UTF", "offset 2", "join_surrogate_pairs"].iter().all(|part| message.contains(part))
    );
    assert_eq!(first_error(FSS_UTF, b"\xF4\x90\x80\x80").0, MalformedKind::BeyondUnicode);
    assert_eq!(first_error(ISO_2022, b"\x1B%B\xA0/").0, MalformedKind::Overlong);
    assert_eq!(first_error(ISO_2022, b"\x1B(").0, MalformedKind::Other);
    assert_eq!(first_error(SHIFT_JIS, b"\x81").0, MalformedKind::Other);
}

#[test]
fn offsets_pass_32_bits() {
    /// A source of zeros. It does not write to the buffer, which already holds only zeros.
    struct Zeros;
    impl Read for Zeros {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            Ok(buffer.len())
        }
    }
    let source = Zeros.take(1 << 32).chain(&b"ab\xFF"[..]);
    let mut reader = builder(Some(FSS_UTF)).strict(true).build(source);
    let mut buffer = vec![0; 1 << 16];
    let error =
        std::iter::repeat_with(|| reader.read(&mut buffer)).find(|read| !matches!(read, Ok(1..)));
    let error: MalformedError = error.unwrap().unwrap_err().downcast().unwrap();
    assert_eq!(error.offset(), (1 << 32) + 2);
}

#[test]
fn signatures_choose_the_encoding() {
    let found = [UTF_1, UTF_8, UTF_EBCDIC, UTF_EBCDIC_037, UTF_EBCDIC];
    for (encoding, found) in FORMAT_ENCODINGS.into_iter().zip(found) {
        let bytes = reference::encode(encoding.format().unwrap(), "\u{FEFF}[é]".chars());
        for (named, expected) in [(None, found), (Some(KOI8_R), found), (Some(encoding), encoding)]
        {
            let mut reader = builder(named).bom_override(true).build(&bytes[..]);
            assert_eq!(io::read_to_string(&mut reader).unwrap(), "[é]");
            assert_eq!((reader.encoding(), reader.had_errors()), (Some(expected), false));
        }
    }
    assert_eq!(text(&builder(None), b"\x1B%B\xA0\xE9\x1B%@\xE9"), "éé");
}

#[test]
fn strip_bom_leaves_an_added_signature_in_another_encodings_stream() {
    let with_signature = b"\xF7\x64\x4CA";
    assert_eq!(text(builder(Some(WINDOWS_1252)).strip_bom(true), with_signature), "÷dLA");
    assert_eq!(
        read_in_one_piece(builder(None).bom_sniffing(false).strip_bom(true), with_signature).bytes,
        with_signature
    );
    assert_eq!(text(builder(None).strip_bom(true), with_signature), "A");
}

#[test]
fn accessors() {
    let mut reader = DecodeReaderBytes::new(&b"plain\xFF"[..]);
    assert_eq!((reader.encoding(), reader.get_ref().len()), (None, 6));
    assert_eq!(reader.fill_buf().unwrap(), b"plain\xFF");
    assert_eq!((reader.encoding(), reader.had_errors()), (None, false));
    *reader.get_mut() = b"more";
    assert_eq!(reader.into_inner(), b"more");

    let mut reader = builder(Some(UTF_1)).build(&b"\xFF"[..]);
    assert_eq!(io::read_to_string(&mut reader).unwrap(), "\u{FFFD}");
    assert!(reader.had_errors());
    assert!(builder(None).build_with_buffer(io::empty(), [0; 3]).is_err());
}

#[test]
fn debug_output_has_no_addresses() {
    let mut options = builder(None);
    options.guess(true).xml(true).remap_old_hangul(true);
    let mut reader = options.build(io::Cursor::new("plain"));
    io::Seek::rewind(&mut reader).unwrap();
    let shown = format!("{options:?} {reader:?}");
    assert!(shown.contains("guess: true") && !shown.contains("0x"), "{shown}");
    assert!(shown.contains("join_surrogate_pairs: false, remap_old_hangul: true"), "{shown}");
}

#[test]
fn a_whole_line_is_delivered_without_waiting_for_more() {
    /// Stands for a pipe that is still open but has no more data.
    struct Quiet;
    impl Read for Quiet {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("this would block");
        }
    }
    let cases: [(_, &[u8]); 7] = [
        (None, b"\n"),
        (None, b"\xFF\xFE\n\0"),
        (None, b"\x1B%B\n"),
        (Some(UTF_EBCDIC), b"\x15"),
        (Some(UTF_1), b"\n"),
        (Some(ISO_2022), b"\n"),
        (Some(SHIFT_JIS), b"\n"),
    ];
    for (encoding, bytes) in cases {
        let mut options = builder(encoding);
        let reader = options.bom_override(true).strip_bom(true).build(bytes.chain(Quiet));
        assert_eq!(reader.lines().next().unwrap().unwrap(), "");
    }
}

#[test]
fn bytes_that_pass_through_are_not_read_ahead() {
    let starts: [(&[u8], usize); 3] = [(b"", 0), (b"\xDD\x73\x66", 0), (b"\xEF\xBB\xBF", 3)];
    for (start, stripped) in starts {
        for wanted in [4, 10, 33, 9000] {
            let bytes = [start, &[b'a'; 20_000]].concat();
            let mut reader = builder(None).utf8_passthru(true).strip_bom(true).build(&bytes[..]);
            let mut buffer = vec![0; wanted];
            reader.read_exact(&mut buffer).unwrap();
            assert_eq!([&buffer, reader.into_inner()].concat(), bytes[stripped..]);
        }
    }
}

#[test]
fn the_first_end_of_a_decoded_source_is_final() {
    let mut reader = builder(Some(UTF_1)).build(&b"a"[..]);
    assert_eq!(io::read_to_string(&mut reader).unwrap(), "a");
    *reader.get_mut() = b"more";
    assert_eq!(reader.read(&mut [0; 64]).unwrap(), 0);
}
