//! The bytes that one call leaves for the next.

use core::ops::Deref;

/// Twice the longest token, which is a surrogate pair in UTF-EBCDIC. So a token that starts in
/// carried bytes always ends in [`Carry::followed_by`], if the input goes that far.
const CAPACITY: usize = 16;

/// A few bytes that were read but not yet converted.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Carry {
    bytes: [u8; CAPACITY],
    len: u8,
}

impl Carry {
    /// These bytes and as many of `src` as fit.
    pub(crate) fn followed_by(mut self, src: &[u8]) -> Carry {
        for (slot, &byte) in self.bytes[usize::from(self.len)..].iter_mut().zip(src) {
            *slot = byte;
            self.len += 1;
        }
        self
    }

    /// Drops the first `len` bytes of the stream, and returns how many of them lie past the carry.
    #[inline]
    pub(crate) fn advance(&mut self, len: usize) -> usize {
        let carried = self.len();
        match self.get(len..) {
            Some(rest @ [_, ..]) => *self = Carry::default().followed_by(rest),
            _ => self.len = 0,
        }
        len.saturating_sub(carried)
    }
}

impl Deref for Carry {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[..usize::from(self.len).min(CAPACITY)]
    }
}
