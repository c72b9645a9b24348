//! Encodes a double-byte code page.

use core::mem;

use super::DoubleBytePage;
use crate::format::{SHIFT_IN, SHIFT_OUT};
use crate::run::{Runner, Text};
use crate::stream::{Emitted, Emitter, Growth, InputForm};

/// Covers a character that was held, the shift of the first character, and the SI at the end.
const EDGES: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct DoubleByteEmitter {
    page: &'static DoubleBytePage,
    is_double_byte: bool,
    /// A character that is not written yet, because the next one may share a cell with it.
    held: Option<char>,
}

impl DoubleByteEmitter {
    #[inline]
    pub(crate) fn new(page: &'static DoubleBytePage) -> DoubleByteEmitter {
        DoubleByteEmitter { page, is_double_byte: false, held: None }
    }

    fn shift_in(&mut self, out: &mut Emitted) {
        if mem::replace(&mut self.is_double_byte, false) {
            out.push(&[SHIFT_IN]);
        }
    }

    /// Appends the cell that holds exactly these characters. Returns whether there is one.
    fn emit_cell(&mut self, first: char, second: Option<char>, out: &mut Emitted) -> bool {
        let Some(cell) = self.page.cells.cell(first, second) else { return false };
        if !mem::replace(&mut self.is_double_byte, true) {
            out.push(&[SHIFT_OUT]);
        }
        out.push(&cell.to_be_bytes());
        true
    }
}

impl Emitter for DoubleByteEmitter {
    fn emit(&mut self, character: char, out: &mut Emitted) -> Result<(), char> {
        if let Some(first) = self.held.take() {
            if self.emit_cell(first, Some(character), out) {
                return Ok(());
            }
            self.emit_cell(first, None, out);
        }
        if self.page.cells.may_join(character) {
            self.held = Some(character);
        } else if !self.emit_cell(character, None, out) {
            self.shift_in(out);
            match (self.page.single.byte(character.into()), u8::try_from(character)) {
                (Some(byte), _) => out.push(&[byte]),
                // As in ISO-2022-JP, not even a character reference may bring a shift back.
                (None, Ok(SHIFT_OUT | SHIFT_IN)) => return Err(char::REPLACEMENT_CHARACTER),
                (None, _) => return Err(character),
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn run<T: Text>(&mut self, _: &mut Runner, src: &[T::Unit], dst: &mut [u8]) -> (usize, usize) {
        let (single, from_unicode) = (self.page.single, self.page.cells.from_unicode);
        let (mut read, mut written, mut is_double_byte) = (0, 0, self.is_double_byte);
        while self.held.is_none()
            && let Ok((value, len)) = T::default().decode(&src[read..])
            && let Some(room) = dst[written..].first_chunk_mut::<3>()
        {
            // The shift is always stored. If the mode stays, the character overwrites it.
            if let Ok(unit @ 0x80..) = u16::try_from(value)
                && let Some(cell) = from_unicode.get(unit)
            {
                let at = usize::from(!mem::replace(&mut is_double_byte, true));
                room[0] = SHIFT_OUT;
                room[at..][..2].copy_from_slice(&cell.to_be_bytes());
                written += at + 2;
            } else if let Some(byte) = single.byte(value) {
                let at = usize::from(mem::replace(&mut is_double_byte, false));
                room[0] = SHIFT_IN;
                room[at] = byte;
                written += at + 1;
            } else {
                break;
            }
            read += len;
        }
        self.is_double_byte = is_double_byte;
        (read, written)
    }

    #[inline]
    fn is_pending(&self) -> bool {
        self.is_double_byte || self.held.is_some()
    }

    fn finish(&mut self, out: &mut Emitted) {
        if let Some(first) = self.held.take() {
            self.emit_cell(first, None, out);
        }
        self.shift_in(out);
    }

    /// The worst text changes the mode at every character: "Жa" is SO, two bytes, SI and one byte.
    #[inline]
    fn growth(&self, input: InputForm) -> Growth {
        match input {
            InputForm::Utf8 => Growth::ratio(5, 3).plus(EDGES),
            InputForm::Utf16 => Growth::ratio(5, 2).plus(EDGES),
        }
    }
}
