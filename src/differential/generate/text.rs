//! The characters that break real code.

use super::{Builder, Source};
use crate::differential::chunks::delimiters::DELIMITERS;
use crate::differential::encodings::layout::{END_OF_UNICODE, LAYOUTS, Layout};
use crate::differential::stream::piece::Piece;

/// The bytes that parsers look for.
const PUNCTUATION: &[u8] = b"\"\"'',,//\\\\<>&;:=|{}[]#%";

/// U+008E is here because its byte in UTF-EBCDIC is `0A`, which is the line feed of ASCII.
const LINE_ENDS: [&str; 10] =
    ["\n", "\n", "\r\n", "\r", "\u{85}", "\u{8E}", "\u{8E}", "\u{C}", "\u{2028}", "\u{2029}"];

/// Characters that code treats specially, and the ends of the ranges of scalar values.
#[rustfmt::skip]
const SPECIAL: [char; 12] = [
    '\0', '\t', '\x1A', '\x1B', '\x7F', '\u{D7FF}', '\u{E000}', '\u{FEFF}', '\u{FFFD}', '\u{FFFE}',
    '\u{FFFF}', char::MAX,
];

pub(super) const WELL_FORMED: [Source; 10] = [
    Builder::word_character,
    Builder::word_character,
    Builder::punctuation,
    Builder::delimiter,
    Builder::line_end,
    Builder::growing_character,
    Builder::special_character,
    Builder::end_of_a_row,
    Builder::punctuation_as_trail_byte,
    Builder::any_character,
];

impl Builder {
    /// Appends one character, or a few that belong together.
    pub(super) fn any_text(&mut self) {
        self.random.pick(&WELL_FORMED)(self);
    }

    /// Appends `value` if it is a character of the repertoire, and otherwise any that is. So the
    /// sources that suit Unicode give a code page its own letters.
    pub(super) fn push_scalar(&mut self, value: u32) {
        let wanted = char::from_u32(value).filter(|&character| self.repertoire.has(character));
        let character = wanted.or_else(|| self.repertoire.listed.pick(&mut self.random));
        self.push(Piece::Char(character.unwrap_or(char::REPLACEMENT_CHARACTER)));
    }

    fn push_str(&mut self, text: &str) {
        text.chars().for_each(|character| self.push_scalar(character.into()));
    }

    fn word_character(&mut self) {
        let byte = self.random.pick(b"aeinstzAEZ019   ");
        self.push_scalar(byte.into());
    }

    pub(super) fn punctuation(&mut self) {
        let byte = self.random.pick(PUNCTUATION);
        self.push_scalar(byte.into());
    }

    fn delimiter(&mut self) {
        let delimiter = self.random.pick(&DELIMITERS);
        self.push_str(delimiter);
    }

    fn line_end(&mut self) {
        let line_end = self.random.pick(&LINE_ENDS);
        self.push_str(line_end);
    }

    /// A character that is likely to take more bytes in UTF-8 than in the stream. In the formats
    /// that have any, those are the C1 controls.
    pub(super) fn growing_character(&mut self) {
        let own = self.repertoire.listed.pick(&mut self.random);
        let value = own.map_or_else(|| self.random.value_within(0x80..0xA0), u32::from);
        self.push_scalar(value);
    }

    fn special_character(&mut self) {
        if !self.repertoire.joined.is_empty() && self.random.one_in(2) {
            // The second character may be unmappable alone. Without it, an encoder keeps waiting.
            let (pair, len) = (self.random.pick(&self.repertoire.joined), self.random.within(1..3));
            return pair.chars().take(len).for_each(|character| self.push(Piece::Char(character)));
        }
        let character = self.random.pick(&SPECIAL);
        self.push_scalar(character.into());
    }

    /// The first or last character of a sequence length, in this format or in another. Those of
    /// FSS-UTF are also those of UTF-8 and UTF-16, which the stream is decoded to.
    fn end_of_a_row(&mut self) {
        let other = self.random.pick(&LAYOUTS);
        let layout = self.random.pick(&[Layout::of(self.encoding).unwrap_or(other), other]);
        let rows = layout.row_starts.partition_point(|&start| start < END_OF_UNICODE);
        let start = self.random.pick(&layout.row_starts[..rows]);
        let value = self.random.pick(&[start - 1, start]);
        self.push_scalar(value);
    }

    /// A character with a byte that is ASCII punctuation, in this encoding or else in UTF-1.
    fn punctuation_as_trail_byte(&mut self) {
        /// A trail byte is a digit in this base, and the digit 0 is `!`.
        const BASE: u32 = 190;
        if let Some(character) = self.repertoire.with_punctuation_bytes.pick(&mut self.random) {
            return self.push(Piece::Char(character));
        }
        let row_start = self.random.pick(&[0x100, 0x100, 0x4016, 0x3_8E2E]);
        let last_digit = u32::from(self.random.pick(PUNCTUATION) - b'!');
        let value = row_start + self.random.value_within(0..85) * BASE + last_digit;
        self.push_scalar(value);
    }

    /// Any scalar value. Short sequences are as likely as long ones, of which there are far more.
    fn any_character(&mut self) {
        let end =
            self.random.pick(&[0x80, 0x100, 0x800, 0x4000, 0x1_0000, 0x2_0000, END_OF_UNICODE]);
        let value = self.random.value_within(0..end);
        self.push_scalar(value);
    }
}
