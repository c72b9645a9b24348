//! The operations on byte lanes that the kernels need beyond fearless_simd's own.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

pub(crate) const ODD_LANES: u64 = 0xAAAA_AAAA_AAAA_AAAA;

/// From any of the first 16 on, the shuffle that moves that lane to the front.
pub(crate) const ASCENDING: [u8; 32] = {
    let (mut lanes, mut lane) = ([0; 32], 0);
    while lane < 16 {
        lanes[lane] = lane as u8;
        lane += 1;
    }
    lanes
};

/// For each mask of 8 lanes of `width` bytes, the shuffle that moves them to the front. The first
/// lane is at byte `first`.
const fn packings<const N: usize>(width: usize, first: usize) -> [u8; N] {
    let (mut table, mut mask) = ([0; N], 0);
    while mask < 256 {
        let (mut byte, mut at) = (0, mask * 8 * width);
        while byte < 8 * width {
            if mask >> (byte / width) & 1 == 1 {
                table[at] = (first + byte) as u8;
                at += 1;
            }
            byte += 1;
        }
        mask += 1;
    }
    table
}

/// For each half of a block. A shuffle loads 16 bytes, so the last entry has room after it.
static BYTES: [[u8; 257 * 8]; 2] = [packings(1, 0), packings(1, 8)];
static UNITS: [u8; 256 * 16] = packings(2, 0);

/// A vector level. The default methods need only shuffles within 16 bytes.
pub(crate) trait Vector: Simd {
    /// Bytes in a vector.
    const LANES: usize = Self::u8s::LEN;

    /// The bit mask of every lane.
    const ALL: u64 = u64::MAX >> (64 - Self::LANES);

    /// Whether one instruction packs any lanes of a vector. If not, it pays to avoid packing.
    const COMPRESSES: bool = false;

    /// As `interleave`, but each block of 16 bytes keeps to itself. A wider level that does not
    /// compress must override this, and the next.
    #[inline(always)]
    fn interleave_blocks(left: Self::u8s, right: Self::u8s) -> [Self::u8s; 2] {
        left.interleave(right).into()
    }

    /// As `interleave_blocks`, two bytes at a time.
    #[inline(always)]
    fn interleave_block_pairs(left: Self::u8s, right: Self::u8s) -> [Self::u8s; 2] {
        let (early, late) = left.bitcast::<Self::u16s>().interleave(right.bitcast::<Self::u16s>());
        [early.to_bytes(), late.to_bytes()]
    }

    /// Moves a mask one lane on.
    #[inline(always)]
    fn delay_mask(self, mask: Self::mask8s) -> Self::mask8s {
        self.vectorize(
            #[inline(always)]
            move || {
                delay::<Self>(only::<Self>(mask, Self::u8s::splat(self, u8::MAX)))
                    .cast_signed()
                    .simd_lt(0)
            },
        )
    }

    /// The bit masks of the two vectors that interleaving gives: `mask` in their even lanes.
    fn spread_mask(self, _mask: Self::mask8s) -> [u64; 2] {
        unreachable!("only a level that compresses packs by such masks")
    }

    /// The high half of each 32-bit product.
    fn mul_high(self, values: Self::u16s, factor: u16) -> Self::u16s;

    /// The vector at the start of `bytes`. At a level that compresses they may be too few, and are
    /// then followed by zeros.
    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self::u8s {
        load_at(self, bytes, 0)
    }

    /// Fills `dst` from the first lanes. It is a vector long, or at a level that compresses, shorter.
    #[inline(always)]
    fn store(self, bytes: Self::u8s, dst: &mut [u8]) {
        bytes.store_slice(dst);
    }

    /// `table[index % N]` in each lane. `N` is 32, 128 or 256. For 128, a lane whose index is
    /// greater gets an arbitrary byte.
    fn lookup<const N: usize>(self, table: &[u8; N], index: Self::u8s) -> Self::u8s;

