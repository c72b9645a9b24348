//! What a character costs whatever the language, by itself and beside its neighbours.
//!
//! These numbers are not counted. They are estimates that have to suit prose, records and program
//! text alike, and `benches/guesses` shows the effect of changing them.

use super::histogram::{Neighbour, Occurrences};
use crate::guess::cost::{BIT, Cost};

/// The character of each byte in single-byte mode, or U+FFFD.
pub(super) type Characters = [char; 256];

/// The groups whose shares of the text are taken from the sample, so that upper-case text, numbers
/// and Latin words in another script cost nothing extra.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Group {
    LowerLatin,
    UpperLatin,
    /// The letters of other scripts, including those that have no case.
    LowerOther,
    UpperOther,
    /// The combining tone marks of Vietnamese, which go with letters of either case.
    ToneMark,
    NonLetter,
}

impl Group {
    pub(super) const COUNT: usize = 6;

    #[inline]
    pub(super) fn is_latin(self) -> bool {
        matches!(self, Group::LowerLatin | Group::UpperLatin | Group::ToneMark)
    }

    #[inline]
    pub(super) fn of(character: char) -> Group {
        match character {
            'a'..='z' => Group::LowerLatin,
            'A'..='Z' => Group::UpperLatin,
            ..'À' => Group::NonLetter,
            '×' | '÷' | '\u{60C}' | '\u{61B}' | '\u{61F}' | '\u{660}'..='\u{669}' => {
                Group::NonLetter
            }
            '\u{384}' | '\u{385}' | '฿' | '๐'..='๙' => Group::NonLetter,
            '\u{300}'..='\u{36F}' => Group::ToneMark,
            'À'..='\u{24F}' => {
                if character.is_uppercase() {
                    Group::UpperLatin
                } else {
                    Group::LowerLatin
                }
            }
            '\u{370}'..='\u{EFF}' | '\u{FE70}'..='\u{FEFC}' | '\u{FF66}'..='\u{FFDC}' => {
                if character.is_uppercase() {
                    Group::UpperOther
                } else {
                    Group::LowerOther
                }
            }
            _ => Group::NonLetter,
        }
    }
}

/// The costs of a character that is not a letter.
pub(super) struct Symbol {
    /// Its cost among such characters in ordinary text.
    pub(super) first: Cost,
    /// A text that has a symbol once may be full of it. So each further occurrence costs at most
    /// this much more than its frequency in the sample implies.
    pub(super) surcharge: Cost,
}

#[inline]
pub(super) fn symbol(character: char) -> Symbol {
    let (first, surcharge) = match character {
        ' ' => (1, 0),
        '0'..='9' => (5, 0),
        // Which of the two line ends is line feed is decided apart from the score.
        '.' | ',' | '\n' | '\u{85}' | '\r' => (4, 0),
        '-' | '\'' | '"' | '(' | ')' | ':' | '/' | '\t' | '\u{60C}' => (6, 1),
        ';' | '=' | '*' | '_' | '%' | '+' | '<' | '>' | '?' | '&' | '\x1A' => (8, 1),
        '[' | ']' | '$' => (8, 1),
        '!' | '#' | '@' => (8, 2),
        '{' | '}' | '|' | '\\' => (9, 1),
        '£' | '¥' | '€' | '₩' | '₪' | '₫' | '฿' => (10, 1),
        '«' | '»' | '\u{A0}' | '’' | '“' | '”' | '„' | '｡'..='･' => (9, 2),
        '\u{61B}' | '\u{61F}' | '\u{660}'..='\u{669}' | '๐'..='๙' => (9, 2),
        '`' | '~' | '^' => (10, 2),
        '§' | '°' | '¿' | '¡' | '¬' | '№' | '·' | 'º' | 'ª' => (11, 3),
        '©' | '®' | '×' | '±' | '²' | '³' | '½' | 'µ' | '´' | '‘' | '―' | '•' => {
            (13, 4)
        }
        '\u{AD}' | '\u{200B}'..='\u{202E}' => (13, 4),
        // The later versions of the pages have the euro sign here, because this one was not used.
        '¤' => (22, 12),
        char::REPLACEMENT_CHARACTER => (20, 20),
        _ => (15, 6),
    };
    Symbol { first: first * BIT, surcharge: surcharge * BIT }
}

/// How many occurrences of a symbol are where prose, names and addresses do not have it.
#[inline]
pub(super) fn misplaced(symbol: char, occurrences: &Occurrences) -> u16 {
    match symbol {
        '{' | '£' | '¥' | '€' => {
            occurrences.in_word.max(occurrences.before[Neighbour::Lower as usize])
        }
        '´' | '’' | '·' | '\u{AD}' => 0,
        '[' | ']' | '}' | '!' | '"' | '^' | '~' | '\\' | '¡'.. => occurrences.in_word,
        _ => 0,
    }
}

/// What each kind of neighbour adds to the cost of `character`, in bits: first for the byte before
/// it, and then for the byte after it. The order is lower case, upper case, digit and space.
#[inline]
pub(super) fn neighbour_costs(character: char, group: Group) -> [[i8; 4]; 2] {
    match (group, character) {
        (_, 'A'..='Z') => [[2, 0, 0, 0], [0, 0, 0, 0]],
        (_, 'a'..='z') => [[0; 4]; 2],
        (Group::ToneMark, _) => [[0, 0, 6, 6], [0, 0, 3, 0]],
        // Thai's vowel signs and tone marks do not start a word either.
        (_, '\u{E31}' | '\u{E34}'..='\u{E3A}' | '\u{E47}'..='\u{E4E}') => [[6; 4], [5, 4, 2, 0]],
        (Group::LowerLatin, _) => [[0, 1, 5, 0], [0, 5, 4, 0]],
        (Group::UpperLatin, _) => [[7, 0, 4, 0], [0, 0, 4, 0]],
        (Group::LowerOther | Group::UpperOther, _) => [[5, 4, 2, 0], [5, 4, 2, 0]],
        (_, '[') => [[2, 2, 1, -1], [0, 0, -1, 0]],
        (_, '{') => [[2, 2, 1, -1], [1, 1, 0, 0]],
        (_, ']') => [[0, 0, -1, 0], [5, 4, 3, -1]],
        (_, '}') => [[1, 1, 0, 0], [5, 4, 3, -1]],
        (_, '«' | '„' | '¿' | '¡') => [[5, 5, 3, -1], [0, 0, 0, 1]],
        (_, '!') => [[-1, 0, 1, 1], [3, 4, 3, -1]],
        (_, '|') => [[3, 2, 1, -1], [2, 2, 1, -1]],
        // These three are allowed in the upper-case names of data sets, jobs and programs.
        (_, '@') => [[0, 0, 0, 1], [0, 0, 1, 3]],
        (_, '$') => [[4, 1, 1, -1], [0, 0, -1, 1]],
        (_, '#') => [[3, 1, 1, -1], [0, 0, -1, -1]],
        (_, '£' | '¥' | '€' | '§') => [[5, 4, 1, -1], [4, 4, -1, 0]],
        (_, '\\') => [[1, 2, 1, 0], [0, 1, 1, 1]],
        (_, '&') => [[3, 1, 0, 0], [1, 1, 0, 0]],
        (_, '`' | '~' | '^') => [[2, 2, 0, 0], [1, 1, 0, 0]],
        (_, '\0'..='\u{A0}' | '’' | '´' | '·' | '\u{AD}') => [[0; 4]; 2],
        _ => [[1, 1, 0, 0], [3, 3, 0, 0]],
    }
}
