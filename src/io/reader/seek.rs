//! Seeking, by decoding forward from the nearest restart point.

use std::boxed::Box;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::task::Poll;
use std::vec;
use std::vec::Vec;

use super::DecodeReaderBytes;
use super::blocking::expect_ready;
use super::index::Index;
use super::input::Input;
use super::stage::STAGE_LEN;
use super::transcoder::{Event, LEAST_OUTPUT, Next, State, Transcoder};
use crate::decoder::TextBuffer;

/// Positions count the bytes of UTF-8 that the reader delivers, from where the source stood when the
/// reader was built. Those are what a parser counts, so a position that it saved is good for any
/// reader of that source with the same options.
///
/// - After a seek, the reader delivers what it would have delivered from there had it read from the
///   start. That includes the middle of a character.
/// - A seek beyond the end succeeds, and reads then give 0. One before the start is `InvalidInput`.
/// - A seek passes over the errors of a strict reader, which add no text. Reading reports those from
///   the new position on. A seek may set [`had_errors`](Self::had_errors) and change
///   [`encoding`](Self::encoding), and it undoes the end of the stream.
/// - `stream_position` and `SeekFrom::Current(0)` do no I/O and change nothing.
/// - A seek retries `Interrupted`. If the source fails otherwise, the position stays as it was, and
///   reads fail until a seek succeeds.
/// - Positions mean nothing once the source has been moved through [`get_mut`](Self::get_mut).
///
/// From its first seek on, the reader keeps a restart point for about every 64 KiB of the source that
/// it decodes. So a seek into text that it has seen costs the same anywhere, but the first one may
/// decode from position 0, and `SeekFrom::End` decodes to the end once. ISO-2022-JP has restart
/// points only in its runs of ASCII.
///
/// ```
/// use std::io::{Cursor, Seek, SeekFrom};
///
/// use legacy_utf::{DecodeReaderBytesBuilder, IBM273};
///
/// let export = Cursor::new(IBM273.encode("Köln, München").0);
/// let mut reader = DecodeReaderBytesBuilder::new().encoding(Some(IBM273)).build(export);
/// reader.seek(SeekFrom::Start("Köln, ".len() as u64))?;
/// assert_eq!(std::io::read_to_string(reader)?, "München");
/// # Ok::<(), std::io::Error>(())
/// ```
impl<R: Read + Seek, B: AsMut<[u8]>> Seek for DecodeReaderBytes<R, B> {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        let (base, distance) = match from {
            SeekFrom::Current(0) => return Ok(self.position()),
            SeekFrom::Current(distance) => (self.position(), distance),
            SeekFrom::Start(target) => (target, 0),
            SeekFrom::End(distance) => {
                let len = |scout: &mut Transcoder<Vec<u8>>, source: &mut R| {
                    scout.restart_before(u64::MAX, source)?;
                    scout.skip_towards(u64::MAX, source).map(|_| scout.position)
                };
                (self.with_scout(len)?, distance)
            }
        };
        let target = base.checked_add_signed(distance).ok_or_else(|| {
            io::Error::new(ErrorKind::InvalidInput, "seek to a negative or overflowing position")
        })?;
        self.or_lose_position(|reader| reader.go_to(target))?;
        self.staged.lost_at = None;
        Ok(target)
    }
}

impl<R: Read + Seek, B: AsMut<[u8]>> DecodeReaderBytes<R, B> {
    fn position(&self) -> u64 {
        let staged = &self.staged;
        staged.lost_at.unwrap_or(staged.transcoder.position - staged.stage.len() as u64)
    }

