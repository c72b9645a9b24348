//! Packing for the levels that cannot compress a vector, where every lane gives some output.
//!
//! Each lane has a slot of two or four bytes, which is filled from its start. One byte then tells
//! the lengths in 16 bytes of slots, so a table has the shuffle that packs them all. Packing by a
//! bit for each byte takes twice the lookups and stores.

use fearless_simd::prelude::*;

use crate::simd::cpu::lanes::{Vector, group_of, only, shuffle_block};

/// For each index, a shuffle of 16 bytes. One may be loaded from within an entry.
type Packing = [[u8; 16]; 257];

/// The table for slots of `width` bytes. An index has each slot's length less one, in as many bits
/// as that needs.
const fn packings(width: usize) -> Packing {
    let (mut table, mut index) = ([[0; 16]; 257], 0);
    while index < 256 {
        let (mut byte, mut len) = (0, 0);
        while byte < 16 {
            if byte % width <= (index >> (byte / width * width / 2)) % width {
                table[index][len] = byte as u8;
                len += 1;
            }
            byte += 1;
        }
        index += 1;
    }
    table
}

static PAIRS: Packing = packings(2);
static FOURS: Packing = packings(4);

/// Packs `vectors`, which interleaving within blocks gave: their first blocks come first. `group`
/// takes a block's number in that order, and gives its index and where its bytes start. The first
/// `skip` bytes, fewer than 4, are left out.
#[inline(always)]
fn pack<S: Vector, const N: usize>(
    table: &Packing,
    vectors: [S::u8s; N],
    group: impl Fn(usize) -> (u8, usize),
    skip: usize,
    dst: &mut [u8],
) {
    for block in 0..N * S::LANES / 16 {
        let (index, at) = group(block);
        let (from, to) = if block == 0 { (skip % 4, 0) } else { (0, at - skip % 4) };
        let order = &table.as_flattened()[16 * usize::from(index) + from..];
        shuffle_block::<S>(vectors[block % N], block / N, order).store_slice(&mut dst[to..][..16]);
    }
}

/// Writes each lane of `first`, and after it that of `second` if `has_second` has the lane.
#[inline(always)]
pub(crate) fn pack_pairs<S: Vector>(
    first: S::u8s,
    second: S::u8s,
    has_second: u64,
    skip: usize,
    dst: &mut [u8],
) {
    first.token().vectorize(
        #[inline(always)]
        move || {
            let group = |block: usize| {
                let (index, before) = group_of(has_second, block);
                (index as u8, 8 * block + before)
            };
            pack::<S, 2>(&PAIRS, S::interleave_blocks(first, second), group, skip, dst);
        },
    )
}

/// As `pack_pairs`, for up to four bytes. A lane that has one of them has those before it. Returns
/// how many bytes that makes.
///
/// The lengths take long to reach the shuffles, so they start first, and `bytes` is called while
/// they are on their way.
#[inline(always)]
pub(crate) fn pack_fours<S: Vector>(
    bytes: impl FnOnce() -> [S::u8s; 4],
    [two, three, four]: [S::mask8s; 3],
    skip: usize,
    dst: &mut [u8],
) -> usize {
    // Multiplying gathers each group's index, and how much it grows, in the top byte of its 32 bits.
    let all = S::u8s::splat(two.token(), u8::MAX);
    let more = all + 1 - only::<S>(two, all) - only::<S>(three, all) - only::<S>(four, all);
    let groups = [
        (more.bitcast::<S::u32s>() * 0x0104_1040).to_bytes(),
        (more.bitcast::<S::u32s>() * 0x0101_0101).to_bytes(),
    ];
    // Through memory, since the integer units load a byte sooner than they extract one.
    let [indices, lengths] = core::hint::black_box(&groups);

    let bytes = bytes();
    let [early, late] = S::interleave_blocks(bytes[0], bytes[1]);
    let [early_rest, late_rest] = S::interleave_blocks(bytes[2], bytes[3]);
    let ([a, b], [c, d]) =
        (S::interleave_block_pairs(early, early_rest), S::interleave_block_pairs(late, late_rest));

    let mut ends = [0; 9];
    for block in 0..S::LANES / 4 {
        ends[block + 1] = ends[block] + 4 + usize::from(lengths[4 * block + 3] % 16);
    }
    pack::<S, 4>(&FOURS, [a, b, c, d], |block| (indices[4 * block + 3], ends[block]), skip, dst);
    ends[S::LANES / 4] - skip
}
