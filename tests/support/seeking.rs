//! The properties of a reader that seeks, for both quickcheck and the fuzzer.

use std::io::{self, BufRead, Cursor, ErrorKind, Read, Seek, SeekFrom};

use legacy_utf::*;

use super::checks::{Act, Flaky};
use super::reference::{self, Item};

/// All that a reader gives: its text, and the position and the description of each error.
#[derive(Debug, Default, PartialEq)]
pub struct Transcript {
    pub text: Vec<u8>,
    pub errors: Vec<(u64, String)>,
    /// Whether every read fails, as it does for some XML documents.
    pub is_unreadable: bool,
}

/// Whether reading can go on after `error`, which is a strict reader's.
fn is_report(error: &io::Error) -> bool {
    error.get_ref().is_some_and(|it| it.is::<MalformedError>() || it.is::<AmbiguityError>())
}

/// Reads to the end with buffers of these sizes in a cycle, and goes on after the source's errors.
pub fn transcript(mut reader: impl Read, sizes: &[usize]) -> Transcript {
    let mut all = Transcript::default();
    for &size in sizes.iter().cycle() {
        let mut buffer = vec![0; size];
        match reader.read(&mut buffer) {
            Ok(0) => break,
            Ok(len) => all.text.extend(&buffer[..len]),
            Err(error) if is_report(&error) => {
                all.errors.push((all.text.len() as u64, format!("{error:?}")));
            }
            Err(error) if error.kind() == ErrorKind::InvalidData => {
                return Transcript { is_unreadable: true, ..all };
            }
            Err(_) => {}
        }
    }
    all
}

/// A call to a reader. Each number is reduced to a little more than the length of the text.
#[derive(Clone, Copy, Debug)]
pub enum Call {
    Start(u32),
    Current(i32),
    End(i32),
    /// Reads this many bytes, or to the end.
    Read(u16),
    /// The same with `fill_buf` and `consume`.
    Consume(u16),
    SourceOffset(u32),
    /// The source fails once, after this many calls of the next seek or `source_offset`.
    FailAfter(u8),
}

/// A source that fails once when told to, and notes whether it has moved.
struct Failing<S> {
    inner: Flaky<Cursor<S>>,
    calls_left: Option<u8>,
    has_moved: bool,
}

impl<S> Failing<S> {
    fn call<T>(
        &mut self,
        call: impl FnOnce(&mut Flaky<Cursor<S>>) -> io::Result<T>,
    ) -> io::Result<T> {
        if self.calls_left.take_if(|left| *left == 0).is_some() {
            return Err(ErrorKind::TimedOut.into());
        }
        self.calls_left = self.calls_left.map(|left| left - 1);
        call(&mut self.inner)
    }
}

impl<S: AsRef<[u8]>> Read for Failing<S> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.call(|inner| inner.read(buf)).inspect(|&len| self.has_moved |= len > 0)
    }
}

impl<S: AsRef<[u8]>> Seek for Failing<S> {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        let moves = from != SeekFrom::Current(0);
        self.call(|inner| inner.seek(from)).inspect(|_| self.has_moved |= moves)
    }
}

impl Call {
    pub fn new((kind, number): (u8, u32)) -> Call {
        let len = (number as u16) >> (number >> 16 & 15);
        match kind % 10 {
            0 | 1 => Call::Start(number),
            2 => Call::Current(number.cast_signed() >> (number & 31)),
            3 => Call::End(number.cast_signed() >> (number & 31)),
            4 | 5 => Call::Read(len),
            6 => Call::Consume(len),
            7 => Call::SourceOffset(number),
            8 => Call::Current((number as i8).into()),
            _ => Call::FailAfter((number % 6) as u8),
        }
    }
}

