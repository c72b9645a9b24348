//! Finds one byte. memchr does this too, but would add a fifth of encoding_rs's build time.

use fearless_simd::prelude::*;

use crate::simd::len_before;
use crate::simd::vector::cpu::lanes::Vector;
use crate::simd::vector::cpu::level::{Job, dispatch};

/// How many vectors share one test.
const GROUP: usize = 4;

/// How many bytes come before the first that is `sought`.
pub(crate) fn len_before_byte(bytes: &[u8], sought: u8) -> usize {
    let clean = dispatch(Search { bytes, sought });
    clean + len_before(&bytes[clean..], |byte| byte == sought)
}

struct Search<'a> {
    bytes: &'a [u8],
    sought: u8,
}

impl Job for Search<'_> {
    /// The length of some start of the input that does not have the byte.
    type Done = usize;

    #[inline(always)]
    fn run<S: Vector>(self, simd: S) -> usize {
        let mut clean = 0;
        for group in self.bytes.chunks_exact(GROUP * S::LANES) {
            let mut found = S::mask8s::splat(simd, false);
            for vector in group.chunks_exact(S::LANES) {
                found |= S::u8s::from_slice(simd, vector).simd_eq(self.sought);
            }
            if found.any_true() {
                break;
            }
            clean += group.len();
        }
        clean
    }
}
