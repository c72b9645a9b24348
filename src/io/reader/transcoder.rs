//! The state machine of both readers. It does no I/O itself.
//!
//! The source is passed in as a function, and everything read from it is stored before it is called
//! again. So no byte is lost if any call fails, returns `Pending`, or is the last before a future
//! is cancelled.

use std::ops::Range;
use std::string::String;
use std::task::{Poll, ready};
use std::vec::Vec;
use std::{fmt, io, mem};

use super::input::{Input, ReadOnce, copy_prefix};
use super::plan::{Guess, Options};
use crate::io::error::{MalformedError, invalid_data};
use crate::stream::{OnError, Stop};
use crate::{Decoder, Encoding};

/// The length of the longest signature, which the input buffer must be able to hold.
pub(super) const LEAST_BUFFER: usize = 4;

/// If the caller's buffer is smaller than this, text is decoded into the staging buffer and copied
/// from there.
const LEAST_DIRECT_OUTPUT: usize = 32;

pub(super) const STAGE_LEN: usize = 8 * 1024;

#[derive(Debug)]
enum ReaderState {
    Sniffing,
    PassingThrough,
    Decoding(Decoder, Next),
}

/// What a decoding reader does next.
#[derive(Debug)]
enum Next {
    /// Read from the source, because the decoder has produced all the text that it can.
    Read,
    /// Decode, because there is input, or the decoder may still hold text from earlier input.
    Decode,
    /// Report this error. The text before it has been delivered.
    Report(MalformedError),
    /// Report that detection found several candidates, which this message names.
    ReportAmbiguity(String),
    End,
}

pub(super) struct Transcoder<B> {
    options: Options,
    input: Input<B>,
    state: ReaderState,
    had_errors: bool,
    /// The staging buffer, which holds text for `BufRead` and for small reads. It is allocated when
    /// it is first needed.
    stage: Vec<u8>,
    /// The part of `stage` that is not yet delivered.
    staged: Range<usize>,
}

/// Leaves out the buffers.
impl<B> fmt::Debug for Transcoder<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transcoder")
            .field("options", &self.options)
            .field("state", &self.state)
            .field("offset", &self.input.offset)
            .finish_non_exhaustive()
    }
}

impl<B> Transcoder<B> {
    pub(super) fn encoding(&self) -> Option<&'static Encoding> {
        match &self.state {
            ReaderState::Decoding(decoder, _) => Some(decoder.encoding()),
            ReaderState::Sniffing | ReaderState::PassingThrough => None,
        }
    }

    pub(super) fn had_errors(&self) -> bool {
        self.had_errors
    }

    pub(super) fn consume(&mut self, len: usize) {
        self.staged.start += len.min(self.staged.len());
    }
}

impl<B: AsMut<[u8]>> Transcoder<B> {
    /// `buffer` must be at least `LEAST_BUFFER` bytes long.
    pub(super) fn new(options: Options, buffer: B) -> Self {
        let mut transcoder = Transcoder {
            options,
            input: Input::new(buffer),
            state: ReaderState::Sniffing,
            had_errors: false,
            stage: Vec::new(),
            staged: 0..0,
        };
        transcoder.sniff();
        transcoder
    }

    /// Leaves `ReaderState::Sniffing` if the input so far is enough to decide the plan.
    fn sniff(&mut self) {
        let (ended, is_full) = (self.input.ended, self.input.is_full());
        let start = self.input.bytes();
        let guess = match self.options.guess.filter(|_| self.options.guesses(start)) {
            Some(guess) if ended || is_full => guess(start, ended),
            Some(_) => return,
            None => Guess::default(),
        };
        if let Some(plan) = self.options.decide(start, ended) {
            self.input.consume(plan.skip);
            let decoder = self.options.decoder(plan, &guess);
            let next = guess
                .ambiguity
                .filter(|_| self.options.strict)
                .map_or(Next::Decode, Next::ReportAmbiguity);
            self.state = decoder.map_or(ReaderState::PassingThrough, |decoder| {
                ReaderState::Decoding(decoder, next)
            });
        }
    }

    /// Whether a read can go straight to the source, because bytes pass through and none are
    /// buffered.
    #[cfg(feature = "tokio")]
    pub(super) fn is_transparent(&mut self) -> bool {
        matches!(self.state, ReaderState::PassingThrough)
            && self.staged.is_empty()
            && self.input.bytes().is_empty()
            && !self.input.ended
    }

