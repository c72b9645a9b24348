//! How likely the letters from A to Z are if only a part of the text is in a page's language.
//!
//! Much English would otherwise outvote the few words that tell the pages apart.

use super::families::LATIN;
use super::frequencies::ENGLISH;
use super::language::Language;
use super::words::{Letters, Words};
use crate::guess::cost::{Cost, log2};
use crate::guess::weights::*;

/// What the text's `Words` cost, as far as that is the same for every page.
pub(super) struct Mixture<'a> {
    words: &'a Words,
    /// The language that suits all letters best, and their cost in it.
    main: (&'static Language, Cost),
    /// The lowest cost of the letters that are far from any variant byte.
    far: Cost,
    is_doubtful: bool,
}

/// One way to divide the text between a page's language and another.
#[derive(Clone, Copy)]
pub(super) struct Division {
    /// What it costs less than if the whole text were in the page's language.
    pub(super) saving: Cost,
    /// How many letters from A to Z it leaves to the page's language.
    pub(super) letters: i64,
}

/// The words in which a page has an accented letter.
#[derive(Default)]
pub(super) struct NationalWords {
    letters: Letters,
    accented: i64,
    /// The cost of a letter of the text being accented.
    rarity: Cost,
    /// How many of the accented letters are in words with no letter from A to Z.
    alone: i64,
    /// How many are not at a variant byte. Page 1026 has `Ü` where the others have `"`.
    invariant: i64,
}

impl NationalWords {
    /// Gathers the words of `bytes`, which a page reads as accented letters, each with its count.
    #[inline]
    pub(super) fn of(words: &Words, bytes: impl Iterator<Item = (usize, i64)>) -> NationalWords {
        let mut national = NationalWords::default();
        for (byte, count) in bytes {
            national.accented += count;
            let Some(words) = words.with(byte) else {
                national.invariant += count;
                continue;
            };
            national.alone += i64::from(words.alone);
            for (sum, count) in national.letters.iter_mut().zip(words.letters) {
                *sum += u32::from(count);
            }
        }
        national.rarity = log2(total(&words.all) + national.accented) - log2(national.accented);
        national
    }
}

impl<'a> Mixture<'a> {
    #[inline]
    pub(super) fn new(words: &'a Words, is_doubtful: bool) -> Mixture<'a> {
        let far = core::array::from_fn(|letter| words.all[letter] - words.near[letter]);
        Mixture { words, main: best_language(&words.all), far: best_language(&far).1, is_doubtful }
    }

    /// Gives `language` only the letters near variant bytes, or only the `national` words, if
    /// either is more likely than that it has the whole text.
    #[inline]
    pub(super) fn divide(&self, language: &Language, national: &NationalWords) -> Option<Division> {
        // The Latin words in another script are taken for English.
        let language = if language.is_latin() { language } else { &ENGLISH };
        let (Words { all, near, .. }, (main, main_cost)) = (self.words, self.main);
        let mixing = Cost::from(self.is_doubtful) * DOUBTFUL_MIXTURE
            + national.invariant * LETTER_WITHOUT_WORD;

        // The table says how common accents are in the language, but among other words they are
        // rarer. A language with many accents would otherwise win by that alone.
        let dilution = match national.accented {
            0 => 0,
            _ => (national.rarity.min(RAREST_ACCENTS) - language.cost_of_any_accented()).max(0),
        };
        let other_words = main_cost - main.cost_of(&national.letters)
            + national.accented * dilution
            + national.alone * LETTER_WITHOUT_WORD;

        let whole = language.cost_of(all);
        let divisions = [(near, self.far), (&national.letters, other_words)].map(|(own, rest)| {
            Division { saving: whole - language.cost_of(own) - rest - mixing, letters: total(own) }
        });
        divisions.into_iter().filter(|it| it.saving > 0).max_by_key(|it| it.saving)
    }
}

#[inline]
fn total(letters: &Letters) -> i64 {
    letters.iter().copied().map(i64::from).sum()
}

/// The second language in which `letters` cost least, and that cost.
#[inline]
fn best_language(letters: &Letters) -> (&'static Language, Cost) {
    let english = (&ENGLISH, ENGLISH.cost_of(letters) + REST_IN_ENGLISH);
    let others =
        LATIN.iter().map(|&other| (other, other.cost_of(letters) + REST_IN_OTHER_LANGUAGE));
    others.fold(english, |best, other| if other.1 < best.1 { other } else { best })
}
