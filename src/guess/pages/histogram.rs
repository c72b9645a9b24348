//! Counts the bytes of a sample. This one pass serves all code pages.

use self::Neighbour::{Lower, Upper};
use super::recent::Recent;
use super::runs::{self, LINE_FEED, Layout, NEW_LINE, Role, Run};
use super::words::{Cursor, Words};
use crate::guess::cost::{Cost, log2};
use crate::guess::in_own_frame;
use crate::guess::weights::*;

/// The kinds of neighbouring byte that mean the same in nearly every page.
#[derive(Clone, Copy)]
pub(super) enum Neighbour {
    Lower,
    Upper,
    Digit,
    Space,
    Other,
}

impl Neighbour {
    #[inline]
    const fn of(byte: u8) -> Neighbour {
        match byte {
            0x81..=0x89 | 0x91..=0x99 | 0xA2..=0xA9 => Neighbour::Lower,
            0xC1..=0xC9 | 0xD1..=0xD9 | 0xE2..=0xE9 => Neighbour::Upper,
            0xF0..=0xF9 => Neighbour::Digit,
            0x40 | 0x05 | 0x0D | NEW_LINE | LINE_FEED => Neighbour::Space,
            _ => Neighbour::Other,
        }
    }
}

/// `Neighbour::of` as a table, which spares the counting loop its branches.
const NEIGHBOURS: [Neighbour; 256] = {
    let (mut table, mut byte) = ([Neighbour::Other; 256], 0);
    while byte < 256 {
        table[byte] = Neighbour::of(byte as u8);
        byte += 1;
    }
    table
};

/// How often one byte occurs in text with each kind of `Neighbour` but `Other` before it, and after
/// it. Only its first `Occurrences::MOST` occurrences are counted.
#[derive(Clone, Copy)]
pub(super) struct Occurrences {
    pub(super) before: [u16; 4],
    pub(super) after: [u16; 4],
    /// How often it stands between two more of itself.
    pub(super) tripled: u16,
    /// How often it stands between two letters, of which the second does not start a new word.
    pub(super) in_word: u16,
}

impl Occurrences {
    pub(super) const MOST: i64 = u16::MAX as i64;

    const NONE: Occurrences = Occurrences { before: [0; 4], after: [0; 4], tripled: 0, in_word: 0 };

    #[inline]
    fn add(&mut self, before: Neighbour, after: Neighbour, is_tripled: bool) {
        let sides = [self.before.get_mut(before as usize), self.after.get_mut(after as usize)];
        sides.into_iter().flatten().for_each(|count| *count += 1);
        self.tripled += u16::from(is_tripled);
        self.in_word +=
            u16::from(matches!((before, after), (Lower | Upper, Lower) | (Upper, Upper)));
    }
}

pub(super) struct Histogram {
    /// The bytes of single-byte text, without those that only repeat what came shortly before.
    text: [u32; 256],
    /// The neighbours of those bytes, from `40` on. Those of a control do not matter.
    neighbours: [Occurrences; 192],
    /// The letters around those on which the pages differ.
    pub(super) words: Words,
    /// The first bytes of the double-byte characters, also without repetitions.
    pub(super) leads: [u32; 256],
    /// The bytes of binary fields.
    binary: [u32; 256],
    /// As `text`, with the repetitions.
    repeated: [u32; 256],
    /// Which bytes the sample has as anything but the sign of a zoned decimal.
    present: [bool; 256],
    pub(super) layout: Layout,
    /// The bytes that may be the `[` and `m` of a colour code, and the `#!` of a script.
    pub(super) colour_code: Option<[u8; 2]>,
    pub(super) script_start: Option<[u8; 2]>,
    /// The length of all runs of text.
    text_len: i64,
    /// How many bytes `remove_noise` took out of `text`.
    removed: i64,
    /// The number of controls in binary fields. Stray shifts are not among them.
    pub(super) controls: i64,
    /// The number of runs of NUL that are padding.
    padded_fields: i64,
    /// How many lines end in `LINE_FEED`, and how many in `NEW_LINE`.
    pub(super) lines: [i64; 2],
    /// The bytes that `text` has, and those that are `present`.
    in_text: ByteList,
    in_sample: ByteList,
}

/// Some bytes in ascending order. A sample seldom has more than a third of them all.
struct ByteList {
    bytes: [u8; 256],
    len: usize,
}

