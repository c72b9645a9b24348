//! What a seek asks of the source, and how much of it a seek reads.

use std::io::{self, BufRead, Cursor, ErrorKind, Read, Seek, SeekFrom};

use legacy_utf::*;

use super::builder;
use super::sources::{counted, written};
use crate::support::seeking::transcript;

/// A source that allows only some kinds of seek.
struct Limited<S>(S, fn(SeekFrom) -> Option<ErrorKind>);

impl<S: Read> Read for Limited<S> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.0.read(buf)
    }
}

impl<S: Seek> Seek for Limited<S> {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        self.1(from).map_or_else(|| self.0.seek(from), |kind| Err(kind.into()))
    }
}

fn rows(count: usize) -> String {
    String::from_iter((0..count).map(|row| format!("{row},Müller,東京\n")))
}

/// A builder and a source for each way in which the reader makes its text.
fn sources(text: &str) -> Vec<(DecodeReaderBytesBuilder, Vec<u8>)> {
    let named = [UTF_EBCDIC, UTF_8, UTF_16LE, SHIFT_JIS, ISO_2022_JP];
    let mut all = Vec::from(named.map(|it| (builder(Some(it)), written(it, text, false))));
    all.push((builder(None), text.into()));
    all.push((builder(None).guess(true).clone(), written(UTF_EBCDIC, text, false)));
    let mut damaged = written(UTF_1, text, false);
    damaged.iter_mut().step_by(100).for_each(|byte| *byte = 0xFF);
    all.push((builder(Some(UTF_1)).strict(true).clone(), damaged));
    all
}

#[test]
fn a_failed_seek_on_a_pipe_loses_nothing() {
    let refusals: [fn(SeekFrom) -> Option<ErrorKind>; 2] = [
        |_| Some(ErrorKind::NotSeekable),
        |from| (from != SeekFrom::Current(0)).then_some(ErrorKind::NotSeekable),
    ];
    for (options, bytes) in sources(&rows(1000)) {
        let whole = transcript(options.build(&*bytes), &[4096]).text;
        for refusal in refusals {
            let mut reader = options.build(Limited(Cursor::new(&bytes), refusal));
            let mut text = transcript((&mut reader).take(10_000), &[7]).text;
            let offset = reader.source_offset(5);
            for result in [reader.seek(SeekFrom::Start(1)), reader.seek(SeekFrom::End(-1)), offset]
            {
                assert_eq!(result.unwrap_err().kind(), ErrorKind::NotSeekable);
            }
            text.extend(transcript(reader, &[4096]).text);
            assert!(text == whole, "{options:?}");
        }
    }
}

#[test]
fn a_parser_that_steps_back_reads_the_source_about_once() {
    for (options, bytes) in [300, 6000].into_iter().flat_map(|count| sources(&rows(count))) {
        let whole = transcript(options.build(&*bytes), &[4096]).text;
        let mut reader = options.build(counted(&bytes));
        for expected in whole.windows(24).step_by(20) {
            assert_eq!(transcript((&mut reader).take(24), &[24]).text, expected);
            reader.seek_relative(-4).unwrap();
        }
        assert!(reader.get_ref().read <= bytes.len() + (16 << 10), "{options:?}");
    }
}

#[test]
fn a_seek_within_the_kept_text_does_no_io_even_after_its_end() {
    for (options, bytes) in sources(&rows(1000)) {
        let mut reader = options.build(counted(&bytes));
        reader.rewind().unwrap();
        let whole = transcript(&mut reader, &[100_000]);
        let calls = reader.get_ref().calls;
        for position in [whole.text.len() - 100, 0, 5000, 4000] {
            reader.seek(SeekFrom::Start(position as u64)).unwrap();
            let text = transcript((&mut reader).take(100), &[64]).text;
            assert_eq!(text, whole.text[position..][..100]);
        }
        assert_eq!(reader.get_ref().calls, calls, "{options:?}");
    }
}

