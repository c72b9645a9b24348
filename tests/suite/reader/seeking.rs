//! `Seek` and `source_offset`.

use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom};

use legacy_utf::*;
use quickcheck::{Arbitrary, Gen};

use super::builder;
use super::sources::{Source, any_encoding, counted, stream, written};
use crate::support::checks::{Act, Flaky};
use crate::support::handlers::handling;
use crate::support::inputs::{THINNING, Traffic, below, check, several};
use crate::support::reference;
use crate::support::seeking::*;

#[derive(Clone, Debug)]
struct Calls(Vec<Call>);

impl Arbitrary for Calls {
    fn arbitrary(g: &mut Gen) -> Calls {
        Calls(several(g, 1..=16, |g| Call::new((below(g, 256) as u8, below(g, usize::MAX) as u32))))
    }
}

/// An encoding, a stream in it, and some positions.
#[derive(Clone, Debug)]
struct Located(&'static Encoding, Vec<u8>, Vec<usize>);

impl Arbitrary for Located {
    fn arbitrary(g: &mut Gen) -> Located {
        let encoding = any_encoding(g);
        Located(encoding, stream(g, encoding, 60), several(g, 20..=20, |g| below(g, 1 << 24)))
    }
}

#[test]
fn any_calls_give_what_a_cursor_over_the_text_gives() {
    fn property(Source { builder, bytes }: Source, buffer: Option<u8>, Calls(calls): Calls) {
        let least = if bytes.len() > 10_000 { 500 } else { 4 };
        seeks_as_a_cursor(&builder, &bytes, buffer.map(|len| least + usize::from(len)), &calls);
    }
    check(1500, property as fn(_, _, _));
}

#[test]
fn a_handlers_text_counts_in_positions() {
    fn property(Source { builder, bytes }: Source, Calls(calls): Calls) {
        seeks_as_a_cursor(&handling(&builder), &bytes, None, &calls);
    }
    check(500, property as fn(_, _));
}

#[test]
fn a_source_that_grows_is_read_in_one_way() {
    fn property(Source { builder, bytes }: Source, len: u32, Calls(calls): Calls) {
        let lens = [0, len as usize % 200, len as usize].map(|len| len % (bytes.len() + 1));
        has_one_reading(&builder, &bytes, lens[len as usize % 3], &calls);
    }
    check(500, property as fn(_, _, _));
}

#[test]
fn no_option_makes_the_text_depend_on_the_chunks() {
    fn property(Source { builder, mut bytes }: Source, buffer: u8, traffic: Traffic) {
        bytes.truncate(20_000);
        let read = |script: &[Act], sizes: &[usize]| {
            let (source, buffer) = (Flaky::new(&*bytes, script), vec![0; 4 + usize::from(buffer)]);
            transcript(builder.build_with_buffer(source, buffer).unwrap(), sizes)
        };
        assert_eq!(read(&traffic.script, &traffic.sizes), read(&[Act::Move(usize::MAX)], &[4096]));
    }
    check(1500, property as fn(_, _, _));
}

#[test]
fn source_offsets_are_those_of_the_reference_codecs() {
    fn property(Located(encoding, bytes, positions): Located, (a, b, c): (bool, bool, bool)) {
        if reference::has(encoding) {
            offsets_are_the_references(encoding, [a, b, c], &bytes, positions);
        }
    }
    check(600, property as fn(_, _));
}

#[test]
fn in_a_whatwg_encoding_without_shifts_the_rest_of_the_text_starts_at_the_offset() {
    fn property(Located(encoding, bytes, positions): Located) {
        let is_stateless = ![ISO_2022_JP, REPLACEMENT].contains(&encoding);
        let Some(whatwg) = encoding.as_whatwg().filter(|_| is_stateless) else { return };
        let text = whatwg.decode_with_bom_removal(&bytes).0;
        let mut reader = builder(Some(encoding)).build(Cursor::new(&bytes));
        for position in positions.into_iter().map(|position| position % (text.len() + 1)) {
            let offset = reader.source_offset(position as u64).unwrap() as usize;
            let start = (0..=position).rfind(|&at| text.is_char_boundary(at)).unwrap();
            let rest = whatwg.decode_without_bom_handling(&bytes[offset..]).0;
            // In Big5 this mark shares a cell with the letter before it.
            let shares_cell = encoding == BIG5 && text[start..].starts_with('\u{304}');
            assert_eq!(rest, text[start - 2 * usize::from(shares_cell)..], "at {position}");
        }
    }
    check(600, property as fn(_));
}

#[test]
fn in_iso_2022_an_offset_is_that_of_the_character_or_of_the_shifts_before_it() {
    let cases: [(_, &[u8], &[&[u64]]); 4] = [
        (
            ISO_2022_JP,
            b"a\x1B$B$\"$$\x1B(Bb\x1B(!",
            &[&[0], &[1, 4], &[6], &[8, 11], &[12], &[13], &[14]],
        ),
        (ISO_2022_JP, b"\x1B(Jab\\c", &[&[0, 3], &[4], &[5], &[6]]),
        (ISO_2022_KR, b"\x1B$)Ca\x0E0!0!\x0Fb", &[&[0, 4], &[5, 6], &[8], &[10, 11]]),
        (ISO_2022, b"\x0F\x1B#8\x1B%B\xA0\xE9\xFF", &[&[0, 1], &[2], &[3], &[4, 7], &[9]]),
    ];
    for (encoding, bytes, allowed) in cases {
        let mut reader = builder(Some(encoding)).build(Cursor::new(bytes));
        let text = io::read_to_string(&mut reader).unwrap();
        assert_eq!(text.chars().count(), allowed.len());
        for ((position, _), allowed) in text.char_indices().zip(allowed) {
            let offset = reader.source_offset(position as u64).unwrap();
            assert!(allowed.contains(&offset), "{encoding:?} has {position} at {offset}");
        }
    }
}

#[test]
fn bytes_that_a_decoder_read_beyond_an_error_keep_their_offsets() {
    let cases: [(_, &[u8], &[u64]); 3] = [
        (GB18030, b"a\x81\x30bc", &[0, 1, 1, 1, 2, 3, 4]),
        (UTF_16LE, b"a\0\0\xD8b\0c\0", &[0, 2, 2, 2, 4, 6]),
        (ISO_2022_JP, b"a\x1B(xy", &[0, 1, 1, 1, 2, 3, 4]),
    ];
    for (encoding, bytes, expected) in cases {
        let mut reader = builder(Some(encoding)).build(Cursor::new(bytes));
        for (position, &offset) in (0..).zip(expected) {
            assert_eq!(reader.source_offset(position).unwrap(), offset, "{encoding:?} {position}");
        }
    }
}

#[test]
fn the_first_character_is_after_a_signature_however_that_is_removed() {
    for encoding in Encoding::all().filter(|encoding| encoding.signature().is_some()) {
        let bytes = written(encoding, "a", true);
        for (named, strip) in
            [None, Some(encoding)].into_iter().flat_map(|it| [(it, false), (it, true)])
        {
            let mut reader = builder(named).strip_bom(strip).build(Cursor::new(&bytes));
            let len = written(encoding, "", true).len();
            assert_eq!(reader.source_offset(0).unwrap(), len as u64, "{encoding:?} {strip}");
        }
    }
}

#[test]
fn bytes_that_pass_through_map_one_to_one() {
    let bytes = [&b"\xEF\xBB\xBF"[..], &"é".repeat(50_000).into_bytes(), b"\xFF"].concat();
    for (guess, skipped) in [(false, 3), (true, 0)] {
        let mut options = builder(None);
        let source = Cursor::new(&bytes[3 - skipped..]);
        let mut reader = options.utf8_passthru(true).strip_bom(true).guess(guess).build(source);
        for position in [0, 1, 40, 99_999, 100_000, 100_001] {
            assert_eq!(reader.source_offset(position).unwrap(), position + skipped as u64);
        }
        assert_eq!(reader.source_offset(u64::MAX).unwrap(), 100_001 + skipped as u64);
    }
}

#[test]
fn an_indexed_seek_finds_the_text_and_reads_little_of_the_source() {
    // After the first character, no buffer of an even length ends between two characters.
    let text = String::from("a") + &"語語😀".repeat(100_000 / THINNING.min(2));
    let mut encodings = vec![None, Some(UTF_8), Some(UTF_16LE), Some(SHIFT_JIS), Some(GB18030)];
    encodings.extend([UTF_EBCDIC, ISO_2022_KR, ISO_2022_JP].map(Some));
    for encoding in encodings {
        let bytes = written(encoding.unwrap_or(UTF_8), &text, false);
        let mut reader = builder(encoding).build(counted(&bytes));
        let len = reader.seek(SeekFrom::End(0)).unwrap();
        let whole = io::read_to_string(builder(encoding).build(&*bytes)).unwrap();
        for tenth in [9, 1, 8, 2, 5] {
            let before = reader.get_ref().read;
            let (position, mut text) = (len * tenth / 10, [0; 100]);
            reader.seek(SeekFrom::Start(position)).unwrap();
            reader.read_exact(&mut text).unwrap();
            assert_eq!(text, whole.as_bytes()[position as usize..][..100], "{encoding:?}");
            assert!(reader.get_ref().read - before < 200 << 10, "{encoding:?} {tenth}");
        }
    }
}

#[test]
fn reading_after_a_seek_extends_the_index_which_stays_small() {
    // In each of these the guess stays open to the end.
    let mut cases = vec![(IBM037, "plain words\n"), (UTF_8, "Grüße aus Köln\n")];
    cases.extend(Encoding::for_label(b"ibm939").map(|page| (page, "手紙と地図が残っている。\n")));
    for (encoding, line) in cases {
        let bytes = written(encoding, line, false).repeat(150_000);
        let mut reader = builder(None).guess(true).build(counted(&bytes));
        // The buffer grows here, and so does not count as index.
        while reader.get_ref().read < 1_200_000 {
            reader.read_exact(&mut [0; 4096]).unwrap();
        }
        reader.rewind().unwrap();
        reader.read_exact(&mut [0]).unwrap();
        let kept = allocation_counter::measure(|| _ = io::copy(&mut reader, &mut io::sink()));
        assert!((1..bytes.len() as i64 / 100).contains(&kept.bytes_current), "{line} {kept:?}");
        let before = reader.get_ref().read;
        reader.seek(SeekFrom::Current(-10)).unwrap();
        assert!(reader.get_ref().read - before < 200 << 10);
    }
}

#[cfg(feature = "double-byte")]
#[test]
fn a_guess_that_is_open_in_one_long_shifted_run_has_restart_points_too() {
    let text = "手紙と地図が残っている。".repeat(40_000);
    let bytes = written(IBM939, &text, false);
    let mut reader = builder(None).guess(true).build(counted(&bytes));
    reader.seek(SeekFrom::End(0)).unwrap();
    let before = reader.get_ref().read;
    reader.seek(SeekFrom::Start(text.len() as u64 / 4 * 3)).unwrap();
    assert_eq!(io::read_to_string(reader.by_ref().take(36)).unwrap(), text[..36]);
    assert!(reader.get_ref().read - before < 200 << 10);
}

#[test]
fn asking_for_the_position_does_no_io() {
    let mut reader = builder(Some(UTF_1)).build(counted(b"caf\xA0\xE9"));
    assert_eq!(reader.stream_position().unwrap(), 0);
    reader.read_exact(&mut [0; 4]).unwrap();
    assert_eq!((reader.stream_position().unwrap(), reader.get_ref().calls), (4, 1));
}

#[test]
fn after_a_seek_has_moved_the_source_and_failed_reads_fail_until_one_succeeds() {
    // The seek asks for the source's position, rewinds it, and reads it to its end.
    for failing_call in 1..7 {
        let mut script = vec![Act::Move(4); 40];
        script[failing_call] = Act::Fail(ErrorKind::TimedOut);
        let source = Flaky::new(Cursor::new(b"0123456789"), &script);
        let mut reader = builder(Some(UTF_1)).build(source);
        reader.read_exact(&mut [0; 3]).unwrap();
        assert_eq!(reader.seek(SeekFrom::End(-1)).unwrap_err().kind(), ErrorKind::TimedOut);
        assert_eq!(reader.stream_position().unwrap(), 3);
        if failing_call < 3 {
            assert_eq!(io::read_to_string(reader).unwrap(), "3456789");
            continue;
        }
        assert!(reader.read(&mut [0; 64]).is_err() && reader.read(&mut [0]).is_err());
        assert!(io::read_to_string(&mut reader).is_err());
        assert_eq!(reader.seek(SeekFrom::Current(2)).unwrap(), 5);
        assert_eq!(io::read_to_string(reader).unwrap(), "56789");
    }
}

#[test]
fn a_seek_undoes_the_end_of_a_source_that_has_grown() {
    let mut reader = builder(Some(UTF_1)).build(Cursor::new(b"a\xA0".to_vec()));
    assert_eq!(io::read_to_string(&mut reader).unwrap(), "a\u{FFFD}");
    reader.get_mut().get_mut().extend(b"\xE9 more");
    assert_eq!(reader.seek(SeekFrom::Start(5)).unwrap(), 5);
    assert_eq!(io::read_to_string(&mut reader).unwrap(), "ore");
    assert_eq!(reader.seek(SeekFrom::End(0)).unwrap(), 8);
}

#[test]
fn csv_resumes_in_a_new_reader_at_a_saved_position() {
    let text = String::from_iter((0..9000).map(|row| format!("{row},Müller\n")));
    let bytes = written(UTF_EBCDIC, &text, true);
    let open = || csv::Reader::from_reader(DecodeReaderBytes::new(Cursor::new(&bytes)));
    let saved = open().records().nth(7999).unwrap().unwrap().position().unwrap().clone();
    let mut resumed = open();
    resumed.seek(saved).unwrap();
    assert_eq!(resumed.records().next().unwrap().unwrap(), vec!["8000", "Müller"]);
}
