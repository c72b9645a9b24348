//! The single-byte EBCDIC code pages.
//!
//! A page is a table from bytes to characters, with its inverse. The table has two steps, so that
//! pages can share them, and so that a kernel can recognise ASCII after the first:
//!
//! ```text
//! byte  --ByteMap-->  plain code  --CharacterTable-->  character
//! C1                  41                               A
//! 9F                  A4                               € in page 1140, and ¤ in page 037
//! ```
//!
//! The plain code of an ASCII character is its value. If a page holds Latin-1, so is every other.

mod characters;
pub(crate) mod tables;

pub(crate) use self::characters::{CharacterTable, Repertoire, Utf8Entry};
use super::{ByteMap, Form, MalformedKind, SequenceError};

/// The plain code that is `¤` in Latin-1, and `€` in the pages that have it in its place.
pub(crate) const CURRENCY_SIGN: u8 = 0xA4;

#[derive(Clone, Copy)]
pub(crate) struct CodePage {
    pub(crate) map: &'static ByteMap,
    pub(crate) characters: &'static CharacterTable,
}

impl CodePage {
    /// A page and its `SWAPLFNL` variant.
    pub(crate) const fn both(
        [standard, swapped]: &'static [ByteMap; 2],
        characters: &'static CharacterTable,
    ) -> [CodePage; 2] {
        [CodePage { map: standard, characters }, CodePage { map: swapped, characters }]
    }

    /// Whether its characters are those of Latin-1, perhaps with `€` in place of `¤`.
    #[inline(always)]
    pub(crate) fn holds_latin_1(&self) -> bool {
        matches!(self.characters.repertoire, Repertoire::Latin1 | Repertoire::Latin1WithEuro)
    }

    /// The character of `byte`, unless the page leaves it unassigned.
    #[inline(always)]
    pub(crate) fn character(&self, byte: u8) -> Option<u16> {
        self.characters.character(self.map.plain(byte))
    }

    /// As `character`, in UTF-8.
    #[inline(always)]
    pub(crate) fn utf8(&self, byte: u8) -> Utf8Entry {
        self.characters.utf8(self.map.plain(byte))
    }

    /// The byte for `value`, unless it is unmappable.
    #[inline(always)]
    pub(crate) fn byte(&self, value: u32) -> Option<u8> {
        self.characters.code(value).map(|plain| self.map.ebcdic(plain))
    }
}

impl Form for &'static CodePage {
    type Unit = u8;

    const IS_MAPPED: bool = true;

    #[inline(always)]
    fn decode(self, src: &[u8]) -> Result<(u32, usize), SequenceError> {
        let character = self.character(*src.first().ok_or(SequenceError::truncated(0))?);
        Ok((character.ok_or(SequenceError::new(MalformedKind::StrayByte, 1))?.into(), 1))
    }

    #[inline(always)]
    fn encode(self, value: u32, dst: &mut [u8]) -> Option<usize> {
        *dst.first_mut()? = self.byte(value)?;
        Some(1)
    }

    #[inline(always)]
    fn has_all_of_ascii(self) -> bool {
        self.characters.repertoire != Repertoire::PartOfAscii
    }

    #[inline(always)]
    fn ascii(self, unit: u8) -> u16 {
        self.map.plain(unit).into()
    }

    #[inline(always)]
    fn ascii_unit(self, ascii: u8) -> u8 {
        self.map.ebcdic(ascii)
    }
}
