//! The x86 levels. AVX-512 has single instructions for what the others build from small shuffles.

mod masked;

#[cfg(target_arch = "x86")]
use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64 as arch;

use fearless_simd::prelude::*;
use fearless_simd::x86::{Avx2, Avx512, Sse4_2};
use fearless_simd::{kernel, mask8x64, u8x16, u8x32, u8x64, u16x8, u16x16, u16x32};

use super::lanes::{Vector, load_at, lookup_16};

kernel!(
    #[inline(always)]
    fn mul_high_128(simd: Sse4_2, values: u16x8<Sse4_2>, factor: i16) -> u16x8<Sse4_2> {
        arch::_mm_mulhi_epu16(values.into(), arch::_mm_set1_epi16(factor)).simd_into(simd)
    }
);

kernel!(
    #[inline(always)]
    fn mul_high_256(simd: Avx2, values: u16x16<Avx2>, factor: i16) -> u16x16<Avx2> {
        arch::_mm256_mulhi_epu16(values.into(), arch::_mm256_set1_epi16(factor)).simd_into(simd)
    }
);

kernel!(
    #[inline(always)]
    fn mul_high_512(simd: Avx512, values: u16x32<Avx512>, factor: i16) -> u16x32<Avx512> {
        arch::_mm512_mulhi_epu16(values.into(), arch::_mm512_set1_epi16(factor)).simd_into(simd)
    }
);

kernel!(
    /// The low 32 bits, in the even bits.
    #[inline(always)]
    fn spread(_simd: Avx512, bits: u64) -> u64 {
        let half = |bits: u64| u64::from(arch::_pdep_u32(bits as u32, 0x5555_5555));
        half(bits) | half(bits >> 16) << 32
    }
);

/// [`Vector::lookup`] in one `pshufb` for each row of 16 entries.
///
/// That instruction ignores bits 4 to 6 of an index, and gives zero if bit 7 is set. So bit 7 picks
/// a half of the table for free, and a tree of blends goes by the other three.
#[inline(always)]
fn lookup_by_rows<S: Blend, const N: usize>(
    table: &[u8; N],
    high_rows: u8,
    index: S::u8s,
) -> S::u8s {
    let [bit_4, bit_5, bit_6] = row_bits::<S>(index);
    if const { N == 32 } {
        return S::blend(
            bit_4,
            lookup_16::<S>(table, index & 0x0F),
            lookup_16::<S>(&table[16..], index & 0x0F),
        );
    }
    // Depth first, so that few rows are in registers at once.
    let early = four_rows::<S, N>(table, 0, high_rows, index, [bit_4, bit_5]);
    S::blend(bit_6, early, four_rows::<S, N>(table, 4, high_rows, index, [bit_4, bit_5]))
}

/// Bits 4, 5 and 6 of each byte, each moved to where a blend reads it.
#[inline(always)]
fn row_bits<S: Simd>(index: S::u8s) -> [S::u8s; 3] {
    let pairs: S::u16s = index.bitcast();
    [(pairs << 3).to_bytes(), (pairs << 2).to_bytes(), (pairs << 1).to_bytes()]
}

#[inline(always)]
fn four_rows<S: Blend, const N: usize>(
    table: &[u8; N],
    first: usize,
    high_rows: u8,
    index: S::u8s,
    [bit_4, bit_5]: [S::u8s; 2],
) -> S::u8s {
    let (a, b) = (
        row::<S, N>(table, first, high_rows, index),
        row::<S, N>(table, first + 1, high_rows, index),
    );
    let early = S::blend(bit_4, a, b);
    let (c, d) = (
        row::<S, N>(table, first + 2, high_rows, index),
        row::<S, N>(table, first + 3, high_rows, index),
    );
    S::blend(bit_5, early, S::blend(bit_4, c, d))
}

