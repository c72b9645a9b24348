//! The blocking writer.

use std::borrow::Cow;
use std::boxed::Box;
use std::fmt;
use std::io::{self, Write};
use std::task::Poll;

use super::formatting;
use super::input::Input;
use super::stream::{Sink, Stream};
use crate::io::expect_ready;
use crate::{Encoding, UnmappableError};

const HELD_UNTIL_FINISH: &str = "only `finish` takes the inner writer, and it consumes `self`";

/// Accepts UTF-8, which may be split between writes at any byte, and writes it in any encoding.
///
/// This needs the Cargo feature `std`, which is on by default.
///
/// It writes real UTF-16 for [`UTF_16LE`](crate::UTF_16LE) and [`UTF_16BE`](crate::UTF_16BE). For
/// any other encoding it uses that encoding's [`Encoder`](crate::Encoder). The output is buffered,
/// so `W` does not need a buffer of its own.
///
/// End the stream with [`finish`](Self::finish) or [`try_finish`](Self::try_finish). Dropping the
/// writer makes one attempt to end the stream, but cannot report an error.
///
/// `flush` does not end the stream. Nor does it write a character that the encoder is holding back:
/// code pages 1390 and 1399 hold back a character such as `か` until they see whether the next one
/// joins it in a single cell. Ending the stream writes that character.
///
/// # Guarantees
///
/// Two rules hold for every encoding that has an encoder of its own, which is every encoding except
/// [`REPLACEMENT`](crate::REPLACEMENT):
///
/// - The output decodes without an error, in the same encoding, to the text that the writer
///   accepted. This also holds if unmappable characters were skipped or replaced. The only
///   differences are the encoding's documented one-way mappings.
/// - The concatenation of two finished streams decodes to the concatenation of their texts.
///   ISO-2022-JP is the exception, because the WHATWG standard makes two adjacent escape sequences
///   an error. If the second stream has a signature, that decodes to U+FEFF.
///
/// # Errors
///
/// A `write` that fails consumes nothing. If the error came from the inner writer, the same call
/// can be repeated.
///
/// An unmappable character gives an `InvalidData` error that holds an [`UnmappableError`], unless
/// [`with_replacement`](Self::with_replacement) or [`on_unmappable`](Self::on_unmappable) deals with
/// it. Invalid UTF-8 gives one that holds a [`MalformedError`](crate::MalformedError). In both cases the text before the
/// error has already been passed to the inner writer, apart from a character that the encoder is
/// holding back.
///
/// To continue, skip the offending bytes and write what follows them. If they were split between
/// two writes, the earlier write has already accepted their start, so skip only the rest. The
/// error's `offset` tells where they begin among the bytes accepted so far. The skipped bytes never
/// become part of another character.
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
    sink: Blocking<W>,
    stream: Stream,
}

struct Blocking<W> {
    inner: Option<W>,
    /// This stays set if the inner writer panics, so that `drop` does not call it again.
    is_calling: bool,
}

impl<W> Blocking<W> {
    fn call<T>(&mut self, call: impl FnOnce(&mut W) -> T) -> Poll<T> {
        self.is_calling = true;
        let result = call(self.inner.as_mut().expect(HELD_UNTIL_FINISH));
        self.is_calling = false;
        Poll::Ready(result)
    }
}

impl<W: Write> Sink for Blocking<W> {
    fn poll_write(&mut self, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.call(|inner| inner.write(bytes))
    }

    fn poll_flush(&mut self) -> Poll<io::Result<()>> {
        self.call(W::flush)
    }
}

impl<W: Write> EncodeWriter<W> {
    /// A writer that encodes into `writer`, without a signature.
    pub fn new(writer: W, encoding: &'static Encoding) -> EncodeWriter<W> {
        let sink = Blocking { inner: Some(writer), is_calling: false };
        EncodeWriter { sink, stream: Stream::new(encoding) }
    }

    /// Whether the stream starts with a signature, even if its text is empty.
    ///
    /// UTF-8, UTF-16, UTF-1, FSS-UTF, UTF-EBCDIC and their variants have a signature (a BOM). This
    /// method has no effect for any other encoding, or once writing has begun.
    #[must_use]
    pub fn with_signature(mut self, yes: bool) -> EncodeWriter<W> {
        self.stream.set_signature(yes);
        self
    }

