//! `AsyncEncodeWriter`, and connections that are wrapped in both directions.

use std::io::{self, ErrorKind, Write};
use std::marker::PhantomPinned;
use std::pin::{Pin, pin};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll};

use futures_util::{SinkExt, StreamExt};
use legacy_utf::*;
use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::codec::{Framed, LinesCodec};

use crate::async_reader::once;
use crate::support::checks::{Act, Flaky};
use crate::support::reference::encode_in;

/// A sink that follows a script, is pending where that would block, and is not `Unpin`.
struct Slow(Arc<Mutex<Sunk>>, PhantomPinned);

struct Sunk {
    bytes: Flaky<Vec<u8>>,
    is_shut_down: bool,
}

impl Slow {
    fn new(script: &[Act]) -> (Slow, Arc<Mutex<Sunk>>) {
        let sunk = Sunk { bytes: Flaky::new(Vec::new(), script), is_shut_down: false };
        let sunk = Arc::new(Mutex::new(sunk));
        (Slow(Arc::clone(&sunk), PhantomPinned), sunk)
    }

    fn poll<T>(&self, call: impl FnOnce(&mut Sunk) -> io::Result<T>) -> Poll<io::Result<T>> {
        let mut sunk = self.0.lock().unwrap();
        assert!(!sunk.is_shut_down);
        match call(&mut sunk) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => Poll::Pending,
            result => Poll::Ready(result),
        }
    }
}

impl AsyncWrite for Slow {
    fn poll_write(
        self: Pin<&mut Self>,
        _: &mut Context<'_>,
        buf: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.poll(|sunk| sunk.bytes.write(buf))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.poll(|sunk| sunk.bytes.flush())
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        if self.0.lock().unwrap().is_shut_down {
            return Poll::Ready(Ok(()));
        }
        self.poll(|sunk| sunk.bytes.flush().map(|()| sunk.is_shut_down = true))
    }
}

const PENDING: Act = Act::Fail(ErrorKind::WouldBlock);

#[cfg(feature = "quickcheck")]
mod properties {
    use legacy_utf::differential::WriteCase;

    use super::*;
    use crate::support::handlers::answer;
    use crate::support::inputs::seed;

    enum Call<'a> {
        Write(&'a [u8]),
        Flush,
        Finish,
    }

    /// Writes `bytes` in pieces of up to `len`, skips what is rejected, and ends the stream. It
    /// repeats each call that would block, and returns the errors.
    fn drive(
        mut bytes: &[u8],
        len: usize,
        mut call: impl FnMut(Call) -> io::Result<usize>,
    ) -> Vec<String> {
        let (mut errors, mut accepted) = (Vec::new(), 0);
        loop {
            let is_last = bytes.is_empty();
            // However much a write accepts, the pieces end at the same places.
            let piece = &bytes[..bytes.len().min(1 + bytes.len().saturating_sub(1) % len)];
            match call(if is_last { Call::Finish } else { Call::Write(piece) }) {
                Ok(_) if is_last => return errors,
                Ok(taken) => (bytes, accepted) = (&bytes[taken..], accepted + taken),
                Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                Err(error) => {
                    errors.push(format!("{error:?}"));
                    let end = match error.downcast::<UnmappableError>() {
                        Ok(error) => error.offset() as usize + error.character().len_utf8(),
                        Err(error) => {
                            let error: MalformedError = error.downcast().unwrap();
                            error.offset() as usize + error.len()
                        }
                    };
                    bytes = &bytes[end - accepted..];
                }
            }
            if accepted % 7 == 3 {
                // If this is pending, it is cancelled.
                _ = call(Call::Flush);
            }
        }
    }

