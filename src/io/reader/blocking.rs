//! The blocking reader.

use std::boxed::Box;
use std::io::{self, BufRead, ErrorKind, Read, Seek, SeekFrom};
use std::string::String;
use std::task::Poll;
use std::vec::Vec;

use super::input::ReadOnce;
use super::seeking::{LONGEST_STEP, Seeker};
use super::stage::{PollText, Staged};
use super::strings::{self, ReadText};
use super::transcoder::Transcoder;
use crate::Encoding;
use crate::decoder::{Output, TextBuffer};
use crate::io::expect_ready;

/// Reads a source in any encoding as UTF-8, in constant memory.
///
/// This needs the Cargo feature `std`, which is on by default.
///
/// [`new`](Self::new) chooses the encoding from the source's BOM or signature, and passes a source
/// that has none through unchanged. Use [the builder](crate::DecodeReaderBytesBuilder) to name an encoding, or to
/// make malformed input an error rather than U+FFFD. `R` is the source, and `B` is the buffer for
/// its undecoded bytes.
///
/// - A read returns the text that is ready, and waits for the source only if there is none.
/// - An error from the source is passed on, including `Interrupted` and `WouldBlock`. The next read
///   continues where the failed one stopped.
/// - While the reader is decoding, the source's first `Ok(0)` ends the stream until a seek,
///   whereas encoding_rs_io may read once more. To follow a growing file, make the source wait for more
///   data or fail with `WouldBlock`.
/// - If the source can [`Seek`], so can the reader, and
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
    inner: R,
    staged: Staged<B>,
    /// This is set from the first seek on.
    seeker: Option<Box<Seeker>>,
}

impl<R, B: AsMut<[u8]>> DecodeReaderBytes<R, B> {
    pub(super) fn from_parts(inner: R, transcoder: Transcoder<B>) -> Self {
        DecodeReaderBytes { inner, staged: Staged::new(transcoder), seeker: None }
    }
}

impl<R, B> DecodeReaderBytes<R, B> {
    /// The encoding being decoded. This is `None` while a signature could still determine the
    /// encoding, and while bytes pass through unchecked. A reader that
    /// [guesses](crate::DecodeReaderBytesBuilder::guess) may change it as it reads.
    pub fn encoding(&self) -> Option<&'static Encoding> {
        self.staged.transcoder.encoding()
    }

    /// Whether a malformed sequence has been replaced or reported. The reader decodes ahead, so
    /// this can be true before the U+FFFD has been delivered.
    pub fn had_errors(&self) -> bool {
        self.staged.transcoder.had_errors()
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

fn source(inner: &mut impl Read) -> impl FnMut(&mut [u8]) -> Poll<io::Result<usize>> {
    |bytes| Poll::Ready(inner.read(bytes))
}

/// Once a reader has sought, all of its text goes through the seeker.
fn through<B: AsMut<[u8]>>(seeker: &mut Option<Box<Seeker>>) -> impl PollText<B> {
    move |transcoder: &mut Transcoder<B>, source: &mut ReadOnce, dst: &mut Output| match seeker {
        None => transcoder.poll_text(source, dst),
        Some(seeker) => Poll::Ready(seeker.read_text(transcoder, source, dst)),
    }
}

impl<R: Read, B: AsMut<[u8]>> Read for DecodeReaderBytes<R, B> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        let len = if self.seeker.is_some() { buf.len().min(LONGEST_STEP) } else { buf.len() };
        let (source, poll_text) = (&mut source(&mut self.inner), through(&mut self.seeker));
        expect_ready(self.staged.poll_read(source, &mut buf[..len], poll_text))
    }

    fn read_to_string(&mut self, buf: &mut String) -> io::Result<usize> {
        strings::append_rest(self, buf)
    }
}

impl<R: Read, B: AsMut<[u8]>> BufRead for DecodeReaderBytes<R, B> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let source = &mut source(&mut self.inner);
        expect_ready(self.staged.poll_fill(source, through(&mut self.seeker)))?;
        Ok(self.staged.stage.bytes())
    }

    fn consume(&mut self, amount: usize) {
        self.staged.stage.consume(amount);
    }

    fn read_line(&mut self, buf: &mut String) -> io::Result<usize> {
        strings::append_line(self, buf)
    }
}

impl<R: Read, B: AsMut<[u8]>> ReadText for DecodeReaderBytes<R, B> {
    fn stage(&mut self) -> &mut TextBuffer<Vec<u8>> {
        &mut self.staged.stage
    }

    fn passes_through(&self) -> bool {
        self.encoding().is_none()
    }

    fn read_text(&mut self, dst: &mut Output) -> io::Result<()> {
        let source = &mut source(&mut self.inner);
        expect_ready(through(&mut self.seeker)(&mut self.staged.transcoder, source, dst))
    }
}

