//! Finds the first of some bytes. memchr can find one byte too, but would add a fifth of
//! encoding_rs's build time.

use fearless_simd::prelude::*;

use crate::simd::cpu::lanes::{Vector, lookup_16, shifted_right};
use crate::simd::cpu::level::{Job, dispatch};

/// The length of some start of `bytes` that does not have `sought`. It stops only at that byte, or
/// fewer than a vector's bytes before the end.
#[inline]
pub(crate) fn skip_other_bytes(bytes: &[u8], sought: u8) -> usize {
    dispatch(Search(bytes, sought))
}

/// The same for bytes of a set. Bit `n % 8` of `rows[n / 8][m]` is set if the set has `16 * n + m`.
#[inline]
pub(crate) fn skip_members(bytes: &[u8], rows: &[[u8; 16]; 2]) -> usize {
    dispatch(Search(bytes, rows))
}

trait Sought: Copy {
    fn lanes<S: Vector>(self, bytes: S::u8s) -> S::mask8s;
}

impl Sought for u8 {
    #[inline(always)]
    fn lanes<S: Vector>(self, bytes: S::u8s) -> S::mask8s {
        bytes.simd_eq(self)
    }
}

/// Seeks a byte that is not in the set. Its low half picks a row, and its high half a bit of that.
impl Sought for &[[u8; 16]; 2] {
    #[inline(always)]
    fn lanes<S: Vector>(self, bytes: S::u8s) -> S::mask8s {
        const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let (low, high) = (bytes & 0x0F, shifted_right::<S>(bytes, 4) & 0x0F);
        let (early, late) = (lookup_16::<S>(&self[0], low), lookup_16::<S>(&self[1], low));
        let row = bytes.cast_signed().simd_lt(0).select(late, early);
        (row & lookup_16::<S>(&BITS, high)).simd_eq(0)
    }
}

struct Search<'a, T>(&'a [u8], T);

impl<T: Sought> Job for Search<'_, T> {
    type Done = usize;

    #[inline(always)]
    fn run<S: Vector>(self, simd: S) -> usize {
        let (Search(bytes, sought), mut len) = (self, 0);
        for vector in bytes.chunks_exact(S::LANES) {
            let found = sought.lanes::<S>(S::u8s::from_slice(simd, vector));
            if found.any_true() {
                return len + found.to_bitmask().trailing_zeros() as usize;
            }
            len += S::LANES;
        }
        len
    }
}
