//! The kinds of character that the guess tells apart. They come from Unicode's blocks.

use crate::guess::controls;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Class {
    /// White space, the controls that text has, digits, and punctuation that may stand anywhere.
    #[default]
    Plain,
    /// An accent or the like, which belongs to the character before it.
    Mark,
    /// A symbol of Latin-1, or another that prose has.
    Sign,
    /// Any other symbol.
    Symbol,
    /// Any other control, or a value that is private or unassigned.
    NoText,
    /// Any character in the blocks of a script, named by a value in the first of them.
    Letter(u32),
}

use Class::*;

pub(super) const LATIN: Class = Letter(0x41);
pub(super) const GREEK: Class = Letter(0x370);
pub(super) const CYRILLIC: Class = Letter(0x400);
const HEBREW: Class = Letter(0x590);
const ARABIC: Class = Letter(0x600);
const DEVANAGARI: Class = Letter(0x900);
const THAI: Class = Letter(0xE00);
const MYANMAR: Class = Letter(0x1000);
const GEORGIAN: Class = Letter(0x10A0);
const ETHIOPIC: Class = Letter(0x1200);
const CHEROKEE: Class = Letter(0x13A0);
const CANADIAN: Class = Letter(0x1400);

/// Ideographs, kana and Hangul, which are written together.
const EAST_ASIAN: Class = Letter(0x4E00);

/// The scripts that most text is in.
pub(super) const COMMON_SCRIPTS: [Class; 8] =
    [LATIN, GREEK, CYRILLIC, HEBREW, ARABIC, DEVANAGARI, THAI, EAST_ASIAN];

/// Whether this is a Greek or Cyrillic letter that is no longer written. In UTF-1, these have the
/// bytes of EUC-JP's kana.
#[inline]
pub(super) fn is_archaic(character: char) -> bool {
    matches!(character, '\u{3D8}'..='\u{3EF}' | '\u{460}'..='\u{489}')
}

#[inline]
pub(super) fn class(character: char) -> Class {
    match character {
        'A'..='Z' | 'a'..='z' => LATIN,
        _ if controls::is_unusual(character) => NoText,
        ..='\u{A0}' => Plain,
        '¡'..='¿' | '×' | '÷' => Sign,
        'À'..='\u{2AF}' => LATIN,
        _ => beyond_latin(character.into()),
    }
}

#[inline]
fn beyond_latin(value: u32) -> Class {
    match value {
        0x2B0..0x370 | 0x1AB0..0x1B00 | 0x1DC0..0x1E00 | 0x200B..0x2010 | 0xFE00..0xFE10 => Mark,
        0xFEFF | 0xE_0000..0xE_01F0 => Mark,
        // The first two are the full stops that India's scripts share.
        0x964 | 0x965 | 0x2000..0x2070 | 0x3000..0x3040 | 0xFE10..0xFE70 | 0xFF00..0xFFF0 => Plain,
        0x2070..0x20C1 | 0x2100..0x2195 | 0x2212 | 0xFFFD | 0x1_F000..0x1_FC00 => Sign,
        0x20C1..0x2C00 | 0x2DE0..0x3000 | 0x3190..0x3400 => Symbol,
        0xE000..0xF900 | 0xFDD0..0xFDF0 | 0xFFF0..0x1_0000 | 0x1_FC00..0x2_0000 | 0x3_4000.. => {
            NoText
        }

        0x1D00..0x1F00 | 0x2C60..0x2C80 | 0xA700..0xA800 | 0xAB30..0xAB70 | 0xFB00..0xFB13 => LATIN,
        0x370..0x400 | 0x1F00..0x2000 => GREEK,
        0x400..0x530 | 0xA640..0xA6A0 => CYRILLIC,
        0x530..0x590 => Letter(0x530),
        0x590..0x600 | 0xFB1D..0xFB50 => HEBREW,
        // With Syriac, Thaana and N'Ko, which borrow its punctuation.
        0x600..0x800 | 0x870..0x900 | 0xFB50..0xFF00 => ARABIC,
        0x900..0xF00 => Letter(value & !0x7F),
        0x1000..0x10A0 | 0xA9E0..0xAA00 | 0xAA60..0xAA80 => MYANMAR,
        0x10A0..0x1100 | 0x1C90..0x1CC0 | 0x2D00..0x2D30 => GEORGIAN,
        0x1200..0x13A0 | 0x2D80..0x2DE0 | 0xAB00..0xAB30 => ETHIOPIC,
        0x13A0..0x1400 | 0xAB70..0xABC0 => CHEROKEE,
        0x1400..0x1680 | 0x18B0..0x1900 => CANADIAN,
        // Rare ideographs today, and Hangul in Unicode 1.1. Neither mixes much with the rest.
        0x3400..0x4E00 => Letter(0x3400),
        0x1100..0x1200 | 0x3040..0xA000 | 0xAC00..0xFB00 | 0x2_0000.. => EAST_ASIAN,
        // Yi and Vai, and the large scripts of antiquity.
        0xA000..0xA640 | 0x1_2000..0x1_9000 => Letter(value & !0xFFF),
        _ => Letter(value & !0xFF),
    }
}
