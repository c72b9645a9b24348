//! Characters on their way from a source to a target.

use fearless_simd::prelude::*;

pub(super) const LAST_IN_BMP: u32 = 0xFFFF;
pub(super) const LAST_IN_UNICODE: u32 = 0x10_FFFF;

/// Each character's value, as three bytes in the lane where it starts. Other lanes hold garbage.
///
/// Keeping to byte lanes means that no step works on fewer characters than the block has.
#[derive(Clone, Copy)]
pub(in crate::simd) struct Chars<S: Simd> {
    /// Bits 0 to 7, 8 to 15, and 16 on. A plane above `max` is zero.
    pub(super) planes: [S::u8s; 3],
    /// No value is greater. This is a constant of the source's tier, so tests of it cost nothing.
    pub(super) max: u32,
    /// Whether one lane may have to give up to four bytes, as in UTF-16. Otherwise a character's
    /// sequence in the target is at most one byte longer than its lanes.
    pub(super) dense: bool,
}

/// `bytes` shifted left by `by` bits, or right if that is negative.
#[inline(always)]
pub(super) fn shifted<S: Simd>(bytes: S::u8s, by: i32) -> S::u8s {
    match by {
        0..8 => bytes << by.unsigned_abs(),
        -7..0 => bytes >> by.unsigned_abs(),
        _ => S::u8s::splat(bytes.token(), 0),
    }
}

impl<S: Simd> Chars<S> {
    /// Clears the planes that `max` does not reach, so that the work on them is compiled away.
    #[inline(always)]
    pub(super) fn new([low, mid, high]: [S::u8s; 3], max: u32) -> Self {
        let high = if max > LAST_IN_BMP { high } else { S::u8s::splat(low.token(), 0) };
        Chars { planes: [low, mid, high], max, dense: false }
    }

    /// As `new`, for a source in which a character takes one lane.
    #[inline(always)]
    pub(super) fn dense(planes: [S::u8s; 3], max: u32) -> Self {
        Chars { dense: true, ..Chars::new(planes, max) }
    }

    /// `count` bits of each value, from bit `from` up.
    #[inline(always)]
    pub(super) fn bits(self, from: u32, count: u32) -> S::u8s {
        let [low, mid, high] = self.planes;
        let from = from.cast_signed();
        let all =
            shifted::<S>(low, -from) | shifted::<S>(mid, 8 - from) | shifted::<S>(high, 16 - from);
        all & ((1 << count) - 1)
    }

    /// The values from `value` on. It must have only one byte that is not zero.
    #[inline(always)]
    pub(super) fn at_least(self, value: u32) -> S::mask8s {
        let [low, mid, high] = self.planes;
        match value.to_le_bytes() {
            _ if value > self.max => S::mask8s::splat(low.token(), false),
            [byte, 0, 0, _] => low.simd_ge(byte) | (mid | high).simd_ne(0),
            [_, byte, 0, _] => mid.simd_ge(byte) | high.simd_ne(0),
            [_, _, byte, _] => high.simd_ge(byte),
        }
    }

    /// The surrogates, and the values above U+10FFFF.
    #[inline(always)]
    pub(super) fn no_characters(self) -> S::mask8s {
        let [_, mid, high] = self.planes;
        if self.max < 0xD800 {
            return S::mask8s::splat(mid.token(), false);
        }
        (mid & 0xF8).simd_eq(0xD8) & high.simd_eq(0) | high.simd_gt(0x10)
    }
}