/// A row of the low half, with the same row of the high half if `high_rows` has it.
#[inline(always)]
fn row<S: Simd, const N: usize>(
    table: &[u8; N],
    row: usize,
    high_rows: u8,
    index: S::u8s,
) -> S::u8s {
    index.token().vectorize(
        #[inline(always)]
        move || {
            let low = lookup_16::<S>(&table[16 * row..], index);
            if const { N == 256 } && high_rows >> row & 1 == 1 {
                return low | lookup_16::<S>(&table[128 + 16 * row..], index ^ 0x80);
            }
            low
        },
    )
}

/// A level that can choose between two bytes by the high bit of a third, with no mask.
trait Blend: Simd {
    fn blend(choice: Self::u8s, clear: Self::u8s, set: Self::u8s) -> Self::u8s;
}

kernel!(
    #[inline(always)]
    fn blend_128(
        simd: Sse4_2,
        choice: u8x16<Sse4_2>,
        clear: u8x16<Sse4_2>,
        set: u8x16<Sse4_2>,
    ) -> u8x16<Sse4_2> {
        arch::_mm_blendv_epi8(clear.into(), set.into(), choice.into()).simd_into(simd)
    }
);

kernel!(
    #[inline(always)]
    fn blend_256(
        simd: Avx2,
        choice: u8x32<Avx2>,
        clear: u8x32<Avx2>,
        set: u8x32<Avx2>,
    ) -> u8x32<Avx2> {
        arch::_mm256_blendv_epi8(clear.into(), set.into(), choice.into()).simd_into(simd)
    }
);

impl Blend for Sse4_2 {
    #[inline(always)]
    fn blend(choice: u8x16<Self>, clear: u8x16<Self>, set: u8x16<Self>) -> u8x16<Self> {
        blend_128(choice.simd, choice, clear, set)
    }
}

impl Blend for Avx2 {
    #[inline(always)]
    fn blend(choice: u8x32<Self>, clear: u8x32<Self>, set: u8x32<Self>) -> u8x32<Self> {
        blend_256(choice.simd, choice, clear, set)
    }
}

impl Vector for Sse4_2 {
    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[u8; N], index: u8x16<Self>) -> u8x16<Self> {
        lookup_by_rows::<Self, N>(table, u8::MAX, index)
    }

    #[inline(always)]
    fn lookup_in(self, table: &[u8; 256], rows: u8, index: u8x16<Self>) -> u8x16<Self> {
        lookup_by_rows::<Self, 256>(table, rows, index)
    }

    #[inline(always)]
    fn mul_high(self, values: u16x8<Self>, factor: u16) -> u16x8<Self> {
        mul_high_128(self, values, factor.cast_signed())
    }
}

kernel!(
    #[inline(always)]
    fn unpack_8(simd: Avx2, left: u8x32<Avx2>, right: u8x32<Avx2>) -> [u8x32<Avx2>; 2] {
        let (left, right) = (left.into(), right.into());
        [
            arch::_mm256_unpacklo_epi8(left, right).simd_into(simd),
            arch::_mm256_unpackhi_epi8(left, right).simd_into(simd),
        ]
    }
);

kernel!(
    #[inline(always)]
    fn unpack_16(simd: Avx2, left: u8x32<Avx2>, right: u8x32<Avx2>) -> [u8x32<Avx2>; 2] {
        let (left, right) = (left.into(), right.into());
        [
            arch::_mm256_unpacklo_epi16(left, right).simd_into(simd),
            arch::_mm256_unpackhi_epi16(left, right).simd_into(simd),
        ]
    }
);

impl Vector for Avx2 {
    #[inline(always)]
    fn interleave_blocks(left: u8x32<Self>, right: u8x32<Self>) -> [u8x32<Self>; 2] {
        unpack_8(left.simd, left, right)
    }

