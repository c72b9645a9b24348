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
}

impl Call {
    pub fn new((kind, number): (u8, u32)) -> Call {
        let len = (number as u16) >> (number >> 16 & 15);
        match kind % 8 {
            0 | 1 => Call::Start(number),
            2 => Call::Current(number.cast_signed() >> (number & 31)),
            3 => Call::End(number.cast_signed() >> (number & 31)),
            4 | 5 => Call::Read(len),
            6 => Call::Consume(len),
            _ => Call::SourceOffset(number),
        }
    }
}

/// Any `calls` give what a `Cursor` over the whole text gives, and the errors from its position on.
/// The source has other bytes before `bytes`, and is often interrupted.
pub fn seeks_as_a_cursor(
    builder: &DecodeReaderBytesBuilder,
    bytes: &[u8],
    buffer_len: Option<usize>,
    calls: &[Call],
) {
    let build = |script: &[Act]| {
        let mut source = Flaky::new(Cursor::new([b"before", bytes].concat()), script);
        source.inner.set_position(6);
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
    for &call in calls {
        let from = match call {
            Call::Start(position) => SeekFrom::Start((position % range).into()),
            Call::Current(distance) => SeekFrom::Current(near(distance)),
            Call::End(distance) => SeekFrom::End(near(distance)),
            Call::SourceOffset(position) => {
                let offset = reader.source_offset((position % range).into()).unwrap();
                assert_eq!(offset >= bytes.len() as u64, position % range >= range - 3);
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
        let expected = cursor.seek(from).map_err(|error| error.kind());
        assert_eq!(reader.seek(from).map_err(|error| error.kind()), expected, "{from:?}");
        if let (Ok(position), false) = (expected, from == SeekFrom::Current(0)) {
            errors = &whole.errors[whole.errors.partition_point(|(at, _)| *at < position)..];
        }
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
