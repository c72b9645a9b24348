//! A reader's output, which knows how much of it is valid UTF-8.
//!
//! That knowledge stays true because only the methods here can change the bytes, and because the
//! storage is one of three types that give the same bytes at every call.

#![expect(unsafe_code, reason = "validating a decoder's text again would be a second pass over it")]

use core::ops::Range;
use std::vec::Vec;

use self::sealed::Storage;
use super::Decoder;
use super::line_ends::replace_nel;
use crate::Encoding;
use crate::format::Utf8;
use crate::stream::{Malformed, OnError, Outcome};

mod sealed {
    /// No other module can name this trait, so a caller's own type never gets to implement it.
    pub(crate) trait Storage: AsRef<[u8]> + AsMut<[u8]> {}
}

impl Storage for Vec<u8> {}
impl Storage for &mut [u8] {}
impl<const LEN: usize> Storage for [u8; LEN] {}

/// A `TextBuffer` with any storage.
pub(crate) type Output<'a> = TextBuffer<dyn Storage + 'a>;

pub(crate) struct TextBuffer<S: ?Sized> {
    /// The part of `storage` that is not yet consumed.
    unread: Range<usize>,
    /// If this lies after the start of `unread`, valid UTF-8 ends here, which begins at or before
    /// that start. It never lies after the end of `unread`.
    valid_end: usize,
    storage: S,
}

impl<S: Storage> TextBuffer<S> {
    pub(crate) fn new(storage: S) -> Self {
        TextBuffer { unread: 0..0, valid_end: 0, storage }
    }
}

impl<S: Storage + ?Sized> TextBuffer<S> {
    pub(crate) fn len(&self) -> usize {
        self.unread.end - self.unread.start
    }

    pub(crate) fn consume(&mut self, len: usize) {
        self.unread.start += len.min(self.len());
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.storage.as_ref()[self.unread.clone()]
    }

    /// The valid UTF-8 that the unread bytes start with. It validates only what is not known to be
    /// valid, and each byte of that once.
    #[inline]
    pub(crate) fn text(&mut self) -> &str {
        if self.valid_end <= self.unread.start {
            self.validate();
        }
        let bytes = &self.storage.as_ref()[self.unread.start..self.valid_end];
        if bytes.first().is_some_and(|&byte| Utf8::SCHEME.is_trail(byte)) {
            return "";
        }
        // SAFETY: this is the end of valid UTF-8, from a character boundary on. `valid_end` covers
        // only what a decoder wrote, as `strings.rs` argues, or what a validator accepted. The two
        // methods that edit the text replace whole characters with ASCII.
        unsafe { str::from_utf8_unchecked(bytes) }
    }

    fn validate(&mut self) {
        self.valid_end = self.unread.start + Encoding::utf8_valid_up_to(self.bytes());
    }

    /// Empties it, and returns all of its room.
    pub(crate) fn clear(&mut self) -> &mut [u8] {
        (self.unread, self.valid_end) = (0..0, 0);
        self.storage.as_mut()
    }

    /// Makes the first `len` bytes of the room its contents, whatever they are.
    pub(crate) fn keep_bytes(&mut self, len: usize) {
        (self.unread, self.valid_end) = (0..len, 0);
    }

    /// As `keep_bytes`, as far as they are valid UTF-8. Returns the rest of them.
    pub(crate) fn keep_valid(&mut self, len: usize) -> &[u8] {
        self.keep_bytes(len);
        self.validate();
        self.unread.end = self.valid_end;
        &self.storage.as_ref()[self.valid_end..len]
    }

    /// Replaces its contents with as many of `bytes` as fit, and returns how many those are.
    pub(crate) fn copy(&mut self, bytes: &[u8]) -> usize {
        let room = self.clear();
        let len = room.len().min(bytes.len());
        room[..len].copy_from_slice(&bytes[..len]);
        self.keep_bytes(len);
        len
    }

    /// Replaces its contents with the text of `src`.
    pub(crate) fn decode(
        &mut self,
        decoder: &mut Decoder,
        src: &[u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        let outcome = decoder.decode(src, self.clear(), last, on_error);
        (self.unread, self.valid_end) = (0..outcome.written, outcome.written);
        debug_assert!(str::from_utf8(self.bytes()).is_ok(), "decoded to invalid UTF-8");
        outcome
    }

    /// Replaces each U+0085 with a line feed, as far as the contents are valid UTF-8. It drops the
    /// rest.
    pub(crate) fn replace_nel(&mut self) {
        let (start, len) = (self.unread.start, self.text().len());
        self.valid_end = start + replace_nel(&mut self.storage.as_mut()[start..][..len]);
        self.unread.end = self.valid_end;
    }

    /// Writes `ascii` over the ASCII from index `at` on, as far as the contents reach.
    pub(crate) fn overwrite_ascii(&mut self, at: usize, ascii: &[u8]) {
        let old = self.storage.as_mut()[self.unread.clone()].iter_mut().skip(at);
        old.zip(ascii)
            .filter(|(old, new)| (**old | **new) < 0x80)
            .for_each(|(old, new)| *old = *new);
    }
}

#[cfg(test)]
mod tests {
    use super::TextBuffer;

    #[test]
    fn overwriting_changes_only_ascii_and_only_to_ascii() {
        let mut buffer = TextBuffer::new([0; 8]);
        buffer.copy("aÀ\0b".as_bytes());
        buffer.overwrite_ascii(0, b"x\0\0\x80yz");
        assert_eq!(buffer.text(), "xÀ\0y");
    }

    #[test]
    fn the_text_is_whole_valid_characters() {
        let mut buffer = TextBuffer::new([0; 8]);
        buffer.copy(b"\xC3\xA9a\xFFb\xC3");
        let texts = [(); 6].map(|()| {
            let len = buffer.text().len();
            buffer.consume(1);
            len
        });
        assert_eq!(texts, [3, 0, 1, 0, 1, 0]);
    }
}
