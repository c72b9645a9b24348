//! Examines one page: whether anything rules it out, its score, and what text it gives.

use super::characters::Characters;
use super::families::Family;
use super::histogram::Histogram;
use super::runs::{LINE_FEED, Run};
use super::score::{Score, Scorer};
use crate::Encoding;
use crate::encoding::Codec;
use crate::format::AnyForm;
use crate::guess::Known;
use crate::guess::decode::{Fingerprint, fingerprint, visit_text};
use crate::guess::weights::*;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) page: &'static Encoding,
    /// This is `None` if the page is ruled out.
    pub(super) score: Option<Score>,
    /// The fingerprint of the whole sample.
    pub(super) fingerprint: Fingerprint,
}

/// The first entry with the lowest score.
#[inline]
pub(super) fn best_entry(entries: &[Option<Entry>]) -> Option<(Entry, Score)> {
    let scores = entries.iter().flatten().filter_map(|&entry| Some((entry, entry.score?)));
    scores.min_by_key(|(_, score)| score.rank)
}

/// Judges `page` by the histogram alone.
#[inline]
pub(super) fn examine(
    page: &'static Encoding,
    histogram: &Histogram,
    scorer: &Scorer,
    known: &Known<'_>,
) -> Entry {
    let character = single_bytes(page);
    let mut fingerprint = Fingerprint::default();
    // A sign is a number, not a character, so it does not make two texts differ.
    let in_sample = histogram.in_sample().iter().map(|&byte| character(byte.into()));
    in_sample.clone().for_each(|character| fingerprint.push(character));
    let is_error = |&(byte, _): &(usize, i64)| character(byte) == char::REPLACEMENT_CHARACTER;
    let errors = || histogram.bytes().filter(is_error).map(|(_, count)| count).sum::<i64>();
    let is_valid = || {
        if !page.is_single_byte() {
            errors()
                <= histogram.controls / CONTROLS_PER_ERROR
                    + histogram.lead_count() / CHARACTERS_PER_ERROR
        } else if histogram.has_binary_fields() || histogram.has_nul() {
            errors() <= histogram.controls / CONTROLS_PER_ERROR
        } else {
            !in_sample.clone().any(|character| character == char::REPLACEMENT_CHARACTER)
        }
    };
    let has_variant = page.swap_lf_nl().is_some_and(known.is_possible);
    let is_possible = (!has_variant || has_the_line_end(page, histogram))
        && is_valid()
        && !(page.is_single_byte() && original_that_suffices(page, histogram, known).is_some());
    let family = is_possible.then(|| Family::of(page)).flatten();
    let score = family.and_then(|family| scorer.score(&characters_of(page, histogram), family));
    Entry { page, score, fingerprint }
}

/// Whether two pages read the single-byte text alike, apart from the bytes below `lowest`.
#[inline]
pub(super) fn has_same_text(
    one: &'static Encoding,
    other: &'static Encoding,
    histogram: &Histogram,
    lowest: usize,
) -> bool {
    let (one, other) = (single_bytes(one), single_bytes(other));
    let in_colour_code = histogram.colour_code.into_iter().flatten().map(usize::from);
    let mut bytes = histogram.bytes().map(|(byte, _)| byte).chain(in_colour_code);
    bytes.all(|byte| byte < lowest || one(byte) == other(byte))
}

/// The character that each byte has in the single-byte mode of `page`, or U+FFFD.
#[inline]
fn single_bytes(page: &'static Encoding) -> impl Fn(usize) -> char {
    let table = match page.codec {
        Codec::Stateless(AnyForm::CodePage(table), _) => table,
        #[cfg(feature = "double-byte")]
        Codec::DoubleByte(page) => &page.single,
        _ => unreachable!("only code pages are ranked"),
    };
    |byte| {
        let character = table.character(byte as u8).and_then(|unit| char::from_u32(unit.into()));
        character.unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

/// The characters of the bytes that a score needs: those of the sample, the space that stands for
/// its neutral controls, and `81`, which shows where the page has its lower case.
#[inline]
pub(super) fn characters_of(page: &'static Encoding, histogram: &Histogram) -> Characters {
    let (mut characters, character) = (['\0'; 256], single_bytes(page));
    for &byte in histogram.in_sample().iter().chain(&[0x40, 0x81]) {
        characters[usize::from(byte)] = character(byte.into());
    }
    characters
}

/// Whether the page has line feed at the commoner line end. Without lines, that is the usual one.
#[inline]
fn has_the_line_end(page: &'static Encoding, histogram: &Histogram) -> bool {
    let [usual, swapped] = histogram.lines;
    if single_bytes(page)(LINE_FEED.into()) == '\n' {
        usual >= swapped
    } else {
        swapped >= usual.max(1)
    }
}

/// The page of which `page` is a later version, if that is possible and the single-byte text has
/// nothing that `page` adds. A euro sign in a binary field is no reason to name another page.
#[inline]
fn original_that_suffices(
    page: &'static Encoding,
    histogram: &Histogram,
    known: &Known<'_>,
) -> Option<&'static Encoding> {
    let original = Family::of(page)?.pages[0];
    if original == page
        || original.swap_lf_nl() == Some(page)
        || !known.allows_either_line_end(original)
    {
        return None;
    }
    has_same_text(original, page, histogram, 0x40).then_some(original)
}

/// The histogram does not show which double-byte characters a page has. So this decodes the sample
/// in each page that could be a candidate, to find its errors and its fingerprint.
#[inline]
pub(super) fn check_double_byte(
    entries: &mut [Option<Entry>],
    sample: &[u8],
    ended: bool,
    histogram: &Histogram,
    scorer: &Scorer,
    known: &Known<'_>,
) {
    let Some((_, best)) = best_entry(entries) else { return };
    let is_close = |&score: &Score| scorer.is_within(DECODED_MARGINS, score, best);
    for slot in entries {
        *slot = slot.and_then(|Entry { page, score, .. }| {
            let mut score = score.filter(is_close)?;
            score.rank += damaged_runs(page, sample, histogram, known)? * INVALID_RUN;
            let mut fingerprint = Fingerprint::default();
            visit_text(page, sample, ended, |units, is_before_error| {
                let replacement = is_before_error.then_some(&0xFFFD);
                units.iter().chain(replacement).for_each(|&unit| fingerprint.push(unit));
                true
            });
            Some(Entry { page, score: Some(score), fingerprint })
        });
    }
}

/// How many double-byte runs are invalid in `page`, beyond as many as binary fields may form. This
/// is `None` if they have too many errors, or if an earlier version of `page` is possible and gives
/// the same text.
#[inline]
fn damaged_runs(
    page: &'static Encoding,
    sample: &[u8],
    histogram: &Histogram,
    known: &Known<'_>,
) -> Option<i64> {
    let mut original = original_that_suffices(page, histogram, known);
    let (mut invalid, mut errors) = (0, 0);
    histogram.layout.split(sample, |run| {
        if let Run::DoubleByte(bytes) = run {
            let text = fingerprint(page, bytes, false);
            if text.is_none() {
                invalid += 1;
                visit_text(page, bytes, false, |_, is_before_error| {
                    errors += i64::from(is_before_error);
                    true
                });
            }
            original = original.filter(|&it| fingerprint(it, bytes, false) == text);
        }
    });
    let damaged = (invalid - histogram.controls / CONTROLS_PER_CHANCE_RUN).max(0);
    let is_tolerable = damaged == 0 || errors * CHARACTERS_PER_ERROR <= histogram.lead_count();
    (original.is_none() && is_tolerable).then_some(damaged)
}
