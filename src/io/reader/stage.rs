//! Holds the text that `BufRead` shows, and that reads which are too small for a decoder take.

use std::task::{Poll, ready};
use std::vec::Vec;
use std::{fmt, io, vec};

use super::input::{ReadOnce, copy_prefix};
use super::transcoder::{LEAST_OUTPUT, Transcoder};
use crate::decoder::TextBuffer;
use crate::{Decoder, Encoding};

pub(super) const STAGE_LEN: usize = 8 * 1024;

/// The stage grows to this length along with the input buffer.
const GROWN_STAGE_LEN: usize = 32 * 1024;

/// A transcoder, and the text that it has made but the reader has not yet delivered.
pub(super) struct Staged<B> {
    pub(super) transcoder: Transcoder<B>,
    /// This is allocated when it is first needed.
    pub(super) stage: TextBuffer<Vec<u8>>,
    /// The position before a seek that failed. Reads fail while this is set.
    pub(super) lost_at: Option<u64>,
}

impl<B> fmt::Debug for Staged<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.transcoder.fmt(f)
    }
}

impl<B> Staged<B> {
    pub(super) fn new(transcoder: Transcoder<B>) -> Self {
        Staged { transcoder, stage: TextBuffer::new(Vec::new()), lost_at: None }
    }

    pub(super) fn encoding(&self) -> Option<&'static Encoding> {
        self.transcoder.decoder().map(Decoder::encoding)
    }

    pub(super) fn check_position(&self) -> io::Result<()> {
        match self.lost_at {
            Some(_) => Err(io::Error::other("cannot read after a seek has failed; seek again")),
            None => Ok(()),
        }
    }
}

impl<B: AsMut<[u8]>> Staged<B> {
    /// Implements `Read::read`.
    pub(super) fn poll_read(
        &mut self,
        mut source: impl ReadOnce,
        dst: &mut [u8],
    ) -> Poll<io::Result<usize>> {
        if dst.is_empty() {
            return Poll::Ready(Ok(0));
        }
        if self.stage.len() == 0 {
            self.check_position()?;
            ready!(self.transcoder.poll_sniff(&mut source, dst.len()))?;
            if dst.len() >= LEAST_OUTPUT || self.transcoder.never_decodes() {
                let mut dst = TextBuffer::new(dst);
                return self.transcoder.poll_text(&mut source, &mut dst).map_ok(|()| dst.len());
            }
            ready!(self.poll_fill(source))?;
        }
        let len = copy_prefix(self.stage.bytes(), dst);
        self.stage.consume(len);
        Poll::Ready(Ok(len))
    }

    /// Puts some text on the stage if it has none, unless the stream has ended.
    #[inline]
    pub(super) fn poll_fill(&mut self, mut source: impl ReadOnce) -> Poll<io::Result<()>> {
        if self.stage.len() > 0 {
            return Poll::Ready(Ok(()));
        }
        self.check_position()?;
        self.make_room();
        self.transcoder.poll_text(&mut source, &mut self.stage)
    }

    /// Empties the stage, and gives it its length.
    pub(super) fn make_room(&mut self) {
        let len = if self.transcoder.input.has_grown() { GROWN_STAGE_LEN } else { STAGE_LEN };
        if self.stage.clear().len() < len {
            self.stage = TextBuffer::new(vec![0; len]);
        }
    }
}
