//! The writer: its buffer, its inner writer, and the end of its stream.

mod intake;

use std::boxed::Box;
use std::io::{self, Write};
use std::ops::Range;
use std::{fmt, mem, vec};

use self::intake::{Intake, STEP_OUTPUT};
use crate::Encoding;
use crate::io::error::{MalformedError, invalid_data};

const BUFFER_LEN: usize = 2 * STEP_OUTPUT;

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
/// [`UnmappableError`](crate::UnmappableError). For invalid UTF-8 it holds a [`MalformedError`].
/// The text before either has reached the inner writer.
///
/// To go on, write what follows the offending bytes. If a cut fell inside them, their start was
/// accepted by an earlier write, and only the rest is to be skipped: the error's `offset` tells
/// where they begin among the bytes accepted so far.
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
    buffer: Box<[u8]>,
    /// The part of `buffer` that the inner writer has not taken.
    pending: Range<usize>,
    phase: Phase,
    /// Stays set if the inner writer panics, so that dropping does not call it again.
    calling_inner: bool,
}

enum Phase {
    /// Nothing is written yet. This signature, which may be empty, comes first.
    Fresh(&'static [u8]),
    Writing,
    /// The last bytes are in the buffer. Once they are out, this error is due.
    Ending(Option<MalformedError>),
    Finished,
}

impl<W: Write> EncodeWriter<W> {
    /// A writer that encodes into `writer`, without a signature.
    pub fn new(writer: W, encoding: &'static Encoding) -> EncodeWriter<W> {
        EncodeWriter {
            inner: Some(writer),
            intake: Intake::new(encoding),
            buffer: vec![0; BUFFER_LEN].into(),
            pending: 0..0,
            phase: Phase::Fresh(&[]),
            calling_inner: false,
        }
    }

    /// Whether the stream starts with a signature, even if its text is empty.
    ///
    /// UTF-8, UTF-16, UTF-1, FSS-UTF and UTF-EBCDIC have one. This does nothing for any other
    /// encoding, or once writing has begun.
    #[must_use]
    pub fn with_signature(mut self, yes: bool) -> EncodeWriter<W> {
        if let Phase::Fresh(signature) = &mut self.phase {
            *signature = self.intake.encoding.signature().filter(|_| yes).unwrap_or_default();
        }
        self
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
    /// call, `write` fails.
    ///
    /// # Errors
    ///
    /// If the inner writer fails, after which this may be called again. If the text ended within
    /// a character, that is reported once, as a [`MalformedError`], when all else is written.
    pub fn try_finish(&mut self) -> io::Result<()> {
        if let Phase::Fresh(_) | Phase::Writing = self.phase {
            self.make_room()?;
            let (incomplete, written) = self.intake.end(&mut self.buffer[self.pending.end..]);
            self.pending.end += written;
            self.phase = Phase::Ending(incomplete);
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

    fn has_room(&self) -> bool {
        BUFFER_LEN - self.pending.end >= STEP_OUTPUT
    }

    /// Readies the buffer for one step of the intake.
    fn make_room(&mut self) -> io::Result<()> {
        if let Phase::Fresh(signature) = self.phase {
            self.buffer[..signature.len()].copy_from_slice(signature);
            self.pending = 0..signature.len();
            self.phase = Phase::Writing;
        }
        if self.has_room() { Ok(()) } else { self.drain() }
    }

    fn drain(&mut self) -> io::Result<()> {
        let inner = self.inner.as_mut().expect(HELD_UNTIL_FINISH);
        while !self.pending.is_empty() {
            self.calling_inner = true;
            let result = inner.write(&self.buffer[self.pending.clone()]);
            self.calling_inner = false;
            match result {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(len) => self.pending.start += len,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.pending = 0..0;
        Ok(())
    }
}

impl<W: Write> Write for EncodeWriter<W> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        if let Phase::Ending(_) | Phase::Finished = self.phase {
            return Err(io::Error::other("write to an EncodeWriter whose stream has ended"));
        }
        self.make_room()?;
        let mut taken = 0;
        while taken < buf.len() && self.has_room() {
            let dst = &mut self.buffer[self.pending.end..];
            let (result, written) = self.intake.step(&buf[taken..], dst);
            self.pending.end += written;
            match result {
                Ok(len) => taken += len,
                // The next call meets the same refusal, with nothing consumed.
                Err(_) if taken > 0 => break,
                Err(refusal) => {
                    self.drain()?;
                    return Err(self.intake.report(refusal));
                }
            }
        }
        Ok(taken)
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
            .field("encoding", self.intake.encoding)
            .finish_non_exhaustive()
    }
}
