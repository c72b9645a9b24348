//! Where a kernel's vectors go. Whole vectors are stored while they fit, and parts at the end.

use fearless_simd::prelude::*;

use super::lanes::Vector;

pub(in crate::simd) struct Output<'a, S> {
    pub(super) simd: S,
    dst: &'a mut [u8],
    /// The bytes pushed so far. More than `dst` holds, once something did not fit.
    pub(super) len: usize,
}

impl<'a, S: Vector> Output<'a, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, dst: &'a mut [u8]) -> Self {
        Output { simd, dst, len: 0 }
    }

    #[inline(always)]
    pub(super) fn overflowed(&self) -> bool {
        self.len > self.dst.len()
    }

    #[inline(always)]
    fn room(&mut self, len: usize) -> Option<&mut [u8]> {
        self.dst.get_mut(self.len..self.len + len)
    }

    /// Appends the first `count` lanes.
    #[inline(always)]
    pub(super) fn push(&mut self, bytes: S::u8s, count: usize) {
        let simd = self.simd;
        if let Some(room) = self.room(S::LANES) {
            bytes.store_slice(room);
        } else if let Some(room) = self.room(count) {
            simd.store_short(bytes, room);
        }
        self.len += count;
    }

    /// Appends the first `count` lanes of two vectors.
    #[inline(always)]
    pub(super) fn push_pair(&mut self, (first, second): (S::u8s, S::u8s), count: usize) {
        if let Some(room) = self.room(2 * S::LANES) {
            first.store_slice(&mut room[..S::LANES]);
            second.store_slice(&mut room[S::LANES..]);
            self.len += count;
        } else {
            self.push(first, count.min(S::LANES));
            self.push(second, count.saturating_sub(S::LANES));
        }
    }

    /// Appends the lanes in `keep`.
    #[inline(always)]
    pub(super) fn push_bytes(&mut self, bytes: S::u8s, keep: u64) {
        let (simd, count) = (self.simd, keep.count_ones() as usize);
        if let Some(room) = self.room(S::LANES) {
            simd.pack_bytes(bytes, keep, room);
            self.len += count;
        } else {
            let mut packed = bytes;
            simd.pack_bytes(bytes, keep, packed.as_mut_slice());
            self.push(packed, count);
        }
    }

    /// Appends the lanes in `keep` as 16-bit units.
    #[inline(always)]
    pub(super) fn push_units(&mut self, low: S::u8s, high: S::u8s, keep: u64) {
        let (simd, count) = (self.simd, 2 * keep.count_ones() as usize);
        if let Some(room) = self.room(2 * S::LANES) {
            simd.pack_units(low, high, keep, room);
            self.len += count;
        } else {
            let (mut first, mut second) = (low, high);
            simd.pack_bytes(low, keep, first.as_mut_slice());
            simd.pack_bytes(high, keep, second.as_mut_slice());
            self.push_pair(first.interleave(second), count);
        }
    }
}
