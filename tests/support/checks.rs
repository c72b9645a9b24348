//! The properties that both quickcheck and the fuzzer try to break.

use std::io::{self, Read};

use legacy_utf::{DecodeReaderBytesBuilder, Decoder, Encoding, ISO_2022, MalformedError};

use super::drive::{self, Cuts, FORMS, Form};
use super::reference::{self, Item, lossy};

/// Every way of decoding `bytes` gives `expected`.
pub fn decodes_to(expected: &[Item], new: impl Fn() -> Decoder, bytes: &[u8], cuts: &Cuts) {
    let replaced =
        (lossy(expected), expected.iter().any(|item| matches!(item, Item::Error { .. })));
    for form in FORMS {
        let what = format_args!("{bytes:02X?} to {form:?}, {cuts:?}");
        assert_eq!(drive::decode(new(), bytes, form, cuts), expected, "{what}");
        assert_eq!(drive::decode_lossy(new(), bytes, form, cuts), replaced, "{what}");
    }
}

/// What `new` makes of `bytes`, which must not depend on the cuts.
pub fn items_at_every_cut(new: impl Fn() -> Decoder, bytes: &[u8]) -> Vec<Item> {
    let items = drive::decode(new(), bytes, Form::Utf16, &Cuts::whole());
    Cuts::every(bytes.len()).for_each(|cuts| decodes_to(&items, &new, bytes, &cuts));
    items
}

pub fn plain_decoder(encoding: &'static Encoding, join: bool) -> Decoder {
    encoding.new_decoder_without_bom_handling().join_surrogate_pairs(join)
}

/// Every way of encoding `units` gives the reference's bytes.
pub fn encodes_as_the_reference(encoding: &'static Encoding, units: &[u16], cuts: &Cuts) {
    let expected =
        reference::encode(encoding.format().unwrap(), String::from_utf16_lossy(units).chars());
    for form in FORMS {
        let bytes = drive::encode(encoding.new_encoder(), units, form, cuts);
        assert_eq!(bytes, expected, "{encoding:?}: {units:04X?} from {form:?}, {cuts:?}");
    }
}

/// One byte at a time leaves the ISO 2022 decoder no run to take in bulk. Any other cut agrees.
pub fn iso_2022_ignores_cuts(bytes: &[u8], join: bool, cuts: &Cuts) {
    let new = || plain_decoder(ISO_2022, join);
    let expected = drive::decode(new(), bytes, Form::Utf16, &Cuts::finest());
    decodes_to(&expected, new, bytes, cuts);
    decodes_to(&expected, new, bytes, &Cuts::whole());
}

/// What an inner reader or writer does at one call.
#[derive(Clone, Copy, Debug)]
pub enum Act {
    /// Moves up to this many bytes, which is not 0.
    Move(usize),
    Fail(io::ErrorKind),
}

/// A reader or writer that follows a script, in a cycle.
#[derive(Debug)]
pub struct Flaky<T> {
    pub inner: T,
    script: Vec<Act>,
    calls: usize,
}

impl<T> Flaky<T> {
    pub fn new(inner: T, script: &[Act]) -> Flaky<T> {
        Flaky { inner, script: [script, &[Act::Move(1)]].concat(), calls: 0 }
    }

    fn allowed(&mut self, wanted: usize) -> io::Result<usize> {
        self.calls += 1;
        match self.script[(self.calls - 1) % self.script.len()] {
            Act::Move(len) => Ok(len.min(wanted)),
            Act::Fail(kind) => Err(kind.into()),
        }
    }
}

impl<R: Read> Read for Flaky<R> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        assert!(!buf.is_empty(), "a read of nothing would look like the end");
        let len = self.allowed(buf.len())?;
        self.inner.read(&mut buf[..len])
    }
}

impl<W: io::Write> io::Write for Flaky<W> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        let len = self.allowed(buf.len())?;
        self.inner.write(&buf[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.allowed(0).map(drop)
    }
}

/// All that a reader delivered: its bytes, and each strict error with the bytes before it.
#[derive(Debug, Default, PartialEq)]
pub struct Delivered {
    pub bytes: Vec<u8>,
    pub errors: Vec<(usize, MalformedError)>,
}

/// Calls `read` to the end, with buffers of these sizes in a cycle, going on after any error.
pub fn read_all(
    mut read: impl FnMut(&mut [u8]) -> io::Result<usize>,
    sizes: &[usize],
) -> Delivered {
    let mut all = Delivered::default();
    for &size in sizes.iter().cycle() {
        let mut buffer = vec![0; size];
        match read(&mut buffer).map_err(io::Error::downcast) {
            Ok(0) => break,
            Ok(len) => all.bytes.extend(&buffer[..len]),
            Err(Ok(malformed)) => all.errors.push((all.bytes.len(), malformed)),
            Err(Err(error)) => assert_ne!(error.kind(), io::ErrorKind::InvalidData),
        }
    }
    all
}

/// What the reader gives from a source that never fails, into a large buffer.
pub fn read_at_ease(builder: &DecodeReaderBytesBuilder, bytes: &[u8]) -> Delivered {
    let mut reader = builder.build(bytes);
    read_all(|buffer| reader.read(buffer), &[4096])
}

/// Neither a flaky source nor small buffers change what the reader delivers.
pub fn reader_loses_nothing(
    builder: &DecodeReaderBytesBuilder,
    bytes: &[u8],
    script: &[Act],
    sizes: &[usize],
) {
    let buffer = vec![0; 3 + sizes[sizes.len() - 1]];
    let mut reader = builder.build_with_buffer(Flaky::new(bytes, script), buffer).unwrap();
    assert_eq!(read_all(|buffer| reader.read(buffer), sizes), read_at_ease(builder, bytes));
}
