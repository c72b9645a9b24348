//! The state machine of both readers. It does no I/O itself, and knows nothing of seeking.
//!
//! The source is passed in as a function, and everything read from it is stored before it is called
//! again. So no byte is lost if any call fails, returns `Pending`, or is the last before a future
//! is cancelled.

use std::borrow::Cow;
use std::boxed::Box;
use std::ops::Range;
use std::string::String;
use std::task::{Poll, ready};
use std::vec::Vec;
use std::{fmt, io};

use super::choice::{Choice, Chooser};
use super::guessing::{Guess, Progress};
use super::input::{Input, ReadOnce};
use super::reading::{Boundary, Reading};
use super::step::{Event, Pace, Report, Step};
use crate::decoder::Output;
use crate::io::error::{AmbiguityError, MalformedError};
use crate::stream::{OnError, Stop};
use crate::{Decoder, Encoding};

#[derive(Debug, PartialEq, Eq)]
enum Phase {
    /// It needs more of the source's first bytes.
    Choosing,
    Converting,
    /// The source has ended, perhaps within a token, and the decoder is being told so.
    Finishing,
    /// Every read fails with this message.
    Unreadable(String),
}

/// What the next step delivers, before anything more is converted.
enum Pending {
    Ambiguity(AmbiguityError),
    Malformed(MalformedError),
    /// The text that takes the place of the malformed sequence at these offsets, and how many of
    /// its bytes have been delivered.
    Replacement(Range<u64>, Cow<'static, str>, usize),
}

/// A place from which a transcoder can go on as if it had read all that comes before.
pub(super) struct RestartPoint {
    /// Where it is in the source, and in the text.
    pub(super) offset: u64,
    pub(super) position: u64,
    reading: Reading,
    /// Few readers have one, and the box keeps the points of the others small.
    guess: Option<Box<Guess>>,
}

pub(super) struct Transcoder<B> {
    chooser: Chooser,
    /// This is made once. A source that is still empty leaves it open.
    choice: Option<Choice>,
    phase: Phase,
    input: Input<B>,
    reading: Reading,
    /// This is set while other encodings read the source alike.
    guess: Option<Guess>,
    /// Where the next step starts in the source, and in the text.
    boundary: Boundary,
    position: u64,
    /// Whether the decoder has given all the text that it can without more input.
    is_drained: bool,
    pending: Option<Pending>,
    had_errors: bool,
}

impl<B> fmt::Debug for Transcoder<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transcoder")
            .field("chooser", &self.chooser)
            .field("phase", &self.phase)
            .field("encoding", &self.encoding())
            .field("offset", &self.offset())
            .finish_non_exhaustive()
    }
}

