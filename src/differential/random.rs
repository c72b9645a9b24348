//! Uniform choices. quickcheck's own integers lean towards zero and the maximum.

use std::ops::Range;

use quickcheck::Gen;

/// One of `choices`, which must not be empty.
pub(super) fn pick<T: Copy>(g: &mut Gen, choices: &[T]) -> T {
    *g.choose(choices).expect("there is something to choose from")
}

/// A number in `range`, which must not be empty.
pub(super) fn within(g: &mut Gen, range: Range<usize>) -> usize {
    // `choose` is the only uniform source that `Gen` has, so the number is built from digits.
    const DIGITS: [u8; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    // Two spare digits make the bias of the remainder negligible.
    let digits = range.len().ilog(16) + 3;
    let number = (0..digits).fold(0, |number, _| number << 4 | u64::from(pick(g, &DIGITS)));
    range.start + (number % range.len() as u64) as usize
}

/// A code point, or a value beyond Unicode, in `range`.
pub(super) fn value_within(g: &mut Gen, range: Range<u32>) -> u32 {
    range.start + within(g, 0..range.len()) as u32
}

/// True once in `times` calls.
pub(super) fn one_in(g: &mut Gen, times: usize) -> bool {
    within(g, 0..times) == 0
}
