//! Finds where characters start, although any lead byte may also be a trail byte.

use fearless_simd::prelude::*;

use crate::simd::cpu::lanes::{ODD_LANES, Vector, lane_in_block, lanes_below};

/// The starts, supposing that every lead byte begins two bytes.
///
/// In a run of bytes that look like leads, every second one is a trail byte, and so is the byte
/// after an odd run. A subtraction carries the parity of each run's first lane through the run.
#[inline(always)]
pub(super) fn of_pairs(leads: u64, overhang: usize) -> u64 {
    let carried = lanes_below(overhang);
    let leads = leads & !carried;
    // Set in each run's true leads, and in the lane after it if that is a trail byte.
    let code = ((leads << 1 | ODD_LANES).wrapping_sub(leads)) ^ ODD_LANES;
    !(carried | (code & leads) << 1)
}

/// The starts, given the length that each byte announces if it is a lead.
///
/// In each group of 8 lanes, a walk from every lane to the group's end is built by doubling: a
/// walk of 2n steps is one of n steps, then the one from where that ends. A chain of shifts then
/// picks, group by group, the walk that begins where the last one left.
#[inline(always)]
pub(super) fn of_any<S: Vector>(lengths: S::u8s, overhang: usize) -> u64 {
    lengths.token().vectorize(
        #[inline(always)]
        move || {
            let simd = lengths.token();
            let lane = lane_in_block(simd);
            let mut visited = S::u64s::splat(simd, 0x8040_2010_0804_0201).to_bytes();
            // Where the walk stands, as a shuffle index. Once it has left its group it stays put.
            let group_end = (lane & 8) + 8;
            let next = lane + lengths;
            let mut at = next.simd_lt(group_end).select(next, lane);
            for _ in 0..3 {
                visited |= visited.swizzle_dyn_within_blocks(at);
                at = at.swizzle_dyn_within_blocks(at);
            }
            // The lane of the next group that the walk enters.
            let exits = (next - group_end).swizzle_dyn_within_blocks(at);

            // Through memory, so that the chain runs on the integer units, which are idle.
            let groups = [visited, exits];
            let [visited, exits] = core::hint::black_box(&groups);
            let (mut starts, mut entry) = (0, overhang % 8);
            for group in (0..S::LANES).step_by(8) {
                starts |= u64::from(visited[group + entry]) << group;
                entry = (exits.bitcast::<S::u64s>()[group / 8] >> (8 * entry)) as usize % 8;
            }
            starts
        },
    )
}
