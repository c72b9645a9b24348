//! Counts the lines and columns of a text, so that a message can say where something is.

use std::fmt;

use memchr::{memchr, memchr_iter, memrchr};

/// U+0085 in UTF-8.
const NEXT_LINE: [u8; 2] = [0xC2, 0x85];

/// A place in the text of one input. Lines and columns start at 1, and a column is a character.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: u64,
    column: u64,
    /// Whether U+0085 ends a line too, as it does in EBCDIC.
    has_two_line_ends: bool,
}

/// How many of `items` are true. A sum in one byte lets the compiler add a whole vector at a time.
fn count(items: impl Iterator<Item = bool>) -> u64 {
    items.fold(0_u8, |sum, item| sum + u8::from(item)).into()
}

/// The most items that `count` takes, which is a whole number of vectors.
const BLOCK: usize = 224;

fn count_characters(text: &[u8]) -> u64 {
    let (blocks, rest) = text.as_chunks::<BLOCK>();
    let starts = |bytes: &[u8]| count(bytes.iter().map(|byte| !matches!(byte, 0x80..0xC0)));
    blocks.iter().map(|block| starts(block)).sum::<u64>() + starts(rest)
}

fn count_next_lines(text: &[u8]) -> u64 {
    let pairs = |(firsts, seconds): (&[u8], &[u8])| {
        count(firsts.iter().zip(seconds).map(|(&a, &b)| (a == NEXT_LINE[0]) & (b == NEXT_LINE[1])))
    };
    text.chunks(BLOCK).zip(text[1..].chunks(BLOCK)).map(pairs).sum()
}

impl Position {
    pub fn start(is_ebcdic: bool) -> Position {
        Position { line: 1, column: 1, has_two_line_ends: is_ebcdic }
    }

    /// The place after `text`, which starts here and is whole characters of UTF-8.
    pub fn after(mut self, text: &[u8]) -> Position {
        let (mut ends, mut last) = (0, memrchr(b'\n', text));
        if last.is_some() {
            ends += memchr_iter(b'\n', text).count() as u64;
        }
        if self.has_two_line_ends && memchr(NEXT_LINE[1], text).is_some() {
            ends += count_next_lines(text);
            let is_next_line = |&end: &usize| text[..=end].ends_with(&NEXT_LINE);
            if ends > 0 {
                last = last.max(memchr_iter(NEXT_LINE[1], text).rfind(is_next_line));
            }
        }
        self.line += ends;
        self.column = match last {
            Some(end) => 1 + count_characters(&text[end + 1..]),
            None => self.column + count_characters(text),
        };
        self
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}
