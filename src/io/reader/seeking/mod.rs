//! Seeking, for the blocking reader. It sees the transcoder only through its steps and restart points.
//!
//! | Module | Job |
//! |---|---|
//! | `scout` | Finds the length of the text, and the offset of a position, with a second transcoder |
//! | `source` | Moves the source, and takes a transcoder to a position |
//! | `index` | Keeps restart points |
//! | `history` | Keeps the latest text and errors, to deliver them again |

mod history;
mod index;
mod scout;
mod source;

use std::fmt;
use std::io::{self, Read, Seek};

use self::history::History;
pub(super) use self::history::LONGEST_STEP;
use self::index::Index;
use self::scout::Scout;
use self::source::{Source, retry};
use super::input::ReadOnce;
use super::stage::Staged;
use super::step::Pace;
use super::transcoder::Transcoder;
use crate::decoder::Output;

pub(super) struct Seeker {
    /// The source's own position at offset 0.
    origin: u64,
    index: Index,
    history: History,
    /// It stays at the last answer of `source_offset`.
    scout: Option<Scout>,
    /// Whether a seek has failed halfway. If not, the source is where the transcoder expects it.
    is_lost: bool,
}

impl fmt::Debug for Seeker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Seeker").field("is_lost", &self.is_lost).finish_non_exhaustive()
    }
}

impl Seeker {
    pub(super) fn new<B>(staged: &Staged<B>, inner: &mut impl Seek) -> io::Result<Seeker> {
        let Staged { transcoder, stage } = staged;
        let origin = retry(|| inner.stream_position())?.saturating_sub(transcoder.read_offset());
        let history = History::new(stage.bytes(), transcoder.position(), transcoder.is_strict());
        Ok(Seeker { origin, index: Index::default(), history, scout: None, is_lost: false })
    }

    /// The position of the text that `read_text` gives next.
    pub(super) fn position(&self) -> u64 {
        self.history.cursor()
    }

    /// As `Transcoder::poll_text`, from the position that was sought. `dst` must have no more room
    /// than `LONGEST_STEP`.
    pub(super) fn read_text(
        &mut self,
        transcoder: &mut Transcoder<impl AsMut<[u8]>>,
        source: &mut ReadOnce,
        dst: &mut Output,
    ) -> io::Result<()> {
        if self.is_lost {
            return Err(io::Error::other("cannot read after a seek has failed; seek again"));
        }
        if let Some(result) = self.history.replay(dst) {
            return result;
        }
        loop {
            let step = self.index.step(transcoder, source, dst, Pace::Bulk)?;
            self.history.record(&step, dst.bytes());
            self.history.catch_up();
            if let Some(result) = step.into_result() {
                return result;
            }
        }
    }

    pub(super) fn seek<B: AsMut<[u8]>>(
        &mut self,
        staged: &mut Staged<B>,
        inner: &mut (impl Read + Seek),
        target: u64,
    ) -> io::Result<()> {
        self.with_source(staged, inner, |seeker, transcoder, source| {
            let Seeker { index, history, is_lost, .. } = seeker;
            let point = index.before(target);
            let is_on_the_way = !*is_lost
                && history.earliest() <= target
                && point.is_none_or(|point| point.position <= transcoder.position());
            if !(is_on_the_way && transcoder.resume()) {
                source.restart(transcoder, point)?;
                history.restart(transcoder.position(), point.is_some() && transcoder.is_strict());
            }
            source.skip(transcoder, index, target, |step, text| history.record(step, text))
        })?;
        staged.stage.clear();
        self.history.go_to(target);
        self.is_lost = false;
        Ok(())
    }

    pub(super) fn text_len<B: AsMut<[u8]>>(
        &mut self,
        staged: &mut Staged<B>,
        inner: &mut (impl Read + Seek),
    ) -> io::Result<u64> {
        self.with_source(staged, inner, |seeker, transcoder, source| {
            Scout::new(transcoder).text_len(&mut seeker.index, source)
        })
    }

    pub(super) fn source_offset<B: AsMut<[u8]>>(
        &mut self,
        staged: &mut Staged<B>,
        inner: &mut (impl Read + Seek),
        position: u64,
    ) -> io::Result<u64> {
        self.with_source(staged, inner, |seeker, transcoder, source| {
            let scout = seeker.scout.get_or_insert_with(|| Scout::new(transcoder));
            scout.offset_of(position, &mut seeker.index, source)
        })
    }

    /// Lends the source to `work` once the transcoder has made its first choice, and then puts the
    /// source where the transcoder expects it.
    fn with_source<B: AsMut<[u8]>, R: Read + Seek, T>(
        &mut self,
        Staged { transcoder, stage }: &mut Staged<B>,
        inner: &mut R,
        work: impl FnOnce(&mut Seeker, &mut Transcoder<B>, &mut Source<R>) -> io::Result<T>,
    ) -> io::Result<T> {
        let offset = (!self.is_lost).then(|| transcoder.read_offset());
        let mut source = Source::new(inner, self.origin, offset);
        source.choose(transcoder)?;
        let result = work(self, transcoder, &mut source)
            .and_then(|value| source.move_to(transcoder.read_offset()).map(|()| value));
        if result.is_err() && (source.has_moved() || !self.history.has_cursor()) {
            self.history.go_to(self.position() - stage.len() as u64);
            stage.clear();
            self.is_lost = true;
        }
        if !transcoder.has_chosen() {
            // The source was empty, and the scout must not choose by itself if it grows.
            self.scout = None;
        }
        result
    }
}
