//! FSS-UTF, UTF-8 and UTF-8-Mod, in which a lead byte announces its length.
//!
//! UTF-8-Mod differs from the others only in its constants, and is the base of `utf_ebcdic`.
//! Reading `41 E2 82 AC`, "A€" in FSS-UTF:
//!
//! ```text
//! bytes      41  E2  82  AC
//! expected    .   .   x   x     each lead's mask, shifted over its trail lanes
//! digit 0    41  2C             the payload of a sequence's last byte, moved to its first lane
//! digit 1    00  02
//! digit 2    00  02
//! low bytes  41  AC
//! high bytes 00  20
//! ```

use fearless_simd::prelude::*;

use crate::format::Variant;
use crate::format::fss_utf::SixBitTrails;
use crate::format::prefixed::Prefixed;
use crate::simd::cpu::lanes::{
    self, Vector, ahead, high_bits, lanes_below, lookup_16, only, reaches,
};
use crate::simd::steps::blocks::{Layout, Reach, Sink, Source, Target, rarely};
use crate::simd::steps::chars::{Chars, Dense, LAST_IN_BMP, LAST_IN_UNICODE, Tier, UpTo};
use crate::simd::steps::output::Output;
use crate::simd::steps::sequences::{ByteMapping, Sequences, lanes_to_encode};

/// The bytes in the sequence for `value`, which is at most U+10FFFF.
#[inline(always)]
fn len_of(scheme: Prefixed, value: u32) -> usize {
    let needs = |len| usize::from(value >= scheme.first_value(len));
    1 + needs(2) + needs(3) + needs(4) + needs(5)
}

/// The lead byte of `value`, which is no single byte.
#[inline(always)]
fn lead_of(scheme: Prefixed, value: u32) -> u8 {
    let len = len_of(scheme, value);
    Prefixed::lead_prefix(len) | (value >> ((len as u32 - 1) * scheme.trail_bits)) as u8
}

/// Whether any byte could lead a value above `max`, where a new lead byte begins.
#[inline(always)]
pub(super) fn exceeds<S: Vector>(scheme: Prefixed, bytes: S::u8s, max: u32) -> bool {
    reaches::<S>(bytes, lead_of(scheme, max) + 1)
}

/// Reads a block in the tier that covers everything.
#[inline(always)]
pub(super) fn read_any<S: Vector, T: Target, const CHECKED: bool>(
    scheme: Prefixed,
    bytes: S::u8s,
    sink: Sink<'_, '_, S, T>,
) -> Reach {
    read_tier::<S, T, UpTo<LAST_IN_UNICODE>, CHECKED>(scheme, bytes, sink)
}

/// The lanes that lead a sequence of `len` bytes or more, in a tier that goes up to `longest`.
#[inline(always)]
fn leads<S: Vector>(bytes: S::u8s, len: usize, longest: usize) -> S::mask8s {
    lanes::leads::<S>(bytes, Prefixed::lead_prefix(len), 0xFF, len <= longest)
}

