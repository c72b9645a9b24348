//! A penalty for characters that do not look like text, by rules that hold in every language.

use super::class::Class::{self, *};
use super::class::{COMMON_SCRIPTS, CYRILLIC, GREEK, LATIN, class, is_archaic};
use crate::guess::controls::{self, Escape};
use crate::guess::weights::*;

/// A character and its class.
#[derive(Clone, Copy, Default)]
struct Seen(char, Class);

#[derive(Default)]
pub(super) struct Penalty {
    /// The last two characters, the later one last.
    recent: [Seen; 2],
    escape: Escape,
    /// The script of the last letter or symbol beyond ASCII.
    script: Option<Class>,
    /// The penalty so far. It arises only at an error or a control, or near a non-ASCII character.
    total: u64,
    /// How many characters there were, and how many were not ASCII. Padding is not counted.
    count: u64,
    count_beyond_ascii: u64,
    /// How many of the latter were `is_telling`, or were marks on an ASCII letter.
    telling: u64,
    /// A bit for each non-ASCII character, which some share.
    distinct: u128,
    /// Whether any character is one that text in a European Latin alphabet does not have.
    is_beyond_latin: bool,
    has_latin_1: bool,
    has_space: bool,
}

impl Penalty {
    /// The highest penalty that `len` bytes of text can have.
    #[inline]
    pub(super) fn most_for(len: usize) -> u64 {
        HIGHEST_PENALTY_PER_BYTE * len as u64
    }

    #[inline]
    pub(super) fn total(&self) -> u64 {
        self.total
    }

    #[inline]
    pub(super) fn count_beyond_ascii(&self) -> u64 {
        self.count_beyond_ascii
    }

    #[inline]
    pub(super) fn telling(&self) -> u64 {
        self.telling
    }

    #[inline]
    pub(super) fn is_text(&self) -> bool {
        let highest = if self.has_space { PENALTY_OF_WORDS } else { PENALTY_WITHOUT_WORDS };
        PENALTY_SPAN * self.total < highest * self.count
    }

    /// Counts a malformed sequence.
    #[inline]
    pub(super) fn push_error(&mut self) {
        self.total += ERROR;
    }

    /// Like `is_text`, but only the `evidence` of the non-ASCII characters counts.
    #[inline]
    pub(super) fn is_text_beyond_ascii(&self, evidence: u64) -> bool {
        // A character or two are too few to show another script. Those of Latin-1 vouch for the
        // rest, since legacy text seldom has their bytes, which start with a no-break space.
        // So do the telling ones.
        let is_vouched_for = self.has_latin_1 || self.telling > 0;
        let is_other = self.script.is_some_and(|script| script != LATIN);
        let is_doubtful = is_other || self.is_beyond_latin && !is_vouched_for;
        let is_rare = self.script.is_some_and(|script| !COMMON_SCRIPTS.contains(&script));
        let penalty = self.total + UNUSUAL * u64::from(is_doubtful);
        PENALTY_SPAN * penalty < PENALTY_BEYOND_ASCII * evidence
            && (!is_rare || is_vouched_for || self.distinct.count_ones() >= DISTINCT_IN_RARE_SCRIPT)
    }

    #[inline]
    pub(super) fn push(&mut self, character: char) {
        if self.escape.continues_with(character) {
            return;
        }
        let character = if controls::is_neutral(character) { ' ' } else { character };
        let [first, second] = self.recent;
        if character == second.0 && character == first.0 && self.count > 0 {
            return;
        }
        let third = Seen(character, class(character));
        self.count += 1;
        self.has_space |= matches!(character, ' ' | '\n');
        self.count_beyond_ascii += u64::from(!character.is_ascii());
        self.is_beyond_latin |= character >= '\u{370}' && !is_typographic(character);
        // In UTF-1, `£` of Latin-1 and the character after it read as a phonetic letter.
        self.is_beyond_latin |= ('ɠ'..='ʺ').contains(&character);
        self.has_latin_1 |= ('\u{A0}'..='ÿ').contains(&character);
        if third.1 == NoText {
            self.total += WRONG;
        } else if third.1 == Mark {
            self.telling += u64::from(second.0.is_ascii_lowercase() && character < '\u{370}');
            return;
        }
        if [first, second, third].iter().any(|seen| !seen.0.is_ascii()) {
            self.total += of_neighbours(second, third) + of_three(first, second, third);
            self.telling += u64::from(is_telling(first, second, third));
        }
        if !character.is_ascii() {
            self.total += self.of_change(third) + UNUSUAL * u64::from(is_archaic(character));
            self.distinct |= 1 << (u32::from(character) % 127);
        }
        self.recent = [second, third];
    }