#[test]
fn more_errors_than_are_kept_are_all_reported_again() {
    // The second count puts a restart point among the errors, which all have the same position.
    for count in [3000, 70_000] {
        let bytes = [&b"a"[..], &vec![0xFF; count], b"b"].concat();
        let mut reader = builder(Some(UTF_8)).strict(true).build(Cursor::new(bytes));
        for (position, errors) in [(0, count), (1, count), (2, 0), (1, count)] {
            reader.seek(SeekFrom::Start(position)).unwrap();
            assert_eq!(transcript(&mut reader, &[64]).errors.len(), errors);
        }
    }
}

#[test]
fn asking_for_the_offset_of_every_row_costs_one_more_pass() {
    let text = rows(6000);
    for encoding in [None, Some(UTF_EBCDIC), Some(UTF_16BE), Some(GB18030)] {
        let encode = |text: &str| written(encoding.unwrap_or(UTF_8), text, false);
        let bytes = encode(&text);
        let (mut reader, mut position, mut offset) =
            (builder(encoding).build(counted(&bytes)), 0, 0);
        let (digit_len, beyond_ascii_len) = (encode("0").len(), encode("ü東京").len());
        for row in text.split_inclusive('\n') {
            let mut line = String::new();
            reader.read_line(&mut line).unwrap();
            assert_eq!(line, row);
            for (at, expected) in [(0, offset), (0, offset), (1, offset + digit_len)] {
                assert_eq!(reader.source_offset(position + at).unwrap(), expected as u64);
            }
            position += row.len() as u64;
            offset += beyond_ascii_len + digit_len * row.bytes().filter(u8::is_ascii).count();
        }
        assert!(reader.get_ref().read <= 2 * bytes.len() + (16 << 10), "{encoding:?}");
    }
}

#[test]
fn a_seek_neither_detects_again_nor_fills_a_large_buffer() {
    let text = "Smith,1\n".repeat(2000) + &rows(50_000);
    let bytes = written(UTF_EBCDIC, &text, false);
    let mut options = builder(None);
    let large = options.guess(true).build_with_buffer(counted(&bytes), vec![0; 2 << 20]).unwrap();
    for mut reader in [options.build(counted(&bytes)), large] {
        let end = reader.seek(SeekFrom::End(0)).unwrap();
        for position in [10, end / 2, 20_000, end - 100, 0] {
            let (before, mut found) = (reader.get_ref().read, [0; 100]);
            // Detection allocates for each encoding that is still possible.
            let allocations = allocation_counter::measure(|| {
                reader.seek(SeekFrom::Start(position)).unwrap();
                reader.read_exact(&mut found).unwrap();
            });
            assert_eq!(found, text.as_bytes()[position as usize..][..100]);
            assert!(allocations.count_total < 8, "{allocations:?} at {position}");
            assert!(reader.get_ref().read - before < 200 << 10);
        }
    }
}

#[test]
fn malformed_sequences_have_restart_points() {
    let cases: [(_, &[u8]); 7] = [
        (UTF_16LE, b"\0\xD8"),
        (UTF_16BE, b"\xD8\xD8"),
        (UTF_16LE, b"\0\xDC"),
        (UTF_8, b"\xE2"),
        (GB18030, b"\x81\x30\xFF"),
        (EUC_JP, b"\x8F\xA1\x8F"),
        (UTFE, b"\xDD\x65\x41\x41"),
    ];
    for (encoding, unit) in cases {
        let bytes = unit.repeat(400_000 / unit.len());
        let whole = encoding.decode_without_bom_handling(&bytes).0;
        let mut reader = builder(Some(encoding)).build(counted(&bytes));
        assert_eq!(reader.seek(SeekFrom::End(0)).unwrap(), whole.len() as u64);
        for tenth in [9, 6, 8] {
            let (before, position) = (reader.get_ref().read, whole.len() * tenth / 10);
            reader.seek(SeekFrom::Start(position as u64)).unwrap();
            let text = transcript((&mut reader).take(50), &[50]).text;
            assert_eq!(text, whole.as_bytes()[position..][..50]);
            assert!(reader.get_ref().read - before < 100 << 10, "{encoding:?}");
        }
    }
}

