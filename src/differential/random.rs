//! Uniform choices that follow from a seed, and are the same on every platform.
//!
//! quickcheck's own integers lean towards zero and the maximum, and its `choose` is too slow to
//! call several times for each character.

use std::ops::Range;

use quickcheck::Gen;

/// The SplitMix64 generator. It gives unrelated numbers even for seeds that differ in one bit.
#[derive(Clone)]
pub(super) struct Random(u64);

impl Random {
    pub(super) fn new(seed: u64) -> Random {
        Random(seed)
    }

    /// A generator whose seed `g` chooses.
    pub(super) fn seeded_by(g: &mut Gen) -> Random {
        // `choose` is the only uniform source that `Gen` has, so the seed is built from digits.
        const DIGITS: [u64; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
        Random((0..16).fold(0, |seed, _| seed << 4 | g.choose(&DIGITS).expect("there are digits")))
    }

    pub(super) fn number(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    /// One of `choices`, which must not be empty.
    pub(super) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *self.pick_ref(choices)
    }

    /// As `pick`, for choices that are not `Copy`.
    pub(super) fn pick_ref<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.within(0..choices.len())]
    }

    /// A number in `range`, which must not be empty.
    pub(super) fn within(&mut self, range: Range<usize>) -> usize {
        range.start + (self.number() % range.len() as u64) as usize
    }

    /// A code point, or a value beyond Unicode, in `range`.
    pub(super) fn value_within(&mut self, range: Range<u32>) -> u32 {
        range.start + self.within(0..range.len()) as u32
    }

    /// True once in `times` calls.
    pub(super) fn one_in(&mut self, times: usize) -> bool {
        self.within(0..times) == 0
    }
}
