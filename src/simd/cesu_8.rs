//! Encodes UTF-8 as CESU-8 or MUTF-8, a machine word at a time.
//!
//! Only U+0000 and the sequences of four bytes change. The bits of such a sequence move straight to
//! their places in the two surrogates, where `pppp` is the plane less one:
//!
//! ```text
//! UTF-8    11110uuu           10uuaaaa 10bbcccc           10dddddd
//! CESU-8   ED       1010pppp  10aaaabb ED       1011cccc  10dddddd
//! ```

use super::search::HIGH_BITS;
#[cfg(feature = "alloc")]
use super::search::any_in_words;
use super::{Text, vector};
use crate::format::{Utf8, Variant};

const WORD: usize = size_of::<u64>();

/// After this many bytes with no change, the rest is worth a call to the vector code.
const SHORT_RUN: usize = 8 * WORD;

/// Sets the high bit of the first byte of `word` that starts a character which `variant` changes.
/// It may set it in later bytes too.
#[inline(always)]
fn changed_bytes(variant: Variant, word: u64) -> u64 {
    let doubled = word & word << 1;
    let nuls = if variant.changes(0) { word.wrapping_sub(HIGH_BITS >> 7) & !word } else { 0 };
    (doubled & doubled << 2 | nuls) & HIGH_BITS
}

/// Whether `variant` encodes `text` as its UTF-8.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn is_unchanged(variant: Variant, text: &str) -> bool {
    let bytes = text.as_bytes();
    // Each variant has its own arm, so that it is a constant in the loop.
    match variant {
        Variant::PairsAndLongNul if bytes.len() <= SHORT_RUN => {
            !any_in_words(bytes, |word| changed_bytes(variant, word))
        }
        Variant::Pairs if bytes.len() <= SHORT_RUN => {
            !any_in_words(bytes, |word| changed_bytes(variant, word))
        }
        _ => is_long_text_unchanged(variant, bytes),
    }
}

#[cfg(feature = "alloc")]
#[inline(never)]
fn is_long_text_unchanged(variant: Variant, bytes: &[u8]) -> bool {
    Utf8::unchanged_len(variant, bytes) == bytes.len()
}

/// Copies as many bytes as fit, up to a character that `variant` changes, and returns how many.
#[inline(always)]
pub(super) fn copy_unchanged(variant: Variant, src: &[u8], dst: &mut [u8]) -> usize {
    let mut len = 0;
    while let (Some(&word), Some(room)) = (src[len..].first_chunk(), dst[len..].first_chunk_mut()) {
        *room = word;
        match changed_bytes(variant, u64::from_le_bytes(word)) {
            0 => len += WORD,
            changed => return len + changed.trailing_zeros() as usize / 8,
        }
        if len == SHORT_RUN {
            return len + copy_long_run(variant, &src[len..], &mut dst[len..]);
        }
    }
    let unchanged =
        src[len..].iter().take_while(|&&byte| byte < 0xF0 && !variant.changes(byte.into()));
    len + dst[len..].iter_mut().zip(unchanged).map(|(slot, &byte)| *slot = byte).count()
}

#[inline(never)]
fn copy_long_run(variant: Variant, src: &[u8], dst: &mut [u8]) -> usize {
    let most = src.len().min(dst.len());
    let copied = vector::copy_unchanged(variant, &src[..most], &mut dst[..most]);
    let len = copied + Utf8::unchanged_len(variant, &src[copied..most]);
    dst[copied..len].copy_from_slice(&src[copied..len]);
    len
}

/// Encodes the sequences of four bytes that `src` starts with. Returns the bytes read and written.
#[inline(always)]
pub(super) fn split_pairs(src: &[u8], dst: &mut [u8]) -> (usize, usize) {
    let mut count = 0;
    for (&sequence, room) in src.as_chunks::<4>().0.iter().zip(dst.as_chunks_mut::<6>().0) {
        let bits = u32::from_be_bytes(sequence);
        if bits < 0xF000_0000 {
            break;
        }
        let plane = bits >> 22 & 0x1C | bits >> 20 & 3;
        let high = 0xEDA0_80ED | (plane - 1) << 16 | bits >> 6 & 0x3C00 | bits >> 4 & 0x300;
        room[..4].copy_from_slice(&high.to_be_bytes());
        room[4..].copy_from_slice(&(bits as u16 | 0x3000).to_be_bytes());
        count += 1;
    }
    (4 * count, 6 * count)
}
