//! Decodes a single-byte code page through its tables, with no branch on the kind of character.
//!
//! These loops need no vectors. They serve short fields, and whatever the kernels leave.

use crate::format::CodePage;
use crate::format::code_page::Utf8Entry;

/// How many bytes share one check of the output's room.
const GROUP: usize = 4;

/// Decodes up to an unassigned byte, or until fewer than four bytes of output are left. `init`
/// turns a byte into an element of `dst`, which lets that be uninitialised memory.
#[inline(always)]
pub(crate) fn to_utf8<B: Copy>(
    page: &CodePage,
    src: &[u8],
    dst: &mut [B],
    init: impl Fn(u8) -> B + Copy,
) -> (usize, usize) {
    let (page, room) = (*page, dst.len());
    let (mut rest, mut free) = (src, dst);
    while let Some((group, later)) = rest.split_first_chunk::<GROUP>()
        && let entries = group.map(|byte| page.utf8(byte))
        && free.len() >= 4 * GROUP
        && Utf8Entry::are_assigned(entries)
    {
        let mut len = 0;
        for entry in entries {
            free[len..][..4].copy_from_slice(&entry.bytes().map(init));
            len += entry.len();
        }
        (rest, free) = (later, &mut free[len..]);
    }
    while let Some((&byte, later)) = rest.split_first()
        && let entry = page.utf8(byte)
        && free.len() >= 4
        && Utf8Entry::are_assigned([entry])
    {
        free[..4].copy_from_slice(&entry.bytes().map(init));
        (rest, free) = (later, &mut free[entry.len()..]);
    }
    (src.len() - rest.len(), room - free.len())
}

/// Decodes up to an unassigned byte, or until the output is full.
#[inline(always)]
pub(super) fn to_utf16(page: &CodePage, src: &[u8], dst: &mut [u16]) -> (usize, usize) {
    let page = *page;
    let characters = src.iter().map_while(|&byte| page.character(byte));
    let len = dst.iter_mut().zip(characters).map(|(unit, character)| *unit = character).count();
    (len, len)
}
