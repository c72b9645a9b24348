//! Every EBCDIC code page: the byte map gives Latin-1, which is the low plane of each character.
//!
//! ```text
//! bytes    F5  40  9F        "5 €" in 1140
//! Latin-1  35  20  A4
//! planes   35  20  AC
//!          00  00  20
//! ```

use fearless_simd::prelude::*;

use crate::format::code_page::{CURRENCY_SIGN, EURO_SIGN};
use crate::format::{CodePage, Utf8};
use crate::simd::vector::cpu::lanes::{self, Vector, ahead, high_bits, only, within};
use crate::simd::vector::steps::blocks::{Kernel, Layout, Sink, Source, Step, Target};
use crate::simd::vector::steps::chars::{Chars, Dense, LAST_IN_BMP, Tier, UpTo};
use crate::simd::vector::steps::output::Output;

const EURO_BYTES: [u8; 4] = EURO_SIGN.to_le_bytes();

impl CodePage {
    /// The lanes of `latin_1` whose byte this page gives to the euro sign.
    #[inline(always)]
    fn displaced<S: Vector>(&self, latin_1: S::u8s) -> S::mask8s {
        latin_1.simd_eq(CURRENCY_SIGN) & S::mask8s::splat(latin_1.token(), self.has_euro)
    }

    /// The lanes of `chars` that are euro signs, if this page has one.
    #[inline(always)]
    fn euro_signs<S: Vector, R: Tier>(&self, chars: Chars<S, R>) -> S::mask8s {
        let [low, mid, high] = chars.bytes;
        let is_possible = S::mask8s::splat(low.token(), self.has_euro && R::MAX >= EURO_SIGN);
        low.simd_eq(EURO_BYTES[0]) & mid.simd_eq(EURO_BYTES[1]) & high.simd_eq(0) & is_possible
    }
}

impl Source for &'static CodePage {
    /// Latin-1.
    type Block<S: Vector> = S::u8s;

    const ROOM: usize = 5;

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
        let all = Layout { stride: S::LANES, starts: u64::MAX, malformed: 0 };
        let (simd, euro) = (bytes.token(), self.displaced::<S>(bytes));
        let zero = S::u8s::splat(simd, 0);
        if !euro.any_true() {
            return sink.take(Chars::<S, Dense<0xFF>>::new([bytes, zero, zero]), all);
        }
        let low = euro.select(S::u8s::splat(simd, EURO_BYTES[0]), bytes);
        let mid = only::<S>(euro, S::u8s::splat(simd, EURO_BYTES[1]));
        sink.take(Chars::<S, Dense<EURO_SIGN>>::new([low, mid, zero]), all)
    }
}

impl Target for &'static CodePage {
    type CheapTier = Dense<0xFF>;

    #[inline(always)]
    fn write_ascii<S: Vector>(self, ascii: S::u8s, count: usize, out: &mut Output<'_, S>) {
        out.push(out.simd.lookup(&self.map.to_ebcdic.as_chunks::<128>().0[0], ascii), count);
    }

    #[inline(always)]
    fn unmappable<S: Vector, R: Tier>(self, chars: Chars<S, R>) -> u64 {
        let beyond = chars.at_least(0x100) & !self.euro_signs(chars);
        (beyond | self.displaced::<S>(chars.bytes[0])).to_bitmask()
    }

    #[inline(always)]
    fn write<S: Vector, R: Tier>(self, chars: Chars<S, R>, keep: u64, out: &mut Output<'_, S>) {
        let currency_sign = S::u8s::splat(out.simd, CURRENCY_SIGN);
        let latin_1 = self.euro_signs(chars).select(currency_sign, chars.bytes[0]);
        let bytes = out.simd.lookup(&self.map.to_ebcdic, latin_1);
        if const { R::DENSE } {
            // Pairs are lacking, so the lanes to keep have no gaps.
            out.push(bytes, keep.count_ones() as usize);
        } else {
            out.push_bytes(bytes, keep);
        }
    }
}

impl Kernel<&'static CodePage> for Utf8 {
    /// One tier will do, since the value of a character that no page has does not matter.
    #[inline(always)]
    fn block<S: Vector>(self, bytes: S::u8s, sink: Sink<'_, '_, S, &'static CodePage>) -> Step {
        let (second, third) = (ahead::<S, 1>(bytes), ahead::<S, 2>(bytes));
        let is_euro = bytes.simd_eq(0xE2) & second.simd_eq(0x82) & third.simd_eq(0xAC);
        let low =
            is_euro.select(third, bytes.simd_ge(0xC0).select(bytes << 6 | second & 0x3F, bytes));
        let mid = is_euro.select(
            S::u8s::splat(bytes.token(), EURO_BYTES[1]),
            only::<S>(bytes.simd_gt(0xC3), bytes),
        );
        let chars = Chars::<S, UpTo<LAST_IN_BMP>>::new([low, mid, mid]);
        let starts = !within::<S>(bytes, 0x80, 0xBF).to_bitmask();
        sink.take(chars, Layout { stride: S::LANES - 2, starts, malformed: 0 })
    }
}
