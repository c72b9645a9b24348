//! Converts one value to one byte sequence and back. Nothing here has any state.

mod byte_map;
pub(crate) mod code_page;
mod error;
mod form;
pub(crate) mod fss_utf;
pub(crate) mod hangul;
pub(crate) mod prefixed;
pub(crate) mod utf_1;
mod utf_16;
mod utf_ebcdic;
mod variant;

use core::cmp::Ordering;
use core::ops::Deref;

pub(crate) use byte_map::ByteMap;
pub(crate) use code_page::CodePage;
pub use error::{MalformedKind, SequenceError};
pub(crate) use form::{AnyForm, Form};
pub(crate) use fss_utf::{FssUtf, Utf8};
use prefixed::Prefixed;
pub(crate) use utf_1::Utf1;
pub(crate) use utf_16::{Utf16, join_surrogates};
pub(crate) use utf_ebcdic::UtfEbcdic;
pub(crate) use variant::{LONG_NUL, LONGEST_PAIR, Variant};

/// The last value of ISO/IEC 10646's original 31-bit code space.
const MAX_VALUE: u32 = 0x7FFF_FFFF;

/// The most bytes that one value takes in any format.
pub(crate) const MAX_LEN: usize = 7;

/// The two locking shifts, which are the same bytes in ISO 2022 and in EBCDIC.
pub(crate) const SHIFT_OUT: u8 = 0x0E;
pub(crate) const SHIFT_IN: u8 = 0x0F;

/// A transformation format as its standard defines it: for every value up to
/// `0x7FFF_FFFF`, surrogates included.
///
/// [`Decoder`](crate::Decoder) and [`Encoder`](crate::Encoder) stop at U+10FFFF, as Rust's text
/// types do. Use `Format` for the values beyond, and to seek in, split or sort text without
/// decoding it. It needs neither `std` nor `alloc`.
///
/// ```
/// use legacy_utf::Format;
///
/// let sequence = Format::Utf1.encode(0x7FFF_FFFF).unwrap();
/// assert_eq!(*sequence, [0xFD, 0xBD, 0x2B, 0xB9, 0x40]);
/// assert_eq!(Format::Utf1.decode(&sequence), Ok((0x7FFF_FFFF, 5)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// UTF-1, from ISO-IR 178.
    Utf1,
    /// FSS-UTF, from Unicode 1.1, appendix F.
    FssUtf,
    /// UTF-8-Mod, the "I8" bytes that Unicode Technical Report #16 maps to UTF-EBCDIC.
    Utf8Mod,
    /// UTF-EBCDIC on code page 1047, with line feed at byte `15`.
    UtfEbcdic,
    /// UTF-EBCDIC on code page 037, as Perl writes it.
    UtfEbcdic037,
    /// UTF-EBCDIC on code page 1047, with line feed at byte `25`.
    UtfEbcdicSwapLfNl,
}

impl Format {
    #[inline]
    pub(crate) const fn form(self) -> AnyForm {
        match self {
            Format::Utf1 => AnyForm::Utf1,
            Format::FssUtf => AnyForm::FssUtf,
            _ => AnyForm::UtfEbcdic(UtfEbcdic(self.byte_map())),
        }
    }

    /// The last step of writing, which only UTF-EBCDIC has.
    #[inline]
    const fn byte_map(self) -> &'static ByteMap {
        match self {
            Format::Utf1 | Format::FssUtf | Format::Utf8Mod => &utf_ebcdic::IDENTITY,
            Format::UtfEbcdic => &utf_ebcdic::ON_1047,
            Format::UtfEbcdic037 => &utf_ebcdic::ON_037,
            Format::UtfEbcdicSwapLfNl => &utf_ebcdic::ON_1047_SWAP_LF_NL,
        }
    }

    /// The one well-formed sequence for `value`, or `None` above `0x7FFF_FFFF`.
    pub fn encode(self, value: u32) -> Option<Sequence> {
        if value > MAX_VALUE {
            return None;
        }
        let mut bytes = [0; MAX_LEN];
        let len = self.form().encode(value, &mut bytes)? as u8;
        Some(Sequence { bytes, len })
    }

    /// The first value in `bytes`, and the length of its sequence.
    ///
    /// # Errors
    ///
    /// If `bytes` does not start with a well-formed sequence. Skip [`SequenceError::len`] bytes to
    /// go on. For no bytes at all the error is [`MalformedKind::CutShort`] with length 0.
    pub fn decode(self, bytes: &[u8]) -> Result<(u32, usize), SequenceError> {
        self.form().decode(bytes)
    }

    /// The length of the well-formed sequences that begin with `byte`, or `None` if none does.
    ///
    /// In UTF-1 most such bytes also serve as trail bytes, so the answer holds only where a
    /// character is known to start.
    pub fn sequence_len(self, byte: u8) -> Option<usize> {
        match self.decode(&[byte]) {
            Ok(_) => Some(1),
            Err(error) if error.kind() != MalformedKind::CutShort => None,
            Err(_) => Some(match self {
                Format::Utf1 => utf_1::announced_len(byte),
                Format::FssUtf => FssUtf::SCHEME.announced_len(byte),
                _ => UtfEbcdic::I8.announced_len(self.byte_map().plain(byte)),
            }),
        }
    }

    /// In bytes taken from anywhere in a stream, the first offset that surely starts a character.
    ///
    /// That is the first byte that cannot be a trail byte: in UTF-1 a control, a space or DEL.
    /// A decoder started there reads the rest exactly as one started at the head of the stream
    /// does, errors included. The exception is
    /// [`join_surrogate_pairs`](crate::Decoder::join_surrogate_pairs): the offset may lie between
    /// the halves of a pair.
    ///
    /// ```
    /// use legacy_utf::Format;
    ///
    /// assert_eq!(Format::FssUtf.next_boundary(b"\x82\xAC5"), Some(2));
    /// assert_eq!(Format::Utf1.next_boundary(b"one two"), Some(3));
    /// ```
    pub fn next_boundary(self, bytes: &[u8]) -> Option<usize> {
        bytes.iter().position(|&byte| !match self {
            Format::Utf1 => utf_1::is_trail(byte),
            Format::FssUtf => FssUtf::SCHEME.is_trail(byte),
            _ => UtfEbcdic::I8.is_trail(self.byte_map().plain(byte)),
        })
    }

    /// Compares two texts in code point order, without decoding them.
    ///
    /// Malformed texts have a place in the same total order, and only equal bytes compare equal.
    ///
    /// ```
    /// use legacy_utf::Format;
    ///
    /// // "1" sorts before "A", although its EBCDIC byte is greater.
    /// assert!(Format::UtfEbcdic.compare(b"\xF1", b"\xC1").is_lt());
    /// ```
    pub fn compare(self, left: &[u8], right: &[u8]) -> Ordering {
        if let Format::Utf1 | Format::FssUtf = self {
            return left.cmp(right);
        }
        let i8 = |&byte: &u8| self.byte_map().plain(byte);
        left.iter().map(i8).cmp(right.iter().map(i8))
    }
}

/// The one to seven bytes of a value, from [`Format::encode`]. It derefs to `[u8]`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sequence {
    /// Zero from `len` on, so that the derived comparisons hold.
    bytes: [u8; MAX_LEN],
    len: u8,
}

impl Deref for Sequence {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[..usize::from(self.len)]
    }
}

impl AsRef<[u8]> for Sequence {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl core::fmt::Debug for Sequence {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "Sequence({:02X?})", &**self)
    }
}