impl<B> Transcoder<B> {
    pub(super) fn encoding(&self) -> Option<&'static Encoding> {
        self.reading.decoder().map(Decoder::encoding)
    }

    pub(super) fn had_errors(&self) -> bool {
        self.had_errors
    }

    pub(super) fn is_strict(&self) -> bool {
        self.chooser.options.strict
    }

    /// Whether it has made the choice that it keeps.
    pub(super) fn has_chosen(&self) -> bool {
        self.choice.is_some()
    }

    pub(super) fn has_grown(&self) -> bool {
        self.input.has_grown()
    }

    /// How many bytes of text come before those of the next step.
    pub(super) fn position(&self) -> u64 {
        self.position
    }

    /// How many bytes of the source it has converted.
    pub(super) fn offset(&self) -> u64 {
        self.input.offset()
    }

    /// The offset of the byte that it expects from its next read of the source.
    pub(super) fn read_offset(&self) -> u64 {
        self.input.offset() + self.input.len() as u64
    }

    /// Whether all the remaining bytes pass through.
    pub(super) fn never_decodes(&self) -> bool {
        self.phase == Phase::Converting && self.reading.decoder().is_none() && self.guess.is_none()
    }

    /// Whether the rest of the text is what the source has yet to give, as it is.
    pub(super) fn is_transparent(&self) -> bool {
        self.never_decodes() && self.input.len() == 0 && !self.input.has_ended()
    }

    /// A restart point for where it is, if its state can be copied.
    pub(super) fn save(&self) -> Option<RestartPoint> {
        let Boundary { offset, is_exact } = self.boundary;
        (is_exact && self.pending.is_none()).then(|| RestartPoint {
            offset,
            position: self.position,
            reading: self.reading.duplicate(),
            guess: self.guess.clone().map(Box::new),
        })
    }

    /// The offset at which the text starts.
    pub(super) fn first_offset(&self) -> u64 {
        self.choice.as_ref().map_or(0, |choice| choice.skip as u64)
    }

    /// Goes to `point`, or to the start. The source must go to that offset too.
    pub(super) fn restart(&mut self, point: Option<&RestartPoint>) {
        self.input.restart(point.map_or(self.first_offset(), |point| point.offset));
        match (point, self.choice.clone()) {
            (Some(point), _) => {
                self.begin(
                    point.reading.duplicate(),
                    point.guess.as_deref().cloned(),
                    point.position,
                );
            }
            (None, Some(choice)) => self.begin_with(choice),
            (None, None) => self.phase = Phase::Choosing,
        }
    }

    /// Goes to another offset of a source for which it `is_transparent`.
    pub(super) fn jump(&mut self, offset: u64) {
        self.input.restart(offset);
        self.begin(Reading::PASSING_THROUGH, None, offset.saturating_sub(self.first_offset()));
    }

    /// Undoes the end of the source. Returns false if that takes a restart, because the last bytes
    /// have been read as they would not be if more followed.
    pub(super) fn resume(&mut self) -> bool {
        if self.phase == Phase::Converting && self.choice.is_none() {
            self.phase = Phase::Choosing;
        }
        let can_resume = self.phase != Phase::Finishing;
        if can_resume {
            self.input.forget_end();
        }
        can_resume
    }

    /// A second transcoder at the start of the same source, which reads it in the same way.
    pub(super) fn fork(&self) -> Transcoder<Vec<u8>> {
        let mut fork = Transcoder::undecided(self.chooser.clone(), Input::allocated());
        fork.choice.clone_from(&self.choice);
        fork.restart(None);
        fork
    }

    fn undecided(chooser: Chooser, input: Input<B>) -> Self {
        Transcoder {
            chooser,
            choice: None,
            phase: Phase::Choosing,
            input,
            reading: Reading::PASSING_THROUGH,
            guess: None,
            boundary: Boundary { offset: 0, is_exact: true },
            position: 0,
            is_drained: true,
            pending: None,
            had_errors: false,
        }
    }

    /// Starts to convert at the offset of the input.
    fn begin(&mut self, reading: Reading, guess: Option<Guess>, position: u64) {
        (self.reading, self.guess, self.position) = (reading, guess, position);
        self.boundary = Boundary { offset: self.input.offset(), is_exact: true };
        (self.phase, self.is_drained, self.pending) = (Phase::Converting, true, None);
    }

    fn begin_with(&mut self, choice: Choice) {
        self.begin(Reading::from_start(choice.encoding, &self.chooser.options), choice.guess, 0);
        self.note_ambiguity(choice.candidates, 0);
    }

    /// The first of `candidates` has been chosen for the source from `offset` on.
    fn note_ambiguity(&mut self, candidates: Vec<&'static Encoding>, offset: u64) {
        if self.is_strict() && candidates.len() > 1 {
            self.pending = Some(Pending::Ambiguity(AmbiguityError { candidates, offset }));
        }
    }
}

impl<B: AsMut<[u8]>> Transcoder<B> {
    pub(super) fn new(chooser: Chooser, input: Input<B>) -> Self {
        let mut transcoder = Transcoder::undecided(chooser, input);
        transcoder.try_to_choose();
        transcoder
    }

    fn try_to_choose(&mut self) {
        let ended = self.input.has_ended();
        match self.chooser.choose(self.input.bytes(), ended) {
            Some(Ok(choice)) => {
                self.choice = (!ended || self.input.len() > 0).then(|| choice.clone());
                self.input.consume(choice.skip);
                self.begin_with(choice);
            }
            Some(Err(message)) => self.phase = Phase::Unreadable(message),
            None => {}
        }
    }

