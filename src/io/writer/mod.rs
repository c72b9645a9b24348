//! The writer: its inner writer, and the start and the end of its stream.

mod intake;
mod outbox;

use std::io::{self, Write};
use std::{fmt, mem};

use self::intake::{Intake, Refusal};
use self::outbox::Outbox;
use super::error::{MalformedError, UnmappableError, invalid_data};
use crate::Encoding;
use crate::stream::Carry;

const HELD_UNTIL_FINISH: &str = "only `finish` takes the inner writer, and it consumes `self`";

/// Takes UTF-8, cut anywhere, and writes it in any encoding.
///
/// It writes real UTF-16 for [`UTF_16LE`](crate::UTF_16LE) and [`UTF_16BE`](crate::UTF_16BE), and
/// otherwise what the encoding's [`Encoder`](crate::Encoder) does. It buffers, so `W` need not.
///
/// End the stream with [`finish`](Self::finish) or [`try_finish`](Self::try_finish). `flush` does
/// not end it. Dropping the writer tries once, and cannot report an error.
///
/// # Errors
///
/// A `write` that fails consumes nothing, and one that the inner writer failed can be repeated.
///
/// A character that the encoding lacks is an `InvalidData` error that holds an
/// [`UnmappableError`], unless [`with_replacement`](Self::with_replacement) is set. For invalid
/// UTF-8 it holds a [`MalformedError`]. The text before either has reached the inner writer.
///
/// To go on, write what follows the offending bytes. If a cut fell inside them, their start was
/// accepted by an earlier write, and only the rest is to be skipped: the error's `offset` tells
/// where they begin among the bytes accepted so far. They never become part of another character.
///
/// # Examples
///
/// ```
/// use std::io::Write;
///
/// use legacy_utf::{EncodeWriter, UTF_EBCDIC};
///
/// let mut writer = EncodeWriter::new(Vec::new(), UTF_EBCDIC).with_signature(true);
/// write!(writer, "{} €", 5)?;
/// assert_eq!(writer.finish()?, b"\xDD\x73\x66\x73\xF5\x40\xCA\x46\x53");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct EncodeWriter<W: Write> {
    inner: Option<W>,
    intake: Intake,
    outbox: Outbox,
    phase: Phase,
    /// Stays set if the inner writer panics, so that dropping does not call it again.
    calling_inner: bool,
}

enum Phase {
    /// Nothing is written yet. This signature, which may be empty, comes first.
    Fresh(&'static [u8]),
    Writing,
    /// No more text is taken, and the last bytes wait for room.
    Closed,
    /// The last bytes are in the outbox. Once they are out, this error is due.
    Ending(Option<MalformedError>),
    Finished,
}

impl<W: Write> EncodeWriter<W> {
    /// A writer that encodes into `writer`, without a signature.
    pub fn new(writer: W, encoding: &'static Encoding) -> EncodeWriter<W> {
        EncodeWriter {
            inner: Some(writer),
            intake: Intake::new(),
            outbox: Outbox::new(encoding),
            phase: Phase::Fresh(&[]),
            calling_inner: false,
        }
    }

    /// Whether the stream starts with a signature, even if its text is empty.
    ///
    /// UTF-8, UTF-16, UTF-1, FSS-UTF, UTF-EBCDIC and their variants have one. This does nothing
    /// for any other encoding, or once writing has begun.
    #[must_use]
    pub fn with_signature(mut self, yes: bool) -> EncodeWriter<W> {
        if let Phase::Fresh(signature) = &mut self.phase {
            *signature = self.outbox.encoding.signature().filter(|_| yes).unwrap_or_default();
        }
        self
    }

    /// Has it write `replacement` for each character that the encoding lacks.
    ///
    /// If the encoding lacks `replacement` too, such a character is an error, as it is without
    /// this. Invalid UTF-8 is always an error.
    ///
    /// ```
    /// use std::io::Write;
    ///
    /// use legacy_utf::{EncodeWriter, KOI8_R};
    ///
    /// let mut writer = EncodeWriter::new(Vec::new(), KOI8_R).with_replacement('?');
    /// writer.write_all("5 €".as_bytes())?;
    /// assert_eq!(writer.replaced(), 1);
    /// assert_eq!(writer.finish()?, b"5 ?");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn with_replacement(mut self, replacement: char) -> EncodeWriter<W> {
        self.outbox.set_replacement(replacement);
        self
    }

    /// How many characters [`with_replacement`](Self::with_replacement) has replaced so far.
    pub fn replaced(&self) -> u64 {
        self.outbox.replaced
    }

    /// The inner writer. It has all the text so far only after a `flush`.
    pub fn get_ref(&self) -> &W {
        self.inner.as_ref().expect(HELD_UNTIL_FINISH)
    }

