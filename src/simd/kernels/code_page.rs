//! The code pages that have all of ASCII.
//!
//! The byte map gives plain codes. In a page that holds Latin-1, those are the low bytes of the
//! characters. Any other page looks up the low and the high byte of each code from `80` up.
//!
//! ```text
//!               "5 €" in 1140      "я 5" in 1025
//! bytes         F5  40  9F         A0  40  F5
//! plain codes   35  20  A4         ..  20  35
//! low bytes     35  20  AC         4F  20  35
//! high bytes    00  00  20         04  00  00
//! ```

use fearless_simd::prelude::*;

use crate::format::code_page::{CURRENCY_SIGN, CharacterTable, Repertoire};
use crate::format::{CodePage, Utf8, Utf16};
use crate::simd::cpu::lanes::{Vector, ahead, high_bits, only, within};
use crate::simd::steps::blocks::{Kernel, Layout, Reach, Sink, Source, Target};
use crate::simd::steps::chars::{Chars, Dense, LAST_IN_BMP, Tier};
use crate::simd::steps::output::Output;

/// The low and the high byte of `€`, and of the U+FFFD that marks an unassigned byte.
const EURO_SIGN: [u8; 2] = ('€' as u16).to_le_bytes();
const UNASSIGNED: [u8; 2] = (char::REPLACEMENT_CHARACTER as u16).to_le_bytes();

/// `mask` if `page` is Latin-1 with the euro sign, and otherwise no lanes.
#[inline(always)]
fn if_euro<S: Vector>(page: &CodePage, mask: S::mask8s) -> S::mask8s {
    mask & S::mask8s::splat(mask.token(), page.characters.repertoire == Repertoire::Latin1WithEuro)
}

/// The lanes of `chars` that are euro signs, if `page` is Latin-1 with one.
#[inline(always)]
fn euro_signs<S: Vector, R: Tier>(page: &CodePage, chars: Chars<S, R>) -> S::mask8s {
    let [low, mid, high] = chars.bytes;
    if_euro::<S>(page, low.simd_eq(EURO_SIGN[0]) & mid.simd_eq(EURO_SIGN[1]) & high.simd_eq(0))
}

/// The low and the high bytes of the characters of `codes`, for the codes from `80` up.
#[inline(always)]
fn upper_characters<S: Vector>(table: &CharacterTable, codes: S::u8s) -> [S::u8s; 2] {
    let (simd, index) = (codes.token(), codes & 0x7F);
    [
        simd.lookup(&table.low.as_chunks::<128>().0[1], index),
        simd.lookup(&table.high.as_chunks::<128>().0[1], index),
    ]
}

impl Source for &'static CodePage {
    /// Plain codes.
    type Block<S: Vector> = S::u8s;

    const ROOM: usize = 5;

    #[inline(always)]
    fn load<S: Vector>(self, simd: S, src: &[u8]) -> S::u8s {
        simd.lookup(&self.map.to_plain, simd.load(src))
    }

    #[inline(always)]
    fn as_ascii<S: Vector>(codes: S::u8s) -> Option<S::u8s> {
        (high_bits::<S>(codes) == 0).then_some(codes)
    }

    #[inline(always)]
    fn read<S: Vector, T: Target>(self, codes: S::u8s, sink: Sink<'_, '_, S, T>) -> Reach {
        let (simd, all) =
            (codes.token(), Layout { stride: S::LANES, starts: u64::MAX, malformed: 0 });
        let (low, high) = if self.holds_latin_1() {
            let euro = codes.simd_eq(CURRENCY_SIGN);
            if self.characters.repertoire == Repertoire::Latin1 || !euro.any_true() {
                let zero = S::u8s::splat(simd, 0);
                return sink.take(Chars::<S, Dense<0xFF>>::new([codes, zero, zero]), all);
            }
            let [low, high] =
                [S::u8s::splat(simd, EURO_SIGN[0]), S::u8s::splat(simd, EURO_SIGN[1])];
            (euro.select(low, codes), only::<S>(euro, high))
        } else {
            let (is_upper, [low, high]) =
                (codes.simd_ge(0x80), upper_characters::<S>(self.characters, codes));
            let (low, high) = (is_upper.select(low, codes), only::<S>(is_upper, high));
            if const { T::HAS_SHORT_SEQUENCES } && !high.simd_gt(0x07).any_true() {
                return sink.take(Chars::<S, Dense<0x7FF>>::new([low, high, high]), all);
            }
            if (low.simd_eq(UNASSIGNED[0]) & high.simd_eq(UNASSIGNED[1])).any_true() {
                return Reach { stride: S::LANES, end: 0 };
            }
            (low, high)
        };
        sink.take(Chars::<S, Dense<LAST_IN_BMP>>::new([low, high, high]), all)
    }
}