    /// Makes the writer write `replacement` in place of each unmappable character.
    ///
    /// If `replacement` is itself unmappable, an unmappable character remains an error, as if no
    /// replacement were set. Invalid UTF-8 is always an error.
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
        self.stream.set_replacement(replacement);
        self
    }

    /// Lets `handler` decide what each unmappable character becomes. The manual has
    /// [recipes](crate::manual::handlers).
    ///
    /// `Some(text)` writes that text in its place, so `Some("".into())` skips it. `None` declines, and
    /// the character gets the [replacement](Self::with_replacement) if there is one, and is otherwise
    /// an error. If the text has an unmappable character, none of it is written, and the handler
    /// counts as having declined.
    ///
    /// The handler is called once for each character that it handles, even if a write fails and is
    /// repeated. For one that it declines, it may be called again. A handled character counts as
    /// accepted, so each offset is one in the text that you wrote.
    ///
    /// ```
    /// use legacy_utf::{EncodeWriter, KOI8_R};
    ///
    /// let mut writer = EncodeWriter::new(Vec::new(), KOI8_R)
    ///     .on_unmappable(|error| (error.character() == '€').then(|| "EUR".into()));
    /// writer.write_str("5 €")?;
    /// assert_eq!(writer.finish()?, b"5 EUR");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn on_unmappable(
        mut self,
        handler: impl FnMut(&UnmappableError) -> Option<Cow<'static, str>> + Send + 'static,
    ) -> EncodeWriter<W> {
        self.stream.set_handler(Box::new(handler));
        self
    }

    /// How many unmappable characters have been replaced or handled so far.
    pub fn replaced(&self) -> u64 {
        self.stream.replaced()
    }

    /// The encoding that [`new`](Self::new) was given.
    pub fn encoding(&self) -> &'static Encoding {
        self.stream.encoding()
    }

    /// Writes all of `text`, exactly as `write_all` writes its bytes, but without validating them.
    /// `write!` and `writeln!` go through this method.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as `write_all`, and may have accepted a start of `text` by then. A
    /// character that an earlier `write` left incomplete gives a [`MalformedError`](crate::MalformedError).
    ///
    /// ```
    /// use legacy_utf::{EncodeWriter, IBM037};
    ///
    /// let mut writer = EncodeWriter::new(Vec::new(), IBM037);
    /// writer.write_str("Café")?;
    /// assert_eq!(writer.finish()?, b"\xC3\x81\x86\x51");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[inline]
    pub fn write_str(&mut self, mut text: &str) -> io::Result<()> {
        // The stream retries `Interrupted`, and a write that succeeds accepts something.
        while !text.is_empty() {
            text =
                &text[expect_ready(self.stream.poll_write(&mut self.sink, Input::Text(text)))?..];
        }
        Ok(())
    }

    /// Returns the inner writer. Buffered text reaches it at the latest with the next `flush`.
    pub fn get_ref(&self) -> &W {
        self.sink.inner.as_ref().expect(HELD_UNTIL_FINISH)
    }

    /// Returns the inner writer.
    ///
    /// Bytes that you write to it come before any text that is still buffered. `flush` empties the
    /// buffer, but does not end the stream. So in an encoding with shifts it leaves a double-byte
    /// run open, and your bytes would be read as part of that run. It also does not write a
    /// character that the encoder is holding back.
    ///
    /// For a record that mixes text with binary fields, fill each text field with
    /// [`Encoding::encode_field`], which closes its shifts. If the text has no fixed width, give
    /// each field a writer of its own, and [`finish`](Self::finish) that.
    ///
    /// ```
    /// # #[cfg(feature = "double-byte")] {
    /// use std::io::Write;
    ///
    /// use legacy_utf::{EncoderResult, IBM939};
    ///
    /// // 05 CITY PIC X(9). 05 AMOUNT PIC S9(5) COMP-3.
    /// let mut record = [0; 12];
    /// let (city, amount) = record.split_at_mut(9);
    /// assert_eq!(IBM939.encode_field("東京", city).0, EncoderResult::InputEmpty);
    /// amount.copy_from_slice(&[0x12, 0x34, 0x5C]);
    ///
    /// let mut file = Vec::new();
    /// file.write_all(&record)?;
    /// assert_eq!(file, b"\x0E\x45\x57\x45\x75\x0F\x40\x40\x40\x12\x34\x5C");
    /// # }
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn get_mut(&mut self) -> &mut W {
        self.sink.inner.as_mut().expect(HELD_UNTIL_FINISH)
    }

    /// Ends the stream: returns a stateful encoding to its initial state, and flushes. Every later
    /// `write` fails, whether or not this call succeeded.
    ///
    /// # Errors
    ///
    /// Returns any error from the inner writer, after which this method may be called again. If the
    /// text ended in the middle of a character, that is reported once, as a [`MalformedError`](crate::MalformedError),
    /// after everything else has been written.
    pub fn try_finish(&mut self) -> io::Result<()> {
        expect_ready(self.stream.poll_finish(&mut self.sink))?;
        self.stream.take_truncation()
    }

    /// Calls [`try_finish`](Self::try_finish), and returns the inner writer.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as `try_finish`. The inner writer is then dropped.
    pub fn finish(mut self) -> io::Result<W> {
        let result = self.try_finish();
        let inner = self.sink.inner.take().expect(HELD_UNTIL_FINISH);
        result.map(|()| inner)
    }
}

impl<W: Write> Write for EncodeWriter<W> {
    #[inline]
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        expect_ready(self.stream.poll_write(&mut self.sink, Input::Bytes(buf)))
    }

    #[inline]
    fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> io::Result<()> {
        formatting::write_fmt(arguments, |text| self.write_str(text))
    }

    fn flush(&mut self) -> io::Result<()> {
        expect_ready(self.stream.poll_flush(&mut self.sink))
    }
}

impl<W: Write> Drop for EncodeWriter<W> {
    fn drop(&mut self) {
        if self.sink.inner.is_some() && !self.sink.is_calling {
            // A destructor cannot report an error.
            let _ = self.try_finish();
        }
    }
}

impl<W: Write + fmt::Debug> fmt::Debug for EncodeWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EncodeWriter")
            .field("writer", self.get_ref())
            .field("encoding", self.stream.encoding())
            .finish_non_exhaustive()
    }
}
