//! Characters on their way from a source to a target.

use core::marker::PhantomData;

use fearless_simd::prelude::*;

pub(crate) const LAST_IN_BMP: u32 = 0xFFFF;
pub(crate) const LAST_OF_PLANE_2: u32 = 0x2_FFFF;
pub(crate) const LAST_IN_UNICODE: u32 = 0x10_FFFF;

/// The range of a block's values, which a source finds before it reads the block. This is a type so
/// that the code for other ranges is dropped before the optimiser spends any time on it.
pub(crate) trait Tier: Copy {
    /// No value is greater.
    const MAX: u32;

    /// Whether one lane may have to give up to four bytes, as in UTF-16. Otherwise a character's
    /// sequence in the target is at most one byte longer than its lanes.
    const DENSE: bool;

    /// Whether every lane holds a character.
    const FILLS_LANES: bool = Self::DENSE && Self::MAX <= LAST_IN_BMP;
}

#[derive(Clone, Copy)]
pub(crate) struct UpTo<const MAX: u32, const DENSE: bool = false>;

pub(crate) type Dense<const MAX: u32> = UpTo<MAX, true>;

impl<const MAX: u32, const DENSE: bool> Tier for UpTo<MAX, DENSE> {
    const MAX: u32 = MAX;
    const DENSE: bool = DENSE;
}

/// Each character's value, as three bytes in the lane where it starts. Other lanes are arbitrary.
///
/// Keeping to byte lanes means that no step works on fewer characters than the block has.
#[derive(Clone, Copy)]
pub(crate) struct Chars<S: Simd, R> {
    /// Bits 0 to 7, 8 to 15, and 16 on. The last is zero if the tier is within the BMP.
    pub(crate) bytes: [S::u8s; 3],
    tier: PhantomData<R>,
}

impl<S: Simd, R: Tier> Chars<S, R> {
    /// Clears the high byte if the tier does not reach it, so that the compiler removes its code.
    #[inline(always)]
    pub(crate) fn new([low, mid, high]: [S::u8s; 3]) -> Self {
        let high =
            if const { R::MAX > LAST_IN_BMP } { high } else { S::u8s::splat(low.token(), 0) };
        Chars { bytes: [low, mid, high], tier: PhantomData }
    }

    /// `count` bits of each value, from bit `from` up. `count` is at most 8.
    #[inline(always)]
    pub(crate) fn bits(self, from: u32, count: u32) -> S::u8s {
        self.bytes[0].token().vectorize(
            #[inline(always)]
            move || {
                let (byte, skipped) = (from as usize / 8, from % 8);
                let mut bits = self.byte(byte) >> skipped;
                if skipped + count > 8 {
                    bits |= self.byte(byte + 1) << (8 - skipped);
                }
                bits & ((1 << count) - 1)
            },
        )
    }

    #[inline(always)]
    fn byte(self, index: usize) -> S::u8s {
        if index < 3 { self.bytes[index] } else { S::u8s::splat(self.bytes[0].token(), 0) }
    }

    /// The values from `value` on. It must have only one byte that is not zero.
    #[inline(always)]
    pub(crate) fn at_least(self, value: u32) -> S::mask8s {
        self.bytes[0].token().vectorize(
            #[inline(always)]
            move || {
                let [low, mid, high] = self.bytes;
                if value > R::MAX {
                    return S::mask8s::splat(low.token(), false);
                }
                let (byte, above) = match value {
                    ..0x100 => (low, mid | high),
                    0x100..0x1_0000 => (mid, high),
                    _ => (high, self.byte(3)),
                };
                byte.simd_ge((value >> (value.ilog2() / 8 * 8)) as u8) | above.simd_ne(0)
            },
        )
    }

    /// The surrogates, and the values above U+10FFFF.
    #[inline(always)]
    pub(crate) fn no_characters(self) -> S::mask8s {
        self.bytes[0].token().vectorize(
            #[inline(always)]
            move || {
                let [_, mid, high] = self.bytes;
                if const { R::MAX < 0xD800 } {
                    return S::mask8s::splat(mid.token(), false);
                }
                (mid & 0xF8).simd_eq(0xD8) & high.simd_eq(0) | high.simd_gt(0x10)
            },
        )
    }
}
