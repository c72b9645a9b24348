//! The encoder of the added encodings. It chooses the emitter that the encoding loop runs.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "double-byte")]
use crate::double_byte::DoubleByteEmitter;
use crate::format::Utf8;
use crate::iso_2022::{PartEmitter, SetEmitter};
use crate::run::Text;
use crate::stream::{self, Emitter, InputForm, OnError, Outcome, SequenceEmitter};

#[derive(Clone)]
pub(super) enum AddedEncoder {
    Stateless(SequenceEmitter),
    Part(PartEmitter),
    Sets(SetEmitter),
    #[cfg(feature = "double-byte")]
    DoubleByte(DoubleByteEmitter),
}

impl AddedEncoder {
    /// This is not generic, so that the codecs are compiled in this crate and not in its callers.
    pub(super) fn encode_from_utf8(
        &mut self,
        src: &str,
        dst: &mut [u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<char> {
        self.encode::<Utf8>(src.as_bytes(), dst, last, on_error)
    }

    /// Few programs encode from UTF-16, so this is generic, and only its callers compile it.
    #[inline(never)]
    pub(super) fn encode_from_utf16<T: Text<Unit = u16>>(
        &mut self,
        src: &[u16],
        dst: &mut [u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<char> {
        self.encode::<T>(src, dst, last, on_error)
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
            AddedEncoder::Stateless(emitter) => {
                stream::encode::<_, T>(emitter, src, dst, last, on_error)
            }
            AddedEncoder::Part(emitter) => {
                stream::encode::<_, T>(emitter, src, dst, last, on_error)
            }
            AddedEncoder::Sets(emitter) => {
                stream::encode::<_, T>(emitter, src, dst, last, on_error)
            }
            #[cfg(feature = "double-byte")]
            AddedEncoder::DoubleByte(emitter) => {
                stream::encode::<_, T>(emitter, src, dst, last, on_error)
            }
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
            AddedEncoder::Stateless(emitter) => emitter.is_pending(),
            AddedEncoder::Part(emitter) => emitter.is_pending(),
            AddedEncoder::Sets(emitter) => emitter.is_pending(),
            #[cfg(feature = "double-byte")]
            AddedEncoder::DoubleByte(emitter) => emitter.is_pending(),
        }
    }

    /// The most output for `len` units of input, if nothing is replaced.
    #[inline]
    pub(super) fn estimate(&self, len: usize, input: InputForm) -> Option<usize> {
        let growth = match self {
            AddedEncoder::Stateless(emitter) => emitter.growth(input),
            AddedEncoder::Part(emitter) => emitter.growth(input),
            AddedEncoder::Sets(emitter) => emitter.growth(input),
            #[cfg(feature = "double-byte")]
            AddedEncoder::DoubleByte(emitter) => emitter.growth(input),
        };
        growth.of(len)
    }
}
