//! A second transcoder on the same source, so that the reader's own stays exactly as it is.
//!
//! To map a position to the source, it skips to a little before the position. From there it decodes
//! one byte at a time, so that each step shows where its character starts.

use std::io::{self, Read, Seek};
use std::vec::Vec;

use super::index::Index;
use super::source::Source;
use crate::decoder::TextBuffer;
use crate::io::reader::step::{Event, LEAST_OUTPUT, Pace, Step};
use crate::io::reader::transcoder::Transcoder;

/// Skipping aims this many bytes of text early. It may go beyond its aim, and may stop within a
/// character or a cell, whose start is then unknown.
const MARGIN: u64 = 2 * LEAST_OUTPUT as u64;

pub(super) struct Scout {
    transcoder: Transcoder<Vec<u8>>,
    /// The transcoder's last step if that gave an answer, and the text of that step.
    answered: Option<Step>,
    text: TextBuffer<[u8; LEAST_OUTPUT]>,
}

impl Scout {
    pub(super) fn new<B>(transcoder: &Transcoder<B>) -> Scout {
        Scout { transcoder: transcoder.fork(), answered: None, text: TextBuffer::new([0; _]) }
    }

    pub(super) fn text_len(
        mut self,
        index: &mut Index,
        source: &mut Source<impl Read + Seek>,
    ) -> io::Result<u64> {
        self.skip(u64::MAX, u64::MAX, index, source)?;
        Ok(self.transcoder.position())
    }

    pub(super) fn offset_of(
        &mut self,
        position: u64,
        index: &mut Index,
        source: &mut Source<impl Read + Seek>,
    ) -> io::Result<u64> {
        let answered = self.answered.take().filter(|_| self.transcoder.resume());
        let aim = position.saturating_sub(MARGIN);
        let (mut step, mut jumped_to) = (answered, None);
        if step.as_ref().is_none_or(|step| !step.text.contains(&position)) {
            // After an answer, the next step's offsets are exact, so it needs no margin.
            let latest = if step.take().is_some() { position } else { aim };
            jumped_to = self.skip(aim, latest, index, source)?;
        }
        loop {
            match step {
                Some(step) if step.text.contains(&position) => {
                    return Ok(self.answer(step, position));
                }
                Some(Step { event: Event::End, .. }) => break,
                _ => {}
            }
            step =
                Some(source.step(&mut self.transcoder, index, &mut self.text, Pace::Bytewise)?);
        }
        // If nothing follows a jump, it has gone an unknown way beyond the end.
        if jumped_to == Some(self.transcoder.offset()) {
            source.jump(&mut self.transcoder, u64::MAX)?;
        }
        Ok(self.transcoder.offset())
    }

    /// The offset of `position`, which is in the text of `step`.
    fn answer(&mut self, step: Step, position: u64) -> u64 {
        // Several characters come at once from a shared cell, or from bytes that the decoder held
        // back and that have turned out to be ASCII.
        let before = &self.text.bytes()[..(position - step.text.start) as usize];
        let ascii_len = match step.event {
            Event::Text => before.iter().filter(|byte| byte.is_ascii()).count(),
            _ => 0,
        };
        self.answered.insert(step).source.start + ascii_len as u64
    }

    /// Skips to `aim`. It goes on from where it is if that is not beyond `latest`, and no restart
    /// point is nearer. Returns the offset at which it ends up, if it has not read what came last.
    fn skip(
        &mut self,
        aim: u64,
        latest: u64,
        index: &mut Index,
        source: &mut Source<impl Read + Seek>,
    ) -> io::Result<Option<u64>> {
        let (transcoder, point) = (&mut self.transcoder, index.before(aim));
        let nearest = point.map_or(0, |point| point.position);
        if !((nearest..=latest).contains(&transcoder.position()) && transcoder.resume()) {
            transcoder.restart(point);
        }
        let (mut position, mut jumped_to) = (transcoder.position(), None);
        source.skip(transcoder, index, aim, |step, _| {
            jumped_to = (step.text.start != position).then_some(step.source.start);
            position = step.text.end;
        })?;
        Ok(jumped_to)
    }
}