    /// Reads until it is decided how to read. The bytes may turn out to pass through, in which case
    /// the reader must not read ahead. So it reads more than the `wanted` bytes that the caller asked
    /// for only if the decision depends on them.
    pub(super) fn poll_choose(
        &mut self,
        source: &mut ReadOnce,
        wanted: usize,
    ) -> Poll<io::Result<()>> {
        while self.phase == Phase::Choosing {
            let start = self.input.bytes();
            let most = if self.chooser.reads_ahead(start) {
                usize::MAX
            } else {
                wanted.saturating_sub(start.len()).max(1)
            };
            ready!(self.input.poll_more(source, most))?;
            self.try_to_choose();
        }
        Poll::Ready(match &self.phase {
            Phase::Unreadable(why) => Err(io::Error::new(io::ErrorKind::InvalidData, &**why)),
            _ => Ok(()),
        })
    }

    /// Puts some text into `dst`, or none at the end of the stream. It reads from the source only
    /// when it has no text to deliver.
    pub(super) fn poll_text(
        &mut self,
        source: &mut ReadOnce,
        dst: &mut Output,
    ) -> Poll<io::Result<()>> {
        loop {
            if let Some(result) = ready!(self.poll_step(source, dst, Pace::Bulk))?.into_result() {
                return Poll::Ready(result);
            }
        }
    }

    /// Does the next thing. `dst` must have room for `LEAST_OUTPUT` bytes, unless it `never_decodes`.
    pub(super) fn poll_step(
        &mut self,
        source: &mut ReadOnce,
        dst: &mut Output,
        pace: Pace,
    ) -> Poll<io::Result<Step>> {
        ready!(self.poll_choose(source, dst.clear().len()))?;
        let (start, position) = (self.boundary.offset, self.position);
        let (source, event) = match self.pending.take() {
            Some(pending) => self.deliver(pending, dst),
            None => {
                let event = ready!(self.poll_advance(source, dst, pace))?;
                if let Some(choice) = &self.choice {
                    choice.rewrite.apply(dst, position);
                }
                let end = match &self.pending {
                    Some(Pending::Malformed(error)) => error.offset(),
                    _ => self.boundary.offset,
                };
                (start..end, event)
            }
        };
        self.position += dst.len() as u64;
        Poll::Ready(Ok(Step { source, text: position..self.position, event }))
    }

    fn deliver(&mut self, pending: Pending, dst: &mut Output) -> (Range<u64>, Event) {
        match pending {
            Pending::Ambiguity(error) => {
                (error.offset..error.offset, Event::Error(Report::Ambiguity(error)))
            }
            Pending::Malformed(error) => {
                self.had_errors = true;
                let source = error.offset()..error.offset() + error.len() as u64;
                match self.chooser.options.replacement(&error) {
                    Some(text) => self.deliver(Pending::Replacement(source, text, 0), dst),
                    None => (source, Event::Error(Report::Malformed(error))),
                }
            }
            Pending::Replacement(source, text, delivered) => {
                let delivered = delivered + dst.copy(&text.as_bytes()[delivered..]);
                if delivered < text.len() {
                    self.pending = Some(Pending::Replacement(source.clone(), text, delivered));
                }
                (source, Event::Replaced)
            }
        }
    }

    /// Converts if it can, or else asks the guess how far it may, or else reads, or else ends.
    fn poll_advance(
        &mut self,
        source: &mut ReadOnce,
        dst: &mut Output,
        pace: Pace,
    ) -> Poll<io::Result<Event>> {
        if pace == Pace::Bulk && ready!(self.poll_shortcut(source, dst))? {
            self.boundary.offset = self.input.offset();
        } else if self.ready_len() > 0 || !self.is_drained {
            self.convert(dst, pace);
        } else if self.advance_guess() {
            // The next step converts what the guess has agreed on.
        } else if !self.input.has_ended() {
            ready!(self.input.poll_more(source, usize::MAX))?;
        } else {
            return Poll::Ready(Ok(self.end()));
        }
        Poll::Ready(Ok(Event::Text))
    }

