//! The output of a kernel. Whole vectors are stored while they fit, and parts at the end.
//!
//! Only a level that compresses stores parts. The others always get room for a whole block.

use core::mem;

use fearless_simd::prelude::*;

use crate::simd::cpu::lanes::{ASCENDING, Vector, shuffle_block, store_at};

pub(crate) struct Output<'a, S> {
    pub(crate) simd: S,
    /// What follows the bytes pushed so far.
    pub(crate) free: &'a mut [u8],
    /// Whether something did not fit. What was pushed from then on is arbitrary.
    pub(crate) overflowed: bool,
}

impl<'a, S: Vector> Output<'a, S> {
    #[inline(always)]
    pub(crate) fn new(simd: S, dst: &'a mut [u8]) -> Self {
        Output { simd, free: dst, overflowed: false }
    }

    /// Counts in bytes that were written to `free` directly.
    #[inline]
    pub(crate) fn advance(&mut self, count: usize) {
        self.free = &mut mem::take(&mut self.free)[count..];
    }

    /// Appends the first `count` lanes.
    #[inline(always)]
    pub(crate) fn push(&mut self, bytes: S::u8s, count: usize) {
        self.simd.vectorize(
            #[inline(always)]
            move || {
                if const { !S::COMPRESSES } || self.free.len() >= S::LANES {
                    self.simd.store(bytes, &mut self.free[..S::LANES]);
                    self.advance(count);
                } else if let Some(room) = self.free.get_mut(..count) {
                    self.simd.store(bytes, room);
                    self.advance(count);
                } else {
                    self.overflowed = true;
                }
            },
        )
    }

    /// Appends the lanes from `start`, which is below 16, up to `end`. There is room for a vector.
    #[inline(always)]
    pub(crate) fn push_between(&mut self, bytes: S::u8s, start: usize, end: usize) {
        let start = start % 16;
        shuffle_block::<S>(bytes, 0, &ASCENDING[start..]).store_slice(&mut self.free[..16]);
        self.free[16 - start..][..S::LANES - 16].copy_from_slice(&bytes.as_slice()[16..]);
        self.advance(end - start);
    }

    /// Appends the first `count` lanes of two vectors.
    #[inline(always)]
    pub(crate) fn push_pair(&mut self, (first, second): (S::u8s, S::u8s), count: usize) {
        if const { !S::COMPRESSES } || self.free.len() >= 2 * S::LANES {
            let room = &mut self.free[..2 * S::LANES];
            store_at::<S>(first, room, 0);
            store_at::<S>(second, room, S::LANES);
            self.advance(count);
        } else {
            self.push(first, count.min(S::LANES));
            self.push(second, count.saturating_sub(S::LANES));
        }
    }

    /// Appends the lanes in `keep`.
    #[inline(always)]
    pub(crate) fn push_bytes(&mut self, bytes: S::u8s, keep: u64) {
        let count = (keep & S::ALL).count_ones() as usize;
        if const { !S::COMPRESSES } || self.free.len() >= S::LANES {
            self.simd.pack_bytes(bytes, keep, &mut self.free[..S::LANES]);
            self.advance(count);
        } else {
            self.push(self.packed(bytes, keep), count);
        }
    }

    /// Appends the lanes in `keep` as 16-bit units.
    #[inline(always)]
    pub(crate) fn push_units(&mut self, low: S::u8s, high: S::u8s, keep: u64) {
        let count = 2 * (keep & S::ALL).count_ones() as usize;
        if const { !S::COMPRESSES } || self.free.len() >= 2 * S::LANES {
            self.simd.pack_units(low, high, keep, &mut self.free[..2 * S::LANES]);
            self.advance(count);
        } else {
            self.push_pair(self.packed(low, keep).interleave(self.packed(high, keep)), count);
        }
    }

    #[inline(always)]
    fn packed(&self, bytes: S::u8s, keep: u64) -> S::u8s {
        let mut packed = bytes;
        self.simd.pack_bytes(bytes, keep, packed.as_mut_slice());
        packed
    }
}
