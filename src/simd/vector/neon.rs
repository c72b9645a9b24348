//! The aarch64 level.

use core::arch::aarch64::*;

use fearless_simd::aarch64::Neon;
use fearless_simd::{SimdInto, kernel, u16x8};

use super::lanes::Vector;

kernel!(
    #[inline(always)]
    fn mul_high(simd: Neon, values: u16x8<Neon>, factor: u16) -> u16x8<Neon> {
        let first = vmull_n_u16(vget_low_u16(values.into()), factor);
        let second = vmull_high_n_u16(values.into(), factor);
        vuzp2q_u16(vreinterpretq_u16_u32(first), vreinterpretq_u16_u32(second)).simd_into(simd)
    }
);

impl Vector for Neon {
    #[inline(always)]
    fn mul_high(self, values: u16x8<Neon>, factor: u16) -> u16x8<Neon> {
        mul_high(self, values, factor)
    }
}
