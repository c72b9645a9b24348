//! Converts UTF-8 straight to UTF-1, with no multiplying and little packing.
//!
//! A character is computed in its last lane, where its bits are at fixed distances. Each group of
//! four bits above the last byte looks up what it adds to the three digits, and the sums carry in
//! base 190. Below U+30000 the result fits in the last lanes of the UTF-8. For U+4E2D:
//!
//! ```text
//!                        top  mid  low
//! 2D, the last byte                 45
//! 200, bits 6 to 9              2  132
//! C00, bits 10 to 13           16   32
//! 4000, and the bias       0  189  168
//! sum                      1   18  187
//! E4 B8 AD                F6   33   FD
//! ```
//!
//! A block with a C1 control, or with a greater value, takes the general way. So does one with a
//! character from U+4000 to U+403F, because sequences get longer in that range. Elsewhere the lead
//! byte tells the length, and so packing need not wait for the sums.

use fearless_simd::prelude::*;

use super::write::trail;
use super::*;
use crate::format::{Utf1, Utf8};
use crate::simd::cpu::lanes::{Vector, ahead, delay, leads, lookup_16, only, reaches, within};
use crate::simd::kernels::prefixed::read_any;
use crate::simd::kernels::regroup;
use crate::simd::steps::blocks::{Kernel, Layout, Reach, Sink};
use crate::simd::steps::chars::{LAST_IN_BMP, LAST_OF_PLANE_2};

/// For each value of some bits: the digits `top`, `mid` and `low` that they add to a character.
type Addends<const N: usize> = [[u8; N]; 3];

const fn addends<const N: usize>(first_bit: u32, bias: u16) -> Addends<N> {
    let (mut table, mut bits, base) = ([[0; N]; 3], 0, BASE as usize);
    while bits < N {
        let value = (bits << first_bit) + bias as usize;
        table[0][bits] = (value / base / base) as u8;
        table[1][bits] = (value / base % base) as u8;
        table[2][bits] = (value % base) as u8;
        bits += 1;
    }
    table
}

/// `row` with `offset` added to each entry, which saves a vector operation after the lookup.
const fn plus<const N: usize>(mut row: [u8; N], offset: u8) -> [u8; N] {
    let mut at = 0;
    while at < N {
        row[at] = row[at].wrapping_add(offset);
        at += 1;
    }
    row
}

/// Added to a trail byte of UTF-8, this removes its mark.
const UNMARK: u8 = 0x80;

/// Added to a digit, this takes the base from it.
const LESS_BASE: u8 = (BASE as u8).wrapping_neg();

/// Added to `mid` or `top`, these give the digit whose trail byte is the same as the lead byte.
const MID_AS_LEAD: u8 = TWO_BYTE_LEADS.wrapping_sub(HIGH_TRAILS);
const TOP_AS_LEAD: u8 = THREE_BYTE_LEADS - HIGH_TRAILS;

const FROM_LEAD_OF_TWO: Addends<32> = addends(6, BIAS);
const FROM_BIT_6: Addends<16> = addends(6, 0);
const FROM_BIT_10: Addends<16> = addends(10, 0);
const FROM_BIT_10_WITH_BIAS: Addends<16> = addends(10, BIAS);
const FROM_BIT_14_WITH_BIAS: Addends<16> = addends(14, BIAS);

impl Kernel<Utf1> for Utf8 {
    #[inline(always)]
    fn block<S: Vector>(self, bytes: S::u8s, sink: Sink<'_, '_, S, Utf1>) -> Reach {
        let before = delay::<S>(bytes);
        let controls = before.simd_eq(0xC2) & bytes.cast_signed().simd_lt(0xA0_u8.cast_signed());
        let beyond_all = S::u8s::splat(bytes.token(), u8::MAX);
        let greatest = controls.select(beyond_all, bytes);
        if !reaches::<S>(greatest, 0xE0) {
            return convert_two_bytes::<S>(bytes, before, sink);
        }
        if !reaches::<S>(greatest, 0xE4) {
            return convert::<S, 0x3FFF>(bytes, before, sink);
        }
        let greatest = (before.simd_eq(0xE4) & bytes.simd_eq(0x80)).select(beyond_all, greatest);
        if !reaches::<S>(greatest, 0xF0) {
            convert::<S, LAST_IN_BMP>(bytes, before, sink)
        } else if !(greatest.simd_gt(0xF0) | before.simd_eq(0xF0) & bytes.simd_ge(0xB0)).any_true()
        {
            convert::<S, LAST_OF_PLANE_2>(bytes, before, sink)
        } else {
            read_any::<S, _, false>(Self::SCHEME, bytes, sink)
        }
    }
}

/// Adds two digits, of which the second is given less the base. Also returns -1 where that carries.
#[inline(always)]
fn add<S: Vector>(digit: S::u8s, less_base: S::u8s) -> (S::u8s, S::u8s) {
    let sum = digit + less_base;
    let stays = only::<S>(sum.simd_ge(less_base), S::u8s::splat(digit.token(), u8::MAX));
    (sum + (stays & BASE as u8), !stays)
}

