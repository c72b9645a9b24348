//! `AsyncDecodeReaderBytes`.

use std::io::{self, ErrorKind, Read};
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

use legacy_utf::{DecodeReaderBytesBuilder, UTF_1};
use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWriteExt, ReadBuf};

use crate::support::checks::{Flaky, read_all, read_at_ease};
use crate::support::inputs::{Reading, Traffic, check};

/// Is pending where the inner reader would block.
struct Pends<R>(R);

impl<R: Read + Unpin> AsyncRead for Pends<R> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        _: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        match self.0.read(buf.initialize_unfilled()) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => Poll::Pending,
            result => Poll::Ready(result.map(|len| buf.advance(len))),
        }
    }
}

/// Polls `future` once, and cancels it if it is not ready.
fn once(future: impl Future<Output = io::Result<usize>>) -> io::Result<usize> {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result,
        Poll::Pending => Err(ErrorKind::WouldBlock.into()),
    }
}

#[test]
fn cancelled_reads_lose_nothing() {
    fn property(Reading(builder, bytes): Reading, Traffic { script, sizes }: Traffic) {
        let (mut reader, mut calls) =
            (builder.build_async(Pends(Flaky::new(&bytes[..], &script))), 0);
        let read = |buffer: &mut [u8]| {
            calls += 1;
            once(async {
                if calls % 3 > 0 {
                    return reader.read(buffer).await;
                }
                let len = Read::read(&mut reader.fill_buf().await?, buffer)?;
                reader.consume(len);
                Ok(len)
            })
        };
        assert_eq!(read_all(read, &sizes), read_at_ease(&builder, &bytes));
    }
    check(5000, property as fn(_, _));
}

#[tokio::test]
async fn a_line_arrives_while_the_pipe_is_open() -> io::Result<()> {
    let (mut sender, receiver) = tokio::io::duplex(2);
    let mut reader = DecodeReaderBytesBuilder::new().build_async(receiver);
    let mut line = String::new();
    tokio::try_join!(sender.write_all(b"\xF7\x64\x4C\xA0\xE9\xFF\n"), reader.read_line(&mut line))?;
    assert_eq!(
        (&*line, reader.encoding(), reader.had_errors()),
        ("é\u{FFFD}\n", Some(UTF_1), true)
    );
    Ok(())
}
