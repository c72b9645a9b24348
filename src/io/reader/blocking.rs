//! The blocking reader.

use std::io::{self, BufRead, Read};
use std::string::String;
use std::task::Poll;
use std::vec::Vec;

use super::DecodeReaderBytesBuilder;
use super::stage::Staged;
use crate::Encoding;

/// Reads a source in any encoding as UTF-8, in constant memory.
///
/// This needs the Cargo feature `std`, which is on by default.
///
/// [`new`](Self::new) chooses the encoding from the source's BOM or signature, and passes a source
/// that has none through unchanged. Use [`DecodeReaderBytesBuilder`] to name an encoding, or to
/// make malformed input an error rather than U+FFFD. `R` is the source, and `B` is the buffer for
/// its undecoded bytes.
///
/// - A read returns the text that is ready, and waits for the source only if there is none.
/// - An error from the source is passed on, including `Interrupted` and `WouldBlock`. The next read
///   continues where the failed one stopped.
/// - While the reader is decoding, the source's first `Ok(0)` ends the stream until a seek,
///   whereas encoding_rs_io may read once more. To follow a growing file, make the source wait for more
///   data or fail with `WouldBlock`.
/// - If the source can [`Seek`](io::Seek), so can the reader, and
///   [`source_offset`](Self::source_offset) maps a position in the text back to the source.
///
/// ```
/// use std::io::BufRead;
///
/// use legacy_utf::{DecodeReaderBytes, UTF_1};
///
/// let mut reader = DecodeReaderBytes::new(&b"\xF7\x64\x4Ccaf\xA0\xE9\n"[..]);
/// let mut line = String::new();
/// reader.read_line(&mut line)?;
/// assert_eq!(line, "café\n");
/// assert_eq!(reader.encoding(), Some(UTF_1));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct DecodeReaderBytes<R, B> {
    pub(super) inner: R,
    pub(super) staged: Staged<B>,
}

impl<R: Read> DecodeReaderBytes<R, Vec<u8>> {
    /// A reader with the builder's default options.
    pub fn new(rdr: R) -> DecodeReaderBytes<R, Vec<u8>> {
        DecodeReaderBytesBuilder::new().build(rdr)
    }
}

impl<R, B> DecodeReaderBytes<R, B> {
    /// The encoding being decoded. This is `None` while a signature could still determine the
    /// encoding, and while bytes pass through unchecked. A reader that
    /// [guesses](DecodeReaderBytesBuilder::guess) may change it as it reads.
    pub fn encoding(&self) -> Option<&'static Encoding> {
        self.staged.encoding()
    }

    /// Whether a malformed sequence has been replaced or reported. The reader decodes ahead, so
    /// this can be true before the U+FFFD has been delivered.
    pub fn had_errors(&self) -> bool {
        self.staged.transcoder.had_errors
    }

    /// Returns the source.
    pub fn get_ref(&self) -> &R {
        &self.inner
    }

    /// Returns the source. Bytes that you read from it directly will be missing from the text.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.inner
    }

    /// Returns the source. Any bytes that were read from it but not yet delivered are lost.
    pub fn into_inner(self) -> R {
        self.inner
    }
}

pub(super) fn expect_ready<T>(poll: Poll<T>) -> T {
    match poll {
        Poll::Ready(result) => result,
        Poll::Pending => unreachable!("only the source can be pending, and this one blocks"),
    }
}

impl<R: Read, B: AsMut<[u8]>> Read for DecodeReaderBytes<R, B> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        expect_ready(self.staged.poll_read(|bytes| Poll::Ready(self.inner.read(bytes)), buf))
    }

    fn read_to_string(&mut self, buf: &mut String) -> io::Result<usize> {
        self.append_rest(buf)
    }
}

impl<R: Read, B: AsMut<[u8]>> BufRead for DecodeReaderBytes<R, B> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        expect_ready(self.staged.poll_fill(|bytes| Poll::Ready(self.inner.read(bytes))))?;
        Ok(self.staged.stage.bytes())
    }

    fn consume(&mut self, amount: usize) {
        self.staged.stage.consume(amount);
    }

    fn read_line(&mut self, buf: &mut String) -> io::Result<usize> {
        self.append_line(buf)
    }
}
