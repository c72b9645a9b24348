//! `on_malformed`, and `MalformedError::bytes`.

use std::io::{self, BufRead, Cursor};
use std::panic::{RefUnwindSafe, UnwindSafe};

use legacy_utf::*;

use super::sources::{Source, written};
use super::{builder, text};
use crate::support::handlers::{answer, handler_replaces_what_strict_reports, handling};
use crate::support::inputs::{Damaged, Iso2022, Traffic, Whatwg, check};
use crate::support::reference::{self, Item};
use crate::support::seeking::transcript;

#[test]
fn a_handler_replaces_what_a_strict_reader_reports_under_any_options() {
    fn property(Source { mut builder, mut bytes }: Source, strict: bool, traffic: Traffic) {
        bytes.truncate(20_000);
        let options = builder.guess(false).xml(false);
        handler_replaces_what_strict_reports(
            options,
            strict,
            &bytes,
            (&traffic.script, &traffic.sizes),
        );
    }
    check(1000, property as fn(_, _, _));
}

#[test]
fn a_sequence_has_its_bytes_although_they_came_in_earlier_buffers() {
    fn property(
        Whatwg(name, whatwg): Whatwg,
        Iso2022(iso): Iso2022,
        Traffic { script, sizes }: Traffic,
    ) {
        let named = Encoding::for_label(name.as_bytes());
        for (encoding, bytes) in
            [(named, &whatwg), (Some(ISO_2022), &iso), (Some(ISO_2022_JP), &iso)]
        {
            handler_replaces_what_strict_reports(
                &builder(encoding),
                false,
                bytes,
                (&script, &sizes),
            );
            handler_replaces_what_strict_reports(&builder(encoding), true, bytes, (&[], &[1]));
        }
    }
    check(300, property as fn(_, _, _));
}

#[test]
fn the_text_and_its_offsets_are_those_of_the_reference_codecs() {
    fn property(Damaged(encoding, bytes): Damaged, strict: bool) {
        let bytes = [reference::encode_in(encoding, "a"), bytes].concat();
        let (mut expected, mut offsets) = (String::new(), Vec::new());
        for (at, item) in reference::locate_in(encoding, &bytes, false) {
            let declined = if strict { "" } else { "\u{FFFD}" };
            match item {
                Item::Char(character) => expected.push(character),
                Item::Error { .. } => expected += &answer(at as u64).unwrap_or(declined.into()),
            }
            offsets.resize(expected.len(), at as u64);
        }
        let mut reader =
            handling(builder(Some(encoding)).strict(strict)).build(Cursor::new(&bytes));
        assert_eq!(transcript(&mut reader, &[100]).text, expected.as_bytes());
        for (position, offset) in offsets.into_iter().enumerate().step_by(1 + expected.len() / 100)
        {
            assert_eq!(reader.source_offset(position as u64).unwrap(), offset);
        }
    }
    check(500, property as fn(_, _));
}

#[test]
fn a_guessing_reader_hands_damage_to_the_handler_in_the_encoding_that_it_found() {
    let rows = "Smith,1\n".repeat(2000) + &"Müller,Köln\n".repeat(1000);
    for encoding in [UTF_8, UTF_EBCDIC] {
        let half = written(encoding, &rows, false);
        let stray = if encoding == UTF_8 { 0xFF } else { 0x41 };
        let mut options = builder(None);
        options.guess(true).on_malformed(|error| Some(error.encoding().name().into()));
        let read = text(&options, &[&half[..], &[stray], &half].concat());
        assert!(read == format!("{rows}{}{rows}", encoding.name()));
    }
}

#[test]
fn no_option_changes_a_handlers_text() {
    const GIVEN: &str = "\u{85}<?xml encoding='latin1'?>";
    let mut options = builder(Some(UTF_8));
    options.xml(true).nel_as_lf(true).on_malformed(|_| Some(GIVEN.into()));
    assert_eq!(text(&options, b"\xFF\xC2\x85"), format!("{GIVEN}\n"));
}

#[test]
fn a_line_stays_whole_across_a_handled_sequence() {
    let mut options = builder(None);
    let reader = options.on_malformed(|_| Some("é".repeat(9000).into())).build(&b"10\xFF0\n2"[..]);
    let lines: io::Result<Vec<_>> = reader.lines().collect();
    assert_eq!(lines.unwrap(), [format!("10{}0", "é".repeat(9000)), "2".into()]);
}

#[test]
fn handlers_take_no_auto_trait_away() {
    fn has_all<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    has_all::<(DecodeReaderBytesBuilder, DecodeReaderBytes<io::Empty, Vec<u8>>)>();
    has_all::<(EncodeWriter<Vec<u8>>, MalformedError, UnmappableError)>();
    #[cfg(feature = "tokio")]
    has_all::<(AsyncDecodeReaderBytes<io::Empty>, AsyncEncodeWriter<Vec<u8>>)>();
}

#[cfg(feature = "tokio")]
#[tokio::test]
async fn the_async_reader_has_the_handler_too() -> io::Result<()> {
    let reader = builder(None).on_malformed(|_| Some("?".into())).build_async(&b"10\xFF0\n"[..]);
    let line = tokio::io::AsyncBufReadExt::lines(reader).next_line().await?;
    assert_eq!(line.as_deref(), Some("10?0"));
    Ok(())
}

/// A line end is malformed in double-byte mode, and the option must not change the byte that shows.
#[cfg(feature = "double-byte")]
#[test]
fn a_malformed_line_end_keeps_its_byte_with_nel_as_lf() {
    for encoding in [IBM939, IBM939.swap_lf_nl().unwrap()] {
        let reader = builder(Some(encoding))
            .nel_as_lf(true)
            .on_malformed(|error| Some(format!("{:02X?}", error.bytes()).into()))
            .build(&b"\x15\x0E\x15\x25\x0F\x25"[..]);
        assert_eq!(io::read_to_string(reader).unwrap(), "\n[15][25]\n");
    }
}
