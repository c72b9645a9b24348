//! The tokio reader.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::vec::Vec;

use tokio::io::{AsyncBufRead, AsyncRead, AsyncWrite, ReadBuf};

use super::stage::{STAGE_LEN, Staged};
use super::transcoder::Transcoder;
use crate::Encoding;

pin_project_lite::pin_project! {
    /// [`DecodeReaderBytes`](crate::DecodeReaderBytes) for tokio. Needs the feature `tokio`.
    ///
    /// It is cancel safe: a read that has not completed has consumed no text. Writes go straight to
    /// the source, so one connection can be [wrapped in both directions](crate::manual::reader#a-connection).
    ///
    /// ```
    /// use legacy_utf::{DecodeReaderBytesBuilder, UTF_EBCDIC};
    /// use tokio::io::AsyncBufReadExt;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> std::io::Result<()> {
    /// let source: &[u8] = b"\xC8\x89\x15";
    /// let reader = DecodeReaderBytesBuilder::new().encoding(Some(UTF_EBCDIC)).build_async(source);
    /// assert_eq!(reader.lines().next_line().await?.unwrap(), "Hi");
    /// # Ok(())
    /// # }
    /// ```
    #[derive(Debug)]
    pub struct AsyncDecodeReaderBytes<R> {
        #[pin]
        inner: R,
        staged: Staged<Vec<u8>>,
    }
}

impl<R> AsyncDecodeReaderBytes<R> {
    pub(super) fn from_parts(inner: R, transcoder: Transcoder<Vec<u8>>) -> Self {
        AsyncDecodeReaderBytes { inner, staged: Staged::new(transcoder) }
    }

    /// See [`DecodeReaderBytes::encoding`](crate::DecodeReaderBytes::encoding).
    pub fn encoding(&self) -> Option<&'static Encoding> {
        self.staged.transcoder.encoding()
    }

    /// See [`DecodeReaderBytes::had_errors`](crate::DecodeReaderBytes::had_errors).
    pub fn had_errors(&self) -> bool {
        self.staged.transcoder.had_errors()
    }

    /// See [`DecodeReaderBytes::get_ref`](crate::DecodeReaderBytes::get_ref).
    pub fn get_ref(&self) -> &R {
        &self.inner
    }

    /// See [`DecodeReaderBytes::get_mut`](crate::DecodeReaderBytes::get_mut).
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.inner
    }

    /// See [`DecodeReaderBytes::into_inner`](crate::DecodeReaderBytes::into_inner).
    pub fn into_inner(self) -> R {
        self.inner
    }
}

fn source<R: AsyncRead>(
    mut inner: Pin<&mut R>,
    cx: &mut Context<'_>,
) -> impl FnMut(&mut [u8]) -> Poll<io::Result<usize>> {
    move |bytes: &mut [u8]| {
        let mut bytes = ReadBuf::new(bytes);
        inner.as_mut().poll_read(cx, &mut bytes).map_ok(|()| bytes.filled().len())
    }
}

impl<R: AsyncRead> AsyncRead for AsyncDecodeReaderBytes<R> {
    fn poll_read(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let mut this = self.project();
        // Decode straight into `buf` only where it is already initialised. Zeroing the rest would
        // cost as much for a read that gives one byte, or none, as for one that fills it.
        let initialized = buf.initialized().len() - buf.filled().len();
        if initialized >= buf.remaining().min(STAGE_LEN) {
            let dst = buf.initialize_unfilled_to(initialized);
            let len = ready!(this.staged.poll_read(
                &mut source(this.inner, cx),
                dst,
                Transcoder::poll_text
            ))?;
            buf.advance(len);
            return Poll::Ready(Ok(()));
        }
        let transcoder = &mut this.staged.transcoder;
        ready!(transcoder.poll_choose(&mut source(this.inner.as_mut(), cx), buf.remaining()))?;
        if transcoder.is_transparent() && this.staged.stage.len() == 0 {
            return this.inner.poll_read(cx, buf);
        }
        ready!(this.staged.poll_fill(&mut source(this.inner, cx), Transcoder::poll_text))?;
        let stage = &mut this.staged.stage;
        let len = stage.len().min(buf.remaining());
        buf.put_slice(&stage.bytes()[..len]);
        stage.consume(len);
        Poll::Ready(Ok(()))
    }
}

impl<R: AsyncRead> AsyncBufRead for AsyncDecodeReaderBytes<R> {
    fn poll_fill_buf(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        let this = self.project();
        ready!(this.staged.poll_fill(&mut source(this.inner, cx), Transcoder::poll_text))?;
        Poll::Ready(Ok(this.staged.stage.bytes()))
    }

    fn consume(self: Pin<&mut Self>, amount: usize) {
        self.project().staged.stage.consume(amount);
    }
}

impl<R: AsyncWrite> AsyncWrite for AsyncDecodeReaderBytes<R> {
    fn poll_write(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buf: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.project().inner.poll_write(cx, buf)
    }

    fn poll_write_vectored(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        bufs: &[io::IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        self.project().inner.poll_write_vectored(cx, bufs)
    }

    fn is_write_vectored(&self) -> bool {
        self.inner.is_write_vectored()
    }

    fn poll_flush(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.project().inner.poll_flush(cx)
    }

    fn poll_shutdown(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.project().inner.poll_shutdown(cx)
    }
}