    /// Reads straight into `dst` if the bytes need no conversion, and returns whether it did.
    fn poll_shortcut(&mut self, source: &mut ReadOnce, dst: &mut Output) -> Poll<io::Result<bool>> {
        if self.is_transparent() {
            return self.input.poll_bytes(source, dst).map_ok(|()| true);
        }
        let validates = self.reading.decoder().is_some();
        // The input comes first, because a decoder that has finished must not be asked.
        let copies_utf8 = self.input.awaits_utf8()
            && self.guess.as_ref().map_or(validates, Guess::takes_utf8)
            && self.reading.copies_utf8();
        if copies_utf8 {
            ready!(self.input.poll_utf8(source, dst))?;
            if let Some(guess) = &mut self.guess {
                guess.pass_utf8(dst.bytes(), self.input.offset());
            }
        }
        Poll::Ready(Ok(copies_utf8))
    }

    /// How many bytes of the input may be converted.
    fn ready_len(&self) -> usize {
        let guess = self.guess.as_ref().filter(|_| self.phase != Phase::Finishing);
        let agreed = guess.map_or(u64::MAX, |guess| guess.agreed().saturating_sub(self.offset()));
        agreed.min(self.input.len() as u64) as usize
    }

    fn convert(&mut self, dst: &mut Output, pace: Pace) {
        // After an error, the decoder first gives the text of what it had already read beyond it.
        let most = if pace == Pace::Bulk { usize::MAX } else { self.is_drained.into() };
        let len = self.ready_len().min(most);
        let last = self.phase == Phase::Finishing && len == self.input.len();
        let replaces = pace == Pace::Bulk && !self.chooser.options.shows_malformed();
        let on_error = if replaces { OnError::Replace } else { OnError::Report };
        let outcome = self.reading.convert((&mut self.input, len), dst, last, on_error);

        self.had_errors |= outcome.replaced;
        self.is_drained = outcome.stop == Stop::InputEmpty;
        self.boundary = if last && self.is_drained {
            Boundary { offset: self.offset(), is_exact: false }
        } else {
            self.reading.boundary(self.boundary.offset, &self.input, &outcome, dst.bytes())
        };
        self.boundary.is_exact &= self.phase == Phase::Converting;
        if let (Stop::Error(error), Some(decoder)) = (outcome.stop, self.reading.decoder()) {
            let (recent, back) = (self.input.recent(), usize::from(error.len + error.after));
            let bytes = &recent[recent.len() - back..][..error.len.into()];
            let offset = self.offset().saturating_sub(back as u64);
            let mut found = MalformedError::new(decoder.encoding(), offset, bytes);
            (found.kind, found.unknown_escape) = (error.kind, decoder.unknown_escape());
            self.pending = Some(Pending::Malformed(found));
        }
    }

    /// Shows the guess the bytes after those that it has agreed on. Returns whether they were enough
    /// for it to get further.
    fn advance_guess(&mut self) -> bool {
        let Some(guess) = self.guess.as_mut().filter(|_| self.input.len() > 0) else {
            return false;
        };
        let (options, ended) = (&self.chooser.options, self.input.has_ended());
        match guess.advance(options, self.input.bytes(), ended) {
            Progress::NeedsInput => return false,
            Progress::Agreed => {}
            Progress::Closed => self.guess = None,
            Progress::Changed(decoder, candidates) => {
                let held = self.reading.change_to(Reading::new(decoder, options));
                self.note_ambiguity(candidates, self.offset());
                if !held.is_empty() {
                    // This is the start of an escape sequence in a terminal's log, so it is ASCII.
                    let (source, text) =
                        (self.boundary.offset..self.offset(), String::from_utf8_lossy(&held));
                    self.boundary.offset = source.end;
                    self.pending = Some(Pending::Replacement(source, text.into_owned().into(), 0));
                }
            }
        }
        true
    }

    /// The source has ended, and all of it is converted that can be without knowing that.
    fn end(&mut self) -> Event {
        let is_whole = self.boundary.is_exact && self.boundary.offset == self.read_offset();
        if !is_whole && self.phase == Phase::Converting {
            (self.phase, self.is_drained) = (Phase::Finishing, false);
            self.boundary.is_exact = false;
            return Event::Text;
        }
        // Bytes that pass through end for one read only.
        if self.reading.decoder().is_none() {
            self.resume();
        }
        Event::End
    }
}
