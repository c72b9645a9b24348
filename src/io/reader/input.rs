//! A reader's input buffer, which holds the bytes that were read from the source but are not yet
//! consumed.

use std::ops::Range;
use std::task::{Poll, ready};
use std::{io, mem};

use crate::Encoding;

/// A function that makes one read from the inner reader.
pub(super) trait ReadOnce: FnMut(&mut [u8]) -> Poll<io::Result<usize>> {}

impl<F: FnMut(&mut [u8]) -> Poll<io::Result<usize>>> ReadOnce for F {}

pub(super) struct Input<B> {
    buffer: B,
    /// The part of `buffer` that is not yet consumed.
    unread: Range<usize>,
    /// How many bytes of the source come before `unread`.
    pub(super) offset: u64,
    /// Whether the source has reported its end, so that no bytes follow `unread`.
    pub(super) ended: bool,
}

impl<B: AsMut<[u8]>> Input<B> {
    pub(super) fn new(buffer: B) -> Self {
        Input { buffer, unread: 0..0, offset: 0, ended: false }
    }

    pub(super) fn bytes(&mut self) -> &[u8] {
        &self.buffer.as_mut()[self.unread.clone()]
    }

    pub(super) fn is_full(&mut self) -> bool {
        self.unread.len() == self.buffer.as_mut().len()
    }

    pub(super) fn consume(&mut self, len: usize) {
        self.unread.start += len;
        self.offset += len as u64;
    }

    /// Makes one read of up to `most` bytes. When this is called, the only unread bytes are the
    /// start of the stream or of a character, so the buffer always has room after them.
    pub(super) fn poll_more(
        &mut self,
        source: &mut impl ReadOnce,
        most: usize,
    ) -> Poll<io::Result<()>> {
        if self.unread.is_empty() {
            self.unread = 0..0;
        }
        let room = &mut self.buffer.as_mut()[self.unread.end..];
        let most = most.min(room.len());
        let len = ready!(source(&mut room[..most]))?;
        self.unread.end += len;
        self.ended = len == 0;
        Poll::Ready(Ok(()))
    }

    /// Like `poll_more`, but reads straight into `dst`. The valid UTF-8 at the start of the input
    /// stays in `dst` and is consumed, and the rest moves to the buffer. Returns the length of the
    /// valid part.
    pub(super) fn poll_utf8(
        &mut self,
        source: &mut impl ReadOnce,
        dst: &mut [u8],
    ) -> Poll<io::Result<usize>> {
        let room = dst.len().min(self.buffer.as_mut().len());
        let kept = copy_prefix(self.bytes(), dst);
        let len = ready!(source(&mut dst[kept..room]))?;
        let (text, rest) =
            dst[..kept + len].split_at(Encoding::utf8_valid_up_to(&dst[..kept + len]));
        self.unread = 0..copy_prefix(rest, self.buffer.as_mut());
        self.offset += text.len() as u64;
        self.ended = len == 0;
        Poll::Ready(Ok(text.len()))
    }

    /// Whether the source may have more bytes, and the unread bytes are at most an incomplete UTF-8
    /// character.
    pub(super) fn awaits_utf8(&mut self) -> bool {
        !self.ended
            && str::from_utf8(self.bytes()).err().is_none_or(|error| error.error_len().is_none())
    }

    /// Delivers the bytes that were read for sniffing, and the end of the source if sniffing
    /// reached it. After that it reads straight from the source into `dst`.
    pub(super) fn poll_pass_through(
        &mut self,
        source: &mut impl ReadOnce,
        dst: &mut [u8],
    ) -> Poll<io::Result<usize>> {
        if self.unread.is_empty() && !mem::take(&mut self.ended) {
            return source(dst);
        }
        let len = copy_prefix(self.bytes(), dst);
        self.consume(len);
        Poll::Ready(Ok(len))
    }
}

pub(super) fn copy_prefix(src: &[u8], dst: &mut [u8]) -> usize {
    let len = src.len().min(dst.len());
    dst[..len].copy_from_slice(&src[..len]);
    len
}
