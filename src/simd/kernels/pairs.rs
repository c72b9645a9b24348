//! Runs of surrogate pairs, in which each surrogate is a sequence of its own.
//!
//! Every pair of a form is equally long, so no search for starts is needed. Each sequence goes into
//! a lane of 32 bits, and each two lanes give four bytes. For U+1F600 in CESU-8:
//!
//! ```text
//! lanes        ED A0 BD --   ED B8 80 --
//! surrogates   0000D83D      0000DE00
//! value        0001F600
//! UTF-8        F0 9F 98 80
//! ```

use bytemuck::Pod;
use fearless_simd::prelude::*;

use crate::format::utf_1::{BASE, THREE_BYTES};
use crate::format::{Form, FssUtf, Utf1, Utf8, Utf16, UtfEbcdic};
use crate::simd::cpu::lanes::Vector;
use crate::simd::cpu::level::{Job, dispatch};

/// A form whose surrogates can be read from 32-bit lanes.
pub(crate) trait PairSource: Form<Unit = u8> {
    /// Bytes in a surrogate's sequence.
    const LEN: usize;

    /// The value of the sequence of `LEN` bytes that starts each lane. Where there is no such
    /// sequence, the result is some value that is not a surrogate.
    fn values<S: Vector>(self, lanes: S::u32s) -> S::u32s;
}

/// `count` bits from bit `from` of each lane, moved to bit `to`.
#[inline(always)]
fn field<S: Vector>(lanes: S::u32s, from: u32, count: u32, to: u32) -> S::u32s {
    (if from > to { lanes >> (from - to) } else { lanes << (to - from) }) & ((1 << count) - 1) << to
}

impl PairSource for FssUtf {
    const LEN: usize = 3;

    #[inline(always)]
    fn values<S: Vector>(self, lanes: S::u32s) -> S::u32s {
        let wrong_marks = lanes & 0xC0_C0FF ^ 0x80_80ED;
        wrong_marks.simd_eq(0).select(
            field::<S>(lanes, 8, 6, 6) | field::<S>(lanes, 16, 6, 0) | 0xD000,
            S::u32s::splat(lanes.token(), 0),
        )
    }
}

impl PairSource for UtfEbcdic {
    const LEN: usize = 4;

    #[inline(always)]
    fn values<S: Vector>(self, lanes: S::u32s) -> S::u32s {
        // Every trail byte is below `80` in EBCDIC, so half of the map is enough.
        let half = &self.0.to_plain.as_chunks::<128>().0[0];
        let i8: S::u32s = lanes.token().lookup(half, lanes.to_bytes()).bitcast();
        let bits = field::<S>(i8, 8, 5, 10) | field::<S>(i8, 16, 5, 5) | field::<S>(i8, 24, 5, 0);
        let wrong_marks =
            lanes & 0x8080_80FF ^ u32::from(self.0.ebcdic(0xF1)) | i8 & 0xE0E0_E000 ^ 0xA0A0_A000;
        wrong_marks.simd_eq(0).select(bits | 0x8000, S::u32s::splat(lanes.token(), 0))
    }
}

impl PairSource for Utf1 {
    const LEN: usize = 3;

    #[inline(always)]
    fn values<S: Vector>(self, lanes: S::u32s) -> S::u32s {
        /// The lead of every surrogate.
        const LEAD: u32 = THREE_BYTES.first_lead as u32 + 1;
        let (digits, are_trails) = super::utf_1::digits_of::<S>(lanes.to_bytes());
        let (digits, are_trails): (S::u32s, S::u32s) =
            (digits.bitcast(), are_trails.to_vector().bitcast());
        let rows: S::u16s = field::<S>(digits, 8, 8, 0).bitcast();
        let value = (rows * BASE as u16).bitcast::<S::u32s>() + field::<S>(digits, 16, 8, 0);
        let is_whole = (lanes & 0xFF | are_trails & 0xFF_FF00).simd_eq(0xFF_FF00 | LEAD);
        is_whole.select(
            value + (THREE_BYTES.first_value + BASE * BASE),
            S::u32s::splat(lanes.token(), 0),
        )
    }
}