    /// As `lookup`, where no index from `0x80` on is outside `rows`: a bit for each 16 of them.
    #[inline(always)]
    fn lookup_in(self, table: &[u8; 256], _rows: u8, index: Self::u8s) -> Self::u8s {
        self.lookup(table, index)
    }

    /// As `lookup`, for the ASCII in a script other than Latin, which is seldom a letter.
    #[inline(always)]
    fn lookup_punctuation(self, table: &[u8; 128], index: Self::u8s) -> Self::u8s {
        self.lookup(table, index)
    }

    /// Writes the lanes in `keep` side by side at the start of `dst`, which is a vector long.
    #[inline(always)]
    fn pack_bytes(self, bytes: Self::u8s, keep: u64, dst: &mut [u8]) {
        self.vectorize(
            #[inline(always)]
            move || {
                for group in 0..Self::LANES / 8 {
                    let (mask, at) = group_of(keep, group);
                    let packed =
                        shuffle_block::<Self>(bytes, group / 2, &BYTES[group % 2][8 * mask..]);
                    dst[at..][..8].copy_from_slice(&packed.as_slice()[..8]);
                }
            },
        )
    }

    /// As `pack_bytes`, for 16-bit units given as their two bytes. `dst` is two vectors long.
    #[inline(always)]
    fn pack_units(self, low: Self::u8s, high: Self::u8s, keep: u64, dst: &mut [u8]) {
        self.vectorize(
            #[inline(always)]
            move || {
                let halves = Self::interleave_blocks(low, high);
                for group in 0..Self::LANES / 8 {
                    let (mask, at) = group_of(keep, group);
                    let packed =
                        shuffle_block::<Self>(halves[group % 2], group / 2, &UNITS[16 * mask..]);
                    packed.store_slice(&mut dst[2 * at..][..16]);
                }
            },
        )
    }
}

/// The bits of a group of 8 lanes, and how many are set before it.
#[inline(always)]
pub(crate) fn group_of(lanes: u64, group: usize) -> (usize, usize) {
    (
        usize::from((lanes >> (8 * group)) as u8),
        (lanes & lanes_below(8 * group)).count_ones() as usize,
    )
}

/// One block of 16 bytes, in the order that `order` starts with.
#[inline(always)]
pub(crate) fn shuffle_block<S: Simd>(bytes: S::u8s, block: usize, order: &[u8]) -> u8x16<S> {
    let simd = bytes.token();
    simd.vectorize(
        #[inline(always)]
        move || {
            u8x16::from_slice(simd, &bytes.as_slice()[16 * block..][..16])
                .swizzle_dyn_within_blocks(u8x16::from_slice(simd, &order[..16]))
        },
    )
}

/// `row[index]` in each lane, for indices below 16.
#[inline(always)]
pub(crate) fn lookup_16<S: Simd>(row: &[u8], index: S::u8s) -> S::u8s {
    index.token().vectorize(
        #[inline(always)]
        move || {
            S::u8s::block_splat(u8x16::from_slice(index.token(), &row[..16]))
                .swizzle_dyn_within_blocks(index)
        },
    )
}

/// 0 to 15, again and again.
#[inline(always)]
pub(crate) fn lane_in_block<S: Simd>(simd: S) -> S::u8s {
    S::u8s::block_splat(u8x16::from_slice(simd, &ASCENDING[..16]))
}

/// The bit mask of the first `count` lanes, up to 64.
#[inline(always)]
pub(crate) fn lanes_below(count: usize) -> u64 {
    1_u64.unbounded_shl(count as u32).wrapping_sub(1)
}

/// The bit mask of the lanes from `start` up to `end`.
#[inline(always)]
pub(crate) fn lanes_between(start: usize, end: usize) -> u64 {
    lanes_below(end) & !lanes_below(start)
}

/// In each lane, the byte that is `N` lanes further on.
#[inline(always)]
pub(crate) fn ahead<S: Simd, const N: usize>(bytes: S::u8s) -> S::u8s {
    bytes.token().vectorize(
        #[inline(always)]
        move || bytes.slide::<N>(0),
    )
}

