//! The encoder of the added encodings: which loop it runs, and how much that may write.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::format::{AnyForm, Utf8, Utf16, Variant};
use crate::iso_2022::{PartEncoder, SetEncoder};
use crate::simd::Text;
use crate::stream::{self, Growth, OnError, Outcome};

pub(super) enum AddedEncoder {
    Stateless(AnyForm, Variant),
    Part(PartEncoder),
    Sets(SetEncoder),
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
            AddedEncoder::Part(encoder) => encoder.encode::<T>(src, dst, last, on_error),
            AddedEncoder::Sets(encoder) => encoder.encode::<T>(src, dst, last, on_error),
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

    #[inline]
    pub(super) fn is_pending(&self) -> bool {
        match self {
            AddedEncoder::Stateless(..) => false,
            AddedEncoder::Part(encoder) => encoder.is_pending(),
            AddedEncoder::Sets(encoder) => encoder.is_pending(),
        }
    }

    /// How UTF-8 and how UTF-16 grow at worst.
    #[inline]
    pub(super) fn growth(&self) -> (Growth, Growth) {
        let of_form = |form, variant, extra| {
            (
                Growth::encoding_utf8(form, variant).plus(extra),
                Growth::encoding_utf16(form).plus(extra),
            )
        };
        match self {
            AddedEncoder::Stateless(form, variant) => of_form(*form, *variant, 0),
            AddedEncoder::Part(_) => {
                of_form(AnyForm::Utf1, Variant::Standard, PartEncoder::ESCAPES_LEN)
            }
            AddedEncoder::Sets(encoder) => (encoder.writing.from_utf8, encoder.writing.from_utf16),
        }
    }
}
