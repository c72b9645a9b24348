//! The state machine of both readers. It does no I/O itself.
//!
//! The source is passed in as a function, and everything read from it is stored before it is called
//! again. So no byte is lost if any call fails, returns `Pending`, or is the last before a future
//! is cancelled.

use std::boxed::Box;
use std::string::String;
use std::task::{Poll, ready};
use std::vec::Vec;
use std::{fmt, io, mem};

use super::guess::{self, Progress};
use super::index::Index;
use super::input::{Input, ReadOnce, copy_prefix};
use super::line_ends::{self, Nel};
use super::plan::{Options, Reading, Start};
use super::xml::{self, Rewrite};
use crate::decoder::TextBuffer;
use crate::io::error::{AmbiguityError, MalformedError, invalid_data};
use crate::stream::{OnError, Stop};
use crate::{Decoder, Encoding};

/// The length of the longest signature, which the input buffer must be able to hold.
pub(super) const LEAST_BUFFER: usize = 4;

/// A decoder is given at least this much room.
pub(super) const LEAST_OUTPUT: usize = 32;

#[derive(Debug)]
pub(super) enum State {
    Sniffing,
    Reading(Reading, Next),
    /// Every read fails with this message.
    Unreadable(String),
}

/// What a reader does next.
#[derive(Debug)]
pub(super) enum Next {
    /// Read from the source, because no more text can be made of the input.
    Read,
    /// Convert, because there is input, or the decoder may still hold text from earlier input.
    Convert,
    /// Ask the guess, because all the bytes that it has agreed on are converted.
    Compare,
    /// Report this error. The text before it has been delivered.
    Report(Report),
    End,
}

/// An error that only a strict reader has. Reading can go on after it.
#[derive(Debug)]
pub(super) enum Report {
    Malformed(MalformedError),
    Ambiguity(AmbiguityError),
}

/// What one step of the state machine gave.
pub(super) enum Event {
    /// The output holds the text of the step, which may be none.
    Text,
    Error(Report),
    End,
}

pub(super) struct Transcoder<B> {
    pub(super) options: Options,
    pub(super) on_error: OnError,
    pub(super) input: Input<B>,
    pub(super) state: State,
    pub(super) had_errors: bool,
    /// How many bytes of text come before those of the next step.
    pub(super) position: u64,
    rewrite: Rewrite,
    /// This is set from the first seek on.
    pub(super) index: Option<Box<Index>>,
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
    pub(super) fn decoder(&self) -> Option<&Decoder> {
        match &self.state {
            State::Reading(reading, _) => reading.decoder.as_ref(),
            State::Sniffing | State::Unreadable(_) => None,
        }
    }

    /// Whether all the remaining bytes pass through.
    pub(super) fn never_decodes(&self) -> bool {
        matches!(self.state, State::Reading(Reading { decoder: None, guess: None, .. }, _))
    }

    /// Whether the rest of the text is what the source has yet to give, as it is.
    pub(super) fn is_transparent(&self) -> bool {
        self.never_decodes() && matches!(self.state, State::Reading(_, Next::Read))
    }
}

impl<B: AsMut<[u8]>> Transcoder<B> {
    /// The buffer of `input` must be at least `LEAST_BUFFER` bytes long.
    pub(super) fn new(mut options: Options, mut input: Input<B>) -> Self {
        if options.xml.is_some() {
            options.window = options.window.max(xml::WAIT);
            input.reserve(xml::WAIT);
        }
        if options.guess.is_some() {
            input.reserve(options.window.max(guess::SHORTEST_WINDOW));
        }
        let mut transcoder = Transcoder {
            options,
            on_error: if options.strict { OnError::Report } else { OnError::Replace },
            input,
            state: State::Sniffing,
            had_errors: false,
            position: 0,
            rewrite: Rewrite::default(),
            index: None,
        };
        transcoder.sniff();
        transcoder
    }

    /// Leaves `State::Sniffing` if the input so far is enough to decide how to read.
    pub(super) fn sniff(&mut self) {
        let ended = self.input.ended;
        match self.options.start(self.input.bytes(), ended) {
            Some(Ok(Start { skip, reading, candidates, rewrite })) => {
                self.input.consume(skip);
                self.rewrite = rewrite;
                let next = match self.input.len() {
                    0 if !ended => Next::Read,
                    _ => after_choice(&self.options, candidates, 0),
                };
                self.state = State::Reading(reading, next);
            }
            Some(Err(message)) => self.state = State::Unreadable(message),
            None => {}
        }
    }

    /// Reads until it is decided how to read. The bytes may turn out to pass through, in which case
    /// the reader must not read ahead. So it reads more than the `wanted` bytes that the caller asked
    /// for only if the decision depends on them.
    pub(super) fn poll_sniff(
        &mut self,
        source: &mut impl ReadOnce,
        wanted: usize,
    ) -> Poll<io::Result<()>> {
        while matches!(self.state, State::Sniffing) {
            let start = self.input.bytes();
            let most = if self.options.reads_ahead(start) {
                usize::MAX
            } else {
                wanted.saturating_sub(start.len()).max(1)
            };
            ready!(self.input.poll_more(source, most))?;
            self.sniff();
        }
        Poll::Ready(match &self.state {
            State::Unreadable(message) => {
                Err(io::Error::new(io::ErrorKind::InvalidData, &**message))
            }
            _ => Ok(()),
        })
    }

