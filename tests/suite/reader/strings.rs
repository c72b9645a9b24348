//! `read_line` and `read_to_string`, against std's default methods.

use std::io::{self, BufRead, Cursor, Read, Seek, SeekFrom};

use legacy_utf::*;

use super::builder;
use super::sources::Source;
use crate::support::checks::{Act, Flaky};
use crate::support::inputs::{Traffic, check};

/// A reader that has only the required methods.
struct Defaults<R>(R);

impl<R: Read> Read for Defaults<R> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.0.read(buf)
    }
}

impl<R: BufRead> BufRead for Defaults<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.0.consume(amount);
    }
}

/// What each call returned and left in its string. Some calls follow a `consume` of a few bytes.
fn calls(reader: &mut impl BufRead, plan: &[u8]) -> Vec<(Result<usize, String>, String)> {
    let call = |&choice: &u8| {
        if choice % 4 == 0 {
            let len = reader.fill_buf().map_or(0, <[u8]>::len);
            reader.consume(len.min(usize::from(choice / 4 % 4)));
        }
        let mut text = String::from("é");
        let result = if choice < 230 {
            reader.read_line(&mut text)
        } else {
            reader.read_to_string(&mut text)
        };
        assert!(str::from_utf8(text.as_bytes()).is_ok());
        (result.map_err(|error| format!("{error:?}")), text)
    };
    plan.iter().map(call).collect()
}

#[test]
fn both_do_what_the_default_methods_do() {
    fn property(Source { builder, mut bytes }: Source, seek: u8, mut plan: Vec<u8>, it: Traffic) {
        bytes.truncate(30_000);
        plan.truncate(20);
        // A source that gives no more than the least that std asks for fails at the same bytes in both.
        let small =
            |&act: &Act| if let Act::Move(len) = act { Act::Move(1 + len % 8) } else { act };
        let script = Vec::from_iter(it.script.iter().map(small));
        let new = || {
            let source = Flaky::new(Cursor::new(&bytes), &script);
            let mut reader = builder.build_with_buffer(source, vec![0; 8 + it.sizes[0]]).unwrap();
            _ = reader.seek(SeekFrom::Current(i64::from(seek).saturating_sub(200).max(0)));
            reader
        };
        assert_eq!(calls(&mut new(), &plan), calls(&mut Defaults(new()), &plan));
    }
    check(1500, property as fn(_, _, _, _));
}

#[test]
fn a_seek_into_a_character_is_an_error_that_keeps_the_string() {
    for plan in [[1], [255]] {
        let new = || {
            let mut reader = builder(Some(UTF_1)).build(Cursor::new(b"\xA0\xE9a\nb"));
            reader.seek(SeekFrom::Start(1)).unwrap();
            reader
        };
        let found = calls(&mut new(), &plan);
        assert!(found[0].0.is_err());
        assert_eq!(found, calls(&mut Defaults(new()), &plan));
    }
}

#[test]
fn lines_that_cross_many_buffers_are_whole() {
    let text = String::from_iter((0..45).map(|line| "é語".repeat(line * line * 10) + "\n"));
    let bytes = UTF_EBCDIC.encode(&text).0;
    let new = || builder(Some(UTF_EBCDIC)).build(&*bytes);
    assert!(new().lines().map(Result::unwrap).eq(text.lines()));
    assert_eq!(io::read_to_string(new()).unwrap(), text);
}

#[test]
fn a_reader_with_a_given_buffer_allocates_nothing_for_read_to_string() {
    let (bytes, mut text) = (vec![0xC1; 100_000], String::with_capacity(100_000));
    let options = builder(Some(IBM037));
    let counted = allocation_counter::measure(|| {
        options.build_with_buffer(&*bytes, [0; 64]).unwrap().read_to_string(&mut text).unwrap();
    });
    assert_eq!((counted.count_total, text.len()), (0, 100_000));
}

#[test]
fn a_reader_of_a_short_source_keeps_small_buffers() {
    let read = || _ = builder(Some(IBM037)).build(&[0xC1; 5000][..]).fill_buf().unwrap().len();
    assert!(allocation_counter::measure(read).bytes_total <= 16 << 10);
}
