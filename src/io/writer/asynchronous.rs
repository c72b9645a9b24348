//! The tokio writer.

use std::borrow::Cow;
use std::boxed::Box;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::{fmt, io};

use tokio::io::{AsyncBufRead, AsyncRead, AsyncWrite, ReadBuf};

use super::input::Input;
use super::stream::{Sink, Stream};
use crate::{Encoding, UnmappableError};

pin_project_lite::pin_project! {
    /// [`EncodeWriter`](crate::EncodeWriter) for tokio. Needs the feature `tokio`.
    ///
    /// **End the stream with `shutdown`.** Dropping the writer, or [`into_inner`](Self::into_inner),
    /// does not end it, and loses the text that is still buffered. For the same reason, `flush` a
    /// request before you wait for its answer.
    ///
    /// It gives the same bytes and the same errors as `EncodeWriter`. It is cancel safe: a write that
    /// has not completed has accepted no text. `shutdown` ends the stream as
    /// [`try_finish`](crate::EncodeWriter::try_finish) does, and then shuts the inner writer down. A
    /// text that ended within a character is reported once, after both.
    ///
    /// Reads go straight to the inner writer, so one connection can be
    /// [wrapped in both directions](crate::manual::reader#a-connection).
    ///
    /// ```
    /// use legacy_utf::{AsyncEncodeWriter, UTF_EBCDIC};
    /// use tokio::io::AsyncWriteExt;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> std::io::Result<()> {
    /// let mut writer = AsyncEncodeWriter::new(Vec::new(), UTF_EBCDIC);
    /// writer.write_all("5 €".as_bytes()).await?;
    /// writer.shutdown().await?;
    /// assert_eq!(writer.into_inner(), b"\xF5\x40\xCA\x46\x53");
    /// # Ok(())
    /// # }
    /// ```
    pub struct AsyncEncodeWriter<W> {
        #[pin]
        inner: W,
        stream: Stream,
    }
}

impl<W> AsyncEncodeWriter<W> {
    /// A writer that encodes into `writer`, without a signature.
    pub fn new(writer: W, encoding: &'static Encoding) -> AsyncEncodeWriter<W> {
        AsyncEncodeWriter { inner: writer, stream: Stream::new(encoding) }
    }

    /// See [`EncodeWriter::with_signature`](crate::EncodeWriter::with_signature).
    #[must_use]
    pub fn with_signature(mut self, yes: bool) -> AsyncEncodeWriter<W> {
        self.stream.set_signature(yes);
        self
    }

    /// See [`EncodeWriter::with_replacement`](crate::EncodeWriter::with_replacement).
    #[must_use]
    pub fn with_replacement(mut self, replacement: char) -> AsyncEncodeWriter<W> {
        self.stream.set_replacement(replacement);
        self
    }

    /// See [`EncodeWriter::on_unmappable`](crate::EncodeWriter::on_unmappable).
    #[must_use]
    pub fn on_unmappable(
        mut self,
        handler: impl FnMut(&UnmappableError) -> Option<Cow<'static, str>> + Send + 'static,
    ) -> AsyncEncodeWriter<W> {
        self.stream.set_handler(Box::new(handler));
        self
    }

    /// See [`EncodeWriter::replaced`](crate::EncodeWriter::replaced).
    pub fn replaced(&self) -> u64 {
        self.stream.replaced()
    }

    /// The encoding that [`new`](Self::new) was given.
    pub fn encoding(&self) -> &'static Encoding {
        self.stream.encoding()
    }

    /// See [`EncodeWriter::get_ref`](crate::EncodeWriter::get_ref).
    pub fn get_ref(&self) -> &W {
        &self.inner
    }

    /// See [`EncodeWriter::get_mut`](crate::EncodeWriter::get_mut).
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.inner
    }

    /// Returns the inner writer. This does not end the stream, and any buffered text is lost.
    pub fn into_inner(self) -> W {
        self.inner
    }
}

impl<W: AsyncWrite> Sink for (Pin<&mut W>, &mut Context<'_>) {
    fn poll_write(&mut self, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.0.as_mut().poll_write(self.1, bytes)
    }

    fn poll_flush(&mut self) -> Poll<io::Result<()>> {
        self.0.as_mut().poll_flush(self.1)
    }
}

impl<W: AsyncWrite> AsyncWrite for AsyncEncodeWriter<W> {
    #[inline]
    fn poll_write(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buf: &[u8],
    ) -> Poll<io::Result<usize>> {
        let this = self.project();
        this.stream.poll_write(&mut (this.inner, cx), Input::Bytes(buf))
    }

    fn poll_flush(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        let this = self.project();
        this.stream.poll_flush(&mut (this.inner, cx))
    }

    fn poll_shutdown(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        let mut this = self.project();
        ready!(this.stream.poll_finish(&mut (this.inner.as_mut(), &mut *cx)))?;
        ready!(this.inner.poll_shutdown(cx))?;
        Poll::Ready(this.stream.take_truncation())
    }
}

impl<W: AsyncRead> AsyncRead for AsyncEncodeWriter<W> {
    fn poll_read(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        self.project().inner.poll_read(cx, buf)
    }
}

impl<W: AsyncBufRead> AsyncBufRead for AsyncEncodeWriter<W> {
    fn poll_fill_buf(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        self.project().inner.poll_fill_buf(cx)
    }

    fn consume(self: Pin<&mut Self>, amount: usize) {
        self.project().inner.consume(amount);
    }
}

impl<W: fmt::Debug> fmt::Debug for AsyncEncodeWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AsyncEncodeWriter")
            .field("writer", &self.inner)
            .field("encoding", self.encoding())
            .finish_non_exhaustive()
    }
}
