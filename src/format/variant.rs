//! The variants of a format that systems with 16-bit characters write.

use core::ops::Range;

use super::{Form, Utf16, join_surrogates};

/// U+0000 in Java's modified UTF-8.
pub(crate) const LONG_NUL: [u8; 2] = [0xC0, 0x80];

/// The most bytes of a surrogate pair, in any format.
pub(crate) const LONGEST_PAIR: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Variant {
    /// The form as it is defined.
    Standard,
    /// A character above U+FFFF is a sequence for each of its two surrogates.
    Pairs,
    /// As `Pairs`, and U+0000 is [`LONG_NUL`].
    PairsAndLongNul,
}

impl Variant {
    /// Whether its bytes for `value` differ from those of the standard form.
    #[inline]
    pub(crate) fn changes(self, value: u32) -> bool {
        match value {
            0 => self == Variant::PairsAndLongNul,
            _ => value > 0xFFFF && self != Variant::Standard,
        }
    }

    /// The bytes of UTF-8 that begin no character which it [`changes`](Self::changes).
    #[inline(always)]
    pub(crate) fn unchanged_utf8(self) -> Range<u8> {
        const FIRST_LEAD_OF_FOUR: u8 = 0xF0;
        self.changes(0).into()..if self.changes(0x1_0000) { FIRST_LEAD_OF_FOUR } else { u8::MAX }
    }

    /// The character at the start of `src` and its length, if it is one that this variant changes.
    ///
    /// `first` is what the standard form reads there. `decode` reads another value of that length.
    #[inline(always)]
    pub(crate) fn decode_changed(
        self,
        src: &[u8],
        first: Option<(u32, usize)>,
        decode: impl FnOnce(&[u8], usize) -> Option<u32>,
    ) -> Option<(u32, usize)> {
        match first {
            Some((high @ 0xD800..=0xDBFF, len)) if self != Variant::Standard => {
                Some((join_surrogates(high, decode(&src[len..], len)?)?, 2 * len))
            }
            None if self.changes(0) && src.starts_with(&LONG_NUL) => Some((0, LONG_NUL.len())),
            _ => None,
        }
    }

    /// Writes `character` in this variant of the form whose [`Form::encode`] is `encode`.
    #[inline(always)]
    pub(crate) fn encode(
        self,
        character: char,
        dst: &mut [u8],
        encode: impl Fn(u32, &mut [u8]) -> Option<usize>,
    ) -> Option<usize> {
        match character.into() {
            value if !self.changes(value) => encode(value, dst),
            0 => {
                *dst.first_chunk_mut()? = LONG_NUL;
                Some(LONG_NUL.len())
            }
            value => {
                let mut pair = [0; 2];
                Utf16.encode(value, &mut pair)?;
                let len = encode(pair[0].into(), dst)?;
                Some(len + encode(pair[1].into(), &mut dst[len..])?)
            }
        }
    }
}
