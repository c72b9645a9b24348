//! How unlike text some characters are, judged by what holds in every language.

use super::class::Class::{self, *};
use super::class::{CYRILLIC, GREEK, LATIN, class};

/// The weight of something that real text has now and then, that it seldom has, and that it lacks.
pub(super) const SLIGHT: u64 = 1;
const ODD: u64 = 4;
const WRONG: u64 = 16;

/// A character and its class.
#[derive(Clone, Copy, Default)]
struct Seen(char, Class);

#[derive(Default)]
pub(super) struct Oddness {
    /// The last two characters, the later one last.
    recent: [Seen; 2],
    /// The script of the last letter or symbol beyond ASCII.
    script: Option<Class>,
    /// What stands at or beside a character beyond ASCII or a control, and what is all in ASCII.
    beyond_ascii: u64,
    in_ascii: u64,
    /// How many characters there were, and how many beyond ASCII. Padding counts once.
    count: u64,
    count_beyond_ascii: u64,
    has_space: bool,
}

impl Oddness {
    /// No text of `len` bytes is odder.
    #[inline]
    pub(super) fn most_for(len: usize) -> u64 {
        2 * len as u64
    }

    #[inline]
    pub(super) fn total(&self) -> u64 {
        self.beyond_ascii + self.in_ascii
    }

    #[inline]
    pub(super) fn count_beyond_ascii(&self) -> u64 {
        self.count_beyond_ascii
    }

    #[inline]
    pub(super) fn is_text(&self) -> bool {
        // What is not even cut into words must be nearly flawless.
        3 * self.total() < if self.has_space { 2 * self.count } else { self.count.div_ceil(2) }
    }

    /// Counts a malformed sequence.
    #[inline]
    pub(super) fn push_error(&mut self) {
        self.beyond_ascii += WRONG;
    }

    /// As `is_text`, where only the characters beyond ASCII speak for it.
    #[inline]
    pub(super) fn is_text_beyond_ascii(&self) -> bool {
        // A character or two are too few to show another script.
        let doubt = if self.script.is_some_and(|script| script != LATIN) { ODD } else { 0 };
        2 * (self.beyond_ascii + doubt) < 3 * self.count_beyond_ascii
    }

    #[inline]
    pub(super) fn push(&mut self, character: char) {
        let [first, second] = self.recent;
        if character == second.0 && character == first.0 && self.count > 0 {
            return;
        }
        let third = Seen(character, class(character));
        self.count += 1;
        self.has_space |= matches!(character, ' ' | '\n');
        self.count_beyond_ascii += u64::from(!character.is_ascii());
        if third.1 == NoText {
            self.beyond_ascii += WRONG;
        } else if third.1 == Mark {
            return;
        }
        self.in_ascii += of_ascii(first, second, third);
        if [first, second, third].iter().any(|seen| !seen.0.is_ascii()) {
            self.beyond_ascii += of_neighbours(second, third) + of_three(first, second, third);
        }
        if !character.is_ascii() {
            self.beyond_ascii += self.of_change(third);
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
            Some(before) if before != script && !is_borrowing(before, script) => 3 * SLIGHT,
            _ => 0,
        }
    }
}

/// ASCII that is out of place beside Latin letters. The national code pages have letters at the
/// bytes of these symbols, which cost nothing. So neither may what addresses, names and program text
/// are full of: `@`, `#`, `$` and `\` anywhere, and the others at the edge of a word.
#[inline]
fn of_ascii(first: Seen, second: Seen, third: Seen) -> u64 {
    match (first.1 == LATIN, second.0, third.1 == LATIN) {
        (true, '{' | '}' | '~' | '^' | ']' | '!', true) => ODD,
        (true, '[' | '|' | '`', true) | (false, ']' | '}', true) => SLIGHT,
        (_, letter, _) if letter.is_ascii_lowercase() && third.0.is_ascii_uppercase() => SLIGHT,
        _ => 0,
    }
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
        (Letter(one), Letter(other)) if one != other => ODD,
        (Letter(_), Letter(_)) if left.0.is_lowercase() && right.0.is_uppercase() => ODD,
        (Letter(_), Symbol) | (Symbol, Letter(_)) => ODD,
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
    let is_accented = |seen: Seen| seen.1 == LATIN && ('À'..='ÿ').contains(&seen.0);
    match (first.1, second.1, third.1) {
        (LATIN, Sign, LATIN) if !matches!(second.0, '·' | '´' | '\u{AD}') => ODD,
        _ if [first, second, third].into_iter().all(is_accented) => 2 * SLIGHT,
        // Two capitals, and then the rest of a word.
        (LATIN, LATIN, LATIN)
            if first.0.is_uppercase() && second.0.is_uppercase() && third.0.is_lowercase() =>
        {
            ODD
        }
        _ => 0,
    }
}
