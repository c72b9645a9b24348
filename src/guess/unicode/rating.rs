//! Rates one encoding by the text and the errors that it finds in the sample.

use super::penalty::Penalty;
use super::tally::Tally;
use crate::guess::decode::{Fingerprint, visit_text};
use crate::guess::weights::*;
use crate::{Encoding, ISO_2022, UTF_1, UTF_EBCDIC_037};

/// How well one encoding explains the sample.
#[derive(Clone, Copy)]
pub(super) struct Rating {
    pub(super) encoding: &'static Encoding,
    /// This includes the penalty for the errors.
    pub(super) penalty: u64,
    pub(super) errors: u64,
    pub(super) evidence: u64,
    pub(super) fingerprint: Fingerprint,
}

/// Whether the `evidence` of its valid sequences speaks for an encoding, in spite of its errors.
#[inline]
pub(super) fn outweighs(evidence: u64, errors: u64) -> bool {
    evidence > 0 && evidence >= errors * EVIDENCE_PER_ERROR
}

/// What is known about the text that an encoding gives.
pub(super) struct Decoded {
    encoding: &'static Encoding,
    tally: Tally,
    pub(super) penalty: Penalty,
    fingerprint: Fingerprint,
    /// Whether there are fewer characters than bytes.
    is_shorter: bool,
}

/// Gives up once the penalty, with that for the errors, is higher than `most`.
#[inline]
pub(super) fn read(
    encoding: &'static Encoding,
    tally: Tally,
    sample: &[u8],
    ended: bool,
    most: u64,
) -> Option<Decoded> {
    let (mut penalty, mut fingerprint, mut count) = (Penalty::default(), Fingerprint::default(), 0);
    let is_whole = visit_text(encoding, sample, ended, |units, is_before_error| {
        for character in char::decode_utf16(units.iter().copied()).flatten() {
            penalty.push(character);
            fingerprint.push(character);
            count += 1;
        }
        if is_before_error {
            penalty.push_error();
        }
        penalty.total() <= most
    });
    let is_shorter = count < sample.len();
    is_whole.then_some(Decoded { encoding, tally, penalty, fingerprint, is_shorter })
}

impl Decoded {
    /// Whether most text in a legacy encoding is nearly valid in this one, with the same ASCII.
    #[inline]
    fn is_lax(&self) -> bool {
        [UTF_1, ISO_2022].contains(&self.encoding)
    }

    /// How much the valid multi-byte sequences speak for the encoding.
    #[inline]
    fn evidence(&self) -> u64 {
        let each = if self.is_lax() { 1 } else { STRICT_SEQUENCE };
        // In this form, `«é` of page 037 and `ść` of page 870 are lower-case letters.
        let may_be_chance = self.encoding == UTF_EBCDIC_037 && !self.tally.is_varied();
        let telling = if may_be_chance { 0 } else { self.penalty.telling() };
        each * self.penalty.count_beyond_ascii() + TELLING_SEQUENCE * telling
    }

    /// Whether this looks like text, and has enough multi-byte sequences.
    #[inline]
    pub(super) fn is_plausible(&self) -> bool {
        let is_text = match self.is_lax() {
            true => self.penalty.is_text_beyond_ascii(self.evidence()),
            false => self.tally.is_proof() || self.penalty.is_text(),
        };
        is_text && self.is_shorter && outweighs(self.evidence(), self.tally.errors)
    }

    #[inline]
    pub(super) fn rating(self) -> Rating {
        let Decoded { encoding, tally: Tally { errors, .. }, fingerprint, .. } = self;
        let (penalty, evidence) = (self.penalty.total(), self.evidence());
        Rating { encoding, penalty, errors, evidence, fingerprint }
    }
}
