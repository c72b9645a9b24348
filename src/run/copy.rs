//! FSS-UTF to and from UTF-8. Valid text is the same in both, so these validate and copy.

use super::cesu_8;
use super::lengths::COPY_SPAN;
use crate::format::{MAX_LEN, Utf8, Variant};

/// Copies the start of `src` that is valid UTF-8.
#[inline]
pub(super) fn valid_start(src: &[u8], dst: &mut [u8]) -> (usize, usize) {
    let src = &src[..src.len().min(dst.len())];
    let mut len = 0;
    loop {
        let span = &src[len..src.len().min(len + COPY_SPAN)];
        let valid = encoding_rs::Encoding::utf8_valid_up_to(span);
        dst[len..][..valid].copy_from_slice(&span[..valid]);
        len += valid;
        if valid + MAX_LEN < COPY_SPAN {
            return (len, len);
        }
    }
}

/// Copies as many characters as fit. `src` is valid UTF-8. For a variant, it splits characters into
/// surrogate pairs, and stops at a U+0000 that the variant changes.
#[inline]
pub(super) fn whole_characters(variant: Variant, src: &[u8], dst: &mut [u8]) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    if variant == Variant::Standard {
        read = src.len().min(dst.len());
        written = read;
        dst[..read].copy_from_slice(&src[..read]);
    } else {
        loop {
            let len = cesu_8::copy_unchanged(variant, &src[read..], &mut dst[written..]);
            let pairs = cesu_8::split_pairs(&src[read + len..], &mut dst[written + len..]);
            (read, written) = (read + len + pairs.0, written + len + pairs.1);
            if pairs.0 == 0 {
                break;
            }
        }
    }
    while read > 0 && src.get(read).is_some_and(|&byte| Utf8::SCHEME.is_trail(byte)) {
        (read, written) = (read - 1, written - 1);
    }
    (read, written)
}