/// `CHECKED` is false for input that is known to be valid.
#[inline(always)]
pub(super) fn read_tier<S: Vector, T: Target, R: Tier, const CHECKED: bool>(
    scheme: Prefixed,
    bytes: S::u8s,
    sink: Sink<'_, '_, S, T>,
) -> Reach {
    // Classify.
    let longest = len_of(scheme, R::MAX);
    let (two, three) = (leads::<S>(bytes, 2, longest), leads::<S>(bytes, 3, longest));
    let (four, five) = (leads::<S>(bytes, 4, longest), leads::<S>(bytes, 5, longest));
    let trails = (bytes.simd_ge(scheme.first_trail()) & !two).to_bitmask();

    // Assemble.
    let chars = assemble::<S, R>(scheme, bytes, [two, three, four, five]);
    let stride = S::LANES + 1 - longest;
    if const { !CHECKED } {
        return sink.take(chars, Layout { stride, starts: !trails, malformed: 0 });
    }

    // Check.
    let mut out_of_range = two & bytes.simd_lt(lead_of(scheme, scheme.first_value(2)))
        | three & !chars.at_least(scheme.first_value(3))
        | four & !chars.at_least(scheme.first_value(4))
        | five & !chars.at_least(scheme.first_value(5))
        | chars.no_characters();
    if const { R::MAX == LAST_IN_UNICODE } {
        out_of_range |= bytes.simd_gt(lead_of(scheme, R::MAX));
    }
    let (two, three) = (two.to_bitmask(), three.to_bitmask());
    let (four, five) = (four.to_bitmask(), five.to_bitmask());
    let expected = lanes_below(sink.overhang) | two << 1 | three << 2 | four << 3 | five << 4;
    let out_of_range = out_of_range.to_bitmask();
    let mut malformed = 0;
    // Finding the malformed sequences takes longer than finding that there are none.
    if S::COMPRESSES || (expected ^ trails) & S::ALL | out_of_range & lanes_below(stride) != 0 {
        if const { !S::COMPRESSES } {
            rarely();
        }
        let truncated =
            two & !trails >> 1 | three & !trails >> 2 | four & !trails >> 3 | five & !trails >> 4;
        malformed = trails | truncated | out_of_range;
    }
    sink.take(chars, Layout { stride, starts: !expected, malformed })
}

/// The value of the sequence that starts in each lane.
#[inline(always)]
fn assemble<S: Vector, R: Tier>(
    scheme: Prefixed,
    bytes: S::u8s,
    [two, three, four, five]: [S::mask8s; 4],
) -> Chars<S, R> {
    // The value bits of a byte, by its high nibble. A valid five-byte lead has a zero in bit 2.
    let trail = (1 << scheme.trail_bits) - 1;
    let mut masks = [trail; 16];
    masks[0xC..].copy_from_slice(&[0x1F, 0x1F, 0x0F, 0x07]);
    // Within the BMP, what a trail byte's mask leaves of a lead's mark is shifted out below.
    let first = match const { R::MAX <= LAST_IN_BMP } {
        true => bytes & trail,
        false => bytes & lookup_16::<S>(&masks, bytes >> 4),
    };
    let (second, third) = (ahead::<S, 1>(first), ahead::<S, 2>(first));
    let fourth = if const { R::MAX > 0x3FFF } { ahead::<S, 3>(first) } else { first };
    let fifth = if const { R::MAX > LAST_IN_BMP } { ahead::<S, 4>(first) } else { first };

    // Digits count from the last byte. A single byte is all in digit 0.
    let digits = [
        five.select(fifth, four.select(fourth, three.select(third, two.select(second, bytes)))),
        five.select(fourth, four.select(third, three.select(second, only::<S>(two, first)))),
        five.select(third, four.select(second, only::<S>(three, first))),
        five.select(second, only::<S>(four, first)),
        only::<S>(five, first),
    ];
    let [d0, d1, d2, d3, d4] = digits;
    Chars::new(match scheme.trail_bits {
        5 => [d0 | d1 << 5, d1 >> 3 | d2 << 2 | d3 << 7, d3 >> 1 | d4 << 4],
        _ => [d0 | d1 << 6, d1 >> 2 | d2 << 4, d2 >> 4 | d3 << 2],
    })
}

