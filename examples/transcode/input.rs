//! An input whose first bytes can be looked at, before they are converted and afterwards.

use std::io::{self, Read};

use super::sample::Sample;

/// How many bytes each choice of an encoding rests on. That is a MiB, and one more byte that shows
/// whether the input goes on.
pub const WINDOW: usize = (1 << 20) + 1;

pub struct Input<'a> {
    /// Its limit is 0 once the input has ended or is closed, so a terminal needs only one Ctrl-D.
    inner: io::Take<&'a mut dyn Read>,
    head: Vec<u8>,
    /// How many bytes of `head` have been delivered.
    delivered: usize,
}

impl<'a> Input<'a> {
    pub fn new(inner: &'a mut dyn Read) -> Input<'a> {
        Input { inner: inner.take(u64::MAX), head: Vec::new(), delivered: 0 }
    }

    /// What has been read of the first window.
    pub fn head(&self) -> Sample<'_> {
        Sample { bytes: &self.head, is_last: self.inner.limit() == 0 && self.head.len() < WINDOW }
    }

    /// Adds `len` bytes to the head, or all that are left. Returns whether there were so many.
    pub fn read_ahead(&mut self, len: usize) -> io::Result<bool> {
        let is_full = (&mut self.inner).take(len as u64).read_to_end(&mut self.head)? == len;
        if !is_full {
            self.close();
        }
        Ok(is_full)
    }

    /// Whether the input starts with `signature`. It reads no further than it must to tell.
    pub fn starts_with(&mut self, signature: &[u8]) -> io::Result<bool> {
        while self.head.len() < signature.len()
            && signature.starts_with(&self.head)
            && self.read_ahead(1)?
        {}
        Ok(self.head.starts_with(signature))
    }

    pub fn close(&mut self) {
        self.inner.set_limit(0);
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut len = (&self.head[self.delivered..]).read(buffer)?;
        if len == 0 && !buffer.is_empty() {
            len = self.inner.read(buffer)?;
            self.head.extend(&buffer[..len.min(WINDOW - self.head.len())]);
            if len == 0 {
                self.close();
            }
        }
        self.delivered = self.head.len().min(self.delivered + len);
        Ok(len)
    }
}