    #[test]
    fn both_writers_give_the_same_bytes_and_errors() {
        let mut rng = fastrand::Rng::with_seed(seed());
        let mut generator = quickcheck::Gen::from_size_and_seed(100, seed());
        let cases = |encoding: &'static Encoding| {
            std::iter::repeat_n(encoding, if encoding.is_single_byte() { 4 } else { 40 })
        };
        for encoding in Encoding::all().flat_map(cases) {
            let case = WriteCase::arbitrary_in(encoding, &mut generator);
            let (mut text, len) = (case.text().as_bytes().to_vec(), 1 << rng.u8(..10));
            let [is_damaged, is_truncated, signs, replaces, handles] =
                [(); 5].map(|()| rng.u8(..4) == 0);
            if is_damaged {
                text.insert(rng.usize(..=text.len()), 0xFF);
            }
            text.extend(is_truncated.then_some(0xE8));
            let handler =
                move |error: &UnmappableError| answer(error.offset() + 6).filter(|_| handles);
            // A replacement that is itself unmappable counts as none.
            let unmappable = case.unmappables().first().filter(|_| !replaces);
            let replacement = unmappable.map_or('?', |it| case.text()[it.clone()].parse().unwrap());

            let writer = EncodeWriter::new(Vec::new(), case.encoding()).with_signature(signs);
            let mut writer = writer.with_replacement(replacement).on_unmappable(handler);
            let expected = drive(&text, len, |call| match call {
                Call::Write(bytes) => writer.write(bytes),
                Call::Flush => writer.flush().map(|()| 0),
                Call::Finish => writer.try_finish().map(|()| 0),
            });

            let script = [PENDING, Act::Move(rng.usize(1..9)), PENDING, PENDING, Act::Move(50)];
            let (sink, sunk) = Slow::new(&script[rng.usize(..3)..]);
            let ours = AsyncEncodeWriter::new(sink, case.encoding()).with_signature(signs);
            let mut ours = pin!(ours.with_replacement(replacement).on_unmappable(handler));
            let errors = drive(&text, len, |call| match call {
                Call::Write(bytes) => once(ours.write(bytes)),
                Call::Flush if sunk.lock().unwrap().is_shut_down => Ok(0),
                Call::Flush => once(ours.flush()).map(|()| 0),
                Call::Finish => once(ours.shutdown()).map(|()| 0),
            });

            let sunk = sunk.lock().unwrap();
            assert_eq!((errors, ours.replaced()), (expected, writer.replaced()));
            let is_plain = !(is_damaged || signs || replaces || handles);
            assert!(sunk.is_shut_down && (!is_plain || sunk.bytes.inner == case.bytes()));
            assert!(sunk.bytes.inner == writer.finish().unwrap(), "{case:?}");
        }
    }
}

#[test]
fn a_cancelled_write_has_accepted_nothing() {
    let (sink, sunk) = Slow::new(&[PENDING, PENDING, Act::Move(5000)]);
    let (mut writer, mut accepted, mut cancelled) =
        (pin!(AsyncEncodeWriter::new(sink, UTF_1)), String::new(), 0);
    for number in 0..200 {
        let text = format!("{number} ").repeat(500);
        match once(writer.write(text.as_bytes())) {
            Ok(len) => accepted += &text[..len],
            Err(_) => cancelled += 1,
        }
    }
    while once(writer.shutdown()).is_err() {}
    assert!(cancelled > 10 && sunk.lock().unwrap().bytes.inner == accepted.as_bytes());
}

#[test]
fn a_pending_shutdown_closes_the_shift_once_and_then_reports_a_truncated_character() {
    let (sink, sunk) = Slow::new(&[PENDING]);
    let mut writer = pin!(AsyncEncodeWriter::new(sink, ISO_2022_JP));
    once(writer.write_all(&"あい".as_bytes()[..5])).unwrap();
    let error = loop {
        match once(writer.shutdown()).unwrap_err() {
            error if error.kind() == ErrorKind::WouldBlock => {
                assert_eq!(once(writer.write(b"a")).unwrap_err().kind(), ErrorKind::Other);
            }
            error => break error.downcast::<MalformedError>().unwrap(),
        }
    };
    assert_eq!((error.offset(), error.bytes()), (3, &b"\xE3\x81"[..]));
    assert!(sunk.lock().unwrap().is_shut_down && once(writer.shutdown()).is_ok());
    assert_eq!(sunk.lock().unwrap().bytes.inner, b"\x1B$B$\"\x1B(B");
}

#[test]
fn debug_output_shows_the_inner_writer_and_the_encoding() {
    let shown = format!("{:?}", AsyncEncodeWriter::new(vec![1_u8, 2], UTF_1));
    assert!(shown.contains("[1, 2]") && shown.contains("UTF-1"), "{shown}");
}

