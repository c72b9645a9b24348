//! A reader that keeps the first and the latest bytes of its input, on which advice is based.

use std::io::{self, Read};

use super::sample::Sample;

/// How many of the first bytes are kept.
pub const KEPT: usize = 64 * 1024;

pub struct Recorder<R> {
    inner: R,
    /// At least how many of the latest bytes are kept.
    look_back: usize,
    head: Vec<u8>,
    recent: Vec<u8>,
    /// How many bytes came before `recent`.
    dropped: u64,
    has_ended: bool,
}

impl<R> Recorder<R> {
    pub fn new(inner: R, look_back: usize) -> Recorder<R> {
        Recorder {
            inner,
            look_back,
            head: Vec::new(),
            recent: Vec::new(),
            dropped: 0,
            has_ended: false,
        }
    }

    /// The first bytes of the input.
    pub fn head(&self) -> Sample<'_> {
        let is_whole = self.dropped == 0 && self.head.len() == self.recent.len();
        Sample { bytes: &self.head, is_last: self.has_ended && is_whole }
    }

    /// The bytes from `offset` on, if they are still kept.
    pub fn since(&self, offset: u64) -> Sample<'_> {
        let from = offset.saturating_sub(self.dropped);
        Sample {
            bytes: self.recent.get(from as usize..).unwrap_or_default(),
            is_last: self.has_ended,
        }
    }

    /// Bytes that start with a character and include the one at `offset`. It never waits for more,
    /// since a pipe may stay open.
    pub fn around(&self, offset: u64) -> Sample<'_> {
        self.since(if self.dropped == 0 { 0 } else { offset })
    }
}

impl<R: Read> Read for Recorder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.inner.read(buffer)?;
        self.has_ended = len == 0 && !buffer.is_empty();
        self.head.extend(&buffer[..len.min(KEPT - self.head.len())]);
        if self.recent.len() > 4 * self.look_back {
            self.dropped += self.recent.drain(..self.recent.len() - self.look_back).len() as u64;
        }
        self.recent.extend(&buffer[..len]);
        Ok(len)
    }
}
