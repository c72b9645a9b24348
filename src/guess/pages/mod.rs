//! Ranks the EBCDIC code pages.
//!
//! `runs` finds the text in a sample, and `histogram` counts its bytes, apart from the repetitions
//! that `recent` recognises. `score` says how likely those counts are in a page. It takes the page's
//! languages from `families`, their letters from `frequencies`, and all other characters from
//! `characters` and `pairs`. `words` counts the letters around the bytes on which the pages differ,
//! and `mixture` says what a page gains if only those are in its language. `entry` puts together
//! what is known of one page, and this module compares them.
//!
//! A page's score is how likely the sample's bytes and their neighbours are in the best of the
//! page's languages. Pages close to the best are the candidates, and if even the best is poor there
//! is none. Repetitions, such as padding, are not counted again. The shares of upper case, digits
//! and each script come from the sample, so names and program text need no tables of their own.
//!
//! A page's language may hold the whole text, only the passages near the bytes on which the pages
//! differ, or only the words with its accents. So English does not outvote a paragraph or a few
//! names.
//!
//! Letters are scored by their frequencies in 37 languages, double-byte characters by those of
//! their first bytes, and symbols by fixed estimates. `.ci/generate/frequencies` counts the
//! frequencies in the Debian packages `libglib2.0-data` and `libgtk2.0-common`.

mod characters;
mod entry;
mod families;
#[cfg_attr(not(feature = "double-byte"), expect(dead_code, reason = "lead bytes are unused"))]
mod frequencies;
mod histogram;
mod language;
mod mixture;
mod pairs;
mod recent;
mod runs;
mod score;
mod words;

use self::entry::{Entry, best_entry, characters_of, check_double_byte, examine, has_same_text};
use self::families::Family;
use self::histogram::Histogram;
pub(super) use self::runs::{LINE_FEED, NEW_LINE};
use self::score::{Score, Scorer};
pub(super) use self::words::is_variant;
use super::weights::*;
use super::{Found, Known, in_own_frame};
use crate::encoding::{CODE_PAGES, DOUBLE_BYTE_PAGES};
use crate::*;

/// The most candidates that there can be: every single-byte page with either line end.
pub(super) const COUNT: usize = 2 * CODE_PAGES.len();

/// Writes the possible pages that fit `sample` to an empty list, best first.
#[inline]
pub(super) fn rank(sample: &[u8], ended: bool, known: &Known<'_>, found: &mut Found) {
    Histogram::with(sample, |histogram| compare(sample, ended, histogram, known, found));
}

/// Writes the pages whose scores are close to the best to `found`, if that fits at all.
#[inline]
fn compare(
    sample: &[u8],
    ended: bool,
    histogram: &Histogram,
    known: &Known<'_>,
    found: &mut Found,
) {
    if !histogram.may_be_ebcdic() {
        return;
    }
    let scorer = Scorer::new(histogram, !all().all(known.is_possible));
    let possible = |double_byte| in_order(double_byte).filter(|&page| (known.is_possible)(page));
    let double_byte = histogram.is_double_byte() || possible(false).next().is_none();
    let mut entries = [None; COUNT];
    for (slot, page) in entries.iter_mut().zip(possible(double_byte)) {
        *slot = Some(examine(page, histogram, &scorer, known));
    }
    if double_byte {
        check_double_byte(&mut entries, sample, ended, histogram, &scorer, known);
    }

    let Some((best, score)) = best_entry(&entries) else { return };
    // The versions of one page serve the same languages, so a poor fit speaks against none of them.
    let is_only_family = |family: &Family| possible(double_byte).all(|page| family.has(page));
    if !(scorer.fits(score) || Family::of(best.page).is_some_and(is_only_family))
        || in_own_frame(|| is_page_803(score, histogram, &scorer))
    {
        return;
    }
    // If only binary fields or a few doubtful words tell the best page from the commonest, which is
    // IBM037 at the start of a stream, that comes first.
    let is_close_in_few_words = |other: Score| other.is_mixed && scorer.is_within(1, other, score);
    if let [Some(first), ..] = &mut entries
        && first.page.is_single_byte()
        && (first.score.is_some_and(is_close_in_few_words)
            || has_same_text(first.page, best.page, histogram, 0))
    {
        first.score = Some(score);
    }
    let close = core::iter::from_fn(|| {
        let (Entry { fingerprint, .. }, _) =
            best_entry(&entries).filter(|(_, other)| scorer.is_within(1, *other, score))?;
        // The first page that gives this text represents all that do, whatever its own score.
        let alike =
            entries.iter_mut().filter(|slot| slot.is_some_and(|it| it.fingerprint == fingerprint));
        alike.filter_map(Option::take).reduce(|first, _| first).map(|entry| entry.page)
    });
    found.iter_mut().zip(close).for_each(|(slot, page)| *slot = Some(page));
}

/// Whether the text speaks clearly for `best` and against `page`, with more than a few characters.
///
/// Something other than the text speaks for `page`, so it may be in any language that it can write.
#[inline]
pub(super) fn is_clearly_worse(
    page: &'static Encoding,
    best: &'static Encoding,
    sample: &[u8],
) -> bool {
    Histogram::with(sample, |histogram| {
        if histogram.is_double_byte() && page.is_single_byte() {
            return true;
        }
        let (characters, of_best) =
            (characters_of(page, histogram), characters_of(best, histogram));
        let differing = histogram
            .bytes()
            .filter(|&(byte, _)| is_variant(byte as u8) && characters[byte] != of_best[byte]);
        let differing = differing
            .map(|(_, count)| count)
            .chain(histogram.leads.iter().map(|&count| count.into()));
        let scorer = Scorer::new(histogram, false);
        let best = Family::of(best).and_then(|family| scorer.score(&of_best, family));
        let is_close = |family: &Family| {
            let scores = scorer.score(&characters, family).zip(best);
            scores.is_some_and(|(score, best)| scorer.is_within(CLEAR_MARGINS, score, best))
        };
        differing.sum::<i64>() > FEW_CHARACTERS as i64
            && !Family::of(page).is_some_and(|family| {
                is_close(family) || is_close(&Family { languages: &families::LATIN, ..*family })
            })
    })
}

/// Whether the sample is more likely to be in page 803 than in the best of the crate's pages. That
/// page has the Hebrew letters at the bytes of `&` and the lower case, where they pass for words.
#[inline]
fn is_page_803(best: Score, histogram: &Histogram, scorer: &Scorer) -> bool {
    // Alef takes the place of `&`.
    const ALEF: usize = 0x50;
    let count: i64 = histogram.bytes().map(|(_, count)| count).sum();
    if histogram.is_double_byte() || TEXT_PER_ALEF * histogram.with_repetitions(ALEF) < count {
        return false;
    }
    let characters = characters_of(IBM037, histogram).map(|character| match character {
        '&' => '\u{5D0}',
        'a'..='z' => {
            char::from_u32(0x5D1 + u32::from(character) - u32::from('a')).unwrap_or_default()
        }
        '\u{A0}'.. => char::REPLACEMENT_CHARACTER,
        other => other,
    });
    let score = scorer.score(&characters, &families::IBM803);
    score.is_some_and(|score| !scorer.is_within(PAGE_803_MARGINS, best, score))
}

/// Every page, in the order that breaks ties.
#[inline]
pub(super) fn all() -> impl Iterator<Item = &'static Encoding> {
    in_order(false).chain(in_order(true))
}

/// The single-byte or the double-byte pages, in the order that breaks ties.
#[inline]
fn in_order(double_byte: bool) -> impl Iterator<Item = &'static Encoding> {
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
