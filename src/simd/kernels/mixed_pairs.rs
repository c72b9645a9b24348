//! Text that mixes surrogate pairs with other characters.
//!
//! A first pass replaces each pair by the standard sequence for its character, in a buffer. The
//! form's own kernel then decodes that buffer. The first pass is quick because it checks only the
//! bytes that it changes or drops: the others reach the second pass, which validates them. For
//! U+1F600:
//!
//! ```text
//! UTF-8-Mod   F1 B6 A1 BD F1 B7 B0 A0      FSS-UTF   ED A0 BD ED B8 80
//! replaced    F3 -- -- BD -- -- B0 A0      replaced  F0 9F 98 -- -- 80
//! ```

use fearless_simd::prelude::*;

use super::pairs::PairSource;
use crate::format::{FssUtf, LONGEST_PAIR, UtfEbcdic};
use crate::simd::cpu::lanes::{Vector, delay, lanes_below, load_at, lookup_16, only, within};
use crate::simd::cpu::level::{Job, dispatch};
use crate::simd::steps::ends::SCALAR_TAIL;

/// How many blocks the first chunk has, and the longest one. The chunks grow, so that little of the
/// first pass is wasted if a malformed sequence soon stops the second.
const FIRST_CHUNK: usize = 8;
const LONGEST_CHUNK: usize = 128;

/// The size of the buffer, which limits a chunk too.
const BUFFER: usize = 4096;

/// The first pass pays if there is a pair in this many bytes.
const WIDEST_SPACING: usize = 512;

/// A form in which a few changes turn a surrogate pair into a standard sequence.
pub(crate) trait MixedSource: PairSource {
    /// How many bytes after a pair's first are replaced too.
    const REPLACED: usize;

    /// The bit mask of a pair's bytes that are dropped.
    const DROPPED: u64;

    /// Returns the step that is repeated for each block, with its constants in registers. The step
    /// gives the first vector of its input with the pairs' bytes replaced, and the lanes in which
    /// pairs start. In the last `REPLACED` lanes, it replaces only the first byte of a pair.
    fn replacer<S: Vector>(self, simd: S) -> impl Fn(&[u8]) -> (S::u8s, S::mask8s);
}

impl MixedSource for UtfEbcdic {
    const REPLACED: usize = 0;
    const DROPPED: u64 = 0b0011_0110;

    /// The third byte gives the new lead. Up to U+3FFFF it is one of the first six trail bytes, which
    /// are consecutive in EBCDIC too. Any other gives a lead beyond Unicode, and so the second pass
    /// stops there.
    #[inline(always)]
    fn replacer<S: Vector>(self, simd: S) -> impl Fn(&[u8]) -> (S::u8s, S::mask8s) {
        let [lead, high, low, zero] = [0xF1, 0xB6, 0xB7, 0xA0].map(|i8| self.0.ebcdic(i8));
        let mut new_leads = [self.0.ebcdic(0xFF); 16];
        new_leads[..6].copy_from_slice(&self.0.to_ebcdic[0xF2..0xF8]);
        #[inline(always)]
        move |input| {
            let (bytes, digit) = (load_at(simd, input, 0), load_at(simd, input, 2) - zero);
            let starts = bytes.simd_eq(lead)
                & load_at(simd, input, 1).simd_eq(high)
                & load_at(simd, input, 4).simd_eq(lead)
                & load_at(simd, input, 5).simd_eq(low);
            (starts.select(lookup_16::<S>(&new_leads, digit.min(6)), bytes), starts)
        }
    }
}

impl MixedSource for FssUtf {
    const REPLACED: usize = 2;
    const DROPPED: u64 = 0b01_1000;

    #[inline(always)]
    fn replacer<S: Vector>(self, simd: S) -> impl Fn(&[u8]) -> (S::u8s, S::mask8s) {
        #[inline(always)]
        move |input| {
            let (bytes, second) = (load_at(simd, input, 0), load_at(simd, input, 1));
            let (third, fifth) = (load_at(simd, input, 2), load_at(simd, input, 4));
            let starts = bytes.simd_eq(0xED)
                & within::<S>(second, 0xA0, 0xAF)
                & within::<S>(third, 0x80, 0xBF)
                & load_at(simd, input, 3).simd_eq(0xED)
                & within::<S>(fifth, 0xB0, 0xBF);
            // `run::cesu_8` has the layout of the bits. Each byte is given as what to flip in the old one.
            let plane = second - (0xA0 - 1);
            let flips = [
                plane >> 2 ^ (0xF0 ^ 0xED),
                (plane << 4 & 0x30 | third >> 2 & 0x0F | 0x80) ^ second,
                (third << 4 & 0x30 | fifth & 0x8F) ^ third,
            ];
            let later =
                delay::<S>(only::<S>(starts, flips[1]) | delay::<S>(only::<S>(starts, flips[2])));
            (bytes ^ (only::<S>(starts, flips[0]) | later), starts)
        }
    }
}

