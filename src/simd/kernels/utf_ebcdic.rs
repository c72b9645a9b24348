//! UTF-EBCDIC, which is UTF-8-Mod with each byte mapped.
//!
//! Reading maps the block first, and leaves the rest to `prefixed`. Writing from UTF-16 looks each
//! five-bit digit up in its own row of the byte map, which saves building the I8 bytes. For U+20AC:
//!
//! ```text
//! digits     01000  00101  01100
//! row        E0     A0     A0
//! I8         E8     A5     AC
//! bytes      CA     46     53
//! ```

use fearless_simd::prelude::*;

use super::prefixed::{encode, exceeds, read_any, read_tier};
use super::utf_16::split;
use crate::format::{Utf16, UtfEbcdic};
use crate::simd::cpu::lanes::{
    Vector, high_bits, lookup_16, only, reaches, rows, shifted_right, within,
};
use crate::simd::steps::blocks::{Kernel, Reach, Sink, Source, Target};
use crate::simd::steps::chars::{Chars, Dense, LAST_IN_BMP, Tier, UpTo};
use crate::simd::steps::output::Output;
use crate::simd::steps::sequences::ByteMapping;
use crate::simd::steps::slots::{pack_fours, pack_pairs};

impl Source for UtfEbcdic {
    /// I8 bytes.
    type Block<S: Vector> = S::u8s;

    #[inline(always)]
    fn load<S: Vector>(self, simd: S, src: &[u8]) -> S::u8s {
        simd.lookup(&self.0.to_plain, simd.load(src))
    }

    #[inline(always)]
    fn as_ascii<S: Vector>(bytes: S::u8s) -> Option<S::u8s> {
        (high_bits::<S>(bytes) == 0).then_some(bytes)
    }

    #[inline(always)]
    fn read<S: Vector, T: Target>(self, bytes: S::u8s, sink: Sink<'_, '_, S, T>) -> Reach {
        if !exceeds::<S>(Self::I8, bytes, 0x3FF) {
            read_tier::<S, T, UpTo<0x3FF>, true>(Self::I8, bytes, sink)
        } else if !exceeds::<S>(Self::I8, bytes, 0x3FFF) {
            read_tier::<S, T, UpTo<0x3FFF>, true>(Self::I8, bytes, sink)
        } else if !exceeds::<S>(Self::I8, bytes, LAST_IN_BMP) {
            read_tier::<S, T, UpTo<LAST_IN_BMP>, true>(Self::I8, bytes, sink)
        } else if const { !S::COMPRESSES } && !exceeds::<S>(Self::I8, bytes, 0x3_FFFF) {
            read_tier::<S, T, UpTo<0x3_FFFF>, true>(Self::I8, bytes, sink)
        } else {
            read_any::<S, T, true>(Self::I8, bytes, sink)
        }
    }
}

impl UtfEbcdic {
    /// The EBCDIC byte for the I8 byte `first + index % N` in each lane. `N` is 16 or 32.
    #[inline(always)]
    pub(super) fn row<S: Vector, const N: usize>(self, first: u8, index: S::u8s) -> S::u8s {
        index.token().vectorize(
            #[inline(always)]
            move || {
                let row = &self.0.to_ebcdic.as_chunks::<N>().0[usize::from(first) / N];
                if const { N == 16 } {
                    lookup_16::<S>(row, index & 0x0F)
                } else {
                    index.token().lookup(row, index)
                }
            },
        )
    }

