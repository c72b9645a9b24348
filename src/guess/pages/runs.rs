//! Splits a sample into runs of text and binary fields, in a way that holds for every EBCDIC page.
//!
//! Nearly every packed or binary field has a byte that is a control in EBCDIC. The field's other
//! bytes may look like text, so those next to a control are taken for binary too:
//!
//! ```text
//! D5 C1 D4 C5 40 40   00 12 45 7C   C3 C9 E3 E8 40 40   00 01 82 4B C3   D6 C4 C5 F9
//! N  A  M  E          packed        C  I  T  Y          binary, and C    O  D  E  9
//! ```

use crate::guess::weights::*;

pub(super) const SHIFT_OUT: u8 = 0x0E;
pub(super) const SHIFT_IN: u8 = 0x0F;

/// The two line ends, of which a page and its `SWAPLFNL` variant each take one for line feed.
pub(in crate::guess) const LINE_FEED: u8 = 0x25;
pub(in crate::guess) const NEW_LINE: u8 = 0x15;

pub(super) enum Run<'a> {
    Text(&'a [u8]),
    /// Double-byte text. It starts with SO, and ends with SI unless it is truncated.
    DoubleByte(&'a [u8]),
    Binary(&'a [u8]),
}

/// Whether `byte` is a control that text does not have. Text has the tab, the carriage return, the
/// line ends, and the SUB that converters write for an unmappable character.
#[inline]
pub(super) fn is_binary(byte: u8) -> bool {
    matches!(byte, ..0x40 | 0xFF) && !matches!(byte, 0x05 | 0x0D | NEW_LINE | LINE_FEED | 0x3F)
}

/// Passes all of `sample` to `visit`, in order. Runs may be empty.
#[inline]
pub(super) fn split<'a>(mut sample: &'a [u8], mut visit: impl FnMut(Run<'a>)) {
    let (mut control_before, mut in_integer) = (None, 0_usize);
    while !sample.is_empty() {
        let len = sample.iter().position(|&byte| is_binary(byte)).unwrap_or(sample.len());
        let (printable, rest) = sample.split_at(len);
        let double_byte = double_byte_len(rest);
        let control_after = rest.first().copied().filter(|_| double_byte.is_none());

        let start =
            control_before.map_or(0, |control| end_of_field(control, printable).max(in_integer));
        let end = len.saturating_sub(control_after.map_or(0, start_of_field));
        let is_enclosed = control_before.is_some() && control_after.is_some();
        let has_text = end >= start + if is_enclosed { SHORTEST_TEXT } else { 1 };
        if has_text {
            visit(Run::Binary(&printable[..start]));
            visit(Run::Text(&printable[start..end]));
            visit(Run::Binary(&printable[end..]));
        } else {
            visit(Run::Binary(printable));
        }

        let (next, rest) = rest.split_at(double_byte.unwrap_or(rest.len().min(1)));
        visit(if double_byte.is_some() { Run::DoubleByte(next) } else { Run::Binary(next) });
        // An integer may start with any zero byte, or with the first control after text. Its
        // other bytes may look like the end of a packed decimal.
        let may_start_integer = control_after == Some(0) || has_text;
        in_integer =
            if may_start_integer { REST_OF_INTEGER } else { in_integer.saturating_sub(len + 1) };
        (sample, control_before) = (rest, control_after);
    }
}

/// How many of the bytes that follow `control` may belong to the same field.
#[inline]
fn end_of_field(control: u8, following: &[u8]) -> usize {
    // A packed decimal has a digit in each half of a byte, and ends with a digit and a sign.
    let is_two_digits = |byte: u8| byte >> 4 <= 9 && byte & 0xF <= 9;
    let is_last = |byte: u8| byte >> 4 <= 9 && matches!(byte & 0xF, 0xC | 0xD | 0xF);
    if is_last(control) {
        return 0;
    }
    let digits =
        following.iter().take(LONGEST_PACKED).take_while(|&&byte| is_two_digits(byte)).count();
    match following.get(digits) {
        Some(&byte) if is_two_digits(control) && is_last(byte) => digits + 1,
        _ => REST_OF_INTEGER,
    }
}

/// How many of the bytes that come before `control` may belong to the same field. Most numbers
/// start with a zero byte, and so does padding.
#[inline]
fn start_of_field(control: u8) -> usize {
    if control == 0 { 0 } else { BEFORE_CONTROL }
}

/// The length of the double-byte run that `bytes` starts with, including its shifts.
#[inline]
fn double_byte_len(bytes: &[u8]) -> Option<usize> {
    let [SHIFT_OUT, after_shift @ ..] = bytes else { return None };
    let is_character = |pair: &&[u8]| matches!(pair, [0x40, 0x40] | [0x41..=0xFE, 0x41..=0xFE]);
    let len = 2 * after_shift.chunks_exact(2).take_while(is_character).count();
    match after_shift[len..] {
        [SHIFT_IN, ..] => Some(len + 2),
        [] | [0x40..=0xFE] if len >= SHORTEST_TRUNCATED => Some(bytes.len()),
        _ => None,
    }
}
