//! Splits a sample into runs of text and binary fields, in a way that holds for every EBCDIC page.
//!
//! Nearly every packed or binary field has a byte that is a control in EBCDIC. The field's other
//! bytes may look like text, so those next to a control are taken for binary too:
//!
//! ```text
//! D5 C1 D4 C5 40 40   00 12 45 7C   C3 C9 E3 E8 40 40   00 01 82 4B C3   D6 C4 C5 F9
//! N  A  M  E          packed        C  I  T  Y          binary, and C    O  D  E  9
//! ```
//!
//! The controls that text has, such as form feed, are also bytes of packed decimals. So they count
//! as text only in a sample that has hardly any others.

use super::words::is_variant;
use crate::format::code_page::tables::IBM037;
use crate::format::{SHIFT_IN, SHIFT_OUT};
use crate::guess::controls::{self, Escape};
use crate::guess::weights::*;

/// The two line ends, of which a page and its `SWAPLFNL` variant each take one for line feed.
pub(in crate::guess) const LINE_FEED: u8 = 0x25;
pub(in crate::guess) const NEW_LINE: u8 = 0x15;

const ESC: u8 = IBM037[0].map.ebcdic(controls::ESC as u8);

#[derive(Clone, Copy)]
pub(super) enum Run<'a> {
    Text(&'a [u8]),
    /// Double-byte text. It starts with SO, and ends with SI unless it is truncated.
    DoubleByte(&'a [u8]),
    Binary(&'a [u8]),
    /// Padding, an escape sequence, or double-byte text that has lost a byte or a shift.
    Neutral(&'a [u8]),
}

/// What a byte is in every page.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// This includes the tab, the carriage return and the line ends.
    Printable,
    /// A control that text has.
    Neutral,
    Shift,
    Unusual,
}

impl Role {
    #[inline]
    pub(super) fn of(byte: u8) -> Role {
        ROLES[usize::from(byte)]
    }
}

const ROLES: [Role; 256] = {
    let (mut table, mut byte) = ([Role::Printable; 256], 0);
    while byte < 256 {
        table[byte] = match (byte as u8, in_page_037(byte as u8)) {
            (SHIFT_OUT | SHIFT_IN, _) => Role::Shift,
            (NEW_LINE, _) => Role::Printable,
            (_, character) if controls::is_neutral(character) => Role::Neutral,
            (_, character) if controls::is_unusual(character) => Role::Unusual,
            _ => Role::Printable,
        };
        byte += 1;
    }
    table
};

#[inline]
const fn in_page_037(byte: u8) -> char {
    IBM037[0].map.plain(byte) as char
}

/// What the controls of a whole sample show.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    has_fields: bool,
    /// Whether there are more double-byte runs than binary fields would form by chance.
    pub(super) is_double_byte: bool,
}

impl Layout {
    pub(super) const PLAIN: Layout = Layout { has_fields: false, is_double_byte: false };

    #[inline]
    pub(super) fn of(sample: &[u8]) -> Layout {
        let (mut padding, mut unusual, mut shifts, mut runs) = (0, 0, 0, 0);
        for (at, &byte) in sample.iter().enumerate() {
            padding += usize::from(byte == 0);
            unusual += usize::from(Role::of(byte) == Role::Unusual);
            if byte == SHIFT_OUT {
                shifts += 1;
                runs += usize::from(double_byte_len(&sample[at..]).is_some());
            }
        }
        Layout {
            has_fields: unusual > (sample.len() - padding) / BYTES_PER_STRAY_CONTROL,
            is_double_byte: runs > shifts / SHIFTS_PER_RUN && runs > unusual / CONTROLS_PER_RUN,
        }
    }

    /// Passes all of `sample` to `visit`, in order. Runs may be empty.
    #[inline]
    pub(super) fn split<'a>(self, mut sample: &'a [u8], mut visit: impl FnMut(Run<'a>)) {
        let (mut before, mut in_integer) = (Run::Text(&[]), 0_usize);
        while !sample.is_empty() {
            let len = sample.iter().position(|&byte| self.ends_text(byte)).unwrap_or(sample.len());
            let (printable, rest) = sample.split_at(len);
            let (after, rest) = self.run_at_control(rest);

            let start = match before {
                Run::Binary(&[control]) => end_of_field(control, printable).max(in_integer),
                Run::Neutral(padding @ [0, ..]) => number_after_padding(padding.len(), sample),
                _ => 0,
            };
            let (end, tail): (_, fn(_) -> _) = match after {
                Run::Binary(&[control]) => {
                    (len.saturating_sub(start_of_field(control)), Run::Binary)
                }
                // What comes before a stray SI has lost its SO.
                Run::Neutral([SHIFT_IN]) => (
                    printable.iter().rposition(|&byte| byte < 0x40).map_or(0, |at| at + 1),
                    Run::Neutral,
                ),
                _ => (len, Run::Binary),
            };
            let is_enclosed = matches!((before, after), (Run::Binary(_), Run::Binary(_)));
            let has_text = end >= start + if is_enclosed { SHORTEST_TEXT } else { 1 };
            let start = if has_text { start } else { end };
            visit(Run::Binary(&printable[..start]));
            visit(Run::Text(&printable[start..end]));
            visit(tail(&printable[end..]));
            visit(after);

            // An integer may start with any zero byte, or with the first control after text. Its
            // other bytes may look like the end of a packed decimal.
            let may_start_integer = matches!(after, Run::Binary([0])) || has_text;
            in_integer = if may_start_integer {
                REST_OF_INTEGER
            } else {
                in_integer.saturating_sub(len + 1)
            };
            (sample, before) = (rest, after);
        }
    }

    #[inline]
    fn ends_text(self, byte: u8) -> bool {
        match Role::of(byte) {
            Role::Printable => false,
            Role::Neutral => self.has_fields || matches!(byte, 0 | ESC),
            Role::Shift | Role::Unusual => true,
        }
    }

    /// The run that starts with the control at the start of `bytes`, and what follows it.
    #[inline]
    fn run_at_control(self, bytes: &[u8]) -> (Run<'_>, &[u8]) {
        let (len, run): (_, fn(_) -> _) = match (bytes, double_byte_len(bytes)) {
            (_, Some(len)) => (len, Run::DoubleByte),
            ([], _) => (0, Run::Text),
            ([SHIFT_OUT, ..], _) if self.is_double_byte => (damaged_len(bytes), Run::Neutral),
            ([SHIFT_IN, ..], _) if self.is_double_byte => (1, Run::Neutral),
            ([ESC, ..], _) if !self.has_fields => (escape_len(bytes), Run::Neutral),
            ([0, ..], _) if !self.has_fields => {
                (bytes.iter().take_while(|&&byte| byte == 0).count(), Run::Neutral)
            }
            _ => (1, Run::Binary),
        };
        (run(&bytes[..len]), &bytes[len..])
    }
}

/// The length of the escape sequence that `bytes` starts with. Any byte on which the pages differ
/// may be its `[`, or its last letter.
#[inline]
fn escape_len(bytes: &[u8]) -> usize {
    let mut escape = Escape::Started;
    let character = |byte: u8| if is_variant(byte) { '[' } else { in_page_037(byte) };
    1 + bytes[1..].iter().take_while(|&&byte| escape.continues_with(character(byte))).count()
}

/// The bytes of `[` and `m`, if `run` may be a colour code.
#[inline]
pub(super) fn colour_code(run: &[u8]) -> Option<[u8; 2]> {
    let [ESC, bracket, 0xF0..=0xF9, .., last] = *run else { return None };
    (in_page_037(last) == 'm' || is_variant(last)).then_some([bracket, last])
}

/// The bytes of `#!`, if `sample` may start as a script does.
#[inline]
pub(super) fn script_start(sample: &[u8]) -> Option<[u8; 2]> {
    let (&start, rest) = sample.split_first_chunk()?;
    (rest.iter().map(|&byte| in_page_037(byte)).find(|&it| it != ' ')? == '/').then_some(start)
}

/// How many of the bytes that follow so many NULs may be a number instead of text. Small numbers
/// and the lengths of variable records may be the only binary fields, and have no control but NUL.
#[inline]
fn number_after_padding(nuls: usize, following: &[u8]) -> usize {
    let is_integer = match *following {
        [length, 0, 0, 1..=0xFF, ..] => is_variant(length),
        [last, ..] => is_variant(last) && matches!(nuls, 1 | REST_OF_INTEGER),
        [] => false,
    };
    rest_of_packed(0, following).unwrap_or(is_integer.into())
}

/// How many of the bytes that follow `control` may belong to the same field.
#[inline]
fn end_of_field(control: u8, following: &[u8]) -> usize {
    rest_of_packed(control, following).unwrap_or(REST_OF_INTEGER)
}

/// How many of the bytes that follow `control` end the packed decimal of which it may be a part.
#[inline]
fn rest_of_packed(control: u8, following: &[u8]) -> Option<usize> {
    // A packed decimal has a digit in each half of a byte, and ends with a digit and a sign.
    let is_two_digits = |byte: u8| byte >> 4 <= 9 && byte & 0xF <= 9;
    let is_last = |byte: u8| byte >> 4 <= 9 && matches!(byte & 0xF, 0xC | 0xD | 0xF);
    if is_last(control) {
        return Some(0);
    }
    let digits =
        following.iter().take(LONGEST_PACKED).take_while(|&&byte| is_two_digits(byte)).count();
    (is_two_digits(control) && is_last(*following.get(digits)?)).then_some(digits + 1)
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

/// The length of a run that starts with SO but is not well-formed. It lasts until the next shift.
#[inline]
fn damaged_len(bytes: &[u8]) -> usize {
    let len = 1 + bytes[1..].iter().take_while(|&&byte| Role::of(byte) != Role::Shift).count();
    len + usize::from(bytes.get(len) == Some(&SHIFT_IN))
}
