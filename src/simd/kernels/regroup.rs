//! Converts UTF-8-Mod straight to UTF-8 and back, by regrouping the same bits in fives or sixes.
//!
//! Count a sequence's lanes from its end, as places 0, 1, 2 and so on. The digit in place `k` of
//! one form is made of the digits in place `k` and one neighbour of the other. So each lane
//! computes its own byte where it stands, and the two forms differ by at most a lead byte, which is
//! packed away or slotted in. That is half the work of going through values. For U+8A9E:
//!
//! ```text
//! place       3          2           1           0
//! UTF-8-Mod   11110|001  101|000|10  101|1010|0  101|11110
//! UTF-8       --         1110|1|000  10|10|1010  10|0|11110
//! ```
//!
//! C1 controls are the exception: one byte in UTF-8-Mod, and two in UTF-8. A block that holds one,
//! or a malformed sequence, takes the general way.

use fearless_simd::prelude::*;

use super::prefixed::read_any;
use crate::format::{Utf8, UtfEbcdic};
use crate::simd::cpu::lanes::{
    ODD_LANES, Vector, ahead, delay, high_bits, lanes_below, lanes_between, leads, lookup_16, only,
    reaches, shifted_right, within,
};
use crate::simd::steps::blocks::{Kernel, Layout, Reach, Sink};
use crate::simd::steps::slots::pack_pairs;

/// For a byte in each place from 1 on, by its low nibble: what to flip in the next byte. That adds
/// the bits which belong there, and turns the mark `101` into `10`.
const HANDED_ON: [[u8; 16]; 4] = {
    let (mut table, mut index) = ([[0; 16]; 4], 0);
    while index < 64 {
        let (place, nibble) = (index / 16 + 1, index % 16);
        table[place - 1][nibble] = (nibble << (6 - place) & 0x3F ^ 0x20) as u8;
        index += 1;
    }
    table
};

/// Set in what a lead hands on, if UTF-8 is a byte shorter and the next byte becomes the lead.
const PASSES_LEAD: u8 = 0x40;

/// As `HANDED_ON`, for the leads `E0` to `EF`. Values below U+0800 take two bytes.
const HANDED_ON_BY_E: [u8; 16] = {
    let mut row = HANDED_ON[1];
    row[1] ^= 0xC0 ^ 0x80;
    row
};

/// As `HANDED_ON`, for `F0` to `FF`. The BMP takes three bytes, and nothing takes five.
const HANDED_ON_BY_F: [u8; 16] = {
    let mut row = HANDED_ON[2];
    (row[0], row[1]) = (row[0] ^ 0xE0 ^ 0x80, row[1] ^ 0xE0 ^ 0x80);
    (row[8], row[9]) = (HANDED_ON[3][0] ^ 0xF0 ^ 0x80, HANDED_ON[3][1] ^ 0xF0 ^ 0x80);
    row
};

/// For the leads `F0` to `FF`: the first second byte that gives no character, and how many do not.
/// They are the overlong forms, the surrogates, the overlong forms again, and what is beyond.
const FIRST_INVALID: [u8; 16] =
    [0xA0, 0xB6, 0, 0, 0, 0, 0, 0, 0xA0, 0xA2, 0xA0, 0xA0, 0xA0, 0xA0, 0xA0, 0xA0];
const COUNT_INVALID: [u8; 16] = [16, 2, 0, 0, 0, 0, 0, 0, 8, 30, 32, 32, 32, 32, 32, 32];

impl Kernel<Utf8> for UtfEbcdic {
    #[inline(always)]
    fn block<S: Vector>(self, bytes: S::u8s, mut sink: Sink<'_, '_, S, Utf8>) -> Reach {
        let step = if !reaches::<S>(bytes, 0xE0) {
            to_utf8::<S, 2>(bytes, &mut sink)
        } else if !reaches::<S>(bytes, 0xF0) {
            to_utf8::<S, 3>(bytes, &mut sink)
        } else if !reaches::<S>(bytes, 0xF8) {
            to_utf8::<S, 4>(bytes, &mut sink)
        } else {
            to_utf8::<S, 5>(bytes, &mut sink)
        };
        match step {
            Some(step) => step,
            None => read_any::<S, _, true>(Self::I8, bytes, sink),
        }
    }
}

