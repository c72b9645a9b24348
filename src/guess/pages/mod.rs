//! Ranks the EBCDIC code pages.
//!
//! `runs` finds the text in a sample, and `histogram` counts its bytes, apart from the repetitions
//! that `recent` recognises. `score` says how likely those counts are in a page. It takes the page's
//! languages from `families`, their letters from `frequencies`, and all other characters from
//! `characters`.

mod characters;
mod cost;
mod families;
#[cfg_attr(not(feature = "double-byte"), expect(dead_code, reason = "lead bytes are unused"))]
mod frequencies;
mod histogram;
mod language;
mod recent;
mod runs;
mod score;

use self::families::Family;
use self::histogram::Histogram;
use self::runs::{LINE_FEED, NEW_LINE, Run, SHIFT_IN, SHIFT_OUT};
use self::score::{Characters, Score, Scorer};
use super::decode::{Fingerprint, has_no_error, visit_text};
use crate::encoding::{CODE_PAGES, DOUBLE_BYTE_PAGES};
use crate::*;

/// The most candidates that there can be: every single-byte page with either line end.
pub(super) const COUNT: usize = 2 * CODE_PAGES.len();

/// An error in a run of text rules a page out, unless the sample has this many controls for each.
/// Then the error may be part of a binary field.
const CONTROLS_PER_ERROR: i64 = 4;

/// Binary fields form a double-byte run by chance less often than once in this many controls.
const CONTROLS_PER_CHANCE_RUN: i64 = 1024;

/// How many bytes `fits_the_start` judges.
const START_LEN: usize = 4096;

#[derive(Clone, Copy)]
struct Entry {
    page: &'static Encoding,
    /// This is `None` if the page is ruled out.
    score: Option<Score>,
    /// The fingerprints of the whole sample, and of its single-byte text alone.
    fingerprint: Fingerprint,
    text_fingerprint: Fingerprint,
}

/// The pages that fit `sample`, best first.
#[inline]
pub(super) fn rank(sample: &[u8], ended: bool) -> [Option<&'static Encoding>; COUNT] {
    let histogram = Histogram::of(sample);
    if !histogram.may_be_ebcdic() {
        return [None; COUNT];
    }
    let scorer = Scorer::new(&histogram);
    let mut entries = [None; COUNT];
    for (slot, page) in entries.iter_mut().zip(in_order(histogram.is_double_byte())) {
        *slot = Some(examine(page, &histogram, &scorer));
    }
    if histogram.is_double_byte() {
        check_double_byte(&mut entries, sample, ended, &histogram, &scorer);
    }

    let Some((best, score)) = best_entry(&entries) else { return [None; COUNT] };
    let fits = scorer.fits(score) || histogram.is_repetitive() && fits_the_start(best.page, sample);
    if !fits || is_page_803(score, &histogram, &scorer) {
        return [None; COUNT];
    }
    // If only binary fields tell the best page from IBM037, the far commoner page comes first.
    if let [Some(first), ..] = &mut entries
        && first.page == IBM037
        && first.text_fingerprint == best.text_fingerprint
    {
        first.score = Some(score);
    }
    let highest = score.rank + scorer.margin();
    core::array::from_fn(|_| {
        let (Entry { fingerprint, .. }, _) =
            best_entry(&entries).filter(|(_, score)| score.rank <= highest)?;
        // The first page that gives this text represents all that do, whatever its own score.
        let alike =
            entries.iter_mut().filter(|slot| slot.is_some_and(|it| it.fingerprint == fingerprint));
        alike.filter_map(Option::take).reduce(|first, _| first).map(|entry| entry.page)
    })
}

/// Whether `page` fits the first records of a long sample.
///
/// Thousands of records may hold only a few distinct values. Their letters then stray further from
/// the language than those of so long a text could, although no further than those of a short one.
#[inline]
fn fits_the_start(page: &'static Encoding, sample: &[u8]) -> bool {
    let histogram = Histogram::of(&sample[..sample.len().min(START_LEN)]);
    let scorer = Scorer::new(&histogram);
    histogram.may_be_ebcdic()
        && examine(page, &histogram, &scorer).score.is_some_and(|score| scorer.fits(score))
}

/// The first entry with the lowest score.
#[inline]
fn best_entry(entries: &[Option<Entry>]) -> Option<(Entry, Score)> {
    let scores = entries.iter().flatten().filter_map(|&entry| Some((entry, entry.score?)));
    scores.min_by_key(|(_, score)| score.rank)
}

/// Whether the sample is more likely to be in page 803 than in the best of the crate's pages. That
/// page has the Hebrew letters at the bytes of `&` and the lower case, where they pass for words.
#[inline]
fn is_page_803(best: Score, histogram: &Histogram, scorer: &Scorer) -> bool {
    // Alef, which takes the place of `&`, is about one letter in twenty.
    const ALEF: usize = 0x50;
    let count: i64 = histogram.bytes().map(|(_, count)| count).sum();
    if histogram.is_double_byte() || 200 * histogram.with_repetitions(ALEF) < count {
        return false;
    }
    let characters = characters_of(IBM037).map(|character| match character {
        '&' => '\u{5D0}',
        'a'..='z' => {
            char::from_u32(0x5D1 + u32::from(character) - u32::from('a')).unwrap_or_default()
        }
        '\u{A0}'.. => char::REPLACEMENT_CHARACTER,
        other => other,
    });
    let score = scorer.score(&characters, &families::IBM803);
    score.is_some_and(|score| score.rank + 2 * scorer.margin() < best.rank)
}

