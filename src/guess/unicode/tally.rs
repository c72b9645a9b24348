//! Counts the valid and the malformed sequences of a sample, which is much quicker than judging
//! its text.

use crate::Encoding;
use crate::guess::controls;
use crate::guess::decode::visit_text;
use crate::guess::weights::*;

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// The length of the text in UTF-16, and how much of that came from multi-byte sequences.
    pub(super) units: u64,
    pub(super) sequences: u64,
    pub(super) errors: u64,
    /// The controls that text does not have. They include the line ends, if they are read as NEL.
    controls: u64,
    /// A bit for each character of `sequences`, which some share.
    distinct: u64,
}

impl Tally {
    /// This is `None` if the errors far outnumber the valid sequences.
    #[inline]
    pub(super) fn of(encoding: &'static Encoding, sample: &[u8], ended: bool) -> Option<Tally> {
        let mut tally = Tally::default();
        let is_whole = visit_text(encoding, sample, ended, |units, is_before_error| {
            tally.add(units);
            tally.errors += u64::from(is_before_error);
            tally.errors < tally.sequences + HOPELESS_ERRORS
        });
        is_whole.then_some(tally)
    }

    #[inline]
    fn add(&mut self, units: &[u16]) {
        let is_sequence = |unit: &&u16| **unit >= 0xA0;
        let is_control =
            |unit: &&u16| u8::try_from(**unit).is_ok_and(|it| controls::is_unusual(it.into()));
        self.units += units.len() as u64;
        self.sequences += units.iter().filter(is_sequence).count() as u64;
        self.controls += units.iter().filter(is_control).count() as u64;
        if !self.is_varied() {
            units.iter().filter(is_sequence).for_each(|unit| self.distinct |= 1 << (unit % 64));
        }
    }

    /// Whether the sequences differ. One that is valid by chance may recur.
    #[inline]
    pub(super) fn is_varied(&self) -> bool {
        self.distinct.count_ones() >= VARIED_SEQUENCES
    }

    #[inline]
    pub(super) fn flaws(&self) -> u64 {
        self.errors + self.controls
    }

    /// Whether no other encoding would give this by chance. That does not hold for UTF-1, in which
    /// most pairs of bytes are valid.
    #[inline]
    pub(super) fn is_proof(&self) -> bool {
        self.sequences >= SEQUENCES_IN_PROOF * self.flaws().max(1) && self.is_varied()
    }
}
