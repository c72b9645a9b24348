//! Counts the letters around the variant bytes, which are those on which the pages differ.
//!
//! A file may be in English, or be program text, apart from a paragraph or a few names. The letters
//! near a variant byte then show the language of that part, and the others do not:
//!
//! ```text
//! ... the old tapes. Die Grüße aus Köln sind da. They hold ...
//!     far        near    word  near word near            far
//! ```

use crate::guess::weights::NEAR;

/// A count for each letter from A to Z, in either case.
pub(super) type Letters<T = u32> = [T; 26];

/// What a byte is in nearly every page.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// A letter, with its place in the alphabet.
    Letter(u8),
    /// A control, a space, a digit or common punctuation.
    Separator,
    /// Any other byte, with its place among such bytes.
    Variant(u8),
}

const VARIANTS: usize = 110;

const KINDS: [Kind; 256] = {
    let (mut table, mut byte, mut variants) = ([Kind::Separator; 256], 0, 0);
    while byte < 256 {
        let column = byte as u8 & 0xF;
        table[byte] = match byte {
            0x81..=0x89 | 0xC1..=0xC9 => Kind::Letter(column - 1),
            0x91..=0x99 | 0xD1..=0xD9 => Kind::Letter(column + 8),
            0xA2..=0xA9 | 0xE2..=0xE9 => Kind::Letter(column + 16),
            // These are . < ( + & * ) ; - / , % _ > ? : ' = and ".
            0x4B..=0x4E | 0x50 | 0x5C..=0x5E | 0x60 | 0x61 | 0x6B..=0x6F | 0x7A | 0x7D..=0x7F => {
                Kind::Separator
            }
            ..=0x40 | 0xF0..=0xF9 | 0xFF => Kind::Separator,
            _ => {
                variants += 1;
                Kind::Variant(variants - 1)
            }
        };
        byte += 1;
    }
    assert!(variants as usize <= VARIANTS);
    table
};

#[inline]
fn kind(byte: u8) -> Kind {
    KINDS[usize::from(byte)]
}

#[inline]
pub(in crate::guess) fn is_variant(byte: u8) -> bool {
    matches!(kind(byte), Kind::Variant(_))
}

/// The words that hold one variant byte.
#[derive(Clone, Copy)]
pub(super) struct WordsWith {
    /// The letters of the words in which it is the first variant byte, until one of them has been
    /// counted 255 times. That takes some hundreds of words.
    pub(super) letters: Letters<u8>,
    is_full: bool,
    /// How often it is in a word that has no letter from A to Z.
    pub(super) alone: u16,
    /// How often it is in such a word and does not start it.
    pub(super) continuing: u16,
}

pub(super) struct Words {
    pub(super) all: Letters,
    pub(super) near: Letters,
    with: [WordsWith; VARIANTS],
}

/// What surrounds the current byte in a run of text.
#[derive(Default)]
pub(super) struct Cursor {
    /// Where the current word is, its first variant byte, and whether it has letters.
    word_start: usize,
    word_end: usize,
    word_variant: Option<u8>,
    word_has_letters: bool,
    /// Where the next variant byte is, and where the letters near the last one end.
    next_variant: usize,
    near_end: usize,
}

impl Cursor {
    /// Moves to `run[at]`. It must visit each byte in turn.
    #[inline]
    pub(super) fn advance(&mut self, run: &[u8], at: usize) {
        let rest = &run[at..];
        if at == 0 || at > self.next_variant {
            let distance = rest.iter().position(|&byte| is_variant(byte));
            self.next_variant = distance.map_or(usize::MAX, |distance| at + distance);
        }
        if at == self.next_variant {
            self.near_end = at + 1 + NEAR;
        }
        if at >= self.word_end && self.next_variant - at <= NEAR {
            let len = rest.iter().take_while(|&&byte| kind(byte) != Kind::Separator).count();
            (self.word_start, self.word_end) = (at, at + len);
            self.word_variant = rest[..len].get(self.next_variant - at).copied();
            self.word_has_letters = !rest[..len].iter().all(|&byte| is_variant(byte));
        }
    }
}

impl Words {
    pub(super) const EMPTY: Words = Words {
        all: [0; 26],
        near: [0; 26],
        with: [WordsWith { letters: [0; 26], is_full: false, alone: 0, continuing: 0 }; VARIANTS],
    };

    /// Counts `byte`, which is at `at`, where `cursor` is.
    #[inline]
    pub(super) fn add(&mut self, byte: u8, at: usize, cursor: &Cursor) {
        match kind(byte) {
            Kind::Letter(letter) => {
                let letter = usize::from(letter);
                let is_near = at < cursor.near_end || cursor.next_variant - at <= NEAR;
                self.all[letter] = self.all[letter].saturating_add(1);
                self.near[letter] = self.near[letter].saturating_add(is_near.into());
                if let Some(Kind::Variant(variant)) = cursor.word_variant.map(kind)
                    && at < cursor.word_end
                {
                    let with = &mut self.with[usize::from(variant)];
                    with.letters[letter] += u8::from(!with.is_full);
                    with.is_full |= with.letters[letter] == u8::MAX;
                }
            }
            Kind::Variant(variant) if !cursor.word_has_letters => {
                let with = &mut self.with[usize::from(variant)];
                with.alone = with.alone.saturating_add(1);
                with.continuing = with.continuing.saturating_add((at > cursor.word_start).into());
            }
            _ => {}
        }
    }

    /// The words with `byte`, if it is a variant byte.
    #[inline]
    pub(super) fn with(&self, byte: usize) -> Option<&WordsWith> {
        let Kind::Variant(variant) = KINDS[byte] else { return None };
        Some(&self.with[usize::from(variant)])
    }
}

#[cfg(test)]
mod tests {
    use super::super::histogram::Histogram;

    #[test]
    fn only_the_later_bytes_of_a_word_without_latin_letters_continue_it() {
        // This is "the да ад а, naïve" in page 1025, with the byte that page 037 has for "ï".
        let sample = b"\xA3\x88\x85\x40\x8A\x77\x40\x77\x8A\x40\x77\x6B\x40\x95\x81\x57\xA5\x85";
        let counts = Histogram::with(sample, |histogram| {
            [0x77, 0x8A, 0x57]
                .map(|byte| histogram.words.with(byte).map(|it| (it.alone, it.continuing)))
        });
        assert_eq!(counts, [Some((3, 1)), Some((2, 1)), Some((0, 0))]);
    }
}
