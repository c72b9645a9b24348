//! Holds the text that `BufRead` shows, and that reads which are too small for a decoder take.

use std::task::{Poll, ready};
use std::vec::Vec;
use std::{fmt, io, vec};

use super::input::{ReadOnce, copy_prefix};
use super::step::LEAST_OUTPUT;
use super::transcoder::Transcoder;
use crate::decoder::{Output, TextBuffer};

pub(super) const STAGE_LEN: usize = 8 * 1024;

/// The stage grows to this length along with the input buffer.
pub(super) const GROWN_STAGE_LEN: usize = 32 * 1024;

/// `Transcoder::poll_text`, or a function that does as that does.
pub(super) trait PollText<B>:
    FnOnce(&mut Transcoder<B>, &mut ReadOnce, &mut Output) -> Poll<io::Result<()>>
{
}

impl<B, F> PollText<B> for F where
    F: FnOnce(&mut Transcoder<B>, &mut ReadOnce, &mut Output) -> Poll<io::Result<()>>
{
}

/// A transcoder, and the text that it has made but the reader has not yet delivered.
pub(super) struct Staged<B> {
    pub(super) transcoder: Transcoder<B>,
    /// This is allocated when it is first needed.
    pub(super) stage: TextBuffer<Vec<u8>>,
}

impl<B> fmt::Debug for Staged<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.transcoder.fmt(f)
    }
}

impl<B: AsMut<[u8]>> Staged<B> {
    pub(super) fn new(transcoder: Transcoder<B>) -> Self {
        Staged { transcoder, stage: TextBuffer::new(Vec::new()) }
    }

    /// Implements `Read::read`.
    pub(super) fn poll_read(
        &mut self,
        source: &mut ReadOnce,
        dst: &mut [u8],
        poll_text: impl PollText<B>,
    ) -> Poll<io::Result<usize>> {
        if self.stage.len() == 0 && !dst.is_empty() {
            ready!(self.transcoder.poll_choose(source, dst.len()))?;
            if dst.len() >= LEAST_OUTPUT || self.transcoder.never_decodes() {
                let mut dst = TextBuffer::new(dst);
                return poll_text(&mut self.transcoder, source, &mut dst).map_ok(|()| dst.len());
            }
            ready!(self.poll_fill(source, poll_text))?;
        }
        let len = copy_prefix(self.stage.bytes(), dst);
        self.stage.consume(len);
        Poll::Ready(Ok(len))
    }

    /// Puts some text on the stage if it has none, unless the stream has ended.
    #[inline]
    pub(super) fn poll_fill(
        &mut self,
        source: &mut ReadOnce,
        poll_text: impl PollText<B>,
    ) -> Poll<io::Result<()>> {
        if self.stage.len() > 0 {
            return Poll::Ready(Ok(()));
        }
        let len = if self.transcoder.has_grown() { GROWN_STAGE_LEN } else { STAGE_LEN };
        if self.stage.clear().len() < len {
            self.stage = TextBuffer::new(vec![0; len]);
        }
        poll_text(&mut self.transcoder, source, &mut self.stage)
    }
}