    /// Starts the index if there is none, and calls `work`. If that fails, the source could be
    /// anywhere, so reads must fail too.
    fn or_lose_position<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> io::Result<T>,
    ) -> io::Result<T> {
        let position = self.position();
        let result = self.start_index().and_then(|()| work(self));
        // An unreadable document goes on naming its own cause.
        if result.is_err() && !matches!(self.staged.transcoder.state, State::Unreadable(_)) {
            self.staged.stage.clear();
            self.staged.lost_at = Some(position);
        }
        result
    }

    fn start_index(&mut self) -> io::Result<()> {
        let transcoder = &mut self.staged.transcoder;
        if transcoder.index.is_none() {
            let here = retry(|| self.inner.stream_position())?;
            let origin = here.saturating_sub(transcoder.input.end_offset());
            transcoder.index = Some(Box::new(Index::new(origin)));
        }
        Ok(())
    }

    /// Calls `explore` with a second transcoder on the same source and index, so that this reader's
    /// state stays exactly as it is.
    pub(super) fn with_scout<T>(
        &mut self,
        explore: impl FnOnce(&mut Transcoder<Vec<u8>>, &mut R) -> io::Result<T>,
    ) -> io::Result<T> {
        self.or_lose_position(|reader| {
            let (own, source) = (&mut reader.staged.transcoder, &mut reader.inner);
            let mut scout = Transcoder::new(own.options, Input::new(vec![0; STAGE_LEN], true));
            scout.index = own.index.take();
            let found = explore(&mut scout, source);
            own.index = scout.index;
            if let State::Unreadable(_) = scout.state {
                own.state = scout.state;
            }
            let found = found?;
            own.move_source(own.input.end_offset(), source).map(|()| found)
        })
    }

    fn go_to(&mut self, target: u64) -> io::Result<()> {
        let position = self.position();
        let (staged, source) = (&mut self.staged, &mut self.inner);
        let transcoder = &mut staged.transcoder;
        let nearest = transcoder.index.as_ref().and_then(|index| index.before(target));
        let is_on_the_way = (nearest.map_or(0, |point| point.position)..target).contains(&position)
            && staged.lost_at.is_none()
            && !transcoder.input.ended
            && !matches!(transcoder.state, State::Reading(_, Next::End));
        if !is_on_the_way {
            staged.stage.clear();
            transcoder.restart_before(target, source)?;
        }
        while staged.transcoder.position < target {
            staged.make_room();
            let transcoder = &mut staged.transcoder;
            let has_ended = transcoder.skip_towards(target, source)?
                || transcoder.position < target
                    && matches!(
                        transcoder.step(source, &mut staged.stage, usize::MAX)?,
                        Event::End
                    );
            if has_ended && let State::Reading(_, next) = &mut transcoder.state {
                (*next, transcoder.position) = (Next::End, target);
            }
        }
        let beyond = (staged.transcoder.position - target) as usize;
        staged.stage.consume(staged.stage.len() - beyond);
        Ok(())
    }
}

impl<B: AsMut<[u8]>> Transcoder<B> {
    /// As `poll_step`, on a source that blocks. It retries `Interrupted`.
    pub(super) fn step(
        &mut self,
        source: &mut impl Read,
        dst: &mut TextBuffer<impl AsMut<[u8]>>,
        most: usize,
    ) -> io::Result<Event> {
        let mut read = |bytes: &mut [u8]| Poll::Ready(retry(|| source.read(bytes)));
        expect_ready(self.poll_step(&mut read, dst, most))
    }

    fn move_source(&mut self, offset: u64, source: &mut impl Seek) -> io::Result<()> {
        let Some(index) = &mut self.index else { return Ok(()) };
        index.forget_decoder();
        retry(|| source.seek(SeekFrom::Start(index.origin + offset))).map(drop)
    }

    /// Goes back to the last restart point before `position`, or to the start of the source.
    pub(super) fn restart_before(
        &mut self,
        position: u64,
        source: &mut (impl Read + Seek),
    ) -> io::Result<()> {
        let (offset, position, state) = match self.index.as_ref().and_then(|it| it.before(position))
        {
            Some(it) => (it.offset, it.position, State::Reading(it.reading(), Next::Convert)),
            None => (0, 0, State::Sniffing),
        };
        self.move_source(offset, source)?;
        self.input.restart(offset);
        (self.position, self.state) = (position, state);
        if matches!(self.state, State::Sniffing) {
            self.sniff();
        }
        // Even a seek to the start fails if the document is unreadable.
        if self.options.xml.is_some() && matches!(self.state, State::Sniffing) {
            let mut read = |bytes: &mut [u8]| Poll::Ready(retry(|| source.read(bytes)));
            expect_ready(self.poll_sniff(&mut read, usize::MAX))?;
        }
        Ok(())
    }

    /// Drops text and errors, until fewer than `LEAST_OUTPUT` bytes are left before `target`. Returns
    /// whether the text ended first.
    pub(super) fn skip_towards(
        &mut self,
        target: u64,
        source: &mut (impl Read + Seek),
    ) -> io::Result<bool> {
        let mut dropped = [0; STAGE_LEN];
        while let left = target.saturating_sub(self.position)
            && left >= LEAST_OUTPUT as u64
        {
            if self.is_transparent() {
                return self.jump(left, source).map(|()| self.position < target);
            }
            let mut dst = TextBuffer::new(&mut dropped[..left.min(STAGE_LEN as u64) as usize]);
            if let Event::End = self.step(source, &mut dst, usize::MAX)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Skips up to `most` bytes that pass through, without reading them.
    fn jump(&mut self, most: u64, source: &mut impl Seek) -> io::Result<()> {
        let origin = self.index.as_ref().map_or(0, |index| index.origin);
        let end = retry(|| source.seek(SeekFrom::End(0)))?;
        let len = most.min(end.saturating_sub(origin + self.input.offset));
        self.input.restart(self.input.offset + len);
        self.position += len;
        self.move_source(self.input.offset, source)
    }
}

fn retry<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