    /// Implements `Read::read`.
    pub(super) fn poll_read(
        &mut self,
        mut source: impl ReadOnce,
        dst: &mut [u8],
    ) -> Poll<io::Result<usize>> {
        if dst.is_empty() {
            return Poll::Ready(Ok(0));
        }
        if self.staged.is_empty() {
            ready!(self.poll_sniff(&mut source, dst.len()))?;
            if dst.len() >= LEAST_DIRECT_OUTPUT || matches!(self.state, ReaderState::PassingThrough)
            {
                return self.poll_text(&mut source, dst);
            }
        }
        let len = copy_prefix(ready!(self.poll_fill_buf(source))?, dst);
        self.consume(len);
        Poll::Ready(Ok(len))
    }

    /// Implements `BufRead::fill_buf`.
    pub(super) fn poll_fill_buf(&mut self, mut source: impl ReadOnce) -> Poll<io::Result<&[u8]>> {
        if self.staged.is_empty() {
            ready!(self.poll_sniff(&mut source, usize::MAX))?;
            let mut stage = mem::take(&mut self.stage);
            stage.resize(STAGE_LEN, 0);
            let len = self.poll_text(&mut source, &mut stage);
            self.stage = stage;
            self.staged = 0..ready!(len)?;
        }
        Poll::Ready(Ok(&self.stage[self.staged.clone()]))
    }

    /// Reads until the plan is decided. The bytes may turn out to pass through, in which case the
    /// reader must not read ahead. So it reads more than the `wanted` bytes that the caller asked
    /// for only if the plan depends on them.
    pub(super) fn poll_sniff(
        &mut self,
        source: &mut impl ReadOnce,
        wanted: usize,
    ) -> Poll<io::Result<()>> {
        while matches!(self.state, ReaderState::Sniffing) {
            let start = self.input.bytes();
            let most = if self.options.guesses(start) {
                usize::MAX
            } else {
                wanted.saturating_sub(start.len()).max(1)
            };
            ready!(self.input.poll_more(source, most))?;
            self.sniff();
        }
        Poll::Ready(Ok(()))
    }

    /// Writes some text to `dst`, or returns 0 at the end of the stream. It reads from the source
    /// only when it has no text to deliver.
    fn poll_text(&mut self, source: &mut impl ReadOnce, dst: &mut [u8]) -> Poll<io::Result<usize>> {
        let input = &mut self.input;
        let ReaderState::Decoding(decoder, next) = &mut self.state else {
            return input.poll_pass_through(source, dst);
        };
        let on_error = if self.options.strict { OnError::Report } else { OnError::Replace };
        loop {
            match next {
                Next::Read if decoder.copies_utf8() => {
                    let len = ready!(input.poll_utf8(source, dst))?;
                    if !input.awaits_utf8() {
                        *next = Next::Decode;
                    }
                    if len > 0 {
                        return Poll::Ready(Ok(len));
                    }
                    continue;
                }
                Next::Read => ready!(input.poll_more(source, usize::MAX))?,
                Next::Decode => {}
                Next::Report(error) => {
                    let error = invalid_data(error.clone());
                    (*next, self.had_errors) = (Next::Decode, true);
                    return Poll::Ready(Err(error));
                }
                Next::ReportAmbiguity(message) => {
                    let error = io::Error::new(io::ErrorKind::InvalidData, mem::take(message));
                    *next = Next::Decode;
                    return Poll::Ready(Err(error));
                }
                Next::End => return Poll::Ready(Ok(0)),
            }
            let last = input.ended;
            let outcome = decoder.decode(input.bytes(), dst, last, on_error);
            input.consume(outcome.read);
            self.had_errors |= outcome.replaced;
            *next = match outcome.stop {
                Stop::InputEmpty if last => Next::End,
                Stop::InputEmpty => Next::Read,
                Stop::OutputFull => Next::Decode,
                Stop::Error(error) => Next::Report(MalformedError {
                    encoding: decoder.encoding(),
                    offset: input.offset.saturating_sub((error.len + error.after).into()),
                    len: error.len.into(),
                    kind: error.kind,
                    unknown_escape: decoder.unknown_escape(),
                }),
            };
            if outcome.written > 0 {
                return Poll::Ready(Ok(outcome.written));
            }
        }
    }
}
