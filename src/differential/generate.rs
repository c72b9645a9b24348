//! Builds arbitrary streams, from runs of the characters and errors that break real code.

use std::ops::Range;
use std::vec;
use std::vec::Vec;

use quickcheck::Gen;

use super::layout::{END_OF_VALUES, LAYOUTS, Layout};
use super::piece::{HIGH_SURROGATES, LOW_SURROGATES, Piece};
use super::random::{one_in, pick, value_within, within};
use super::stream::Stream;
use crate::Format;

const END_OF_UNICODE: u32 = 0x11_0000;
const SURROGATES: Range<u32> = HIGH_SURROGATES.start..LOW_SURROGATES.end;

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

/// Appends one piece, or a few that belong together.
type Source = fn(&mut Builder<'_>);

const WELL_FORMED: [Source; 9] = [
    |builder| builder.word_character(),
    |builder| builder.word_character(),
    |builder| builder.punctuation(),
    |builder| builder.line_end(),
    |builder| builder.c1_control(),
    |builder| builder.special_character(),
    |builder| builder.end_of_a_row(),
    |builder| builder.punctuation_as_trail_byte(),
    |builder| builder.any_character(),
];

const MALFORMED: [Source; 5] = [
    |builder| builder.stray_byte(),
    |builder| builder.truncated(),
    |builder| builder.truncated(),
    |builder| builder.not_scalar(),
    |builder| builder.overlong(),
];

/// An arbitrary stream in one of the three formats.
pub(super) fn stream(g: &mut Gen) -> Stream {
    let layout = pick(g, &LAYOUTS);
    loop {
        let mut builder = Builder { g, layout, pieces: Vec::new() };
        builder.fill();
        // Now and then the pieces happen to start with a signature.
        if let Some(stream) = Stream::generated(layout, builder.pieces) {
            return stream;
        }
    }
}

struct Builder<'a> {
    g: &'a mut Gen,
    layout: &'static Layout,
    /// No two neighbours may merge.
    pieces: Vec<Piece>,
}

