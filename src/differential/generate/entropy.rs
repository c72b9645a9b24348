//! Fills a case as a pure function of a fuzzer's bytes.
//!
//! The first byte chooses the kind of case. Each later byte adds a character, a delimiter or a
//! malformed sequence, with any chunk boundaries in it. What it adds depends on that byte and the
//! two before it. Fixed-width records would do as well when a byte is changed, but a byte that is
//! inserted or removed would change all the records after it.

use std::ops::Range;
use std::vec::Vec;

use super::Builder;
use crate::differential::chunks::Boundaries;
use crate::differential::random::Random;

/// In a case that has errors, a byte from this one up adds a malformed sequence.
const FIRST_MALFORMED: u8 = 0xF0;

/// Two bytes that add malformed sequences are at least this far apart. So most characters are
/// well-formed even if all the bytes are the same.
const ERROR_DISTANCE: usize = 9;

/// What the first byte chooses. Zero is the simplest kind, since that is what fuzzers shrink to.
struct Kind {
    has_errors: bool,
    /// The index of the byte that is sure to add a malformed sequence. Without one, a case that has
    /// errors ends in a truncated sequence.
    sure_error: Option<usize>,
    /// A chunk ends at one offset in this many. Without a number, there is one chunk.
    split_one_in: Option<usize>,
}

impl Kind {
    fn new(byte: u8) -> Kind {
        Kind {
            has_errors: byte & 1 != 0,
            sure_error: (byte & 2 != 0).then_some(usize::from(byte >> 5)),
            split_one_in: [None, Some(1), Some(3), Some(24)][usize::from(byte >> 2 & 3)],
        }
    }
}

/// What the bytes have chosen, besides the pieces.
pub(in crate::differential) struct Chosen {
    kind: Kind,
    pub(in crate::differential) seed: u64,
    /// For each piece, the seed of the chunk boundaries in it.
    piece_seeds: Vec<u64>,
}

/// Appends a whole case to `builder`.
pub(in crate::differential) fn fill(builder: &mut Builder, entropy: &[u8]) -> Chosen {
    let (&first, rest) = entropy.split_first().unwrap_or((&0, &[]));
    let (kind, seed) = (Kind::new(first), u64::from(first));
    let mut piece_seeds = Vec::new();
    let (mut window, mut next_error) = (0, 0);
    for (index, &byte) in rest.iter().enumerate() {
        window = (window << 8 | u64::from(byte)) & 0xFF_FFFF;
        builder.random = Random::new(window);
        let is_wanted = byte >= FIRST_MALFORMED || kind.sure_error == Some(index);
        if kind.has_errors && is_wanted && index >= next_error {
            builder.any_error();
            next_error = index + ERROR_DISTANCE;
        } else if byte.is_ascii() {
            // A fuzzer's dictionary and its corpus of text then mean what they say.
            builder.push_scalar(byte.into());
        } else {
            builder.any_text();
        }
        piece_seeds.resize_with(builder.piece_count(), || builder.random.number());
    }
    if kind.has_errors && kind.sure_error.is_none() {
        builder.random = Random::new(seed);
        builder.truncated_end();
        piece_seeds.resize_with(builder.piece_count(), || builder.random.number());
    }
    Chosen { kind, seed, piece_seeds }
}

impl Chosen {
    pub(in crate::differential) fn has_errors(&self) -> bool {
        self.kind.has_errors
    }

    /// The chunk boundaries for `len` bytes, which have `pieces` at these offsets. It chooses one
    /// offset in a few, and every other one that is inside a delimiter.
    pub(in crate::differential) fn boundaries(
        &self,
        pieces: impl DoubleEndedIterator<Item = Range<usize>>,
        inside_delimiters: impl Iterator<Item = usize>,
        len: usize,
    ) -> Boundaries {
        let (inside_delimiters, mut offsets) = (Vec::from_iter(inside_delimiters), Vec::new());
        // These are matched from the end, because a stream may have gained a piece at its start.
        for (piece, &seed) in pieces.rev().zip(self.piece_seeds.iter().rev()) {
            let Some(one_in) = self.kind.split_one_in else { break };
            let mut random = Random::new(seed);
            offsets.extend(piece.filter(|offset| {
                random.one_in(one_in)
                    | (random.one_in(2) && inside_delimiters.binary_search(offset).is_ok())
            }));
        }
        offsets.sort_unstable();
        Boundaries::new(offsets.into_iter(), len)
    }
}
