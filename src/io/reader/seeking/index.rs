//! The restart points of a reader that seeks.

use std::io;
use std::ops::Range;
use std::vec::Vec;

use crate::decoder::Output;
use crate::io::expect_ready;
use crate::io::reader::input::ReadOnce;
use crate::io::reader::step::{Pace, Step};
use crate::io::reader::transcoder::{RestartPoint, Transcoder};

/// Each section of the source that is this long gets one restart point.
const SECTION_LEN: u64 = 64 * 1024;

/// A decoder of encoding_rs can restart only between characters, and outside any shift. To find such
/// a place, it is given `SEARCH_LEN` bytes one at a time, at most once in `SEARCH_PERIOD` bytes.
const SEARCH_LEN: u64 = 64;
const SEARCH_PERIOD: u64 = 4096;

#[derive(Default)]
pub(super) struct Index {
    /// In the order of their offsets. The first section needs none, since it has the start.
    points: Vec<RestartPoint>,
    /// The offsets of the period that began with the latest search.
    period: Range<u64>,
}

impl Index {
    /// The last point before `position`. One at `position` itself could lie after an error there.
    pub(super) fn before(&self, position: u64) -> Option<&RestartPoint> {
        self.points[..self.points.partition_point(|point| point.position < position)].last()
    }

    /// Lets `transcoder` take a step, and first saves a restart point if its section has none.
    pub(super) fn step(
        &mut self,
        transcoder: &mut Transcoder<impl AsMut<[u8]>>,
        source: &mut ReadOnce,
        dst: &mut Output,
        pace: Pace,
    ) -> io::Result<Step> {
        let is_searching = !self.save(transcoder) && self.searches_at(transcoder.offset());
        // However large the input buffer is, a seek should not read much more than its section.
        let mut source = |bytes: &mut [u8]| {
            let len = bytes.len().min(SECTION_LEN as usize);
            source(&mut bytes[..len])
        };
        let pace = if is_searching { Pace::Bytewise } else { pace };
        expect_ready(transcoder.poll_step(&mut source, dst, pace))
    }

    /// Returns false if a point is wanted here, but the transcoder cannot save one.
    fn save<B>(&mut self, transcoder: &Transcoder<B>) -> bool {
        let place_for = |offset: u64| {
            let section = offset / SECTION_LEN;
            let found = self.points.binary_search_by_key(&section, |it| it.offset / SECTION_LEN);
            found.err().filter(|_| section > 0)
        };
        // Bytes that pass through are found by their offset alone.
        if transcoder.never_decodes() || place_for(transcoder.offset()).is_none() {
            return true;
        }
        let Some(point) = transcoder.save() else { return false };
        if let Some(at) = place_for(point.offset) {
            if self.points.len() == self.points.capacity() {
                // Doubling could leave half of the index's memory unused.
                self.points.reserve_exact(1 + self.points.len() / 8);
            }
            self.points.insert(at, point);
        }
        true
    }

    fn searches_at(&mut self, offset: u64) -> bool {
        if !self.period.contains(&offset) {
            self.period = offset..offset + SEARCH_PERIOD;
        }
        offset < self.period.start + SEARCH_LEN
    }
}