    #[inline(always)]
    fn interleave_block_pairs(left: u8x32<Self>, right: u8x32<Self>) -> [u8x32<Self>; 2] {
        unpack_16(left.simd, left, right)
    }

    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[u8; N], index: u8x32<Self>) -> u8x32<Self> {
        lookup_by_rows::<Self, N>(table, u8::MAX, index)
    }

    #[inline(always)]
    fn lookup_in(self, table: &[u8; 256], rows: u8, index: u8x32<Self>) -> u8x32<Self> {
        lookup_by_rows::<Self, 256>(table, rows, index)
    }

    #[inline(always)]
    fn lookup_punctuation(self, table: &[u8; 128], index: u8x32<Self>) -> u8x32<Self> {
        let [bit_4, bit_5, bit_6] = row_bits::<Self>(index);
        let early = four_rows::<Self, 128>(table, 0, 0, index, [bit_4, bit_5]);
        if !index.cast_signed().simd_gt(0x3F).any_true() {
            return early;
        }
        Self::blend(bit_6, early, four_rows::<Self, 128>(table, 4, 0, index, [bit_4, bit_5]))
    }

    #[inline(always)]
    fn mul_high(self, values: u16x16<Self>, factor: u16) -> u16x16<Self> {
        mul_high_256(self, values, factor.cast_signed())
    }
}

#[inline(always)]
fn lookup_128(table: &[u8], index: u8x64<Avx512>) -> u8x64<Avx512> {
    index.simd.vectorize(
        #[inline(always)]
        move || {
            let first = u8x64::from_slice(index.simd, &table[..64]);
            first.concat_swizzle_dyn(u8x64::from_slice(index.simd, &table[64..128]), index)
        },
    )
}

/// The lanes in `keep`, side by side at the start of the vector.
#[inline(always)]
fn compress(bytes: u8x64<Avx512>, keep: u64) -> u8x64<Avx512> {
    // Bochs, on which CI runs this level, gets the instruction wrong when every lane is kept.
    #[cfg(emulated_avx512)]
    if keep == u64::MAX {
        return bytes;
    }
    bytes.compress(mask8x64::from_bitmask(bytes.simd, keep))
}

impl Vector for Avx512 {
    const COMPRESSES: bool = true;

    #[inline(always)]
    fn mul_high(self, values: u16x32<Self>, factor: u16) -> u16x32<Self> {
        mul_high_512(self, values, factor.cast_signed())
    }

    #[inline(always)]
    fn delay_mask(self, mask: mask8x64<Self>) -> mask8x64<Self> {
        mask8x64::from_bitmask(self, mask.to_bitmask() << 1)
    }

    #[inline(always)]
    fn spread_mask(self, mask: mask8x64<Self>) -> [u64; 2] {
        [spread(self, mask.to_bitmask()), spread(self, mask.to_bitmask() >> 32)]
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> u8x64<Self> {
        if bytes.len() >= Self::LANES { load_at(self, bytes, 0) } else { masked::load(self, bytes) }
    }

    #[inline(always)]
    fn store(self, bytes: u8x64<Self>, dst: &mut [u8]) {
        if dst.len() == Self::LANES {
            bytes.store_slice(dst)
        } else {
            masked::store(self, bytes, dst)
        }
    }

    /// The shuffles ignore the high bits of an index, so masking them off costs nothing.
    #[inline(always)]
    fn lookup<const N: usize>(self, table: &[u8; N], index: u8x64<Self>) -> u8x64<Self> {
        match N {
            32 => {
                let half = u8x32::from_slice(self, table);
                half.combine(half).swizzle_dyn(index & 0x3F)
            }
            128 => lookup_128(table, index & 0x7F),
            _ => index
                .simd_ge(0x80)
                .select(lookup_128(&table[128..], index & 0x7F), lookup_128(table, index & 0x7F)),
        }
    }

    #[inline(always)]
    fn pack_bytes(self, bytes: u8x64<Self>, keep: u64, dst: &mut [u8]) {
        compress(bytes, keep).store_slice(dst);
    }

    #[inline(always)]
    fn pack_units(self, low: u8x64<Self>, high: u8x64<Self>, keep: u64, dst: &mut [u8]) {
        let (first, second) = compress(low, keep).interleave(compress(high, keep));
        first.store_slice(&mut dst[..64]);
        second.store_slice(&mut dst[64..]);
    }
}