/// Takes the base from a digit that has reached it. Also returns -1 there.
#[inline(always)]
fn carry<S: Vector>(digit: S::u8s) -> (S::u8s, S::u8s) {
    let reduced = digit.min(digit + LESS_BASE);
    (reduced, only::<S>(reduced.simd_ne(digit), S::u8s::splat(digit.token(), u8::MAX)))
}

/// Converts a block that has no value above U+07FF. A single sum is enough for those.
#[inline(always)]
fn convert_two_bytes<S: Vector>(
    bytes: S::u8s,
    before: S::u8s,
    mut sink: Sink<'_, '_, S, Utf1>,
) -> Reach {
    let (simd, trails) = (bytes.token(), within::<S>(bytes, 0x80, 0xBF));
    let (low, carried) =
        carry::<S>(bytes + simd.lookup(&const { plus(FROM_LEAD_OF_TWO[2], UNMARK) }, before));
    let lead = simd.lookup(&const { plus(FROM_LEAD_OF_TWO[1], TWO_BYTE_LEADS) }, before) - carried;
    let others = bytes.cast_signed().simd_lt(0).select(ahead::<S, 1>(lead), bytes);
    let (_, step) =
        sink.claim(Layout { stride: S::LANES - 1, starts: !trails.to_bitmask(), malformed: 0 });
    regroup::write(trails.select(trail::<S>(low), others), 0, step, &mut sink)
}

/// Converts a block that has no value above `MAX`. `before` has the byte before each lane's.
#[inline(always)]
fn convert<S: Vector, const MAX: u32>(
    bytes: S::u8s,
    before: S::u8s,
    mut sink: Sink<'_, '_, S, Utf1>,
) -> Reach {
    // Classify.
    let trails = within::<S>(bytes, 0x80, 0xBF);
    let earlier = only::<S>(within::<S>(before, 0x80, 0xBF), delay::<S>(before));
    let mut ends = trails & before.cast_signed().simd_lt(0xE0_u8.cast_signed());
    let mut high_bits = earlier >> 2 & 3;
    let long_leads = match const { MAX <= LAST_OF_TWO_BYTES } {
        true => bytes.simd_ge(0xE0),
        false => within::<S>(bytes, 0xE0, 0xE3) | leads::<S>(bytes, 0xF0, 0xFF, MAX > LAST_IN_BMP),
    };
    if const { MAX > LAST_IN_BMP } {
        ends &= !earlier.simd_ge(0xF0);
        high_bits = earlier.simd_ge(0xE0).select(high_bits, earlier >> 2 & 0x0F);
    }

    // Add up.
    let (nibble, next_nibble) = (before & 0x0F, before >> 4 & 3 | earlier << 2 & 0x0C);
    let (low, first_carry) =
        carry::<S>(bytes + lookup_16::<S>(&const { plus(FROM_BIT_6[2], UNMARK) }, nibble));
    let mid = lookup_16::<S>(&FROM_BIT_6[1], nibble) - first_carry;
    let digits = if const { MAX <= LAST_OF_TWO_BYTES } {
        let (low, carried) = add::<S>(
            low,
            lookup_16::<S>(&const { plus(FROM_BIT_10_WITH_BIAS[2], LESS_BASE) }, next_nibble),
        );
        let lead = mid
            + lookup_16::<S>(&const { plus(FROM_BIT_10_WITH_BIAS[1], MID_AS_LEAD) }, next_nibble)
            - carried;
        ends.select(low, ahead::<S, 1>(lead))
    } else {
        let (low, second_carry) =
            add::<S>(low, lookup_16::<S>(&const { plus(FROM_BIT_10[2], LESS_BASE) }, next_nibble));
        let (low, third_carry) = add::<S>(
            low,
            lookup_16::<S>(&const { plus(FROM_BIT_14_WITH_BIAS[2], LESS_BASE) }, high_bits),
        );
        let mid = mid + lookup_16::<S>(&FROM_BIT_10[1], next_nibble) - second_carry - third_carry;
        let (mid, carried) = add::<S>(
            mid,
            lookup_16::<S>(&const { plus(FROM_BIT_14_WITH_BIAS[1], LESS_BASE) }, high_bits),
        );
        let top = lookup_16::<S>(&const { plus(FROM_BIT_14_WITH_BIAS[0], TOP_AS_LEAD) }, high_bits)
            - carried;

        // Move the digits to their lanes. Where `top` is zero, `mid` gives the lead.
        let mid =
            mid + only::<S>(top.simd_eq(TOP_AS_LEAD), S::u8s::splat(mid.token(), MID_AS_LEAD));
        ends.select(low, ahead::<S, 1>(ends.select(mid, ahead::<S, 1>(top))))
    };

    // Store, without the first lane of each sequence that is a byte shorter in UTF-1.
    let stride = S::LANES - 2 - usize::from(MAX > LAST_IN_BMP);
    let (_, step) = sink.claim(Layout { stride, starts: !trails.to_bitmask(), malformed: 0 });
    let encoded = bytes.cast_signed().simd_lt(0).select(trail::<S>(digits), bytes);
    regroup::write(encoded, long_leads.to_bitmask(), step, &mut sink)
}