    /// Puts some text into `dst`, or none at the end of the stream. It reads from the source only
    /// when it has no text to deliver.
    pub(super) fn poll_text(
        &mut self,
        source: &mut impl ReadOnce,
        dst: &mut TextBuffer<impl AsMut<[u8]>>,
    ) -> Poll<io::Result<()>> {
        loop {
            return Poll::Ready(match ready!(self.poll_step(source, dst, usize::MAX))? {
                Event::Text if dst.len() == 0 => continue,
                Event::Text | Event::End => Ok(()),
                Event::Error(Report::Malformed(error)) => Err(invalid_data(error)),
                Event::Error(Report::Ambiguity(error)) => Err(invalid_data(error)),
            });
        }
    }

    /// Does the next thing, which converts no more than `most` bytes of the source. `dst` must have
    /// room for `LEAST_OUTPUT` bytes, unless the bytes pass through.
    pub(super) fn poll_step(
        &mut self,
        source: &mut impl ReadOnce,
        dst: &mut TextBuffer<impl AsMut<[u8]>>,
        most: usize,
    ) -> Poll<io::Result<Event>> {
        let (room, is_transparent) = (dst.clear().len(), self.is_transparent());
        let State::Reading(reading, next) = &mut self.state else {
            return self.poll_sniff(source, room).map_ok(|()| Event::Text);
        };
        let (input, mut limit) = (&mut self.input, most);
        if let (Some(index), Next::Read | Next::Convert) = (&mut self.index, &next) {
            limit = limit.min(index.visit(reading, input, self.position));
        }
        let is_free = most == usize::MAX && reading.guess.is_none();
        match next {
            Next::Read if is_free && is_transparent => {
                let len = ready!(source(dst.clear()))?;
                dst.keep_bytes(len);
                input.offset += len as u64;
                self.position += len as u64;
                return Poll::Ready(Ok(if len == 0 { Event::End } else { Event::Text }));
            }
            Next::Read
                if is_free
                    && reading.decoder.as_ref().is_some_and(Decoder::copies_utf8)
                    && input.awaits_utf8() =>
            {
                ready!(input.poll_utf8(source, dst))?;
                if !input.awaits_utf8() {
                    *next = Next::Convert;
                }
            }
            Next::Read => {
                ready!(input.poll_more(source, usize::MAX))?;
                *next = Next::Convert;
            }
            Next::Convert => {
                if self.convert(dst, limit) {
                    return Poll::Ready(Ok(Event::End));
                }
            }
            Next::Compare => {
                let (offset, ended) = (input.offset, input.ended);
                let advance = reading.guess.as_ref().map(|guess| guess.advance);
                *next = match advance.map(|it| it(reading, &self.options, input.bytes(), ended)) {
                    Some(Progress::NeedsInput) => Next::Read,
                    Some(Progress::Changed(found)) => after_choice(&self.options, found, offset),
                    Some(Progress::Agreed) | None => Next::Convert,
                };
            }
            Next::Report(_) => {
                if let Next::Report(report) = mem::replace(next, Next::Convert) {
                    self.had_errors |= matches!(report, Report::Malformed(_));
                    return Poll::Ready(Ok(Event::Error(report)));
                }
            }
            Next::End => return Poll::Ready(Ok(Event::End)),
        }
        if matches!(self.state, State::Reading(Reading { nel: Nel::ReplacedInText, .. }, _)) {
            dst.replace_nel();
        }
        self.rewrite.apply(dst, self.position);
        self.position += dst.len() as u64;
        Poll::Ready(Ok(Event::Text))
    }

    /// Converts up to `most` bytes of the input. Returns whether bytes that pass through have ended,
    /// which they do for one read only.
    fn convert(&mut self, dst: &mut TextBuffer<impl AsMut<[u8]>>, most: usize) -> bool {
        let (State::Reading(reading, next), input) = (&mut self.state, &mut self.input) else {
            return false;
        };
        let agreed = reading.guess.as_ref().map_or(u64::MAX, |guess| guess.agreed - input.offset);
        let len = agreed.min(most.min(input.len()) as u64) as usize;
        let last = input.ended && len == input.len();
        if let Nel::ReplacedInSource { line_feed } = reading.nel {
            line_ends::unify(input.edit(len), line_feed);
        }
        let src = &input.bytes()[..len];
        let (read, stop) = match &mut reading.decoder {
            Some(decoder) => {
                let outcome = dst.decode(decoder, src, last, self.on_error);
                self.had_errors |= outcome.replaced;
                self.index.iter_mut().for_each(|index| index.note(&outcome));
                (outcome.read, outcome.stop)
            }
            None if last && len == 0 => {
                (input.ended, *next) = (false, Next::Read);
                return true;
            }
            None => {
                let copied = copy_prefix(src, dst.clear());
                dst.keep_bytes(copied);
                (copied, if copied < len || last { Stop::OutputFull } else { Stop::InputEmpty })
            }
        };
        input.consume(read);
        *next = match (stop, &reading.decoder) {
            (Stop::Error(error), Some(decoder)) => {
                Next::Report(Report::Malformed(MalformedError {
                    encoding: decoder.encoding(),
                    offset: input.offset.saturating_sub((error.len + error.after).into()),
                    len: error.len.into(),
                    kind: error.kind,
                    unknown_escape: decoder.unknown_escape(),
                }))
            }
            (Stop::InputEmpty, _) if last => Next::End,
            (Stop::InputEmpty, _) if input.len() == 0 => Next::Read,
            (Stop::InputEmpty, _) if read as u64 == agreed => Next::Compare,
            _ => Next::Convert,
        };
        false
    }
}

/// What follows the choice of the first of `candidates`, for the source from `offset` on.
fn after_choice(options: &Options, candidates: Vec<&'static Encoding>, offset: u64) -> Next {
    if options.strict && candidates.len() > 1 {
        Next::Report(Report::Ambiguity(AmbiguityError { candidates, offset }))
    } else {
        Next::Convert
    }
}
