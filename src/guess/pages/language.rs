//! The tables that describe a language. Their costs are in eighths of a bit.

use super::words::Letters;
use crate::guess::cost::{BIT, Cost, log2};

/// The lower-case letters of a language in ascending order, each with its cost among the letters.
pub(super) struct Language(pub(super) &'static [(char, u8)]);

impl Language {
    #[inline]
    pub(super) fn cost(&self, letter: char) -> Option<Cost> {
        let index = match letter {
            'a'..='z' if self.is_latin() => letter as usize - 'a' as usize,
            _ => self.0.binary_search_by_key(&letter, |entry| entry.0).ok()?,
        };
        Some(Cost::from(self.0[index].1) * BIT / 8)
    }

    /// The cost of `letters` in a language that `is_latin`. Its table starts with all of them.
    #[inline]
    pub(super) fn cost_of(&self, letters: &Letters) -> Cost {
        let costs = self.0.iter().zip(letters);
        costs.map(|(&(_, cost), &count)| Cost::from(cost) * Cost::from(count)).sum::<Cost>()
            * (BIT / 8)
    }

    /// The cost of a letter being any but those from A to Z, in a language that `is_latin`.
    #[inline]
    pub(super) fn cost_of_any_accented(&self) -> Cost {
        // Each eighth of a bit takes about a twelfth off a share.
        const WHOLE: i64 = 1 << 24;
        let share = |cost: u8| (0..cost % 8).fold(WHOLE >> (cost / 8), |share, _| share * 11 / 12);
        log2(WHOLE) - log2(self.0.iter().skip(26).map(|&(_, cost)| share(cost)).sum())
    }

    #[inline]
    pub(super) fn is_latin(&self) -> bool {
        matches!(self.0, [('a', _), ..])
    }
}

/// The cost of each first byte of a double-byte character, from `41` to `FE`. The pages sort their
/// characters by script and by how common they are, so the first byte shows the language.
pub(super) struct LeadBytes(pub(super) [u8; 190]);

impl LeadBytes {
    #[inline]
    pub(super) fn costs(&self) -> impl Iterator<Item = (usize, Cost)> {
        (0x41..).zip(self.0.iter().map(|&cost| Cost::from(cost) * BIT / 8))
    }
}
