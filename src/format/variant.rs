//! How systems built on 16-bit characters bend a format.

use super::{AnyForm, Form, Utf16};

/// U+0000 in Java's modified UTF-8.
pub(crate) const LONG_NUL: [u8; 2] = [0xC0, 0x80];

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
    /// Whether it writes `value` otherwise than the standard does.
    #[inline]
    pub(crate) fn changes(self, value: u32) -> bool {
        match value {
            0 => self == Variant::PairsAndLongNul,
            _ => value > 0xFFFF && self != Variant::Standard,
        }
    }

    /// As [`Form::encode`], for a Unicode scalar value.
    pub(crate) fn encode(self, form: AnyForm, value: u32, dst: &mut [u8]) -> Option<usize> {
        if !self.changes(value) {
            return form.encode(value, dst);
        }
        if value == 0 {
            *dst.first_chunk_mut()? = LONG_NUL;
            return Some(LONG_NUL.len());
        }
        let mut pair = [0; 2];
        Utf16.encode(value, &mut pair)?;
        let len = form.encode(pair[0].into(), dst)?;
        Some(len + form.encode(pair[1].into(), &mut dst[len..])?)
    }
}