/// Converts a block whose sequences have at most `LONGEST` bytes, unless the block holds a C1
/// control or a malformed sequence.
#[inline(always)]
fn to_utf8<S: Vector, const LONGEST: usize>(
    bytes: S::u8s,
    sink: &mut Sink<'_, '_, S, Utf8>,
) -> Option<Reach> {
    // Classify. The leads that begin only overlong forms are in no class.
    let (simd, nibble) = (bytes.token(), bytes & 0x0F);
    let two = leads::<S>(bytes, 0xC5, if LONGEST > 2 { 0xDF } else { 0xFF }, true);
    let three = leads::<S>(bytes, 0xE1, if LONGEST > 3 { 0xEF } else { 0xFF }, LONGEST > 2);
    let row_f = leads::<S>(bytes, 0xF0, 0xFF, LONGEST > 3);
    let five = leads::<S>(bytes, 0xF8, 0xFF, LONGEST > 4);
    let place_3 = row_f & !five | simd.delay_mask(five);
    let place_2 = three | simd.delay_mask(place_3);
    let place_1 = two | simd.delay_mask(place_2);

    // Check.
    let trails = within::<S>(bytes, 0xA0, 0xBF).to_bitmask();
    let followed = (five | place_3 | place_2 | place_1).to_bitmask();
    let expected = (followed << 1 | lanes_below(sink.overhang)) & S::ALL;
    let mut exceptions = expected ^ trails | high_bits::<S>(bytes) ^ (followed | trails);
    if const { LONGEST > 3 } {
        let second = ahead::<S, 1>(bytes) - lookup_16::<S>(&FIRST_INVALID, nibble);
        exceptions |= (row_f & second.simd_lt(lookup_16::<S>(&COUNT_INVALID, nibble))).to_bitmask();
    }
    if exceptions != 0 {
        return None;
    }

    // Regroup.
    let (mark, digit) = (bytes & 0xE0, bytes & 0x1F);
    let own = place_2.select(digit >> 2 | mark, place_1.select(digit >> 1 | mark, bytes));
    let own = row_f.select(S::u8s::splat(simd, 0xF0), place_3.select(digit >> 3 | mark, own));
    let mut handed_on = only::<S>(place_1, lookup_16::<S>(&HANDED_ON[0], nibble));
    if const { LONGEST > 3 } {
        handed_on = place_2.select(lookup_16::<S>(&HANDED_ON[1], nibble), handed_on);
    }
    if const { LONGEST > 4 } {
        handed_on = place_3.select(lookup_16::<S>(&HANDED_ON[2], nibble), handed_on);
    }
    handed_on = three.select(lookup_16::<S>(&HANDED_ON_BY_E, nibble), handed_on);
    handed_on = row_f.select(lookup_16::<S>(&HANDED_ON_BY_F, nibble), handed_on);
    let dropped = if LONGEST > 2 { (handed_on & PASSES_LEAD).simd_ne(0).to_bitmask() } else { 0 };

    let (_, step) =
        sink.claim(Layout { stride: S::LANES + 1 - LONGEST, starts: !trails, malformed: 0 });
    Some(write(own ^ delay::<S>(handed_on), dropped, step, sink))
}

/// Appends the lanes of the claimed characters, less those `dropped`.
#[inline(always)]
pub(super) fn write<S: Vector, T>(
    bytes: S::u8s,
    dropped: u64,
    step: Reach,
    sink: &mut Sink<'_, '_, S, T>,
) -> Reach {
    if const { !S::COMPRESSES } && dropped == 0 {
        sink.out.push_between(bytes, sink.overhang, step.end);
        return step;
    }
    sink.out.push_bytes(bytes, lanes_between(sink.overhang, step.end) & !dropped);
    step
}

impl Kernel<UtfEbcdic> for Utf8 {
    #[inline(always)]
    fn block<S: Vector>(self, bytes: S::u8s, sink: Sink<'_, '_, S, UtfEbcdic>) -> Reach {
        let next = ahead::<S, 1>(bytes);
        let controls = bytes.simd_eq(0xC2) & next.cast_signed().simd_lt(0xA0_u8.cast_signed());
        if !(controls | bytes.simd_ge(0xE0)).any_true() {
            from_utf8::<S, 2>(bytes, next, sink)
        } else if !(controls | bytes.simd_ge(0xF0)).any_true() {
            from_utf8::<S, 3>(bytes, next, sink)
        } else if !controls.any_true() {
            from_utf8::<S, 4>(bytes, next, sink)
        } else {
            read_any::<S, _, false>(Self::SCHEME, bytes, sink)
        }
    }
}