/// Passes a start of `src` to `decode` in chunks, with standard sequences in place of its pairs.
/// `decode` returns how many bytes it read, and this returns how many of `src` those stand for.
///
/// It stops where `decode` does, and where the text has only pairs, or few.
#[inline]
pub(crate) fn decode_mixed<F: MixedSource>(
    from: F,
    src: &[u8],
    decode: &mut dyn FnMut(&[u8]) -> usize,
) -> usize {
    dispatch(Mixed { from, src, decode })
}

struct Mixed<'a, F> {
    from: F,
    src: &'a [u8],
    decode: &'a mut dyn FnMut(&[u8]) -> usize,
}

impl<F: MixedSource> Job for Mixed<'_, F> {
    type Done = usize;

    #[inline(always)]
    fn run<S: Vector>(self, simd: S) -> usize {
        let Mixed { from, src, decode } = self;
        let (mut buffer, mut kept) = ([0; BUFFER], [0; LONGEST_CHUNK]);
        let (mut read, mut most) = (0, FIRST_CHUNK);
        loop {
            let (blocks, len) =
                first_pass(from, simd, &src[read..], &mut buffer, &mut kept[..most]);
            let (stride, decoded) = (S::LANES - F::REPLACED, decode(&buffer[..len]));
            let chunk_read = source_len(&kept[..blocks], stride, len - decoded);
            read += chunk_read;

            let pairs = (chunk_read - decoded) / F::DROPPED.count_ones() as usize;
            let is_mixed = pairs * WIDEST_SPACING > chunk_read && 2 * pairs * F::LEN < chunk_read;
            if decoded + SCALAR_TAIL < len || !is_mixed {
                return read;
            }
            most = LONGEST_CHUNK.min(4 * most);
        }
    }
}

/// Replaces the pairs in as many blocks as fit, and notes which lanes of each were `kept`. Returns
/// the number of blocks, and of bytes in `buffer`.
#[inline(always)]
fn first_pass<F: MixedSource, S: Vector>(
    from: F,
    simd: S,
    src: &[u8],
    buffer: &mut [u8],
    kept: &mut [u64],
) -> (usize, usize) {
    let stride = S::LANES - F::REPLACED;
    let replaced = lanes_below(F::REPLACED) << 1;
    let (replace_pairs, mut rest) = (from.replacer(simd), src);
    let (mut blocks, mut len, mut carried) = (0, 0, 0);
    while let Some(input) = rest.get(..stride + LONGEST_PAIR)
        && let Some(keep) = kept.get_mut(blocks)
        && let Some(output) = buffer.get_mut(len..len + S::LANES)
    {
        let (bytes, starts) = replace_pairs(input);
        // Valid pairs do not overlap, so multiplying puts a copy of a mask at each start.
        let starts = starts.to_bitmask() & lanes_below(stride);
        let dropped = starts.wrapping_mul(F::DROPPED) | carried;
        *keep = (lanes_below(stride) | (starts * replaced)) & !dropped;
        simd.pack_bytes(bytes, *keep, output);
        (rest, blocks, len) = (&rest[stride..], blocks + 1, len + keep.count_ones() as usize);
        // The next block must not keep the bytes that this one has written or dropped.
        carried = ((u128::from(starts) * u128::from(F::DROPPED | replaced)) >> stride) as u64;
    }
    (blocks, len)
}

/// How many bytes of the source come before the last `left` of those that were `kept`.
#[inline(always)]
fn source_len(kept: &[u64], stride: usize, mut left: usize) -> usize {
    if left == 0 {
        return kept.len() * stride;
    }
    for (block, &keep) in kept.iter().enumerate().rev() {
        let count = keep.count_ones() as usize;
        if left <= count {
            let last_lanes = (left..count).fold(keep, |lanes, _| lanes & (lanes - 1));
            return block * stride + last_lanes.trailing_zeros() as usize;
        }
        left -= count;
    }
    0
}
