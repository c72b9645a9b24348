//! Decodes straight into a `String` or a `str`.
//!
//! This rests on one fact: the first `written` bytes that a decoder leaves in a buffer are whole,
//! valid characters. The scalar code writes only Unicode scalar values, the tests and the fuzzer
//! compare every kernel with it, and a debug build checks each result.

#![expect(unsafe_code, reason = "validating the output again would be a second pass over it")]

#[cfg(feature = "alloc")]
use alloc::string::String;

use super::added::AddedDecoder;
use crate::format::Utf8;
use crate::stream::{Malformed, OnError, Outcome, window};
#[cfg(feature = "alloc")]
use crate::{
    format::CodePage,
    run::search::{HIGH_BITS, any_in_words},
    run::{field, lengths::LONGEST_IN_WORDS},
    stream::Stop,
};

/// When dropped, also by a panic, this zeroes `bytes[written..touched]` and the rest of a character
/// that continues after them.
struct ZeroOnDrop<'a> {
    bytes: &'a mut [u8],
    written: usize,
    touched: usize,
}

impl Drop for ZeroOnDrop<'_> {
    fn drop(&mut self) {
        let is_trail = |byte: &&u8| Utf8::SCHEME.is_trail(**byte);
        let orphans = self.bytes[self.touched..].iter().take_while(is_trail).count();
        self.bytes[self.written..self.touched + orphans].fill(0);
    }
}

/// `bytes` as text, if they are valid UTF-8.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn as_utf8(bytes: &[u8]) -> Option<&str> {
    if bytes.len() >= LONGEST_IN_WORDS {
        long_as_utf8(bytes)
    } else if bytes.first() >= Some(&0x80) || any_in_words(bytes, |word| word & HIGH_BITS) {
        // In most scripts the first byte tells, which spares the branches on the length.
        str::from_utf8(bytes).ok()
    } else {
        // SAFETY: no byte has its high bit set, so all of them are ASCII.
        Some(unsafe { str::from_utf8_unchecked(bytes) })
    }
}

/// This is not inlined, so that a program has one copy of the vector validators.
#[cfg(feature = "alloc")]
#[inline(never)]
fn long_as_utf8(bytes: &[u8]) -> Option<&str> {
    // `compat` stops at the first error, where `basic` would read on.
    simdutf8::compat::from_utf8(bytes).ok()
}

/// Appends the text of `bytes` to `dst` within its capacity, if the shortcut for fields can. Returns
/// whether it did.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn try_append_field(page: &CodePage, bytes: &[u8], dst: &mut String) -> bool {
    // SAFETY: the only change to the text is that of its length below.
    let vec = unsafe { dst.as_mut_vec() };
    let Some(written) = field::decode(page, bytes, vec.spare_capacity_mut()) else { return false };
    // SAFETY: the first `written` spare bytes were initialised with whole entries of the page's
    // table. Each of those is the UTF-8 of one character.
    unsafe { vec.set_len(vec.len() + written) };
    debug_assert!(str::from_utf8(&vec[vec.len() - written..]).is_ok(), "decoded to invalid UTF-8");
    true
}

impl AddedDecoder {
    /// Appends to `dst` within its capacity.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn decode_to_string(
        &mut self,
        src: &[u8],
        dst: &mut String,
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        let len = dst.len();
        if self.try_as_code_page(src, last, |page| try_append_field(page, src, dst)) {
            return Outcome::new(Stop::InputEmpty, src.len(), dst.len() - len);
        }
        self.append_in_windows(src, dst, last, on_error)
    }

    #[cfg(feature = "alloc")]
    fn append_in_windows(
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
        // SAFETY: once `ZeroOnDrop` is dropped, `dst` holds the `written` bytes of each window, then
        // zeros, then its old text from a character boundary on.
        let bytes = unsafe { dst.as_bytes_mut() };
        let mut text = ZeroOnDrop { bytes, written: 0, touched: 0 };
        window::fill_in_windows(src.len(), room, |read, size| {
            text.touched = text.touched.max(text.written + size);
            let window = &mut text.bytes[text.written..][..size];
            let outcome = self.decode_checked(&src[read..], window, last, on_error);
            text.written += outcome.written;
            outcome
        })
    }
}
