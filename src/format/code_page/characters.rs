//! The character of each plain code of a page, and the plain code of each character.

/// What a table has for a byte that the page leaves unassigned. No page has U+FFFD itself.
const UNASSIGNED: u16 = 0xFFFD;

/// Which characters a table has. This decides which kernels can convert it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Repertoire {
    Latin1,
    /// Latin-1 with `€` in place of `¤`.
    Latin1WithEuro,
    /// All of ASCII, and any other characters.
    AsciiAndOthers,
    /// Some of the plain codes below `80` are not ASCII characters.
    PartOfAscii,
}

/// A character in UTF-8. The three low bytes are its sequence, and the two top bits its length.
///
/// A loop can store the whole entry and advance by the length, with no branch.
#[derive(Clone, Copy)]
pub(crate) struct Utf8Entry(u32);

impl Utf8Entry {
    const UNASSIGNED_FLAG: u32 = 1 << 24;

    #[inline(always)]
    pub(crate) const fn new(character: u16) -> Utf8Entry {
        let value = character as u32;
        Utf8Entry(match character {
            ..0x80 => 1 << 30 | value,
            0x80..0x800 => 2 << 30 | 0x80C0 | (value & 0x3F) << 8 | value >> 6,
            _ => {
                3 << 30 | 0x80_80E0 | (value & 0x3F) << 16 | (value >> 6 & 0x3F) << 8 | value >> 12
            }
        })
    }

    /// Whether all of `entries` are characters.
    #[inline(always)]
    pub(crate) fn are_assigned<const N: usize>(entries: [Utf8Entry; N]) -> bool {
        entries.iter().fold(0, |bits, entry| bits | entry.0) & Self::UNASSIGNED_FLAG == 0
    }

    /// The sequence, followed by arbitrary bytes.
    #[inline(always)]
    pub(crate) fn bytes(self) -> [u8; 4] {
        self.0.to_le_bytes()
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        (self.0 >> 30) as usize
    }
}

/// The inverse is a perfect hash, which a vector can compute too. A character beyond ASCII has the
/// slot `low byte + offsets[bucket]`, and that slot holds its plain code.
#[repr(C, align(32))]
pub(crate) struct CharacterTable {
    /// The low and the high byte of the character of each plain code.
    pub(crate) low: [u8; 256],
    pub(crate) high: [u8; 256],
    utf8: [Utf8Entry; 256],
    pub(crate) slots: [u8; 256],
    pub(crate) offsets: [u8; 32],
    pub(crate) repertoire: Repertoire,
    /// The most UTF-8 that one byte gives, including U+FFFD for an unassigned one.
    pub(crate) longest_utf8: u8,
}

impl CharacterTable {
    /// If two plain codes have the same character, the inverse gives the lower one.
    pub(crate) const fn new(characters: [u16; 256], offsets: [u8; 32]) -> CharacterTable {
        // Starting from Latin-1 saves most of the steps that the compiler would have to evaluate.
        let mut table = CharacterTable { offsets, ..CharacterTable::LATIN_1_WITHOUT_INVERSE };
        let mut code = 256;
        while code > 0 {
            code -= 1;
            let character = characters[code];
            if character as usize != code {
                table.replace(code, character);
            }
            if character >= 0x80 && character != UNASSIGNED {
                let slot = table.slot(character);
                let other = table.slots[slot] as usize;
                assert!(
                    other == 0 || characters[other] == character,
                    "two characters share a slot"
                );
                table.slots[slot] = code as u8;
            }
        }
        table
    }

    const LATIN_1_WITHOUT_INVERSE: CharacterTable = {
        let (mut low, mut utf8, mut code) = ([0; 256], [Utf8Entry(0); 256], 0);
        while code < 256 {
            (low[code], utf8[code]) = (code as u8, Utf8Entry::new(code as u16));
            code += 1;
        }
        let (repertoire, longest_utf8) = (Repertoire::Latin1, 2);
        CharacterTable {
            low,
            high: [0; 256],
            utf8,
            slots: [0; 256],
            offsets: [0; 32],
            repertoire,
            longest_utf8,
        }
    };

    /// Gives `code` another character than it has in Latin-1. Codes come in decreasing order.
    const fn replace(&mut self, code: usize, character: u16) {
        (self.low[code], self.high[code]) = (character as u8, (character >> 8) as u8);
        self.utf8[code] = match character {
            UNASSIGNED => Utf8Entry(Utf8Entry::UNASSIGNED_FLAG),
            _ => Utf8Entry::new(character),
        };
        if character >= 0x800 {
            self.longest_utf8 = 3;
        }
        self.repertoire = match (self.repertoire, code, character) {
            (_, ..0x80, _) => Repertoire::PartOfAscii,
            (Repertoire::Latin1, 0xA4, 0x20AC) => Repertoire::Latin1WithEuro,
            _ => Repertoire::AsciiAndOthers,
        };
    }

    /// A bucket has 64 consecutive characters, and a few such groups that are far from them.
    #[inline(always)]
    const fn slot(&self, character: u16) -> usize {
        let bucket = ((character >> 6) + (character >> 13)) % 32;
        (character as u8).wrapping_add(self.offsets[bucket as usize]) as usize
    }

    #[inline(always)]
    fn unit(&self, code: u8) -> u16 {
        u16::from_le_bytes([self.low[usize::from(code)], self.high[usize::from(code)]])
    }

    #[inline(always)]
    pub(super) fn character(&self, code: u8) -> Option<u16> {
        Some(self.unit(code)).filter(|&unit| unit != UNASSIGNED)
    }

    #[inline(always)]
    pub(super) fn utf8(&self, code: u8) -> Utf8Entry {
        self.utf8[usize::from(code)]
    }

    /// The plain code of the character `value`, if the table has it.
    #[inline(always)]
    pub(super) fn code(&self, value: u32) -> Option<u8> {
        let code = if value < 0x80 { value as u8 } else { self.slots[self.slot(value as u16)] };
        (u32::from(self.unit(code)) == value).then_some(code)
    }
}
