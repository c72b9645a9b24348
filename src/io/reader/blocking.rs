//! The blocking reader.

use std::io::{self, BufRead, Read};
use std::task::Poll;
use std::vec::Vec;

use super::DecodeReaderBytesBuilder;
use super::transcoder::Transcoder;
use crate::Encoding;

/// Reads a source in any encoding as UTF-8, in constant memory.
///
/// [`new`](Self::new) goes by the source's signature, and passes a source without one through as
/// it is. [`DecodeReaderBytesBuilder`] names an encoding, or makes malformed input an error rather
/// than U+FFFD. `R` is the source and `B` the buffer for its bytes.
///
/// - A read gives the text that is ready, and waits for the source only if there is none.
/// - An error from the source, `Interrupted` and `WouldBlock` included, is passed on. The next
///   read goes on where that one stopped.
/// - While it decodes, the source's first `Ok(0)` is the end for good, where encoding_rs_io may
///   read once more. To follow a file that grows, have the source wait, or fail with `WouldBlock`.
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
    pub(super) transcoder: Transcoder<B>,
}

impl<R: Read> DecodeReaderBytes<R, Vec<u8>> {
    /// A reader with the builder's default options.
    pub fn new(rdr: R) -> DecodeReaderBytes<R, Vec<u8>> {
        DecodeReaderBytesBuilder::new().build(rdr)
    }
}

impl<R, B> DecodeReaderBytes<R, B> {
    /// The encoding being decoded. `None` while a signature could still decide it, and while
    /// bytes pass through unchecked.
    pub fn encoding(&self) -> Option<&'static Encoding> {
        self.transcoder.encoding()
    }

    /// Whether malformed input has been replaced or reported. Replacing may run ahead of the text
    /// that was delivered.
    pub fn had_errors(&self) -> bool {
        self.transcoder.had_errors()
    }

    /// The source.
    pub fn get_ref(&self) -> &R {
        &self.inner
    }

    /// The source. What is read from it directly is missing from the text.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.inner
    }

    /// The source. Whatever was read from it but not yet delivered is dropped.
    pub fn into_inner(self) -> R {
        self.inner
    }
}

fn at_once<T>(poll: Poll<T>) -> T {
    match poll {
        Poll::Ready(result) => result,
        Poll::Pending => unreachable!("only the source can be pending, and this one blocks"),
    }
}

impl<R: Read, B: AsMut<[u8]>> Read for DecodeReaderBytes<R, B> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        at_once(self.transcoder.poll_read(|bytes| Poll::Ready(self.inner.read(bytes)), buf))
    }
}

impl<R: Read, B: AsMut<[u8]>> BufRead for DecodeReaderBytes<R, B> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        at_once(self.transcoder.poll_fill_buf(|bytes| Poll::Ready(self.inner.read(bytes))))
    }

    fn consume(&mut self, amount: usize) {
        self.transcoder.consume(amount);
    }
}
