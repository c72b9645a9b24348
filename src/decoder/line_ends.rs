//! Reads NEL as a line feed.

use crate::run::len_before_byte;

const NEL: &[u8] = "\u{85}".as_bytes();

/// Replaces each U+0085 in the UTF-8 `text` with a line feed, and returns the length that is left.
pub(super) fn replace_nel(text: &mut [u8]) -> usize {
    // The text from `read` on has not moved yet, and has no NEL before `at`.
    let (mut read, mut written, mut at) = (0, 0, 0);
    while at < text.len() {
        at += len_before_byte(&text[at..], NEL[0]);
        if text[at..].starts_with(NEL) {
            text.copy_within(read..at, written);
            written += at - read;
            text[written] = b'\n';
            (read, written) = (at + NEL.len(), written + 1);
        }
        at += NEL.len();
    }
    if read > 0 {
        text.copy_within(read.., written);
    }
    written + text.len() - read
}
