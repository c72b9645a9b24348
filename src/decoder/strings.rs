//! Decoding straight into a `String` or a `str`.
//!
//! Both rest on one fact: the first `written` bytes that [`AddedDecoder::decode_to_utf8`] leaves in a
//! buffer are whole, valid characters. Scalar code writes only scalar values, and tests and
//! fuzzing hold every kernel equal to it.

#![expect(unsafe_code, reason = "validating the output again would be a second pass over it")]

#[cfg(feature = "alloc")]
use alloc::string::String;

use super::added::AddedDecoder;
use crate::format::Utf8;
use crate::stream::{Malformed, OnError, Outcome, window};

/// Zeroes `bytes[written..touched]` and the rest of a character cut there, also on unwinding.
struct Mend<'a> {
    bytes: &'a mut [u8],
    written: usize,
    touched: usize,
}

impl Drop for Mend<'_> {
    fn drop(&mut self) {
        let is_trail = |byte: &&u8| Utf8::SCHEME.is_trail(**byte);
        let orphans = self.bytes[self.touched..].iter().take_while(is_trail).count();
        self.bytes[self.written..self.touched + orphans].fill(0);
    }
}

impl AddedDecoder {
    /// Appends to `dst` within its capacity.
    #[cfg(feature = "alloc")]
    pub(super) fn decode_to_string(
        &mut self,
        src: &[u8],
        dst: &mut String,
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        // SAFETY: on return and on unwinding, `append_to_vec` has kept only the old text and the
        // `written` bytes of each window, which are valid UTF-8.
        let vec = unsafe { dst.as_mut_vec() };
        window::append_to_vec(vec, src.len(), |read, window| {
            self.decode_checked(&src[read..], window, last, on_error)
        })
    }

    /// As `decode_to_utf8`. A debug build also checks the fact that the unsafe code rests on.
    #[inline]
    fn decode_checked(
        &mut self,
        src: &[u8],
        dst: &mut [u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        let outcome = self.decode_to_utf8(src, dst, last, on_error);
        debug_assert!(str::from_utf8(&dst[..outcome.written]).is_ok(), "decoded to invalid UTF-8");
        outcome
    }

    /// Writes at the start of `dst`.
    pub(super) fn decode_to_str(
        &mut self,
        src: &[u8],
        dst: &mut str,
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        let room = dst.len();
        // SAFETY: once `Mend` is dropped, `dst` holds the `written` bytes of each window, then
        // zeros, then its old text from a character boundary on.
        let bytes = unsafe { dst.as_bytes_mut() };
        let mut text = Mend { bytes, written: 0, touched: 0 };
        window::in_windows(src.len(), room, |read, size| {
            text.touched = text.touched.max(text.written + size);
            let window = &mut text.bytes[text.written..][..size];
            let outcome = self.decode_checked(&src[read..], window, last, on_error);
            text.written += outcome.written;
            outcome
        })
    }
}
