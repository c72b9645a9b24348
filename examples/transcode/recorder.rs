//! A reader that remembers a bounded part of what went through it, to give advice from.

use std::io::{self, Read};

/// How many of the first bytes are kept, and at least how many of the last.
pub const KEPT: usize = 64 * 1024;

pub struct Recorder<R> {
    inner: R,
    pub head: Vec<u8>,
    recent: Vec<u8>,
    /// How many bytes came before `recent`.
    dropped: u64,
}

impl<R> Recorder<R> {
    pub fn new(inner: R) -> Recorder<R> {
        Recorder { inner, head: Vec::new(), recent: Vec::new(), dropped: 0 }
    }

    /// Bytes that start with a character and include the one at `offset`. It never waits for more,
    /// since a pipe may stay open.
    pub fn around(&self, offset: u64) -> &[u8] {
        let from = if self.dropped == 0 { 0 } else { offset.saturating_sub(self.dropped) };
        self.recent.get(from as usize..).unwrap_or_default()
    }
}

impl<R: Read> Read for Recorder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.inner.read(buffer)?;
        self.head.extend(&buffer[..len.min(KEPT - self.head.len())]);
        if self.recent.len() > 8 * KEPT {
            self.dropped += self.recent.drain(..self.recent.len() - KEPT).len() as u64;
        }
        self.recent.extend(&buffer[..len]);
        Ok(len)
    }
}