    /// The EBCDIC byte for each ASCII character.
    #[inline(always)]
    pub(super) fn ascii_map(self) -> &'static [u8; 128] {
        &self.0.to_ebcdic.as_chunks().0[0]
    }

    /// The lanes in which a character of the BMP has a second, a third and a fourth byte.
    #[inline(always)]
    fn longer<S: Vector, R: Tier>(chars: Chars<S, R>) -> [S::mask8s; 3] {
        let from = |len| Self::I8.first_value(len);
        [chars.at_least(from(2)), chars.at_least(from(3)), chars.at_least(from(4))]
    }

    /// The sequence of a character of the BMP in every lane, given the lanes that are `longer`.
    #[inline(always)]
    fn sequences<S: Vector, R: Tier>(
        self,
        chars: Chars<S, R>,
        [two, three, four]: [S::mask8s; 3],
    ) -> [S::u8s; 4] {
        let [low, mid, _] = chars.bytes;
        let (d1, d2) = (low >> 5 | mid << 3, shifted_right::<S>(mid, 2));

        let singles = low.token().lookup_in(&self.0.to_ebcdic, rows(0x80, 0x9F), low);
        let mut first = two.select(self.row::<S, 32>(0xC0, d1), singles);
        let last = self.row::<S, 32>(0xA0, low);
        let (mut second, mut third) = (last, last);
        if const { R::MAX >= 0x400 } {
            let before_last = self.row::<S, 32>(0xA0, d1);
            first = three.select(self.row::<S, 16>(0xE0, d2), first);
            second = three.select(before_last, second);
            if const { R::MAX >= 0x4000 } {
                first = four.select(self.row::<S, 16>(0xF0, mid >> 7), first);
                second = four.select(self.row::<S, 32>(0xA0, d2), second);
                third = four.select(before_last, third);
            }
        }
        [first, second, third, last]
    }

    /// Appends a block of UTF-16 whose surrogates are all in pairs, for characters up to U+3FFFF.
    ///
    /// Such a character takes four bytes, and each surrogate has the bits for two of them. So no
    /// bits move between lanes. A high surrogate in the last lane is left for the next block.
    #[inline(always)]
    fn write_with_pairs<S: Vector>(
        self,
        (low, high): (S::u8s, S::u8s),
        [is_high, is_low]: [S::mask8s; 2],
        out: &mut Output<'_, S>,
    ) -> Reach {
        let chars = Chars::<S, Dense<LAST_IN_BMP>>::new([low, high, high]);
        let [two, three, four] = Self::longer(chars);
        let [first, second, third, last] = self.sequences(chars, [two, three, four]);
        // The high surrogate has the plane less one, whose lowest bit is bit 6.
        let lead = self.row::<S, 16>(0xF0, (low >> 5) + 2);
        let first = is_high.select(lead, is_low.select(third, first));
        let is_surrogate = is_high | is_low;
        let bytes = [first, is_surrogate.select(last, second), third, last];
        let len = pack_fours::<S>(
            || bytes,
            [two, three & !is_surrogate, four & !is_surrogate],
            0,
            out.free,
        );
        let left = (is_high.to_bitmask() >> (S::LANES - 1)) as usize;
        out.advance(len - 2 * left);
        Reach { stride: S::LANES - left, end: S::LANES - left }
    }
}

impl ByteMapping for UtfEbcdic {
    #[inline(always)]
    fn byte(self, byte: u8) -> u8 {
        self.0.ebcdic(byte)
    }

    #[inline(always)]
    fn bytes<S: Vector>(self, bytes: S::u8s) -> S::u8s {
        bytes.token().lookup(&self.0.to_ebcdic, bytes)
    }

    #[inline(always)]
    fn trails<S: Vector>(self, trails: S::u8s) -> S::u8s {
        only::<S>(trails.cast_signed().simd_lt(0), self.only_trails::<S>(trails))
    }

    #[inline(always)]
    fn only_trails<S: Vector>(self, trails: S::u8s) -> S::u8s {
        self.row::<S, 32>(Self::I8.first_trail(), trails)
    }
}

impl Target for UtfEbcdic {
    type CheapTier = Dense<0x3FF>;

    const GROWS_AT_4000: bool = true;
    const HAS_VARIANTS: bool = true;

    #[inline(always)]
    fn write_ascii<S: Vector>(self, ascii: S::u8s, count: usize, out: &mut Output<'_, S>) {
        out.push(out.simd.lookup(self.ascii_map(), ascii), count);
    }

    #[inline(always)]
    fn write<S: Vector, R: Tier>(self, chars: Chars<S, R>, keep: u64, out: &mut Output<'_, S>) {
        if const { R::FILLS_LANES && !S::COMPRESSES } {
            let longer = Self::longer(chars);
            let len = if const { R::MAX < 0x400 } {
                let (has_second, bytes) = (longer[0].to_bitmask(), self.sequences(chars, longer));
                pack_pairs::<S>(bytes[0], bytes[1], has_second, 0, out.free);
                S::LANES + has_second.count_ones() as usize
            } else {
                pack_fours::<S>(
                    #[inline(always)]
                    || self.sequences(chars, longer),
                    longer,
                    0,
                    out.free,
                )
            };
            return out.advance(len);
        }
        encode(Self::I8, chars, keep).write(chars, keep, self, out);
    }
}

impl Kernel<UtfEbcdic> for Utf16 {
    #[inline(always)]
    fn block<S: Vector>(self, block: Self::Block<S>, sink: Sink<'_, '_, S, UtfEbcdic>) -> Reach {
        let (low, high) = split::<S>(block);
        if const { !S::COMPRESSES }
            && reaches::<S>(high, 0xD8)
            && sink.overhang == 0
            && !sink.is_ucs_2
        {
            // The high surrogates of the characters up to U+3FFFF are D800 to D8BF.
            let (is_high, is_low) =
                (high.simd_eq(0xD8) & low.simd_lt(0xC0), within::<S>(high, 0xDC, 0xDF));
            let (highs, lows) = (is_high.to_bitmask(), is_low.to_bitmask());
            let surrogates = within::<S>(high, 0xD8, 0xDF).to_bitmask();
            if highs != 0 && highs << 1 & S::ALL == lows && highs | lows == surrogates {
                return sink.target.write_with_pairs((low, high), [is_high, is_low], sink.out);
            }
        }
        self.read(block, sink)
    }
}