#[test]
fn taking_the_inner_writer_does_not_end_the_stream() {
    let mut writer = AsyncEncodeWriter::new(Vec::new(), ISO_2022_JP);
    once(writer.write_all("あ".as_bytes())).and_then(|()| once(writer.flush())).unwrap();
    writer.get_mut().push(b'!');
    assert_eq!((writer.encoding(), writer.get_ref().len()), (ISO_2022_JP, 6));
    assert_eq!(writer.into_inner(), b"\x1B$B$\"!");
}

fn decoding<R: AsyncRead>(source: R) -> AsyncDecodeReaderBytes<R> {
    DecodeReaderBytesBuilder::new().encoding(Some(UTF_EBCDIC)).strict(true).build_async(source)
}

#[test]
fn the_reader_passes_every_call_of_a_writer_through() {
    let (sink, sunk) = Slow::new(&[PENDING, Act::Move(9), PENDING]);
    let mut reader = pin!(decoding(tokio::io::join(tokio::io::empty(), sink)));
    assert!(once(reader.write(b"ab")).is_err() && !reader.is_write_vectored());
    assert_eq!(once(reader.write(b"ab")).unwrap(), 2);
    assert!(once(reader.flush()).is_err() && once(reader.flush()).is_ok());
    while once(reader.shutdown()).is_err() {}
    let sunk = sunk.lock().unwrap();
    assert!(sunk.is_shut_down && sunk.bytes.inner == b"ab");

    let mut reader = decoding(io::Cursor::new(Vec::new()));
    let written = once(reader.write_vectored(&[b"ab", b"cd"].map(|it| io::IoSlice::new(it))));
    assert!(reader.is_write_vectored() && written.unwrap() == 4);
    assert_eq!(reader.get_ref().get_ref(), b"abcd");
}

#[test]
fn the_writer_passes_every_call_of_a_reader_through() {
    let mut writer = AsyncEncodeWriter::new(&b"abc\xFF"[..], UTF_EBCDIC);
    assert_eq!(once(writer.read_u8()).unwrap(), b'a');
    writer.consume(1);
    assert_eq!(once(writer.fill_buf()).unwrap(), b"c\xFF");
}

#[tokio::test]
async fn a_line_protocol_runs_over_tcp_with_both_ends_wrapped_in_either_order() -> io::Result<()> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let socket = TcpStream::connect(listener.local_addr()?).await?;
    let server = async {
        let mut client = decoding(AsyncEncodeWriter::new(listener.accept().await?.0, UTF_EBCDIC));
        let mut line = String::new();
        while client.read_line(&mut line).await? > 0 {
            client.write_all(std::mem::take(&mut line).to_uppercase().as_bytes()).await?;
            client.flush().await?;
        }
        client.write_all("Tschüss".as_bytes()).await?;
        client.shutdown().await
    };
    let client = async {
        let mut host = AsyncEncodeWriter::new(decoding(socket), UTF_EBCDIC);
        for request in ["Köln?\n".into(), "привет 😀 ".repeat(20_000) + "\n"] {
            let mut answer = String::new();
            host.write_all(request.as_bytes()).await?;
            host.flush().await?;
            host.read_line(&mut answer).await?;
            assert!(answer == request.to_uppercase());
        }
        host.shutdown().await?;
        let mut last = Vec::new();
        host.into_inner().into_inner().read_to_end(&mut last).await?;
        assert_eq!(last, encode_in(UTF_EBCDIC, "Tschüss"));
        Ok(())
    };
    tokio::try_join!(server, client).map(drop)
}

#[tokio::test]
async fn framed_lines_go_both_ways() -> Result<(), Box<dyn std::error::Error>> {
    let (near, mut far) = tokio::io::duplex(64);
    let mut lines =
        Framed::new(AsyncEncodeWriter::new(decoding(near), UTF_EBCDIC), LinesCodec::new());
    far.write_all(&encode_in(UTF_EBCDIC, "東京\n")).await?;
    assert_eq!(lines.next().await.unwrap()?, "東京");
    lines.send("5 €").await?;
    SinkExt::<&str>::close(&mut lines).await?;
    let mut sent = Vec::new();
    far.read_to_end(&mut sent).await?;
    assert_eq!(sent, encode_in(UTF_EBCDIC, "5 €\n"));
    Ok(())
}
