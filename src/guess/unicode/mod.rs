//! Judges the multi-byte encodings that can hold any language, by decoding the sample in each.
//!
//! `tally` counts the valid sequences and the errors, which is often proof enough. `penalty` says
//! how unlike text the characters are, by the kinds that `class` tells apart.

mod class;
mod penalty;
mod tally;

use self::penalty::Penalty;
use self::tally::Tally;
use super::decode::{Fingerprint, visit_text};
use super::weights::*;
use super::{Known, pages};
use crate::iso_2022;
use crate::*;

const COUNT: usize = 9;

/// In the order that breaks ties.
pub(super) static ENCODINGS: [&Encoding; COUNT] = [
    &UTF_8_INIT,
    &CESU_8_INIT,
    &MUTF_8_INIT,
    &UTF_1_INIT,
    &UTF_EBCDIC_INIT,
    &UTF_EBCDIC_037_INIT,
    &UTF_EBCDIC_SWAP_LF_NL_INIT,
    &UTFE_INIT,
    &ISO_2022_INIT,
];

/// UTF-8 and its variants.
#[inline]
pub(super) fn utf_8_forms() -> &'static [&'static Encoding] {
    &ENCODINGS[..3]
}

/// The encodings that fit, best first, followed by `None`.
pub(super) type Fitting = [Option<&'static Encoding>; COUNT];

/// The encodings that are worth judging, each with its tally.
type Tallies = [Option<(&'static Encoding, Tally)>; COUNT];

/// The forms of UTF-EBCDIC that fit, if the structure of the sample rules out every code page.
#[inline]
pub(super) fn proven_utf_ebcdic(sample: &[u8], ended: bool, known: &Known<'_>) -> Option<Fitting> {
    let tallies = tally(sample, ended, known, Encoding::is_ebcdic);
    let proofs = tallies.iter().flatten().filter(|(_, tally)| tally.is_proof());
    let fewest = proofs.map(|(_, tally)| tally.flaws()).min()?;
    let forms = tallies.map(|slot| slot.filter(|(_, tally)| are_alike(tally.flaws(), fewest)));
    if forms.iter().flatten().count() == 1 {
        return list(forms.iter().flatten().map(|&(encoding, _)| encoding));
    }
    choose(rate(&forms, sample, ended, |_| true), sample)
}

/// `page` is the best code page, if any fits. Valid multi-byte sequences seldom arise by chance, so
/// the page wins only if its text has a clearly lower penalty, or about as low a one and no errors.
#[inline]
pub(super) fn judge(
    sample: &[u8],
    ended: bool,
    page: Option<&'static Encoding>,
    known: &Known<'_>,
) -> Option<Fitting> {
    // Once no code page is left, a stream in EBCDIC needs no further proof that it is Unicode.
    let mut possible = ENCODINGS.into_iter().filter(|&encoding| (known.is_possible)(encoding));
    let is_proven = possible.any(Encoding::is_ebcdic) && !pages::all().any(known.is_possible);
    let may_fit = |(_, tally): &(_, Tally)| {
        is_proven || outweighs(tally.sequences * (STRICT_SEQUENCE + TELLING_SEQUENCE), tally.errors)
    };
    let tallies = tally(sample, ended, known, |_| true).map(|slot| slot.filter(may_fit));
    let mut ratings = rate(&tallies, sample, ended, |it| is_proven || it.is_plausible());
    // Terminals draw lines in the midst of UTF-8, whose bytes ISO 2022 then takes for Latin-1. Its
    // own parts in UTF-8 start with `ESC %`.
    if ratings.iter().flatten().any(|it| utf_8_forms().contains(&it.encoding))
        && !sample.windows(2).any(|pair| pair == b"\x1B%")
    {
        ratings = ratings.map(|slot| slot.filter(|it| it.encoding != ISO_2022));
    }
    let least = ratings.iter().flatten().map(|rating| rating.penalty).min()?;
    if let Some(text) = page.and_then(|page| read(page, Tally::default(), sample, ended, least)) {
        // Pages for other scripts turn any multi-byte sequence into letters, which have no penalty.
        let of_page = text.penalty.total() + text.penalty.count_beyond_ascii();
        let beats_page = |it: &Rating| match it.errors {
            0 => it.penalty <= tolerated(of_page, sample),
            _ => it.penalty < of_page + it.evidence,
        };
        ratings = ratings.map(|slot| slot.filter(beats_page));
    }
    choose(ratings, sample)
}

/// Decodes the sample in each possible encoding that `is_wanted`.
#[inline]
fn tally(
    sample: &[u8],
    ended: bool,
    known: &Known<'_>,
    is_wanted: fn(&Encoding) -> bool,
) -> Tallies {
    let mut is_valid_utf_ebcdic = false;
    ENCODINGS.map(|encoding| {
        let is_possible = is_wanted(encoding)
            && (known.is_possible)(encoding)
            && known.with_line_end(encoding, sample) == encoding
            && (encoding != ISO_2022 || iso_2022::leaves_ascii(sample))
            // UTFE differs only in what is malformed in UTF-EBCDIC.
            && (encoding != UTFE || !is_valid_utf_ebcdic);
        let tally = is_possible.then(|| Tally::of(encoding, sample, ended))??;
        is_valid_utf_ebcdic |= encoding == UTF_EBCDIC && tally.errors == 0;
        Some((encoding, tally))
    })
}

/// How well one encoding explains the sample.
#[derive(Clone, Copy)]
struct Rating {
    encoding: &'static Encoding,
    /// This includes the penalty for the errors.
    penalty: u64,
    errors: u64,
    evidence: u64,
    fingerprint: Fingerprint,
}

/// Rates the encodings whose text `is_accepted`, unless an earlier one is clearly better.
#[inline]
fn rate(
    tallies: &Tallies,
    sample: &[u8],
    ended: bool,
    is_accepted: impl Fn(&Decoded) -> bool,
) -> [Option<Rating>; COUNT] {
    let mut least = Penalty::most_for(sample.len());
    tallies.map(|slot| {
        let (encoding, tally) = slot?;
        let text = read(encoding, tally, sample, ended, tolerated(least, sample));
        let rating = text.filter(&is_accepted)?.rating();
        least = least.min(rating.penalty);
        Some(rating)
    })
}

/// The encodings that tie for the lowest penalty, unless another of them has far fewer errors.
#[inline]
fn choose(ratings: [Option<Rating>; COUNT], sample: &[u8]) -> Option<Fitting> {
    let least = ratings.iter().flatten().map(|rating| rating.penalty).min()?;
    let close = ratings.map(|slot| slot.filter(|it| it.penalty <= tolerated(least, sample)));
    let fewest = close.iter().flatten().map(|rating| rating.errors).min()?;
    let mut close = close.map(|slot| slot.filter(|rating| are_alike(rating.errors, fewest)));
    list(core::iter::from_fn(|| {
        let best = *close.iter().flatten().min_by_key(|rating| rating.penalty)?;
        close = close.map(|slot| slot.filter(|other| other.fingerprint != best.fingerprint));
        Some(best.encoding)
    }))
}

#[inline]
fn list(encodings: impl Iterator<Item = &'static Encoding>) -> Option<Fitting> {
    let mut encodings = encodings.fuse();
    Some(core::array::from_fn(|_| encodings.next()))
}

/// The highest penalty that still ties with `least`. Real text has some penalty too.
#[inline]
fn tolerated(least: u64, sample: &[u8]) -> u64 {
    least + TIE + least / PENALTY_PER_TIE + sample.len() as u64 / BYTES_PER_TIE
}

/// Whether the same damage may have caused so many `errors` in one encoding and `fewest` in another.
#[inline]
fn are_alike(errors: u64, fewest: u64) -> bool {
    errors <= ERRORS_PER_FEWEST * fewest
}

/// Whether the `evidence` of the multi-byte sequences speaks for an encoding, in spite of its errors.
#[inline]
fn outweighs(evidence: u64, errors: u64) -> bool {
    evidence > 0 && evidence >= errors * EVIDENCE_PER_ERROR
}

/// What is known about the text that an encoding gives.
struct Decoded {
    encoding: &'static Encoding,
    tally: Tally,
    penalty: Penalty,
    fingerprint: Fingerprint,
    /// Whether there are fewer characters than bytes.
    is_shorter: bool,
}

/// Gives up once the penalty, with that for the errors, is higher than `most`.
#[inline]
fn read(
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
    fn is_plausible(&self) -> bool {
        let is_text = match self.is_lax() {
            true => self.penalty.is_text_beyond_ascii(self.evidence()),
            false => self.tally.is_proof() || self.penalty.is_text(),
        };
        is_text && self.is_shorter && outweighs(self.evidence(), self.tally.errors)
    }

    #[inline]
    fn rating(self) -> Rating {
        let Decoded { encoding, tally: Tally { errors, .. }, fingerprint, .. } = self;
        let (penalty, evidence) = (self.penalty.total(), self.evidence());
        Rating { encoding, penalty, errors, evidence, fingerprint }
    }
}
