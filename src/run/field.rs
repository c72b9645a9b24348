//! The only shortcut: a short field in a single-byte code page goes straight through the page's
//! tables into a `String`.
//!
//! The plain way makes a decoder, zeroes a window of the string and enters the decoding loop, which
//! together cost several times what the field's bytes do. The shortcut gives up on anything that
//! the loop would have to decide: an unassigned byte, or too little room.

use core::mem::MaybeUninit;

use super::lengths::LONGEST_FIELD;
use super::page;
use crate::format::CodePage;

/// The room that `decode` needs at most, unless `bytes` are too long to be a field.
#[inline(always)]
pub(crate) fn room_for(page: &CodePage, bytes: &[u8]) -> Option<usize> {
    let longest = usize::from(page.characters.longest_utf8);
    (bytes.len() <= LONGEST_FIELD).then(|| bytes.len() * longest + page::GROUP_ROOM)
}

/// Decodes all of `bytes`, or gives up. Returns how much of `dst` it has initialised with the text.
#[inline(always)]
pub(crate) fn decode(page: &CodePage, bytes: &[u8], dst: &mut [MaybeUninit<u8>]) -> Option<usize> {
    room_for(page, bytes)?;
    let (read, written) = page::to_utf8(page, bytes, dst, MaybeUninit::new);
    (read == bytes.len()).then_some(written)
}
