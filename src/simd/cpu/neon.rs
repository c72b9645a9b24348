//! The aarch64 level.

use core::arch::aarch64::*;

use fearless_simd::aarch64::Neon;
use fearless_simd::prelude::*;
use fearless_simd::{kernel, u8x16, u16x8};

use super::lanes::Vector;

kernel!(
    #[inline(always)]
    fn mul_high(simd: Neon, values: u16x8<Neon>, factor: u16) -> u16x8<Neon> {
        let first = vmull_n_u16(vget_low_u16(values.into()), factor);
        let second = vmull_high_n_u16(values.into(), factor);
        vuzp2q_u16(vreinterpretq_u16_u32(first), vreinterpretq_u16_u32(second)).simd_into(simd)
    }
);

kernel!(
    /// `table[index]` for indices below 64, and `others` in the other lanes.
    #[inline(always)]
    fn lookup_64(simd: Neon, table: &[u8], index: u8x16<Neon>, others: u8x16<Neon>) -> u8x16<Neon> {
        let row = |at: usize| u8x16::from_slice(simd, &table[at % table.len()..][..16]).into();
        let rows = uint8x16x4_t(row(0), row(16), row(32), row(48));
        vqtbx4q_u8(others.into(), rows, index.into()).simd_into(simd)
    }
);

impl Vector for Neon {
    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[u8; N], index: u8x16<Neon>) -> u8x16<Neon> {
        let (mut index, mut found) = (index & (N - 1) as u8, index);
        for part in table.chunks(64) {
            found = lookup_64(self, part, index, found);
            index -= 64;
        }
        found
    }

    #[inline(always)]
    fn mul_high(self, values: u16x8<Neon>, factor: u16) -> u16x8<Neon> {
        mul_high(self, values, factor)
    }
}
