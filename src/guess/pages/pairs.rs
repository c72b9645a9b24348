//! Symbols that come in pairs. They show a page, since the others have other characters there.

use super::characters::Characters;
use super::histogram::{Histogram, Neighbour, Occurrences};
use crate::guess::cost::Cost;
use crate::guess::weights::*;

/// The cost of the brackets that have no partner, less what the pairs save.
#[inline]
pub(super) fn brackets(histogram: &Histogram, characters: &Characters) -> Cost {
    let counts = |bracket: char| {
        let found = histogram.bytes().find(|&(byte, _)| characters[byte] == bracket);
        found.map_or((0, 0), |(byte, count)| (count, histogram.with_repetitions(byte)))
    };
    let of_pair = |[(opening, all_opening), (closing, all_closing)]: [(i64, i64); 2]| {
        let pairs = opening.min(closing);
        // The ends of the sample and of its fields separate some pairs.
        if pairs > 0
            && (all_opening - all_closing).abs()
                <= 1 + all_opening.min(all_closing) / PAIRS_PER_UNPAIRED
        {
            -(pairs + 1) * BRACKET_PAIR
        } else {
            (opening - closing).abs() * UNPAIRED_BRACKET
        }
    };
    of_pair(['[', ']'].map(counts)) + of_pair(['{', '}'].map(counts))
}

/// What it saves that the page reads a colour code or the start of a script as such.
#[inline]
pub(super) fn landmarks(histogram: &Histogram, characters: &Characters) -> Cost {
    let saving = |bytes: Option<[u8; 2]>, expected: [char; 2]| {
        let found = bytes.map(|bytes| bytes.map(|byte| characters[usize::from(byte)]));
        Cost::from(found == Some(expected)) * LANDMARK
    };
    saving(histogram.colour_code, ['[', 'm']) + saving(histogram.script_start, ['#', '!'])
}

/// What it saves that backticks enclose words. No letter that other pages have at their byte
/// both starts and ends words so often.
#[inline]
pub(super) fn backticks(histogram: &Histogram, characters: &Characters) -> Cost {
    let found = histogram.bytes().find(|&(byte, _)| characters[byte] == '`');
    found.map_or(0, |(byte, _)| {
        let Occurrences { before, after, in_word, .. } = *histogram.neighbours(byte);
        let letters = |counts: [u16; 4]| {
            i64::from(counts[Neighbour::Lower as usize])
                + i64::from(counts[Neighbour::Upper as usize])
        };
        (letters(before).min(letters(after)) - i64::from(in_word)) * BACKTICK_PAIR
    })
}
