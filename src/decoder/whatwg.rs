//! encoding_rs's decoder, called generically over the output.

use crate::format::{Utf8, Utf16};
use crate::run::Text;
use crate::stream::{EstimateOf, Malformed, OnError, Outcome};

/// A text form that encoding_rs decodes to.
pub(super) trait WhatwgText: Text {
    /// The least output with which encoding_rs is sure to advance, and not to panic.
    const LEAST_OUTPUT: usize;

    fn decode_whatwg(
        decoder: &mut encoding_rs::Decoder,
        src: &[u8],
        dst: &mut [Self::Unit],
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed>;
}

impl WhatwgText for Utf8 {
    const LEAST_OUTPUT: usize = 4;

    fn decode_whatwg(
        decoder: &mut encoding_rs::Decoder,
        src: &[u8],
        dst: &mut [u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        match on_error {
            OnError::Replace => decoder.decode_to_utf8(src, dst, last).into(),
            OnError::Report => decoder.decode_to_utf8_without_replacement(src, dst, last).into(),
        }
    }
}

impl WhatwgText for Utf16 {
    const LEAST_OUTPUT: usize = 2;

    fn decode_whatwg(
        decoder: &mut encoding_rs::Decoder,
        src: &[u8],
        dst: &mut [u16],
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        match on_error {
            OnError::Replace => decoder.decode_to_utf16(src, dst, last).into(),
            OnError::Report => decoder.decode_to_utf16_without_replacement(src, dst, last).into(),
        }
    }
}

#[inline]
pub(super) fn estimate(
    decoder: &encoding_rs::Decoder,
    len: usize,
    output: EstimateOf,
) -> Option<usize> {
    match output {
        EstimateOf::Utf8 => decoder.max_utf8_buffer_length(len),
        EstimateOf::Utf8WithoutReplacement => {
            decoder.max_utf8_buffer_length_without_replacement(len)
        }
        EstimateOf::Utf16 => decoder.max_utf16_buffer_length(len),
    }
}
