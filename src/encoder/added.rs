//! The encoder of the added encodings: which loop it runs, and how much that may write.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::format::{AnyForm, Utf8, Utf16, Variant};
use crate::iso_2022::PartEncoder;
use crate::simd::Text;
use crate::stream::{self, Growth, OnError, Outcome};

pub(super) enum AddedEncoder {
    Stateless(AnyForm, Variant),
    Iso2022(PartEncoder),
}

impl AddedEncoder {
    /// Not generic, so that the codecs are compiled in this crate and not in each that calls it.
    pub(super) fn encode_from_utf8(
        &mut self,
        src: &str,
        dst: &mut [u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<char> {
        self.encode::<Utf8>(src.as_bytes(), dst, last, on_error)
    }

    pub(super) fn encode_from_utf16(
        &mut self,
        src: &[u16],
        dst: &mut [u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<char> {
        self.encode::<Utf16>(src, dst, last, on_error)
    }

    #[inline(always)]
    fn encode<T: Text>(
        &mut self,
        src: &[T::Unit],
        dst: &mut [u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<char> {
        match self {
            AddedEncoder::Stateless(form, variant) => {
                stream::encode::<T>(*form, *variant, src, dst, on_error)
            }
            AddedEncoder::Iso2022(encoder) => encoder.encode::<T>(src, dst, last, on_error),
        }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn encode_to_vec(
        &mut self,
        src: &str,
        dst: &mut Vec<u8>,
        last: bool,
        on_error: OnError,
    ) -> Outcome<char> {
        stream::window::append_to_vec(dst, src.len(), |read, window| {
            self.encode_from_utf8(&src[read..], window, last, on_error)
        })
    }

    /// The most output for `len` units, of which `growth` tells how they grow in a format.
    pub(super) fn estimate(
        &self,
        len: usize,
        growth: fn(AnyForm, Variant) -> Growth,
    ) -> Option<usize> {
        match self {
            AddedEncoder::Stateless(form, variant) => growth(*form, *variant).of(len),
            AddedEncoder::Iso2022(_) => {
                growth(AnyForm::Utf1, Variant::Standard).plus(PartEncoder::ESCAPES_LEN).of(len)
            }
        }
    }
}