/// A form in which a character above U+FFFF takes four bytes.
pub(crate) trait PairTarget: Form<Unit: Pod> {
    /// Returns those bytes, for the characters with these high and low surrogates.
    fn joined<S: Vector>(high: S::u32s, low: S::u32s) -> S::u32s;
}

impl PairTarget for Utf16 {
    #[inline(always)]
    fn joined<S: Vector>(high: S::u32s, low: S::u32s) -> S::u32s {
        high | low << 16
    }
}

impl PairTarget for Utf8 {
    #[inline(always)]
    fn joined<S: Vector>(high: S::u32s, low: S::u32s) -> S::u32s {
        // Bits 10 to 20 of the value.
        let top = high - (0xD800 - 0x40);
        let first = field::<S>(top, 8, 3, 0) | field::<S>(top, 2, 6, 8) | field::<S>(top, 0, 2, 20);
        first | field::<S>(low, 6, 4, 16) | field::<S>(low, 0, 6, 24) | 0x8080_80F0
    }
}

/// Converts the pairs that `src` starts with.
#[inline]
pub(crate) fn join_pairs<F: PairSource, T: PairTarget>(
    from: F,
    _: T,
    src: &[u8],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    dispatch(Joining::<F, T> { from, src, dst })
}

struct Joining<'a, F, T: Form> {
    from: F,
    src: &'a [u8],
    dst: &'a mut [T::Unit],
}

impl<F: PairSource, T: PairTarget> Job for Joining<'_, F, T> {
    type Done = (usize, usize);

    #[inline(always)]
    fn run<S: Vector>(self, simd: S) -> (usize, usize) {
        let Joining { from, src, dst } = self;
        let (most, units) = (S::LANES / 4, 4 / size_of::<T::Unit>());
        let (mut read, mut written) = (0, 0);
        // The last load of a block takes 16 bytes, whatever it needs.
        while let Some(input) = src.get(read..read + (2 * most - 4) * F::LEN + 16)
            && let Some(output) = dst.get_mut(written..written + most * units)
        {
            let (first, second) =
                (spread::<S, F>(simd, input), spread::<S, F>(simd, &input[most * F::LEN..]));
            let (high, low) = from.values::<S>(first).deinterleave(from.values::<S>(second));
            T::joined::<S>(high, low).to_bytes().store_slice(bytemuck::cast_slice_mut(output));
            let are_pairs = ((high ^ 0xD800 | low ^ 0xDC00) >> 10).simd_eq(0);
            if !are_pairs.all_true() {
                let count = are_pairs.to_bitmask().trailing_ones() as usize;
                return (read + 2 * count * F::LEN, written + count * units);
            }
            (read, written) = (read + 2 * most * F::LEN, written + most * units);
        }
        (read, written)
    }
}

/// A vector with one of the first sequences of `src` at the start of each 32-bit lane.
#[inline(always)]
fn spread<S: Vector, F: PairSource>(simd: S, src: &[u8]) -> S::u32s {
    simd.vectorize(
        #[inline(always)]
        move || {
            if F::LEN == 4 {
                return S::u8s::from_slice(simd, &src[..S::LANES]).bitcast();
            }
            let blocks = S::u64s::from_fn(
                simd,
                #[inline(always)]
                |half| bytemuck::pod_read_unaligned(&src[half / 2 * 12 + half % 2 * 8..][..8]),
            );
            let order = fearless_simd::u8x16::from_slice(
                simd,
                &[0, 1, 2, 2, 3, 4, 5, 5, 6, 7, 8, 8, 9, 10, 11, 11],
            );
            blocks.to_bytes().swizzle_dyn_within_blocks(S::u8s::block_splat(order)).bitcast()
        },
    )
}