impl Builder<'_> {
    fn fill(&mut self) {
        let count = self.piece_count();
        let is_malformed = one_in(self.g, 2);
        while self.pieces.len() < count {
            self.run(count - self.pieces.len(), is_malformed);
        }
        if is_malformed {
            if one_in(self.g, 2) {
                self.truncated();
            } else if self.pieces.iter().all(|piece| piece.as_char().is_some()) {
                pick(self.g, &MALFORMED)(self);
            }
        }
    }

    fn piece_count(&mut self) -> usize {
        let size = self.g.size();
        let counts = match within(self.g, 0..16) {
            // Shorter than the bytes that BOM sniffing waits for.
            0 => 0..4,
            1..=11 => size / 20..size + 1,
            12 | 13 => size..size * 20 + 1,
            // At quickcheck's default size of 100 this is over 8 KiB, whatever the pieces are.
            _ => size * 82..size * 100 + 1,
        };
        within(self.g, counts)
    }

    /// Appends about `limit` pieces at most. Some runs draw on one source, so that they are uniform
    /// in how much they grow when decoded. The others mix sources, so that all kinds of piece meet.
    fn run(&mut self, limit: usize, is_malformed: bool) {
        let mut sources = vec![];
        match within(self.g, 0..8) {
            // These take more bytes in UTF-8 than in the stream, where the format allows it.
            0 if is_malformed => sources.push((|builder| builder.stray_byte()) as Source),
            0 | 1 => sources.push(|builder| builder.c1_control()),
            2 | 3 => sources.push(pick(self.g, &WELL_FORMED)),
            _ => {
                sources.extend(WELL_FORMED);
                if is_malformed {
                    sources.extend([pick(self.g, &MALFORMED), pick(self.g, &MALFORMED)]);
                }
            }
        }
        let longest = pick(self.g, &[limit.min(8), limit.min(64), limit]);
        for _ in 0..within(self.g, 1..longest + 1) {
            pick(self.g, &sources)(self);
        }
    }

    /// Appends `piece`, after a separator if it could merge with the piece before it.
    fn push(&mut self, piece: Piece) {
        if self.pieces.last().is_some_and(|last| last.may_merge_with(piece, self.layout)) {
            self.pieces.push(Piece::Char(pick(self.g, &[' ', '\n', '\r'])));
        }
        self.pieces.push(piece);
    }

    /// Appends `value` if it is a scalar value.
    fn push_scalar(&mut self, value: u32) {
        if let Some(character) = char::from_u32(value) {
            self.push(Piece::Char(character));
        }
    }

    fn word_character(&mut self) {
        let byte = pick(self.g, b"aeinstzAEZ019   ");
        self.push_scalar(byte.into());
    }

    fn punctuation(&mut self) {
        let byte = pick(self.g, PUNCTUATION);
        self.push_scalar(byte.into());
    }

    fn line_end(&mut self) {
        pick(self.g, &LINE_ENDS).chars().for_each(|character| self.push(Piece::Char(character)));
    }

    fn c1_control(&mut self) {
        let value = value_within(self.g, 0x80..0xA0);
        self.push_scalar(value);
    }

    fn special_character(&mut self) {
        let character = pick(self.g, &SPECIAL);
        self.push(Piece::Char(character));
    }

    /// The first or last character of a sequence length, in this format or in another. Those of
    /// FSS-UTF are also those of UTF-8 and UTF-16, which the stream is decoded to.
    fn end_of_a_row(&mut self) {
        let other = pick(self.g, &LAYOUTS);
        let layout = pick(self.g, &[self.layout, other]);
        let rows = layout.row_starts.partition_point(|&start| start < END_OF_UNICODE);
        let start = pick(self.g, &layout.row_starts[..rows]);
        let value = pick(self.g, &[start - 1, start]);
        self.push_scalar(value);
    }

    /// A character whose last byte in UTF-1 is ASCII punctuation.
    fn punctuation_as_trail_byte(&mut self) {
        /// A trail byte is a digit in this base, and the digit 0 is `!`.
        const BASE: u32 = 190;
        let row_start = pick(self.g, &[0x100, 0x100, 0x4016, 0x3_8E2E]);
        let last_digit = u32::from(pick(self.g, PUNCTUATION) - b'!');
        let value = row_start + value_within(self.g, 0..85) * BASE + last_digit;
        self.push_scalar(value);
    }

    /// Any scalar value. Short sequences are as likely as long ones, of which there are far more.
    fn any_character(&mut self) {
        let end = pick(self.g, &[0x80, 0x100, 0x800, 0x4000, 0x1_0000, 0x2_0000, END_OF_UNICODE]);
        let value = value_within(self.g, 0..end);
        self.push_scalar(value);
    }

    fn stray_byte(&mut self) {
        // In UTF-1 nearly every trail byte also starts a sequence.
        let byte = if self.layout.format == Format::Utf1 || one_in(self.g, 2) {
            pick(self.g, self.layout.invalid_leads)
        } else {
            self.trail_byte()
        };
        self.push(Piece::Stray(byte));
    }

    fn trail_byte(&mut self) -> u8 {
        let bytes = &self.layout.trail_bytes[within(self.g, 0..self.layout.trail_bytes.len())];
        bytes.start() + within(self.g, 0..bytes.len()) as u8
    }

    /// The start of a sequence of any length.
    fn truncated(&mut self) {
        let starts = self.layout.row_starts;
        let row = within(self.g, 0..starts.len());
        let end = starts.get(row + 1).copied().unwrap_or(END_OF_VALUES);
        let any = value_within(self.g, starts[row]..end);
        // The start of a signature keeps a decoder that sniffs waiting.
        let value = pick(self.g, &[starts[row], end - 1, 0xFEFF, any, any, any]);
        let len = within(self.g, 1..self.layout.encode(value).len()) as u8;
        self.push(Piece::Truncated { value, len });
    }

    fn not_scalar(&mut self) {
        let values = if one_in(self.g, 2) {
            SURROGATES
        } else {
            END_OF_UNICODE..pick(self.g, &[0x20_0000, 0x400_0000, END_OF_VALUES])
        };
        let any = value_within(self.g, values.clone());
        let value = pick(self.g, &[values.start, values.end - 1, any, any]);
        self.push(Piece::NotScalar(value));
    }

    /// A longer form than a value needs. No well-formed sequence starts with its first two bytes,
    /// so the lead byte is an error by itself, and each later byte is read afresh.
    fn overlong(&mut self) {
        let layout = self.layout;
        if layout.format == Format::Utf1 {
            self.push(Piece::Truncated { value: 0xA0, len: 1 });
            return self.punctuation();
        }
        let (value, zero) = (pick(self.g, layout.row_starts), *layout.trail_bytes[0].start());
        let first = layout.encode(value);
        if first[1] == zero {
            // The overlong forms of this length have lead bytes of their own.
            let lead = pick(self.g, layout.invalid_leads);
            self.push(Piece::Stray(lead));
        } else {
            self.push(Piece::Truncated { value, len: 1 });
        }
        (2..first.len()).for_each(|_| self.push(Piece::Stray(zero)));
        let last = self.trail_byte();
        self.push(Piece::Stray(last));
    }
}
