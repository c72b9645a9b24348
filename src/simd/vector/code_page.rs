//! Every EBCDIC code page: the byte map gives Latin-1, which is the low plane of each character.
//!
//! ```text
//! bytes    F5  40  9F        "5 €" in 1140
//! Latin-1  35  20  A4
//! planes   35  20  AC
//!          00  00  20
//! ```

use fearless_simd::prelude::*;

use super::blocks::{Layout, Sink, Source, Step, Target};
use super::chars::Chars;
use super::lanes::{self, Vector, high_bits, only};
use super::output::Output;
use crate::format::CodePage;
use crate::format::code_page::{CURRENCY_SIGN, EURO_SIGN};

const EURO_PLANES: [u8; 4] = EURO_SIGN.to_le_bytes();

impl CodePage {
    /// The lanes of `latin_1` whose byte this page gives to the euro sign.
    #[inline(always)]
    fn displaced<S: Vector>(&self, latin_1: S::u8s) -> S::mask8s {
        latin_1.simd_eq(CURRENCY_SIGN) & S::mask8s::splat(latin_1.token(), self.has_euro)
    }

    /// The lanes of `chars` that are euro signs, if this page has one.
    #[inline(always)]
    fn euro_signs<S: Vector>(&self, chars: Chars<S>) -> S::mask8s {
        let [low, mid, high] = chars.planes;
        let is_possible = S::mask8s::splat(low.token(), self.has_euro && chars.max >= EURO_SIGN);
        low.simd_eq(EURO_PLANES[0]) & mid.simd_eq(EURO_PLANES[1]) & high.simd_eq(0) & is_possible
    }
}

impl Source for &'static CodePage {
    /// Latin-1.
    type Block<S: Vector> = S::u8s;

    #[inline(always)]
    fn load<S: Vector>(self, simd: S, src: &[u8]) -> S::u8s {
        simd.lookup(&self.map.to_plain, lanes::load(simd, src))
    }

    #[inline(always)]
    fn as_ascii<S: Vector>(bytes: S::u8s) -> Option<S::u8s> {
        (high_bits::<S>(bytes) == 0).then_some(bytes)
    }

    #[inline(always)]
    fn read<S: Vector, T: Target>(self, bytes: S::u8s, sink: Sink<'_, '_, S, T>) -> Step {
        let all = Layout { stride: S::LANES, starts: u64::MAX, faults: 0 };
        let (simd, euro) = (bytes.token(), self.displaced::<S>(bytes));
        let zero = S::u8s::splat(simd, 0);
        if !euro.any_true() {
            return sink.take(Chars::dense([bytes, zero, zero], 0xFF), all);
        }
        let low = euro.select(S::u8s::splat(simd, EURO_PLANES[0]), bytes);
        let mid = only::<S>(euro, S::u8s::splat(simd, EURO_PLANES[1]));
        sink.take(Chars::dense([low, mid, zero], EURO_SIGN), all)
    }
}

impl Target for &'static CodePage {
    const LAST_OF_TWO_UNITS: u32 = 0x7FF;

    #[inline(always)]
    fn write_ascii<S: Vector>(self, ascii: S::u8s, count: usize, out: &mut Output<'_, S>) {
        out.push(out.simd.lookup(&self.map.to_ebcdic.as_chunks::<128>().0[0], ascii), count);
    }

    #[inline(always)]
    fn lacks<S: Vector>(self, chars: Chars<S>) -> u64 {
        let beyond = chars.at_least(0x100) & !self.euro_signs(chars);
        (beyond | self.displaced::<S>(chars.planes[0])).to_bitmask()
    }

    #[inline(always)]
    fn write<S: Vector>(self, chars: Chars<S>, keep: u64, out: &mut Output<'_, S>) {
        let currency_sign = S::u8s::splat(out.simd, CURRENCY_SIGN);
        let latin_1 = self.euro_signs(chars).select(currency_sign, chars.planes[0]);
        let bytes = out.simd.lookup(&self.map.to_ebcdic, latin_1);
        if chars.dense {
            // Pairs are lacking, so the lanes to keep have no gaps.
            out.push(bytes, keep.count_ones() as usize);
        } else {
            out.push_bytes(bytes, keep);
        }
    }
}
