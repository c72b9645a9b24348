//! The tables that describe a language. Their costs are in eighths of a bit.

use super::cost::{BIT, Cost};

/// The lower-case letters of a language in ascending order, each with its cost among the letters.
pub(super) struct Language(pub(super) &'static [(char, u8)]);

impl Language {
    #[inline]
    pub(super) fn cost(&self, letter: char) -> Option<Cost> {
        let index = self.0.binary_search_by_key(&letter, |entry| entry.0).ok()?;
        Some(Cost::from(self.0[index].1) * BIT / 8)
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
