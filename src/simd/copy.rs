//! FSS-UTF to and from UTF-8. Valid text is the same in both, so these validate and copy.

use super::{Text, vector};
use crate::format::{MAX_LEN, Utf8, Variant};

/// Text is copied while the validator has it in the first-level cache.
const STRETCH: usize = 16 * 1024;

/// Copies the start of `src` that is valid UTF-8.
#[inline]
pub(super) fn valid_start(src: &[u8], dst: &mut [u8]) -> (usize, usize) {
    let src = &src[..src.len().min(dst.len())];
    let mut len = 0;
    loop {
        let stretch = &src[len..src.len().min(len + STRETCH)];
        let valid = encoding_rs::Encoding::utf8_valid_up_to(stretch);
        dst[len..][..valid].copy_from_slice(&stretch[..valid]);
        len += valid;
        if valid + MAX_LEN < STRETCH {
            return (len, len);
        }
    }
}

/// Copies as many characters as fit, up to one that `variant` changes. `src` is valid UTF-8.
#[inline]
pub(super) fn whole_characters(variant: Variant, src: &[u8], dst: &mut [u8]) -> (usize, usize) {
    let mut len = src.len().min(dst.len());
    let mut copied = 0;
    if variant != Variant::Standard {
        copied = vector::copy_unchanged(variant, &src[..len], &mut dst[..len]);
        len = copied + Utf8::unchanged_len(variant, &src[copied..len]);
    }
    dst[copied..len].copy_from_slice(&src[copied..len]);
    while len > 0 && src.get(len).is_some_and(|&byte| Utf8::SCHEME.is_trail(byte)) {
        len -= 1;
    }
    (len, len)
}
