//! A reader that keeps the first and the latest bytes of its input, on which advice is based.

use std::io::{self, Read};

use super::sample::Sample;

/// How many of the first bytes are kept, and at least how many of the last.
pub const KEPT: usize = 64 * 1024;

pub struct Recorder<R> {
    inner: R,
    head: Vec<u8>,
    recent: Vec<u8>,
    /// How many bytes came before `recent`.
    dropped: u64,
    has_ended: bool,
}

impl<R> Recorder<R> {
    pub fn new(inner: R) -> Recorder<R> {
        Recorder { inner, head: Vec::new(), recent: Vec::new(), dropped: 0, has_ended: false }
    }

    /// The first bytes of the input.
    pub fn head(&self) -> Sample<'_> {
        let is_whole = self.dropped == 0 && self.head.len() == self.recent.len();
        Sample { bytes: &self.head, is_last: self.has_ended && is_whole }
    }

    /// Bytes that start with a character and include the one at `offset`. It never waits for more,
    /// since a pipe may stay open.
    pub fn around(&self, offset: u64) -> Sample<'_> {
        let from = if self.dropped == 0 { 0 } else { offset.saturating_sub(self.dropped) };
        let bytes = self.recent.get(from as usize..).unwrap_or_default();
        Sample { bytes, is_last: self.has_ended }
    }
}

impl<R: Read> Read for Recorder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.inner.read(buffer)?;
        self.has_ended = len == 0 && !buffer.is_empty();
        self.head.extend(&buffer[..len.min(KEPT - self.head.len())]);
        if self.recent.len() > 8 * KEPT {
            self.dropped += self.recent.drain(..self.recent.len() - KEPT).len() as u64;
        }
        self.recent.extend(&buffer[..len]);
        Ok(len)
    }
}
