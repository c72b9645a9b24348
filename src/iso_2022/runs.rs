//! Runs of valid text in the invoked sets, without a token for each character.

use encoding_rs::Encoding;

use super::escape::{ESC, SHIFT_IN, SHIFT_OUT};
use super::sets::{BATCH, Set};
use crate::format::MAX_LEN;
use crate::simd::{Text, len_before};

/// A search goes ahead of the conversion in stretches that grow, so that neither a near error nor
/// a full output wastes a long one.
const FIRST_STRETCH: usize = 256;
const LONGEST_STRETCH: usize = 16 * 1024;

/// How many bytes of seven-bit code are rewritten as EUC at once.
const EUC_LEN: usize = 512;

/// One in each byte of a word.
const ONES: u64 = u64::MAX / 0xFF;
const HIGH_BITS: u64 = ONES * 0x80;

/// Has `convert` take stretches of `src` until it stops short. Returns the units read and written.
#[inline]
pub(super) fn in_stretches<U>(
    src: &[u8],
    dst: &mut [U],
    mut convert: impl FnMut(&[u8], &mut [U]) -> (usize, usize),
) -> (usize, usize) {
    let (mut read, mut written, mut stretch) = (0, 0, FIRST_STRETCH);
    loop {
        let run = convert(&src[read..src.len().min(read + stretch)], &mut dst[written..]);
        read += run.0;
        written += run.1;
        if run.0 + MAX_LEN < stretch {
            return (read, written);
        }
        stretch = (stretch * 4).min(LONGEST_STRETCH);
    }
}

/// ASCII on the left and a part of ISO 8859 on the right, which `encoding` reads as they are.
pub(super) fn eight_bit<T: Text>(
    encoding: &'static Encoding,
    src: &[u8],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let may_shift = |byte: u8| (byte == ESC) | (byte & !1 == SHIFT_OUT) | (byte & 0xE0 == 0x80);
    in_stretches(src, dst, |ahead, dst| {
        T::decode_valid(encoding, &ahead[..len_before(ahead, may_shift)], dst)
    })
}

/// ASCII and a two-byte set between SO and SI, which `encoding` reads once the shifts are high bits.
pub(super) fn shifted<T: Text>(
    encoding: &'static Encoding,
    is_out: &mut bool,
    src: &[u8],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let (mut euc, mut read, mut written) = ([0; EUC_LEN + 8], 0, 0);
    loop {
        // With room for all of it, only an empty cell stops the decoder.
        let most = EUC_LEN.min((dst.len() - written) / 2);
        let mut rewritten = rewrite(&src[read..], *is_out, &mut euc, most);
        let (valid, output) = T::decode_valid(encoding, &euc[..rewritten.len], &mut dst[written..]);
        if valid < rewritten.len {
            rewritten = rewrite(&src[read..], *is_out, &mut euc, valid);
        }
        (read, written, *is_out) = (read + rewritten.read, written + output, rewritten.is_out);
        if valid + 1 < EUC_LEN {
            return (read, written);
        }
    }
}

struct Rewritten {
    read: usize,
    len: usize,
    is_out: bool,
}

/// Rewrites whole characters as at most `most` bytes of EUC, a word at a time.
fn rewrite(src: &[u8], mut is_out: bool, euc: &mut [u8; EUC_LEN + 8], most: usize) -> Rewritten {
    // These set the high bit of the first byte that they look for, and of none before it.
    let zeros = |word: u64| word.wrapping_sub(ONES) & !word;
    let no_positions = |word: u64| word | word.wrapping_add(ONES) | word.wrapping_sub(ONES * 0x21);
    let no_ascii = |word: u64| {
        word | zeros(word ^ (ONES * u64::from(ESC)))
            | zeros(word & !ONES ^ (ONES * u64::from(SHIFT_OUT)))
    };
    let (mut read, mut len) = (0, 0);
    while let Some(&bytes) = src[read..].first_chunk::<8>() {
        let word = u64::from_le_bytes(bytes);
        let (stops, high) =
            if is_out { (no_positions(word), HIGH_BITS) } else { (no_ascii(word), 0) };
        euc[len..][..8].copy_from_slice(&(word | high).to_le_bytes());
        if stops & HIGH_BITS == 0 && len + 8 <= most {
            (read, len) = (read + 8, len + 8);
            continue;
        }
        let count = ((stops & HIGH_BITS).trailing_zeros() as usize / 8).min(most - len)
            & !usize::from(is_out);
        (read, len) = (read + count, len + count);
        match src[read] {
            shift @ (SHIFT_OUT | SHIFT_IN) => (read, is_out) = (read + 1, shift == SHIFT_OUT),
            _ => break,
        }
    }
    Rewritten { read, len, is_out }
}

/// ASCII up to a shift or an escape.
pub(super) fn ascii<T: Text>(src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
    let plain =
        src.iter().take_while(|&&byte| byte < 0x80 && !matches!(byte, ESC | SHIFT_OUT | SHIFT_IN));
    let len = dst
        .iter_mut()
        .zip(plain)
        .map(|(unit, &byte)| *unit = T::default().ascii_unit(byte))
        .count();
    (len, len)
}

/// A batch of characters of any set.
pub(super) fn characters<T: Text>(set: Set, src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
    let count = set.positions(src, BATCH * set.width()) / set.width();
    if count == 0 {
        return (0, 0);
    }
    let mut units = [0; BATCH + 1];
    let count = set.decode(&src[..count * set.width()], &mut units);
    let (mut read, mut written) = (0, 0);
    for &unit in &units[..count] {
        let Some(len) = T::default().encode(unit.into(), &mut dst[written..]) else {
            break;
        };
        read += set.width();
        written += len;
    }
    (read, written)
}
