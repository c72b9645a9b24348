//! The state machine of both writers. It does no I/O itself.
//!
//! It accepts text only after its last call to the sink. So a write that fails, or is pending, has
//! accepted nothing, and any call can be repeated.

use std::io;
use std::task::{Poll, ready};

use super::input::{Input, InputBuffer, Rejection};
use super::output::{Handler, OutputBuffer};
use crate::Encoding;
use crate::io::error::{MalformedError, UnmappableError, invalid_data};
use crate::stream::Carry;

/// The inner writer.
pub(super) trait Sink {
    fn poll_write(&mut self, bytes: &[u8]) -> Poll<io::Result<usize>>;

    fn poll_flush(&mut self) -> Poll<io::Result<()>>;
}

pub(super) struct Stream {
    input: InputBuffer,
    output: OutputBuffer,
    phase: Phase,
    /// The error for a text that ended within a character, until it is reported.
    truncation: Option<MalformedError>,
}

#[derive(Clone, Copy)]
enum Phase {
    /// Nothing has been written yet. The stream will start with this signature, which may be empty.
    Fresh(&'static [u8]),
    Writing,
    /// No more text is accepted. The final bytes are waiting for room in the output buffer.
    Closed,
    /// The final bytes are in the output buffer.
    Ending,
    Finished,
}

impl Stream {
    pub(super) fn new(encoding: &'static Encoding) -> Stream {
        let (input, output) = (InputBuffer::new(), OutputBuffer::new(encoding));
        Stream { input, output, phase: Phase::Fresh(&[]), truncation: None }
    }

    pub(super) fn set_signature(&mut self, yes: bool) {
        if let Phase::Fresh(signature) = &mut self.phase {
            *signature = self.output.encoding.signature().filter(|_| yes).unwrap_or_default();
        }
    }

    pub(super) fn set_replacement(&mut self, replacement: char) {
        self.output.set_replacement(replacement);
    }

    pub(super) fn set_handler(&mut self, handler: Handler) {
        self.output.set_handler(handler);
    }

    pub(super) fn replaced(&self) -> u64 {
        self.output.replaced
    }

    pub(super) fn encoding(&self) -> &'static Encoding {
        self.output.encoding
    }

    /// Accepts a start of `src`, as `write` does, and returns its length.
    #[inline(always)]
    pub(super) fn poll_write(
        &mut self,
        sink: &mut impl Sink,
        src: Input<'_>,
    ) -> Poll<io::Result<usize>> {
        if matches!(self.phase, Phase::Writing)
            && self.input.is_between_characters()
            && self.output.try_batch(src)
        {
            return Poll::Ready(Ok(self.input.advance(src.bytes().len())));
        }
        self.poll_encode(sink, src)
    }

    /// Does the work of `poll_write` for input that cannot be added to the batch.
    fn poll_encode(&mut self, sink: &mut impl Sink, src: Input<'_>) -> Poll<io::Result<usize>> {
        if let Phase::Closed | Phase::Ending | Phase::Finished = self.phase {
            let error = io::Error::other("write to an EncodeWriter whose stream has ended");
            return Poll::Ready(Err(error));
        }
        ready!(self.poll_room(sink))?;
        match transfer(&mut self.input, &mut self.output, src) {
            (0, Some(rejection)) => {
                ready!(self.poll_drain(sink))?;
                Poll::Ready(Err(self.input.report(rejection, src.bytes())))
            }
            // If there was a rejection, the next call finds it again before consuming anything, and
            // reports it then.
            (taken, _) => Poll::Ready(Ok(taken)),
        }
    }

    pub(super) fn poll_flush(&mut self, sink: &mut impl Sink) -> Poll<io::Result<()>> {
        ready!(self.poll_room(sink))?;
        ready!(self.poll_drain(sink))?;
        sink.poll_flush()
    }

    /// Ends the stream and flushes it, unless that is done.
    pub(super) fn poll_finish(&mut self, sink: &mut impl Sink) -> Poll<io::Result<()>> {
        self.begin();
        if let Phase::Writing | Phase::Closed = self.phase {
            self.phase = Phase::Closed;
            ready!(self.poll_room(sink))?;
            self.output.end();
            (self.phase, self.truncation) = (Phase::Ending, self.input.end());
        }
        if let Phase::Ending = self.phase {
            ready!(self.poll_flush(sink))?;
            self.phase = Phase::Finished;
        }
        Poll::Ready(Ok(()))
    }

    /// Fails once if the finished text ended within a character.
    pub(super) fn take_truncation(&mut self) -> io::Result<()> {
        self.truncation.take().map_or(Ok(()), |error| Err(invalid_data(error)))
    }

    fn begin(&mut self) {
        if let Phase::Fresh(signature) = self.phase {
            self.output.begin(signature);
            self.phase = Phase::Writing;
        }
    }

    /// Makes sure that the output buffer has room to encode more text.
    fn poll_room(&mut self, sink: &mut impl Sink) -> Poll<io::Result<()>> {
        self.begin();
        self.output.encode_batch();
        if self.output.has_room() { Poll::Ready(Ok(())) } else { self.poll_drain(sink) }
    }

    fn poll_drain(&mut self, sink: &mut impl Sink) -> Poll<io::Result<()>> {
        while let bytes @ [_, ..] = self.output.bytes() {
            match ready!(sink.poll_write(bytes)) {
                Ok(0) => return Poll::Ready(Err(io::ErrorKind::WriteZero.into())),
                Ok(len) => self.output.consume(len),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Poll::Ready(Err(error)),
            }
        }
        Poll::Ready(Ok(()))
    }
}

/// Encodes a prefix of `src` into the output buffer. Returns the length of that prefix, and the
/// rejection if the bytes after it were rejected.
fn transfer(
    input: &mut InputBuffer,
    output: &mut OutputBuffer,
    src: Input<'_>,
) -> (usize, Option<Rejection>) {
    let (mut taken, mut joined) = (0, Carry::default());
    while taken < src.bytes().len() && output.has_room() {
        let (read, unmappable) = match input.text(src.after(taken), &mut joined) {
            Ok(Some(text)) => output.push(text, input.offset),
            Ok(None) => return (src.bytes().len(), None),
            Err(error) => return (taken, Some(Rejection::Malformed(error))),
        };
        taken += input.advance(read);
        if let Some(character) = unmappable {
            let (encoding, offset) = (output.encoding, input.offset);
            let error = UnmappableError { encoding, offset, character };
            return (taken, Some(Rejection::Unmappable(error)));
        }
    }
    (taken, None)
}