/// Any `calls` give what a `Cursor` over the whole text gives, and the errors from its position on.
/// The source has other bytes before `bytes`, and is often interrupted. If it fails before it has
/// moved, reading goes on. Otherwise reads may fail until a seek succeeds.
pub fn seeks_as_a_cursor(
    builder: &DecodeReaderBytesBuilder,
    bytes: &[u8],
    buffer_len: Option<usize>,
    calls: &[Call],
) {
    let build = |script: &[Act]| {
        let mut source = Flaky::new(Cursor::new([b"before", bytes].concat()), script);
        source.inner.set_position(6);
        let source = Failing { inner: source, calls_left: None, has_moved: false };
        match buffer_len {
            Some(len) => builder.build_with_buffer(source, vec![0; len]).unwrap(),
            None => builder.build(source),
        }
    };
    let whole = transcript(build(&[Act::Move(usize::MAX)]), &[4096]);
    let mut reader =
        build(&[Act::Move(usize::MAX), Act::Fail(ErrorKind::Interrupted), Act::Move(1001)]);
    if whole.is_unreadable {
        for from in [SeekFrom::End(0), SeekFrom::Start(0), SeekFrom::Current(1)] {
            assert_eq!(reader.seek(from).unwrap_err().kind(), ErrorKind::InvalidData);
        }
        assert_eq!(transcript(reader, &[1]), whole);
        return;
    }

    let (mut cursor, mut errors) = (Cursor::new(&whole.text), &whole.errors[..]);
    let range = whole.text.len() as u32 + 3;
    let near = |distance: i32| i64::from(distance) % i64::from(range);
    let (mut fail_after, mut may_be_lost) = (None, false);
    for &call in calls {
        if !matches!(call, Call::Read(_) | Call::Consume(_)) {
            (reader.get_mut().calls_left, reader.get_mut().has_moved) = (fail_after.take(), false);
        }
        let mut has_failed = false;
        let from = match call {
            Call::FailAfter(calls) => {
                fail_after = Some(calls);
                SeekFrom::Current(0)
            }
            Call::Start(position) => SeekFrom::Start((position % range).into()),
            Call::Current(distance) => SeekFrom::Current(near(distance)),
            Call::End(distance) => SeekFrom::End(near(distance)),
            Call::SourceOffset(position) => {
                match reader.source_offset((position % range).into()).map_err(|it| it.kind()) {
                    Err(ErrorKind::TimedOut) => has_failed = true,
                    offset => assert_eq!(
                        offset.unwrap() >= bytes.len() as u64,
                        position % range >= range - 3
                    ),
                }
                SeekFrom::Current(0)
            }
            Call::Read(len) | Call::Consume(len) => {
                let (mut text, mut expected) = (Vec::<u8>::new(), Vec::new());
                let start = cursor.position();
                (&mut cursor).take(len.into()).read_to_end(&mut expected).unwrap();
                while text.len() < len.into() {
                    let mut buffer = vec![0; usize::from(len) - text.len()];
                    let result = match call {
                        Call::Read(_) => reader.read(&mut buffer),
                        _ => (reader.fill_buf().and_then(|mut it| it.read(&mut buffer)))
                            .inspect(|&len| reader.consume(len)),
                    };
                    match result {
                        Ok(0) => {
                            assert_eq!(errors, [], "the end came before an error");
                            break;
                        }
                        Ok(len) => text.extend(&buffer[..len]),
                        Err(error) if error.kind() == ErrorKind::Interrupted => {}
                        Err(error) if error.kind() == ErrorKind::Other && may_be_lost => {
                            cursor.set_position(start);
                            expected.clear();
                            break;
                        }
                        Err(error) => {
                            let found = (start + text.len() as u64, format!("{error:?}"));
                            assert_eq!(Some(&found), errors.split_off_first());
                        }
                    }
                }
                assert_eq!(text, expected, "{call:?} from {start}");
                assert!(errors.first().is_none_or(|(at, _)| *at >= cursor.position()));
                SeekFrom::Current(0)
            }
        };
        let result = reader.seek(from).map_err(|error| error.kind());
        reader.get_mut().calls_left = None;
        if has_failed || result == Err(ErrorKind::TimedOut) {
            // A long way forward may lead through the reader's buffer, with no call to the source.
            let is_long = whole.text.len() > 32 << 10;
            may_be_lost |= reader.get_ref().has_moved || is_long;
            assert_eq!(reader.stream_position().unwrap(), cursor.position());
            continue;
        }
        assert_eq!(result, cursor.seek(from).map_err(|error| error.kind()), "{from:?}");
        if let (Ok(position), false) = (result, from == SeekFrom::Current(0)) {
            errors = &whole.errors[whole.errors.partition_point(|(at, _)| *at < position)..];
            may_be_lost = false;
        }
    }
}

/// A reader that has seen the end of the first `len` of `bytes` reads all of them in one way, whichever
/// of `calls` leads to a position. If it had seen none, that is the way of a new reader.
pub fn has_one_reading(
    builder: &DecodeReaderBytesBuilder,
    bytes: &[u8],
    len: usize,
    calls: &[Call],
) {
    let mut reader = builder.build(Cursor::new(bytes[..len].to_vec()));
    if transcript(&mut reader, &[4096]).is_unreadable {
        return;
    }
    reader.get_mut().get_mut().extend(&bytes[len..]);
    let mut rests = Vec::new();
    for &call in calls {
        let from = match call {
            Call::Start(position) => {
                SeekFrom::Start(u64::from(position) % (bytes.len() as u64 + 1))
            }
            Call::Current(distance) => SeekFrom::Current(-i64::from(distance as u16)),
            Call::End(distance) => SeekFrom::End(-i64::from(distance as u8)),
            _ => continue,
        };
        if let (Ok(position), false) = (reader.seek(from), from == SeekFrom::Current(0)) {
            rests.push((position, transcript((&mut reader).take(20_000), &[4096]).text));
        }
    }
    let is_readable = reader.rewind().is_ok();
    let whole = transcript(reader, &[4096]);
    assert_eq!(is_readable, !whole.is_unreadable);
    for (position, rest) in rests {
        let expected = whole.text.get(position as usize..).unwrap_or_default();
        assert!(rest == expected[..expected.len().min(20_000)], "at {position} after {len}");
    }
    if len == 0 {
        assert_eq!(whole, transcript(builder.build(bytes), &[4096]));
    }
}

/// `source_offset` gives the reference codec's offset for each of `positions`, which are reduced to a
/// little more than the length of the text.
pub fn offsets_are_the_references(
    encoding: &'static Encoding,
    [strict, join, nel_as_lf]: [bool; 3],
    bytes: &[u8],
    positions: impl IntoIterator<Item = usize>,
) {
    let mut offsets = Vec::new();
    for (at, item) in reference::locate_in(encoding, bytes, join) {
        let len = match item {
            Item::Char('\u{FEFF}')
                if at == 0 && bytes.starts_with(&reference::encode_in(encoding, "\u{FEFF}")) =>
            {
                0
            }
            Item::Char('\u{85}') if nel_as_lf => 1,
            Item::Char(character) => character.len_utf8(),
            Item::Error { .. } => 3 * usize::from(!strict),
        };
        offsets.extend(std::iter::repeat_n(at, len));
    }
    offsets.extend([bytes.len(); 2]);
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(Some(encoding)).strict(strict).join_surrogate_pairs(join).nel_as_lf(nel_as_lf);
    let mut reader = builder.build(Cursor::new(bytes));
    for position in positions.into_iter().map(|position| position % offsets.len()) {
        let offset = reader.source_offset(position as u64).unwrap();
        assert_eq!(offset, offsets[position] as u64, "{encoding:?} at {position}");
    }
}