impl Kernel<Utf16> for &'static CodePage {
    /// UTF-16 widens the rest of Latin-1 as it does ASCII, so an accent needs no branch.
    #[inline(always)]
    fn as_singles<S: Vector>(self, codes: S::u8s) -> Option<S::u8s> {
        let others = match self.characters.repertoire {
            Repertoire::Latin1 => 0,
            Repertoire::Latin1WithEuro => codes.simd_eq(CURRENCY_SIGN).to_bitmask(),
            Repertoire::AsciiAndOthers | Repertoire::PartOfAscii => high_bits::<S>(codes),
        };
        (others == 0).then_some(codes)
    }
}

/// From UTF-16, only the pages that hold Latin-1 have a kernel. UTF-8 needs only `write_ascii`.
impl Target for &'static CodePage {
    type CheapTier = Dense<0xFF>;

    const IS_WITHIN_BMP: bool = true;

    #[inline(always)]
    fn write_ascii<S: Vector>(self, ascii: S::u8s, count: usize, out: &mut Output<'_, S>) {
        out.push(out.simd.lookup(&self.map.to_ebcdic.as_chunks::<128>().0[0], ascii), count);
    }

    #[inline(always)]
    fn unmappable<S: Vector, R: Tier>(self, chars: Chars<S, R>) -> u64 {
        let displaced = if_euro::<S>(self, chars.bytes[0].simd_eq(CURRENCY_SIGN));
        (chars.at_least(0x100) & !euro_signs(self, chars) | displaced).to_bitmask()
    }

    #[inline(always)]
    fn write<S: Vector, R: Tier>(self, chars: Chars<S, R>, keep: u64, out: &mut Output<'_, S>) {
        let mut codes = chars.bytes[0];
        if const { R::MAX > 0xFF } {
            codes = euro_signs(self, chars).select(S::u8s::splat(out.simd, CURRENCY_SIGN), codes);
        }
        // Surrogate pairs are unmappable, so the lanes to keep have no gaps.
        out.push(out.simd.lookup(&self.map.to_ebcdic, codes), keep.count_ones() as usize);
    }
}

impl Kernel<&'static CodePage> for Utf8 {
    #[inline(always)]
    fn block<S: Vector>(self, bytes: S::u8s, sink: Sink<'_, '_, S, &'static CodePage>) -> Reach {
        let (page, sequences) = (sink.target, [bytes, ahead::<S, 1>(bytes), ahead::<S, 2>(bytes)]);
        let (codes, unmappable) = if page.holds_latin_1() {
            latin_1_codes::<S>(page, sequences)
        } else {
            hashed_codes::<S>(page.characters, sequences)
        };
        let is_lead = bytes.simd_ge(0xC0);
        let (keep, step) = sink.claim(Layout {
            stride: S::LANES - 2,
            starts: !within::<S>(bytes, 0x80, 0xBF).to_bitmask(),
            malformed: (is_lead & unmappable).to_bitmask(),
        });
        let ebcdic = sink.out.simd.lookup(&page.map.to_ebcdic, is_lead.select(codes, bytes));
        sink.out.push_bytes(ebcdic, keep);
        step
    }
}

/// Given the first three bytes of the UTF-8 sequence that starts in each lane, returns its plain
/// code and whether it is unmappable. Both hold only in the lanes of lead bytes.
#[inline(always)]
fn latin_1_codes<S: Vector>(
    page: &CodePage,
    [lead, second, third]: [S::u8s; 3],
) -> (S::u8s, S::mask8s) {
    let is_euro =
        if_euro::<S>(page, lead.simd_eq(0xE2) & second.simd_eq(0x82) & third.simd_eq(0xAC));
    let low = lead << 6 | second & 0x3F;
    let unmappable =
        (lead.simd_gt(0xC3) | if_euro::<S>(page, low.simd_eq(CURRENCY_SIGN))) & !is_euro;
    (is_euro.select(S::u8s::splat(lead.token(), CURRENCY_SIGN), low), unmappable)
}

/// As `latin_1_codes`, through the perfect hash of a [`CharacterTable`].
#[inline(always)]
fn hashed_codes<S: Vector>(
    table: &CharacterTable,
    [lead, second, third]: [S::u8s; 3],
) -> (S::u8s, S::mask8s) {
    // Assemble.
    let (simd, is_long) = (lead.token(), lead.simd_ge(0xE0));
    let (middle, last) = (is_long.select(second, lead), is_long.select(third, second));
    let low = middle << 6 | last & 0x3F;
    let high = only::<S>(is_long, lead << 4) | middle >> 2 & 0x0F;

    // Look up. The middle byte holds bits 6 to 10 of the character.
    let bucket = middle + (high >> 5);
    let codes = simd.lookup(&table.slots, low + simd.lookup(&table.offsets, bucket & 0x1F));

    // Check.
    let [known_low, known_high] = upper_characters::<S>(table, codes);
    (codes, known_low.simd_ne(low) | known_high.simd_ne(high) | lead.simd_ge(0xF0))
}
