//! Decodes a double-byte code page.

use super::DoubleBytePage;
use crate::format::{MalformedKind, SHIFT_IN, SHIFT_OUT};
use crate::run::{Runner, Text};
use crate::stream::{EstimateOf, Growth, Scanner, Token};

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

    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn is_unshifted(&self) -> bool {
        matches!(self.mode, Mode::SingleByte)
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

    /// Decodes single bytes up to a shift or an unassigned byte. They are mostly ASCII.
    #[inline(always)]
    fn run_singles<T: Text>(&self, src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
        let len = T::map_ascii(&self.page.ascii, src, dst);
        if src.get(len) == Some(&SHIFT_OUT) {
            return (len, len);
        }
        let (read, written) = T::decode_page(&self.page.single, &src[len..], &mut dst[len..]);
        (len + read, len + written)
    }

    /// Decodes cells up to one that is not a single character of the BMP. It also takes a single
    /// byte between SI and SO, which is how Korean has a space after each word.
    #[inline(always)]
    fn run_cells<T: Text>(&self, src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
        let (single, to_unicode) = (self.page.single, self.page.cells.to_unicode);
        let (room, mut rest, mut free) = (dst.len(), src, dst);
        while let Some(&[first, second, third]) = rest.first_chunk()
            && let Some(output) = free.first_chunk_mut()
        {
            if first == SHIFT_IN {
                let Some(unit) = single.character(second).filter(|_| third == SHIFT_OUT) else {
                    break;
                };
                let len = T::store_bmp(unit, output);
                (rest, free) = (&rest[3..], &mut free[len..]);
                continue;
            }
            // The first arm is the same as the second, but the compiler knows its output's length.
            let len = match to_unicode.get(u16::from_be_bytes([first, second])) {
                Some(unit @ 0x800..0xD800) => T::store_bmp(unit, output),
                Some(unit @ (..0x800 | 0xE000..)) => T::store_bmp(unit, output),
                _ => break,
            };
            (rest, free) = (&rest[2..], &mut free[len..]);
        }
        (src.len() - rest.len(), room - free.len())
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
                Mode::SingleByte => self.run_singles::<T>(rest, free),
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