    /// The inner writer. `flush` before writing to it directly.
    pub fn get_mut(&mut self) -> &mut W {
        self.inner.as_mut().expect(HELD_UNTIL_FINISH)
    }

    /// Ends the stream: returns a stateful encoding to its first state, and flushes. After this
    /// call `write` fails, whether or not it succeeded.
    ///
    /// # Errors
    ///
    /// If the inner writer fails, after which this may be called again. If the text ended within
    /// a character, that is reported once, as a [`MalformedError`], when all else is written.
    pub fn try_finish(&mut self) -> io::Result<()> {
        self.begin();
        if let Phase::Writing | Phase::Closed = self.phase {
            self.phase = Phase::Closed;
            self.make_room()?;
            self.outbox.end();
            self.phase = Phase::Ending(self.intake.end());
        }
        if let Phase::Ending(_) = self.phase {
            self.flush()?;
        }
        match mem::replace(&mut self.phase, Phase::Finished) {
            Phase::Ending(Some(incomplete)) => Err(invalid_data(incomplete)),
            _ => Ok(()),
        }
    }

    /// Calls [`try_finish`](Self::try_finish), and returns the inner writer.
    ///
    /// # Errors
    ///
    /// As `try_finish`. The inner writer is then dropped.
    pub fn finish(mut self) -> io::Result<W> {
        let result = self.try_finish();
        let inner = self.inner.take().expect(HELD_UNTIL_FINISH);
        result.map(|()| inner)
    }

    fn begin(&mut self) {
        if let Phase::Fresh(signature) = self.phase {
            self.outbox.begin(signature);
            self.phase = Phase::Writing;
        }
    }

    /// Readies the outbox to encode more.
    fn make_room(&mut self) -> io::Result<()> {
        self.begin();
        self.outbox.settle();
        if self.outbox.has_room() { Ok(()) } else { self.drain() }
    }

    fn drain(&mut self) -> io::Result<()> {
        let inner = self.inner.as_mut().expect(HELD_UNTIL_FINISH);
        while let bytes @ [_, ..] = self.outbox.bytes() {
            self.calling_inner = true;
            let result = inner.write(bytes);
            self.calling_inner = false;
            match result {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(len) => self.outbox.consume(len),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// As `write`, for what does not join the batch.
    fn write_now(&mut self, buf: &[u8]) -> io::Result<usize> {
        if let Phase::Closed | Phase::Ending(_) | Phase::Finished = self.phase {
            return Err(io::Error::other("write to an EncodeWriter whose stream has ended"));
        }
        self.make_room()?;
        match transfer(&mut self.intake, &mut self.outbox, buf) {
            (0, Some(refusal)) => {
                self.drain()?;
                Err(self.intake.report(refusal, buf))
            }
            // The next call meets any refusal again, with nothing consumed.
            (taken, _) => Ok(taken),
        }
    }
}

/// Moves a start of `src` into the outbox. Returns its length, and the refusal that follows it.
fn transfer(intake: &mut Intake, outbox: &mut Outbox, src: &[u8]) -> (usize, Option<Refusal>) {
    let (mut taken, mut joined) = (0, Carry::default());
    while taken < src.len() && outbox.has_room() {
        let (read, refused) = match intake.text(&src[taken..], &mut joined) {
            Ok(Some(text)) => outbox.push(text),
            Ok(None) => return (src.len(), None),
            Err(error) => return (taken, Some(Refusal::Malformed(error))),
        };
        if read > 0 {
            taken += intake.advance(read);
        }
        if let Some(character) = refused {
            let (encoding, offset) = (outbox.encoding, intake.offset);
            let error = UnmappableError { encoding, offset, character };
            return (taken, Some(Refusal::Unmappable(error)));
        }
    }
    (taken, None)
}

impl<W: Write> Write for EncodeWriter<W> {
    #[inline]
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        if matches!(self.phase, Phase::Writing)
            && self.intake.is_between_characters()
            && self.outbox.try_batch(buf)
        {
            return Ok(self.intake.advance(buf.len()));
        }
        self.write_now(buf)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.make_room()?;
        self.drain()?;
        self.calling_inner = true;
        let result = self.get_mut().flush();
        self.calling_inner = false;
        result
    }
}

impl<W: Write> Drop for EncodeWriter<W> {
    fn drop(&mut self) {
        if self.inner.is_some() && !self.calling_inner {
            // There is nobody to tell.
            let _ = self.try_finish();
        }
    }
}

impl<W: Write + fmt::Debug> fmt::Debug for EncodeWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EncodeWriter")
            .field("writer", self.get_ref())
            .field("encoding", self.outbox.encoding)
            .finish_non_exhaustive()
    }
}
