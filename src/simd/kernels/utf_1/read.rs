//! UTF-1 as a source.

use fearless_simd::prelude::*;

use super::*;
use crate::format::Utf1;
use crate::simd::cpu::lanes::{Vector, ahead, high_bits, lanes_below, leads, only};
use crate::simd::steps::blocks::{Layout, Reach, Sink, Source, Target};
use crate::simd::steps::chars::{Chars, LAST_IN_BMP, LAST_IN_UNICODE, Tier, UpTo};

/// The first two bytes from which a sequence may lie above U+FFFF.
const BEYOND_BMP: [u8; 2] = {
    let high_digits = (LAST_IN_BMP + 1 + BIAS as u32) / BASE as u32;
    let (top, mid) = (high_digits / BASE as u32, high_digits % BASE as u32);
    [THREE_BYTE_LEADS + top as u8, LOW_TRAILS + mid as u8]
};

impl Source for Utf1 {
    type Block<S: Vector> = S::u8s;

    const HAS_ASCII_TRAILS: bool = true;

    #[inline(always)]
    fn load<S: Vector>(self, simd: S, src: &[u8]) -> S::u8s {
        simd.load(src)
    }

    #[inline(always)]
    fn as_ascii<S: Vector>(bytes: S::u8s) -> Option<S::u8s> {
        (high_bits::<S>(bytes) == 0).then_some(bytes)
    }

    #[inline(always)]
    fn read<S: Vector, T: Target>(self, bytes: S::u8s, sink: Sink<'_, '_, S, T>) -> Reach {
        let two = bytes.simd_ge(LATIN_1_LEAD);
        let three = bytes.simd_ge(THREE_BYTES.first_lead);
        let starts = starts::of_pairs(two.to_bitmask(), sink.overhang);
        if starts & three.to_bitmask() == 0 {
            return read_tier::<S, T, UpTo<LAST_OF_TWO_BYTES>>(bytes, starts, sink);
        }

        let one = S::u8s::splat(bytes.token(), 1);
        let five = bytes.simd_ge(FIVE_BYTES.first_lead);
        let lengths = five.select(one + 4, three.select(one + 2, two.select(one + 1, one)));
        let starts = starts::of_any::<S>(lengths, sink.overhang) | !lanes_below(S::LANES);
        let [lead, second] = BEYOND_BMP;
        let beyond =
            bytes.simd_gt(lead) | bytes.simd_eq(lead) & ahead::<S, 1>(bytes).simd_ge(second);
        if starts & beyond.to_bitmask() == 0 {
            read_tier::<S, T, UpTo<LAST_IN_BMP>>(bytes, starts, sink)
        } else {
            read_tier::<S, T, UpTo<LAST_IN_UNICODE>>(bytes, starts, sink)
        }
    }
}

#[inline(always)]
fn read_tier<S: Vector, T: Target, R: Tier>(
    bytes: S::u8s,
    starts: u64,
    sink: Sink<'_, '_, S, T>,
) -> Reach {
    // Classify.
    let two = bytes.simd_ge(LATIN_1_LEAD);
    let three = leads::<S>(bytes, THREE_BYTES.first_lead, 0xFF, R::MAX > LAST_OF_TWO_BYTES);
    let five = leads::<S>(bytes, FIVE_BYTES.first_lead, 0xFF, R::MAX > LAST_IN_BMP);
    let (digits, trails) = digits_of::<S>(bytes);
    let trails = trails.to_bitmask();

    // Assemble.
    let (second, third) = (ahead::<S, 1>(digits), ahead::<S, 2>(digits));
    let top = five.select(third + FIVE_BYTE_TOPS, only::<S>(three, bytes - THREE_BYTE_LEADS));
    let mid = five.select(ahead::<S, 3>(digits), three.select(second, bytes - TWO_BYTE_LEADS));
    let low = five.select(ahead::<S, 4>(digits), three.select(third, second));
    let ([top, top_odd], [mid, mid_odd]) = (widen::<S>(top), widen::<S>(mid));
    let [low, low_odd] = widen::<S>(low + LOW_BIAS as u8);
    let (even, odd) = (value::<S>(top, mid, low), value::<S>(top_odd, mid_odd, low_odd));
    let value_bytes = [
        two.select(low_bytes::<S>(even[0], odd[0]), bytes),
        only::<S>(two, high_bytes::<S>(even[0], odd[0])),
        only::<S>(three, high_bytes::<S>(even[1], odd[1])),
    ];
    let chars = Chars::<S, R>::new(value_bytes);

    // Check. Within Unicode, five bytes always begin with the least lead and the least digit.
    let out_of_range = bytes.simd_eq(LATIN_1_LEAD) & second.simd_lt(FIRST_HIGH_DIGIT)
        | five & ((bytes - FIVE_BYTES.first_lead) | second).simd_ne(0)
        | chars.no_characters();
    let truncated = two.to_bitmask() & !trails >> 1
        | three.to_bitmask() & !trails >> 2
        | five.to_bitmask() & (!trails >> 3 | !trails >> 4);
    let longest =
        2 + usize::from(R::MAX > LAST_OF_TWO_BYTES) + 2 * usize::from(R::MAX > LAST_IN_BMP);
    let malformed = truncated | out_of_range.to_bitmask();
    sink.take(chars, Layout { stride: S::LANES + 1 - longest, starts, malformed })
}

/// The low 16 bits of the value with these digits, and a number whose high byte is its plane.
/// `low` includes `LOW_BIAS`.
#[inline(always)]
fn value<S: Vector>(top: S::u16s, mid: S::u16s, low: S::u16s) -> [S::u16s; 2] {
    top.token().vectorize(
        #[inline(always)]
        move || {
            let rows = top * BASE + mid - MID_BIAS;
            let bits = rows * BASE + low;
            // This is less than 128 short of value / 256, whose low byte we know. That settles the rest.
            let estimate = (rows >> 7) * (BASE / 2);
            [bits, estimate + 128 - (bits >> 8)]
        },
    )
}
