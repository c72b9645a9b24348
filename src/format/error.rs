//! Why bytes are not a character.

use core::fmt;

/// The cause of a malformed sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MalformedKind {
    /// A whole sequence for a surrogate, U+D800 to U+DFFF. Text from 16-bit systems holds them in
    /// pairs, which [`join_surrogate_pairs`](crate::Decoder::join_surrogate_pairs) reads.
    Surrogate,
    /// A whole sequence for a value above U+10FFFF. [`Format::decode`](crate::Format::decode)
    /// reads it.
    BeyondUnicode,
    /// Bytes that begin only a longer form than their value needs.
    Overlong,
    /// Any other truncated sequence.
    CutShort,
    /// Any other byte that begins no sequence, such as one that a code page leaves unassigned.
    StrayByte,
    /// An error in a WHATWG encoding or in the structure or character sets of ISO 2022, or an
    /// unassigned cell of a double-byte code page.
    Other,
}

impl fmt::Display for MalformedKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            MalformedKind::Surrogate => "a surrogate (join_surrogate_pairs reads pairs of them)",
            MalformedKind::BeyondUnicode => "a value above U+10FFFF",
            MalformedKind::Overlong => "an overlong form",
            MalformedKind::CutShort => "a sequence cut short",
            MalformedKind::StrayByte => "a stray byte that begins no sequence",
            MalformedKind::Other => "an invalid byte sequence",
        })
    }
}

/// The error of [`Format::decode`](crate::Format::decode).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SequenceError {
    kind: MalformedKind,
    len: u8,
}

impl SequenceError {
    #[inline]
    pub(super) const fn new(kind: MalformedKind, len: usize) -> Self {
        let len = len as u8;
        SequenceError { kind, len }
    }

    #[inline]
    pub(super) const fn truncated(len: usize) -> Self {
        Self::new(MalformedKind::CutShort, len)
    }

    /// The cause: `Overlong`, `CutShort` or `StrayByte`.
    #[inline]
    pub fn kind(&self) -> MalformedKind {
        self.kind
    }

    /// How many bytes are malformed. Decoding goes on with the byte after them.
    ///
    /// If they are `CutShort` and reach the end of the input, more input may complete them.
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "an error is no collection")]
    pub fn len(&self) -> usize {
        self.len.into()
    }
}

impl fmt::Display for SequenceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)
    }
}

impl core::error::Error for SequenceError {}
