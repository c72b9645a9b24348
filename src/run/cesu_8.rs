//! Encodes UTF-8 as CESU-8 or MUTF-8, a machine word at a time.
//!
//! Only U+0000 and the sequences of four bytes change. The bits of such a sequence move straight to
//! their places in the two surrogates, where `pppp` is the plane less one:
//!
//! ```text
//! UTF-8    11110uuu           10uuaaaa 10bbcccc           10dddddd
//! CESU-8   ED       1010pppp  10aaaabb ED       1011cccc  10dddddd
//! ```

use super::Text;
use super::lengths::LONGEST_IN_WORDS;
use super::search::HIGH_BITS;
use crate::format::{Utf8, Variant};
use crate::simd;

const WORD: usize = size_of::<u64>();

/// Sets the high bit of the first byte of `word` that is outside [`Variant::unchanged_utf8`]. It may
/// set it in later bytes too.
#[inline(always)]
fn changed_bytes(variant: Variant, word: u64) -> u64 {
    let (unchanged, ones) = (variant.unchanged_utf8(), HIGH_BITS >> 7);
    let below = word.wrapping_sub(ones * u64::from(unchanged.start)) & !word;
    let above = ((word & !HIGH_BITS) + ones * u64::from(unchanged.end.wrapping_neg())) & word;
    (below | above) & HIGH_BITS
}

/// Whether `variant` encodes `text` as its UTF-8.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn is_unchanged(variant: Variant, text: &str) -> bool {
    if text.len() <= LONGEST_IN_WORDS {
        return !super::search::any_in_words(text.as_bytes(), |word| changed_bytes(variant, word));
    }
    variant == Variant::Standard || Utf8::unchanged_len(variant, text.as_bytes()) == text.len()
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
        if len == LONGEST_IN_WORDS {
            return len + copy_long_run(variant, &src[len..], &mut dst[len..]);
        }
    }
    let unchanged = src[len..].iter().take_while(|byte| variant.unchanged_utf8().contains(byte));
    len + dst[len..].iter_mut().zip(unchanged).map(|(slot, &byte)| *slot = byte).count()
}

#[inline(never)]
fn copy_long_run(variant: Variant, src: &[u8], dst: &mut [u8]) -> usize {
    let most = src.len().min(dst.len());
    let copied = simd::copy_unchanged(variant, &src[..most], &mut dst[..most]);
    let len = copied + Utf8::unchanged_len(variant, &src[copied..most]);
    dst[copied..len].copy_from_slice(&src[copied..len]);
    len
}

/// Encodes the sequences of four bytes that `src` starts with. Returns the bytes read and written.
#[inline(always)]
pub(super) fn split_pairs(src: &[u8], dst: &mut [u8]) -> (usize, usize) {
    let mut count = 0;
    for (&sequence, room) in src.as_chunks::<4>().0.iter().zip(dst.as_chunks_mut::<6>().0) {
        if sequence[0] < Variant::Pairs.unchanged_utf8().end {
            break;
        }
        let bits = u32::from_be_bytes(sequence);
        let plane = bits >> 22 & 0x1C | bits >> 20 & 3;
        let high = 0xEDA0_80ED | (plane - 1) << 16 | bits >> 6 & 0x3C00 | bits >> 4 & 0x300;
        room[..4].copy_from_slice(&high.to_be_bytes());
        room[4..].copy_from_slice(&(bits as u16 | 0x3000).to_be_bytes());
        count += 1;
    }
    (4 * count, 6 * count)
}
