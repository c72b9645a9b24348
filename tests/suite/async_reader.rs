//! `AsyncDecodeReaderBytes`.

use std::io::{self, ErrorKind, Read};
use std::mem::MaybeUninit;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

use legacy_utf::{DecodeReaderBytesBuilder, UTF_1};
use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWriteExt, ReadBuf};

use crate::support::checks::{Flaky, read_all, read_in_one_piece};
use crate::support::inputs::{Reading, Traffic, check};

/// An async source that returns `Pending` whenever the inner reader would block.
struct PendingIfBlocked<R>(R);

impl<R: Read + Unpin> AsyncRead for PendingIfBlocked<R> {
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
pub fn once<T>(future: impl Future<Output = io::Result<T>>) -> io::Result<T> {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result,
        Poll::Pending => Err(ErrorKind::WouldBlock.into()),
    }
}

#[test]
fn cancelled_reads_lose_nothing() {
    fn property(Reading(builder, bytes): Reading, Traffic { script, sizes }: Traffic) {
        let (mut reader, mut calls) =
            (builder.build_async(PendingIfBlocked(Flaky::new(&bytes[..], &script))), 0);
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
        assert_eq!(read_all(read, &sizes), read_in_one_piece(&builder, &bytes));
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

/// Reads once into `room` uninitialised bytes. Returns the text, and how many bytes of the buffer
/// are initialised afterwards.
fn read_uninit(reader: &mut (impl AsyncRead + Unpin), room: usize) -> (io::Result<Vec<u8>>, usize) {
    let mut buffer = vec![MaybeUninit::uninit(); room];
    let mut buf = ReadBuf::uninit(&mut buffer);
    let read =
        std::future::poll_fn(|cx| Pin::new(&mut *reader).poll_read(cx, &mut buf).map_ok(|()| 0));
    (once(read).map(|_| buf.filled().to_vec()), buf.initialized().len())
}

#[tokio::test]
async fn a_poll_initialises_only_the_text_that_it_delivers() -> io::Result<()> {
    for encoding in [None, Some(UTF_1)] {
        let (mut sender, receiver) = tokio::io::duplex(64);
        let mut reader = DecodeReaderBytesBuilder::new().encoding(encoding).build_async(receiver);
        for _ in 0..2 {
            assert!(matches!(read_uninit(&mut reader, 1 << 20), (Err(_), 0)));
            sender.write_all(b"a").await?;
            let (text, initialized) = read_uninit(&mut reader, 1 << 20);
            assert_eq!((text?, initialized), (b"a".to_vec(), 1));
        }
    }
    Ok(())
}

#[test]
fn buffers_that_are_not_initialised_get_the_same_text() {
    fn property(Reading(builder, bytes): Reading, Traffic { script, sizes }: Traffic) {
        let mut reader = builder.build_async(PendingIfBlocked(Flaky::new(&bytes[..], &script)));
        let read = |buffer: &mut [u8]| {
            Read::read(&mut &read_uninit(&mut reader, buffer.len()).0?[..], buffer)
        };
        assert_eq!(read_all(read, &sizes), read_in_one_piece(&builder, &bytes));
    }
    check(3000, property as fn(_, _));
}

#[test]
fn bytes_that_pass_through_are_not_read_ahead() {
    let mut reader = DecodeReaderBytesBuilder::new().build_async(&[b'a'; 100][..]);
    for left in [90, 80] {
        assert_eq!(read_uninit(&mut reader, 10).0.unwrap(), [b'a'; 10]);
        assert_eq!(reader.get_ref().len(), left);
    }
}
