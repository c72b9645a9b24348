//! UTF-8 straight to UTF-1, for the levels at which multiplying and packing are dear.
//!
//! A character is worked out in its last lane, where its bits are at fixed distances. Each nibble
//! above its low byte looks up what it adds to the three digits, and the sums carry in base 190.
//! Below U+30000 the result fits in the last lanes of the UTF-8. For U+4E2D:
//!
//! ```text
//!                    top  mid  low
//! 2D                             45
//! E00                      18  164
//! 4000, and the bias   0  189  168
//! sum                  1   18  187
//! E4 B8 AD            F6   33   FD
//! ```
//!
//! A block with a C1 control, or with a greater value, goes the general way.

use fearless_simd::prelude::*;

use super::write::trail;
use super::*;
use crate::format::{Utf1, Utf8};
use crate::simd::vector::cpu::lanes::{
    Vector, ahead, delay, high_bits, lookup_16, not_zero, only, within,
};
use crate::simd::vector::kernels::prefixed::read_any;
use crate::simd::vector::kernels::regroup;
use crate::simd::vector::steps::blocks::{Kernel, Layout, Sink, Source, Step};
use crate::simd::vector::steps::chars::LAST_OF_PLANE_2;

/// For each value of a nibble: `top`, `mid`, and what `low` lacks of the base.
type Addends = [[u8; 16]; 3];

const fn addends(shift: u32, bias: u16) -> Addends {
    let (mut table, mut nibble, base) = ([[0; 16]; 3], 0, BASE as usize);
    while nibble < 16 {
        let value = (nibble << shift) + bias as usize;
        table[0][nibble] = (value / base / base) as u8;
        table[1][nibble] = (value / base % base) as u8;
        table[2][nibble] = (base - value % base) as u8;
        nibble += 1;
    }
    table
}

const FROM_BIT_8: Addends = addends(8, 0);
const FROM_BIT_8_WITH_BIAS: Addends = addends(8, BIAS);
const FROM_BIT_12_WITH_BIAS: Addends = addends(12, BIAS);
const FROM_BIT_16: Addends = addends(16, 0);

impl Kernel<Utf1> for Utf8 {
    #[inline(always)]
    fn block<S: Vector>(self, bytes: S::u8s, sink: Sink<'_, '_, S, Utf1>) -> Step {
        if const { S::COMPRESSES } {
            return self.read(bytes, sink);
        }
        let before = delay::<S>(bytes);
        let controls = before.simd_eq(0xC2) & bytes.cast_signed().simd_lt(0xA0_u8.cast_signed());
        if !(controls | bytes.simd_ge(0xE0)).any_true() {
            convert::<S, 0x7FF>(bytes, before, sink)
        } else if !(controls | bytes.simd_ge(0xE4)).any_true() {
            convert::<S, 0x3FFF>(bytes, before, sink)
        } else if !(controls | bytes.simd_ge(0xF0)).any_true() {
            convert::<S, 0xFFFF>(bytes, before, sink)
        } else if !(controls | bytes.simd_gt(0xF0) | before.simd_eq(0xF0) & bytes.simd_ge(0xB0))
            .any_true()
        {
            convert::<S, LAST_OF_PLANE_2>(bytes, before, sink)
        } else {
            read_any::<S, _, false>(Self::SCHEME, bytes, sink)
        }
    }
}

/// `digit` less `lack`, modulo the base, and -1 where that is a carry.
#[inline(always)]
fn add<S: Vector>(digit: S::u8s, lack: S::u8s) -> (S::u8s, S::u8s) {
    let carry = only::<S>(digit.simd_ge(lack), S::u8s::splat(digit.token(), u8::MAX));
    (digit - lack + (!carry & BASE as u8), carry)
}

/// Takes the base from a digit that has reached it, and gives -1 there.
#[inline(always)]
fn carry<S: Vector>(digit: S::u8s) -> (S::u8s, S::u8s) {
    let reduced = digit.min(digit - BASE as u8);
    (reduced, only::<S>(reduced.simd_ne(digit), S::u8s::splat(digit.token(), u8::MAX)))
}

/// Converts a block that has no value above `MAX`. `before` has each lane's neighbour.
#[inline(always)]
fn convert<S: Vector, const MAX: u32>(
    bytes: S::u8s,
    before: S::u8s,
    mut sink: Sink<'_, '_, S, Utf1>,
) -> Step {
    // Classify.
    let trails = within::<S>(bytes, 0x80, 0xBF);
    let ends = if const { MAX > 0x7FF } {
        trails & !within::<S>(ahead::<S, 1>(bytes), 0x80, 0xBF)
    } else {
        trails
    };

    // Add up.
    let nibble = before >> 2 & 0x0F;
    let addends = if const { MAX > 0x7FF } { &FROM_BIT_8 } else { &FROM_BIT_8_WITH_BIAS };
    let (low, first_carry) = carry::<S>(before << 6 | bytes & 0x3F);
    let (mut low, second_carry) = add::<S>(low, lookup_16::<S>(&addends[2], nibble));
    let mut mid = lookup_16::<S>(&addends[1], nibble) - first_carry - second_carry;
    let mut top = S::u8s::splat(bytes.token(), 0);
    if const { MAX > 0x7FF } {
        let earlier = only::<S>(within::<S>(before, 0x80, 0xBF), delay::<S>(before));
        let nibble = earlier & 0x0F;
        let sum = add::<S>(low, lookup_16::<S>(&FROM_BIT_12_WITH_BIAS[2], nibble));
        (low, mid) = (sum.0, mid + lookup_16::<S>(&FROM_BIT_12_WITH_BIAS[1], nibble) - sum.1);
        if const { MAX > LAST_OF_TWO_BYTES } {
            let sum = carry::<S>(mid);
            (mid, top) = (sum.0, lookup_16::<S>(&FROM_BIT_12_WITH_BIAS[0], nibble) - sum.1);
        }
        if const { MAX > 0xFFFF } {
            // The second byte of four is `90` to `AF`, and the lead of three `E0` or more.
            let plane = only::<S>(within::<S>(earlier, 0x80, 0xBF), earlier >> 4 & 3);
            let sum = add::<S>(low, lookup_16::<S>(&FROM_BIT_16[2], plane));
            let lack = S::u8s::splat(bytes.token(), BASE as u8)
                - lookup_16::<S>(&FROM_BIT_16[1], plane)
                + sum.1;
            let rows = add::<S>(mid, lack);
            (low, mid, top) =
                (sum.0, rows.0, top + lookup_16::<S>(&FROM_BIT_16[0], plane) - rows.1);
        }
    }

    // Encode, from the last lane backwards. No byte of a sequence is zero.
    let three = top.simd_ne(0);
    let mut encoded = only::<S>(ends, trail::<S>(low))
        | ahead::<S, 1>(only::<S>(ends, three.select(trail::<S>(mid), mid + TWO_BYTE_LEADS)));
    if const { MAX > LAST_OF_TWO_BYTES } {
        encoded |= ahead::<S, 2>(only::<S>(ends & three, top + THREE_BYTE_LEADS));
    }
    let dropped =
        if const { MAX > 0x7FF } { high_bits::<S>(bytes) & !not_zero::<S>(encoded) } else { 0 };
    let stride = S::LANES - 1 - usize::from(MAX > 0x7FF) - usize::from(MAX > 0xFFFF);
    let (_, step) = sink.claim(Layout { stride, starts: !trails.to_bitmask(), malformed: 0 });
    regroup::write(bytes.cast_signed().simd_lt(0).select(encoded, bytes), dropped, step, &mut sink)
}
