//! UTF-1 as a target.

use fearless_simd::prelude::*;

use super::*;
use crate::format::Utf1;
use crate::simd::cpu::lanes::{Vector, only};
use crate::simd::steps::blocks::Target;
use crate::simd::steps::chars::{Chars, Dense, LAST_IN_BMP, Tier};
use crate::simd::steps::output::Output;
use crate::simd::steps::sequences::{ByteMapping, Sequences, lanes_to_encode};

/// One plane of Unicode, in rows of 190 and what is left over.
const PLANE_ROWS: u16 = (0x1_0000 / utf_1::BASE) as u16;
const PLANE_REST: u16 = (0x1_0000 % utf_1::BASE) as u16;

/// The quotient and remainder by 190. Multiplying by 2²³ / 190, rounded up, is exact for 16 bits.
#[inline(always)]
fn divide<S: Vector>(values: S::u16s) -> (S::u16s, S::u16s) {
    values.token().vectorize(
        #[inline(always)]
        move || {
            let quotient =
                values.token().mul_high(values, (1_u32 << 23).div_ceil(utf_1::BASE) as u16) >> 7;
            (quotient, values - quotient * BASE)
        },
    )
}

/// The digits `top`, `mid` and `low` of the values with these low 16 bits and this plane.
#[inline(always)]
fn digits<S: Vector, R: Tier>(bits: S::u16s, plane: S::u16s) -> [S::u16s; 3] {
    bits.token().vectorize(
        #[inline(always)]
        move || {
            let (rows, low) = if const { R::MAX <= LAST_IN_BMP } {
                divide::<S>(bits - LOW_BIAS)
            } else {
                // Borrow a row, so that the bias cannot take the sum below zero.
                let (rows, rest) = divide::<S>(bits);
                let (more_rows, low) = divide::<S>(rest + plane * PLANE_REST + (BASE - LOW_BIAS));
                (rows + plane * PLANE_ROWS + more_rows - 1, low)
            };
            if const { R::MAX <= LAST_OF_TWO_BYTES } {
                return [S::u16s::splat(bits.token(), 0), rows + MID_BIAS, low];
            }
            let (top, mid) = divide::<S>(rows + MID_BIAS);
            [top, mid, low]
        },
    )
}

/// The standard's T.
#[inline(always)]
pub(super) fn trail<S: Vector>(digits: S::u8s) -> S::u8s {
    digits.simd_ge(FIRST_HIGH_DIGIT).select(digits + HIGH_TRAILS, digits + LOW_TRAILS)
}

impl ByteMapping for Utf1 {}

impl Target for Utf1 {
    type CheapTier = Dense<0x3FFF>;

    const GROWS_AT_4000: bool = true;
    const HAS_PLANE_2_TIER: bool = true;

    #[inline(always)]
    fn write_ascii<S: Vector>(self, ascii: S::u8s, count: usize, out: &mut Output<'_, S>) {
        out.push(ascii, count);
    }

    #[inline(always)]
    fn write<S: Vector, R: Tier>(self, chars: Chars<S, R>, keep: u64, out: &mut Output<'_, S>) {
        let simd = out.simd;
        let [low_byte, mid_byte, high_byte] = chars.bytes;
        let ([low, low_odd], [mid, mid_odd]) = (widen::<S>(low_byte), widen::<S>(mid_byte));
        let [plane, plane_odd] = widen::<S>(high_byte);
        let even = digits::<S, R>(low | mid << 8, plane);
        let odd = digits::<S, R>(low_odd | mid_odd << 8, plane_odd);
        let (top, mid) = (low_bytes::<S>(even[0], odd[0]), low_bytes::<S>(even[1], odd[1]));
        let last = trail::<S>(low_bytes::<S>(even[2], odd[2]));

        let longest = 2
            + usize::from(R::MAX > LAST_OF_TWO_BYTES)
            + 2 * usize::from(R::MAX >= FIVE_BYTES.first_value);
        let two = lanes_to_encode::<S, R>(simd, keep) & chars.at_least(LATIN_1_LEAD.into());
        let three = two & top.simd_ne(0);
        let five = two & top.simd_ge(FIVE_BYTE_TOPS) & S::mask8s::splat(simd, longest == 5);

        let first =
            three.select(top + THREE_BYTE_LEADS, two.select(mid + TWO_BYTE_LEADS, low_byte));
        let first = five.select(S::u8s::splat(simd, FIVE_BYTES.first_lead), first);
        let middle = trail::<S>(mid);
        let trails = [
            five.select(
                S::u8s::splat(simd, LOW_TRAILS),
                three.select(middle, only::<S>(two, last)),
            ),
            // Unicode's tops stay among the low trail bytes.
            five.select(top + (LOW_TRAILS - FIVE_BYTE_TOPS), only::<S>(three, last)),
            only::<S>(five, middle),
            only::<S>(five, last),
        ];
        Sequences { first, trails, longest, longer: [two, three, five] }
            .write(chars, keep, self, out);
    }
}