/// The single-byte or the double-byte pages, in the order that breaks ties.
#[inline]
pub(super) fn in_order(double_byte: bool) -> impl Iterator<Item = &'static Encoding> {
    let (commonest, pages) = if double_byte {
        ([None; 3], DOUBLE_BYTE_PAGES)
    } else {
        ([Some(IBM037), IBM1047.swap_lf_nl(), Some(IBM500)], CODE_PAGES)
    };
    let variants = pages.iter().filter_map(|page| page.swap_lf_nl());
    let others = pages.iter().copied().chain(variants);
    let others = others.filter(move |&page| !commonest.contains(&Some(page)));
    commonest.into_iter().flatten().chain(others)
}

/// Judges `page` by the histogram alone.
#[inline]
fn examine(page: &'static Encoding, histogram: &Histogram, scorer: &Scorer) -> Entry {
    let characters = characters_of(page);
    let mut fingerprint = Fingerprint::default();
    let in_sample = (0..256).filter(|&byte| histogram.all[byte] > 0).map(|byte| characters[byte]);
    in_sample.clone().for_each(|character| fingerprint.push(character));
    let (mut text_fingerprint, mut errors) = (Fingerprint::default(), 0);
    for (byte, count) in histogram.bytes() {
        text_fingerprint.push(characters[byte]);
        errors += count * i64::from(characters[byte] == char::REPLACEMENT_CHARACTER);
    }
    let is_valid = if histogram.has_binary_fields() || !page.is_single_byte() {
        errors * CONTROLS_PER_ERROR <= histogram.controls()
    } else {
        !in_sample.clone().any(|character| character == char::REPLACEMENT_CHARACTER)
    };
    let is_possible = is_valid && has_the_line_end(&characters, histogram);
    let family = is_possible.then(|| Family::of(page)).flatten();
    let family = family.filter(|family| !is_needless_version(page, &characters, family, histogram));
    let score = family.and_then(|family| scorer.score(&characters, family));
    Entry { page, score, fingerprint, text_fingerprint }
}

#[inline]
fn characters_of(page: &'static Encoding) -> Characters {
    // A shift would take a double-byte page out of single-byte mode.
    let bytes: [u8; 256] = core::array::from_fn(|byte| match byte as u8 {
        SHIFT_OUT | SHIFT_IN => 0,
        other => other,
    });
    let mut units = [0; 256 + 8];
    _ = page.new_decoder_without_bom_handling().decode_to_utf16(&bytes, &mut units, true);
    core::array::from_fn(|byte| char::from_u32(units[byte].into()).unwrap_or_default())
}

/// Whether the page has line feed at the commoner line end. Without lines, that is the usual one.
#[inline]
fn has_the_line_end(characters: &Characters, histogram: &Histogram) -> bool {
    let (usual, swapped) = (histogram.lines(LINE_FEED), histogram.lines(NEW_LINE));
    if characters[usize::from(LINE_FEED)] == '\n' {
        usual >= swapped
    } else {
        swapped >= usual.max(1)
    }
}

/// Whether `page` is a later version of a single-byte page, and the text has nothing that it adds.
/// A euro sign in a binary field is no reason to name another page.
#[inline]
fn is_needless_version(
    page: &'static Encoding,
    characters: &Characters,
    family: &Family,
    histogram: &Histogram,
) -> bool {
    let original = family.pages[0];
    if original == page || original.swap_lf_nl() == Some(page) || !page.is_single_byte() {
        return false;
    }
    let original = characters_of(original);
    histogram.bytes().all(|(byte, _)| byte < 0x40 || original[byte] == characters[byte])
}

/// The histogram does not show which double-byte characters a page has. So this decodes the sample
/// in each page that could be a candidate, to find its errors and its fingerprint.
#[inline]
fn check_double_byte(
    entries: &mut [Option<Entry>],
    sample: &[u8],
    ended: bool,
    histogram: &Histogram,
    scorer: &Scorer,
) {
    let Some((_, best)) = best_entry(entries) else { return };
    let is_close = |score: Score| score.rank <= best.rank + 2 * scorer.margin();
    for slot in entries {
        *slot = slot.filter(|entry| entry.score.is_some_and(is_close)).and_then(|entry| {
            let (mut fingerprint, has_fields) =
                (Fingerprint::default(), histogram.has_binary_fields());
            let is_whole = visit_text(entry.page, sample, ended, |units, is_before_error| {
                let replacement = is_before_error.then_some(&0xFFFD);
                units.iter().chain(replacement).for_each(|&unit| fingerprint.push(unit));
                has_fields || !is_before_error
            });
            (is_whole && (!has_fields || has_valid_runs(entry.page, sample, histogram)))
                .then_some(Entry { fingerprint, ..entry })
        });
    }
}

/// Whether the double-byte runs are valid in `page`, apart from as many as binary fields may form.
#[inline]
fn has_valid_runs(page: &'static Encoding, sample: &[u8], histogram: &Histogram) -> bool {
    let mut invalid = 0;
    runs::split(sample, |run| {
        if let Run::DoubleByte(bytes) = run {
            invalid += i64::from(!has_no_error(page, bytes, false));
        }
    });
    invalid * CONTROLS_PER_CHANCE_RUN <= histogram.controls()
}