/// Each byte shifted right by `count`, with arbitrary bits above. That saves masking them off.
#[inline(always)]
pub(crate) fn shifted_right<S: Simd>(bytes: S::u8s, count: u32) -> S::u8s {
    (bytes.bitcast::<S::u16s>() >> count).to_bytes()
}

/// Moves each byte one lane on.
#[inline(always)]
pub(crate) fn delay<S: Simd>(bytes: S::u8s) -> S::u8s {
    bytes.token().vectorize(
        #[inline(always)]
        move || {
            // `shift_elements_right` would have the compiler inline a slide of every length first.
            let zero = S::u8s::splat(bytes.token(), 0);
            match const { S::u8s::LEN } {
                16 => zero.slide::<15>(bytes),
                32 => zero.slide::<31>(bytes),
                _ => zero.slide::<63>(bytes),
            }
        },
    )
}

/// The rows for [`Vector::lookup_in`] that hold the indices from `first` to `last`.
#[inline(always)]
pub(crate) const fn rows(first: u8, last: u8) -> u8 {
    u8::MAX << (first / 16 - 8) & u8::MAX >> (15 - last / 16)
}

/// The lanes from `first` to `last`.
#[inline(always)]
pub(crate) fn within<S: Simd>(bytes: S::u8s, first: u8, last: u8) -> S::mask8s {
    bytes.token().vectorize(
        #[inline(always)]
        move || {
            match last {
                u8::MAX => bytes.simd_ge(first),
                // With `first` moved to the least signed value, one signed comparison does it.
                _ => (bytes + 0x80_u8.wrapping_sub(first))
                    .cast_signed()
                    .simd_lt(i8::MIN + 1 + (last - first).cast_signed()),
            }
        },
    )
}

/// The lanes of the leads from `first` to `last`, or none if the tier has no such length.
#[inline(always)]
pub(crate) fn leads<S: Simd>(bytes: S::u8s, first: u8, last: u8, in_tier: bool) -> S::mask8s {
    bytes.token().vectorize(
        #[inline(always)]
        move || within::<S>(bytes, first, last) & S::mask8s::splat(bytes.token(), in_tier),
    )
}

/// `bytes` in the lanes of `mask`, and zero elsewhere.
#[inline(always)]
pub(crate) fn only<S: Simd>(mask: S::mask8s, bytes: S::u8s) -> S::u8s {
    bytes.token().vectorize(
        #[inline(always)]
        move || mask.select(bytes, S::u8s::splat(bytes.token(), 0)),
    )
}

/// The bit mask of the bytes from `0x80` on.
#[inline(always)]
pub(crate) fn high_bits<S: Simd>(bytes: S::u8s) -> u64 {
    bytes.token().vectorize(
        #[inline(always)]
        move || bytes.cast_signed().simd_lt(0).to_bitmask(),
    )
}

/// Whether any byte is `least` or more, which is above `0x80`.
#[inline(always)]
pub(crate) fn reaches<S: Simd>(bytes: S::u8s, least: u8) -> bool {
    bytes.token().vectorize(
        #[inline(always)]
        move || high_bits::<S>(bytes.saturating_sub(least - 0x80)) != 0,
    )
}

/// The bit mask of the bytes that are not zero.
#[inline(always)]
pub(crate) fn not_zero<S: Simd>(bytes: S::u8s) -> u64 {
    bytes.simd_ne(0).to_bitmask()
}

/// The vector at index `at` of `bytes`, which must hold all of it.
#[inline]
pub(crate) fn load_at<S: Simd>(simd: S, bytes: &[u8], at: usize) -> S::u8s {
    S::u8s::from_slice(simd, &bytes[at..][..S::u8s::LEN])
}

/// Stores a whole vector at index `at` of `dst`.
#[inline]
pub(crate) fn store_at<S: Simd>(bytes: S::u8s, dst: &mut [u8], at: usize) {
    bytes.store_slice(&mut dst[at..][..S::u8s::LEN]);
}