/// Converts a block of valid UTF-8 whose sequences have at most `LONGEST` bytes.
#[inline(always)]
fn from_utf8<S: Vector, const LONGEST: usize>(
    bytes: S::u8s,
    next: S::u8s,
    mut sink: Sink<'_, '_, S, UtfEbcdic>,
) -> Reach {
    // Classify. Values from U+0400, U+4000 and U+40000 on grow by a byte.
    let (simd, form) = (bytes.token(), sink.target);
    let trail = within::<S>(bytes, 0x80, 0xBF);
    let three = leads::<S>(bytes, 0xE0, 0xFF, LONGEST > 2);
    let four = leads::<S>(bytes, 0xF0, 0xFF, LONGEST > 3);
    let grows = match const { LONGEST } {
        2 => bytes.simd_ge(0xD0),
        _ => within::<S>(bytes, 0xD0, 0xDF) | bytes.simd_ge(0xE4) & !(four & bytes.simd_eq(0xF0)),
    };

    // Regroup. Only the five low bits of a digit matter.
    let is_followed = within::<S>(next, 0x80, 0xBF);
    let mut digit = if const { LONGEST == 2 } {
        is_followed.select(bytes << 1 | next >> 5 & 1, bytes)
    } else {
        let in_place_2 = bytes << 2 | next >> 4 & 3;
        let place_2 = if const { LONGEST > 3 } { three | simd.delay_mask(four) } else { three };
        place_2.select(in_place_2, is_followed.select(shifted_right::<S>(in_place_2, 1), bytes))
    };
    if const { LONGEST > 3 } {
        digit = four.select(bytes << 3 | next >> 3 & 7, digit);
    }

    // Map. The ASCII lookup does not wait for the digits.
    let mut lead = form.row::<S, 32>(0xC0, digit);
    if const { LONGEST > 2 } {
        lead = three.select(form.row::<S, 16>(0xE0, digit), lead);
    }
    if const { LONGEST > 3 } {
        lead = four.select(form.row::<S, 16>(0xF0, digit), lead);
    }
    let own = (trail | grows).select(form.row::<S, 32>(0xA0, digit), lead);
    let singles = match const { LONGEST } {
        2 => simd.lookup(form.ascii_map(), bytes),
        _ => simd.lookup_punctuation(form.ascii_map(), bytes),
    };
    let own = bytes.cast_signed().simd_lt(0).select(own, singles);

    let starts = !trail.to_bitmask();
    let (_, step) = sink.claim(Layout { stride: S::LANES + 1 - LONGEST, starts, malformed: 0 });
    if !grows.any_true() {
        return write(own, 0, step, &mut sink);
    }

    // The new lead of a sequence that grows is E1 for two bytes, F0 or F1 for three, and F8 or F9
    // for four.
    let mut new_lead = S::u8s::splat(simd, form.0.ebcdic(0xE1));
    if const { LONGEST > 2 } {
        let mut index = bytes >> 3 & 1;
        if const { LONGEST > 3 } {
            index = four.select(bytes >> 2 & 1 | 8, index);
        }
        new_lead = three.select(form.row::<S, 16>(0xF0, index), new_lead);
    }
    write_growing(own, grows, new_lead, step, &mut sink)
}

/// Appends the lanes of the claimed characters, with `new_lead` before each lane in `grows`.
#[inline(always)]
fn write_growing<S: Vector, T>(
    own: S::u8s,
    grows: S::mask8s,
    new_lead: S::u8s,
    step: Reach,
    sink: &mut Sink<'_, '_, S, T>,
) -> Reach {
    if const { !S::COMPRESSES } {
        let grown = grows.to_bitmask();
        pack_pairs::<S>(grows.select(new_lead, own), own, grown, sink.overhang, sink.out.free);
        sink.out.advance(
            step.end - sink.overhang + (grown & lanes_below(step.end)).count_ones() as usize,
        );
        return step;
    }
    // Give each lane a slot for a new lead, and pack the empty ones away.
    let (early, late) = new_lead.interleave(own);
    let filled = own.token().spread_mask(grows).map(|grown| grown | ODD_LANES);
    let end = 2 * step.end;
    sink.out.push_bytes(early, filled[0] & lanes_between(2 * sink.overhang, end.min(S::LANES)));
    sink.out.push_bytes(late, filled[1] & lanes_below(end.saturating_sub(S::LANES)));
    step
}
