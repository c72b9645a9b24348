//! A source that can seek, for the length of one call to the reader.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::task::Poll;

use super::index::Index;
use crate::decoder::{Output, TextBuffer};
use crate::io::expect_ready;
use crate::io::reader::step::{Event, LEAST_OUTPUT, Pace, Step};
use crate::io::reader::transcoder::{RestartPoint, Transcoder};

/// The most text that is skipped in one step. If more than this passes through, it is not read.
const SKIP_LEN: usize = 8 * 1024;

/// Two transcoders share the source, so it moves to the offset of each read if it is not there.
pub(super) struct Source<'a, R> {
    inner: &'a mut R,
    origin: u64,
    /// Where it is, if that is known.
    offset: Option<u64>,
    has_moved: bool,
}

impl<'a, R: Read + Seek> Source<'a, R> {
    pub(super) fn new(inner: &'a mut R, origin: u64, offset: Option<u64>) -> Self {
        Source { inner, origin, offset, has_moved: false }
    }

    pub(super) fn has_moved(&self) -> bool {
        self.has_moved
    }

    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        let offset = retry(|| self.inner.seek(from))?.saturating_sub(self.origin);
        (self.offset, self.has_moved) = (Some(offset), true);
        Ok(offset)
    }

    pub(super) fn move_to(&mut self, offset: u64) -> io::Result<()> {
        if self.offset != Some(offset) {
            self.seek(SeekFrom::Start(self.origin + offset))?;
        }
        Ok(())
    }

    /// A function that reads from `offset` on.
    fn reader(&mut self, mut offset: u64) -> impl FnMut(&mut [u8]) -> Poll<io::Result<usize>> {
        move |bytes| {
            self.move_to(offset)?;
            let len = retry(|| self.inner.read(bytes))?;
            offset += len as u64;
            self.offset = Some(offset);
            self.has_moved |= len > 0;
            Poll::Ready(Ok(len))
        }
    }

    /// Lets `transcoder` make its first choice, if it has not. That is only reading ahead, so it does
    /// not count as a move.
    pub(super) fn choose(
        &mut self,
        transcoder: &mut Transcoder<impl AsMut<[u8]>>,
    ) -> io::Result<()> {
        if !transcoder.has_chosen() {
            transcoder.resume();
        }
        let offset = transcoder.read_offset();
        let result = expect_ready(transcoder.poll_choose(&mut self.reader(offset), 0));
        self.has_moved = false;
        result
    }

    pub(super) fn step(
        &mut self,
        transcoder: &mut Transcoder<impl AsMut<[u8]>>,
        index: &mut Index,
        dst: &mut Output,
        pace: Pace,
    ) -> io::Result<Step> {
        let offset = transcoder.read_offset();
        index.step(transcoder, &mut self.reader(offset), dst, pace)
    }

    /// Goes back to `point`, or to the start. If the source fails, `transcoder` is as it was.
    pub(super) fn restart<B>(
        &mut self,
        transcoder: &mut Transcoder<B>,
        point: Option<&RestartPoint>,
    ) -> io::Result<()> {
        let offset = point.map_or(transcoder.first_offset(), |point| point.offset);
        self.seek(SeekFrom::Start(self.origin + offset))?;
        transcoder.restart(point);
        Ok(())
    }

    /// Takes `transcoder` to the end of the text, or to `target`, or less than `LEAST_OUTPUT` bytes
    /// beyond that. Each step goes to `visit`, with its text. A jump counts as a step with no text.
    pub(super) fn skip(
        &mut self,
        transcoder: &mut Transcoder<impl AsMut<[u8]>>,
        index: &mut Index,
        target: u64,
        mut visit: impl FnMut(&Step, &[u8]),
    ) -> io::Result<()> {
        let mut room = None;
        while let left @ 1.. = target.saturating_sub(transcoder.position()) {
            if transcoder.is_transparent() && left > SKIP_LEN as u64 {
                self.jump(transcoder, left)?;
                let (offset, position) = (transcoder.offset(), transcoder.position());
                let (source, text) = (offset..offset, position..position);
                visit(&Step { source, text, event: Event::Text }, &[]);
                break;
            }
            let least = if transcoder.never_decodes() { 1 } else { LEAST_OUTPUT };
            let len = left.clamp(least as u64, SKIP_LEN as u64) as usize;
            let mut dst = TextBuffer::new(&mut room.get_or_insert([0; SKIP_LEN])[..len]);
            let step = self.step(transcoder, index, &mut dst, Pace::Bulk)?;
            visit(&step, dst.bytes());
            if let Event::End = step.event {
                break;
            }
        }
        Ok(())
    }

    /// Skips `len` bytes that pass through, although the source may end first. Only if no source can
    /// be that long, or this one says that it cannot, does it go to the source's end.
    pub(super) fn jump<B>(&mut self, transcoder: &mut Transcoder<B>, len: u64) -> io::Result<()> {
        let wanted = transcoder.offset().saturating_add(len);
        let position = self.origin.saturating_add(wanted);
        let moved = match i64::try_from(position) {
            Ok(_) => self.seek(SeekFrom::Start(position)),
            Err(_) => Err(ErrorKind::InvalidInput.into()),
        };
        let offset = match moved {
            Err(error) if error.kind() == ErrorKind::InvalidInput => {
                Some(self.seek(SeekFrom::End(0))?).filter(|&end| end < wanted).ok_or(error)?
            }
            moved => moved?,
        };
        transcoder.jump(offset);
        Ok(())
    }
}

pub(super) fn retry<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
