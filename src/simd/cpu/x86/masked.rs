//! AVX-512's masked loads and stores, which let a short field run as one block.

#![expect(unsafe_code, reason = "these intrinsics take pointers, and have no safe wrapper")]

use fearless_simd::x86::Avx512;
use fearless_simd::{SimdInto, u8x64};

use super::arch;
use crate::simd::cpu::lanes::lanes_below;

/// The first 64 of `bytes`, with zeros if there are fewer.
#[inline(always)]
pub(super) fn load(simd: Avx512, bytes: &[u8]) -> u8x64<Avx512> {
    let mask = lanes_below(bytes.len().min(64));
    // SAFETY: `simd` proves that the CPU has AVX-512 BW. The instruction touches only the bytes in
    // `mask`, which all lie in the slice.
    unsafe { arch::_mm512_maskz_loadu_epi8(mask, bytes.as_ptr().cast()) }.simd_into(simd)
}

/// Writes as many of `bytes` as `dst` holds.
#[inline(always)]
pub(super) fn store(_: Avx512, bytes: u8x64<Avx512>, dst: &mut [u8]) {
    let mask = lanes_below(dst.len().min(64));
    // SAFETY: as in `load`.
    unsafe { arch::_mm512_mask_storeu_epi8(dst.as_mut_ptr().cast(), mask, bytes.into()) }
}
