//! Runs a decoder over a sample without allocating.

use crate::{DecoderResult, Encoding, UTF_8};

/// Passes the text to `visit` in chunks, each with whether an error follows it, for as long as
/// `visit` returns true. Returns whether it reached the end.
#[inline]
pub(super) fn visit_text(
    encoding: &'static Encoding,
    mut sample: &[u8],
    ended: bool,
    mut visit: impl FnMut(&[u16], bool) -> bool,
) -> bool {
    let (mut decoder, mut units) = (encoding.new_decoder_without_bom_handling(), [0; 256]);
    loop {
        let (result, read, written) =
            decoder.decode_to_utf16_without_replacement(sample, &mut units, ended);
        sample = &sample[read..];
        if !visit(&units[..written], matches!(result, DecoderResult::Malformed(..))) {
            return false;
        }
        if result == DecoderResult::InputEmpty {
            return true;
        }
    }
}

#[inline]
pub(super) fn has_no_error(encoding: &'static Encoding, sample: &[u8], ended: bool) -> bool {
    if encoding == UTF_8 {
        let error = simdutf8::compat::from_utf8(sample).err();
        return error.is_none_or(|error| error.error_len().is_none() && !ended);
    }
    visit_text(encoding, sample, ended, |_, is_before_error| !is_before_error)
}

/// The fingerprint of the text, or `None` if the sample has an error.
#[inline]
pub(super) fn fingerprint(
    encoding: &'static Encoding,
    sample: &[u8],
    ended: bool,
) -> Option<Fingerprint> {
    let mut fingerprint = Fingerprint::default();
    let is_valid = visit_text(encoding, sample, ended, |units, is_before_error| {
        units.iter().for_each(|&unit| fingerprint.push(unit));
        !is_before_error
    });
    is_valid.then_some(fingerprint)
}

/// A hash of a text, which shows whether two encodings decode a sample alike.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Fingerprint(u64);

impl Fingerprint {
    #[inline]
    pub(super) fn push(&mut self, value: impl Into<u64>) {
        self.0 = (self.0.rotate_left(5) ^ value.into()).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }
}
