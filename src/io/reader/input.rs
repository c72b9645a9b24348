//! A reader's input buffer, which holds the bytes that were read from the source but are not yet
//! consumed.

use std::ops::Range;
use std::task::{Poll, ready};
use std::vec::Vec;
use std::{io, vec};

use crate::decoder::Output;

/// The length of a buffer that the reader allocates.
const FIRST_LEN: usize = 8 * 1024;

/// Such a buffer grows to this length, so that a long source needs fewer reads.
const GROWN_LEN: usize = 64 * 1024;

/// It grows at this offset. A shorter source would not make up for the allocation.
const GROWS_AT: u64 = 1024 * 1024;

/// A malformed sequence, and what a decoder has read beyond it, are together shorter than this.
const RECENT_LEN: usize = 16;

/// A function that makes one read from the inner reader.
pub(super) type ReadOnce<'a> = dyn FnMut(&mut [u8]) -> Poll<io::Result<usize>> + 'a;

pub(super) struct Input<B> {
    given: B,
    /// Unless this is empty, it takes the place of `given`, which was too small.
    larger: Vec<u8>,
    may_grow: bool,
    /// The part of the buffer that is not yet consumed.
    unread: Range<usize>,
    /// How many bytes of the source come before `unread`.
    offset: u64,
    /// The last bytes that `consume` took.
    recent: [u8; RECENT_LEN],
    /// The offset up to which `edit` has given the bytes out.
    edited: u64,
    /// Whether the source has reported its end, so that no bytes follow `unread`.
    has_ended: bool,
}

impl Input<Vec<u8>> {
    pub(super) fn allocated() -> Self {
        Input { may_grow: true, ..Input::new(vec![0; FIRST_LEN]) }
    }
}

impl<B> Input<B> {
    pub(super) fn new(given: B) -> Self {
        Input {
            given,
            larger: Vec::new(),
            may_grow: false,
            unread: 0..0,
            offset: 0,
            recent: [0; RECENT_LEN],
            edited: 0,
            has_ended: false,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.unread.len()
    }

    pub(super) fn offset(&self) -> u64 {
        self.offset
    }

    pub(super) fn recent(&self) -> &[u8] {
        &self.recent
    }

    pub(super) fn has_ended(&self) -> bool {
        self.has_ended
    }

    pub(super) fn has_grown(&self) -> bool {
        self.larger.len() >= GROWN_LEN
    }

    /// Lets the source be asked for more, although it has reported its end.
    pub(super) fn forget_end(&mut self) {
        self.has_ended = false;
    }

    /// Forgets everything, because the source is now at `offset`.
    pub(super) fn restart(&mut self, offset: u64) {
        (self.unread, self.offset, self.edited, self.has_ended) = (0..0, offset, offset, false);
    }
}

impl<B: AsMut<[u8]>> Input<B> {
    fn buffer(&mut self) -> &mut [u8] {
        if self.larger.is_empty() { self.given.as_mut() } else { &mut self.larger }
    }

    pub(super) fn bytes(&mut self) -> &[u8] {
        let unread = self.unread.clone();
        &self.buffer()[unread]
    }

    pub(super) fn consume(&mut self, len: usize) {
        let mut recent = self.recent;
        keep_last(&mut recent, &self.bytes()[..len]);
        self.recent = recent;
        self.unread.start += len;
        self.offset += len as u64;
    }

    /// Those of the first `len` unread bytes that no earlier call has given.
    pub(super) fn edit(&mut self, len: usize) -> &mut [u8] {
        let (start, done) = (self.unread.start, self.edited.saturating_sub(self.offset) as usize);
        self.edited = self.edited.max(self.offset + len as u64);
        &mut self.buffer()[start..][done.min(len)..len]
    }

    /// Makes one read of up to `most` bytes. A buffer that is full of unread bytes doubles.
    pub(super) fn poll_more(&mut self, source: &mut ReadOnce, most: usize) -> Poll<io::Result<()>> {
        let (unread, capacity) = (self.unread.clone(), self.buffer().len());
        let is_long = self.may_grow && self.offset >= GROWS_AT && capacity < GROWN_LEN;
        if is_long || unread.len() == capacity {
            let mut larger = vec![0; if is_long { GROWN_LEN } else { 2 * capacity }];
            copy_prefix(self.bytes(), &mut larger);
            self.larger = larger;
        } else if unread.start > 0 {
            self.buffer().copy_within(unread.clone(), 0);
        }
        self.unread = 0..unread.len();
        let room = &mut self.buffer()[unread.len()..];
        let most = most.min(room.len());
        let len = ready!(source(&mut room[..most]))?;
        self.unread.end += len;
        self.has_ended = len == 0;
        Poll::Ready(Ok(()))
    }

    /// Whether the source may have more bytes, and the unread bytes are at most an incomplete UTF-8
    /// character.
    pub(super) fn awaits_utf8(&mut self) -> bool {
        let is_incomplete =
            |error: std::str::Utf8Error| error.valid_up_to() == 0 && error.error_len().is_none();
        !self.has_ended
            && self.len() < char::MAX.len_utf8()
            && (self.len() == 0 || str::from_utf8(self.bytes()).is_err_and(is_incomplete))
    }

    /// Like `poll_more`, but reads straight into `dst`. The valid UTF-8 at the start of the input
    /// stays in `dst` and is consumed, and the rest moves to the buffer.
    pub(super) fn poll_utf8(
        &mut self,
        source: &mut ReadOnce,
        dst: &mut Output,
    ) -> Poll<io::Result<()>> {
        let room = dst.clear();
        let most = room.len().min(self.buffer().len());
        let kept = copy_prefix(self.bytes(), room);
        let len = ready!(source(&mut room[kept..most]))?;
        let rest = dst.keep_valid(kept + len);
        self.unread = 0..copy_prefix(rest, self.buffer());
        self.offset += dst.len() as u64;
        self.has_ended = len == 0;
        Poll::Ready(Ok(()))
    }

    /// Reads straight into `dst`, and consumes it all. There must be no unread bytes.
    pub(super) fn poll_bytes(
        &mut self,
        source: &mut ReadOnce,
        dst: &mut Output,
    ) -> Poll<io::Result<()>> {
        let len = ready!(source(dst.clear()))?;
        dst.keep_bytes(len);
        self.offset += len as u64;
        self.has_ended = len == 0;
        Poll::Ready(Ok(()))
    }
}

pub(super) fn copy_prefix(src: &[u8], dst: &mut [u8]) -> usize {
    let len = src.len().min(dst.len());
    dst[..len].copy_from_slice(&src[..len]);
    len
}

/// Appends `bytes` to `last`, and drops as many from its start.
#[inline]
pub(super) fn keep_last<const LEN: usize>(last: &mut [u8; LEN], bytes: &[u8]) {
    if let Some(end) = bytes.last_chunk() {
        *last = *end;
    } else {
        last.copy_within(bytes.len().., 0);
        last[LEN - bytes.len()..].copy_from_slice(bytes);
    }
}
