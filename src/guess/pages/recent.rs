//! Recognises groups of bytes that a sample repeats.
//!
//! Padding, markup and constant fields repeat themselves. Counting each repetition as new evidence
//! would drown the rest of the text.

/// The filter is emptied after this many groups. It then takes about 1% of new groups for old ones.
const CAPACITY: usize = 2048;

/// A Bloom filter that sets two bits for each group.
pub(super) struct Recent {
    words: [u64; 512],
    len: usize,
}

impl Recent {
    pub(super) const EMPTY: Recent = Recent { words: [0; 512], len: 0 };

    /// Adds `group`, and returns whether it is new.
    #[inline]
    pub(super) fn insert(&mut self, group: u64) -> bool {
        if self.len == CAPACITY {
            *self = Recent::EMPTY;
        }
        let hash = (group ^ group >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let word = &mut self.words[(hash >> 55) as usize];
        let bits = 1 << (hash >> 49 & 63) | 1 << (hash >> 43 & 63);
        let is_new = *word & bits != bits;
        *word |= bits;
        self.len += usize::from(is_new);
        is_new
    }
}
