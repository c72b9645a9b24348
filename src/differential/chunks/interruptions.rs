//! A reader and a writer whose calls sometimes fail with `Interrupted`.

use std::io::{self, ErrorKind, Read, Write};
use std::vec::Vec;

use crate::differential::random::Random;

/// The most bytes that the writer takes in one call.
const LONGEST_WRITE: usize = 7;

/// One call in this many is interrupted, so two or three in a row sometimes are.
const INTERRUPTED_ONE_IN: usize = 3;

/// Interrupts `inner` at least once before it reports the end of the stream.
pub(crate) struct InterruptedReader<R> {
    inner: R,
    random: Random,
    was_interrupted: bool,
}

impl<R> InterruptedReader<R> {
    pub(crate) fn new(inner: R, seed: u64) -> InterruptedReader<R> {
        InterruptedReader { inner, random: Random::new(seed), was_interrupted: false }
    }
}

impl<R: Read> Read for InterruptedReader<R> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        if buf.is_empty() {
            return Ok(0);
        }
        if !self.random.one_in(INTERRUPTED_ONE_IN) {
            let len = self.inner.read(buf)?;
            if len > 0 || self.was_interrupted {
                return Ok(len);
            }
        }
        self.was_interrupted = true;
        Err(ErrorKind::Interrupted.into())
    }
}

/// Takes a few bytes in each call that is not interrupted.
pub(crate) struct ShortWriter<'a> {
    bytes: &'a mut Vec<u8>,
    random: Random,
}

impl ShortWriter<'_> {
    pub(crate) fn new(bytes: &mut Vec<u8>, seed: u64) -> ShortWriter<'_> {
        ShortWriter { bytes, random: Random::new(seed) }
    }
}

impl Write for ShortWriter<'_> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        if buf.is_empty() {
            return Ok(0);
        } else if self.random.one_in(INTERRUPTED_ONE_IN) {
            return Err(ErrorKind::Interrupted.into());
        }
        let len = self.random.within(1..LONGEST_WRITE + 1).min(buf.len());
        self.bytes.write(&buf[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
