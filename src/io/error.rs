//! The errors that the readers and the writer put inside an `io::Error` of kind `InvalidData`.

use std::vec::Vec;
use std::{error, fmt, io, mem};

use crate::format::LONGEST_PAIR;
use crate::iso_2022::EscapeSequence;
use crate::{Encoding, MalformedKind};

/// A malformed sequence in the input of a reader or of an [`EncodeWriter`](crate::EncodeWriter).
///
/// This needs the Cargo feature `std`, which is on by default.
///
/// A reader's [handler](crate::DecodeReaderBytesBuilder::on_malformed) is given one. A
/// [strict](crate::DecodeReaderBytesBuilder::strict) reader and a writer return it inside an
/// [`io::Error`] of kind `InvalidData`:
///
/// ```
/// use std::io::Read;
///
/// use legacy_utf::{DecodeReaderBytesBuilder, MalformedError, MalformedKind, UTF_1};
///
/// let mut builder = DecodeReaderBytesBuilder::new();
/// let mut reader = builder.encoding(Some(UTF_1)).strict(true).build(&b"ok\xF6\x41\n"[..]);
/// let error = reader.read_to_end(&mut Vec::new()).unwrap_err();
/// let error: MalformedError = error.downcast().unwrap();
/// assert_eq!((error.offset(), error.len(), error.kind()), (2, 2, MalformedKind::CutShort));
/// assert_eq!(error.bytes(), b"\xF6\x41");
/// assert_eq!(error.to_string(), "malformed UTF-1 at byte offset 2: a sequence cut short");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MalformedError {
    encoding: &'static Encoding,
    offset: u64,
    /// The first `len` of these are the sequence, and the rest are 0.
    bytes: [u8; LONGEST_PAIR],
    len: usize,
    pub(super) kind: MalformedKind,
    /// If the bytes are in an unknown set or coding system of ISO 2022, this is the escape sequence
    /// that selected it.
    pub(super) unknown_escape: Option<EscapeSequence>,
}

impl MalformedError {
    pub(super) fn new(encoding: &'static Encoding, offset: u64, sequence: &[u8]) -> MalformedError {
        let (mut bytes, len) = ([0; LONGEST_PAIR], sequence.len());
        bytes[..len].copy_from_slice(sequence);
        MalformedError {
            encoding,
            offset,
            bytes,
            len,
            kind: MalformedKind::Other,
            unknown_escape: None,
        }
    }

    /// The number of bytes in the source before the malformed sequence, including any signature.
    /// For a writer, it is the number of bytes that the writer accepted before the sequence.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// The length of the malformed sequence in bytes.
    #[expect(clippy::len_without_is_empty, reason = "an error is not a collection")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The malformed sequence as the source has it, however it was split between reads or writes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// Why the sequence is malformed.
    pub fn kind(&self) -> MalformedKind {
        self.kind
    }

    /// The encoding that the bytes were read in. For a writer that is UTF-8.
    pub fn encoding(&self) -> &'static Encoding {
        self.encoding
    }
}

impl fmt::Display for MalformedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.encoding.name();
        write!(f, "malformed {name} at byte offset {}: ", self.offset)?;
        if self.kind == MalformedKind::StrayByte && self.encoding.is_single_byte() {
            return f.write_str("a byte that this code page leaves unassigned");
        }
        self.kind.fmt(f)?;
        self.unknown_escape
            .iter()
            .try_for_each(|escape| write!(f, ", in the unknown set or coding system of {escape}"))
    }
}

impl error::Error for MalformedError {}

/// Several encodings fit the source of a reader that is [strict](crate::DecodeReaderBytesBuilder::strict)
/// and [guesses](crate::DecodeReaderBytesBuilder::guess), and they give different texts.
///
/// This needs the Cargo feature `std`, which is on by default.
///
/// It arrives inside an [`io::Error`] of kind `InvalidData`. The next read goes on in the first
/// candidate.
///
/// ```
/// use legacy_utf::{AmbiguityError, DecodeReaderBytesBuilder, IBM277, IBM278};
///
/// let (export, _, _) = IBM278.encode("Här växer träden längs vägen och över fälten.\n");
/// let reader = DecodeReaderBytesBuilder::new().guess(true).strict(true).build(&*export);
/// let error: AmbiguityError = std::io::read_to_string(reader).unwrap_err().downcast().unwrap();
/// assert!(error.candidates().contains(&IBM277));
/// assert_eq!(error.offset(), 0);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AmbiguityError {
    pub(super) candidates: Vec<&'static Encoding>,
    pub(super) offset: u64,
}

impl AmbiguityError {
    /// The encodings that fit, best first.
    pub fn candidates(&self) -> &[&'static Encoding] {
        &self.candidates
    }

    /// The offset in the source from which the reader needed to choose. It is 0 for the first
    /// choice, and otherwise that of the first character on which the encodings differ.
    pub fn offset(&self) -> u64 {
        self.offset
    }
}

impl fmt::Display for AmbiguityError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut before = "cannot tell the encoding; it may be any of ";
        self.candidates
            .iter()
            .try_for_each(|it| write!(f, "{}{}", mem::replace(&mut before, ", "), it.name()))
    }
}

impl error::Error for AmbiguityError {}

/// A character that is unmappable in an [`EncodeWriter`](crate::EncodeWriter)'s encoding.
///
/// This needs the Cargo feature `std`, which is on by default.
///
/// It arrives inside an [`io::Error`] of kind `InvalidData`:
///
/// ```
/// use std::io::Write;
///
/// use legacy_utf::{EncodeWriter, KOI8_R, UnmappableError};
///
/// let mut writer = EncodeWriter::new(Vec::new(), KOI8_R);
/// let error = writer.write_all("5 €".as_bytes()).unwrap_err();
/// let error: UnmappableError = error.downcast().unwrap();
/// assert_eq!((error.character(), error.offset()), ('€', 2));
/// assert_eq!(writer.get_ref(), b"5 ");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnmappableError {
    pub(super) encoding: &'static Encoding,
    pub(super) offset: u64,
    pub(super) character: char,
}

impl UnmappableError {
    /// The character as it appeared in the input, even where an `Encoder` would report U+FFFD.
    pub fn character(&self) -> char {
        self.character
    }

    /// How many bytes of UTF-8 the writer accepted before the character.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// The encoding being written.
    pub fn encoding(&self) -> &'static Encoding {
        self.encoding
    }
}

impl fmt::Display for UnmappableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let UnmappableError { encoding, offset, character } = *self;
        let (name, value) = (encoding.name(), u32::from(character));
        write!(f, "{name} cannot encode {character:?} (U+{value:04X}) at byte offset {offset}")
    }
}

impl error::Error for UnmappableError {}

pub(super) fn invalid_data(cause: impl error::Error + Send + Sync + 'static) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}