/// Positions count the bytes of UTF-8 that the reader delivers, from where the source stood when the
/// reader was built. Those are what a parser counts, so a position that it saved is good for any
/// reader of that source with the same options.
///
/// - After a seek, the reader delivers what it would have delivered from there had it read from the
///   start. That includes the middle of a character.
/// - A seek beyond the end succeeds, and reads then give 0. One before the start is `InvalidInput`.
/// - A seek passes over the errors of a strict reader, which add no text. Reading reports those from
///   the new position on. A seek may set [`had_errors`](Self::had_errors) and change
///   [`encoding`](Self::encoding), and it undoes the end of the stream.
/// - `stream_position` and `SeekFrom::Current(0)` do no I/O and change nothing.
/// - A seek retries `Interrupted`. If the source fails otherwise, the position stays as it was. If
///   the source had not yet moved, as when it is a pipe, reading goes on. Otherwise reads fail until
///   a seek succeeds.
/// - Only `SeekFrom::End` may ask the source for its end.
/// - If the source grows, the text that it had is still read in the same way, apart from a character
///   that was truncated. Positions mean nothing once bytes that were read have changed or gone, or
///   the source has been moved through [`get_mut`](Self::get_mut).
///
/// From its first seek on, the reader keeps the last 64 KiB of its text, and a seek within that does
/// no I/O. It also keeps a restart point for about every 64 KiB of the source that it decodes. So a
/// seek into text that it has seen costs the same anywhere, but the first one may decode from
/// position 0, and `SeekFrom::End` decodes to the end once. ISO-2022-JP has restart points only in
/// its runs of ASCII, and [`REPLACEMENT`](crate::REPLACEMENT) has none.
///
/// ```
/// use std::io::{Cursor, Seek, SeekFrom};
///
/// use legacy_utf::{DecodeReaderBytesBuilder, IBM273};
///
/// let export = Cursor::new(IBM273.encode("Köln, München").0);
/// let mut reader = DecodeReaderBytesBuilder::new().encoding(Some(IBM273)).build(export);
/// reader.seek(SeekFrom::Start("Köln, ".len() as u64))?;
/// assert_eq!(std::io::read_to_string(reader)?, "München");
/// # Ok::<(), std::io::Error>(())
/// ```
impl<R: Read + Seek, B: AsMut<[u8]>> Seek for DecodeReaderBytes<R, B> {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        let (base, distance) = match from {
            SeekFrom::Current(0) => return Ok(self.position()),
            SeekFrom::Current(distance) => (self.position(), distance),
            SeekFrom::Start(target) => (target, 0),
            SeekFrom::End(distance) => (self.with_seeker(Seeker::text_len)?, distance),
        };
        let target = base.checked_add_signed(distance).ok_or_else(|| {
            io::Error::new(ErrorKind::InvalidInput, "seek to a negative or overflowing position")
        })?;
        self.with_seeker(|seeker, staged, inner| seeker.seek(staged, inner, target))?;
        Ok(target)
    }
}

impl<R: Read + Seek, B: AsMut<[u8]>> DecodeReaderBytes<R, B> {
    /// The offset in the source of the character that holds the byte at `position` of the text.
    ///
    /// Use this to show a parser's error in the original file. Positions are those of [`Seek`], and
    /// offsets count as [`MalformedError::offset`](crate::MalformedError::offset) does. It leaves
    /// the reader's position as it was. One call costs as much as a seek, but calls for ascending
    /// positions together cost about one pass over the source.
    ///
    /// - A U+FFFD or a handler's text that replaces a malformed sequence maps to that sequence.
    /// - A strict reader's error adds no text, so it shares its position with the character after it.
    ///   The offset is that of the character.
    /// - Characters that share a cell map to the cell.
    /// - In an encoding with shifts, the offset may be that of the shifts just before the character.
    /// - Bytes that pass through map one to one.
    /// - A position at or beyond the end of the text maps to the length of the source.
    ///
    /// ```
    /// use std::io::Cursor;
    ///
    /// use legacy_utf::{DecodeReaderBytesBuilder, IBM273};
    ///
    /// let export = Cursor::new(IBM273.encode("Größe: ?").0);
    /// let mut reader = DecodeReaderBytesBuilder::new().encoding(Some(IBM273)).build(export);
    /// let text = std::io::read_to_string(&mut reader)?;
    /// assert_eq!(text.find('?'), Some(9));
    /// assert_eq!(reader.source_offset(9)?, 7);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails as a seek does, and with the same effect on reading.
    pub fn source_offset(&mut self, position: u64) -> io::Result<u64> {
        self.with_seeker(|seeker, staged, inner| seeker.source_offset(staged, inner, position))
    }

    fn position(&self) -> u64 {
        let Staged { transcoder, stage } = &self.staged;
        self.seeker.as_ref().map_or(transcoder.position(), |it| it.position()) - stage.len() as u64
    }

    fn with_seeker<T>(
        &mut self,
        call: impl FnOnce(&mut Seeker, &mut Staged<B>, &mut R) -> io::Result<T>,
    ) -> io::Result<T> {
        let seeker = match &mut self.seeker {
            Some(seeker) => seeker,
            none => none.insert(Box::new(Seeker::new(&self.staged, &mut self.inner)?)),
        };
        call(seeker, &mut self.staged, &mut self.inner)
    }
}
