//! UTF-16, whose two bytes are already the low and the middle byte of a character.
//!
//! A surrogate pair takes two lanes. For U+1F600, with the plane less one as `pppp`:
//!
//! ```text
//! value    000ppppp  mmmmmmnn  llllllll          01 F6 00
//! high     110110pp  ppmmmmmm                    D8 3D
//! low      110111nn  llllllll                    DE 00
//! ```

use fearless_simd::prelude::*;

use crate::format::{Utf16, Variant};
use crate::simd::cpu::lanes::{Vector, ahead, delay, lanes_below, only};
use crate::simd::steps::blocks::{Layout, Reach, Sink, Source, Target};
use crate::simd::steps::chars::{
    Chars, Dense, LAST_IN_BMP, LAST_IN_UNICODE, LAST_OF_PLANE_2, Tier,
};
use crate::simd::steps::output::Output;

/// The high bytes of the two kinds of surrogate, without their two value bits.
const HIGH_SURROGATE: u8 = 0xD8;
const LOW_SURROGATE: u8 = 0xDC;

/// The low and the high bytes of a block.
#[inline(always)]
pub(super) fn split<S: Vector>([first, second]: [S::u16s; 2]) -> (S::u8s, S::u8s) {
    first.to_bytes().deinterleave(second.to_bytes())
}

impl Source for Utf16 {
    /// The units as they are, because ASCII needs no `split`.
    type Block<S: Vector> = [S::u16s; 2];

    const ROOM: usize = 5;

    #[inline(always)]
    fn load<S: Vector>(self, simd: S, src: &[u16]) -> Self::Block<S> {
        let bytes: &[u8] = bytemuck::cast_slice(src);
        let (first, second) = match bytes.get(..2 * S::LANES) {
            Some(whole) => whole.split_at(S::LANES),
            None => bytes.split_at(bytes.len().min(S::LANES)),
        };
        [simd.load(first).bitcast(), simd.load(second).bitcast()]
    }

    #[inline(always)]
    fn as_ascii<S: Vector>([first, second]: Self::Block<S>) -> Option<S::u8s> {
        let is_ascii = ((first | second) & 0xFF80).simd_eq(0).all_true();
        if is_ascii { Some(first.relaxed_narrow(second)) } else { None }
    }

    #[inline(always)]
    fn is_changed<S: Vector>(block: Self::Block<S>, variant: Variant) -> bool {
        let (low, high) = split::<S>(block);
        let surrogates = (high & 0xF8).simd_eq(HIGH_SURROGATE);
        (if variant.changes(0) { surrogates | (low | high).simd_eq(0) } else { surrogates })
            .any_true()
    }

    #[inline(always)]
    fn read<S: Vector, T: Target>(self, block: Self::Block<S>, sink: Sink<'_, '_, S, T>) -> Reach {
        let (low, high) = split::<S>(block);
        let all = Layout { stride: S::LANES, starts: u64::MAX, malformed: 0 };
        let value_bytes = [low, high, high];
        if !high.simd_gt((T::CheapTier::MAX >> 8) as u8).any_true() {
            return sink.take(Chars::<S, T::CheapTier>::new(value_bytes), all);
        }
        if const { !S::COMPRESSES && T::GROWS_AT_4000 && !T::IS_CHEAP_UP_TO_3FFF }
            && !high.simd_gt(0x3F).any_true()
        {
            return sink.take(Chars::<S, Dense<0x3FFF>>::new(value_bytes), all);
        }
        if const { T::IS_WITHIN_BMP }
            || (const { T::HAS_VARIANTS } && sink.is_ucs_2)
            || !(high & 0xF8).simd_eq(HIGH_SURROGATE).any_true()
        {
            return sink.take(Chars::<S, Dense<LAST_IN_BMP>>::new(value_bytes), all);
        }

        let is_first = (high & 0xFC).simd_eq(HIGH_SURROGATE);
        let (firsts, seconds) =
            (is_first.to_bitmask(), (high & 0xFC).simd_eq(LOW_SURROGATE).to_bitmask());
        let value_bytes = [
            is_first.select(ahead::<S, 1>(low), low),
            is_first.select(low << 2 | ahead::<S, 1>(high) & 3, high),
            only::<S>(is_first, ((high & 3) << 2 | low >> 6) + 1),
        ];
        let starts = !(lanes_below(sink.overhang) | firsts << 1);
        let malformed = seconds | firsts & !seconds >> 1;
        let layout = Layout { stride: S::LANES - 1, starts, malformed };
        // The planes above 2 are nearly empty, so a block seldom needs the code for five bytes.
        if const { !S::COMPRESSES && T::HAS_PLANE_2_TIER } && !value_bytes[2].simd_gt(2).any_true()
        {
            return sink.take(Chars::<S, Dense<LAST_OF_PLANE_2>>::new(value_bytes), layout);
        }
        sink.take(Chars::<S, Dense<LAST_IN_UNICODE>>::new(value_bytes), layout)
    }
}

impl Target for Utf16 {
    type CheapTier = Dense<LAST_IN_BMP>;

    /// The code pages rely on this for the rest of Latin-1 too.
    #[inline(always)]
    fn write_ascii<S: Vector>(self, ascii: S::u8s, count: usize, out: &mut Output<'_, S>) {
        let (first, second) = ascii.widen();
        out.push_pair((first.to_bytes(), second.to_bytes()), 2 * count);
    }

    #[inline(always)]
    fn write<S: Vector, R: Tier>(self, chars: Chars<S, R>, keep: u64, out: &mut Output<'_, S>) {
        let [low, mid, high] = chars.bytes;
        if const { R::FILLS_LANES } {
            return out.push_pair(low.interleave(mid), 2 * keep.count_ones() as usize);
        }
        if const { R::MAX <= LAST_IN_BMP } {
            return out.push_units(low, mid, keep);
        }
        // Every source gives such a character a second lane, which takes its low surrogate.
        let (is_pair, plane) = (high.simd_ne(0), high - 1);
        let kept = S::mask8s::from_bitmask(out.simd, keep);
        let first_low = is_pair.select(plane << 6 | mid >> 2, low);
        let first_high = is_pair.select(plane >> 2 | HIGH_SURROGATE, mid);
        out.push_units(
            kept.select(first_low, delay::<S>(low)),
            kept.select(first_high, delay::<S>(mid & 3 | LOW_SURROGATE)),
            keep | (keep & is_pair.to_bitmask()) << 1,
        );
    }
}
