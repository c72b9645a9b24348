//! The outputs that have only the first characters of Unicode, and whose labels the WHATWG standard
//! gives to a larger encoding.

use super::latin_1;

#[derive(Clone, Copy, PartialEq)]
pub enum Subset {
    Ascii,
    Latin1,
    Ucs2,
}

impl Subset {
    /// The subset that `label`, in lower case, names. ASCII and ISO 8859-1 are windows-1252 unless
    /// the user `transliterates`, which is done to be rid of just the quotes and dashes that it adds.
    pub fn for_label(label: &str, transliterates: bool) -> Option<Subset> {
        match label {
            "ucs-2" | "iso-10646-ucs-2" | "csunicode" => Some(Subset::Ucs2),
            "ascii" | "us-ascii" | "ansi_x3.4-1968" if transliterates => Some(Subset::Ascii),
            _ => (transliterates && latin_1::is_label(label)).then_some(Subset::Latin1),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Subset::Ascii => "US-ASCII",
            Subset::Latin1 => "ISO-8859-1",
            Subset::Ucs2 => "UCS-2",
        }
    }

    /// The first character of the UTF-8 `text` that is outside the subset, and its index.
    pub fn first_unmappable(self, text: &[u8]) -> Option<(usize, char)> {
        // These are the first bytes of U+0080, U+0100 and U+10000, or else start no character.
        let least = match self {
            Subset::Ascii => 0xC2,
            Subset::Latin1 => 0xC4,
            Subset::Ucs2 => 0xF0,
        };
        // The search by blocks is one that the compiler vectorises.
        const BLOCK: usize = 64;
        let highest = |block: &[u8]| block.iter().fold(0, |highest, &byte| byte.max(highest));
        let start = BLOCK * text.chunks(BLOCK).position(|block| highest(block) >= least)?;
        let index = start + text[start..].iter().position(|&byte| byte >= least)?;
        let sequence = text[index..].get(..text[index].leading_ones() as usize)?;
        Some((index, str::from_utf8(sequence).ok()?.chars().next()?))
    }
}