    /// Text keeps to a script, and to a kind of symbol, even across the ASCII between its words.
    #[inline]
    fn of_change(&mut self, Seen(character, class): Seen) -> u64 {
        let script = match class {
            Letter(_) => class,
            Symbol => Letter(u32::from(character) & !0x7F),
            _ => return 0,
        };
        match self.script.replace(script) {
            Some(before) if before != script && !is_borrowing(before, script) => SCRIPT_CHANGE,
            _ => 0,
        }
    }
}

/// Whether `second` is an accented letter or a typographic mark between ASCII characters.
/// Other encodings hardly ever give that by chance, so even a few of them outweigh some damage.
#[inline]
fn is_telling(first: Seen, second: Seen, third: Seen) -> bool {
    let is_latin = second.1 == LATIN && !second.0.is_ascii() || second.0 == '´';
    first.0.is_ascii()
        && third.0.is_ascii()
        && match second.0 {
            'ß'..='ÿ' => true,
            // In UTF-EBCDIC, `«é` of page 037 and `ść` of page 870 read as one of these.
            'À'..='Þ' => first.0.is_ascii_uppercase(),
            // In UTF-1, `¡` of Latin-1 and the letter after it read as one of these.
            'Ā'..='ț' => first.1 == LATIN,
            other => is_typographic(other) || is_latin && first.0.is_ascii_lowercase(),
        }
}

/// Whether this is one of the dashes, quotation marks and signs that text in any script has.
#[inline]
fn is_typographic(character: char) -> bool {
    matches!(character, '\u{2010}'..='…' | '€' | '™' | '←'..='↔' | '−')
}

/// Many alphabets have taken a few letters from Latin, Greek or Cyrillic.
#[inline]
fn is_borrowing(one: Class, other: Class) -> bool {
    matches!((one, other), (LATIN, GREEK | CYRILLIC) | (GREEK | CYRILLIC, LATIN))
}

#[inline]
fn of_neighbours(left: Seen, right: Seen) -> u64 {
    match (left.1, right.1) {
        _ if left.0.is_ascii() && right.0.is_ascii() => 0,
        (one, other) if is_borrowing(one, other) => SLIGHT * u64::from(one == LATIN),
        (Letter(one), Letter(other)) if one != other => UNUSUAL,
        (Letter(_), Letter(_)) if left.0.is_lowercase() && right.0.is_uppercase() => UNUSUAL,
        (Letter(_), Symbol) | (Symbol, Letter(_)) => UNUSUAL,
        (LATIN, Sign) if !matches!(right.0, '»' | '«' | '²' | '³' | '®' | '™') => SLIGHT,
        (Sign, LATIN) if !matches!(left.0, '«' | '»' | '¿' | '¡' | '°' | 'µ') => SLIGHT,
        (Sign, Sign) if left.0 <= 'ÿ' => SLIGHT,
        (LATIN, Plain) if right.0.is_ascii_digit() => SLIGHT,
        (Plain, LATIN) if left.0.is_ascii_digit() => SLIGHT,
        _ => 0,
    }
}

#[inline]
fn of_three(first: Seen, second: Seen, third: Seen) -> u64 {
    let is_accented = |seen: Seen| seen.1 == LATIN && matches!(seen.0, 'À'..='ÿ' | '\u{1D00}'..);
    match (first.1, second.1, third.1) {
        (LATIN, Sign, LATIN) if !matches!(second.0, '·' | '´' | '\u{AD}') => UNUSUAL,
        _ if [first, second, third].into_iter().all(is_accented) => THREE_ACCENTS,
        // Two capitals, and then the rest of a word.
        (LATIN, LATIN, LATIN)
            if first.0.is_uppercase() && second.0.is_uppercase() && third.0.is_lowercase() =>
        {
            UNUSUAL
        }
        _ => 0,
    }
}