#[test]
fn there_are_restart_points_although_every_buffer_ends_within_a_character() {
    let text = "a".to_owned() + &"語".repeat(200_000);
    for encoding in [SHIFT_JIS, EUC_KR, BIG5, GB18030] {
        let bytes = written(encoding, &text, false);
        let mut reader = builder(Some(encoding)).build(counted(&bytes));
        reader.rewind().unwrap();
        assert!(transcript(&mut reader, &[32 << 10]).text == text.as_bytes());
        let before = reader.get_ref().read;
        reader.seek(SeekFrom::Start(1 + 3 * 150_000)).unwrap();
        assert_eq!(transcript((&mut reader).take(3), &[3]).text, "語".as_bytes());
        assert!(reader.get_ref().read - before < 100 << 10, "{encoding:?}");
    }
}

#[test]
fn only_a_seek_from_the_end_asks_the_source_for_its_end() {
    let no_end = |from| matches!(from, SeekFrom::End(_)).then_some(ErrorKind::InvalidInput);
    let text = rows(3000);
    let mut reader = DecodeReaderBytes::new(Limited(Cursor::new(&text), no_end));
    let mut found = [0; 10];
    for position in [100, 40_000, 20, 30_000] {
        reader.read_exact(&mut found).unwrap();
        reader.seek(SeekFrom::Start(position)).unwrap();
        reader.read_exact(&mut found).unwrap();
        assert_eq!(found, text.as_bytes()[position as usize..][..10]);
        assert_eq!(reader.get_ref().0.position(), position + 10, "it has read ahead");
        assert_eq!(reader.source_offset(position + 9000).unwrap(), position + 9000);
    }
    reader.seek(SeekFrom::Start(1 << 40)).unwrap();
    assert_eq!(reader.read(&mut found).unwrap(), 0);
}

#[test]
fn a_seek_beyond_the_longest_file_succeeds_on_bytes_that_pass_through() {
    let at_most =
        |from| matches!(from, SeekFrom::Start(50_000..)).then_some(ErrorKind::InvalidInput);
    let mut reader = DecodeReaderBytes::new(Limited(Cursor::new([b'a'; 100]), at_most));
    for position in [30_000, 60_000, u64::MAX] {
        assert_eq!(reader.seek(SeekFrom::Start(position)).unwrap(), position);
        assert_eq!(
            (reader.read(&mut [0]).unwrap(), reader.source_offset(position).unwrap()),
            (0, 100)
        );
        assert_eq!(reader.seek(SeekFrom::End(-1)).unwrap(), 99);
    }
}

#[test]
fn a_guess_on_a_file_that_grows_finds_the_later_text() {
    let text = "Smith,1\n".repeat(10) + &rows(20_000);
    let bytes = written(UTF_EBCDIC, &text, false);
    for len in [0, 80] {
        let mut reader = builder(None).guess(true).build(Cursor::new(bytes[..len].to_vec()));
        assert_eq!(io::read_to_string(&mut reader).unwrap(), text[..len]);
        reader.get_mut().get_mut().extend(&bytes[len..]);
        for position in [200_000, 100, 0, 70_000] {
            reader.seek(SeekFrom::Start(position as u64)).unwrap();
            assert!(transcript(&mut reader, &[4096]).text == text.as_bytes()[position..]);
        }
    }
}

#[test]
fn an_offset_holds_although_the_source_then_grows_into_a_bom() {
    let mut reader = DecodeReaderBytes::new(Cursor::new(Vec::new()));
    assert_eq!(reader.read(&mut [0]).unwrap(), 0);
    for more in [&b"\xFF"[..], b"\xFEa\0"] {
        reader.get_mut().get_mut().extend(more);
        assert_eq!(reader.source_offset(0).unwrap(), 0);
    }
    reader.rewind().unwrap();
    assert_eq!(transcript(reader, &[64]).text, b"\xFF\xFEa\0");
}
