//! The operations on byte lanes that the kernels need beyond fearless_simd's own.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

/// The widest vector, in bytes.
const WIDEST: usize = 64;

pub(super) const ODD_LANES: u64 = 0xAAAA_AAAA_AAAA_AAAA;

/// For each mask of 8 lanes, the indices of its set bits, one to a byte.
static PACKING: [u64; 256] = {
    let mut table = [0; 256];
    let mut mask = 1;
    while mask < 256 {
        table[mask] = table[mask & (mask - 1)] << 8 | mask.trailing_zeros() as u64;
        mask += 1;
    }
    table
};

/// A vector level. The default methods need only shuffles within 16 bytes.
pub(in crate::simd) trait Vector: Simd {
    /// Bytes in a vector.
    const LANES: usize = Self::u8s::LEN;

    /// The bit mask of every lane.
    const ALL: u64 = u64::MAX >> (64 - Self::LANES);

    /// Whether one instruction packs any lanes of a vector. If not, it pays to avoid packing.
    const COMPRESSES: bool = false;

    /// Moves a mask one lane on.
    #[inline(always)]
    fn delay_mask(self, mask: Self::mask8s) -> Self::mask8s {
        delay::<Self>(only::<Self>(mask, Self::u8s::splat(self, u8::MAX))).cast_signed().simd_lt(0)
    }

    /// The bit masks of the two vectors that interleaving gives: `mask` in their even lanes.
    #[inline(always)]
    fn spread_mask(self, mask: Self::mask8s) -> [u64; 2] {
        let zero = Self::u8s::splat(self, 0);
        let (early, late) = only::<Self>(mask, !zero).interleave(zero);
        [high_bits::<Self>(early), high_bits::<Self>(late)]
    }

    /// The high half of each 32-bit product.
    fn mul_high(self, values: Self::u16s, factor: u16) -> Self::u16s;

    /// Loads fewer bytes than a vector holds, with zeros after them.
    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> Self::u8s {
        let mut padded = [0; WIDEST];
        copy_short(bytes, &mut padded[..bytes.len()]);
        Self::u8s::from_slice(self, &padded[..Self::LANES])
    }

    /// Fills `dst`, which is no longer than a vector, from the first lanes.
    #[inline(always)]
    fn store_short(self, bytes: Self::u8s, dst: &mut [u8]) {
        copy_short(&bytes.as_slice()[..dst.len()], dst);
    }

    /// `table[index % N]` in each lane. `N` is 32, 128 or 256.
    fn lookup<const N: usize>(self, table: &[u8; N], index: Self::u8s) -> Self::u8s;

    /// Writes the lanes in `keep` side by side at the start of `dst`, which is a vector long.
    #[inline(always)]
    fn pack_bytes(self, bytes: Self::u8s, keep: u64, dst: &mut [u8]) {
        let groups: Self::u64s = pack_groups::<Self>(bytes, keep).bitcast();
        for group in 0..Self::LANES / 8 {
            let at = (keep & lanes_below(group * 8)).count_ones() as usize;
            dst[at..][..8].copy_from_slice(&groups[group].to_le_bytes());
        }
    }

    /// As `pack_bytes`, for 16-bit units given as their two bytes. `dst` is two vectors long.
    #[inline(always)]
    fn pack_units(self, low: Self::u8s, high: Self::u8s, keep: u64, dst: &mut [u8]) {
        let (first, second) =
            pack_groups::<Self>(low, keep).interleave(pack_groups::<Self>(high, keep));
        for group in 0..Self::LANES / 8 {
            let at = (keep & lanes_below(group * 8)).count_ones() as usize;
            let half = if group * 16 < Self::LANES { &first } else { &second };
            dst[2 * at..][..16].copy_from_slice(&half.as_slice()[group * 16 % Self::LANES..][..16]);
        }
    }
}

/// Out of line, so that a rare call to `memcpy` does not push a loop's vectors out of registers.
#[cold]
#[inline(never)]
fn copy_short(src: &[u8], dst: &mut [u8]) {
    dst.copy_from_slice(src);
}

