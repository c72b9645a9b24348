//! Packing for the levels that cannot compress a vector, where every lane gives some output.
//!
//! Each lane has a slot of two or four bytes, which is filled from its start. One byte then tells
//! the lengths in 16 bytes of slots, so a table has the shuffle that packs them all. Packing by a
//! bit for each byte takes twice the lookups and stores.

use fearless_simd::prelude::*;

use super::lanes::Vector;

/// For each index, a shuffle of 16 bytes in two halves, and how many bytes it keeps.
type Packing = ([[u64; 2]; 256], [u8; 256]);

/// The table for slots of `width` bytes. An index has the lowest bit of each slot's length less
/// one, and after those the next bit of each.
const fn packings(width: usize) -> Packing {
    let (mut table, slots): (Packing, _) = (([[0; 2]; 256], [0; 256]), 16 / width);
    let mut at = 0;
    while at < 256 * 16 {
        let (index, byte) = (at / 16, at % 16);
        let bits = index >> (byte / width);
        if byte % width <= bits & 1 | (bits >> slots & 1) << 1 {
            let len = table.1[index] as usize;
            table.0[index][len / 8] |= (byte as u64) << (len % 8 * 8);
            table.1[index] += 1;
        }
        at += 1;
    }
    table
}

static PAIRS: Packing = packings(2);
static FOURS: Packing = packings(4);

/// Packs each block of 16 bytes by the entry that `index` gives for its number.
#[inline(always)]
fn pack<S: Vector, const N: usize>(
    table: &Packing,
    vectors: [S::u8s; N],
    index: impl Fn(usize) -> u8,
    dst: &mut [u8],
) {
    let (blocks, mut len) = (S::LANES / 16, 0);
    for (first, slots) in (0..).step_by(blocks).zip(vectors) {
        let order = S::u64s::from_fn(
            slots.token(),
            #[inline(always)]
            |half| table.0[usize::from(index(first + half / 2))][half % 2],
        );
        let packed = slots.swizzle_dyn_within_blocks(order.to_bytes());
        for (block, bytes) in (first..).zip(packed.as_slice().chunks(16)) {
            dst[len..][..16].copy_from_slice(bytes);
            len += usize::from(table.1[usize::from(index(block))].min(16));
        }
    }
}

/// Writes each lane of `first`, and after it that of `second` if `has_second` has the lane.
/// `dst` is two vectors long.
#[inline(always)]
pub(super) fn pack_pairs<S: Vector>(
    first: S::u8s,
    second: S::u8s,
    has_second: u64,
    dst: &mut [u8],
) {
    let (early, late) = first.interleave(second);
    pack::<S, 2>(&PAIRS, [early, late], |block| (has_second >> (8 * block)) as u8, dst);
}

/// As `pack_pairs`, for up to four bytes. A lane that has one of them has those before it.
#[inline(always)]
pub(super) fn pack_fours<S: Vector>(
    bytes: [S::u8s; 4],
    [two, three, four]: [u64; 3],
    dst: &mut [u8],
) {
    let (fronts, backs) = (bytes[0].interleave(bytes[1]), bytes[2].interleave(bytes[3]));
    let (a, b) = fronts.0.bitcast::<S::u16s>().interleave(backs.0.bitcast::<S::u16s>());
    let (c, d) = fronts.1.bitcast::<S::u16s>().interleave(backs.1.bitcast::<S::u16s>());
    let odd = two ^ three ^ four;
    let index = |block: usize| (odd >> (4 * block) & 0xF | three >> (4 * block) << 4) as u8;
    pack::<S, 4>(&FOURS, [a.to_bytes(), b.to_bytes(), c.to_bytes(), d.to_bytes()], index, dst);
}
