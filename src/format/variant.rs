//! The variants of a format that systems with 16-bit characters write.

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

    /// As [`Form::decode_then`], in this variant of `form`. A lone surrogate keeps its own value.
    #[inline(always)]
    pub(crate) fn decode_then<R>(
        self,
        form: impl Form<Unit = u8>,
        src: &[u8],
        mut then: impl FnMut(u32, usize) -> Option<R>,
    ) -> Option<R> {
        let decoded = form.decode_then(
            src,
            #[inline(always)]
            |value, len| match value {
                0xD800..=0xDBFF if self != Variant::Standard => {
                    let low = form
                        .decode_then(&src[len..], |low, low_len| (low_len == len).then_some(low))?;
                    then(join_surrogates(value, low)?, 2 * len)
                }
                _ => then(value, len),
            },
        );
        match decoded {
            None if self.changes(0) && src.starts_with(&LONG_NUL) => then(0, LONG_NUL.len()),
            other => other,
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
