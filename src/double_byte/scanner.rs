//! Decodes a double-byte code page.

use super::{DoubleBytePage, SHIFT_IN, SHIFT_OUT};
use crate::format::MalformedKind;
use crate::simd::Text;
use crate::stream::{EstimateOf, Growth, Runner, Scanner, Token};

/// Two of these are the ideographic space. It is the only cell that has this byte.
const SPACE: u8 = 0x40;

#[derive(Clone, Copy)]
enum Mode {
    SingleByte,
    DoubleByte,
    /// The next byte ends a cell that holds two characters, and gives this second one. Each of the
    /// two is a token of one byte, so that the least output that the API allows is enough.
    SecondCharacter(char),
}

#[derive(Clone, Copy)]
pub(crate) struct DoubleByteScanner {
    page: &'static DoubleBytePage,
    mode: Mode,
}

impl DoubleByteScanner {
    #[inline]
    pub(crate) fn new(page: &'static DoubleBytePage) -> DoubleByteScanner {
        DoubleByteScanner { page, mode: Mode::SingleByte }
    }

    /// A half-width katakana is one byte, and three bytes of UTF-8.
    pub(crate) const fn growth(output: EstimateOf) -> Growth {
        Growth::decoding(3, output)
    }

    /// As [`Scanner::scan`], in double-byte mode.
    fn scan_cell(&mut self, bytes: &[u8], last: bool) -> Option<(Token, usize)> {
        let cell = match *bytes {
            [SPACE, SPACE, ..] | [0x41..=0xFE, 0x41..=0xFE, ..] => {
                u16::from_be_bytes([bytes[0], bytes[1]])
            }
            [SPACE..=0xFE] if !last => return None,
            [SPACE..=0xFE, ..] => return Some((Token::Malformed(MalformedKind::CutShort), 1)),
            _ => return Some((Token::Malformed(MalformedKind::StrayByte), 1)),
        };
        Some(match self.page.cells.characters(cell) {
            Some((character, None)) => (Token::Character(character.into()), 2),
            Some((first, Some(second))) => {
                self.mode = Mode::SecondCharacter(second);
                (Token::Character(first.into()), 1)
            }
            None => (Token::INVALID, 2),
        })
    }

    /// Decodes cells up to one that is not a single character of the BMP.
    #[inline(always)]
    fn run_cells<T: Text>(&self, src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
        let (to_unicode, mut read, mut written) = (self.page.cells.to_unicode, 0, 0);
        for &cell in src.as_chunks().0 {
            if let Some(unit) = to_unicode.get(u16::from_be_bytes(cell))
                && let Some(character) = char::from_u32(unit.into())
                && let Some(len) = T::default().encode(character.into(), &mut dst[written..])
            {
                (read, written) = (read + cell.len(), written + len);
            } else {
                break;
            }
        }
        (read, written)
    }
}

impl Scanner for DoubleByteScanner {
    fn scan(&mut self, bytes: &[u8], last: bool) -> Option<(Token, usize)> {
        let (mode, token) = match (self.mode, bytes[0]) {
            (Mode::SecondCharacter(second), _) => {
                (Mode::DoubleByte, Token::Character(second.into()))
            }
            (_, SHIFT_OUT) => (Mode::DoubleByte, Token::Shift),
            (_, SHIFT_IN) => (Mode::SingleByte, Token::Shift),
            (Mode::DoubleByte, _) => return self.scan_cell(bytes, last),
            (Mode::SingleByte, byte) => match self.page.single.character(byte) {
                Some(unit) => (Mode::SingleByte, Token::Character(unit.into())),
                None => (Mode::SingleByte, Token::Malformed(MalformedKind::StrayByte)),
            },
        };
        self.mode = mode;
        Some((token, 1))
    }

    #[inline(never)]
    fn run<T: Text>(&mut self, _: &mut Runner, src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
        let (mut read, mut written) = (0, 0);
        loop {
            let (rest, free) = (&src[read..], &mut dst[written..]);
            let run = match self.mode {
                Mode::SingleByte => T::decode_page(&self.page.single, rest, free),
                Mode::DoubleByte => self.run_cells::<T>(rest, free),
                Mode::SecondCharacter(_) => return (read, written),
            };
            (read, written) = (read + run.0, written + run.1);
            self.mode = match src.get(read) {
                Some(&SHIFT_OUT) => Mode::DoubleByte,
                Some(&SHIFT_IN) => Mode::SingleByte,
                _ => return (read, written),
            };
            read += 1;
        }
    }
}
