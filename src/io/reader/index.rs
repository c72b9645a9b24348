//! The restart points of a reader that seeks: places from which it can go on as if it had read all
//! that comes before.

use std::vec::Vec;

use super::input::Input;
use super::plan::Reading;
use crate::stream::{Malformed, Outcome, Stop};
use crate::{Decoder, UTF_16BE, UTF_16LE};

/// Each section of the source that is this long gets one restart point.
const SECTION_LEN: u64 = 64 * 1024;

/// A decoder of encoding_rs can restart only between characters, and outside any shift. To find such
/// a place, it is given the first `SEARCH_LEN` of every `SEARCH_PERIOD` bytes one at a time.
const SEARCH_LEN: u64 = 64;
const SEARCH_PERIOD: u64 = 4096;

pub(super) struct RestartPoint {
    /// Where it is in the source, and in the text.
    pub(super) offset: u64,
    pub(super) position: u64,
    reading: Reading,
}

impl RestartPoint {
    pub(super) fn reading(&self) -> Reading {
        copy(&self.reading, true).expect("any decoder can be copied between characters")
    }
}

pub(super) struct Index {
    /// The source's own position at offset 0.
    pub(super) origin: u64,
    /// In the order of their offsets. The start of the source needs none.
    points: Vec<RestartPoint>,
    /// Whether the last call to the decoder used up its input.
    is_drained: bool,
    /// Whether it was also given just one byte, which ended a character.
    ended_character: bool,
}

impl Index {
    pub(super) fn new(origin: u64) -> Index {
        Index { origin, points: Vec::new(), is_drained: false, ended_character: false }
    }

    /// The last point before `position`. One at `position` itself could lie after an error there.
    pub(super) fn before(&self, position: u64) -> Option<&RestartPoint> {
        self.points[..self.points.partition_point(|point| point.position < position)].last()
    }

    /// Forgets the last call to the decoder, because another decoder takes over.
    pub(super) fn forget_decoder(&mut self) {
        (self.is_drained, self.ended_character) = (false, false);
    }

    /// Takes note of a call to the decoder.
    pub(super) fn note(&mut self, outcome: &Outcome<Malformed>) {
        let is_clean = outcome.stop == Stop::InputEmpty && !outcome.replaced;
        self.ended_character =
            self.is_drained && is_clean && outcome.read == 1 && outcome.written > 0;
        self.is_drained = outcome.stop == Stop::InputEmpty;
    }

    /// Adds a point here if this section has none. Returns how many bytes may be converted before
    /// the next visit.
    pub(super) fn visit<B>(&mut self, reading: &Reading, input: &Input<B>, position: u64) -> usize {
        // What the reader makes of the last bytes changes if the source grows.
        if input.ended {
            return usize::MAX;
        }
        let (offset, section) = (input.offset, input.offset / SECTION_LEN);
        let found = self.points.binary_search_by_key(&section, |point| point.offset / SECTION_LEN);
        let until_next = |period: u64| (period - offset % period) as usize;
        // A point that must hold the states of a guess is twice as large, and serves two sections.
        let is_wanted = section % 2 == 0 || reading.guess.as_ref().is_none_or(|it| it.is_shared());
        if let (Err(at), 1.., true) = (found, section, is_wanted) {
            let Some(reading) = copy(reading, self.ended_character && is_utf_16(reading)) else {
                let is_searching = offset % SEARCH_PERIOD < SEARCH_LEN;
                return if is_searching { 1 } else { until_next(SEARCH_PERIOD) };
            };
            if self.points.len() == self.points.capacity() {
                // Doubling could leave half of the index's memory unused.
                self.points.reserve_exact(1 + self.points.len() / 8);
            }
            self.points.insert(at, RestartPoint { offset, position, reading });
        }
        until_next(SECTION_LEN)
    }
}

fn is_utf_16(reading: &Reading) -> bool {
    reading.decoder.as_ref().is_some_and(|it| [UTF_16LE, UTF_16BE].contains(&it.encoding()))
}

/// A copy of `reading`, if its decoder can be duplicated, or `is_as_new`.
fn copy(reading: &Reading, is_as_new: bool) -> Option<Reading> {
    let new = |old: &Decoder| is_as_new.then(|| old.encoding().new_decoder_without_bom_handling());
    let decoder = match &reading.decoder {
        Some(decoder) => Some(decoder.duplicate().or_else(|| new(decoder))?),
        None => None,
    };
    Some(Reading { decoder, nel: reading.nel, guess: reading.guess.clone() })
}