/// Moves the lanes in `keep` to the front of each group of 8.
#[inline(always)]
fn pack_groups<S: Simd>(bytes: S::u8s, keep: u64) -> S::u8s {
    let simd = bytes.token();
    let order = S::u64s::from_fn(
        simd,
        #[inline(always)]
        |group| PACKING[usize::from((keep >> (group * 8)) as u8)],
    );
    bytes.swizzle_dyn_within_blocks(order.to_bytes() | (lane_in_block(simd) & 8))
}

/// `row[index]` in each lane, for indices below 16.
#[inline(always)]
pub(super) fn lookup_16<S: Simd>(row: &[u8], index: S::u8s) -> S::u8s {
    S::u8s::block_splat(u8x16::from_slice(index.token(), &row[..16]))
        .swizzle_dyn_within_blocks(index)
}

/// 0 to 15, again and again.
#[inline(always)]
pub(super) fn lane_in_block<S: Simd>(simd: S) -> S::u8s {
    S::u8s::block_splat(u8x16::from_slice(
        simd,
        &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15],
    ))
}

/// The bit mask of the first `count` lanes, up to 64.
#[inline(always)]
pub(super) fn lanes_below(count: usize) -> u64 {
    1_u64.unbounded_shl(count as u32).wrapping_sub(1)
}

/// The bit mask of the lanes from `start` up to `end`.
#[inline(always)]
pub(super) fn lanes_between(start: usize, end: usize) -> u64 {
    lanes_below(end) & !lanes_below(start)
}

/// In each lane, the byte that is `N` lanes further on.
#[inline(always)]
pub(super) fn ahead<S: Simd, const N: usize>(bytes: S::u8s) -> S::u8s {
    bytes.shift_elements_left::<N>(0)
}

/// Moves each byte one lane on.
#[inline(always)]
pub(super) fn delay<S: Simd>(bytes: S::u8s) -> S::u8s {
    bytes.shift_elements_right::<1>(0)
}

/// The lanes from `first` to `last`.
#[inline(always)]
pub(super) fn within<S: Simd>(bytes: S::u8s, first: u8, last: u8) -> S::mask8s {
    match last {
        u8::MAX => bytes.simd_ge(first),
        // With `first` moved to the least signed value, one signed comparison does it.
        _ => (bytes + 0x80_u8.wrapping_sub(first))
            .cast_signed()
            .simd_lt(i8::MIN + 1 + (last - first).cast_signed()),
    }
}

/// The lanes of the leads from `first` to `last`, or none if the tier has no such length.
#[inline(always)]
pub(super) fn leads<S: Simd>(bytes: S::u8s, first: u8, last: u8, in_tier: bool) -> S::mask8s {
    within::<S>(bytes, first, last) & S::mask8s::splat(bytes.token(), in_tier)
}

/// `bytes` in the lanes of `mask`, and zero elsewhere.
#[inline(always)]
pub(super) fn only<S: Simd>(mask: S::mask8s, bytes: S::u8s) -> S::u8s {
    mask.select(bytes, S::u8s::splat(bytes.token(), 0))
}

/// The bit mask of the bytes from `0x80` on.
#[inline(always)]
pub(super) fn high_bits<S: Simd>(bytes: S::u8s) -> u64 {
    bytes.cast_signed().simd_lt(0).to_bitmask()
}

/// The bit mask of the bytes that are not zero.
#[inline(always)]
pub(super) fn not_zero<S: Simd>(bytes: S::u8s) -> u64 {
    bytes.simd_ne(0).to_bitmask()
}

/// A vector from the start of `bytes`, with zeros if they end early.
#[inline(always)]
pub(super) fn load<S: Vector>(simd: S, bytes: &[u8]) -> S::u8s {
    match bytes.get(..S::LANES) {
        Some(whole) => S::u8s::from_slice(simd, whole),
        None => simd.load_short(bytes),
    }
}
