//! Judges the multi-byte encodings that can hold any language, by decoding the sample in each.
//!
//! `tally` counts the valid sequences and the errors, which is often proof enough. `penalty` says
//! how unlike text the characters are, by the kinds that `class` tells apart. `rating` puts the
//! two together for one encoding, and this module compares the encodings.

mod class;
mod penalty;
mod rating;
mod tally;

use self::penalty::Penalty;
use self::rating::{Decoded, Rating, outweighs, read};
use self::tally::Tally;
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
    let mut tallies: Tallies = [None; COUNT];
    for (index, encoding) in ENCODINGS.into_iter().enumerate() {
        let mut bases = tallies.iter().flatten().filter(|(base, _)| extends(encoding, base));
        let is_possible = is_wanted(encoding)
            && (known.is_possible)(encoding)
            && known.with_line_end(encoding, sample) == encoding
            && (encoding != ISO_2022 || iso_2022::leaves_ascii(sample))
            && bases.clone().all(|(_, base)| base.errors > 0);
        let tally = is_possible.then(|| Tally::of(encoding, sample, ended)).flatten();
        // A variant that only divides the same damage into fewer errors explains nothing more.
        let tally = tally.filter(|tally| bases.all(|(_, base)| tally.units > base.units));
        tallies[index] = tally.map(|tally| (encoding, tally));
    }
    tallies
}

/// Whether `variant` differs from `base` only in what is malformed there.
#[inline]
fn extends(variant: &'static Encoding, base: &'static Encoding) -> bool {
    [(CESU_8, UTF_8), (MUTF_8, UTF_8), (MUTF_8, CESU_8), (UTFE, UTF_EBCDIC)]
        .contains(&(variant, base))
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

/// Whether the same damage may have caused `errors` in one encoding and `fewest` in another.
#[inline]
fn are_alike(errors: u64, fewest: u64) -> bool {
    errors <= ERRORS_PER_FEWEST * fewest
}