impl ByteList {
    const EMPTY: ByteList = ByteList { bytes: [0; 256], len: 0 };

    #[inline]
    fn of(is_member: impl Fn(usize) -> bool) -> ByteList {
        let mut list = ByteList::EMPTY;
        for byte in 0..=u8::MAX {
            list.bytes[list.len] = byte;
            list.len += usize::from(is_member(byte.into()));
        }
        list
    }

    #[inline]
    fn as_slice(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

impl Histogram {
    const EMPTY: Histogram = Histogram {
        text: [0; 256],
        neighbours: [Occurrences::NONE; 192],
        words: Words::EMPTY,
        leads: [0; 256],
        binary: [0; 256],
        repeated: [0; 256],
        present: [false; 256],
        layout: Layout::PLAIN,
        colour_code: None,
        script_start: None,
        text_len: 0,
        removed: 0,
        controls: 0,
        padded_fields: 0,
        lines: [0; 2],
        in_text: ByteList::EMPTY,
        in_sample: ByteList::EMPTY,
    };

    /// Lends the histogram of `sample` to `visit`. It is much of the stack that detection takes, so
    /// it is never moved.
    #[inline]
    pub(super) fn with<T>(sample: &[u8], visit: impl FnOnce(&Histogram) -> T) -> T {
        in_own_frame(|| {
            let mut histogram = Histogram::EMPTY;
            in_own_frame(|| histogram.fill(sample));
            visit(&histogram)
        })
    }

    #[inline]
    fn fill(&mut self, sample: &[u8]) {
        (self.layout, self.script_start) = (Layout::of(sample), runs::script_start(sample));
        let mut recent = Recent::EMPTY;
        self.layout.split(sample, |run| {
            let bytes = match run {
                Run::Text(bytes) => return self.add_text(bytes, &mut recent),
                Run::DoubleByte(bytes) => {
                    self.add_double_byte(bytes, &mut recent);
                    bytes
                }
                Run::Binary(bytes) => {
                    bytes.iter().for_each(|&byte| increment(&mut self.binary[usize::from(byte)]));
                    bytes
                }
                Run::Neutral(bytes) => {
                    self.padded_fields += i64::from(bytes.starts_with(&[0]));
                    self.colour_code = self.colour_code.or(runs::colour_code(bytes));
                    bytes
                }
            };
            bytes.iter().for_each(|&byte| self.present[usize::from(byte)] = true);
        });
        let is_control = |&byte: &u8| matches!(Role::of(byte), Role::Neutral | Role::Unusual);
        self.controls = self.binary_count((0..=0xFF).filter(is_control));
        self.lines = [LINE_FEED, NEW_LINE].map(|line_end| self.count_lines(line_end));
        self.remove_noise();
        self.in_text = ByteList::of(|byte| self.text[byte] > 0);
        self.in_sample = ByteList::of(|byte| self.present[byte]);
    }

    #[inline]
    fn add_text(&mut self, bytes: &[u8], recent: &mut Recent) {
        self.text_len += bytes.len() as i64;
        let (mut window, mut without_numbers, mut before) = (0_u64, 0_u64, Neighbour::Other);
        let mut cursor = Cursor::default();
        let as_zero_if_digit =
            |byte: u8| u64::from(if matches!(byte, 0xF0..=0xF9) { 0xF0 } else { byte });
        let as_space_if_neutral =
            |byte: u8| if Role::of(byte) == Role::Neutral { 0x40 } else { byte };
        for (at, &original) in bytes.iter().enumerate() {
            let byte = as_space_if_neutral(original);
            let next = bytes.get(at + 1).copied().map_or(0, as_space_if_neutral);
            cursor.advance(bytes, at);
            window = window << 8 | u64::from(byte);
            // A value that recurs beside a changing number, such as a key, is a repetition too.
            without_numbers = without_numbers << 8 | as_zero_if_digit(byte);
            if ends_in_zoned_sign(window) {
                before = Neighbour::Other;
                continue;
            }
            self.present[usize::from(original)] = true;
            increment(&mut self.repeated[usize::from(byte)]);
            let group = match byte {
                0xF0..=0xF9 => window << 24 | u64::from(next),
                _ => without_numbers << 24 | as_zero_if_digit(next),
            };
            // The filter errs now and then, and must not hide a byte that occurs only once.
            if recent.insert(group) || self.text[usize::from(byte)] == 0 {
                increment(&mut self.text[usize::from(byte)]);
                self.words.add(byte, at, &cursor);
                if let Some(occurrences) =
                    self.neighbours.get_mut(usize::from(byte).wrapping_sub(0x40))
                    && i64::from(self.text[usize::from(byte)]) <= Occurrences::MOST
                {
                    let is_tripled = byte == next && byte == (window >> 8) as u8;
                    occurrences.add(before, NEIGHBOURS[usize::from(next)], is_tripled);
                }
            }
            before = NEIGHBOURS[usize::from(byte)];
        }
    }

    #[inline]
    fn add_double_byte(&mut self, bytes: &[u8], recent: &mut Recent) {
        self.text_len += bytes.len() as i64;
        let mut window = 0_u64;
        for pair in bytes[1..].chunks_exact(2) {
            window = window << 16 | u64::from(u16::from_be_bytes([pair[0], pair[1]]));
            if recent.insert(window << 16) && pair[0] != 0x40 {
                increment(&mut self.leads[usize::from(pair[0])]);
            }
        }
    }

    /// Some bytes of binary fields pass for text. This forgets each byte that is so common in the
    /// binary fields that they would explain its occurrences in the text.
    #[inline]
    fn remove_noise(&mut self) {
        let average = self.binary_count(0x40..=0xFE) / 191;
        for (byte, kind) in NEIGHBOURS.into_iter().enumerate() {
            let is_letter_or_digit =
                matches!(kind, Neighbour::Lower | Neighbour::Upper | Neighbour::Digit);
            if !is_letter_or_digit
                && BINARY_PER_NOISE * self.with_repetitions(byte)
                    <= i64::from(self.binary[byte]) + average
            {
                self.removed += i64::from(core::mem::take(&mut self.text[byte]));
            }
        }
    }

    /// Whether most of the text repeats what came shortly before.
    #[inline]
    pub(super) fn is_repetitive(&self) -> bool {
        REPETITIVE * self.text.iter().chain(&self.leads).map(|&count| i64::from(count)).sum::<i64>()
            < self.text_len
    }

    /// Each byte that the single-byte text has, with its count.
    #[inline]
    pub(super) fn bytes(&self) -> impl Iterator<Item = (usize, i64)> {
        self.in_text
            .as_slice()
            .iter()
            .map(|&byte| (byte.into(), self.text[usize::from(byte)].into()))
    }

    #[inline]
    pub(super) fn neighbours(&self, byte: usize) -> &Occurrences {
        self.neighbours.get(byte.wrapping_sub(0x40)).unwrap_or(&Occurrences::NONE)
    }

    /// How often `byte` occurs as text, including repetitions.
    #[inline]
    pub(super) fn with_repetitions(&self, byte: usize) -> i64 {
        self.repeated[byte].into()
    }

    /// The bytes that the sample has as anything but the sign of a zoned decimal.
    #[inline]
    pub(super) fn in_sample(&self) -> &[u8] {
        self.in_sample.as_slice()
    }

    #[inline]
    pub(super) fn has_nul(&self) -> bool {
        self.present[0]
    }

    #[inline]
    pub(super) fn has_white_space(&self) -> bool {
        self.bytes().any(|(byte, _)| matches!(NEIGHBOURS[byte], Neighbour::Space))
    }

    /// For each byte, about how many of its occurrences in the text may still come from binary
    /// fields, as a logarithm. It is `None` for text that has no such fields.
    #[inline]
    pub(super) fn noise(&self) -> Option<impl Fn(usize) -> Cost> {
        let printable = self.binary_count(0x40..=0xFE);
        let of_byte = move |byte: usize| {
            let expected = log2(256 * i64::from(self.binary[byte]) + printable)
                - log2(256 * BINARY_PER_STRAY_BYTE);
            // A byte that recurs among the same neighbours is less likely to be there by chance.
            expected + log2(self.text[byte].into()) - log2(self.with_repetitions(byte))
        };
        (self.has_binary_fields() && printable > 0).then_some(of_byte)
    }

    #[inline]
    fn binary_count(&self, bytes: impl IntoIterator<Item = u8>) -> i64 {
        bytes.into_iter().map(|byte| i64::from(self.binary[usize::from(byte)])).sum()
    }

    #[inline]
    pub(super) fn has_binary_fields(&self) -> bool {
        self.controls > 0
    }

    /// Whether the text is no more than a few lines.
    #[inline]
    pub(super) fn is_short(&self) -> bool {
        self.text_len < SHORT_TEXT
    }

    /// Whether binary or padded fields are found throughout, and not just a stray control or two.
    #[inline]
    pub(super) fn is_records(&self) -> bool {
        TEXT_PER_CONTROL * (self.controls + self.padded_fields) > self.text_len
    }

    /// Whether the text has as much of `<`, `>`, `=`, `;`, `_` and parentheses as programs and markup
    /// have.
    #[inline]
    pub(super) fn is_program(&self) -> bool {
        let count =
            |bytes: &[usize]| bytes.iter().map(|&byte| self.with_repetitions(byte)).sum::<i64>();
        TEXT_PER_OPERATOR * count(&[0x4C, 0x6E, 0x7E, 0x5E, 0x6D])
            + TEXT_PER_PARENTHESIS * count(&[0x4D, 0x5D])
            > self.text_len
    }

    #[inline]
    pub(super) fn is_double_byte(&self) -> bool {
        self.layout.is_double_byte && self.lead_count() > 0
    }

    /// The number of double-byte characters, without repetitions.
    #[inline]
    pub(super) fn lead_count(&self) -> i64 {
        self.leads.iter().copied().map(i64::from).sum()
    }

    /// Whether the sample could be EBCDIC text or records at all.
    #[inline]
    pub(super) fn may_be_ebcdic(&self) -> bool {
        // ASCII's spaces, digits and punctuation are controls in EBCDIC. Unlike binary fields, they
        // do not come with the lowest bytes.
        let ascii = self.binary_count([b'\t', b'\n', 0x1B].into_iter().chain(0x20..0x40));
        let lowest = self.binary_count(0..0x0A);
        let is_ascii = ascii > ASCII_PER_LOW_BYTE * lowest + self.with_repetitions(0x40);
        // Padding says nothing either way.
        let binary = self.binary_count((1..0xFF).filter(|&byte| byte != 0x40));
        // If much of the supposed text was noise, then so is the rest.
        let kept: i64 = self.text.iter().chain(&self.leads).map(|&count| i64::from(count)).sum();
        !is_ascii
            && BINARY_PER_TEXT * self.text_len > binary
            && kept > TEXT_PER_NOISE * self.removed
    }

    /// How many lines end in `line_end`, less what the binary fields would explain.
    #[inline]
    fn count_lines(&self, line_end: u8) -> i64 {
        let count = self.with_repetitions(line_end.into());
        (count
            - self.binary_count([line_end])
            - self.binary_count(0x10..0x40) / CONTROLS_PER_LINE_END)
            .max(0)
    }
}

/// Whether the last byte of `window` is the last digit of a zoned decimal, with its sign. That is
/// the same byte in every page, and so is evidence for none.
#[inline]
fn ends_in_zoned_sign(window: u64) -> bool {
    let bytes = window.to_be_bytes();
    // In most pages C0 and D0 are braces, so a number may be enclosed in them instead.
    let opens = |pair: &[u8]| matches!(pair, [..0xF0, 0xC0]);
    match bytes {
        [.., 0xF0..=0xF9, 0xD0] => !bytes.windows(2).any(opens),
        [.., 0xF0..=0xF9, 0xC0..=0xC9 | 0xD1..=0xD9] => true,
        _ => false,
    }
}

#[inline]
fn increment(count: &mut u32) {
    *count = count.saturating_add(1);
}

#[cfg(test)]
mod tests {
    use super::Histogram;

    /// Whether `holds` for `start` and so many letters, and for one letter more.
    fn around(start: &[u8], letters: usize, holds: fn(&Histogram) -> bool) -> [bool; 2] {
        [letters, letters + 1]
            .map(|len| Histogram::with(&[start, &[0x81; 256][..len]].concat(), holds))
    }

    #[test]
    fn enough_letters_make_a_sample_long_and_no_program() {
        assert_eq!(around(b"", 191, Histogram::is_short), [true, false]);
        // These are "=" and "()".
        assert_eq!(around(b"\x7E", 126, Histogram::is_program), [true, false]);
        assert_eq!(around(b"\x4D\x5D", 45, Histogram::is_program), [true, false]);
    }
}
