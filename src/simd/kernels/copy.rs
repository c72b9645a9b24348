//! Copies UTF-8 up to a character that CESU-8 or MUTF-8 encodes differently.

use core::ops::Range;

use fearless_simd::prelude::*;

use crate::format::Variant;
use crate::simd::cpu::lanes::Vector;
use crate::simd::cpu::level::{Job, dispatch};

/// How many vectors share one test.
const GROUP: usize = 4;

/// Copies some start of `src` that has no byte of a character that `variant` changes, and returns
/// its length. It may end within a character. `dst` is as long as `src`.
#[inline]
pub(crate) fn copy_unchanged(variant: Variant, src: &[u8], dst: &mut [u8]) -> usize {
    dispatch(CheckedCopy { unchanged: variant.unchanged_utf8(), src, dst })
}

struct CheckedCopy<'a> {
    unchanged: Range<u8>,
    src: &'a [u8],
    dst: &'a mut [u8],
}

impl CheckedCopy<'_> {
    /// Copies a group of vectors, and returns whether it stays as it is.
    #[inline(always)]
    fn group<S: Vector>(&mut self, simd: S, at: usize) -> bool {
        let end = at + GROUP * S::LANES;
        let (Some(src), Some(dst)) = (self.src.get(at..end), self.dst.get_mut(at..end)) else {
            return false;
        };
        let mut greatest = S::u8s::splat(simd, 0);
        for lane in (0..GROUP).map(|vector| vector * S::LANES) {
            let bytes = S::u8s::from_slice(simd, &src[lane..][..S::LANES]);
            bytes.store_slice(&mut dst[lane..][..S::LANES]);
            greatest = greatest.max(bytes - self.unchanged.start);
        }
        !greatest.simd_ge(self.unchanged.end - self.unchanged.start).any_true()
    }
}

impl Job for CheckedCopy<'_> {
    type Done = usize;

    #[inline(always)]
    fn run<S: Vector>(mut self, simd: S) -> usize {
        if !self.group(simd, 0) {
            return 0;
        }
        // From here on no store spans two cache lines.
        let mut len = GROUP * S::LANES - self.dst.as_ptr().addr() % S::LANES;
        while self.group(simd, len) {
            len += GROUP * S::LANES;
        }
        len
    }
}
