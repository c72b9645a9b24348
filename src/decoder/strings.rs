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

/// A reader's output. It knows whether it holds valid UTF-8, because only these methods change it.
#[cfg(feature = "std")]
pub(crate) struct TextBuffer<B> {
    buffer: B,
    /// The part of `buffer` that is not yet consumed.
    unread: core::ops::Range<usize>,
    /// Whether `buffer` is valid UTF-8 up to the end of `unread`.
    is_valid: bool,
}

#[cfg(feature = "std")]
impl<B> TextBuffer<B> {
    pub(crate) fn new(buffer: B) -> Self {
        TextBuffer { buffer, unread: 0..0, is_valid: false }
    }

    pub(crate) fn len(&self) -> usize {
        self.unread.end - self.unread.start
    }

    pub(crate) fn consume(&mut self, len: usize) {
        self.unread.start += len.min(self.len());
    }
}

#[cfg(feature = "std")]
impl<B: AsMut<[u8]>> TextBuffer<B> {
    pub(crate) fn bytes(&mut self) -> &[u8] {
        &self.buffer.as_mut()[self.unread.clone()]
    }

    /// The unread bytes, if they are known to be valid UTF-8.
    #[inline]
    pub(crate) fn text(&mut self) -> Option<&str> {
        let (is_valid, bytes) = (self.is_valid, self.bytes());
        if !is_valid || bytes.first().is_some_and(|&byte| Utf8::SCHEME.is_trail(byte)) {
            return None;
        }
        // SAFETY: this is the end of valid UTF-8, from a character boundary on. `is_valid` is set
        // only for what a decoder wrote or a validator accepted, and the two methods that edit the
        // text replace whole characters with ASCII. Each `B` gives the same bytes at every call.
        Some(unsafe { str::from_utf8_unchecked(bytes) })
    }

    /// Empties it, and returns all of its room.
    pub(crate) fn clear(&mut self) -> &mut [u8] {
        (self.unread, self.is_valid) = (0..0, false);
        self.buffer.as_mut()
    }

    /// Makes the first `len` bytes of the room its contents, whatever they are.
    pub(crate) fn keep_bytes(&mut self, len: usize) {
        (self.unread, self.is_valid) = (0..len, false);
    }

    /// As `keep_bytes`, as far as they are valid UTF-8. Returns the rest of them.
    pub(crate) fn keep_valid(&mut self, len: usize) -> &[u8] {
        let bytes = &self.buffer.as_mut()[..len];
        (self.unread, self.is_valid) = (0..crate::Encoding::utf8_valid_up_to(bytes), true);
        &bytes[self.unread.end..]
    }

    /// Replaces its contents with the text of `src`.
    pub(crate) fn decode(
        &mut self,
        decoder: &mut super::Decoder,
        src: &[u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        let outcome = decoder.decode(src, self.clear(), last, on_error);
        (self.unread, self.is_valid) = (0..outcome.written, true);
        debug_assert!(str::from_utf8(self.bytes()).is_ok(), "decoded to invalid UTF-8");
        outcome
    }

    /// Replaces each U+0085 with a line feed.
    pub(crate) fn replace_nel(&mut self) {
        let text = &mut self.buffer.as_mut()[self.unread.clone()];
        self.unread.end = self.unread.start + super::line_ends::replace_nel(text);
    }

    /// Writes `ascii` over the ASCII from index `at` on, as far as the contents reach.
    pub(crate) fn overwrite_ascii(&mut self, at: usize, ascii: &[u8]) {
        let old = self.buffer.as_mut()[self.unread.clone()].iter_mut().skip(at);
        old.zip(ascii)
            .filter(|(old, new)| (**old | **new) < 0x80)
            .for_each(|(old, new)| *old = *new);
    }
}
