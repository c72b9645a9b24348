//! Decodes a single-byte code page through its tables.
//!
//! These loops need no vectors. They serve short fields, and whatever the kernels leave.

use crate::format::CodePage;
use crate::format::code_page::{CURRENCY_SIGN, Utf8Entry};

/// How many bytes share one check of the output's room.
const GROUP: usize = 4;

/// The same for a run of ASCII.
const ASCII_GROUP: usize = 16;

/// The room that `to_utf8` needs for a group, because it stores four bytes for each character.
pub(super) const GROUP_ROOM: usize = 4 * GROUP;

/// Decodes up to an unassigned byte, or until fewer than four bytes of output are left. There is no
/// branch on a character's length.
///
/// `init` turns a byte into an element of `dst`, which lets that be uninitialised memory.
#[inline(always)]
pub(super) fn to_utf8<B: Copy>(
    page: &CodePage,
    src: &[u8],
    dst: &mut [B],
    init: impl Fn(u8) -> B + Copy,
) -> (usize, usize) {
    let (page, room) = (*page, dst.len());
    let (mut rest, mut free) = (src, dst);
    while let Some((group, later)) = rest.split_first_chunk::<GROUP>()
        && let entries = group.map(|byte| page.utf8(byte))
        && free.len() >= GROUP_ROOM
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

/// As `to_utf8`, and faster on a long run of a page that holds Latin-1.
#[inline(always)]
pub(super) fn run_to_utf8(page: &CodePage, src: &[u8], dst: &mut [u8]) -> (usize, usize) {
    let (read, written) =
        if page.holds_latin_1() { latin_1_to_utf8(page, src, dst) } else { (0, 0) };
    let rest = to_utf8(page, &src[read..], &mut dst[written..], |byte| byte);
    (read + rest.0, written + rest.1)
}

/// Decodes all but the last few bytes. Text in Latin-1 is mostly ASCII, which needs one table only.
#[inline(always)]
fn latin_1_to_utf8(page: &CodePage, src: &[u8], dst: &mut [u8]) -> (usize, usize) {
    let (page, mut read, mut written) = (*page, 0, 0);
    'groups: while let Some(group) = src.get(read..read + ASCII_GROUP)
        && let Some(output) = dst.get_mut(written..written + ASCII_GROUP + 3)
    {
        for (at, &byte) in group.iter().enumerate() {
            let code = page.map.plain(byte);
            if code >= 0x80 {
                let entry = page.utf8(byte);
                output[at..][..4].copy_from_slice(&entry.bytes());
                (read, written) = (read + at + 1, written + at + entry.len());
                continue 'groups;
            }
            output[at] = code;
        }
        (read, written) = (read + ASCII_GROUP, written + ASCII_GROUP);
    }
    (read, written)
}

/// Decodes up to an unassigned byte, or until the output is full.
#[inline(always)]
pub(super) fn to_utf16(page: &CodePage, src: &[u8], dst: &mut [u16]) -> (usize, usize) {
    let page = *page;
    if page.holds_latin_1() {
        // Every plain code is its own character, apart from one that may be the euro sign.
        let (len, currency) =
            (src.len().min(dst.len()), page.character(page.map.ebcdic(CURRENCY_SIGN)));
        let units = &mut dst[..len];
        units.iter_mut().zip(src).for_each(|(unit, &byte)| *unit = page.map.plain(byte).into());
        if let Some(euro) = currency.filter(|&it| it != CURRENCY_SIGN.into()) {
            units
                .iter_mut()
                .for_each(|unit| *unit = if *unit == CURRENCY_SIGN.into() { euro } else { *unit });
        }
        return (len, len);
    }
    let characters = src.iter().map_while(|&byte| page.character(byte));
    let len = dst.iter_mut().zip(characters).map(|(unit, character)| *unit = character).count();
    (len, len)
}
