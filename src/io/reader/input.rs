//! A reader's input buffer, which holds the bytes that were read from the source but are not yet
//! consumed.

use std::ops::Range;
use std::task::{Poll, ready};
use std::vec::Vec;
use std::{io, vec};

use crate::decoder::TextBuffer;

/// A buffer that may grow gets this length, so that a long source needs fewer reads.
const GROWN_LEN: usize = 64 * 1024;

/// It grows at this offset. A shorter source would not make up for the allocation.
const GROWS_AT: u64 = 1024 * 1024;

/// A function that makes one read from the inner reader.
pub(super) trait ReadOnce: FnMut(&mut [u8]) -> Poll<io::Result<usize>> {}

impl<F: FnMut(&mut [u8]) -> Poll<io::Result<usize>>> ReadOnce for F {}

pub(super) struct Input<B> {
    given: B,
    /// Unless this is empty, it takes the place of `given`, which was too small.
    larger: Vec<u8>,
    may_grow: bool,
    /// The part of the buffer that is not yet consumed.
    unread: Range<usize>,
    /// How many bytes of the source come before `unread`.
    pub(super) offset: u64,
    /// The offset up to which `edit` has given the bytes out.
    edited: u64,
    /// Whether the source has reported its end, so that no bytes follow `unread`.
    pub(super) ended: bool,
}

impl<B> Input<B> {
    pub(super) fn len(&self) -> usize {
        self.unread.len()
    }

    pub(super) fn has_grown(&self) -> bool {
        self.larger.len() >= GROWN_LEN
    }

    /// How many bytes of the source come before the next one that it gives.
    pub(super) fn end_offset(&self) -> u64 {
        self.offset + self.len() as u64
    }

    pub(super) fn consume(&mut self, len: usize) {
        self.unread.start += len;
        self.offset += len as u64;
    }

    /// Forgets everything, because the source has been moved to `offset`.
    pub(super) fn restart(&mut self, offset: u64) {
        (self.unread, self.offset, self.edited, self.ended) = (0..0, offset, offset, false);
    }
}

impl<B: AsMut<[u8]>> Input<B> {
    pub(super) fn new(given: B, may_grow: bool) -> Self {
        Input {
            given,
            larger: Vec::new(),
            may_grow,
            unread: 0..0,
            offset: 0,
            edited: 0,
            ended: false,
        }
    }

    fn buffer(&mut self) -> &mut [u8] {
        if self.larger.is_empty() { self.given.as_mut() } else { &mut self.larger }
    }

    pub(super) fn bytes(&mut self) -> &[u8] {
        let unread = self.unread.clone();
        &self.buffer()[unread]
    }

    /// Those of the first `len` unread bytes that no earlier call has given.
    pub(super) fn edit(&mut self, len: usize) -> &mut [u8] {
        let (start, done) = (self.unread.start, self.edited.saturating_sub(self.offset) as usize);
        self.edited = self.edited.max(self.offset + len as u64);
        &mut self.buffer()[start..][done.min(len)..len]
    }

    /// Makes the buffer at least `len` bytes long.
    pub(super) fn reserve(&mut self, len: usize) {
        if self.buffer().len() < len {
            let mut larger = vec![0; len];
            self.unread = 0..copy_prefix(self.bytes(), &mut larger);
            self.larger = larger;
        }
    }

    /// Makes one read of up to `most` bytes. The unread bytes must not fill the buffer.
    pub(super) fn poll_more(
        &mut self,
        source: &mut impl ReadOnce,
        most: usize,
    ) -> Poll<io::Result<()>> {
        if self.may_grow && self.offset >= GROWS_AT {
            self.reserve(GROWN_LEN);
        }
        let unread = self.unread.clone();
        if unread.start > 0 {
            self.unread = 0..unread.len();
            self.buffer().copy_within(unread.clone(), 0);
        }
        let room = &mut self.buffer()[unread.len()..];
        let most = most.min(room.len());
        let len = ready!(source(&mut room[..most]))?;
        self.unread.end += len;
        self.ended = len == 0;
        Poll::Ready(Ok(()))
    }

    /// Like `poll_more`, but reads straight into `dst`. The valid UTF-8 at the start of the input
    /// stays in `dst` and is consumed, and the rest moves to the buffer.
    pub(super) fn poll_utf8(
        &mut self,
        source: &mut impl ReadOnce,
        dst: &mut TextBuffer<impl AsMut<[u8]>>,
    ) -> Poll<io::Result<()>> {
        let room = dst.clear();
        let most = room.len().min(self.buffer().len());
        let kept = copy_prefix(self.bytes(), room);
        let len = ready!(source(&mut room[kept..most]))?;
        let rest = dst.keep_valid(kept + len);
        self.unread = 0..copy_prefix(rest, self.buffer());
        self.offset += dst.len() as u64;
        self.ended = len == 0;
        Poll::Ready(Ok(()))
    }

    /// Whether the source may have more bytes, and the unread bytes are at most an incomplete UTF-8
    /// character.
    pub(super) fn awaits_utf8(&mut self) -> bool {
        let is_incomplete =
            |error: std::str::Utf8Error| error.valid_up_to() == 0 && error.error_len().is_none();
        !self.ended && (self.len() == 0 || str::from_utf8(self.bytes()).is_err_and(is_incomplete))
    }
}

pub(super) fn copy_prefix(src: &[u8], dst: &mut [u8]) -> usize {
    let len = src.len().min(dst.len());
    dst[..len].copy_from_slice(&src[..len]);
    len
}