/// The sequence of each character in the lanes of `keep`.
#[inline(always)]
pub(super) fn encode<S: Vector, R: Tier>(
    scheme: Prefixed,
    chars: Chars<S, R>,
    keep: u64,
) -> Sequences<S> {
    let kept = lanes_to_encode::<S, R>(chars.bytes[0].token(), keep);
    let two = kept & chars.at_least(scheme.first_value(2));
    let three = kept & chars.at_least(scheme.first_value(3));
    let four = kept & chars.at_least(scheme.first_value(4));
    let five = kept & chars.at_least(scheme.first_value(5));

    // A lead byte has room for the whole of the top digit.
    let width = scheme.trail_bits;
    let (d0, d1, d2) =
        (chars.bits(0, width), chars.bits(width, width), chars.bits(2 * width, width));
    let (d3, d4) = (chars.bits(3 * width, width), chars.bits(4 * width, width));
    let first = two.select(d1 | Prefixed::lead_prefix(2), chars.bytes[0]);
    let first = three.select(d2 | Prefixed::lead_prefix(3), first);
    let first = four.select(d3 | Prefixed::lead_prefix(4), first);
    let first = five.select(d4 | Prefixed::lead_prefix(5), first);

    let mark = scheme.first_trail();
    let trails = [
        only::<S>(two, five.select(d3, four.select(d2, three.select(d1, d0))) | mark),
        only::<S>(three, five.select(d2, four.select(d1, d0)) | mark),
        only::<S>(four, five.select(d1, d0) | mark),
        only::<S>(five, d0 | mark),
    ];
    Sequences { first, trails, longest: len_of(scheme, R::MAX), longer: [two, three, four] }
}

/// Picks the cheapest tier that covers the block.
#[inline(always)]
fn read_six_bit_trails<S: Vector, T: Target, const CHECKED: bool>(
    bytes: S::u8s,
    sink: Sink<'_, '_, S, T>,
) -> Reach {
    let scheme = SixBitTrails::<CHECKED>::SCHEME;
    if !exceeds::<S>(scheme, bytes, 0x7FF) {
        read_tier::<S, T, UpTo<0x7FF>, CHECKED>(scheme, bytes, sink)
    } else if const { T::IS_CHEAP_UP_TO_3FFF } && !exceeds::<S>(scheme, bytes, 0x3FFF) {
        read_tier::<S, T, UpTo<0x3FFF>, CHECKED>(scheme, bytes, sink)
    } else if !exceeds::<S>(scheme, bytes, LAST_IN_BMP) {
        read_tier::<S, T, UpTo<LAST_IN_BMP>, CHECKED>(scheme, bytes, sink)
    } else {
        read_any::<S, T, CHECKED>(scheme, bytes, sink)
    }
}

impl<const VALID: bool> Source for SixBitTrails<VALID> {
    type Block<S: Vector> = S::u8s;

    #[inline(always)]
    fn load<S: Vector>(self, simd: S, src: &[u8]) -> S::u8s {
        simd.load(src)
    }

    #[inline(always)]
    fn as_ascii<S: Vector>(bytes: S::u8s) -> Option<S::u8s> {
        (high_bits::<S>(bytes) == 0).then_some(bytes)
    }

    /// No variant that changes U+0000 has a kernel from UTF-8.
    #[inline(always)]
    fn is_changed<S: Vector>(bytes: S::u8s, _: Variant) -> bool {
        VALID && exceeds::<S>(Self::SCHEME, bytes, LAST_IN_BMP)
    }

    #[inline(always)]
    fn read<S: Vector, T: Target>(self, bytes: S::u8s, sink: Sink<'_, '_, S, T>) -> Reach {
        match const { VALID } {
            true => read_six_bit_trails::<S, T, false>(bytes, sink),
            false => read_six_bit_trails::<S, T, true>(bytes, sink),
        }
    }
}

impl<const VALID: bool> ByteMapping for SixBitTrails<VALID> {}

impl<const VALID: bool> Target for SixBitTrails<VALID> {
    type CheapTier = Dense<0x7FF>;

    const HAS_VARIANTS: bool = !VALID;
    const HAS_LONG_NUL: bool = !VALID;

    #[inline(always)]
    fn write_ascii<S: Vector>(self, ascii: S::u8s, count: usize, out: &mut Output<'_, S>) {
        out.push(ascii, count);
    }

    #[inline(always)]
    fn write<S: Vector, R: Tier>(self, chars: Chars<S, R>, keep: u64, out: &mut Output<'_, S>) {
        encode(Self::SCHEME, chars, keep).write(chars, keep, self, out);
    }
}
